"""Real programs that lean on `re`, each with work to do. Nothing here imports thompson.

usage: python tests/regex/programs.py NAME SIZE
"""

import contextlib
import io
import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MARKUP = """
Title
=====

*one* __two__ `` `three` `` <b>four</b> [five][ref] ![six](a.png "seven") HTML[^1] &amp; <a@b.c>

~~~python
code
~~~

Term
:   meaning

[ref]: <x.html> 'eight'
[^1]: note
*[HTML]: markup
"""


def _library():
    return sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))


def _pages(size):
    pages = ["formats", "puzzles", "methods", "engine"]
    return [MARKUP, *((ROOT / f"docs/{page}.md").read_text("utf-8") for page in pages)] * size


def markdown(size):
    import markdown

    return [markdown.markdown(page, extensions=["extra"]) for page in _pages(size)]


def mistune(size):
    import mistune

    return [mistune.html(page) for page in _pages(size)]


def docutils(size):
    from pydoc_data.topics import topics

    from docutils.core import publish_string

    settings = {"report_level": 5, "halt_level": 5, "embed_stylesheet": False}
    texts = [text for _, text in sorted(topics.items())][: 3 * size]
    return [publish_string(text, writer="html", settings_overrides=settings) for text in texts]


def detect_secrets(size):
    from detect_secrets.core import scan
    from detect_secrets.settings import default_settings

    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), default_settings():
        lines = [f"password = 'h{i}nter{i}x'\nkey: \"{3 ** (90 + i):x}\"\n" for i in range(9)]
        source = "".join(path.read_text("utf-8") for path in _library()[:40])
        Path("x.py").write_text(source[: 20_000 * size] + "\n" + "".join(lines), "utf-8")
        return sorted(str(secret) for secret in scan.scan_file("x.py"))


def pygments(size):
    from pygments.lexers import PythonLexer

    return [list(PythonLexer().get_tokens(p.read_text("utf-8"))) for p in _library()[: 2 * size]]


def every_lexer(size):
    from pygments import lexers

    text = (
        MARKUP
        + "x = <<END\nf(1.5e3, 'a', \"b\") /* c */ # d\nEND\n[==[ e ]==] $a$ f $a$ <p q='r'>\n"
    )
    names = sorted(name for name, *_ in lexers.get_all_lexers())
    return [list(lexers.find_lexer_class(name)().get_tokens(text * size)) for name in names]


def pytest(size):
    import pytest

    test = "@pytest.mark.parametrize('n', range({}))\ndef test_it(n):\n"
    test += "    with pytest.raises(KeyError, match=r'(\\d+)-\\1'):\n"
    test += "        raise KeyError(f'{{n}}-{{n or 7}}')\n"
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("test_x.py").write_text("import pytest\n" + test.format(10 * size))
        with contextlib.redirect_stdout(io.StringIO()) as output:
            pytest.main(["-q", "-rA", "-k", "it and not 3", "-p", "no:cacheprovider"])
    return output.getvalue().splitlines()[:-1]  # the last line has the time


def standard_library(size):
    import csv
    import platform
    import textwrap
    import tokenize

    sample = "".join(f"{i};'a; b';'c'\n" for i in range(50))
    dialect = csv.Sniffer().sniff(sample)
    texts = [path.read_text("utf-8") for path in _library()[: 2 * size]]
    tokens = [len(list(tokenize.generate_tokens(io.StringIO(text).readline))) for text in texts]
    return (
        dialect.delimiter,
        dialect.quotechar,
        platform.platform(),
        tokens,
        [*map(textwrap.wrap, texts)],
    )


# The size that gives each about a second of work.
PROGRAMS = {
    "markdown": 15,
    "mistune": 60,
    "docutils": 15,
    "detect_secrets": 15,
    "pygments": 12,
    "every_lexer": 1,
    "pytest": 150,
    "standard_library": 20,
}


def output_of(name, size, installed):
    lead = ["-m", "thompson", "run"] * installed
    command = [
        sys.executable,
        "-P",
        "-W",
        "error::RuntimeWarning",
        *lead,
        __file__,
        name,
        str(size),
    ]
    return subprocess.check_output(command)


if __name__ == "__main__":
    print(ascii(globals()[sys.argv[1]](int(sys.argv[2]))))
