"""`audit`, against the steps of the plain backtracker."""

import re
from itertools import islice, product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from tests.regex import grammar
from tests.regex.engines import unless_it_hangs
from thompson import audit
from thompson.auditing import verdict
from thompson.nfa.backtracking import visits

MODES = ["search", "match", "fullmatch", "findall"]
EXP = "exponential"
MOST_STEPS = 20_000

# Each branch is a group, so that `re` does not merge any, and does what the plain backtracker does.
ATOMS = [*"aab", "a*", "a+", "b*", ".*", ".*?", "[ab]+", r"\w+?", "(?:(a)|(ab)|(b))", "a{2,3}"]
ANCHORS = ["^", "$", r"\b", "(?m:$)", r"\Z", "(?<=a)", "(?!b)", "(?<=ab)", r"(?<!\ba.)"]
ANCHORS += ["(?<=a(?=ab))", "(?<!.$)"]
_loops = grammar.patterns(
    [f"({atom})" for atom in ATOMS + ATOMS + ANCHORS],
    ["(", "(?=", "(?!", "(?>"],
    ["", "", "?", "+"],
    leaves=5,
    counts=["*", "+", "+", "?", "{2}"],
)
patterns = st.builds("{}{}".format, _loops, st.sampled_from(["", "c", "c|a", "$", "b", "(?:.*c)?"]))


def steps(source, text, mode):
    nfa = thompson.build_nfa(thompson.to_postfix(thompson.parse(source), False))
    return sum(1 for _ in islice(visits(nfa, text, mode, inside=True), MOST_STEPS))


def differences(values, order):
    for _ in range(order):
        values = [later - earlier for earlier, later in zip(values, values[1:], strict=False)]
    return values


@given(patterns, st.sampled_from(MODES))
def test_the_text_grows_as_claimed(source, mode):
    """A polynomial of degree d has a constant d-th difference. Twice a pump evens out parity."""
    finding = audit(source, 0, mode)
    assert finding.growth != "unknown"
    assume(finding.growth != "linear")
    order = finding.degree or 4
    counts = [steps(source, finding.text(n), mode) for n in range(5, 5 + 2 * order + 4, 2)]
    assume(finding.growth == EXP or counts[-1] < MOST_STEPS)
    if finding.growth == EXP:
        assert counts[-1] == MOST_STEPS or counts[-1] > 2**12
    else:
        one, other = differences(counts, order)
        assert 0 < one <= 1.2 * other and other <= 1.2 * one


WORDS = ["".join(each) for length in (0, 1, 2) for each in product("ab \nc", repeat=length)]
texts = st.tuples(*[st.sampled_from(words) for words in (WORDS, WORDS[1:], WORDS)])
commonest = list(product(["", "b"], ["a", "b", "ab"], ["", "c", " "]))


@pytest.mark.slow
@pytest.mark.parametrize("mode", MODES)
@examples(1 / len(MODES))
@given(patterns, st.lists(texts, min_size=6, max_size=6))
def test_no_pumped_text_grows_faster_than_claimed(mode, source, shapes):
    degree = audit(source, 0, mode).degree
    assume(degree in (1, 2))
    for prefix, pump, suffix in [*commonest, *shapes]:
        sizes = range(12, 12 * (degree + 3), 12)
        counts = [steps(source, prefix + pump * n + suffix, mode) for n in sizes]
        # A period that does not divide 12 leaves a little.
        (excess,) = differences(counts, degree + 1)
        assert max(counts) == MOST_STEPS or excess < 12 ** (degree + 1) / 8, (pump, counts)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\s+$", (2, 1, 1, 2)),
        (r"[^;]*;|a", (2, 1, 1, 2)),
        (r"(?s)[^;]*;|.", (1, 1, 1, 2)),
        (r"\w+", (1, 1, 1, 1)),
        (r"a*a*a*b", (4, 3, 3, 4)),
        (r"(a+)+b", (EXP, EXP, EXP, EXP)),
        # Something accepts first.
        (r"(a+)+", (1, 1, EXP, 1)),
        (r"(?s).*|(a+)+b", (1, 1, 1, 1)),
        (r"|\w+x", (1, 1, 1, 2)),
        # Anchors, lookarounds and atomic groups
        (r"\b\w+@", (1, 1, 1, 1)),
        (r"(?m)^\s+x", (2, 1, 1, 2)),
        (r"(?<!a)a+b", (1, 1, 1, 1)),
        (r"(?<=xy)y*y*z", (2, 1, 1, 2)),
        (r"(?=a*)a", (1, 1, 1, 2)),
        (r"^(?=(a+)+b)", (EXP, EXP, EXP, EXP)),
        (r"^(?>(a+)+)b", (1, 1, 1, 1)),
        (r"^(?:(?!ab).)*$", (1, 1, 1, 1)),
        (r"^(?:(?!.*b)a)*$", (2, 2, 2, 2)),
        (r"(?<=a(?=bc))b+b+c", (1, 1, 1, 1)),
        (r"(?<=a(?=bb))b+b+c", (2, 1, 1, 2)),
        (r"(?<=a$)\n+\n+x", (1, 1, 1, 1)),
        (r"(?<!(?=(a+)+b)a)c", (EXP, "unknown", "unknown", EXP)),
        (r"a(?<=(?=a*$)a)b", (2, 1, 1, 2)),
        # Flags and sets
        (r"^(?:ab|Ab)*$", (1, 1, 1, 1)),
        (r"(?i)^(?:(a)b|(A)b)*$", (EXP, EXP, EXP, EXP)),
        (r"^(?:\w+|[é-ï]x)?\d*[٠-٩]*$", (3, 3, 3, 3)),
        (r"(?a)^\d*[٠-٩]*$", (1, 1, 1, 1)),
        (rb"^(?:[\x80-\xff]+\W?)+$", (EXP, EXP, EXP, EXP)),
        # `re` merges some alternations into sets.
        (r"^(?:\w|\d)+$", (1, 1, 1, 1)),
        (r"^(?:x\w|x\d)+$", (1, 1, 1, 1)),
        (r"^(?:[^a]|\d)+$", (EXP, EXP, EXP, EXP)),
        (r"^(?:(?i:a)|a)+$", (EXP, EXP, EXP, EXP)),
        (r"^(?:a|a)+$", (EXP, EXP, EXP, EXP)),
        # Counts
        (r"\w{1,64}@", (1, 1, 1, 1)),
        (r"^a{1000000}$", (1, 1, 1, 1)),
        (r"x{500}\s+\s+$", (2, 2, 2, 2)),
        (r"a{1,100000}b", (2, 1, 1, 2)),
        (r".{0,500}.{0,500}x", (3, 1, 1, 3)),
        (r"(a{1,1000})+b", (EXP, EXP, EXP, EXP)),
        (r"^(a{1,30}){1,30}$", (EXP, EXP, EXP, EXP)),
        (r"^(\w{1,10}\s?){1,10}$", (EXP, EXP, EXP, EXP)),
        (r"^([A-Za-z]{1,30} ?){1,6}$", (EXP, EXP, EXP, EXP)),
        (r"\w{1,300}\w{1,300}@", (3, 1, 1, 3)),
        (r"^(\w{1,3}\s?){1,4}$", (1, 1, 1, 1)),
        (r"(?:\d{1,3}\.){3}\d{1,3}(?:[0-9a-f]{1,4}:){1,7}$", (1, 1, 1, 1)),
        (r"^(?:.{1,2},){30}x", (EXP, EXP, EXP, EXP)),
        (r"^[\w.]{1,64}@[\w.-]{1,255}\.[a-z]{2,24}$", (1, 1, 1, 1)),
        (r"^(?:a|a){30}$", (EXP, EXP, EXP, EXP)),
        (r"(a?){30}a{30}", (EXP, EXP, EXP, EXP)),
        (r"^(?:[0-9a-f]{32})+$", (1, 1, 1, 1)),
        # References
        (r"""(["'])(.*?)\1""", (1, 1, 1, 1)),
        (r"(<)?\w+(?(1)>|$)", (2, 1, 1, 2)),
        (r"(\w+) \1", ("unknown", 1, 1, "unknown")),
        (r"<(.)(?:<.|[^<])*?\1", ("unknown", 1, 1, "unknown")),
        (r"^(a+)\1$", ("unknown",) * 4),
    ],
    ids=str,
)
def test_known_growth(source, expected):
    findings = [audit(source, 0, mode) for mode in MODES]
    assert tuple(each.degree or each.growth for each in findings) == expected
    assert all(each.pieces for each in findings if each.growth != "linear")


@pytest.mark.parametrize(
    ("source", "parts"),
    [
        (r"^x(\w+\s?)*$", (r"(\w+\s?)*", r"\w+")),
        (r"^(?:[^,]|\\,|;)+;$", (r"(?:[^,]|\\,|;)+", "[^,]", ";")),
        (r"^((ab?)+)+$", ("((ab?)+)+", "(ab?)+")),
        (r"^-(?:\d+,)*x?[\d,]+?$", (r"(?:\d+,)*", r"[\d,]+?")),
        ("(?x) ^ a + # one\n (?P<n> a )* $", ("a +", "(?P<n> a )*")),
    ],
)
def test_the_parts_that_compete(source, parts):
    assert audit(source).parts == parts


def test_a_call_with_a_position_can_look_back():
    source = r"(?<=x:)(a+)+b"
    assert audit(source, mode="match").growth == "linear"
    finding = verdict.audit(source, 0, "match", has_pos=True)
    assert (finding.growth, finding.pos, finding.text(2)[:4]) == (EXP, 2, "x:aa")


def test_what_it_takes_and_gives():
    finding = audit(re.compile(rb"A+$", re.I), mode="findall")
    assert (finding.growth, finding.degree, finding.text(3)) == ("polynomial", 2, b"aaa0")
    assert audit("A+$", re.I).text(2) == "aa0"
    with pytest.raises(ValueError, match="no slow text"):
        audit("a").text(1)
    with pytest.raises(ValueError, match="mode must be"):
        audit("a", mode="sub")
    with pytest.raises(re.error, match="unterminated"):
        audit("(a")
    with pytest.raises(TypeError):
        audit(None)


@pytest.mark.parametrize(
    ("source", "why"),
    [
        (r"(?<=a+)b", "varying width"),
        (r"\Xa", "refuses"),
        ("a?" * 30 + "a" * 30, "may multiply"),
        (r"(?<=x(?=(a+)+b)y)c", "lookahead"),
        (rb"(?L)\w+$", "LOCALE"),
        ("(a" * 900 + "a+" + ")" * 900, "nested"),
        (r"(?:ab){100000}x+y", "limit"),
    ],
    ids=range(7),
)
def test_what_it_cannot_tell_is_unknown(source, why):
    finding = audit(source)
    assert finding.growth == "unknown" and finding.degree is None and why in finding.note


def test_past_the_limit_there_is_still_a_text_to_try():
    finding = audit(r"a{5000}b*b*c", mode="match")
    assert finding.degree in (None, 2) and finding.text(9).startswith("a" * 5000 + "b" * 9)


@given(st.one_of(grammar.everything, grammar.recalling_anything), st.sampled_from(MODES))
def test_it_takes_all_the_syntax(source, mode):
    try:
        finding = audit(source, 0, mode)
    except re.error:
        assume(False)
    assert (
        finding.note
        if finding.growth == "unknown"
        else bool(finding.pieces) == (finding.degree != 1)
    )


@given(patterns, st.sampled_from(MODES), st.integers(0, 5000))
def test_too_little_effort_never_gives_another_answer(source, mode, effort):
    full = audit(source, 0, mode)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(verdict, "EFFORT", effort)
        hurried = audit(source, 0, mode)
    assert hurried.growth == "unknown" or hurried.degree == full.degree


@pytest.mark.parametrize("source", [r"^(?:\w|\d)+$", r"^(?:x\w|x\d)+$", r"(?i)^(?:a|A)+$"])
def test_re_merges_what_we_say_it_does(source):
    assert audit(source).growth == "linear"
    for unit in ("0", "x0", "a"):
        assert unless_it_hangs(lambda: [re.search(source, unit * 99 + "!")], 5)  # noqa: B023
