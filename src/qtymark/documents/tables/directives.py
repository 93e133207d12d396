"""Runs a directive. Hosts pass its parts as strings, and print the tables that come back."""

import os
from collections.abc import Callable, Mapping
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.files import is_inside_folder, read_file
from qtymark.base.findings import Finding
from qtymark.base.options import OPTIONS
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.tables.csv_reader import DataError, read_sheet
from qtymark.documents.tables.data_table import DataTable, Layout
from qtymark.documents.tables.edition_tables import edition_tables, listed
from qtymark.documents.tables.text_cells import render_markup
from qtymark.documents.tables.unit_index import index_findings
from qtymark.syntax.refs import UnitKey
from qtymark.typeset.grid import Table
from qtymark.typeset.runs import Runs
from qtymark.units.profile import Profile

_COMMON = ("caption", "name", "class")
DIRECTIVE_OPTIONS = {
    "unit-table": (*_COMMON, "columns", "units", "edition", "locale", "space", "tooltips"),
    "qty-table": (
        *_COMMON,
        *("file", "encoding", "delimiter", "decimal", "format", "header-rows"),
        *(name for name, option in OPTIONS.items() if option.scope == "role" and name != "also"),
    ),
    "unit-index": (*_COMMON, "folder", "edition", "locale"),
}


class Call(NamedTuple):
    """`body_line` is how many lines after the directive's first its body starts."""

    name: str
    argument: str
    options: Mapping[str, str]
    body: str = ""
    body_line: int = 1

    def index_folder(self, page_folder: str) -> str:
        """The folder that a `unit-index` covers, or "" for the whole project."""
        return os.path.join(page_folder, self.options["folder"]) if "folder" in self.options else ""


class Folders(NamedTuple):
    """Where the page is, and the project that no file may leave. Files are not read without a `root`.
    `included` is the folder of the included file that holds the directive, if one does."""

    page: str = ""
    root: str | None = None
    included: str = ""


class Outcome(NamedTuple):
    """A finding's line counts from the directive's first, unless it has the path of a data file.
    `tables` is None if the directive failed; the host then prints its source."""

    tables: list[Table] | None
    findings: list[Finding]
    files: list[str]
    units: list[UnitKey]


def run_directive(
    call: Call, profile: Profile, folders: Folders, index: Callable[[Profile], Table] | None = None
) -> Outcome:
    """`index` makes the table of `unit-index`, which only the host has the facts for."""
    outcome = Outcome([], [], [], [])
    try:
        profile = _own_profile(call, profile, folders)
        outcome.files.extend(profile.edition.files)
        if call.name == "qty-table":
            tables = [_data_table(call, profile, folders, outcome)]
        elif call.body.strip():
            raise QtymarkError("it takes no content; put a blank line and unindented text after it")
        elif call.name == "unit-table":
            columns, units = (listed(call.options.get(name, "")) for name in ("columns", "units"))
            tables = edition_tables(call.argument, profile, columns, units)
        else:
            tables = [index(profile)] if index else []
            outcome.findings.extend(finding for table in tables for finding in index_findings(table, profile))
    except QtymarkError as error:
        finding = Finding(None, 1, 1, 1, 1, "syntax", call.name, f"{call.name}: {error}", "", None, False)
        if isinstance(error, DataError):
            finding = _on_row(finding, error.line, call, outcome)
        return Outcome(None, [finding], outcome.files, [])
    text = call.options.get("caption") or ("" if call.name == "unit-table" else call.argument)
    caption = render_markup(text, profile, folders.page)
    line = 2 + list(call.options).index("caption") if "caption" in call.options else 1
    outcome.findings.extend(finding._replace(line=line, end_line=line) for finding in caption.findings)
    outcome.units.extend(ref.key for ref in caption.units)
    return outcome._replace(tables=_dressed(tables, call, caption.runs))


def _own_profile(call: Call, profile: Profile, folders: Folders) -> Profile:
    known = DIRECTIVE_OPTIONS[call.name]
    if unknown := call.options.keys() - set(known):
        raise QtymarkError(f'unknown option "{min(unknown)}"; the options are {", ".join(known)}')
    given = {name: value or True for name, value in call.options.items() if name in OPTIONS and name != "units"}
    return profile_for(profile.given, checked_options(given, "role", "", folders.page))


def _dressed(tables: list[Table], call: Call, caption: Runs) -> list[Table]:
    classes = tuple(call.options.get("class", "").split())
    tables = [table._replace(classes=table.classes + classes) for table in tables]
    if tables and caption and len(tables) > 1:
        tables[0] = tables[0]._replace(heading=caption)
    elif tables and caption:
        # A title from the author's file is the author's text, so it moves under the table.
        kept = (tables[0].caption,) if call.name == "qty-table" and tables[0].caption else ()
        tables[0] = tables[0]._replace(caption=caption, notes=kept + tables[0].notes)
    return [table._replace(name=call.options.get("name", "")) if i == 0 else table for i, table in enumerate(tables)]


def _data_table(call: Call, profile: Profile, folders: Folders, outcome: Outcome) -> Table:
    options = call.options
    text, path = call.body, None
    if "file" in options:
        if text.strip():
            raise QtymarkError("it has both :file: and rows of its own; keep one")
        path = _inside_project(options["file"], folders)
        outcome.files.append(path)
        text = read_file(path, options.get("encoding"), name=options["file"]).text
    sheet = read_sheet(text, options.get("delimiter"), f"{options['file']}: " if path else "")
    data = DataTable(sheet, profile, Layout.from_options(options), folders.page)
    outcome.units.extend(data.units)
    for row, finding in sorted(data.findings, key=lambda found: found.line):
        outcome.findings.append(_on_row(finding._replace(suggestion=None, safe=False), row, call, outcome))
    return data.table


def _on_row(finding: Finding, row: int, call: Call, outcome: Outcome) -> Finding:
    """`row` is a line of the data. A data file is the last file that the outcome has."""
    path, line = (outcome.files[-1], row) if "file" in call.options else (None, row + call.body_line)
    return finding._replace(path=path, line=line, end_line=line)


def _inside_project(name: str, folders: Folders) -> str:
    """A name that starts with / counts from the project's root, and any other from the file that gives it."""
    if folders.root is None:
        raise QtymarkError(f'"{name}" cannot be read, as no project folder is known')
    starts = [folders.root] if name.startswith("/") else [folders.included or folders.page, folders.page]
    paths = [os.path.realpath(os.path.join(start, name.lstrip("/").replace("\0", ""))) for start in starts]
    # An included file may also name it as seen from the page.
    path = next(filter(os.path.isfile, paths), paths[0])
    if not is_inside_folder(path, folders.root):
        raise QtymarkError(f'"{name}" is outside the project; move the file into it')
    return path
