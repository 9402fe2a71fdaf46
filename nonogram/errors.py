"""The error that bad input raises."""


class PuzzleError(ValueError):
    """A puzzle, a file or a request that cannot be used. The message names the cause and place.

    It is a kind of `ValueError`.

    Example:
        >>> Puzzle([[1]], [[-1]])
        Traceback (most recent call last):
        nonogram.PuzzleError: column 1: a block's length is a whole number, not -1
    """

    __module__ = "nonogram"


class NoPuzzleInPicture(PuzzleError):
    """No grid with clues was found, so the picture may be a drawing."""
