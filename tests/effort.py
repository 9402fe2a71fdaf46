"""How many random cases a test draws. `conftest.py` sets the usual number for the run."""

from math import ceil

from hypothesis import settings


def examples(factor):
    """Settings for a test that draws `factor` times the usual number."""
    return settings(max_examples=ceil(factor * settings.default.max_examples))
