"""Texts that every machine has, or that are generated from a seed."""

import base64
import sysconfig
import unicodedata
from functools import cache
from pathlib import Path
from pydoc_data.topics import topics
from random import Random

STDLIB = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))


def _ascii(text):
    return text.encode("ascii", "ignore").decode()


def _spelled(first):
    """The prose, letter for letter, in another script."""
    small = {97 + i: chr(first + i) for i in range(26)}
    return text("prose").translate(small | {c - 32: letter.upper() for c, letter in small.items()})


def _log(rng):
    paths = [f"/{path.stem}/{rng.randrange(999)}.html" for path in STDLIB]
    return "".join(
        f"10.{rng.randrange(256)}.0.{rng.randrange(256)} - [2031-04-{1 + i % 28:02}T12:{i % 60:02}]"
        f' "{rng.choice(["GET", "GET", "POST"])} {rng.choice(paths)}"'
        f" {rng.choice([200, 200, 200, 304, 404])} {rng.randrange(10**5)}\n"
        for i in range(8000)
    )


def _table(_):
    named = (chr(code) for code in range(0x3000) if unicodedata.name(chr(code), ""))
    fields = (unicodedata.name, unicodedata.category, unicodedata.decomposition)
    return "".join(f"{ord(c):04X};{';'.join(field(c) for field in fields)}\n" for c in named)


def _html(_):
    lines = enumerate(text("prose").splitlines()[:6000])
    return "".join(f'<p id="{i}"><a href="/{i}">{line}</a></p>\n' for i, line in lines)


_MAKERS = {
    "prose": lambda _: _ascii("".join(topics.values())),
    "cyrillic": lambda _: _spelled(0x430),
    "emoji": lambda _: text("prose").replace("\n\n", " 😀\n"),
    "source": lambda _: _ascii("".join(path.read_text("utf-8") for path in STDLIB[:40])),
    "log": _log,
    "table": _table,
    "html": _html,
    "dna": lambda rng: "".join(rng.choices("ACGT", k=10**6)),
    "protein": lambda rng: "".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=10**6)),
    "base64": lambda rng: base64.b64encode(rng.randbytes(600_000)).decode(),
}


@cache
def text(name):
    return _MAKERS[name](Random(0))


def words(shortest=1):
    """The distinct words of the prose and the source."""
    found = (text("prose") + text("source")).split()
    return sorted({word for word in found if word.isalpha() and len(word) >= shortest})
