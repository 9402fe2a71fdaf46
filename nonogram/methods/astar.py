"""A* over generalised arc consistency.

Each line is a variable whose values are its placements; a domain is a bit set over them. A node is
expanded by assuming each value of its first open variable and restoring consistency. Its cost is
the assumptions made, and its heuristic the total size of the domains.
"""

import heapq
from collections.abc import Iterator
from itertools import count

from nonogram.clues import UNKNOWN
from nonogram.methods.job import Job
from nonogram.methods.models.placements import all_placements

MAX_CELLS = 25_000_000


class _Network:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.height = job.puzzle.height
        self.placements = all_placements(job, "astar-gac", MAX_CELLS, "auto")
        symbols = range(len(job.puzzle.alphabet))
        digits = [bytes(b"01"[byte == symbol] for byte in range(256)) for symbol in symbols]
        # having[line][at][symbol]: the line's placements with that symbol at that place
        self.having = []
        for line, placements in enumerate(self.placements):
            job.check()
            joined = b"".join(reversed(placements))
            length = len(job.puzzle.line_cells(line))
            places = [joined[at::length] for at in range(length)]
            self.having.append([[int(b"0" + p.translate(d), 2) for d in digits] for p in places])

    def revise(self, domains: list[int], changed: list[int]) -> bool:
        """Drop the placements that disagree with every placement of a crossing line."""
        queue = dict.fromkeys(changed)
        while queue:
            self.job.check()
            line = next(iter(queue))
            del queue[line]
            first, place = (self.height, line) if line < self.height else (0, line - self.height)
            for crossing, own in enumerate(self.having[line], first):
                pairs = zip(own, self.having[crossing][place], strict=True)
                kept = domains[crossing] & sum(
                    theirs for ours, theirs in pairs if ours & domains[line]
                )
                if not kept:
                    return False
                if kept != domains[crossing]:
                    domains[crossing] = kept
                    queue[crossing] = None
        return True

    def grid(self, domains: list[int]) -> list[str]:
        def cell(domain: int, having: list[int]) -> str:
            symbols = [symbol for symbol, some in enumerate(having) if some & domain]
            return self.job.puzzle.symbols[symbols[0]] if len(symbols) == 1 else UNKNOWN

        return ["".join(cell(domains[r], h) for h in self.having[r]) for r in range(self.height)]


def astar_gac(job: Job) -> Iterator[list[str]]:
    network = _Network(job)
    root = [(1 << len(placements)) - 1 for placements in network.placements]
    for cell, symbol in job.givens():
        row, column = divmod(cell, job.puzzle.width)
        root[row] &= network.having[row][column][symbol]
    if not network.revise(root, list(range(len(root)))):
        return
    job.known = network.grid(root)
    job.tell("stage", f"arc consistency over {job.stats['placements']:,} placements")
    order = count()
    frontier = [(0, next(order), 0, -1, root)]
    while frontier:
        _, _, depth, assumed, domains = heapq.heappop(frontier)
        job.count("nodes")
        if depth and job.on_event:
            text = f"assume a placement of {job.puzzle.line_name(assumed)}, at depth {depth}"
            job.tell("guess", text, network.grid(domains), assumed)
        line = next((i for i, domain in enumerate(domains) if domain & (domain - 1)), None)
        if line is None:
            job.complete = not frontier
            yield network.grid(domains)
            continue
        values = domains[line]
        while values:
            child = [*domains]
            child[line] = values & -values
            values ^= child[line]
            if network.revise(child, [line]):
                estimate = depth + 1 + sum(domain.bit_count() for domain in child)
                heapq.heappush(frontier, (estimate, next(order), depth + 1, line, child))
