"""Scans that read many characters at once. Each counts its own steps.

A long one pauses after each `STRETCH`, and stops short there if the scan has been interrupted.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, p_ulonglong, pointer
from cython.cimports.thompson.engines.machinery.scan import NEVER, STRETCH, Scan, tick
from cython.cimports.thompson.engines.machinery.vectors import (
    SECOND_LOOK_STEPS,
    WINDOWS_PER_STEP,
    Sieve,
    Windows,
    vector_steps,
)
from cython.cimports.thompson.engines.simd import (
    simd_first_bit,
    simd_lanes,
    simd_members,
    simd_sift,
    simd_skip,
    simd_skip_back,
    simd_stretch,
    simd_windows,
)
from cython.cimports.thompson.syntax.charset import Mask, Word

_LANES = cython.declare(Py_ssize_t, simd_lanes())


def least_vector_end(kind: cython.int, header: Py_ssize_t) -> Py_ssize_t:
    """A scan's last vector ends where the scan does, so it may begin before a short text.

    That is safe if the text follows enough bytes of its object's `header`.
    """
    if not _LANES:
        return NEVER
    return 0 if header >= _LANES * kind else _LANES + 1


def skip(
    scan: pointer[Scan],
    at: Py_ssize_t,
    end: Py_ssize_t,
    members: p_ulonglong,
    wide: bint,
    inside: bint,
) -> Py_ssize_t:
    """Step over characters `inside` a set, or else outside it. `wide` answers for all past 255."""
    while True:
        start = at
        stop = min(end, at + STRETCH)
        at = simd_skip(scan.vector_from, scan.data, scan.kind, at, stop, members, wide, inside)
        scan.steps += vector_steps(at - start)
        if at != stop or at == end or tick(scan, 0):
            return at


def skip_back(
    scan: pointer[Scan],
    at: Py_ssize_t,
    floor: Py_ssize_t,
    members: p_ulonglong,
    wide: bint,
    inside: bint,
) -> Py_ssize_t:
    """As `skip`, over the characters before `at`, from right to left."""
    while True:
        start = at
        stop = max(floor, at - STRETCH)
        at = simd_skip_back(scan.vector_from, scan.data, scan.kind, at, stop, members, wide, inside)
        scan.steps += vector_steps(max(start - at, 0))
        if at != stop or at == floor or tick(scan, 0):
            return at


def sift(scan: pointer[Scan], at: Py_ssize_t, end: Py_ssize_t, sieve: pointer[Sieve]) -> Py_ssize_t:
    """The first position that passes the sieve, or `end`."""
    while True:
        start = at
        stop = min(end, at + STRETCH)
        at = simd_sift(scan.vector_from, scan.data, scan.kind, at, stop, sieve)
        scan.steps += vector_steps(at - start)
        if at != stop or at == end or tick(scan, 0):
            return at


def member_bits(
    scan: pointer[Scan], at: Py_ssize_t, chars: pointer[Mask], words: p_ulonglong, count: cython.int
) -> cython.void:
    """A bit for each character from `at` that may be a member. The caller counts the steps."""
    wide: bint = chars.wide != 0
    least = scan.vector_from
    simd_members(least, scan.data, scan.kind, at, count, scan.end, chars.low, wide, words)


def accept_windows(
    scan: pointer[Scan],
    at: Py_ssize_t,
    stop: Py_ssize_t,
    table: p_ulonglong,
    found: pointer[Windows],
) -> cython.void:
    """Of those that start from `at` to `stop`, as shift_or.h says."""
    count: cython.int = stop - at
    simd_windows(scan.vector_from, scan.data, scan.kind, at, count, scan.end, table, found)
    scan.steps += vector_steps(0) + count // WINDOWS_PER_STEP
    scan.steps += SECOND_LOOK_STEPS * found.second_looks


def first_position(bits: Word) -> cython.int:
    return simd_first_bit(bits)


def short_stretch(
    scan: pointer[Scan], members: p_ulonglong, end: cython.p_Py_ssize_t
) -> Py_ssize_t:
    """Where the first stretch of members starts and ends, if one vector shows both; else -1."""
    scan.steps += vector_steps(0)
    return simd_stretch(scan.vector_from, scan.data, scan.kind, scan.start, scan.end, members, end)
