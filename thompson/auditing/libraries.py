"""The table of the functions and classes that take a pattern, and of the call that each makes."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, get_args

from thompson.auditing.sites import MODES, Origin
from thompson.automata.results import Mode

Argument = tuple[int | str, ...]  # its position and its keywords
_CALLS = (*get_args(Mode), "compile")
_ENGINES = ("re", "regex", "linear")
_LINEAR_MODULES = ("thompson", "thompson.regex", "re2")
_KINDS: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(["pattern", "flags", "text"], (int, str, list)),
    **dict.fromkeys(["call", "engine", "attribute", "flags-attribute"], (str,)),
    **dict.fromkeys(["library", "linear-without"], (str,)),
    **dict.fromkeys(["only-if", "unless", "or"], (dict,)),
    **dict.fromkeys(["default-flags", "shortest"], (int,)),
    "anywhere": (bool,),
    "also": (list,),
}


@dataclass(frozen=True)
class Taker:
    """One way in which a function takes a pattern. With the `call` "compile", it returns it."""

    call: str
    pattern: Argument = (0,)
    flags: Argument = ()
    text: Argument = ()
    count: Argument = ()  # of matches, after which `sub` or `split` stops
    engine: str = "re"
    origin: Origin = "library"
    anywhere: bool = False  # the call may start in the middle of the text
    default_flags: int = 0
    attribute: str = ""  # of a subclass, with a pattern or a table of rules
    flags_attribute: str = ""
    only_if: Mapping[str, bool] = field(default_factory=dict)  # keywords, and their truth
    unless: Mapping[str, bool] = field(default_factory=dict)
    shortest: int = 0  # a shorter string is no pattern
    library: str = ""  # whose method it is, if the name begins with *
    linear_without: str = ""  # a string is not run on `re` unless the project has this constant


Takers = dict[str, list[Taker]]


def takers(more: Mapping[str, Any]) -> Takers:
    """Ours, and a project's own. Raises `ValueError` for a mistake in those."""
    table = tomllib.loads(Path(__file__).with_name("libraries.toml").read_text("utf-8"))
    found = dict(_of_engines())
    for name, entry in (table | dict(more)).items():
        ways = list(_ways(name, {"call": entry} if isinstance(entry, str) else entry))
        also = entry.get("also", []) if isinstance(entry, dict) else []
        found |= dict.fromkeys([name, *map(str, also)], ways)
    return found


def _ways(name: str, entry: Any) -> Iterator[Taker]:
    if not isinstance(entry, dict) or "call" not in entry:
        example = '"package.function" = { call = "search", pattern = 0 }'
        raise ValueError(f"the function {name} needs a call, and its name in quotes: {example}")
    for key, value in entry.items():
        if key not in _KINDS:
            raise ValueError(f"the function {name} has an unknown key, {key}")
        if type(value) not in _KINDS[key]:
            raise ValueError(f"the function {name} cannot have {key} = {value!r}")
    for key, allowed in (("call", _CALLS), ("engine", _ENGINES)):
        if entry.get(key, allowed[0]) not in allowed:
            raise ValueError(f"the {key} of {name} must be one of {', '.join(allowed)}")
    fields = {key.replace("-", "_"): value for key, value in entry.items()}
    for key in ("pattern", "flags", "text"):
        if key in fields:
            fields[key] = tuple(fields[key]) if isinstance(fields[key], list) else (fields[key],)
            if not all(type(each) in (int, str) for each in fields[key]):
                raise ValueError(f"the {key} of {name} must be positions or names of arguments")
    yield Taker(**{key: value for key, value in fields.items() if key not in ("also", "or")})
    if "or" in entry:
        yield from _ways(name, entry["or"])


def function_of_re(name: str) -> Taker:
    """A method of a compiled pattern has the same arguments, after the pattern."""
    usual = Taker(MODES.get(name, name), (0, "pattern"), origin="own")
    if name == "compile":
        return replace(usual, flags=(1, "flags"))
    if name.startswith("sub"):
        return replace(usual, text=(2, "string"), count=(3, "count"), flags=(4, "flags"))
    if name.startswith("split"):
        return replace(usual, text=(1, "string"), count=(2, "maxsplit"), flags=(3, "flags"))
    return replace(usual, text=(1, "string"), flags=(2, "flags"))


def _of_engines() -> Iterator[tuple[str, list[Taker]]]:
    engines = {"re": "re", "regex": "regex"} | dict.fromkeys(_LINEAR_MODULES, "linear")
    for module, engine in engines.items():
        for name in ("compile", *MODES):
            yield f"{module}.{name}", [replace(function_of_re(name), engine=engine)]
    for name in MODES:
        yield f"re.Pattern.{name}", [replace(function_of_re(name), flags=())]
    yield "json-schema", [Taker("search", origin="schema")]  # a dictionary in the code
    yield "thompson.Set", [Taker("findall", engine="linear")]
    yield "thompson.audit", [Taker("search", engine="linear")]
