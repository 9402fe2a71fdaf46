"""The Aho–Corasick automaton, for many fixed strings. Start at walk.py.

What: a trie of the strings. Each node also links to its longest proper suffix that is a node, so
the text is read once. A filter on the strings' first few characters skips to where one may start.
When: for a `Set`, or `grep -F`, of many fixed strings; and for every occurrence of any of them.
Cost: about 35 bytes a node, where a DFA's state takes hundreds, and no parsing. A few steps for
each character, and one for each occurrence.

fixed.py   which patterns are fixed strings
trie.py    building it
grams.py   its filter
walk.py    reading a text
"""

from thompson.engines.literals.fixed import fixed_strings
from thompson.engines.literals.trie import Trie
from thompson.engines.literals.walk import TrieSearch, members_in, occurrences

__all__ = ["Trie", "TrieSearch", "fixed_strings", "members_in", "occurrences"]
