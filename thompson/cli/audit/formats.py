"""The report for a program: our JSON, and SARIF 2.1.0."""

import json
import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

import thompson
from thompson.cli.audit.cases import Audit, Case
from thompson.cli.audit.wording import expression, headline, remedies, text_of

_RULES = {
    "exponential": "re takes exponential time on some texts",
    "polynomial": "re takes polynomial time on some texts",
    "unknown": "re takes more than linear time on some texts",
}


def as_json(audit: Audit) -> str:
    others = [case for case in audit.cases if case.status != "reported"]
    whole = {
        "findings": list(map(_record, audit.reported)),
        "others": list(map(_record, others)),
        "counts": {"files": audit.files, "patterns": len(audit.cases)} | audit.counts,
        "notes": audit.notes,
    }
    return json.dumps(whole, indent=2) + "\n"


def _record(case: Case) -> dict[str, Any]:
    site, finding, timing = case.site, case.finding, case.timing
    record: dict[str, Any] = {"file": str(site.path), "line": site.line, "status": case.status}
    if site.pattern is not None:
        is_bytes = isinstance(site.pattern, bytes)
        record |= {"pattern": text_of(site.pattern), "bytes": is_bytes, "flags": site.flags}
    if finding is not None:
        record |= {"mode": finding.mode, "growth": finding.growth, "degree": finding.degree}
    if finding is not None and timing is not None:
        record |= {"spans": finding.spans, "length": timing.length}
        record |= {"text": expression(finding, timing.n), "remedies": remedies(case, timing)}
    note = case.note or (finding.note if finding else "")
    return record | ({"note": note} if note else {})


def as_sarif(audit: Audit) -> str:
    rules = [{"id": name, "shortDescription": {"text": text}} for name, text in _RULES.items()]
    notes = [{"level": "note", "message": {"text": _literal(note)}} for note in audit.notes]
    run = {
        "tool": {"driver": {"name": "thompson", "version": thompson.__version__, "rules": rules}},
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": notes}],
        "results": list(map(_result, audit.reported)),
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _result(case: Case) -> dict[str, Any]:
    assert case.finding is not None and case.timing is not None
    site, finding, timing = case.site, case.finding, case.timing
    sentences = [
        f"The pattern {text_of(site.pattern)} is {headline(case, finding, timing)}.",
        f"Slow text: {expression(finding, timing.n)}.",
        f"To mend it, {'; or '.join(remedies(case, timing))}.",
    ]
    place = {"artifactLocation": {"uri": _uri(site.path)}, "region": {"startLine": site.line}}
    return {
        "ruleId": finding.growth,
        "level": "error" if finding.growth == "exponential" else "warning",
        "message": {"text": _literal(" ".join(sentences))},
        "locations": [{"physicalLocation": place}],
    }


def _uri(path: Path) -> str:
    """Code scanning wants it relative to the checkout, which is where the command is run."""
    if path.is_absolute() and not path.is_relative_to(Path.cwd()):
        return path.as_uri()
    relative = path.relative_to(Path.cwd()) if path.is_absolute() else path
    return quote(os.fsencode(relative.as_posix()))


def _literal(text: str) -> str:
    """In a message, square brackets can make a link, as in `[a-z](x)`."""
    return text.replace("](", "] (")
