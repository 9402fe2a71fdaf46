"""The answer for one pattern, from the cheapest analysis that settles it.

1. With no loop, it is linear.
2. All the paths of the NFA give an upper bound. If that is linear, it is the answer.
3. The paths that `re` tries, on texts of a few chosen symbols, give a lower bound and a slow text.
   If the two bounds meet, that is the answer.
4. The paths that `re` tries on all texts give the exact answer, unless there are too many places.
   Then smaller tries may still raise the lower bound to the upper one.

A bounded repeat has no loop, and yet `(a{1,30}){1,30}b` hangs. So a pattern with counts is
analysed once more, with loops in their place.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from thompson.auditing import counts
from thompson.auditing.ambiguity import EXPONENTIAL, Ambiguity, ambiguity_of
from thompson.auditing.automaton import CallNFA, call_nfa
from thompson.auditing.finding import Finding, Span, pumped
from thompson.auditing.form import Counting, Enclosure, Form
from thompson.auditing.parts import competing_parts
from thompson.auditing.paths import Paths
from thompson.auditing.steps import StepBound, StepCounter, steps_by_backtracking
from thompson.automata.classes import first_bit, text_of_codes
from thompson.automata.graphs import Effort, TooHard, shortest_path, without_collecting
from thompson.automata.places import Place, Places
from thompson.automata.results import Mode, check_mode
from thompson.errors import UnsupportedError
from thompson.syntax import tree
from thompson.syntax.flags import REGEX, REVERSE
from thompson.syntax.parser import parse_with_spans
from thompson.syntax.tree import Node, Tree

EFFORT = 800_000  # units for one pattern: see `Effort`
_SMALL_SHARE, _USUAL_SHARE, _LARGE_SHARE = 0.2, 0.5, 0.7  # of what is left, for one try
_FAILING_SYMBOLS = 3  # are tried beside those of the upper bound's text
_AS_BAD_AS_EXPONENTIAL = 10  # a degree
_PUMPS = 20  # for checking a text by counting; few enough to stay within any long count
_STILL_GROWING = 1.3  # times the cost of a character, when the text is doubled
_HANGING_STEPS = 10**4  # for each character, from which a bounded repeat counts as a loop
_REFERENCES = "it has a backreference that is not regular"
_SHORT_TEXT = 100  # characters
_STEPS_PER_CHAR = 4  # arrivals in a state, for each character that a path consumes
_MANY_CHOICES = "its choices may multiply, though no slow text was found"
_LONG_COUNTS = "its counts are too large to analyse"
_LOOP_BEHIND = "a lookbehind has a lookahead with a loop inside it"


class Result(NamedTuple):
    """The degree is at least `degree`, by the text of `pieces`, and at most `most`."""

    degree: float
    most: float
    pieces: tuple[Any, ...] = ()
    parts: list[Enclosure] = []
    doubt: str = ""  # why the two differ
    pos: int = 0
    is_bounded: bool = False  # it has that degree only until the text reaches its counts


_LINEAR = Result(1, 1)


def audit(
    pattern: str | bytes, flags: int, mode: Mode, has_pos: bool = False, payer: Effort | None = None
) -> Finding:
    """With `has_pos`, the call may start anywhere in the text, as a lexer's do.

    Its work is charged to the `payer`, but has a limit of its own.
    """
    check_mode(mode)
    unknown = Finding(pattern, flags, mode, "unknown")
    try:
        parsed, spans = parse_with_spans(pattern, flags)
        with without_collecting():
            analysis = _Verdict(parsed, spans, mode, has_pos)
            result = analysis.run()
    except UnsupportedError as refusal:
        return replace(unknown, note=refusal.msg)
    except RecursionError:
        return replace(unknown, note="its groups are nested too deeply")
    if payer:
        payer.spend(analysis.spent)
    spans_of_parts = tuple(part.span for part in result.parts)
    found = replace(unknown, spans=spans_of_parts, pieces=result.pieces, pos=result.pos)
    if result.degree < result.most:
        return replace(found, note=result.doubt)
    if result.is_bounded:
        found = replace(
            found, note=f"it stops growing so at its counts, of up to {max(analysis.counts):,}"
        )
    if result.degree == EXPONENTIAL:
        return replace(found, growth="exponential")
    degree = int(result.degree)
    return replace(found, growth="polynomial" if degree > 1 else "linear", degree=degree)


class _Verdict:
    def __init__(
        self, parsed: Tree, spans: Mapping[Node, list[Span]], mode: Mode, has_pos: bool
    ) -> None:
        self.has_pos = has_pos and mode in ("match", "fullmatch")  # a search skips there anyway
        self.parsed = parsed
        self.spans = spans
        self.mode = mode
        self.efforts: list[tuple[int, Effort]] = []  # each, and what it was given
        self.automata: dict[tuple[Counting, Mode], CallNFA] = {}
        nodes = list(spans) if parsed.plain else tree.descendants(parsed.root)
        self.repeats = [node for node in nodes if isinstance(node, tree.Repeat)]
        self.counts = [each.most for each in self.repeats if counts.is_counted(each)]
        self.long_counts = list(filter(counts.is_long, self.repeats))
        self.lookbehinds = [node for node in nodes if isinstance(node, tree.Look) and node.behind]

    def beyond_analysis(self) -> str:
        """What the pattern has that `re` lacks, and that can change its growth."""
        if self.parsed.flags & REGEX and self.parsed.flags & REVERSE:
            return "a search in reverse"
        for feature in (tree.TESTS_SEARCH_START, tree.FULL_CASE):
            if feature in self.parsed.features:
                return feature
        if any(body.shortest < body.longest for look in self.lookbehinds for body in look.children):
            return "a lookbehind of varying width"
        is_made_up = any(each.most and each not in self.spans for each in self.repeats)
        return "\\X" if is_made_up else ""

    def run(self) -> Result:
        if unread := self.beyond_analysis():
            is_for_re = not self.parsed.flags & REGEX
            doubt = f"re refuses {unread}" if is_for_re else f"{unread} is not analysed"
            return Result(1, EXPONENTIAL, doubt=doubt)
        result = self.analysed(counts.usual) if any(map(counts.is_loop, self.repeats)) else _LINEAR
        if result.degree < result.most and self.long_counts:
            result = self.with_tight_counts(result)
        ways = counts.ways_through(self.parsed.root)
        if result.degree < EXPONENTIAL and self.counts and ways >= _HANGING_STEPS:
            result = self.with_loose_counts(result)
        if ways >= _HANGING_STEPS**2 and not self.counts:  # as in thirty copies of `a?`
            result = self.with_bounded_choices(result)
        return result

    @property
    def spent(self) -> int:
        return sum(given - each.left for given, each in self.efforts)

    def effort(self, share: float = _USUAL_SHARE) -> Effort:
        """A share of what is left, for one try."""
        given = int(share * (EFFORT - self.spent))
        self.efforts.append((given, Effort(given)))
        return self.efforts[-1][1]

    def automaton(self, counting: Counting, mode: Mode) -> CallNFA:
        if (counting, mode) not in self.automata:
            self.automata[counting, mode] = call_nfa(
                self.parsed, self.spans, counting, mode, self.effort()
            )
        return self.automata[counting, mode]

    def upper_bound(self, automaton: CallNFA) -> Ambiguity:
        return ambiguity_of(Paths(automaton, None, self.effort()))

    def analysed(self, counting: Counting) -> Result:
        try:
            automaton = self.automaton(counting, self.mode)
            bound = self.upper_bound(automaton)
        except TooHard as reason:
            return Result(1, EXPONENTIAL, doubt=str(reason))
        result = Result(1, bound.degree)
        if bound.degree == 1:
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
        if automaton.has_loop_behind:
            is_true = False
            with suppress(TooHard):
                is_true = result.degree > 1 and self.grows(result)
            degree = result.degree if is_true else 1
            return result._replace(degree=degree, most=bound.degree, doubt=_LOOP_BEHIND)
        return result

    def with_failing_references(self, counting: Counting, known: Result) -> Result:
        """A reference that takes any text lets a match succeed too easily to show a slow one."""
        if known.pieces:
            return known
        with suppress(TooHard):
            automaton = CallNFA(
                Form(self.parsed, self.spans, counting, "none"), self.mode, self.effort()
            )
            known = self.on_texts_of(automaton.symbols.everything, automaton, known, _LARGE_SHARE)
        # Its ending is dropped, since a real reference might match that.
        return known._replace(pieces=(*known.pieces[:-1], *[end[:0] for end in known.pieces[-1:]]))

    def on_texts_of(self, symbols: int, automaton: CallNFA, known: Result, share: float) -> Result:
        effort = self.effort(share)
        places = Places(automaton, effort)
        every = places.of_all_texts(symbols)
        first = places.first_of(every)
        found = ambiguity_of(Paths(automaton, first, effort), known.most)
        if found.degree > known.degree:
            known = _with_text(known, automaton, found)
        if self.has_pos and known.degree < known.most and first != every:
            found = ambiguity_of(Paths(automaton, every, effort), known.most)
            if found.degree > known.degree:
                known = _with_text(known, automaton, found, _way_to(found.first_place, first))
        return known

    def by_smaller_tries(self, counting: Counting, bound: Ambiguity, known: Result) -> Result:
        """Raise the lower bound: by the first attempt of a search, or by fewer symbols still."""
        automaton = self.automaton(counting, self.mode)
        failing = automaton.symbols.rarest(1)
        tries = [(_symbols_in([word]) | failing, self.mode) for word in bound.words[1::2]]
        if self.mode in ("search", "findall"):
            tries.append((_symbols_in(bound.words) | failing, "match"))
        with suppress(TooHard):
            to_loops = Paths(automaton, None, self.effort()).symbols_to_loops()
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
        with suppress(TooHard):
            if tight.degree == known.most and self.grows(tight):
                return tight._replace(most=known.most)
        if tight.degree > known.degree:
            return known._replace(pieces=tight.pieces, parts=tight.parts, pos=tight.pos)
        return known

    def with_loose_counts(self, known: Result) -> Result:
        """Read the counts as loops. If that is slower, try its text on the pattern itself."""
        try:
            automaton = self.automaton(counts.loosened, self.mode)
            bound = self.upper_bound(automaton)
            # Each degree that the loops add multiplies the cost by a count. One count is harmless.
            added = bound.degree - known.degree
            if added <= 1 or max(self.counts) ** added < _HANGING_STEPS:
                return known
            guesses = [self.analysed(counts.loosened)]
            # With loops it may match, and so be quick, on a text that is wrong for the counts.
            failing = [first_bit(automaton.symbols.rarest(1))]
            pumped_symbols = dict.fromkeys(each for word in bound.words[1::2] for each in word)
            texts = [[*bound.words[:-1], ending] for ending in ([], failing)]
            texts += [[bound.words[0], [symbol], failing] for symbol in pumped_symbols]
            for words in texts:
                guesses.append(_with_text(known, automaton, bound._replace(words=words)))
            for guess in guesses:
                if guess.degree > known.degree and self.is_costly(guess, known.degree):
                    return guess._replace(most=guess.degree, is_bounded=True)
        except TooHard:
            return known._replace(most=EXPONENTIAL, doubt=known.doubt or _LONG_COUNTS)
        return self.with_bounded_choices(known)

    def with_bounded_choices(self, known: Result) -> Result:
        """Choices can multiply with no loop and no known slow text, so bound all short texts."""
        if known.most > 1:
            return known
        steps = _STEPS_PER_CHAR * _HANGING_STEPS * _SHORT_TEXT
        with suppress(TooHard):
            automaton = self.automaton(counts.for_length(_SHORT_TEXT), self.mode)
            for uses_places in (False,) if automaton.form.guesses else (False, True):
                bound = StepBound(automaton, Effort(EFFORT // 2))
                if (
                    bound.longest_within(steps, _SHORT_TEXT, uses_places, self.has_pos)
                    == _SHORT_TEXT
                ):
                    return known
        return known._replace(most=EXPONENTIAL, doubt=_MANY_CHOICES)

    def is_costly(self, guess: Result, degree: float) -> bool:
        """Whether its text takes `_HANGING_STEPS` times as many steps as that degree explains."""
        n, earlier = _PUMPS, 0.0
        while True:
            factor = self.steps_on(guess, n) / len(pumped(guess.pieces, n)) ** degree
            if factor >= _HANGING_STEPS or factor <= _STILL_GROWING * earlier:
                return bool(factor >= _HANGING_STEPS)
            n, earlier = 2 * n, factor

    def grows(self, result: Result) -> bool:
        """Whether a text from another form of the pattern has its degree on the pattern itself."""
        short, long = (self.steps_on(result, n) for n in (_PUMPS, 2 * _PUMPS))
        if long == math.inf:
            return True
        return bool(long > short * 2 ** (min(result.degree, _AS_BAD_AS_EXPONENTIAL) - 1))

    def steps_on(self, result: Result, n: int) -> float:
        """Infinite if there are too many to count one by one. Raises `TooHard`."""
        text = pumped(result.pieces, n)
        automaton = self.automaton(counts.for_length(len(text)), self.mode)
        effort = Effort(EFFORT)  # apart from the analysis, whose work would be wasted without it
        if automaton.form.guesses:
            raise TooHard(_REFERENCES)
        if automaton.has_loop_behind:
            return steps_by_backtracking(self.parsed, self.mode, text, result.pos, effort)
        return StepCounter(automaton, effort).on(text, result.pos).consumed


def _symbols_in(words: list[list[int]]) -> int:
    return sum({1 << symbol for word in words for symbol in word})


def _way_to(goal: Place | None, starts: list[Place]) -> list[int]:
    def steps(place: Place) -> list[tuple[int, Place]]:
        return [(first_bit(symbols), later) for later, symbols in place.onward.items()]

    found = shortest_path(starts, steps, lambda place: place is goal)
    assert found is not None
    return found[1]


def _with_text(
    known: Result, automaton: CallNFA, found: Ambiguity, skipped: Sequence[int] = ()
) -> Result:
    """The call starts after the `skipped` symbols."""
    words = [[*skipped, *word] for word in found.words[:1]] + found.words[1:]
    is_text = isinstance(automaton.form.tree.pattern, str)
    codes = automaton.symbols.codes
    pieces = tuple(text_of_codes([codes[symbol] for symbol in word], is_text) for word in words)
    parts = competing_parts(automaton, found)
    return known._replace(degree=found.degree, pieces=pieces, parts=parts, pos=len(skipped))
