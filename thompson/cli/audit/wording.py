"""The sentences of a finding, which every format shares."""

import ast
import re
from collections.abc import Iterator
from typing import Any

import thompson
from thompson.auditing.cases import Case, Status
from thompson.auditing.finding import Finding, source_of
from thompson.auditing.rewriting import Rewrite
from thompson.auditing.slowness import SLOW_STEPS
from thompson.terminal import printable

_DEGREES = {1: "linear", 2: "quadratic", 3: "cubic"}
_EXACT_UP_TO = 100  # characters; a longer length is given to two digits
_LONG_PIECE = 12  # characters, from which a run of one is written as a product
_VERBOSE_FLAG = thompson.compile(r"\(\?[a-z]*x[a-z]*\)")
# What a viewer of SARIF would make a link of: brackets, and then an address or a number.
_LINK = thompson.compile(r"\]\((?=(?:\d+|[a-zA-Z][\w+.-]*:[^\s)]*|//\S*)\))")
STEPS = f"{SLOW_STEPS // 10**6} million steps"
NAMES: dict[Status, str] = {
    "accepted": "accepted by the baseline",
    "unconfirmed": "slow by the analysis, but not when timed",
    "invalid": "invalid",
    "unknown": "of unknown growth",
    "unresolved": "could not be worked out",
    "capped": "given only texts that are cut to a safe length",
    "silenced": "silenced",
    "linear": "linear",
}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _degree_name(degree: int) -> str:
    return _DEGREES.get(degree, f"polynomial of degree {degree}")


def growth_of(finding: Finding) -> str:
    if finding.degree:
        return _degree_name(finding.degree)
    return "of unknown growth" if finding.growth == "unknown" else finding.growth


def _rounded(length: int) -> str:
    return f"{length if length <= _EXACT_UP_TO else round(length, 2 - len(str(length))):,}"


def headline(case: Case) -> str:
    assert case.finding is not None
    site, call = case.site, str(case.finding.mode)
    if site.origin == "constant":
        call += " (assumed, since the use of this constant was not found)"
    elif not site.calls:
        call += " (assumed, since no call on it was found)"
    if site.engine == "regex":
        call += ", on the regex module"
    if case.slow is None:
        return f"{growth_of(case.finding)} in {call}"
    took = f"takes {STEPS}" if site.engine == "re" else "is slow"
    length = _rounded(case.slow.length)
    return f"{growth_of(case.finding)} in {call}: a text of {length} characters {took}"


def notes(case: Case) -> Iterator[str]:
    site = case.site
    if site.reached_from:
        yield f"it is compiled at {site.location}"
    elif site.used_at and case.status == "reported":
        yield f"it is compiled at {site.used_at}"
    if site.doubt and case.status == "reported":
        holes = f"{' and '.join(site.fillers)} stands for what is filled in" if site.fillers else ""
        yield f"{holes or 'only a part is known'}: {site.doubt}"
    yield from filter(None, [case.note, case.finding.note if case.finding else ""])


def expression(finding: Finding, n: int) -> str:
    """Python for `finding.text(n)`."""
    terms: list[tuple[Any, int]] = []
    for i, piece in enumerate(finding.pieces):
        count = n if i % 2 else 1
        pump = terms[-1][0] if terms else None
        while count == 1 and pump and piece.startswith(pump):
            terms[-1] = pump, terms[-1][1] + 1
            piece = piece[len(pump) :]
        if len(piece) >= _LONG_PIECE and piece == piece[:1] * len(piece):
            piece, count = piece[:1], count * len(piece)
        if terms and terms[-1][0] == piece:
            count += terms.pop()[1]
        terms += [(piece, count)] if piece else []
    return " + ".join(
        f"{_quoted(piece)} * {count}" if count > 1 else _quoted(piece) for piece, count in terms
    )


def slow_text(case: Case) -> str:
    assert case.finding is not None and case.slow is not None
    start = f", from position {case.finding.pos}" if case.finding.pos else ""
    return expression(case.finding, case.slow.n) + start


def is_verbose(pattern: str | bytes, flags: int) -> bool:
    return bool(flags & re.VERBOSE or _VERBOSE_FLAG.match(source_of(pattern)))


def literal(pattern: str | bytes, flags: int = 0) -> str:
    """Python for exactly this pattern: a raw string if it can be. A verbose one keeps its lines."""
    source = source_of(pattern)
    lines = source.split("\n") if is_verbose(pattern, flags) else [source]
    prefix = "r" if isinstance(pattern, str) else "rb"
    if all(line.isprintable() for line in lines) and not _LINK.search(source):
        for quote in ('"', "'", '"""', "'''"):
            written = f"{prefix}{quote}{source}{quote}"
            if quote not in source and _reads_as(written, pattern):
                return written
    return _quoted(pattern)


def _quoted(text: str | bytes) -> str:
    return _LINK.sub(r"]\\x28", repr(text))


def _reads_as(written: str, pattern: str | bytes) -> bool:
    try:
        return bool(ast.literal_eval(written) == pattern)
    except (SyntaxError, ValueError):
        return False


def _rewriting(rewrite: Rewrite, flags: int) -> str:
    if rewrite.differs_on is None:
        effect = "and finds the same matches and groups"
    elif rewrite.has_same_spans:
        effect = f"and finds the same matches, but other groups on {_quoted(rewrite.differs_on)}"
    else:
        effect = f"but gives another result on {_quoted(rewrite.differs_on)}"
        effect += "".join(f", and {printable(each)}" for each in rewrite.losses)
    needs = " (it needs Python 3.11)" if rewrite.needs_atomic else ""
    written = literal(rewrite.pattern, flags)
    return f"write {written}, which is {_degree_name(rewrite.degree)} {effect}{needs}"


def remedies(case: Case) -> list[str]:
    advice = case.advice
    if advice is None or case.finding is None:
        return []
    found = [_rewriting(each, case.finding.flags) for each in advice.rewrites]
    if advice.safe_length > 0:
        found.append(f"refuse texts of over {advice.safe_length:,} characters")
    if advice.runs_on_thompson and case.site.engine == "regex":
        own = "import thompson.regex as regex, or " if case.site.origin == "own" else ""
        found.append(f"use thompson: {own}python -m thompson run --regex")
    elif advice.runs_on_thompson:
        own = "import thompson as re, or " if case.site.origin == "own" else ""
        found.append(f"use thompson: {own}python -m thompson run")
    return found
