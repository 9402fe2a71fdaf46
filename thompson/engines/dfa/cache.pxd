# The table is an array of ints. It begins with a row of start states for each of the START_KINDS.
# Each state follows as:
#
#     its subset's words | its Header | its row, of `stride` entries
#
# A state's id is the offset of its row, so a transition is `table[state + class]`. An int of
# padding, where it is needed, makes the id odd exactly if the state shows a match.

cdef enum:  # entries of a row that are no states. A function may give these or an engine's report.
    UNKNOWN = LOWEST_REPORT - 1
    DEAD = LOWEST_REPORT - 2
    DEAD_AFTER_MATCH = LOWEST_REPORT - 3
    SELF_LOOP = LOWEST_REPORT - 4  # stay in this state, and skip ahead by vector

cdef enum:
    TRANSITION_STEPS = 60  # to make a transition, besides the next two
    VISIT_STEPS = 2  # for each instruction that its closure meets
    ENTRIES_PER_STEP = 8  # of a new row
    MOST_STATE_BUDGET = 20000000  # steps, or 40 ms: what may be lost when the texts turn hostile
    # States are built early in a text, before it has earned much, and they serve later texts too.
    STATES_OVERDRAFT = 4000000  # steps by which they may overrun the meter's budget
    FIRST_SKIP_SAVINGS = 256  # characters: a state may try some forty skips that are too short
    FIRST_INDEX_SIZE = 16
    MOST_CONTEXT_SETS = 28  # each is a bit of `context`
    FINAL_NEWLINE_CONTEXT = -1  # read backwards, where `$` looks at the character just read

cdef struct Header:
    int size, members, flags  # of its subset
    int context  # what the anchors can see of the last character
    int neighbour  # the last character, or one with the same context
    unsigned int hash
    int skip_savings  # characters; once it is negative, the state does not skip
    int last_collected  # the search of a set that last noted its members
    unsigned int loops[8]  # a bit for each narrow character that is known to lead back here

@cython.final
cdef class StateCache:
    cdef int* table
    cdef int stride  # 0 until the first search
    cdef Alphabet alphabet
    cdef bint skips_loops  # by vector; only `find_end` knows SELF_LOOP
    cdef bint has_dollar  # so a final newline is a class of its own
    cdef int context_set_count
    cdef long long state_budget  # steps that it may still spend on new transitions
    cdef long long state_budget_rate  # what each character that it reads adds to that
    cdef long long most_state_budget
    cdef long long state_steps  # that it has spent on them in all
    cdef Stepper stepper
    cdef Members* context_sets[MOST_CONTEXT_SETS]  # those that anchors test on the last character
    cdef int used  # ints of the table
    cdef Py_ssize_t capacity  # bytes of the table, past which it is cleared
    cdef Py_ssize_t generation  # times that it has been cleared, which voids every state's id
    cdef int states, index_size
    cdef Block table_memory
    cdef Block index  # an open hash table of the states' ids, 0 where it is empty

    cdef void add_context_set(self, Members* chars) noexcept
    cdef bint prepare_for(self, Input* input, Meter* meter) noexcept nogil
    cdef bint clear(self, Meter* meter) noexcept nogil
    cdef int make_start(self, Meter* meter, int flags, int code, int char_class) noexcept nogil
    cdef int make_transition(self, Meter* meter, int state, int code, int char_class) noexcept nogil
    cdef void start_skipping(self, int state, int char_class) noexcept nogil
    cdef void stop_skipping(self, int state) noexcept nogil
    cdef int intern(self, Meter* meter, int code, int char_class) noexcept nogil
    cdef int append(self, Meter* meter, int context, int code, unsigned int digest) noexcept nogil
    cdef int context_of(self, int code, int char_class) noexcept nogil
    cdef bint grow_index(self) noexcept nogil

cdef unsigned int _digest(Subset* subset, int context) noexcept nogil

cdef inline bint shows_match(Py_ssize_t state) noexcept nogil:
    return state & 1

cdef inline bint is_dead(Py_ssize_t entry) noexcept nogil:
    return entry == DEAD or entry == DEAD_AFTER_MATCH

cdef inline Header* header_of(int* table, int state) noexcept nogil:
    invariant(state > 0, b"only a state has a header")
    return <Header*>(table + state) - 1

cdef inline int* words_of(Header* header) noexcept nogil:
    return <int*>header - header.size

cdef inline void note_chars_read(StateCache cache, Py_ssize_t chars) noexcept nogil:
    cache.state_budget = min(cache.state_budget + cache.state_budget_rate * chars, cache.most_state_budget)
