"""Each decision of the strategy, shown by the counters. A test fails if its rule is taken out."""

import re
from random import Random

import pytest

import thompson
from tests.regex.engines import NO_SHORTCUTS, VARIANTS, configured, counting, forced, observe
from thompson.api.pattern import strategy_of
from thompson.engines.strategy import describe

PROSE = "the quick brown fox jumps over a lazy dog, " * 2000
NOISE = "".join(Random(0).choices("ab", k=100_000))


def fresh(source):
    """Without the first path and the gap filter, which would hide the other rules."""
    return configured(source, **NO_SHORTCUTS)


def counts_of(call, *arguments):
    with counting() as counts:
        call(*arguments)
    return counts


def used(counts):
    return {name for name, count in counts.items() if count and name != "steps"}


def with_dfa(source, text):
    """A pattern that has changed to its DFA on that text."""
    pattern = fresh(source)
    assert counts_of(pattern.search, text)["to_anchored_dfa"] >= 1
    return pattern


# Before any engine


@pytest.mark.parametrize(
    ("source", "call", "text"),
    [
        ("a{50}", "search", "a" * 49),
        ("я+", "search", PROSE),
        ("x+y", "match", PROSE),
        (r"\Ax+y", "search", PROSE),
    ],
    ids=["too short", "too narrow", "wrong start", "anchored"],
)
def test_what_is_clear_at_a_glance_takes_no_step(source, call, text):
    assert counts_of(getattr(fresh(source), call), text)["steps"] == 0


def test_an_anchored_pattern_makes_one_attempt():
    assert used(counts_of(fresh(r"\A\w+,").search, PROSE)) == {"backtrack_steps"}


def test_a_single_run_is_found_by_scans_alone():
    assert used(counts_of(fresh(r"\b\w+\b").findall, PROSE)) == {"single_run_steps"}


def test_a_long_run_is_found_through_the_planned_sieve():
    pattern, text = fresh(r"[a-z]{8,13}"), (PROSE[:430] + "extraordinarily ") * 200
    pattern.findall(text)
    counts = counts_of(pattern.findall, text)
    assert used(counts) == {"single_run_steps"} and counts["steps"] < len(text) / 8


@pytest.mark.parametrize("source", ["zebra|yak", r"\w+ zebra"])
def test_a_line_without_the_factor_is_ruled_out_at_a_glance(source):
    pattern, line = forced("auto", source), PROSE[:43]
    assert not any(pattern.search(line) for _ in range(1000))
    assert counts_of(pattern.search, line)["steps"] == 0
    assert not [*pattern.finditer(line)] and [*pattern.finditer(line + "a zebra")]
    assert pattern.finditer(line).pattern is pattern and pattern.finditer(line).search() is None
    changing = bytearray(b" " * 43)
    pattern = forced("auto", source.encode())
    assert not any(pattern.search(bytes(changing)) for _ in range(1000))
    matches = pattern.finditer(changing)
    changing[:7] = b"a zebra"
    assert [*matches]


def test_dense_simple_matches_take_only_their_first_path():
    counts = counts_of(forced("auto", "<[^>]+>").findall, "<b>bold</b> " * 5000)
    assert counts["first_path_steps"] > 100 * counts["backtrack_steps"] > 0


def test_a_first_path_that_keeps_failing_is_tried_rarely():
    source, text = r"\w+ing", "sing " * 9000
    always = counts_of(configured(source, first_path_penalty=0).findall, text)
    usual = counts_of(forced("auto", source).findall, text)
    assert 0 < 5 * usual["first_path_steps"] < always["first_path_steps"]


def test_a_literal_is_left_to_the_prefilter():
    assert counts_of(forced("auto", "the").findall, PROSE)["first_path_steps"] == 0


def test_dense_failures_at_a_gap_bring_its_filter_and_no_dfa():
    source, text = "a[a-d]{18,24}bc", "".join(Random(0).choices("abcd", k=100_000))
    counts = counts_of(forced("auto", source).findall, text)
    assert counts["gap_filters"] == 1 and counts["dfa_states"] < 100
    assert counts["steps"] < counts_of(fresh(source).findall, text)["steps"] / 2


def test_a_rare_factor_keeps_the_gap_filter_away():
    counts = counts_of(forced("auto", r"o[a-z ]{2,20}zebra").findall, PROSE)
    assert counts["gap_filters"] == 0 and counts["prefilters"] == 1


@pytest.mark.parametrize("source", [r"(.)\1{2,}", r"(..)\1"])
def test_a_reference_at_a_fixed_distance_rules_out_starts(source):
    assert counts_of(fresh(source).findall, PROSE)["steps"] < len(PROSE)


def test_a_run_before_a_reference_stops_only_at_the_groups_first_character():
    counts = counts_of(fresh(r"(Q\w+|\w+!).*?\1").match, "Qx" + PROSE)
    assert counts["steps"] < len(PROSE) / 2


def test_a_pattern_that_is_used_briefly_builds_nothing():
    counts = counts_of(fresh(r"(\w+) (dog|cat)").search, PROSE[:43])
    assert used(counts) == {"prefilter_steps", "backtrack_steps"}


# The prefilter


def test_many_short_searches_add_up_to_one_prefilter_for_each_width_of_text():
    pattern = fresh(r"\w+ cat")
    assert counts_of(lambda: [pattern.search(PROSE[:43]) for _ in range(100)])["prefilters"] == 1
    assert counts_of(pattern.search, PROSE + "я")["prefilters"] == 1
    assert counts_of(pattern.search, PROSE + "😀")["prefilters"] == 0


@pytest.mark.parametrize("source", [r"\w+ cat", r"cat\w*", r"(?=\w+ cat)", "cat|mouse", r"\d{3}x"])
def test_with_no_factor_in_the_text_no_engine_runs(source):
    pattern = forced("eager", source)
    counts = counts_of(pattern.search, PROSE)
    assert used(counts) == {"prefilters", "prefilter_steps"}
    assert counts["steps"] < len(PROSE) / 8


def test_an_attempt_that_is_broken_off_pays_towards_a_prefilter():
    text = "a" * 100_000 + "b"
    counts = counts_of(fresh("(a?){30}a{30}b").search, text)
    assert counts["prefilters"] == 1
    assert counts["steps"] < len(text)


def test_a_literal_needs_no_engine():
    counts = counts_of(forced("eager", "lazy dog").findall, PROSE)
    assert used(counts) == {"prefilters", "prefilter_steps"}


def test_the_character_before_a_match_rules_out_starts():
    counts = counts_of(forced("backtrack", r"(?<=[#$])[a-z]").search, PROSE)
    assert counts["backtrack_steps"] < 10


@pytest.mark.parametrize("source", [r"(o)\b", "o(?=q)", "o(?![a-z])", "(?m)o$", r"[ou](?=qq|zz)"])
def test_the_character_after_the_first_rules_out_starts(source):
    assert counts_of(forced("backtrack", source).search, f" {PROSE}")["backtrack_steps"] < 20


@pytest.mark.parametrize("source", [r"(o)\b", r"(é)\b", r"(я)\b", "(o)(?!x)", "(o)$", r"(\W)\b"])
@pytest.mark.parametrize("ending", ["o", "ox", "o\n", "é", "éя", "я", "я…", "…я", " "])
def test_a_first_character_that_ends_the_text_is_still_tried(source, ending):
    pattern = forced("backtrack", source)
    for length in range(70):
        text = "x" * length + ending
        assert observe(pattern, text) == observe(re.compile(source), text)
        assert observe(pattern, text + "x", 0, len(text)) == observe(re.compile(source), text)


def test_a_factor_far_ahead_is_not_sought_again_for_each_match():
    counts = counts_of(forced("backtrack", "(?=(?s:.*)#)a").findall, "a" * 100 + " " * 10**5 + "#")
    assert counts["prefilter_steps"] < 10**5 / 4


def test_a_failure_after_a_leading_run_rules_out_the_whole_run():
    counts = counts_of(forced("backtrack", r"[ab]+\d").search, NOISE)
    assert counts["backtrack_steps"] < len(NOISE) / 8


# Backtracker or DFA


@pytest.mark.parametrize("source", [r"(?s).{1,4096}", r"[^,]*,", r"(?m)^.*$"])
def test_a_backtracker_that_keeps_up_stays(source):
    assert "dfa_steps" not in used(counts_of(fresh(source).findall, PROSE))


def test_small_losses_add_up_to_a_dfa():
    pattern = fresh(r"(?:\w|\s|--)+,")
    assert "dfa_steps" not in used(counts_of(pattern.match, PROSE[:43]))
    counts = counts_of(lambda: [pattern.match(PROSE[:43]) for _ in range(100)])
    assert counts["to_anchored_dfa"] == 1
    assert used(counts_of(pattern.match, PROSE[:43])) == {"dfa_steps"}


def test_an_attempt_that_is_losing_badly_is_cut_short():
    counts = counts_of(fresh("(?:a|aa)+b").match, "a" * 10_000)
    assert counts["to_anchored_dfa"] == 1 and not counts["to_backward"]
    assert counts["backtrack_steps"] < 40_000


def test_the_cost_of_coming_to_candidates_counts_against_the_backtracker():
    """Each attempt is as quick as the DFA's would be, but there is one at every other letter."""
    counts = counts_of(fresh(r"a\b\B").search, "a " * 10_000)
    assert counts["to_unanchored_dfa"] >= 1


def test_a_reference_is_unfolded_only_for_a_much_larger_loss():
    text = '"' + "ab" * 3000
    assert counts_of(fresh("""(["'])(?:a|b|--)*'""").match, text)["to_anchored_dfa"] == 1
    assert counts_of(fresh("""(["'])(?:a|b|--)*\\1""").match, text)["to_anchored_dfa"] == 0
    assert counts_of(fresh("""(["'])(?:a|b|--)*\\1""").match, text + "ab" * 10**5)["dfa_states"] > 0


def test_a_lookaround_never_gets_a_dfa():
    counts = counts_of(fresh("(?:a|b|--)+(?=cd)").match, NOISE)
    assert counts["backtrack_steps"] > len(NOISE) and not counts["dfa_states"]


def test_reading_groups_brings_the_backtracker_back():
    pattern, line = with_dfa(r"(?:(?:\w|--)+;|([^,]*),)", "ab" * 5000), "a " * 300 + ","
    with counting() as counts:
        found = pattern.match(line)
    assert used(counts) <= {"dfa_steps", "dfa_states"}  # the groups wait until they are asked for
    assert used(counts_of(found.group, 1)) == {"group_steps", "to_backtrack"}
    counts = counts_of(lambda: [pattern.match(line)[1] for _ in range(1000)])
    assert used(counts) == {"backtrack_steps"}


FIELDS, RECORD = ";".join(["([^;]*)"] * 12), "1;ab;;x;;;0;Lu;;N;;"


def test_groups_that_cost_more_than_the_tagged_dfa_bring_it():
    pattern = forced("auto", FIELDS)
    counts = counts_of(lambda: [pattern.match(RECORD).groups() for _ in range(1000)])
    assert counts["to_tagged_dfa"] == 1
    assert counts["tagged_dfa_steps"] > counts["group_steps"] + counts["first_path_steps"]


def test_groups_that_nobody_reads_do_not():
    pattern = forced("auto", FIELDS)
    counts = counts_of(lambda: [pattern.match(RECORD) for _ in range(1000)])
    assert counts["dfa_steps"] and not counts["to_tagged_dfa"]


def test_the_tagged_dfa_gives_way_when_the_fields_grow_long():
    pattern = configured(FIELDS, tagged_chars=20_000)
    assert counts_of(lambda: [pattern.match(RECORD)[1] for _ in range(500)])["to_tagged_dfa"]
    long_record = RECORD.replace("ab", "ab" * 1000)
    counts = counts_of(lambda: [pattern.match(long_record)[1] for _ in range(500)])
    assert counts["to_backtrack"] == 1 and not counts["to_tagged_dfa"]


def test_an_attempt_too_long_for_the_tagged_dfa_is_left_to_the_others():
    with counting() as counts:
        found = forced("tagged-dfa", "(?:(a)|(b))*").match(NOISE)
    assert counts["to_backtrack"] == 1
    assert found.regs == re.match("(?:(a)|(b))*", NOISE).regs


@pytest.mark.parametrize(
    ("source", "counter", "words"),
    [
        (r"\w+", "single_run_steps", "one run"),
        ("(?i)lazy dog", "prefilter_steps", "the literal"),
        (r"o\w+", "first_path_steps", "first path"),
        (r"(?:\w|\s|--)+,", "dfa_steps", "lazy DFA"),
        (r"((?:\w|\s|--)+),", "tagged_dfa_steps", "tagged DFA"),
        (r"\w+(?=, th)", "backtrack_steps", "backtracker"),
    ],
)
def test_the_description_names_what_really_runs(source, counter, words):
    pattern = forced("auto", source)
    assert words in str(describe(strategy_of(pattern)))
    pattern.findall(PROSE)
    counts = counts_of(pattern.findall, PROSE)
    assert counts[counter] > counts["steps"] / 3
    assert words in dict(describe(strategy_of(pattern)))["its next search"]


def test_the_description_tells_a_match_from_a_search():
    pattern = forced("auto", r"\d+")
    counts = counts_of(lambda: [pattern.match("123 x") for _ in range(1000)])
    assert counts["first_path_steps"] > counts["steps"] / 2
    assert "first path" in dict(describe(strategy_of(pattern)))["its next match"]


ENGINE_OF = {
    "dfa": "dfa_steps",
    "unanchored-dfa": "to_unanchored_dfa",
    "tagged-dfa": "tagged_dfa_steps",
    "backtrack": "backtrack_steps",
    "backward": "backward_steps",
    "shortcuts": "first_path_steps",
    "tiny-cache": "dfa_clears",
    "tiny-tagged": "dfa_clears",
}


@pytest.mark.parametrize("variant", sorted(set(VARIANTS) - {"auto", "eager", "portable"}))
def test_a_variant_forces_its_engine(variant):
    """Otherwise the comparisons with `re` would pass without it."""
    pattern = forced(variant, r"([ab]*)a[ab]{6}\b")
    assert counts_of(pattern.search, NOISE[:2000])[ENGINE_OF[variant]]


def test_a_dfa_that_thrashes_gives_up_and_is_tried_ever_more_rarely():
    pattern = fresh(r"(?:a|b)*?a[ab]{20}\b")
    counts = counts_of(
        lambda: [pattern.match(NOISE[at : at + 2000]) for at in range(0, 10**5, 100)]
    )
    assert 2 <= counts["dfa_gave_up"] == counts["to_backtrack"] <= 8
    assert counts["dfa_steps"] < counts["backtrack_steps"]


def test_reading_pays_for_further_states():
    """It needs far more states than it is granted at first, but it meets them slowly."""
    text = "".join("xy" * 200 + NOISE[at : at + 9] for at in range(0, 2000, 9))
    pattern = with_dfa(r"(?:[ab]|x|y|xy)*a[abxy]{8}\b\B", "xy" * 100)
    counts = counts_of(pattern.match, text)
    assert counts["dfa_states"] > 300 and not counts["dfa_gave_up"]


def test_a_full_cache_is_cleared():
    source, text = r"[ab]*a[ab]{6}\b", NOISE[:2000]
    assert counts_of(forced("tiny-cache", source).search, text)["dfa_clears"] > 10
    assert counts_of(forced("unanchored-dfa", source).search, text)["dfa_clears"] == 0


def test_a_state_skips_by_vector_only_while_that_pays():
    long_runs, short_runs = ("a" * 1000 + "b") * 100, "aaabc" * 20_000
    pattern = forced("dfa", "(?:a*bc?)*$")
    assert counts_of(pattern.match, long_runs)["dfa_steps"] < len(long_runs) / 8
    assert counts_of(pattern.match, short_runs)["dfa_steps"] < 1.1 * len(short_runs)


# Anchored or unanchored


def test_attempts_that_fail_densely_give_way_to_one_run_and_are_tried_again():
    pattern = forced("dfa", r"a(?:a|b){8}\b\B")
    counts = counts_of(pattern.search, ("ab" * 10 + "  ") * 5000)
    assert 3 <= counts["to_anchored_dfa"] <= 8 and 3 <= counts["to_unanchored_dfa"] <= 8
    counts = counts_of(pattern.search, " " * 10**6)
    assert counts["to_unanchored_dfa"] == 0


def test_skipped_text_pays_for_failed_attempts():
    pattern = forced("dfa", r"a(?:a|b){8}\b\B")
    assert counts_of(pattern.search, (" " * 500 + "a" + "b" * 8) * 200)["to_unanchored_dfa"] == 0


def test_matches_pay_for_failed_attempts():
    counts = counts_of(
        forced("dfa", "a(?:a|b){8}\\b").findall, ("aaaaaaaaa " * 20 + "a" * 10 + " ") * 100
    )
    assert counts["dfa_steps"] > 0 and counts["to_unanchored_dfa"] == 0


def test_a_match_of_fixed_length_needs_no_reverse_run():
    text = ("a" + "b" * 99) * 100
    fixed = counts_of(forced("unanchored-dfa", "a(?:bbb){33}").findall, text)
    varying = counts_of(forced("unanchored-dfa", "a(?:bbb){32,33}").findall, text)
    assert fixed["dfa_states"] < 0.7 * varying["dfa_states"]


# The backward pass


@pytest.mark.parametrize("source", ["(?=(a+)+b)|a", "a*b|a"], ids=["backtracking", "rescanning"])
def test_past_the_budget_one_backward_pass_answers_every_later_search(source):
    counts = counts_of(fresh(source).findall, "a" * 20_000)
    assert counts["backward_windows"] == 1
    assert counts["prefilter_steps"] < 5000  # no forward search is begun inside its window


def test_after_a_hostile_stretch_the_forward_engines_go_on():
    text = "a" * 50 + PROSE
    counts = counts_of(fresh(r"(?=(a+)+b)|\w+").findall, text)
    assert counts["to_backward"] >= 1 and counts["backward_steps"] < len(text)


def test_a_window_grows_only_as_far_as_the_answer_depends_on():
    counts = counts_of(forced("backward", "a*b").match, "a" * 1000 + "b" + PROSE * 10)
    assert 3 <= counts["backward_windows"] <= 8 and counts["backward_steps"] < 50_000


def test_a_backtracker_that_is_out_of_memory_gives_way():
    counts = counts_of(configured("(?:a|ab)*(?!..)", most_entries=1000).match, "a" * 5000)
    assert counts["to_backward"] == 1


def test_groups_that_are_too_hard_for_the_backtracker():
    found = forced("dfa", "(a?){30}a{30}").match("a" * 30)
    assert counts_of(found.group, 1)["to_backward"] == 1 and found.span(1) == (0, 0)


def test_a_sieve_counts_each_column_once():
    """One comparison cannot test for a hex digit, and testing `u` twice rules out no more."""
    pattern = thompson.compile("u[0-9A-Fa-f]{4}")
    text = "a rude judge put up a number. " * 3000
    pattern.findall(text)
    assert not counts_of(pattern.findall, text)["backtrack_steps"]


@pytest.mark.parametrize("source", [r"(?ms)^(\w+)$.*?^\1$", r'(?s)(")x.*?[^\\]"\1'])
def test_a_lazy_run_skips_to_a_rare_neighbour(source):
    text = 'x\n"x' + ("word " * 100 + "\n") * 200
    steps = counts_of(thompson.compile(source, thompson.BACKREFS).search, text)["steps"]
    assert steps < len(text)


# Sets and streams


def test_a_set_runs_a_member_only_if_its_looser_form_occurs():
    rules = thompson.Set([r"cat(?=\w+s)", "dog"])
    assert used(counts_of(rules.matches, PROSE[:9000])) == {"union_steps", "dfa_states"}
    assert "backtrack_steps" in used(counts_of(rules.matches, PROSE + "catfish"))


def test_a_set_reads_a_long_text_in_lanes_and_stops_when_it_has_seen_all():
    text = PROSE[:30_000]  # too short to pay for a filter
    assert counts_of(thompson.Set(["cat", "x y"]).matches, text)["steps"] < len(text) / 2
    assert counts_of(thompson.Set(["the", "t"]).matches, PROSE, "match")["steps"] < 2000


def test_a_stream_follows_a_long_attempt_without_searching_again():
    stream = fresh("(?s)<.*?>").stream()
    stream.feed("<" + "x" * 100)
    stream.feed("x")
    counts = counts_of(lambda: [stream.feed("x") for _ in range(1000)])
    assert used(counts) == {"stream_steps"} and counts["steps"] < 5000
