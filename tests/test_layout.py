"""The rules of docs/architecture.md that no linter checks."""

import ast
import re

import pytest

from tests.shared import ROOT

SOURCES = [
    path
    for package in ("thompson", "nonogram")
    for path in sorted((ROOT / package).rglob("*"))
    if path.suffix in (".py", ".pyi", ".pxd", ".h", ".html", ".js")
]
# Each may use only those of a lower rank. import-linter cannot see what is cimported.
ENGINE_RANKS = {"simd": 0, "machinery": 1, "strategy": 3, "partial": 3}
ENGINE_RANKS |= dict.fromkeys(["backtrack", "backward", "dfa", "literals", "prefilter"], 2)


def test_no_method_stands_outside_its_class():
    for path in SOURCES:
        for node in ast.parse(path.read_text("utf-8")).body if path.suffix == ".py" else ():
            if isinstance(node, ast.FunctionDef):
                assert "self" not in [argument.arg for argument in node.args.args], path


@pytest.mark.parametrize("engine", sorted(set(ENGINE_RANKS) - {"simd"}))
def test_an_engine_uses_only_those_below_it(engine):
    files = [path for path in SOURCES if path.parent == ROOT / "thompson/engines" / engine]
    text = "".join(path.read_text("utf-8") for path in files)
    used = set(re.findall(r"thompson\.engines\.(\w+)", text)) - {engine}
    assert used and all(ENGINE_RANKS[other] < ENGINE_RANKS[engine] for other in used)
    assert not re.search(r"thompson\.(api|trace|cli)", text)
    assert engine == "partial" or "thompson.automata" not in text
