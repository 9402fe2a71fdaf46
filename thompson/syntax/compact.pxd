from thompson.syntax.charset cimport CharSet
from thompson.syntax.tree cimport Alternation, Anchor, Atomic, Chars, Group, Node, Repeat, Sequence

cdef enum:
    FEWEST_BRANCHES = 8  # with fewer, trying each is as quick as a trie
    DEEPEST = 100  # forks along one word; bounds the recursion
    FEW = 8  # members of a set that can head a branch of a trie: enough for any letter's cases

cdef Node compacted(Node node, bint backward)
