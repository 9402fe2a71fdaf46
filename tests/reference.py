"""Write docs/reference from the docstrings and from the commands' help.

usage: python -m tests.reference
"""

import contextlib
import inspect
import io
import os
import pkgutil
import re
import sys
import textwrap
from importlib import import_module
from unittest.mock import patch

from docstring_parser import google

from tests.shared import ROOT

FOLDER = ROOT / "docs/reference"
NOTICE = "<!-- Written by `python -m tests.reference`. Change the docstrings, not this file. -->"
# For each public module: the classes that it does not export, but that its functions return.
RETURNED = {
    "thompson": [
        "thompson.api.streams:Stream",
        "thompson.auditing.finding:Finding",
        "thompson.syntax.tree:Tree",
        "thompson.syntax.postfix:Postfix",
        "thompson.nfa.path:Path",
    ],
    "thompson.regex": [],
    "thompson.columns": [],
    "thompson.automata": [],
    "thompson.trace": [],
    "thompson.terminal": [],
    "nonogram": [
        "nonogram.advice.hints:Hint",
        "nonogram.advice.review:Review",
        "nonogram.line.report:LineReport",
    ],
}
# Only a function of the module makes these, so the arguments of the class itself are private.
NOT_CALLED = {"Pattern", "Match", "NFA", "DFA", "Comparison", "Result", "Event", "RegexFlag"}


def is_ours(thing):
    return callable(thing) and getattr(thing, "__module__", "re") != "re"


def exported(module):
    """Its functions, and then its classes. The module's docstring describes the other names."""
    things = dict.fromkeys(getattr(module, name) for name in sorted(module.__all__))
    if module.__name__ != "thompson":  # whose page has the errors
        things = [each for each in things if getattr(each, "__module__", "") != "thompson"]
    return sorted(filter(is_ours, things), key=inspect.isclass)


def public_name(thing):
    """The classes of `thompson.regex` are exported under the names that `regex` has for them."""
    return re.sub("^Regex(?=Match|Pattern|Scanner)", "", thing.__name__)


def members(kind):
    """Its methods and properties. The class's docstring describes the plain attributes."""
    bases = [base for base in kind.__bases__ if base.__module__.startswith("thompson.api.")]
    for name in sorted({name for each in (kind, *bases) for name in vars(each)}):
        member = getattr(kind, name)
        is_property = inspect.isdatadescriptor(member) and not hasattr(kind, "_fields")
        if name[0] != "_" and (inspect.isroutine(member) or (is_property and member.__doc__)):
            yield name, member


def parameters(function):
    """Each as it is written in a signature, without its annotation."""
    if text := getattr(function, "__text_signature__", None):  # it is compiled
        written = text[1:-1].replace("PY_SSIZE_T_MAX", "sys.maxsize").split(", ")
    elif inspect.isclass(function) and inspect.ismethoddescriptor(function.__init__):
        documented = google.parse(inspect.getdoc(function)).params  # it has no signature to ask for
        written = [each.arg_name for each in documented if each.args[0] == "param"]
    else:
        signature = inspect.signature(function)
        bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
        text = str(inspect.Signature(bare)).replace(str(sys.maxsize), "sys.maxsize")
        written = text[1:-1].split(", ")
    return [each for each in written if each not in ("", "self", "$self", "$module", "/")]


def described(thing):
    parsed = google.parse(inspect.getdoc(thing))
    parts = [parsed.short_description, parsed.long_description]

    def listed(heading, items):
        lines = [f"- `{name}`: {' '.join(text.split())}" for name, text in items]
        wrapped = (textwrap.fill(line, 100, subsequent_indent="  ") for line in lines)
        return [f"**{heading}**", "\n".join(wrapped)] if lines else []

    for heading, kind in ("Arguments", "param"), ("Attributes", "attribute"):
        chosen = [each for each in parsed.params if each.args[0] == kind]
        parts += listed(heading, [(each.arg_name, each.description) for each in chosen])
    parts += [f"**Returns:** {parsed.returns.description}"] if parsed.returns else []
    parts += listed("Raises", [(each.type_name, each.description) for each in parsed.raises])
    parts += [f"```pycon\n{example.description}\n```" for example in parsed.examples]
    return filter(None, parts)


def entry(level, name, thing, is_called):
    yield f"{'#' * level} `{name}`"
    if is_called:
        call = f"{name.rpartition('.')[2]}({', '.join(parameters(thing))})"
        yield f"```py\n{textwrap.fill(call, 90, subsequent_indent='    ')}\n```"
    yield from described(thing)
    for member_name, member in members(thing) if inspect.isclass(thing) else ():
        yield from entry(level + 1, f"{name}.{member_name}", member, inspect.isroutine(member))


def module_page(name):
    module = import_module(name)
    yield from (f"# `{name}`", inspect.getdoc(module))
    for thing in exported(module):
        yield from entry(2, public_name(thing), thing, public_name(thing) not in NOT_CALLED)
    for kind in map(pkgutil.resolve_name, RETURNED[name]):
        yield from entry(2, kind.__name__, kind, False)


def help_of(program, *words):
    shown = io.StringIO()
    with contextlib.redirect_stdout(shown), contextlib.suppress(SystemExit):
        with patch.dict(os.environ, COLUMNS="92", NO_COLOR="1"):
            import_module(f"{program}.cli").main([*words, "--help"])
    return shown.getvalue()


def commands_page():
    yield from ("# Commands", "This is what `--help` prints for each command.")
    for program in ("thompson", "nonogram"):
        for command in re.search(r"\{(.*?)\}", help_of(program))[1].split(","):
            yield from (f"## `{program} {command}`", f"```text\n{help_of(program, command)}```")


def pages():
    parts = {name: module_page(name) for name in RETURNED} | {"commands": commands_page()}
    return {f"{name}.md": "\n\n".join([NOTICE, *text]) + "\n" for name, text in parts.items()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in pages().items():
        (FOLDER / name).write_text(text, "utf-8")
