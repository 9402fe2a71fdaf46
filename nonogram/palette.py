"""Colours: their characters and their values."""

from collections.abc import Iterable, Mapping
from colorsys import hsv_to_rgb
from string import ascii_letters, hexdigits

from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.errors import PuzzleError

WHITE = "#ffffff"
INK = "#000000"
NAMED = {
    "white": WHITE,
    "black": INK,
    "red": "#dd2222",
    "green": "#22aa44",
    "blue": "#2255dd",
    "yellow": "#ffdd22",
    "orange": "#ff8811",
    "purple": "#8833bb",
    "cyan": "#22cccc",
    "magenta": "#dd22bb",
    "brown": "#885522",
    "pink": "#ff99bb",
    "gray": "#888888",
    "grey": "#888888",
}
_BY_INITIAL = {BLACK: INK, "k": INK} | {name[0]: NAMED[name] for name in list(NAMED)[2:10]}


def rgb(color: object) -> str:
    """A colour as `#rrggbb`, from a common name or from 3 or 6 hexadecimal digits."""
    text = color.strip().lower() if isinstance(color, str) else ""
    digits = NAMED.get(text, text).removeprefix("#")
    if len(digits) not in (3, 6) or digits.strip(hexdigits):
        raise PuzzleError(f"{color!r:.40} is not a colour; write it like #ff8800")
    return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


def completed_colors(symbols: Iterable[str], given: Mapping[str, str]) -> dict[str, str]:
    """A value for each symbol: the given one, that of the name it begins, or a new hue."""
    colors = {}
    for index, symbol in enumerate(symbols):
        if not isinstance(symbol, str) or len(symbol) != 1 or symbol in (BLANK, UNKNOWN):
            raise PuzzleError(f"a colour is one character other than . and ?, not {symbol!r:.40}")
        colors[symbol] = rgb(given[symbol]) if symbol in given else spare_color(symbol, index)
    return colors


def spare_color(symbol: str, index: int) -> str:
    hue = "#" + bytes(int(255 * part) for part in hsv_to_rgb(index * 0.382 % 1, 0.7, 0.85)).hex()
    return _BY_INITIAL.get(symbol, hue)


def assign_symbols(wanted: Iterable[tuple[str, str]]) -> list[str]:
    """A character for each (preferred character, value): `#` for black, and never a clash."""
    colors = list(wanted)
    symbols: list[str] = []
    for preferred, value in colors:
        usable = len(preferred) == 1 and preferred.isprintable() and preferred not in " .?#"
        spare = [letter for letter in ascii_letters if all(letter != other for other, _ in colors)]
        options = [BLACK] * (value == INK) + [preferred] * usable + spare
        symbols.append(next((option for option in options if option not in symbols), BLACK))
    return symbols


def is_dark(color: str) -> bool:
    red, green, blue = bytes.fromhex(color[1:])
    return 299 * red + 587 * green + 114 * blue < 140_000
