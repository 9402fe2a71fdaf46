"""`Scanner`: a tokeniser made of (pattern, action) pairs."""

from collections.abc import Sequence
from typing import Any

from thompson.api.sets import Set


class Scanner:
    """An action is None to skip a token, a function of (scanner, text), or a value to emit."""

    def __init__(self, lexicon: Sequence[tuple[Any, Any]], flags: int = 0) -> None:
        if not lexicon:
            raise ValueError("the lexicon is empty")
        self.lexicon = lexicon
        phrases = Set([phrase for phrase, _ in lexicon], flags)
        self.scanner = phrases._alternation()
        self._labelled = phrases._labelled

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        """The values of the tokens, and the text from the first place where no phrase matches."""
        values = []
        done = 0
        for index, found in map(self._labelled, iter(self.scanner.scanner(string).match, None)):
            if found.end() == done:
                break
            value = self.lexicon[index][1]
            if callable(value):
                self.match = found
                value = value(self, found.group())
            if value is not None:
                values.append(value)
            done = found.end()
        return values, string[done:]
