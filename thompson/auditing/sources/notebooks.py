"""A Jupyter notebook's code, as one file of Python."""

import ast
import warnings
from typing import NamedTuple

from thompson import compile
from thompson.auditing.sources.documents import Event, decoded, json_events, keyed

_MOST_LINES = 200_000
_LONGEST_CHECKED = 100_000  # characters of a cell that are parsed to see if it is plain Python
_CELL_MAGICS_ON_PYTHON = compile(r"%%(?:python3?|time|timeit|capture|prun|writefile \S+\.py)\b")
_LINE_MAGIC_ON_PYTHON = compile(r"(\s*)(\w+\s*=\s*)?%(?:time|timeit|prun)(?:\s+-\w\s*\d*)*\s+(.*)")
_MAGIC = compile(r"(\s*)(?:[\w, ]+=\s*)?(?:%%?[A-Za-z]|![^=]|\?)|(\s*)[\w.*]+\?\??\s*$")
_LINE_END = compile(r"\r\n|\r|\n")


class CellLine(NamedTuple):
    cell: int
    line: int
    region: tuple[int, int, int, int]  # of its string in the file


def code_of_notebook(data: bytes) -> tuple[str, list[CellLine]]:
    """The code, and where each of its lines is. Raises `ValueError`."""
    sources: dict[int, list[Event]] = {}
    code_cells = []
    for keys, event, is_key in keyed(json_events(decoded(data))):
        if keys == ["worksheets"]:
            raise ValueError("it is in a notebook format before version 4")
        if is_key:
            continue
        if (
            keys == ["metadata", "kernelspec", "language"]
            and "python" not in str(event.text).lower()
        ):
            return "", []
        if keys[:1] == ["cells"] and keys[2:3] == ["source"]:
            sources.setdefault(keys[1], []).append(event)
        elif keys[:1] == ["cells"] and keys[2:] == ["cell_type"] and event.text == "code":
            code_cells.append(keys[1])
    lines: list[str] = []
    places: list[CellLine] = []
    for cell in code_cells:
        strings = sources.get(cell, [])
        code = "".join(str(each.text) for each in strings)
        if len(lines) + code.count("\n") + code.count("\r") > _MOST_LINES:
            raise ValueError(f"it has more than {_MOST_LINES:,} lines of code")
        regions = [each.region for each in strings for _ in _LINE_END.finditer(str(each.text))]
        regions += [each.region for each in strings[-1:]]
        for number, (line, region) in enumerate(zip(_as_python(code), regions, strict=False), 1):
            lines.append(line)
            places.append(CellLine(cell + 1, number, region))
    return "\n".join(lines) + "\n", places


def _as_python(code: str) -> list[str]:
    """A cell's lines, without IPython's own commands."""
    lines = _LINE_END.split(code)
    start = code.lstrip()
    if start.startswith("%%") and not _CELL_MAGICS_ON_PYTHON.match(start):
        return []
    if len(code) <= _LONGEST_CHECKED:
        try:
            with warnings.catch_warnings(action="ignore"):
                ast.parse(code)
            return lines
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            pass
    plain = []
    is_continued = False
    for line in lines:
        if is_continued:
            plain.append("")
        elif timed := _LINE_MAGIC_ON_PYTHON.fullmatch(line):
            plain.append("".join(timed.groups("")))
            continue
        elif magic := _MAGIC.match(line):
            plain.append("".join(magic.groups("")) + "pass")
        else:
            plain.append(line)
            continue
        is_continued = line.endswith("\\")
    return plain
