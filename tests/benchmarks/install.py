"""The README's commands, each in a new clone, and its first beside the same at another commit.

usage: python -m tests.benchmarks.install [COMMIT]     (default: the first release)
"""

import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.benchmarks.timing import header, row, seconds
from tests.shared import ROOT


@contextmanager
def clone(commit):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.check_call(["git", "clone", "-q", ROOT, folder])
        subprocess.check_call(["git", "checkout", "-q", commit], cwd=folder)
        yield Path(folder)


def commands(folder):
    return re.findall(r"```sh\n(.*)", (folder / "README.md").read_text("utf-8"))


def timed(command, folder):
    options = {"shell": True, "cwd": folder, "check": True, "capture_output": True}
    return seconds(lambda: subprocess.run(command, **options), 1)


def install(commit):
    with clone(commit) as folder:
        took = timed(commands(folder)[0], folder)
        lines = [path.read_bytes().count(b"\n") for path in folder.glob("build/**/*.c")]
    row(commit, f"{took:.0f}", len(lines), f"{sum(lines):,}")
    return took


def install_and_test():
    with clone("HEAD") as folder:
        command = next(each for each in commands(folder) if "pytest" in each)
        installing, testing = (timed(part, folder) for part in command.rsplit("&&", 1))
    print(f"the test command: {installing:.0f} s to install, {testing:.0f} s to run the tests")


if __name__ == "__main__":
    header("commit", "seconds", "compiled modules", "lines of C")
    ours, theirs = install("HEAD"), install(sys.argv[1] if sys.argv[1:] else "2a039d8")
    print(f"\nratio: {ours / theirs:.2f}")
    install_and_test()
