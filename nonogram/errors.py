"""The error that bad input raises, and the kinds of it that our own code tells apart."""


class PuzzleError(ValueError):
    """A puzzle, a file or a request that cannot be used. The message names the cause and place.

    It is a kind of `ValueError`.

    Example:
        >>> Puzzle([[1]], [[-1]])
        Traceback (most recent call last):
        nonogram.PuzzleError: column 1: a block's length is a whole number, not -1
    """

    __module__ = "nonogram"


class LineError(PuzzleError):
    """Something is wrong on one line of a text."""

    def __init__(self, number: int, cause: str) -> None:
        super().__init__(number, cause)
        self.number = number
        self.cause = cause

    def __str__(self) -> str:
        return f"line {self.number}: {self.cause}"


class PastLimit(PuzzleError):
    """The input is too large, so it is no use to read it in another way."""


class LinePastLimit(LineError, PastLimit):
    pass


class NoPuzzleInPicture(PuzzleError):
    """No grid with clues was found, so the picture may be a drawing."""
