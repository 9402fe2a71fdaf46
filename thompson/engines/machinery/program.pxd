cdef extern from "Python.h":
    bint PyGC_Disable()
    bint PyGC_Enable()

cdef enum:  # operations. Each goes on to `next`, unless it says otherwise.
    CHAR  # consumes one of `chars`
    RUN  # consumes from `least` to `most` of `chars`
    SPLIT  # tries `next`, then `other`
    SAVE  # notes the position in a slot
    MARK  # notes in a slot which member of a set has matched
    ANCHOR  # tests the neighbouring characters against `chars`
    LOOK  # tests whether the lookaround's body at `other` matches here
    ATOMIC  # opens an atomic group
    COMMIT  # closes it, and drops the choices that are open inside
    ACCEPT  # ends the pattern, or a lookaround's body
    REFERENCE  # consumes a group's text, and goes to `other` if that was empty
    CONDITION  # goes to `other` unless a group has matched
    JUMP  # does nothing; only a reversed program has these
    MEMO  # fails if the walk has failed from here before; only a memo's program has these

cdef enum:  # an anchor's test, numbered as in syntax.tree
    AHEAD, NOT_AHEAD, BEHIND, NOT_BEHIND, BOUNDARY, NOT_BOUNDARY, LAST_LINE_END, NOT_BOUNDARY_OR_EMPTY

cdef enum:  # a run's manner
    LAZY, GREEDY
    POSSESSIVE  # greedy, and what follows cannot start with its set, so it need never give back

cdef enum:  # the direction of reading
    RIGHTWARD = 1
    LEFTWARD = -1  # in a lookbehind

cdef enum:
    ENDLESS = 2147483647  # as a run's `most`
    LONGEST_CHAIN = 64  # CHARs that the backtracker takes as one, between two looks at its budget
    MOST_CASES = 4  # of one letter
    NOWHERE = -1  # in place of an instruction

cdef struct RunOperands:
    int least, most, manner

cdef struct MarkOperands:
    int slot, member

cdef struct LookOperands:
    bint negated
    int shortest  # characters that the body needs

cdef struct RecallOperands:
    int group
    int fold  # by which a reference ignores case: see syntax/casefold.py
    bint starts_like_group  # its first character is one that its group can start with

cdef union Operands:  # read them only through the accessors below, which check the operation
    int chain  # CHAR: how many of them lie side by side from here, each leading to the next
    int slot  # SAVE
    int test  # ANCHOR
    RunOperands run
    MarkOperands mark
    LookOperands look
    RecallOperands recall  # REFERENCE and CONDITION

cdef struct Inst:
    unsigned char op
    signed char direction
    short atomic_depth  # atomic groups that enclose it, within its body
    int next, other
    int body  # 0 for the pattern itself, else the number of the lookaround that it lies in
    Operands operands
    Members* chars
    Mask first  # the characters on which a path from here can go on

cdef struct SingleRun:  # a pattern that is one greedy run, perhaps between anchors: `\b\w+\b`
    Members* chars  # NULL for any other pattern
    int least, most
    Inst* anchor_before  # or NULL
    Inst* anchor_after
    bint edges_hold  # both anchors hold wherever a stretch of `chars` begins or ends

@cython.final
cdef class Program:
    cdef Inst* insts
    cdef readonly int count
    cdef int groups
    cdef readonly bint regular  # it has no lookaround and no atomic group
    cdef readonly bint recalls  # it has a reference or a conditional
    cdef bint keeps_rightmost  # as its lookbehinds do: see `Look`
    cdef Inst* leading_run  # an endless run that every attempt starts with, or NULL
    cdef SingleRun single_run
    cdef bint is_literal  # it is one chain of letters: see `is_letter`
    cdef int period  # if not 0, a match's first character comes again that far on, as in `(..)\1`
    cdef int* order  # every instruction, after all that it reaches without consuming
    cdef list sets  # the CharSets that the instructions point into
    cdef list parents  # by body, the body that its lookaround lies in
    cdef Block inst_memory, order_memory

    cdef int reversed_count(self) noexcept nogil
    cdef bint write_reversed(self, Block memory) noexcept nogil

cdef inline int chain_of(Inst* inst) noexcept nogil:
    invariant(inst.op == CHAR, b"only a CHAR has a chain")
    return inst.operands.chain

cdef inline int slot_of(Inst* inst) noexcept nogil:
    invariant(inst.op == SAVE, b"only a SAVE has a slot")
    return inst.operands.slot

cdef inline int test_of(Inst* inst) noexcept nogil:
    invariant(inst.op == ANCHOR, b"only an ANCHOR has a test")
    return inst.operands.test

cdef inline RunOperands* as_run(Inst* inst) noexcept nogil:
    invariant(inst.op == RUN, b"the instruction is a RUN")
    return &inst.operands.run

cdef inline MarkOperands* as_mark(Inst* inst) noexcept nogil:
    invariant(inst.op == MARK, b"the instruction is a MARK")
    return &inst.operands.mark

cdef inline LookOperands* as_look(Inst* inst) noexcept nogil:
    invariant(inst.op == LOOK, b"the instruction is a LOOK")
    return &inst.operands.look

cdef inline RecallOperands* as_recall(Inst* inst) noexcept nogil:
    invariant(inst.op == REFERENCE or inst.op == CONDITION, b"the instruction recalls a group")
    return &inst.operands.recall

# Whether a set is one character, in any of its cases.
cdef inline bint is_letter(Members* chars) noexcept nogil:
    cdef int size = 0
    if chars.negated or chars.categories or chars.count > MOST_CASES:
        return False
    for i in range(chars.count):
        size += chars.bounds[2 * i + 1] - chars.bounds[2 * i] + 1
    return size <= MOST_CASES

cdef inline bint closes_group(int slot) noexcept nogil:
    return slot & 1

cdef inline int group_of(int slot) noexcept nogil:
    return slot >> 1

cdef inline bint may_go_on(Inst* inst, int code) noexcept nogil:
    return may_have(&inst.first, code)

# The character that an instruction would consume at a position.
cdef inline int char_facing(Inst* inst, Input* input, Py_ssize_t at) noexcept nogil:
    return char_at(input, at - (inst.direction == LEFTWARD))

cdef inline bint tests_only_behind(Inst* anchor) noexcept nogil:
    return test_of(anchor) == BEHIND or test_of(anchor) == NOT_BEHIND

cdef inline bint tests_only_ahead(Inst* anchor) noexcept nogil:
    return test_of(anchor) == AHEAD or test_of(anchor) == NOT_AHEAD or test_of(anchor) == LAST_LINE_END

cdef inline bint holds(Inst* anchor, int before, int after, bint after_is_last) noexcept nogil:
    cdef int test = test_of(anchor)
    if test == BOUNDARY:
        return contains(anchor.chars, before) != contains(anchor.chars, after)
    if test == AHEAD or test == NOT_AHEAD:
        return contains(anchor.chars, after) == (test == AHEAD)
    if test == BEHIND or test == NOT_BEHIND:
        return contains(anchor.chars, before) == (test == BEHIND)
    if test == LAST_LINE_END:
        return after == NOTHING or (after_is_last and after == NEWLINE)
    if test == NOT_BOUNDARY and before == NOTHING and after == NOTHING:
        return False
    return contains(anchor.chars, before) == contains(anchor.chars, after)

cdef inline bint holds_at(Inst* anchor, Input* input, Py_ssize_t at) noexcept nogil:
    return holds(anchor, char_at(input, at - 1), char_at(input, at), at == input.end - 1)

# Whether more text could change the anchor's answer.
cdef inline bint looks_past_end(Inst* anchor, Input* input, Py_ssize_t at) noexcept nogil:
    if at == input.end:
        return not tests_only_behind(anchor)
    return at == input.end - 1 and test_of(anchor) == LAST_LINE_END and char_at(input, at) == NEWLINE
