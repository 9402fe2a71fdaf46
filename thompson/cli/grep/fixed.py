"""`grep -F` with many strings."""

from argparse import Namespace
from functools import cached_property
from itertools import compress
from typing import Any

import thompson
from thompson.api.matches import matching_lines
from thompson.cli.grep.lines import LineFinder, decoded, encoded, split_lines
from thompson.engines.strategy.sets import ManyStrings

_INSIDE_WORD = thompson.compile(r"(?<=\w)").match
_BEFORE_WORD = thompson.compile(r"\w").match


class FixedLineFinder:
    """As `LineFinder`."""

    def __init__(self, strings: list[str], options: Namespace) -> None:
        self.strings = strings
        self.options = options
        self.for_empty = LineFinder([""], options) if "" in strings else None
        self.filter = None
        if not (options.ignore_case or options.null_data or self.for_empty):
            self.filter = ManyStrings([*map(encoded, strings)], 0).alternation()

    @cached_property
    def decoded_strings(self) -> ManyStrings:
        return ManyStrings(self.strings, thompson.IGNORECASE if self.options.ignore_case else 0)

    def lines(self, data: Any, start: int, end: int) -> tuple[list[int], list[bytes]]:
        if self.filter is None:
            starts, lines = split_lines(
                data, start, end, b"\0" if self.options.null_data else b"\n"
            )
        else:
            starts, lines = matching_lines(self.filter, data, start, end)
            if not (self.options.word_regexp or self.options.line_regexp):
                return starts, lines
        matched = [self.matches(decoded(line[:-1])) for line in lines]
        return list(compress(starts, matched)), list(compress(lines, matched))

    def matches(self, line: str) -> bool:
        if self.for_empty is not None and self.for_empty.pattern.search(line):
            return True
        mode = "fullmatch" if self.options.line_regexp else "search"
        if not self.decoded_strings.candidates(line, mode, 0)[0]:
            return False
        return mode == "fullmatch" or not self.options.word_regexp or bool(self.spans(line))

    def spans(self, line: str) -> list[tuple[int, int]]:
        """At each start, the longest string that fits."""
        ends: dict[int, int] = {}
        for start, member in self.decoded_strings.every_occurrence(line, None):
            end = start + len(self.strings[member])
            if self.fits(line, start, end):
                ends[start] = max(end, ends.get(start, 0))
        spans: list[tuple[int, int]] = []
        for start, end in ends.items():
            if not spans or start >= spans[-1][1]:
                spans.append((start, end))
        return spans

    def fits(self, line: str, start: int, end: int) -> bool:
        if self.options.line_regexp:
            return end - start == len(line)
        if self.options.word_regexp:
            return not (_INSIDE_WORD(line, start) or _BEFORE_WORD(line, end))
        return True
