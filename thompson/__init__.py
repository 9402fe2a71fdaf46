"""Regular expressions with the interface and the answers of `re`, in linear time.

    import thompson as re

The stages can be run one at a time: `parse`, `to_postfix`, `build_nfa`, `simulate`.
`thompson.automata` has DFAs and sweeps, and `thompson.trace` has views of all of them.
"""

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

from thompson.api.auditing import audit
from thompson.api.installing import install, uninstall
from thompson.api.scanner import Scanner
from thompson.api.sets import Set
from thompson.errors import BudgetError, UnsupportedError, error
from thompson.nfa.build import build_nfa
from thompson.nfa.simulate import simulate
from thompson.nfa.states import NFA
from thompson.syntax import flags as _flags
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
]
