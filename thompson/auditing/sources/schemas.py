"""The patterns of JSON Schema and OpenAPI files, with which a validator calls `search`."""

from pathlib import Path

from thompson import compile
from thompson.auditing.sites import Call, Location, Site
from thompson.auditing.sources.documents import decoded, json_events, keyed, yaml_events
from thompson.auditing.sources.files import MOST_BYTES, contents

SILENCER = compile(r"thompson:\s*ignore\b")
_KEY = compile(r"""\bpattern(?:Properties)?["']?\s*:""")
_SCHEMA_KEYS = {"$schema", "$ref", "$defs", "openapi", "swagger", "properties", "patternProperties"}
_MOST_PATTERNS = 50_000


def may_have_patterns(path: Path) -> bool:
    """Most such files are data, which need not even be valid."""
    with path.open("rb") as file:
        tail = b""
        while chunk := file.read(MOST_BYTES).replace(b"\0", b""):  # as UTF-16 has
            if _KEY.search((tail + chunk).decode("latin-1")):
                return True
            tail = chunk[-len("patternProperties': ") :]
    return False


def sites_in_document(path: Path) -> list[Site]:
    """In a document that is no schema, they count as constants. Raises `ValueError`."""
    text = decoded(contents(path))
    events = json_events(text) if path.suffix.lower() == ".json" else yaml_events(text)
    found = {}
    is_schema = False
    for keys, event, is_key in keyed(events):
        if is_key:
            is_schema |= event.text in _SCHEMA_KEYS
            is_pattern = keys[-2:-1] == ["patternProperties"]
        else:
            is_schema |= event.text == "string" and "type" in keys[-2:]
            is_pattern = keys[-1:] == ["pattern"]
        if is_pattern:
            found[event.region] = event.text
        if len(found) > _MOST_PATTERNS:
            raise ValueError(f"it has more than {_MOST_PATTERNS:,} patterns")
    silenced = _silenced_lines(text)
    return [
        Site(
            Location(path, *region),
            pattern,
            origin="schema" if is_schema else "constant",
            calls={Call("search")} if is_schema else set(),
            is_silenced=region[0] in silenced or region[2] in silenced,
        )
        for region, pattern in found.items()
    ]


def _silenced_lines(text: str) -> set[int]:
    lines = set()
    line, counted = 1, 0
    for match in SILENCER.finditer(text):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        lines.add(line)
    return lines
