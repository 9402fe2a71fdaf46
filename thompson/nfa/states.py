"""An NFA is a flat list of states. A state's id is its index in that list."""

from __future__ import annotations

from typing import Any

from thompson.syntax.tree import Node
from thompson.terminal import shown_by


class State:
    """One state. Only `chars` and `reference` consume; every other kind is passed for free.

    chars   consumes one of `node.chars`, then `next`
    split   tries `next` first, then `other`
    empty   goes to `next`
    save    notes the position in `slot`: 2g opens group g, 2g + 1 closes it
    anchor  goes to `next` if `node.test` holds here
    enter   begins an iteration of a loop whose body can be empty
    check   ends it: `next` if it consumed something, else `other`, out of the loop
    look    goes to `next` if the body at `other` matches here, or fails to
    atomic  opens an atomic group, which ends at the `commit` state `other`
    accept  the end of the pattern, or of a lookaround's body

    reference  consumes what the group `node.index` last matched, then `next`
    condition  goes to `next` if that group has matched, else to `other`
    run        a whole repeat of one set, `node`; only the compiled engines get these
    mark       says which pattern of a set has matched; likewise
    """

    def __init__(self, kind: str, next: int, other: int, slot: int, node: Node | None) -> None:
        self.kind = kind
        self.next = next
        self.other = other
        self.slot = slot
        self.node: Any = node

    def onward(self, empty: int) -> tuple[int, int]:
        """The state that a free move leads to first, and the count of `empty` iterations there.

        In `re`, an iteration of a loop that consumes nothing is the last. So a path counts the
        iterations around it that have consumed nothing yet, and any symbol sets that count to 0.
        """
        if self.kind == "enter":
            return self.next, empty + 1
        if self.kind == "check" and empty > 0:
            return self.other, empty - 1
        return self.next, empty

    def __str__(self) -> str:
        if self.kind in ("chars", "anchor"):
            return str(self.node.label).replace(" ", "␣")
        if self.kind == "save":
            return f"{'close' if self.slot % 2 else 'open'} {self.slot // 2}"
        if self.kind == "look":
            return (
                f"{'not ' if self.node.negated else ''}{'behind' if self.node.behind else 'ahead'}"
            )
        if self.kind in ("reference", "condition"):
            return f"{'same as' if self.kind == 'reference' else 'if'} group {self.node.index}"
        return self.kind

    def __repr__(self) -> str:
        return f"<State {self} next={self.next} other={self.other}>"


class NFA:
    """A nondeterministic finite automaton. `build_nfa` makes one. In a notebook it draws itself.

    Attributes:
        states: A list of states. Each has a `kind`, and the number of the `next` state. A split
            has an `other` one too.
        start: The number of the state in which a match begins.
        accept: The number of the state in which it ends.
        groups: The number of the pattern's groups.
        tokens: The postfix tokens that it was built from, by which its picture is laid out.

    Example:
        >>> nfa = build_nfa(to_postfix(parse("a|b")))
        >>> nfa.states[nfa.start].kind
        'split'
    """

    def __init__(self, states: list[State], start: int, accept: int, groups: int) -> None:
        self.states = states
        self.start = start
        self.accept = accept
        self.groups = groups
        self.tokens: list[Any] = []

    def __repr__(self) -> str:
        return f"<NFA of {len(self.states)} states>"

    _repr_svg_ = shown_by("thompson.trace.diagram", "nfa_svg")
    __rich__ = shown_by("thompson.trace.tables", "nfa_table")
