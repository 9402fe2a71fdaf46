"""Helpers that the `thompson` and `nonogram` commands share. Few other programs need them.

The examples assume `from thompson.terminal import *`.
"""

import codecs
import errno
import io
import os
import stat
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

__all__ = ["parse_command", "printable", "reason_for", "run_command", "shown_by", "write_whole"]

_PLAIN_SIGNS = dict(zip("→·»ε␣✓✗×–…？░", ">&/~_+xx-~?_", strict=True))
_OTHER_QUOTES = str.maketrans("'\"", "\"'")
_PAUSES_TO_REPLACE = (0.01, 0.05, 0.2, 0.5)  # seconds
_SHOWS_ESCAPES = 0x4  # ENABLE_VIRTUAL_TERMINAL_PROCESSING, a mode of a Windows console
ON_WINDOWS = sys.platform == "win32"


def printable(text: str) -> str:
    r"""Spell out the control characters in a `text`, so that it cannot steer a terminal.

    Example:
        >>> print(printable("\x1b[31m"))
        \x1b[31m
    """
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def shown_by(module: str, view: str) -> Callable[[Any], Any]:
    """Make a display method, such as `__rich__`, that imports its view only when it is called.

    Args:
        module: The name of a module.
        view: The name of a function in it, which is given the object to display.

    Example:
        >>> class Point:
        ...     __rich__ = shown_by("pprint", "pformat")
    """
    return lambda shown: getattr(import_module(module), view)(shown)


def reason_for(error: OSError) -> str:
    """Say why a file could not be used, without its name.

    Args:
        error: What was raised. Windows denies permission to open a folder, for example, and this
            says that it is a directory.

    Example:
        >>> reason_for(FileNotFoundError(2, "The system cannot find the file specified"))
        'No such file or directory'
    """
    number = error.errno
    if ON_WINDOWS and isinstance(error.filename, str):
        if number == errno.EINVAL and _has_wildcard(error.filename):
            number = errno.ENOENT
        elif number == errno.EACCES and os.path.isdir(error.filename):
            number = errno.EISDIR
    if number in (errno.ENOENT, errno.EISDIR):
        return os.strerror(number)
    return error.strerror or str(error)


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file completely or not at all.

    Args:
        path: The file. If it exists, it is replaced in one step.
        content: Bytes, or a string to write as UTF-8.

    Raises:
        OSError: It could not be written, and is as it was.

    Example:
        >>> write_whole("note.txt", "all of it")
    """
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
        with open(path, "wb") as file:
            file.write(data)
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        # On Windows the mode says only "read-only", and such a draft could not be removed.
        if os.path.exists(target) and not ON_WINDOWS:
            os.chmod(draft, os.stat(target).st_mode)
        _replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.exists(draft):
            os.unlink(draft)


def _replace(draft: str, target: str) -> None:
    """Windows refuses while either file is open, as a new one briefly is in a virus scanner."""
    for seconds in _PAUSES_TO_REPLACE if ON_WINDOWS else ():
        try:
            return os.replace(draft, target)
        except PermissionError:
            time.sleep(seconds)
    os.replace(draft, target)


def _has_wildcard(word: str) -> bool:
    return "*" in word or "?" in word


def expand_wildcards(paths: Iterable[str]) -> list[str]:
    """Do what a Windows shell leaves to the program. A path that fits no file stays as it is."""
    return [found for path in paths for found in _files_that_fit(path) or [path]]


def _files_that_fit(path: str) -> list[str]:
    if not (ON_WINDOWS and _has_wildcard(path)):
        return []
    from glob import glob

    return sorted(glob(path.replace("[", "[[]"), recursive=True))  # a bracket is no wildcard there


def refuse_single_quotes(words: Sequence[str]) -> None:
    """Raise `ValueError` if one of them was put in single quotes, which cmd.exe leaves in it.

    Removing them would not do, as cmd.exe has by then dropped each ^ and cut the word at a |.
    """
    if not (ON_WINDOWS and any("'" in word for word in words)):
        return
    unescaped = _command_line().replace("\\\\", "").replace('\\"', "")
    outside_double_quotes = '"'.join(unescaped.split('"')[::2])
    for word in outside_double_quotes.split():
        if _opens_single_quotes(word):
            raise ValueError(
                f"{word} has a single quote, which does not quote in cmd.exe; use double quotes. "
                "If a pattern does start with a single quote, write it as \\x27"
            )


def _opens_single_quotes(word: str) -> bool:
    """As in 'a', -e'a' and --pattern='a', but not in --title=Bob's."""
    before, quote, _ = word.partition("'")
    is_option = before.startswith("-") and (before.endswith("=") or before[1:].isalpha())
    return bool(quote) and (is_option or not before)


def _command_line() -> str:
    """As Windows has it, with the double quotes that `sys.argv` has lost."""
    if sys.platform != "win32":
        return ""
    import ctypes

    get_line = ctypes.WinDLL("kernel32").GetCommandLineW
    get_line.restype = ctypes.c_wchar_p
    return str(get_line())


def _for_this_shell(example: str) -> str:
    """Only double quotes work in both cmd.exe and PowerShell."""
    return example.translate(_OTHER_QUOTES) if ON_WINDOWS and "'" in example else example


def parse_command(
    program: str, about: str, commands: Mapping[str, str], arguments: Sequence[str] | None
) -> Any:
    """Parse the command line of a program that has subcommands.

    The module `PROGRAM.cli.NAME` has each command's `EXAMPLES`, `add_options` and `run`, and
    perhaps `tidied`, to rewrite the words first.

    On Windows, wildcards are expanded in the arguments named `files` and `file`, the examples are
    shown with double quotes, and a word in single quotes is a mistake.

    Args:
        program: The name of the program, and of its package.
        about: What it does.
        commands: What each command does, by its name.
        arguments: The words to parse, or None for those of this process.

    Returns:
        The options, from argparse.

    Raises:
        SystemExit: The words have a mistake, or ask for help.

    Example:
        >>> parse_command("thompson", "", {"explain": ""}, ["explain", "a+"]).pattern
        'a+'
    """
    from argparse import ArgumentParser, RawDescriptionHelpFormatter

    def examples(names: Sequence[str], most: int | None = None) -> str:
        lines = [f"  {program} {n} {each}" for n in names for each in modules[n].EXAMPLES[:most]]
        return "\n".join(["examples:", *map(_for_this_shell, lines)])

    words = list(sys.argv[1:] if arguments is None else arguments)
    # Only the chosen command's module is imported, which keeps the start quick.
    wanted = [word for word in words[:1] if word in commands] or list(commands)
    modules = {name: import_module(f"{program}.cli.{name}") for name in wanted}
    style = RawDescriptionHelpFormatter
    parser = ArgumentParser(program, None, about, examples(wanted, 1), formatter_class=style)
    version = f"{program} {import_module(program).__version__}"
    parser.add_argument("--version", action="version", version=version)
    subparsers = parser.add_subparsers(dest="command", required=True)
    for name, text in commands.items():
        own = subparsers.add_parser(name, help=text, description=text, formatter_class=style)
        if name in modules:
            own.epilog = examples([name])
            own.set_defaults(run=modules[name].run)
            modules[name].add_options(own)
            words = getattr(modules[name], "tidied", list)(words) if words[:1] == [name] else words
    try:
        refuse_single_quotes(words)
        options = _parsed(parser, words)
        _expand_files_in(options)
    except ValueError as mistake:
        parser.exit(2, f"{program}: {printable(str(mistake))}\n")
    return options


def _parsed(parser: Any, words: list[str]) -> Any:
    options, rest = parser.parse_known_args(words)
    # argparse misses the files that come after an option that comes after a file.
    if rest and not any(word.startswith("-") and word != "-" for word in rest):
        if "files" in options:
            options.files = options.files + rest
            rest = []
        elif getattr(options, "target", "") is None:
            options.target = rest.pop(0)
    if rest:
        parser.error(f"unrecognized arguments: {printable(' '.join(rest))}")
    return options


def _expand_files_in(options: Any) -> None:
    paths = getattr(options, "files", None)
    if isinstance(paths, list) and all(isinstance(each, str) for each in paths):
        options.files = expand_wildcards(paths)
    if isinstance(path := getattr(options, "file", None), str):
        options.file, *others = expand_wildcards([path])
        if others:
            raise ValueError(f"{path} fits {len(others) + 1} files, and this command takes one")


def _respell(error: UnicodeError) -> tuple[str, int]:
    """For a stream that is not UTF-8. Our own signs stay one column wide, so tables line up."""
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    return _PLAIN_SIGNS.get(char) or ascii(char)[1:-1], error.start + 1


def run_command(name: str, command: Callable[[], int], *expected: type[Exception]) -> int:
    """Run a command, and report an error as one line with no traceback.

    Args:
        name: The program's name, with which the line starts.
        command: A function that returns the exit status.
        expected: The kinds of error to report so, besides those of the system.

    Returns:
        The exit status, which is 2 after such an error.

    Example:
        >>> run_command("tool", lambda: int("x"), ValueError)
        2
    """
    codecs.register_error("thompson.respell", _respell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="thompson.respell")
            _let_console_show_escapes(stream)

    def note(message: object, *_: object) -> None:
        print(f"{name}: note: {printable(str(message))}", file=sys.stderr)

    try:
        with warnings.catch_warnings():
            warnings.showwarning = note  # type: ignore[assignment]
            status = command()
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        message = "there is not enough memory"
    except OSError as error:
        if _is_closed_pipe(error):
            _can_flush()
            return 141
        message = f"{error.filename}: {reason_for(error)}" if error.filename else str(error)
        if not _can_flush() or (error.errno in (errno.ENOSPC, errno.EBADF) and not error.filename):
            message = f"write error: {error.strerror}"
    except expected as error:
        message = str(error)
    print(f"{name}: {printable(message)}", file=sys.stderr)
    return 2


def _let_console_show_escapes(stream: io.TextIOWrapper) -> None:
    """Unless it is asked, the classic console of Windows prints colours as text."""
    if sys.platform == "win32" and stream.isatty():
        import ctypes
        import msvcrt

        system = ctypes.WinDLL("kernel32")
        console = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        mode = ctypes.c_ulong()
        if system.GetConsoleMode(console, ctypes.byref(mode)):
            system.SetConsoleMode(console, mode.value | _SHOWS_ESCAPES)


def _is_closed_pipe(error: OSError) -> bool:
    if not (ON_WINDOWS and error.errno == errno.EINVAL and error.filename is None):
        return isinstance(error, BrokenPipeError)
    try:  # Windows says only "invalid argument"
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    except OSError:
        return False


def _can_flush() -> bool:
    """If not, the output is dropped, since Python would flush again at exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return False
    return True
