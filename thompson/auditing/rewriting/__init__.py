"""Find a linear pattern to write in place of a slow one, and prove what it changes.

Each round proposes edits to the parts that compete. Of those that make the slow text faster, it
takes the one that changes the results least. Then the analysis runs again, until nothing is slow.

edits.py    the proposals
samples.py  how near a proposal is to the pattern
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from thompson.auditing.finding import Finding, source_of
from thompson.auditing.rewriting.edits import Edit, Edits
from thompson.auditing.rewriting.samples import Samples
from thompson.auditing.sites import Call
from thompson.auditing.slowness import Steps
from thompson.auditing.verdict import audit
from thompson.automata.classes import Symbols, text_of_codes
from thompson.automata.graphs import Effort, TooHard
from thompson.automata.positions import regular
from thompson.automata.results import Results
from thompson.errors import UnsupportedError
from thompson.nfa.build import build_nfa
from thompson.syntax.parser import parse_again
from thompson.syntax.postfix import to_postfix

_EFFORT = 6_000_000  # units for the whole search
_EFFORT_FOR_BETTER = 700_000  # of those, once a linear pattern is found
_EFFORT_OF_PROOF = 2_000_000
_EFFORT_OF_CHECK = 150_000  # to compare one edit, or to count its steps
_UNITS_PER_PROPOSAL, _UNITS_PER_CHAR = 1_000, 5  # to try it on the samples
_MOST_ROUNDS = 16
_CANDIDATES = 4  # edits of one pattern that are compared exactly, and pursued
_LENGTHENING = 3  # characters, from one search for a short difference to the next
_MOST_HARD_CHECKS = 3  # comparisons that pass their limit, after which no more are tried
_PUMPS = 12
_FASTER = 0.7  # of the gain in steps when the pumps are doubled


class Rewrite(NamedTuple):
    """`differs_on` is a shortest text on which a call gives another result, if there is one."""

    pattern: Any
    degree: int
    differs_on: Any
    needs_atomic: bool
    has_same_spans: bool = True  # so that at most its groups differ
    losses: tuple[str, ...] = ()  # what its edits give up, where that is easily said


class _Draft(NamedTuple):
    pattern: Any
    is_same: bool = True  # as the original, by proof
    needs_atomic: bool = False
    rounds: int = 0
    losses: tuple[str, ...] = ()


def rewrites(pattern: Any, flags: int, calls: Sequence[Call], is_portable: bool) -> list[Rewrite]:
    """A linear one, if one is found. If its results differ, a faster one with the same comes first.

    One that `is_portable` has no atomic group and no possessive repeat, which JavaScript lacks.
    """
    found: list[Rewrite] = []
    with suppress(TooHard, UnsupportedError, RecursionError):
        found = _Search(pattern, flags, calls, is_portable).run()
    return found


class _Search:
    """Depth first, and never into a draft that is further from the original than the best one."""

    def __init__(self, pattern: Any, flags: int, calls: Sequence[Call], is_portable: bool) -> None:
        self.original = pattern
        self.flags = flags
        self.calls = calls
        self.is_portable = is_portable
        self.effort = Effort(_EFFORT)
        self.samples = Samples(pattern, flags, {call.mode for call in calls}, self.effort)
        self.seen = {pattern}
        self.first_degree = math.inf
        self.hard_checks = 0
        self.linear: _Draft | None = None
        self.same_but_faster: Rewrite | None = None

    def run(self) -> list[Rewrite]:
        with suppress(TooHard):
            self.mend(_Draft(self.original))
        found = []
        with suppress(TooHard):
            found += [self.proved(self.linear)] if self.linear else []
        if self.same_but_faster and not (found and found[0].differs_on is None):
            found.insert(0, self.same_but_faster)
        return found

    def proved(self, draft: _Draft) -> Rewrite:
        """With the text on which it differs. Raises `TooHard`."""
        same = Rewrite(draft.pattern, 1, None, draft.needs_atomic, losses=draft.losses)
        if draft.is_same:
            return same
        effort = Effort(_EFFORT_OF_PROOF)
        try:
            text = self.difference(self.original, draft, effort)
        except TooHard:  # a short text may still be found
            text = self.short_difference(draft)
            return same._replace(differs_on=text, has_same_spans=False)
        if text is None:
            return same
        differing = same._replace(differs_on=text, has_same_spans=False)
        with suppress(TooHard):
            if self.difference(self.original, draft, effort, with_groups=False) is None:
                return differing._replace(has_same_spans=True)
        return differing

    def short_difference(self, draft: _Draft) -> Any:
        """It looks at longer and longer texts, until it finds one or raises `TooHard`."""
        effort = Effort(_EFFORT_OF_PROOF)
        longest = self.samples.shortest + 1
        while (text := self.difference(self.original, draft, effort, longest=longest)) is None:
            longest += _LENGTHENING
        return text

    def mend(self, draft: _Draft) -> None:
        findings = [
            audit(draft.pattern, self.flags, call.mode, call.has_pos, self.effort)
            for call in self.calls
        ]
        worst = max(findings, key=lambda each: (each.degree or math.inf, bool(each.pieces)))
        if worst.growth == "linear":
            self.linear = draft
            self.effort.left = min(self.effort.left, _EFFORT_FOR_BETTER)
            return
        self.note_progress(draft, worst)
        if worst.pieces and draft.rounds < _MOST_ROUNDS:
            for better in self.improvements(draft, worst):
                if self.linear is None or self.rank(better) < self.rank(self.linear):
                    self.mend(better)

    def rank(self, draft: _Draft) -> tuple[bool, float, int, bool]:
        distance = self.samples.distance(draft.pattern)
        loss = math.inf if distance is None else distance
        return not draft.is_same, loss, draft.rounds, draft.needs_atomic

    def note_progress(self, draft: _Draft, worst: Finding) -> None:
        if not draft.rounds:
            self.first_degree = worst.degree or math.inf
        best = self.same_but_faster.degree if self.same_but_faster else self.first_degree
        if draft.is_same and worst.degree and worst.degree < best:
            self.same_but_faster = Rewrite(draft.pattern, worst.degree, None, draft.needs_atomic)

    def improvements(self, draft: _Draft, finding: Finding) -> list[_Draft]:
        """The nearest first."""
        gain = self.gain(draft.pattern, finding)
        found = []
        for edit, pattern in self.proposals(draft.pattern, finding):
            if self.gain(pattern, finding) > _FASTER * gain:
                continue
            self.seen.add(pattern)
            needs_atomic = draft.needs_atomic or edit.needs_atomic
            changed = _Draft(pattern, False, needs_atomic, draft.rounds + 1, draft.losses)
            keeps_results = self.keeps_results(draft, changed)
            if edit.loss and not keeps_results:
                changed = changed._replace(losses=(*draft.losses, edit.loss))
            if keeps_results or not edit.must_keep_results:
                found.append(changed._replace(is_same=draft.is_same and keeps_results))
            if len(found) == _CANDIDATES:
                break
        return sorted(found, key=self.rank)

    def keeps_results(self, draft: _Draft, changed: _Draft) -> bool:
        """False if that is not proved. A text on which they differ joins the samples."""
        if self.hard_checks == _MOST_HARD_CHECKS:
            return False
        try:
            with self.effort.part(_EFFORT_OF_CHECK) as effort:
                text = self.difference(draft.pattern, changed, effort)
        except TooHard:
            self.hard_checks += 1
            return False
        if text is not None:
            self.samples.add(text)
        return text is None

    def proposals(self, pattern: Any, finding: Finding) -> list[tuple[Edit, Any]]:
        found = {}
        so_far = self.samples.distance(pattern) or 0
        for edit in dict.fromkeys(Edits(finding)):
            source = edit.applied(source_of(pattern))
            changed = source if isinstance(pattern, str) else source.encode("latin-1")
            if changed in self.seen or (edit.needs_atomic and self.is_portable):
                continue
            self.effort.spend(_UNITS_PER_PROPOSAL + _UNITS_PER_CHAR * len(source))
            distance = self.samples.distance(changed)
            if distance is not None and not (edit.must_keep_results and distance > so_far):
                found[edit, changed] = distance
        return sorted(found, key=found.__getitem__)

    def gain(self, pattern: Any, finding: Finding) -> float:
        """By how much the steps on a finding's text grow when its pumps are doubled."""
        self.effort.spend(_UNITS_PER_PROPOSAL)
        with suppress(TooHard), self.effort.part(_EFFORT_OF_CHECK) as effort:
            steps = Steps(pattern, self.flags, finding.mode, effort)
            none, few, many = (steps.on(finding.text(n * _PUMPS), finding.pos) for n in range(3))
            return (many - none) / max(few - none, 1) if many < math.inf else math.inf
        return math.inf

    def difference(
        self,
        pattern: Any,
        draft: _Draft,
        effort: Effort,
        with_groups: bool = True,
        longest: float = math.inf,
    ) -> Any:
        """A shortest text on which a call tells them apart, or None. Raises `TooHard`."""
        trees = [parse_again(each, self.flags) for each in (pattern, draft.pattern)]
        try:
            nfas = [regular(build_nfa(to_postfix(each, with_groups))) for each in trees]
        except UnsupportedError as refusal:
            raise TooHard(refusal.msg) from None
        is_text = isinstance(pattern, str)
        symbols = Symbols(nfas, is_text, effort)
        results = {
            call.mode: Results(nfas, symbols, call.mode, effort, longest) for call in self.calls
        }
        words = [word for each in results.values() if (word := each.shortest()) is not None]
        if words:
            shortest: list[int] = min(words, key=len)
            return text_of_codes(shortest, is_text)
        if any(
            results[call.mode].differ_from_any_position() for call in self.calls if call.has_pos
        ):
            raise TooHard("they differ only in a call that starts inside the text")
        return None
