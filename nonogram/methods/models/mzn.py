"""A MiniZinc model with one `regular` constraint for each line.

The tables are fixed parameters, so that Gecode uses its own propagator. The model holds numbers
only: no text from the puzzle can become code.
"""

from nonogram.methods.job import Job


def minizinc_model(job: Job) -> str:
    puzzle = job.puzzle
    symbols = len(job.puzzle.alphabet)
    text = [
        "% A cell's value is the place of its symbol in the puzzle's alphabet, from 1.",
        'include "regular.mzn";',
        f"array[1..{puzzle.height}, 1..{puzzle.width}] of var 1..{symbols}: grid;",
    ]
    for line, clue in enumerate(puzzle.clues):
        job.check()
        dfa = job.automata.dfa(clue, len(puzzle.line_cells(line)))
        cells = (
            f"row(grid, {line + 1})"
            if line < puzzle.height
            else f"col(grid, {line + 1 - puzzle.height})"
        )
        table = "[| " + " | ".join(", ".join(map(str, row)) for row in dfa.table) + " |]"
        accepting = "{" + ", ".join(map(str, sorted(dfa.accepting))) + "}"
        rule = f"regular({cells}, {len(dfa.table)}, {symbols}, {table}, {dfa.start}, {accepting})"
        text.append(f"constraint {rule if dfa.accepting else 'false'};")
    for cell, symbol in job.givens():
        row, column = divmod(cell, puzzle.width)
        text.append(f"constraint grid[{row + 1}, {column + 1}] = {symbol + 1};")
    text.append("solve :: int_search(array1d(grid), dom_w_deg, indomain_max) satisfy;")
    text.append('output [show(array1d(grid)), "\\n"];')
    return "\n".join(text) + "\n"
