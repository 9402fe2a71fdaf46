"""Read the undecided end of a text, keeping the earliest start of each thread.

The states are Python objects, so this runs with the GIL, and lets go of it only at its pauses.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, double, longlong, pointer
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.object import PyObject
from cython.cimports.thompson.engines.machinery import (
    FULLMATCH,
    NARROW,
    SEARCH,
    Alphabet,
    Input,
    Lookback,
    Meter,
    Pooled,
    char_at,
    check_limits,
    count_steps,
    open_input,
    skip,
    start_meter,
    stop_pacing,
    tick,
)
from cython.cimports.thompson.engines.partial.search import (
    MOST_KEPT_WORDS,
    NOT_ASKED,
    TABLE_STRETCH,
    Row,
)
from cython.cimports.thompson.syntax.charset import Mask, add_bit

from thompson.engines.partial.completion import STARTING, STARTS_HERE, completions_of

_STARTING = cython.declare(cython.int, STARTING)
_STARTS_HERE = cython.declare(Py_ssize_t, STARTS_HERE)


class PartialState:
    row: Row
    context: Any
    threads: tuple[Any, ...]
    moves: list[Any]
    loops: Mask
    first_completable: int


class Move:
    target: PartialState
    sources: tuple[int, ...] | None


class PartialSearch(Pooled):
    """For one pattern, and one of the calls `search`, `match` and `fullmatch`."""

    completions: Any
    states: dict[Any, PartialState]
    kept_words: int

    def __init__(self, tree: Any, call: cython.int, deadline: double) -> None:
        self.searches = call == SEARCH
        self.completions = completions_of(tree, call == SEARCH, call == FULLMATCH, deadline)
        if self.completions is not None:
            self.alphabet = Alphabet(self.completions.sets)
            self.lookback = Lookback(tree)
            self.states = {}

    def earliest(self, text: object, first: Py_ssize_t, end: Py_ssize_t, deadline: double) -> int:
        """The least start from `first` on whose attempt more text can complete, or -1."""
        if self.completions is None:
            return first
        input = cython.declare(Input)
        meter = cython.declare(Meter)
        _view = open_input(address(input), text, isinstance(text, str), first, end)
        start_meter(address(meter), address(input), deadline)
        try:
            return self.search(address(input), address(meter))
        finally:
            count_steps(address(meter), b"partial_steps")

    def search(self, input: pointer[Input], meter: pointer[Meter]) -> Py_ssize_t:
        if not self.alphabet.prepare_for(input, meter):
            raise MemoryError
        first = input.pos
        at = self.lookback.first_needed(input, meter, first)
        empty = self.state_of(self.completions.context_after(char_at(input, at - 1)), ())
        state: PartialState | None = self.read(
            input, meter, empty, at, first, []
        )  # for the lookbehinds
        if state is None:  # it is too much work to tell
            return first
        # The first attempt is nearly always the one, and following it alone takes far fewer states.
        start = self.follow(input, meter, state.context, self.completions.at_one_start)
        if start < 0 and self.searches:
            start = self.follow(input, meter, state.context, self.completions.at_every_start)
        return start

    def follow(
        self, input: pointer[Input], meter: pointer[Meter], context: object, thread: object
    ) -> Py_ssize_t:
        """The earliest start that a thread from `input.pos` leads to and can complete, or -1."""
        starts = [input.pos]
        begun = self.state_of(context, (thread,))
        state: PartialState | None = self.read(input, meter, begun, input.pos, input.end, starts)
        if state is None:
            return input.pos
        if state.first_completable == NOT_ASKED:
            work = self.completions.automaton.work
            state.first_completable = self.completions.first_completable(
                state.context, state.threads, meter.deadline
            )
            meter.steps += self.completions.automaton.work - work
        if state.first_completable == len(state.threads):
            return -1
        if state.threads[state.first_completable].state == _STARTING:
            return input.end
        return starts[state.first_completable]

    def read(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        state: PartialState,
        at: Py_ssize_t,
        end: Py_ssize_t,
        starts: list[Any],
    ) -> PartialState | None:
        """The state at `end`, or None. It keeps `starts` up to date, with one for each thread."""
        had_threads: bint = len(state.threads) > 0
        while at < end and (state.threads or not had_threads):
            state = self.read_by_table(
                input, meter, state, address(at), min(at + TABLE_STRETCH, end - 1)
            )
            code = char_at(input, at)
            char_class = self.alphabet.class_of(code)
            move: Move | None = (
                state.moves[char_class] if 0 <= char_class < len(state.moves) else None
            )
            if move is None:
                move = self.new_move(meter, state, code, char_class)
                if move is None:
                    return None
            if move.sources is not None:
                starts[:] = [at if old == _STARTS_HERE else starts[old] for old in move.sources]
                meter.steps += len(starts)
            at += 1
            if move.target is state and move.sources is None:
                at = skip(input, meter, at, end, state.loops.low, False, True)
            _keep_pace(meter, 1)
            state = move.target
        return state

    def read_by_table(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        state: PartialState,
        at: cython.p_Py_ssize_t,
        stop: Py_ssize_t,
    ) -> PartialState:
        row = address(state.row)
        here = at[0]
        while here < stop:
            code: cython.uint = char_at(input, here)
            if code >= NARROW or not row.targets[code]:
                break
            row = row.targets[code]
            here += 1
        meter.steps += here - at[0]
        at[0] = here
        return cast(PartialState, row.state)

    def new_move(
        self, meter: pointer[Meter], state: PartialState, code: cython.int, char_class: cython.int
    ) -> Move | None:
        check_limits(meter)  # a step in Python takes far longer than the pauses allow for
        work = self.completions.automaton.work
        advanced = self.completions.advance(state.context, state.threads, code, meter.deadline)
        meter.steps += self.completions.automaton.work - work
        if advanced is None:
            return None
        context, threads, sources = advanced
        move: Move = Move()
        move.target = self.state_of(context, threads)
        move.sources = None
        for i in range(len(threads)):
            if sources[i] != i and threads[i].state != _STARTING:
                move.sources = sources
        if char_class >= 0:
            state.moves += [None] * (char_class + 1 - len(state.moves))
            state.moves[char_class] = move
        if move.sources is not None:
            return move
        for member in range(NARROW):
            if self.alphabet.narrow[member] == char_class:
                state.row.targets[member] = address(move.target.row)
                if move.target is state:
                    add_bit(state.loops.low, member)
        return move

    def state_of(self, context: object, threads: tuple[Any, ...]) -> PartialState:
        state: PartialState | None = self.states.get((context, threads))
        if state is None:
            self.kept_words += len(threads) + NARROW
            if self.kept_words > MOST_KEPT_WORDS:
                self.states = {}
                self.kept_words = 0
            state = self.states[context, threads] = PartialState()
            state.row.state = cast(pointer[PyObject], state)
            state.context = context
            state.threads = threads
            state.moves = []
            state.first_completable = NOT_ASKED
        return state


@cfunc
def _keep_pace(meter: pointer[Meter], steps: longlong) -> cython.void:
    tick(meter, steps)
    if meter.thread or meter.interrupted:  # it has paused
        stop_pacing(meter)
        PyErr_CheckSignals()
