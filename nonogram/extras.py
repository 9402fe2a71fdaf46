"""Optional dependencies, imported when they are first needed."""

from importlib import import_module
from typing import Any

from nonogram.errors import PuzzleError


def optional(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise PuzzleError(
            f"this needs {module.partition('.')[0]}: in the checkout, run pip install '.[{extra}]'"
        ) from None
