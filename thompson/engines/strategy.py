"""The one place that chooses between the engines.

A new pattern has nothing but its program. The backtracker makes an attempt at each possible first
character. Everything else is earned, by work that it would have saved:

- a prefilter, once the searches have cost as much as planning one;
- a lazy DFA, once the backtracker has lost as much to it as setting it up costs. It holds a lease,
  and pays for new states out of what it saves. If it cannot, it is evicted and the bar is raised;
- one unanchored DFA run and one reverse run, when attempts cost more than the text that they skip.

Every engine charges its steps to the scan. When the searches in one text have cost more than `rate`
steps a character, the backward pass answers them instead, which keeps their total linear.
"""

from __future__ import annotations

import sys

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, cfunc, longlong, pointer, sizeof
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.libc.stdlib import malloc
from cython.cimports.thompson.engines.backtrack import Attempt, backtrack, next_run
from cython.cimports.thompson.engines.backward.outcomes import BackwardPass
from cython.cimports.thompson.engines.dfa.alphabet import Alphabet
from cython.cimports.thompson.engines.dfa.cache import NOT_YET, SEEKING, WHOLE, StateCache
from cython.cimports.thompson.engines.dfa.search import find_end, find_start
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import Program, may_go_on
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    FEW_SLOTS,
    FOUND,
    FULLMATCH,
    GAVE_UP,
    IDLE,
    INTERRUPTED,
    NEEDS_MORE,
    NOT_FOUND,
    RELEASE_AFTER,
    SEARCH,
    STRETCH,
    TEXT_CHANGED,
    UNPREPARED,
    Scan,
    char_at,
    check_time,
    raise_failure,
    sift,
    skip,
    take_gil,
    tick,
)
from cython.cimports.thompson.engines.prefilter.candidates import (
    Prefilter,
    next_literal,
    next_window,
)
from cython.cimports.thompson.engines.prefilter.factors import plan
from cython.cimports.thompson.engines.strategy import (
    ATTEMPT_COST,
    AUTO,
    BACKTRACK,
    BACKWARD,
    DFA,
    DFA_CALL,
    DFA_COST,
    EAGER,
    LEASE,
    LONE_ENTRIES,
    LONE_RATE,
    LONE_STEPS,
    MOST_BAR,
    MOST_CREDIT,
    MOST_ENTRIES,
    MOST_SPARES,
    MOST_STARTS,
    PART_COST,
    PLAN_COST,
    REST,
    SEEKING_DFA,
    TAIL,
)
from cython.cimports.thompson.syntax.charset import may_have

from thompson.engines.machinery.program import program_of, unfolded_program
from thompson.errors import MAX_STATES, BudgetError, UnsupportedError
from thompson.syntax.atoms import TEXT_START
from thompson.syntax.tree import Atomic, Group, Node, Sequence, Tree

# "eager" sets every bar so low that a short text meets each change of engine.
ENGINES = ("auto", "eager", "dfa", "seeking-dfa", "backtrack", "backward")
CACHE_SIZE = 8 * 2**20  # bytes of DFA states, each way: room for tens of thousands
_NEVER = cython.declare(Py_ssize_t, sys.maxsize // 4)


class Workspace:
    """What a pattern has earned, and its accounts. Each thread that is searching has its own."""

    busy: bool
    at: int
    effort: int
    regret: int
    trial: int
    lease: int
    resting: int
    plans: Block
    prefilters: pointer[pointer[Prefilter]]
    forward: StateCache
    reverse: StateCache

    def __init__(self, strategy: Strategy) -> None:
        self.bar, self.credit, self.seeking = (
            _first_bar(strategy),
            MOST_CREDIT // 16,
            1 << BY_VECTOR,
        )
        if strategy.forced != AUTO:
            self.effort, self.credit = _NEVER, 8
        if strategy.may_use_dfa and strategy.forced in (DFA, SEEKING_DFA):
            self.regret = _NEVER


class Strategy:
    """Finds one pattern's matches. Tests force an `engine`, portable scans or a small cache."""

    main: Workspace
    spares: list[Workspace]
    unfolded: Program
    stands_in: bool
    groups_wanted: bool

    def __init__(
        self,
        tree: Tree,
        backrefs: bint = False,
        engine: str = "auto",
        vector: bint = True,
        cache_size: Py_ssize_t = CACHE_SIZE,
    ) -> None:
        self.tree, self.groups, self.is_text = tree, tree.groups, isinstance(tree.pattern, str)
        self.program = program_of(tree)
        self.linear = not self.program.recalls or _unfolds(self, backrefs)
        self.forced = ENGINES.index(engine) if self.linear else AUTO
        self.may_use_dfa = self.linear and self.program.regular and self.forced < BACKTRACK
        self.vector, self.cache_size = vector, cache_size
        self.anchored = _is_anchored(tree.root)
        self.shortest, self.longest = tree.root.shortest, tree.root.longest
        first = self.program.insts.first.low
        self.needs_wide = self.shortest > 0 and not (first[0] | first[1] | first[2] | first[3])
        self.one_run = self.program.one_run and self.forced <= EAGER
        self.rate = 16 + 4 * self.program.count  # about what the backward pass costs

    def describe(self) -> list[tuple[str, str]]:
        """What a search does once it has earned everything, in words."""
        scan, prefilter = cython.declare(Scan), cython.declare(Prefilter)
        scan.pos, scan.end, scan.kind, prefilter.has_factor = 0, 0, 1, False
        plan(address(prefilter), self.tree.root, self.program, address(scan))
        start = "a vector scan for a possible first character"
        if self.anchored:
            start = "only the start of the text"
        elif prefilter.has_factor:
            factor = "inner factor" if prefilter.lead_count else "prefix"
            start = f"a vector scan for a required {factor}"
        engine = (
            "backtracker or lazy DFA, whichever is faster" if self.may_use_dfa else "backtracker"
        )
        engine += f"; past a linear budget, {'the backward pass' if self.linear else 'BudgetError'}"
        groups = "by the backtracker; after a DFA, when first asked for" if self.groups else "none"
        return [("engine", engine), ("candidates", start), ("groups", groups)]

    def find(self, scan: pointer[Scan]) -> cython.int:
        """Answer the scan's question: 1 if there is a match, else 0."""
        anchored: bint = self.anchored or scan.mode != SEARCH
        scan.undecided = scan.end + 1
        if scan.end - scan.start < self.shortest and not scan.open_end:
            return NOT_FOUND
        if self.needs_wide and scan.kind == 1 and not scan.open_end:
            return NOT_FOUND
        if anchored and not may_go_on(self.program.insts, char_at(scan, scan.start)):
            return NOT_FOUND
        _ready(self, scan)
        status: cython.int = GAVE_UP
        # A window of the backward pass is paid for already.
        paid: bint = scan.backward != NULL and scan.start < cast(BackwardPass, scan.backward).high
        if not paid and self.forced != BACKWARD:
            status, scan.match_end = IDLE, scan.start
            if self.one_run and not anchored:
                status = next_run(self.program, scan)
                take_gil(scan)
            if status == IDLE and not scan.interrupted:
                status = _search_forward(self, scan, scan.match_end)
        if status == GAVE_UP and self.linear and not scan.interrupted:
            status = _search_backward(self, scan, anchored)
        if status == NEEDS_MORE:
            status, scan.undecided = NOT_FOUND, scan.match_start
        return status if status >= 0 and not scan.interrupted else _fail(self, scan, status)

    def new_watcher(self) -> StateCache | None:
        """A DFA of its own for a stream, if the pattern can have one."""
        if not self.may_use_dfa:
            return None
        program = _unfolded(self)
        watcher = StateCache(program, Alphabet(program), False, self.cache_size)
        watcher.funds, watcher.pace = 64 * _first_bar(self), self.rate
        return watcher

    def resolve(self, scan: pointer[Scan]) -> cython.int:
        """Fill in the groups of the match that the scan holds."""
        _ready(self, scan)
        if not self.groups_wanted and self.forced == AUTO:  # the DFA's lease did not count on this
            self.groups_wanted = True
            if self.main is not None and not self.main.busy:
                self.main.lease = 0
        attempt = cython.declare(Attempt)
        attempt.start, attempt.goal, attempt.last = scan.match_start, scan.match_end, -1
        attempt.slack, attempt.rate = self.rate * (attempt.goal - attempt.start + 64), 0
        attempt.most_entries = 0 if self.forced == SEEKING_DFA else MOST_ENTRIES
        spent, must_advance, open_end = scan.spent, scan.must_advance, scan.open_end
        scan.must_advance = scan.open_end = False
        status = (
            backtrack(self.program, scan, address(attempt)) if attempt.most_entries else GAVE_UP
        )
        take_gil(scan)
        if status == GAVE_UP:
            backward = BackwardPass(_unfolded(self), 0)
            scan.patience = RELEASE_AFTER
            status = backward.search(scan, attempt.start, attempt.start, attempt.goal)
            take_gil(scan)
        scan.spent, scan.must_advance, scan.open_end = spent, must_advance, open_end
        if status == FOUND and not scan.interrupted:
            return FOUND
        return _fail(self, scan, status or TEXT_CHANGED)


def _search_forward(self: Strategy, scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
    space: Workspace = self.main
    if space is None or space.busy:
        space = _another_workspace(self)
    space.busy, space.at = True, at
    try:
        status = _search(self, space, scan)
        while status == UNPREPARED and not scan.interrupted:
            take_gil(scan)
            _prepare(self, space, scan)
            status = _search(self, space, scan)
        take_gil(scan)
    finally:
        space.busy = False
    if space is not self.main and len(self.spares) < MOST_SPARES:
        self.spares.append(space)
    return status


def _search(self: Strategy, space: Workspace, scan: pointer[Scan]) -> cython.int:
    """Search from `space.at`, which says where to go on if something must be prepared first."""
    attempt = cython.declare(Attempt)
    attempt.start, attempt.goal = space.at, scan.end if scan.mode == FULLMATCH else -1
    attempt.last = -1
    if self.anchored or scan.mode != SEARCH:
        return _attempt(self, space, scan, address(attempt))
    prefilter: pointer[Prefilter] = space.prefilters[cast(cython.int, scan.kind > 1)]
    if prefilter and prefilter.literal_kind == scan.kind:
        status = next_literal(prefilter, scan, space.at)
        if status == FOUND or not scan.open_end:
            return status
        space.at = max(space.at, scan.end - self.shortest)
    at, final = space.at, scan.end if scan.open_end else scan.end - self.shortest
    last: Py_ssize_t = at - 1  # the window of starts that the factor allows
    seek_before: Py_ssize_t = scan.end - TAIL if scan.open_end else _NEVER
    while at <= final:
        space.at = at
        if not prefilter and space.effort > PLAN_COST + PART_COST * self.program.count:
            return UNPREPARED
        if space.resting > 0 and space.lease > 0 and at < seek_before:
            status = _seek(self, space, scan)
            if status != IDLE:
                return status
            at, seek_before = scan.match_end, seek_before if scan.match_end > at else 0
            continue
        if at > last:
            last = final if prefilter else min(final, at + STRETCH)
            if prefilter and prefilter.has_factor:
                at = next_window(prefilter, scan, at, address(last))
                if at < 0:
                    return NOT_FOUND
                last = min(last, final)
        attempt.start = at = _next_start(self, prefilter, scan, at, last)
        space.effort += ATTEMPT_COST + ((at - space.at) >> BY_VECTOR)
        space.credit = min(
            space.credit + ((at - space.at) * space.seeking >> BY_VECTOR), MOST_CREDIT
        )
        if at <= last:
            space.at = at
            if not (prefilter and prefilter.has_pair):
                attempt.last = min(last, at + MOST_STARTS)
            status = _attempt(self, space, scan, address(attempt))
            if status != NOT_FOUND:
                space.credit += ATTEMPT_COST + attempt.steps
                return status
            space.effort += attempt.steps
            space.credit -= ATTEMPT_COST + attempt.steps - (attempt.resume - at)
            if space.credit < 0 and space.lease > 0:
                space.credit, space.resting = REST // 32, REST
            elif space.credit < 0:
                space.credit, space.regret = 0, space.regret - space.credit * self.may_use_dfa
            at = attempt.resume
        if tick(scan, ATTEMPT_COST):
            return INTERRUPTED
    return NOT_FOUND


def _next_start(
    self: Strategy,
    prefilter: pointer[Prefilter],
    scan: pointer[Scan],
    at: Py_ssize_t,
    last: Py_ssize_t,
) -> Py_ssize_t:
    """The first position whose character can begin a match; past `last` if none up to there can."""
    first, stop = address(self.program.insts.first), min(last + 1, scan.end)
    paired: bint = prefilter != NULL and prefilter.has_pair and at > 0 and at < last
    if at >= stop or (not paired and may_have(first, char_at(scan, at))):
        return at
    if paired:
        return sift(scan, at, stop, address(prefilter.pair))
    return skip(scan, at + 1, stop, first.low, first.wide != 0, False)


def _attempt(
    self: Strategy, space: Workspace, scan: pointer[Scan], attempt: pointer[Attempt]
) -> cython.int:
    """Match at one position. Leaves in `attempt.steps` what the faster engine would take."""
    at, spent, left = attempt.start, scan.spent, _budget_left(self, scan)
    if left < 0:
        return GAVE_UP
    if space.lease > 0:
        flags: cython.int = NOT_YET if scan.must_advance and at == scan.start else 0
        status = find_end(
            space.forward, scan, at, flags | (WHOLE if attempt.goal >= 0 else 0), _NEVER
        )
        scan.match_start, attempt.resume, attempt.steps = at, at + 1, scan.spent - spent
        space.lease -= attempt.steps + DFA_CALL
        if status == GAVE_UP:
            _evict(space)
        elif status != NEEDS_MORE:  # the backtracker can tell more closely whether it does
            return status
    if space.regret > space.bar:
        return UNPREPARED
    attempt.slack, attempt.rate, attempt.most_entries = left, self.rate, MOST_ENTRIES
    if self.may_use_dfa:
        attempt.slack, attempt.rate = min(space.bar - space.regret, left), 2
    elif not self.linear:
        attempt.rate, attempt.most_entries = 0, min(MOST_ENTRIES + LONE_ENTRIES * scan.end, 2**30)
    status = backtrack(self.program, scan, attempt)
    if not self.may_use_dfa:
        return status
    by_dfa: longlong = attempt.reached - at + DFA_CALL
    space.trial += by_dfa
    if status == FOUND and self.groups_wanted:  # after a DFA, the backtracker would run anyway
        by_dfa += attempt.steps
    space.regret += attempt.steps - by_dfa
    attempt.steps = min(attempt.steps, by_dfa)
    if space.regret <= 0:
        space.regret = space.trial = 0
    if status == GAVE_UP:
        space.regret = max(space.regret, space.bar + 1)
        return UNPREPARED
    return status


def _seek(self: Strategy, space: Workspace, scan: pointer[Scan]) -> cython.int:
    """Search in one pass, from every position at once."""
    at, spent = space.at, scan.spent
    until = (
        max(min(at + space.resting, scan.end - TAIL), at + 1)
        if scan.open_end
        else at + space.resting
    )
    if _budget_left(self, scan) < 0:
        return GAVE_UP
    flags: cython.int = NOT_YET if scan.must_advance and at == scan.start else 0
    status = find_end(space.forward, scan, at, flags | SEEKING, until)
    if status == NEEDS_MORE:  # only attempts can tell where the undecided match starts
        scan.match_end = at
        return IDLE
    read = (scan.match_end if status in (FOUND, IDLE) else scan.end) - at + 1
    space.resting -= read
    if read > 256:
        space.seeking = 1 + min(((scan.spent - spent) << BY_VECTOR) // read, 1 << BY_VECTOR)
    if status == FOUND and self.shortest == self.longest:
        scan.match_start = scan.match_end - self.shortest
    elif status == FOUND:
        status = find_start(space.reverse, scan, at)
    space.lease -= scan.spent - spent + DFA_CALL
    if status != GAVE_UP:
        return status
    _evict(space)
    return UNPREPARED


def _evict(space: Workspace) -> cython.void:
    """The DFA has not paid for its states."""
    space.lease, space.resting, space.bar = 0, 0, min(4 * space.bar + 1, MOST_BAR)
    space.forward.funds = space.reverse.funds = -1


def _budget_left(self: Strategy, scan: pointer[Scan]) -> longlong:
    if self.linear:
        return self.rate * (scan.furthest - scan.pos + 64) - scan.spent
    return LONE_STEPS + (LONE_RATE + self.rate) * (scan.end - scan.pos) - scan.spent


@cfunc
def _prepare(self: Strategy, space: Workspace, scan: pointer[Scan]) -> cython.void:
    """Make what the accounts have earned."""
    scan.patience, wide = RELEASE_AFTER, cast(cython.int, scan.kind > 1)
    if not space.prefilters[wide] and space.effort > PLAN_COST + PART_COST * self.program.count:
        if space.plans is None:
            space.plans = Block()
            space.plans.zeroed(2 * sizeof(Prefilter))
        prefilter = cast(pointer[Prefilter], space.plans.data) + wide
        plan(prefilter, self.tree.root, self.program, scan)
        space.prefilters[wide] = prefilter
    if space.regret <= space.bar:
        return
    if space.forward is None:
        program = _unfolded(self)
        alphabet = Alphabet(program)
        space.reverse = StateCache(program, alphabet, True, self.cache_size)
        space.forward = StateCache(program, alphabet, False, self.cache_size)
    if space.forward.funds > 0:  # it paid its way last time
        space.bar = _first_bar(self)
    # It may spend half of what the backtracker has lost, and half of what that would go on losing.
    grant, pace = space.regret // 2, min(space.regret // (2 * space.trial + 1), self.rate)
    space.forward.pace = space.reverse.pace = pace
    space.forward.funds = max(space.forward.funds, 0) + grant
    space.reverse.funds = max(space.reverse.funds, 0) + grant
    space.lease = (
        LEASE + 64 * space.bar if self.forced == AUTO else 40 if self.forced == EAGER else _NEVER
    )
    space.resting = (
        _NEVER if self.forced == SEEKING_DFA else REST // 4 * (self.forced == AUTO)
    )  # a trial
    space.regret = space.trial = 0


@cfunc
def _first_bar(self: Strategy) -> longlong:
    if self.forced == EAGER:
        return 20
    # Unfolding references is slow, and comes with the DFA.
    return (DFA_COST + PART_COST * self.program.count) * (100 if self.program.recalls else 1)


@cfunc
def _another_workspace(self: Strategy) -> Workspace:
    if self.main is None:
        self.spares = []
        self.main = Workspace(self)
        return self.main
    return self.spares.pop() if self.spares else Workspace(self)


@cfunc
def _search_backward(self: Strategy, scan: pointer[Scan], anchored: bint) -> cython.int:
    if not scan.backward:
        new = BackwardPass(_unfolded(self), max(scan.furthest - scan.start, 0) + 2)
        Py_INCREF(new)
        scan.backward = cast(pointer[PyObject], new)
    last, goal = scan.start if anchored else scan.end, scan.end if scan.mode == FULLMATCH else -1
    scan.patience = RELEASE_AFTER
    status = cast(BackwardPass, scan.backward).search(scan, scan.start, last, goal)
    take_gil(scan)
    if status == FOUND:
        scan.furthest = max(scan.furthest, scan.match_end)
    return status


@cfunc
def _unfolded(self: Strategy) -> Program:
    if self.unfolded is None:
        self.unfolded = (
            unfolded_program(self.tree, MAX_STATES) if self.program.recalls else self.program
        )
    return self.unfolded


@cfunc
def _unfolds(self: Strategy, backrefs: bint) -> bint:
    """Whether the references and conditionals can be made regular. That is done when needed."""
    from thompson.nfa.unfold import MOST_COPIES, surely_unfolds

    try:
        if not surely_unfolds(self.tree, self.program.count):
            self.unfolded = unfolded_program(self.tree, MOST_COPIES)
    except UnsupportedError as refusal:
        if backrefs:
            return False
        advice = "so linear time is not certain; the flag BACKREFS allows it, on a budget"
        raise UnsupportedError(f"{refusal.msg}, {advice}", self.tree.pattern, refusal.pos) from None
    return True


@cfunc
def _is_anchored(node: Node) -> bint:
    while isinstance(node, (Sequence, Group, Atomic)) and node.children:
        node = node.children[0]
    return node is TEXT_START


def _ready(self: Strategy, scan: pointer[Scan]) -> cython.int:
    scan.patience, scan.resolved = RELEASE_AFTER, False
    if scan.deadline:
        check_time(scan)
    if not self.vector:
        scan.vector_from = _NEVER
    if 2 * self.groups + 3 > FEW_SLOTS and scan.slots == scan.few_slots:
        scan.slots = cast(cython.p_Py_ssize_t, malloc(self.program.slot_count * sizeof(Py_ssize_t)))
        if not scan.slots:
            scan.slots = scan.few_slots
            raise MemoryError
    return 0


def _fail(self: Strategy, scan: pointer[Scan], status: cython.int) -> cython.int:
    if status != GAVE_UP or scan.interrupted:
        return raise_failure(scan, status)
    message = f"the backreferences take too many steps on this text of {scan.end:,} characters"
    raise BudgetError(message, self.tree.pattern)
