"""Find the patterns that a running program compiles, and the calls that it makes on them."""

import ast
import linecache
import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from thompson import terminal
from thompson.auditing import recorder
from thompson.auditing.libraries import Takers
from thompson.auditing.reading import survey_files
from thompson.auditing.sites import MODES, Call, Location, Site, Skipped, Survey
from thompson.auditing.sources.files import INSTALLED, Exclusions, from_here
from thompson.auditing.sources.schemas import SILENCER

_REGEX_DEFAULTS = 0x2000  # VERSION0, which `regex` adds to a pattern's flags
Key = tuple[str, Any, int]  # an engine, a pattern and its flags


class Watch:
    """`status` is the command's own. Raises `OSError` if it cannot be started."""

    def __init__(self, command: Sequence[str], output: IO[str] | None) -> None:
        self._name = Path(command[0])
        self._related: dict[Site, list[Path]] = {}
        with tempfile.TemporaryDirectory(prefix="thompson-", ignore_cleanup_errors=True) as folder:
            shutil.copyfile(recorder.__file__, Path(folder, "sitecustomize.py"))
            self.status = _run(command, folder, output)
            self._records = list(_records_in(Path(folder)))

    @property
    def processes(self) -> int:
        return sum(record[0] == "started" for record in self._records)

    def survey(self, excluded: Exclusions, takers: Takers) -> Survey:
        survey = Survey()
        calls: dict[Key, set[Call]] = {}
        for kind, *fields in self._records:
            if kind == "called":
                engine, pattern, flags, method, has_pos, overlaps = fields
                call = Call(MODES[method], has_pos, overlaps=overlaps)
                calls.setdefault((engine, pattern, flags), set()).add(call)
            elif kind == "failed":
                survey.skipped.append(Skipped(self._name, fields[0]))
        sites: dict[tuple[Key, Location], Site] = {}
        for kind, *fields in self._records:
            if kind != "compiled":
                continue
            engine, pattern, flags, function, stack, classes = fields
            key = engine, pattern, flags
            location = _location(stack)
            site = Site(location, pattern, _given_flags(flags), engine, _origin(stack))
            site = sites.setdefault((key, location), site)
            site.calls |= {Call(MODES[function])} if function in MODES else calls.get(key, set())
            site.calls |= {call for call in calls.get(key, ()) if call.overlaps}
            self._related[site] = [Path(name) for name in (*classes, *dict(stack))]
        self._locate([site for site in sites.values() if _may_be_slow(site)], takers)
        if self.status:
            reason = f"it ended with status {self.status}, so it may not have reached every pattern"
            survey.skipped.append(Skipped(self._name, reason))
        merged: dict[tuple[Key, Location], Site] = {}
        for (key, _), site in sites.items():
            merged.setdefault((key, site.location), site).calls |= site.calls
        for site in merged.values():
            if site.location.path in excluded:
                survey.skipped.append(Skipped(site.location.path, "it is excluded", 0, True))
            else:
                survey.sites.append(site)
        survey.skipped = list(dict.fromkeys(survey.skipped))
        survey.files = len({site.location.path for site in survey.sites})
        return survey

    def _locate(self, sites: Sequence[Site], takers: Takers) -> None:
        """Move each to where its pattern is written, if reading the files on its stack shows that.

        The stack alone ends in a wrapper, or in the one line that compiles a whole table.
        """
        files = {path for site in sites for path in self._related[site] if path.suffix == ".py"}
        files = {from_here(path) for path in files if path.is_file()}
        written: dict[Any, list[Site]] = {}
        for each in survey_files(
            sorted(files), Exclusions([], Path.cwd()), takers, with_users=False
        ).sites:
            written.setdefault(each.pattern, []).append(each)
        for site in sites:
            related = [from_here(path) for path in self._related[site]]
            found = [x for x in written.get(site.pattern, ()) if x.location.path in related]
            here = site.location
            on_line = [x for x in found if x.location.path == here.path and _spans(x, here.line)]
            if found:
                best = min(on_line or found, key=lambda x: related.index(x.location.path))
                site.location, site.is_silenced = best.location, best.is_silenced
                site.used_at = None if on_line else here
                site.calls = site.calls or best.calls  # this run has made none
            site.is_silenced |= bool(SILENCER.search(_line_at(here)))


def _may_be_slow(site: Site) -> bool:
    signs = "*+{" if isinstance(site.pattern, str) else b"*+{"
    return any(sign in site.pattern for sign in signs)


def _spans(site: Site, line: int) -> bool:
    return site.location.line <= line <= site.location.end_line


def _run(command: Sequence[str], folder: str, output: IO[str] | None) -> int:
    paths = [folder, *filter(None, [os.environ.get("PYTHONPATH")])]
    variables = os.environ | {recorder.VARIABLE: folder, "PYTHONPATH": os.pathsep.join(paths)}
    with _started(command, variables, output) as child:
        try:
            return child.wait()
        except KeyboardInterrupt:  # that is how a server is stopped, and the child has had it too
            try:
                child.wait()
            finally:
                child.kill()
            return 0


def _started(
    command: Sequence[str], variables: dict[str, str], output: IO[str] | None
) -> subprocess.Popen[bytes]:
    name, *arguments = command
    # By itself Windows finds no .bat file, and prefers the Python beside ours to that of a venv.
    program = (shutil.which(name) or name) if terminal.ON_WINDOWS else name
    try:
        return subprocess.Popen([program, *arguments], env=variables, stdout=output)
    except OSError as error:
        error.filename = name  # which Windows leaves out
        raise


def _records_in(folder: Path) -> Iterator[tuple[Any, ...]]:
    for path in sorted(folder.glob("*.log")):
        with path.open("rb") as file:
            for line in file:
                try:
                    yield ast.literal_eval(line.decode())
                except (SyntaxError, ValueError):
                    yield "failed", "a process was stopped while it wrote down a pattern"


def _given_flags(flags: int) -> int:
    """Without those that the engine adds, so that it is the same finding as in the source."""
    return flags & ~(re.UNICODE.value | _REGEX_DEFAULTS)


def _is_own(name: str) -> bool:
    path = Path(name)
    if name.startswith("<") or path.is_relative_to(sysconfig.get_path("stdlib")):
        return False
    return set(INSTALLED).isdisjoint(path.parts)


def _origin(stack: list[tuple[str, int]]) -> Any:
    return "own" if _is_own(stack[0][0]) else "library"


def _location(stack: list[tuple[str, int]]) -> Location:
    name, line = stack[0]
    location = Location(from_here(Path(name)), line or 1, 1, line or 1, 1)
    return location._replace(end_column=len(_line_at(location)) + 1)


def _line_at(location: Location) -> str:
    return linecache.getline(str(location.path), location.line).rstrip("\n")
