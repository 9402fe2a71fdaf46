"""Which files to read."""

import os
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

from thompson.auditing.sites import Skipped

MOST_BYTES = 16 * 2**20  # of one file
INSTALLED = ("site-packages", "dist-packages")
NOTEBOOK = ".ipynb"
DOCUMENTS = (".json", ".yaml", ".yml")
_CODE = (".py", ".pyw", ".wsgi", NOTEBOOK)
_NOT_OURS = {*INSTALLED, "node_modules", ".tox", ".nox", ".eggs"}
_MADE_BY_TOOLS = {"__pycache__", ".git", ".hg", ".svn", ".ipynb_checkpoints"}
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")
_PROJECT_MARKS = ("pyproject.toml", "setup.py", "setup.cfg", ".git")
_SHEBANG_BYTES = 100


class Exclusions:
    """A glob is tried on a path and on each folder above it, by name and from the `root`."""

    def __init__(self, globs: Sequence[str], root: Path) -> None:
        self._globs = [Path(glob).as_posix() for glob in globs]
        self._root = root

    def __contains__(self, path: Path) -> bool:
        if not self._globs:
            return False
        whole = Path(os.path.abspath(path))
        names = [path.name, path.as_posix()]
        if whole.is_relative_to(self._root):
            inside = whole.relative_to(self._root)
            names += [*inside.parts, inside.as_posix(), *map(Path.as_posix, inside.parents[:-1])]
        return any(fnmatch(name, glob) for glob in self._globs for name in names)


def files_in(paths: Sequence[Path], excluded: Exclusions, skipped: list[Skipped]) -> list[Path]:
    """A file that is named is read whatever its name. Raises `OSError` if a path is missing."""
    found: dict[str, Path] = {}
    for path in paths:
        path.stat()
        for each in _inside(path, excluded, skipped) if path.is_dir() else [path]:
            if each in excluded:
                skipped.append(Skipped(each, "it is excluded", is_on_purpose=True))
            else:
                found.setdefault(os.path.realpath(each), each)
    covered = [path.resolve() for path in paths]
    # A hidden folder or a link may have been named too, or may lead back to what was.
    skipped[:] = [each for each in skipped if not _was_read(each, covered)]
    return list(found.values())


def _was_read(skip: Skipped, covered: list[Path]) -> bool:
    real = skip.path.resolve()
    if skip.path.is_symlink() and skip.path.is_dir():
        return any(real.is_relative_to(each) for each in covered)
    return not skip.is_on_purpose and skip.path.name.startswith(".") and real in covered


def _inside(top: Path, excluded: Exclusions, skipped: list[Skipped]) -> Iterator[Path]:
    def note(error: OSError) -> None:
        skipped.append(Skipped(Path(error.filename), str(error.strerror)))

    for folder, folders, names in os.walk(top, onerror=note):
        folders[:] = [n for n in sorted(folders) if _is_entered(Path(folder, n), excluded, skipped)]
        for path in (Path(folder, name) for name in sorted(names)):
            if path.suffix.lower() in DOCUMENTS or is_code(path):
                if path.is_file():
                    yield path
                else:
                    skipped.append(Skipped(path, "it is a broken link, or no ordinary file"))


def _is_entered(folder: Path, excluded: Exclusions, skipped: list[Skipped]) -> bool:
    if folder.name in _MADE_BY_TOOLS:
        return False
    if folder in excluded:
        skipped.append(Skipped(folder, "it is excluded", is_on_purpose=True))
    elif folder.name in _NOT_OURS or any(os.path.exists(folder / x) for x in _ENVIRONMENT_MARKS):
        skipped.append(Skipped(folder, "it holds installed packages", is_on_purpose=True))
    elif folder.is_symlink():
        skipped.append(Skipped(folder, "it is a link to a folder; name it, or exclude it"))
    elif not folder.name.startswith("."):
        return True
    elif any(is_code(path) and path not in excluded for path in _inside(folder, excluded, [])):
        skipped.append(Skipped(folder, "it is a hidden folder with code; name it, or exclude it"))
    return False


def is_code(path: Path) -> bool:
    """By its suffix, or by its first line if it is a script without one."""
    if path.suffix or not path.is_file():
        return path.suffix.lower() in _CODE
    try:
        with path.open("rb") as file:
            first = file.readline(_SHEBANG_BYTES)
    except OSError:
        return False
    return first.startswith(b"#!") and (b"python" in first or b"uv run" in first)


def contents(path: Path) -> bytes:
    with path.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise ValueError(f"it has more than {MOST_BYTES:,} bytes")
    return data


def from_here(path: Path) -> Path:
    """As it is best shown: from the current folder, if it lies in that."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def import_root(path: Path) -> Path:
    """The folder from which a file's top package is imported."""
    outside = (each for each in path.parents if not os.path.exists(each / "__init__.py"))
    return next(outside, path.parent)


def project_folder(path: Path) -> Path | None:
    """The nearest folder, from this one up, that looks like the top of a project."""
    for folder in (path, *path.parents):
        if folder.name in INSTALLED:
            break
        if any(os.path.exists(folder / mark) for mark in _PROJECT_MARKS):
            return folder
    return None


def neighbours(path: Path, excluded: Exclusions) -> list[Path]:
    """The code that may use a file's names: its project, or else its package or its folder."""
    root = import_root(path)
    folder = project_folder(path.parent)
    if folder is None and root == path.parent:
        return [
            each for each in sorted(root.glob("*.py")) if each.is_file() and each not in excluded
        ]
    found = _inside(folder or root / path.relative_to(root).parts[0], excluded, [])
    return [each for each in found if is_code(each) and each not in excluded]
