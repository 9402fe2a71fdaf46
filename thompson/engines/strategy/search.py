"""A search, from top to bottom."""

from __future__ import annotations

from typing import Any

import cython
from cython import address, bint, cast, cfunc, double, longlong, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.thompson.engines.backtrack import Limits
from cython.cimports.thompson.engines.backward import BackwardPass
from cython.cimports.thompson.engines.dfa import StateCache
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    GAVE_UP,
    MATCH,
    NEEDS_MORE,
    NEVER,
    NOT_FOUND,
    OVER_BUDGET,
    Alphabet,
    Answer,
    Input,
    Pool,
    Prefilter,
    check_limits,
    count_event,
    count_steps,
    give_back,
    has_one_start,
    invariant,
    passes_anywhere,
    publish,
    raise_failure,
    set_question,
    slot_count,
    start_pacing,
    starts_between,
    stop_pacing,
    take_from,
)
from cython.cimports.thompson.engines.prefilter import FactorFilter
from cython.cimports.thompson.engines.strategy.budget import (
    is_paid_for,
    most_entries,
    open_groups_budget,
    open_search_budget,
    run_exempt,
)
from cython.cimports.thompson.engines.strategy.cache import (
    WANTS_BACKWARD_PASS,
    WANTS_MEMO,
    Cache,
    is_request,
)
from cython.cimports.thompson.engines.strategy.config import (
    LONGEST_GLANCE,
    STREAM_DFA_SETUPS,
    Config,
)
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.policy import dfa_setup_steps
from cython.cimports.thompson.engines.strategy.scan import (
    FEW_SLOTS,
    Notes,
    Scan,
    has_backward_pass,
    has_memo,
    make_slots,
    notes_of,
)

from thompson.engines.strategy.forward import search_forward
from thompson.errors import BudgetError, in_pattern
from thompson.syntax.tree import Tree

_USUAL = cython.declare(Config, Config())


class Strategy:
    """What finds a pattern's matches."""

    linear: bool
    pattern: Any

    def set_tree(self, tree: Tree) -> cython.void:
        self.tree = tree
        self.groups = tree.groups
        self.is_text = isinstance(tree.pattern, str)

    def rules_out(self, input: pointer[Input]) -> bint:
        """True if a glance shows that there is no match, so that a call need not open a scan."""
        return False

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        """Answer the input's question: 1 if there is a match, else 0."""
        raise NotImplementedError

    def resolve(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        """Fill in the groups of a match that `find` has left without them."""
        raise NotImplementedError

    def new_own_dfa(self) -> StateCache | None:
        """A DFA for a stream or a column to keep, if the pattern can have one."""
        return None

    def twin(self, pattern: object) -> Strategy:
        """Another object that finds the same, and holds the `pattern`. Or else itself."""
        return self


class CoreStrategy(Strategy):
    """The strategy of every pattern, and of most sets. With `backrefs` it need not be linear."""

    facts: Facts
    glance: Any

    def __init__(
        self,
        tree: Tree,
        backrefs: bint = False,
        deadline: double = 0,
        config: Config = None,
        shares_budget_with: CoreStrategy | None = None,
    ) -> None:
        self.set_tree(tree)
        least_rate: longlong = 0
        if shares_budget_with is not None:
            least_rate = shares_budget_with.facts.budget_rate
        self.facts = Facts(
            tree, backrefs, _USUAL if config is None else config, deadline, least_rate
        )
        self.linear = self.facts.linear
        self.caches = Pool.__new__(Pool)
        has_many_slots: bint = slot_count(self.groups) > FEW_SLOTS
        self.needs_setting_up = has_many_slots or not self.facts.config.use_vectors

    @property
    def program(self) -> Any:
        return self.facts.program

    def twin(self, pattern: object) -> Strategy:
        twin: CoreStrategy = CoreStrategy.__new__(CoreStrategy)
        twin.set_tree(self.tree)
        twin.pattern = pattern
        twin.linear = self.linear
        twin.needs_setting_up = self.needs_setting_up
        twin.facts = self.facts
        twin.caches = self.caches
        if self.glance:
            twin.share_filter(cast(Prefilter, self.glance))
        return twin

    def rules_out(self, input: pointer[Input]) -> bint:
        if self.facts.exclude(input):
            return True
        is_line: bint = input.kind == 1 and input.end - input.pos <= LONGEST_GLANCE
        if not self.glance or not is_line or has_one_start(input):
            return False
        hit = max(input.pos + cast(FactorFilter, self.glance).offset, 0)
        return not passes_anywhere(input, hit, address(cast(FactorFilter, self.glance).sieve))

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        """The usual search, which needs nothing set up or built, touches no Python object."""
        meter = address(scan.meter)
        scan.undecided = input.end + 1
        scan.answer.resume = input.starts.first
        if self.facts.exclude(input):
            return NOT_FOUND
        scan.answer.has_groups = False
        lacks_slots: bint = self.needs_setting_up and scan.answer.slots == scan.few_slots
        if meter.deadline or meter.is_counted or scan.notes or lacks_slots:
            return self.find_with_set_up(input, scan)
        cache = take_from(cast(pointer[PyObject], self.caches))
        if not cache:
            return self.find_with_set_up(input, scan)
        start_pacing(meter)
        status = search(cast(Cache, cache), input, scan)
        if status < 0 or meter.thread or meter.interrupted:
            return self.go_on(cache, status, input, scan)
        give_back(cache)
        return status

    def find_with_set_up(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        if not self.facts.config.use_vectors and input.vector_from != NEVER:
            portable: Input = input[0]
            portable.vector_from = NEVER
            return self.find_with_set_up(address(portable), scan)
        self.set_up(scan)
        cache = self.take_cache()
        start_pacing(address(scan.meter))
        return self.go_on(cache, search(cast(Cache, cache), input, scan), input, scan)

    def go_on(
        self,
        cache: pointer[PyObject],
        status: cython.int,
        input: pointer[Input],
        scan: pointer[Scan],
    ) -> cython.int:
        """As `finish`, and it gives the cache back."""
        try:
            return self.finish(cache, status, input, scan)
        finally:
            give_back(cache)

    def finish(
        self,
        cache: pointer[PyObject],
        status: cython.int,
        input: pointer[Input],
        scan: pointer[Scan],
    ) -> cython.int:
        """Build what a search has asked for, until it has an answer."""
        meter = address(scan.meter)
        meter.pattern = cast(pointer[PyObject], self.tree.pattern)
        stop_pacing(meter)
        while is_request(status):
            cast(Cache, cache).build(status, input, scan)
            self.share_filter(cast(Cache, cache).narrow.prefilter)
            start_pacing(meter)
            status = search(cast(Cache, cache), input, scan)
            stop_pacing(meter)
        if status in (OVER_BUDGET, GAVE_UP):
            return self.raise_budget_error(input)
        return conclude(status, scan)

    def share_filter(self, prefilter: Prefilter) -> cython.int:
        """A planned filter never changes, so every thread can glance with it."""
        if isinstance(prefilter, FactorFilter) and self.facts.config.use_vectors:
            with cython.critical_section(self):
                if not self.glance:
                    self.glance_owner = prefilter
                    publish(address(self.glance), cast(pointer[PyObject], prefilter))
        return 0

    def set_up(self, scan: pointer[Scan]) -> cython.int:
        """What few searches need."""
        scan.meter.pattern = cast(pointer[PyObject], self.tree.pattern)
        if scan.meter.deadline or scan.meter.is_counted:
            check_limits(address(scan.meter))
        make_slots(scan, self.groups)
        if scan.notes and notes_of(scan).memos is not None:
            notes_of(scan).memo = notes_of(scan).memos.get(self.facts)
        return 0

    def take_cache(self) -> pointer[PyObject]:
        """The caller must give it back."""
        cache = take_from(cast(pointer[PyObject], self.caches))
        return cache if cache else self.caches.add(Cache(self.facts))

    def resolve(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        self.set_up(scan)
        cache = self.take_cache()
        try:
            start_pacing(address(scan.meter))
            status = search_groups(cast(Cache, cache), input, scan)
            return self.finish_groups(cache, status, input, scan)
        finally:
            give_back(cache)

    def finish_groups(
        self,
        cache: pointer[PyObject],
        status: cython.int,
        input: pointer[Input],
        scan: pointer[Scan],
    ) -> cython.int:
        """After `search_groups`, fall back on the backward pass if that is needed."""
        meter = address(scan.meter)
        stop_pacing(meter)
        if status in (OVER_BUDGET, GAVE_UP):
            count_event(meter, b"to_backward")
            settled: Input = _question_for_groups(input, address(scan.answer))
            backward = BackwardPass(cast(Cache, cache).linear_program(meter.deadline), 0)
            start_pacing(meter)
            status = run_exempt(
                backward, address(settled), meter, settled.starts, address(scan.answer)
            )
            stop_pacing(meter)
            count_steps(meter, b"group_steps")
        return FOUND if status == FOUND else raise_failure(meter, status)

    def raise_budget_error(self, input: pointer[Input]) -> cython.int:
        message = f"the backreferences take too many steps on this text of {input.end:,} characters"
        advice = cast(object, self.facts.config).budget_advice  # as `install` may be changing it
        raise BudgetError(message + in_pattern(self.tree.pattern) + advice, self.tree.pattern)

    def new_own_dfa(self) -> StateCache | None:
        if not self.facts.may_use_dfa:
            return None
        taken = self.take_cache()
        cache = cast(Cache, taken)
        try:
            dfa = cache.new_states(Alphabet(cache.linear_program(0).sets), False, 0)
        finally:
            give_back(taken)
        dfa.state_budget = STREAM_DFA_SETUPS * max(dfa_setup_steps(self.facts), 0)
        dfa.state_budget_rate = self.facts.budget_rate
        return dfa


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def search(cache: Cache, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
    """Go on from `answer.resume`, without the interpreter.

    If the report `is_request`, the caller has the cache build that, and calls again.
    """
    if is_paid_for(input, scan) or not (cache.facts.config.use_forward_engines or has_memo(scan)):
        return _fall_back(cache, input, scan)
    open_search_budget(cache.facts, input, address(scan.meter), has_memo(scan))
    status = search_forward(cache, input, scan)
    if status not in (OVER_BUDGET, GAVE_UP) or scan.meter.interrupted:
        return status
    if cache.facts.linear:
        count_event(address(scan.meter), b"to_backward")
    elif status == GAVE_UP or has_memo(scan):
        return status
    return _fall_back(cache, input, scan)


def _fall_back(cache: Cache, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
    if not cache.facts.linear:
        return WANTS_MEMO
    if not has_backward_pass(scan):
        return WANTS_BACKWARD_PASS
    meter = address(scan.meter)
    starts = starts_between(input.starts.first, cache.facts.last_start(input))
    status = run_exempt(
        cast(Notes, scan.notes).backward, input, meter, starts, address(scan.answer)
    )
    count_steps(meter, b"backward_steps")
    return status


def search_groups(cache: Cache, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
    """Have the backtracker find the groups of the match in `scan`, without the interpreter."""
    invariant(cache.facts.may_use_dfa, b"only a DFA leaves a match without its groups")
    meter = address(scan.meter)
    answer = address(scan.answer)
    settled: Input = _question_for_groups(input, answer)
    start, end = answer.start, answer.end
    open_groups_budget(cache.facts, meter, end - start)
    steps_before = meter.steps
    entries = most_entries(cache.facts, input)
    cache.backtracker.limits = Limits(allowance=NEVER, allowance_rate=0, most_entries=entries)
    status: cython.int = GAVE_UP
    if entries:
        status = cache.backtracker.search(address(settled), meter, settled.starts, answer)
    answer.start, answer.end = start, end
    cache.policy.after_groups_read(meter, meter.steps - steps_before, end - start)
    count_steps(meter, b"group_steps")
    return status


def _question_for_groups(input: pointer[Input], answer: pointer[Answer]) -> Input:
    settled: Input = input[0]
    set_question(address(settled), MATCH, answer.start, False)
    settled.goal = answer.end
    settled.open_end = False
    return settled


def conclude(status: cython.int, scan: pointer[Scan]) -> cython.int:
    """An engine's last report, as `Strategy.find` gives it."""
    if status >= 0:
        return status
    if status != NEEDS_MORE:
        return raise_failure(address(scan.meter), status)
    scan.undecided = scan.answer.start
    return NOT_FOUND
