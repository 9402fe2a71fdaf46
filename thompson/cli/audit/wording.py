"""The sentences of a finding, which every format shares."""

from typing import Any

from thompson.auditing.finding import Finding
from thompson.cli.audit.cases import Case
from thompson.cli.audit.timing import Timing

_DEGREES = {2: "quadratic", 3: "cubic"}
_EXACT_UP_TO = 100  # characters; a longer length is given to two digits
_LONG_PIECE = 12  # characters, from which a run of one is written as a product


def growth_of(finding: Finding) -> str:
    if finding.growth == "polynomial":
        return _DEGREES.get(finding.degree or 0, f"polynomial of degree {finding.degree}")
    return "of unknown growth" if finding.growth == "unknown" else finding.growth


def rounded(length: int) -> str:
    return f"{length if length <= _EXACT_UP_TO else round(length, 2 - len(str(length))):,}"


def headline(case: Case, finding: Finding, timing: Timing) -> str:
    call = finding.mode if case.site.modes else "search (assumed, since no call on it was found)"
    took = f"a text of {rounded(timing.length)} characters takes about a second"
    return f"{growth_of(finding)} in {call}: {took}"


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
        f"{piece!r} * {count}" if count > 1 else repr(piece) for piece, count in terms
    )


def remedies(case: Case, timing: Timing) -> list[str]:
    found = []
    if case.better is not None:
        source = text_of(case.better.pattern)
        found.append(f"write {source}, which has the same matches and is {growth_of(case.better)}")
    found.append(f"refuse texts of over {rounded(timing.harmless_length)} characters")
    return [*found, "use thompson: import thompson as re, or python -m thompson run"]


def text_of(pattern: str | bytes) -> str:
    return pattern if isinstance(pattern, str) else pattern.decode("latin-1")
