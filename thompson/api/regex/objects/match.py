"""`regex.Match`."""

from __future__ import annotations

from types import GenericAlias
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, Py_ssize_t, address, pointer
from cython.cimports.thompson.api.match import Match, PyNumber_AsSsize_t
from cython.cimports.thompson.api.output import Output
from cython.cimports.thompson.api.regex.objects.match import (
    END,
    ENDS,
    SPAN,
    SPANS,
    START,
    STARTS,
    TEXT,
    TEXTS,
    Bounds,
)
from cython.cimports.thompson.api.regex.objects.recorder import Question
from cython.cimports.thompson.api.regex.objects.subject import NOT_MIRRORED, Subject
from cython.cimports.thompson.engines.machinery import MATCH, SEARCH, piece


@cython.freelist(16)
@cython.cclass
class RegexMatch:
    r"""The result of a successful search, like `regex.Match`.

    A group is given by its number or its name. A method that takes several `groups` gives a tuple
    of answers, and with none it answers for the whole match.

    Attributes:
        re: The pattern.
        string: The text that was searched.
        pos: The index at which the search started.
        endpos: The index at which it had to stop.
        partial: True if the text ended before the match was complete.

    Example:
        >>> match(r"(?:(?<word>\w+) ?)+", "one two").captures("word")
        ['one', 'two']
    """

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        re: Any
        string: Any
        pos: int
        endpos: int
        partial: bool
        text: Any
        offset: int
        subject: Any
        found: Any
        question: Any
        all_captures: Any

    def __init__(self, *arguments: object) -> None:
        raise TypeError("cannot create 'thompson.regex.Match' instances")

    @classmethod
    def __class_getitem__(cls, item: Any) -> Any:
        return GenericAlias(cls, item)

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """Under `install`, `isinstance(match, regex.Match)` holds."""
        return RegexMatch if self.re.host is None else self.re.host.settings.Match

    def group(self, *groups: object) -> Any:
        """The last text that a group has captured, or None."""
        return self.for_each(groups, TEXT)

    def start(self, *groups: object) -> Any:
        """The index at which a group starts, or -1 if it took no part."""
        return self.for_each(groups, START)

    def end(self, *groups: object) -> Any:
        """The index just after a group, or -1 if it took no part."""
        return self.for_each(groups, END)

    def span(self, *groups: object) -> Any:
        """Where a group starts and ends."""
        return self.for_each(groups, SPAN)

    def captures(self, *groups: object) -> Any:
        """A list of every text that a group has captured."""
        return self.for_each(groups, TEXTS)

    def starts(self, *groups: object) -> Any:
        """A list of where each capture of a group starts."""
        return self.for_each(groups, STARTS)

    def ends(self, *groups: object) -> Any:
        """A list of where each capture of a group ends."""
        return self.for_each(groups, ENDS)

    def spans(self, *groups: object) -> Any:
        """A list of the span of each capture of a group."""
        return self.for_each(groups, SPANS)

    def groups(self, default: object = None) -> Any:
        """A tuple of the text of every group, with `default` for one that took no part."""
        return tuple([self.text_of(number, default) for number in range(1, self.re.groups + 1)])

    def groupdict(self, default: object = None) -> Any:
        """The text of every named group by its name, with `default` for one that took no part."""
        return {name: self.text_of(number, default) for name, number in self.re.names.items()}

    def capturesdict(self) -> Any:
        """The `captures` of every named group by its name."""
        return {name: self.texts_of(number) for name, number in self.re.names.items()}

    def allcaptures(self) -> Any:
        """A tuple of the `captures` of the match, and then of each group."""
        return tuple([self.texts_of(number) for number in range(self.re.groups + 1)])

    def allspans(self) -> Any:
        """A tuple of the `spans` of the match, and then of each group."""
        return tuple([list(self.spans_of(number)) for number in range(self.re.groups + 1)])

    def expand(self, template: object) -> Any:
        """Fill the groups into a `template`, as `sub` does."""
        return self.filled(self.re.template_parts(template))

    def filled(self, parts: tuple[Any, ...]) -> object:
        output: Output = Output(self.re.engine.strategy.is_text)
        for part in parts:
            text = self.text_of(part, None) if type(part) is int else part
            if text is not None:
                output.add(text)
        return output.result()

    def expandf(self, template: Any) -> Any:
        """Fill the groups into a `template` for `str.format`, in which `{1[0]}` is a capture."""
        groups = []
        for number in range(self.re.groups + 1):
            group: _GroupInFormat = _GroupInFormat.__new__(_GroupInFormat)
            group.match, group.number = self, number
            groups.append(group)
        named = {name: groups[number] for name, number in self.re.names.items()}
        return template.format(*groups, **named)

    def detach_string(self) -> None:
        """Keep only the part of the text that the groups need. `string` is then None."""
        if self.string is None:
            return
        captures = list(self.allspans())
        edges = [edge for spans in captures for span in spans for edge in span]
        text = piece(self.text, min(edges), max(edges))
        self.all_captures, self.text, self.offset = captures, text, min(edges)
        self.found = self.subject = self.string = None

    @property
    def regs(self) -> Any:
        """The span of the match, and then of each group."""
        return tuple([self.span_as_pair(number) for number in range(self.re.groups + 1)])

    @property
    def lastindex(self) -> Any:
        """Of the groups that took part, the number of the one that closes last in the pattern."""
        return self.last_groups()[0]

    @property
    def lastgroup(self) -> Any:
        """The name of the last named group that took part, or None."""
        return self.last_groups()[1]

    @property
    def fuzzy_counts(self) -> Any:
        """Always zeros, since fuzzy matching is refused."""
        return 0, 0, 0

    @property
    def fuzzy_changes(self) -> Any:
        """Always empty lists."""
        return [], [], []

    def __getitem__(self, group: Any) -> Any:
        if isinstance(group, slice):
            return tuple([self.text_of(each, None) for each in range(self.re.groups + 1)[group]])
        if type(group) is int and -self.re.groups <= group < 0:
            group += self.re.groups + 1
        return self.text_of(self.number_of(group), None)

    def __len__(self) -> int:
        return self.re.groups + 1

    def __repr__(self) -> str:
        partial = ", partial=True" if self.partial else ""
        return f"<regex.Match object; span={self.span()}, match={self[0]!r}{partial}>"

    def __copy__(self) -> RegexMatch:
        """A new one, so that detaching its text leaves this one as it is."""
        other: RegexMatch = RegexMatch.__new__(RegexMatch)
        other.re, other.subject, other.found = self.re, self.subject, self.found
        other.string, other.text, other.offset = self.string, self.text, self.offset
        other.pos, other.endpos, other.partial = self.pos, self.endpos, self.partial
        other.question, other.all_captures = self.question, self.all_captures
        return other

    def __deepcopy__(self, memo: object) -> RegexMatch:
        return self.__copy__()

    def __reduce_ex__(self, protocol: object) -> Any:
        raise TypeError("cannot pickle 'regex.Match' object")

    def for_each(self, groups: tuple[Any, ...], answer: cython.int) -> object:
        if len(groups) > 1:
            return tuple([self.answer_for(self.number_of(each), answer) for each in groups])
        return self.answer_for(self.number_of(groups[0]) if groups else 0, answer)

    def answer_for(self, number: Py_ssize_t, answer: cython.int) -> object:
        span = cython.declare(Bounds)
        if answer == TEXT:
            return self.text_of(number, None)
        if answer == SPAN:
            return self.span_as_pair(number)
        if answer in (START, END):
            self.span_of(number, address(span))
            return span.start if answer == START else span.end
        if answer == TEXTS:
            return self.texts_of(number)
        spans = self.spans_of(number)
        return list(spans) if answer == SPANS else [each[answer == ENDS] for each in spans]

    def number_of(self, group: Any) -> Py_ssize_t:
        number: Py_ssize_t
        if isinstance(group, int):
            number = PyNumber_AsSsize_t(group, NULL)
        elif isinstance(group, (str, bytes)):
            number = self.re.names.get(group, -1)
        else:
            raise TypeError(
                f"group indices must be integers or strings, not {type(group).__name__}"
            )
        if not 0 <= number <= self.re.groups:
            raise IndexError("no such group")
        return number

    def span_of(self, number: Py_ssize_t, span: pointer[Bounds]) -> cython.int:
        found = self.found
        subject = self.subject
        if found is None or subject is None:
            spans = self.all_captures[number]
            span.start, span.end = spans[-1] if spans else (-1, -1)
            return 0
        slots = found.span_of(number)
        if subject.origin == NOT_MIRRORED or slots[0] < 0:
            span.start, span.end = slots[0], slots[1]
        else:
            span.start, span.end = subject.origin - slots[1], subject.origin - slots[0]
        return 0

    def span_as_pair(self, number: Py_ssize_t) -> object:
        span = cython.declare(Bounds)
        self.span_of(number, address(span))
        return span.start, span.end

    def text_of(self, number: Py_ssize_t, default: object) -> object:
        span = cython.declare(Bounds)
        self.span_of(number, address(span))
        if span.start < 0:
            return default
        return piece(self.text, span.start - self.offset, span.end - self.offset)

    def spans_of(self, number: Py_ssize_t) -> list[Any]:
        if self.all_captures is None:
            if number not in self.re.searches.recurring:
                span: Any = self.span_as_pair(number)
                return [span] if span[0] >= 0 else []
            self.all_captures = self.subject.captures(self.question)
        return self.all_captures[number]

    def texts_of(self, number: Py_ssize_t) -> list[Any]:
        offset = self.offset
        return [
            piece(self.text, start - offset, end - offset) for start, end in self.spans_of(number)
        ]

    def last_groups(self) -> tuple[Any, Any]:
        """As in `regex`, a name counts if no group with a lower number closes after its own."""
        ranks: dict[int, int] = self.re.searches.closing_order
        span = cython.declare(Bounds)
        last = last_named = None
        for number in range(1, self.re.groups + 1):
            self.span_of(number, address(span))
            if span.start >= 0 and (last is None or ranks[number] > ranks[last]):
                last = number
                last_named = self.re.searches.names_by_number.get(number, last_named)
        return last, last_named


@cython.final
@cython.freelist(8)
@cython.cclass
class _GroupInFormat:
    match: RegexMatch
    number: Py_ssize_t

    def __str__(self) -> str:
        return self.match.text_of(self.number, "")  # type: ignore[return-value]

    def __format__(self, layout: str) -> str:
        return format(self.match.text_of(self.number, ""), layout)

    def __getitem__(self, index: Any) -> Any:
        """A negative index comes as a string."""
        start, end = self.match.spans_of(self.number)[int(index)]
        return piece(self.match.text, start - self.match.offset, end - self.match.offset)


def wrapped(subject: Subject, found: Match, question: Question) -> RegexMatch:
    match = _blank_match(subject)
    match.found = found
    match.question = question
    if not subject.re.depends_on_search and question.call == SEARCH:
        match.question.call = MATCH
        match.question.must_advance &= question.first == found.few_slots[0]
        match.question.first = found.few_slots[0]
    if not isinstance(subject.text, (str, bytes)) and subject.re.searches.recurring:
        match.all_captures = subject.captures(match.question)  # before the buffer can change
    return match


def partial_match_of(subject: Subject, captures: list[Any]) -> RegexMatch:
    match = _blank_match(subject)
    match.all_captures = captures
    match.partial = True
    return match


def _blank_match(subject: Subject) -> RegexMatch:
    match: RegexMatch = RegexMatch.__new__(RegexMatch)
    match.re = subject.re
    match.subject = subject
    match.string = match.text = subject.string
    match.pos, match.endpos = subject.pos, subject.endpos
    return match
