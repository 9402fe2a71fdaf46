"""How the time that `re` takes grows with the text. Start at verdict.py.

`re` tries one path through the NFA after another, so its time is the number of paths that it tries.
That is found in two steps:

1. Build a graph that has just those paths. A path is tried only if all that `re` prefers to it
   fails, and that depends on the rest of the text. So each vertex pairs a state of the NFA with a
   *place*, which says what succeeds from here on.
2. Find the graph's degree of ambiguity, by the criteria of Weber and Seidl.

verdict.py     the answer, from the cheapest analysis that settles it
finding.py     the record that `audit` returns
counts.py      ways to read a counted repeat
form.py        the tree as `re` runs it, or an approximation of it
automaton.py   its NFA, for one kind of call
symbols.py     one character for each class that the pattern cannot tell apart
places.py      the places, and lookbehinds.py for what they know of the text before them
paths.py       the graph of the paths that are tried
ambiguity.py   its degree, with a text that shows it
parts.py       the parts of the pattern that compete for that text
graphs.py      strong components and shortest paths
possessive.py  a change to the pattern that is proved to keep its matches
"""
