"""A cursor over a pattern or a template. Messages and positions are those of `re`."""

from __future__ import annotations

import sys
import unicodedata
from typing import Any

import cython
from cython import Py_ssize_t, Py_UCS4, bint

from thompson.errors import MAX_PARTS, UnsupportedError, error, warn_caller, warn_gently
from thompson.syntax.charset import LAST_CODE

DIGITS = "0123456789"
OCTAL = "01234567"
_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_HEX_WIDTHS = {"x": 2, "u": 4, "U": 8}
_LONGEST_NAME = 200  # of a property or a character; a limit keeps a pattern of many `[:` linear
_CONTROL_BITS = 31


@cython.no_gc
@cython.cclass
class Reader:
    def __init__(self, original: str | bytes, dialect: Any, warns: bint = True) -> None:
        self.dialect = dialect
        self.spaces = ""
        self.warns = warns
        self.original = original
        self.is_text = isinstance(original, str)
        self.text = str.__str__(original) if isinstance(original, str) else str(original, "latin-1")
        self.at = 0

    def done(self) -> bint:
        return self.at >= len(self.text)

    def take(self, char: Py_UCS4) -> bint:
        """Step over `char` if it comes next."""
        if self.spaces:
            self.skip_spaces()
        if self.at < len(self.text) and self.text[self.at] == char:
            self.at += 1
            return True
        return False

    def sees(self, expected: str) -> bint:
        return self.text.startswith(expected, self.at)

    def skip_spaces(self) -> cython.int:
        while self.spaces and not self.done():
            if self.text[self.at] == "#":
                newline = self.text.find("\n", self.at)
                self.at = newline if newline >= 0 else len(self.text)
            elif self.text[self.at] in self.spaces:
                self.at += 1
            else:
                break
        return 0

    def token(self) -> str:
        """The next character, or a backslash and the one after it; empty at the end."""
        if self.spaces:
            self.skip_spaces()
        return self.raw_token()

    def raw_token(self) -> str:
        start = self.at
        if not self.done():
            self.at += 1 + (self.text[start] == "\\")
        if self.at > len(self.text):
            raise self.error("bad escape (end of pattern)", start)
        return self.text[start : self.at]

    def run(self, allowed: str, most: Py_ssize_t) -> str:
        """Up to `most` characters out of `allowed`."""
        taken = ""
        while len(taken) < most:
            self.skip_spaces()
            if self.done() or self.text[self.at] not in allowed:
                break
            taken += self.text[self.at]
            self.at += 1
        return taken

    def name(self, closer: str, what: str = "group name") -> str:
        """The text up to `closer`, which is stepped over."""
        start = self.at
        tokens = []
        while (token := self.token()) and token != closer:
            tokens.append(token)
        if not tokens:
            raise self.error(f"missing {what}", start)
        if not token:
            raise self.error(f"missing {closer}, unterminated name", start)
        return "".join(tokens)

    def identifier(self) -> str:
        """The letters, digits and underscores that come next."""
        letters = []
        self.skip_spaces()
        while not self.done() and self.is_name("_" + self.text[self.at]):
            letters.append(self.text[self.at])
            self.at += 1
            self.skip_spaces()
        return "".join(letters)

    def property_name(self) -> str:
        """As far as `regex` would read one, with any `^` before it."""
        allowed = _LETTERS + DIGITS + " &_-."
        name = self.run("^", 1) + self.run(allowed, _LONGEST_NAME)
        after = self.at
        value = self.run(allowed + "/", _LONGEST_NAME).strip() if self.run(":=", 1) else ""
        if not value:
            self.at = after
        return f"{name}={value}" if value else name

    def is_name(self, name: str) -> bool:
        has_dollars = self.dialect.names == "with dollars"
        return (name.replace("$", "_") if has_dollars else name).isidentifier()

    def check_name(self, name: str, position: int) -> None:
        if not self.is_name(name):
            raise self.error(f"bad character in group name {name!r}", position)
        if not (self.is_text or name.isascii()) and self.dialect.names == "strict":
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
        if self.dialect.names == "or numbers" and not name.isdecimal():
            self.check_name(name, position)
        elif not (name.isascii() and name.isdecimal()):
            self.doubt_name(name, position)
        return number

    def doubt_name(self, name: str, position: int) -> None:
        """A name that Python 3.11 warns about and later versions refuse."""
        message = "bad character in group name " + (repr(name) if self.is_text else ascii(name))
        if sys.version_info >= (3, 12):
            raise self.error(message, position)
        self.warn(message, position, DeprecationWarning)

    def escaped_code(self, letter: str, start: int) -> int:
        """The character that an escape stands for; its backslash and `letter` have been read."""
        dialect = self.dialect
        if letter in dialect.controls:
            return dialect.controls[letter]  # type: ignore[no-any-return]
        if letter in (dialect.codes_in_text if self.is_text else dialect.codes_in_bytes):
            if letter in _HEX_WIDTHS:
                return self.hex_code(letter, start)
            return self.named_code(start) if letter == "N" else self.control_code()
        if letter in OCTAL:
            is_short = dialect.large_octals == "cut short" and letter > "3"
            return self.octal(letter + self.run(OCTAL, 1 if is_short else 2), start)
        if letter in DIGITS + _LETTERS and not dialect.other_letters_are_plain:
            raise self.error(f"bad escape \\{letter}", start)
        return ord(letter)

    def hex_code(self, letter: str, start: int) -> int:
        after = self.at
        digits = self.run("0123456789abcdefABCDEF", _HEX_WIDTHS[letter])
        if len(digits) < _HEX_WIDTHS[letter]:
            if letter not in self.dialect.plain_if_incomplete:
                raise self.error(f"incomplete escape \\{letter}{digits}", start)
            self.at = after
            return ord(letter)
        if int(digits, 16) > LAST_CODE:
            raise self.error(f"bad escape \\{letter}{digits}", start)
        return int(digits, 16)

    def named_code(self, start: int) -> int:
        after = self.at
        has_brace = self.take("{")
        if "N" in self.dialect.plain_if_incomplete:
            spaces, self.spaces = self.spaces, ""
            name = self.run(_LETTERS + DIGITS + " -", _LONGEST_NAME)
            self.spaces = spaces
            if not (has_brace and self.take("}")):
                self.at = after
                return ord("N")
        elif has_brace:
            name = self.name("}", "character name")
        else:
            raise self.error("missing {", self.at)
        try:
            return ord(unicodedata.lookup(name))
        except (KeyError, TypeError, ValueError):  # also the name of a sequence of characters
            raise self.error(f"undefined character name {name!r}", start) from None

    def control_code(self) -> int:
        r"""`\cA`. Without such a letter the backslash is plain, and the `c` is read again."""
        if letter := self.run(_LETTERS, 1):
            return ord(letter) & _CONTROL_BITS
        self.at -= 1
        return ord("\\")

    def octal(self, digits: str, position: int) -> int:
        if int(digits, 8) > 255 and self.dialect.large_octals == "refused":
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

    def too_many_parts(self, position: int) -> Exception:
        return self.unsupported(f"the pattern has more than {MAX_PARTS:,} parts", position)

    def warn(self, message: str, position: int, category: type[Warning]) -> None:
        self.has_warnings = True
        if self.warns:
            warn_caller(f"{message} at position {position}", category)

    def warn_of_regex_syntax(self, what: str, start: int, end: int) -> None:
        if self.warns and self.dialect.warns_of_regex_syntax:
            message = (
                f"{self.text[start:end]!r} at position {start} is read as plain characters, as in "
                f"re; only the regex module has a {what}"
            )
            warn_gently(message, SyntaxWarning)
