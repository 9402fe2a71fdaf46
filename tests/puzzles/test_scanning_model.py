"""The recogniser takes one model by its name."""

import sys

import pytest

from nonogram import PuzzleError


@pytest.mark.slow
def test_another_model_is_not_taken_in_its_place(tmp_path, monkeypatch):
    from nonogram.scan.recogniser import _model_file

    (models := tmp_path / "rapidocr" / "models").mkdir(parents=True)
    (models.parent / "__init__.py").touch()
    (models / "PP-OCRv9_rec_small.onnx").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "rapidocr", raising=False)
    with pytest.raises(PuzzleError, match="has the model PP-OCRv6_rec_small.onnx"):
        _model_file()
    (models / "PP-OCRv6_rec_small.onnx").touch()
    assert _model_file() == models / "PP-OCRv6_rec_small.onnx"
