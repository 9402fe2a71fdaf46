"""What `audit` says of a pattern."""

from dataclasses import dataclass
from typing import Any, Literal

from thompson.automata.results import Mode

Growth = Literal["linear", "polynomial", "exponential", "unknown"]
Span = tuple[int, int]


@dataclass(frozen=True)
class Finding:
    """What `audit` returns: how the time of one call of `re` grows with the length of the text.

    Attributes:
        pattern: The pattern's text.
        flags: Its flags.
        mode: The call that was examined.
        growth: "linear", "polynomial", "exponential" or "unknown".
        degree: 1 for linear growth, 2 for quadratic, and so on. Otherwise None.
        spans: Where in the pattern the `parts` are.
        pieces: The slow text's parts, of which every second is repeated. Empty if there is none.
        note: Why the growth is unknown, or up to what size it holds.
        pos: Where in the slow text the call starts. Only the command finds any but 0.
    """

    pattern: Any
    flags: int
    mode: Mode
    growth: Growth
    degree: int | None = None
    spans: tuple[Span, ...] = ()
    pieces: tuple[Any, ...] = ()
    note: str = ""
    pos: int = 0

    @property
    def parts(self) -> tuple[Any, ...]:
        """The parts of the pattern that compete for the same text."""
        return tuple(self.pattern[start:end] for start, end in self.spans)

    def text(self, n: int) -> Any:
        """A text on which `re` is slow, with each of its slow parts repeated `n` times.

        If the growth is unknown, it is only a text that may be slow.

        Raises:
            ValueError: There is no such text.
        """
        if not self.pieces:
            raise ValueError(f"there is no slow text, since the growth is {self.growth}")
        return pumped(self.pieces, n)


def pumped(pieces: tuple[Any, ...], n: int) -> Any:
    return pieces[0][:0].join(piece * n if i % 2 else piece for i, piece in enumerate(pieces))


def source_of(pattern: str | bytes) -> str:
    """With one character for each byte, so that spans stay as they are."""
    return pattern if isinstance(pattern, str) else pattern.decode("latin-1")
