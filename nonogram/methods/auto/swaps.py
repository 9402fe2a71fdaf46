"""A second solution is often the first with the corners of one rectangle exchanged."""

from collections.abc import Iterator
from itertools import pairwise

from nonogram.clues import UNKNOWN
from nonogram.methods.job import Job
from nonogram.rules import lines_of, satisfies

_MOST_TRIES = 20_000  # rectangles; a swap is only a shortcut, so it must stay cheaper than a search


def swapped(job: Job, solution: list[str]) -> list[str] | None:
    """Another solution that differs from this one in four open cells, if there is one."""
    height, clues = job.puzzle.height, job.puzzle.clues
    lines = lines_of(solution)
    moves: dict[tuple[int, int], list[int]] = {}
    for tries, (row, left, right) in enumerate(_exchanges(job, solution)):
        if tries == _MOST_TRIES:
            break
        job.check()
        if not satisfies(_exchange(lines[row], left, right), clues[row]):
            continue
        for other in moves.setdefault((left, right), []):
            crosswise = (lines[row][left], lines[row][right]) == (
                lines[other][right],
                lines[other][left],
            )
            if crosswise and all(
                satisfies(_exchange(lines[height + column], other, row), clues[height + column])
                for column in (left, right)
            ):
                return [
                    _exchange(t, left, right) if i in (row, other) else t
                    for i, t in enumerate(solution)
                ]
        moves[left, right].append(row)
    return None


def _exchanges(job: Job, solution: list[str]) -> Iterator[tuple[int, int, int]]:
    """Pairs of open cells in one row that could change places: the two ends of a sliding block."""
    for row, (line, known) in enumerate(zip(solution, job.known, strict=True)):
        edges = [at for at in range(len(line)) if at == 0 or line[at] != line[at - 1]] + [len(line)]
        pairs = {(a - 1, b - 1) for a, b in pairwise(edges) if a}
        pairs |= {(a, b) for a, b in pairwise(edges) if b < len(line)}
        for left, right in sorted(pairs):
            if known[left] == known[right] == UNKNOWN:
                yield row, left, right


def _exchange(line: str, first: int, second: int) -> str:
    return line[:first] + line[second] + line[first + 1 : second] + line[first] + line[second + 1 :]
