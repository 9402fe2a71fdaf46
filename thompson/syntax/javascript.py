"""A JavaScript pattern, written again for `re`. Only the items that `re` would misread change."""

from typing import Any

from thompson.errors import error
from thompson.syntax import tree
from thompson.syntax.atoms import literal
from thompson.syntax.charset import CATEGORIES, CharSet
from thompson.syntax.dialects import JAVASCRIPT
from thompson.syntax.parser import parse_again, parse_in, parse_with_spans
from thompson.syntax.tree import Node

_SPECIAL_IN_CLASS = "-&~"  # beside those that are special outside one


def from_javascript(pattern: str) -> str:
    r"""Write a JavaScript pattern that has no flags in the syntax of `re`.

    With the flag `ASCII`, the result matches the same lines of printable text. One difference
    remains: JavaScript forgets what a repeated group has captured at the start of each round.

    Args:
        pattern: What stands between the slashes.

    Returns:
        The pattern for `re`, or for `compile`.

    Raises:
        error: The pattern has a mistake.

    Example:
        >>> print(from_javascript(r"(?<first>A)?\k<first>{,2}"))
        (A)?(?(1)\1)\{,2}
    """
    parsed, spans = parse_with_spans(pattern, 0, True, JAVASCRIPT)
    surely_set = _surely_set(parsed.root)
    edits = []
    for node, [(start, end), *_] in spans.items():
        source = pattern[start:end]
        if isinstance(node, tree.Group) and source.startswith("(?"):
            edits.append((start, start + source.index(">") + 1, "("))
        elif isinstance(node, tree.Chars):
            edits.append((start, end, _set_for_re(node, source)))
        elif isinstance(node, tree.Conditional) and source.startswith("\\"):
            digit_follows = pattern[end : end + 2].lstrip("\\")[:1].isdecimal()
            edits.append((start, end, _reference(node.index, surely_set[node], digit_follows)))
        elif isinstance(node, tree.Sequence) and not node.children and source.startswith("\\"):
            edits.append((start, end, "(?:)"))  # a reference to a group that has not closed yet
    pieces = []
    done = 0
    for start, end, text in sorted(edits):
        pieces += [pattern[done:start], text]
        done = end
    return "".join([*pieces, pattern[done:]])


def _reference(number: int, surely_set: frozenset[int], digit_follows: bool) -> str:
    if number not in surely_set:
        return f"(?({number})\\{number})"
    return f"(?:\\{number})" if digit_follows else f"\\{number}"


def _set_for_re(node: tree.Chars, source: str) -> str:
    in_re = _read_by_re(source)
    if not source.startswith("["):
        is_same = source != "{" and in_re is not None and in_re.label == node.label
        return source if is_same and not source[1:].isdecimal() else node.label
    wanted: Any = parse_in(JAVASCRIPT, source).root  # without any flags that it stands under
    if in_re is not None and repr(in_re.chars) == repr(wanted.chars):
        return source
    return _class(wanted.chars)


def _read_by_re(source: str) -> Any:
    """None unless it is one set there, with no warning."""
    try:
        parsed = parse_again(source)
    except error:
        return None
    return parsed.root if isinstance(parsed.root, tree.Chars) and not parsed.has_warnings else None


def _class(chars: CharSet) -> str:
    members = [f"\\{name}" for name, bit in CATEGORIES.items() if chars.categories & bit]
    for first, last in chars.ranges:
        members.append(_member(first) if first == last else f"{_member(first)}-{_member(last)}")
    if not members:
        return r"[\s\S]" if chars.negated else "(?!)"
    return f"[{'^' * chars.negated}{''.join(members)}]"


def _member(code: int) -> str:
    node: Any = literal(code, 0)
    return "\\" + chr(code) if chr(code) in _SPECIAL_IN_CLASS else str(node.label)


def _surely_set(root: Node) -> dict[Node, frozenset[int]]:
    """For each node, the groups that have captured on every path to it."""
    nodes = tree.descendants(root)
    sets: dict[Node, frozenset[int]] = {}  # on every path through it
    for node in reversed(nodes):
        may_be_skipped = (
            isinstance(node, (tree.Alternation, tree.Conditional))
            or (isinstance(node, tree.Repeat) and not node.least)
            or (isinstance(node, tree.Look) and node.negated)
        )
        inside = [] if may_be_skipped else [sets[child] for child in node.children]
        sets[node] = frozenset([node.index] if isinstance(node, tree.Group) else []).union(*inside)
    before: dict[Node, frozenset[int]] = {root: frozenset()}
    for node in nodes:
        known = before[node]
        for child in node.children:
            before[child] = known
            if isinstance(node, tree.Sequence) and sets[child]:
                known |= sets[child]
    return before
