"""In which dialect a site's pattern is read. One for `regex` is then analysed as any other."""

from typing import Any

from thompson import compile
from thompson.auditing.sites import Site
from thompson.syntax import flags as flag

_NAMED_GROUP = compile(r"(\\.)|\(\?<(?=\w+>)")


def as_parsed(site: Site) -> tuple[Any, int]:
    """The pattern, and the flags that the parser needs for it."""
    pattern = site.pattern
    flags = flag.from_regex(site.flags) if site.engine == "regex" else site.flags
    if isinstance(pattern, str) and site.origin == "schema":  # so that it can be timed on `re`
        pattern = _NAMED_GROUP.sub(lambda match: match[1] or "(?P<", pattern)
    return pattern, flags & ~flag.DEBUG
