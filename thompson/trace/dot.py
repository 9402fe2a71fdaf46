"""Automata in Graphviz's DOT language."""

from thompson.automata import DFA
from thompson.nfa.states import NFA
from thompson.terminal import printable
from thompson.trace.explanation import dfa_moves
from thompson.trace.tables import moves


def to_dot(automaton: NFA | DFA) -> str:
    """Describe an automaton for Graphviz to draw. Moves that read nothing are dashed.

    Args:
        automaton: An `NFA` or a `DFA`.

    Returns:
        Text in the DOT language.

    Example:
        >>> to_dot(thompson.automata.minimal_dfa("ab", "ab")).startswith("digraph")
        True
    """
    lines = ["digraph {", "  rankdir=LR; node [shape=circle];", "  start [shape=point];"]
    lines.append(f"  start -> {automaton.start};")
    if isinstance(automaton, DFA):
        lines += [f"  {state} [shape=doublecircle];" for state in sorted(automaton.accepting)]
        for number in range(1, len(automaton.table) + 1):
            lines += [_edge(number, to, label) for to, label in dfa_moves(automaton, number)]
    else:
        for number, state in enumerate(automaton.states):
            if state.kind == "accept":
                lines.append(f"  {number} [shape=doublecircle];")
            for to, when in moves(automaton, number):
                lines.append(_edge(number, to, when or str(state), state.kind != "chars"))
    return "\n".join([*lines, "}", ""])


def _edge(source: int, target: int, label: str, free: bool = False) -> str:
    # Graphviz expands both backslash escapes and entities in a label.
    quoted = printable(label).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return f'  {source} -> {target} [label="{quoted}"{", style=dashed" * free}];'
