"""The answer for one pattern, from the cheapest analysis that settles it.

1. With no loop, it is linear.
2. All the paths of the NFA give an upper bound. If that is linear, it is the answer.
3. The paths that `re` tries, on texts of a few chosen symbols, give a lower bound and a slow text.
   If the two bounds meet, that is the answer.
4. The paths that `re` tries on all texts give the exact answer, unless there are too many places.
   Then smaller tries may still raise the lower bound to the upper one.

A bounded repeat has no loop, and yet `(a{1,30}){1,30}b` hangs. So a pattern with long counts is
analysed once more, with loops in their place.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, get_args

from thompson.auditing import counts
from thompson.auditing.ambiguity import EXPONENTIAL, Ambiguity, ambiguity_of
from thompson.auditing.automaton import Automaton
from thompson.auditing.finding import Finding, Mode, Span, pumped
from thompson.auditing.form import Counting, Enclosure, Form
from thompson.auditing.graphs import Effort, TooHard, without_collecting
from thompson.auditing.parts import competing_parts
from thompson.auditing.paths import Paths, count_paths
from thompson.auditing.places import Places
from thompson.auditing.symbols import first_bit
from thompson.errors import UnsupportedError
from thompson.syntax import tree
from thompson.syntax.parser import parse_with_spans
from thompson.syntax.tree import Node, Tree

EFFORT = 800_000  # units for one pattern: see `Effort`
_SMALL_SHARE, _USUAL_SHARE, _LARGE_SHARE = 0.2, 0.5, 0.7  # of what is left, for one try
_FAILING_SYMBOLS = 3  # are tried beside those of the upper bound's text
_AS_BAD_AS_EXPONENTIAL = 10  # a degree
_PUMPS = 20  # for checking a text by counting; few enough to stay within any long count
_HANGING_STEPS = 10**5  # for each character, from which a bounded repeat counts as a loop
_REFERENCES = "it has a backreference that is not regular"


class Result(NamedTuple):
    """The degree is at least `degree`, by the text of `pieces`, and at most `most`."""

    degree: float
    most: float
    pieces: tuple[Any, ...] = ()
    parts: list[Enclosure] = []
    doubt: str = ""  # why the two differ


_LINEAR = Result(1, 1)


def audit(pattern: str | bytes, flags: int, mode: Mode) -> Finding:
    if mode not in get_args(Mode):
        raise ValueError(f"mode must be search, match, fullmatch or findall, not {mode!r}")
    unknown = Finding(pattern, flags, mode, "unknown")
    try:
        parsed, spans = parse_with_spans(pattern, flags)
        with without_collecting():
            result = _Audit(parsed, spans, mode).run()
    except UnsupportedError as refusal:
        return replace(unknown, note=refusal.msg)
    except RecursionError:
        return replace(unknown, note="its groups are nested too deeply")
    spans_of_parts = tuple(part.span for part in result.parts)
    found = replace(unknown, spans=spans_of_parts, pieces=result.pieces)
    if result.degree < result.most:
        return replace(found, note=result.doubt)
    if bounds := _bounds(result):
        found = replace(found, note=f"it stops growing so at its counts, of up to {max(bounds):,}")
    if result.degree == EXPONENTIAL:
        return replace(found, growth="exponential")
    degree = int(result.degree)
    return replace(found, growth="polynomial" if degree > 1 else "linear", degree=degree)


class _Audit:
    def __init__(self, parsed: Tree, spans: Mapping[Node, list[Span]], mode: Mode) -> None:
        self.parsed = parsed
        self.spans = spans
        self.mode = mode
        self.efforts: list[tuple[int, Effort]] = []  # each, and what it was given
        self.automata: dict[tuple[Counting, Mode], Automaton] = {}
        nodes = list(spans) if parsed.plain else tree.descendants(parsed.root)
        self.repeats = [node for node in nodes if isinstance(node, tree.Repeat)]
        self.long_counts = list(filter(counts.is_long, self.repeats))
        self.lookbehinds = [node for node in nodes if isinstance(node, tree.Look) and node.behind]

    def run(self) -> Result:
        if any(body.shortest < body.longest for look in self.lookbehinds for body in look.children):
            return Result(1, EXPONENTIAL, doubt="re refuses a lookbehind of varying width")
        if not all(each in self.spans for each in self.repeats):  # the parser has made them up
            return Result(1, EXPONENTIAL, doubt="re refuses \\X")
        result = self.analysed(counts.usual) if any(map(counts.is_loop, self.repeats)) else _LINEAR
        if result.degree < result.most and self.long_counts:
            result = self.with_tight_counts(result)
        if result.degree < EXPONENTIAL and self.long_counts:
            result = self.with_loose_counts(result)
        return result

    def effort(self, share: float = _USUAL_SHARE) -> Effort:
        """A share of what is left, for one try."""
        given = int(share * (EFFORT - sum(given - each.left for given, each in self.efforts)))
        self.efforts.append((given, Effort(given)))
        return self.efforts[-1][1]

    def automaton(self, counting: Counting, mode: Mode) -> Automaton:
        if (counting, mode) not in self.automata:
            cannot_unfold = self.parsed.recalls and any(map(_has_group, self.lookbehinds))
            try:
                form = Form(self.parsed, self.spans, counting, "any" if cannot_unfold else None)
                self.automata[counting, mode] = Automaton(form, mode, self.effort())
            except UnsupportedError:  # the references cannot be unfolded
                form = Form(self.parsed, self.spans, counting, "any")
                self.automata[counting, mode] = Automaton(form, mode, self.effort())
        return self.automata[counting, mode]

    def upper_bound(self, automaton: Automaton) -> Ambiguity:
        return ambiguity_of(Paths(automaton, None, None, self.effort()))

    def analysed(self, counting: Counting, dull: float = 1) -> Result:
        """An upper bound of `dull` or less is not looked into."""
        try:
            automaton = self.automaton(counting, self.mode)
            bound = self.upper_bound(automaton)
        except TooHard as reason:
            return Result(1, EXPONENTIAL, doubt=str(reason))
        result = Result(1, bound.degree)
        if bound.degree <= dull:
            return result
        few = _symbols_in(bound.words) | automaton.symbols.rarest(_FAILING_SYMBOLS)
        try:
            result = self.on_texts_of(few, automaton, result, _SMALL_SHARE)
            if result.degree < result.most and few != automaton.symbols.everything:
                result = self.on_texts_of(
                    automaton.symbols.everything, automaton, result, _LARGE_SHARE
                )
            result = result._replace(most=result.degree)
        except TooHard as reason:
            result = self.by_smaller_tries(counting, bound, result._replace(doubt=str(reason)))
        if automaton.form.guesses:
            result = self.with_failing_references(counting, result._replace(most=bound.degree))
            return result._replace(degree=1, doubt=_REFERENCES)
        return result

    def with_failing_references(self, counting: Counting, known: Result) -> Result:
        """A reference that takes any text lets a match succeed too easily to show a slow one."""
        if known.pieces:
            return known
        with suppress(TooHard):
            automaton = Automaton(
                Form(self.parsed, self.spans, counting, "none"), self.mode, self.effort()
            )
            known = self.on_texts_of(automaton.symbols.everything, automaton, known, _LARGE_SHARE)
        # Its ending is dropped, since a real reference might match that.
        return known._replace(pieces=(*known.pieces[:-1], *[end[:0] for end in known.pieces[-1:]]))

    def on_texts_of(
        self, symbols: int, automaton: Automaton, known: Result, share: float
    ) -> Result:
        effort = self.effort(share)
        places = Places(automaton, effort)
        paths = Paths(automaton, places.of_all_texts(symbols), places.lookbehinds.first, effort)
        found = ambiguity_of(paths, known.most)
        return _with_text(known, automaton, found) if found.degree > known.degree else known

    def by_smaller_tries(self, counting: Counting, bound: Ambiguity, known: Result) -> Result:
        """Raise the lower bound: by the first attempt of a search, or by fewer symbols still."""
        automaton = self.automaton(counting, self.mode)
        failing = automaton.symbols.rarest(1)
        tries = [(_symbols_in([word]) | failing, self.mode) for word in bound.words[1::2]]
        if self.mode in ("search", "findall"):
            tries.append((_symbols_in(bound.words) | failing, "match"))
        with suppress(TooHard):
            to_loops = Paths(automaton, None, None, self.effort()).symbols_to_loops()
            tries += [(symbols | failing, self.mode) for symbols in to_loops]
        for symbols, mode in dict.fromkeys(tries):
            if known.degree < known.most:
                with suppress(TooHard):
                    known = self.on_texts_of(
                        symbols, self.automaton(counting, mode), known, _SMALL_SHARE
                    )
        if known.pieces:
            return known
        words = [*bound.words[:-1], [first_bit(failing)]]  # a guess, which is still worth timing
        return _with_text(known, automaton, bound._replace(words=words))._replace(degree=1)

    def with_tight_counts(self, known: Result) -> Result:
        """Where the counts make too many places, look for a text that reaches the upper bound."""
        tight = self.analysed(counts.tightened)
        if tight.degree == known.most and self.grows(tight):
            return tight._replace(most=known.most)
        is_better = tight.degree > known.degree
        return known._replace(pieces=tight.pieces, parts=tight.parts) if is_better else known

    def with_loose_counts(self, known: Result) -> Result:
        longest = max(each.most for each in self.long_counts)
        harmless = math.ceil(math.log(_HANGING_STEPS, longest)) - 1  # more degrees
        loose = self.analysed(counts.loosened, dull=known.degree + harmless)
        if known.degree < loose.degree < EXPONENTIAL and (bounds := _bounds(loose)):
            if min(bounds) ** (loose.degree - known.degree) >= _HANGING_STEPS and self.grows(loose):
                return loose._replace(most=loose.degree)
        if loose.degree < EXPONENTIAL:  # but it may be so on a text that is too short to match
            with suppress(TooHard):
                automaton = self.automaton(counts.loosened, self.mode)
                loose = _with_text(loose, automaton, self.upper_bound(automaton))
        if loose.degree == EXPONENTIAL and _bounds(loose):
            if self.steps_on(pumped(loose.pieces, _PUMPS)) > _HANGING_STEPS:
                return loose._replace(most=EXPONENTIAL)
        return known

    def grows(self, result: Result) -> bool:
        """Whether a text from another form of the pattern has its degree on the pattern itself."""
        short, long = (self.steps_on(pumped(result.pieces, n)) for n in (_PUMPS, 2 * _PUMPS))
        return bool(long > short * 2 ** (min(result.degree, _AS_BAD_AS_EXPONENTIAL) - 1))

    def steps_on(self, text: str | bytes) -> int:
        try:
            automaton = self.automaton(counts.for_length(len(text)), self.mode)
            effort = self.effort()
            symbols = list(map(automaton.symbols.of, text))
            steps = count_paths(Places(automaton, effort), symbols, effort)
        except TooHard:
            return 0
        return 0 if automaton.form.guesses else steps


def _symbols_in(words: list[list[int]]) -> int:
    return sum({1 << symbol for word in words for symbol in word})


def _with_text(known: Result, automaton: Automaton, found: Ambiguity) -> Result:
    codes = [[automaton.symbols.codes[symbol] for symbol in word] for word in found.words]
    is_text = isinstance(automaton.form.tree.pattern, str)
    pieces = tuple("".join(map(chr, word)) if is_text else bytes(word) for word in codes)
    parts = competing_parts(automaton, found)
    return known._replace(degree=found.degree, pieces=pieces, parts=parts)


def _bounds(result: Result) -> list[int]:
    """Those of the competing parts that are long counts."""
    repeats = [part.node for part in result.parts if isinstance(part.node, tree.Repeat)]
    return [each.most for each in repeats if counts.LOOSE_FROM <= each.most < tree.UNBOUNDED]


def _has_group(node: Node) -> bool:
    kinds = (tree.Group, tree.Reference, tree.Conditional)
    return any(isinstance(each, kinds) for each in tree.descendants(node))
