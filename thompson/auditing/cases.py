"""From the patterns to their verdicts, and the advice for those that are slow."""

from __future__ import annotations

import math
import os
import re
import warnings
from collections import Counter
from collections.abc import Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, get_args

import thompson
from thompson.auditing.baseline import Fingerprints
from thompson.auditing.dialects import as_parsed
from thompson.auditing.finding import Finding
from thompson.auditing.reading import Track, untracked
from thompson.auditing.rewriting import Rewrite, rewrites
from thompson.auditing.sites import Call, Location, Site, Skipped, Survey
from thompson.auditing.slowness import (
    HARMLESS_STEPS,
    SLOW_STEPS,
    SlowText,
    length_of,
    safe_length,
    slow_text,
)
from thompson.auditing.timing import timed
from thompson.auditing.verdict import audit
from thompson.automata.graphs import TooHard
from thompson.syntax import tree
from thompson.syntax.parser import parse_again

# In the order in which they count, if a pattern's calls differ.
Status = Literal[
    "reported",
    "accepted",  # the baseline has it
    "unconfirmed",  # its steps are too many, but the engine was quick on that text
    "invalid",
    "unknown",
    "unresolved",
    "slow",  # polynomial, with no slow text within the limit
    "capped",  # its text is cut to a length that is proved safe
    "silenced",
    "linear",
]
UNEXAMINED: tuple[Status, ...] = ("unconfirmed", "invalid", "unknown", "unresolved")
_ASSUMED = Call("search")
_LONGEST_PATTERN = 300_000  # characters; the analysis takes a few hundred bytes for each
_LONGEST_MENDED = 10_000
_LONGEST_CONSTANT = 20_000


@dataclass
class Advice:
    rewrites: list[Rewrite]
    safe_length: int  # below 1 if none is proved
    runs_on_thompson: bool


@dataclass
class Case:
    """A pattern at one place. `finding` is for its slowest call."""

    site: Site
    status: Status
    finding: Finding | None = None
    slow: SlowText | None = None
    note: str = ""
    advice: Advice | None = None
    fingerprint: str = ""


@dataclass
class Audit:
    cases: list[Case]
    max_length: float
    files: int = 0
    skipped: dict[Skipped, str] = field(default_factory=dict)  # each with its fingerprint
    baseline: Collection[str] = ()

    @property
    def reported(self) -> list[Case]:
        """The worst first."""
        cases = [case for case in self.cases if case.status == "reported"]
        return sorted(cases, key=lambda case: case.slow.length if case.slow else 0)

    @property
    def unexamined(self) -> list[Case]:
        return [case for case in self.cases if case.status in UNEXAMINED]

    @property
    def unread(self) -> list[Skipped]:
        """What should have been read and was not, unless the baseline has it."""
        pairs = self.skipped.items()
        return [x for x, mark in pairs if not x.is_on_purpose and mark not in self.baseline]

    @property
    def counts(self) -> Counter[Status]:
        return Counter(case.status for case in self.cases)


def judge(
    survey: Survey,
    max_length: float,
    fingerprints: Fingerprints,
    baseline: Collection[str] = (),
    track: Track = untracked,
) -> Audit:
    examiner = _Examiner(max_length)
    sites = sorted(survey.sites, key=lambda site: (site.location, ascii(site.pattern), site.flags))
    uses = [site for site in sites if site.origin != "constant"]
    with warnings.catch_warnings(action="ignore"):  # about the patterns' syntax
        cases = [examiner.case(site) for site in track(uses, description="analysing")]
        cases = _one_guess_per_place(cases)
        cases += examiner.constants([site for site in sites if site.origin == "constant"])
        cases.sort(key=lambda case: case.site.location)
        # Copies that are silenced or safe take no number, so that a new one changes no other's.
        for case in cases:
            if case.status in ("reported", *UNEXAMINED):
                case.fingerprint = fingerprints.of_site(case.site)
            if case.fingerprint in baseline:
                case.status = "accepted"
        _confirm([case for case in cases if case.status == "reported"], max_length, track)
        reported = [case for case in cases if case.status == "reported"]
        for case in track(reported, description="mending"):
            case.advice = examiner.advice(case)
    skipped = {each: fingerprints.of_skipped(each) for each in survey.skipped}
    return Audit(cases, max_length, survey.files, skipped, baseline)


def _badness(case: Case) -> tuple[int, int]:
    return get_args(Status).index(case.status), case.slow.length if case.slow else 0


def _one_guess_per_place(cases: list[Case]) -> list[Case]:
    """Of the patterns at one place that are known only in part, the worst stands for all."""
    guesses: dict[Location, Case] = {}
    sure = {x.site.location for x in cases if x.status == "reported" and not x.site.doubt}
    for case in sorted(cases, key=_badness):
        if case.site.doubt and case.site.location not in sure:
            guesses.setdefault(case.site.location, case)
    return [x for x in cases if not x.site.doubt or guesses.get(x.site.location) is x]


def _calls_of(site: Site) -> list[Call]:
    """One of each kind, with the longest text that it gets."""
    calls = {}
    for call in sorted(
        site.calls, key=lambda call: math.inf if call.longest is None else call.longest
    ):
        has_pos = call.has_pos and call.mode in ("match", "fullmatch")
        calls[call.mode, has_pos] = call._replace(has_pos=has_pos)
    return [calls[key] for key in sorted(calls)] or [_ASSUMED]


class _Examiner:
    """It works each thing out once, however many places have the pattern."""

    def __init__(self, max_length: float) -> None:
        self._max_length = max_length
        self._audit = cache(audit)
        self._slow_text = cache(slow_text)
        self._safe_length = cache(safe_length)
        self._rewrites = cache(rewrites)

    def case(self, site: Site) -> Case:
        if site.is_silenced:
            return Case(site, "silenced")
        if site.pattern is None:
            return Case(site, "unresolved", note=site.doubt)
        if len(site.pattern) > _LONGEST_PATTERN:
            return Case(site, "unknown", note=f"it has over {_LONGEST_PATTERN:,} characters")
        try:
            pattern, flags = as_parsed(site)
            cases = [self._of_call(site, pattern, flags, call) for call in _calls_of(site)]
        except (thompson.error, ValueError, OverflowError) as mistake:
            if site.doubt:
                return Case(site, "unresolved", note=site.doubt)
            is_foreign = site.engine != "re" or site.origin == "schema"
            return Case(site, "unknown" if is_foreign else "invalid", note=str(mistake))
        worst = min(cases, key=_badness)
        if worst.status == "reported" and site.may_be_impossible:
            note = f"{site.doubt}, and with all of them it is slow"
            return Case(site, "unresolved", note=note)
        if worst.status == "reported":
            return worst
        if site.doubt and not (site.has_only_literal_holes and _has_no_repeat(pattern, flags)):
            return replace(worst, status="unresolved", note=f"only a part is known: {site.doubt}")
        if any(call.overlaps for call in site.calls) and not _is_bounded(pattern, flags):
            note = "with overlapped=True, each match may read the rest of the text again"
            return replace(worst, status="unknown", note=note)
        if not site.calls and self._audit(pattern, flags, "fullmatch").growth == "exponential":
            note = "no call on it was found, and it is exponential in fullmatch"
            return replace(worst, status="unknown", note=note)
        if site.passed_to and self._of_call(site, pattern, flags, _ASSUMED).status == "reported":
            note = f"it is also passed to {site.passed_to}(), and would be slow in a search there"
            return replace(worst, status="unknown", note=note)
        return worst

    def _of_call(self, site: Site, pattern: Any, flags: int, call: Call) -> Case:
        finding = self._audit(pattern, flags, call.mode, call.has_pos)
        if finding.growth == "linear":
            return Case(site, "linear", finding)
        case = Case(site, "unknown" if finding.growth == "unknown" else "slow", finding)
        try:
            case.slow = self._slow_text(finding) if finding.pieces else None
        except TooHard as reason:
            case.status, case.note = "unknown", f"it is {finding.growth}, but {reason}"
        if case.slow and case.slow.length <= self._max_length:
            case.status = "reported"
        if call.longest is not None and not site.doubt:
            uncut = call._replace(longest=None)
            if self._safe_length(pattern, flags, uncut, SLOW_STEPS, call.longest) >= call.longest:
                return Case(site, "capped", finding, note=f"at most {call.longest:,} characters")
            if case.status == "reported":
                case.note = (
                    f"the text is cut to {call.longest:,} characters, which is not proved safe"
                )
        return case

    def constants(self, sites: list[Site]) -> list[Case]:
        """Those that are exponential, but for any that is built of another one."""
        cases: list[Case] = []
        for site in sorted(sites, key=lambda site: len(site.pieces)):
            if len(site.pattern) > _LONGEST_CONSTANT:
                continue
            if site.pieces and any(x.site.pieces and x.site.pieces <= site.pieces for x in cases):
                continue
            has_lines = ("\n" if isinstance(site.pattern, str) else b"\n") in site.pattern
            for flags in (0, re.VERBOSE.value) if has_lines else (0,):
                try:
                    if (
                        self._audit(site.pattern, flags, _ASSUMED.mode, False).growth
                        == "exponential"
                    ):
                        cases.append(self.case(replace(site, flags=flags)))
                        break
                except (thompson.error, ValueError, OverflowError):
                    continue
        return cases

    def advice(self, case: Case) -> Advice:
        """Nothing is proved of a pattern that is known only in part."""
        assert case.finding is not None and case.slow is not None
        site, pattern, flags = case.site, case.finding.pattern, case.finding.flags
        advice = Advice([], 0, _runs_on_thompson(pattern, flags))
        if site.doubt:
            advice.runs_on_thompson &= site.has_only_literal_holes
            return advice
        calls = tuple(call._replace(longest=None) for call in _calls_of(site))
        is_all_in_tree = not parse_again(pattern, flags).features  # so a rewrite can be checked
        if len(pattern) <= _LONGEST_MENDED and advice.runs_on_thompson and is_all_in_tree:
            advice.rewrites = self._rewrites(pattern, flags, calls, site.origin == "schema")
        lengths = [
            self._safe_length(pattern, flags, call, HARMLESS_STEPS, case.slow.length)
            for call in calls
        ]
        advice.safe_length = min(lengths)
        return advice


def _has_no_repeat(pattern: Any, flags: int) -> bool:
    nodes = tree.descendants(parse_again(pattern, flags).root)
    return not any(isinstance(node, tree.Repeat) and node.most > 1 for node in nodes)


def _is_bounded(pattern: Any, flags: int) -> bool:
    nodes = tree.descendants(parse_again(pattern, flags).root)
    return all(node.longest < tree.UNBOUNDED for node in nodes)


def _runs_on_thompson(pattern: Any, flags: int) -> bool:
    try:
        return bool(thompson.compile(pattern, flags).linear)
    except thompson.error:
        return False


def _confirm(cases: Iterable[Case], max_length: float, track: Track) -> None:
    jobs: dict[tuple[Any, ...], list[Case]] = {}
    for case in cases:
        flags = case.site.flags if case.site.engine == "regex" else case.finding.flags  # type: ignore[union-attr]
        jobs.setdefault((case.finding, case.slow, case.site.engine, flags), []).append(case)
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        timings = pool.map(lambda job: timed(*job, max_length), jobs)  # type: ignore[call-arg]
        timings = track(timings, total=len(jobs), description="timing")  # type: ignore[assignment]
        for ((finding, slow, engine, _), alike), timing in zip(jobs.items(), timings, strict=True):
            for case in alike:
                if timing.outcome == "quick":
                    case.status = "unconfirmed"
                    case.note = f"{engine} was quick on the slow text, but may not be on another"
                elif timing.outcome == "untimed":
                    case.note = "; ".join(
                        filter(None, [case.note, f"it could not be timed: {timing.why}"])
                    )
                elif timing.n > slow.n:
                    case.slow = SlowText(timing.n, length_of(finding, timing.n))
    finally:
        pool.shutdown(cancel_futures=True)
