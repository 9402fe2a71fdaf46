"""The report in SARIF 2.1.0, with what GitHub's code scanning asks for."""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import thompson
from thompson.auditing.cases import Audit, Case
from thompson.auditing.finding import source_of
from thompson.auditing.sites import Location, Skipped
from thompson.auditing.sources.files import from_here
from thompson.cli.audit.records import rewrite_of
from thompson.cli.audit.wording import NAMES, headline, literal, notes, remedies, slow_text

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_TAGS = ["security", "external/cwe/cwe-1333"]
_MEND = (
    "Change the pattern so that no two of its parts can match the same text, or refuse long texts. "
    "Each result has a slow text, and the remedies that were proved for it."
)


class Rule(NamedTuple):
    name: str
    level: str
    severity: str  # from 0 to 10
    short: str
    full: str
    help: str = _MEND


_RULES = {
    "exponential": Rule(
        "ExponentialPattern",
        "error",
        "7.5",
        "re takes exponential time on some texts",
        "Every few characters of a hostile text double the time of a call with this pattern.",
    ),
    "polynomial": Rule(
        "PolynomialPattern",
        "warning",
        "5.3",
        "re takes polynomial time on some texts",
        "The time of a call with this pattern grows with a power of a hostile text's length.",
    ),
    "unknown": Rule(
        "SlowPattern",
        "warning",
        "5.3",
        "re takes more than linear time on some texts",
        "A text was found that makes this pattern slow, though its worst growth is not known.",
    ),
    "unexamined": Rule(
        "UnexaminedPattern",
        "note",
        "2.0",
        "the audit could not examine this",
        "It is not known whether this code can make re hang. It is listed because of --strict.",
        "Make the pattern a constant, or mark its line with the comment: thompson: ignore",
    ),
}


def as_sarif(audit: Audit, is_strict: bool) -> str:
    results = list(map(_finding, audit.reported))
    if is_strict:
        results += map(_unexamined, audit.unexamined)
        results += [_unread(skip, audit.skipped[skip]) for skip in audit.unread]
    notices = [*map(str, audit.unread)]
    notices += [f"{case.site.location}: {_why(case)}" for case in audit.unexamined]
    driver = {"name": "thompson", "version": thompson.__version__, "rules": _rules()}
    invocation = {
        "executionSuccessful": True,
        "toolExecutionNotifications": [{"level": "note", "message": _message(x)} for x in notices],
    }
    run = {
        "tool": {"driver": driver | {"semanticVersion": thompson.__version__}},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rules() -> list[dict[str, Any]]:
    return [
        {
            "id": key,
            "name": rule.name,
            "shortDescription": {"text": rule.short},
            "fullDescription": {"text": rule.full},
            "help": {"text": rule.help, "markdown": rule.help},
            "defaultConfiguration": {"level": rule.level},
            "properties": {"tags": _TAGS, "precision": "high", "security-severity": rule.severity},
        }
        for key, rule in _RULES.items()
    ]


def _finding(case: Case) -> dict[str, Any]:
    assert case.finding is not None
    finding = case.finding
    sentences = [
        f"The pattern {literal(finding.pattern, finding.flags)} is {headline(case)}.",
        *[f"Note: {note}." for note in notes(case)],
        f"Slow text: {slow_text(case)}.",
    ]
    if mends := remedies(case):
        sentences.append(f"To mend it, {'; or '.join(mends)}.")
    where = case.site.reached_from or case.site.location
    result = _result(finding.growth, " ".join(sentences), where, case.fingerprint)
    return result | {
        "properties": {"pattern": source_of(finding.pattern), "rewrite": rewrite_of(case)}
    }


def _why(case: Case) -> str:
    return ": ".join([NAMES[case.status], *notes(case)])


def _unexamined(case: Case) -> dict[str, Any]:
    where = case.site.reached_from or case.site.location
    return _result(
        "unexamined", f"A pattern was not examined ({_why(case)}).", where, case.fingerprint
    )


def _unread(skip: Skipped, fingerprint: str) -> dict[str, Any]:
    line = skip.line or 1
    return _result("unexamined", f"{skip}.", Location(skip.path, line, 1, line, 1), fingerprint)


def _result(rule: str, text: str, where: Location, fingerprint: str) -> dict[str, Any]:
    region = {"startLine": where.line, "startColumn": where.column}
    region |= {"endLine": where.end_line, "endColumn": where.end_column}
    place = {"artifactLocation": {"uri": _uri(where.path)}, "region": region}
    return {
        "ruleId": rule,
        "ruleIndex": list(_RULES).index(rule),
        "level": _RULES[rule].level,
        "message": _message(text),
        "locations": [{"physicalLocation": place}],
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
    }


def _uri(path: Path) -> str:
    """Code scanning wants it relative to the checkout, which is where the command is run."""
    path = from_here(path)
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))


def _message(text: str) -> dict[str, str]:
    """Single braces would mark placeholders."""
    return {"text": text.replace("{", "{{").replace("}", "}}")}
