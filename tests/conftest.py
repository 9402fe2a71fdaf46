import io
import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

from tests.shared import ROOT

JOINED = (".py", ".pxd", ".h")
QUICK_EXAMPLES, ALL_EXAMPLES = 15, 150
PASSED_QUICKLY = "thompson/passed-quickly"  # a key of pytest's cache


def pytest_addoption(parser):
    parser.addoption(
        "--all",
        action="store_true",
        help="also run the slow tests, and draw more random cases; needs the test-all extra",
    )
    parser.addoption(
        "--rest",
        action="store_true",
        help="leave out the tests that passed in the last quick run, unless they are random",
    )


def pytest_terminal_summary(terminalreporter, config):
    if not config.getoption("--all") and hasattr(config, "cache"):
        passed = terminalreporter.stats.get("passed", [])
        config.cache.set(PASSED_QUICKLY, [report.nodeid for report in passed])


def pytest_collection_modifyitems(config, items):
    if config.getoption("--rest"):
        passed = set(config.cache.get(PASSED_QUICKLY, []))
        items[:] = [
            item
            for item in items
            if item.nodeid not in passed or is_hypothesis_test(getattr(item, "obj", None))
        ]


def pytest_configure(config):
    usual = ALL_EXAMPLES if config.getoption("--all") else QUICK_EXAMPLES
    settings.register_profile(
        "seeded",
        derandomize=True,
        database=None,
        deadline=None,
        max_examples=int(os.environ.get("EXAMPLES", usual)),
        suppress_health_check=list(HealthCheck),
    )
    settings.load_profile("seeded")


def pytest_ignore_collect(collection_path, config):
    if collection_path.name == "test_scanning.py" and not config.getoption("--all"):
        return True  # it cannot even be imported without the scan extra


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("--all"):
        pytest.skip("slow; run it with --all")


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
