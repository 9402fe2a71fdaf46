"""`install`: make the `re` module compile with thompson, for a whole program.

Every function of `re` gets its pattern from `re._compile`, however it was imported. So that and
`re.Scanner` are all that is replaced.
"""

import re
from operator import index
from typing import Any

from thompson.api.pattern import new_pattern, remember
from thompson.api.scanner import Scanner
from thompson.engines.strategy import CoreStrategy
from thompson.errors import UnsupportedError, warn_caller
from thompson.syntax.flags import BACKREFS, DEBUG
from thompson.syntax.parser import parse

_re: Any = re
_own_compile = _re._compile
_own_scanner = _re.Scanner
_cache = _re._cache  # so that `re.purge` empties it


def install() -> None:
    """From now on `re` compiles with thompson, and with BACKREFS. Earlier patterns stay `re`'s."""
    _re._compile = _compile
    _re.Scanner = _Scanner
    re.purge()


def uninstall() -> None:
    """Undo `install`. Patterns compiled in between stay thompson's."""
    _re._compile = _own_compile
    _re.Scanner = _own_scanner
    re.purge()


def _leave_to_re(pattern: object, refusal: UnsupportedError) -> None:
    message = f"the pattern {pattern!r:.200} is left to re, with no guarantee: {refusal.msg}"
    warn_caller(message, RuntimeWarning)


def _compile(pattern: Any, flags: Any) -> Any:
    if not isinstance(pattern, (str, bytes)):
        return _own_compile(pattern, flags)  # it is compiled already, or an error
    key = type(pattern), pattern, index(flags)
    found = _cache.get(key)
    if found is None:
        try:
            strategy = CoreStrategy(parse(pattern, key[2]), backrefs=True)
        except UnsupportedError as refusal:
            found = _own_compile(pattern, flags)
            _leave_to_re(pattern, refusal)
            return found
        strategy.replaces_re = True
        found = new_pattern(strategy)
        remember(_cache, key, found)
        if key[2] & DEBUG:
            _own_compile(pattern, flags)  # for what it prints
    return found


_compile.__module__ = "re"  # pickles of re's own patterns name this function


class _Scanner(Scanner):
    def __init__(self, lexicon: Any, flags: int = 0) -> None:
        try:
            super().__init__(lexicon, flags | BACKREFS)
        except UnsupportedError as refusal:
            self.lexicon = lexicon
            self.scanner = _own_scanner(lexicon, flags).scanner
            self._labelled = lambda found: (found.lastindex - 1, found)
            _leave_to_re(refusal.pattern, refusal)
