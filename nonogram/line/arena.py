"""The one owner of the solver's C memory."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, cast, p_void, pointer
from cython.cimports.libc.stdlib import calloc, free


class Arena:
    """Hands out zeroed memory, and frees it all when it goes. Untouched pages cost nothing."""

    newest: Any

    def zeroed(self, size: Py_ssize_t) -> p_void:
        block = cast(pointer[p_void], calloc(size + 2 * cython.sizeof(p_void), 1))
        if not block:
            raise MemoryError
        block[0], self.newest = self.newest, block
        return block + 2

    def __dealloc__(self) -> None:
        while self.newest:
            block = self.newest
            self.newest = cast(pointer[p_void], block[0])
            free(block)
