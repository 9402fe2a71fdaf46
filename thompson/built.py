"""Tell the user of an unbuilt checkout how to build it."""

import os
from importlib.machinery import EXTENSION_SUFFIXES


def require(module: str) -> None:
    root = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    stem = os.path.join(root, *module.split("."))
    if not any(os.path.exists(stem + suffix) for suffix in EXTENSION_SUFFIXES):
        raise ImportError(
            f"{module} is not compiled for this Python. Build it with: pip install -e {root}"
        )
