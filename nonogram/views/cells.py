"""Single cells in the terminal. The characters alone tell them apart, so colour is a bonus."""

from unicodedata import east_asian_width

from nonogram.clues import BLACK, BLANK, QUESTION_MARK, UNKNOWN
from nonogram.palette import is_dark
from nonogram.views.spans import Screen, Span

OPEN = "#c8c8c8"
ACCENT = "#e8590c"
_MISTAKE = "bold #ffffff on #c92a2a"


class Painter:
    """`paints` has the colour of each symbol that has one. In a crossword, cells are `letters`."""

    def __init__(
        self,
        paints: dict[str, str],
        screen: Screen,
        letters: bool = False,
        marks_mistakes: bool = False,
    ) -> None:
        self.marks_mistakes = marks_mistakes
        self.paints = paints
        self.screen = screen
        self.letters = letters
        self._cells: dict[tuple[str, bool], Span] = {}

    def label(self, symbol: str) -> str:
        """The style of writing on a symbol's colour."""
        paint = self.paints.get(symbol, self.paints[BLANK])
        return f"{'#ffffff' if is_dark(paint) else '#000000'} on {paint}"

    def cell(self, symbol: str, marked: bool = False) -> Span:
        """Two characters wide, which looks square."""
        if (symbol, marked) not in self._cells:
            self._cells[symbol, marked] = self._draw(symbol, marked)
        return self._cells[symbol, marked]

    def _draw(self, symbol: str, marked: bool) -> Span:
        shade, full, dot = ("@@", "##", " .") if self.screen.ascii else ("▓▓", "██", " ·")
        paint = self.paints.get(symbol, self.paints[BLANK])
        wide = east_asian_width(symbol) in "WF"
        if symbol == " " and not self.letters:  # beyond the end of a path
            return "  ", ""
        if marked and self.marks_mistakes:
            played = "x" if symbol == BLANK and not self.letters else symbol
            return "!" * (not wide) + played, _MISTAKE
        if self.letters:  # "?" may be a letter, so an open cell looks otherwise
            letter = {UNKNOWN: "_" if self.screen.ascii else "░", QUESTION_MARK: "?"}.get(symbol)
            text = (letter or symbol) if wide and not letter else " >"[marked] + (letter or symbol)
            return text, f"bold {ACCENT} on {paint}" if marked else self.label(symbol)
        if marked:
            text = {BLACK: shade, BLANK: " x", UNKNOWN: "??"}.get(symbol, symbol + "!" * (not wide))
            return text, f"bold {ACCENT} on {paint}"
        if symbol in (BLANK, UNKNOWN):
            text = dot if symbol == BLANK else "  " if self.screen.colored else " ?"
            return text, f"#999999 on {paint}"
        if symbol in self.paints and (symbol == BLACK or self.screen.colored):
            return full, f"{paint} on {paint}"
        padding = "" if wide else symbol if symbol in self.paints else " "
        return padding + symbol, self.label(symbol)

    def narrow(self, symbol: str, marked: bool) -> Span:
        return "!" if marked else symbol, self.label(symbol)

    def pair(self, top: str | None, bottom: str | None) -> Span:
        """Two cells in one character. None is a marked cell, and "" lies below the grid."""
        if not self.screen.colored:
            return " ▀▄█"[(top == BLACK) + 2 * (bottom == BLACK)], ""
        over, under = (
            ACCENT if c is None else self.paints.get(c, "default") for c in (top, bottom)
        )
        return "▀", f"{over} on {under}"
