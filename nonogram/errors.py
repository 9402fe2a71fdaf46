"""The error that bad input raises."""


class PuzzleError(ValueError):
    """A puzzle, a file or a request that cannot be used. The message names the cause and place."""

    __module__ = "nonogram"


class NoPuzzleInPicture(PuzzleError):
    """No grid with clues was found, so the picture may be a drawing."""
