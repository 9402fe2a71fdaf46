"""In which dialect a site's pattern is read. One for `regex` is then analysed as any other."""

from typing import Any

from thompson import compile, error
from thompson.auditing.sites import Site
from thompson.syntax import flags as flag
from thompson.syntax.dialects import REGEX_V1
from thompson.syntax.parser import parse_in

_NAMED_GROUP = compile(r"(\\.)|\(\?<(?=\w+>)")
_SETS_VERSION_1 = compile(r"(?m)^[^#\n]*\bDEFAULT_VERSION *= *[\w.]*\bV(?:ERSION)?1\b")


def sets_version_1(source: str) -> bool:
    """Whether a module makes that the default of `regex`, which holds for the whole program."""
    return "DEFAULT_VERSION" in source and bool(_SETS_VERSION_1.search(source))


def with_version_1(site: Site) -> int:
    """Its flags under that default."""
    if site.engine != "regex" or site.flags & flag.VERSION0 or _names_version_0(site):
        return site.flags
    return site.flags | flag.to_regex(flag.VERSION1)


def _names_version_0(site: Site) -> bool:
    try:
        return bool(parse_in(REGEX_V1, *as_parsed(site)).flags & flag.VERSION0)
    except (error, ValueError, TypeError):  # it is not known, or its analysis will tell the fault
        return False


def as_parsed(site: Site) -> tuple[Any, int]:
    """The pattern, and the flags that the parser needs for it."""
    pattern = site.pattern
    flags = flag.from_regex(site.flags) if site.engine == "regex" else site.flags
    if isinstance(pattern, str) and site.origin == "schema":  # so that it can be timed on `re`
        pattern = _NAMED_GROUP.sub(lambda match: match[1] or "(?P<", pattern)
    return pattern, flags & ~flag.DEBUG
