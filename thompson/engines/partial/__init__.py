r"""`partial=True`: whether more text could still make a match.

An attempt that never runs into the end of the text is decided, and the other engines find the first
that does. That one can be completed if the pattern only consumes. If it also has tests, as `a\b\B`
has, this folder decides.

What: a lazy DFA whose threads carry what their lookaheads still demand. It reads the undecided end
of the text. A search over further characters then looks for a way to finish each thread.
Cost: O(threads) a character for a cached transition. No thread is built that is not met.

search.py       the loop over the text. Start here.
derivatives.py  threads, and what a character makes of one
completion.py   whether some text finishes a thread
"""
