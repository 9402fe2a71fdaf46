cdef enum:  # a state's flags
    UNANCHORED = 1  # no match yet, so a new thread starts at every position
    WHOLE = 2  # only a match at the edge of the text counts
    MUST_ADVANCE = 4  # a match at this position does not count
    START_KINDS = 8  # the ways to combine those three
    MATCHED = 8  # a match ended just before the last character

cdef enum:
    MOST_RUN_THREADS = 4096  # in a state, besides one for each instruction; only counts make more

# A subset is a list of ints, its words: the threads, best first, and then any members of a set that
# have just matched. A thread is one word, its instruction. Inside a run it is two: the complement
# of the instruction, which is negative, and the characters that it has taken.
cdef struct Subset:
    int* words
    int size  # in words
    int members  # words at the end
    int flags

cdef struct Branch:  # a place from which the free moves are still to be followed
    int inst
    int taken  # by the run there
    int last_save  # on the way there
    bint only_consumes  # a lazy run, whose way out has been followed already

cdef struct Visit:  # what the step in hand has done at one instruction
    int closed  # the last step that followed its free moves
    int counted  # the last step that kept a thread of this run at or past its least count
    int count_word  # where that thread has its count
    int save_before  # of a SAVE or a MARK: the last one on the way to it

cdef struct Origin:  # how a step has come to a thread, or to the match
    int thread  # its rank in the source
    int last_save  # the last SAVE or MARK on the way, or NOWHERE. `Visit` has those before it.

@cython.final
cdef class Stepper:
    cdef Program program
    cdef bint reverse  # it runs the reversed program
    cdef bint all_members  # it follows every pattern of a set, and so knows no priorities
    cdef Inst* insts
    cdef int inst_count, start
    # The step in hand
    cdef int number  # so that `visits` need not be cleared for each
    cdef int code, before, after
    cdef bint after_is_last, may_accept
    cdef long long visited  # instructions
    cdef Subset result
    cdef Origin origin  # of the path in hand, which ends as that of the match
    cdef int thread_count  # of the result
    # `scratch` holds these four arrays, and the result's words
    cdef Visit* visits
    cdef Branch* branches
    cdef Origin* origins  # of the result's threads
    cdef int* matched_members
    cdef int most_words
    cdef Block scratch, reversed_memory

    cdef bint prepare(self) noexcept nogil
    cdef void begin(self, int flags) noexcept nogil
    cdef bint step(self, Subset source, int neighbour, int code, bint after_is_last) noexcept nogil
    cdef bint close(self, int first, int taken) noexcept nogil
    cdef Branch branch_to(self, int i, int taken, bint only_consumes) noexcept nogil
    cdef void add_thread(self, int word) noexcept nogil
    cdef void extend_run(self, int i, int taken) noexcept nogil

cdef inline bint is_inside_run(int word) noexcept nogil:
    return word < 0

cdef inline void add_word(Subset* subset, int word) noexcept nogil:
    subset.words[subset.size] = word
    subset.size += 1
