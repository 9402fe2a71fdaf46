import io
import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES

import pytest
from hypothesis import HealthCheck, settings

from tests.shared import ROOT

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", 150)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
JOINED = (".py", ".pxd", ".h")


def pytest_sessionstart(session):
    """Stop if a compiled module is older than its source, as the tests would pass on old code."""
    for declarations in [*ROOT.glob("thompson/**/*.pxd"), *ROOT.glob("nonogram/**/*.pxd")]:
        if declarations.stem == "__init__":  # the whole folder is one module
            sources = [path for path in declarations.parent.iterdir() if path.suffix in JOINED]
            sources.remove(declarations.with_suffix(".py"))
        elif declarations.with_stem("__init__").exists():
            continue
        elif declarations.with_suffix(".py").exists():
            sources = [declarations, declarations.with_suffix(".py")]
        else:
            continue
        built = declarations.with_suffix(EXTENSION_SUFFIXES[0])
        newest = max(sources, key=lambda path: path.stat().st_mtime)
        if not built.exists() or built.stat().st_mtime < newest.stat().st_mtime:
            name = newest.relative_to(ROOT)
            pytest.exit(f"{name} has changed since it was compiled; run: pip install -e .", 1)


@pytest.fixture
def command(capsys, monkeypatch):
    """Run a command's `main` here, and give (exit status, standard output, standard error)."""

    def run(main, *arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        monkeypatch.setenv("COLUMNS", "80")
        monkeypatch.delenv("FORCE_COLOR", raising=False)
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
