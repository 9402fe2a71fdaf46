"""The one owner of the engines' C memory."""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, bint
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memset


class Block:
    """A growable piece of memory, freed with its owner."""

    data: Any
    size: int

    def reserve(self, size: Py_ssize_t) -> bint:
        """Make room for `size` bytes, keeping the contents. False if there is no memory."""
        if size <= self.size:
            return True
        size = max(size, 2 * self.size)
        data = realloc(self.data, size)
        if not data:
            return False
        self.data = data
        self.size = size
        return True

    def shrink(self, size: Py_ssize_t) -> cython.void:
        if 0 < size < self.size:
            data = realloc(self.data, size)
            if data:
                self.data = data
                self.size = size

    def release(self) -> cython.void:
        free(self.data)
        self.data = NULL
        self.size = 0

    def zeroed(self, size: Py_ssize_t) -> cython.p_void:
        if not self.reserve(max(size, 1)):  # NULL would be taken for an error
            raise MemoryError
        memset(self.data, 0, size)
        return self.data

    def __dealloc__(self) -> None:
        free(self.data)
