"""What is kept on the build environment between builds.

Findings are stored, not logged, while a page is read. So they come again on an incremental build, come once
for a translation, and come back from parallel readers.
"""

from collections.abc import Collection
from typing import Any, TypedDict

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from qtymark.base.findings import Finding
from qtymark.documents.places import as_warnings, in_order
from qtymark.syntax.refs import UnitKey

# Raise this with any change to `Record` or to the attributes of our nodes. Sphinx then reads every page anew.
ENVIRONMENT_VERSION = 1

_logger = logging.getLogger("qtymark")


class Record(TypedDict):
    """Built-in types only, so that an environment loads whatever becomes of our classes."""

    findings: list[tuple[Any, ...]]
    units: dict[UnitKey, str]
    first_section: str
    has_nodes: bool
    has_index: bool


def records(env: BuildEnvironment) -> dict[str, Record]:
    stored: dict[str, Record] = vars(env).setdefault("qtymark_records", {})
    return stored


def merge(_app: Sphinx, env: BuildEnvironment, docnames: Collection[str], other: BuildEnvironment) -> None:
    records(env).update({name: record for name, record in records(other).items() if name in docnames})


def shown_findings(app: Sphinx) -> list[Finding]:
    found = (Finding(*finding) for record in records(app.env).values() for finding in record["findings"])
    suppressed = app.config.suppress_warnings
    return [f for f in in_order(found) if not logging.is_suppressed_warning("qtymark", f.rule, suppressed)]


def warn(app: Sphinx) -> None:
    for warning in as_warnings(shown_findings(app)):
        tag = "" if app.config.show_warning_types else f" [qtymark.{warning.rule}]"
        location = f"{warning.path}:{warning.line}"
        _logger.warning("%s%s", warning.cited_message, tag, type="qtymark", subtype=warning.rule, location=location)
