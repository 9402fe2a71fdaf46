"""Loaded into each Python process of a watched program, to write down the patterns that it uses.

It is copied to a folder on PYTHONPATH as `sitecustomize`, and thompson.pth loads it if that is
ignored. It imports nothing of thompson, and keeps to the syntax of old Pythons. Each process
appends to a file of its own, at once, so a crash loses nothing. A line is one Python literal:

    ("started", version)
    ("compiled", engine, pattern, flags, function of the engine, stack, files of classes)
    ("called", engine, pattern, flags, method, whether it starts inside the text)
    ("failed", why)
"""

from __future__ import annotations

import os
import sys
from importlib.machinery import PathFinder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

VARIABLE = "THOMPSON_AUDIT_FOLDER"
_METHODS_WITH_POS = ("match", "prefixmatch", "fullmatch")
_METHODS = ("search", "findall", "finditer", "scanner", "split", "sub", "subn")
_METHODS += ("splititer", "subf", "subfn")  # type: ignore[assignment]
_ENGINE_PACKAGES = ("re", "regex", "thompson")
_DEEPEST = 12  # frames

_folder = os.environ.get(VARIABLE, "")
# Taken now, since a test may mock them.
_open, _write, _close, _getpid, _absolute = os.open, os.write, os.close, os.getpid, os.path.abspath
_FLAGS = os.O_WRONLY | os.O_APPEND | os.O_CREAT | getattr(os, "O_BINARY", 0)
_seen: set[object] = set()


def _record(*fields: object) -> None:
    try:
        file = _open(f"{_folder}/{_getpid()}.log", _FLAGS, 0o666)
        try:
            _write(file, ascii(fields).encode() + b"\n")
        finally:
            _close(file)
    except OSError:  # the audit has ended, and this process goes on
        pass


def _plain(source: Any) -> Any:
    return str.__str__(source) if isinstance(source, str) else bytes(source)


def _package_of(frame: Any) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _note_compiled(engine: str, pattern: Any) -> None:
    frame: Any = sys._getframe(2)
    function = "compile"
    while frame.f_back and _package_of(frame) in _ENGINE_PACKAGES:
        function, frame = frame.f_code.co_name, frame.f_back
    key = engine, pattern.pattern, pattern.flags, frame.f_code.co_filename, frame.f_lineno, function
    if key in _seen:
        return
    _seen.add(key)
    stack: list[tuple[str, int]] = []
    classes = []
    while frame and len(stack) < _DEEPEST:
        code = frame.f_code
        is_file = not code.co_filename.startswith("<")
        stack.append((_absolute(code.co_filename) if is_file else code.co_filename, frame.f_lineno))
        if code.co_varnames[:1] == ("cls",) and isinstance(frame.f_locals.get("cls"), type):
            for kind in frame.f_locals["cls"].__mro__:
                classes.append(getattr(sys.modules.get(kind.__module__), "__file__", None))
        frame = None if code.co_name == "<module>" else frame.f_back  # past it is the importer
    files = [each for each in dict.fromkeys(classes) if isinstance(each, str)]
    _record("compiled", engine, _plain(pattern.pattern), pattern.flags, function, stack, files)


def _watch_compiling(engine: str, module: Any) -> None:
    own = module._compile

    def _compile(source: Any, *arguments: Any, **named: Any) -> Any:
        pattern = own(source, *arguments, **named)
        if pattern is not source:
            try:
                _note_compiled(engine, pattern)
            except Exception as mistake:  # never the program's trouble
                _record("failed", repr(mistake))
        return pattern

    _compile.__module__, _compile.__qualname__ = own.__module__, "_compile"  # as pickles name it
    module._compile = _compile


def _watched(engine: str, name: str, own: Callable[..., Any]) -> Callable[..., Any]:
    takes_pos = name in _METHODS_WITH_POS

    def method(pattern: Any, /, *arguments: Any, **named: Any) -> Any:
        has_pos = takes_pos and (len(arguments) > 1 or "pos" in named)
        overlaps = takes_pos and bool(arguments[3] if arguments[3:] else named.get("overlapped"))
        overlaps &= name.startswith(("find", "scan"))
        key = pattern.pattern, pattern.flags, method, has_pos, overlaps
        if key not in _seen and pattern.pattern is not None:
            _seen.add(key)
            _record(
                "called", engine, _plain(pattern.pattern), pattern.flags, name, has_pos, overlaps
            )
        return own(pattern, *arguments, **named)

    method.__name__, method.__qualname__, method.__doc__ = name, own.__qualname__, own.__doc__
    return method


def _watch_calls(engine: str, kind: type) -> None:
    """The type cannot be changed in the usual way, but its dictionary can."""
    import ctypes
    import gc

    (members,) = gc.get_referents(vars(kind))
    for name in (*_METHODS, *_METHODS_WITH_POS):
        if name in members:
            members[name] = _watched(engine, name, members[name])
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(kind))


def _watch_scanner(module: Any) -> None:
    """`re.Scanner` compiles its phrases without `_compile`."""
    own = module.Scanner.__init__

    def __init__(scanner: Any, lexicon: Any, flags: int = 0) -> None:
        own(scanner, lexicon, flags)
        for phrase, _ in lexicon:
            try:
                module._compile(phrase, flags).match(phrase[:0], 0)
            except module.error:  # it refers to another phrase's group
                _record("failed", f"a phrase of a Scanner does not stand alone: {phrase!r}")

    module.Scanner.__init__ = __init__


def _watch(engine: str, module: Any) -> None:
    try:
        kind = type(module.compile(""))
        _watch_compiling(engine, sys.modules[module.compile.__module__])
        _watch_calls(engine, kind)
        if engine == "re":
            _watch_scanner(module)
    except Exception as mistake:
        _record("failed", f"{engine} cannot be watched: {mistake!r}")


class _RegexFinder:
    """Watches the `regex` module once the program has imported it."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec: Any = PathFinder.find_spec(name, path) if name == "regex" else None
        if spec is not None and spec.submodule_search_locations and spec.loader:
            execute = spec.loader.exec_module

            def exec_module(module: Any) -> None:
                execute(module)
                _watch("regex", module)

            spec.loader.exec_module = exec_module
        return spec


def start() -> None:
    import re

    if _folder and not hasattr(re, "_is_watched"):
        re._is_watched = True  # type: ignore[attr-defined]
        _record("started", sys.version_info[:2])
        _watch("re", re)
        sys.meta_path.insert(0, _RegexFinder())


def _load_hidden_sitecustomize() -> None:
    here = os.path.dirname(_absolute(__file__))
    others = [each for each in sys.path if _absolute(each) != here]
    spec = PathFinder.find_spec("sitecustomize", others)
    if spec is not None and spec.loader is not None:
        from importlib.util import module_from_spec

        sys.modules["_thompson_recorder"] = sys.modules[__name__]  # which keeps it alive
        sys.modules[__name__] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[__name__])


if __name__ == "sitecustomize":
    start()
    _load_hidden_sitecustomize()
