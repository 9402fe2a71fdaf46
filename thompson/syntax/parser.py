"""Pattern text to tree, in any dialect. Open groups live on a stack, so nesting never recurses."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, Py_UCS4, bint, cfunc, longlong

from thompson.errors import MAX_COUNT, MAX_NESTING, MAX_PARTS, MAX_STATES
from thompson.syntax import atoms, tree
from thompson.syntax import flags as flag
from thompson.syntax.dialects import RE, Dialect, dialect_of
from thompson.syntax.fuzzy import check_for_fuzzy_count
from thompson.syntax.graphemes import CLUSTER
from thompson.syntax.groups import NO_LOOKBEHIND, Groups, check_empty_loops
from thompson.syntax.inline_flags import read_flags, refuse_unsupported
from thompson.syntax.leaves import A_CLUSTER, Leaves, Surroundings
from thompson.syntax.reader import Reader
from thompson.syntax.tree import (
    Alternation,
    Anchor,
    Atomic,
    Chars,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
    Tree,
)

_VERBOSE = cython.declare(cython.int, flag.VERBOSE)
_ASCII = cython.declare(cython.int, flag.ASCII)
_UNICODE = cython.declare(cython.int, flag.UNICODE)
_REGEX = cython.declare(cython.int, flag.REGEX)
_WHOLLY_UNICODE = cython.declare(cython.int, flag.WHOLLY_UNICODE)
_UNBOUNDED = cython.declare(longlong, tree.UNBOUNDED)
_MAX_STATES = cython.declare(longlong, MAX_STATES)
_MAX_PARTS = cython.declare(longlong, MAX_PARTS)
_MAX_NESTING = cython.declare(cython.int, MAX_NESTING)
_TOO_MANY = cython.declare(longlong, MAX_COUNT + 1)
_NO_LOOKBEHIND = cython.declare(cython.int, NO_LOOKBEHIND)
_CLUSTER = cython.declare(Node, A_CLUSTER)
_LOOKAROUNDS = ("=", "!", "<=", "<!")
_NO_LISTS: Any = {}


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
    return _read(pattern, flags, _Options(RE, True))


def parse_again(pattern: str | bytes, flags: cython.int = 0) -> Tree:
    """As `parse`, for a pattern whose warnings the user has had already."""
    return _read(pattern, flags, _Options(RE, False))


def parse_in(
    dialect: Dialect, pattern: str | bytes, flags: cython.int = 0, named_lists: Any = None
) -> Tree:
    r"""As `parse`, in any dialect. `named_lists` has the words for each `\L<name>`."""
    options: _Options = _Options(dialect, True)
    options.named_lists = named_lists or _NO_LISTS
    return _read(pattern, flags, options)


def parse_phrase(pattern: str | bytes, flags: cython.int, dialect: Dialect) -> Tree:
    """As `re.Scanner` reads a phrase, whatever its type.

    Classes and case are ASCII's unless `flags` has UNICODE. Of global inline flags only `x` counts.
    """
    is_unicode: bint = flags & _UNICODE
    if not isinstance(pattern, str):
        parse_again(pattern, flags)  # for the mistakes that only bytes can have
        pattern = str(pattern, "latin-1")
    options: _Options = _Options(dialect, True)
    options.ignored_flags = ~_VERBOSE
    return _read(pattern, flags if is_unicode else flags | _ASCII, options)


def parse_with_spans(
    pattern: str | bytes, flags: cython.int, every_item: bint = False, dialect: Dialect = RE
) -> tuple[Tree, Any]:
    """As `parse_again`, and where each repeat lies in the text, and each branch of an alternation.

    A group with flags of its own is kept, as a sequence of one. With `every_item`, each leaf, group
    and lookaround has its span too, so equal leaves are then not shared.
    """
    options: _Options = _Options(dialect, False)
    options.spans = {}
    options.spans_every_item = every_item
    return _read(pattern, flags, options), options.spans


@cython.final
@cython.cclass
class _Options:
    dialect: Any  # unless the flags choose another
    warns: bint
    named_lists: Any
    spans: dict[Node, list[tuple[int, int]]] | None
    spans_every_item: bint
    ignored_flags: cython.int  # of those that the pattern sets for the whole of itself

    def __init__(self, dialect: Any, warns: bint) -> None:
        self.dialect = dialect
        self.warns = warns
        self.named_lists = _NO_LISTS


class _NewGlobalFlags(Exception):
    """The pattern has set flags that hold for what has been read already."""


@cfunc
def _read(pattern: Any, flags: cython.int, options: _Options) -> Tree:
    """It starts again for each new global flag, and once more if its groups need a survey."""
    surveyed: Groups | None = None
    while True:
        dialect = dialect_of(flags, options.dialect) if flags & _REGEX else options.dialect
        if options.spans:
            options.spans.clear()
        parser: _Parser = _Parser(Reader(pattern, dialect, options.warns), flags, options, surveyed)
        try:
            whole = parser.run()
        except _NewGlobalFlags as found:
            flags |= found.args[0]
            continue
        if not parser.groups.must_read_again(bool(parser.leaves.fully_folded)):
            return whole
        surveyed = parser.groups


@cython.final
@cython.no_gc
@cython.freelist(8)
@cython.cclass
class _OpenGroup(Surroundings):
    """A group whose `)` is still to come."""

    opener: str  # what follows `(?`; but `(` if it captures, and `?` or `??` for a conditional
    start: Py_ssize_t
    index: cython.int  # of the group that it is, or that it asks about
    is_outermost: bint  # of those with its number
    branches: list[Node] | None
    branch_starts: list[int]  # only if the spans are wanted
    body_start: Py_ssize_t
    items: list[Node]
    numberings: list[Any]  # of a branch reset: before it, and after each branch
    conditions: tuple[Node, Node] | None  # of `??`: the lookaround, and its opposite


@cython.final
@cython.cclass
class _Parser:
    reader: Reader
    dialect: Any
    options: _Options
    groups: Groups
    leaves: Leaves
    frame: _OpenGroup
    outer: list[_OpenGroup]
    given_flags: cython.int
    has_inner: bint  # a lookaround or an atomic group
    empty_loops: cython.int
    parts: longlong
    copies: longlong  # states that repeats add
    spans: dict[Node, list[tuple[int, int]]] | None
    item_start: Py_ssize_t  # of the last item, which a quantifier would repeat
    cannot_repeat: str  # why a quantifier would be wrong here, if it would

    def __init__(
        self, reader: Reader, flags: cython.int, options: _Options, surveyed: Groups | None
    ) -> None:
        self.reader = reader
        self.dialect = reader.dialect
        self.options = options
        self.spans = options.spans
        self.groups = Groups(reader, surveyed)
        self.leaves = Leaves(reader, self.groups, options.named_lists, self.spans is not None)
        self.outer = []
        self.given_flags = flags
        if self.dialect.own_flags:
            flags |= self.dialect.own_flags
            flags |= _WHOLLY_UNICODE if reader.is_text and not flags & _ASCII else 0
        self.enter("", 0, flags)
        self.frame.is_leftward = bool(flags & _REGEX and flags & flag.REVERSE)

    @cfunc
    def enter(self, opener: str, start: Py_ssize_t, flags: cython.int) -> cython.void:
        frame: _OpenGroup = _OpenGroup.__new__(_OpenGroup)
        frame.opener = opener
        frame.start = start
        frame.body_start = self.reader.at
        frame.items = []
        frame.groups_before_lookbehind = _NO_LOOKBEHIND
        if self.frame is not None:
            frame.groups_before_lookbehind = self.frame.groups_before_lookbehind
            frame.is_in_lookaround = self.frame.is_in_lookaround
            frame.is_leftward = self.frame.is_leftward
            self.outer.append(self.frame)
            if len(self.outer) > _MAX_NESTING:
                message = f"groups are nested more than {MAX_NESTING:,} deep"
                raise self.reader.unsupported(message, start)
        if opener != "(" and opener in _LOOKAROUNDS:
            frame.is_in_lookaround = True
            frame.is_leftward = opener.startswith("<")
            if frame.is_leftward and frame.groups_before_lookbehind == _NO_LOOKBEHIND:
                frame.groups_before_lookbehind = self.groups.count
        self.frame = frame
        self.set_flags(flags)
        self.cannot_repeat = "nothing to repeat"

    @cfunc
    def set_flags(self, flags: cython.int) -> cython.void:
        self.frame.flags = flags
        if flags & _REGEX:
            self.reader.spaces = self.dialect.spaces if flags & _VERBOSE else ""

    @cfunc
    def run(self) -> Tree:
        reader = self.reader
        while not reader.done():
            start = reader.at
            char: Py_UCS4 = reader.text[start]
            if reader.spaces and (char == "#" or char in reader.spaces):
                reader.skip_spaces()
                continue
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
                node: Node = self.leaves.read(char, start, self.frame)
                self.add_atom(self.grapheme_cluster(start) if node is _CLUSTER else node, start)
        if self.outer:
            raise reader.error("missing ), unterminated subpattern", self.frame.start)
        return self.whole_tree()

    @cfunc
    def whole_tree(self) -> Tree:
        reader = self.reader
        flags: cython.int = self.frame.flags | _UNICODE
        if self.frame.flags or not reader.is_text:
            flags = flag.completed(self.frame.flags, reader.is_text)
            refuse_unsupported(reader, flags, 0)
        root = self.body(reader.at)
        if self.leaves.fully_folded:
            root = self.leaves.with_full_case(root)
        groups = self.groups
        recalls = list(groups.recalls.values())
        if recalls and self.empty_loops and flags & _REGEX:
            check_empty_loops(reader, root, recalls)
        whole: Tree = Tree(root, reader.original, flags, groups.count, groups.names, recalls)
        whole.plain = not (recalls or self.has_inner)
        whole.empty_loops = self.empty_loops
        whole.has_warnings = reader.has_warnings
        if flags & _REGEX:
            whole.features = self.leaves.features | (
                {tree.NESTED_NUMBER} if groups.nests_a_number else set()
            )
            whole.named_lists = self.leaves.used_lists
        return whole

    @cfunc
    def add_atom(self, node: Node, start: Py_ssize_t) -> cython.void:
        self.add_item(node, start)
        is_fixed: bint = isinstance(node, Anchor) and not self.dialect.anchors_may_repeat
        self.cannot_repeat = "nothing to repeat" if is_fixed else ""
        self.has_inner |= isinstance(node, Atomic)
        self.grow(node.size, start)

    @cfunc
    def add_item(self, node: Node, start: Py_ssize_t) -> cython.void:
        """Add to the branch what has just been read."""
        if self.spans is not None and self.options.spans_every_item and node not in self.spans:
            node = _unshared(node)
            self.spans[node] = [(start, self.reader.at)]
        self.frame.items.append(node)
        self.item_start = start

    @cfunc
    def next_branch(self, position: Py_ssize_t) -> cython.void:
        frame = self.frame
        if frame.branches is None:
            frame.branches = []
            frame.branch_starts = [frame.body_start]
        elif frame.opener in ("?", "??"):
            raise self.reader.error("conditional backref with more than two branches", position)
        if frame.numberings is not None:
            frame.numberings.append(self.groups.place())
            self.groups.go_back(frame.numberings[0])
        frame.branches.append(self.branch())
        if self.spans is not None:
            frame.branch_starts.append(position + 1)
        frame.items = []
        self.cannot_repeat = "nothing to repeat"
        self.grow(2, position)

    @cfunc
    def branch(self) -> Node:
        items = self.frame.items
        if self.groups.recalls:
            items = self.with_atomic_groups(items)
        return items[0] if len(items) == 1 else Sequence(tuple(items))

    @cfunc
    def with_atomic_groups(self, items: list[Node]) -> list[Node]:
        r"""Read `(?=(x))\1` as `(?>(x))`, which it has always stood for, and which recalls none."""
        result: list[Node] = []
        for item in items:
            if result and isinstance(item, Reference) and _looks_ahead_at(result[-1], item.group):
                result[-1] = Atomic(item.group)
                del self.groups.recalls[item.position]
            else:
                result.append(item)
        return result

    @cfunc
    def body(self, end: Py_ssize_t) -> Node:
        frame = self.frame
        last = self.branch()
        if frame.opener not in ("?", "??"):
            return self.alternation(last, end) if frame.branches else last
        yes, no = (frame.branches[0], last) if frame.branches else (last, Sequence(()))
        if frame.conditions is None:
            return self.groups.conditional(frame.index, yes, no, frame.start)
        order = -1 if frame.is_leftward else 1  # the test is read first
        arms = [(frame.conditions[0], yes)[::order], (frame.conditions[1], no)[::order]]
        return Alternation((Sequence(arms[0]), Sequence(arms[1])))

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
            raise self.reader.too_many_parts(position)

    def grapheme_cluster(self, start: int) -> Node:
        if self.spans is None or not self.options.spans_every_item:
            return parse(CLUSTER).root
        parsed, parts = parse_with_spans(CLUSTER, 0, True)
        self.spans.update(dict.fromkeys(parts, [(start, self.reader.at)]))
        return parsed.root

    # Repeats

    @cfunc
    def counted_repeat(self, start: Py_ssize_t) -> bint:
        """Read `{m,n}`; false if the brace turns out to be an ordinary character."""
        reader = self.reader
        low = self.count(-1)
        has_comma = reader.take(",")
        high = self.count(_UNBOUNDED) if has_comma else low
        is_count: bint = low >= 0 or (has_comma and not self.dialect.counts_need_least)
        if not is_count or not reader.take("}"):
            reader.at = start + 1
            check_for_fuzzy_count(reader, reader.text[start - 1 : start] == ")")
            return False
        if low == _TOO_MANY or high == _TOO_MANY:
            raise reader.unsupported("the repetition number is too large", start + 1)
        if high < low:
            raise reader.error("min repeat greater than max repeat", start + 1)
        self.repeat(max(low, 0), high, start)
        return True

    @cfunc
    def count(self, default: longlong) -> longlong:
        reader = self.reader
        number: longlong = -1
        while True:
            reader.skip_spaces()
            digit: cython.int = 0 if reader.done() else ord(reader.text[reader.at])
            if not 48 <= digit <= 57:
                return default if number < 0 else number
            number = min(10 * max(number, 0) + digit - 48, _TOO_MANY)
            reader.at += 1

    @cfunc
    def repeat(self, least: longlong, most: longlong, start: Py_ssize_t) -> cython.void:
        if self.cannot_repeat:
            raise self.reader.error(self.cannot_repeat, start)
        child: Node = self.frame.items.pop()
        if self.frame.is_in_lookaround and not self.dialect.lookbehinds_keep_rightmost:
            child = tree.kept_whole(child)
        node: Node
        if self.reader.take("?"):
            node = Repeat(child, least, most, False)
        elif self.reader.take("+"):
            is_split: bint = self.dialect.iterations_are_atomic and not isinstance(child, Chars)
            node = Atomic(Repeat(Atomic(child) if is_split else child, least, most, True))
            if least == most == 1 and not self.dialect.iterations_are_atomic:
                node = node.children[0]  # `regex` drops `{1}+` whole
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

    # Groups

    @cfunc
    def open_group(self, start: Py_ssize_t) -> cython.void:
        reader = self.reader
        if reader.done() or reader.text[reader.at] != "?":
            if reader.sees("*") and self.dialect.has_verbs:
                self.verb(start)
            else:
                self.open_capture(None, start, start)
            return
        reader.at += 1
        opener = self.opener()
        if opener in self.dialect.refused_openers:
            raise reader.unsupported(
                f"{self.dialect.refused_openers[opener]} is not supported", start
            )
        if opener not in self.dialect.openers:
            self.flag_group(opener, start)
        elif opener == ":":
            self.enter(opener, start, self.scoped_flags(0, 0))
        elif opener in ("P<", "<"):
            position = reader.at
            name = reader.name(">")
            reader.check_name(name, position)
            self.open_capture(name, start, position)
        elif opener == "P=":
            self.reference_in_group(start)
        elif opener == "#":
            while (token := reader.raw_token()) != ")":
                if not token:
                    raise reader.error("missing ), unterminated comment", start)
        elif opener == "(":
            self.open_conditional(start)
        else:
            self.enter(opener, start, self.frame.flags)
            self.frame.numberings = [self.groups.place()] if opener == "|" else None  # type: ignore[assignment]

    @cfunc
    def opener(self) -> str:
        """What follows a `(?`."""
        reader = self.reader
        opener = reader.raw_token()
        if opener == "-" and reader.text[reader.at : reader.at + 1].isdigit():
            return "-digit" if self.dialect.refused_openers else opener
        if opener == "<" and opener in self.dialect.openers:
            return opener + reader.run("=!", 1)
        if opener in ("P", "<"):
            opener += reader.token()
        if opener in ("", "P", "<"):
            raise reader.error("unexpected end of pattern", reader.at)
        return opener

    @cfunc
    def open_capture(self, name: object, start: Py_ssize_t, name_start: Py_ssize_t) -> cython.void:
        index = self.groups.open_group(name, name_start)
        self.enter("(", start, self.frame.flags)
        self.frame.index = index
        self.frame.is_outermost = self.groups.enter(index)

    def verb(self, start: int) -> None:
        """`(*FAIL)` is the one that needs no backtracker."""
        reader = self.reader
        reader.at += 1
        name = reader.identifier()
        if not name[:1].isalpha():
            raise reader.error("nothing to repeat", start + 1)
        if name in ("PRUNE", "SKIP"):
            raise reader.unsupported(f"the verb (*{name}) is not supported", start)
        if name not in ("FAIL", "F") or not reader.take(")"):
            raise reader.error("unknown verb", start + 2)
        self.add_atom(atoms.NEVER, start)

    def reference_in_group(self, start: int) -> None:
        """After `(?P=`."""
        position = self.reader.at
        name = self.reader.name(")")
        if self.dialect.names != "or numbers":
            self.reader.check_name(name, position)
        index = self.groups.number_of(name, position)
        self.add_atom(self.leaves.reference(index, start, position, self.frame), start)

    def open_conditional(self, start: int) -> None:
        reader = self.reader
        position = reader.at
        if self.dialect.conditions_may_look and reader.take("?"):
            opener = self.opener()
            if opener not in _LOOKAROUNDS:
                raise reader.error("expected lookaround conditional", position)
            self.enter("??", start, self.frame.flags)
            self.enter(opener, position - 1, self.frame.flags)
            return
        index = self.groups.number_of(reader.name(")"), position)
        self.groups.check_condition(index, position, self.frame.groups_before_lookbehind)
        self.enter("?", start, self.frame.flags)
        self.frame.index = index

    def flag_group(self, first: str, start: int) -> None:
        reader = self.reader
        if first.isspace() and first in reader.spaces:
            first = reader.token()
        elif first not in flag.INLINE and first != "-" and not self.dialect.flags_may_be_anywhere:
            raise reader.error(f"unknown extension ?{first}", start + 1)
        added, removed, scoped = read_flags(reader, first)
        if self.dialect.flags_may_be_anywhere:
            self.note_flags(added, removed, scoped)
        if scoped:
            self.enter(":", start, self.scoped_flags(added, removed))
            return
        is_late = self.outer or self.frame.branches or self.frame.items
        if is_late and not self.dialect.flags_may_be_anywhere:
            raise reader.error("global flags not at the start of the expression", start)
        if is_late:
            self.leaves.features.add(tree.LATE_FLAGS)
        self.set_flags((self.frame.flags | added & ~self.options.ignored_flags) & ~removed)

    def note_flags(self, added: int, removed: int, scoped: bool) -> None:
        """Some hold for the whole pattern, wherever they stand."""
        is_outside = not scoped
        frame: _OpenGroup
        for frame in [*self.outer, self.frame]:
            is_outside &= frame.opener in ("", "|", "??")
        whole = added & (flag.GLOBAL_IN_REGEX | (flag.CHARACTER_TYPE if is_outside else 0))
        if whole & ~self.given_flags:
            raise _NewGlobalFlags(whole | _REGEX)

    @cfunc
    def scoped_flags(self, added: cython.int, removed: cython.int) -> cython.int:
        """In `regex`, any such group goes back to the whole pattern's `a` or `u`."""
        flags: cython.int = self.frame.flags
        if flags & _REGEX or added & (_ASCII | _UNICODE):
            flags &= ~(_ASCII | _UNICODE)
        return (flags | added) & ~removed

    @cfunc
    def close_group(self, position: Py_ssize_t) -> cython.void:
        if not self.outer:
            raise self.reader.error("unbalanced parenthesis", position)
        frame = self.frame
        node: Node = self.body(position)
        self.grow((0 if frame.opener == ":" else 2) + (0 if frame.items else 1), position)
        self.frame = self.outer.pop()
        # `regex` lets the flags that are set inside these two run on past them.
        self.set_flags(frame.flags if frame.opener in ("|", "??") else self.frame.flags)
        if frame.opener == "(":
            is_behind: bint = frame.groups_before_lookbehind != _NO_LOOKBEHIND
            node = self.groups.close_group(node, frame.index, frame.is_outermost, is_behind)
        elif frame.opener == ":":
            if self.spans is not None and frame.flags != self.frame.flags:
                node = Sequence((node,))
        elif frame.opener == ">":
            node = Atomic(node)
        elif frame.opener == "|":
            self.groups.go_on_from([*frame.numberings[1:], self.groups.place()])
        elif frame.opener in _LOOKAROUNDS:
            negated: bint = frame.opener.endswith("!")
            if self.frame.opener == "??" and self.frame.conditions is None:
                self.take_as_condition(node, frame)
                return
            node = self.lookaround(node, frame, negated)
        self.has_inner |= isinstance(node, Atomic)
        self.add_item(node, frame.start)
        self.cannot_repeat = ""

    @cfunc
    def take_as_condition(self, body: Node, look: _OpenGroup) -> cython.void:
        negated: bint = look.opener.endswith("!")
        test = self.lookaround(body, look, negated)
        self.frame.conditions = test, self.lookaround(body, look, not negated)
        self.grow(len(tree.descendants(body)), look.start)
        self.cannot_repeat = "nothing to repeat"

    @cfunc
    def lookaround(self, body: Node, look: _OpenGroup, negated: bint) -> Node:
        behind: bint = look.is_leftward
        if not isinstance(body, Chars) or body in self.leaves.fully_folded:
            self.has_inner = True
            return Look(body, behind, negated, self.dialect.lookbehinds_keep_rightmost)
        tests = (tree.BEHIND, tree.NOT_BEHIND) if behind else (tree.AHEAD, tree.NOT_AHEAD)
        opener = ("<" if behind else "") + ("!" if negated else "=")
        return Anchor(tests[negated], body.chars, f"(?{opener}{body.label})")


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
