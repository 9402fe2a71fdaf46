cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.scan cimport NOTHING, Scan, char_at
from thompson.nfa.states cimport NFA, State
from thompson.syntax.charset cimport CharSet, Mask, Members, contains, may_have
from thompson.syntax.tree cimport Anchor, Chars, Conditional, Look, Node, Reference, Repeat

cdef extern from "Python.h":
    bint PyGC_Disable()
    bint PyGC_Enable()

cdef enum:  # operations
    CHAR, RUN, SPLIT, SAVE, ANCHOR, LOOK, ATOMIC, COMMIT, ACCEPT, REFERENCE, CONDITION

cdef enum:  # anchor tests, numbered as in syntax.tree
    AHEAD, NOT_AHEAD, BEHIND, NOT_BEHIND, BOUNDARY, NOT_BOUNDARY, LAST_LINE_END, NOT_BOUNDARY_OR_EMPTY

cdef enum:  # a run's manner
    LAZY, GREEDY
    FINAL  # greedy, and what follows cannot start with its set, so it never gives back

cdef enum:
    ENDLESS = 2147483647
    LONGEST_CHAIN = 64  # characters that count as one instruction to the backtracker's audits

cdef struct Inst:
    unsigned char op
    signed char step  # 1, or -1 in a lookbehind
    short depth  # enclosing atomic groups
    int next, other
    int arg  # SAVE: the slot. ANCHOR: the test. LOOK: whether it is negated. RUN: its manner.
    # CONDITION and REFERENCE: the group, with in `least` the flag by which it ignores case,
    # and in `most` whether it must begin with a character that its group can begin with
    int least, most  # of a RUN, where `most` may be ENDLESS
    # `least` is also how many CHARs lie side by side from here, and what a LOOK's body needs,
    # and what a SAVE stores in place of the position, unless that is -1
    int unit  # 0 for the pattern itself, else the number of the lookaround
    Members* chars
    Mask first  # the characters on which a path from here can go on

@cython.final
cdef class Program:
    cdef Block code, ordering
    cdef Inst* insts
    cdef int* order  # every instruction, after all that it reaches without consuming
    cdef int count, units, slot_count
    cdef readonly bint regular, recalls
    cdef list sets
    cdef list parents  # of each unit
    cdef bint one_run  # it is only a character or a greedy run, perhaps between anchors, as `\b\w+\b` is
    cdef int leading  # an endless run that every attempt starts with, or -1

    cdef bint reverse(self, Block block) noexcept nogil

cdef inline bint holds(Inst* inst, int before, int after, bint after_is_last) noexcept nogil:
    if inst.arg == LAST_LINE_END:
        return after == NOTHING or (after_is_last and after == 10)
    if inst.arg <= NOT_BEHIND:
        return contains(inst.chars, before if inst.arg >= BEHIND else after) != (inst.arg & 1)
    if inst.arg == NOT_BOUNDARY and before == NOTHING and after == NOTHING:
        return False
    return (contains(inst.chars, before) != contains(inst.chars, after)) == (inst.arg == BOUNDARY)

cdef inline bint holds_at(Inst* inst, Scan* scan, Py_ssize_t at) noexcept nogil:
    return holds(inst, char_at(scan, at - 1), char_at(scan, at), at == scan.end - 1)

cdef inline bint looks_past_end(Inst* inst, Scan* scan, Py_ssize_t at) noexcept nogil:
    if at == scan.end:
        return inst.arg & ~1 != BEHIND
    return inst.arg == LAST_LINE_END and at == scan.end - 1 and char_at(scan, at) == 10

cdef inline bint may_go_on(Inst* inst, int code) noexcept nogil:
    return may_have(&inst.first, code)

cdef int _arms(Inst* inst) noexcept nogil
