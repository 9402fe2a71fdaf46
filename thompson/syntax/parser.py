"""Pattern text to tree. Open groups live on an explicit stack, so nesting never recurses."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, Py_UCS4, bint, cfunc, longlong
from cython.cimports.thompson.syntax.atoms import bracketed, literal

from thompson.errors import MAX_COUNT, MAX_NESTING, MAX_PARTS, MAX_STATES
from thompson.syntax import atoms, tree
from thompson.syntax import flags as flag
from thompson.syntax.graphemes import CLUSTER
from thompson.syntax.inline_flags import NO_LOCALE, read_flags
from thompson.syntax.reader import DIGITS, Reader
from thompson.syntax.tree import (
    Alternation,
    Anchor,
    Atomic,
    Chars,
    Conditional,
    Group,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
    Tree,
)

_VERBOSE = cython.declare(cython.int, flag.VERBOSE)
_LOCALE = cython.declare(cython.int, flag.LOCALE)
_ASCII = cython.declare(cython.int, flag.ASCII)
_UNICODE = cython.declare(cython.int, flag.UNICODE)
_UNBOUNDED = cython.declare(longlong, tree.UNBOUNDED)
_MAX_STATES = cython.declare(longlong, MAX_STATES)
_MAX_PARTS = cython.declare(longlong, MAX_PARTS)
_MAX_NESTING = cython.declare(cython.int, MAX_NESTING)
_TOO_MANY = cython.declare(longlong, MAX_COUNT + 1)
_TOO_MANY_GROUPS = 2**30 - 1  # as in `re`
_NO_LOOKBEHIND = cython.declare(cython.int, -1)


def parse(pattern: str | bytes, flags: cython.int = 0) -> Tree:
    """Read a pattern into a syntax tree. This is the first of the four stages.

    Args:
        pattern: A string or bytes.
        flags: Its flags. They are applied here, so `(?i)a` becomes the set of `a` and `A`.

    Returns:
        A `Tree`.

    Raises:
        error: The pattern has a mistake. Its `pos` says where.

    Example:
        >>> parse("(a|ab)*c").groups
        1
    """
    return _Parser(Reader(pattern), flags).run()


def parse_again(pattern: str | bytes, flags: cython.int = 0) -> Tree:
    """As `parse`, for a pattern whose warnings the user has had already."""
    return _Parser(Reader(pattern, warns=False), flags).run()


def parse_phrase(pattern: str | bytes, flags: cython.int) -> Tree:
    """As `re.Scanner` reads a phrase, whatever its type.

    Classes and case are ASCII's unless `flags` has UNICODE. Of global inline flags only `x` counts.
    """
    is_unicode: bint = flags & _UNICODE
    if not isinstance(pattern, str):
        parse_again(pattern, flags)  # for the mistakes that only bytes can have
        pattern = str(pattern, "latin-1")
    parser: _Parser = _Parser(Reader(pattern), flags if is_unicode else flags | _ASCII)
    parser.ignored_flags = ~_VERBOSE
    return parser.run()


def parse_with_spans(
    pattern: str | bytes, flags: cython.int, every_item: bint = False
) -> tuple[Tree, Any]:
    """As `parse_again`, and where each repeat lies in the text, and each branch of an alternation.

    A group with flags of its own is kept, as a sequence of one. With `every_item`, each leaf, group
    and lookaround has its span too, so equal leaves are then not shared.
    """
    parser: _Parser = _Parser(Reader(pattern, warns=False), flags)
    parser.spans = {}
    parser.spans_every_item = every_item
    return parser.run(), parser.spans


@cython.final
@cython.no_gc
@cython.freelist(8)
@cython.cclass
class _OpenGroup:
    """A group whose `)` is still to come."""

    opener: str
    start: Py_ssize_t
    index: cython.int  # of the group that it is, or that it asks about
    groups_before_lookbehind: cython.int  # before the outermost one that it lies in
    flags: cython.int
    branches: list[Node] | None
    branch_starts: list[int]  # only if the spans are wanted
    body_start: Py_ssize_t
    items: list[Node]


@cython.final
@cython.cclass
class _Parser:
    reader: Reader
    frame: _OpenGroup
    outer: list[_OpenGroup]
    groups: cython.int
    names: dict[str, int]
    closed: list[Group | None]  # by number
    recalls: dict[int, Node]  # by position
    has_inner: bint  # a lookaround or an atomic group
    empty_loops: cython.int
    parts: longlong
    copies: longlong  # states that repeats add
    spans: dict[Node, list[tuple[int, int]]] | None
    spans_every_item: bint
    ignored_flags: cython.int  # of those that the pattern sets for the whole of itself
    item_start: Py_ssize_t  # of the last item, which a quantifier would repeat
    cannot_repeat: str  # why a quantifier would be wrong here, if it would

    def __init__(self, reader: Reader, flags: cython.int) -> None:
        self.reader = reader
        self.outer = []
        self.names = {}
        self.closed = [None]
        self.recalls = {}
        self.enter("", 0, flags)

    @cfunc
    def enter(self, opener: str, start: Py_ssize_t, flags: cython.int) -> cython.void:
        before_lookbehind: cython.int = _NO_LOOKBEHIND
        if self.frame is not None:
            before_lookbehind = self.frame.groups_before_lookbehind
            self.outer.append(self.frame)
            if len(self.outer) > _MAX_NESTING:
                message = f"groups are nested more than {MAX_NESTING:,} deep"
                raise self.reader.unsupported(message, start)
        frame: _OpenGroup = _OpenGroup.__new__(_OpenGroup)
        frame.opener = opener
        frame.start = start
        frame.body_start = self.reader.at
        frame.flags = flags
        frame.items = []
        if before_lookbehind == _NO_LOOKBEHIND and opener.startswith("<"):
            before_lookbehind = self.groups
        frame.groups_before_lookbehind = before_lookbehind
        if opener == "(":
            self.groups += 1
            frame.index = self.groups
            self.closed.append(None)
        self.frame = frame
        self.cannot_repeat = "nothing to repeat"

    @cfunc
    def run(self) -> Tree:
        reader = self.reader
        while not reader.done():
            start = reader.at
            char: Py_UCS4 = reader.text[start]
            reader.at += 1
            if self.frame.flags & _VERBOSE and char in " \t\n\r\v\f#":
                while char == "#" and reader.token() not in ("\n", ""):
                    pass
            elif char == "(":
                self.open_group(start)
            elif char == ")":
                self.close_group(start)
            elif char == "|":
                self.next_branch(start)
            elif char in "*+?":
                self.repeat(1 if char == "+" else 0, 1 if char == "?" else _UNBOUNDED, start)
            elif char != "{" or not self.counted_repeat(start):
                node: Node = self.atom(char, start)
                self.add_item(node, start)
                self.cannot_repeat = "nothing to repeat" if isinstance(node, Anchor) else ""
                self.grow(1, start)
        if self.outer:
            raise reader.error("missing ), unterminated subpattern", self.frame.start)
        flags: cython.int = self.frame.flags | _UNICODE
        if self.frame.flags or not reader.is_text:
            flags = flag.completed(self.frame.flags, reader.is_text)
        if flags & _LOCALE:
            raise reader.unsupported(NO_LOCALE, 0)
        root = self.body(reader.at)
        recalls = list(self.recalls.values())
        for recall in recalls:
            if isinstance(recall, Conditional) and recall.index > self.groups:
                raise reader.error(f"invalid group reference {recall.index}", recall.position + 3)
        whole: Tree = Tree(root, reader.original, flags, self.groups, self.names, recalls)
        whole.plain = not (recalls or self.has_inner)
        whole.empty_loops = self.empty_loops
        whole.has_warnings = reader.has_warnings
        return whole

    @cfunc
    def add_item(self, node: Node, start: Py_ssize_t) -> cython.void:
        """Add to the branch what has just been read."""
        if self.spans is not None and self.spans_every_item and node not in self.spans:
            node = _unshared(node)
            self.spans[node] = [(start, self.reader.at)]
        self.frame.items.append(node)
        self.item_start = start

    @cfunc
    def next_branch(self, position: Py_ssize_t) -> cython.void:
        if self.frame.branches is None:
            self.frame.branches = []
            self.frame.branch_starts = [self.frame.body_start]
        elif self.frame.opener == "?":
            raise self.reader.error("conditional backref with more than two branches", position)
        self.frame.branches.append(self.branch())
        if self.spans is not None:
            self.frame.branch_starts.append(position + 1)
        self.frame.items = []
        self.cannot_repeat = "nothing to repeat"
        self.grow(2, position)

    @cfunc
    def branch(self) -> Node:
        items = self.frame.items
        if self.recalls:
            items = self.with_atomic_groups(items)
        return items[0] if len(items) == 1 else Sequence(tuple(items))

    @cfunc
    def with_atomic_groups(self, items: list[Node]) -> list[Node]:
        r"""Read `(?=(x))\1` as `(?>(x))`, which it has always stood for, and which recalls none."""
        result: list[Node] = []
        for item in items:
            if result and isinstance(item, Reference) and _looks_ahead_at(result[-1], item.group):
                result[-1] = Atomic(item.group)
                del self.recalls[item.position]
            else:
                result.append(item)
        return result

    @cfunc
    def body(self, end: Py_ssize_t) -> Node:
        frame = self.frame
        last = self.branch()
        if frame.opener != "?":
            return self.alternation(last, end) if frame.branches else last
        yes, no = (frame.branches[0], last) if frame.branches else (last, Sequence(()))
        conditional = Conditional(frame.index, yes, no, frame.start)
        self.recalls[frame.start] = conditional
        return conditional

    @cfunc
    def alternation(self, last: Node, end: Py_ssize_t) -> Node:
        node = Alternation((*(self.frame.branches or ()), last))
        if self.spans is not None:
            starts = self.frame.branch_starts
            ends = [start - 1 for start in starts[1:]] + [end]
            self.spans[node] = list(zip(starts, ends, strict=True))
        return node

    @cfunc
    def grow(self, parts: longlong, position: Py_ssize_t) -> cython.void:
        self.parts += parts
        if self.parts > _MAX_PARTS:
            message = f"the pattern has more than {MAX_PARTS:,} parts"
            raise self.reader.unsupported(message, position)

    @cfunc
    def atom(self, char: Py_UCS4, start: Py_ssize_t) -> Node:
        flags: cython.int = self.frame.flags
        if self.reader.is_text and not flags & _ASCII:
            flags |= _UNICODE
        if char == "[":
            return bracketed(self.reader, flags)
        if char == ".":
            return atoms.ANYTHING if flags & flag.DOTALL else atoms.DOT
        if char == "^":
            return atoms.LINE_START if flags & flag.MULTILINE else atoms.TEXT_START
        if char == "$":
            return atoms.LINE_END if flags & flag.MULTILINE else atoms.LAST_LINE_END
        if char != "\\":
            return literal(ord(char), flags)
        self.reader.at = start
        letter: str = self.reader.token()[1:]
        if letter in "dDsSwWbB":
            return atoms.named_class(letter, flags)
        if letter in "pP":
            return atoms.property_class(self.reader, start, flags)
        if letter == "X":
            return self.grapheme_cluster(start) if flags & _UNICODE else atoms.ANYTHING
        if letter in "AZz":
            return atoms.TEXT_START if letter == "A" else atoms.TEXT_END
        if letter in DIGITS:
            is_group, code = self.reader.numbered_escape(letter, start)
            if is_group and code > self.groups:
                raise self.reader.error(f"invalid group reference {code}", start + 1)
            if is_group:
                return self.reference(code, start, start)
        else:
            code = atoms.escaped_code(self.reader, letter, start)
        return literal(code, flags)

    def grapheme_cluster(self, start: int) -> Node:
        cluster: Node
        if self.spans is not None and self.spans_every_item:
            parsed, parts = parse_with_spans(CLUSTER, 0, True)
            self.spans.update(dict.fromkeys(parts, [(start, self.reader.at)]))
            cluster = parsed.root
        else:
            cluster = parse(CLUSTER).root
        self.has_inner = True
        self.grow(cluster.size, start)
        return cluster

    def reference(self, index: int, start: int, name_start: int) -> Node:
        group = self.closed[index]
        if group is None:
            raise self.reader.error("cannot refer to an open group", name_start)
        self.check_lookbehind(index)
        fold = 0
        if self.frame.flags & flag.IGNORECASE:
            fold = _UNICODE if self.reader.is_text and not self.frame.flags & _ASCII else _ASCII
        reference = Reference(group, fold, start)
        self.recalls[start] = reference
        return reference

    def check_lookbehind(self, index: int) -> None:
        """A lookbehind may recall only the groups that closed before it."""
        if self.frame.groups_before_lookbehind == _NO_LOOKBEHIND:
            return
        if index > self.groups or self.closed[index] is None:
            raise self.reader.error("cannot refer to an open group", self.reader.at)
        if index > self.frame.groups_before_lookbehind:
            message = "cannot refer to group defined in the same lookbehind subpattern"
            raise self.reader.error(message, self.reader.at)

    @cfunc
    def counted_repeat(self, start: Py_ssize_t) -> bint:
        """Read `{m,n}`; false if the brace turns out to be an ordinary character."""
        reader = self.reader
        low = self.count(0)
        high = self.count(_UNBOUNDED) if reader.take(",") else low
        if reader.at == start + 1 or not reader.take("}"):
            reader.at = start + 1
            return False
        if low == _TOO_MANY or high == _TOO_MANY:
            raise reader.unsupported("the repetition number is too large", start + 1)
        if high < low:
            raise reader.error("min repeat greater than max repeat", start + 1)
        self.repeat(low, high, start)
        return True

    @cfunc
    def count(self, default: longlong) -> longlong:
        reader = self.reader
        start = self.reader.at
        number: longlong = 0
        while not reader.done():
            digit: cython.int = ord(reader.text[reader.at])
            if not 48 <= digit <= 57:
                break
            number = min(10 * number + digit - 48, _TOO_MANY)
            reader.at += 1
        return number if reader.at > start else default

    @cfunc
    def repeat(self, least: longlong, most: longlong, start: Py_ssize_t) -> cython.void:
        if self.cannot_repeat:
            raise self.reader.error(self.cannot_repeat, start)
        child: Node = self.frame.items.pop()
        node: Node
        if self.reader.take("?"):
            node = Repeat(child, least, most, False)
        elif self.reader.take("+"):
            # In `re` a possessive repeat also keeps the first match of each iteration.
            once = child if isinstance(child, Chars) else Atomic(child)
            node = Atomic(Repeat(once, least, most, True))
        else:
            node = Repeat(child, least, most, True)
        if self.spans is not None:
            repeat = node.children[0] if isinstance(node, Atomic) else node
            self.spans[repeat] = [(self.item_start, self.reader.at)]
        self.copies += node.compact_size - child.compact_size
        if self.copies > _MAX_STATES:
            raise self.reader.unsupported(
                f"the pattern needs more than {MAX_STATES:,} states", start
            )
        self.has_inner |= isinstance(node, Atomic)
        self.empty_loops += child.shortest == 0
        self.add_item(node, self.item_start)
        self.cannot_repeat = "multiple repeat"

    @cfunc
    def open_group(self, start: Py_ssize_t) -> cython.void:
        reader = self.reader
        if not reader.take("?"):
            self.enter("(", start, self.frame.flags)
            return
        opener = reader.token()
        if opener in ("P", "<"):
            opener += reader.token()
        if opener in ("", "P", "<"):
            raise reader.error("unexpected end of pattern", reader.at)
        if opener in (":", ">", "=", "!", "<=", "<!"):
            self.enter(opener, start, self.frame.flags)
        elif opener in ("P<", "P="):
            self.named_group(opener, start)
        elif opener == "#":
            while (token := reader.token()) != ")":
                if not token:
                    raise reader.error("missing ), unterminated comment", start)
        elif opener == "(":
            self.open_conditional(start)
        elif opener in flag.INLINE or opener == "-":
            self.flag_group(opener, start)
        else:
            raise reader.error(f"unknown extension ?{opener}", start + 1)

    def named_group(self, opener: str, start: int) -> None:
        position = self.reader.at
        name = self.reader.name(">" if opener == "P<" else ")")
        self.reader.check_name(name, position)
        if opener == "P=":
            if name not in self.names:
                raise self.reader.error(f"unknown group name {name!r}", position)
            self.add_item(self.reference(self.names[name], start, position), start)
            self.cannot_repeat = ""
            self.grow(1, start)
            return
        if name in self.names:
            was = f"as group {self.groups + 1}; was group {self.names[name]}"
            raise self.reader.error(f"redefinition of group name {name!r} {was}", position)
        self.enter("(", start, self.frame.flags)
        self.names[name] = self.groups

    def open_conditional(self, start: int) -> None:
        index = self.condition_number()
        self.check_lookbehind(index)
        self.enter("?", start, self.frame.flags)
        self.frame.index = index

    def condition_number(self) -> int:
        """The group that a conditional asks about, after its `(?(`."""
        position = self.reader.at
        name = self.reader.name(")")
        number = self.reader.group_number(name, position)
        if number is None:
            if name not in self.names:
                raise self.reader.error(f"unknown group name {name!r}", position)
            return self.names[name]
        if not 0 < number < _TOO_MANY_GROUPS:
            message = f"invalid group reference {number}" if number else "bad group number"
            raise self.reader.error(message, position)
        return number

    def flag_group(self, first: str, start: int) -> None:
        added, removed, scoped = read_flags(self.reader, first)
        if scoped:
            replaced = flag.CHARACTER_TYPE if added & flag.CHARACTER_TYPE else 0
            self.enter(":", start, (self.frame.flags & ~replaced | added) & ~removed)
        elif self.outer or self.frame.branches or self.frame.items:
            raise self.reader.error("global flags not at the start of the expression", start)
        else:
            self.frame.flags |= added & ~self.ignored_flags

    @cfunc
    def close_group(self, position: Py_ssize_t) -> cython.void:
        if not self.outer:
            raise self.reader.error("unbalanced parenthesis", position)
        frame = self.frame
        node: Node = self.body(position)
        if frame.opener == "(":
            node = self.closed[frame.index] = Group(node, frame.index)
        elif frame.opener == ">":
            node = Atomic(node)
        elif frame.opener not in (":", "?"):
            node = _lookaround(node, frame.opener)
        self.grow((0 if frame.opener == ":" else 2) + (0 if frame.items else 1), position)
        self.has_inner |= isinstance(node, (Look, Atomic))
        self.frame = self.outer.pop()
        if self.spans is not None and frame.flags != self.frame.flags and frame.opener == ":":
            node = Sequence((node,))
        self.add_item(node, frame.start)
        self.cannot_repeat = ""


@cfunc
def _unshared(node: Node) -> Node:
    if isinstance(node, Chars):
        return Chars(node.chars, node.label)
    if isinstance(node, Anchor):
        return Anchor(node.test, node.chars, node.label)
    return node


@cfunc
def _looks_ahead_at(node: Node, body: Node) -> bint:
    return isinstance(node, Look) and not (node.behind or node.negated) and node.children[0] is body


def _lookaround(body: Node, opener: str) -> Node:
    behind = opener.startswith("<")
    negated = opener.endswith("!")
    if not isinstance(body, Chars):
        return Look(body, behind, negated)
    tests = (tree.BEHIND, tree.NOT_BEHIND) if behind else (tree.AHEAD, tree.NOT_AHEAD)
    return Anchor(tests[negated], body.chars, f"(?{opener}{body.label})")
