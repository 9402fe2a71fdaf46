"""The patterns that `thompson audit` finds in files, and the calls that it sees on them."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.regex.projects import HANGS, survey_of

pytestmark = pytest.mark.usefixtures("project")


def found_in(paths):
    survey = survey_of(*paths)
    assert survey.skipped == []
    return {
        (
            site.pattern + "?" if site.pattern and site.doubt else site.pattern,
            site.flags,
            " ".join(sorted({call.mode for call in site.calls})),
        )
        for site in survey.sites
    }


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("re.search('a', s)", [("a", 0, "search")]),
        ("import re as r; r.match(b'a', s, r.I | r.M)", [(b"a", 10, "match")]),
        (
            "from re import fullmatch as f, X; f(string=s, pattern='a', flags=X)",
            [("a", 64, "fullmatch")],
        ),
        ("from re import *; split('a', s, 0, S)", [("a", 16, "findall")]),
        ("make = re.compile; make('a', re.RegexFlag.A).finditer(s)", [("a", 256, "findall")]),
        (
            "re.sub('a', '', s, count=1); re.subn('b', '', s)",
            [("a", 0, "search"), ("b", 0, "findall")],
        ),
        # Constants
        ("A = 'a'; B = A + 'b' 'c'; B += 'd' * 2; re.compile(B)", [("abcdd", 0, "")]),
        ("N = 3; re.compile(f'a{{{N}}}' + '%s' % 'b' + '{x}'.format(x='c'))", [("a{3}bc", 0, "")]),
        ("W = ['a.', 'b']; re.compile('|'.join(re.escape(w) for w in W))", [(r"a\.|b", 0, "")]),
        ("import string; re.compile(string.digits[-2:].encode())", [(b"89", 0, "")]),
        ("re.compile('a' if x else 'b')", [("a", 0, ""), ("b", 0, "")]),
        ("p = 'a'\nif x:\n p = 'b'\nre.compile(p)", [("a", 0, ""), ("b", 0, "")]),
        ("p = 'a'; p = 'b'; re.compile(p)", [("b", 0, "")]),
        ("def f():\n re.match(LATER, s)\nLATER = 'a'", [("a", 0, "match")]),
        (
            "for p, n in [('a', 1), ('b', 2)]: re.match(p, s)",
            [("a", 0, "match"), ("b", 0, "match")],
        ),
        ("re.compile(re.compile('a').pattern + 'b')", [("a", 0, ""), ("ab", 0, "")]),
        # The calls on a compiled pattern
        ("P = re.compile('a')\ndef f(): P.match(s); P.sub('', s)", [("a", 0, "findall match")]),
        ("m = re.compile('a').fullmatch", [("a", 0, "fullmatch")]),
        ("P = re.compile('a'); re.match(P, s)", [("a", 0, "match")]),
        ("P = re.compile('a')\ndef f(P): P.match(s)", [("a", 0, "")]),
        ("P = re.compile('a')\ndef f(p=P): p.match(s)", [("a", 0, "match")]),
        ("def f():\n global P\n P = re.compile('a')\ndef g(): P.match(s)", [("a", 0, "match")]),
        ("R = [re.compile(p) for p in ['a']]\nfor r in R: r.match(s)", [("a", 0, "match")]),
        ("R = {'k': re.compile('a')}; R[key].match(s)", [("a", 0, "match")]),
        (
            "class A:\n def f(self): self.p.match(s)\n"
            " def __init__(self): self.p = re.compile('a')\n"
            "class B:\n p = re.compile('b')\nclass C(B):\n def f(self): self.p.split(s)",
            [("a", 0, "match"), ("b", 0, "findall")],
        ),
        # Wrappers and helpers
        (
            "def c(p): return re.compile(p, re.I)\nc('a').match(s); c('b')",
            [("a", 2, "match"), ("b", 2, "")],
        ),
        (
            "def c(p, f=0): return re.compile(f'^{p}', f)\nc('a'); c('b', f=re.S)",
            [("^a", 0, ""), ("^b", 16, "")],
        ),
        ("def m(*a, **k): return re.match(*a, **k)\nm('a', s, flags=re.X)", [("a", 64, "match")]),
        (
            "c = lambda p: re.compile(p)\ndef d(p): return c(p + '$')\ndef e(): d('a')",
            [("a$", 0, "")],
        ),
        (
            "def any_of(*w): return '(%s)' % '|'.join(w)\nre.compile(any_of('a', 'b'))",
            [("(a|b)", 0, "")],
        ),
        ("def q(d):\n if d: return 'a'\n return 'b'\nre.compile(q(False))", [("b", 0, "")]),
        (
            "from functools import partial\npartial(re.match, flags=re.I)('a', s)",
            [("a", 2, "match")],
        ),
        ("import functools\nf = functools.partial(re.sub, 'a', '')\nf(s)", [("a", 0, "findall")]),
        ("import functools\nfunctools.lru_cache(9)(re.compile)('a')", [("a", 0, "")]),
        ("def lazy(p): return Lazy(lambda: re.compile(p))\nlazy('a')", [("a", 0, "")]),
        ("def use(p, s): p.fullmatch(s)\nuse(re.compile('a'), s)", [("a", 0, "fullmatch")]),
        (
            "for p in map(re.compile, ['a', 'b']): p.match(s)",
            [("a", 0, "match"), ("b", 0, "match")],
        ),
        (
            "R = []\ndef add(p): R.append(p)\nadd('a+')\ndef f():\n for p in R: re.match(p, s)",
            [("a+", 0, "match")],
        ),
        # Classes and tables
        (
            "class R:\n def f(self): re.match(self.p, s)\n def __init__(self, p): self.p = p\n"
            "R('a'); R('b+')",
            [("a", 0, "match"), ("b+", 0, "match")],
        ),
        (
            "class A:\n p = None\n def f(self): re.match(self.p, s)\nclass B(A):\n p = 'a+'\n"
            "class C(B):\n p = 'b'",
            [("a+", 0, "match"), ("b", 0, "match")],
        ),
        (
            "class P:\n def __init__(self, p): self.p = re.compile(p)\n"
            " def match(self, s): self.p.match(s)\n def search(self, s): self.p.search(s)\n"
            "P('a').match(s); P('b').search(s)",
            [("a", 0, "match"), ("b", 0, "search")],
        ),
        (
            "class R(NamedTuple):\n name: str\n p: str\nfor _, p in [R('x', 'a+')]: re.match(p, s)",
            [("a+", 0, "match")],
        ),
        ("for p, f in {'a': re.I, 'b': 0}.items(): re.compile(p, f)", [("a", 2, ""), ("b", 0, "")]),
        (
            "T = [('n', 'a')]; re.compile('|'.join('(?P<%s>%s)' % x for x in T))",
            [("(?P<n>a)", 0, "")],
        ),
        ("A = 'a'; re.compile('%(A)s+' % globals())", [("a+", 0, "")]),
        ("re.Scanner([('a', f), ('b', None)], re.S)", [("a", 16, "match"), ("b", 16, "match")]),
        (
            "class A:\n @property\n def p(self): return 'a'\n def f(self): re.compile(self.p)\n"
            "class B(A):\n @property\n def p(self): return 'b'",
            [("a", 0, ""), ("b", 0, "")],
        ),
        ("class C: p = 'a'\nsetattr(C, 'p', 'b'); re.compile(C.p)", [("a", 0, ""), ("b", 0, "")]),
        (
            "T = ['a']\ndef add(x): x.append('b')\nadd(T)\nfor p in T: re.compile(p)",
            [("a", 0, ""), ("b", 0, "")],
        ),
        ("F = 1; re.compile(F and 'a' or 'b')", [("a", 0, ""), ("b", 0, "")]),
        ("re.Pattern.fullmatch(re.compile('a'), s)", [("a", 0, "fullmatch")]),
        # Libraries
        ("import importlib; importlib.import_module('re').match('a', s)", [("a", 0, "match")]),
        ("check(s, {'type': 'string', 'pattern': 'a'})", [("a", 0, "search")]),
        ("texts = d['x'].str; texts.match('a')", [("a", 0, "match")]),
        ("import regex; regex.findall('a', s, regex.A)", [("a", 128, "findall")]),
        (
            "from django.core import validators as v; v.RegexValidator('a', flags=re.I)",
            [("a", 2, "search")],
        ),
        (
            "from django.core.validators import *\nclass V(RegexValidator): regex = 'a'",
            [("a", 0, "search")],
        ),
        (
            "from wtforms.validators import Regexp\nclass V(Regexp):\n"
            " def __init__(self): super().__init__('a')",
            [("a", 0, "match")],
        ),
        ("from marshmallow import validate; validate.Regexp(re.compile('a'))", [("a", 0, "match")]),
        ("d.x.str.contains('a'); d.x.str.contains('b', regex=False)", [("a", 0, "search")]),
        ("d.str.replace('a', ''); d.str.replace('b', '', regex=True)", [("b", 0, "findall")]),
        (
            "d.replace({'a': ''}, regex=True); d.str.split('.'); s.replace('b', '')",
            [("a", 0, "findall")],
        ),
        ("import polars; d.str.contains('(a+)+b')", []),
        ("from pydantic import constr\nclass M: x: constr(regex='a')", [("a", 0, "match")]),
        ("from pydantic import Field; Field(pattern='(a+)+b')", []),
        ("from pydantic import Field; Field(pattern='a'); E = 'python-re'", [("a", 0, "search")]),
        ("from pydantic import Field; Field(pattern=re.compile('a'))", [("a", 0, "search")]),
        (
            "from pygments.lexer import *\nclass L(RegexLexer):\n flags = re.S\n"
            " tokens = {'root': [('a', T, 'x'), include('x'), (words(['b', 'c.']), T)]}",
            [("a", 16, "match"), (r"(c\.|b)", 16, "match")],
        ),
        # Newer syntax
        ("type A[T: int] = list[T]\ndef f[T](s: T): re.match('a', s)", [("a", 0, "match")]),
        ("""re.compile(rf"({"|".join(["a", 'b'])})" "{2}")""", [("(a|b){2}", 0, "")]),
        ("try: t'{x}'\nexcept A, B: re.compile('a')", [("a", 0, "")]),
        ("lazy import re as r\nr.compile('a')", [("a", 0, "")]),
        # What cannot be worked out, or only in part, which is marked with ?
        ("def c(p): re.compile(p)\nc('a'); c(x)", [("a", 0, ""), (None, 0, "")]),
        ("def c(p): re.compile(p)\nc('a'); later(c)", [("a", 0, ""), (None, 0, "")]),
        (
            "class R:\n def __init__(self, p): self.p = p\n def f(self): re.match(self.p, s)\n"
            "R('a'); R(x)",
            [("a", 0, "match"), (None, 0, "match")],
        ),
        ("T = {'k': 'a'}; T.update(x); re.compile(T['k'])", [("a", 0, ""), (None, 0, "")]),
        ("class C: p = 'a'\nsetattr(C, x, y); re.compile(C.p)", [("a", 0, ""), (None, 0, "")]),
        (
            "class R:\n p: str = 'a'\n def f(self): re.compile(self.p)\nR().f(); R(**x)",
            [("a", 0, ""), (None, 0, "")],
        ),
        (
            "from pydantic_settings import BaseSettings\nclass S(BaseSettings): p: str = 'a'\n"
            "re.compile(S().p)",
            [("a", 0, ""), (None, 0, "")],
        ),
        ("later(re.compile)", [(None, 0, "")]),
        ("getattr(re, name)(x)", [(None, 0, "")]),
        ("re.compile(rf'(?P<{x}>a{{{n}}}){re.escape(y)}{z}')", [("(?P<name0>a{9})§?", 0, "")]),
        ("def f(p): re.compile('a' + p)", [("a§?", 0, "")]),
        ("re.compile('a', flags)", [("a?", 0, "")]),
        ("re.compile('a', **options)", [("a?", 0, "")]),
        ("p = 'a'\nwhile x:\n p += 'b'\nre.compile(p)", [("a", 0, ""), ("ab§?", 0, "")]),
        ("w = ['a']; w.append(x); re.compile('|'.join(w))", [("a|§?", 0, "")]),
        ("re.compile('a' * 2_000_000)", [(None, 0, "")]),
        ("re.compile('a' * 10**12)\nre.compile('a' * 999999999999)", [("a?", 0, "")]),
        ("re.compile('%999999999999s' % 'a'); re.compile(f'{1:>999999999999}')", [("§?", 0, "")]),
        ("p = 'ab'\n" + "p = p.replace('a', p)\np += p\n" * 60 + "re.compile(p)", [(None, 0, "")]),
        # What is not `re`
        ("import thompson as re; re.compile('a')", []),
        ("from . import re; re.compile('a')", []),
        ("def f(re): re.compile('a')", []),
    ],
    ids=lambda value: value[:50] if isinstance(value, str) else "",
)
def test_what_it_works_out(code, expected, project):
    assert found_in(project(main=f"import re\n{code}\n")) == set(expected)


def test_a_wrapper_is_followed_however_often_it_is_called(project):
    checks = "".join(f" if p == {n}: log(p)\n" for n in range(50))
    calls = "".join(f"def f{n}():\n for _ in 'abc': c('a{n}')\n c(x{n})\n" for n in range(60))
    (path,) = project(one=f"import re\ndef c(p):\n{checks} return re.compile(p)\n{calls}")
    patterns = [site.pattern for site in survey_of(path).sites]
    assert len(set(patterns)) == 61 and patterns.count(None) == 60


def test_it_follows_imports(project):
    paths = project(
        app_DIR___init__="from .rules import NAME",
        app_DIR_pieces="WORD = r'\\w+'\nfrom .rules import NAME",
        app_DIR_rules="""
            import re
            from . import pieces
            from app.pieces import WORD
            NAME = re.compile(WORD)
            PAIR = re.compile(pieces.WORD + "=")
            """,
        main="import app.rules\nfrom app import NAME\nNAME.match(s), app.rules.PAIR.findall(s)",
    )
    assert found_in(paths) == {(r"\w+", 0, "match"), (r"\w+=", 0, "findall")}


@pytest.mark.parametrize(
    ("code", "longest"),
    [
        ("P.match(s[:64])", 64),
        ("P.match(s[-9:].strip())", 9),
        ("P.match(s, 0, 30)", 30),
        ("if len(s) > MOST: raise ValueError\n P.match(s)", 20),
        ("if not s or len(s) >= MOST: return\n P.match(s)", 19),
        ("if 0 < len(s) <= 8: P.match(s)", 8),
        ("return MOST > len(s) and P.match(s)", 19),
        ("if len(s) > 5: s = s[:7]\n P.match(s)", 7),
        ("for x in s:\n  if len(x) > 4: continue\n  P.match(x)", 4),
        ("P.match(s[64:])", None),
        ("P.match(s[:-1])", None),
        ("P.match(s[:64] + s)", None),
        ("P.match(s[:64].upper())", None),
        ("P.match(s[:64][0])", None),
        ("for x in s[:3]: P.match(x)", None),
        ("if len(s) > 5: log(s)\n P.match(s)", None),
        ("if len(s) > 5 and x: return\n P.match(s)", None),
        ("if len(s) > 5: return\n s = other()\n P.match(s)", None),
        ("if x: s = s[:5]\n P.match(s)", None),
        ("s = s[:5]\n while x:\n  P.match(s)\n  s = other()", None),
        ("s = s[:5]\n def g(): P.match(s)\n g()\n s = other()", None),
        ("with suppress(E):\n  if len(s) > 5: raise E\n P.match(s)", None),
        (
            "class A:\n  N = 5\n  def g(self, t):\n   if len(t) < self.N: P.match(t)\n"
            " class B(A): N = 900",
            899,
        ),
        ("assert len(s) < 5\n P.match(s)", None),
    ],
)
def test_a_text_that_is_cut(code, longest, project):
    (path,) = project(one=f"import re\nP = re.compile('a')\nMOST = 20\ndef f(s):\n {code}")
    (site,) = survey_of(path).sites
    limits = [call.longest for call in site.calls]
    assert (None if None in limits else max(limits)) == longest


def test_where_a_pattern_is_said_to_be(project):
    (path,) = project(
        one="""\
            import re
            def caseless(p): return re.compile(p, re.I)
            def starts(word, s): return re.match(rf"(?:a+)+{word}", s)
            FAR = "a+"
            é = re.compile(FAR)
            caseless("b+")
            starts("c", s)
            RULES = [
                ("d+", 1),
            ]
            for p, _ in RULES: re.match(p, s)
            """
    )
    places = {site.pattern: site.location[1:5] for site in survey_of(path).sites}
    assert places == {
        "a+": (5, 5, 5, 20),
        "b+": (6, 1, 6, 15),
        "(?:a+)+c": (3, 29, 3, 59),
        "d+": (9, 6, 9, 10),
    }


def test_a_named_file_is_read_with_those_that_use_it(project):
    Path("pyproject.toml").touch()
    project(
        app_DIR___init__="from .parts import *",
        app_DIR_parts="import re\n\nWORD = r'\\w+'\nOWN = re.compile('a+b')",
        app_DIR_joined="from app import WORD\nWORDS = f'({WORD} ?)+'",
        main="import re, app.joined, app.parts\nre.match(app.joined.WORDS, s)\n"
        "re.match('other', s)\napp.parts.OWN.match(s)",
    )
    own, used = sorted(survey_of(Path("app/parts.py")).sites, key=lambda site: site.location)
    assert (own.pattern, [call.mode for call in own.calls]) == ("a+b", ["match"])
    assert (used.pattern, str(used.location)) == (r"(\w+ ?)+", "main.py:2")
    assert str(used.reached_from) == "app/parts.py:3"


def test_a_new_call_on_an_imported_pattern_is_seen(project):
    _, user = project(own="import re\nP = re.compile('a')", user="from own import P\nP.match(s)")
    (site,) = survey_of(user).sites
    assert (str(site.location), str(site.reached_from)) == ("own.py:2", "user.py:2")


def test_a_statement_that_cannot_be_parsed_is_the_only_loss(project):
    (path,) = project(old="import re\nprint 'x', '(a+)+b'\nif a <> b:\n    re.match('c', s)\n")
    survey = survey_of(path)
    assert [skip.line for skip in survey.skipped] == [2, 3]
    assert {(site.pattern, site.location.line) for site in survey.sites} == {
        ("c", 4),
        ("(a+)+b", 2),
    }


def test_a_notebook():
    cells = [
        ("markdown", ["re.match('no', s)"]),
        ("code", ["import re\n", "!pip install x\n", "files = !ls\n", "re?"]),
        ("code", ["%%bash\n", "re.match('no', s)"]),
        ("code", ["%%time\n", "%timeit -n 3 re.match('a', s)"]),
        ("code", "x = 1\nawait re.search('b', s)"),
    ]
    notebook = {"cells": [{"source": text, "cell_type": kind} for kind, text in cells]}
    text = json.dumps(notebook, indent=1)
    Path("n.ipynb").write_text(text)
    survey = survey_of(Path("n.ipynb"))
    assert survey.skipped == []
    assert [(site.pattern, site.location.cell) for site in survey.sites] == [
        ("a", "cell 4, line 2"),
        ("b", "cell 5, line 2"),
    ]
    assert "re.match('a'" in text.splitlines()[survey.sites[0].location.line - 1]


def test_schemas():
    schema = {"properties": {"pattern": {"pattern": "a"}}, "patternProperties": {"b": {}}}
    Path("s.json").write_text(json.dumps(schema, indent=1), "utf-16")
    Path("api.yaml").write_text("openapi: 3.1.0\nx:\n  - pattern: &p 'c'\n  - {pattern: *p}\n")
    Path("ci.yml").write_text("with:\n  pattern: dist-*\n")
    Path("data.json").write_text("not even JSON")
    Path("bad.json").write_text('{"pattern": "d",\n?}')
    survey = survey_of(Path("."))
    assert {(str(site.location), site.pattern, site.origin) for site in survey.sites} == {
        ("s.json:4", "a", "schema"),
        ("s.json:8", "b", "schema"),
        ("api.yaml:3", "c", "schema"),
        ("ci.yml:2", "dist-*", "constant"),
    }
    (skip,) = survey.skipped
    assert str(skip).startswith("bad.json is not audited: it is not valid JSON: line 2")


def test_yaml_is_not_passed_without_its_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "yaml", None)
    Path("api.yaml").write_text("pattern: a")
    assert "needs PyYAML" in survey_of(Path(".")).skipped[0].reason


DOUBLING = "".join(
    f"def f{n + 1}(p): return f{n}(p + 'a'), f{n}(p + 'b'), f{n}(p)\n" for n in range(40)
)
HUGE = {
    "format": 'A = "{:x<1200000000}".format(1); B = "%1200000000s" % 1; C = f"{1:.1200000000f}"',
    "copies": "A = 'я' * 900_000\n" + "".join(f"A{n} = A + '{n}'\n" for n in range(2000)),
    "lists": "A = ['a+', 'b']\n" + "A = [*A, *A]; A = A + A; A += A; A.extend(A)\n" * 40,
    "splits": "A = 'a,' * 400_000\n" + "".join(f"A{n} = A.split(',')\n" for n in range(50)),
    "loops": "A = list(range(300))\nB = [f'{a}+{b}{c}' for a in A for b in A for c in A]",
    "choices": "A = 'a+' if x else 'b'\n" + "A = (A + A) if x else (A + 'c')\n" * 40,
    "calls": f"def f0(p): return re.compile(p)\n{DOUBLING}f9('a')\nf40('a')",
    "tokens": "A = [" + "1," * 3_000_000 + "]",
    "most tokens": "A = [" + "-1," * 60_000 + "]\nB = [" + "''," * 9_000 + "]",
    "names": "a\n" * 99_000,
    "fields": "A = f'" + "{a}" * 2_000_000 + "'",
    "long pattern": "re.compile('(a*)' * 240_000); re.compile('(?:a*b)' * 42_000)",
    "deep": "A = " + "'a' + " * 1500 + "'a'",
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak from /proc")
@pytest.mark.parametrize("kind", HUGE)
def test_no_file_takes_much_memory_or_hides_a_pattern(kind, project):
    project(one=f"import re\n{HUGE[kind]}\nre.match(r'{HANGS}', s)\n")
    code = (
        "from thompson.cli import main; main(['audit', 'one.py', '--json', '-o', 'out.json']);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code])) < 300 * 1024
    findings = json.loads(Path("out.json").read_text())["findings"]
    assert HANGS in [each["pattern"] for each in findings]
