"""The steps of a plain backtracker beside ours, as the text grows."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from thompson.auditing.finding import Finding
from thompson.nfa.backtracking import visits
from thompson.nfa.build import build_nfa
from thompson.nfa.simulate import Mode, Step, simulate
from thompson.syntax.parser import parse_again
from thompson.syntax.postfix import to_postfix
from thompson.trace.tables import Sections, plain, table, tree_of

_MOST_VISITS = 600_000  # about a second
_ROWS = 12
_BAR = 22
_PUMPED_ROWS = 8
_PUMPS_PER_ROW = 2
_MOST_PUMPED_VISITS = 100_000
_MOST_PUMPED_STATES = 2000


class AgainstBacktracking(Sections):
    """A step is one state trying one symbol. Both walk the same NFA."""

    def __init__(self, pattern: Any, text: str, mode: Mode = "search") -> None:
        self._tree = tree_of(pattern)
        self._text = text
        self._mode = mode
        self._nfa = build_nfa(to_postfix(self._tree, False))

    def _ours(self, text: str) -> Counter[int]:
        tries: Counter[int] = Counter()

        def count(step: Step) -> None:
            tries[step.position] += len(step.active)

        simulate(self._nfa, text, self._mode, on_event=count)
        return tries

    def _theirs(self, text: str) -> tuple[Counter[int], bool]:
        """The steps at each position, and whether it finished."""
        paths = visits(self._nfa, text, self._mode)
        states = self._nfa.states
        tried = (p.position for p in islice(paths, _MOST_VISITS) if states[p.state].kind == "chars")
        return Counter(tried), next(paths, None) is None

    def sections(self) -> Iterable[tuple[str, RenderableType]]:
        text = self._text
        rows = []
        theirs: Counter[int] = Counter()
        finished = True
        longest = ("", Counter[int]())
        for length in sorted({math.ceil(len(text) * n / _ROWS) for n in range(1, _ROWS + 1)}):
            shorter = text[: max(length - 1, 0)] + text[-1:]  # the end often decides the match
            if finished:
                theirs, finished = self._theirs(shorter)
                longest = (shorter, theirs) if finished else longest
            rows.append((length, theirs.total(), finished, self._ours(shorter).total()))
        yield "Pattern", plain(self._tree.pattern, "green")
        yield (
            "Steps as the text grows",
            _growth(
                rows,
                "A step is one state trying one symbol, outside lookarounds and atomic groups.",
            ),
        )
        yield f"Steps at each position, on a text of {len(longest[0])}", self._places(*longest)

    def _places(self, text: str, theirs: Counter[int]) -> RenderableType:
        ours = self._ours(text)
        result = table("at", "symbol", "backtracking", "thompson")
        for at in range(max(len(text) - _ROWS, 0), len(text) + 1):
            result.add_row(
                str(at), plain(text[at : at + 1] or "end"), f"{theirs[at]:,}", str(ours[at])
            )
        result.caption = f"the last {_ROWS}" if len(text) > _ROWS else None
        return result


def pumped_growth(finding: Finding) -> RenderableType | None:
    """The steps on a finding's slow text, as its pumps grow. None if the pattern is too large."""
    parsed = parse_again(finding.pattern, finding.flags)
    if parsed.root.size > _MOST_PUMPED_STATES:
        return None
    nfa = build_nfa(to_postfix(parsed, False))
    rows = []
    for row in range(1, _PUMPED_ROWS + 1):
        text = finding.text(row * _PUMPS_PER_ROW)
        paths = visits(nfa, text, finding.mode, inside=True)
        tried = [(each.state, each.position) for each in islice(paths, _MOST_PUMPED_VISITS)]
        steps = [step for step in tried if nfa.states[step[0]].kind == "chars"]
        finished = next(paths, None) is None
        rows.append((len(text), len(steps), finished, len(set(steps))))
        if not finished:
            break
    return _growth(rows, "A step is one state trying one symbol. thompson takes each step once.")


def _growth(rows: list[tuple[int, int, bool, int]], caption: str) -> RenderableType:
    """A row has a length, the backtracker's steps, whether it finished, and our steps."""
    top = max(max(theirs, ours, 1) for _, theirs, _, ours in rows)
    result = table("length", "backtracking", "", "thompson", "")
    for length, theirs, finished, ours in rows:
        bars = ["#" * math.ceil(_BAR * steps / top) for steps in (theirs, ours)]
        said = f"{theirs:,}" if finished else f"over {theirs:,}"
        result.add_row(
            str(length),
            said,
            Text(bars[0] + ">" * (not finished), "red"),
            f"{ours:,}",
            Text(bars[1], "green"),
        )
    return Group(Text(caption, "dim"), result)
