"""The text that `sub` and `expand` build, copied piece by piece into one buffer."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, p_char, pointer
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.api.output import FIRST_SIZE, PyUnicode_FromKindAndData
from cython.cimports.thompson.engines.machinery import (
    Answer,
    Block,
    Input,
    PyUnicode_DATA,
    PyUnicode_GET_LENGTH,
    PyUnicode_IS_COMPACT,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_WRITE,
    open_input,
)

from thompson.syntax.dialects import dialect_of
from thompson.syntax.template import parse_template


@cython.no_gc
@cython.cclass
class Output:
    if TYPE_CHECKING:  # the compiler has them from the .pxd
        length: int

    def __init__(self, is_text: bint) -> None:
        self.block = Block()
        self.is_text = is_text
        self.kind = 1

    def clear(self) -> cython.void:
        self.length = 0
        self.kind = 1

    def copy(self, source: pointer[Input], start: Py_ssize_t, end: Py_ssize_t) -> cython.int:
        return self.append(
            cast(p_char, source.data) + start * source.kind, source.kind, end - start
        )

    def append(self, chars: p_char, chars_kind: cython.int, count: Py_ssize_t) -> cython.int:
        if count <= 0:
            return 0
        kind = max(self.kind, chars_kind)
        size = (self.length + count) * kind
        if size > self.block.size and not self.block.reserve(max(size, FIRST_SIZE)):
            raise MemoryError
        data = self.block.data
        if kind > self.kind:
            for i in range(self.length - 1, -1, -1):
                PyUnicode_WRITE(kind, data, i, PyUnicode_READ(self.kind, data, i))
            self.kind = kind
        if kind == chars_kind:
            memcpy(cast(p_char, data) + self.length * kind, chars, count * kind)
        else:
            for i in range(count):
                PyUnicode_WRITE(kind, data, self.length + i, PyUnicode_READ(chars_kind, chars, i))
        self.length += count
        return 0

    def add(self, text: object) -> cython.int:
        if isinstance(text, str) != self.is_text:
            expected = "str instance" if self.is_text else "a bytes-like object"
            raise TypeError(f"replacement: expected {expected}, {type(text).__name__} found")
        if self.is_text and PyUnicode_IS_COMPACT(text):  # the usual case
            chars = cast(p_char, PyUnicode_DATA(text))
            return self.append(chars, PyUnicode_KIND(text), PyUnicode_GET_LENGTH(text))
        source = cython.declare(Input)
        _view = open_input(address(source), text, self.is_text, 0, PY_SSIZE_T_MAX)
        return self.copy(address(source), 0, source.end)

    def expand(
        self, parts: tuple[Any, ...], input: pointer[Input], answer: pointer[Answer]
    ) -> cython.int:
        """Add a template, filled in from a match."""
        for part in parts:
            if type(part) is not int:
                self.add(part)
                continue
            group: Py_ssize_t = part
            if group == 0:
                self.copy(input, answer.start, answer.end)
            elif answer.slots[2 * group] >= 0:
                self.copy(input, answer.slots[2 * group], answer.slots[2 * group + 1])
        return 0

    def result(self) -> object:
        if not self.length:
            return "" if self.is_text else b""
        if self.is_text:
            return PyUnicode_FromKindAndData(self.kind, self.block.data, self.length)
        return PyBytes_FromStringAndSize(cast(p_char, self.block.data), self.length)


def template_parts(template: Any, tree: Any) -> tuple[Any, ...]:
    if isinstance(template, str):
        plain: Any = str.__str__(template)
        return _parsed(plain, tree) if "\\" in plain else (plain,)
    try:
        plain = bytes(memoryview(template))
    except TypeError:
        found = type(template).__name__
        raise TypeError(f"expected a str or bytes-like template, got {found!r}") from None
    return _parsed(plain, tree) if b"\\" in plain else (plain,)


@lru_cache(maxsize=512)
def _parsed(template: Any, tree: Any) -> tuple[Any, ...]:
    return parse_template(template, tree.groups, tree.names, dialect_of(tree.flags))
