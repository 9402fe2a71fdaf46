"""Confirm a slow text by timing the real engine, in a child process that can be stopped.

The steps have decided already. The clock only catches a pattern for which the engine has a
shortcut, and its margin is wide: a hundredth of the usual time for that many steps is enough.
"""

import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple

from thompson.auditing.finding import Finding
from thompson.auditing.sites import Engine
from thompson.auditing.slowness import SlowText, length_of

_TIME_LIMIT = 4  # seconds for the child
_ENOUGH = 0.01  # seconds for one call
# `regex` has many shortcuts, so a text that is longer than the steps ask for may still be slow. At
# this share of the usual limit, a quadratic search stays under that time, and a cubic one does not.
_ENOUGH_FOR_REGEX, _SHARE_FOR_REGEX = 0.1, 0.25
_LONGEST_FOR_REGEX = 100_000
_SLOWEST_DEGREE = 8  # sets how cautiously a text is lengthened


class Timing(NamedTuple):
    outcome: Literal["slow", "quick", "untimed"]
    n: int = 0  # the pumps of the first text that was slow
    why: str = ""  # it could not be timed


def timed(finding: Finding, slow: SlowText, engine: Engine, flags: int, longest: float) -> Timing:
    """`flags` are the engine's own, and no text over `longest` is tried."""
    folders = []
    sizes = list(_sizes(finding, slow.n))
    if engine == "regex":
        spec = find_spec("regex")
        if spec is None or spec.origin is None:
            return Timing("untimed", why="regex is not installed")
        folders.append(str(Path(spec.origin).parents[1]))
        longest = min(longest * _SHARE_FOR_REGEX, _LONGEST_FOR_REGEX)
        while length_of(finding, 2 * sizes[-1]) <= longest:
            sizes.append(2 * sizes[-1])
    enough = _ENOUGH if engine == "re" else _ENOUGH_FOR_REGEX
    job = {"engine": engine, "folders": folders, "pattern": finding.pattern, "flags": flags}
    job |= {"mode": finding.mode, "pieces": finding.pieces, "pos": finding.pos}
    job |= {"sizes": sizes, "enough": enough, "limit": _TIME_LIMIT}
    try:
        rows, errors = _run(ascii(job))
    except OSError as mistake:
        return Timing("untimed", why=str(mistake))
    was_stopped = errors.startswith("Timeout")
    if rows:
        n, *seconds = rows[-1]
        if float(seconds[0]) >= enough if seconds else was_stopped:
            return Timing("slow", int(n))
    if len(rows) == len(sizes) and not errors:
        return Timing("quick")
    why = "it took too long to compile" if was_stopped else errors.splitlines()[-1:]
    return Timing("untimed", why="".join(why) or "the process that times it was stopped")


def _sizes(finding: Finding, last: int) -> Iterator[int]:
    """Each is to take about twice as long as the one before."""
    factor = 2 ** (1 / (finding.degree or _SLOWEST_DEGREE))
    n = 1
    while n < last:
        yield n
        n = max(n + 1, int(n * factor))
    yield last


def _run(job: str) -> tuple[list[list[str]], str]:
    # Without the site module it does not see THOMPSON_INSTALL.
    command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py"))]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT) as child:
        assert child.stdin and child.stdout
        child.stdin.write(job.encode() + b"\n")
        child.stdin.flush()  # it stays open, as a sign of life
        output = child.stdout.read().decode(errors="replace")
    # Numbers come first, and then perhaps a traceback or the word "Timeout".
    end = next((i for i, char in enumerate(output) if char.isupper()), len(output))
    return [line.split() for line in output[:end].splitlines()], output[end:].strip()
