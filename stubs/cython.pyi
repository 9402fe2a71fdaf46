"""The part of Cython's pure Python mode that the kernels use, as mypy should see it."""

import builtins
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

_T = TypeVar("_T")

int: TypeAlias = builtins.int
uint: TypeAlias = builtins.int
uchar: TypeAlias = builtins.int
ushort: TypeAlias = builtins.int
longlong: TypeAlias = builtins.int
ulonglong: TypeAlias = builtins.int
Py_ssize_t: TypeAlias = builtins.int
Py_UCS4: TypeAlias = str
double: TypeAlias = float
bint: TypeAlias = bool
void: TypeAlias = None

class pointer(list[_T]):
    def __getattr__(self, name: str) -> Any: ...
    def __setattr__(self, name: str, value: Any) -> None: ...
    def __add__(self, offset: builtins.int) -> pointer[_T]: ...  # type: ignore[override]

p_int: TypeAlias = pointer[builtins.int]
p_char: TypeAlias = pointer[builtins.int]
p_uchar: TypeAlias = pointer[builtins.int]
p_ushort: TypeAlias = pointer[builtins.int]
p_ulonglong: TypeAlias = pointer[builtins.int]
p_Py_ssize_t: TypeAlias = pointer[builtins.int]
p_double: TypeAlias = pointer[float]
p_void: TypeAlias = pointer[Any]
p_const_void: TypeAlias = pointer[Any]

class _Region:
    """Both a decorator and a context manager."""

    def __call__(self, definition: _T) -> _T: ...
    def __enter__(self) -> None: ...
    def __exit__(self, *exception: object) -> None: ...

NULL: Any
gil: _Region
nogil: _Region

def cast(kind: Any, value: Any) -> Any: ...
def declare(kind: Any, value: Any = ..., *, visibility: str = ...) -> Any: ...
def address(value: Any) -> Any: ...
def sizeof(kind: Any) -> builtins.int: ...
def cclass(definition: _T) -> _T: ...
def cfunc(definition: _T) -> _T: ...
def final(definition: _T) -> _T: ...
def inline(definition: _T) -> _T: ...
def no_gc(definition: _T) -> _T: ...
def freelist(size: builtins.int) -> Callable[[_T], _T]: ...
def exceptval(value: Any = ..., *, check: bool = ...) -> Callable[[_T], _T]: ...
