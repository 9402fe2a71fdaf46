"""The lazy DFA: subset construction, one transition at a time, in bounded memory.

What: one table look-up a character. A forward run finds where the match ends, and a run of the
reversed pattern from there finds where it starts.
When: for every regular pattern, once the backtracker has lost enough to it to pay for its states.
Cost: O(1) a character for a cached transition, O(instructions) for a new one. It gives up when new
transitions have used up its `state_budget`, which grows as it reads.

search.py    the loops over the text. Start here.
cache.py     the states and their table
subsets.py   one step of the subset construction
union.py     the loops for a set of patterns
"""
