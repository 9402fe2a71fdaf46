"""The guarantee, by counting steps. No test here looks at a clock."""

import itertools

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.benchmarks.hostile import PAIRS
from tests.regex import grammar
from tests.regex.bounds import STATES_OVERDRAFT, Bounds, credit, overdraft
from tests.regex.engines import VARIANTS, counting, forced

SHORT = 10_000  # characters: enough for anything quadratic to have used up its budget
# Ten times the text may take this many times the steps. It is over ten because the backward pass
# may need one more window, or a thrashing DFA one more try.
MOST_GROWTH = 20
SETTING_UP = 20_000  # steps that do not grow with the text

CALLS = {
    "search": lambda pattern, text: regs(pattern.search(text)),
    "match": lambda pattern, text: regs(pattern.match(text)),
    "fullmatch": lambda pattern, text: regs(pattern.fullmatch(text)),
    "finditer": lambda pattern, text: [found.lastindex for found in pattern.finditer(text)],
    "findall": lambda pattern, text: sum(1 for _ in pattern.finditer(text)),
    "sub": lambda pattern, text: pattern.sub(r"\1" if pattern.groups else "", text),
    "split": lambda pattern, text: pattern.split(text, 100),
}
calls = st.sampled_from(list(CALLS))
modes = st.sampled_from(["search", "match", "fullmatch"])
linear_patterns = st.one_of(grammar.everything, grammar.ambiguous)


def regs(found):
    return found and found.regs


def fresh(source):
    """Not from the cache, so that it has built nothing yet."""
    return forced("auto", source)


def counted(work, bound):
    with counting(bound + STATES_OVERDRAFT) as counts:
        work()
    assert counts["steps"] <= bound + overdraft(counts)
    return counts


def check_growth(short, long, floor=SHORT):
    """Under a step a character, the count depends more on how lucky a prefilter is."""
    assert long["steps"] <= MOST_GROWTH * max(short["steps"], floor) + SETTING_UP


def check_call(source, call, text, variant="auto"):
    pattern, bounds = forced(variant, source), Bounds(source)
    counts = counted(lambda: CALLS[call](pattern, text), bounds.call(len(text)))
    engines = ("prefilter", "single_run", "first_path", "backtrack")
    without_dfa = sum(counts[f"{engine}_steps"] for engine in engines)
    assert without_dfa <= 2 * bounds.budget(len(text))
    by_dfa = counts["dfa_steps"] + counts["tagged_dfa_steps"]
    assert without_dfa + by_dfa <= 2 * bounds.budget(len(text)) + overdraft(counts)
    return counts


@given(linear_patterns, calls, grammar.shapes, st.sampled_from(list(VARIANTS)))
def test_no_setting_takes_a_call_past_its_bound(source, call, shape, variant):
    check_call(source, call, shape.text(SHORT), variant)


@given(linear_patterns, calls, grammar.shapes)
def test_ten_times_the_text_takes_about_ten_times_the_steps(source, call, shape):
    short, long = (check_call(source, call, shape.text(size)) for size in (SHORT, 10 * SHORT))
    # A large pattern can afford a quadratic search of the short text, which is not yet its limit.
    assume(short["to_backward"] or not long["to_backward"])
    check_growth(short, long)


@given(grammar.recalling_anything, calls, grammar.shapes)
def test_regular_references_keep_the_bound(source, call, shape):
    try:
        thompson.compile(source)
    except thompson.error:
        assume(False)
    check_call(source, call, shape.text(SHORT))


LINEAR_PAIRS = [
    pair
    for pair in [*PAIRS, (r"\X\d", "search", ("e", "\u0301", ""))]
    if pair[1] in CALLS and thompson.compile(pair[0], thompson.BACKREFS).linear
]


@pytest.mark.parametrize(("source", "call", "parts"), LINEAR_PAIRS, ids=lambda value: str(value))
def test_texts_that_make_other_engines_hang(source, call, parts):
    shape = grammar.Shape(*parts)
    check_growth(*(check_call(source, call, shape.text(size)) for size in (SHORT, 10 * SHORT)))


@pytest.mark.parametrize("source", [r"(?=\w)\w+(?!\s*\()|\s+", r"(?:t|to|\w)+?\b|(?>\s)"])
def test_matching_at_one_position_reads_only_what_it_needs(source):
    pattern, text = fresh(source), "token " * 5000
    with counting(Bounds(source).call(len(text))):
        end = 0
        while found := pattern.match(text, end):
            end = found.end()
    assert end == len(text)


@pytest.mark.slow
@pytest.mark.parametrize("source", [r"(\w*)*(\w*)\1\2\W", r"(.+)(.+)\2\1\b\B", r"(?=(.*))\1\1x|a"])
def test_a_pattern_that_is_not_linear_ends_at_its_own_budget(source):
    pattern, text = thompson.compile(source, thompson.BACKREFS), "a" * 200_000
    budget = 50_000_000 + 600 * len(text)
    before_memo = 1_000_000 + 250 * len(text)
    with counting(before_memo + 2 * (budget + 2 * len(text))) as counts:
        try:
            assert len(pattern.findall(text)) == len(text)
        except thompson.BudgetError:
            assert not pattern.linear
    assert len(text) < counts["steps"] - counts["memo_steps"] < before_memo + budget + 2 * len(text)


# Sets

BUDGETED = thompson.compile(r"(x+)y\1", thompson.BACKREFS)
SET_CALLS = {
    "matches": lambda rules, text: rules.matches(text),
    "first": lambda rules, text: rules.first(text),
    "finditer": lambda rules, text: sum(1 for _ in rules.finditer(text)),
    "sub": lambda rules, text: rules.sub([""] * len(rules), text),
}


@given(
    st.lists(linear_patterns, min_size=2, max_size=4),
    st.sampled_from(list(SET_CALLS)),
    grammar.shapes,
    st.one_of(st.none(), st.integers(0, 4)),
)
def test_sets(sources, call, shape, budgeted_at):
    def counts(size):
        members, text = [*map(fresh, sources)], shape.text(size)
        if budgeted_at is not None:
            members.insert(budgeted_at, BUDGETED)
        rules = thompson.Set(members)
        return counted(lambda: SET_CALLS[call](rules, text), Bounds(*sources).call(len(text)))

    short, long = counts(SHORT // 2), counts(5 * SHORT)
    assume(short["to_backward"] >= min(long["to_backward"], len(sources)))
    check_growth(short, long)


@pytest.mark.slow
@pytest.mark.parametrize("order", [*itertools.permutations(range(3))], ids=str)
@pytest.mark.parametrize(
    ("linear", "budgeted"),
    [
        (["(a+)+b", "c"], r"(x+)y\1"),
        (["a*b|a", "a+c"], r"(x+)y\1"),
        (["a+", "a.*b"], r"(a)(a?b*)\2"),  # it cuts short each match of the others
        (["a", "(?=(a+)+b)"], r"(b.*)Q\1"),  # its factor is far away
    ],
)
def test_a_budgeted_member_takes_nothing_from_the_others(linear, budgeted, order):
    members = [*linear, thompson.compile(budgeted, thompson.BACKREFS)]

    def counts(size):
        rules, text = thompson.Set([members[i] for i in order]), "a" * size + "Q"
        return counted(lambda: list(rules.finditer(text)), Bounds(*linear).call(size))

    check_growth(counts(SHORT), counts(10 * SHORT))


# Streams


def cut(text, sizes):
    edges = itertools.accumulate(itertools.cycle(sizes), initial=0)
    edges = [*itertools.takewhile(lambda edge: edge < len(text), edges), len(text)]
    return [text[start:end] for start, end in itertools.pairwise(edges)]


def check_stream(make, bounds, shape, sizes, length):
    def counts(pieces):
        stream = make().stream()
        return counted(lambda: sum(1 for _ in stream.scan(pieces)), bounds.stream(pieces))

    short, long = (cut(shape.text(size), sizes) for size in (length, 10 * length))
    # Until it has used up its credit, a stream may search its text again as often as it likes.
    check_growth(counts(short), counts(long), floor=credit(short))


piece_sizes = st.lists(st.sampled_from([0, 1, 2, 7, 64, 65, 300, 5000]), min_size=1).filter(sum)


@given(linear_patterns, grammar.shapes, piece_sizes)
def test_streams_under_any_cuts(source, shape, sizes):
    check_stream(lambda: fresh(source), Bounds(source), shape, sizes, SHORT // 2)


@pytest.mark.parametrize("sizes", [[1], [11], [0, 3], [5000, 1, 1]], ids=str)
@pytest.mark.parametrize(
    ("source", "parts"),
    [
        (r"(?<=ERROR.*)\d+", ("", "abc def 12 ", "")),
        (r"(?<=ERROR.*)\d+", ("ERROR", "abc def 12 ", "")),
        (r"(?<=ba{1,100000})", ("b", "a", "")),
        (r"(?<!^(?:ab)*)b", ("", "ab", "")),
        (r"(?=(a+)+b)a", ("", "a", "")),
        (r"a(?=.*z)", ("", "a", "z")),
        (r"(?>a+)b", ("", "a", "")),
        (r"(?s)(a|b)*?c", ("", "ab", "")),
        (r"a{1,9000}b|a", ("", "a", "")),
    ],
    ids=str,
)
def test_streams_that_must_keep_their_text(source, parts, sizes):
    check_stream(lambda: fresh(source), Bounds(source), grammar.Shape(*parts), sizes, SHORT)


@pytest.mark.parametrize("sizes", [[1], [100]], ids=str)
def test_the_stream_of_a_set_with_a_budgeted_member(sizes):
    linear, shape = ["(a+)+b", r"(?<=c.*)a"], grammar.Shape("", "a", "")
    check_stream(lambda: thompson.Set([*linear, BUDGETED]), Bounds(*linear), shape, sizes, SHORT)


# Partial matches


@given(linear_patterns, st.one_of(modes, st.just("finditer")), grammar.shapes)
def test_partial(source, mode, shape):
    def counts(size):
        find, text = getattr(fresh(source), mode), shape.text(size)
        bound = Bounds(source).call(len(text))
        if mode == "finditer":
            return counted(lambda: list(find(text, partial=True)), 3 * bound)
        return counted(lambda: find(text, partial=True), 2 * bound)

    short, long = counts(SHORT), counts(10 * SHORT)
    assume(short["to_backward"] >= long["to_backward"])
    check_growth(short, long)


@pytest.mark.parametrize(
    ("source", "unit"),
    [(r"\b\w+@\w+\b", "ab "), (r"(?<!\d)\d{4}-\d\d(?!\d)", "12 x"), (r"(?m)^END$", "ENDS\n")],
)
def test_partial_reads_a_decided_text_just_once(source, unit):
    pattern, text = fresh(source), unit * 200_000
    pattern.search(text, partial=True)
    with counting() as plain:
        assert pattern.search(text) is None
    with counting() as partial:
        assert pattern.search(text, partial=True).span() == (len(text), len(text))
    assert partial["steps"] < 1.5 * plain["steps"]


# The counters themselves


@pytest.mark.parametrize(
    ("counter", "variant", "source", "work", "per_character"),
    [
        ("prefilter_steps", "eager", "ac", "search", 1 / 16),
        ("prefilter_steps", "eager", r"\w+c", "search", 1 / 16),
        ("single_run_steps", "auto", "[ab]+", "search", 1 / 16),
        ("backtrack_steps", "backtrack", "[ab]*$", "match", 1 / 16),
        ("backtrack_steps", "backtrack", "(?:ab)*$", "match", 1),
        ("backtrack_steps", "backtrack", r"(.{5000})\1", "match", 1 / 32),
        ("dfa_steps", "dfa", "(?:ab)*$", "match", 1),
        ("dfa_steps", "dfa", "[ab]*$", "match", 1 / 16),
        ("dfa_steps", "unanchored-dfa", "(?:ab)+$", "search", 2),
        ("tagged_dfa_steps", "tagged-dfa", "(ab)*$", "match", 1.5),
        ("group_steps", "dfa", "(ab)*$", "match", 1),
        ("backward_steps", "backward", "(?:ab)*$", "match", 8),
    ],
)
def test_every_engine_counts_what_it_reads(counter, variant, source, work, per_character):
    """An engine that forgot to would escape both the budget and every other test here."""
    pattern, text = forced(variant, source), "ab" * (SHORT // 2)
    with counting() as counts:
        CALLS[work](pattern, text)
    assert counts[counter] >= 0.99 * per_character * len(text)


def test_every_layer_counts_what_it_reads():
    text = "ab" * (SHORT // 2)
    with counting() as counts:
        thompson.Set(["c", "d"]).matches(text)
        list(thompson.Set(["ab", BUDGETED]).finditer(text))
        list(fresh("(?:ab)*c").stream().scan(text.replace("b", "b,").split(",")))
        fresh(r"(?:ab)*\b\Bc").match(text, partial=True)
    assert counts["union_steps"] >= len(text) / 4  # it reads in four lanes
    assert counts["split_steps"] >= len(text) / 2
    assert counts["stream_steps"] >= len(text)
    assert counts["partial_steps"] >= len(text)


def test_the_step_limit_stops_a_search():
    with pytest.raises(AssertionError, match="more steps"), counting(1000):
        fresh("(?:ab)*c").match("ab" * 10**6)
