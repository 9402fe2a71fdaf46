"""`audit`. The analysis is imported when it is first used, so that other programs start sooner."""

from __future__ import annotations

import re
from operator import index
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from thompson.auditing.finding import Finding, Mode


def audit(pattern: Any, flags: int = 0, mode: Mode = "search") -> Finding:
    r"""Find out how the time that `re` takes on a pattern grows with the length of the text.

    Args:
        pattern: A string, bytes or a compiled pattern.
        flags: Its flags.
        mode: The call: "search", "match", "fullmatch", or "findall", which also stands for
            `finditer`, `sub` and `split`.

    Returns:
        A `Finding`.

    Raises:
        error: The pattern has a mistake.

    Example:
        >>> finding = audit(r"\s+$")
        >>> finding.growth, finding.degree, finding.text(3)
        ('polynomial', 2, '   a')
    """
    from thompson.auditing import verdict

    if isinstance(pattern, re.Pattern):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        pattern, flags = pattern.pattern, pattern.flags
    if not isinstance(pattern, (str, bytes)):
        raise TypeError("first argument must be string or compiled pattern")
    return verdict.audit(pattern, index(flags), mode)
