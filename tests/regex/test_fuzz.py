"""The fuzzer's check passes on its seeds, and can fail."""

import pytest

from tests.regex import fuzz, fuzz_regex


def test_most_seeds_are_compared_with_re():
    compared = [fuzz.check(data) for data in fuzz.seeds()]
    assert sum(compared) > len(compared) / 2


def test_a_wrong_answer_is_noticed(monkeypatch):
    forced = fuzz.forced
    monkeypatch.setattr(fuzz, "forced", lambda variant, source: forced(variant, source + "?"))
    with pytest.raises(AssertionError):
        fuzz.check(b"\1a+\0\1baa")


def test_most_seeds_are_compared_with_regex():
    compared = [fuzz_regex.check(data) for data in fuzz_regex.seeds()]
    assert sum(compared) > len(compared) / 2


def test_a_wrong_answer_in_the_dialect_of_regex_is_noticed(monkeypatch):
    monkeypatch.setattr(fuzz_regex.ours, "DEFAULT_VERSION", fuzz_regex.ours.V1)
    with pytest.raises(AssertionError):
        fuzz_regex.check(b"\1[[a]b]\0\1ab]")
