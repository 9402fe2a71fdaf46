"""From what the interpreter has found to the records that the rest of the audit takes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

from thompson import compile
from thompson.auditing.python.uses import Uses
from thompson.auditing.python.values import ESCAPED_HOLE, HOLE, Module, Spot, Text, Use
from thompson.auditing.sites import Location, Site
from thompson.auditing.sources.files import from_here

# They are in no class that patterns often use, so a finding seldom depends on the choice.
_FILLERS = "§¶¤¦¬©®°±"
_HOLES = compile(
    rf"(?P<name>\(\?P?[<=]\w*)?(?P<count>\{{[\d,]*)?(?P<holes>[{HOLE}{ESCAPED_HOLE}]+)"
)
_COUNT_END = compile(rf"[\d,{HOLE}]*\}}")
_LONGEST_SOURCE = 200


class Sites:
    """`audited` has the path by which each module was named. The others are only their context."""

    def __init__(self, uses: Uses, audited: Mapping[Module, Path]) -> None:
        self._uses = uses
        self._audited = audited

    def __iter__(self) -> Iterator[Site]:
        used: set[Spot] = set()
        for use in self._uses.every():
            if type(use.pattern) is Text and not _may_be_impossible(use.pattern):
                used.update(use.pattern.literals)
            if not (self._uses.is_stand_in(use) or self._is_linear(use)):
                yield from self._of_use(use)
        for text in self._uses.constants.values():
            if used.issuperset(text.literals) or _may_be_impossible(text):
                continue
            if text.spot.module in self._audited:
                site = self._site(text.spot, text)
                site.origin, site.pieces = "constant", frozenset(text.literals)
                yield site

    def _is_linear(self, use: Use) -> bool:
        if use.linear_without:
            return use.linear_without not in self._uses.switches_seen
        return use.engine == "linear"

    def _of_use(self, use: Use) -> Iterator[Site]:
        literals = use.pattern.literals if type(use.pattern) is Text else ()
        own = [
            spot
            for spot in (use.spot, *literals, *use.callers.values())
            if spot.module in self._audited
        ]
        if not own:
            return
        site = self._site(use.spot, use.pattern)
        site.flags, site.calls, site.passed_to = use.flags, use.calls, use.passed_to
        site.engine, site.origin = use.engine, use.origin  # type: ignore[assignment]
        site.doubt = use.doubt.why if use.doubt else ""
        site.is_silenced |= _is_silenced(use.call)
        if use.call != use.spot:
            site.used_at = self._location(use.call)
        if own[0] != use.spot:
            site.reached_from = self._location(own[0])
        yield site

    def _site(self, spot: Spot, pattern: Any) -> Site:
        site = Site(self._location(spot), None, is_silenced=_is_silenced(spot))
        if type(pattern) is Text:
            site.is_silenced |= _is_silenced(pattern.spot)
            site.doubt = pattern.doubt.why if pattern.doubt else ""
            site.may_be_impossible = _may_be_impossible(pattern)
            source, site.fillers = _filled(pattern.value)
            site.has_only_literal_holes = (
                ESCAPED_HOLE in pattern.value and HOLE not in pattern.value
            )
            site.pattern = source.encode("latin-1", "replace") if pattern.is_bytes else source
        if site.pattern is None:
            lines = spot.module.code.lines(spot.region[0], spot.region[2])
            site.source = " ".join(lines[:_LONGEST_SOURCE].split())
        return site

    def _location(self, spot: Spot) -> Location:
        location = spot.module.code.location(spot.region)
        path = self._audited.get(spot.module) or from_here(location.path)
        return location._replace(path=path)


def _may_be_impossible(text: Text) -> bool:
    return bool(text.doubt and text.doubt.may_be_impossible)


def _is_silenced(spot: Spot) -> bool:
    first, _, last, _ = spot.region
    return any(first <= line <= last for line in spot.module.code.silenced_lines)


def _filled(template: str) -> tuple[str, str]:
    """With something harmless in each hole, and the characters that were used for that."""
    fillers = cycle([char for char in _FILLERS if char not in template] or _FILLERS)
    used: list[str] = []

    def filled(match: Any) -> str:
        before = (match["name"] or "") + (match["count"] or "")
        if match["count"] and _COUNT_END.match(template, match.end()):
            return before + "9"
        if match["name"] and before not in ("(?<", "(?="):
            return f"{before}name{len(used)}"
        used.append(next(fillers))
        return before + used[-1]

    return _HOLES.sub(filled, template), "".join(dict.fromkeys(used))
