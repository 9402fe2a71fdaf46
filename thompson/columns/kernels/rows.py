"""A batch of a column's rows. Within it, they are numbered from 0."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, bint, cast, p_char, pointer
from cython.cimports.thompson.columns.kernels.rows import BATCH_BYTES, MARGIN, reserve
from cython.cimports.thompson.engines.machinery import Block, Input, Meter, take_gil


class Rows:
    if TYPE_CHECKING:  # the compiler has them from the .pxd
        first: int
        count: int
        text: Input
        starts: Any
        is_null: Any
        kind: int
        is_wide: Any
        is_laid_out: bool
        is_mostly_ascii: bool
        is_apart: Any
        byte_offsets: Any

    def __cinit__(self) -> None:
        self.gathered = Block()

    def open(
        self,
        row: Py_ssize_t,
        at: Py_ssize_t,
        may_cut: bint,
        input: pointer[Input],
        meter: pointer[Meter],
    ) -> Py_ssize_t:
        """Make a row the input's text, and give the position in that of its byte `at`.

        With `may_cut`, the text may start at the character before.
        """
        return at

    def text_of(self, row: Py_ssize_t) -> object:
        raise NotImplementedError

    def room_to_gather(self, meter: pointer[Meter]) -> p_char:
        reserve(self.gathered, MARGIN + BATCH_BYTES + MARGIN, meter)
        return cast(p_char, self.gathered.data) + MARGIN


def out_of_memory(meter: pointer[Meter]) -> cython.int:
    take_gil(meter)
    with cython.gil:
        raise MemoryError
