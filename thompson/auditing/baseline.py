"""The findings that a project has accepted. A fingerprint stays the same when lines move."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from thompson import compile
from thompson.auditing.sites import Site, Skipped

_INSTALLED_AT = compile(r"^.*/(?:site-packages|dist-packages|lib/python[\d.]+t?|Lib)/")
_DIGITS = 20
_LONGEST_SHOWN = 200  # characters of a pattern, which is there only for whoever reviews the file


class Fingerprints:
    """Of a file's path and a pattern. Copies in one file are numbered, so a new one is new."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._copies: Counter[str] = Counter()

    def of_site(self, site: Site) -> str:
        what = site.source if site.pattern is None else site.pattern
        return self._next(site.location.path, what, site.flags)

    def of_skipped(self, skip: Skipped) -> str:
        return self._next(skip.path, "skipped", bool(skip.line))

    def name_of(self, path: Path) -> str:
        whole = Path(os.path.abspath(path))
        if whole.is_relative_to(self._root):
            return whole.relative_to(self._root).as_posix()
        return _INSTALLED_AT.sub("", path.as_posix())  # which differs from machine to machine

    def _next(self, path: Path, *what: object) -> str:
        digest = hashlib.sha256(ascii((self.name_of(path), *what)).encode()).hexdigest()[:_DIGITS]
        self._copies[digest] += 1
        return f"{digest}:{self._copies[digest]}"


def read_baseline(path: Path) -> set[str]:
    """A report in JSON serves as well. Raises `ValueError` if the file is neither."""
    try:
        whole = json.loads(path.read_bytes())
        return {entry["fingerprint"] for entry in _accepted_in(whole)}
    except json.JSONDecodeError as mistake:
        problem = f"line {mistake.lineno}: {mistake.msg}"
    except (UnicodeError, LookupError, TypeError, AttributeError, RecursionError):
        problem = "it has no list of findings with fingerprints"
    raise ValueError(f"{path} is no baseline: {problem}")


def _accepted_in(whole: Any) -> Iterator[Any]:
    yield from whole["findings"]
    yield from whole.get("unexamined", [])
    yield from (entry for entry in whole.get("others", []) if entry["status"] == "accepted")


def baseline_text(
    findings: Iterable[tuple[str, str, str]], gaps: Iterable[tuple[str, str, str]]
) -> str:
    """Each entry is a file's name, what is accepted there, and its fingerprint."""

    def records(entries: Iterable[tuple[str, str, str]]) -> list[dict[str, str]]:
        return [
            {"file": file, "what": what[:_LONGEST_SHOWN], "fingerprint": fingerprint}
            for file, what, fingerprint in sorted(entries)
        ]

    return json.dumps({"findings": records(findings), "unexamined": records(gaps)}, indent=2) + "\n"
