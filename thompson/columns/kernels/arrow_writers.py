"""A batch's results in Arrow's buffers, without the GIL. A null row is written as one without a
match, and the column's own nulls are laid over the result afterwards."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, cast, p_Py_ssize_t, pointer, sizeof
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.thompson.columns.kernels.arrow_rows import OFFSETS
from cython.cimports.thompson.columns.kernels.arrow_writers import Part
from cython.cimports.thompson.columns.kernels.rows import BATCH_ROWS, SHORT_COPY
from cython.cimports.thompson.engines.machinery import Block, PyBytes_AS_STRING, take_gil

from thompson.columns.kernels.arrow_rows import ArrowRows
from thompson.columns.kernels.builders import (
    BitBuilder,
    NumberBuilder,
    TextBuilder,
    new_offsets,
)
from thompson.columns.kernels.finders import BatchFinder


class ArrowWriter:
    """Each kind takes a finder, the layout for texts, and the template for `sub`."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        texts: tuple[Any, ...]
        values: Any
        matched: Any
        list_offsets: Any
        field: Any
        rows: ArrowRows

    def __cinit__(self, finder: BatchFinder, *_: object) -> None:
        self.finder = finder
        self.rows = cast(ArrowRows, finder.rows)
        self.groups = finder.span_size // 2 - 1

    def write(self, array: Any, layout: cython.int) -> None:
        """Read, search and write all the rows of an array."""
        meter = address(self.finder.scan.meter)
        self.rows.read(array, layout)
        try:
            while self.rows.load(meter):
                self.finder.search_batch()
                self.write_batch()
        finally:
            take_gil(meter)

    def write_batch(self) -> cython.int:
        return 0

    def add_span(self, field: cython.int, row: Py_ssize_t, span: p_Py_ssize_t) -> cython.int:
        texts = self.field(field)
        if cast(TextBuilder, texts).validity is not None:
            cast(TextBuilder, texts).validity.add(span[0] >= 0)
        start = self.rows.start_of(row) + max(span[0], 0)
        length = span[1] - span[0] if span[0] >= 0 else 0
        return cast(TextBuilder, texts).add(start, length, self.rows.readable_end)


class ContainsWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, *_: object) -> None:
        self.values = BitBuilder(finder)

    def write_batch(self) -> cython.int:
        return cast(BitBuilder, self.values).add_all(self.finder.found, self.rows.count)


class CountWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, *_: object) -> None:
        self.values = NumberBuilder(finder, True)

    def write_batch(self) -> cython.int:
        for row in range(self.rows.count):
            cast(NumberBuilder, self.values).add(self.finder.found[row])
        return 0


class FirstWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, *_: object) -> None:
        self.values = NumberBuilder(finder, True)
        self.matched = BitBuilder(finder)

    def write_batch(self) -> cython.int:
        for row in range(self.rows.count):
            cast(NumberBuilder, self.values).add(self.finder.found[row] - 1)
        return self.matched.add_all(self.finder.found, self.rows.count)


class ExtractWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, layout: cython.int, *_: object) -> None:
        self.texts = tuple([TextBuilder(finder, layout, True) for _group in range(self.groups)])
        self.matched = BitBuilder(finder)

    def write_batch(self) -> cython.int:
        """A field at a time, and only for the rows that have matched."""
        matched_rows = cython.declare(cython.int[BATCH_ROWS])  # type: ignore
        matches: Py_ssize_t = 0
        for row in range(self.rows.count):
            matched_rows[matches] = row
            matches += self.finder.found[row]
        before = self.matched.count
        for field in range(self.groups):
            texts = self.field(field)
            cast(TextBuilder, texts).clear_ahead(self.rows.count)
            cast(TextBuilder, texts).validity.add_zeros(self.rows.count)
            validity = cast(pointer[uint8_t], cast(TextBuilder, texts).validity.memory.data)
            for match in range(matches):
                slot = match * self.finder.span_size + 2 * (field + 1)
                span = cast(p_Py_ssize_t, self.finder.spans.data) + slot
                if span[0] >= 0:
                    number = before + matched_rows[match]
                    validity[number >> 3] |= 1 << (number & 7)
                    start = self.rows.start_of(matched_rows[match]) + span[0]
                    cast(TextBuilder, texts).skip_to(number)
                    cast(TextBuilder, texts).add(start, span[1] - span[0], self.rows.readable_end)
            cast(TextBuilder, texts).skip_to(before + self.rows.count)
        return self.matched.add_all(self.finder.found, self.rows.count)


class FindallWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, layout: cython.int, *_: object) -> None:
        fields = max(self.groups, 1)
        self.texts = tuple([TextBuilder(finder, layout, False) for _field in range(fields)])
        self.list_offsets = new_offsets(finder, layout != OFFSETS)

    def write_batch(self) -> cython.int:
        spans = cast(p_Py_ssize_t, self.finder.spans.data)
        first_group: cython.int = min(self.groups, 1)
        for row in range(self.rows.count):
            for _ in range(self.finder.found[row]):
                for group in range(first_group, self.groups + 1):
                    self.add_span(group - first_group, row, spans + 2 * group)
                spans += self.finder.span_size
            self.list_offsets.add(cast(TextBuilder, self.field(0)).count)
        return 0


class SplitWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, layout: cython.int, *_: object) -> None:
        self.texts = (TextBuilder(finder, layout, self.groups > 0),)
        self.list_offsets = new_offsets(finder, layout != OFFSETS)

    def write_batch(self) -> cython.int:
        spans = cast(p_Py_ssize_t, self.finder.spans.data)
        between = cython.declare(Py_ssize_t[2])  # type: ignore
        for row in range(self.rows.count):
            between[0] = 0
            for _ in range(self.finder.found[row]):
                between[1] = spans[0]
                self.add_span(0, row, between)
                for group in range(1, self.groups + 1):
                    self.add_span(0, row, spans + 2 * group)
                between[0] = spans[1]
                spans += self.finder.span_size
            if not self.rows.is_null[row]:
                between[1] = self.rows.length_of(row)
                self.add_span(0, row, between)
            self.list_offsets.add(cast(TextBuilder, self.field(0)).count)
        return 0


class SubWriter(ArrowWriter):
    def __init__(self, finder: BatchFinder, layout: cython.int, template: Any) -> None:
        self.texts = (TextBuilder(finder, layout, False),)
        self.template = [each.encode() if isinstance(each, str) else each for each in template]
        self.part_count = len(template)
        self.part_memory = Block()
        parts = cast(pointer[Part], self.part_memory.zeroed(len(template) * sizeof(Part)))
        for number, part in enumerate(self.template):
            if isinstance(part, int):
                parts[number].group = part
            else:
                parts[number].length = len(part)
                self.template[number] = padded = part + bytes(SHORT_COPY)
                parts[number].text = PyBytes_AS_STRING(padded)

    def write_batch(self) -> cython.int:
        spans = cast(p_Py_ssize_t, self.finder.spans.data)
        parts = cast(pointer[Part], self.part_memory.data)
        texts = self.field(0)
        end = self.rows.readable_end
        for row in range(self.rows.count):
            source = self.rows.start_of(row)
            done: Py_ssize_t = 0
            for _ in range(self.finder.found[row]):
                cast(TextBuilder, texts).extend(source + done, spans[0] - done, end)
                for number in range(self.part_count):
                    part = parts + number
                    span = spans + 2 * part.group
                    if part.text:
                        cast(TextBuilder, texts).extend(
                            part.text, part.length, part.text + SHORT_COPY
                        )
                    elif span[0] >= 0:
                        cast(TextBuilder, texts).extend(source + span[0], span[1] - span[0], end)
                done = spans[1]
                spans += self.finder.span_size
            if not self.rows.is_null[row]:
                cast(TextBuilder, texts).extend(source + done, self.rows.length_of(row) - done, end)
            cast(TextBuilder, texts).close()
        return 0


ARROW_WRITERS = {
    "contains": ContainsWriter,
    "count": CountWriter,
    "first": FirstWriter,
    "extract": ExtractWriter,
    "findall": FindallWriter,
    "split": SplitWriter,
    "sub": SubWriter,
}
