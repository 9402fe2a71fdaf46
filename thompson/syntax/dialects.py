"""The dialects. Each says which syntax the parser takes, and what the classes and flags mean."""

import sys
from collections.abc import Mapping
from typing import Literal, NamedTuple

from thompson.syntax import flags as flag

Properties = Literal["categories of Python", "all of Python", "table"]


class Dialect(NamedTuple):
    """The defaults are those of `re` in Python 3.11."""

    name: str

    # Groups
    openers: frozenset[str] = frozenset(": > = ! <= <! P< P= # (".split())  # after `(?`
    refused_openers: Mapping[str, str] = {}  # each with the name of what it opens
    same_names: Literal["refused", "share a group", "mean the first"] = "refused"
    names: Literal["strict", "or numbers", "with dollars"] = "strict"
    references: Literal["to closed groups", "to any group", "empty until set"] = "to closed groups"
    open_groups_may_be_recalled: bool = False
    lookbehinds_keep_rightmost: bool = True  # match of a repeated group; else the last that is read
    has_verbs: bool = False
    conditions_may_look: bool = False

    # Repeats
    anchors_may_repeat: bool = False
    counts_need_least: bool = False  # `{,2}` is then plain text
    iterations_are_atomic: bool = True  # in a possessive repeat
    has_fuzzy_counts: bool = False

    # Escapes, by their letter
    escapes: str = "AZzbBdDsSwWpPX"  # that are more than a character
    class_escapes: str = "dDsSwWpP"
    controls: Mapping[str, int] = {"a": 7, "b": 8, "f": 12, "n": 10, "r": 13, "t": 9, "v": 11}
    codes_in_text: str = "xuUN"
    codes_in_bytes: str = "x"
    codes_in_templates: bool = False
    plain_if_incomplete: str = ""
    other_letters_are_plain: bool = False
    large_octals: Literal["refused", "taken", "cut short"] = "refused"
    empty_text_is_inside_word: bool = False  # for `\B`

    # Classes
    set_operators: tuple[tuple[str, ...], ...] = ()  # by precedence, the loosest first
    nested_sets: Literal["nowhere", "after an operator", "anywhere"] = "nowhere"
    reserved_in_sets: str = "[-&~|"  # a leading bracket, or another of these twice, gets a warning
    has_posix_classes: bool = False
    class_may_be_empty: bool = False
    ranges_must_be_of_characters: bool = True  # else the hyphen of `[\d-x]` is plain
    properties: Properties = "categories of Python"

    # Flags
    flag_letters: Mapping[str, int] = flag.INLINE
    flags_may_be_anywhere: bool = False
    own_flags: int = 0
    spaces: str = ""  # that VERBOSE allows even inside a token
    warns_of_regex_syntax: bool = True


RE_3_11 = Dialect("re 3.11")
RE_3_14 = RE_3_11._replace(name="re 3.14", empty_text_is_inside_word=True)
RE_3_16 = RE_3_14._replace(
    name="re 3.16",
    set_operators=(("--", "&&", "||"),),
    nested_sets="after an operator",
    reserved_in_sets="[~",
    properties="all of Python",
)
RE = RE_3_16 if sys.version_info >= (3, 16) else RE_3_14 if sys.version_info >= (3, 14) else RE_3_11
# For `install`. A program that was written for `re` gets only the warnings of `re`.
RE_UNDER_INSTALL = RE._replace(warns_of_regex_syntax=False)

REGEX_V0 = Dialect(
    name="regex V0",
    openers=RE.openers | {"<", "|"},
    refused_openers=dict.fromkeys([*"R&+0123456789", "-digit", "P>", "P&"], "recursion"),
    same_names="share a group",
    names="or numbers",
    references="to any group",
    lookbehinds_keep_rightmost=False,
    has_verbs=True,
    conditions_may_look=True,
    anchors_may_repeat=True,
    iterations_are_atomic=False,
    has_fuzzy_counts=True,
    escapes=RE.escapes + "ghGKLmMR",
    class_escapes=RE.class_escapes + "h",
    codes_in_bytes="xuUN",
    codes_in_templates=True,
    plain_if_incomplete="gNpP",
    large_octals="taken",
    empty_text_is_inside_word=True,
    reserved_in_sets="",
    has_posix_classes=True,
    ranges_must_be_of_characters=False,
    properties="table",
    flag_letters=flag.INLINE_IN_REGEX,
    flags_may_be_anywhere=True,
    own_flags=flag.REGEX | flag.VERSION0,
    spaces=" \t\n\r\v\f",
    warns_of_regex_syntax=False,
)
_OTHER_SPACES = "\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"
REGEX_V1 = REGEX_V0._replace(
    name="regex V1",
    open_groups_may_be_recalled=True,
    set_operators=(("||",), ("~~",), ("&&",), ("--",)),
    nested_sets="anywhere",
    own_flags=flag.REGEX | flag.VERSION1 | flag.FULLCASE,
    spaces=REGEX_V0.spaces + _OTHER_SPACES + "".join(map(chr, range(0x2000, 0x200B))),
)

# With no flags, and with the annex for web browsers. Where JavaScript has a mistake, `re` decides.
JAVASCRIPT = Dialect(
    name="JavaScript",
    openers=RE.openers | {"<"},
    same_names="mean the first",
    names="with dollars",
    references="empty until set",
    counts_need_least=True,
    escapes="bBdDsSwWk",
    class_escapes="dDsSwW",
    controls={letter: code for letter, code in RE.controls.items() if letter != "a"},
    codes_in_text="xuc",
    plain_if_incomplete="xuk",
    other_letters_are_plain=True,
    large_octals="cut short",
    reserved_in_sets="",
    class_may_be_empty=True,
    ranges_must_be_of_characters=False,
    warns_of_regex_syntax=False,
)


def dialect_of(flags: int, usual: Dialect = RE) -> Dialect:
    """The `usual` one, unless the flags are for `regex` and say otherwise."""
    if not flags & flag.REGEX:
        return usual
    if flags & flag.VERSION0 and flags & flag.VERSION1:
        raise ValueError("VERSION0 and VERSION1 flags are mutually incompatible")
    if flags & flag.VERSION1:
        return REGEX_V1
    return usual if usual is REGEX_V1 and not flags & flag.VERSION0 else REGEX_V0
