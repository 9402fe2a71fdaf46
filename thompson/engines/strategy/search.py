"""A search, from top to bottom."""

from __future__ import annotations

import cython
from cython import address, bint, cast, double, pointer, sizeof
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.backtrack import (
    Attempt,
    Memo,
    backtrack,
    find_first_path,
    find_single_run,
)
from cython.cimports.thompson.engines.backward import BackwardPass
from cython.cimports.thompson.engines.dfa import Alphabet, StateCache
from cython.cimports.thompson.engines.machinery import (
    ANYWHERE,
    BACKWARD_STEPS,
    FEW_SLOTS,
    FIRST_PATH_STEPS,
    FOUND,
    FULLMATCH,
    GAVE_UP,
    GROUP_STEPS,
    NEEDS_MORE,
    NEVER,
    NOT_FOUND,
    OVER_BUDGET,
    SEARCH,
    SINGLE_RUN_STEPS,
    STOPPED,
    TO_BACKWARD,
    Scan,
    check_limits,
    count_event,
    count_steps,
    invariant,
    make_slots,
    note_read,
    raise_failure,
    slot_count,
    start_pacing,
    take_gil,
)
from cython.cimports.thompson.engines.prefilter import Prefilter, plan
from cython.cimports.thompson.engines.strategy.budget import (
    backward_pass,
    exempt,
    is_paid_for,
    is_used_up,
    most_entries,
    open_groups_budget,
    open_search_budget,
    run_exempt,
)
from cython.cimports.thompson.engines.strategy.cache import Cache
from cython.cimports.thompson.engines.strategy.config import (
    MOST_FIRST_PATH_CREDIT,
    MOST_FIRST_PATH_DELAY,
    MOST_SPARE_CACHES,
    STREAM_DFA_SETUPS,
    Config,
)
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.forward import search_forward
from cython.cimports.thompson.engines.strategy.policy import dfa_setup_steps
from cython.cimports.thompson.engines.strategy.turns import new_memo

from thompson.errors import BudgetError
from thompson.syntax.tree import Tree

_USUAL = cython.declare(Config, Config())


class Strategy:
    """What finds a pattern's matches."""

    linear: bool

    def set_tree(self, tree: Tree) -> cython.void:
        self.tree = tree
        self.groups = tree.groups
        self.is_text = isinstance(tree.pattern, str)

    def find(self, scan: pointer[Scan]) -> cython.int:
        """Answer the scan's question: 1 if there is a match, else 0."""
        raise NotImplementedError

    def resolve(self, scan: pointer[Scan]) -> cython.int:
        """Fill in the groups of a match that `find` has left without them."""
        raise NotImplementedError

    def new_stream_dfa(self) -> StateCache | None:
        """A DFA of its own for a stream, if the pattern can have one."""
        return None


class CoreStrategy(Strategy):
    """The strategy of every pattern, and of most sets. With `backrefs` it need not be linear."""

    first_path_credit: int
    first_path_delay: int
    main_cache: Cache
    spare_caches: list[Cache]

    def __init__(
        self, tree: Tree, backrefs: bint = False, deadline: double = 0, config: Config = None
    ) -> None:
        self.set_tree(tree)
        self.facts = Facts(tree, backrefs, _USUAL if config is None else config, deadline)
        self.linear = self.facts.linear
        self.first_path_delay = self.facts.config.first_path_delay
        self.first_path_credit = -self.first_path_delay
        has_many_slots: bint = slot_count(self.groups) > FEW_SLOTS
        self.needs_setting_up = has_many_slots or not self.facts.config.use_vectors

    def find(self, scan: pointer[Scan]) -> cython.int:
        scan.undecided = scan.end + 1
        scan.resume = scan.start
        if self.facts.rule_out(scan):
            return NOT_FOUND
        invariant(scan.last_start == NEVER or not self.linear, b"only attempts heed last_start")
        start_pacing(scan)
        scan.resolved = False
        if scan.deadline or scan.counters or self.needs_setting_up:
            self.set_up(scan)
        status: cython.int = STOPPED
        if self.linear and (is_paid_for(scan) or not self.facts.config.use_forward_engines):
            status = OVER_BUDGET
        elif not self.linear and self.facts.config.starts_with_memo and not self.memo_in(scan):
            status = OVER_BUDGET
        elif not is_used_up(self.facts, scan):
            status = self.try_shortcut(scan)
        if status == STOPPED and not scan.interrupted:
            status = self.search_forward(scan)
        if status in (OVER_BUDGET, GAVE_UP) and self.linear and not scan.interrupted:
            status = self.search_backward(scan)
        elif status == OVER_BUDGET and not scan.interrupted and self.memo_in(scan) is None:
            status = self.search_with_memo(scan)
        if status == NEEDS_MORE:
            scan.undecided = scan.match_start
            status = NOT_FOUND
        return status if status >= 0 and not scan.interrupted else self.fail(scan, status)

    def set_up(self, scan: pointer[Scan]) -> cython.int:
        """What few searches need."""
        check_limits(scan)
        if not self.facts.config.use_vectors:
            scan.vector_from = NEVER
        if slot_count(self.groups) > FEW_SLOTS:
            make_slots(scan, self.groups)
        return 0

    def try_shortcut(self, scan: pointer[Scan]) -> cython.int:
        """An engine that needs no cache. STOPPED if none can settle the search."""
        if self.facts.is_single_run and scan.call == SEARCH:
            status = find_single_run(self.facts.program, scan)
            take_gil(scan)
            count_steps(scan, SINGLE_RUN_STEPS)
            return status
        if self.facts.has_first_path and scan.last_start == NEVER:
            return self.try_first_path(scan)
        return STOPPED

    def try_first_path(self, scan: pointer[Scan]) -> cython.int:
        """Only while it settles nearly every search. Otherwise it is tried ever more rarely."""
        self.first_path_credit = min(self.first_path_credit + 1, MOST_FIRST_PATH_CREDIT)
        if self.first_path_credit <= 0:
            return STOPPED
        at_one_start: bint = self.facts.anchored or scan.call != SEARCH
        last = scan.end if scan.open_end else scan.end - self.facts.shortest
        last = scan.start if at_one_start else last
        status = find_first_path(self.facts.program, scan, last)
        take_gil(scan)
        count_steps(scan, FIRST_PATH_STEPS)
        if status == STOPPED:
            self.first_path_credit -= self.facts.config.first_path_penalty
        if self.first_path_credit < 0:
            self.first_path_delay = min(2 * self.first_path_delay, MOST_FIRST_PATH_DELAY)
            self.first_path_credit = -self.first_path_delay
        return status

    def search_forward(self, scan: pointer[Scan]) -> cython.int:
        cache: Cache = self.main_cache
        if cache is None or cache.busy:
            cache = self.another_cache()
        cache.busy = True
        try:
            if scan.memos:
                cache.memo = self.memo_in(scan)
            open_search_budget(self.facts, scan, cache.memo is not None)
            status = search_forward(self.facts, cache, scan)
        finally:
            cache.busy = False
            if scan.memos:
                cache.memo = None
        if cache is not self.main_cache and len(self.spare_caches) < MOST_SPARE_CACHES:
            self.spare_caches.append(cache)
        return status

    def another_cache(self) -> Cache:
        if self.main_cache is None:
            self.spare_caches = []
            self.main_cache = Cache(self.facts)
            return self.main_cache
        cache: Cache = self.spare_caches.pop() if self.spare_caches else Cache(self.facts)
        cache.policy.groups_wanted = self.main_cache.policy.groups_wanted
        return cache

    def search_backward(self, scan: pointer[Scan]) -> cython.int:
        if not is_paid_for(scan):
            count_event(scan, TO_BACKWARD)
        last = scan.start if self.facts.anchored or scan.call != SEARCH else scan.end
        goal = scan.end if scan.call == FULLMATCH else ANYWHERE
        status = run_exempt(backward_pass(self.facts, scan), scan, scan.start, last, goal)
        count_steps(scan, BACKWARD_STEPS)
        if status == FOUND:
            note_read(scan, scan.match_end)
        return status

    def search_with_memo(self, scan: pointer[Scan]) -> cython.int:
        """Go on from the attempt that has used up the first budget."""
        if not scan.memos:
            exempt(scan, scan.steps - scan.exempt_steps)
            memos: dict[Strategy, Memo] = {}
            Py_INCREF(memos)
            scan.memos = cast(pointer[PyObject], memos)
        cast(dict, scan.memos)[self] = new_memo(self.facts)
        start_pacing(scan)
        return self.search_forward(scan)

    def memo_in(self, scan: pointer[Scan]) -> Memo | None:
        return cast(dict, scan.memos).get(self) if scan.memos else None

    def resolve(self, scan: pointer[Scan]) -> cython.int:
        invariant(self.facts.may_use_dfa, b"only a DFA leaves a match without its groups")
        start_pacing(scan)
        if scan.deadline or scan.counters or self.needs_setting_up:
            self.set_up(scan)
        if not self.main_cache.busy:
            self.main_cache.policy.after_groups_read(scan)
        start, end = scan.match_start, scan.match_end
        attempt = cython.declare(Attempt)
        attempt.start = attempt.last_start = start
        attempt.goal = end
        attempt.allowance = NEVER
        attempt.allowance_rate = 0
        attempt.most_entries = most_entries(self.facts, scan)
        open_groups_budget(self.facts, scan)
        must_advance = scan.must_advance
        open_end = scan.open_end
        scan.must_advance = scan.open_end = False  # the match is settled, so they do not apply
        try:
            status: cython.int = GAVE_UP
            if attempt.most_entries:
                status = backtrack(self.facts.program, scan, address(attempt))
                take_gil(scan)
            if status in (OVER_BUDGET, GAVE_UP) and not scan.interrupted:
                count_event(scan, TO_BACKWARD)
                backward = BackwardPass(self.facts.linear_program(scan.deadline), 0)
                status = run_exempt(backward, scan, start, start, end)
        finally:
            scan.must_advance = must_advance
            scan.open_end = open_end
        count_steps(scan, GROUP_STEPS)
        return FOUND if status == FOUND and not scan.interrupted else raise_failure(scan, status)

    def fail(self, scan: pointer[Scan], status: cython.int) -> cython.int:
        if scan.interrupted or status not in (OVER_BUDGET, GAVE_UP):
            return raise_failure(scan, status)
        message = f"the backreferences take too many steps on this text of {scan.end:,} characters"
        raise BudgetError(message + self.facts.config.budget_advice, self.tree.pattern)

    def new_stream_dfa(self) -> StateCache | None:
        if not self.facts.may_use_dfa:
            return None
        program = self.facts.linear_program(0)
        dfa = StateCache(program, Alphabet(program.sets), self.facts.config.cache_bytes)
        dfa.state_budget = STREAM_DFA_SETUPS * max(dfa_setup_steps(self.facts), 0)
        dfa.state_budget_rate = self.facts.budget_rate
        return dfa

    def describe(self) -> list[tuple[str, str]]:
        """What a search does once everything has been built, in words."""
        scan = cython.declare(Scan)
        scan.pos = scan.end = 0
        scan.kind = 1
        prefilter = cython.declare(Prefilter)
        memset(address(prefilter), 0, sizeof(Prefilter))
        plan(address(prefilter), self.tree.root, self.facts.program, address(scan))
        start = "a vector scan for a possible first character"
        if self.facts.anchored:
            start = "only the start of the text"
        elif prefilter.has_factor:
            factor = "inner factor" if prefilter.prefix.count else "prefix"
            start = f"a vector scan for a required {factor}"
        engine = "backtracker"
        if self.facts.may_use_dfa:
            engine += " or lazy DFA, whichever is faster"
        engine += f"; past a linear budget, {'the backward pass' if self.linear else 'BudgetError'}"
        groups = "by the backtracker; after a DFA, when first asked for" if self.groups else "none"
        return [("engine", engine), ("candidates", start), ("groups", groups)]
