"""One match as a page to step through: the construction, the simulation and the result."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from string import Template
from typing import Any

from thompson.nfa.path import Path
from thompson.nfa.simulate import Step
from thompson.terminal import printable
from thompson.trace.diagram import MOST_STATES
from thompson.trace.origins import origins
from thompson.trace.player import page_part, stepping_page
from thompson.trace.record import MOST_PATHS, Record
from thompson.trace.tables import MOST_ROWS

Frame = dict[str, Any]
_AROUND = 60  # symbols on either side of the cursor
_ABOUT = "How the pattern becomes an automaton, which then reads the text once, without going back."
_OVERVIEW = """<ol>
<li><b>Build.</b> The pattern is rewritten in postfix form, with each operator after its operands.
Each token then adds states, or joins the fragments that wait on a stack.
<li><b>Run.</b> The text is read one symbol at a time. A table holds every state that the automaton
could be in, with one path to each. In a path, each symbol carries the number of the state that read
it.
<li><b>Result.</b> There is a match if a path reaches the state with the double ring.
</ol>"""
_DOES = {
    "concat": "ties the first fragment's loose ends to the start of the second",
    "either": "adds a split that leads into both fragments; their ends stay loose",
    "condition": "adds a state that picks a fragment, by whether the group has matched",
    "again": "goes on to the next iteration only if this one consumed something",
    "star": "adds a split, and ties the fragment's loose ends back to it",
    "plus": "ties the fragment's loose ends to a split that can lead back into it",
    "optional": "adds a split that leads into the fragment or around it",
    "group": "puts the fragment between two states that note the position",
    "look": "hangs the fragment off a state that tests it without moving",
    "atomic": "wraps the fragment, so that only its first match counts",
}


def page_of(record: Record) -> str:
    tokens = record.postfix.tokens
    is_drawn = len(record.nfa.states) <= MOST_STATES and bool(record.pushes)
    first = {
        "kind": "start",
        "text": "This is the pattern's automaton, or NFA. Press ▶ to watch it being built and run.",
        "panel": _OVERVIEW,
    }
    frames = [first]
    if is_drawn:
        frames += _construction(record)
    frames += _simulation(record)
    makers: list[int] = []
    for index, push in enumerate(record.pushes):
        makers += [index] * (push.state_count - len(makers))
    data = {
        "pattern": [*map(printable, record.pattern)],
        "text": _marked(record.text, 0, 0, ""),
        "tokens": [_shown(str(token)) for token in tokens[: 5 * MOST_ROWS]],
        "origins": origins(record.tree) if is_drawn else [],
        "makers": makers,
    }
    return stepping_page(
        f"Matching {printable(record.pattern[:80])}",
        Template(page_part("match.html")).substitute(script=page_part("match.js")),
        [*frames, _result(record)],
        data,
        about=f"{_ABOUT} {record.sampling().capitalize()}".strip(),
        nfas=[record.nfa],
    )


def _shown(text: str) -> str:
    return printable(text).replace(" ", "␣")


def _marked(text: str, start: int, end: int, style: str) -> list[tuple[str, str]]:
    before = "…" * (start > _AROUND) + text[max(start - _AROUND, 0) : start]
    inside = (
        text[start:end] if end - start <= _AROUND else f"{text[start:][:30]}…{text[:end][-30:]}"
    )
    after = text[end : end + _AROUND] + "…" * (end + _AROUND < len(text))
    return [(_shown(before), "read"), (_shown(inside), style), (_shown(after), "")]


def _table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are HTML."""
    head = "".join(f"<th>{heading}" for heading in headings)
    body = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    return f"<table><caption>{escape(caption)}</caption><tr>{head}{body}</table>"


def _construction(record: Record) -> Iterator[Frame]:
    made = 0
    for index, (token, stack, count) in enumerate(record.pushes[: 2 * MOST_STATES]):
        does = _DOES.get(token.kind, "pushes a fragment of one state, with a loose end")
        rows = [(str(start), ", ".join(map(str, ends))) for start, ends in stack[::-1]]
        yield {
            "kind": "build",
            "text": f"The token {_shown(str(token))} {does}.",
            "token": index,
            "made": count,
            "lit": [*range(made, count)],
            "loose": [end for _, ends in stack for end in ends],
            "panel": _table("The stack, top first", ("starts at", "loose ends"), rows),
        }
        made = count
    text = "The last loose ends are tied to the state that accepts. The NFA is finished."
    yield {"kind": "build", "text": text, "lit": [record.nfa.accept]}


def _route(record: Record, path: Path) -> str:
    states = record.last_consumers(path)
    symbols = record.text[path.position - len(states) : path.position]
    pairs = "".join(
        f"{escape(_shown(c))}<sub>{s}</sub>" for c, s in zip(symbols, states, strict=True)
    )
    start = f"<small>from {path.start}:</small> " * (record.mode == "search")
    return f"{start}<code>{'…' * (len(states) < path.position - path.start)}{pairs or 'ε'}</code>"


def _arrows(paths: Iterable[Path], since: int) -> list[tuple[int, int]]:
    """Those that the paths have followed from this position on."""
    found = set()
    for path in paths:
        while (before := path.previous) is not None and path.position > since:
            found.add((before.state, path.state))
            path = before
    return sorted(found)


def _paths(record: Record, caption: str, step: Step, with_fates: bool) -> str:
    rows = []
    for path in step.active[:MOST_PATHS]:
        waits = f"<code>{escape(printable(str(record.nfa.states[path.state]))[:24])}</code>"
        rows.append([str(path.state), waits, _route(record, path)])
        if with_fates:
            rows[-1].append("✓ moves on" if record.lives(path, step) else "✗ ends")
    if len(step.active) > MOST_PATHS:
        rows.append(["…", "", f"{len(step.active) - MOST_PATHS} more"])
    if step.accepted and not with_fates:
        rows.append([str(step.accepted.state), "✓ accepts", _route(record, step.accepted)])
    headings = ["state", "wants", "the path kept"]
    if with_fates:
        headings.append("")
    return _table(caption, headings, rows)


def _simulation(record: Record) -> Iterator[Frame]:
    for before, step in zip([None, *record.steps], record.steps, strict=False):
        at = step.position
        waiting = [*step.active, *filter(None, [step.accepted])]
        symbol = _shown(record.text[at - 1 : at]) if at else ""
        text = f"After {symbol}" if at else "Before any symbol"
        text += f", the free moves lead to {len(waiting) or 'no'} state{'s' * (len(waiting) != 1)}."
        if step.accepted:
            text += " One accepts: the best match so far."
        if step.outranked:
            text += f" Paths ranked below it are dropped: {len(step.outranked)}."
        follows = before is not None and before.position == at - 1
        panel = _paths(record, f"Table before {symbol}", before, True) if before and follows else ""
        panel += _paths(record, f"Table after {symbol}" if at else "The first table", step, False)
        merges = [
            (
                str(m.kept.state),
                f"<s>{_route(record, m.dropped)}</s>",
                _route(record, m.kept),
                record.why(m),
            )
            for m in step.merges[:MOST_PATHS]
        ]
        if merges:
            panel += _table("Merges", ("state", "dropped", "kept", "because it"), merges)
        yield {
            "kind": f"position {at}",
            "chapter": "run",
            "text": text,
            "cursor": _marked(record.text, at, at, "cursor"),
            "lit": sorted({path.state for path in waiting}),
            "merged": sorted({merge.kept.state for merge in step.merges}),
            "taken": _arrows(waiting, at - 1),
            "panel": panel,
        }


def _result(record: Record) -> Frame:
    if (path := record.path) is None:
        return {
            "kind": "no match",
            "chapter": "result",
            "text": "No path reached the state that accepts.",
        }
    rows = [
        (g, span, f"<code>{escape(printable(text))}</code>") for g, span, text in record.groups()
    ]
    return {
        "kind": "match",
        "chapter": "result",
        "text": "The winning path is drawn in bold.",
        "cursor": _marked(record.text, path.start, path.position, "marked"),
        "lit": [path.state],
        "taken": _arrows([path], -1),
        "panel": _table("The winning path", (), [[_route(record, path)]])
        + _table("Groups", ("group", "span", "text"), rows),
    }
