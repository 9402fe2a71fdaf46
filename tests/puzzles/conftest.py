import warnings

import pytest

import nonogram


@pytest.fixture
def read(tmp_path):
    """Gives the puzzles, and keeps the notes in `read.notes`."""

    def load(content, name="pasted.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True, action="always") as notes:
            found = nonogram.load_all(tmp_path / name)
        load.notes = " ".join(str(note.message) for note in notes)
        return found if len(found) > 1 else found[0]

    return load
