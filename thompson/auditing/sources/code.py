"""A file of Python or a notebook, as far as it can be parsed."""

from __future__ import annotations

import ast
import warnings
from array import array
from collections.abc import Iterator
from functools import cached_property
from importlib.util import decode_source
from pathlib import Path

from thompson import compile
from thompson.auditing.finding import source_of
from thompson.auditing.sites import Location, Skipped
from thompson.auditing.sources.files import NOTEBOOK, contents
from thompson.auditing.sources.lexing import tokens
from thompson.auditing.sources.notebooks import CellLine, code_of_notebook
from thompson.auditing.sources.older_syntax import lowered, without_statement_at
from thompson.auditing.sources.schemas import SILENCER

MOST_TOKENS = 200_000  # parsing takes up to 900 bytes for each
_TOKENS_PER_FIELD = 5  # of an f-string, at a guess; a long one counts by its length
_MOST_MISTAKES = 30  # statements that are left out before the whole file is
_LINE_END = compile(r"\n")
_REPEATED_GROUP = compile(r"\)\s*(?:[*+]|\{[\d,])")
Region = tuple[int, int, int, int]  # as in `ast`: lines from 1, columns from 0 in UTF-8 bytes


class Code:
    """If it cannot be parsed, its tree has only its strings. `skipped` says what is lost."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.skipped: list[Skipped] = []
        self._cells: list[CellLine] = []
        self._is_parsable = True

    @cached_property
    def source(self) -> str:
        try:
            if self.path.suffix.lower() != NOTEBOOK:
                return decode_source(contents(self.path))
            source, self._cells = code_of_notebook(contents(self.path))
            return source
        except OSError as mistake:
            self.skip(str(mistake.strerror))
        except (ValueError, SyntaxError, LookupError) as mistake:
            self.skip(str(mistake))
        except RecursionError:
            self.skip("it is nested too deeply")
        return ""

    def forget_text(self) -> None:
        """It is read again if it is needed, so that a large project need not fit in memory."""
        vars(self).pop("source", None)
        vars(self).pop("_line_starts", None)

    def skip(self, reason: str, line: int = 0) -> None:
        if line and self._cells:
            place = self.location((line, 0, line, 0))
            line, reason = place.line, f"{place.cell}: {reason}"
        if (skip := Skipped(self.path, reason, line)) not in self.skipped:
            self.skipped.append(skip)

    def parse(self) -> list[ast.stmt]:
        """The statements. They are not kept, since they take a hundred times the text's memory."""
        if self._is_parsable:
            try:
                with warnings.catch_warnings(action="ignore"):  # such as for a bad escape
                    return self._statements()
            except SyntaxError as mistake:
                reason = f"line {mistake.lineno}: {mistake.msg}" if mistake.lineno else mistake.msg
            except ValueError as mistake:
                reason = str(mistake)
            except (RecursionError, MemoryError):
                reason = "it is nested too deeply"
            self._is_parsable = False
            self.skip(f"{reason}; only its string constants were checked")
        return list(self._literals())

    def _statements(self) -> list[ast.stmt]:
        if len(self.source) > MOST_TOKENS and self._has_too_many_tokens():
            raise ValueError(f"it has more than {MOST_TOKENS:,} tokens")
        try:
            return ast.parse(self.source).body
        except SyntaxError:
            source = lowered(self.source)
        lost: list[tuple[str, int]] = []
        while True:
            try:
                body = ast.parse(source).body
                break
            except SyntaxError as mistake:
                mended, line = without_statement_at(source, mistake.lineno or 1)
                if mended == source or len(lost) == _MOST_MISTAKES:
                    raise
                source = mended
                lost.append((f"this statement cannot be parsed: {mistake.msg}", line))
        for reason, line in lost:
            self.skip(reason, line)
        literals = [each for each in self._literals() if each.lineno in {n for _, n in lost}]
        return body + literals

    def _has_too_many_tokens(self) -> bool:
        count = 0
        for token in tokens(self.source):
            count += token.kind not in ("comment", "joiner")
            count += sum(max(_TOKENS_PER_FIELD, f.end - f.start) for f in token.fields)
            if count > MOST_TOKENS:
                return True
        return False

    def _literals(self) -> Iterator[ast.stmt]:
        """Each string that may have a repeated group, in a statement that uses it."""
        line, counted = 1, 0
        try:
            for token in tokens(self.source):
                if token.kind != "string" or token.fields or ")" not in token.text:
                    continue
                line += self.source.count("\n", counted, token.start)
                counted = token.start
                try:
                    with warnings.catch_warnings(action="ignore"):
                        value = ast.literal_eval(token.text)
                except (SyntaxError, ValueError):
                    continue
                if may_repeat_a_group(value):
                    last = line + token.text.count("\n")
                    at = {"lineno": line, "col_offset": 0, "end_lineno": last, "end_col_offset": 0}
                    yield ast.Assign([], ast.Constant(value, **at), **at)  # type: ignore[arg-type]
        except RecursionError:
            return

    @cached_property
    def silenced_lines(self) -> set[int]:
        if not SILENCER.search(self.source):
            return set()
        lines = set()
        line, counted = 1, 0
        for token in tokens(self.source):
            if token.kind == "comment" and SILENCER.search(token.text):
                line += self.source.count("\n", counted, token.start)
                counted = token.start
                lines.add(line)
        return lines

    @cached_property
    def _line_starts(self) -> array[int]:
        return array("q", [0]) + array("q", (end.end() for end in _LINE_END.finditer(self.source)))

    def lines(self, first: int, last: int) -> str:
        starts = self._line_starts
        if first > len(starts):
            return ""
        return self.source[starts[first - 1] : starts[last] - 1 if last < len(starts) else None]

    def location(self, region: Region) -> Location:
        line, column, end_line, end_column = region
        if self._cells:
            first, last = (self._cells[min(n, len(self._cells)) - 1] for n in (line, end_line))
            cell = f"cell {first.cell}, line {first.line}"
            return Location(self.path, *first.region[:2], *last.region[2:], cell)
        start = self._column(line, column)
        # A literal of a file that was not parsed has no columns, and takes its whole lines.
        end = (
            self._column(end_line, end_column)
            if end_column
            else len(self.lines(end_line, end_line)) + 1
        )
        return Location(self.path, line, start, end_line, end)

    def _column(self, line: int, offset: int) -> int:
        before = self.lines(line, line)[:offset].encode("utf-8", "replace")[:offset]
        return len(before.decode("utf-8", "ignore")) + 1


def may_repeat_a_group(text: str | bytes) -> bool:
    """As every exponential pattern does."""
    return bool(_REPEATED_GROUP.search(source_of(text)))
