"""Regex crosswords, with references, several clues on a line and question marks."""

import json
import pickle
import random
import re
import shutil
import subprocess
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonogram
from nonogram import Puzzle, solve
from nonogram.cli import main
from tests.shared import outside
from thompson import from_javascript

ASK = Puzzle([[r"(.)\1\?", "O+."], r"(?=.*#$)[A.]+\W"], [r"O\.", "(?!.*B)[N-P][AB]", "[?!]."])
ANSWER = ["OO?", ".A#"]
PIECES = [".", ".*", "A", r"\?", "[AB]+", r"(.)\1", r"(.+)B?\1", r"(?!.*(.)\1).*", "(?=.*B).", "B?"]
clues = st.lists(
    st.tuples(*[st.sampled_from(PIECES)] * 2).map(lambda p: f"{p[0]}.*{p[1]}|{p[1]}"),
    min_size=1,
    max_size=2,
)


@pytest.mark.parametrize("method", ["auto", "astar-gac", "sat-enum", "mip-flow"])
@given(st.lists(clues, min_size=5, max_size=5))
def test_all_solutions_against_brute_force(method, lines):
    def fits(grid):
        texts = [*grid, *map("".join, zip(*grid, strict=True))]
        return all(re.fullmatch(p, t) for t, clue in zip(texts, lines, strict=True) for p in clue)

    rows = [*map("".join, product("AB?", repeat=3))]
    expected = [list(grid) for grid in product(rows, repeat=2) if fits(grid)]
    found = solve(Puzzle(lines[:2], lines[2:], alphabet="AB?"), method, 6).solutions
    assert len(found) == min(len(expected), 6) and all(grid in expected for grid in found)


def test_a_crossword_is_solved_stored_and_checked(tmp_path):
    result = solve(ASK)
    assert (result.status, result.solutions) == ("unique", [ANSWER])
    assert nonogram.is_solution(ASK, ANSWER) and not nonogram.is_solution(ASK, ["OO!", ".A#"])
    nonogram.save(ASK, tmp_path / "ask.json")
    assert nonogram.load(tmp_path / "ask.json") == ASK == pickle.loads(pickle.dumps(ASK))
    assert nonogram.check(ASK).difficulty == "line"


def test_hints_lead_to_the_answer():
    state = None
    for _ in range(7):
        state = (step := nonogram.hint(ASK, state)).grid
    assert (step.kind, state) == ("solved", ["OO？", ".A#"])
    assert nonogram.hint(ASK, ANSWER).kind == "solved"
    assert nonogram.hint(ASK, ["??!", "???"]).cells == ((0, 2),)


def test_givens_that_make_it_unique():
    review = nonogram.check(Puzzle([r"\?[?A]"], [".", "."]))
    assert review.common == ["？?"] and review.givens in (["?？"], ["?A"])


def test_it_is_shown(command, tmp_path):
    nonogram.save(ASK, path := tmp_path / "ask.json")
    shown = command(main, "solve", path, "--trace")[1]
    assert r"(.)\1\? & O+. │ O O ?│" in shown and "│ . A #│" in shown
    assert "cell 3 '?'" in command(main, "hint", path, "--state", "OO?/.A#".replace("#", "?"))[1]
    command(main, "solve", path, "-o", tmp_path / "ask.svg")
    assert re.findall(r">(.)</text>", (tmp_path / "ask.svg").read_text()) == list("OO?.A#")


@pytest.mark.parametrize(
    ("pattern", "extra"),
    [(r"\w\s(?P<name>.)(?i:.)", ""), (r"[x-z]\xe9Ж", "xyzéЖ"), (r"[\x00-\uffff]", "")],
)
def test_the_inferred_alphabet(pattern, extra):
    alphabet = Puzzle([pattern], ["."]).alphabet
    assert sorted(alphabet) == sorted(
        [c for c in map(chr, range(32, 127)) if not c.islower()] + [*extra]
    )


def test_patterns_over_blank_and_black_stay_so():
    assert Puzzle([r"#{1,2}\.*", "[^#]+"], [".*", "(?:#|.)+"]).alphabet == ".#"


def test_regexcrossword_json(tmp_path):
    fields = {"name": "Hi", "patternsY": [[r"[\d-H]\I", ""]], "patternsX": [["[^]", "H"], []]}
    (tmp_path / "hi.json").write_text(json.dumps(fields))
    result = solve(nonogram.load(tmp_path / "hi.json"))
    assert (result.puzzle.title, result.status, result.solutions) == ("Hi", "unique", [["HI"]])


def test_a_latin_square():
    different = r"(?!.*(.).*\1)[1-6]+"
    grid = solve(Puzzle([different] * 6, [different] * 6), max_solutions=1).solutions[0]
    assert all(sorted(line) == list("123456") for line in [*grid, *zip(*grid, strict=True)])


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_published_crosswords():
    for line in outside("crosswords/answers.jsonl").read_text().splitlines():
        name, answers = json.loads(line).values()
        assert solve(nonogram.load(outside(f"crosswords/{name}.json"))).solutions == answers


def test_a_pack_of_crosswords(read):
    one = {"name": "One", "patternsX": [["A"], ["."]], "patternsY": [[r"(?<a>.)\k<a>"]]}
    other = {"patternsX": [["[é!]", r"\W", "[^!]"]], "patternsY": [["."]]}
    found = read(json.dumps([{"name": "Pack", "puzzles": [one]}, {"puzzles": [other]}]))
    assert [solve(puzzle).solutions for puzzle in found] == [[["AA"]], [["é"]]]


JAVASCRIPT = r"""
    A B . | A* 1 (A) (B)? (A|B) (?:(A)|B) (?<n>.) (A){0,1} (?!(B)A) (?=(A)) (A\1)
    \1 \2 \11 \8 \k<n> \cA \c \x41 \x4 \u12 \A \Z \0 \b \B
    A{,2} A{1 { } ] [\cA-B] [\1] [\d-B] [^] [] [\B] [\b]
""".split()


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_patterns_mean_what_they_do_in_javascript():
    rng = random.Random(1)
    patterns = ["".join(rng.choices(JAVASCRIPT, k=rng.randint(1, 4))) for _ in range(3000)]
    texts = ["".join(text) for n in range(4) for text in product("AB1\1", repeat=n)]
    texts += ["A{,2}", "A{1", "{", "}", "]", "\\c", "x4", "u12", "k<n>", "8", "\t", "-", "\0", "Z"]
    script = """const [patterns, texts] = JSON.parse(require("fs").readFileSync(0));
      console.log(JSON.stringify(patterns.map(pattern => {
        try { return texts.filter(text => new RegExp(`^(?:${pattern})$`).test(text)); } catch {}
      })));"""
    given = json.dumps([patterns, texts[1:]]).encode()
    answers = json.loads(subprocess.check_output(["node", "-e", script], input=given))
    assert sum(map(bool, answers)) > 1000
    for pattern, matching in zip(patterns, answers, strict=True):
        if matching is not None:
            ours = re.compile(from_javascript(pattern))
            assert [*filter(ours.fullmatch, texts[1:])] == matching, pattern
