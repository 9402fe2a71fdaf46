"""The report in our own JSON."""

import json
from typing import Any

from thompson.auditing.cases import Audit, Case
from thompson.auditing.finding import source_of
from thompson.cli.audit.wording import expression, notes, remedies


def as_json(audit: Audit) -> str:
    others = [case for case in audit.cases if case.status != "reported"]
    skipped = [
        {
            "file": x.path.as_posix(),
            "line": x.line or None,
            "reason": x.reason,
            "on_purpose": x.is_on_purpose,
        }
        for x in audit.skipped
    ]
    whole = {
        "findings": list(map(_record, audit.reported)),
        "others": list(map(_record, others)),
        "counts": {"files": audit.files, "patterns": len(audit.cases)} | audit.counts,
        "skipped": skipped,
        "notes": list(map(str, audit.unread)),
    }
    return json.dumps(whole, indent=2) + "\n"


def _record(case: Case) -> dict[str, Any]:
    site, finding, slow = case.site, case.finding, case.slow
    where = site.reached_from or site.location
    record: dict[str, Any] = {"file": where.path.as_posix()}
    record |= {"line": where.line, "column": where.column}
    record |= {"cell": where.cell} if where.cell else {}
    record |= {"status": case.status, "engine": site.engine, "origin": site.origin}
    record["calls"] = sorted({call.mode for call in site.calls})
    if site.pattern is not None:
        source = source_of(finding.pattern if finding else site.pattern)
        record |= {"pattern": source, "bytes": isinstance(site.pattern, bytes), "flags": site.flags}
    if finding is not None:
        record |= {"mode": finding.mode, "growth": finding.growth, "degree": finding.degree}
    if finding is not None and slow is not None:
        record |= {"spans": finding.spans, "length": slow.length}
        record |= {"text": expression(finding, slow.n), "pos": finding.pos}
        record |= {"remedies": remedies(case), "rewrite": rewrite_of(case)}
    if case.advice:
        record["safe_length"] = case.advice.safe_length if case.advice.safe_length > 0 else None
    if case.fingerprint:
        record["fingerprint"] = case.fingerprint
    note = "; ".join(notes(case))
    return record | ({"note": note} if note else {})


def rewrite_of(case: Case) -> dict[str, str | None] | None:
    if not case.advice:
        return None
    for rewrite in case.advice.rewrites:
        if rewrite.degree == 1:
            text = None if rewrite.differs_on is None else source_of(rewrite.differs_on)
            return {"pattern": source_of(rewrite.pattern), "differs_on": text}
    return None
