"""Optional dependencies, imported when they are first needed."""

from importlib import import_module
from typing import Any

from nonogram.errors import PuzzleError

_PACKAGE_NAMES = {"PIL": "Pillow", "cv2": "OpenCV", "reportlab": "ReportLab"}


def missing(package: str, extra: str) -> PuzzleError:
    advice = f"in a clone of the project, run pip install '.[{extra}]'"
    return PuzzleError(f"this needs {package}, from the extra '{extra}': {advice}")


def optional(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        top_module = module.partition(".")[0]
        raise missing(_PACKAGE_NAMES.get(top_module, top_module), extra) from None
