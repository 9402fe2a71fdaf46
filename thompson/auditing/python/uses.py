"""The places where patterns are handed over, and the calls that are made on them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from thompson.auditing.libraries import Taker, function_of_re
from thompson.auditing.python.containers import as_row, subscripted
from thompson.auditing.python.values import (
    Activation,
    Arguments,
    Class,
    Function,
    Instance,
    Items,
    Spot,
    Table,
    Text,
    Unknown,
    Use,
    Values,
    doubt_in,
    has_repeat,
    identity,
    unknown_from,
    within,
)
from thompson.auditing.sites import Call
from thompson.auditing.sources.code import may_repeat_a_group

_LINEAR_DATA_FRAMES = {"polars"}
_MOST_GUESSES = 12  # patterns at one place that are known only in part
_DEEPEST_TABLE = 4


class Uses:
    """`constants` has each string that looks as if it could be an exponential pattern."""

    def __init__(self, switches: set[str]) -> None:
        self.constants: dict[tuple[str, Spot], Text] = {}
        self.followed: set[Spot] = set()  # functions, by where they are defined
        self.unfollowed: set[Spot] = set()  # those with a call that was not followed, or not seen
        self.blind_calls: set[str] = set()  # methods that are called on an unknown object
        self.switches_seen: set[str] = set()
        self._guesses: dict[Spot, set[str]] = {}
        self._switches = switches
        self._uses: dict[tuple[object, ...], Use] = {}

    def note_text(self, text: Text) -> None:
        if ")" in text.value and may_repeat_a_group(text.value):
            self.constants.setdefault((text.value, text.spot), text)
        elif text.value in self._switches:
            self.switches_seen.add(text.value)

    def touch(self, stack: Sequence[Activation]) -> None:
        for frame in stack:
            if frame.function:
                frame.function.touches_patterns = True

    @property
    def findings(self) -> int:
        return len(self._uses)

    def every(self) -> list[Use]:
        return list(self._uses.values())

    def is_stand_in(self, use: Use) -> bool:
        """Whether it only stands for the patterns of a wrapper's callers, which were all seen."""
        return use.waits_for is not None and all(map(self._has_no_other_callers, use.waits_for))

    def _has_no_other_callers(self, function: Function) -> bool:
        if function.owner and function.name.rpartition(".")[2] in self.blind_calls:
            return False
        return function.spot in self.followed and function.spot not in self.unfollowed

    def take(
        self, taker: Taker, arguments: Arguments, spot: Spot, stack: Sequence[Activation]
    ) -> Values | None:
        """What a call of a function in the table returns, or None if it is given no pattern."""
        is_own = taker.origin == "own"
        given = (arguments.possible if is_own else arguments.get)(*taker.pattern)
        if given is None or not _meets_conditions(taker, arguments):
            return None
        if is_own:  # a list could only come from a branch that this call is not in
            given = [each for each in given if type(each) not in (Items, Table)]
        patterns = [each for value in given for each in _patterns_in(value, taker)]
        if is_own and not patterns:  # it is None until a subclass or a caller sets it
            readers = frozenset(frame.function for frame in stack[-1:] if frame.function)
            patterns = [Unknown("it is set elsewhere", readers)]
        flags = arguments.possible(*taker.flags) or [taker.default_flags]
        uses = [use for each in patterns for use in self._uses_of(each, flags, taker, spot, stack)]
        if taker.call == "compile":
            return list(dict.fromkeys(uses))
        for use in uses:
            use.calls.add(_call(taker, arguments))
            use.callers.setdefault(spot.module, spot)
        return [Unknown()]

    def take_attribute(self, taker: Taker, kind: Class) -> None:
        """The patterns of a subclass of a class in the table."""
        spaces = [each.space.names for each in kind.lineage() if type(each) is Class]
        if spaces[0].keys().isdisjoint([taker.attribute, taker.flags_attribute]):
            return
        flags = next((s[taker.flags_attribute] for s in spaces if taker.flags_attribute in s), None)
        for value in _inherited([s[taker.attribute] for s in spaces if taker.attribute in s]):
            for pattern in _patterns_in(value, taker):
                spot = kind.spot
                if type(pattern) is Text:
                    spot, pattern = pattern.spot, replace(pattern, row=None)
                for use in self._uses_of(pattern, flags or [taker.default_flags], taker, spot, []):
                    if taker.call != "compile":
                        use.calls.add(_call(taker, Arguments([])))

    def call_method(self, use: Use, name: str, arguments: Arguments, spot: Spot) -> None:
        taker = function_of_re(name)
        call = _call(taker, arguments.after(Arguments([[use]])))
        if not taker.count:  # then it takes `pos` and `endpos`
            ends = arguments.get(2, "endpos") or [None]
            limits = [call.longest] if call.longest is not None else []
            limits += [max(ends)] if all(type(end) is int and end >= 0 for end in ends) else []
            has_pos = arguments.get(1, "pos") not in (None, [0])
            overlaps = call.overlaps or _may_be_true(
                arguments.get(3) if call.mode == "findall" else None
            )
            call = Call(call.mode, has_pos, min(limits, default=None), overlaps)
        use.calls.add(call)
        use.callers.setdefault(spot.module, spot)

    def _uses_of(
        self, pattern: Any, flags: Values, taker: Taker, call: Spot, stack: Sequence[Activation]
    ) -> Iterator[Use]:
        self.touch(stack)
        if type(pattern) is Use:
            yield pattern
            return
        engine = taker.engine
        if taker.library and taker.library not in call.module.imports:
            engine = "linear" if call.module.imports & _LINEAR_DATA_FRAMES else engine
        doubt = doubt_in([pattern])
        if flags_doubt := doubt_in(flags):
            why = f"its flags are not known: {flags_doubt.why}"
            doubt = doubt_in([doubt, Unknown(why, flags_doubt.of)])
        if doubt:
            for function in doubt.of:
                function.takes_pattern = True
        spot = _spot_of(pattern, call, stack)
        if doubt and type(pattern) is Text:
            guesses = self._guesses.setdefault(spot, set())
            if len(guesses) < _MOST_GUESSES:
                guesses.add(pattern.value)
            elif pattern.value not in guesses:
                pattern = doubt
        is_known = type(pattern) is Text
        known_flags = [each for each in flags if type(each) is int and is_known]
        for bits in known_flags or [0]:
            key = spot, identity(pattern) if is_known else None, bits, engine, doubt is None
            new = Use(spot, call, pattern, bits, engine, taker.origin, doubt, waits_for=set())
            use = self._uses.setdefault(key, new)
            use.linear_without = taker.linear_without
            if doubt and doubt.of and use.waits_for is not None:
                use.waits_for |= doubt.of
            elif use.waits_for is not None:
                use.waits_for, use.doubt = None, doubt
            yield use


def _meets_conditions(taker: Taker, arguments: Arguments) -> bool:
    def may_be(name: str, truth: bool) -> bool:
        values = arguments.get(name) or []
        return any(type(each) is not bool or each == truth for each in values)

    def surely_is(name: str, truth: bool) -> bool:
        return arguments.get(name) == [truth]

    if any(surely_is(*condition) for condition in taker.unless.items()):
        return False
    return all(may_be(*condition) for condition in taker.only_if.items())


def _patterns_in(value: Any, taker: Taker, depth: int = 0) -> Iterator[Any]:
    """A pattern, or those of a list of them, a list of rules that each begin with one, or a
    dictionary of such lists."""
    if value is None or isinstance(value, int):
        return
    if type(value) is Table and depth < _DEEPEST_TABLE:
        for key, values in value.entries.values():
            for each in values if taker.attribute else as_row([key]):
                yield from _patterns_in(each, taker, depth + 1)
    elif type(value) is Items and depth < _DEEPEST_TABLE:
        for rule in (each for element in value.elements for each in as_row(element)):
            for each in subscripted(rule, [0]) if type(rule) is Items else [rule]:
                yield from _patterns_in(each, taker, _DEEPEST_TABLE)
    elif type(value) is not Text:
        yield value if type(value) is Use else unknown_from(value)
        return
    elif len(value.value) >= taker.shortest or value.doubt:
        yield value
    if more := getattr(value, "more", None):
        yield more


def _inherited(definitions: list[Values]) -> Values:
    """The nearest definition. A dictionary also has the keys of those before it."""
    if not definitions:
        return []
    if not all(len(each) == 1 and type(each[0]) is Table for each in definitions):
        return definitions[0]
    entries = {key: entry for (each,) in definitions[::-1] for key, entry in each.entries.items()}
    return [Table(entries, more=definitions[0][0].more)]


def _call(taker: Taker, arguments: Arguments) -> Call:
    mode: Any = taker.call
    counts = arguments.get(*taker.count) or [0]
    if all(type(each) is int and each > 0 for each in counts):
        mode = "search"  # a few of them
    limits = [getattr(each, "longest", None) for each in arguments.get(*taker.text) or [None]]
    longest = None if None in limits else max(map(int, limits))  # type: ignore[arg-type]
    return Call(mode, taker.anywhere, longest, _may_be_true(arguments.get("overlapped")))


def _may_be_true(values: Values | None) -> bool:
    return any(not isinstance(each, int) or each for each in values or [] if each is not None)


def _spot_of(pattern: Any, call: Spot, stack: Sequence[Activation]) -> Spot:
    """Where a person would look: its row of a table, or the outermost call that it went through."""
    if type(pattern) is Text and pattern.row:
        return pattern.row
    for frame in stack:
        if frame.spot and _carrier(frame.given, pattern):
            return frame.spot
        if type(frame.owner) is Instance and frame.owner.spot:
            if _carrier([frame.owner], pattern):
                return frame.owner.spot
        elif frame.is_followed and frame.function and frame.owner:
            kind = frame.owner.kind if type(frame.owner) is Instance else frame.owner
            if kind is not frame.function.owner:
                own = [each for values in kind.space.names.values() for each in values]
                if type(carrier := _carrier(own, pattern)) is Text:
                    return carrier.spot
    return call


def _carrier(values: Values, pattern: Any) -> Any:
    """One of the values that the pattern was made of. A plain word in a template does not count."""
    if type(pattern) is not Text:
        return next((each for each in within(values) if each is pattern), None)
    literals = set(pattern.literals)
    for each in within(values):
        if type(each) is Text and not literals.isdisjoint(each.literals):
            if has_repeat(each.value) or not has_repeat(pattern.value):
                return each
    return None
