cdef enum:
    ROOT = 0  # also stands for no node, since nothing leads to it but a failure
    NO_MEMBER = -1
    MOST_NODES = 100000000  # 3.5 GB
    FIRST_NODES = 256
    BUCKETS_PER_NODE = 2  # at least
    CASED_CODES = 0x20000  # no later code point has case

cdef struct TrieNode:
    int parent, code  # the edge that leads to it
    int depth
    int suffix  # the longest proper suffix that is a node
    int output  # the longest suffix, itself included, that is one of the strings; or ROOT
    int member  # the first string that ends here, or NO_MEMBER
    int children

cdef class GramFilter

@cython.final
cdef class Trie:
    cdef TrieNode* nodes
    cdef int count
    cdef int* buckets  # an open hash table of the nodes, by parent and code
    cdef int bucket_bits
    cdef int* duplicates  # by member, the next one with the same string, or NO_MEMBER
    cdef int* folds  # by code point, the first of its cases; NULL if case matters
    cdef readonly bint is_text
    cdef readonly Py_ssize_t shortest, longest
    cdef GramFilter filter
    cdef Block node_memory, bucket_memory, duplicate_memory, fold_memory

    cdef int add(self, object string, int member) except -1
    cdef int add_node(self, int parent, int code) except -1
    cdef int link_suffixes(self) except -1

cdef inline size_t hashed(unsigned long long key, int bits) noexcept nogil:
    return scrambled(key) >> (64 - bits)

# The bucket that holds a child, or the empty one where it belongs.
cdef inline int* bucket_of(Trie trie, int parent, int code) noexcept nogil:
    cdef size_t i = hashed(<unsigned long long>code << 32 | parent, trie.bucket_bits)
    cdef TrieNode* node
    while trie.buckets[i]:
        node = trie.nodes + trie.buckets[i]
        if node.parent == parent and node.code == code:
            break
        i = (i + 1) & ((<size_t>1 << trie.bucket_bits) - 1)
    return trie.buckets + i

# Most nodes have one child, which was added just after them, so that needs no look-up.
cdef inline int child_of(Trie trie, int parent, int code) noexcept nogil:
    cdef TrieNode* node = trie.nodes + parent
    if node.children == 0:
        return ROOT
    if node.children == 1 and node[1].parent == parent:
        return parent + 1 if node[1].code == code else ROOT
    return bucket_of(trie, parent, code)[0]

cdef inline int folded_code(int* folds, int code) noexcept nogil:
    return folds[code] if folds != NULL and code < CASED_CODES else code
