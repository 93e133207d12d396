"""The options in the brackets of a call."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from qtymark.base.errors import UnreadableError
from qtymark.base.options import OPTIONS
from qtymark.base.words import Words
from qtymark.syntax.siunitx.names import names
from qtymark.syntax.siunitx.tex import BRACED

_ITEM = re.compile(rf"(?:\\.|[^,{{}}]|{BRACED})+")
_USUAL_PRECISION = "2"

_OTHER_VALUE = Words('the option "{name}" changes how the number is read; write the number itself')


class CallOptions(NamedTuple):
    """`ours` are to be checked as a role's options. `theirs` are all of siunitx's, under its own names."""

    ours: dict[str, str]
    theirs: dict[str, str]

    def is_set(self, name: str, value: str = "true") -> bool:
        """True if one of siunitx's options has this value."""
        return self.theirs.get(name) == value

    def separator(self, kind: str | None, index: int, count: int) -> str | None:
        """The author's own words before a value of a range or a list. "between 4 and 5" is not "4 to 5"."""
        if kind == "list":
            place = "pair-" if count == 2 else "final-" if index == count - 1 else ""
            return self.theirs.get(f"list-{place}separator")
        return self.theirs.get("range-phrase") if kind == "range" else None


def read_call_options(text: str, defaults: Mapping[str, str]) -> CallOptions:
    """Sort the options. One that neither package has counts as ours, so that it is reported."""
    ours, theirs = {}, {}
    for name, value in {**defaults, **option_pairs(text)}.items():
        if name in names().other_value_options:
            raise UnreadableError(_OTHER_VALUE.fill(name=name))
        if counterpart := names().same_options.get(f"{name}:{value}"):
            our_name, _, our_value = counterpart.partition(":")
            ours[our_name] = our_value
        elif name not in OPTIONS and name.partition("-")[0] in names().words_of_looks:
            theirs[name] = value
        else:
            ours[name] = value
    if theirs.get("round-mode") in ("places", "figures"):
        ours[theirs["round-mode"]] = theirs.get("round-precision", _USUAL_PRECISION)
    return CallOptions(ours, theirs)


def option_pairs(text: str) -> dict[str, str]:
    """Each name with its value, which is "true" if it has none."""
    items = (item.partition("=") for item in _ITEM.findall(text) if item.strip())
    return {name.strip(): _unbraced(value.strip()) if equals else "true" for name, equals, value in items}


def _unbraced(value: str) -> str:
    return value[1:-1].strip() if re.fullmatch(BRACED, value) else value
