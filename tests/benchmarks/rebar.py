"""Workloads from a checkout of BurntSushi's rebar, as its FORMAT.md defines them."""

import re
import tomllib
from pathlib import Path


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


def workloads(checkout, models):
    """(name, model, pattern, text) for each curated benchmark that rebar runs on Python's `re`."""
    folder = Path(checkout, "benchmarks")
    for path in sorted((folder / "definitions/curated").glob("*.toml")):
        for bench in tomllib.loads(path.read_text("utf-8")).get("bench", []):
            if bench["model"] not in models or "python/re" not in bench["engines"]:
                continue
            if (pattern := _pattern(folder, bench["regex"])) is not None:
                pattern = "(?i)" * bench.get("case-insensitive", False) + pattern
                data = _haystack(folder, bench["haystack"])
                pair = (
                    (pattern, data.decode()) if bench.get("unicode") else (pattern.encode(), data)
                )
                yield f"{path.stem}/{bench['name']}", bench["model"], *pair
