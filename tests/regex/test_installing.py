"""`install` and `thompson run`, and patterns in the hands of other libraries."""

import copy
import pickle
import re
import subprocess
import sys
import zipfile
from re import search as imported_earlier

import hypothesis
import pytest

import thompson
from tests.regex.programs import PROGRAMS, output_of


@pytest.fixture
def installed():
    thompson.install()
    yield
    thompson.uninstall()


def test_patterns_and_matches_pass_for_res_own():
    pattern = thompson.compile("(a)", re.I)
    assert isinstance(pattern, re.Pattern) and isinstance(pattern, thompson.Pattern)
    assert isinstance(pattern.match("a"), re.Match)
    assert re.compile(pattern) is copy.deepcopy(pattern) is pattern
    assert re.sub(pattern, r"\1\1", "A") == "AA"
    with pytest.raises(thompson.error):
        re.compile("(")
    with pytest.raises(TypeError, match="cannot pickle"):
        pickle.dumps(pattern.match("a"))


@pytest.mark.slow
def test_pandas():
    import pandas

    def results(engine):
        series, pattern = (
            pandas.Series(["a1", "B22", None], dtype=object),
            engine.compile(r"(?i)[ab](\d)"),
        )
        found = [
            getattr(series.str, name)(pattern) for name in ("findall", "count", "extract", "split")
        ]
        found += [
            series.replace(pattern, "*", regex=True),
            series.str.replace(pattern, r"\1", regex=True),
        ]
        return [each.to_json() for each in found]

    assert results(thompson) == results(re)
    assert '"*2"' in results(thompson)[4]


@pytest.mark.slow
def test_pydantic():
    import pydantic

    class Model(pydantic.BaseModel):
        name: str = pydantic.Field(pattern=thompson.compile("^(?=a)(a+)+$", re.I))

    assert Model(name="AA").name == "AA"
    with pytest.raises(pydantic.ValidationError):
        Model(name="a" * 100 + "!")


@pytest.mark.slow
def test_pytest_jsonschema_and_hypothesis():
    import jsonschema

    pattern = thompson.compile(r"k\d", re.I)
    with pytest.raises(KeyError, match=pattern):
        raise KeyError("K1")
    validator = jsonschema.Draft7Validator({"pattern": pattern})
    assert validator.is_valid("K1") and not validator.is_valid("K")
    assert pattern.search(hypothesis.find(hypothesis.strategies.from_regex(pattern), bool))


def test_install_and_uninstall():
    before = re.compile("a")
    thompson.install()
    try:
        during = re.compile(r"(\w+) \1")
        assert not during.linear
        assert imported_earlier("(a+)+b", "a" * 10_000) is None
        assert re.compile(before) is before and pickle.loads(pickle.dumps(before)).match("a")
        stored = pickle.dumps(during)
    finally:
        thompson.uninstall()
    assert isinstance(during, thompson.Pattern)
    assert not isinstance(re.compile(r"(\w+) \1"), thompson.Pattern)
    assert not isinstance(pickle.loads(stored), thompson.Pattern)


def test_an_installed_pattern_looks_as_before(installed):
    pattern = re.compile("a", re.I)
    assert (repr(pattern), pattern.flags) == ("re.compile('a', re.IGNORECASE)", re.I | re.U)
    assert repr(pattern.match("a")) == "<re.Match object; span=(0, 1), match='a'>"
    assert re._parser.parse("a").getwidth() == (1, 1)
    scanner = re.Scanner([(r"(a+)b\1", "pair"), (" ", None)])
    assert scanner.scan("aba aab") == (["pair"], "aab")
    assert type(scanner.scanner) is re.Pattern and not scanner.scanner.linear
    assert [match.lastindex for match in scanner.scanner.finditer(" aba")] == [2, 1]


def test_what_we_cannot_take_is_left_to_re_with_a_warning(installed):
    with pytest.warns(RuntimeWarning, match=r"b'\(\?L\)x'.*LOCALE") as caught:
        assert re.compile(b"(?L)x").match(b"x")
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(RuntimeWarning, match="LOCALE"):
        assert re.Scanner([(b"a", 1), (b"b", 2)], re.L).scan(b"ba") == ([2, 1], b"")


LINES = "".join(f"line {number * 7919 % 1999} of the file\n" for number in range(2000))
REPEATED_LINE = r"(?m)^(.+)$(?=[\s\S]*^\1$)"


@pytest.mark.slow
def test_a_call_that_re_can_finish_gets_its_answer(installed):
    assert re.findall(REPEATED_LINE, LINES) == ["line 0 of the file"]
    with pytest.raises(thompson.BudgetError):
        thompson.findall(REPEATED_LINE, LINES, thompson.BACKREFS)


def test_the_budget_holds_for_every_pattern_and_the_error_says_how_to_set_it(installed):
    calls = [re.compile(REPEATED_LINE).findall, re.Scanner([(r"(.+)(.+)\2\1\0", 1)], re.S).scan]
    thompson.install(budget=1e6)
    for call in calls:
        with pytest.raises(
            thompson.BudgetError, match=r"install\(budget=.*--budget.*now 1,000,000"
        ):
            call(LINES)
    thompson.install(budget=float("inf"))
    assert len(calls[0](LINES)) == 1


@pytest.mark.parametrize("budget", [-1, float("nan"), "much", []], ids=repr)
def test_a_bad_budget_changes_nothing(budget):
    with pytest.raises((ValueError, TypeError), match="must be a number of steps"):
        thompson.install(budget=budget)
    assert not isinstance(re.compile("a"), thompson.Pattern)


SCRIPT = """
import atexit, pickle, sys
class Own: pass
atexit.register(print, "at exit")
print(sys.argv, sys.path[0], __name__, __spec__ and __spec__.name, sorted(globals()))
print(pickle.loads(pickle.dumps(Own())).__module__, globals().get("__file__"))
print(getattr(__loader__, "__name__", type(__loader__).__name__))
exec(sys.argv[1])
"""
INDENTED = "  print('dedented')"  # a mistake until Python 3.14


@pytest.mark.slow
@pytest.mark.parametrize(
    "way",
    [
        ["sub/x.py"],
        ["-m", "sub.x"],
        ["-msub"],
        ["sub"],
        ["x.zip"],
        ["-c", SCRIPT],
        ["-c", INDENTED],
        ["-"],
        ["--", "sub/x.py"],
        ["--", "-"],
    ],
    ids=range(10),
)
@pytest.mark.parametrize(
    "end", ["pass", "sys.exit(3)", "sys.exit('no')", "1 / 0", "raise KeyboardInterrupt"]
)
def test_run_behaves_as_python_does(way, end, tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ("x.py", "__main__.py"):
        (tmp_path / "sub" / name).write_text(SCRIPT)
    with zipfile.ZipFile(tmp_path / "x.zip", "w") as archive:
        archive.writestr("__main__.py", SCRIPT)
    theirs, ours = (
        subprocess.run(
            [sys.executable, *lead, *way, end, "-h", "--"],
            cwd=tmp_path,
            input=SCRIPT,
            capture_output=True,
            text=True,
        )
        for lead in ([], ["-m", "thompson", "run"])
    )
    assert (ours.returncode, ours.stdout, ours.stderr) == (
        theirs.returncode,
        theirs.stdout,
        theirs.stderr,
    )


def test_run_installs_and_reports_mistakes(tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "thompson", "run", *words]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    assert run("-c", "import re; print(re.search('(a+)+b', 'a' * 999))") == (0, "None\n")
    (tmp_path / "bad.py").write_text("1 +")
    for words, status, said in [
        (["no.py"], 2, "can't open file"),
        (["-m", "no"], 1, "No module named no"),
        (["bad.py"], 1, "SyntaxError"),
        ([], 2, "usage"),
        (["--budget"], 2, "expected one argument"),
        (["--budget", "5"], 2, "usage"),
        (["--budget", "much", "bad.py"], 2, "must be a number of steps"),
    ]:
        found = run(*words)
        assert found[0] == status and said in found[1] and "Traceback" not in found[1]


@pytest.mark.slow
@pytest.mark.parametrize("name", PROGRAMS)
def test_real_programs_give_the_same_output(name):
    expected = output_of(name, 1, installed=False)
    assert len(expected) > 200
    assert output_of(name, 1, installed=True) == expected
