"""Which patterns can make `re` hang. The parts are imported on first use, for a quick start.

One pattern's growth. Start at verdict.py.

`re` tries one path through the NFA after another, so its time is the number of paths that it tries.
A path is tried only if all that `re` prefers to it fails, and that depends on the rest of the text.
So each vertex of the graph of paths pairs a state of the NFA with a *place*, which says what
succeeds from here on. The graph's degree of ambiguity, after Weber and Seidl, is the growth.

verdict.py    the answer, from the cheapest analysis that settles it
finding.py    the record that `audit` returns
counts.py     ways to read a counted repeat
form.py       the tree as `re` runs it, or an approximation of it
automaton.py  its NFA, for one kind of call
paths.py      the graph of the paths that are tried
ambiguity.py  its degree, with a text that shows it
parts.py      the parts of the pattern that compete for that text

A project's patterns. Start at cases.py.

sites.py      the records of where a pattern is, and of what was skipped
reading.py    finds them in files, with sources/ for the formats and python/ for the code
libraries.py  the table of the functions that take a pattern
watching.py   finds them in a running program, which loads recorder.py
cases.py      judges each one, in the dialect that dialects.py gives it
slowness.py   the lengths at which a pattern is slow and is safe, in the steps of steps.py
timing.py     confirms a slow text on the real engine, by stopwatch.py in a child process
rewriting/    a linear pattern to write in its place
baseline.py   the findings that a project has accepted, and settings.py its settings
"""

from __future__ import annotations

import re
from operator import index
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from thompson.auditing.finding import Finding
    from thompson.automata.results import Mode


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
