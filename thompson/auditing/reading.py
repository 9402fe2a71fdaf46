"""Find the patterns in files and folders."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from thompson.auditing.dialects import sets_version_1, with_version_1
from thompson.auditing.libraries import Takers
from thompson.auditing.python.project import Project, room_to_work
from thompson.auditing.python.sites import Sites
from thompson.auditing.sites import Skipped, Survey
from thompson.auditing.sources.files import DOCUMENTS, Exclusions, files_in, import_root, neighbours
from thompson.auditing.sources.schemas import may_have_patterns, sites_in_document

Track = Callable[..., Iterable[Any]]  # as rich's `Progress.track`


def untracked(items: Iterable[Any], **_: object) -> Iterable[Any]:
    return items


def survey_files(
    paths: Sequence[Path],
    excluded: Exclusions,
    takers: Takers,
    track: Track = untracked,
    with_users: bool = True,
) -> Survey:
    """`with_users`, a file that is named by itself is read with those that use its names."""
    survey = Survey()
    files = files_in(paths, excluded, survey.skipped)
    code = [path for path in files if path.suffix.lower() not in DOCUMENTS]
    survey.files = len(code)
    for path in files:
        if path.suffix.lower() in DOCUMENTS:
            _add_document(path, survey)
    real = [Path(os.path.realpath(path)) for path in code]
    packages = [path for path in real if (path.parent / "__init__.py").exists()]
    roots = [Path.cwd(), Path.cwd() / "src", *sorted(set(map(import_root, packages)))]
    project = Project(takers, roots)
    with room_to_work():
        audited = {project.read(path): path for path in track(code, description="reading")}
        named = [module for module, path in audited.items() if with_users and path in paths]
        folders = {module.code.path.parent: module.code.path for module in named}
        others = {each for path in folders.values() for each in neighbours(path, excluded)}
        project.read_users_of(named, sorted(others - set(real)))
    survey.sites += Sites(project.at.uses, audited)
    uses_regex = any(site.engine == "regex" for site in survey.sites)
    if uses_regex and any(sets_version_1(module.code.source) for module in audited):
        for site in survey.sites:
            site.flags = with_version_1(site)
    for module, path in audited.items():
        survey.skipped += [skip._replace(path=path) for skip in module.code.skipped]
    return survey


def _add_document(path: Path, survey: Survey) -> None:
    try:
        if may_have_patterns(path):
            survey.files += 1
            survey.sites += sites_in_document(path)
    except OSError as mistake:
        survey.skipped.append(Skipped(path, str(mistake.strerror)))
    except ValueError as mistake:
        survey.skipped.append(Skipped(path, str(mistake)))
    except RecursionError:
        survey.skipped.append(Skipped(path, "it is nested too deeply"))
