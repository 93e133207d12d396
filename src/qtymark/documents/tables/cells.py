"""The markup of a cell in an edition file: `quantity`, *italic*, ^{raised}, _{lowered}, and ~ for no break."""

import re

from qtymark.base.characters import NBSP
from qtymark.documents.options import profile_for
from qtymark.documents.roles import prepare_role
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.typeset.statements import typeset
from qtymark.units.profile import Profile

_MARKUP = re.compile(r"\^\{(?P<sup>[^{}]*)\}|_\{(?P<sub>[^{}]*)\}|`(?P<quantity>[^`]+)`|\*(?P<italic>[^*\s)]+)\*")
# A table prints what the act prints, whatever the project rounds or converts.
_KEPT_OPTIONS = ("locale", "edition", "space", "units", "tooltips")


class CellSetter:
    """Reads numbers by the table's `language`, and prints them by the profile's locale."""

    def __init__(self, profile: Profile, language: str | None) -> None:
        kept = {name: value for name, value in profile.given.items() if name in _KEPT_OPTIONS}
        self.profile = profile_for(kept, {"per": "as-typed"}).with_numbers_of(profile)
        edition = profile.edition.files[-1] if profile.edition.files else profile.edition.name
        self.reader = profile_for(kept, {"locale": language or profile.locale.name, "edition": edition})

    def runs(self, text: str) -> Runs:
        runs: list[Run] = []
        position = 0
        for match in _MARKUP.finditer(text):
            runs += plain(text[position : match.start()].replace("~", NBSP))
            position = match.end()
            if match["quantity"]:
                runs += self.quantity(match["quantity"])
            else:
                runs.append(
                    Run(
                        "sup" if match["sup"] else "sub" if match["sub"] else "italic",
                        match[match.lastindex or 0],
                    )
                )
        return (*runs, *plain(text[position:].replace("~", NBSP)))

    def quantity(self, source: str) -> Runs:
        statement = prepare_role(source, "qty", self.reader).statement
        return typeset(statement, self.profile) if statement else plain(source)
