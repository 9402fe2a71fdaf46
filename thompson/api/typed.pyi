"""The `re` interface as type checkers see it. Compiled classes cannot be generic."""

# The methods of `re.Pattern` have a third overload, for a pattern of either kind.
# mypy: disable-error-code="override"

import re as _re
import sys
from collections.abc import Callable, Iterator
from typing import Any, AnyStr, Generic, TypeAlias, TypeVar, final, overload

from _typeshed import ReadableBuffer

from thompson.api.streams import Stream

_T = TypeVar("_T")
_Group: TypeAlias = int | str
_BytesRepl: TypeAlias = ReadableBuffer | Callable[[Match[bytes]], ReadableBuffer]

# No class can really derive from `re`'s two. Ours pass `isinstance` for them, and have all that
# they have, so checkers are told that they do.
@final
class Match(_re.Match[AnyStr]):  # type: ignore[misc]
    @property
    def partial(self) -> bool: ...
    @property
    def re(self) -> Pattern[AnyStr]: ...

class _Scanner(Generic[AnyStr]):
    @property
    def pattern(self) -> Pattern[AnyStr]: ...
    def match(self) -> Match[AnyStr] | None: ...
    def prefixmatch(self) -> Match[AnyStr] | None: ...
    def search(self) -> Match[AnyStr] | None: ...

@final
class Pattern(_re.Pattern[AnyStr]):  # type: ignore[misc]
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
        overlapped: bool = False,
        partial: bool = False,
        timeout: float | None = None,
    ) -> Iterator[Match[str]]: ...
    @overload
    def finditer(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = 0,
        endpos: int = sys.maxsize,
        *,
        overlapped: bool = False,
        partial: bool = False,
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

@overload
def search(
    pattern: str | _re.Pattern[str],
    string: str,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[str] | None: ...
@overload
def search(
    pattern: bytes | _re.Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[bytes] | None: ...
@overload
def match(
    pattern: str | _re.Pattern[str],
    string: str,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[str] | None: ...
@overload
def match(
    pattern: bytes | _re.Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[bytes] | None: ...
@overload
def fullmatch(
    pattern: str | _re.Pattern[str],
    string: str,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[str] | None: ...
@overload
def fullmatch(
    pattern: bytes | _re.Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    partial: bool = False,
    timeout: float | None = None,
) -> Match[bytes] | None: ...
@overload
def finditer(
    pattern: str | _re.Pattern[str],
    string: str,
    flags: int = 0,
    *,
    overlapped: bool = False,
    partial: bool = False,
    timeout: float | None = None,
) -> Iterator[Match[str]]: ...
@overload
def finditer(
    pattern: bytes | _re.Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    overlapped: bool = False,
    partial: bool = False,
    timeout: float | None = None,
) -> Iterator[Match[bytes]]: ...
@overload
def findall(
    pattern: str | _re.Pattern[str], string: str, flags: int = 0, *, timeout: float | None = None
) -> list[Any]: ...
@overload
def findall(
    pattern: bytes | _re.Pattern[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> list[Any]: ...
@overload
def split(
    pattern: str | _re.Pattern[str],
    string: str,
    maxsplit: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> list[str | Any]: ...
@overload
def split(
    pattern: bytes | _re.Pattern[bytes],
    string: ReadableBuffer,
    maxsplit: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> list[bytes | Any]: ...
@overload
def sub(
    pattern: str | _re.Pattern[str],
    repl: str | Callable[[Match[str]], str],
    string: str,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> str: ...
@overload
def sub(
    pattern: bytes | _re.Pattern[bytes],
    repl: _BytesRepl,
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> bytes: ...
@overload
def subn(
    pattern: str | _re.Pattern[str],
    repl: str | Callable[[Match[str]], str],
    string: str,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> tuple[str, int]: ...
@overload
def subn(
    pattern: bytes | _re.Pattern[bytes],
    repl: _BytesRepl,
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
    *,
    timeout: float | None = None,
) -> tuple[bytes, int]: ...

prefixmatch = match

def compile(pattern: AnyStr | _re.Pattern[AnyStr], flags: int = 0) -> Pattern[AnyStr]: ...
def escape(pattern: AnyStr) -> AnyStr: ...
def purge() -> None: ...
