"""Under `install`, nothing tells a pattern or a match from one of `re`'s, whenever it was made."""

import copy
import gc
import inspect
import operator
import pickle
import re
import subprocess
import sys
import typing
import weakref

import pytest
import yaml
from hypothesis import given

import thompson
from tests.regex import grammar
from tests.regex.engines import counting, unless_it_hangs

SOURCE = r"(?P<word>[a-z]+)(\d)?"
search_looked_up_earlier = re.Pattern.search


@pytest.fixture(params=["before", "during", "since uninstalled"])
def pattern(request):
    re.purge()
    before = re.compile(SOURCE)
    thompson.install()
    during = re.compile(SOURCE)
    if request.param == "since uninstalled":
        thompson.uninstall()
    yield before if request.param == "before" else during
    thompson.uninstall()


def every_match(pattern, text):
    found = [pattern.search(text), pattern.match(text), pattern.fullmatch(text, 1, 4)]
    pattern.sub(found.append, text)
    return [*found, *pattern.finditer(text), pattern.scanner(text).search()]


def test_types(pattern):
    assert type(pattern) is re.Pattern and isinstance(pattern, typing.Pattern)
    assert {type(match) for match in every_match(pattern, "abc1 d")} == {re.Match}
    assert isinstance(pattern.match("a"), typing.Match)
    assert pattern.match("a").re is pattern.scanner("a").pattern is pattern
    assert inspect.isbuiltin(pattern.search) and pattern.search.__self__ is pattern


def test_methods_taken_from_the_class(pattern):
    assert list(map(re.Match.group, pattern.finditer("ab c1"))) == ["ab", "c1"]
    assert max(pattern.finditer("ab c1"), key=re.Match.start).span() == (3, 5)
    assert (
        re.Pattern.search(pattern, "1 x")[0] == search_looked_up_earlier(pattern, "1 x")[0] == "x"
    )
    assert re.Match.lastgroup.__get__(pattern.match("a")) == "word"
    assert re.Pattern.groupindex.__get__(pattern) == {"word": 1}


@pytest.mark.parametrize(
    "call",
    ["search", "match", "fullmatch", "findall", "split", "finditer", "scanner", "sub", "subn"],
)
def test_every_call_is_ours(pattern, call):
    with counting() as counts:
        found = getattr(pattern, call)(*["", "abc"][not call.startswith("sub") :])
        if call in ("finditer", "scanner"):
            found.search()
    assert counts["steps"] > 0


def test_it_still_has_all_that_ours_have(pattern):
    assert isinstance(pattern, thompson.Pattern) and isinstance(pattern.match("a"), thompson.Match)
    assert pattern.linear and not pattern.prefixmatch("a", timeout=9).partial
    assert pattern.fullmatch("", partial=True).partial
    assert [(found[0], found.re) for found in pattern.stream().scan("a b".split(" "))] == [
        ("ab", pattern)
    ]
    assert thompson.search(pattern, "1a")[0] == thompson.Set([pattern]).first("1a")[1][0] == "a"


@pytest.mark.parametrize(("source", "flags"), [("a+", 0), (b"a+", re.I), ("(?x) a", re.A), ("", 0)])
def test_equality_and_hash(source, flags):
    before = re.compile(source, flags)
    table = {before: "found"}
    others = [re.compile(each, re.A) for each in ("a+", b"a+", "a*")]
    thompson.install()
    try:
        during = re.compile(source, flags)
        re.purge()
        assert during is not before and table[during] == "found"
        for one, other in [(before, during), (during, before), (during, re.compile(source, flags))]:
            assert one == other and not operator.ne(one, other)
        assert (
            during not in others and all(other != during for other in others) and during != source
        )
        assert len({re.compile(r"\p{L}"), re.purge(), re.compile(r"\p{L}")}) == 2
    finally:
        thompson.uninstall()


def test_copies_and_pickles(pattern):
    assert copy.copy(pattern) is copy.deepcopy(pattern) is re.compile(pattern) is pattern
    stored = pickle.dumps(pattern)
    assert pickle.loads(stored) == pattern and b"thompson" not in stored


def test_yaml(pattern):
    class Dumper(yaml.SafeDumper):
        pass

    Dumper.add_representer(re.Pattern, lambda dumper, p: dumper.represent_scalar("!re", p.pattern))
    Dumper.add_representer(re.Match, lambda dumper, match: dumper.represent_str(match[0]))
    assert yaml.dump([pattern, pattern.match("abc")], Dumper=Dumper) == f"- !re '{SOURCE}'\n- abc\n"
    assert yaml.safe_load("[1, 2.5, no, 0x1F]") == [1, 2.5, False, 31]


@pytest.mark.slow
def test_pydantic(pattern):
    import pydantic

    class Model(pydantic.BaseModel):
        rule: re.Pattern = pattern
        name: str = pydantic.Field("a", pattern=pattern)

    schema = Model.model_json_schema()["properties"]
    assert schema["rule"]["default"] == schema["name"]["pattern"] == SOURCE
    assert Model(rule=pattern).rule is pattern and Model(rule=SOURCE).rule == pattern


def test_an_earlier_pattern_is_ours_only_while_installed():
    before = re.compile("(a+)+b")
    bound = before.search
    thompson.install()
    try:
        assert bound("a" * 10_000) is None and before.linear
    finally:
        thompson.uninstall()
    with counting() as counts:
        assert bound("aab").span(1) == (0, 2)
    assert counts["steps"] == 0 and not hasattr(before, "linear")
    assert not isinstance(before, thompson.Pattern)


def described(match):
    if match is None:
        return None
    seen = match.regs, match.lastindex, match.lastgroup, match.pos, match.endpos, match.string
    return *seen, match.groups(), match.expand(r"<\g<0>>"), repr(match)


@given(grammar.re_is_right, grammar.texts)
def test_matches_hold_what_res_hold(source, text):
    text += "abab"
    expected = unless_it_hangs(lambda: list(map(described, every_match(re.compile(source), text))))
    thompson.install()
    try:
        pattern = re.compile(source)
    finally:
        thompson.uninstall()
    assert expected in (None, list(map(described, every_match(pattern, text))))


def test_patterns_and_texts_are_freed():
    class Text(str):
        pass

    thompson.install()
    try:
        text = Text("a" * 9)
        text.match = re.compile("(?P<first>a)(a)(a)(a)(a)(a)").match(text)
        watched = [weakref.ref(text), weakref.ref(text.match.re)]
    finally:
        thompson.uninstall()
    del text
    gc.collect()
    assert [each() for each in watched] == [None, None]


AT_THE_END = """
import re, thompson
class Last:
    earlier = re.compile("a+")
    def __del__(self, print=print):
        print(self.earlier.search("baa").span(), self.later.search("baa").span())
thompson.install()
last = Last()
last.later, last.cycle = re.compile("a+?"), last
re.purge()
"""


def test_patterns_work_while_the_interpreter_ends():
    done = subprocess.run([sys.executable, "-c", AT_THE_END], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "(1, 3) (1, 2)\n", "")
