"""Scans that read many characters at once. Each counts its own steps.

A long one pauses after each `STRETCH`, and stops short there if the search has been interrupted.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, p_ulonglong, pointer
from cython.cimports.thompson.engines.machinery.input import Input
from cython.cimports.thompson.engines.machinery.meter import STRETCH, Meter, tick
from cython.cimports.thompson.engines.machinery.vectors import (
    SECOND_LOOK_STEPS,
    WINDOWS_PER_STEP,
    Sieve,
    Windows,
    vector_steps,
)
from cython.cimports.thompson.engines.simd import (
    simd_lanes,
    simd_members,
    simd_sift,
    simd_skip,
    simd_skip_back,
    simd_stretch,
    simd_utf8_kind,
    simd_windows,
)
from cython.cimports.thompson.syntax.charset import Mask

vector_lanes = simd_lanes()


def forgo_vectors() -> None:
    """For a benchmark: scan as a processor without them does."""
    global vector_lanes
    vector_lanes = 0


def skip(
    input: pointer[Input],
    meter: pointer[Meter],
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
        at = simd_skip(input.vector_from, input.data, input.kind, at, stop, members, wide, inside)
        meter.steps += vector_steps(at - start)
        if at != stop or at == end or tick(meter, 0):
            return at


def skip_back(
    input: pointer[Input],
    meter: pointer[Meter],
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
        at = simd_skip_back(
            input.vector_from, input.data, input.kind, at, stop, members, wide, inside
        )
        meter.steps += vector_steps(max(start - at, 0))
        if at != stop or at == floor or tick(meter, 0):
            return at


def sift(
    input: pointer[Input],
    meter: pointer[Meter],
    at: Py_ssize_t,
    end: Py_ssize_t,
    sieve: pointer[Sieve],
) -> Py_ssize_t:
    """The first position that passes the sieve, or `end`."""
    while True:
        start = at
        stop = min(end, at + STRETCH)
        at = simd_sift(input.vector_from, input.data, input.kind, at, stop, sieve)
        meter.steps += vector_steps(at - start)
        if at != stop or at == end or tick(meter, 0):
            return at


def passes_anywhere(input: pointer[Input], at: Py_ssize_t, sieve: pointer[Sieve]) -> bint:
    """From `at` on. It counts no steps, so it is only for a text of bounded length."""
    stop = input.end - sieve.width + 1
    return (
        at < stop and simd_sift(input.vector_from, input.data, input.kind, at, stop, sieve) < stop
    )


def member_bits(
    input: pointer[Input],
    at: Py_ssize_t,
    chars: pointer[Mask],
    words: p_ulonglong,
    count: cython.int,
) -> cython.void:
    """A bit for each character from `at` that may be a member. The caller counts the steps."""
    wide: bint = chars.wide != 0
    least = input.vector_from
    simd_members(least, input.data, input.kind, at, count, input.end, chars.low, wide, words)


def accept_windows(
    input: pointer[Input],
    meter: pointer[Meter],
    at: Py_ssize_t,
    stop: Py_ssize_t,
    table: p_ulonglong,
    found: pointer[Windows],
) -> cython.void:
    """Of those that start from `at` to `stop`, as shift_or.h says."""
    count: cython.int = stop - at
    simd_windows(input.vector_from, input.data, input.kind, at, count, input.end, table, found)
    meter.steps += vector_steps(0) + count // WINDOWS_PER_STEP
    meter.steps += SECOND_LOOK_STEPS * found.second_looks


def utf8_kind(meter: pointer[Meter], text: cython.p_const_void, length: Py_ssize_t) -> cython.int:
    """As `simd_utf8_kind`."""
    meter.steps += vector_steps(length)
    return simd_utf8_kind(vector_lanes, text, length)


def short_stretch(
    input: pointer[Input],
    meter: pointer[Meter],
    at: Py_ssize_t,
    members: pointer[Mask],
    end: cython.p_Py_ssize_t,
) -> Py_ssize_t:
    """Where the first stretch of members starts and ends, if one vector shows both; else -1."""
    meter.steps += vector_steps(0)
    wide: bint = members.wide != 0
    return simd_stretch(
        input.vector_from, input.data, input.kind, at, input.end, members.low, wide, end
    )
