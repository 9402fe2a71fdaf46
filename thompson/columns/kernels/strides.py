"""Following the most preferred path over a batch's bitmaps. ../strides.py makes the plan."""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, bint, cast, pointer, sizeof
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.thompson.columns.kernels.attempts import UNSETTLED
from cython.cimports.thompson.columns.kernels.rows import ASCII_CODES
from cython.cimports.thompson.columns.kernels.starts import MOST_WORDS, next_mark
from cython.cimports.thompson.columns.kernels.strides import ByteStride
from cython.cimports.thompson.engines.machinery import (
    AHEAD,
    BEHIND,
    BOUNDARY,
    NARROW,
    NOT_AHEAD,
    NOT_BEHIND,
    NOT_BOUNDARY,
    NOTHING,
    Block,
)
from cython.cimports.thompson.syntax.charset import CharSet, Word, has_bit

from thompson.columns.kernels.starts import StartMarker


class Strider:
    def __init__(self, strides: list[Any], marker: StartMarker, is_utf8: bint) -> None:
        self.marker = marker
        self.count = len(strides)
        self.first_unknown = ASCII_CODES if is_utf8 else NARROW
        self.memory = Block()
        size = len(strides) * sizeof(ByteStride)
        self.strides = cast(pointer[ByteStride], self.memory.zeroed(size))
        for number in range(self.count):
            planned = strides[number]
            stride = self.strides + number
            stride.chars = cast(CharSet, planned.chars).members.mask
            stride.least, stride.most, stride.test = planned.least, planned.most, planned.test
            bitmap: cython.int = planned.bitmap
            stride.bitmap = marker.members + bitmap * MOST_WORDS if bitmap >= 0 else NULL

    def match_end(
        self, text: pointer[uint8_t], first: Py_ssize_t, at: Py_ssize_t, stop: Py_ssize_t
    ) -> Py_ssize_t:
        """For the row from `first` to `stop`. All count from the batch's start. Else UNSETTLED."""
        for number in range(self.count):
            stride = self.strides + number
            if stride.bitmap:
                end = next_mark(stride.bitmap, at, min(stop, at + stride.most), ~cast(Word, 0))
                if end - at < stride.least:
                    return UNSETTLED
                at = end
            elif stride.test >= 0:
                before: cython.int = text[at - 1] if at > first else NOTHING
                if not self.surely_holds(stride, before, text[at] if at < stop else NOTHING):
                    return UNSETTLED
            else:
                if stop - at < stride.least:
                    return UNSETTLED
                for _ in range(stride.least):
                    if not has_bit(stride.chars.low, text[at]):
                        return UNSETTLED
                    at += 1
        return at

    def surely_holds(
        self, anchor: pointer[ByteStride], before: cython.int, after: cython.int
    ) -> bint:
        """The row is not empty."""
        if max(before, after) >= self.first_unknown:
            return False
        behind: bint = before != NOTHING and has_bit(anchor.chars.low, before)
        ahead: bint = after != NOTHING and has_bit(anchor.chars.low, after)
        if anchor.test == BOUNDARY or anchor.test == NOT_BOUNDARY:
            return (behind != ahead) == (anchor.test == BOUNDARY)
        if anchor.test == AHEAD or anchor.test == NOT_AHEAD:
            return ahead == (anchor.test == AHEAD)
        if anchor.test == BEHIND or anchor.test == NOT_BEHIND:
            return behind == (anchor.test == BEHIND)
        return after == NOTHING
