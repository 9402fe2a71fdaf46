"""A cursor over a pattern or a template. Messages and positions are those of `re`."""

from __future__ import annotations

import sys

import cython
from cython import Py_ssize_t, Py_UCS4, bint

from thompson.errors import UnsupportedError, error, warn_caller

DIGITS = "0123456789"
OCTAL = "01234567"
CONTROL = {"a": 7, "b": 8, "f": 12, "n": 10, "r": 13, "t": 9, "v": 11, "\\": 92}


@cython.no_gc
@cython.cclass
class Reader:
    def __init__(self, original: str | bytes, warns: bint = True) -> None:
        self.warns = warns
        self.original = original
        self.is_text = isinstance(original, str)
        self.text = str.__str__(original) if isinstance(original, str) else str(original, "latin-1")
        self.at = 0

    def done(self) -> bint:
        return self.at >= len(self.text)

    def take(self, char: Py_UCS4) -> bint:
        """Step over `char` if it comes next."""
        if self.at < len(self.text) and self.text[self.at] == char:
            self.at += 1
            return True
        return False

    def token(self) -> str:
        """The next character, or a backslash and the one after it; empty at the end."""
        start = self.at
        if self.take("\\") and self.done():
            raise self.error("bad escape (end of pattern)", start)
        if not self.done():
            self.at += 1
        return self.text[start : self.at]

    def run(self, allowed: str, most: Py_ssize_t) -> str:
        """Up to `most` characters out of `allowed`."""
        start = self.at
        while self.at - start < most and not self.done() and self.text[self.at] in allowed:
            self.at += 1
        return self.text[start : self.at]

    def name(self, closer: str, what: str = "group name") -> str:
        """The text up to `closer`, which is stepped over."""
        start = self.at
        while (token := self.token()) != closer:
            if not token and self.at > start:
                raise self.error(f"missing {closer}, unterminated name", start)
            if not token:
                raise self.error(f"missing {what}", start)
        if self.at == start + 1:
            raise self.error(f"missing {what}", start)
        return self.text[start : self.at - 1]

    def check_name(self, name: str, position: int) -> None:
        if not name.isidentifier():
            raise self.error(f"bad character in group name {name!r}", position)
        if not self.is_text and not name.isascii():
            self.doubt_name(name, position)

    def group_number(self, name: str, position: int) -> int | None:
        """The number that a name spells; None if it is a proper name."""
        try:
            number = int(name)
        except ValueError:
            number = -1
        if number < 0:
            self.check_name(name, position)
            return None
        if not (name.isascii() and name.isdecimal()):
            self.doubt_name(name, position)
        return number

    def doubt_name(self, name: str, position: int) -> None:
        """A name that Python 3.11 warns about and later versions refuse."""
        message = "bad character in group name " + (repr(name) if self.is_text else ascii(name))
        if sys.version_info >= (3, 12):
            raise self.error(message, position)
        self.warn(message, position, DeprecationWarning)

    def octal(self, digits: str, position: int) -> int:
        if int(digits, 8) > 255:
            raise self.error(f"octal escape value \\{digits} outside of range 0-0o377", position)
        return int(digits, 8)

    def numbered_escape(self, first: str, position: int) -> tuple[bool, int]:
        """After a backslash and a digit: whether it is a group, and its number or the code."""
        if first == "0":
            return False, int(first + self.run(OCTAL, 2), 8)
        digits = first + self.run(DIGITS, 1)
        if len(digits) == 2 and not digits.strip(OCTAL) and (third := self.run(OCTAL, 1)):
            return False, self.octal(digits + third, position)
        return True, int(digits)

    def error(self, message: str, position: int) -> Exception:
        shown = message if self.is_text else message.encode("ascii", "backslashreplace").decode()
        return error(shown, self.original, position)

    def unsupported(self, message: str, position: int) -> Exception:
        return UnsupportedError(message, self.original, position)

    def warn(self, message: str, position: int, category: type[Warning]) -> None:
        self.has_warnings = True
        if self.warns:
            warn_caller(f"{message} at position {position}", category)
