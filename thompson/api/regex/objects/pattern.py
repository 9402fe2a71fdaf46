"""`regex.Pattern`."""

from __future__ import annotations

import sys
from functools import partial as with_arguments
from importlib import import_module
from operator import methodcaller
from types import GenericAlias
from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast
from cython.cimports.thompson.api.output import Output, template_parts
from cython.cimports.thompson.api.regex.objects.__init__ import RegexMatch
from cython.cimports.thompson.api.regex.objects.iterators import matches_in
from cython.cimports.thompson.api.regex.objects.recorder import Question
from cython.cimports.thompson.api.regex.objects.subject import Subject, subject_of
from cython.cimports.thompson.engines.machinery import FULLMATCH, MATCH, SEARCH, seconds_until

from thompson.api.regex.objects.iterators import Pieces, gaps_between
from thompson.api.regex.searches import USUAL_MIRRORING
from thompson.errors import UnsupportedError, error
from thompson.syntax.dialects import dialect_of
from thompson.syntax.flags import to_regex
from thompson.syntax.template import parse_template

_CALLS = {SEARCH: "search", MATCH: "match", FULLMATCH: "fullmatch"}
_SHOWN_FLAGS = "A B D S F I M R T X V0 V1".split()  # in the order in which `regex` shows them


class RegexPattern:
    r"""A compiled regular expression, like `regex.Pattern`. `compile` makes one.

    The methods do what the functions of the same names do, and their arguments mean the same:
    `string`, `repl`, `format`, `count`, `maxsplit`, `pos`, `endpos`, `overlapped`, `concurrent`,
    `partial` and `timeout`.

    Attributes:
        pattern: The string or bytes that it was compiled from.
        flags: Its flags, with those that the pattern sets for itself.
        groups: The number of its groups.
        named_lists: The words of each list that it uses, by the list's name.

    Example:
        >>> compile(r"(?r)\d+").findall("1 22 333", endpos=4)
        ['22', '1']
    """

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        pattern: Any
        flags: int
        groups: int
        named_lists: Any
        given_flags: Any
        searches: Any
        engine: Any
        usual_recordings: Any
        names: Any
        is_reverse: bool
        depends_on_search: bool
        host: Any

    def __init__(self, *arguments: object) -> None:
        raise TypeError("cannot create 'thompson.regex.Pattern' instances")

    @classmethod
    def __class_getitem__(cls, item: Any) -> Any:
        return GenericAlias(cls, item)

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """Under `install`, `isinstance(pattern, regex.Pattern)` holds."""
        return RegexPattern if self.host is None else self.host.settings.Pattern

    def search(
        self,
        string: Any,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        partial: Any = False,
        timeout: Any = None,
    ) -> Any:
        """The first match anywhere in the string, or None."""
        return self.find(subject_of(self, string, pos, endpos, timeout), SEARCH, partial)

    def match(
        self,
        string: Any,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        partial: Any = False,
        timeout: Any = None,
    ) -> Any:
        """The match at the start of the string, or None."""
        return self.find(subject_of(self, string, pos, endpos, timeout), MATCH, partial)

    def prefixmatch(self, *arguments: Any, **options: Any) -> Any:
        """Another name for `match`, with the same `arguments` and `options`."""
        return self.match(*arguments, **options)

    def fullmatch(
        self,
        string: Any,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        partial: Any = False,
        timeout: Any = None,
    ) -> Any:
        """The match of the whole string, or None."""
        return self.find(subject_of(self, string, pos, endpos, timeout), FULLMATCH, partial)

    def finditer(
        self,
        string: Any,
        pos: Any = None,
        endpos: Any = None,
        overlapped: Any = False,
        concurrent: Any = None,
        partial: Any = False,
        timeout: Any = None,
    ) -> Any:
        """An iterator over the matches. Its `match` and `search` each go on from the last one."""
        subject = subject_of(self, string, pos, endpos, timeout)
        try:
            if partial:
                self.recording(subject.mirroring, True)
        except UnsupportedError as refusal:
            own = self.left_to_host(refusal)
            return own.finditer(string, pos, endpos, overlapped, concurrent, partial, timeout)
        return matches_in(subject, overlapped, partial)

    def scanner(self, *arguments: Any, **options: Any) -> Any:
        """Another name for `finditer`, with the same `arguments` and `options`."""
        return self.finditer(*arguments, **options)

    def findall(
        self,
        string: Any,
        pos: Any = None,
        endpos: Any = None,
        overlapped: Any = False,
        concurrent: Any = None,
        timeout: Any = None,
    ) -> Any:
        """The text of each match; of its group if there is one, or a tuple if there are more."""
        subject = subject_of(self, string, pos, endpos, timeout)
        if not (overlapped or self.is_reverse):
            return self.engine.all_texts(string, subject.pos, subject.endpos, subject.deadline)
        empty = self.pattern[:0]
        if self.groups > 1:
            return [match.groups(empty) for match in matches_in(subject, overlapped, False)]
        return [match[self.groups] or empty for match in matches_in(subject, overlapped, False)]

    def split(
        self, string: Any, maxsplit: Py_ssize_t = 0, concurrent: Any = None, timeout: Any = None
    ) -> Any:
        """The text between the matches, and the text of their groups."""
        if self.is_reverse:
            return list(self.splititer(string, maxsplit, concurrent, timeout))
        subject = subject_of(self, string, None, None, timeout)
        return self.engine.pieces(string, maxsplit, subject.deadline)

    def splititer(
        self, string: Any, maxsplit: Py_ssize_t = 0, concurrent: Any = None, timeout: Any = None
    ) -> Any:
        """An iterator over what `split` lists."""
        return Pieces(
            matches_in(subject_of(self, string, None, None, timeout), False, False), maxsplit
        )

    def sub(
        self,
        repl: Any,
        string: Any,
        count: Py_ssize_t = 0,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        timeout: Any = None,
    ) -> Any:
        """Replace the matches by a template, or by what a function returns for each."""
        return self.replace(subject_of(self, string, pos, endpos, timeout), repl, count, False)[0]

    def subn(
        self,
        repl: Any,
        string: Any,
        count: Py_ssize_t = 0,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        timeout: Any = None,
    ) -> Any:
        """As `sub`, with the number of replacements."""
        return self.replace(subject_of(self, string, pos, endpos, timeout), repl, count, False)

    def subf(
        self,
        format: Any,
        string: Any,
        count: Py_ssize_t = 0,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        timeout: Any = None,
    ) -> Any:
        """As `sub`, with a template for `str.format`."""
        return self.replace(subject_of(self, string, pos, endpos, timeout), format, count, True)[0]

    def subfn(
        self,
        format: Any,
        string: Any,
        count: Py_ssize_t = 0,
        pos: Any = None,
        endpos: Any = None,
        concurrent: Any = None,
        timeout: Any = None,
    ) -> Any:
        """As `subf`, with the number of replacements."""
        return self.replace(subject_of(self, string, pos, endpos, timeout), format, count, True)

    @property
    def groupindex(self) -> Any:
        """The number of each named group, by its name."""
        return dict(self.names)

    @property
    def linear(self) -> bool:
        """False if it has a backreference that only a budget bounds."""
        return self.engine.strategy.linear

    def __repr__(self) -> str:
        values = import_module("thompson.regex").RegexFlag
        names = [f"regex.{name}" for name in _SHOWN_FLAGS if self.flags & values[name]]
        lists = "".join([f", {name}={words!r}" for name, words in self.named_lists.items()])
        return f"regex.Regex({self.pattern!r}, flags={' | '.join(names)}{lists})"

    def __copy__(self) -> RegexPattern:
        return self

    def __deepcopy__(self, memo: object) -> RegexPattern:
        return self

    def __reduce_ex__(self, protocol: object) -> Any:
        """A call of `compile`. Under `install`, the pickle of `regex`, which needs no thompson."""
        if self.host is not None:
            return self.host.reduced(self.pattern, self.given_flags, self.named_lists)
        compile = import_module("thompson.regex").compile
        call = with_arguments(compile, **self.named_lists) if self.named_lists else compile
        return call, (self.pattern, self.given_flags)

    def find(self, subject: Subject, call: cython.int, partial: Any) -> object:
        match = subject.find_in_reverse(call) if self.is_reverse else subject.find(call)
        if match is not None or not partial:
            return match
        first = 0 if self.is_reverse else subject.first
        try:
            return subject.find_partial(Question(call=call, first=first, must_advance=False))
        except UnsupportedError as refusal:
            method = getattr(self.left_to_host(refusal), _CALLS[call])
        timeout = seconds_until(subject.deadline)
        return method(subject.string, subject.pos, subject.endpos, None, True, timeout)

    def recording(self, mirroring: object, is_partial: bint) -> object:
        """As `Searches.recording`, and quicker for the usual mirroring."""
        if mirroring is not USUAL_MIRRORING:
            return self.searches.recording(mirroring, is_partial)
        if self.usual_recordings[is_partial] is None:
            self.usual_recordings[is_partial] = self.searches.recording(mirroring, is_partial)
        return self.usual_recordings[is_partial]

    def left_to_host(self, refusal: Any) -> Any:
        """The same pattern of `regex`, for a call that we refuse. It raises without `install`."""
        if self.host is None:
            raise UnsupportedError(refusal.msg, self.pattern) from None
        own = self.host.own_pattern(self.pattern, self.given_flags, self.named_lists)
        return self.host.left(own, refusal.msg)

    def replace(
        self, subject: Subject, repl: object, most: Py_ssize_t, is_format: bint
    ) -> tuple[Any, int]:
        string = subject.string
        if subject.room < self.engine.strategy.tree.root.shortest:
            return string, 0
        replacement: Any = self.replacement_of(repl, is_format)
        is_whole: bint = subject.pos == 0 and subject.endpos == subject.length
        if type(replacement) is tuple and is_whole and not self.is_reverse:
            text = self.engine.replace(replacement, string, address(most), subject.deadline)
            return text, most
        texts = []
        for between, match in gaps_between(matches_in(subject, False, False), most):
            texts.append(between)
            if match is None:
                break
            if type(replacement) is tuple:
                texts.append(cast(RegexMatch, match).filled(replacement))
            else:
                texts.append(replacement(match))
        output: Output = Output(self.engine.strategy.is_text)
        for text in texts[::-1] if self.is_reverse else texts:
            if text is not None:
                output.add(text)
        return output.result(), len(texts) // 2

    def replacement_of(self, repl: Any, is_format: bint) -> object:
        """A function, or the parts of a template."""
        if callable(repl):
            return repl
        if is_format:
            is_plain = ("{" if isinstance(repl, str) else b"{") not in repl
            return (repl,) if is_plain else methodcaller("expandf", repl)
        tree = self.engine.strategy.tree
        try:
            try:
                return template_parts(repl, tree)
            except error:  # `regex` looks at the numbers of the groups only once it has a match
                parse_template(repl, sys.maxsize, self.names, dialect_of(tree.flags))
                return methodcaller("expand", repl)
        except error as mistake:
            raise self.in_own_class(mistake) from None

    def template_parts(self, template: object) -> tuple[Any, ...]:
        try:
            return template_parts(template, self.engine.strategy.tree)
        except error as mistake:
            raise self.in_own_class(mistake) from None

    def in_own_class(self, mistake: Any) -> Any:
        """Under `install`, the program catches `regex.error`."""
        if self.host is None:
            return mistake
        return self.host.settings.error(mistake.msg, mistake.pattern, mistake.pos)


def new_regex_pattern(searches: Any, given_flags: int, host: object) -> Any:
    pattern: RegexPattern = RegexPattern.__new__(RegexPattern)
    tree = searches.tree
    pattern.pattern = tree.pattern
    pattern.flags = to_regex(tree.flags)
    pattern.groups = tree.groups
    pattern.names = tree.names
    pattern.named_lists = dict(tree.named_lists)
    pattern.given_flags = given_flags
    pattern.searches = searches
    pattern.engine = searches.usual
    pattern.is_reverse = searches.is_reverse
    pattern.depends_on_search = searches.depends_on_search
    pattern.usual_recordings = [None, None]
    pattern.host = host
    return pattern
