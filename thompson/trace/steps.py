"""The trace of one match: postfix, construction, NFA, then the simulation symbol by symbol."""

import time
from collections.abc import Iterable, Iterator
from html import escape
from typing import Any

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.table import Table
from rich.text import Text

from thompson.nfa.path import Path
from thompson.nfa.simulate import Mode, Policy, Step
from thompson.trace.page import page_of
from thompson.trace.record import MOST_PATHS, Record
from thompson.trace.tables import MOST_ROWS, Sections, nfa_table, note_rest, plain, table

_AROUND = 30  # symbols on either side of the cursor


class Trace(Sections):
    """Shows how a pattern becomes an NFA, and how that runs on a text.

    Print it with rich. In a notebook it displays as a page to step through.

    Args:
        pattern: A string, bytes or a compiled pattern.
        text: The text to match.
        mode: "search", "match" or "fullmatch".
        policy: "priority" or "leftmost", as for `thompson.simulate`.

    Attributes:
        path: The `Path` of the match, or None.

    Raises:
        error: The pattern has a mistake.

    Example:
        >>> Trace("(a|ab)*c", "abac").path.position
        4
    """

    def __init__(
        self, pattern: Any, text: str | bytes, mode: Mode = "search", policy: Policy = "priority"
    ) -> None:
        self._record = Record(pattern, text, mode, policy)
        self.path = self._record.path

    def to_html(self) -> str:
        """One self-contained page that steps through it."""
        return page_of(self._record)

    def play(self, console: Console, delay: float = 0.8) -> None:
        """Animate the match on a rich `console`, at `delay` seconds a symbol."""
        console.print(nfa_table(self._record.nfa), "")
        with Live(console=console, auto_refresh=False) as live:
            for frame in self._frames():
                live.update(frame, refresh=True)
                time.sleep(delay)
        console.print("", self._result())

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None, **_: Any) -> Any:
        style = "width:100%;height:720px;border:0"
        frame = (
            f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{escape(self.to_html())}">'
        )
        bundle = super()._repr_mimebundle_(include, exclude)
        return bundle | ({"text/html": frame + "</iframe>"} if "text/html" in bundle else {})

    def sections(self) -> Iterable[tuple[str, RenderableType]]:
        """Each heading, with what rich prints under it."""
        record = self._record
        yield "Pattern", plain(record.pattern, "green")
        yield "Postfix", plain(f"{record.postfix!s:.4000}", "green")
        if record.pushes:
            yield "Construction: each fragment is [first state → loose ends]", self._construction()
        yield "NFA", nfa_table(record.nfa)
        yield f"Simulation: {record.mode}, {record.policy} policy", self._simulation(record.steps)
        yield "Result", self._result()

    def _frames(self) -> Iterator[RenderableType]:
        """One position at a time, to be played in place."""
        text = self._record.text
        for step in self._record.steps:
            at = step.position
            read = plain(text[max(at - _AROUND, 0) : at], "dim")
            rest = plain(text[at : at + _AROUND])
            cursor = Text(" " * (9 + read.cell_len) + "^", "bold")
            pattern = Text("pattern  ") + plain(self._record.pattern, "green")
            yield Group(pattern, Text("text     ") + read + rest, cursor, self._simulation([step]))

    def _construction(self) -> Table:
        result = table("token", "new states", "stack, top last")
        made = 0
        for token, stack, count in self._record.pushes[:MOST_ROWS]:
            parts = [f"[{start}→{','.join(map(str, ends))}]" for start, ends in stack]
            shown = Text.assemble(*(f"{part} " for part in parts[:-1]), (parts[-1], "bold cyan"))
            result.add_row(plain(token, "green"), " ".join(map(str, range(made, count))), shown)
            made = count
        return note_rest(result, len(self._record.pushes), "tokens")

    def _route(self, path: Path) -> str:
        states = self._record.last_consumers(path)
        shown = "… " * (len(states) < path.position - path.start) + " ".join(map(str, states))
        return f"@{path.start} " * (self._record.mode == "search") + (shown or "ε")

    def _simulation(self, steps: list[Step]) -> RenderableType:
        result = table("at", "next", "state", "path: the states that consumed each symbol")
        for step in steps:
            symbol = self._record.text[step.position : step.position + 1]
            head = [Text(str(step.position), "bold"), plain(symbol or "end", "bold")]
            for row in self._rows(step) or [(Text(""), Text("no path is left", "dim"))]:
                result.add_row(*head, *row)
                head = [Text(""), Text("")]
        result.caption = self._record.sampling() or None
        legend = "1 2: state 1 took a symbol, then state 2; ε: none yet"
        if self._record.mode == "search":
            legend = "@0 1 2: it began at 0; state 1 took a symbol, then state 2; ε: none yet"
        return Group(Text(legend, "dim"), result)

    def _rows(self, step: Step) -> list[tuple[Text, Text]]:
        rows = []
        record = self._record
        for path in step.active[:MOST_PATHS]:
            lives = record.lives(path, step)
            label = plain(
                f"{path.state} {record.nfa.states[path.state]}", "cyan" if lives else "dim"
            )
            rows.append(
                (label, Text(self._route(path) + "  ✗ ends" * (not lives), "" if lives else "dim"))
            )
        if len(step.active) > MOST_PATHS:
            rows.append((Text("…"), Text(f"{len(step.active) - MOST_PATHS} more paths")))
        for merge in step.merges[:MOST_PATHS]:
            kept, dropped = self._route(merge.kept), self._route(merge.dropped)
            words = f"dropped ({dropped}): ({kept}) {record.why(merge)}"
            rows.append((Text(f"{merge.kept.state} merge", "yellow"), Text(words, "yellow")))
        if step.accepted is not None:
            words = f"{self._route(step.accepted)}  ✓ match"
            if step.outranked:
                words += f"; {len(step.outranked)} ranked below it dropped"
            rows.append((Text(f"{step.accepted.state} accept", "green"), Text(words, "green")))
        return rows

    def _result(self) -> RenderableType:
        result = table("group", "span", "text")
        for group, span, found in self._record.groups():
            result.add_row(group, span, plain(found, "green"))
        return result if self.path else Text("no match", "red")
