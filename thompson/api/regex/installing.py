"""`install(regex=True)`: make the `regex` module hand out our patterns.

Every function of `regex` gets its pattern from `_compile`, however it was imported, so that is what
is replaced. A pickled pattern comes from `_regex.compile`, which is replaced too. A pattern that we
refuse is compiled by `regex`, and so is one with a mistake, for the sake of the error.
"""

import gc
import sys
from typing import Any

from thompson.api import hooks
from thompson.api.regex import scanner
from thompson.api.regex.compiling import Compiler, Lists
from thompson.api.regex.objects import RegexMatch, RegexPattern
from thompson.api.unprotected import UNKNOWN_PLACE, is_noted, leave, place_of_caller
from thompson.engines.strategy import Config
from thompson.errors import error, warn_gently

_PARAMETERS = ("pattern", "flags", "ignore_unused", "kwargs", "cache_it")
_NAMED_LISTS = 3  # its place among the arguments of `_regex.compile` that follow the flags
_BEFORE_INSTALL = "it was compiled before install, or without a text"
_stands_for: dict[type, type] = {}  # our class, and that of `regex`


class _CountingThoseOfRegex(type):
    """So that `isinstance(pattern, type(regex.compile("")))` holds of a pattern left to `regex`."""

    def __instancecheck__(cls, thing: Any) -> bool:
        return type(thing) is _stands_for.get(cls) or super().__instancecheck__(thing)


class Takeover(Compiler):
    """`package` is the `regex` module. Until `begin`, and after `end`, nothing in it is changed."""

    def __init__(self, package: Any, config: Config) -> None:
        super().__init__(package, config)
        self.main: Any = sys.modules.get(getattr(package.compile, "__module__", ""))
        self.own_compile: Any = getattr(self.main, "_compile", None)
        self.why_declined = self._doubt()

    def _doubt(self) -> str:
        """Why our answers might not be those of this `regex`. Empty if there is no doubt."""
        code = getattr(self.own_compile, "__code__", None)
        if code is None or code.co_varnames[: code.co_argcount] != _PARAMETERS:
            return "this release of thompson does not know how it compiles"
        if self.own_compile("a(?i)b", 0, False, {}, False).match("AB"):
            return "it is so old that a flag in mid-pattern applies to the whole pattern"
        return ""

    def begin(self) -> None:
        if self.why_declined:
            warn_gently(f"every pattern of regex is left to it: {self.why_declined}")
            return
        self.own_load = self.main._regex.compile
        self.own_init_scanner = self.main.Scanner.__init__

        def load(pattern: Any, flags: int, *rest: Any) -> Any:
            is_pickled = pattern is not None and sys._getframe(1).f_globals is not vars(self.main)
            return (self.load if is_pickled else self.own_load)(pattern, flags, *rest)

        def init_scanner(scanner: Any, lexicon: Any, flags: int = 0) -> None:
            self.init_scanner(scanner, lexicon, flags)

        load.__module__ = self.own_load.__module__  # pickles of patterns name this function
        load.__name__ = load.__qualname__ = self.own_load.__name__
        self.main._compile = self.compile
        self.main._regex.compile = load
        self.main.Scanner.__init__ = init_scanner
        _stands_for.update({RegexPattern: self.settings.Pattern, RegexMatch: self.settings.Match})
        for kind in _stands_for:
            if type(kind) is type:
                hooks.set_metaclass(kind, _CountingThoseOfRegex)

    def end(self) -> None:
        if not self.why_declined:
            self.main._compile = self.own_compile
            self.main._regex.compile = self.own_load
            self.main.Scanner.__init__ = self.own_init_scanner
            _stands_for.clear()

    def host(self) -> Any:
        return self

    def compiled_already(self, pattern: Any, flags: Any) -> Any:
        return self.own_compile(pattern, flags, True, {}, False)

    def new_pattern(self, pattern: Any, flags: int, lists: Lists) -> Any:
        try:
            if not flags & self.main.DEBUG:
                return super().new_pattern(pattern, flags, lists)
            why = "with the flag DEBUG it prints what regex makes of it"
        except (error, ValueError, TypeError) as refusal:
            why = getattr(refusal, "msg", str(refusal))
        return self.left(self.own_pattern(pattern, flags, lists), why)

    def load(self, pattern: Any, flags: int, *rest: Any) -> Any:
        try:
            return self.taken_over(pattern, flags, rest[_NAMED_LISTS])
        except error as refusal:
            why = refusal.msg
        return self.left(self.own_load(pattern, flags, *rest), why)

    def init_scanner(self, new: Any, lexicon: Any, flags: int) -> None:
        try:
            new.scanner = scanner.pattern_for(lexicon, flags, self)
            new.lexicon = lexicon
            return
        except (error, ValueError) as refusal:
            why = getattr(refusal, "msg", str(refusal))
        self.own_init_scanner(new, lexicon, flags)
        self.left(new.scanner, why)

    def own_pattern(self, pattern: Any, flags: int, lists: Lists) -> Any:
        return self.own_compile(pattern, flags, True, lists, True)

    def reduced(self, pattern: Any, flags: int, lists: Lists) -> Any:
        """What `pickle` stores for that pattern of `regex`."""
        return self.main._pickle(self.own_pattern(pattern, flags, lists))

    def left(self, pattern: Any, why: str) -> Any:
        leave(pattern.pattern, pattern.flags, "regex", why, place_of_caller())
        return pattern

    def note_those_alive(self) -> None:
        """The patterns that `regex` has compiled without us. The collector does not list them."""
        kind = self.settings.Pattern
        containers = gc.get_objects()
        while containers:
            inside = gc.get_referents(*containers)
            containers = [
                each for each in inside if type(each) in (tuple, dict) and not gc.is_tracked(each)
            ]
            for pattern in [each for each in inside if type(each) is kind]:
                if not is_noted(pattern.pattern, pattern.flags):
                    why = self.why_declined or _BEFORE_INSTALL
                    leave(pattern.pattern, pattern.flags, "regex", why, UNKNOWN_PLACE, warns=False)
