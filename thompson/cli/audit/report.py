"""The report for a person. Text from the user goes in as `Text`, never as markup."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.text import Text

from thompson.auditing.cases import UNEXAMINED, Audit, Case, Status
from thompson.auditing.finding import Finding, source_of
from thompson.cli.audit.wording import (
    NAMES,
    counted,
    headline,
    is_verbose,
    notes,
    remedies,
    slow_text,
)
from thompson.terminal import printable
from thompson.trace.against import pumped_growth

_INDENT = "    "
_FIRST_REMEDY = "to mend it"
_LONGEST_SHOWN = 400  # characters of a pattern, or of a part
_MOST_LINES = 30  # of a verbose pattern
_PASSED: tuple[Status, ...] = ("accepted", "slow", "capped", "silenced", "linear")


def project(audit: Audit, console: Console, lists_all: bool, is_strict: bool) -> str:
    lines: list[RenderableType] = []
    for case in audit.reported:
        lines += [*_finding(case, f"{_place(case)}: ", console.width), Text()]
    listed = {*UNEXAMINED} if lists_all or is_strict else set()
    listed |= {"slow", "capped", "accepted"} if lists_all else set()
    lines += [_one_line(case) for case in audit.cases if case.status in listed]
    if lists_all:
        unread = audit.unread  # which have had a note
        lines += [_plain(str(skip)) for skip in audit.skipped if skip not in unread]
    return _rendered(console, [*lines, *_summary(audit, lists_all or is_strict)])


def one_pattern(audit: Audit, console: Console) -> str:
    (case,) = audit.cases
    if case.finding is None or case.slow is None or case.status == "unconfirmed":
        verdict = headline(replace(case, slow=None)) if case.finding else NAMES[case.status]
        return _rendered(console, [_plain(": ".join([verdict, *notes(case)]))])
    lines = list(_finding(case, "", console.width))
    plot = pumped_growth(case.finding)
    return _rendered(console, [*lines, Text(), plot] if plot else lines)


def _one_line(case: Case) -> Text:
    verdict = headline(case) if case.status == "slow" else NAMES[case.status]
    line = _plain(": ".join([_place(case), verdict, *notes(case)]))
    if case.site.pattern is None:
        return line
    return Text("\n").join([line, *_pattern_lines(case.site.pattern, case.site.flags)])


def _finding(case: Case, place: str, width: int) -> Iterator[RenderableType]:
    assert case.finding is not None
    yield Text.assemble(_plain(place, "bold"), _plain(headline(case), "bold red"))
    yield from _marked(case.finding, width - len(_INDENT))
    for note in notes(case):
        yield _plain(f"{_INDENT}note: {note}")
    yield _plain(f"{_INDENT}slow text: {slow_text(case)}")
    for i, remedy in enumerate(remedies(case)):
        label = ("or" if i else _FIRST_REMEDY).rjust(len(_FIRST_REMEDY))
        # The lines of a verbose pattern stay as they are, so that it can be pasted.
        yield from map(_plain, f"{_INDENT}{label}: {remedy}".split("\n"))


def _marked(finding: Finding, width: int) -> Iterator[Text]:
    """The pattern, and carets under the parts that compete. If it needs more room, a list."""
    source = source_of(finding.pattern)
    lines = source.split("\n") if is_verbose(finding.pattern, finding.flags) else [source]
    if len(lines) > _MOST_LINES or any(cell_len(printable(line)) > width for line in lines):
        yield from _pattern_lines(finding.pattern, finding.flags)
        for start, end in finding.spans:
            yield _plain(f"{_INDENT}competing: {_shortened(source[start:end])}", "red")
        lines = []
    at = 0
    for line in lines:
        if line.strip() or len(lines) == 1:
            yield _plain(_INDENT + line, "green")
        for start, end in finding.spans:
            before, part = line[: max(start - at, 0)], line[max(start - at, 0) : max(end - at, 0)]
            if part.strip() or (part and len(lines) == 1):
                blank, carets = (cell_len(printable(each)) for each in (before, part))
                yield Text(_INDENT + " " * blank + "^" * carets, "red")
        at += len(line) + 1
    if finding.mode in ("search", "findall") and len(finding.spans) < (finding.degree or 0):
        yield Text(f"{_INDENT}each new start of the search reads the same text again")


def _pattern_lines(pattern: str | bytes, flags: int) -> Iterator[Text]:
    source = source_of(pattern)
    lines = [x for x in source.split("\n") if x.strip()] if is_verbose(pattern, flags) else [source]
    lines[_MOST_LINES:] = ["…"] * (len(lines) > _MOST_LINES)
    return (_plain(_INDENT + _shortened(line), "green") for line in lines)


def _summary(audit: Audit, has_listed: bool) -> Iterator[Text]:
    counts = audit.counts
    limit = f"{audit.max_length:,.0f} characters (see --max-length)"
    names = NAMES | {"slow": f"not linear, but no slow text was found within {limit}"}
    found = f"{counted(len(audit.cases), 'pattern')} in {counted(audit.files, 'file')}"
    yield Text(f"{found}: {counts['reported']:,} reported", "bold")
    rows = [(counts[status], names[status]) for status in _PASSED]
    left_out = len(audit.skipped) - len(audit.unread)
    rows.append((left_out, "files or folders excluded, installed, or in the baseline"))
    yield from _rows(rows)
    if audit.unexamined or audit.unread:
        how = "" if has_listed else " (-v says where and why, and --strict fails on them)"
        yield Text(f"not examined{how}:", "bold yellow")
        rows = [(counts[status], names[status]) for status in UNEXAMINED]
        yield from _rows([*rows, (len(audit.unread), "files, folders or statements skipped")])


def _rows(rows: list[tuple[int, str]]) -> Iterator[Text]:
    return (Text(f"{count:>7,} {name}") for count, name in rows if count)


def _place(case: Case) -> str:
    return str(case.site.reached_from or case.site.location)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"


def _plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def _rendered(console: Console, parts: Iterable[RenderableType]) -> str:
    with console.capture() as captured:
        for part in parts:
            console.print(part, soft_wrap=isinstance(part, Text))
    return captured.get()
