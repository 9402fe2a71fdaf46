"""A looser form of a pattern, to run as a filter on UTF-8 that has not been decoded."""

from collections.abc import Sequence

from thompson.errors import MAX_COUNT
from thompson.syntax import atoms, tree
from thompson.syntax.charset import LAST_CODE, CharSet
from thompson.syntax.tree import Chars, Node, Repeat

ASCII = range(128)
HIGH = Chars(CharSet([(128, 255)]), "")  # any byte of a character past ASCII
_FEW = 8  # wide members of a set, up to which each is spelled out
_OF_TWO_BYTES = range(0x80, 0x800)  # codes
_LONGEST_CHARACTER = 4  # bytes
_ESCAPED_BYTES = range(0xDC80, 0xDD00)  # stand for bytes that were not valid


def loose_form(node: Node, allowed: Sequence[int] = ASCII) -> Node | None:
    """For a set or a run of one: what matches the bytes of its matches, exactly so on ASCII.

    None for any other node. Of ASCII it keeps only the `allowed` codes.
    """
    if isinstance(node, Chars):
        return _one_character(node.chars, allowed)
    if isinstance(node, Repeat) and isinstance(child := node.children[0], Chars):
        return _run(node, child.chars, allowed) if wide_members(child.chars) else None
    return None


def _one_character(chars: CharSet, allowed: Sequence[int]) -> Node:
    narrow = Chars(ascii_part(chars, allowed), "")
    wide = wide_members(chars)
    if len(wide) > _FEW:
        return tree.Alternation((narrow, Repeat(HIGH, 1, _LONGEST_CHARACTER)))
    options: list[Node] = [_spelled(code) for code in wide]
    if narrow.chars.ranges or not options:
        options.insert(0, narrow)
    return tree.Alternation(tuple(options)) if len(options) > 1 else options[0]


def _spelled(code: int) -> Node:
    errors = "surrogateescape" if code in _ESCAPED_BYTES else "surrogatepass"
    return tree.Sequence(tuple(atoms.literal(byte, 0) for byte in chr(code).encode(errors=errors)))


def _run(run: Repeat, chars: CharSet, allowed: Sequence[int]) -> Node:
    narrow = Chars(ascii_part(chars, allowed), "")
    any_byte = Chars(ascii_part(chars, allowed, and_high=True), "")
    if run.most == tree.UNBOUNDED:
        return Repeat(any_byte, run.least, tree.UNBOUNDED)
    most_bytes = _LONGEST_CHARACTER * run.most
    rest = Repeat(any_byte, 0, most_bytes if most_bytes <= MAX_COUNT else tree.UNBOUNDED)
    with_wide = tree.Sequence((Repeat(narrow, 0, run.most), HIGH, rest))
    return tree.Alternation((Repeat(narrow, run.least, run.most), with_wide))


def ascii_part(chars: CharSet, allowed: Sequence[int], and_high: bool = False) -> CharSet:
    members = [(code, code) for code in allowed if code in chars]
    return CharSet(members + list(HIGH.chars.ranges) * and_high)


def wide_members(chars: CharSet) -> list[int]:
    """Its members past ASCII, or more than a few of them."""
    spans = [(0, LAST_CODE)] if chars.categories else chars.spans()
    past_ascii = [(max(first, len(ASCII)), last) for first, last in spans]
    return [code for first, last in past_ascii for code in range(first, last + 1)[: _FEW + 1]]


def exact_bytes(chars: CharSet) -> CharSet | None:
    """Those that are part of a member. None if a byte cannot tell that."""
    if not wide_members(chars):
        return ascii_part(chars, ASCII)
    if chars.categories or not any(a <= len(ASCII) and b == LAST_CODE for a, b in chars.spans()):
        return None
    return ascii_part(chars, ASCII, and_high=True)


def columns_of(chars: CharSet) -> list[CharSet] | None:
    """The bytes at each offset in a member, if the members are few and all equally long."""
    narrow, wide = ascii_part(chars, ASCII), wide_members(chars)
    if not wide:
        return [narrow]
    spellings = [_encoded(code) for code in wide]
    if narrow.ranges or len(wide) > _FEW or len(set(map(len, spellings))) > 1:
        return None
    return [CharSet([(byte, byte) for byte in column]) for column in zip(*spellings, strict=True)]


def first_bytes(chars: CharSet) -> CharSet:
    """Those with which a member may start."""
    leads = {_encoded(code)[0] for code in _OF_TWO_BYTES if code in chars}
    for first, last in [(0, LAST_CODE)] if chars.categories else chars.spans():
        if last >= _OF_TWO_BYTES.stop:
            first = max(first, _OF_TWO_BYTES.stop)
            leads.update(range(_encoded(first)[0], _encoded(last)[0] + 1))
    return CharSet([*ascii_part(chars, ASCII).ranges, *((lead, lead) for lead in leads)])


def all_bytes(chars: CharSet) -> CharSet:
    """Those that may be part of a member."""
    return ascii_part(chars, ASCII, and_high=bool(wide_members(chars)))


def _encoded(code: int) -> bytes:
    return chr(code).encode(errors="surrogatepass")
