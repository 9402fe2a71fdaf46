"""`thompson run`: what `python` would do with these arguments, after `thompson.install()`."""

import builtins
import os
import sys
from importlib.machinery import BuiltinImporter, SourceFileLoader, SourcelessFileLoader
from types import ModuleType, TracebackType
from typing import Any

import _thompson_startup
from thompson.api import limits
from thompson.api.installing import REGEX_VARIABLE
from thompson.terminal import printable

# Our options become variables, so that the program's children have them too.
_LIMITS = {
    "--budget": (limits.BUDGET_VARIABLE, limits.steps_of),
    "--timeout": (limits.TIMEOUT_VARIABLE, limits.seconds_of),
}
_REGEX_OPTION = "--regex"
EXAMPLES = [
    "script.py --its-own-option",
    "-m pytest tests",
    "--timeout 1 --budget 1e11 script.py",
    "--regex -m sqlfluff lint query.sql",
    "-m http.server",
]


def add_options(parser: Any) -> None:
    """These are for the help alone: `start` reads the words, as python would."""
    parser.add_argument(
        "--budget",
        metavar="STEPS",
        help="the most steps for a call on a pattern with backreferences, or inf "
        f"(default: {limits.USUAL_BUDGET:.0e})",
    )
    parser.add_argument(
        "--timeout", metavar="SECONDS", help="the most time for any one call (default: no limit)"
    )
    parser.add_argument(
        _REGEX_OPTION, action="store_true", help="do the same for the regex module, if it is used"
    )
    parser.add_argument("-m", metavar="MODULE", help="run a module instead of a script")
    parser.add_argument("-c", metavar="CODE", help="run this code instead of a script")
    parser.add_argument("script", help="a file, or a folder or zip file with a __main__.py, or -")
    parser.add_argument("arguments", nargs="*", metavar="ARG", help="passed to the program")


def run(options: Any) -> int:
    raise ValueError("run takes a script, -m MODULE or -c CODE, and then the program's arguments")


def _take_our_options(words: list[str]) -> tuple[dict[str, str], list[str]]:
    """Our options, which come before anything of python's, and the rest."""
    given = {}
    words = list(words)
    while words:
        option, equals, value = words[0].partition("=")
        if words[0] == _REGEX_OPTION:
            given[words.pop(0)] = "1"
            continue
        if option not in _LIMITS:
            break
        given[option] = value if equals else "".join(words[1:2])
        words = words[1 if equals else 2 :]
    return given, words


def names_a_program(words: list[str]) -> bool:
    _, words = _take_our_options(words)
    if words[:1] in (["-m"], ["-c"], ["--"]):
        return len(words) > 1
    first = words[0] if words else "--help"
    return first == "-" or first.startswith(("-m", "-c")) or not first.startswith("-")


def start(words: list[str]) -> int:
    """Become the program. Its exceptions and its exit go to the interpreter, as they would have."""
    given, (first, *arguments) = _take_our_options(words)
    if _REGEX_OPTION in given:
        os.environ[REGEX_VARIABLE] = given.pop(_REGEX_OPTION)
    for name, value in given.items():
        variable, read = _LIMITS[name]
        try:
            os.environ[variable] = str(read(value))
        except ValueError as mistake:
            print(printable(f"thompson: {mistake}"), file=sys.stderr)
            return 2
    option = first[:2] if first.startswith(("-m", "-c")) else ""
    if option:
        target = first[2:] or arguments.pop(0)
    else:
        target = arguments.pop(0) if first == "--" else first
    main = ModuleType("__main__")
    vars(main).update(__builtins__=builtins, __loader__=BuiltinImporter)
    if sys.version_info < (3, 14):
        vars(main).update(__annotations__={})
    # This module's own `__main__` stays referenced, since its code is still running.
    _outer = sys.modules["__main__"]
    sys.modules["__main__"] = main
    sys.argv[:] = [option or target, *arguments]
    os.environ[_thompson_startup.SWITCH] = "1"
    _thompson_startup.install()
    try:
        if option == "-c":
            _run_code(target, main)
        elif option == "-m":
            _look_first_in(os.getcwd())
            _runpy()._run_module_as_main(target)
        elif target == "-":
            _run_standard_input(main)
        else:
            return _run_path(target, main)
    except SystemExit:
        raise
    except BaseException:
        sys.excepthook = _without_our_frames(sys.excepthook)
        raise
    return 0


def _runpy() -> Any:
    import runpy

    return runpy


def _look_first_in(folder: str) -> None:
    if not sys.flags.safe_path:
        sys.path[0] = folder


def _run_code(source: str, main: ModuleType) -> None:
    _look_first_in("")
    if sys.version_info >= (3, 14):
        from textwrap import dedent

        source = dedent(source)
    code = compile(source, "<string>", "exec")
    if sys.version_info >= (3, 13):  # tracebacks then quote it
        import linecache

        register: Any = vars(linecache)["_register_code"]
        takes_code = hasattr(linecache, "_interactive_cache")  # early 3.13 takes a file name
        register(code if takes_code else "<string>", source, "<string>")
    exec(code, vars(main))


def _run_standard_input(main: ModuleType) -> None:
    _look_first_in("")
    _name_file(main, "<stdin>")
    exec(compile(sys.stdin.buffer.read(), "<stdin>", "exec"), vars(main))


def _name_file(main: ModuleType, path: str) -> None:
    vars(main).update(__file__=path)
    if sys.version_info < (3, 15):
        vars(main).update(__cached__=None)


def _run_path(path: str, main: ModuleType) -> int:
    whole = os.path.join(os.getcwd(), path)
    if _is_archive(whole):
        sys.path[: 1 - sys.flags.safe_path] = [whole]
        _runpy()._run_module_as_main("__main__", alter_argv=False)
        return 0
    loader = (SourcelessFileLoader if path.endswith(".pyc") else SourceFileLoader)(
        "__main__", whole
    )
    try:
        source = loader.get_data(whole)
    except OSError as error:
        print(printable(f"thompson: can't open file {whole!r}: {error.strerror}"), file=sys.stderr)
        return 2
    _look_first_in(os.path.dirname(os.path.realpath(path)))
    _name_file(main, whole)
    vars(main).update(__loader__=loader)
    code: Any = (
        loader.get_code("__main__") if path.endswith(".pyc") else compile(source, whole, "exec")
    )
    exec(code, vars(main))
    return 0


def _is_archive(path: str) -> bool:
    from zipimport import ZipImportError, zipimporter

    try:
        return os.path.isdir(path) or bool(zipimporter(path))
    except ZipImportError:
        return False


def _without_our_frames(hook: Any) -> Any:
    def show(kind: type, error: BaseException, trace: TracebackType | None) -> None:
        sys.excepthook = hook
        step = trace
        while step is not None:
            ours = step.tb_frame.f_globals is globals()
            step = step.tb_next
            trace = step if ours else trace
        hook(kind, error.with_traceback(trace), trace)

    return show
