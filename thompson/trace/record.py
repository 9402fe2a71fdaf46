"""What happened in one match, and the words for it. The table, the page and the player share it."""

from collections import deque
from typing import Any

from thompson.nfa.build import Pushed, build_nfa
from thompson.nfa.path import Path
from thompson.nfa.simulate import Merge, Mode, Policy, Step, simulate
from thompson.syntax.postfix import to_postfix
from thompson.trace.tables import MOST_ROWS, tree_of

MOST_PATHS = 12
_MOST_TOKENS = 2000  # a snapshot of the stack for each is quadratic
_LAST_STEPS = 20
_LAST_SYMBOLS = 9


class Record:
    """Of a long run, `steps` has the first positions and the last ones."""

    def __init__(self, pattern: Any, text: str | bytes, mode: Mode, policy: Policy) -> None:
        self.tree = tree_of(pattern)
        self.mode = mode
        self.policy = policy
        self.pattern = _as_text(self.tree.pattern)
        self.text = _as_text(text)
        self.subject = text
        self.postfix = to_postfix(self.tree)
        self.pushes: list[Pushed] = []
        small = len(self.postfix.tokens) <= _MOST_TOKENS
        self.nfa = build_nfa(self.postfix, self.pushes.append if small else None)
        self.steps: list[Step] = []
        last: deque[Step] = deque(maxlen=_LAST_STEPS)

        def keep(step: Step) -> None:
            (self.steps if len(self.steps) < MOST_ROWS - _LAST_STEPS else last).append(step)

        self.path = simulate(self.nfa, text, mode, policy, on_event=keep)
        self.steps += last

    def sampling(self) -> str:
        total = self.steps[-1].position + 1
        shown = f"only the first {len(self.steps) - _LAST_STEPS} and the last {_LAST_STEPS}"
        return f"{shown} of {total:,} positions are shown" if total > len(self.steps) else ""

    def last_consumers(self, path: Path) -> list[int]:
        """The states that consumed the path's last few symbols."""
        found: list[int] = []
        while (before := path.previous) is not None and len(found) < _LAST_SYMBOLS:
            moved = path.position - before.position
            found[:0] = (
                path.within.consumers(self.nfa) if path.within and moved else [before.state] * moved
            )
            path = before
        return found[-_LAST_SYMBOLS:]

    def lives(self, path: Path, step: Step) -> bool:
        """Whether it survives the symbol at this step."""
        code = ord(self.text[step.position]) if step.position < len(self.text) else -1
        return path.position != step.position or code in self.nfa.states[path.state].node.chars

    def why(self, merge: Merge) -> str:
        if merge.kept.start < merge.dropped.start:
            return "started earlier"
        return "has priority" if self.policy == "priority" else "got there first"

    def groups(self) -> list[tuple[str, str, str]]:
        """Each group's number, span and text."""
        if self.path is None:
            return []
        return [
            (
                str(group),
                f"{start}, {end}",
                f"{self.subject[start:end]!r:.200}" if start >= 0 else "None",
            )
            for group, (start, end) in enumerate(self.path.spans(self.nfa))
        ]


def _as_text(text: str | bytes) -> str:
    return text if isinstance(text, str) else bytes(text).decode("latin-1")
