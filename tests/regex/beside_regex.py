"""Patterns in the dialects of `regex`, and all that is compared between that module and ours."""

from itertools import islice

import regex

import thompson.regex as ours
from tests.regex.engines import MEMO_VARIANTS, VARIANTS, unless_it_hangs
from thompson.api.regex.compiling import Compiler
from thompson.engines.strategy import Config

ATOMS = [*"aabbc.sK", "", "ab", "ss", "ß", "ſ", "İ", "[ab]", "[^a]", r"\w", r"\W", r"\s", r"\d"]
ATOMS += [
    r"\n",
    r"\h",
    r"\R",
    r"\X",
    "[[:alpha:]]",
    "[^[:upper:]b]",
    r"\p{Lu}",
    r"\P{Ll}",
    r"\L<w>",
]
ATOMS += ["[a-z--[b]]", r"[\w&&[^a]]", "[a||b~~[bc]]", r"[\w-]", "[r-t]", "(*F)"]
ATOMS += ["a*", "a+?", "[ab]{2,4}", ".{0,3}?", r"\w++", "(a){1,3}", "(?:a|b)+", r"(\w)*"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z", r"\m", r"\M", r"\G", r"\K", r"(?<=\G.)"]
ANCHORS += ["(?<=a)", "(?<!b)", "(?=b)", "(?!a)", "(?i)", "(?-i)", "(?m)", "(?s)"]
RECALLS = [r"\1", r"\2", r"\g<n>", "(?P=n)"]
GROUPS = ["(", "(", "(?:", "(?<n>", "(?P<m>", "(?|", "(?i:", "(?a:", "(?>"]
LOOKAROUNDS = ["(?=", "(?!", "(?<=", "(?<!"]
CONDITIONS = ["(?(?=a)", "(?(?<!b)", "(?(?=(a)b)", "(?(?<=.(.))", "(?(1)", "(?(n)"]
COUNTS = ["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"]
MANNERS = ["", "", "?", "+"]
PREFIXES = ["", "", "", "(?r)", "(?r)", "(?V1)", "(?i)", "(?V1i)", "(?a)", "(?V1r)"]
ALPHABETS = ["ab", "ab", "abc \n", "aAbsSßſkK\u212aİi\r\n1_\u0301-"]
WORDS = ["a", "ab", "bs"]


def drawn(rng, size=5, recalls=False, lookarounds=True):
    """A pattern, from any object with `choice` and `randint`."""

    def part(size):
        if size <= 1:
            return rng.choice(rng.choice([ATOMS, ATOMS, ATOMS, ANCHORS] + [RECALLS] * recalls))
        left = rng.randint(1, size - 1)
        shape = rng.randint(0, 9)
        if shape < 3:
            return part(left) + part(size - left)
        if shape < 5:
            return f"{rng.choice(GROUPS)}{part(left)}|{part(size - left)})"
        if shape < 7:
            return f"{rng.choice(GROUPS + LOOKAROUNDS * lookarounds)}{part(size - 1)})"
        if shape == 7 and lookarounds:
            return f"{rng.choice(CONDITIONS)}{part(left)}|{part(size - left)})"
        return f"{rng.choice(GROUPS)}{part(size - 1)}){rng.choice(COUNTS)}{rng.choice(MANNERS)}"

    return rng.choice(PREFIXES) + part(rng.randint(1, size))


def compiled(module, source):
    """None if the pattern has a mistake."""
    try:
        return module.compile(source, 0, True, False, w=WORDS)
    except ours.UnsupportedError:
        raise
    except (module.error, ValueError):
        return None


def forced(variant, source):
    """As `compiled`, for one of the engines in `VARIANTS`."""
    compiler = Compiler(ours, Config(**(VARIANTS | MEMO_VARIANTS)[variant]))
    return compiler.compile(source, 0, True, {"w": WORDS}, False)


def seen(match):
    return match and (match.regs, match.allspans(), match.lastindex, match.lastgroup, match.partial)


def observed(pattern, text, *window):
    """By name, what each call gives."""
    # With a `pos`, `regex` misses some of these matches in reverse.
    is_reverse = pattern.flags & regex.REVERSE
    looks_behind = regex.search(r"\(\?<[=!]", str(pattern.pattern))
    window = (0, *window[1:]) if is_reverse and looks_behind else window
    whole_window = (0, *window[1:]) if is_reverse else window
    mark = "<>" if isinstance(text, str) else b"<>"
    return {
        "finditer": [*map(seen, pattern.finditer(text, *window))],
        "overlapped": [
            *map(seen, islice(pattern.finditer(text, *window, overlapped=True), 2 * len(text) + 2))
        ],
        "search": seen(pattern.search(text, *window)),
        "match": seen(pattern.match(text, *window)),
        "fullmatch": seen(pattern.fullmatch(text, *whole_window)),
        # `regex` miscounts the groups in a conditional, and those in another of the same name.
        "findall": [
            each if type(each) is tuple else (each,) for each in pattern.findall(text, *window)
        ]
        if "(?(" not in str(pattern.pattern)
        else None,
        "split": (
            pattern.split(text, 2),
            [*pattern.splititer(text)],
        ),  # with a limit, it never ends
        "sub": (pattern.subn(mark, text, 0, *window), pattern.sub(lambda m: m[0] * 2, text, 2)),
    }


def observed_in_part(pattern, text):
    calls = ("match", "fullmatch", "search")
    return {call: seen(getattr(pattern, call)(text, partial=True)) for call in calls}


# Where `regex` contradicts itself, as docs/moving-from-regex.md lists.
_ITS_FAULTS = [
    r"\(\?\(\?<?!",  # a conditional on a negative lookaround
    r"(?s)(?=.*\\K)(?=.*(?:\(\?>|[*+?}]\s*\+))",  # \K in an atomic group
    r"(?s)(?=.*\(\?\w*[au])(?=.*\(\?\w*i)",  # case under a flag a or u that is set inline
    r"(?s)(?=.*\(\?\w*(?:V1|f))(?=.*(?:.\(\?[\w-]*i|\(\?\w*i.*\|))",  # its first set misses ß
    r"(?s)\(\?\w*i.*(?:\\[pP]|\[:)",  # a property merged with other branches into a class
    r"\(\?\([^?)]*\)(?:\s|\||\(\?[^:=!<>|]*\))*\)",  # an empty conditional, which it drops unread
]


def is_an_oracle(source, pattern):
    """`pattern` is ours."""
    text = source if isinstance(source, str) else source.decode("latin-1")
    if any(regex.search(fault, text) for fault in _ITS_FAULTS):
        return False
    # After an empty iteration it captures a recalled group once more.
    parsed = pattern and Compiler(ours, Config()).parse(source, 0, {"w": WORDS})
    return not (parsed and parsed.recalls and parsed.empty_loops)


def same_answers(source, cases, ask=observed):
    """Compare them on each text and window. False if `regex` cannot serve as the oracle."""
    try:
        mine = compiled(ours, source)
    except ours.UnsupportedError:
        return False
    if not is_an_oracle(source, mine):
        return False
    theirs = compiled(regex, source)
    assert (mine is None) == (theirs is None), "only one finds a mistake"
    if mine is None:
        return False
    assert (mine.flags, mine.groups, mine.groupindex) == (
        theirs.flags,
        theirs.groups,
        theirs.groupindex,
    )
    for case in cases:
        expected = unless_it_hangs(lambda case=case: ask(theirs, *case))
        assert expected is None or ask(mine, *case) == expected, case
    return True
