"""The `re` interface as type checkers see it. Compiled classes cannot be generic."""

import sys
from collections.abc import Callable, Iterator, Mapping
from types import GenericAlias
from typing import Any, AnyStr, Generic, Literal, TypeAlias, TypeVar, final, overload

from _typeshed import ReadableBuffer

from thompson.api.streams import Stream

_T = TypeVar("_T")
_Group: TypeAlias = int | str
_BytesRepl: TypeAlias = ReadableBuffer | Callable[[Match[bytes]], ReadableBuffer]

@final
class Match(Generic[AnyStr]):
    @property
    def pos(self) -> int: ...
    @property
    def endpos(self) -> int: ...
    @property
    def partial(self) -> bool: ...
    @property
    def lastindex(self) -> int | None: ...
    @property
    def lastgroup(self) -> str | None: ...
    @property
    def string(self) -> AnyStr: ...
    @property
    def re(self) -> Pattern[AnyStr]: ...
    @property
    def regs(self) -> tuple[tuple[int, int], ...]: ...
    @overload
    def expand(self: Match[str], template: str) -> str: ...
    @overload
    def expand(self: Match[bytes], template: ReadableBuffer) -> bytes: ...
    @overload
    def group(self, group: Literal[0] = 0, /) -> AnyStr: ...
    @overload
    def group(self, group: _Group, /) -> AnyStr | Any: ...
    @overload
    def group(
        self, first: _Group, second: _Group, /, *more: _Group
    ) -> tuple[AnyStr | Any, ...]: ...
    @overload
    def groups(self) -> tuple[AnyStr | Any, ...]: ...
    @overload
    def groups(self, default: _T) -> tuple[AnyStr | _T, ...]: ...
    @overload
    def groupdict(self) -> dict[str, AnyStr | Any]: ...
    @overload
    def groupdict(self, default: _T) -> dict[str, AnyStr | _T]: ...
    def start(self, group: _Group = 0, /) -> int: ...
    def end(self, group: _Group = 0, /) -> int: ...
    def span(self, group: _Group = 0, /) -> tuple[int, int]: ...
    @overload
    def __getitem__(self, group: Literal[0], /) -> AnyStr: ...
    @overload
    def __getitem__(self, group: _Group, /) -> AnyStr | Any: ...
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...

class _Scanner(Generic[AnyStr]):
    @property
    def pattern(self) -> Pattern[AnyStr]: ...
    def match(self) -> Match[AnyStr] | None: ...
    def prefixmatch(self) -> Match[AnyStr] | None: ...
    def search(self) -> Match[AnyStr] | None: ...

@final
class Pattern(Generic[AnyStr]):
    @property
    def flags(self) -> int: ...
    @property
    def groupindex(self) -> Mapping[str, int]: ...
    @property
    def groups(self) -> int: ...
    @property
    def pattern(self) -> AnyStr: ...
    @overload
    def search(
        self: Pattern[str],
        string: str,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Match[str] | None: ...
    @overload
    def search(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Match[bytes] | None: ...
    @overload
    def match(
        self: Pattern[str],
        string: str,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Match[str] | None: ...
    @overload
    def match(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Match[bytes] | None: ...
    @overload
    def fullmatch(
        self: Pattern[str],
        string: str,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Match[str] | None: ...
    @overload
    def fullmatch(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Match[bytes] | None: ...
    @overload
    def finditer(
        self: Pattern[str],
        string: str,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        timeout: float | None = None,
    ) -> Iterator[Match[str]]: ...
    @overload
    def finditer(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        timeout: float | None = None,
    ) -> Iterator[Match[bytes]]: ...
    @overload
    def scanner(
        self: Pattern[str],
        string: str,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        timeout: float | None = None,
    ) -> _Scanner[str]: ...
    @overload
    def scanner(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        timeout: float | None = None,
    ) -> _Scanner[bytes]: ...
    @overload
    def findall(
        self: Pattern[str],
        string: str,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        timeout: float | None = None,
    ) -> list[Any]: ...
    @overload
    def findall(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        timeout: float | None = None,
    ) -> list[Any]: ...
    @overload
    def split(
        self: Pattern[str], string: str, maxsplit: int = 0, *, timeout: float | None = None
    ) -> list[str | Any]: ...
    @overload
    def split(
        self: Pattern[bytes],
        string: ReadableBuffer,
        maxsplit: int = 0,
        *,
        timeout: float | None = None,
    ) -> list[bytes | Any]: ...
    @overload
    def sub(
        self: Pattern[str],
        repl: str | Callable[[Match[str]], str],
        string: str,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> str: ...
    @overload
    def sub(
        self: Pattern[bytes],
        repl: _BytesRepl,
        string: ReadableBuffer,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> bytes: ...
    @overload
    def subn(
        self: Pattern[str],
        repl: str | Callable[[Match[str]], str],
        string: str,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> tuple[str, int]: ...
    @overload
    def subn(
        self: Pattern[bytes],
        repl: _BytesRepl,
        string: ReadableBuffer,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> tuple[bytes, int]: ...
    prefixmatch = match
    def stream(self, limit: int = ...) -> Stream: ...
    @property
    def linear(self) -> bool: ...
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...

@overload
def search(
    pattern: str | Pattern[str],
    string: str,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[str] | None: ...
@overload
def search(
    pattern: bytes | Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[bytes] | None: ...
@overload
def match(
    pattern: str | Pattern[str],
    string: str,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[str] | None: ...
@overload
def match(
    pattern: bytes | Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[bytes] | None: ...
@overload
def fullmatch(
    pattern: str | Pattern[str],
    string: str,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[str] | None: ...
@overload
def fullmatch(
    pattern: bytes | Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[bytes] | None: ...
@overload
def finditer(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, timeout: float | None = None
) -> Iterator[Match[str]]: ...
@overload
def finditer(
    pattern: bytes | Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> Iterator[Match[bytes]]: ...
@overload
def findall(
    pattern: str | Pattern[str], string: str, flags: int = 0, *, timeout: float | None = None
) -> list[Any]: ...
@overload
def findall(
    pattern: bytes | Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> list[Any]: ...
@overload
def split(
    pattern: str | Pattern[str],
    string: str,
    maxsplit: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> list[str | Any]: ...
@overload
def split(
    pattern: bytes | Pattern[bytes],
    string: ReadableBuffer,
    maxsplit: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> list[bytes | Any]: ...
@overload
def sub(
    pattern: str | Pattern[str],
    repl: str | Callable[[Match[str]], str],
    string: str,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> str: ...
@overload
def sub(
    pattern: bytes | Pattern[bytes],
    repl: _BytesRepl,
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> bytes: ...
@overload
def subn(
    pattern: str | Pattern[str],
    repl: str | Callable[[Match[str]], str],
    string: str,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> tuple[str, int]: ...
@overload
def subn(
    pattern: bytes | Pattern[bytes],
    repl: _BytesRepl,
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> tuple[bytes, int]: ...

prefixmatch = match

def compile(pattern: AnyStr | Pattern[AnyStr], flags: int = 0) -> Pattern[AnyStr]: ...
def escape(pattern: AnyStr) -> AnyStr: ...
def purge() -> None: ...
