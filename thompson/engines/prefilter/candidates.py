"""Skip the text where no match can start.

What: a vector scan for three probes into a factor that every match contains: byte compares for one
literal, nibble tables after Teddy for several. From a hit, a walk back over the elements before the
factor bounds where the match can start. With no factor, a scan for a possible first character.
When: before every attempt of a search. The strategy drops it while it does not pay.
Cost: linear, since it only moves forward and never walks back past its last position.
"""

from __future__ import annotations

import sys
from typing import Any

import cython
from cython import Py_ssize_t, address, cast, p_Py_ssize_t, pointer, sizeof
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import Program
from cython.cimports.thompson.engines.machinery.scan import (
    FOUND,
    INTERRUPTED,
    NOT_FOUND,
    STRETCH,
    Fingerprint,
    Scan,
    char_at,
    probe,
    skip,
    tick,
)
from cython.cimports.thompson.engines.prefilter.candidates import Stretch
from cython.cimports.thompson.syntax.charset import add_nibbles, has_bit


class Prefilter:
    before: pointer[Stretch]
    fingerprint: Fingerprint
    first: cython.p_uchar

    def __init__(self, program: Program, shortest: Py_ssize_t, factor: Any) -> None:
        self.shortest = shortest
        for code in range(256):
            if has_bit(program.insts.first, code):
                add_nibbles(self.first, code)
        self.has_factor = factor is not None
        if factor is not None:
            _fill(address(self.fingerprint), factor)
            self.describe_lead(factor.before)

    def describe_lead(self, elements: list[Any]) -> None:
        from thompson.engines.prefilter.factors import characters

        self.block = Block()
        self.before_count = len(elements)
        self.before = cast(pointer[Stretch], self.block.zeroed(len(elements) * sizeof(Stretch)))
        self.lead = sum([element.shortest for element in elements])
        for i in range(self.before_count):
            mask, self.before[i].wide = characters(elements[i])
            self.before[i].longest = min(elements[i].longest, sys.maxsize)
            for word in range(4):
                self.before[i].low[word] = mask >> 64 * word & 0xFFFFFFFFFFFFFFFF

    def candidates(
        self, scan: pointer[Scan], at: Py_ssize_t, first: p_Py_ssize_t, last: p_Py_ssize_t
    ) -> cython.int:
        """The next range of positions, from `at` on, where a match may start."""
        hit: Py_ssize_t
        end: Py_ssize_t = scan.end - self.shortest + 1
        if self.has_factor:
            end = scan.end - self.fingerprint.width + 1
        cursor: Py_ssize_t = at + self.lead
        while cursor < end:
            stop = min(end, cursor + STRETCH)
            if self.has_factor:
                hit = probe(scan, cursor, stop, address(self.fingerprint))
            else:
                hit = skip(scan, cursor, stop, self.first, False) if self.shortest else cursor
            if 0 <= hit < stop:
                last[0] = hit - self.lead
                for i in range(self.before_count - 1, -1, -1):
                    hit = _walk_back(scan, self.before + i, hit, at)
                first[0] = hit
                scan.patience -= (last[0] + self.lead - cursor) // 8
                return FOUND
            if tick(scan, (stop - cursor) // 8):
                return INTERRUPTED
            cursor = stop
        return NOT_FOUND


def _walk_back(
    scan: pointer[Scan], element: pointer[Stretch], at: Py_ssize_t, floor: Py_ssize_t
) -> Py_ssize_t:
    """The earliest that an element can begin if it ends at `at` or later."""
    floor = max(floor, at - element.longest)
    while at > floor:
        code = char_at(scan, at - 1)
        if not (has_bit(element.low, code) if code < 256 else element.wide):
            break
        at -= 1
    return at


@cython.cfunc
def _fill(fingerprint: pointer[Fingerprint], factor: Any) -> cython.void:
    from thompson.engines.prefilter.factors import members

    fingerprint.width = max(factor.offsets) + 1
    fingerprint.exact = True
    byte: cython.int
    bucket: cython.int
    for i in range(3):
        fingerprint.offsets[i] = factor.offsets[i]
        for bucket, mask in enumerate(factor.masks[i]):
            for byte in members(mask):
                fingerprint.buckets[i][byte] |= 1 << bucket
                fingerprint.low[i][byte & 15] |= 1 << bucket
                fingerprint.high[i][byte >> 4] |= 1 << bucket
        # One byte, or two that differ in one bit as upper and lower case do, is one compare.
        allowed = members(factor.masks[i][0])
        fold = allowed[0] ^ allowed[-1] if allowed else 0
        if any(factor.masks[i][1:]) or not 0 < len(allowed) <= 2 or fold & (fold - 1):
            fingerprint.exact = False
        else:
            fingerprint.value[i], fingerprint.fold[i] = allowed[-1], fold
