"""The simulation of a clue's NFA on one line, with each path as a row of cells."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import thompson
from nonogram.clues import UNKNOWN, blocks_pattern
from nonogram.line.report import LineReport, coded_line

MOST_CELLS = 60  # positions of a run that are shown
_MOST_PATHS = 10


class Moment(NamedTuple):
    """`rows` are (what it is, cells). A path's cells are padded with spaces."""

    kind: str
    text: str
    rows: list[tuple[str, str]]
    nfa: thompson.NFA | None = None
    active: Sequence[int] = ()  # states of the NFA


def moments(report: LineReport) -> Iterator[Moment]:
    line, codes = coded_line(report.clue, report.cells)
    symbols = {code: symbol for symbol, code in codes.items()}
    shown = "".join(symbols.get(code, UNKNOWN) for code in line)
    if isinstance(report.clue, tuple):
        yield from _run("leftmost", _nfa(report.pattern), line, shown, symbols, 1)
        reverse = _nfa(blocks_pattern(report.clue[::-1], codes))
        if report.exact is not None:
            yield from _run("rightmost", reverse, line[::-1], shown, symbols, -1)
        text = "A cell is decided if it lies in the same block or gap in both placements."
    else:
        text = "A pattern has no blocks to slide. A cell is decided if every match agrees on it."
        if isinstance(report.clue, str) and (
            nfa := _with_open_cells(report.pattern, "".join(symbols))
        ):
            yield from _run("leftmost", nfa, line, shown, symbols, 1)
    found = [
        (name, getattr(report, name)) for name in ("leftmost", "rightmost", "overlap", "exact")
    ]
    is_coded = shown != report.cells
    rows = [
        (name, "".join(symbols.get(c, UNKNOWN) for c in cells) if is_coded else cells)
        for name, cells in found
        if cells
    ]
    yield Moment(
        "result", text if rows else "No placement fits this line.", [("line", shown), *rows]
    )


def _nfa(pattern: str) -> thompson.NFA:
    return thompson.build_nfa(thompson.to_postfix(thompson.parse(pattern), captures=False))


def _with_open_cells(pattern: str, alphabet: str) -> thompson.NFA | None:
    """Its NFA, in which each set also takes an open cell. None if it looks at other cells."""
    nfa = _nfa(pattern)
    for number, state in enumerate(nfa.states):
        if state.kind in ("look", "atomic", "reference") or (
            state.kind == "anchor" and str(state) not in ("^", "$", r"\Z")
        ):
            return None
        if state.kind == "chars":
            members = "".join(c for c in alphabet if ord(c) in state.node.chars)
            taken = f"[{thompson.escape(members)}\\0]" if members else r"[^\s\S]"
            nfa.states[number] = type(state)("chars", state.next, -1, 0, thompson.parse(taken).root)
    return nfa


def _run(
    kind: str, nfa: thompson.NFA, line: str, shown: str, symbols: Mapping[str, str], order: int
) -> Iterator[Moment]:
    takes = {
        number: [symbol for code, symbol in symbols.items() if ord(code) in state.node.chars]
        for number, state in enumerate(nfa.states)
        if state.kind == "chars"
    }

    def cells(path: Any) -> str:
        pairs = zip(path.consumers(nfa), shown[::order], strict=False)
        made = (takes[s][0] if len(takes[s]) == 1 else known for s, known in pairs)
        return "".join(made).ljust(len(line))[::order]

    steps: list[Any] = []

    def keep(step: Any) -> None:
        if 0 < step.position <= MOST_CELLS:
            steps.append(step)

    best = thompson.simulate(nfa, line, "fullmatch", "leftmost", on_event=keep)
    side = "left" if order > 0 else "right"
    for step in steps:
        alive = [*step.active, *filter(None, [step.accepted])]
        paths = list(dict.fromkeys(map(cells, alive)))
        rows = [("line", shown), *(("path", each) for each in paths[:_MOST_PATHS])]
        merges = dict.fromkeys((cells(m.kept), cells(m.dropped)) for m in step.merges)
        merges = {pair: None for pair in merges if pair[0] != pair[1]}
        for kept, dropped in list(merges)[:_MOST_PATHS]:
            rows += [("merge keeps", kept), ("  and drops", dropped)]
        text = f"Cell {step.position} from the {side}: {len(paths)} path{'s' * (len(paths) != 1)}"
        text += f", of which {_MOST_PATHS} are shown." if len(paths) > _MOST_PATHS else "."
        text += f" Where two meet in a state, the one further {side} stays." * bool(merges)
        yield Moment(kind, text, rows, nfa, [path.state for path in alive])
    cut = f" Only the first {MOST_CELLS} cells were shown." * (len(line) > MOST_CELLS)
    if best is not None:
        rows = [("line", shown), (kind, cells(best))]
        yield Moment(kind, f"This path accepts.{cut}", rows, nfa, [best.state])
