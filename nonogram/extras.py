"""Optional dependencies, imported when they are first needed."""

from importlib import import_module
from typing import Any

from nonogram.errors import PuzzleError


def missing(package: str, extra: str) -> PuzzleError:
    return PuzzleError(f"this needs {package}: in the checkout, run pip install '.[{extra}]'")


def optional(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise missing(module.partition(".")[0], extra) from None
