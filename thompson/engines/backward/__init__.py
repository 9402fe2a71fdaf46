"""The backward pass: the outcome of every instruction at every position, last position first.

What: an outcome is the rest of the preferred path from there, or a failure. A row of outcomes
follows from the row one character on, so each later search is a look-up.
When: the other engines have spent their budget on this text, by backtracking or by rescanning.
Cost: O(instructions) a character for each level of nested lookarounds, once for all the searches in
a text. A count costs memory, not time.

search.py    the window of the text that is covered, and the search in it. Start here.
outcomes.py  one row of outcomes from the last
runs.py      what a repeat of one set carries from row to row
bodies.py    the pattern and the bodies of its lookarounds, each of which has a sweep of its own
saves.py     the group positions that an outcome holds
"""
