"""Lays one edition file over the edition that it extends."""

import os
from typing import Any

from qtymark.base.options import read_own_unit
from qtymark.units.catalogue import catalogue
from qtymark.units.editions.edition import Ban, Edition, Standing, TableData, unmarked, words_of
from qtymark.units.editions.schema import mistake


def merge_file(parent: Edition, data: dict[str, Any], file: str) -> Edition:
    return _Merge(parent, data, file).run()


class _Merge:
    def __init__(self, parent: Edition, data: dict[str, Any], file: str) -> None:
        self.edition = parent.extended()
        self.data = data
        self.file = file

    def run(self) -> Edition:
        edition, data = self.edition, self.data
        edition.name = data.get("name") or os.path.splitext(os.path.basename(self.file))[0]
        edition.citation = data.get("citation", edition.name)
        edition.tables_from = data.get("tables-from", edition.tables_from)
        for section in ("typography", "naming", "groups"):
            getattr(edition, section).update(data.get(section, {}))
        self._switch_rules(data.get("rules", {}))
        edition.provisions |= {rule: self._cite(text) for rule, text in data.get("provisions", {}).items()}
        edition.provisions |= data.get("guidance", {})
        self._add_units()
        self._add_tables()
        self._admit_and_ban()
        for number, cell in enumerate(data.get("cells", ()), 1):
            self._replace_cell(cell, f"cells[{number}]")
        return edition

    def _switch_rules(self, rules: dict[str, list[str]]) -> None:
        edition = self.edition
        off = edition.rules_off.union(edition.rules_not_inherited, rules.get("off", ()))
        edition.rules_not_inherited = frozenset(rules.get("on-here-only", ()))
        edition.rules_off = off.difference(rules.get("on", ()), edition.rules_not_inherited)

    def _cite(self, provision: str | None) -> str:
        return f"{self.edition.citation}, {provision}" if provision else self.edition.citation

    def _find_unit(self, name: str) -> str | None:
        """The id of a unit that is given by its id or by a symbol."""
        units = catalogue().units
        if name in units or name in self.edition.own_units:
            return name
        legal = (key for key, standing in self.edition.standings.items() if name in standing.symbols)
        return next(legal, None) or next((key for key, kind in units.items() if name in kind.symbols), None)

    def _unit_id(self, name: str, key: str) -> str:
        unit_id = self._find_unit(name)
        if unit_id is None:
            raise mistake(self.file, key, f'no unit "{name}" is known; give its symbol, or add it under [units]')
        return unit_id

    def _admit(self, name: str, key: str, entry: dict[str, Any], standing: Standing) -> None:
        unit_id = self._unit_id(name, key)
        known = catalogue().units.get(unit_id)
        usual = known.symbols[0] if known and name not in known.symbols else name
        # A row that prints `r/s, obr/s` admits r and obr.
        symbols = [symbol.strip().partition("/")[0] for symbol in entry.get("symbol", usual).split(",")]
        self.edition.standings[unit_id] = standing._replace(symbols=tuple(filter(None, symbols)))
        self.edition.banned.pop(unit_id, None)

    def _add_units(self) -> None:
        for symbol, entry in self.data.get("units", {}).items():
            try:
                unit = read_own_unit(symbol, {key: v for key, v in entry.items() if key != "provision"})
            except (TypeError, ValueError) as error:
                raise mistake(self.file, f"units.{symbol}", str(error) or "its names must be text") from None
            if unit.definition or not self._find_unit(symbol):
                self.edition.own_units[symbol] = unit
            self._admit(symbol, f"units.{symbol}", {}, Standing((), self._cite(entry.get("provision"))))

    def _add_tables(self) -> None:
        origin = {key: self.data.get(key) for key in ("language", "source")} | {"citation": self.edition.citation}
        seen = set()
        for table_id, table in self.data.get("tables", {}).items():
            self.edition.tables[table_id] = table | origin
            number, quantity = "", None
            for index, row in enumerate(table["rows"], 1):
                key = f"tables.{table_id}.rows[{index}]"
                number, quantity = row.get("no", number), row.get("quantity", quantity)
                place = filter(None, (table.get("provision"), number and self._row_word(table) + number.rstrip(".")))
                provision = self._cite(row.get("provision") or ", ".join(place))
                if "prefix" in row:
                    if row["prefix"] not in catalogue().prefixes:
                        raise mistake(self.file, f"{key}.prefix", f'"{row["prefix"]}" is not an SI prefix')
                    self.edition.prefixes[row["prefix"]] = provision
                if "unit" in row and row["unit"] not in seen:
                    seen.add(row["unit"])
                    field = row.get("field") or (quantity if table.get("restricted") else None)
                    standing = Standing(
                        (),
                        provision,
                        field and unmarked(field),
                        row.get("equals"),
                        quantity and unmarked(quantity),
                    )
                    self._admit(row["unit"], f"{key}.unit", row, standing)

    def _row_word(self, table: TableData) -> str:
        """Rows are cited by the heading of their numbers: "Lp." or "Nr poz."."""
        heading = words_of(table["columns"][0]["heading"]).say(self.data.get("language", "en"))
        return heading.rpartition(" ")[2].lower() + " "

    def _admit_and_ban(self) -> None:
        edition, data = self.edition, self.data
        for name, entry in data.get("admitted", {}).items():
            field, quantity = (words_of(entry[key]) if key in entry else None for key in ("field", "quantity"))
            standing = Standing((), entry.get("guidance") or self._cite(entry.get("provision")), field, None, quantity)
            self._admit(name, f"admitted.{name}", entry, standing)
        for name, provision in data.get("no-prefix", {}).items():
            cited = provision["guidance"] if isinstance(provision, dict) else self._cite(provision)
            edition.no_prefix[self._unit_id(name, f"no-prefix.{name}")] = cited
        for name, entry in data.get("banned", {}).items():
            multiple = not self._find_unit(name) and any(
                name.startswith(prefix) and self._find_unit(name[len(prefix) :]) for prefix in catalogue().prefixes
            )
            banned = name if multiple else self._unit_id(name, f"banned.{name}")
            edition.banned[banned] = Ban(self._cite(entry.get("provision")), entry.get("instead"))

    def _replace_cell(self, cell: dict[str, Any], key: str) -> None:
        tables = self.edition.tables
        if cell["table"] not in tables:
            raise mistake(self.file, f"{key}.table", f"no such table; the tables are {', '.join(tables)}")
        table = tables[cell["table"]] = dict(tables[cell["table"]])
        if "note" in cell:
            notes = table["notes"] = list(table.get("notes", ()))
            marks = [note.get("mark") for note in notes]
            if cell["note"] not in marks:
                raise mistake(self.file, f"{key}.note", f"no such note; the marks are {marks}")
            index = marks.index(cell["note"])
            notes[index] = {"mark": cell["note"], "text": _reworded(notes[index]["text"], cell["text"])}
            return
        columns = [column["key"] for column in table["columns"]]
        column = cell.get("column")
        if column not in columns:
            raise mistake(self.file, f"{key}.column", f"no such column; the columns are {', '.join(columns)}")
        index = self._row_index(table, str(cell.get("row", "")), key)
        rows = table["rows"] = list(table["rows"])
        restated = [name for name in rows[index].get("restated", ()) if name != column]
        rows[index] = rows[index] | {
            column: _reworded(rows[index].get(column), cell["text"]),
            "restated": restated,
        }

    def _row_index(self, table: TableData, wanted: str, key: str) -> int:
        """Find a row by its number or symbol, or by both: `12 B`."""
        number = ""
        for index, row in enumerate(table["rows"]):
            number = row.get("no", number).rstrip(".")
            names = [*row.get("symbol", "").split(", "), row.get("unit"), row.get("prefix")]
            if wanted and (wanted == number or any(wanted in (name, f"{number} {name}") for name in names)):
                return index
        raise mistake(self.file, f"{key}.row", f'no row has the number or symbol "{wanted}"')


def _reworded(old: Any, new: Any) -> Any:
    """New wording in one language leaves the other as it was."""
    return old | new if isinstance(old, dict) and isinstance(new, dict) else new
