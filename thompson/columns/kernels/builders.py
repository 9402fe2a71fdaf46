"""Growing buffers in Arrow's layouts. Each becomes a buffer of the result without a copy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, p_char, p_Py_ssize_t, pointer, sizeof
from cython.cimports.libc.limits import CHAR_BIT
from cython.cimports.libc.stdint import INT32_MAX, int32_t, int64_t, uint8_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.columns.kernels.arrow_rows import LARGE_OFFSETS, VIEWS
from cython.cimports.thompson.columns.kernels.builders import (
    EARLY_BYTES,
    EARLY_GROWTH,
    HUGE_PAGES_FROM,
    LONGEST_INLINE,
    WINDOW_BITS,
    View,
    prefer_huge_pages,
)
from cython.cimports.thompson.columns.kernels.rows import SHORT_COPY, copy_text, reserve
from cython.cimports.thompson.engines.machinery import Block, Meter, take_gil

from thompson.columns.kernels.finders import BatchFinder

WINDOW_BYTES = 1 << WINDOW_BITS


class BufferBuilder:
    """It is filled during the work of a `finder`, whose meter knows whether the GIL is held."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        used: int
        room: Any

    def __init__(self, finder: BatchFinder) -> None:
        self.memory = Block()
        self.memory.zeroed(SHORT_COPY)
        self.meter = address(finder.scan.meter)

    def grow(self, size: Py_ssize_t) -> cython.int:
        """Memory that is never written costs nothing, so it takes much, and is seldom moved."""
        reserve(self.memory, size * EARLY_GROWTH if size < EARLY_BYTES else size, self.meter)
        if self.memory.size >= HUGE_PAGES_FROM:
            prefer_huge_pages(self.memory.data, self.memory.size)
        return 0

    def finished(self) -> tuple[int, int, Any]:
        """The address, the size and the owner."""
        self.memory.shrink(self.used)
        return cast(cython.size_t, self.memory.data), self.used, self.memory


class BitBuilder(BufferBuilder):
    count: int

    def add(self, bit: bint) -> cython.int:
        if not self.count & 7:
            self.room(1)[0] = 0
            self.used += 1
        cast(pointer[uint8_t], self.memory.data)[self.used - 1] |= (bit != 0) << (self.count & 7)
        self.count += 1
        return 0

    def add_zeros(self, count: Py_ssize_t) -> cython.int:
        self.count += count
        more: Py_ssize_t = (self.count + CHAR_BIT - 1) // CHAR_BIT - self.used
        memset(self.room(more), 0, more)
        self.used += more
        return 0

    def add_all(self, numbers: p_Py_ssize_t, count: Py_ssize_t) -> cython.int:
        """A bit for each, which is set unless the number is 0."""
        done: Py_ssize_t = 0
        while done < count and self.count & 7:
            self.add(numbers[done] != 0)
            done += 1
        whole: Py_ssize_t = (count - done) // CHAR_BIT
        target = self.room(whole)
        for byte in range(whole):
            bits: cython.int = 0
            for bit in range(CHAR_BIT):
                bits |= (numbers[done + bit] != 0) << bit
            target[byte] = bits
            done += CHAR_BIT
        self.used += whole
        self.count += whole * CHAR_BIT
        for rest in range(done, count):
            self.add(numbers[rest] != 0)
        return 0


class NumberBuilder(BufferBuilder):
    """Narrow numbers become wide ones when they must."""

    width: int

    def __init__(self, finder: BatchFinder, is_wide: bint) -> None:
        BufferBuilder.__init__(self, finder)
        self.width = sizeof(int64_t) if is_wide else sizeof(int32_t)

    def add(self, number: Py_ssize_t) -> cython.int:
        if self.width == sizeof(int32_t) and number > _largest_narrow:
            self.widen()
        if self.width == sizeof(int32_t):
            cast(pointer[int32_t], self.room(sizeof(int32_t)))[0] = number
        else:
            cast(pointer[int64_t], self.room(sizeof(int64_t)))[0] = number
        self.used += self.width
        return 0

    def widen(self) -> cython.int:
        self.room(self.used)
        count: Py_ssize_t = self.used // sizeof(int32_t)
        data = cast(p_char, self.memory.data)
        narrow: int32_t = 0
        for index in range(count - 1, -1, -1):
            memcpy(address(narrow), data + index * sizeof(int32_t), sizeof(int32_t))
            cast(pointer[int64_t], data)[index] = narrow
        self.used *= 2
        self.width = sizeof(int64_t)
        return 0


_largest_narrow = cython.declare(Py_ssize_t, INT32_MAX)


def set_largest_narrow(number: Py_ssize_t) -> None:
    """For the tests, which cannot wait for 2 GB of text."""
    global _largest_narrow
    _largest_narrow = number


@cfunc
def new_offsets(finder: BatchFinder, is_wide: bint) -> NumberBuilder:
    offsets: NumberBuilder = NumberBuilder(finder, is_wide)
    offsets.add(0)
    return offsets


class TextBuilder:
    """An array of strings or bytes, in one of the three layouts."""

    count: int
    start: int
    views: Any
    offsets: Any
    validity: Any

    def __init__(self, finder: BatchFinder, layout: cython.int, has_nulls: bint) -> None:
        self.data = BufferBuilder(finder)
        if layout == VIEWS:
            self.views = BufferBuilder(finder)
        else:
            self.offsets = new_offsets(finder, layout == LARGE_OFFSETS)
        if has_nulls:
            self.validity = BitBuilder(finder)

    def add(
        self, source: cython.p_const_char, length: Py_ssize_t, end: cython.p_const_char
    ) -> cython.int:
        """A whole text. The source may be read up to `end`."""
        if self.views is None or not length <= LONGEST_INLINE <= end - source:
            self.extend(source, length, end)
            return self.close()
        self.count += 1
        return _add_inline(self.views, source, length)

    def extend(
        self, source: cython.p_const_char, length: Py_ssize_t, end: cython.p_const_char
    ) -> cython.int:
        """Add to the text in hand."""
        copy_text(self.data.room(length + SHORT_COPY), source, length, end)
        self.data.used += length
        return 0

    def clear_ahead(self, count: Py_ssize_t) -> cython.int:
        """Let `skip_to` pass over any of the next `count` texts."""
        if self.views is not None:
            memset(self.views.room(count * sizeof(View)), 0, count * sizeof(View))
        return 0

    def skip_to(self, count: Py_ssize_t) -> cython.int:
        """Add empty texts, until there are that many."""
        if self.views is not None:
            self.views.used = count * sizeof(View)
            self.count = count
        while self.count < count:
            self.close()
        return 0

    def close(self) -> cython.int:
        """End the text in hand."""
        self.count += 1
        if self.views is None:
            return self.offsets.add(self.data.used)
        length = self.data.used - self.start
        text = self.data.room(SHORT_COPY) - length
        if length <= LONGEST_INLINE:
            self.data.used = self.start
            return _add_inline(self.views, text, length)
        if length >= 1 << WINDOW_BITS:
            return _refuse_long_text(self.data.meter)
        view = cast(pointer[View], self.views.room(sizeof(View)))
        self.views.used += sizeof(View)
        view.length = length
        memcpy(address(view.prefix), text, sizeof(view.prefix))
        view.buffer = self.start >> WINDOW_BITS
        view.offset = self.start & (1 << WINDOW_BITS) - 1
        self.start = self.data.used
        return 0


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1)
def _add_inline(views: BufferBuilder, text: cython.p_const_char, length: Py_ssize_t) -> cython.int:
    """LONGEST_INLINE bytes must be readable. The zeros after the text spill into spare room."""
    view = cast(pointer[View], views.room(2 * sizeof(View)))
    views.used += sizeof(View)
    view.length = length
    inline = cast(p_char, view) + sizeof(view.length)
    memcpy(inline, text, LONGEST_INLINE)
    memset(inline + length, 0, sizeof(View))
    return 0


def _refuse_long_text(meter: pointer[Meter]) -> cython.int:
    take_gil(meter)
    with cython.gil:
        raise OverflowError("a text of over 1 GB does not fit a view")
