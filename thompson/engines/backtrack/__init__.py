"""The bounded backtracker. Start at walk.py.

What: depth-first search in priority order, as in `re`. An arm that cannot take the next character
is never tried, so a one-pass pattern finds its groups without a step back. A repeat of one set is a
vector scan and one frame, whatever its count, and gives back by vector too.
When: always at first, since it needs no preparation, and for as long as a DFA would be no faster.
For lookarounds, atomic groups and references, and for the groups of a match that the DFA found.
Cost: exponential by itself, so it stops at the meter's budget, or sooner if its `Limits` say so.
It keeps nothing between attempts, unless it is given a memo of failed states (memo.py). That is
for references, where no linear engine can take over.

walk.py          the loop
runs.py          repeats of one set, and the search for a pattern that is just one
groups.py        the log of saves, references and conditionals
first_path.py    a shortcut that never goes back
memo.py          the memo; memo_program.py prepares the program for it
"""
