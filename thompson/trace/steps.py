"""The trace of one match: postfix, construction, NFA, then the simulation symbol by symbol."""

from collections.abc import Iterable
from typing import Any

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from thompson.nfa.build import Pushed, build_nfa
from thompson.nfa.path import Path
from thompson.nfa.simulate import Merge, Mode, Policy, Step, simulate
from thompson.syntax.postfix import to_postfix
from thompson.trace.tables import MOST_ROWS, Sections, nfa_table, note_rest, plain, table, tree_of

_MOST_PATHS = 12
_MOST_TOKENS = 2000  # a snapshot of the stack for each is quadratic


class Trace(Sections):
    """How a pattern becomes an NFA and runs on a text. `path` is the match, or None."""

    def __init__(
        self, pattern: Any, text: str | bytes, mode: Mode = "search", policy: Policy = "priority"
    ) -> None:
        tree = tree_of(pattern)
        self._pattern, self._text, self._mode, self._policy = tree.pattern, text, mode, policy
        self._postfix = to_postfix(tree)
        self._pushes: list[Pushed] = []
        small = len(self._postfix.tokens) <= _MOST_TOKENS
        self._nfa = build_nfa(self._postfix, self._pushes.append if small else None)
        self._steps: list[Step] = []
        self._step_count = 0
        self.path = simulate(self._nfa, text, mode, policy, on_event=self._record)

    def _record(self, step: Step) -> None:
        self._step_count += 1
        if self._step_count <= MOST_ROWS:
            self._steps.append(step)

    def sections(self) -> Iterable[tuple[str, RenderableType]]:
        yield "Pattern", plain(self._pattern, "green")
        yield "Postfix", plain(f"{self._postfix!s:.4000}", "green")
        if self._pushes:
            yield "Construction: each fragment is [first state → loose ends]", self._construction()
        yield "NFA", nfa_table(self._nfa)
        yield f"Simulation: {self._mode}, {self._policy} policy", self._simulation()
        yield "Result", self._result()

    def _construction(self) -> Table:
        result, made = table("token", "new states", "stack, top last"), 0
        for token, stack, count in self._pushes[:MOST_ROWS]:
            parts = [f"[{start}→{','.join(map(str, ends))}]" for start, ends in stack]
            shown = Text.assemble(*(f"{part} " for part in parts[:-1]), (parts[-1], "bold cyan"))
            result.add_row(plain(token, "green"), " ".join(map(str, range(made, count))), shown)
            made = count
        return note_rest(result, len(self._pushes), "tokens")

    def _route(self, path: Path) -> str:
        """The states that consumed the symbols so far."""
        states = [str(state) for state in path.consumers(self._nfa)]
        shown = " ".join(["…", *states[-8:]] if len(states) > 9 else states) or "ε"
        return f"@{path.start} {shown}" if self._mode == "search" else shown

    def _why(self, merge: Merge) -> str:
        if merge.kept.start < merge.dropped.start:
            return "started earlier"
        return "has priority" if self._policy == "priority" else "got there first"

    def _simulation(self) -> Table:
        result = table("at", "next", "state", "path: the states that consumed each symbol")
        for step in self._steps:
            symbol = self._text[step.position : step.position + 1]
            code = ord(symbol) if symbol else -1
            rows = []
            for path in step.active:
                state = self._nfa.states[path.state]
                lives = path.position != step.position or code in state.node.chars
                note = ("", "") if lives else ("  ✗ ends", "dim")
                label = plain(f"{path.state} {state}", "cyan" if lives else "dim")
                rows.append(
                    (label, Text.assemble((self._route(path), "" if lives else "dim"), note))
                )
            if len(rows) > _MOST_PATHS:
                rows[_MOST_PATHS:] = [(Text("…"), Text(f"{len(rows) - _MOST_PATHS} more paths"))]
            for merge in step.merges[:_MOST_PATHS]:
                kept, dropped = self._route(merge.kept), self._route(merge.dropped)
                words = f"dropped ({dropped}): ({kept}) {self._why(merge)}"
                rows.append((Text(f"{merge.kept.state} merge", "yellow"), Text(words, "yellow")))
            if step.accepted is not None:
                words = f"{self._route(step.accepted)}  ✓ match"
                words += f"; {len(step.outranked)} ranked below it dropped" * bool(step.outranked)
                rows.append((Text(f"{step.accepted.state} accept", "green"), Text(words, "green")))
            head = [Text(str(step.position), "bold"), plain(symbol or "end", "bold")]
            for row in rows or [(Text(""), Text("no path is left", "dim"))]:
                result.add_row(*head, *row)
                head = [Text(""), Text("")]
        return note_rest(result, self._step_count, "positions")

    def _result(self) -> RenderableType:
        if self.path is None:
            return Text("no match", "red")
        result = table("group", "span", "text")
        for group, (start, end) in enumerate(self.path.spans(self._nfa)):
            found = (
                plain(f"{self._text[start:end]!r:.200}", "green") if start >= 0 else Text("None")
            )
            result.add_row(str(group), f"{start}, {end}", found)
        return result
