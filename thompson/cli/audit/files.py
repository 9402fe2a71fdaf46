"""Which files to read, and where an import leads."""

import os
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

_NOT_OURS = {"site-packages", "dist-packages", "node_modules", "__pycache__"}


def python_files(paths: Sequence[str], excluded: Sequence[str], notes: list[str]) -> list[Path]:
    """A file that is named is read whatever its name. Raises `OSError` if a path is missing."""
    found: dict[str, Path] = {}
    for path in map(Path, paths):
        path.stat()
        for each in _inside(path, excluded, notes) if path.is_dir() else [path]:
            if not _is_excluded(each, excluded):
                found.setdefault(os.path.realpath(each), each)
    return list(found.values())


def _inside(top: Path, excluded: Sequence[str], notes: list[str]) -> Iterator[Path]:
    def note(error: OSError) -> None:
        notes.append(f"{error.filename}: {error.strerror}")

    for folder, folders, names in os.walk(top, onerror=note):
        folders[:] = sorted(name for name in folders if _is_wanted(Path(folder, name), excluded))
        paths = [Path(folder, name) for name in sorted(names) if name.endswith((".py", ".pyw"))]
        yield from filter(os.path.isfile, paths)


def _is_wanted(folder: Path, excluded: Sequence[str]) -> bool:
    if folder.name.startswith(".") or folder.name in _NOT_OURS or _is_excluded(folder, excluded):
        return False
    return not os.path.exists(folder / "pyvenv.cfg")


def _is_excluded(path: Path, excluded: Sequence[str]) -> bool:
    globs = [glob.rstrip("/") for glob in excluded]
    return any(fnmatch(name, glob) for glob in globs for name in (path.name, path.as_posix()))


def import_roots(importer: Path, level: int) -> list[Path]:
    """The folders in which an import may be found. `level` is its number of leading dots."""
    folders = list(importer.parents)
    if level:
        return folders[level - 1 : level]
    outside = next((each for each in folders if not os.path.exists(each / "__init__.py")), None)
    return [each for each in (outside, Path.cwd()) if each is not None]


def module_file(stem: Path) -> Path | None:
    candidates = (stem / "__init__.py", stem.parent / f"{stem.name}.py")
    return next(filter(os.path.isfile, candidates), None)
