"""One match after another: the iterator, and the loops of `findall` and `split`."""

from __future__ import annotations

import re
from _weakref import ref
from time import sleep
from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, p_char, pointer, ulonglong
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.string import memchr, memcmp, memcpy
from cython.cimports.thompson.api.match import (
    Match,
    group_texts,
    match_for,
    new_match,
    partial_match,
)
from cython.cimports.thompson.api.matches import (
    KEY_BYTES,
    MATCHES_BETWEEN_SIGNALS,
    SHARE_AFTER,
    SHARED_PIECE_BITS,
    SHARED_PIECES,
    SHARING_CREDIT,
    PyThreadState_Get,
    step_over,
)
from cython.cimports.thompson.engines.machinery import (
    ANYWHERE,
    FULLMATCH,
    MATCH,
    NEVER,
    NEWLINE,
    RELEASE_AFTER,
    SEARCH,
    Answer,
    Input,
    Pool,
    end_claim,
    forbids_empty,
    give_back,
    has_one_start,
    is_only_reference,
    open_input,
    piece,
    set_question,
    skip_back,
    start_process_timeout,
    stop_pacing,
    take_from,
    try_to_claim,
)
from cython.cimports.thompson.engines.strategy import Scan, Strategy, close_scan, open_scan
from cython.cimports.thompson.syntax.charset import Mask, add_bit, fill_none

from thompson.engines.partial.search import PartialSearch

_pattern_of_re = cython.declare(object, re.Pattern)
_WAIT = 1e-4  # seconds between two tries: about the shortest step that lets go of the GIL
_SPREAD = cython.declare(ulonglong, 0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


@cython.no_gc_clear
@cython.freelist(4)
@cython.cclass
class Matches:
    """What `finditer` and `scanner` return."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        held_pattern: Any
        string: Any
        strategy: Strategy
        view: Any
        input: Input
        scan: Scan
        running: int
        running_thread: Any
        finished: bool
        older: Match
        newer: Match
        left_at: float
        asked_from: int
        had_to_advance: bool
        reuses_matches: bool
        overlaps: bool
        partial_searches: Any

    def __init__(self) -> None:
        raise TypeError("cannot create 'thompson.api.matches.Matches' instances")

    def __dealloc__(self) -> None:
        close_scan(address(self.scan))

    @property
    def pattern(self) -> Any:
        if type(self.held_pattern) is ref:
            return self.held_pattern()
        return self.strategy.pattern if self.held_pattern is None else self.held_pattern

    def __iter__(self) -> Matches:
        return self

    def __next__(self) -> Any:
        match = None if self.finished else self.advance(SEARCH)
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
        """As in `re`, a copy shares the search. A `__copy__` would make `tee` share it too."""
        return _SameSearch(self), ()

    def wait_for_turn(self) -> cython.int:
        """In `re` a step keeps the GIL, so threads that share an iterator take turns."""
        if self.running_thread == PyThreadState_Get():  # from a signal handler
            raise ValueError("regular expression scanner already executing")
        while not try_to_claim(address(self.running)):
            sleep(_WAIT)
        return 0

    def advance(self, call: cython.int) -> object:
        if not try_to_claim(address(self.running)):
            self.wait_for_turn()
        self.running_thread = PyThreadState_Get()
        input = address(self.input)
        scan = address(self.scan)
        if scan.meter.deadline:  # the caller's time between matches does not count
            scan.meter.deadline += monotonic() - self.left_at
        elif scan.meter.steps > RELEASE_AFTER:
            start_process_timeout(address(scan.meter))
        try:
            if self.finished:
                return None
            self.asked_from = input.starts.first
            self.had_to_advance = forbids_empty(input, input.starts.first)
            input.starts.last = NEVER if call == SEARCH else input.starts.first
            if not self.strategy.find(input, scan):
                self.finished = True
                self.view = None
                close_scan(scan)
                return None if self.partial_searches is None else self.last_match()
            step_over(input, address(scan.answer))
            if self.overlaps:
                if self.strategy.groups and not scan.answer.has_groups:
                    self.strategy.resolve(input, scan)  # at once, so that the budget pays for it
                start = min(scan.answer.start + 1, input.end)
                set_question(input, SEARCH, start, scan.answer.start == input.end)
            if not self.reuses_matches:
                return match_for(self.held_pattern, self.strategy, self.string, input, scan)
            return self.next_object()
        finally:
            if scan.meter.deadline:
                self.left_at = monotonic()
            self.running_thread = cython.NULL
            end_claim(address(self.running))

    def next_object(self) -> object:
        """A loop still holds the last match, but has dropped the one before, which is reused."""
        input = address(self.input)
        scan = address(self.scan)
        self.older, self.newer = self.newer, self.older
        if self.newer is None or not is_only_reference(cast(pointer[PyObject], self.newer)):
            self.newer = new_match(self.held_pattern, self.strategy, self.string, input, scan)
        elif self.strategy.groups:
            self.newer.take_spans(input, scan)
        else:
            self.newer.few_slots[0], self.newer.few_slots[1] = scan.answer.start, scan.answer.end
        return self.newer

    def last_match(self) -> object:
        """The partial match after the whole ones. What the old scan has learnt would mislead it."""
        old = address(self.input)
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        _view = open_input(address(input), self.string, self.strategy.is_text, old.pos, old.end)
        open_scan(address(scan), address(input), self.scan.meter.deadline)
        start = min(old.starts.first, input.end)
        set_question(address(input), SEARCH, start, forbids_empty(old, old.starts.first))
        try:
            return find_partial(
                self.held_pattern,
                self.strategy,
                self.partial_searches,
                self.string,
                address(input),
                address(scan),
            )
        finally:
            close_scan(address(scan))


class _SameSearch:
    """It gives `copy` the iterator itself, and `pickle` an error."""

    def __init__(self, matches: Any) -> None:
        self.matches = matches

    def __call__(self) -> Any:
        return self.matches

    def __reduce__(self) -> Any:
        raise TypeError("cannot pickle a search in progress")


def finished_matches(pattern: object) -> Matches:
    """One that the pattern can keep, since it does not keep the pattern."""
    matches: Matches = Matches.__new__(Matches)
    matches.scan.answer.slots = matches.scan.few_slots
    matches.held_pattern = ref(pattern)
    matches.finished = True
    return matches


def new_matches(
    pattern: object,
    strategy: Strategy,
    string: object,
    view: object,
    input: pointer[Input],
    deadline: cython.double,
) -> Matches:
    matches: Matches = Matches.__new__(Matches)
    matches.view = view
    matches.input = input[0]
    open_scan(address(matches.scan), input, deadline)
    if deadline:
        matches.left_at = monotonic()
    matches.held_pattern = pattern
    matches.strategy = strategy
    matches.string = string
    matches.reuses_matches = type(pattern) is not _pattern_of_re
    return matches


def find_partial(
    pattern: object,
    strategy: Strategy,
    searches: Pool,
    string: object,
    input: pointer[Input],
    scan: pointer[Scan],
) -> object:
    """Search as if more text could follow. Only what that leaves undecided is read again.

    `searches` keeps the pattern's `PartialSearch` for the input's call.
    """
    if input.pos > input.end:
        return None
    call: cython.int = SEARCH
    if has_one_start(input):
        call = MATCH if input.goal == ANYWHERE else FULLMATCH
    unfinished: Input = input[0]
    unfinished.open_end = unfinished.rough_end = True
    if strategy.find(address(unfinished), scan):
        return match_for(pattern, strategy, string, input, scan)
    undecided = scan.undecided
    if undecided <= input.end:
        rest: Input = input[0]
        rest.starts.first = undecided
        if strategy.find(address(rest), scan):
            return match_for(pattern, strategy, string, input, scan)
    elif call != SEARCH:
        return None
    deadline = scan.meter.deadline
    search = take_from(cast(pointer[PyObject], searches))
    if not search:
        search = searches.add(PartialSearch(strategy.tree, call, deadline))
    try:
        first = min(undecided, input.end)
        start: Py_ssize_t = cast(object, search).earliest(string, first, input.end, deadline)
    finally:
        give_back(search)
    return None if start < 0 else partial_match(pattern, strategy, string, input, start)


def next_match(
    strategy: Strategy, input: pointer[Input], scan: pointer[Scan], groups: bint, count: Py_ssize_t
) -> cython.int:
    """It leaves the input as the question for the match after."""
    if (count + 1) % MATCHES_BETWEEN_SIGNALS == 0:
        PyErr_CheckSignals()
        if scan.meter.steps > RELEASE_AFTER:
            start_process_timeout(address(scan.meter))
    if not strategy.find(input, scan):
        return 0
    if groups and not scan.answer.has_groups:
        strategy.resolve(input, scan)
    step_over(input, address(scan.answer))
    return 1


def _group(string: object, answer: pointer[Answer], number: Py_ssize_t, default: object) -> object:
    span = answer.slots + 2 * number
    return default if span[0] < 0 else piece(string, span[0], span[1])


class SharedPieces:
    """The words of a text recur, and it is quicker to give one again than to make it anew."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        texts: Any
        starts: Any
        sizes: Any
        credit: int

    def __init__(self) -> None:
        self.texts = [None] * SHARED_PIECES
        self.credit = SHARING_CREDIT

    def get(self, string: object, input: pointer[Input], answer: pointer[Answer]) -> object:
        """The text of the match. Its place in the table comes from its size and its two ends."""
        start = cast(p_char, input.data) + answer.start * input.kind
        size: Py_ssize_t = (answer.end - answer.start) * input.kind
        if size == 0 or (input.end - answer.start) * input.kind < KEY_BYTES:
            return piece(string, answer.start, answer.end)
        first: ulonglong = 0
        last: ulonglong = 0
        memcpy(address(first), start, KEY_BYTES)
        memcpy(address(last), start + max(size - KEY_BYTES, 0), KEY_BYTES)
        beyond: Py_ssize_t = 8 * max(KEY_BYTES - size, 0)  # bits that follow the match
        key: ulonglong = ((first << beyond) + size) * _SPREAD + (last << beyond)
        place: Py_ssize_t = (key * _SPREAD) >> (8 * KEY_BYTES - SHARED_PIECE_BITS)
        if self.sizes[place] == size and memcmp(self.starts[place], start, size) == 0:
            self.credit = min(self.credit + 1, SHARING_CREDIT)
        else:
            self.credit -= 1
            self.texts[place] = piece(string, answer.start, answer.end)
            self.starts[place], self.sizes[place] = start, size
        return self.texts[place]


def find_all(
    strategy: Strategy, string: object, input: pointer[Input], scan: pointer[Scan]
) -> list[Any]:
    answer = address(scan.answer)
    found: list[Any] = []
    empty: object = "" if isinstance(string, str) else cython.cast(object, b"")
    shared: SharedPieces | None = None
    while next_match(strategy, input, scan, strategy.groups, len(found)):
        if shared is not None and shared.credit > 0:
            found.append(shared.get(string, input, answer))
        elif strategy.groups == 0:
            found.append(piece(string, answer.start, answer.end))
            if len(found) == SHARE_AFTER and not input.may_change:
                shared = SharedPieces()
        elif strategy.groups == 1:
            found.append(_group(string, answer, 1, empty))
        else:
            found.append(group_texts(string, answer.slots + 2, strategy.groups, empty))
    return found


def split_all(
    strategy: Strategy, string: object, input: pointer[Input], scan: pointer[Scan], most: Py_ssize_t
) -> list[Any]:
    answer = address(scan.answer)
    parts: list[Any] = []
    done: Py_ssize_t = 0
    count: Py_ssize_t = 0
    while (most == 0 or count < most) and next_match(strategy, input, scan, strategy.groups, count):
        parts.append(piece(string, done, answer.start))
        for i in range(strategy.groups):
            parts.append(_group(string, answer, i + 1, None))
        done = answer.end
        count = count + 1
    parts.append(piece(string, done, input.end))
    return parts


def matching_lines(
    strategy: Strategy, data: object, start: Py_ssize_t, end: Py_ssize_t
) -> tuple[list[int], list[bytes]]:
    """Where each line with a match starts, and its bytes. No match may include a newline."""
    starts: list[int] = []
    lines: list[bytes] = []
    newline = cython.declare(Mask)
    fill_none(address(newline))
    add_bit(newline.low, NEWLINE)
    input = cython.declare(Input)
    scan = cython.declare(Scan)
    _view = open_input(address(input), data, False, start, end)
    open_scan(address(scan), address(input), 0)
    meter = address(scan.meter)
    answer = address(scan.answer)
    text = cast(p_char, input.data)
    try:
        while next_match(strategy, address(input), address(scan), False, len(lines)):
            if answer.start >= end:
                break
            first = skip_back(address(input), meter, answer.start, start, newline.low, False, False)
            stop_pacing(meter)
            after = cast(p_char, memchr(text + answer.end, NEWLINE, end - answer.end))
            following: Py_ssize_t = after - text + 1 if after else end
            set_question(address(input), SEARCH, following, False)
            starts.append(first)
            lines.append(PyBytes_FromStringAndSize(text + first, following - first))
    finally:
        close_scan(address(scan))
    return starts, lines
