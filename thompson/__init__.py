"""Regular expressions with the interface and the answers of `re`, in linear time.

Write `import thompson as re`. The examples here assume `from thompson import *`.

The stages can also be run one at a time: `parse`, `to_postfix`, `build_nfa` and `simulate`.

`error`, with its other name `PatternError`, and `RegexFlag` are the very classes of `re`. These
are the flags:

| flag | short | effect |
| --- | --- | --- |
| `IGNORECASE` | `I` | Letters match in either case. |
| `MULTILINE` | `M` | `^` and `$` match at every line. |
| `DOTALL` | `S` | `.` matches a newline too. |
| `VERBOSE` | `X` | Spaces and `#` comments in the pattern are ignored. |
| `ASCII` | `A` | Word characters, digits, spaces and case are those of ASCII alone. |
| `UNICODE` | `U` | They are those of Unicode, which is the default for strings. |
| `LOCALE` | `L` | It is refused. |
| `DEBUG` | | The pattern's postfix form is printed. |
| `NOFLAG` | | Nothing. |
| `BACKREFS` | | Any backreference is allowed, and a search may then raise `BudgetError`. |
"""

import atexit as _atexit
from re import (
    ASCII,
    DEBUG,
    DOTALL,
    IGNORECASE,
    LOCALE,
    MULTILINE,
    NOFLAG,
    UNICODE,
    VERBOSE,
    A,
    I,
    L,
    M,
    RegexFlag,
    S,
    U,
    X,
)
from typing import TYPE_CHECKING

from thompson import built as _built

_built.require("thompson.api.functions")

from thompson.api import exiting as _exiting
from thompson.api.installing import install, uninstall, unprotected
from thompson.api.scanner import Scanner
from thompson.api.sets import Set
from thompson.auditing import audit
from thompson.errors import BudgetError, UnsupportedError, error
from thompson.nfa.build import build_nfa
from thompson.nfa.simulate import simulate
from thompson.nfa.states import NFA
from thompson.syntax import flags as _flags
from thompson.syntax.javascript import from_javascript
from thompson.syntax.parser import parse
from thompson.syntax.postfix import to_postfix

if TYPE_CHECKING:
    from thompson.api.typed import (
        Match,
        Pattern,
        compile,
        escape,
        findall,
        finditer,
        fullmatch,
        match,
        prefixmatch,
        purge,
        search,
        split,
        sub,
        subn,
    )
else:
    from thompson.api.functions import (
        escape,
        findall,
        finditer,
        fullmatch,
        match,
        prefixmatch,
        search,
        split,
        sub,
        subn,
    )
    from thompson.api.match import Match
    from thompson.api.pattern import Pattern, compile, purge

__version__ = "0.1.0"
PatternError = error
BACKREFS = RegexFlag(_flags.BACKREFS)
_atexit.register(_exiting.leave_copies)

__all__ = [
    "ASCII",
    "BACKREFS",
    "DEBUG",
    "DOTALL",
    "IGNORECASE",
    "LOCALE",
    "MULTILINE",
    "NFA",
    "NOFLAG",
    "UNICODE",
    "VERBOSE",
    "A",
    "BudgetError",
    "I",
    "L",
    "M",
    "Match",
    "Pattern",
    "PatternError",
    "RegexFlag",
    "S",
    "Scanner",
    "Set",
    "U",
    "UnsupportedError",
    "X",
    "audit",
    "build_nfa",
    "compile",
    "error",
    "escape",
    "findall",
    "finditer",
    "from_javascript",
    "fullmatch",
    "install",
    "match",
    "parse",
    "prefixmatch",
    "purge",
    "search",
    "simulate",
    "split",
    "sub",
    "subn",
    "to_postfix",
    "uninstall",
    "unprotected",
]
