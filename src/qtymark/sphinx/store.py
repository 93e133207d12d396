"""What is kept on the build environment between builds.

Findings are stored, not logged, while a page is read. So they come again on an incremental build, come once
for a translation, and come back from parallel readers.
"""

from collections.abc import Collection
from typing import Any, TypedDict

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError
from sphinx.util import logging

from qtymark.base.errors import QtymarkError
from qtymark.base.findings import Finding
from qtymark.documents.places import as_warnings, in_order
from qtymark.documents.project import Project
from qtymark.documents.reports import printable
from qtymark.syntax.refs import UnitKey

# Raise this with any change to `Record` or to the attributes of our nodes. Sphinx then reads every page anew.
ENVIRONMENT_VERSION = 2

_logger = logging.getLogger("qtymark")


class Record(TypedDict):
    """Built-in types only, so that an environment loads whatever becomes of our classes."""

    findings: list[tuple[Any, ...]]
    units: dict[UnitKey, str]
    first_section: str
    has_nodes: bool
    has_roles: bool
    has_index: bool


def records(env: BuildEnvironment) -> dict[str, Record]:
    stored: dict[str, Record] = vars(env).setdefault("qtymark_records", {})
    return stored


def merge(_app: Sphinx, env: BuildEnvironment, docnames: Collection[str], other: BuildEnvironment) -> None:
    records(env).update({name: record for name, record in records(other).items() if name in docnames})


def shown_findings(app: Sphinx, project: Project) -> list[Finding]:
    found = (Finding(*finding) for record in records(app.env).values() for finding in record["findings"])
    suppressed = app.config.suppress_warnings
    try:
        new = project.new_findings(in_order(found))
    except QtymarkError as error:
        raise ConfigError(f"qtymark: {error}") from None
    return [f for f in new if not logging.is_suppressed_warning("qtymark", f.rule, suppressed)]


def warn(app: Sphinx, project: Project) -> None:
    for warning in as_warnings(shown_findings(app, project)):
        tag = "" if app.config.show_warning_types else f" [qtymark.{warning.rule}]"
        location, message = printable(f"{warning.path}:{warning.line}"), printable(warning.cited_message)
        _logger.warning("%s%s", message, tag, type="qtymark", subtype=warning.rule, location=location)
