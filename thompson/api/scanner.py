"""`Scanner`: a tokeniser made of (pattern, action) pairs."""

from collections.abc import Sequence
from typing import Any

from thompson.api.pattern import new_pattern
from thompson.api.sets import checked_members
from thompson.engines.strategy import Config, LexiconStrategy
from thompson.engines.strategy.sets import BUDGETED, union_strategy

Lexicon = Sequence[tuple[Any, Any]]


def lexicon_pattern(lexicon: Lexicon, flags: int, budgeted: Config = BUDGETED) -> Any:
    """The alternation of the phrases. The `lastindex` of a match numbers its phrase, from 1."""
    if not lexicon:
        raise ValueError("the lexicon is empty")
    trees, not_linear = checked_members([phrase for phrase, _ in lexicon], flags)
    return new_pattern(LexiconStrategy(union_strategy(trees, not_linear, config=budgeted), trees))


class Scanner:
    r"""A simple tokenizer, like `re.Scanner`.

    Args:
        lexicon: Pairs of a pattern and an action. The first pattern that matches is taken. An
            action is None to skip the token, a function of the scanner and the token, or a value.
        flags: Flags for all the patterns.

    Raises:
        error: A pattern is refused; see `compile`.

    Example:
        >>> Scanner([(r"\d+", lambda _, token: int(token)), (" ", None)]).scan("1 22 x")
        ([1, 22], 'x')
    """

    def __init__(self, lexicon: Lexicon, flags: int = 0) -> None:
        self.lexicon = lexicon
        self.scanner = lexicon_pattern(lexicon, flags)

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        """The values of the tokens in `string`, and the rest from where no pattern matches."""
        values = []
        done = 0
        for found in iter(self.scanner.scanner(string).match, None):
            if found.end() == done:
                break
            value = self.lexicon[found.lastindex - 1][1]
            if callable(value):
                self.match = found
                value = value(self, found.group())
            if value is not None:
                values.append(value)
            done = found.end()
        return values, string[done:]
