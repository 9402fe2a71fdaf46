# A step is about 2 ns. In brackets is the benchmark, in tests/benchmarks, and its job that slows
# down most without the rule that these constants belong to.

cdef enum:  # the guarantee: see budget.py
    BUDGET_PER_CHAR = 16  # steps, so that no ordinary text meets the budget of a tiny pattern
    BUDGET_PER_INST = 4  # more steps for each character: twice what the backward pass takes
    BUDGET_HEAD_START = 64  # characters that a text is given at once, so that it can build states
    GROUPS_HEAD_START = 4  # likewise for the groups of one match, which build nothing
    MOST_ENTRIES = 1048576  # of the backtracker: 40 MB
    # With no linear engine to take over, the budget is far more than ordinary texts need.
    BACKREFS_BUDGET = 50000000  # steps for any text: a cubic search of some 500 characters
    BACKREFS_BUDGET_PER_CHAR = 500  # steps
    BACKREFS_ENTRIES_PER_CHAR = 16
    BUDGET_PER_ENTRY = 256  # steps of the budget, each of which allow one more
    BACKREFS_MOST_ENTRIES = 1073741824  # so that an int can count them

cdef enum:  # a memo of failed states: see turns.py [references]
    MEMO_AFTER = 1000000  # steps, which cost far more than building it
    MEMO_AFTER_PER_CHAR = 128  # more steps; references in ordinary text take fewer
    MOST_MEMO_ENTRIES = 1048575  # 32 MB, for up to 64 failures each
    TURN = 50000  # steps
    CHEAP_MEMO_STEPS = 300000000  # about a second, after which it is unlikely to finish
    MEMO_PRICE = 8  # steps of credit for each step that is not cheap

cdef enum:  # what preparing costs, in steps [real_patterns, cold]
    PREFILTER_SETUP = 2000
    DFA_SETUP = 8000  # with its first states
    SETUP_PER_INST = 16  # more for either
    UNFOLDING_FACTOR = 100  # on the DFA's cost, if references must be unfolded for it

cdef enum:  # backtracker or DFA [cliffs: `(?m)[ \t]+$`; for the groups, `(a+)|(b+)|…`]
    CANDIDATE_COST = 28  # steps to come to a candidate and start an attempt
    DFA_CALL_COST = 4  # steps that the DFA takes to start and stop, over what the backtracker does
    BACKTRACK_RATE = 2  # steps for each character at which an attempt still keeps up with a DFA

cdef enum:  # the first path alone [floor: short matches]. Its credit is counted in searches.
    FIRST_PATH_DELAY = 16  # before it is first tried; this doubles each time that its credit runs out
    MOST_FIRST_PATH_DELAY = 1024
    FIRST_PATH_PENALTY = 8  # for each that it leaves to the other engines, or is slow on
    MOST_FIRST_PATH_CREDIT = 64
    FIRST_PATH_MARGIN = 24  # steps that it saves by needing no prefilter and no accounting
    MOST_FIRST_PATHS = 4  # starts in one search
    NEARBY = 256  # characters in which it looks for a start
    SHORT_FAILURE = 16  # characters; so that failures, which earn nothing, cost a constant

cdef enum:  # the tagged DFA [race: table fields, a lexer]
    CHARS_PER_TAGGING_STEP = 3  # beside the step for reading each
    TAGGED_CALL_COST = 8  # steps
    TAGGED_CHARS = 4194304  # before the backtracker is tried again, which then costs under 1%

cdef enum:  # the gap filter [floor: a gap]
    CHARS_PER_GAP_STEP = 2
    GAP_THRESHOLD = 1500  # steps past the prefilter's, so that the prefilter is tried first

cdef enum:  # a set's filter [many_and_long: sets]
    SET_FILTER_SETUP = 16384  # characters for each member, which take the DFA as long as planning
    MEMBERS_PER_SECOND = 2000  # that planning is sure to get through: a tenth of its usual pace
    SHORTEST_FILTERED = 64  # characters
    CHARS_PER_FILTERED_STEP = 3  # its budget, which is about what the DFA takes in lanes
    SET_FILTER_HEAD_START = 1000  # steps, so that a few early hits do not end it
    CHARS_PER_ATTEMPT = 100  # that the DFA reads in the time of one member's own `match`
    SET_FILTER_RETRY = 64  # characters that the DFA reads alone for each step that was wasted

cdef enum:  # giving up the DFA [cliffs: `(?s)(.{200,1500})…`, `ATG…`]
    STATE_BUDGET_RATE = 2  # steps for new states that each character earns
    THRESHOLD_GROWTH = 4  # the factor, each time that it gives up
    MOST_THRESHOLD = 67108864  # steps, so that it is tried again after 0.1 s at the latest

cdef enum:  # anchored or unanchored DFA [race: camel case; cliffs: `C.{2,4}C…`, `(?:\S+\s+)…`]
    UNANCHORED_CHARS = 16384  # before attempts are tried again, which then costs 3%
    FIRST_SAVINGS = 1024  # steps that attempts may lose before they are dropped
    RETRY_SAVINGS = 512  # likewise, when they are tried again
    MOST_SAVINGS = 16384  # steps; bounds what they can waste once the text turns dense
    OPEN_END_TAIL = 256  # characters before an open end that are left to attempts

cdef enum:
    LONGEST_GLANCE = 256  # characters: about a line [floor: one short call]
    SHORT_MISS_COST = 8  # steps that a glance would save
    LONGEST_COMMON_RUN = 2  # characters; if a run needs more, most stretches are too short
    CACHE_BYTES = 8388608  # of DFA states, each way: room for tens of thousands
    STREAM_DFA_SETUPS = 64  # a stream's DFA may at first spend this many times a DFA's setup

@cython.final
cdef class Config:
    cdef public bint use_forward_engines, use_single_run, use_dfa, use_vectors, use_unfolding
    cdef public bint use_first_path, use_gaps, starts_with_gaps, starts_unanchored, starts_tagged
    cdef public int first_path_delay, first_path_penalty
    cdef public long long prefilter_setup, dfa_setup, setup_per_inst
    cdef public long long first_state_budget
    cdef public long long first_savings
    cdef public long long set_filter_setup, set_filter_head_start, shortest_filtered
    cdef public long long backrefs_budget
    cdef public str budget_advice
    cdef public long long first_memo_credit
    cdef public int most_memo_entries
    cdef public Py_ssize_t unanchored_chars, tagged_chars, cache_bytes, most_entries
