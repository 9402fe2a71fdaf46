"""The plan for marking, in a whole batch at once, the positions at which a match may start.

A *bitmap* has a bit for each byte of the batch. The plan goes through the pattern from its end.
It starts with all positions, and each step keeps those from which one more part of the pattern can
be passed. kernels/starts.py runs it, 64 positions at a time. It may mark too many, but never too
few: the far end of a long pattern is left out, and counts are loosened.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from thompson.columns.kernels import STEP_KINDS
from thompson.syntax import atoms, tree, utf8
from thompson.syntax.charset import CharSet
from thompson.syntax.tree import Anchor, Chars, Node, Repeat

FILL, ONE, RUN, SHORT_RUN, KEEP, EDGES, FORK, NEXT_BRANCH, JOIN, FIRST_ANCHOR = STEP_KINDS
# Its kind, its set, and whether the row must go on after it.
Step = tuple[int, CharSet | None, bool]

# In the time of one pass over a bitmap, which is about 0.4 ns for a row of 40 bytes.
_MOST_COST = 64
_COSTS = {RUN: 6, SHORT_RUN: 3}
_SET_COST = 6  # to mark the bytes that are its members
_BYTE_COST = 2  # if it has only one
_ANCHORED_HANDICAP = 32  # since there is only one attempt in a row to save
_CHANCE_OF_A_BYTE = 0.04  # that of a usual letter
_RARE_ENOUGH = 1e-6
_MOST_COPIES = 6  # of a counted repeat's body
_MOST_BRANCHES = 6
_DEEPEST = 8  # nodes
_CONTINUATIONS = CharSet([(0x80, 0xBF)])
_FIRST_BYTES = CharSet([(0x80, 0xBF)], negated=True)


class Marking(NamedTuple):
    steps: list[Step]  # in the order in which they are run
    sets: list[CharSet]  # those of its steps, each once
    is_exact: bool  # a match starts at every position that they mark


def marking_for(root: Node, is_utf8: bool, is_anchored: bool) -> Marking | None:
    """For a tree from `relaxed`. None if it would mark every position."""
    planner = _MarkingPlanner(is_utf8)
    if is_anchored:
        planner.add(EDGES)
        planner.cost += _ANCHORED_HANDICAP
    if planner.follow(root, 0):
        planner.add(FILL)
    if is_utf8 and planner.steps[0][0] not in (ONE, EDGES):  # which mark only a character's start
        planner.steps.insert(0, (KEEP, planner.shared(_FIRST_BYTES)))
    if not any(kind in (ONE, EDGES) for kind, _ in planner.steps):
        return None
    steps = list(_within_rows(reversed(planner.steps)))
    return Marking(steps, list(planner.sets.values()), planner.is_exact)


def members_of(chars: CharSet) -> bytes:
    """For each byte, whether it is one."""
    return bytes(code in chars for code in range(256))


def _within_rows(steps: Iterable[tuple[int, CharSet | None]]) -> Iterator[Step]:
    """Say of each step whether the rest of the pattern needs a character, in the same row.

    A run adds nothing to a full bitmap, so it is left out there.
    """
    needs_more = is_full = False
    forks: list[tuple[bool, bool]] = []  # the same at the FORK, and whether all branches so far do
    for kind, chars in steps:
        if kind in (RUN, SHORT_RUN) and is_full:
            continue
        is_full = kind == FILL
        yield kind, chars, needs_more
        if kind == FORK:
            forks.append((needs_more, True))
        elif kind == NEXT_BRANCH:
            at_fork, in_all = forks.pop()
            forks.append((at_fork, in_all and needs_more))
            needs_more = at_fork
        elif kind == JOIN:
            _, needs_more = forks.pop()
        elif kind in (FILL, ONE):
            needs_more = kind == ONE


class _MarkingPlanner:
    """It reads the pattern from its start, so that it is the end that it cannot afford."""

    def __init__(self, is_utf8: bool) -> None:
        self.is_utf8 = is_utf8
        self.steps: list[tuple[int, CharSet | None]] = []
        self.sets: dict[object, CharSet] = {}
        self.cost = 0
        self.chance = 1.0  # that a position passes the steps so far
        self.is_exact = not is_utf8

    def shared(self, chars: CharSet) -> CharSet:
        """The first set with these bytes, so that they have one bitmap."""
        members = members_of(chars)
        if members not in self.sets:
            self.cost += _SET_COST if sum(members) > 1 else _BYTE_COST
        return self.sets.setdefault(members, chars)

    def add(self, kind: int, chars: CharSet | None = None) -> None:
        self.cost += _COSTS.get(kind, 1)
        self.steps.append((kind, chars and self.shared(chars)))
        if chars and kind == ONE:
            self.chance *= min(sum(members_of(chars)) * _CHANCE_OF_A_BYTE, 1)

    def give_up(self) -> bool:
        """Let anything follow."""
        self.add(FILL)
        self.is_exact = False
        return False

    def follow(self, node: Node, depth: int) -> bool:
        """Add the steps for a node. False if they end in a FILL, so that none can come after."""
        if self.cost >= _MOST_COST or self.chance < _RARE_ENOUGH or depth > _DEEPEST:
            return self.give_up()
        if isinstance(node, Chars):
            self.one(node.chars)
        elif isinstance(node, Anchor):
            self.anchor(node)
        elif isinstance(node, Repeat):
            return self.repeat(node, depth)
        elif isinstance(node, tree.Alternation):
            return self.alternation(node.children, depth)
        else:
            return all(self.follow(child, depth + 1) for child in node.children)
        return True

    def one(self, chars: CharSet) -> None:
        if not self.is_utf8:
            self.add(ONE, chars)
        elif columns := utf8.columns_of(chars):
            for column in columns:
                self.add(ONE, column)
        else:
            self.add(ONE, utf8.first_bytes(chars))
            self.add(SHORT_RUN, _CONTINUATIONS)

    def anchor(self, anchor: Anchor) -> None:
        self.is_exact = False
        if anchor is atoms.TEXT_START and self.steps[-1:] == [(EDGES, None)]:
            return
        chars = utf8.exact_bytes(anchor.chars) if self.is_utf8 else anchor.chars
        if chars is not None:
            self.add(FIRST_ANCHOR + anchor.test, chars)

    def repeat(self, repeat: Repeat, depth: int) -> bool:
        body = repeat.children[0]
        copies = min(repeat.least, _MOST_COPIES)
        if not all(self.follow(body, depth + 1) for _ in range(copies)):
            return False
        if copies == repeat.most:
            return True
        if isinstance(body, Chars):
            self.is_exact &= (copies, tree.UNBOUNDED) == (repeat.least, repeat.most)
            self.add(RUN, utf8.all_bytes(body.chars) if self.is_utf8 else body.chars)
            return True
        if copies + 1 == repeat.most:
            self.is_exact &= copies == repeat.least
            return self.alternation((body, tree.Sequence(())), depth)
        return self.give_up()

    def alternation(self, branches: tuple[Node, ...], depth: int) -> bool:
        """Run backwards, each branch starts from what stood at the FORK."""
        if len(branches) > _MOST_BRANCHES:
            return self.give_up()
        self.add(JOIN)
        spent = self.cost
        chance_before, chance_after = self.chance, 0.0
        share = (_MOST_COST - spent) // len(branches)
        for branch in branches:
            self.add(NEXT_BRANCH)
            self.cost = before = _MOST_COST - max(share, 1)
            self.chance = chance_before
            self.follow(branch, depth + 1)
            chance_after += self.chance
            spent += self.cost - before
        self.cost = spent
        self.chance = chance_after
        self.add(FORK)
        return True
