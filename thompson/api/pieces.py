"""Searches in a text whose end is open: the kernels of streams and of partial matches."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, bint
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.api.match import new_match
from cython.cimports.thompson.api.matches import next_match
from cython.cimports.thompson.engines.dfa.cache import UNKNOWN, StateCache
from cython.cimports.thompson.engines.dfa.search import watch
from cython.cimports.thompson.engines.machinery.scan import (
    GAVE_UP,
    RELEASE_AFTER,
    Scan,
    close_scan,
    open_scan,
    raise_failure,
    take_gil,
)
from cython.cimports.thompson.engines.strategy import Strategy


def certain_matches(
    pattern: object,
    strategy: Strategy,
    text: object,
    offset: Py_ssize_t,
    start: Py_ssize_t,
    must_advance: bint,
    open_end: bint,
) -> tuple[list[Any], int, bool, int]:
    """The matches in a piece of a stream that no more text can change.

    Then where the search goes on, whether it must advance there, and the steps that it took.
    """
    found: list[Any] = []
    scan = cython.declare(Scan)
    open_scan(address(scan), text, strategy.is_text, start, PY_SSIZE_T_MAX, None)
    scan.must_advance, scan.open_end = must_advance, open_end
    try:
        while next_match(strategy, address(scan), False, len(found)):
            match = new_match(pattern, strategy, text, address(scan))
            match.offset = offset
            found.append(match)
    finally:
        close_scan(address(scan))
    onward = min(scan.undecided, scan.end)
    return found, onward, scan.must_advance and onward == scan.start, scan.spent


def undecided_start(
    strategy: Strategy,
    text: object,
    pos: Py_ssize_t,
    endpos: Py_ssize_t,
    mode: cython.int,
    timeout: object,
) -> tuple[int, int, int]:
    """In a text with no match, the first start whose attempt meets the end; then the window."""
    scan = cython.declare(Scan)
    open_scan(address(scan), text, strategy.is_text, pos, endpos, timeout)
    scan.mode, scan.open_end = mode, True
    try:
        strategy.find(address(scan))
    finally:
        close_scan(address(scan))
    return scan.undecided, scan.pos, scan.end


@cython.final
@cython.cclass
class Watcher:
    """Follows a stream's undecided attempt from piece to piece, without reading any twice."""

    cache: StateCache
    is_text: bint
    state: cython.int

    def __init__(self, strategy: Strategy) -> None:
        self.cache, self.is_text, self.state = strategy.new_watcher(), strategy.is_text, GAVE_UP

    def begin(self, text: object, start: Py_ssize_t, must_advance: bint) -> None:
        self.state = GAVE_UP if self.cache is None else UNKNOWN
        self.is_open_after(text, start, must_advance)

    def is_open_after(
        self, text: object, start: Py_ssize_t = 0, must_advance: bint = False
    ) -> bool:
        """True only if the attempt is surely still undecided."""
        if self.state < 0 and self.state != UNKNOWN:
            return False
        scan = cython.declare(Scan)
        open_scan(address(scan), text, self.is_text, start, PY_SSIZE_T_MAX, None)
        scan.must_advance, scan.patience = must_advance, RELEASE_AFTER
        self.state = watch(self.cache, address(scan), self.state)
        take_gil(address(scan))
        close_scan(address(scan))
        if scan.interrupted:
            raise_failure(address(scan), self.state)
        return self.state >= 0
