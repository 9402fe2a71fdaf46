"""How a pattern that is meant for the `regex` module or a schema is read in the syntax of `re`."""

import re
from typing import Any

from thompson import compile
from thompson.auditing.finding import source_of
from thompson.auditing.sites import Site

_REGEX_ASCII, _REGEX_VERSION_0 = 0x80, 0x2000
_SHARED_FLAGS = int(re.IGNORECASE | re.MULTILINE | re.DOTALL | re.UNICODE | re.VERBOSE)
# A POSIX class, a fuzzy count, or a flag of its own: `re` would read these without complaint.
_ONLY_IN_REGEX = compile(r"\[:\^?[a-z]+:\]|\{[\d<=+,ideso ]*(?:[ides]\s*<|e\s*\})|\(\?[a-zA-Z]*V1")
_NAMED_GROUP = compile(r"(\\.)|\(\?<(?=\w+>)")
_IGNORED_FLAGS = int(re.DEBUG)


def as_for_re(site: Site) -> tuple[Any, int]:
    """The pattern and its flags. Raises `ValueError` if `re` has no way to say the same."""
    pattern, flags = site.pattern, site.flags
    if site.engine == "regex":
        if flags & ~(_SHARED_FLAGS | _REGEX_ASCII | _REGEX_VERSION_0):
            raise ValueError("it has a flag that only the regex module has")
        if found := _ONLY_IN_REGEX.search(source_of(pattern)):
            raise ValueError(f"only the regex module has the syntax {found[0]}")
        flags = flags & _SHARED_FLAGS | (re.ASCII.value if flags & _REGEX_ASCII else 0)
    if isinstance(pattern, str) and (site.engine == "regex" or site.origin == "schema"):
        pattern = _NAMED_GROUP.sub(lambda match: match[1] or "(?P<", pattern)
    return pattern, flags & ~_IGNORED_FLAGS
