"""The rows of Arrow arrays of strings or bytes.

A batch's rows must stand one after the other, for the filter. With offsets they do. Views may point
anywhere, so those of a batch are gathered first. A row that is not ASCII is decoded only if it is
to be searched.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import (
    NULL,
    Py_ssize_t,
    address,
    bint,
    cast,
    cfunc,
    p_char,
    p_Py_ssize_t,
    pointer,
    sizeof,
    ulonglong,
)
from cython.cimports.libc.limits import CHAR_BIT
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint16_t, uint32_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.columns.kernels.arrow_rows import (
    BYTES_PER_STEP,
    CONTINUATION_BITS,
    LARGE_OFFSETS,
    OFFSETS,
    ROWS_FOR_A_WIDE_ONE,
    TOP_BITS,
    VIEWS,
    Buffer,
)
from cython.cimports.thompson.columns.kernels.attempts import previous_start
from cython.cimports.thompson.columns.kernels.builders import LONGEST_INLINE, View
from cython.cimports.thompson.columns.kernels.rows import (
    ASCII_CODES,
    BATCH_BYTES,
    BATCH_ROWS,
    MARGIN,
    copy_text,
    reserve,
)
from cython.cimports.thompson.engines.machinery import (
    NARROW,
    Block,
    Input,
    Meter,
    PyBytes_FromStringAndSize,
    set_text,
    skip,
    take_gil,
    tick,
    utf8_kind,
    vector_steps,
)
from cython.cimports.thompson.syntax.charset import Mask, fill_none

from thompson.columns.kernels.rows import Rows

LAYOUTS = OFFSETS, LARGE_OFFSETS, VIEWS
# By a byte of valid UTF-8: the bits that it adds to a code, and those of the code so far that stay.
_OWN_BITS = cython.declare(uint32_t[NARROW])
_KEPT_BITS = cython.declare(uint32_t[NARROW])


@cfunc
def _fill_tables() -> cython.void:
    for byte in range(NARROW):
        leading_ones: cython.int = 8 - cast(object, byte ^ 0xFF).bit_length()
        _OWN_BITS[byte] = byte & 0xFF >> leading_ones
        _KEPT_BITS[byte] = 0xFFFFFFFF if leading_ones == 1 else 0


_fill_tables()


class ArrowRows(Rows):
    """It reads one array after another. `first` is the number of the first one's first row."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        index: int
        start_of: Any
        length_of: Any

    def __init__(self, first: Py_ssize_t, is_text: bint) -> None:
        self.first = first
        self.is_text = is_text
        self.is_laid_out = True
        self.buffer_memory, self.decoded, self.offset_memory = Block(), Block(), Block()

    def read(self, array: Any, layout: cython.int) -> None:
        """pyarrow must have checked the sizes of its buffers. What they hold is checked here."""
        validity, places, *data = array.buffers()
        self.array = array
        self.layout = layout
        self.validity = cast(pointer[uint8_t], _address(validity if array.null_count else None))
        self.places = _address(places)
        self.buffer_count = len(data)
        buffers = cast(pointer[Buffer], self.buffer_memory.zeroed(len(data) * sizeof(Buffer)))
        for number, buffer in enumerate(data):
            if buffer is not None:
                buffers[number] = Buffer(data=_address(buffer), size=buffer.size)
        self.first += self.count
        self.count = 0
        self.index = array.offset
        self.stop = self.index + len(array)

    def load(self, meter: pointer[Meter]) -> bint:
        """Go on to the array's next batch. False if there is none."""
        self.first += self.count
        self.index += self.count
        self.count = 0
        if self.index == self.stop:
            return False
        most = min(self.stop - self.index, BATCH_ROWS)
        memset(self.is_null, 0, most)
        if self.validity:
            for row in range(most):
                place = self.index + row
                self.is_null[row] = not self.validity[place >> 3] >> (place & 7) & 1
        if self.layout == VIEWS:
            self.gather(most, meter)
        else:
            self.load_in_place(most, meter)
        self.check_text(meter)
        self.is_mostly_ascii = self.kind > 1 and self.find_few_wide_rows(meter)
        return True

    def load_in_place(self, most: Py_ssize_t, meter: pointer[Meter]) -> cython.int:
        buffer = cast(pointer[Buffer], self.buffer_memory.data)
        origin = _offset_at(self.places, self.layout, self.index)
        if not 0 <= origin <= buffer.size:
            return self.refuse(0, False, meter)
        row: Py_ssize_t = 0
        while row < most:
            end = _offset_at(self.places, self.layout, self.index + row + 1)
            if not origin + self.starts[row] <= end <= buffer.size:
                return self.refuse(row, False, meter)
            if end - origin > BATCH_BYTES and row:
                break
            row += 1
            self.starts[row] = end - origin
        self.count = row
        self.set_batch(buffer.data + origin, origin, buffer.data + buffer.size)
        return 0

    def gather(self, most: Py_ssize_t, meter: pointer[Meter]) -> cython.int:
        text = self.room_to_gather(meter)
        buffers = cast(pointer[Buffer], self.buffer_memory.data)
        views = cast(pointer[View], self.places) + self.index
        used: Py_ssize_t = 0
        row: Py_ssize_t = 0
        while row < most:
            view = views + row
            length: Py_ssize_t = 0 if self.is_null[row] else view.length
            if used + length > BATCH_BYTES and row:
                break
            if 0 <= length <= LONGEST_INLINE:
                memcpy(text + used, address(view.prefix), LONGEST_INLINE)
            else:
                if not 0 <= view.buffer < self.buffer_count:
                    return self.refuse(row, False, meter)
                buffer = buffers + view.buffer
                if length < 0 or not 0 <= view.offset <= buffer.size - length:
                    return self.refuse(row, False, meter)
                source = buffer.data + view.offset
                if length > BATCH_BYTES:  # it is a batch by itself, and is read in place
                    self.count = 1
                    self.starts[1] = length
                    self.set_batch(source, view.offset, buffer.data + buffer.size)
                    return 0
                copy_text(text + used, source, length, buffer.data + buffer.size)
            used += length
            row += 1
            self.starts[row] = used
        self.count = row
        self.set_batch(text, MARGIN, text + BATCH_BYTES + MARGIN)
        meter.steps += vector_steps(used)
        return 0

    def set_batch(
        self, text: cython.p_const_char, header: Py_ssize_t, end: cython.p_const_char
    ) -> cython.void:
        self.header = header
        self.readable_end = end
        set_text(address(self.text), text, 1, self.starts[self.count], header)
        self.text.pos = 0

    def check_text(self, meter: pointer[Meter]) -> cython.int:
        """All at once. If that fails, the fault may lie in a null row, so each is checked."""
        self.kind = utf8_kind(meter, self.text.data, self.text.end) if self.is_text else 1
        if self.kind == 1:
            return 0
        is_cut: bint = False  # a character, between two rows
        for row in range(self.count):
            if self.starts[row] < self.text.end:
                is_cut |= _KEPT_BITS[cast(uint8_t, self.start_of(row)[0])] != 0
        if self.kind and not is_cut:
            return 0
        self.kind = 4
        for row in range(self.count):
            if not (self.is_null[row] or utf8_kind(meter, self.start_of(row), self.length_of(row))):
                return self.refuse(row, True, meter)
        return 0

    def find_few_wide_rows(self, meter: pointer[Meter]) -> bint:
        """Fill in `is_wide`. False if they are not few."""
        ascii = cython.declare(Mask)
        fill_none(address(ascii))
        memset(ascii.low, -1, ASCII_CODES // CHAR_BIT)
        memset(self.is_wide, 0, self.count)
        row: Py_ssize_t = 0
        for _ in range(self.count // ROWS_FOR_A_WIDE_ONE):
            at = skip(
                address(self.text), meter, self.starts[row], self.text.end, ascii.low, 0, True
            )
            if at == self.text.end:
                return True
            while self.starts[row + 1] <= at:
                row += 1
            self.is_wide[row] = True
            row += 1
        return False

    def refuse(self, row: Py_ssize_t, is_undecodable: bint, meter: pointer[Meter]) -> cython.int:
        take_gil(meter)
        with cython.gil:
            if not is_undecodable:
                raise ValueError(
                    f"row {self.first + row}: its text lies outside the array's buffer"
                )
            try:
                self.text_of(row)
            except UnicodeDecodeError as mistake:
                mistake.reason = f"{mistake.reason}, in row {self.first + row}"
                raise
        return 0

    def open(
        self,
        row: Py_ssize_t,
        at: Py_ssize_t,
        may_cut: bint,
        input: pointer[Input],
        meter: pointer[Meter],
    ) -> Py_ssize_t:
        self.byte_offsets = NULL
        start = self.start_of(row)
        length = self.length_of(row)
        if self.kind == 1 or _is_ascii(start, length):
            set_text(input, start, 1, length, self.header + self.starts[row])
            return at
        source = cast(pointer[uint8_t], start)
        first = previous_start(source, at) if may_cut and at else 0
        self.decode(source, first, length, input, meter)
        position: Py_ssize_t = 0
        while self.byte_offsets[position] < at:
            position += 1
        return position

    def decode(
        self,
        source: pointer[uint8_t],
        first: Py_ssize_t,
        end: Py_ssize_t,
        input: pointer[Input],
        meter: pointer[Meter],
    ) -> cython.int:
        """It has no branch that depends on the text, since few of those would be foreseen."""
        reserve(self.decoded, MARGIN + (end - first) * self.kind, meter)
        reserve(self.offset_memory, (end - first + 1) * sizeof(Py_ssize_t), meter)
        codes = cast(p_char, self.decoded.data) + MARGIN
        offsets = self.byte_offsets = cast(p_Py_ssize_t, self.offset_memory.data)
        is_two_bytes: bint = self.kind == sizeof(uint16_t)
        code: uint32_t = 0
        count: Py_ssize_t = 0
        for at in range(first, end):
            kept = _KEPT_BITS[source[at]]
            code = code << CONTINUATION_BITS & kept | _OWN_BITS[source[at]]
            offsets[count] = at
            count += not kept
            if is_two_bytes:
                cast(pointer[uint16_t], codes)[count - 1] = code
            else:
                cast(pointer[uint32_t], codes)[count - 1] = code
        offsets[count] = end
        set_text(input, codes, self.kind, count, MARGIN)
        tick(meter, (end - first) // BYTES_PER_STEP)
        return 0

    def text_of(self, row: Py_ssize_t) -> object:
        data = PyBytes_FromStringAndSize(cast(p_char, self.start_of(row)), self.length_of(row))
        return data.decode() if self.is_text else data


@cfunc
def _address(buffer: Any) -> p_char:
    return NULL if buffer is None else cast(p_char, cast(cython.size_t, buffer.address))


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _offset_at(offsets: cython.p_const_void, layout: cython.int, index: Py_ssize_t) -> Py_ssize_t:
    if layout == OFFSETS:
        return cast(pointer[int32_t], offsets)[index]
    return cast(pointer[int64_t], offsets)[index]


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_ascii(text: cython.p_const_char, length: Py_ssize_t) -> bint:
    word: ulonglong = 0
    at: Py_ssize_t = 0
    while length - at >= cast(Py_ssize_t, sizeof(word)):
        memcpy(address(word), text + at, sizeof(word))
        if word & TOP_BITS:
            return False
        at += sizeof(word)
    while at < length and not text[at] & 0x80:
        at += 1
    return at == length
