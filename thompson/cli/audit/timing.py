"""Confirm a finding by timing this interpreter's `re`, in a child process that can be stopped."""

import math
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from thompson.auditing.finding import Finding

_TIME_LIMIT = 4  # seconds for the child
# Seconds for one call: well above the clock's tick, which is 16 ms on Windows.
_ENOUGH = 0.2 if sys.platform == "win32" else 0.03
_HARMLESS = _ENOUGH / 3
_EARLIER = 16  # the growth is measured from a call that took this many times less
_LEAST_EXPONENT = 1.5  # of the time against the length; a linear one can reach 1.2 by its memory
_LEAST_SECONDS_PER_CHAR = 4e-7  # more than a linear search takes, even when it keeps much
_LONGEST_TEXT = 20_000_000
_MOST_EXPONENTIAL_PUMPS = 400
_UNKNOWN_DEGREE = 6  # sets how cautiously a text of unknown growth is lengthened


class Timing(NamedTuple):
    """With `n` pumps the text has `length` characters, and takes about a second."""

    n: int
    length: int
    harmless_length: int  # the longest that was seen to take about 10 ms at most


def confirmed(finding: Finding) -> Timing | None:
    """None if `re` does not show more than linear growth on the finding's text."""
    timing = _timed(finding)
    if timing is None and finding.growth != "unknown":  # a busy machine can hide it once
        return _timed(finding)
    return timing


def _timed(finding: Finding) -> Timing | None:
    samples, stuck = _measured(finding)
    harmless = max((n for n, seconds in samples if seconds < _HARMLESS), default=0)
    if stuck:
        return Timing(stuck, _length(finding, stuck), _length(finding, harmless))
    if not samples or samples[-1][1] < _ENOUGH:
        return None
    last, slow = samples[-1]
    if slow / _length(finding, last) < _LEAST_SECONDS_PER_CHAR:
        return None
    earlier = [each for each in samples if 0 < each[1] <= slow / _EARLIER]
    first, quick = earlier[-1] if earlier else (last / 2, slow / _EARLIER)
    gain = math.log(slow / quick)
    if gain / math.log(_length(finding, last) / _length(finding, first)) < _LEAST_EXPONENT:
        return None
    if finding.growth == "exponential":
        n = last + (last - first) * math.log(1 / slow) / gain
    else:
        n = last * (1 / slow) ** (1 / (finding.degree or gain / math.log(last / first)))
    pumps = max(math.ceil(n), last if slow > 1 else 1)
    return Timing(pumps, _length(finding, pumps), _length(finding, harmless))


def _length(finding: Finding, n: float) -> int:
    lengths = list(map(len, finding.pieces))
    return math.ceil(sum(lengths[::2]) + n * sum(lengths[1::2]))


def _sizes(finding: Finding) -> Iterator[int]:
    """Each is to take about twice as long as the one before."""
    if finding.growth == "exponential":
        yield from range(1, _MOST_EXPONENTIAL_PUMPS)
        return
    factor = 2 ** (1 / (finding.degree or _UNKNOWN_DEGREE))
    n = 1
    while _length(finding, n) < _LONGEST_TEXT:
        yield n
        n = max(n + 1, int(n * factor))


def _measured(finding: Finding) -> tuple[list[tuple[int, float]], int]:
    """The seconds for each n, and the n on which the child had to be stopped, or 0."""
    job = finding.pattern, finding.flags, finding.mode, finding.pieces, [*_sizes(finding)], _ENOUGH
    # Without the site module it does not see THOMPSON_INSTALL.
    command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py"))]
    was_stopped = False
    try:
        done = subprocess.run(
            command, input=ascii(job).encode(), capture_output=True, timeout=_TIME_LIMIT
        )
        output = done.stdout
    except subprocess.TimeoutExpired as stopped:
        output, was_stopped = stopped.stdout or b"", True
    rows = [line.split() for line in output.splitlines()]
    samples = [(int(row[0]), float(row[1])) for row in rows if len(row) == 2]
    return samples, int(rows[-1][0]) if was_stopped and len(rows) > len(samples) else 0
