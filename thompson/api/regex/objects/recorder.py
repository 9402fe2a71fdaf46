"""A search that keeps the history of its match, and so every capture of each group.

The usual search keeps only the last one, which is quicker. So this one runs only when it is asked
for. The matches of one call share a recorder, and with it a budget and a backward pass. That keeps
the captures of all the matches in a text linear together.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, cast, double, p_void
from cython.cimports.thompson.api.regex.objects.recorder import Question
from cython.cimports.thompson.engines.machinery import (
    History,
    Input,
    end_claim,
    group_of,
    set_question,
    try_to_claim,
)
from cython.cimports.thompson.engines.strategy import close_scan, open_scan, open_text

from thompson.api.regex.searches import KEEP, STOP

_KEEP = cython.declare(Py_ssize_t, KEEP)
_STOP = cython.declare(Py_ssize_t, STOP)


class Recorder:
    if TYPE_CHECKING:  # the compiler has them from the .pxd
        recording: Any
        strategy: Any
        numbers: Any
        public_groups: int
        history: Any
        scan: Any
        is_open: bool
        running: int

    def __dealloc__(self) -> None:
        if self.is_open:
            close_scan(address(self.scan))

    def captures(
        self, text: object, first: Py_ssize_t, end: Py_ssize_t, question: Question, deadline: double
    ) -> list[Any]:
        """By group, its spans in the order of their capture. None if there is no match."""
        if not try_to_claim(address(self.running)):  # by another thread, or a signal handler
            return new_recorder(self.recording).captures(text, first, end, question, deadline)
        strategy = self.strategy
        input = cython.declare(Input)
        scan = address(self.scan)
        try:
            _view = open_text(strategy, address(input), text, first, end)
            set_question(address(input), question.call, question.first, question.must_advance)
            if not self.is_open:
                open_scan(scan, address(input), 0)
                scan.answer.history = cast(p_void, self.history)
            self.is_open = True
            scan.meter.deadline = deadline
            scan.meter.has_process_timeout = scan.meter.interrupted = False
            return self.paired() if strategy.find(address(input), scan) else None  # type: ignore[return-value]
        finally:
            end_claim(address(self.running))

    def paired(self) -> list[Any]:
        """A group is passed twice for each capture; in a lookbehind, at its end first."""
        numbers = self.numbers
        captures: list[Any] = [[] for _ in range(self.public_groups + 1)]
        entered: list[Any] = [None] * len(numbers)
        start: Py_ssize_t = self.scan.answer.start
        for i in range(self.history.count):
            group = group_of(self.history.passages[i].slot)
            at = self.history.passages[i].at
            if group >= len(numbers):  # it only serves `\G`
                continue
            number: Py_ssize_t = numbers[group]
            if number == _STOP:
                break
            if number == _KEEP:
                start = at
            elif entered[group] is None:
                entered[group] = at
            else:
                other: Py_ssize_t = entered[group]
                entered[group] = None
                cast(list, captures[number]).append((min(other, at), max(other, at)))
        captures[0].append((start, self.scan.answer.end))
        return captures


def new_recorder(recording: Any) -> Recorder:
    recorder: Recorder = Recorder.__new__(Recorder)
    recorder.recording = recording
    recorder.strategy, recorder.numbers, recorder.public_groups = recording
    recorder.history = History()
    return recorder
