"""The one place that chooses between the engines.

A new pattern starts cold, on the backtracker, which needs no preparation. Once it has seen some
text it warms up: large alternations become tries, a prefilter is planned, and a regular pattern
gets a lazy DFA. A warm search makes an anchored attempt at each candidate of the prefilter, for as
long as the text skipped pays for the attempts that fail. After that it is one unanchored DFA run
and one reverse run, and if the DFA's cache thrashes, the Pike VM. Groups are found on demand.

Every engine charges its work to the scan. When the searches in one text have cost more than `rate`
steps a character, the backward pass answers them instead, which keeps their total linear.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, pointer, sizeof
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.libc.stdlib import malloc
from cython.cimports.thompson.engines.backtrack import Backtracker
from cython.cimports.thompson.engines.backward.outcomes import BackwardPass
from cython.cimports.thompson.engines.dfa.alphabet import Alphabet
from cython.cimports.thompson.engines.dfa.cache import NOT_YET, SEEKING, WHOLE, StateCache
from cython.cimports.thompson.engines.dfa.search import find_end, find_start
from cython.cimports.thompson.engines.machinery.program import Program, may_go_on
from cython.cimports.thompson.engines.machinery.scan import (
    FEW_SLOTS,
    FOUND,
    FULLMATCH,
    GAVE_UP,
    INTERRUPTED,
    NO_MEMORY,
    NOT_FOUND,
    RELEASE_AFTER,
    SEARCH,
    TEXT_CHANGED,
    PyEval_RestoreThread,
    Scan,
    char_at,
    check_time,
    has_vectors,
    tick,
)
from cython.cimports.thompson.engines.pike import PikeVM
from cython.cimports.thompson.engines.prefilter.candidates import Prefilter
from cython.cimports.thompson.engines.strategy import (
    ATTEMPT_COST,
    AUTO,
    BACKWARD,
    DFA,
    KEPT_ROOM,
    MOST_CREDIT,
    MOST_SPARES,
    PIKE,
    REST,
    WARM_AFTER,
    PyErr_Occurred,
    PyGC_Disable,
    PyGC_Enable,
)

from thompson.errors import MAX_STATES, BudgetError, UnsupportedError
from thompson.nfa.build import build_nfa
from thompson.syntax.atoms import TEXT_START
from thompson.syntax.postfix import to_postfix
from thompson.syntax.tree import Atomic, Group, Node, Sequence, Tree

ENGINES = ("auto", "warm", "dfa", "backtrack", "pike", "backward")
CACHE_SIZE = 8 * 2**20  # bytes of DFA states, each way: room for tens of thousands


class Workspace:
    """The engines' memory, for one search at a time. A second thread gets another."""

    busy: bool
    resting: int

    def __init__(self, strategy: Strategy) -> None:
        program = self.program = strategy.program
        self.backtracker = Backtracker(program, strategy.rate, not strategy.linear)
        self.credit = MOST_CREDIT // 16
        if not (strategy.warm and strategy.linear and program.regular):
            return
        program = strategy.unfolded
        self.pike = PikeVM(program)
        if strategy.forced <= DFA:
            alphabet = Alphabet(program)
            self.forward = StateCache(program, alphabet, False, strategy.cache_size)
            self.reverse = StateCache(program, alphabet, True, strategy.cache_size)


class Strategy:
    """Finds one pattern's matches. Tests force an `engine`, portable scans or a small cache."""

    warm: bool
    warmth: int
    narrow: Prefilter
    wide: Prefilter

    def __init__(
        self,
        tree: Tree,
        backrefs: bint = False,
        engine: str = "auto",
        vector: bint = True,
        cache_size: Py_ssize_t = CACHE_SIZE,
    ) -> None:
        self.tree, self.root, self.groups = tree, tree.root, tree.groups
        self.is_text = isinstance(tree.pattern, str)
        self.program = _program(tree)
        self.linear = not self.program.recalls or _unfolds(self, backrefs)
        self.forced = ENGINES.index(engine) if self.linear else AUTO
        self.vector = vector and has_vectors()
        self.cache_size = cache_size
        self.anchored = _is_anchored(tree.root)
        self.shortest, self.longest = tree.root.shortest, tree.root.longest
        self.rate = 8 + self.program.count  # about what the backward pass costs
        self.spares: list[Workspace] = []
        self.tries = False
        self.main = Workspace(self)
        if self.forced != AUTO:
            _warm_up(self)

    def describe(self) -> list[tuple[str, str]]:
        """What a warm search does, in words."""
        _warm_up(self)
        start = "a vector scan for a possible first character"
        if self.anchored:
            start = "only the start of the text"
        elif _prefilter(self, False).has_factor:
            inner = _prefilter(self, False).before_count
            start = f"a vector scan for a required {'inner factor' if inner else 'prefix'}"
        engine = "lazy DFA; Pike VM if its cache thrashes; backward pass if it rescans too much"
        groups = "backtracker on the matched span, when first asked for"
        if not self.program.regular:
            engine, groups = "backtracker on a linear budget, then the backward pass", "as it goes"
        if not self.linear:
            engine, groups = "backtracker on a linear budget, then BudgetError", "as it goes"
        return [
            ("engine", engine + (", over a trie of the branches" if self.tries else "")),
            ("candidates", start),
            ("groups", groups if self.groups else "none"),
        ]

    def find(self, scan: pointer[Scan]) -> cython.int:
        """Answer the scan's question: 1 if there is a match, else 0."""
        anchored: bint = self.anchored or scan.mode != SEARCH
        if scan.end - scan.start < self.shortest:
            return NOT_FOUND
        if anchored and not may_go_on(self.program.insts, char_at(scan, scan.start)):
            return NOT_FOUND
        if scan.deadline:
            check_time(scan)
        if not self.warm:
            self.warmth += 16 if anchored or scan.start > scan.pos else 16 + scan.end - scan.start
            if self.warmth > WARM_AFTER:
                _warm_up(self)
        status: cython.int = GAVE_UP
        affordable: bint = scan.spent <= self.rate * (scan.furthest - scan.pos + 64)
        if scan.backward != cython.NULL and scan.start < cast(BackwardPass, scan.backward).high:
            affordable = False  # its window is paid for already
        if (affordable and self.forced != BACKWARD) or not self.linear:
            space = _acquire(self, scan, anchored)
            status = _search(self, space, scan, anchored)
            _release(self, space, scan)
            if status == GAVE_UP and not self.warm and self.program.regular and self.linear:
                _warm_up(self)
                scan.spent = 0
                return self.find(scan)
        if status == GAVE_UP and self.linear:
            status = _search_backward(self, scan, anchored)
        return status if status >= 0 else _fail(self, scan, status)

    def resolve(self, scan: pointer[Scan]) -> cython.int:
        """Fill in the groups of the match that the scan holds."""
        start, end = scan.match_start, scan.match_end
        account = scan.pos, scan.furthest, scan.spent, scan.must_advance
        scan.pos, scan.furthest, scan.spent, scan.must_advance = start, end, 0, False
        space = _acquire(self, scan, True)
        status: cython.int = GAVE_UP
        if self.forced != PIKE:
            status = space.backtracker.attempt(scan, start, end)
        if status == GAVE_UP:
            status = space.pike.search(scan, start, True, end, True)
        _release(self, space, scan)
        scan.pos, scan.furthest, scan.spent, scan.must_advance = account
        return FOUND if status == FOUND else _fail(self, scan, status or TEXT_CHANGED)


@cfunc
def _unfolds(self: Strategy, backrefs: bint) -> bint:
    """Whether the references and conditionals can be made regular. That is done when needed."""
    from thompson.nfa.unfold import MOST_COPIES, surely_unfolds

    try:
        if not surely_unfolds(self.tree, self.program.count):
            self.unfolded = _unfolded(self.tree, MOST_COPIES)
    except UnsupportedError as refusal:
        if backrefs:
            return False
        advice = "so linear time is not certain; the flag BACKREFS allows it, on a budget"
        raise UnsupportedError(f"{refusal.msg}, {advice}", self.tree.pattern, refusal.pos) from None
    return True


@cfunc
def _unfolded(tree: Tree, most: object) -> Program:
    from thompson.nfa.unfold import unfolded

    return Program(unfolded(build_nfa(to_postfix(tree)), most), tree.pattern)


@cfunc
def _program(tree: Tree) -> Program:
    # The construction makes many small lists and no cycle. Collecting would double its time.
    collecting = PyGC_Disable()
    try:
        return Program(build_nfa(to_postfix(tree)), tree.pattern)
    finally:
        if collecting:
            PyGC_Enable()


def _is_anchored(node: Node) -> bool:
    while isinstance(node, (Sequence, Group, Atomic)) and node.children:
        node = node.children[0]
    return node is TEXT_START


@cfunc
def _warm_up(self: Strategy) -> cython.void:
    if self.warm:
        return
    from thompson.engines.machinery.trie import with_tries

    tree = self.tree
    root: Node = with_tries(tree.root)
    if root is not tree.root:
        try:
            self.program = _program(
                Tree(root, tree.pattern, tree.flags, tree.groups, tree.names, tree.recalls)
            )
            self.tries = True
        except UnsupportedError:  # it was at the size limit already
            pass
    if not self.program.recalls:
        self.unfolded = self.program
    elif self.linear and self.unfolded is None:
        self.unfolded = _unfolded(tree, MAX_STATES)
    self.warm = True
    self.main, self.spares = Workspace(self), []


@cfunc
def _prefilter(self: Strategy, wide: bint) -> Prefilter:
    if (self.wide if wide else self.narrow) is None:
        from thompson.engines.prefilter.factors import best_factor

        prefilter = Prefilter(self.program, self.shortest, best_factor(self.root, wide))
        # Another thread may have got there first, and be searching with its own.
        if wide and self.wide is None:
            self.wide = prefilter
        elif not wide and self.narrow is None:
            self.narrow = prefilter
    return self.wide if wide else self.narrow


def _prepare(self: Strategy, scan: pointer[Scan]) -> cython.int:
    scan.vector, scan.patience, scan.resolved = self.vector, RELEASE_AFTER, False
    if self.program.slot_count > FEW_SLOTS and scan.slots == scan.few_slots:
        scan.slots = cast(cython.p_Py_ssize_t, malloc(self.program.slot_count * sizeof(Py_ssize_t)))
        if not scan.slots:
            scan.slots = scan.few_slots
            raise MemoryError
    return 0


def _acquire(self: Strategy, scan: pointer[Scan], anchored: bint) -> Workspace:
    _prepare(self, scan)
    if self.warm and not anchored and (self.wide if scan.kind > 1 else self.narrow) is None:
        _prefilter(self, scan.kind > 1)
    space: Workspace = self.main
    if space.busy:
        space = self.spares.pop() if self.spares else Workspace(self)
    if scan.kind > 1 and space.forward is not None and not space.forward.alphabet.directory:
        if not space.forward.alphabet.prepare_wide():
            raise MemoryError
    space.busy = True
    return space


def _release(self: Strategy, space: Workspace, scan: pointer[Scan]) -> cython.int:
    _take_gil(scan)
    space.busy = False
    if space.backtracker.room > KEPT_ROOM:
        space.backtracker.trim()
    if space is not self.main and len(self.spares) < MOST_SPARES and space.program is self.program:
        self.spares.append(space)
    return 0


def _take_gil(scan: pointer[Scan]) -> cython.void:
    if scan.thread:
        PyEval_RestoreThread(scan.thread)
        scan.thread = cython.NULL


def _fail(self: Strategy, scan: pointer[Scan], status: cython.int) -> cython.int:
    if status == NO_MEMORY:
        raise MemoryError
    if status == TEXT_CHANGED:
        raise RuntimeError("the text changed during the search")
    if status == GAVE_UP:
        message = f"the backreferences take too many steps on this text of {scan.end:,} characters"
        raise BudgetError(message, self.tree.pattern)
    if not PyErr_Occurred():  # else a signal handler has raised
        check_time(scan)
    return -1


@cfunc
def _search_backward(self: Strategy, scan: pointer[Scan], anchored: bint) -> cython.int:
    _prepare(self, scan)
    if not scan.backward:
        _warm_up(self)
        new = BackwardPass(self.unfolded, max(scan.furthest - scan.start, 0) + 2)
        Py_INCREF(new)
        scan.backward = cast(pointer[PyObject], new)
    backward = cast(BackwardPass, scan.backward)
    status = backward.search(scan, anchored)
    _take_gil(scan)
    if status == FOUND:
        scan.furthest = max(scan.furthest, scan.match_end)
    return status


def _search(self: Strategy, space: Workspace, scan: pointer[Scan], anchored: bint) -> cython.int:
    if self.forced == PIKE and space.pike is not None:
        goal: Py_ssize_t = scan.end if scan.mode == FULLMATCH else -1
        return space.pike.search(scan, scan.start, anchored, goal, False)
    if anchored:
        return _attempt(space, scan, scan.start)
    has_dfa: bint = space.forward is not None
    at: Py_ssize_t = scan.start
    if has_dfa and (space.resting > 0 or self.forced == DFA):
        return _seek(self, space, scan, at)
    # Borrowed, as no reference may be counted without the GIL; a prefilter is never replaced.
    prefilter = (
        cast(cython.p_void, self.wide) if scan.kind > 1 else cast(cython.p_void, self.narrow)
    )
    filtered: bint = cast(Prefilter, prefilter) is not None
    first: Py_ssize_t = at
    last: Py_ssize_t = scan.end - self.shortest
    while True:
        if filtered:
            first = last = at
            if cast(Prefilter, prefilter).has_factor or not _may_start(space, scan, at):
                status = cast(Prefilter, prefilter).candidates(
                    scan, at, address(first), address(last)
                )
                if status != FOUND:
                    return status
            space.credit = min(space.credit + first - at, MOST_CREDIT)
        for at in range(first, last + 1):
            if not _may_start(space, scan, at):
                continue
            spent = scan.spent
            status = _attempt(space, scan, at)
            if status != NOT_FOUND:
                space.credit = min(space.credit + ATTEMPT_COST + scan.spent - spent, MOST_CREDIT)
                return status
            if tick(scan, ATTEMPT_COST):
                return INTERRUPTED
            space.credit -= ATTEMPT_COST + scan.spent - spent
            if has_dfa and space.credit < 0:
                space.credit, space.resting = MOST_CREDIT // 16, REST
                return _seek(self, space, scan, at)
        at = last + 1
        if at > scan.end - self.shortest:
            return NOT_FOUND
        if tick(scan, ATTEMPT_COST + last - first):
            return INTERRUPTED


def _may_start(space: Workspace, scan: pointer[Scan], at: Py_ssize_t) -> bint:
    return may_go_on(space.program.insts, char_at(scan, at))


def _attempt(space: Workspace, scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
    """Match at one position."""
    goal: Py_ssize_t = scan.end if scan.mode == FULLMATCH else -1
    if space.forward is None:
        return space.backtracker.attempt(scan, at, goal)
    flags: cython.int = NOT_YET if scan.must_advance and at == scan.start else 0
    status = find_end(space.forward, scan, at, flags | (WHOLE if goal >= 0 else 0))
    scan.match_start = at
    return space.pike.search(scan, at, True, goal, False) if status == GAVE_UP else status


def _seek(self: Strategy, space: Workspace, scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
    """Search in one pass, from every position at once."""
    flags: cython.int = NOT_YET if scan.must_advance and at == scan.start else 0
    status = find_end(space.forward, scan, at, flags | SEEKING)
    space.resting -= (scan.match_end if status == FOUND else scan.end) - at + 1
    if status == FOUND and self.shortest == self.longest:
        scan.match_start = scan.match_end - self.shortest
    elif status == FOUND:
        status = find_start(space.reverse, scan, at)
    return space.pike.search(scan, at, False, -1, False) if status == GAVE_UP else status
