"""The pieces that the views share. Text from the user goes in as `Text`, never as markup."""

from collections.abc import Iterable
from typing import Any

from rich import box
from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.jupyter import JupyterMixin
from rich.table import Table
from rich.text import Text

from thompson.nfa.states import NFA
from thompson.syntax.parser import parse
from thompson.syntax.tree import Tree
from thompson.terminal import printable

MOST_ROWS = 200


class Sections(JupyterMixin):
    """A view made of titled parts."""

    def sections(self) -> Iterable[tuple[str, RenderableType]]:
        raise NotImplementedError

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for number, (title, body) in enumerate(self.sections()):
            yield Text(("\n" if number else "") + title, "bold underline")
            yield body


def tree_of(pattern: Any) -> Tree:
    return parse(getattr(pattern, "pattern", pattern), getattr(pattern, "flags", 0))


def plain(text: object, style: str = "") -> Text:
    shown = text.decode("latin-1") if isinstance(text, bytes) else str(text)
    return Text(printable(shown), style)


def table(*headings: str) -> Table:
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="bold")
    for heading in headings:
        result.add_column(heading, overflow="fold")
    return result


def note_rest(result: Table, total: int, what: str) -> Table:
    if total > MOST_ROWS:
        result.caption = f"and {total - MOST_ROWS:,} more {what}"
    return result


def moves(nfa: NFA, state_id: int) -> list[tuple[int, str]]:
    """The states that one leads to, the preferred one first, each with a word on when."""
    state = nfa.states[state_id]
    if state.kind == "accept":
        return []
    words = {
        "split": ("1st", "2nd"),
        "check": ("", "if empty"),
        "look": ("", "body"),
        "condition": ("if set", "if unset"),
    }
    if state.kind in words:
        return list(zip((state.next, state.other), words[state.kind], strict=True))
    return [(state.next, "")]


def nfa_table(nfa: NFA) -> Table:
    result = table("state", "consumes", "free move", "goes to")
    for number, state in enumerate(nfa.states[:MOST_ROWS]):
        consumes = state.kind in ("chars", "reference")
        targets = [f"{to} ({when})" if when else str(to) for to, when in moves(nfa, number)]
        result.add_row(
            Text(f"{number}{' start' if number == nfa.start else ''}", "cyan"),
            plain(state if consumes else "", "green"),
            plain("" if consumes else state),
            ", ".join(targets),
        )
    return note_rest(result, len(nfa.states), "states")
