"""Every placement of every line, for the methods that enumerate."""

from nonogram.errors import PuzzleError
from nonogram.methods.job import Job


def all_placements(job: Job, method: str, limit: int, instead: str) -> list[list[bytes]]:
    """For each line its placements, a symbol to a byte. Refuses more than `limit` cells in all."""
    puzzle = job.puzzle
    total = 0
    lines = [(clue, len(puzzle.line_cells(line))) for line, clue in enumerate(puzzle.clues)]
    for line, (clue, length) in enumerate(lines):
        job.check()
        count = job.automata.dfa(clue, length).count(length)
        total += count * length
        if total > limit:
            amount = f"{count:,}" if count < 10**15 else f"about 10^{len(str(count)) - 1}"
            raise PuzzleError(
                f"{method} lists every placement, and takes at most {limit:,} cells of them; "
                f"{puzzle.line_name(line)}, with {amount} placements, goes past that. "
                f"Use the method {instead}"
            )
    listed: dict[object, list[bytes]] = {}
    for clue, length in dict.fromkeys(lines):
        dfa = job.automata.dfa(clue, length)
        numbers = {ord(code): symbol for symbol, code in enumerate(dfa.alphabet)}
        listed[clue, length] = []
        for text in dfa.matches(length):
            job.check()
            listed[clue, length].append(text.translate(numbers).encode("latin-1"))
    job.stats["placements"] = sum(len(listed[line]) for line in lines)
    return [listed[line] for line in lines]
