"""What the fuzzer checks of `thompson.regex`. Its inputs are laid out as in fuzz.py."""

import sys
from random import Random

import regex

import thompson.regex as ours
from tests.regex import beside_regex, fuzz
from tests.regex.beside_regex import compiled, forced, observed, same_answers
from tests.regex.engines import MEMO_VARIANTS, VARIANTS

LONGEST = 24  # characters, since `regex` is exponential on some patterns
LARGEST_COUNT = r"\d{3}"  # `regex` writes out a repeat's least count
SEEDS = 300
WORDS = [
    *fuzz.WORDS,
    *beside_regex.ATOMS,
    *beside_regex.ANCHORS,
    *beside_regex.GROUPS,
    *beside_regex.CONDITIONS,
    *beside_regex.PREFIXES,
]


def check(data):
    """True if the input got as far as being compared with `regex`."""
    if not data:
        return False
    source, text, options = fuzz.decoded(data)
    text = text[:LONGEST]
    if regex.search(LARGEST_COUNT, str(source)) or (isinstance(source, bytes) and b"L" in source):
        return False
    window = [(), (1,), (2, -1), (-3,)][(options >> 4) % 4]
    variants = [list(VARIANTS)[(options >> 1) % len(VARIANTS)], "backward"]
    try:
        usual = compiled(ours, source)
        if usual is not None:
            expected = observed(usual, text, *window)
            for variant in variants if usual.linear else MEMO_VARIANTS:
                assert observed(forced(variant, source), text, *window) == expected, variant
        return same_answers(source, [(text, *window)])
    except (ours.UnsupportedError, ours.BudgetError):
        return False


def seeds():
    rng = Random(0)
    for number in range(SEEDS):
        source = beside_regex.drawn(rng, recalls=number % 3 == 0)
        text = "".join(rng.choices(rng.choice(beside_regex.ALPHABETS), k=6))
        yield bytes([rng.randrange(256) | 1]) + f"{source}\0\1{text}".encode()


if __name__ == "__main__":
    fuzz.main(*sys.argv[1:], check=check, seeds=seeds, words=[word for word in WORDS if word])
