"""What `audit` says of a pattern."""

from dataclasses import dataclass
from typing import Any, Literal

Growth = Literal["linear", "polynomial", "exponential", "unknown"]
Mode = Literal["search", "match", "fullmatch", "findall"]
Span = tuple[int, int]


@dataclass(frozen=True)
class Finding:
    """How the time of one call of `re` grows with the length of the text.

    `degree` is 1 if the `growth` is linear, 2 or more if it is polynomial, and otherwise None.
    `spans` says where in the pattern the `parts` lie that compete for the same text. `note` says
    why the growth is unknown, or up to what size it holds.

    `pieces` makes the slow text: every second piece is repeated. It is empty if there is none.
    """

    pattern: Any
    flags: int
    mode: Mode
    growth: Growth
    degree: int | None = None
    spans: tuple[Span, ...] = ()
    pieces: tuple[Any, ...] = ()
    note: str = ""

    @property
    def parts(self) -> tuple[Any, ...]:
        return tuple(self.pattern[start:end] for start, end in self.spans)

    def text(self, n: int) -> Any:
        """A slow text, with each pumped part repeated `n` times.

        If the growth is unknown, it is only a text that may be slow. Raises `ValueError` if there
        is no such text.
        """
        if not self.pieces:
            raise ValueError(f"there is no slow text, since the growth is {self.growth}")
        return pumped(self.pieces, n)


def pumped(pieces: tuple[Any, ...], n: int) -> Any:
    return pieces[0][:0].join(piece * n if i % 2 else piece for i, piece in enumerate(pieces))
