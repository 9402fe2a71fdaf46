"""`Scanner`: a tokeniser made of (pattern, action) pairs."""

from collections.abc import Sequence
from typing import Any

from thompson.api.pattern import new_pattern, strategy_of
from thompson.api.sets import checked_members
from thompson.engines.strategy import Config, LexiconStrategy
from thompson.engines.strategy.sets import needs_budget, union_strategy
from thompson.syntax.dialects import RE_UNDER_INSTALL
from thompson.syntax.parser import parse_phrase

Lexicon = Sequence[tuple[Any, Any]]


def pattern_as_in_re(lexicon: Lexicon, flags: int, budgeted: Config) -> Any:
    """For `re.Scanner`, which reads its phrases in a way of its own, and scans str and bytes."""
    trees = [
        parse_phrase(each, flags, RE_UNDER_INSTALL)
        if isinstance(each, (str, bytes))
        else strategy_of(each).tree
        for each in phrases_of(lexicon)
    ]
    not_linear = {index for index, tree in enumerate(trees) if needs_budget(tree)}
    phrases = union_strategy(trees, not_linear, config=budgeted)
    return new_pattern(LexiconStrategy(phrases, trees, takes_any_text=True))


def phrases_of(lexicon: Lexicon) -> list[Any]:
    if not lexicon:
        raise ValueError("the lexicon is empty")
    return [phrase for phrase, _ in lexicon]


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
        trees, not_linear = checked_members(phrases_of(lexicon), flags)
        phrases = union_strategy(trees, not_linear)
        self.scanner = new_pattern(LexiconStrategy(phrases, trees, takes_any_text=False))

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
