"""The patterns of Pygments' lexers and of the standard library, and texts that come near them."""

import ast
import re
import warnings
from functools import cache
from random import Random

from pygments import lexers

from tests.benchmarks.texts import STDLIB

_ANY = "aZ0_ \t\n.,'\"\\/<(é٣\u212a😀"


def in_lexers():
    for name, *_ in lexers.get_all_lexers():
        for rules in getattr(lexers.find_lexer_class(name)(), "_tokens", {}).values():
            for match, *_ in rules:
                if isinstance(pattern := getattr(match, "__self__", None), re.Pattern):
                    yield pattern.pattern, pattern.flags & ~re.UNICODE.value


def _in_source(path):
    for call in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(call, ast.Call) and call.args and ast.unparse(call.func).startswith("re."):
            if isinstance(source := getattr(call.args[0], "value", None), str):
                named = [n.attr for n in ast.walk(call) if isinstance(n, ast.Attribute)]
                yield source, sum({int(re.RegexFlag.__members__.get(n, 0)) for n in named})


def _is_valid(source, flags):
    try:
        re._parser.parse(source, flags)
    except re.error:
        return False
    return True


@cache
def real_patterns():
    """(source, flags), in a fixed order."""
    with warnings.catch_warnings(action="ignore"):
        found = {*in_lexers(), *(pair for path in STDLIB for pair in _in_source(path))}
        return [pair for pair in sorted(found) if _is_valid(*pair)]


def _example(parts, rng, groups):
    pieces = []
    for operation, value in parts:
        name, piece = operation.name, ""
        if name in ("LITERAL", "RANGE"):
            piece = chr(value if name == "LITERAL" else rng.choice(value))
        elif name in ("ANY", "NOT_LITERAL", "CATEGORY", "NEGATE"):
            kind = str(value).removeprefix("CATEGORY_")
            piece = rng.choice({"DIGIT": "19", "SPACE": " \n", "WORD": "aZ_é"}.get(kind, _ANY))
        elif name == "IN":
            piece = _example(value[:1] if value[0][1] is None else [rng.choice(value)], rng, groups)
        elif name == "BRANCH":
            piece = _example(rng.choice(value[1]), rng, groups)
        elif name.endswith("_REPEAT"):
            times = min(value[0] + rng.randrange(3), value[1])
            piece = _example([*value[2]] * times, rng, groups)
        elif name in ("SUBPATTERN", "ASSERT"):
            piece = _example(value[-1], rng, groups)
            groups[value[0] if name == "SUBPATTERN" else None] = piece
        elif name == "GROUPREF":
            piece = groups.get(value, "")
        pieces.append(piece)
    return "".join(pieces)


def near_texts(source, flags, count, seed=0):
    """Texts that probably match, each followed by a damaged copy."""
    rng, parts = Random(seed), re._parser.parse(source, flags)
    for _ in range(count):
        text = _example(parts, rng, {})[:60]
        cut = rng.randint(0, len(text))
        yield from (text, text[:cut] + rng.choice(_ANY) + text[cut + 1 :] + text)
