cimport cython
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Scan, Sieve
from thompson.engines.prefilter.candidates cimport Prefilter
from thompson.syntax.charset cimport Mask, Members, Word
from thompson.syntax.tree cimport (
    Alternation, Chars, Conditional, Look, Node, Reference, Repeat, Sequence
)

cdef enum:
    WIDEST = 32  # columns of one stretch
    BUCKETS = 8  # groups of branches that a probe tells apart: the bits of a byte
    MOST_ELEMENTS = 64  # considered; bounds the planning of a long pattern
    MOST_VISITS = 200000  # nodes for one plan: enough for a few thousand words
    DEEPEST = 40  # levels of recursion
    SAMPLE = 2048  # characters of the text that correct the frequencies

@cython.final
cdef class Planner:
    cdef Prefilter* prefilter
    cdef bint wide, forked
    cdef double shares[256]  # of the text, by low byte
    cdef double narrow[257]  # likewise by character, and last for all past 255
    cdef double cost  # of the best plan so far, in nanoseconds a character
    cdef Mask columns[WIDEST]  # what can stand at each offset
    cdef Word probes[WIDEST][BUCKETS][4]  # the same by bucket, as low bytes
    cdef double chances[WIDEST][BUCKETS]  # that a position passes each of those
    cdef double passing[BUCKETS]  # that it passes the ones chosen so far
    cdef Word crowded  # the columns that hold a large set
    cdef Py_ssize_t behind  # the length of the lookbehind that is being considered, or 0
    cdef int width, bucket, visits

    cdef void sample(self, Scan* scan) noexcept
    cdef double share(self, Word* members, bint wide) noexcept
    cdef void plan_pair(self, Program program) noexcept
    cdef void consider(self, list[Node] elements) except *
    cdef void find_columns(self, list[Node] elements, Py_ssize_t first) except *
    cdef Word spread(self, Node node, Word offsets, int depth) except? 1
    cdef void mark(self, Members* members, Word offsets) noexcept
    cdef double best_run(self, Sieve* sieve) noexcept
    cdef double best_probes(self, Sieve* sieve) noexcept
    cdef void fill_probe(self, Sieve* sieve, int probe, int offset, double* chances) noexcept
    cdef void adopt(self, Sieve* sieve, list[Node] leads, double chance) except *

cdef void plan(Prefilter* prefilter, Node root, Program program, Scan* scan) except *
