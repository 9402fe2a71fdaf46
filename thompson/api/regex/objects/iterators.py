"""One match after another, and the pieces of text between them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint
from cython.cimports.thompson.api.regex.objects.__init__ import RegexMatch
from cython.cimports.thompson.api.regex.objects.match import Bounds, wrapped
from cython.cimports.thompson.api.regex.objects.recorder import Question
from cython.cimports.thompson.api.regex.objects.subject import Subject
from cython.cimports.thompson.engines.machinery import MATCH, SEARCH, piece


class RegexMatches:
    """What `finditer` and `scanner` return."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        subject: Any
        matches: Any
        overlaps: bool
        wants_partial: bool

    @property
    def pattern(self) -> Any:
        return self.subject.re

    def __iter__(self) -> RegexMatches:
        return self

    def __next__(self) -> Any:
        match = self.advance(SEARCH)
        if match is None:
            raise StopIteration
        return match

    def search(self) -> Any:
        """The next match, or None."""
        return self.advance(SEARCH)

    def match(self) -> Any:
        """The match that starts where the last one ended, or None."""
        return self.advance(MATCH)

    def __copy__(self) -> RegexMatches:
        return self

    def __deepcopy__(self, memo: object) -> RegexMatches:
        return self

    def advance(self, call: cython.int) -> RegexMatch:
        matches = self.matches
        matches.overlaps = self.overlaps and call == SEARCH
        found = matches.advance(call)
        if found is None and not self.wants_partial:
            return None
        first = max(matches.asked_from, self.subject.first)  # a text may be ruled out unasked
        question = Question(call=call, first=first, must_advance=matches.had_to_advance)
        if found is not None:
            return wrapped(self.subject, found, question)
        self.wants_partial = False
        return (
            None if question.must_advance and self.overlaps else self.subject.find_partial(question)
        )


def matches_in(subject: Subject, overlaps: bint, wants_partial: bint) -> RegexMatches:
    if subject.re.is_reverse:
        subject = subject.wholly_mirrored(SEARCH)
    found: RegexMatches = RegexMatches.__new__(RegexMatches)
    found.subject = subject
    found.overlaps = overlaps
    found.wants_partial = wants_partial
    found.matches = subject.engine.iterate(
        subject.text, subject.first, subject.end, False, overlaps, subject.deadline
    )
    return found


class Pieces:
    """What `splititer` returns."""

    def __init__(self, matches: Any, most: int) -> None:
        self.pattern = matches.pattern
        self._pieces = _split_by(matches, most)

    def __iter__(self) -> Pieces:
        return self

    def __next__(self) -> Any:
        return next(self._pieces)

    def __copy__(self) -> Pieces:
        return self

    def __deepcopy__(self, memo: object) -> Pieces:
        return self


def _split_by(matches: RegexMatches, most: Any) -> Iterator[Any]:
    for between, match in gaps_between(matches, most):
        yield between
        if match is not None:
            yield from match.groups()


def gaps_between(matches: RegexMatches, most: Any) -> Iterator[Any]:
    """Each match with the text before it, in the order of the search; then the rest with None."""
    subject = matches.subject
    string = subject.string
    is_reverse = subject.re.is_reverse
    low: Py_ssize_t = 0
    high = subject.length
    count: Py_ssize_t = 0
    span = cython.declare(Bounds)
    while (most == 0 or count < most) and (match := matches.advance(SEARCH)) is not None:
        match.span_of(0, address(span))
        if is_reverse:
            between = piece(string, span.end, high)
            high = span.start
        else:
            between = piece(string, low, span.start)
            low = span.end
        count += 1
        yield between, match
    yield piece(string, low, high), None
