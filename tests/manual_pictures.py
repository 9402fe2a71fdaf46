"""Draw the manual's pictures again, from the product's own pages and commands. Needs Chromium.

usage: python -m tests.manual_pictures
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

import nonogram
from tests.browser import Chromium, opened
from tests.puzzles.screens import screenshot
from tests.shared import EXAMPLES, ROOT

FOLDER = ROOT / "docs" / "pictures"
WINDOW = 860, 740
TUTORIAL_STEPS = {5: "building.png", 12: "running.png"}
FRAME_MILLISECONDS = 1100
SCREEN_SEED = 3
SCREEN = {
    "cell": 28,
    "font": "DejaVuSans",
    "digit_size": 0.52,
    "is_dark": False,
    "clue_frames": "bars",
    "is_running_text": True,
    "colors_long_numbers": False,
    "has_tiles": False,
    "line_contrast": 0.3,
    "has_heavy_lines": True,
    "played_share": 0.3,
    "cross": "x",
    "is_photo": False,
    "scale": 1,
    "jpeg_quality": None,
}


def run(*words):
    subprocess.run([sys.executable, "-m", *words], check=True, stdout=subprocess.DEVNULL)


def save_small(image, name):
    image.convert("RGB").quantize().save(FOLDER / name, optimize=True)


def match_pictures(path):
    run("thompson", "trace", "--mode", "fullmatch", "(a|ab)*c", "abac", "-o", path)
    with opened(Chromium, path, WINDOW) as page:
        page.run('document.querySelector("footer").style.display = "none"')
        frames = []
        for step in range(page.value("steps.length")):
            page.run("go(arguments[0])", step)
            frames.append(page.screenshot())
            if step in TUTORIAL_STEPS:
                save_small(page.screenshot("main"), TUTORIAL_STEPS[step])
    palette = frames[max(TUTORIAL_STEPS)].quantize()  # with one for all, only changes are stored
    first, *rest = (frame.quantize(palette=palette, dither=Image.NONE) for frame in frames)
    options = {"save_all": True, "duration": FRAME_MILLISECONDS, "loop": 0}
    first.save(FOLDER / "trace.gif", append_images=rest, **options)


def line_picture(path):
    run("nonogram", "line", "3 1", "??????", "-o", path)
    with opened(Chromium, path, WINDOW) as page:
        page.press("END")
        save_small(page.screenshot("main"), "placements.png")


def puzzle_pictures():
    teapot = EXAMPLES / "teapot.non"
    run("nonogram", "solve", teapot, "-o", FOLDER / "teapot.svg")
    data, _, _ = screenshot(SCREEN_SEED, nonogram.load(teapot), **SCREEN)
    save_small(Image.open(io.BytesIO(data)), "screenshot.png")
    run("nonogram", "hint", FOLDER / "screenshot.png", "-o", FOLDER / "screenshot-hint.png")
    run("nonogram", "scan", FOLDER / "screenshot.png", "--picture", FOLDER / "screenshot-read.png")
    for name in "screenshot-hint.png", "screenshot-read.png":
        save_small(Image.open(FOLDER / name), name)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        match_pictures(Path(scratch, "match.html"))
        line_picture(Path(scratch, "line.html"))
    puzzle_pictures()
