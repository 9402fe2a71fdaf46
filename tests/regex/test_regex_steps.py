"""Each feature of `regex` takes linear time, by the count of steps."""

import pytest

import thompson.regex as ours
from tests.regex.beside_regex import forced
from tests.regex.engines import counting

SHORT = 15_000  # past the length at which a quadratic scan by vector has used up its budget
GROWTH = 8
SLACK = 1.6  # a pattern changes engines as it is used, so the steps do not grow exactly in line


def every_capture(pattern, text):
    return [found.allspans() for found in pattern.finditer(text)]


def in_part(pattern, text):
    return pattern.search(text, partial=True), [*pattern.finditer(text, partial=True)]


CALLS = {
    "findall": lambda pattern, text: pattern.findall(text),
    "from a pos": lambda pattern, text: pattern.findall(text, len(text) // 2),
    "overlapped": lambda pattern, text: [m.span() for m in pattern.finditer(text, overlapped=True)],
    "search": lambda pattern, text: pattern.search(text),
    "captures": every_capture,
    "partial": in_part,
    "splititer": lambda pattern, text: [*pattern.splititer(text)],
    "subf": lambda pattern, text: pattern.subf("{1[0]}", text),
}
# On a text of a's, each makes a backtracker exponential or quadratic.
HOSTILE = [
    (r"(?<n>a|aa)+b|(?<n>a)+", "captures"),
    (r"(?:(a)|(aa))+?b|(a)", "captures"),
    (r"(?=a*(a)$)(a){1,2}", "captures"),
    (r"(?:(?=(a)*b)a|(a))+", "captures"),
    (r"(?<=(a|aa)*b)|(a)+", "captures"),
    (r"(?=.*$)(a){1,2}", "subf"),
    (r"(?<n>a(?<n>a|aa)*b|a)+", "captures"),
    (r"(?r)b(a|aa)+|(a){1,2}", "captures"),
    (r"(?r)b(?:a|aa)+|a", "findall"),
    (r"(?r)b(?:a|aa)+", "search"),
    (r"(?r)(?<=^a*)(?>b?a)", "from a pos"),
    (r"(?r)ba*$|a", "splititer"),
    (r"\G(?:a|aa)*b|a", "findall"),
    (r".*?(?:\G|b)(?:a|aa)*c|a", "findall"),
    (r"(?<=\G..)a*b|(?<=\G.)(?=a*$)", "findall"),
    (r"\G(?:(a)|aa)*b|(a){1,2}", "captures"),
    (r"(?:a\K|aa)*b|a\K", "findall"),
    (r"(?|(a)|(aa))*b|a", "findall"),
    (r"(?(?=a*b)a*|(?:a|aa)*c)|a", "findall"),
    (r"(?:\L<w>|aa)*c|\ma", "findall"),
    (r"(?:\R|\h|[[:alpha:]]|aa)*\M-", "findall"),
    (r"(?V1i)(?:[\w--b]|ss|aa)*-", "findall"),
    (r"(?:a|aa)*", "overlapped"),
    (r"(?:a|aa)*b", "partial"),
    (r"(?=a*b)(?:(a)|aa)*c", "partial"),
    (r"(?r)b(?:a|aa)*", "partial"),
]


def steps(variant, source, call, length):
    pattern = forced(variant, source)
    assert pattern.linear
    with counting(step_limit=20_000 * length) as counts:
        CALLS[call](pattern, "a" * length)
    return counts["steps"]


@pytest.mark.parametrize("variant", ["auto", "backward"])
@pytest.mark.parametrize(("source", "call"), HOSTILE)
def test_steps_grow_in_line_with_the_text(source, call, variant):
    short, long = (steps(variant, source, call, length) for length in (SHORT, GROWTH * SHORT))
    assert long <= SLACK * GROWTH * max(short, SHORT)


def test_a_near_match_in_reverse_reads_little_of_a_long_text():
    with counting() as counts:
        assert ours.search(r"(?r)\d+", "x" * 10**6 + " 42 ")[0] == "42"
    assert 0 < counts["steps"] < 1000


def test_captures_past_the_backtrackers_memory():
    found = ours.match(r"(?:(a)|b)*", "ab" * 600_000)
    with counting() as counts:
        assert found.starts(1) == list(range(0, 1_200_000, 2))
    assert counts["to_backward"] == 1
