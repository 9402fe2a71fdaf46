"""What a path remembers of the groups that are recalled, and how each state changes that."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from thompson.errors import UnsupportedError
from thompson.nfa.states import NFA, State
from thompson.syntax import tree
from thompson.syntax.casefold import lowercase
from thompson.syntax.charset import CharSet

FEW = 1024  # strings that one group may match, and their length; `\d` has about 700
MOST_CASES = 4  # characters that fold to the same one
DEEPEST = 50  # nested lookarounds that set a recalled group, each of which recurses


class Held(NamedTuple):
    """What a path remembers of one group."""

    text: tuple[int, ...] | None = None  # None until it has matched
    so_far: tuple[int, ...] | None = None  # while it is open
    just_closed: bool = False  # opened again here, it still counts as matched, as in `re`


Memory = tuple[Held, ...]
_BLANK = Held()


def folds_of(recalls: Iterable[Any]) -> dict[int, int]:
    """For each group that a reference names, the case folding that all of them agree on."""
    folds: dict[int, int] = {}
    for node in recalls:
        if isinstance(node, tree.Reference):
            agrees = folds.get(node.index, node.fold) == node.fold
            folds[node.index] = node.fold if agrees else 0
    return folds


@lru_cache(maxsize=64)
def first_spans(chars: CharSet) -> tuple[tuple[int, int], ...]:
    """All its members, or else more than could fold to FEW."""
    return chars.spans(MOST_CASES * FEW)


def members(chars: CharSet) -> list[int]:
    return [code for first, last in first_spans(chars) for code in range(first, last + 1)]


def chars_node(codes: list[int]) -> tree.Chars:
    return tree.Chars(CharSet([(code, code) for code in codes]), "".join(map(chr, codes)))


class Recalled:
    """The recalled groups of one NFA. Each has a place in a `Memory`."""

    def __init__(self, nfa: NFA, recalls: list[Any]) -> None:
        self.nfa = nfa
        self.position = recalls[0].position
        folds = folds_of(recalls)
        self.places = {group: place for place, group in enumerate({r.index for r in recalls})}
        # None for a group that is only asked about, whose text does not matter.
        self.lowers = [lowercase(folds[group]) if group in folds else None for group in self.places]
        self.blank: Memory = (_BLANK,) * len(self.places)
        self.needed = self._liveness()

    def _liveness(self) -> list[int]:
        """For each state, a bit for each place that may be recalled after it."""
        sources: list[list[int]] = [[] for _ in self.nfa.states]
        recalling: dict[int, list[int]] = {}
        for i, state in enumerate(self.nfa.states):
            if state.next >= 0:
                sources[state.next].append(i)
            if state.other >= 0:
                sources[state.other].append(i)
            if state.kind == "look" and not state.node.negated:
                sources[state.next].append(i - 1)  # its body's `accept` is made just before it
            elif state.kind in ("reference", "condition"):
                recalling.setdefault(1 << self.places[state.node.index], []).append(i)
        needed = [0] * len(sources)
        for bit, work in recalling.items():
            for i in work:
                if not needed[i] & bit:
                    needed[i] |= bit
                    work += sources[i]
        return needed

    def refusal(self, reason: str = "") -> UnsupportedError:
        reason = reason or "the groups that it recalls have too many combinations"
        return UnsupportedError(reason, None, self.position)

    def kept_at(self, state: int, memory: Memory) -> Memory:
        """Without what nothing can recall any more, so that paths meet again."""
        needed = self.needed[state]
        return tuple([held if needed >> i & 1 else _BLANK for i, held in enumerate(memory)])

    def text(self, recall: State, memory: Memory) -> tuple[int, ...] | None:
        return memory[self.places[recall.node.index]].text

    def after_char(self, memory: Memory, code: int) -> Memory:
        return tuple(
            Held(held.text, held.so_far)
            if held.so_far is None or lower is None
            else Held(held.text, (*held.so_far, lower.get(code, code)))
            for held, lower in zip(memory, self.lowers, strict=True)
        )

    def after_set(self, chars: Any, memory: Memory) -> dict[Memory, Any]:
        """The memories that a set can lead to, each with its part of the set."""
        pairs = zip(memory, self.lowers, strict=True)
        if all(held.so_far is None or lower is None for held, lower in pairs):
            return {self.after_char(memory, 0): chars}
        parts: dict[Memory, list[int]] = {}
        for code in members(chars.chars):
            parts.setdefault(self.after_char(memory, code), []).append(code)
        return {later: chars_node(codes) for later, codes in parts.items()}

    def after_save(self, save: State, memory: Memory, backward: bool) -> Memory:
        """After a group opens or closes. Read backward, a group keeps its first match."""
        place = self.places.get(save.slot // 2)
        if place is None:
            return memory
        held = memory[place]
        if held.so_far is not None:
            held = Held(held.so_far[:: -1 if backward else 1], None, True)
        elif not (backward and held.text is not None):
            held = Held(() if held.just_closed else None, ())
        return (*memory[:place], held, *memory[place + 1 :])

    def set_inside(self, look: tree.Look) -> set[int]:
        """The places of the groups in a lookaround."""
        groups = [node for node in tree.descendants(look) if isinstance(node, tree.Group)]
        groups = [group for group in groups if group.index in self.places]
        for group in groups:
            inside = tree.descendants(group)
            if any(isinstance(n, tree.Conditional) and n.index == group.index for n in inside):
                # `re` answers that by where the group last ended, which no memory holds.
                raise self.refusal("a group in a lookaround asks about itself")
        return {self.places[group.index] for group in groups}

    def passes_on(self, look: State, inside: set[int]) -> bool:
        """Whether a group that a lookaround sets may be recalled after it."""
        return not look.node.negated and any(self.needed[look.next] >> i & 1 for i in inside)


def entering(look: tree.Look, inside: set[int], memory: Memory) -> Memory:
    """The memory with which a lookaround's body begins."""
    return tuple(
        _BLANK if place in inside and look.behind else Held(held.text)
        for place, held in enumerate(memory)
    )


def after_look(inside: set[int], memory: Memory, ending: Memory, backward: bool) -> Memory:
    """The memory after a lookaround whose body has ended with `ending`."""
    later = list(memory)
    for place in inside:
        keeps_first = backward and memory[place].text is not None
        if ending[place].text is not None and not keeps_first:
            later[place] = Held(ending[place].text)
    return tuple(later)
