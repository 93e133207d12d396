"""`sphinx-build -b unitcheck`: checks everything and writes reports, not pages."""

import os

from sphinx.application import Sphinx
from sphinx.builders.dummy import DummyBuilder

from qtymark.documents.project import Project
from qtymark.documents.reports import json_report
from qtymark.sphinx import store


class UnitCheckBuilder(DummyBuilder):
    name = "unitcheck"
    epilog = "The findings are in %(outdir)s/output.txt and output.json."

    def get_outdated_docs(self) -> set[str]:
        return set()


def write_reports(app: Sphinx, project: Project, error: Exception | None) -> None:
    if error or app.builder.name != UnitCheckBuilder.name:
        return
    findings = [
        finding._replace(path=os.path.relpath(finding.path, app.srcdir))
        if finding.path and os.path.isabs(finding.path)
        else finding
        for finding in store.shown_findings(app, project)
    ]
    reports = {
        "output.txt": "".join(f"{finding}\n" for finding in findings),
        "output.json": json_report(findings),
    }
    for name, text in reports.items():
        with open(os.path.join(app.outdir, name), "w", encoding="utf-8") as stream:
            stream.write(text)
    if findings:
        app.statuscode = 1
