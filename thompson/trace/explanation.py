"""Everything that a pattern becomes: tree, postfix, NFA, minimal DFA and the engine chosen."""

from collections.abc import Iterable
from typing import Any

from rich.console import RenderableType
from rich.text import Text
from rich.tree import Tree as Outline

from thompson.api.pattern import Pattern, strategy_of
from thompson.automata import DFA, minimal_dfa
from thompson.automata.classes import Ranges
from thompson.engines.strategy import CoreStrategy, describe
from thompson.errors import UnsupportedError
from thompson.nfa.build import build_nfa
from thompson.syntax import tree
from thompson.syntax.charset import complement, merged
from thompson.syntax.postfix import to_postfix
from thompson.trace.tables import MOST_ROWS, Sections, nfa_table, note_rest, plain, table, tree_of

_DEEPEST = 12


class Explanation(Sections):
    """Shows a pattern's tree, postfix form, NFA and smallest DFA, and the engine that runs it.

    Print it with rich, or display it in a notebook.

    Args:
        pattern: A string, bytes or a compiled pattern.

    Raises:
        error: The pattern has a mistake.

    Example:
        >>> import rich
        >>> rich.print(Explanation("a|b"))
        Pattern
        ...
    """

    def __init__(self, pattern: Any) -> None:
        self._pattern = pattern
        self._tree = tree_of(pattern)

    def sections(self) -> Iterable[tuple[str, RenderableType]]:
        """Each heading, with what rich prints under it."""
        yield "Pattern", plain(self._tree.pattern, "green")
        yield "Tree", self._outline(self._tree.root, 0)
        try:
            postfix = to_postfix(self._tree)
        except UnsupportedError as error:  # the engines do not write a count out
            yield "Postfix and NFA", Text(f"not shown: {error}", "dim")
        else:
            yield "Postfix", plain(f"{postfix!s:.4000}", "green")
            yield "NFA", nfa_table(build_nfa(postfix))
        yield "Minimal DFA, for full matches", self._dfa()
        engine = table("stage", "what runs")
        for stage, words in describe(self._strategy()):
            engine.add_row(stage, words)
        yield "Search", engine

    def _strategy(self) -> Any:
        """That of a compiled pattern knows what it has come to use."""
        if isinstance(self._pattern, Pattern):
            return strategy_of(self._pattern)
        return CoreStrategy(self._tree, backrefs=True)

    def _outline(self, node: tree.Node, depth: int) -> Outline:
        outline = Outline(self._describe(node), guide_style="dim")
        shown = node.children[:MOST_ROWS] if depth < _DEEPEST else ()
        outline.children = [self._outline(child, depth + 1) for child in shown]
        if len(shown) < len(node.children):
            outline.add("…")
        return outline

    def _describe(self, node: tree.Node) -> Text:
        if isinstance(node, (tree.Chars, tree.Anchor)):
            kind = "anchor " if isinstance(node, tree.Anchor) else ""
            return Text(kind) + plain(node.label.replace(" ", "␣"), "green")
        if isinstance(node, tree.Repeat):
            most = "or more" if node.most == tree.UNBOUNDED else f"to {node.most}"
            times = f"{node.least} {most} times, {'greedy' if node.greedy else 'lazy'}"
            return Text(f"{node.least} times" if node.least == node.most else times)
        if isinstance(node, tree.Group):
            names = [
                f" {name!r}" for name, index in self._tree.names.items() if index == node.index
            ]
            return plain(f"group {node.index}{''.join(names)}")
        if isinstance(node, tree.Look):
            return Text(f"{'not ' * node.negated}{'preceded' if node.behind else 'followed'} by")
        if isinstance(node, tree.Reference):
            return Text(f"the same as group {node.index}")
        if isinstance(node, tree.Conditional):
            return Text(f"the first if group {node.index} has matched, else the second")
        words = {tree.Sequence: "in sequence", tree.Alternation: "either", tree.Atomic: "atomic"}
        return Text(words[type(node)] if node.children else "empty")

    def _dfa(self) -> RenderableType:
        try:
            dfa = minimal_dfa(self._pattern, max_states=5000)
        except UnsupportedError as error:
            return Text(f"not shown: {error}", "dim")
        result = table("state", "moves")
        for state in range(1, min(len(dfa.table), MOST_ROWS) + 1):
            name = f"{state}{' start' * (state == dfa.start)}{' accept' * (state in dfa.accepting)}"
            arrows = ",  ".join(f"{label} → {to}" for to, label in dfa_moves(dfa, state))
            result.add_row(Text(name, "cyan"), plain(arrows))
        return note_rest(result, len(dfa.table), "states")


def dfa_moves(dfa: DFA, state: int) -> list[tuple[int, str]]:
    by_target: dict[int, list[tuple[int, int]]] = {}
    for target, ranges in zip(dfa.table[state - 1], dfa.classes, strict=True):
        if target:
            by_target.setdefault(target, []).extend(ranges)
    return [(target, _label(merged(ranges))) for target, ranges in by_target.items()]


def _label(ranges: Ranges) -> str:
    if len(ranges) == 1 and ranges[0][0] == ranges[0][1]:
        return chr(ranges[0][0]).replace(" ", "␣")
    others = complement(ranges)
    if not others:
        return "any"
    sign, ranges = ("^", others) if len(others) < len(ranges) else ("", ranges)
    parts = [chr(a) + "-" * (b > a + 1) + chr(b) * (b > a) for a, b in ranges]
    inside = (
        "".join(parts) if len(parts) <= 8 else "".join(p for p in parts[:8] if p.isascii()) + "…"
    )
    return f"[{sign}{inside}]"
