"""`thompson audit`. The work is done in `thompson.auditing`.

report.py   the result for a person
records.py  in our JSON, and sarif.py for code scanning
wording.py  the sentences that they share
"""

import math
import sys
from argparse import REMAINDER, ArgumentParser, Namespace
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import get_args

from rich.progress import Progress

import thompson
from thompson.auditing.baseline import Fingerprints, baseline_text, read_baseline
from thompson.auditing.cases import Audit, judge
from thompson.auditing.finding import source_of
from thompson.auditing.reading import Track, survey_files
from thompson.auditing.settings import Settings, settings_for
from thompson.auditing.sites import Call, Location, Site, Skipped, Survey
from thompson.auditing.sources.files import Exclusions
from thompson.auditing.watching import Watch
from thompson.automata.results import Mode
from thompson.cli.audit import report
from thompson.cli.audit.records import as_json
from thompson.cli.audit.sarif import as_sarif
from thompson.cli.audit.wording import counted
from thompson.cli.consoles import new_console
from thompson.terminal import printable, write_whole

EXAMPLES = [
    "src",
    "src --strict --baseline audit-baseline.json",
    "--run pytest tests",
    r"-e '^(\w+\s?)*$'",
    r"-e '\s+$' --mode match",
    "src --sarif -o audit.sarif",
]
MAX_LENGTH = 5_000  # characters; nearly every quadratic pattern needs more, and few cubic ones do


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="PATH", help="Python files, notebooks, schemas, or folders"
    )
    parser.add_argument("-e", "--pattern", help="audit this one pattern instead")
    parser.add_argument(
        "--mode", choices=get_args(Mode), help="the call that is made on it (default: search)"
    )
    parser.add_argument(
        "--max-length",
        type=float,
        metavar="N",
        help="report a pattern if a text of at most N characters is slow; inf reports all "
        f"(default: {MAX_LENGTH}, and inf with -e)",
    )
    parser.add_argument(
        "--exclude", action="append", default=[], metavar="GLOB", help="skip such files and folders"
    )
    parser.add_argument(
        "--strict", action="store_true", help="also fail if anything could not be examined"
    )
    parser.add_argument(
        "--baseline",
        metavar="FILE",
        help="accept the findings in this file, which is written if it does not exist",
    )
    parser.add_argument(
        "-v",
        "--verbose",
        action="store_true",
        help="also list what was not examined, and the patterns that only long texts make slow",
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--json", action="store_true", help="report as JSON")
    kind.add_argument("--sarif", action="store_true", help="report as SARIF, for code scanning")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the report to this file")
    parser.add_argument(
        "--run",
        dest="program",
        nargs=REMAINDER,
        help="run the command that follows, and audit the patterns that it compiles",
    )


def tidied(words: list[str]) -> list[str]:
    """argparse would take a pattern that starts with a dash for an option, and drop a `--`."""
    for i, word in enumerate(words[:-1]):
        if word in ("-e", "--pattern"):
            return [*words[:i], f"--pattern={words[i + 1]}", *words[i + 2 :]]
        if word == "--run":
            command = words[i + 1 + (words[i + 1] == "--") :]
            return [*words[: i + 1], *[f" {each}" for each in command]]
    return words


def run(options: Namespace) -> int:
    is_one = options.pattern is not None
    settings = _settings(options)
    is_new_baseline = settings.baseline is not None and not settings.baseline.exists()
    baseline = read_baseline(settings.baseline) if settings.baseline and not is_new_baseline else ()
    watch = _watched(options) if options.program else None
    errors = new_console(stderr=True)
    with Progress(console=errors, transient=True, disable=not errors.is_terminal) as progress:
        audit = _audit(options, settings, watch, baseline, progress.track)
    for skip in audit.unread:
        _note(str(skip))
    if options.json or options.sarif:
        text = as_sarif(audit, settings.strict) if options.sarif else as_json(audit)
    else:
        console = new_console(force_terminal=False if options.output else None)
        if is_one:
            text = report.one_pattern(audit, console)
        else:
            text = report.project(audit, console, options.verbose, settings.strict)
    if options.output:
        write_whole(options.output, text)
    else:
        sys.stdout.write(text)
    if settings.baseline and is_new_baseline:
        _write_baseline(audit, settings.baseline, Fingerprints(settings.root))
    if audit.reported or (settings.strict and (audit.unexamined or audit.unread)):
        return 1
    return 2 if watch and watch.status else 0


def _note(text: str) -> None:
    print(printable(f"thompson: note: {text}"), file=sys.stderr)


def _settings(options: Namespace) -> Settings:
    """The project's, with the options on top."""
    is_one = options.pattern is not None
    if options.mode and not is_one:
        raise ValueError("--mode goes with -e; in a file, the calls say it")
    if options.program == []:
        raise ValueError("--run takes a command, such as: --run pytest tests")
    if options.max_length is not None and not options.max_length >= 0:
        raise ValueError(f"--max-length takes a number of characters, not {options.max_length}")
    paths = list(map(Path, options.files))
    if is_one:
        settings = Settings(Path.cwd(), max_length=math.inf)
    else:
        settings = settings_for(paths[0] if paths else Path.cwd())
    given = is_one + bool(paths) + bool(options.program)
    if given > 1 or not (given or settings.paths):
        raise ValueError("audit takes either files and folders, -e PATTERN, or --run COMMAND")
    lengths = (options.max_length, settings.max_length, MAX_LENGTH)
    return replace(
        settings,
        paths=paths or settings.paths,
        exclude=settings.exclude + options.exclude,
        max_length=next(each for each in lengths if each is not None),
        strict=settings.strict or options.strict,
        baseline=Path(options.baseline) if options.baseline else settings.baseline,
    )


def _watched(options: Namespace) -> Watch:
    command = [word.removeprefix(" ") for word in options.program]
    has_own_output = (options.json or options.sarif) and not options.output
    watch = Watch(command, sys.__stderr__ if has_own_output else None)
    if not watch.processes:
        raise ValueError(f"{command[0]} started no Python that could be watched")
    return watch


def _audit(
    options: Namespace,
    settings: Settings,
    watch: Watch | None,
    baseline: Collection[str],
    track: Track,
) -> Audit:
    excluded = Exclusions(settings.exclude, settings.root)
    if options.pattern is not None:
        thompson.audit(options.pattern)  # a mistake in it is an error
        location = Location(Path("-e"), 1, 1, 1, len(options.pattern) + 1)
        survey = Survey([Site(location, options.pattern, calls={Call(options.mode or "search")})])
    elif watch:
        survey = watch.survey(excluded, settings.takers)
    else:
        survey = survey_files(settings.paths, excluded, settings.takers, track)
        has_trouble = any(not each.is_on_purpose for each in survey.skipped)
        if not (survey.files or has_trouble or all(map(Path.is_file, settings.paths))):
            survey.skipped.append(Skipped(settings.paths[0], "it has no file to audit"))
    limit = settings.max_length or 0
    return judge(survey, limit, Fingerprints(settings.root), baseline, track)


def _write_baseline(audit: Audit, path: Path, names: Fingerprints) -> None:
    findings, gaps = (
        [
            (
                names.name_of(case.site.location.path),
                case.site.source if case.site.pattern is None else source_of(case.site.pattern),
                case.fingerprint,
            )
            for case in cases
        ]
        for cases in (audit.reported, audit.unexamined)
    )
    gaps += [(names.name_of(skip.path), skip.reason, audit.skipped[skip]) for skip in audit.unread]
    write_whole(path, baseline_text(findings, gaps))
    kept = f"{counted(len(findings), 'finding')} and {counted(len(gaps), 'unexamined part')}"
    _note(f"{path} is written, with {kept}; the next run accepts them")
