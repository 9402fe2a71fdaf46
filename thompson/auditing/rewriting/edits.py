"""The changes that a person would try on the parts of a pattern that compete.

They change the pattern's text, so its layout and comments stay. None is known to be right: each is
only a proposal, which is then checked.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import Any, NamedTuple

from thompson import compile, error, escape
from thompson.auditing.finding import Finding, Span, source_of
from thompson.syntax import tree
from thompson.syntax.atoms import ANYTHING, DOT
from thompson.syntax.parser import parse_with_spans

_GLOBAL_FLAGS = compile(r"\s*(?:\(\?[a-zA-Z]+\))*")
_PLAIN_ITEMS = compile(r"\)*(?:(?:\\[^\d]|\[\^?(?:\\.|[^\]\\])+\]|[^\\()\[|*+?{])(?![*+?{]))+")
_CLASS_ESCAPES = {rf"\{name}" for name in "dsw"}
_BROAD_SETS = (DOT.label, ANYTHING.label, r"\S", r"\W", r"\D")
_MOST_SETS = 6  # of one kind, to take away from another or to put before a search


class Edit(NamedTuple):
    start: int
    end: int
    text: str
    needs_atomic: bool = False  # it has an atomic group or a possessive repeat
    must_keep_results: bool = False  # since otherwise it drops something that was meant
    loss: str = ""  # what it gives up, in words

    def applied(self, source: str) -> str:
        return source[: self.start] + self.text + source[self.end :]


class Written(NamedTuple):
    """A repeat or a branch, where it stands in the pattern."""

    node: Any
    start: int
    end: int

    def lies_in(self, span: Span) -> bool:
        return span[0] <= self.start and self.end <= span[1]


class Edits:
    """Those for one finding, the plainest first."""

    def __init__(self, finding: Finding) -> None:
        self._finding = finding
        self._source = source_of(finding.pattern)
        parsed, spans = parse_with_spans(finding.pattern, finding.flags)
        self._root = parsed.root
        self._spans = spans
        nodes = tree.descendants(parsed.root)
        possessive = {node.children[0] for node in nodes if isinstance(node, tree.Atomic)}
        self._repeats: list[Written] = []
        self._branches: list[Written] = []
        for node, places in spans.items():
            if isinstance(node, tree.Alternation):
                pairs = zip(node.children, places, strict=True)
                self._branches += [Written(child, *span) for child, span in pairs]
            elif node.least < node.most and node not in possessive:
                self._repeats.append(Written(node, *places[0]))
        # In an exponential pattern the first part is the loop, and the others lie in it.
        is_nested = finding.growth == "exponential" and len(finding.spans) > 1
        inner = finding.spans[is_nested:]
        self._repeats = [x for x in self._repeats if any(map(x.lies_in, finding.spans))]
        self._repeats.sort(key=lambda each: not any(map(each.lies_in, inner)))
        self._branches = [x for x in self._branches if any(map(x.lies_in, finding.spans))]

    def __iter__(self) -> Iterator[Edit]:
        for repeat in self._repeats:
            yield from self._with_other_count(repeat)
        yield from self._disjoint()
        yield from map(self._without, self._branches)
        for repeat in self._repeats:
            yield from self._possessive(repeat)
        for branch in self._branches:
            yield self._atomic(branch.start, branch.end)
        if self._finding.mode in ("search", "findall"):
            yield from self._fewer_starts()

    def _body_end(self, repeat: Written) -> int:
        last = repeat.end - 1 - (not repeat.node.greedy)
        return self._source.rindex("{", 0, last) if self._source[last] == "}" else last

    def _with_other_count(self, repeat: Written) -> Iterator[Edit]:
        """Flatten nested repeats, or make a separator required."""
        least, most = repeat.node.least, repeat.node.most
        lazy = "" if repeat.node.greedy else "?"
        start = self._body_end(repeat)
        # Inside a loop, the loop can do the repeating. Elsewhere a lower count loses matches.
        is_nested = any(
            each != repeat
            and each.node.most == tree.UNBOUNDED
            and repeat.lies_in((each.start, each.end))
            for each in self._repeats
        )
        once = "" if least <= 1 else f"{{{least}}}"
        is_free = is_nested and (least > 0 or most == 1)
        yield Edit(start, repeat.end, once, must_keep_results=not is_free)
        if least == 0 and most > 1:
            yield Edit(start, repeat.end, f"?{lazy}", must_keep_results=True)
            is_separator = is_nested and not _is_broad(self._source[repeat.start : start])
            yield Edit(start, repeat.end, f"+{lazy}", must_keep_results=not is_separator)

    def _without(self, branch: Written) -> Edit:
        if self._source[branch.end : branch.end + 1] == "|":
            return Edit(branch.start, branch.end + 1, "", must_keep_results=True)
        return Edit(branch.start - 1, branch.end, "", must_keep_results=True)

    def _possessive(self, repeat: Written) -> Iterator[Edit]:
        """Only a repeat of one set gets a `+`, since `re` misplaces groups in any other."""
        is_simple = isinstance(repeat.node.children[0], tree.Chars)
        if is_simple and repeat.node.greedy:
            yield Edit(repeat.end, repeat.end, "+", True)
        if not is_simple:
            yield self._atomic(repeat.start, self._body_end(repeat))
        if not is_simple and repeat.node.greedy:
            yield self._atomic(repeat.start, repeat.end)
        if following := _PLAIN_ITEMS.match(self._source, repeat.end):  # up to what it looks for
            closed = len(following[0]) - len(following[0].lstrip(")"))
            if self._source.endswith("(" * closed, 0, repeat.start):
                yield self._atomic(repeat.start - closed, following.end())

    def _atomic(self, start: int, end: int) -> Edit:
        text = self._source[start:end]
        if text.startswith("(?:") and _is_one_group(text):
            return Edit(start, start + len("(?:"), "(?>", True)
        return Edit(start, end, f"(?>{text})", True)

    def _disjoint(self) -> Iterator[Edit]:
        """Take what one part begins with out of the set that another begins with."""
        written = [*self._branches, *self._repeats]
        firsts = [(each, chars) for each in written if (chars := _first_set(each.node))]
        pumped = source_of(self._finding.pieces[0][:0].join(self._finding.pieces[1::2]))
        marks = self._marks_in(pumped)
        overlapping = [(one, mark) for one, _ in firsts for mark in marks]
        overlapping += [
            (one, _inside_of(other))
            for (one, chars), (_, other) in permutations(firsts, 2)
            if any(ord(char) in chars.chars and ord(char) in other.chars for char in pumped)
        ]
        for part, unwanted in dict.fromkeys(overlapping):
            chars = _first_set(part.node)
            label = "." if chars is ANYTHING else chars.label
            at = self._source.find(label, part.start, part.end)
            if unwanted and at >= 0 and unwanted != _inside_of(chars):
                smaller = _less(chars, unwanted) or f"(?:(?![{unwanted}]){label})"
                yield Edit(
                    at, at + len(label), smaller, loss=f"{label} no longer takes [{unwanted}]"
                )

    def _fewer_starts(self) -> Iterator[Edit]:
        """A search need not start in the middle of what its first repeat reads."""
        flags = _GLOBAL_FLAGS.match(self._source)
        start = flags.end() if flags and "(" in flags[0] else 0
        if isinstance(self._root, tree.Alternation) and self._finding.spans:
            for span in self._spans.get(self._root, ()):
                if span[0] <= self._finding.spans[0][0] < span[1]:
                    start = max(start, span[0])
        first = min(self._repeats, key=lambda each: (each.start, -each.end), default=None)
        nodes = tree.descendants(first.node) if first else []
        labels = list(dict.fromkeys(x.label for x in nodes if isinstance(x, tree.Chars)))
        labels = labels[:_MOST_SETS]
        marks = [f"[{mark}]" for mark in self._marks_in(source_of(self._finding.pieces[1]))]
        for label in dict.fromkeys([*labels, *marks, "|".join(labels)]):
            is_broad = any(map(_is_broad, label.split("|")))
            loss = f"no match starts after {label}"
            yield Edit(start, start, f"(?<!{label})", must_keep_results=is_broad, loss=loss)

    def _marks_in(self, text: str) -> list[str]:
        """Those of its punctuation characters that the pattern names, as they go in brackets."""
        sets = [x.chars for x in tree.descendants(self._root) if isinstance(x, tree.Chars)]
        named = {x.ranges[0][0] for x in sets if len(x.ranges) == 1 and len({*x.ranges[0]}) == 1}
        marks = [char for char in dict.fromkeys(text) if ord(char) in named and not char.isalnum()]
        return list(map(_spelled, marks[:_MOST_SETS]))


def _is_broad(label: str) -> bool:
    return label.startswith("[^") or label in _BROAD_SETS


def _is_one_group(text: str) -> bool:
    try:
        parse_with_spans(text[len("(?:") : -1], 0)
    except error:
        return False
    return text.endswith(")")


def _first_set(node: Any) -> Any:
    while node.children and not isinstance(node, (tree.Alternation, tree.Look)):
        node = node.children[0]
    return node if isinstance(node, tree.Chars) else None


def _spelled(char: str) -> str:
    """As it is written inside brackets."""
    if not char.isprintable():
        return ascii(char)[1:-1]
    return escape(char) if char in "\\]^-[&~|" else char


def _inside_of(chars: Any) -> str:
    """How the set is written inside brackets; empty if it cannot be."""
    label: str = chars.label
    if chars.chars.negated or label in (r"\D", r"\S", r"\W"):
        return ""
    if label.startswith("["):
        inside = label[1:-1]
        if inside.endswith("-") and not inside.endswith("\\-"):
            inside = inside[:-1] + "\\-"
        return "\\" + inside if inside[0] in "-]" else inside
    return label if label.startswith("\\") else _spelled(label)


def _less(chars: Any, unwanted: str) -> str:
    """A set without some characters, if it is simply written."""
    label: str = chars.label
    if chars is ANYTHING or label in (r"[\s\S]", r"[\S\s]", r"[\w\W]", r"[\d\D]"):
        return f"[^{unwanted}]"
    if chars is DOT:
        return f"[^{unwanted}]" if r"\s" in unwanted else rf"[^{unwanted}\n]"
    if label.lower() in _CLASS_ESCAPES:
        return f"[^{label.swapcase()}{unwanted}]"
    if label.startswith("[^"):
        return f"{label[:-2]}{unwanted}-]" if label.endswith("-]") else f"{label[:-1]}{unwanted}]"
    if label.startswith("[") and unwanted in label[1:-1] and len(label) > len(unwanted) + 2:
        return f"[{label[1:-1].replace(unwanted, '', 1)}]"
    return ""
