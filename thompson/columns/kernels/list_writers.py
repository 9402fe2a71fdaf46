"""A batch's results as Python objects, in the list that all the threads fill."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, p_Py_ssize_t
from cython.cimports.cpython.list import PyList_New, PyList_SET_ITEM
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.thompson.api.match import group_texts
from cython.cimports.thompson.api.output import Output
from cython.cimports.thompson.columns.kernels.list_rows import ListRows
from cython.cimports.thompson.engines.machinery import IS_FREE_THREADED, Answer, piece, take_gil

from thompson.columns.kernels.finders import BatchFinder


class ListWriter:
    """With `keeps_gil` it searches without letting go, which is faster on one thread."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        rows: ListRows

    def __init__(
        self,
        call: str,
        finder: BatchFinder,
        template: tuple[Any, ...] | None,
        result: list[Any],
        keeps_gil: bint,
    ) -> None:
        self.finder = finder
        self.rows = finder.rows
        self.template = template
        self.result = result
        self.groups = finder.span_size // 2 - 1
        self.empty = "" if self.rows.is_text else cast(object, b"")
        self.output = Output(self.rows.is_text)
        finder.scan.meter.keeps_gil = keeps_gil and not IS_FREE_THREADED
        if call == "contains":
            self.value_of = _contains
        elif call == "count":
            self.value_of = _count
        elif call == "first":
            self.value_of = _first
        elif call == "extract":
            self.value_of = _extract
        elif call == "findall":
            self.value_of = _findall
        elif call == "split":
            self.value_of = _split
        else:
            self.value_of = _sub

    def write_batch(self) -> bool:
        """Read, search and write the next one. False if there is none."""
        meter = address(self.finder.scan.meter)
        if not self.rows.load(meter):
            return False
        if not meter.keeps_gil:
            meter.next_pause = meter.steps  # so that it lets go at once
        try:
            self.finder.search_batch()
        finally:
            take_gil(meter)
        spans = cast(p_Py_ssize_t, self.finder.spans.data)
        first = self.rows.first
        for row in range(self.rows.count):
            if not self.rows.is_null[row]:
                self.result[first + row] = self.value_of(self, row, spans)
                if self.finder.span_size:
                    spans += self.finder.found[row] * self.finder.span_size
        return True


@cfunc
def _contains(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    return writer.finder.found[row] > 0


@cfunc
def _count(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    return writer.finder.found[row]


@cfunc
def _first(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    return writer.finder.found[row] - 1 if writer.finder.found[row] else None


@cfunc
def _extract(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    if not writer.finder.found[row]:
        return None
    return group_texts(writer.rows.batch[row], spans + 2, writer.groups, None)


@cfunc
def _findall(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    text = writer.rows.batch[row]
    items = PyList_New(writer.finder.found[row])
    for number in range(writer.finder.found[row]):
        if writer.groups > 1:
            item = group_texts(text, spans + 2, writer.groups, writer.empty)
        else:
            item = _text_of_span(text, spans + 2 * writer.groups, writer.empty)
        _put(items, number, item)
        spans += writer.finder.span_size
    return items


@cfunc
def _split(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    text = writer.rows.batch[row]
    for_each_match = 1 + writer.groups
    last = writer.finder.found[row] * for_each_match
    parts = PyList_New(last + 1)
    done: Py_ssize_t = 0
    for number in range(writer.finder.found[row]):
        first = number * for_each_match
        _put(parts, first, piece(text, done, spans[0]))
        for group in range(1, for_each_match):
            _put(parts, first + group, _text_of_span(text, spans + 2 * group, None))
        done = spans[1]
        spans += writer.finder.span_size
    _put(parts, last, piece(text, done, writer.rows.inputs[row].end))
    return parts


@cfunc
def _sub(writer: ListWriter, row: Py_ssize_t, spans: p_Py_ssize_t) -> object:
    input = writer.rows.inputs + row
    if not writer.finder.found[row]:
        return piece(writer.rows.batch[row], 0, input.end)
    output = writer.output
    output.clear()
    answer = cython.declare(Answer)
    done: Py_ssize_t = 0
    for _ in range(writer.finder.found[row]):
        answer.start, answer.end, answer.slots = spans[0], spans[1], spans
        output.copy(input, done, answer.start)
        output.expand(writer.template, input, address(answer))
        done = answer.end
        spans += writer.finder.span_size
    output.copy(input, done, input.end)
    return output.result()


@cfunc
@cython.inline
def _text_of_span(text: object, span: p_Py_ssize_t, default: object) -> object:
    return default if span[0] < 0 else piece(text, span[0], span[1])


@cfunc
@cython.inline
@cython.exceptval(check=False)
def _put(new_list: object, index: Py_ssize_t, item: object) -> cython.void:
    Py_INCREF(item)
    PyList_SET_ITEM(new_list, index, item)
