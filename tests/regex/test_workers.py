"""The Python children of a program under `thompson run`, and the switch in the environment."""

import multiprocessing
import os
import subprocess
import sys
import venv

import pytest

RUN = [sys.executable, "-m", "thompson", "run"]
# Whether `re` is ours, by a pattern that only we take, and then a search on which `re` would hang.
CHECK = """
import re

def is_safe(*_):
    try:
        re.compile("(?<=a+)b")
    except re.error:
        return False
    return re.search("(a+)+b", "a" * 100) is None
"""


def output(*command, cwd=None, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "THOMPSON_INSTALL"}
    done = subprocess.run(
        command, cwd=cwd, env=environment | variables, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return done.stdout.strip()


@pytest.mark.slow
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_pools(method, tmp_path):
    (tmp_path / "main.py").write_text(f"""{CHECK}
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

if __name__ == "__main__":
    context = multiprocessing.get_context({method!r})
    with context.Pool(1) as pool:
        print(pool.apply(is_safe))
    with ProcessPoolExecutor(1, context) as executor:
        print(executor.submit(is_safe).result())
""")
    assert output(*RUN, "main.py", cwd=tmp_path).split() == ["True"] * 2
    assert output(sys.executable, "main.py", cwd=tmp_path).split() == ["False"] * 2


@pytest.mark.parametrize("flags", [[], ["-I"]], ids=str)
def test_a_subprocess(flags):
    child = [sys.executable, *flags, "-c", CHECK + "print(is_safe())"]
    assert output(*RUN, "-c", f"import subprocess; subprocess.run({child!r})") == "True"


@pytest.mark.slow
def test_xdist(tmp_path):
    test = "def test_it(worker_id):\n    assert worker_id == 'gw0' and is_safe()\n"
    (tmp_path / "test_it.py").write_text(CHECK + test)
    assert "1 passed" in output(*RUN, "-m", "pytest", "-n1", cwd=tmp_path)


@pytest.mark.parametrize(
    ("value", "expected"),
    [(on, "True True") for on in ("1", "yes")]
    + [(off, "False False") for off in ("0", "", "false", "No", "OFF ", '"0"')],
)
def test_the_switch(value, expected):
    code = CHECK + "import sys; print(is_safe(), 'thompson' in sys.modules)"
    assert output(sys.executable, "-c", code, THOMPSON_INSTALL=value) == expected


BUDGET = """
import re
try:
    re.search(r"(.+)(.+)\\2\\1\\b\\B", "ab" * 2000)
except re.error as error:
    print(str(error).split()[-1])
"""


@pytest.mark.parametrize("option", [["--budget", "1e3"], ["--budget=1_000"]], ids=str)
def test_children_get_the_budget(option):
    code = f"{BUDGET}import subprocess; subprocess.run({[sys.executable, '-c', BUDGET]!r})"
    assert output(*RUN, *option, "-c", code).split() == ["1,000"] * 2


def test_a_bad_budget_in_the_environment_only_warns():
    variables = os.environ | {"THOMPSON_INSTALL": "1", "THOMPSON_BUDGET": "much"}
    command = [sys.executable, "-c", CHECK + "print(is_safe())"]
    done = subprocess.run(command, env=variables, capture_output=True, text=True)
    assert done.stdout == "True\n" and "THOMPSON_BUDGET is ignored" in done.stderr


def test_a_child_that_lacks_thompson_runs_as_before(tmp_path):
    venv.create(tmp_path)
    python = tmp_path / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    child = [str(python), "-E", "-c", CHECK + "print(is_safe())"]
    assert output(*RUN, "-c", f"import subprocess; subprocess.run({child!r})") == "False"
