"""What the fuzzer checks. `.ci/fuzz` runs it under atheris; test_fuzz.py keeps it in order.

An input is a byte of options, then a pattern, then pieces of text, with NUL between them. Reading
it so plainly lets the fuzzer's mutations and its dictionary work on the pattern's own syntax.
"""

import itertools
import re
import sys
import warnings

import thompson
from tests.regex.bounds import STATES_OVERDRAFT, Bounds
from tests.regex.engines import MEMO_VARIANTS, VARIANTS, counting, forced, observe, unless_it_hangs
from thompson.syntax import tree

LARGEST = 300  # states, so that a run stays quick
LONGEST = 500  # characters
REPEATS = [1, 1, 1, 2, 5, 33, 70, 300]
MODES = ["search", "match", "fullmatch"]
WORDS = [
    *r"( ) (?: (?= (?! (?<= (?<! (?> (?P<n> (?P=n) (?(1) (?i) (?m) (?s) (?a) (?x) (?i: |".split(),
    *r"* + ? *? +? *+ {2} {0,3} {2,} {1,40} [ab] [^a] [a-я] . ^ $ \A \Z \b \B \1 \2".split(),
    *r"\w \W \d \s \n \x41 \u212a \U0001f600 я K 😀 a b ab".split(),
]


def decoded(data):
    """The pattern, the text, and the byte of options, whose lowest bit chooses str over bytes."""
    options, (source, *pieces) = data[0], data[1:].split(b"\0")
    text = b"".join(piece[1:] * REPEATS[piece[0] % len(REPEATS)] for piece in pieces if piece)
    if options & 1:
        source, text = source.decode("utf-8", "replace"), text.decode("utf-8", "replace")
    return source, text[:LONGEST], options


def re_is_an_oracle(source, parsed):
    """docs/moving-from-re.md lists where it is wrong."""
    nodes = tree.descendants(parsed.root)
    inside = [(outer, inner) for outer in nodes for inner in tree.descendants(outer)[1:]]
    if any(
        isinstance(outer, tree.Group)
        and isinstance(inner, tree.Conditional)
        and inner.index == outer.index
        for outer, inner in inside
    ):
        return False
    text = source if isinstance(source, str) else source.decode("latin-1")
    has_possessive_group = parsed.groups and re.search(r"[*+?}]\s*\+", text)
    has_high_letter = re.search(r"[\U00010000-\U0010ffff]|\\U|\\N", text) and "i" in text
    return not (has_possessive_group or has_high_letter)


def compiled_by_re(source):
    try:
        return re.compile(source)
    except (re.error, ValueError, OverflowError) as error:
        return error


def check_refusal(source, refusal):
    """What we call a mistake, `re` must refuse too."""
    if not isinstance(refusal, thompson.UnsupportedError):
        assert isinstance(compiled_by_re(source), Exception), "only we refuse it"


def check_engines(source, text, pos, variants):
    """The engines give the same answers, within the bound."""
    patterns = {variant: forced(variant, source) for variant in ["auto", *variants]}
    limit = None
    if patterns["auto"].linear:
        limit = 3 * (Bounds(source).call(len(text)) + STATES_OVERDRAFT)
    answers = {}
    for variant, pattern in patterns.items():
        with counting(limit):
            answers[variant] = observe(pattern, text, pos)
        assert answers[variant] == answers["auto"], variant
    return answers["auto"]


def check_stream(pattern, text, size):
    pieces = [text[at : at + size] for at in range(0, len(text), size)]
    whole = [found.regs for found in pattern.finditer(text)]
    assert [found.regs for found in pattern.stream().scan(pieces)] == whole


def check_set(pattern, text, size):
    never = r"(x+)\1(?!)" if isinstance(text, str) else rb"(x+)\1(?!)"
    members = [thompson.compile(never, thompson.BACKREFS), pattern]
    rules, text = thompson.Set(members[:: -1 if size % 2 else 1]), text[:100]
    whole = [found.regs for found in pattern.finditer(text)]
    assert [found.regs for _, found in rules.finditer(text)] == whole
    for mode in MODES:
        assert bool(rules.matches(text, mode)) == bool(getattr(pattern, mode)(text))


def check_partial(pattern, text, size):
    """If a text has a match, more text can make one of any start of it."""
    for mode in MODES:
        find = getattr(pattern, mode)
        start = find(text[: size % (len(text) + 1)], partial=True, timeout=0.2)
        if whole := find(text):
            assert start and (not start.partial or start.start() <= whole.start())


LAYERS = [check_stream, check_set, check_partial]


def check(data):
    """True if the input got as far as being compared with `re`."""
    if not data:
        return False
    source, text, options = decoded(data)
    warnings.simplefilter("ignore")
    try:
        parsed = thompson.parse(source)
    except (thompson.error, ValueError) as refusal:
        check_refusal(source, refusal)
        return False
    if parsed.root.compact_size > LARGEST:
        return False
    variant = list(VARIANTS)[(options >> 1) % len(VARIANTS)]
    pos = min((options >> 4) % 3, len(text))
    try:
        if parsed.recalls and not forced("auto", source).linear:
            text = text[:12]  # else most of the time would go into using up budgets
        variants = [variant, "backward", *(MEMO_VARIANTS if parsed.recalls else ())]
        ours = check_engines(source, text, min(pos, len(text)), variants)
        layer = LAYERS[len(data) % len(LAYERS)]  # one at a time, for more runs in a second
        layer(forced(variant, source), text, 1 + (options >> 4) ** 2)
    except (thompson.BudgetError, thompson.UnsupportedError, TimeoutError):
        return False
    theirs = compiled_by_re(source)
    if isinstance(theirs, Exception):
        ours_alone = "fixed-width|bad escape .[pPzX]|lookbehind subpattern"
        assert re.search(ours_alone, str(theirs)), "only re refuses it"
        return False
    expected = unless_it_hangs(lambda: observe(theirs, text, min(pos, len(text))))
    if expected is None or not re_is_an_oracle(source, parsed):
        return False
    assert ours == expected
    return True


def seeds():
    """Inputs to start from."""
    from tests.benchmarks.hostile import PAIRS
    from tests.regex.test_agreement import CORPUS

    sources = [*CORPUS, *(source for source, _, _ in PAIRS)]
    texts = itertools.cycle(["\5a\0\0b", "\4ab \0\1foo x@y.com\n", "\6aя\0\1c😀", "\1a\0\7ab\0\1c"])
    for options, (source, text) in enumerate(zip(sources, texts, strict=False)):
        yield bytes([options * 37 % 256 | (not source.isascii())]) + f"{source}\0{text}".encode()


def main(folder, *options, check=check, seeds=seeds, words=WORDS):
    from pathlib import Path

    import atheris

    corpus = Path(folder, "corpus")
    corpus.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(seeds()):
        (corpus / f"seed-{number}").write_bytes(data)
    dictionary = Path(folder, "dictionary")
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in words)
    dictionary.write_text("".join(f'"{word}"\n' for word in escaped))
    flags = [f"-dict={dictionary}", f"-artifact_prefix={folder}/", "-max_len=120", *options]
    atheris.Setup([sys.argv[0], str(corpus), *flags], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
