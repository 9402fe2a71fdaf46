"""The trace that can be stepped through, its diagram, and the race with a backtracker."""

import io
import re
from itertools import combinations

import pytest
from hypothesis import given
from rich.console import Console

import thompson
from tests.browser import needs_browser, opened, result_of
from tests.regex import grammar
from thompson.cli import main
from thompson.nfa.backtracking import visits
from thompson.trace import Trace
from thompson.trace.layout import RADIUS, lay_out
from thompson.trace.tables import moves


def nfa_of(source):
    return thompson.build_nfa(thompson.to_postfix(thompson.parse(source)))


@given(grammar.everything)
def test_the_diagram_has_every_arrow_and_no_state_on_another(source):
    nfa = nfa_of(source)
    if len(nfa.states) > 100:
        return
    box = lay_out(nfa, 300)
    arrows = [(state, to) for state in range(len(nfa.states)) for to, _ in moves(nfa, state)]
    assert sorted((arrow.source, arrow.target) for arrow in box.arrows) == sorted(arrows)
    for (x, y), (p, q) in combinations(box.places.values(), 2):
        assert max(abs(x - p), abs(y - q)) > 2 * RADIUS
    for arrow in box.arrows:
        for (x, y), state in ((arrow.route[0], arrow.source), (arrow.route[-1], arrow.target)):
            p, q = box.places[state]
            assert abs(x - p) + abs(y - q) == pytest.approx(RADIUS)
    assert Trace(source, "ab").to_html().count("<svg") == 2


@needs_browser
@pytest.mark.parametrize(
    ("source", "text"), [("(a|ab)*c", "abac"), ("(?:</script>|<!--)+$", "</script><!--")]
)
def test_stepping_lights_the_states_in_a_browser(browser, command, tmp_path, source, text):
    assert command(main, "trace", source, text, "-o", page := tmp_path / "trace.html")[0] == 0
    frames, pointed = result_of(
        browser,
        page,
        """const frames = [];
        for (const _ of steps) {
          const lit = [...all(".wide .lit")].map(state => Number(state.dataset.state));
          const words = id => get(id).textContent;
          frames.push([words("kind"), lit, words("pattern"), words("text")]);
          press("ArrowRight");
        }
        all(".state")[1].dispatchEvent(new Event("pointerover", { bubbles: true }));
        return [frames, all("#pattern .marked")[0].textContent];""",
    )
    steps = []
    thompson.simulate(nfa_of(source), text, on_event=steps.append)
    expected = [sorted(p.state for p in [*s.active, s.accepted] if p) for s in steps]
    assert [lit for kind, lit, *_ in frames if kind.startswith("position")] == expected
    assert {(pattern, shown) for *_, pattern, shown in frames} == {(source, text)}
    assert (frames[-1][0], pointed) == ("match", "a" if source[1] == "a" else "/")


@needs_browser
def test_a_link_opens_a_step_and_the_diagram_fills_a_browser(browser, tmp_path):
    (path := tmp_path / "trace.html").write_text(Trace("(a|ab)*c", "abac").to_html(), "utf-8")
    with opened(browser, path, (1400, 900)) as page:
        assert page.text("h1") == "Matching (a|ab)*c"
        assert page.box("svg.wide")["width"] > 900
        page.driver.get(f"{path.as_uri()}#12")
        page.wait_until("at === 12")
        assert page.text("#kind") == "position 1"
        page.driver.find_element("xpath", "//*[@id='chapters']/*[contains(., 'result')]").click()
        assert page.driver.current_url.endswith("#16") and page.text("#kind") == "match"
        page.resize(360, 700)
        assert page.value("document.documentElement.scrollWidth") <= 360


def test_a_long_trace_says_that_it_is_sampled(command):
    trace = Trace("a*b", "a" * 5000 + "b")
    assert "the last 20 of 5,002 positions" in trace.to_html() and len(trace.to_html()) < 600_000
    assert "last 20 of 5,002" in " ".join(
        command(main, "trace", "a*b", "a" * 5000 + "b")[1].split()
    )
    assert "is not drawn" in Trace("a{400}", "a").to_html()


def test_a_notebook_gets_the_page_and_a_terminal_a_play():
    trace = Trace(rb"(a)<", b"a<")
    assert trace._repr_mimebundle_()["text/html"].startswith("<iframe sandbox")
    console = Console(file=io.StringIO(), force_terminal=True, color_system=None)
    trace.play(console, 0)
    assert re.findall(r"( +)\^", console.file.getvalue())[:3] == [" " * n for n in (9, 10, 11)]


@given(grammar.re_is_right, grammar.texts)
def test_the_plain_backtracker_finds_the_same_match(source, text):
    nfa, found = nfa_of(source), re.search(source, text)
    *_, last = visits(nfa, text, "search")
    assert (last.state == nfa.accept) == bool(found)
    assert not found or (last.start, last.position) == found.span()


def test_against_backtracking(command):
    shown = command(main, "trace", "--against-backtracking", "--mode=match", "(a+)+b", "a" * 12)[1]
    rows = re.findall(r"(?m)^(\d+) +([\d,]+) +#+ +(\d+)", shown)
    # Each of the 2^n - 1 ways to cut a prefix tries a twice and b once, after the first a.
    assert rows == [(str(n), f"{3 * 2**n - 2:,}", str(2 * n + 1)) for n in range(1, 13)]
