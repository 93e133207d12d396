"""`qtymark render`, `spell`, `table` and `rule`."""

import argparse
import sys
import textwrap
from collections.abc import Callable

from qtymark.api import WRITERS
from qtymark.base.findings import tagged_message
from qtymark.documents.options import check_rule_names
from qtymark.documents.reports import printable
from qtymark.documents.roles import render_role
from qtymark.documents.tables.edition_tables import edition_tables, listed, table_ids
from qtymark.rules import RULES
from qtymark.typeset.writers.tables import TABLE_WRITERS
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile


def _typeset(arguments: argparse.Namespace, profile: Profile) -> int:
    reading = render_role(
        arguments.source.strip(), "spell" if arguments.command == "spell" else "qty", profile, alone=True
    )
    if reading.is_readable or not reading.findings:
        print(printable(WRITERS[arguments.to](reading.runs)))
    for finding in reading.findings:
        print(printable(tagged_message(finding)), file=sys.stderr)
    return 1 if reading.findings else 0


def _table(arguments: argparse.Namespace, profile: Profile) -> int:
    if arguments.id:
        tables = edition_tables(arguments.id, profile, listed(arguments.columns), listed(arguments.rows))
        print("\n".join(map(TABLE_WRITERS[arguments.to], tables)), end="")
        return 0
    for table_id in table_ids(profile):
        first = edition_tables(table_id, profile)[0]
        print(f"{table_id:10}  {write_text(first.heading or first.caption)}")
    return 0


def _rule(arguments: argparse.Namespace, profile: Profile) -> int:
    if arguments.name in (None, "all"):
        for name, rule in sorted(RULES.items()):
            wrong, right = rule.examples[0]
            print(f"{name:24} {'on ' if profile.is_on(name) else 'off'}  {wrong}  ->  {right}")
        return 0
    name = arguments.name.removeprefix("qtymark.")
    check_rule_names([name])
    rule = RULES[name]
    state = "on" if profile.is_on(name) else "off"
    print(f"{name}: checks {rule.scope}; {state} in {profile.edition.name}\n\n{textwrap.fill(rule.explanation, 79)}\n")
    for wrong, right in rule.examples:
        print(f"  wrong: {wrong}\n  right: {right}\n")
    if provision := profile.edition.provisions.get(name):
        print(f"Provision: {provision}")
    return 0


COMMANDS: dict[str, Callable[[argparse.Namespace, Profile], int]] = {
    "render": _typeset,
    "spell": _typeset,
    "table": _table,
    "rule": _rule,
}
