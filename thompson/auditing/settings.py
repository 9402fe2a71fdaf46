"""A project's settings, from `[tool.thompson.audit]` in its pyproject.toml."""

import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from thompson.auditing.libraries import Takers, takers
from thompson.auditing.sources.files import INSTALLED, from_here, project_folder

_KINDS: dict[str, tuple[tuple[type, ...], str]] = {
    "paths": ((list,), "a list of strings"),
    "exclude": ((list,), "a list of strings"),
    "max-length": ((int, float), "a number"),
    "strict": ((bool,), "true or false"),
    "baseline": ((str,), "a string"),
    "functions": ((dict,), "a table"),
}


@dataclass
class Settings:
    """`root` is the project's top folder, from which its globs and the baseline's paths count."""

    root: Path
    paths: list[Path] = field(default_factory=list)
    exclude: list[str] = field(default_factory=list)
    max_length: float | None = None
    strict: bool = False
    baseline: Path | None = None
    takers: Takers = field(default_factory=lambda: takers({}))


def settings_for(path: Path) -> Settings:
    """Those of the nearest project above a path, or else above the current folder.

    Raises `ValueError` for a mistake in them.
    """
    starts = [Path(os.path.abspath(path)), Path.cwd()]
    for folder in (each for start in starts for each in _folders_from(start)):
        file = folder / "pyproject.toml"
        try:
            if (table := _table_in(file)) is not None:
                return _settings(table, folder)
        except ValueError as mistake:
            raise ValueError(f"{from_here(file)}: {mistake}") from None
    return Settings(project_folder(starts[0]) or Path.cwd())


def _folders_from(start: Path) -> list[Path]:
    """Up to the top of its repository. An installed package has no settings."""
    folders = []
    for folder in (start, *start.parents):
        if folder.name in INSTALLED:
            break
        folders.append(folder)
        if os.path.exists(folder / ".git"):
            break
    return folders


def _table_in(file: Path) -> Any:
    if not os.path.isfile(file) or b"thompson" not in (data := file.read_bytes()):
        return None
    table: Any = tomllib.loads(data.decode("utf-8-sig"))
    for key in ("tool", "thompson", "audit"):
        table = table.get(key) if isinstance(table, dict) else None
    return table


def _settings(table: Any, root: Path) -> Settings:
    if not isinstance(table, dict):
        raise ValueError("tool.thompson.audit must be a table")
    for key, value in table.items():
        if key not in _KINDS:
            raise ValueError(f"[tool.thompson.audit] has no {key}; it has {', '.join(_KINDS)}")
        kinds, wanted = _KINDS[key]
        items = value if isinstance(value, list) else []
        if type(value) not in kinds or not all(isinstance(each, str) for each in items):
            raise ValueError(f"{key} must be {wanted}, not {value!r}")
    if not table.get("max-length", 0) >= 0:
        raise ValueError(f"max-length must be a number of characters, not {table['max-length']}")
    return Settings(
        root,
        [from_here(root / _portable(each)) for each in table.get("paths", [])],
        [_portable(each) for each in table.get("exclude", [])],
        table.get("max-length"),
        table.get("strict", False),
        from_here(root / _portable(table["baseline"])) if "baseline" in table else None,
        takers(table.get("functions", {})),
    )


def _portable(path: str) -> str:
    """A project's file must mean the same on every system, whichever it was written on."""
    return path.replace("\\", "/")
