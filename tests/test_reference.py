"""Every public name is explained, its example runs, and the reference pages are up to date."""

import doctest
import inspect
import pkgutil
import re
import shutil
import sys
from importlib import import_module

import pytest

import thompson
from tests import reference
from tests.shared import ROOT

MODULES = [import_module(name) for name in reference.RETURNED]
EXPORTED = [(module, thing) for module in MODULES for thing in reference.exported(module)]
RETURNED = [
    (import_module(name), pkgutil.resolve_name(kind))
    for name, kinds in reference.RETURNED.items()
    for kind in kinds
]
ALIASES = {"prefixmatch"}


def unexplained(function, *docstrings):
    names = re.findall(r"(?m)^\*{0,2}(\w+)", "\n".join(reference.parameters(function)))
    return [name for name in names if not re.search(rf"`{name}`|\b{name}:", " ".join(docstrings))]


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_every_name_and_argument_is_explained(module):
    for name in module.__all__:
        assert reference.is_ours(getattr(module, name)) or f"`{name}`" in module.__doc__
    for owner, thing in EXPORTED + RETURNED:
        if owner is not module or thing.__name__ in ALIASES:
            continue
        if (owner, thing) in EXPORTED:
            assert ">>>" in thing.__doc__, thing
            if (
                reference.public_name(thing) not in reference.NOT_CALLED
                and "Error" not in thing.__name__
            ):
                assert unexplained(thing, thing.__doc__) == [], thing
        for _, member in reference.members(thing) if inspect.isclass(thing) else ():
            assert member.__doc__, member
            if inspect.isroutine(member):
                assert unexplained(member, member.__doc__, thing.__doc__) == [], member


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_the_examples_run(module, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    for thing in (thing for owner, thing in EXPORTED + RETURNED if owner is module):
        names = {name: getattr(module, name) for name in module.__all__} | {"thompson": thompson}
        runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, names, str(thing), None, 0))
    assert runner.tries and not runner.failures


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="argparse lays out its help differently")
def test_the_pages_are_up_to_date():
    written = {path.name: path.read_text("utf-8") for path in reference.FOLDER.iterdir()}
    assert written == reference.pages(), "run: python -m tests.reference"
