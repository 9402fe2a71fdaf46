"""The rules of docs/architecture.md that no linter checks."""

import ast
import re
from collections import defaultdict

import pytest

from tests.shared import ROOT

SOURCES = [
    path
    for package in ("thompson", "nonogram")
    for path in sorted((ROOT / package).rglob("*"))
    if path.suffix in (".py", ".pyi", ".pxd", ".h", ".html", ".js")
]
# Each may use only those of a lower rank. import-linter cannot see what is cimported.
ENGINE_RANKS = {path.parent.name: 2 for path in (ROOT / "thompson/engines").glob("*/__init__.py")}
ENGINE_RANKS |= {"simd": 0, "machinery": 1, "tagged": 3, "partial": 3, "strategy": 4}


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


def test_no_two_classes_of_the_engine_share_a_name():
    homes = defaultdict(set)
    for path in SOURCES:
        if path.is_relative_to(ROOT / "thompson") and path.suffix in (".py", ".pxd"):
            definition = r"(?m)^(?:class|cdef class|cdef struct) _?(\w+)[(:]"
            for name in re.findall(definition, path.read_text("utf-8")):
                homes[name].add(path.with_suffix(""))
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
