"""An edition's tables, printed from the rows that also drive the checks."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from qtymark.base.characters import NBSP
from qtymark.base.errors import QtymarkError
from qtymark.base.words import Words
from qtymark.documents.options import profile_for
from qtymark.documents.tables.cells import CellSetter
from qtymark.rules.check import check_quantity
from qtymark.syntax.cursor import make_plain
from qtymark.syntax.tree import Factor, Unit
from qtymark.typeset.grid import Cell, Column, Row, Table, fitted
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.units.editions.edition import NOTE_MARK, TableData, unmarked, words_of
from qtymark.units.editions.loader import load_edition
from qtymark.units.profile import Profile

_SOURCE = Words("Source: {source}.")
_RESTATED = Words(" Verbal definitions and notes are restated, not quoted.")
_TRANSLATED = Words(" Unofficial translation.")
_SELECTION = Words(" Selected rows or columns.")
_SOME_ROWS = Words(" (selected rows)")
# A row that leaves one of these out shares the cell above it.
_MERGED = ("no", "quantity")


def listed(items: str | Sequence[str | int]) -> list[str]:
    """A selection of columns or units, typed with commas or spaces."""
    parts = items.split("," if "," in items else None) if isinstance(items, str) else map(str, items)
    return [make_plain(part.strip()) for part in parts if part.strip()]


def table_ids(profile: Profile) -> list[str]:
    edition = profile.edition
    borrowed = load_edition(edition.tables_from) if edition.tables_from else edition
    ids = [*edition.tables, *edition.groups]
    return sorted({*ids, *(name for name in (*borrowed.tables, *borrowed.groups) if name.startswith("annex"))})


def edition_tables(
    table_id: str, profile: Profile, columns: Sequence[str] = (), units: Sequence[str] = ()
) -> list[Table]:
    """One table, or all of a group such as annex-2."""
    edition = profile.edition
    if table_id not in table_ids(profile):
        problem = f'there is no table "{table_id}"' if table_id else "a table's id is missing"
        raise QtymarkError(f"{problem}; the tables of {edition.name} are {', '.join(table_ids(profile))}")
    if table_id not in edition.tables and table_id not in edition.groups:
        # A borrowed table has its own edition's typography, but a document writes all its numbers in one way.
        lender = profile_for(profile.given, {"edition": edition.tables_from})
        return edition_tables(table_id, lender.with_numbers_of(profile), columns, units)
    members = [data for name, data in edition.tables.items() if table_id in (name, name.rpartition(".")[0])]
    _check_selection(members, columns, units, table_id)
    builders = [_Builder(data, profile, columns, units) for data in members]
    tables = [builder.table() for builder in builders if builder.rows and builder.columns]
    if table_id in edition.groups and tables:
        tables[0] = tables[0]._replace(heading=builders[0].title(edition.groups[table_id]))
    return tables


def _row_names(row: dict[str, Any]) -> set[str]:
    symbols = {symbol.strip() for symbol in row.get("symbol", "").split(",")}
    name = unmarked(row.get("name", "")).pl
    return {*symbols, row.get("unit", ""), row.get("prefix", ""), name} - {""}


def _column_index(data: TableData, wanted: str) -> int | None:
    """A column is asked for by its key, or by its number in the act."""
    keys = [column["key"] for column in data["columns"]]
    wanted = {"lp": "no", "number": "no"}.get(wanted.lower().rstrip("."), wanted)
    if wanted in map(str, range(1, len(keys) + 1)):
        return int(wanted) - 1
    return keys.index(wanted) if wanted in keys else None


def _check_selection(members: list[TableData], columns: Sequence[str], units: Sequence[str], table_id: str) -> None:
    for wanted in columns:
        if all(_column_index(data, wanted) is None for data in members):
            keys = dict.fromkeys(column["key"] for data in members for column in data["columns"])
            raise QtymarkError(
                f'{table_id} has no column "{wanted}"; its columns are {", ".join(keys)}, or their numbers'
            )
    rows = [row for data in members for row in data["rows"]]
    for wanted in units:
        if not any(wanted in _row_names(row) for row in rows):
            symbols = dict.fromkeys(row.get("symbol") or row.get("prefix") or row.get("unit", "") for row in rows)
            raise QtymarkError(f'{table_id} has no unit "{wanted}"; its units are {", ".join(filter(None, symbols))}')


class _Builder:
    def __init__(self, data: TableData, profile: Profile, columns: Sequence[str], units: Sequence[str]) -> None:
        self.data = data
        self.language = "pl" if profile.language == "pl" else "en"
        self.setter = CellSetter(profile, data["language"])
        self.is_selection = bool(columns or units)
        chosen = [_column_index(data, wanted) for wanted in columns] or range(len(data["columns"]))
        self.columns = [(index + 1, data["columns"][index]) for index in chosen if index is not None]
        # For each row, the row that each of its cells comes from.
        self.rows: list[dict[str, dict[str, Any]]] = []
        owners: dict[str, dict[str, Any]] = {}
        for row in data["rows"]:
            shared = {*_MERGED, *row.get("joined", ())} - row.keys()
            owners = {c["key"]: owners.get(c["key"], row) if c["key"] in shared else row for c in data["columns"]}
            if not units or _row_names(row) & set(units):
                self.rows.append(owners)

    def say(self, text: str | dict[str, str]) -> str:
        return words_of(text).say(self.language)

    def title(self, data: TableData) -> Runs:
        return self.setter.runs(". ".join(self.say(data[key]) for key in ("label", "title") if key in data))

    def table(self) -> Table:
        body = tuple(tuple(self._cell(top, c["key"]) for _, c in self.columns) for top in range(len(self.rows)))
        caption = self.title(self.data)
        if len(self.rows) < len(self.data["rows"]):
            caption += plain(_SOME_ROWS.say(self.language))
        head = self._head()
        columns = tuple(
            fitted(Column(column.get("width", 20), column.get("align", "left")), cells)
            for (_, column), cells in zip(self.columns, zip(*head, *body, strict=True), strict=True)
        )
        return Table(columns, head, body, caption, self._notes(), ("unit-table",))

    def _head(self) -> tuple[Row, ...]:
        grouped = any("group" in column for _, column in self.columns)
        upper: list[Cell | None] = []
        lower: list[Cell | None] = []
        for group, run in groupby((column for _, column in self.columns), lambda column: column.get("group")):
            headings = [self.setter.runs(self.say(column["heading"])) for column in run]
            if group:
                upper += [
                    Cell(self.setter.runs(self.say(group)), columns=len(headings)),
                    *[None] * (len(headings) - 1),
                ]
                lower += map(Cell, headings)
            else:
                upper += [Cell(heading, rows=2 if grouped else 1) for heading in headings]
                lower += [None] * len(headings)
        numbers = [[Cell(plain(str(number))) for number, _ in self.columns]] if self.data.get("numbered") else []
        return (tuple(upper), *([tuple(lower)] if grouped else []), *map(tuple, numbers))

    def _cell(self, top: int, key: str) -> Cell | None:
        owner = self.rows[top][key]
        if top and self.rows[top - 1][key] is owner:
            return None
        height = 1
        while top + height < len(self.rows) and self.rows[top + height][key] is owner:
            height += 1
        return Cell(self._content(owner, key), rows=height)

    def _content(self, row: dict[str, Any], key: str) -> Runs:
        if key == "symbol" and "prefix" in row:
            return (Run("value", "", ((Run("upright", row["prefix"]),),)),)
        if key == "symbol":
            symbols = [self.setter.quantity(symbol.strip()) for symbol in row.get(key, "").split(",") if symbol]
            return tuple(run for runs in symbols for run in (*plain(", "), *runs))[1:]
        given = row.get(key, "")
        translated = isinstance(given, dict) or (given and self.data["language"] in (self.language, None))
        name = self._name(row) if key == "name" and not translated else None
        return self.setter.runs(name + "".join(m[0] for m in NOTE_MARK.finditer(given)) if name else self.say(given))

    def _name(self, row: dict[str, Any]) -> str | None:
        """A name that the data leaves to the rules, as all English ones of the Polish acts."""
        profile = self.setter.profile
        if profile.language != self.language:
            profile = profile_for(profile.given, {"locale": self.language})
        if "prefix" in row:
            return str(profile.speller.vocabulary.data["prefixes"][row["prefix"]])
        symbol = row.get("symbol", "").partition(",")[0]
        if symbol == "1" or (not symbol and "unit" in row):
            refs = [profile.lexicon.ref(row["unit"])] if "unit" in row else []
            return profile.speller.name(Unit(tuple(Factor("", "", 1, ref) for ref in refs)))
        statement = check_quantity(symbol, "unit", self.setter.reader).statement
        return profile.speller.name(statement.units()[0]) if statement else None

    def _notes(self) -> tuple[Runs, ...]:
        shown = [(owners[c["key"]], c["key"]) for owners in self.rows for _, c in self.columns]
        cells = [row.get(key, "") for row, key in shown] + [column["heading"] for _, column in self.columns]
        marks = {mark for cell in cells for mark in NOTE_MARK.findall(words_of(cell).pl)}
        notes = [n for n in self.data.get("notes", ()) if not self.is_selection or n.get("mark") in (*marks, None)]
        data = self.data
        journal = ", ".join(filter(None, (data["citation"], data.get("provision"))))
        source = f"{self.say(data['source'])} ({journal})" if data["source"] else journal
        remarks = [
            (
                _RESTATED,
                any(key in row.get("restated", ()) for row, key in shown) or any(n.get("restated") for n in notes),
            ),
            (_TRANSLATED, data["language"] not in (self.language, None)),
            (_SELECTION, self.is_selection),
        ]
        line = _SOURCE.fill(source=source).say(self.language)
        line += "".join(remark.say(self.language) for remark, applies in remarks if applies)
        texts = [(f"^{{{n['mark']}}}~" if "mark" in n else "") + self.say(n["text"]) for n in notes]
        return (*map(self.setter.runs, texts), plain(line.replace("§ ", f"§{NBSP}")))
