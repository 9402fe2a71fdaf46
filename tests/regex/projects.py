"""Small projects for the audit to read."""

from pathlib import Path
from textwrap import dedent

import pytest

from thompson.auditing.libraries import takers
from thompson.auditing.reading import survey_files
from thompson.auditing.sources.files import Exclusions

HANGS = r"^(\w+\s?)*$"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**files):
        paths = [Path(name.replace("_DIR_", "/") + ".py") for name in files]
        for path, text in zip(paths, files.values(), strict=True):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else dedent(text).encode())
        return paths

    return write


def survey_of(*paths):
    return survey_files(paths, Exclusions([], Path.cwd()), takers({}))
