"""The README's first command in a new clone, beside the same at another commit.

usage: python -m tests.benchmarks.install [COMMIT]     (default: the first release)
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.timing import header, row, seconds
from tests.shared import ROOT


def install(commit):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.check_call(["git", "clone", "-q", ROOT, folder])
        subprocess.check_call(["git", "checkout", "-q", commit], cwd=folder)
        command = re.search(r"```sh\n(.*)", Path(folder, "README.md").read_text("utf-8"))[1]
        options = {"shell": True, "cwd": folder, "check": True, "capture_output": True}
        took = seconds(lambda: subprocess.run(command, **options), 1)
        lines = [path.read_bytes().count(b"\n") for path in Path(folder).glob("build/**/*.c")]
    row(commit, f"{took:.0f}", len(lines), f"{sum(lines):,}")
    return took


if __name__ == "__main__":
    header("commit", "seconds", "compiled modules", "lines of C")
    ours, theirs = install("HEAD"), install(sys.argv[1] if sys.argv[1:] else "2a039d8")
    print(f"\nratio: {ours / theirs:.2f}")
