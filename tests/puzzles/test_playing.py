"""The page to play, in a browser, with real mouse, key and touch events."""

import pytest

import nonogram
from nonogram import Puzzle
from nonogram.cli import main
from tests.browser import BROWSER_MARKS, PHONE, opened

pytestmark = BROWSER_MARKS
STRIPES = Puzzle.from_grid([("###.#" * 7)[row % 5 :][:30] for row in range(30)])
CENTRE = """index => {
  const { x, y } = box(index), middle = new DOMPoint(x + cell / 2, y + cell / 2);
  const at = middle.matrixTransform(get("grid").getScreenCTM());
  return [at.x, at.y];
}"""


@pytest.fixture
def page_of(command, tmp_path):
    def write(puzzle):
        nonogram.save(puzzle, tmp_path / "a.json")
        assert command(main, "play", tmp_path / "a.json", "-o", tmp_path / "a.html")[0] == 0
        return tmp_path / "a.html"

    return write


def centre(page, index):
    return page.evaluate(CENTRE, index)


def cell_size(page):
    return centre(page, 1)[0] - centre(page, 0)[0]


def filled(page):
    return [index for index, symbol in enumerate(page.evaluate("grid")) if symbol != "?"]


def touch(page, *moments):
    """Each moment lists where the fingers are. All are lifted at the end."""
    screen = page.context.new_cdp_session(page)
    before = []
    for fingers in [*moments, []]:
        kind = "Start" if len(fingers) > len(before) else "Move" if fingers else "End"
        points = [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(fingers)]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        before = fingers


def test_a_puzzle_is_played_to_the_end_in_a_browser(page_of):
    # It has two solutions, and this goal is not the one that is played.
    rows = ["rrr", "#..", ".#."]
    puzzle = Puzzle.from_grid(rows, title="</script>", givens=["???", "???", "??."])
    with opened(page_of(puzzle)) as page:

        def drag(first, last, button="left"):
            page.mouse.move(*centre(page, first))
            page.mouse.down(button=button)
            page.mouse.move(*centre(page, last))
            page.mouse.up(button=button)

        def seen_after(*keys):
            for key in keys:
                page.keyboard.press(key)
            done = page.locator(".done").count()
            return "".join(page.evaluate("grid")), done, page.text_content("#status")

        assert page.text_content("h1") == "</script>"
        seen_after("2")
        drag(0, 2)
        first = seen_after()
        assert first == ("rrr?????.", 2, "")
        drag(3, 5, "right")
        drag(8, 8)
        assert seen_after() == ("rrr...??.", 2, "")
        assert seen_after("z", "z") == first
        page.reload()
        assert seen_after() == first
        drag(6, 6)
        keys = "ArrowUp", "ArrowDown", "ArrowRight", " "
        assert seen_after(*keys) == ("rrr?#?#?.", 6, "Solved!")


def test_fingers_fill_pinch_and_pan_in_a_phone_browser(page_of):
    with opened(page_of(STRIPES), **PHONE) as page:
        assert cell_size(page) == pytest.approx(24)
        assert "Pinch" in page.inner_text("footer") and "button" not in page.inner_text("footer")
        touch(page, [centre(page, 31)], [centre(page, 32)], [centre(page, 34)])
        assert filled(page) == [31, 32, 33, 34]

        x, y = centre(page, 6 * 30 + 5)
        spread = ([(x - gap, y), (x + gap, y)] for gap in (30, 45, 60))
        touch(page, [(x - 30, y)], *spread)
        assert cell_size(page) == pytest.approx(48)
        assert centre(page, 6 * 30 + 5) == pytest.approx([x, y], abs=1)

        touch(page, *([(x - 30 - n, y - n), (x + 30 - n, y - n)] for n in (0, 20, 40)))
        assert centre(page, 6 * 30 + 5) == pytest.approx([x - 40, y - 40], abs=1)
        touch(page, [(20, y)], [(20, y + 20)], [(20, y + 40)])  # on the clues
        assert centre(page, 6 * 30 + 5) == pytest.approx([x - 40, y], abs=1)
        assert filled(page) == [31, 32, 33, 34]

        row, column = (page.locator(f'[data-line="{n}"]').bounding_box() for n in (6, 30 + 5))
        assert row["x"] >= 0 and row["y"] < y < row["y"] + row["height"]
        assert column["y"] >= 0 and column["x"] < x - 40 < column["x"] + column["width"]
        touch(page, [(x - 40, y)])
        assert filled(page)[4:] == [6 * 30 + 5]

        page.tap("#fit")
        touch(page, [centre(page, 899)])
        assert filled(page)[-1] == 899
        assert page.evaluate("visualViewport.scale") == 1


def test_the_keys_keep_their_cell_in_view_in_a_browser(page_of):
    with opened(page_of(STRIPES), viewport={"width": 400, "height": 500}) as page:
        for _ in range(30):
            page.keyboard.press("ArrowRight")
        page.mouse.click(*centre(page, 29))
        assert filled(page) == [29]
