"""The bounds on steps that docs/engine.md states, worked out here from a pattern's size alone."""

import thompson
from thompson.engines.machinery import program_of, unfolded_program
from thompson.errors import MAX_STATES
from thompson.syntax.tree import Look

STATES_OVERDRAFT = 4_000_000
EARNED_BY_PIECE = 256
EARNED_BY_CHARACTER = 64


def _look_depth(node):
    return isinstance(node, Look) + max(map(_look_depth, node.children), default=0)


class Bounds:
    """For one pattern, or for the alternation of several."""

    def __init__(self, *sources):
        trees = [thompson.parse(source) for source in sources]
        programs = [
            unfolded_program(tree, MAX_STATES, 0) if tree.recalls else program_of(tree)
            for tree in trees
        ]
        is_set = len(trees) > 1  # each member then has a split and a mark, which is a group
        self.states = sum(program.count + 2 * is_set for program in programs)
        self.groups = max(tree.groups for tree in trees) + is_set
        self.depth = max(_look_depth(tree.root) for tree in trees)

    def budget(self, length):
        return (16 + 4 * self.states) * (length + 64)

    def call(self, length):
        """All the steps of one call, but for the overdraft."""
        return 10 * self.budget(length) * (self.depth + 1) * (self.groups + 1)

    def stream(self, pieces):
        length = sum(map(len, pieces))
        at_once = sum(self.call(2 * len(piece) + 64) for piece in pieces)
        return at_once + credit(pieces) + 2 * self.call(length)


def credit(pieces):
    return sum(EARNED_BY_PIECE + EARNED_BY_CHARACTER * len(piece) for piece in pieces)


def overdraft(counts):
    return STATES_OVERDRAFT if counts["dfa_states"] else 0
