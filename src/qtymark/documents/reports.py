"""Findings to the formats that other programs read."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any
from urllib.parse import quote

from qtymark.base.findings import Finding

_ESCAPES = {code: f"\\x{code:02x}" for code in [*range(0x20), *range(0x7F, 0xA0)]}
# Python holds each stray byte of a file name that is not UTF-8 as a lone surrogate.
_ESCAPES |= {0xDC00 + byte: f"\\x{byte:02x}" for byte in range(0x80, 0x100)}
_ESCAPES |= dict.fromkeys(map(ord, "\t\r\n"), " ")


def printable(text: str) -> str:
    """One line with its control characters spelled out, so that a document or its name cannot steer a terminal."""
    return text.translate(_ESCAPES)


def json_report(findings: Sequence[Finding]) -> str:
    """One list, with a finding to a line. It is ASCII, so any console can carry it."""
    rows = ",\n".join(json.dumps(finding._asdict()) for finding in findings)
    return f"[\n{rows}\n]\n" if findings else "[]\n"


def github_report(findings: Sequence[Finding]) -> str:
    """The commands with which GitHub Actions annotates a pull request."""

    def data(text: str) -> str:
        return printable(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))

    def line(finding: Finding) -> str:
        path = data(finding.path or "").replace(":", "%3A").replace(",", "%2C")
        place = f"file={path},line={finding.line},col={finding.column}"
        place += f",endLine={finding.end_line},endColumn={finding.end_column}"
        return f"::warning {place},title=qtymark.{finding.rule}::{data(finding.cited_message)}\n"

    return "".join(map(line, findings))


def sarif_report(findings: Sequence[Finding], explanations: Mapping[str, str], version: str) -> str:
    """SARIF 2.1.0, as code scanning services take it."""
    rules = [{"id": name, "fullDescription": _sarif_message(text)} for name, text in explanations.items()]
    run = {
        "tool": {"driver": {"name": "qtymark", "version": version, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "results": [_sarif_result(finding) for finding in findings],
    }
    report = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    return json.dumps(report, indent=1) + "\n"


def _sarif_result(finding: Finding) -> dict[str, Any]:
    path = PurePath(finding.path or "")
    uri = path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
    region = {
        "startLine": finding.line,
        "startColumn": finding.column,
        "endLine": finding.end_line,
        "endColumn": finding.end_column,
    }
    return {
        "ruleId": finding.rule,
        "level": "warning",
        "message": _sarif_message(finding.cited_message),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    }


def _sarif_message(text: str) -> dict[str, str]:
    """In SARIF a single brace opens a placeholder."""
    return {"text": text.replace("{", "{{").replace("}", "}}")}
