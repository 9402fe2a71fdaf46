"""Texts like those that a pattern is meant for, to tell how near a changed pattern is to it."""

import warnings
from collections.abc import Iterable
from random import Random
from typing import Any, NamedTuple

import thompson
from thompson.automata.classes import Symbols, bits_of, text_of_codes
from thompson.automata.graphs import Effort
from thompson.automata.results import Mode
from thompson.nfa.build import build_nfa
from thompson.syntax import tree
from thompson.syntax.atoms import LINE_END
from thompson.syntax.parser import parse_again
from thompson.syntax.postfix import to_postfix

_SAMPLES = 30  # of each style that match
_MOST_DRAWS = 200
_NEWLINE = 10
_LONGEST = 200  # characters
_GROUPS_WEIGHT = 0.01  # of a difference in the groups alone, against one in the match
_MOST_LOST = 0.2  # of the plain samples; a pattern that loses more does another job
_SHORTNESS = 4  # the power by which a text's weight falls with its length, as people see fewer


class _Style(NamedTuple):
    usual_share: float  # of the characters, which are their set's most usual one
    most_extra_turns: int  # of a repeat


_PLAIN, _VARIED = _Style(1, 1), _Style(0.6, 3)


class Samples:
    """They are drawn from a fixed seed, so the advice is the same in every run."""

    def __init__(self, pattern: Any, flags: int, modes: Iterable[Mode], effort: Effort) -> None:
        parsed = parse_again(pattern, flags)
        is_text = isinstance(pattern, str)
        self._flags = flags | thompson.BACKREFS
        with warnings.catch_warnings(record=True, action="always") as doubts:
            thompson.parse(pattern, flags)
            self._original = thompson.compile(pattern, self._flags)
        self._on_warning: Any = "ignore" if doubts else "error"  # a proposal is to add none
        self._modes = sorted(modes)
        self.shortest = parsed.root.shortest
        self._symbols = Symbols([build_nfa(to_postfix(parsed, False))], is_text, effort)
        self._random = Random(0)
        self._expected: dict[Any, list[Any]] = {}
        self._plain = set(self._matching(parsed.root, is_text, _PLAIN))
        for text in self._plain:
            self.add(text)
        for text in self._matching(parsed.root, is_text, _VARIED):
            cut = self._random.randint(0, len(text))
            noise = text_of_codes([self._random.choice(self._symbols.codes)], is_text)
            for each in (text, text[:cut] + noise + text[cut:], text + noise + text):
                self.add(each)

    def _matching(self, root: tree.Node, is_text: bool, style: _Style) -> list[Any]:
        texts: dict[Any, None] = {}
        for _ in range(_MOST_DRAWS):
            word: list[int] = []
            self._line_ends_at = -1
            self._draw(root, word, {}, style)
            if self._original.search(text := text_of_codes(word, is_text)):
                texts[text] = None
            if len(texts) == _SAMPLES:
                break
        return list(texts)

    def add(self, text: Any) -> None:
        self._expected[text] = self._result(self._original, text)

    def _draw(
        self, node: Any, word: list[int], groups: dict[int, list[int]], style: _Style
    ) -> None:
        random = self._random
        start = len(word)
        children = node.children
        if start > _LONGEST:
            return
        if isinstance(node, tree.Chars) and node.chars in self._symbols:
            members = list(bits_of(self._symbols.mask(node.chars)))
            members = members[:1] if random.random() < style.usual_share else members
            codes = [self._symbols.codes[member] for member in members]
            if self._line_ends_at == start and _NEWLINE in node.chars:
                codes = [_NEWLINE]
            word += [random.choice(codes)] if codes else []
        elif node is LINE_END:
            self._line_ends_at = start
        elif isinstance(node, tree.Reference):
            word += groups.get(node.index, [])
        elif isinstance(node, (tree.Alternation, tree.Conditional)):
            children = [random.choice(children)]
        elif isinstance(node, tree.Repeat):
            turns = min(node.most, node.least + random.randint(0, style.most_extra_turns))
            children *= min(turns, _LONGEST)
        elif isinstance(node, tree.Look) and (node.negated or node.behind):
            children = []
        for child in children:
            self._draw(child, word, groups, style)
        if isinstance(node, tree.Group):
            groups[node.index] = word[start:]

    def _compiled(self, source: Any) -> Any:
        with warnings.catch_warnings(action=self._on_warning):
            return thompson.compile(source, self._flags)

    def _result(self, pattern: Any, text: Any) -> list[Any]:
        matches: list[Any] = []
        for mode in self._modes:
            matches += (
                pattern.finditer(text) if mode == "findall" else [getattr(pattern, mode)(text)]
            )
        return [match.regs if match else (None,) for match in matches]

    def distance(self, source: Any) -> float | None:
        """It is 0 if it gives the same on every sample.

        None if it will not do: it is not valid, has other groups, or fails on plain samples.
        """
        loss = 0.0
        lost = 0
        try:
            pattern = self._compiled(source)
            if pattern.groupindex != self._original.groupindex:
                return None
            if pattern.groups != self._original.groups:
                return None
            for text, old in self._expected.items():
                if old != (new := self._result(pattern, text)):
                    has_other_span = [each[0] for each in old] != [each[0] for each in new]
                    weight = max(1, len(text) - self.shortest + 1) ** -_SHORTNESS
                    loss += weight if has_other_span else weight * _GROUPS_WEIGHT
                    lost += has_other_span and text in self._plain
        except (thompson.error, Warning):
            return None
        return loss + lost if lost <= _MOST_LOST * len(self._plain) else None
