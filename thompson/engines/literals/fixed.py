"""Which patterns are fixed strings. This is far quicker than parsing them."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_UCS4, bint, cfunc


def fixed_strings(patterns: list[Any]) -> list[Any]:
    """For each pattern, the one string that it matches, or None. That is never the empty one."""
    strings: list[Any] = []
    for pattern in patterns:
        if type(pattern) is bytes:
            string = _fixed_string(pattern.decode("latin-1"))
            strings.append(string and string.encode("latin-1"))
        else:
            strings.append(_fixed_string(pattern) if type(pattern) is str else None)
    return strings


@cfunc
def _fixed_string(pattern: str) -> Any:
    is_escaped: bint = False
    escapes: cython.Py_ssize_t = 0
    char: Py_UCS4
    for char in pattern:
        if is_escaped and char.isalnum():
            return None
        if not is_escaped and char in ".^$*+?{[|()":
            return None
        is_escaped = not is_escaped and char == "\\"
        escapes += is_escaped
    if is_escaped or not pattern:
        return None
    if not escapes:
        return pattern
    return "\\".join([part.replace("\\", "") for part in pattern.split("\\\\")])
