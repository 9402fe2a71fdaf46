r"""References and conditionals, made regular.

If a recalled group can match only a few strings, a path needs only a little memory. So copy each
state for each memory that can reach it. In each copy, a conditional has its answer and a reference
is a literal, and what is left is an ordinary NFA: `(["']).*\1` becomes `(").*"|(').*'`.

memory.py    what a path remembers, and how each state changes that
tries.py     the maps that hold a memory, so that a step does not go through all the groups
liveness.py  which groups may still be recalled after each state; a path forgets the others
copying.py   the copies
estimate.py  an upper bound on them from the tree alone, so that most patterns are unfolded lazily
census.py    a lower bound on them, so that a large pattern is refused before they are made
"""

from thompson.errors import MAX_STATES
from thompson.nfa.build import build_nfa
from thompson.nfa.states import NFA
from thompson.nfa.unfold.census import Census
from thompson.nfa.unfold.copying import Unfolding
from thompson.nfa.unfold.estimate import SURE_COPIES, most_copies, referenced, surely_unfolds
from thompson.nfa.unfold.memory import Recalled
from thompson.syntax.postfix import compact_postfix
from thompson.syntax.tree import Tree

__all__ = ["MOST_COPIES", "SURE_COPIES", "surely_unfolds", "unfolded", "unfolded_pattern"]

MOST_COPIES = 50_000  # states; making that many takes 0.3 s
_COPIES_OF_EACH = 8  # a large NFA may grow by this factor, even past that


def unfolded(nfa: NFA, most: int = MOST_COPIES, deadline: float = 0) -> NFA:
    """An NFA with the same matches and groups that recalls nothing."""
    recalls = [state.node for state in nfa.states if state.kind in ("reference", "condition")]
    if not recalls:
        return nfa
    most_copies(recalls)  # which refuses a group of too many strings
    recalled = Recalled(nfa, recalls)
    limit = min(max(most, _COPIES_OF_EACH * len(nfa.states)), MAX_STATES)
    if limit > most:
        Census(recalled, limit, deadline).run()
    return Unfolding(recalled, limit, deadline).run()


def unfolded_pattern(pattern: Tree, most: int, deadline: float) -> NFA:
    """The same from a tree, in the compact form that the engines take."""
    return unfolded(build_nfa(compact_postfix(pattern, referenced(pattern))), most, deadline)
