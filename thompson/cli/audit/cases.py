"""From the patterns to the findings, confirmed and ranked."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal

import thompson
from thompson.auditing.finding import Finding, Mode
from thompson.auditing.graphs import without_collecting
from thompson.auditing.possessive import with_possessive_repeats
from thompson.cli.audit.files import python_files
from thompson.cli.audit.sources import Project
from thompson.cli.audit.timing import Timing, confirmed
from thompson.cli.audit.values import Site

Status = Literal[
    "reported", "slow", "silenced", "linear", "unconfirmed", "unknown", "unresolved", "invalid"
]
Track = Callable[..., Iterable[Any]]  # as rich's `Progress.track`


@dataclass
class Case:
    """A pattern at one place. `finding` is for its slowest call. `better` has the same matches."""

    site: Site
    status: Status
    finding: Finding | None = None
    timing: Timing | None = None
    better: Finding | None = None
    note: str = ""


@dataclass
class Audit:
    cases: list[Case]
    max_length: float
    files: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def reported(self) -> list[Case]:
        """The worst first."""
        cases = [case for case in self.cases if case.status == "reported"]
        return sorted(cases, key=lambda case: case.timing.length if case.timing else 0)

    @property
    def counts(self) -> Counter[Status]:
        return Counter(case.status for case in self.cases)


def audit_pattern(pattern: str, mode: Mode, max_length: float) -> Audit:
    """Raises `error` if it is invalid."""
    finding = thompson.audit(pattern, 0, mode)
    site = Site(Path("-e"), 1, 1, pattern, modes={mode})
    timings = {finding: confirmed(finding)} if finding.pieces else {}
    return Audit([_judged(site, [finding], timings, max_length)], max_length)


def audit_files(
    paths: Sequence[str], excluded: Sequence[str], max_length: float, track: Track
) -> Audit:
    audit = Audit([], max_length)
    files = python_files(paths, excluded, audit.notes)
    audit.files = len(files)
    with without_collecting():
        sites = sites_in(files, audit.notes, track)
    analyse = cache(thompson.audit)
    findings: dict[Site, list[Finding]] = {}
    for site in track(sites, description="analysing"):
        if site.is_silenced or site.pattern is None:
            audit.cases.append(Case(site, "silenced" if site.is_silenced else "unresolved"))
            continue
        try:
            modes: list[Mode] = sorted(site.modes) or ["search"]
            findings[site] = [analyse(site.pattern, site.flags, mode) for mode in modes]
        except (thompson.error, ValueError, OverflowError) as mistake:
            audit.cases.append(Case(site, "invalid", note=str(mistake)))
    suspects = list({each: None for found in findings.values() for each in found if each.pieces})
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        results = track(pool.map(confirmed, suspects), total=len(suspects), description="timing")
        timings = dict(zip(suspects, results, strict=True))
    finally:
        pool.shutdown(cancel_futures=True)
    audit.cases += [_judged(site, found, timings, max_length) for site, found in findings.items()]
    audit.cases.sort(key=lambda case: (case.site.path, case.site.line))
    return audit


def sites_in(files: list[Path], notes: list[str], track: Track) -> list[Site]:
    project = Project()
    for path in track(files, description="reading"):
        project.add(path)
    for path in track(project.waiting(), description="following"):
        project.add_waiting(path)
    sites = []
    for path in files:
        module = project.module(path, only_parse=True)
        notes += [f"{path} is not audited: {module.trouble}"] if module.trouble else []
        sites += [replace(site, path=path) for site in module.sites.values()]
    return sites


def _judged(
    site: Site, findings: list[Finding], timings: dict[Finding, Timing | None], max_length: float
) -> Case:
    slow = [(timing, each) for each in findings if (timing := timings.get(each))]
    if slow:
        timing, finding = min(slow, key=lambda pair: pair[0].length)
        if timing.length > max_length:
            return Case(site, "slow", finding, timing)
        return Case(site, "reported", finding, timing, with_possessive_repeats(finding))
    for finding in findings:
        if finding.growth != "linear":
            status: Status = "unknown" if finding.growth == "unknown" else "unconfirmed"
            return Case(site, status, finding, note=finding.note)
    return Case(site, "linear", findings[0])
