"""The curated workloads of BurntSushi's rebar: from a checkout, or from an extract of one."""

import json
import re
import sys
import tomllib
from pathlib import Path

from tests.benchmarks.texts import STDLIB

NOT_FROM_REBAR = "everyday/"
STAND_IN = "stdlib"


def _pattern(folder, given):
    """None unless it is a single pattern."""
    given = given if isinstance(given, dict) else {"patterns": given}
    patterns = given.get("patterns", [])
    if "path" in given:
        content = (folder / "regexes" / given["path"]).read_text("utf-8").strip()
        patterns = content.splitlines() if "per-line" in given else content
    patterns = [patterns] if isinstance(patterns, str) else patterns
    patterns = map(re.escape, patterns) if given.get("literal") else patterns
    patterns = [given.get("prepend", "") + each + given.get("append", "") for each in patterns]
    return (
        "|".join(patterns) if len(patterns) == 1 or given.get("per-line") == "alternate" else None
    )


def _haystack(folder, given):
    given = given if isinstance(given, dict) else {"contents": given}
    data = given.get("contents", "").encode()
    if "path" in given:
        data = (folder / "haystacks" / given["path"]).read_bytes()
    if given.get("utf8-lossy"):
        data = data.decode("utf-8", "replace").encode()
    lines = (data.strip() if given.get("trim") else data).splitlines(keepends=True)
    data = b"".join(lines[given.get("line-start") : given.get("line-end")]) * given.get("repeat", 1)
    return given.get("prepend", "").encode() + data + given.get("append", "").encode()


def _typed(pattern, data, ignores_case, is_unicode):
    pattern = "(?i)" + pattern if ignores_case else pattern
    return (pattern, data.decode()) if is_unicode else (pattern.encode(), data)


def workloads(checkout, models):
    """(name, model, pattern, text) for each search that rebar runs on Python's `re`.

    The files are as its FORMAT.md defines them.
    """
    folder = Path(checkout, "benchmarks")
    for path in sorted((folder / "definitions/curated").glob("*.toml")):
        for bench in tomllib.loads(path.read_text("utf-8")).get("bench", []):
            if "python/re" not in bench["engines"]:
                continue
            name, model = f"{path.stem}/{bench['name']}", bench["model"]
            if model not in models or (pattern := _pattern(folder, bench["regex"])) is None:
                print(f"left out {name}: it is not a search for one pattern", file=sys.stderr)
                continue
            data = _haystack(folder, bench["haystack"])
            options = bench.get("case-insensitive"), bench.get("unicode")
            yield name, model, *_typed(pattern, data, *options)


def _extracted_haystack(folder, entry):
    if "text" in entry:
        return entry["text"].encode()
    paths = STDLIB if entry["file"] == STAND_IN else [folder / entry["file"]]
    lines = b"".join(map(Path.read_bytes, paths)).splitlines(keepends=True)
    return b"".join(lines[: entry.get("lines")])


def extracted(path):
    """The same from a JSON list, for a machine that cannot fetch rebar and its large texts.

    An entry has a `name`, a `model`, a `pattern`, and the booleans `ignorecase` and `unicode`. Its
    haystack is `text`, or the first `lines` of a `file` beside the list. The file "stdlib" is the
    standard library's source, standing in for a text of rebar's; the name then says so.
    """
    for entry in json.loads(Path(path).read_text("utf-8")):
        name = entry["name"]
        if name.startswith(NOT_FROM_REBAR):
            continue
        if entry.get("file") == STAND_IN:
            name += ", on another text"
        data = _extracted_haystack(Path(path).parent, entry)
        options = entry["ignorecase"], entry["unicode"]
        yield name, entry["model"], *_typed(entry["pattern"], data, *options)
