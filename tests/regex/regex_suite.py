"""Run the tests that `regex` ships against `thompson.regex`, and count what each assertion does.

usage: python -m tests.regex.regex_suite [--list]

Its test methods have up to hundreds of assertions each. So every statement is run by itself, and a
variable whose statement was refused passes the refusal on to whatever uses it.
"""

import ast
import builtins
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import thompson.regex

PASSED, REFUSED, DIFFERENT = "passed", "refused by name", "different"


class Outcome(NamedTuple):
    kind: str
    line: int
    source: str
    message: str


class Spoilt:
    """The value of an assignment that has raised."""

    def __init__(self, exception):
        self.exception = exception

    def fail(self, *_):
        raise self.exception

    __getattr__ = __getitem__ = __iter__ = __eq__ = __call__ = __repr__ = fail

    def __bool__(self):
        return True


class OneByOne(ast.NodeTransformer):
    def __init__(self):
        self.sources = {}

    def visit_FunctionDef(self, node):
        return self.generic_visit(node) if node.name.startswith("test_") else node

    def visit_ClassDef(self, node):
        node.body = [self.visit(x) if isinstance(x, ast.FunctionDef) else x for x in node.body]
        return node

    def guarded(self, node, is_assertion, spoilt=()):
        self.sources[node.lineno] = ast.unparse(node)
        passed = f"_record({node.lineno}, None)" if is_assertion else "pass"
        failed = "; ".join(f"{name} = _Spoilt(_caught)" for name in spoilt)
        failed = failed or f"_record({node.lineno}, _caught)"
        (guard,) = ast.parse(
            f"try: pass\nexcept Exception as _caught: {failed}\nelse: {passed}"
        ).body
        guard.body = [node]
        return guard

    def visit_Expr(self, node):
        return self.guarded(node, "self.assert" in ast.unparse(node))

    def visit_Assign(self, node):
        names = [each.id for each in node.targets if isinstance(each, ast.Name)]
        return self.guarded(node, False, names)

    def visit_With(self, node):
        is_assertion = "assertRaises" in ast.unparse(node.items[0])
        return self.guarded(node, True) if is_assertion else self.generic_visit(node)

    def visit_Try(self, node):
        """A body that is expected to raise must be left to do so."""
        node.orelse = [self.visit(each) for each in node.orelse]
        return self.guarded(node, not node.orelse)

    def visit_For(self, node):
        return self.guarded(self.generic_visit(node), False)

    visit_If = visit_While = visit_For


def refusal_behind(exception):
    while exception is not None and not isinstance(exception, thompson.UnsupportedError):
        exception = exception.__context__
    return exception


def outcomes(module=thompson.regex):
    path = Path(find_spec("regex").origin).parent / "tests" / "test_regex.py"
    rewriter = OneByOne()
    parsed = ast.parse(path.read_text("utf-8"))
    parsed.body = [rewriter.visit(x) if isinstance(x, ast.ClassDef) else x for x in parsed.body]
    found = []

    def record(line, exception):
        refusal = refusal_behind(exception)
        kind = REFUSED if refusal else DIFFERENT if exception else PASSED
        message = refusal.msg if refusal else repr(exception)
        found.append(Outcome(kind, line, rewriter.sources[line], message))

    def with_our_regex(name, *rest):
        return module if name == "regex" else __import__(name, *rest)

    names = {
        "__builtins__": vars(builtins) | {"__import__": with_our_regex},
        "__name__": "regex_tests",
        "_record": record,
        "_Spoilt": Spoilt,
    }
    exec(compile(ast.fix_missing_locations(parsed), str(path), "exec"), names)
    tests = SimpleNamespace(**names).RegexTests
    tests.PATTERN_CLASS = repr(module.Pattern)  # its own name for the class of what compiles
    for name in [name for name in vars(tests) if name.startswith("test_")]:
        getattr(tests(name), name)()
    return found


if __name__ == "__main__":
    found = outcomes()
    print(dict(Counter(each.kind for each in found)))
    for message, count in Counter(x.message for x in found if x.kind == REFUSED).most_common():
        print(f"{count:6,}  {message}")
    for each in found if "--list" in sys.argv else ():
        if each.kind == DIFFERENT:
            print(f"line {each.line}: {each.source:.300}\n    {each.message:.300}")
