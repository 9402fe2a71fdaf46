"""What a search for patterns finds, whether it reads files or watches a program."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from thompson.automata.results import Mode

Engine = Literal["re", "regex"]
# "own": the project calls the engine, so it could import another. "constant": no use was found.
Origin = Literal["own", "library", "schema", "constant"]

MODES: dict[str, Mode] = {
    "search": "search",
    "match": "match",
    "prefixmatch": "match",
    "fullmatch": "fullmatch",
    **dict.fromkeys(["findall", "finditer", "scanner", "split", "splititer"], "findall"),
    **dict.fromkeys(["sub", "subn", "subf", "subfn"], "findall"),
}


class Location(NamedTuple):
    """Lines and columns count from 1, in characters. The end's column is just past the text."""

    path: Path
    line: int
    column: int
    end_line: int
    end_column: int
    cell: str = ""  # where that is in a notebook

    def __str__(self) -> str:
        return f"{self.path.as_posix()}:{self.line}" + (f" ({self.cell})" if self.cell else "")


class Call(NamedTuple):
    mode: Mode
    has_pos: bool = False  # it may start in the middle of the text
    longest: int | None = None  # characters, if the text is known to be cut
    overlaps: bool = False  # it has `overlapped=True`, or may have


@dataclass(eq=False)
class Site:
    """A pattern at the place where the project hands it over. It is None if nothing is known."""

    location: Location
    pattern: Any
    flags: int = 0
    engine: Engine = "re"
    origin: Origin = "own"
    calls: set[Call] = field(default_factory=set)  # those that are seen to be made on it
    passed_to: str = ""  # a function that may make others
    doubt: str = ""  # why the pattern is not known, or only in part
    fillers: str = ""  # the characters of the pattern that stand for what is not known
    has_only_literal_holes: bool = False  # what they stand for is escaped
    may_be_impossible: bool = False  # it has parts that may never come together
    is_silenced: bool = False
    used_at: Location | None = None  # the call that compiles it, if that is elsewhere
    reached_from: Location | None = None  # its string or a call on it, if only that file is audited
    source: str = ""  # the code at its location, which identifies it if the pattern is not known
    pieces: frozenset[object] = frozenset()  # the literals that a constant is made of


class Skipped(NamedTuple):
    """A file, a folder, or a part of a file that was not examined."""

    path: Path
    reason: str
    line: int = 0
    is_on_purpose: bool = False  # it is excluded, or is not the project's

    def __str__(self) -> str:
        line = f":{self.line}" if self.line else ""
        return f"{self.path.as_posix()}{line} is not audited: {self.reason}"


@dataclass
class Survey:
    sites: list[Site] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    files: int = 0
