"""What a path remembers of the groups that are recalled, and how each state changes that."""

from collections.abc import Container, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from thompson.errors import UnsupportedError
from thompson.nfa.states import NFA, State
from thompson.nfa.unfold.liveness import liveness
from thompson.nfa.unfold.tries import Trie, Tries
from thompson.syntax import tree
from thompson.syntax.casefold import lowercase
from thompson.syntax.charset import CharSet

FEW = 1024  # strings that one group may match, and their length; `\d` has about 700
MOST_CASES = 4  # characters that fold to the same one
DEEPEST = 50  # nested lookarounds that set a recalled group, each of which recurses


class Memory(NamedTuple):
    """What a path remembers. Each part is a trie, whose keys are the places of groups."""

    texts: Trie = None  # of those that have matched
    so_far: Trie = None  # of the open ones whose text matters
    just_closed: Trie = None  # opened again here, they still count as matched, as in `re`


BLANK = Memory()


class _Contents(NamedTuple):
    """The recalled groups in a part of the tree, as sets of places."""

    groups: Trie
    asked: Trie  # by a conditional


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


def bottom_up(root: tree.Node, known: Container[tree.Node]) -> list[Any]:
    """The nodes under a root, children first, apart from the subtrees that are known already."""
    nodes = [] if root in known else [root]
    for node in nodes:
        nodes += [child for child in node.children if child not in known]
    return nodes[::-1]


def chars_node(codes: list[int]) -> tree.Chars:
    return tree.Chars(CharSet([(code, code) for code in codes]), "".join(map(chr, codes)))


class Recalled:
    """The recalled groups of one NFA. Each has a place in a `Memory`."""

    def __init__(self, nfa: NFA, recalls: list[Any]) -> None:
        self.nfa = nfa
        self.position = recalls[0].position
        folds = folds_of(recalls)
        groups = sorted({recall.index for recall in recalls})  # neighbours share more of a trie
        self.places = {group: place for place, group in enumerate(groups)}
        # A group that is only asked about has none, since its text does not matter.
        self.lowers = {self.places[group]: lowercase(fold) for group, fold in folds.items()}
        self.tries = Tries(len(groups))
        self.needed = liveness(nfa.states, self.places, self.tries)
        self.contents: dict[tree.Node, _Contents] = {}

    def refusal(self, reason: str = "") -> UnsupportedError:
        reason = reason or "the groups that it recalls have too many combinations"
        return UnsupportedError(reason, None, self.position)

    def kept_at(self, state: int, memory: Memory) -> Memory:
        """Without what nothing can recall any more, so that paths meet again."""
        needed = self.needed[state]
        select = self.tries.select
        texts, so_far, just_closed = memory
        return Memory(select(texts, needed), select(so_far, needed), select(just_closed, needed))

    def text(self, recall: State, memory: Memory) -> tuple[int, ...] | None:
        text: tuple[int, ...] | None = self.tries.get(memory.texts, self.places[recall.node.index])
        return text

    def open_places(self, memory: Memory) -> tuple[int, ...]:
        return tuple([place for place, _ in self.tries.items(memory.so_far)])

    def after_char(self, memory: Memory, code: int) -> Memory:
        so_far: Trie = None
        for place, text in self.tries.items(memory.so_far):
            so_far = self.tries.put(so_far, place, (*text, self.lowers[place].get(code, code)))
        return Memory(memory.texts, so_far)

    def after_set(self, chars: Any, memory: Memory) -> dict[Memory, Any]:
        """The memories that a set can lead to, each with its part of the set."""
        if memory.so_far is None:
            return {Memory(memory.texts): chars}
        parts: dict[Memory, list[int]] = {}
        for code in members(chars.chars):
            parts.setdefault(self.after_char(memory, code), []).append(code)
        return {later: chars_node(codes) for later, codes in parts.items()}

    def after_save(self, save: State, memory: Memory, backward: bool) -> Memory:
        """After a group opens or closes. Read backward, a group keeps its first match."""
        group, is_right_end = divmod(save.slot, 2)
        place = self.places.get(group)
        if place is None or (backward and self.tries.get(memory.texts, place) is not None):
            return memory
        if is_right_end == backward:
            return self._opened(place, memory)
        return self._closed(place, memory, backward)

    def _opened(self, place: int, memory: Memory) -> Memory:
        put = self.tries.put
        counts_as_matched = self.tries.get(memory.just_closed, place)
        return Memory(
            put(memory.texts, place, () if counts_as_matched else None),
            put(memory.so_far, place, () if place in self.lowers else None),
            put(memory.just_closed, place, None),
        )

    def _closed(self, place: int, memory: Memory, backward: bool) -> Memory:
        put = self.tries.put
        text = self.tries.get(memory.so_far, place) or ()
        return Memory(
            put(memory.texts, place, text[::-1] if backward else text),
            put(memory.so_far, place, None),
            put(memory.just_closed, place, True),
        )

    def set_inside(self, look: tree.Look) -> Trie:
        """The places of the groups in a lookaround."""
        for node in bottom_up(look, self.contents):
            self.contents[node] = self._contents_of(node)
        return self.contents[look].groups

    def _contents_of(self, node: tree.Node) -> _Contents:
        tries = self.tries
        groups: Trie = None
        asked: Trie = None
        for child in node.children:
            groups = tries.union(groups, self.contents[child].groups)
            asked = tries.union(asked, self.contents[child].asked)
        if isinstance(node, tree.Conditional) and node.index in self.places:
            asked = tries.put(asked, self.places[node.index], True)
        elif isinstance(node, tree.Group) and node.index in self.places:
            if tries.get(asked, self.places[node.index]):
                # `re` answers that by where the group last ended, which no memory holds.
                raise self.refusal("a group in a lookaround asks about itself")
            groups = tries.put(groups, self.places[node.index], True)
        return _Contents(groups, asked)

    def passes_on(self, look: State) -> bool:
        """Whether a group that a lookaround sets may be recalled after it."""
        recalled_later = self.tries.select(self.set_inside(look.node), self.needed[look.next])
        return not look.node.negated and recalled_later is not None

    def entering(self, look: tree.Look, memory: Memory) -> Memory:
        """The memory with which a lookaround's body begins."""
        if look.behind:
            return Memory(self.tries.select(memory.texts, self.set_inside(look), among=False))
        return Memory(memory.texts)

    def after_look(self, look: tree.Look, memory: Memory, ending: Memory, backward: bool) -> Memory:
        """The memory after a lookaround whose body has ended with `ending`."""
        found = self.tries.select(ending.texts, self.set_inside(look))
        if backward:  # a group keeps its first match
            return memory._replace(texts=self.tries.union(memory.texts, found))
        return memory._replace(texts=self.tries.union(found, memory.texts))
