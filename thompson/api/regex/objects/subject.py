"""The text of one call. A search in reverse is a usual search of its mirror image."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, Py_ssize_t, address, bint, double
from cython.cimports.thompson.api.match import PyNumber_AsSsize_t, new_match
from cython.cimports.thompson.api.regex.objects.__init__ import RegexMatch, RegexPattern
from cython.cimports.thompson.api.regex.objects.match import partial_match_of, wrapped
from cython.cimports.thompson.api.regex.objects.recorder import Question, new_recorder
from cython.cimports.thompson.api.regex.objects.subject import (
    FIRST_WINDOW,
    NOT_MIRRORED,
    WINDOW_GROWTH,
)
from cython.cimports.thompson.engines.machinery import (
    FULLMATCH,
    MATCH,
    NEVER,
    NEWLINE,
    Input,
    deadline_after,
    piece,
    set_question,
)
from cython.cimports.thompson.engines.strategy import Scan, close_scan, open_scan, open_text

from thompson.api.regex.searches import USUAL_MIRRORING, Mirroring

_USUAL_MIRRORING = cython.declare(object, USUAL_MIRRORING)


@cython.freelist(8)
@cython.cclass
class Subject:
    if TYPE_CHECKING:  # the compiler has them from the .pxd
        re: Any
        string: Any
        length: int
        pos: int
        endpos: int
        room: int
        deadline: float
        text: Any
        first: int
        end: int
        origin: int
        mirroring: Any
        engine: Any
        recorder: Any

    def find(self, call: cython.int) -> RegexMatch:
        found = self.engine.find(self.text, self.first, self.end, call, False, self.deadline)
        question = Question(call=call, first=self.first, must_advance=False)
        return None if found is None else wrapped(self, found, question)

    def find_in_reverse(self, call: cython.int) -> RegexMatch:
        """It mirrors ever more of the text, until the answer does not depend on the rest."""
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        length: Py_ssize_t = FIRST_WINDOW
        while call != FULLMATCH and length * WINDOW_GROWTH < self.endpos - self.pos:
            window = self.mirrored(length, 0, False)
            strategy = window.engine.strategy
            open_text(strategy, address(input), window.text, 0, length)
            set_question(address(input), call, 0, False)
            input.open_end = True
            open_scan(address(scan), address(input), self.deadline)
            try:
                if strategy.find(address(input), address(scan)):
                    found = new_match(
                        window.engine, strategy, window.text, address(input), address(scan)
                    )
                    return wrapped(window, found, Question(call=call, first=0, must_advance=False))
                if call == MATCH and scan.undecided > length:
                    return None
            finally:
                close_scan(address(scan))
            length *= WINDOW_GROWTH
        whole = self.wholly_mirrored(call)
        return whole.find(MATCH if call == FULLMATCH and whole.mirroring.is_whole else call)

    def wholly_mirrored(self, call: cython.int) -> Subject:
        """With as much of the text before `pos` as the pattern can look at."""
        margin: Py_ssize_t = min(self.pos, self.re.searches.reach_behind) if self.pos else 0
        return self.mirrored(
            self.endpos - self.pos + margin, margin, margin > 0 and call == FULLMATCH
        )

    def mirrored(self, length: Py_ssize_t, margin: Py_ssize_t, is_whole: bint) -> Subject:
        """The same call, on that many characters before `endpos`."""
        other: Subject = Subject.__new__(Subject)
        other.re = self.re
        other.string = self.string
        other.length, other.pos, other.endpos = self.length, self.pos, self.endpos
        other.deadline = self.deadline
        other.text = piece(self.string, self.endpos - length, self.endpos)[::-1]
        other.first, other.end = 0, length
        other.origin = self.endpos
        other.mirroring, other.engine = _USUAL_MIRRORING, self.re.engine
        ends_in_newline: bint = length > 0 and other.text[0] in ("\n", NEWLINE)
        if margin or (ends_in_newline and self.re.searches.tests_last_line_end):
            other.mirroring = Mirroring(ends_in_newline, margin, is_whole)
            other.engine = self.re.searches.engine(other.mirroring)
        return other

    def find_partial(self, question: Question) -> RegexMatch:
        """After that question has found no whole match. In reverse it cannot see before `pos`."""
        subject = self.mirrored(self.endpos - self.pos, 0, False) if self.re.is_reverse else self
        recorder = new_recorder(self.re.recording(subject.mirroring, True))
        question.must_advance = False
        if question.first > subject.end:
            return None
        captures = recorder.captures(
            subject.text, subject.first, subject.end, question, self.deadline
        )
        return None if captures is None else partial_match_of(subject, subject.in_string(captures))

    def captures(self, question: Question) -> list[Any]:
        """Those of the match that has answered the question."""
        if self.recorder is None:
            recorder = new_recorder(self.re.recording(self.mirroring, False))
            with cython.critical_section(self):
                self.recorder = self.recorder or recorder
        captures = self.recorder.captures(self.text, self.first, self.end, question, 0)
        if captures is None:
            raise RuntimeError("the text has changed since it was searched")
        return self.in_string(captures)

    def in_string(self, captures: list[Any]) -> list[Any]:
        if self.origin == NOT_MIRRORED:
            return captures
        origin = self.origin
        return [[(origin - end, origin - start) for start, end in spans] for spans in captures]


def subject_of(
    re: RegexPattern, string: object, pos: object, endpos: object, timeout: Any
) -> Subject:
    """As in `regex`, a negative index counts from the end, and a negative timeout is none."""
    input = cython.declare(Input)
    _view = open_text(re.engine.strategy, address(input), string, 0, NEVER)
    subject: Subject = Subject.__new__(Subject)
    subject.re = re
    subject.string = subject.text = string
    subject.length = input.end
    subject.pos = subject.first = _index(pos, 0, input.end)
    subject.room = _index(endpos, input.end, input.end) - subject.pos
    subject.endpos = subject.end = subject.pos + max(subject.room, 0)
    if timeout is not None:
        try:
            seconds: double = timeout
        except TypeError:
            raise ValueError("timeout not float or None") from None
        subject.deadline = deadline_after(timeout) if seconds >= 0 else 0
    subject.origin = NOT_MIRRORED
    subject.mirroring = _USUAL_MIRRORING
    subject.engine = re.engine
    return subject


def _index(given: object, default: Py_ssize_t, length: Py_ssize_t) -> Py_ssize_t:
    if given is None:
        return default
    at = PyNumber_AsSsize_t(given, NULL)
    return max(at + length, 0) if at < 0 else min(at, length)
