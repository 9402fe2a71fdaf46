"""Whole programs under `python -m thompson run`, start-up included."""

from tests.benchmarks.timing import header, in_turns, row
from tests.regex.programs import PROGRAMS, output_of

if __name__ == "__main__":
    header("program", "on `re`, s", "speed-up")
    for name, size in PROGRAMS.items():
        assert output_of(name, size, True) == output_of(name, size, False), name
        works = [lambda on=on: output_of(name, size, on) for on in (False, True)]  # noqa: B023
        theirs, ours = in_turns(*works, least=5)
        row(name.replace("_", " "), f"{theirs:.2f}", f"{theirs / ours:.2f}")
