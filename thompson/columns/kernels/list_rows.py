"""The rows of a list, each of which is read in place."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, Py_ssize_t, address, bint, cfunc, pointer
from cython.cimports.cpython.buffer import PyObject_CheckBuffer
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.columns.kernels.list_rows import SPARE_SHARE
from cython.cimports.thompson.columns.kernels.rows import BATCH_BYTES, BATCH_ROWS, MARGIN
from cython.cimports.thompson.engines.machinery import NEVER, Input, Meter, open_input, set_text

from thompson.columns.kernels.rows import Rows


class ListRows(Rows):
    if TYPE_CHECKING:  # the compiler has them from the .pxd
        batch: list[Any]
        inputs: Any

    def __init__(
        self, column: list[Any], first: Py_ssize_t, stop: Py_ssize_t, is_text: bint
    ) -> None:
        self.column = column
        self.first = first
        self.stop = stop
        self.is_text = is_text
        self.kind = 1
        self.batch_rows = BATCH_ROWS

    def load(self, meter: pointer[Meter]) -> bint:
        """Go on to the next batch. False if there is none.

        It is laid out if each character of its rows fits a byte.
        """
        self.first += self.count
        batch = self.column[self.first : min(self.first + self.batch_rows, self.stop)]
        self.batch = batch
        self.count = len(batch)
        kinds: cython.int = 1
        for row in range(self.count):
            value = batch[row]
            input = self.inputs + row
            self.is_null[row] = value is None
            if value is None:
                set_text(input, NULL, 1, 0, 0)
            elif isinstance(value, str) if self.is_text else isinstance(value, bytes):
                open_input(input, value, self.is_text, 0, NEVER)
            else:
                batch[row] = _as_bytes(value, self.is_text, self.first + row)
                open_input(input, batch[row], False, 0, NEVER)
            kinds |= input.kind
            self.starts[row + 1] = self.starts[row] + input.end
        self.is_laid_out = kinds == 1 and self.starts[1] <= BATCH_BYTES
        if self.is_laid_out:
            self.lay_out(meter)
        return self.count > 0

    def lay_out(self, meter: pointer[Meter]) -> cython.int:
        """The rows that do not fit are left to the next batch."""
        while self.starts[self.count] > BATCH_BYTES:
            self.count -= 1
        self.batch_rows = min(self.count + self.count // SPARE_SHARE + 1, BATCH_ROWS)
        text = self.room_to_gather(meter)
        for row in range(self.count):
            if self.inputs[row].end:
                memcpy(text + self.starts[row], self.inputs[row].data, self.inputs[row].end)
        set_text(address(self.text), text, 1, self.starts[self.count], MARGIN)
        self.text.pos = 0
        return 0

    def open(
        self,
        row: Py_ssize_t,
        at: Py_ssize_t,
        may_cut: bint,
        input: pointer[Input],
        meter: pointer[Meter],
    ) -> Py_ssize_t:
        input[0] = self.inputs[row]
        return at

    def text_of(self, row: Py_ssize_t) -> object:
        return self.batch[row]


@cfunc
def _as_bytes(value: Any, is_text: bint, row: Py_ssize_t) -> object:
    """A buffer is copied, since it could change."""
    if not is_text and PyObject_CheckBuffer(value):
        return bytes(value)
    expected = "a string" if is_text else "bytes"
    found = f"{type(value).__name__} {repr(value)[:40]}"
    raise TypeError(f"row {row}: expected {expected} or None, got {found}")
