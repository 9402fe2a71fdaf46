"""The report for a person. Text from the user goes in as `Text`, never as markup."""

from collections.abc import Iterable, Iterator

from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.text import Text

from thompson.auditing.finding import Finding
from thompson.cli.audit.cases import Audit, Case, Status
from thompson.cli.audit.timing import Timing
from thompson.cli.audit.wording import expression, growth_of, headline, remedies, text_of
from thompson.terminal import printable
from thompson.trace.against import pumped_growth

_INDENT = "    "
_LONGEST_SHOWN = 400  # characters of a pattern, or of a part
_WITHOUT_VERDICT: dict[Status, str] = {
    "unconfirmed": "not slow when timed",
    "unknown": "of unknown growth",
    "unresolved": "could not be worked out",
    "invalid": "invalid",
}


def project(audit: Audit, console: Console, verbose: bool) -> str:
    lines: list[RenderableType] = []
    for case in audit.reported:
        lines += [*_finding(case, f"{_place(case)}: ", console.width), Text()]
    for case in audit.cases if verbose else ():
        if case.status in _WITHOUT_VERDICT:
            why = f": {case.note}" if case.note else ""
            lines.append(_plain(f"{_place(case)}: {_WITHOUT_VERDICT[case.status]}{why}"))
    return _rendered(console, [*lines, *_summary(audit)])


def one_pattern(audit: Audit, console: Console) -> str:
    (case,) = audit.cases
    assert case.finding is not None
    if case.timing is None:
        return _rendered(console, [_plain(_verdict_alone(case, case.finding))])
    lines = list(_finding(case, "", console.width))
    plot = pumped_growth(case.finding)
    return _rendered(console, [*lines, Text(), plot] if plot else lines)


def _verdict_alone(case: Case, finding: Finding) -> str:
    verdict = f"{growth_of(finding)} in {finding.mode}"
    if case.status == "unconfirmed":
        return f"{verdict} by the analysis, but re was not slow when timed"
    return f"{verdict}: {finding.note}" if finding.note else verdict


def _finding(case: Case, place: str, width: int) -> Iterator[RenderableType]:
    assert case.finding is not None and case.timing is not None
    finding, timing = case.finding, case.timing
    yield Text.assemble(_plain(place, "bold"), _plain(headline(case, finding, timing), "bold red"))
    yield from _marked(finding, width - len(_INDENT))
    for line in _details(case, finding, timing):
        yield _plain(_INDENT + line)


def _details(case: Case, finding: Finding, timing: Timing) -> Iterator[str]:
    if finding.note:
        yield f"note: {finding.note}"
    yield f"slow text: {expression(finding, timing.n)}"
    for i, remedy in enumerate(remedies(case, timing)):
        yield f"{'or' if i else 'to mend it'}: {remedy}".rjust(len(remedy) + len("to mend it: "))


def _marked(finding: Finding, width: int) -> Iterator[Text]:
    """The pattern, and carets under the parts that compete. If it needs more room, a list."""
    source = text_of(finding.pattern)
    yield _plain(_INDENT + _shortened(source), "green")
    fits = cell_len(printable(source)) <= width
    for start, end in finding.spans:
        if fits:
            before, inside = (
                cell_len(printable(each)) for each in (source[:start], source[start:end])
            )
            yield Text(_INDENT + " " * before + "^" * inside, "red")
        else:
            yield _plain(f"{_INDENT}competing at {start}: {_shortened(source[start:end])}", "red")
    if finding.mode in ("search", "findall") and len(finding.spans) < (finding.degree or 0):
        yield Text(f"{_INDENT}each new start of the search reads the same text again")


def _summary(audit: Audit) -> Iterator[Text]:
    counts = audit.counts
    slow = f"slow only past {audit.max_length:,.0f} characters (see --max-length)"
    names: dict[Status, str] = {"slow": slow, "silenced": "silenced", "linear": "linear"}
    found = f"{_counted(len(audit.cases), 'pattern')} in {_counted(audit.files, 'file')}"
    yield Text(f"{found}: {counts['reported']:,} reported", "bold")
    for status, name in (names | _WITHOUT_VERDICT).items():
        if counts[status]:
            yield Text(f"{counts[status]:>7,} {name}")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _place(case: Case) -> str:
    return f"{case.site.path}:{case.site.line}"


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"


def _plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def _rendered(console: Console, parts: Iterable[RenderableType]) -> str:
    with console.capture() as captured:
        for part in parts:
            console.print(part, soft_wrap=isinstance(part, Text))
    return captured.get()
