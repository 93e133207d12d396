"""Findings to the formats that other programs read."""

import json
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from qtymark.base.findings import Finding


def json_report(findings: Sequence[Finding]) -> str:
    """One list, with a finding to a line. It is ASCII, so any console can carry it."""
    return (
        "[" + ",".join(f"\n{json.dumps(finding._asdict())}" for finding in findings) + "\n]\n" if findings else "[]\n"
    )


def github_report(findings: Sequence[Finding]) -> str:
    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    def line(finding: Finding) -> str:
        path = data(finding.path or "").replace(":", "%3A").replace(",", "%2C")
        place = f"file={path},line={finding.line},col={finding.column}"
        place += f",endLine={finding.end_line},endColumn={finding.end_column}"
        return f"::warning {place},title=qtymark.{finding.rule}::{data(finding.cited_message)}\n"

    return "".join(map(line, findings))


def sarif_report(findings: Sequence[Finding], explanations: Mapping[str, str], version: str) -> str:
    def result(finding: Finding) -> dict[str, Any]:
        path = (finding.path or "").replace("\\", "/")
        artifact = {"uri": ("file://" if path.startswith("/") else "") + quote(path)}
        region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), finding[1:5], strict=True))
        return {
            "ruleId": finding.rule,
            "level": "warning",
            "message": {"text": finding.cited_message},
            "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
        }

    rules = [{"id": name, "fullDescription": {"text": text}} for name, text in explanations.items()]
    run = {
        "tool": {"driver": {"name": "qtymark", "version": version, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "results": [result(finding) for finding in findings],
    }
    return (
        json.dumps(
            {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]},
            indent=1,
        )
        + "\n"
    )
