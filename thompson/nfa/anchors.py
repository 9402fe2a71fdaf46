"""What an anchor means."""

from thompson.syntax import tree

NOTHING = -1  # the "symbol" beyond either end of the text


def holds(anchor: tree.Anchor, before: int, after: int, after_is_last: bool) -> bool:
    """Whether the anchor holds between two code points."""
    behind, ahead = before in anchor.chars, after in anchor.chars
    match anchor.test:
        case tree.AHEAD:
            return ahead
        case tree.NOT_AHEAD:
            return not ahead
        case tree.BEHIND:
            return behind
        case tree.NOT_BEHIND:
            return not behind
        case tree.BOUNDARY:
            return behind != ahead
        case tree.NOT_BOUNDARY:
            is_empty = max(before, after) == NOTHING
            return behind == ahead and (tree.EMPTY_TEXT_IS_INSIDE_WORD or not is_empty)
    return after == NOTHING or (after_is_last and not ahead)
