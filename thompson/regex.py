r"""The interface and the answers of the `regex` module, in linear time.

Write `import thompson.regex as regex`. The examples here assume `from thompson.regex import *`.

What thompson cannot match is refused with `UnsupportedError`, and a search that has used up its
budget raises `BudgetError`. Both are kinds of `error`, which is the very class `re.error`. `Regex`
is another name for `compile`, and `prefixmatch` for `match`. `DEFAULT_VERSION` is the version of a
pattern that names none, and you may set it. These are the flags:

| flag | short | effect |
| --- | --- | --- |
| `IGNORECASE`, `MULTILINE`, `DOTALL` | `I`, `M`, `S` | As in `re`. |
| `VERBOSE`, `ASCII`, `UNICODE` | `X`, `A`, `U` | As in `re`. |
| `VERSION0` | `V0` | The default: a `[` in a class is a plain character. |
| `VERSION1` | `V1` | Classes nest and have set operations, and `FULLCASE` is on. |
| `FULLCASE` | `F` | With `IGNORECASE`, ß matches ss. |
| `REVERSE` | `R` | The search runs from the end of the text to its start. |
| `DEBUG` | `D` | The pattern's postfix form is printed. |
| `BESTMATCH`, `ENHANCEMATCH`, `TEMPLATE` | `B`, `E`, `T` | Nothing. |
| `LOCALE`, `POSIX`, `WORD` | `L`, `P`, `W` | They are refused. |
"""

import enum as _enum
import sys as _sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from thompson.api import scanner as _scanner
from thompson.api.regex.compiling import Compiler as _Compiler
from thompson.api.regex.scanner import pattern_for as _pattern_for
from thompson.engines.strategy import Config as _Config
from thompson.errors import BudgetError, UnsupportedError, error
from thompson.syntax import flags as _flag

if TYPE_CHECKING:
    from thompson.api.regex import typed as _typed

    Match = _typed.Match
    Pattern = _typed.Pattern
else:
    from thompson.api.regex.objects import RegexMatch as Match
    from thompson.api.regex.objects import RegexPattern as Pattern

__version__ = "2026.12.10"  # of the `regex` whose answers these are


class RegexFlag(_enum.IntFlag):
    """The flags, with the values that they have in `regex`.

    Example:
        >>> hex(V1 | IGNORECASE)
        '0x102'
    """

    ASCII = A = _flag.to_regex(_flag.ASCII)
    BESTMATCH = B = _flag.BESTMATCH
    DEBUG = D = _flag.to_regex(_flag.DEBUG)
    DOTALL = S = _flag.DOTALL
    ENHANCEMATCH = E = _flag.ENHANCEMATCH
    FULLCASE = F = _flag.FULLCASE
    IGNORECASE = I = _flag.IGNORECASE  # noqa: E741
    LOCALE = L = _flag.LOCALE
    MULTILINE = M = _flag.MULTILINE
    POSIX = P = _flag.POSIX
    REVERSE = R = _flag.REVERSE
    TEMPLATE = T = 1
    UNICODE = U = _flag.UNICODE
    VERBOSE = X = _flag.VERBOSE
    VERSION0 = V0 = _flag.VERSION0
    VERSION1 = V1 = _flag.to_regex(_flag.VERSION1)
    WORD = W = _flag.WORD


ASCII = A = RegexFlag.ASCII
BESTMATCH = B = RegexFlag.BESTMATCH
DEBUG = D = RegexFlag.DEBUG
DOTALL = S = RegexFlag.DOTALL
ENHANCEMATCH = E = RegexFlag.ENHANCEMATCH
FULLCASE = F = RegexFlag.FULLCASE
IGNORECASE = I = RegexFlag.IGNORECASE  # noqa: E741
LOCALE = L = RegexFlag.LOCALE
MULTILINE = M = RegexFlag.MULTILINE
POSIX = P = RegexFlag.POSIX
REVERSE = R = RegexFlag.REVERSE
TEMPLATE = T = RegexFlag.TEMPLATE
UNICODE = U = RegexFlag.UNICODE
VERBOSE = X = RegexFlag.VERBOSE
VERSION0 = V0 = RegexFlag.VERSION0
VERSION1 = V1 = RegexFlag.VERSION1
WORD = W = RegexFlag.WORD
DEFAULT_VERSION = VERSION0

_SPECIAL = frozenset("()[]{}?*+|^$\\.-#&~")
_compiler = _Compiler(_sys.modules[__name__], _Config())
_compile = _compiler.compile
_caches_all = True


def compile(
    pattern: Any,
    flags: int = 0,
    ignore_unused: bool = False,
    cache_pattern: bool | None = None,
    **lists: Any,
) -> Any:
    r"""Compile a pattern, to use it many times, as `regex.compile` does.

    Args:
        pattern: A string, bytes or a compiled pattern.
        flags: Flags such as `IGNORECASE`, joined with `|`.
        ignore_unused: Allow `lists` that the pattern does not use.
        cache_pattern: Whether to keep it in the cache. The default is set by `cache_all`.
        lists: The words for each `\L<name>` in the pattern, by that name.

    Returns:
        A `Pattern`.

    Raises:
        error: The pattern has a mistake.
        UnsupportedError: It has something that thompson refuses, which the message names.

    Example:
        >>> compile(r"\m\L<pets>\M", pets=["cat", "dog"]).findall("a dog, a catalogue")
        ['dog']
    """
    is_kept = _caches_all if cache_pattern is None else cache_pattern
    return _compile(pattern, flags, ignore_unused, lists, is_kept)


Regex = compile


def search(
    pattern: Any,
    string: Any,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    partial: bool = False,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Find the first match anywhere in a text, as `regex.search` does.

    `pattern`, `flags`, `ignore_unused` and `lists` are those of `compile`.

    Args:
        string: The text: a string, or for a bytes pattern any buffer.
        pos: The index at which to start. A negative one counts from the end.
        endpos: The index at which the text is taken to end.
        partial: If there is no match, accept an attempt that has run into the end of the text.
        concurrent: It is ignored. A long search always lets other threads run.
        timeout: The most seconds to spend on searching.

    Returns:
        A `Match`, or None.

    Raises:
        TimeoutError: The time ran out.
        BudgetError: The pattern has a backreference, and the text was too hard for it.

    Example:
        >>> search(r"(?r)\d+", "room 101, floor 7")[0]
        '7'
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.search(string, pos, endpos, concurrent, partial, timeout)


def match(
    pattern: Any,
    string: Any,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    partial: bool = False,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Match at the start of a text.

    `pattern`, `string`, `flags`, `pos`, `endpos`, `partial`, `concurrent`, `timeout`,
    `ignore_unused` and `lists` are those of `search`.

    Example:
        >>> match(r"\d+\K\w+", "12th")[0]
        'th'
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.match(string, pos, endpos, concurrent, partial, timeout)


prefixmatch = match


def fullmatch(
    pattern: Any,
    string: Any,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    partial: bool = False,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Match a whole text.

    `pattern`, `string`, `flags`, `pos`, `endpos`, `partial`, `concurrent`, `timeout`,
    `ignore_unused` and `lists` are those of `search`.

    Example:
        >>> fullmatch(r"\d{4}", "20", partial=True).partial
        True
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.fullmatch(string, pos, endpos, concurrent, partial, timeout)


def finditer(
    pattern: Any,
    string: Any,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    overlapped: bool = False,
    partial: bool = False,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Iterator[Any]:
    r"""Find the matches one after another.

    `pattern`, `string`, `flags`, `pos`, `endpos`, `partial`, `concurrent`, `timeout`,
    `ignore_unused` and `lists` are those of `search`.

    Args:
        overlapped: Give the match at every position that has one, even inside an earlier match.

    Example:
        >>> [found[0] for found in finditer(r"\G\d", "12 3")]
        ['1', '2']
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.finditer(string, pos, endpos, overlapped, concurrent, partial, timeout)  # type: ignore[no-any-return]


def findall(
    pattern: Any,
    string: Any,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    overlapped: bool = False,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""List the texts of the matches, or of their groups.

    `pattern`, `string`, `flags`, `pos`, `endpos`, `overlapped`, `concurrent`, `timeout`,
    `ignore_unused` and `lists` are those of `finditer`.

    Example:
        >>> findall(r"\d\d", "1234", overlapped=True)
        ['12', '23', '34']
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.findall(string, pos, endpos, overlapped, concurrent, timeout)


def split(
    pattern: Any,
    string: Any,
    maxsplit: int = 0,
    flags: int = 0,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Cut a text at the matches.

    `pattern`, `string`, `flags`, `concurrent`, `timeout`, `ignore_unused` and `lists` are those of
    `search`.

    Args:
        maxsplit: The most cuts to make. 0, the default, means no limit.

    Example:
        >>> split(r"\R", "a\r\nb\nc")
        ['a', 'b', 'c']
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.split(string, maxsplit, concurrent, timeout)


def splititer(
    pattern: Any,
    string: Any,
    maxsplit: int = 0,
    flags: int = 0,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Iterator[Any]:
    r"""Give the pieces one after another.

    `pattern`, `string`, `maxsplit`, `flags`, `concurrent`, `timeout`, `ignore_unused` and `lists`
    are those of `split`.

    Example:
        >>> next(splititer(r"\h+", "a b c"))
        'a'
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.splititer(string, maxsplit, concurrent, timeout)  # type: ignore[no-any-return]


def sub(
    pattern: Any,
    repl: Any,
    string: Any,
    count: int = 0,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Replace the matches.

    `pattern`, `string`, `flags`, `pos`, `endpos`, `concurrent`, `timeout`, `ignore_unused` and
    `lists` are those of `search`.

    Args:
        repl: A template, in which `\1` and `\g<name>` stand for groups. Or a function that takes a
            `Match` and returns its replacement.
        count: The most matches to replace. 0, the default, means all.

    Example:
        >>> sub(r"[^[:print:]]", "", "a\0b")
        'ab'
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.sub(repl, string, count, pos, endpos, concurrent, timeout)


def subn(
    pattern: Any,
    repl: Any,
    string: Any,
    count: int = 0,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    """Replace the matches, and count them.

    `pattern`, `repl`, `string`, `count`, `flags`, `pos`, `endpos`, `concurrent`, `timeout`,
    `ignore_unused` and `lists` are those of `sub`.

    Example:
        >>> subn("a", "o", "banana")
        ('bonono', 3)
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.subn(repl, string, count, pos, endpos, concurrent, timeout)


def subf(
    pattern: Any,
    format: Any,
    string: Any,
    count: int = 0,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Replace the matches by a `format` for `str.format`.

    `pattern`, `string`, `count`, `flags`, `pos`, `endpos`, `concurrent`, `timeout`, `ignore_unused`
    and `lists` are those of `sub`.

    Example:
        >>> subf(r"(\w)+", "{1[-1]}{1[0]}", "abc de")
        'ca ed'
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.subf(format, string, count, pos, endpos, concurrent, timeout)


def subfn(
    pattern: Any,
    format: Any,
    string: Any,
    count: int = 0,
    flags: int = 0,
    pos: int | None = None,
    endpos: int | None = None,
    concurrent: Any = None,
    timeout: float | None = None,
    ignore_unused: bool = False,
    **lists: Any,
) -> Any:
    r"""Replace the matches, and count them.

    `pattern`, `format`, `string`, `count`, `flags`, `pos`, `endpos`, `concurrent`, `timeout`,
    `ignore_unused` and `lists` are those of `subf`.

    Example:
        >>> subfn(r"\d", "<{0}>", "a1b2")
        ('a<1>b<2>', 2)
    """
    compiled = _compile(pattern, flags, ignore_unused, lists, True)
    return compiled.subfn(format, string, count, pos, endpos, concurrent, timeout)


def template(pattern: Any, flags: int = 0) -> Any:
    """Compile a `pattern` with its `flags` and with `TEMPLATE`, which has no effect.

    Example:
        >>> template("a").findall("aa")
        ['a', 'a']
    """
    return _compile(pattern, flags | TEMPLATE, False, {}, False)


def escape(pattern: Any, special_only: bool = True, literal_spaces: bool = False) -> Any:
    r"""Make a pattern that matches just the given text, as `regex.escape` does.

    Args:
        pattern: A string or bytes.
        special_only: If false, escape all but ASCII's letters and digits.
        literal_spaces: Leave spaces as they are.

    Example:
        >>> print(escape("1 + 1", literal_spaces=True))
        1 \+ 1
    """
    if isinstance(pattern, bytes):
        return escape(pattern.decode("latin-1"), special_only, literal_spaces).encode("latin-1")

    def is_plain(char: str) -> bool:
        if char == " ":
            return literal_spaces
        if special_only:
            return not (char in _SPECIAL or char.isspace())
        return char.isascii() and char.isalnum()

    return "".join([char if is_plain(char) else "\\" + char for char in pattern])


def purge() -> None:
    """Empty the cache of compiled patterns.

    Example:
        >>> purge()
    """
    _compiler.cache.clear()


def cache_all(value: bool | None = True) -> bool | None:
    """Set whether `compile` keeps its patterns in the cache. A `value` of None asks instead.

    Example:
        >>> cache_all(None)
        True
    """
    global _caches_all
    if value is None:
        return _caches_all
    _caches_all = value
    return None


class RegexScanner(_scanner.Scanner):
    r"""A simple tokenizer, like `regex.Scanner`.

    `lexicon`, `flags` and the method `scan` are those of `thompson.Scanner`.

    Example:
        >>> Scanner([(r"[[:digit:]]+", lambda _, token: int(token)), (r"\h", None)]).scan("1 22 x")
        ([1, 22], 'x')
    """

    def __init__(self, lexicon: _scanner.Lexicon, flags: int = 0) -> None:
        self.lexicon = lexicon
        self.scanner = _pattern_for(lexicon, flags, _compiler)


Scanner = RegexScanner

__all__ = [
    "ASCII",
    "BESTMATCH",
    "DEBUG",
    "DEFAULT_VERSION",
    "DOTALL",
    "ENHANCEMATCH",
    "FULLCASE",
    "IGNORECASE",
    "LOCALE",
    "MULTILINE",
    "POSIX",
    "REVERSE",
    "TEMPLATE",
    "UNICODE",
    "V0",
    "V1",
    "VERBOSE",
    "VERSION0",
    "VERSION1",
    "WORD",
    "A",
    "B",
    "BudgetError",
    "D",
    "E",
    "F",
    "I",
    "L",
    "M",
    "Match",
    "P",
    "Pattern",
    "R",
    "Regex",
    "RegexFlag",
    "S",
    "Scanner",
    "T",
    "U",
    "UnsupportedError",
    "W",
    "X",
    "cache_all",
    "compile",
    "error",
    "escape",
    "findall",
    "finditer",
    "fullmatch",
    "match",
    "prefixmatch",
    "purge",
    "search",
    "split",
    "splititer",
    "sub",
    "subf",
    "subfn",
    "subn",
    "template",
]
