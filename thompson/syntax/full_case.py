"""Full case folding, by which one character can match several: ß matches ss, and ﬁ matches fi.

As in `regex`, such a character may stand for letters that the pattern writes side by side, but not
for letters that come from different repeats or classes.
"""

from collections.abc import Mapping
from functools import cache
from itertools import groupby

from thompson.syntax.atoms import literal
from thompson.syntax.casefold import BY_TABLE, folded
from thompson.syntax.charset import CharSet
from thompson.syntax.derived import rebuilt
from thompson.syntax.flags import IGNORECASE, REGEX, WHOLLY_UNICODE
from thompson.syntax.table import case_data
from thompson.syntax.tree import Alternation, Chars, Node, Sequence

_SIMPLY = IGNORECASE | REGEX | WHOLLY_UNICODE
_LONGEST_EXPANSION = 3
_SAME_AS = {ord("İ"): ord("I"), ord("ı"): ord("ı")}
# In `regex`, an i that could be part of a ligature matches all four.
_ANY_I = Chars(CharSet([(ord(char), ord(char)) for char in "iIİı"]), "i")

Letters = tuple[int, ...]


@cache
def _expansions() -> dict[int, Letters]:
    """What each character folds to, if that is more than one."""
    return {code: tuple(rest) for code, *rest in case_data("EXPANSIONS") if len(rest) > 1}


@cache
def _contractions() -> dict[Letters, Node]:
    """The set of the characters that fold to some letters, by the `_first_cases` of those."""
    codes: dict[Letters, list[tuple[int, int]]] = {}
    for code, letters in _expansions().items():
        codes.setdefault(_first_cases(letters), []).append((code, code))
    return {key: Chars(CharSet(each), chr(each[0][0])) for key, each in codes.items()}


def _first_cases(letters: Letters) -> Letters:
    """One code for all the cases of each letter. To `regex`, İ is then an i, and ı is not."""
    return tuple(
        [_SAME_AS.get(code) or min(folded([(code, code)], BY_TABLE))[0] for code in letters]
    )


def with_expansions(members: Chars) -> Node:
    """A class, or else what any of its members folds to."""
    longer = dict.fromkeys(each for code, each in _expansions().items() if code in members.chars)
    return Alternation((members, *map(_spelled, longer))) if longer else members


def with_full_case(root: Node, codes: Mapping[Node, int]) -> Node:
    """`codes` has the character of each literal that is to be folded so."""

    def flatten(_: Node, node: Node) -> Node:
        if type(node) is not Sequence:
            return node
        return node.with_children(tuple([item for each in node.children for item in _items(each)]))

    def fold(_: Node, node: Node) -> Node:
        if type(node) is not Sequence:
            return node.with_children(tuple([_run([each], codes) for each in node.children]))
        parts: list[Node] = []
        for is_folded, run in groupby(node.children, codes.__contains__):
            items = list(run)
            parts += _items(_run(items, codes)) if is_folded else items
        return node.with_children(tuple(parts))

    return _run([rebuilt(rebuilt(root, flatten), fold)], codes)


def _items(node: Node) -> tuple[Node, ...]:
    return node.children if type(node) is Sequence and node.children else (node,)


def _run(literals: list[Node], codes: Mapping[Node, int]) -> Node:
    """The literals themselves, if no character stands for several of them."""
    same = literals[0] if len(literals) == 1 else Sequence(tuple(literals))
    if literals[0] not in codes:
        return same
    expansions = _expansions()
    letters = [code for each in literals for code in expansions.get(codes[each], [codes[each]])]
    spelled = _spelled(tuple(letters))
    return same if spelled.shortest == len(letters) else spelled


def _spelled(letters: Letters) -> Node:
    """Every text that folds to the letters."""
    keys = _first_cases(letters)
    contractions = _contractions()
    made: dict[tuple[int, int], Node] = {}

    def across(cut: int, start: int, end: int) -> list[tuple[int, int]]:
        """The stretches that one character can stand for, and that lie on both sides of a cut."""
        return [
            (first, last)
            for first in range(max(start, cut - _LONGEST_EXPANSION + 1), cut)
            for last in range(cut + 1, min(end, first + _LONGEST_EXPANSION) + 1)
            if keys[first:last] in contractions
        ]

    def between(start: int, end: int) -> Node:
        """It is cut in the middle, so that a row of s's gives a tree of polynomial size."""
        if end - start == 1 and keys[start] == ord("I") and across(start, 0, len(keys)):
            return _ANY_I
        if end - start <= 1:
            return literal(letters[start], _SIMPLY) if end > start else Sequence(())
        if (start, end) not in made:
            cut = (start + end) // 2
            ways = [Sequence((*_items(between(start, cut)), *_items(between(cut, end))))]
            for first, last in across(cut, start, end):
                middle = contractions[keys[first:last]]
                ways.append(Sequence((between(start, first), middle, between(last, end))))
            made[start, end] = ways[0] if len(ways) == 1 else Alternation(tuple(ways))
        return made[start, end]

    cuts = [cut for cut in range(len(keys) + 1) if not across(cut, 0, len(keys))]
    return Sequence(tuple(map(between, cuts, cuts[1:])))
