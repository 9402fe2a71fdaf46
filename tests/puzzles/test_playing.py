"""The page to play, in a browser, with real mouse, key and touch events."""

import json

import pytest

import nonogram
from nonogram import Puzzle
from nonogram.cli import main
from tests.browser import PHONE, PRESS, RIGHT_BUTTON, Chromium, needs_browser, opened

STRIPES = Puzzle.from_grid([("###.#" * 7)[row % 5 :][:30] for row in range(30)])
CHECKS = Puzzle.from_grid([("#." * 21)[row % 2 :][:40] for row in range(40)])
SMALL = Puzzle.from_grid(["##.#.", ".###."], givens=["?????", "????."])
EMPTY = "?????????."
SMALL_WINDOW = 400, 500
CENTRES = """return arguments[0].map(index => {
  const { x, y } = box(index), middle = new DOMPoint(x + cell / 2, y + cell / 2);
  const at = middle.matrixTransform(get("grid").getScreenCTM());
  return [at.x, at.y];
})"""
# What pages have stored for SMALL. Later pages must open these.
CELLS_KEY = (
    'nonogram [[[[2,"#"],[1,"#"]],[[3,"#"]],[[1,"#"]],[[2,"#"]],[[1,"#"]],[[2,"#"]],[]],'
    '"?????????."]'
)
RECORD_KEY = "nonogram game 6d3999b644fb04aa238277b4b9ce97c1e1ccca716b47bcbb770ec3ba30684d30"
RECORD = {"cells": "##???????.", "undoable": [[0, 1, "??"]], "redoable": [[2, 5, ".."]]}
FILL_STORAGE = """localStorage.setItem("crumbs", "");
for (let size = 2 ** 22; size >= 1; size /= 2) {
  const key = size > 100 ? `filler ${size}` : "crumbs";
  try { localStorage.setItem(key, (localStorage.getItem(key) ?? "") + "x".repeat(size)); } catch {}
}"""


@pytest.fixture
def page_of(command, tmp_path):
    def write(puzzle):
        nonogram.save(puzzle, tmp_path / "a.json")
        assert command(main, "play", tmp_path / "a.json", "-o", tmp_path / "a.html")[0] == 0
        return tmp_path / "a.html"

    return write


def centres(page, *indexes):
    return page.run(CENTRES, indexes)


def centre(page, index):
    return centres(page, index)[0]


def cell_size(page):
    (first, _), (second, _) = centres(page, 0, 1)
    return second - first


def stroke(page, *indexes, **options):
    page.drag(*centres(page, *indexes), **options)


def cells_after(page, *keys):
    if keys:
        page.press(*keys)
    return page.value('grid.join("")')


def filled(page):
    return [index for index, symbol in enumerate(cells_after(page)) if symbol != "?"]


def store(page, key, value):
    page.run("localStorage.setItem(...arguments)", key, value)


@needs_browser
def test_a_puzzle_is_played_to_the_end(browser, page_of):
    # It has two solutions, and this goal is not the one that is played.
    rows = ["rrr", "#..", ".#."]
    puzzle = Puzzle.from_grid(rows, title="</script>", givens=["???", "???", "??."])
    with opened(browser, page_of(puzzle)) as page:

        def seen_after(*keys):
            cells = cells_after(page, *keys)
            done = page.value('document.querySelectorAll(".done").length')
            return cells, done, page.text("#status")

        assert page.text("h1") == "</script>"
        page.press("2")
        stroke(page, 0, 2)
        first = seen_after()
        assert first == ("rrr?????.", 2, "")
        stroke(page, 3, 5, button=RIGHT_BUTTON)
        stroke(page, 8)
        assert seen_after() == ("rrr...??.", 2, "")
        assert seen_after("z") == first
        page.reload()
        assert seen_after() == first
        stroke(page, 6)
        keys = "ARROW_UP", "ARROW_DOWN", "ARROW_RIGHT", " "
        assert seen_after(*keys) == ("rrr?#?#?.", 6, "Solved!")


@needs_browser
def test_a_drag_spares_other_marks_and_a_click_replaces_them(browser, page_of):
    with opened(browser, page_of(SMALL)) as page:
        stroke(page, 0, 3, 1)
        assert cells_after(page) == "##???????."
        stroke(page, 0, 3, button=RIGHT_BUTTON)
        assert cells_after(page) == "##..?????."
        stroke(page, 4, 0)
        assert cells_after(page) == "##..#????."
        stroke(page, 0, 4)
        assert cells_after(page) == "??..?????."
        stroke(page, 2)
        assert cells_after(page) == "??#.?????."
        x, y = centre(page, 5)
        page.drag(centre(page, 9), (x - 200, y), button=RIGHT_BUTTON)  # from a given, off the grid
        assert cells_after(page) == "??#.?....."
        stroke(page, 0, 5, release=False)
        assert cells_after(page) == "#?#.?....."
        page.press("ESCAPE")
        page.release(centre(page, 1))
        assert cells_after(page) == "??#.?....."


@needs_browser
def test_the_history_outlasts_a_reload(browser, page_of):
    with opened(browser, page_of(SMALL)) as page:
        stroke(page, 0, 1)
        stroke(page, 3, 8)
        page.click("#clear")
        page.click("#clear")
        page.reload()
        assert cells_after(page) == EMPTY
        page.click("#undo")
        assert cells_after(page) == "##?#????#."
        assert cells_after(page, "CONTROL+z", "z", "z") == EMPTY
        page.reload()
        page.click("#redo")
        assert cells_after(page) == "##???????."
        assert cells_after(page, "CONTROL+SHIFT+z") == "##?#????#."
        assert cells_after(page, "z", "z", "y") == "##???????."
        stroke(page, 5)
        assert cells_after(page, "CONTROL+y") == "##???#???."
        assert page.value('["undo", "redo"].map(id => get(id).ariaDisabled)') == ["false", "true"]


@needs_browser
def test_two_tabs_play_one_game(browser, page_of):
    with opened(browser, page_of(SMALL)) as page, page.second_tab() as switch:
        stroke(page, 0, 1)
        switch()
        page.wait_until('grid[0] === "#"')
        assert cells_after(page, "ARROW_RIGHT") == "##???????."

        stroke(page, 5, 6, release=False)
        switch()
        page.press("ARROW_DOWN", "ARROW_DOWN", "ARROW_RIGHT", "ARROW_RIGHT", "x")
        switch()
        page.wait_until('grid[7] === "."')
        page.release(centre(page, 8))
        assert cells_after(page) == "##???##.#."

        switch()
        page.wait_until('grid[8] === "#"')
        assert cells_after(page, "z") == "##?????.?."


@needs_browser
def test_a_tab_that_missed_a_change_catches_up(browser, page_of):
    with opened(browser, page_of(SMALL)) as page:
        # A tab gets no event for its own writing, just as it gets none while it is put away.
        store(page, RECORD_KEY, json.dumps(RECORD))
        assert cells_after(page, "y") == "##.????.?."
        store(page, RECORD_KEY, json.dumps(RECORD))
        page.run('dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true }))')
        assert cells_after(page) == RECORD["cells"]


@needs_browser
def test_an_older_game_opens_and_damage_costs_little(browser, page_of):
    with opened(browser, page_of(SMALL)) as page:
        store(page, CELLS_KEY, "#.???????.")
        page.reload()
        stroke(page, 2)
        store(page, CELLS_KEY, EMPTY)
        page.reload()
        assert cells_after(page) == "#.#??????."

        wrong_cells = [json.dumps({"cells": cells}) for cells in ("#", "<" * 10, 7)]
        for record in "{", "null", *wrong_cells:
            store(page, RECORD_KEY, record)
            assert cells_after(page, "z", "y") == "#.#??????."
        for moves in 7, [None], [[8, 1, "###"]], [[0, 1, "<"]], [["0", 1, "."]]:
            store(page, RECORD_KEY, json.dumps(RECORD | {"undoable": moves}))
            assert cells_after(page, "z") == RECORD["cells"]


@needs_browser
def test_the_game_goes_on_when_storage_is_full_or_off(browser, page_of):
    with opened(browser, page_of(SMALL)) as page:
        page.run(FILL_STORAGE)
        stroke(page, 4)
        assert "not saved" in page.text("#problem")
        page.run("localStorage.clear()")
        store(page, RECORD_KEY, json.dumps(RECORD))  # as another tab would
        stroke(page, 5)
        assert (cells_after(page), page.text("#problem")) == ("##??##???.", "")

        page.run(FILL_STORAGE)
        stroke(page, 6)
        assert "not every move" in page.text("#problem")
        page.reload()
        assert cells_after(page) == "##??###??."
        assert cells_after(page, "z") == "##??##???."

        refusal = 'Object.defineProperty(window, "localStorage", { get() { throw Error("off"); } })'
        with page.running_first(refusal):
            page.reload()
        stroke(page, 0, 1)
        assert "not saved" in page.text("#problem")
        assert cells_after(page, "z", "y") == "##???????."
        page.reload()


@needs_browser
def test_thousands_of_moves_on_a_large_grid_are_kept(browser, page_of):
    with opened(browser, page_of(Puzzle.from_grid(["#" * 200] * 200))) as page:
        page.run("""change(game => {
          for (let move = 0; move < 5000; move++)
            game.play([move % 200, 200, move % 400 < 200 ? "###" : "..."]);
          return true;
        })""")
        played = cells_after(page)
        page.click("#clear")
        page.reload()
        assert filled(page) == [] and cells_after(page, "z") == played
        assert page.value("saved.game.undoable.length") == 5000
        assert page.value("JSON.stringify(localStorage).length") < 200_000


@needs_browser
def test_fingers_fill_pinch_and_pan(browser, page_of):
    with opened(browser, page_of(STRIPES), PHONE) as page:
        assert cell_size(page) == pytest.approx(24, abs=0.01)
        shown_help = page.element("footer").text
        assert "Pinch" in shown_help and "button" not in shown_help
        page.touch(centres(page, 31, 32, 34))
        assert filled(page) == [31, 32, 33, 34]

        middle = 6 * 30 + 5
        x, y = centre(page, middle)
        page.touch(*([(x + side * gap, y) for gap in (30, 45, 60)] for side in (-1, 1)))
        assert cell_size(page) == pytest.approx(48, abs=0.01)
        assert centre(page, middle) == pytest.approx([x, y], abs=1)

        page.touch(*([(x + gap - n, y - n) for n in (0, 20, 40)] for gap in (-30, 30)))
        assert centre(page, middle) == pytest.approx([x - 40, y - 40], abs=1)
        page.touch([(20, y), (20, y + 20), (20, y + 40)])  # on the clues
        assert centre(page, middle) == pytest.approx([x - 40, y], abs=1)
        assert filled(page) == [31, 32, 33, 34]

        row, column = (page.box(f'[data-line="{n}"] text') for n in (6, 30 + 5))
        assert row["left"] >= 0 and row["top"] < y < row["bottom"]
        assert column["top"] >= 0 and column["left"] < x - 40 < column["right"]
        page.touch([(x - 18, y), (x - 14, y)])  # slips into the next cell
        assert filled(page)[4:] == [middle]

        page.touch([page.middle("#fit")])
        page.wait_until("showsAll")
        page.touch(centres(page, 899))
        assert filled(page)[-1] == 899
        assert page.value("visualViewport.scale") == 1


@needs_browser
def test_all_of_a_long_clue_can_be_read_on_a_phone(browser, page_of):
    first_number = '[data-line="0"] text:last-of-type'
    font_size = f"""const number = document.querySelector('{first_number}');
        return parseFloat(getComputedStyle(number).fontSize) * number.getScreenCTM().a"""
    with opened(browser, page_of(CHECKS), PHONE) as page:
        at_the_start = page.run(font_size)
        assert at_the_start > 11
        assert page.box(first_number)["right"] < 0 < page.box("#more-of-rows")["width"]
        corner = _, y = centre(page, 0)
        page.touch([(20, y), (200, y), (380, y)])
        assert 0 < page.box(first_number)["left"] < 20 and centre(page, 0) == corner
        page.press("SHIFT+ARROW_RIGHT", "SHIFT+ARROW_RIGHT")
        assert page.box(first_number)["right"] < 0

        page.press("=", "=", "=")
        assert page.run(font_size) > 1.5 * at_the_start
        page.click("#fit")
        assert page.box(first_number)["left"] > 0 == page.box("#more-of-rows")["width"]


@needs_browser
def test_the_keys_keep_their_cell_in_view(browser, page_of):
    with opened(browser, page_of(STRIPES), SMALL_WINDOW) as page:
        page.run(f'{PRESS} for (let i = 0; i < 30; i++) press("ArrowRight")')
        stroke(page, 29)
        assert filled(page) == [29]


def luminance(pixel):
    """As WCAG defines it, nearly."""
    weights = 0.2126, 0.7152, 0.0722
    return sum(weight * (part / 255) ** 2.2 for weight, part in zip(weights, pixel, strict=True))


def contrast(pixels):
    """WCAG's ratio, between the lightest and the darkest."""
    luminances = [*map(luminance, pixels)]
    return (max(luminances) + 0.05) / (min(luminances) + 0.05)


def pixels_in(picture, box):
    across = range(round(box["left"]), round(box["right"]))
    down = range(round(box["top"]), round(box["bottom"]))
    return [picture.getpixel((x, y)) for x in across for y in down]


def colors_at(picture, points):
    return [picture.getpixel((round(x), round(y))) for x, y in points]


def unusual_themes(browser):
    darkened = [{"darkens_sites": True}] * (browser is Chromium)
    return [{"dark": True}, {"dark": True, "forced_colors": True}, *darkened]


@needs_browser
def test_every_theme_is_legible(browser, page_of):
    with opened(browser, page_of(SMALL), SMALL_WINDOW) as page:
        stroke(page, 6, 8)
        stroke(page, 2, button=RIGHT_BUTTON)
        points = centres(page, 6, 0)
        parts = '[data-line="0"]', '[data-line="1"]', ".cross", ".given", "#undo"
        boxes = [page.box(selector) for selector in parts]
        swatch_point = page.middle(".swatch")
        for theme in {}, *unusual_themes(browser):
            page.imitate(**theme)
            picture = page.screenshot()
            full, empty, swatch = colors_at(picture, [*points, swatch_point])
            assert contrast([full, empty]) > 7 and swatch == full, theme
            if "forced_colors" not in theme:  # those may be light or dark
                assert (luminance(empty) < luminance(full)) == bool(theme)
            clue, done, *others = (contrast(pixels_in(picture, box)) for box in boxes)
            assert clue / 2 > done > 3 and min(others) > 3, theme


@needs_browser
def test_a_picture_keeps_its_colours_in_every_theme(browser, page_of):
    puzzle = Puzzle.from_grid(["y#.", "..."], givens=["y#?", "???"])
    yellow, black, white = (0xFF, 0xDD, 0x22), (0, 0, 0), (255, 255, 255)
    with opened(browser, page_of(puzzle), SMALL_WINDOW) as page:
        swatches = (page.middle(f"#tools :nth-child({n}) .swatch") for n in (1, 2))
        points = [*centres(page, 0, 1, 2), *swatches]
        for theme in unusual_themes(browser):
            page.imitate(**theme)
            assert colors_at(page.screenshot(), points) == [yellow, black, white, black, yellow]
