"""All that a frozen program needs of one package."""

import ast
import sys
from collections.abc import Iterator
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, get_package_paths

_SOURCES = ["**/*.pxd", "**/*.h", "**/*.pyi"]


def contents_of(package: str) -> tuple[list[str], list[tuple[str, str]]]:
    """Its modules, with the standard ones that they import, and its data files."""
    root = Path(get_package_paths(package)[1])
    compiled = EXTENSION_SUFFIXES[0]
    modules: set[str] = set()
    for path in [*root.rglob("*.py"), *root.rglob(f"*{compiled}")]:
        if path.parent.name == "freezing":
            continue
        if path.suffix == ".py":
            modules.update(_standard_imports(path))
        folder = path.parent.relative_to(root.parent).parts
        name = path.name.partition(".")[0]
        is_joined = path.with_name(f"__init__{compiled}").exists()  # then it is no module itself
        modules.add(".".join(folder if is_joined or name == "__init__" else (*folder, name)))
    return sorted(modules), collect_data_files(package, excludes=_SOURCES)


def _standard_imports(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_bytes())):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        names += [node.module or ""] if isinstance(node, ast.ImportFrom) else []
        yield from (name for name in names if name.partition(".")[0] in sys.stdlib_module_names)
