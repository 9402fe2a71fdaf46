"""From a pattern's text, in a dialect of `regex`, to a pattern."""

from collections.abc import Mapping
from operator import index
from typing import Any

from thompson.api.pattern import remember
from thompson.api.regex.objects import RegexPattern, new_regex_pattern
from thompson.api.regex.searches import Searches
from thompson.api.unprotected import note_budget
from thompson.engines.strategy import Config
from thompson.errors import UnsupportedError
from thompson.syntax import flags as flag
from thompson.syntax.dialects import REGEX_V0, REGEX_V1, Dialect
from thompson.syntax.parser import parse_in
from thompson.syntax.postfix import to_postfix
from thompson.syntax.tree import LATE_FLAGS, Tree

_VERSION1 = flag.to_regex(flag.VERSION1)
_DEBUG = flag.to_regex(flag.DEBUG)

Lists = Mapping[str, frozenset[Any]]


class Compiler:
    """`settings` is the module whose `DEFAULT_VERSION` counts. Flags have the values of `regex`."""

    def __init__(self, settings: Any, config: Config) -> None:
        self.settings = settings
        self.config = config
        self.cache: dict[object, Any] = {}

    def compile(
        self, pattern: Any, flags: Any, ignore_unused: bool, keywords: Any, is_kept: bool
    ) -> Any:
        if not isinstance(pattern, (str, bytes)):
            return self.compiled_already(pattern, flags)
        lists = _lists_for(pattern, keywords) if keywords else keywords
        key = pattern, type(pattern), flags, self.settings.DEFAULT_VERSION, *lists.items()
        found = self.cache.get(key)
        if found is None:
            found = self.new_pattern(pattern, index(flags), lists)
            if is_kept and not flags & _DEBUG:
                remember(self.cache, key, found)
        if keywords and not ignore_unused:
            for name in keywords.keys() - found.named_lists.keys():
                raise ValueError(f"unused keyword argument {name!a}")
        return found

    def compiled_already(self, pattern: Any, flags: Any) -> Any:
        if type(pattern) is not RegexPattern:
            if not hasattr(pattern, "named_lists"):
                raise TypeError("first argument must be a string or compiled pattern")
            if not flags:
                return self.taken_over(pattern.pattern, pattern.flags, pattern.named_lists)
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern

    def taken_over(self, pattern: Any, final_flags: int, lists: Lists) -> Any:
        """For a pattern of `regex` itself, which has only the flags that hold at its end."""
        parsed = self.parse(pattern, final_flags, lists)
        if LATE_FLAGS in parsed.features:
            message = "regex has compiled it, and has not kept the flags that hold at its start"
            raise UnsupportedError(message, pattern)
        return self.pattern_of(parsed, final_flags)

    def new_pattern(self, pattern: Any, flags: int, lists: Lists) -> Any:
        parsed = self.parse(pattern, flags, lists)
        if flags & _DEBUG:
            print(to_postfix(parsed))
        return self.pattern_of(parsed, flags)

    def parse(self, pattern: Any, flags: int, lists: Lists) -> Tree:
        return parse_in(self.usual_dialect(), pattern, flag.from_regex(flags), lists)

    def usual_dialect(self) -> Dialect:
        return REGEX_V1 if self.settings.DEFAULT_VERSION == _VERSION1 else REGEX_V0

    def pattern_of(self, parsed: Tree, given_flags: int) -> Any:
        version = flag.to_regex(parsed.flags & (flag.VERSION0 | flag.VERSION1))
        found = new_regex_pattern(Searches(parsed, self.config), given_flags | version, self.host())
        if not found.linear:
            note_budget(found)
        return found

    def host(self) -> Any:
        """The real `regex`, if the patterns are to pass for its own."""
        return None


def _lists_for(pattern: Any, keywords: Mapping[str, Any]) -> Lists:
    """Any other keyword may be a misspelt option, whose value is no list."""
    text = pattern if isinstance(pattern, str) else pattern.decode("latin-1")
    if "\\L" not in text:
        return {}
    return {name: frozenset(words) for name, words in keywords.items() if name in text}
