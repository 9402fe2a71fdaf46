"""One match after another: the iterator, and the loops of `findall`, `split` and `sub`."""

from __future__ import annotations

import re
from importlib import import_module
from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, p_char, pointer
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.ref import Py_REFCNT
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.string import memchr
from cython.cimports.thompson.api.match import (
    Match,
    group_texts,
    match_for,
    new_match,
    partial_match,
)
from cython.cimports.thompson.api.matches import MATCHES_BETWEEN_SIGNALS
from cython.cimports.thompson.api.output import Output, template_parts
from cython.cimports.thompson.engines.machinery import (
    INTERRUPTED,
    MATCH,
    NEWLINE,
    SEARCH,
    Scan,
    close_scan,
    open_scan,
    piece,
    raise_failure,
    skip_back,
    take_gil,
)
from cython.cimports.thompson.engines.strategy import Strategy
from cython.cimports.thompson.syntax.charset import Mask, add_bit, fill_none

_pattern_of_re = cython.declare(object, re.Pattern)


@cython.no_gc_clear
@cython.freelist(4)
@cython.cclass
class Matches:
    """What `finditer` and `scanner` return."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        pattern: Any
        string: Any
        strategy: Strategy
        scan: Scan
        running: bool
        finished: bool
        older: Match
        newer: Match
        left_at: float
        reuses_matches: bool
        overlaps: bool
        partial_searches: Any

    def __init__(self) -> None:
        raise TypeError("cannot create 'thompson.api.matches.Matches' instances")

    def __dealloc__(self) -> None:
        close_scan(address(self.scan))

    def __iter__(self) -> Matches:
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

    def prefixmatch(self) -> Any:
        """Another name for `match`."""
        return self.advance(MATCH)

    def __reduce__(self) -> Any:
        raise TypeError("cannot pickle a search in progress")

    def advance(self, call: cython.int) -> object:
        if self.running:
            raise ValueError("regular expression scanner already executing")
        if self.finished:
            return None
        scan = address(self.scan)
        scan.call = call
        self.running = True
        if scan.deadline:  # the caller's time between matches does not count
            scan.deadline += monotonic() - self.left_at
        try:
            if not self.strategy.find(scan):
                self.finished = True
                close_scan(scan)
                return None if self.partial_searches is None else self.last_match()
            _step_over(scan)
            if self.overlaps:
                if self.strategy.groups and not scan.resolved:
                    self.strategy.resolve(scan)  # at once, so that the budget pays for it
                scan.start = min(scan.match_start + 1, scan.end)
                scan.must_advance = scan.match_start == scan.end
            if not self.reuses_matches:
                return match_for(self.pattern, self.strategy, self.string, scan)
            # A loop still holds the last match, but has dropped the one before, which is reused.
            match: Match = self.older
            self.older = self.newer
            if match is not None and Py_REFCNT(match) == 1:
                match.take_spans(scan)
            else:
                match = new_match(self.pattern, self.strategy, self.string, scan)
            self.newer = match
            return match
        finally:
            self.running = False
            if scan.deadline:
                self.left_at = monotonic()

    def last_match(self) -> object:
        """The partial match after the whole ones. What the old scan has learnt would mislead it."""
        old = address(self.scan)
        scan = cython.declare(Scan)
        open_scan(address(scan), self.string, self.strategy.is_text, old.pos, old.end, old.deadline)
        scan.start = min(old.start, scan.end)
        scan.must_advance = old.must_advance
        try:
            return find_partial(
                self.pattern, self.strategy, self.partial_searches, self.string, address(scan)
            )
        finally:
            close_scan(address(scan))


def new_matches(
    pattern: object,
    strategy: Strategy,
    string: object,
    pos: Py_ssize_t,
    endpos: Py_ssize_t,
    deadline: cython.double,
) -> Matches:
    matches: Matches = Matches.__new__(Matches)
    open_scan(address(matches.scan), string, strategy.is_text, pos, endpos, deadline)
    if deadline:
        matches.left_at = monotonic()
    matches.pattern = pattern
    matches.strategy = strategy
    matches.string = string
    matches.reuses_matches = type(pattern) is not _pattern_of_re
    return matches


def find_partial(
    pattern: object,
    strategy: Strategy,
    searches: dict[int, Any],
    string: object,
    scan: pointer[Scan],
) -> object:
    """Search as if more text could follow. Only what that leaves undecided is read again.

    `searches` keeps the pattern's `PartialSearch` for each call.
    """
    if scan.pos > scan.end:
        return None
    scan.open_end = scan.rough_end = True
    found: bint = strategy.find(scan)
    undecided = scan.undecided
    if not found and undecided <= scan.end:
        scan.open_end = False
        scan.must_advance &= undecided == scan.start
        scan.start = undecided
        found = strategy.find(scan)
    if found:
        return match_for(pattern, strategy, string, scan)
    if undecided > scan.end and scan.call != SEARCH:
        return None
    search = searches.get(scan.call)
    if search is None:
        module = import_module("thompson.engines.partial.search")  # few programs need it
        search = searches[scan.call] = module.PartialSearch(strategy.tree, scan.call, scan.deadline)
    start: Py_ssize_t = search.earliest(string, min(undecided, scan.end), scan.end, scan.deadline)
    return None if start < 0 else partial_match(pattern, strategy, string, scan, start)


def _step_over(scan: pointer[Scan]) -> cython.void:
    scan.start = scan.match_end
    scan.must_advance = scan.match_start == scan.match_end


def next_match(
    strategy: Strategy, scan: pointer[Scan], groups: bint, count: Py_ssize_t
) -> cython.int:
    if (count + 1) % MATCHES_BETWEEN_SIGNALS == 0:
        PyErr_CheckSignals()
    if not strategy.find(scan):
        return 0
    if groups and not scan.resolved:
        strategy.resolve(scan)
    _step_over(scan)
    return 1


def _group(string: object, scan: pointer[Scan], number: Py_ssize_t, default: object) -> object:
    span = scan.slots + 2 * number
    return default if span[0] < 0 else piece(string, span[0], span[1])


def find_all(strategy: Strategy, string: object, scan: pointer[Scan]) -> list[Any]:
    found: list[Any] = []
    empty: object = "" if strategy.is_text else cython.cast(object, b"")
    while next_match(strategy, scan, strategy.groups, len(found)):
        if strategy.groups == 0:
            found.append(piece(string, scan.match_start, scan.match_end))
        elif strategy.groups == 1:
            found.append(_group(string, scan, 1, empty))
        else:
            found.append(group_texts(string, scan.slots + 2, strategy.groups, empty))
    return found


def split_all(
    strategy: Strategy, string: object, scan: pointer[Scan], most: Py_ssize_t
) -> list[Any]:
    parts: list[Any] = []
    done: Py_ssize_t = 0
    count: Py_ssize_t = 0
    while (most == 0 or count < most) and next_match(strategy, scan, strategy.groups, count):
        parts.append(piece(string, done, scan.match_start))
        for i in range(strategy.groups):
            parts.append(_group(string, scan, i + 1, None))
        done = scan.match_end
        count = count + 1
    parts.append(piece(string, done, scan.end))
    return parts


def replace_all(
    pattern: object,
    strategy: Strategy,
    replacement: Any,
    string: object,
    scan: pointer[Scan],
    count: cython.p_Py_ssize_t,
) -> object:
    """`count` comes in as the most replacements to make, and goes out as the number made."""
    parts: tuple[Any, ...] | None = None
    groups: bint = False
    if not callable(replacement):
        parts = template_parts(replacement, strategy.tree)
        for part in parts:
            groups |= type(part) is int and part > 0
    output: Output | None = None
    done: Py_ssize_t = 0
    most = count[0]
    count[0] = 0
    while (most == 0 or count[0] < most) and next_match(strategy, scan, groups, count[0]):
        if output is None:
            output = Output(strategy.is_text)
        output.copy(scan, done, scan.match_start)
        if parts is not None:
            output.expand(parts, scan)
        elif (text := replacement(match_for(pattern, strategy, string, scan))) is not None:
            output.add(text)
        done = scan.match_end
        count[0] += 1
    if output is None:
        return piece(string, 0, scan.end)
    output.copy(scan, done, scan.end)
    return output.result()


def matching_lines(
    strategy: Strategy, data: object, start: Py_ssize_t, end: Py_ssize_t
) -> tuple[list[int], list[bytes]]:
    """Where each line with a match starts, and its bytes. No match may include a newline."""
    starts: list[int] = []
    lines: list[bytes] = []
    newline = cython.declare(Mask)
    fill_none(address(newline))
    add_bit(newline.low, NEWLINE)
    scan = cython.declare(Scan)
    open_scan(address(scan), data, False, start, end, 0)
    text = cast(p_char, scan.data)
    try:
        while next_match(strategy, address(scan), False, len(lines)) and scan.match_start < end:
            first = skip_back(address(scan), scan.match_start, start, newline.low, False, False)
            take_gil(address(scan))
            if scan.interrupted:
                raise_failure(address(scan), INTERRUPTED)
            after = cast(p_char, memchr(text + scan.match_end, NEWLINE, end - scan.match_end))
            scan.start = after - text + 1 if after else end
            scan.must_advance = False
            starts.append(first)
            lines.append(PyBytes_FromStringAndSize(text + first, scan.start - first))
    finally:
        close_scan(address(scan))
    return starts, lines
