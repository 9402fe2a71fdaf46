"""The part of a pattern's text that each postfix token comes from."""

from thompson.syntax.parser import parse_with_spans
from thompson.syntax.postfix import to_postfix
from thompson.syntax.tree import Tree

Span = tuple[int, int]
_OPERANDS = ("chars", "anchor", "reference", "empty")
_BINARY_OPERATORS = ("concat", "either", "condition", "again")


def origins(parsed: Tree) -> list[Span | None]:
    """For each token of its postfix form; None for one that stands for no text.

    The tree shares its equal leaves, so the parser is asked for one that does not.
    """
    located, spans = parse_with_spans(parsed.pattern, parsed.flags, every_item=True)
    found: list[Span | None] = []
    stack: list[Span | None] = []
    for token in to_postfix(located).tokens:
        operands = [stack.pop() for _ in range(_arity(token.kind))]
        stack.append(spans[token.node][0] if token.node in spans else _covering(operands))
        found.append(stack[-1])
    return found


def _arity(kind: str) -> int:
    if kind in _OPERANDS:
        return 0
    return 2 if kind in _BINARY_OPERATORS else 1


def _covering(spans: list[Span | None]) -> Span | None:
    edges = [edge for span in spans if span is not None for edge in span]
    return (min(edges), max(edges)) if edges else None
