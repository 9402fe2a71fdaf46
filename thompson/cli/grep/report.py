"""What `thompson grep` prints for one file: lines with their context, a count or a name."""

import os
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

from thompson.cli.grep.lines import Finder, decoded, encoded, split_lines
from thompson.terminal import printable

_MATCH = "1;31"
_NAME = "35"
_NUMBER = "32"
Block = tuple[Any, int, int]  # a part of some bytes, or of a mapped file


class Report:
    def __init__(self, options: Namespace, finder: Finder, named: bool) -> None:
        self.options = options
        self.finder = finder
        self.named = named
        self.line_end = b"\0" if options.null_data else b"\n"
        self.to_terminal = sys.stdout.isatty()
        wanted = self.to_terminal and not os.environ.get("NO_COLOR")
        self.colored = options.color == "always" or (options.color == "auto" and wanted)
        self.lists = options.files_with_matches or options.files_without_match
        self.prints_lines = not (self.lists or options.quiet or options.count)
        sides = [options.before_context, options.after_context]
        self.before, self.after = (options.context or 0 if side is None else side for side in sides)
        self.has_context = [*sides, options.context] != [None] * 3
        self.counts_places = options.line_number or options.byte_offset
        plain = not (self.colored or self.to_terminal or options.only_matching)
        self.verbatim = plain and not (self.has_context or self.counts_places)
        self.printed = False  # anything, from any file
        self.output: list[bytes] = []

    def file(self, name: str, blocks: Iterable[Block | None]) -> bool:
        """Report on a file. True if a line was selected."""
        options = self.options
        count = 0
        binary = False
        most = 1 if self.lists or options.quiet else sys.maxsize
        most = most if options.max_count is None else min(most, options.max_count)
        self.name = name
        self.number = 0
        self.offset = 0  # of the next line
        self.last_shown = -1
        self.owed = 0
        self.waiting: deque[bytes] = deque(maxlen=self.before)
        self.unreadable = False
        for data, start, end, has_nul in self.whole_lines(blocks):
            binary |= has_nul
            if binary and options.skip_binary:
                count = 0
                break
            starts, lines = self.selected(data, start, end, most - count)
            count += len(lines)
            if self.prints_lines and binary and lines:
                print(printable(f"thompson: {name}: binary file matches"), file=sys.stderr)
                break
            if self.prints_lines and not binary:
                self.show_block((data, start, end), starts, lines)
                self.flush()
            if count == most and not self.owed:
                break
        if not (self.unreadable or options.quiet):
            self.conclude(count)
        return count > 0

    def conclude(self, count: int) -> None:
        if self.lists and bool(count) != self.options.files_without_match:
            self.write(self.paint(self.name, _NAME), b"\0" if self.options.null else b"\n")
        elif self.options.count and not self.lists:
            self.write(f"{self.name_before(':')}{count}")
        self.flush()

    def name_before(self, mark: str) -> str:
        if not self.named:
            return ""
        return self.paint(self.name, _NAME) + ("\0" if self.options.null else mark)

    def whole_lines(self, blocks: Iterable[Block | None]) -> Iterator[tuple[Any, int, int, bool]]:
        """Stretches of whole lines, and whether the file is binary. Only a cut line is copied."""
        cut: list[bytes] = []
        has_nul = False
        may_be_binary = not (self.options.text or self.options.null_data)
        for block in blocks:
            if block is None:
                self.unreadable = True
                return
            data, first, last = block
            has_nul = has_nul or (may_be_binary and data.find(b"\0", first, last) >= 0)
            if start := data.find(self.line_end, first, last) + 1:
                line = b"".join([*cut, data[first:start]])
                cut = []
                first = data.rfind(self.line_end, first, last) + 1
                yield line, 0, len(line), has_nul
                yield data, start, first, has_nul
            cut.append(data[first:last])
        if line := b"".join(cut):
            yield line + self.line_end, 0, len(line) + 1, has_nul

    def selected(self, data: Any, start: int, end: int, most: int) -> tuple[list[int], list[bytes]]:
        starts, lines = self.finder.lines(data, start, end) if most else ([], [])
        if self.options.invert_match and most:
            matching = zip([*starts, end], [*lines, b""], strict=True)
            starts = []
            lines = []
            for first, line in matching:
                if first > start:
                    other_starts, others = split_lines(data, start, first, self.line_end)
                    starts += other_starts
                    lines += others
                start = first + len(line)
        return starts[:most], lines[:most]

    def show_block(self, block: Block, starts: list[int], lines: list[bytes]) -> None:
        if self.verbatim:
            lead = os.fsencode(self.name_before(":")) if lines else b""
            self.output += [lead, lead.join(lines)]
            return
        data, start, end = block
        for first, selected in zip(starts, lines, strict=True):
            self.pass_over(data[start:first])
            offset = self.offset - sum(len(line) + 1 for line in self.waiting)
            for back, line in zip(range(len(self.waiting), 0, -1), self.waiting, strict=True):
                self.show(line, self.number + 1 - back, offset, "-")
                offset += len(line) + 1
            self.waiting.clear()
            self.owed = self.after
            start = first + len(selected)
            self.show_next(selected[:-1], ":")
        self.pass_over(data[start:end])

    def pass_over(self, data: bytes) -> None:
        """Lines that are not selected, of which the first and the last may be context."""
        *owed, data = data.split(self.line_end, self.owed)
        for line in owed:
            self.owed -= 1
            self.show_next(line, "-")
        self.offset += len(data)
        if data and (self.has_context or self.options.line_number):
            self.number += data.count(self.line_end)
            if self.before:
                self.waiting.extend(data[:-1].rsplit(self.line_end, self.before)[-self.before :])

    def show_next(self, line: bytes, mark: str) -> None:
        self.number += 1
        self.show(line, self.number, self.offset, mark)
        self.offset += len(line) + 1

    def show(self, data: bytes, number: int, offset: int, mark: str) -> None:
        if self.has_context and self.printed and number != self.last_shown + 1:
            self.write("--")
        self.printed = True
        self.last_shown = number
        lead = self.name_before(mark)
        lead += self.paint(str(number), _NUMBER) + mark if self.options.line_number else ""
        for start, text in self.painted(decoded(data), (mark == ":") != self.options.invert_match):
            place = (
                self.paint(str(offset + start), _NUMBER) + mark if self.options.byte_offset else ""
            )
            self.write(lead + place + text, self.line_end)

    def painted(self, line: str, matches: bool) -> Iterator[tuple[int, str]]:
        """What is printed of a line, each part with the bytes that come before it."""
        spans: list[tuple[int, int]] = []
        if matches and (self.colored or self.options.only_matching):
            spans = self.finder.spans(line)
        done = 0
        if self.options.only_matching:
            offset = 0
            for start, end in spans:
                offset += len(encoded(line[done:start]))
                done = start
                yield offset, self.paint(line[start:end], _MATCH)
            return
        parts = []
        for start, end in spans:
            parts += [self.paint(line[done:start]), self.paint(line[start:end], _MATCH)]
            done = end
        yield 0, "".join(parts) + self.paint(line[done:])

    def paint(self, text: str, color: str = "") -> str:
        if self.to_terminal:
            text = "\t".join(map(printable, text.removesuffix("\r").split("\t")))
        return f"\x1b[{color}m{text}\x1b[m" if color and self.colored else text

    def write(self, line: str, end: bytes = b"\n") -> None:
        self.output.append(encoded(line) + end)

    def flush(self) -> None:
        """Once a block, so that a slow writer's lines go out as they come."""
        data = b"".join(self.output)
        self.output = []
        if data:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
