"""JSON and YAML as one stream of events, in which each string has its place."""

import json
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from thompson import compile

_MOST_JSON_ITEMS = 1_000_000  # each takes up to 120 bytes once it is loaded
_DEEPEST_YAML = 500  # libyaml takes time for each open level, at every token
_JSON_STRING = compile(r'"(?:\\.|[^"\\])*"')


class Event(NamedTuple):
    """A mapping's keys and values come in turn, before its "end"."""

    kind: Literal["mapping", "sequence", "end", "scalar"]
    text: str | None = None  # of a scalar that is a string
    region: tuple[int, int, int, int] = (1, 1, 1, 1)  # as in a `Location`


class _Pairs(list[tuple[str, Any]]):
    """A JSON object, with its duplicate keys kept."""


def decoded(data: bytes) -> str:
    """Both formats may be in UTF-8, UTF-16 or UTF-32."""
    return data.decode(json.detect_encoding(data))


def json_events(text: str) -> Iterator[Event]:
    """Raises `ValueError` if it is not valid, or is too large."""
    if sum(map(text.count, ",[{:")) > _MOST_JSON_ITEMS:
        raise ValueError(f"it has more than {_MOST_JSON_ITEMS:,} items")
    try:
        whole = json.loads(text, object_pairs_hook=_Pairs, strict=False)
    except json.JSONDecodeError as mistake:
        raise ValueError(f"it is not valid JSON: line {mistake.lineno}: {mistake.msg}") from None
    regions = _regions_of_strings(text)  # which come in the order of the walk
    waiting = [whole]
    while waiting:
        item = waiting.pop()
        if isinstance(item, Event):
            yield item
        elif isinstance(item, list):
            is_mapping = isinstance(item, _Pairs)
            yield Event("mapping" if is_mapping else "sequence")
            waiting.append(Event("end"))
            waiting += reversed([each for pair in item for each in pair] if is_mapping else item)
        else:
            yield Event("scalar", item, next(regions)) if isinstance(item, str) else Event("scalar")


def _regions_of_strings(text: str) -> Iterator[tuple[int, int, int, int]]:
    line = 1
    line_start = counted = 0
    for match in _JSON_STRING.finditer(text):
        start, end = match.span()
        if ends := text.count("\n", counted, start):
            line += ends
            line_start = text.rindex("\n", counted, start) + 1
        counted = start
        yield line, start - line_start + 1, line, end - line_start + 1


def yaml_events(text: str) -> Iterator[Event]:
    """Raises `ValueError` if it is not valid, or PyYAML is not installed."""
    try:
        import yaml
    except ImportError:
        raise ValueError("reading YAML needs PyYAML, which the extra [yaml] installs") from None
    anchored: dict[str, Event] = {}
    depth = 0
    try:
        events: Any = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        for event in events:
            if isinstance(event, yaml.ScalarEvent):
                start: Any = event.start_mark
                end: Any = event.end_mark
                region = start.line + 1, start.column + 1, end.line + 1, end.column + 1
                scalar = Event("scalar", event.value, region)
                if event.anchor:
                    anchored[event.anchor] = scalar
                yield scalar
            elif isinstance(event, yaml.AliasEvent):  # a collection was seen where it is written
                yield anchored.get(str(event.anchor), Event("scalar"))
            elif isinstance(event, yaml.CollectionStartEvent):
                depth += 1
                if depth > _DEEPEST_YAML:
                    raise ValueError("it is nested too deeply")
                yield Event("mapping" if isinstance(event, yaml.MappingStartEvent) else "sequence")
            elif isinstance(event, yaml.CollectionEndEvent):
                depth -= 1
                yield Event("end")
    except yaml.YAMLError as mistake:
        mark = getattr(mistake, "problem_mark", None)
        why = (
            f"line {mark.line + 1}: {vars(mistake)['problem']}"
            if mark
            else " ".join(str(mistake).split())
        )
        raise ValueError(f"it is not valid YAML: {why}") from None


def keyed(events: Iterator[Event]) -> Iterator[tuple[list[Any], Event, bool]]:
    """Each string, after the keys and indexes that lead to it, and whether it is itself a key."""
    path: list[Any] = []
    open_ones: list[tuple[bool, list[int]]] = []  # whether it is a mapping, and its items so far
    for event in events:
        if event.kind == "end":
            open_ones.pop()
            path.pop()
            continue
        is_key = False
        if open_ones:
            is_mapping, count = open_ones[-1]
            is_key = is_mapping and count[0] % 2 == 0
            if is_key or not is_mapping:
                path[-1] = event.text if is_key else count[0]
            count[0] += 1
        if event.kind != "scalar":
            open_ones.append((event.kind == "mapping", [0]))
            path.append(None)
        elif event.text is not None:
            yield path, event, is_key
