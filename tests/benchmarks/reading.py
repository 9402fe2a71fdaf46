"""How often lists of clues are read right, and what it costs to refuse a file that is too large.

usage: python -m tests.benchmarks.reading [layouts | oversized]
"""

import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from tests.benchmarks.timing import header, row
from tests.puzzles.layouts import OUTCOMES, outcomes
from tests.puzzles.oversized import FILES

FILES_OF_EACH_KIND = 10_000
SEED = 2026  # the readers were mended on other seeds
SOLVE = """import sys, nonogram.cli
nonogram.cli.main(["solve", sys.argv[1]])
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])"""


def layouts(folder):
    sound, mistyped = (
        Counter(kind for kind, _ in outcomes(random.Random(SEED), FILES_OF_EACH_KIND, folder, typo))
        for typo in (False, True)
    )
    header("outcome", "as written", "with a typo")
    for kind in OUTCOMES:
        row(kind, sound[kind], mistyped[kind])


def oversized(folder):
    header("file", "MB", "seconds", "peak MB", "message")
    for name, content in FILES.items():
        size = (path := folder / name).write_bytes(content())
        start = time.perf_counter()
        ended = subprocess.run([sys.executable, "-c", SOLVE, path], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        message = (ended.stderr.splitlines() or [""])[-1].partition(f"{name}: ")[2]
        peak = int(ended.stdout.split()[-1]) // 1024
        row(name, f"{size / 2**20:.1f}", f"{seconds:.2f}", peak, message[:90])
        path.unlink()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or ["layouts", "oversized"]:
            {"layouts": layouts, "oversized": oversized}[part](Path(scratch))
