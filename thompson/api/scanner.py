"""`Scanner`: a tokeniser made of (pattern, action) pairs."""

from collections.abc import Sequence as Pairs
from typing import Any

from thompson.api.pattern import new_pattern
from thompson.engines.strategy import Strategy
from thompson.errors import MAX_PARTS, UnsupportedError
from thompson.syntax.flags import BACKREFS
from thompson.syntax.parser import parse
from thompson.syntax.tree import Alternation, Group, Tree


class Scanner:
    """An action is None to skip a token, a function of (scanner, text), or a value to emit."""

    def __init__(self, lexicon: Pairs[tuple[Any, Any]], flags: int = 0) -> None:
        if not lexicon:
            raise ValueError("the lexicon is empty")
        self.lexicon = lexicon
        trees = [parse(phrase, int(flags)) for phrase, _ in lexicon]
        # Each phrase keeps its own group numbers; the groups that tell the phrases apart follow.
        self._first = 1 + max(tree.groups for tree in trees)
        root = Alternation(tuple(Group(t.root, self._first + i) for i, t in enumerate(trees)))
        if root.compact_size > MAX_PARTS:
            raise UnsupportedError(f"the lexicon has more than {MAX_PARTS:,} parts")
        bar: Any = "|" if isinstance(lexicon[0][0], str) else b"|"
        source = bar.join(phrase for phrase, _ in lexicon)
        recalls = [node for tree in trees for node in tree.recalls]
        whole = Tree(root, source, trees[0].flags, self._first + len(trees) - 1, {}, recalls)
        self.scanner = new_pattern(Strategy(whole, bool(flags & BACKREFS)))

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        """The values of the tokens, and the text from the first place where no phrase matches."""
        values, done = [], 0
        for found in iter(self.scanner.scanner(string).match, None):
            if found.end() == done:
                break
            value = self.lexicon[found.lastindex - self._first][1]
            if callable(value):
                self.match = found
                value = value(self, found.group())
            if value is not None:
                values.append(value)
            done = found.end()
        return values, string[done:]
