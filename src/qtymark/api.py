"""The functions that users call. Their options are those of `base/options.py`."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, Unpack

from qtymark.base.errors import OptionError, QuantityError
from qtymark.base.findings import Finding
from qtymark.base.keywords import Keywords, Options
from qtymark.documents.formats import SYNTAXES, Syntax
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.roles import render_role
from qtymark.rules.check import Mode
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html import write_html
from qtymark.typeset.writers.latex import write_latex
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

if TYPE_CHECKING:
    from qtymark.documents.project import Project

Output: TypeAlias = Literal["text", "html", "latex"]

WRITERS: dict[str, Callable[[Runs], str]] = {"text": write_text, "html": write_html, "latex": write_latex}
_SYNTAXES: dict[str, Syntax] = {syntax: syntax for syntax in SYNTAXES}
_MOST_CALLS = 256
_profiles: dict[tuple[tuple[str, Any], ...], Profile] = {}
_Choice = TypeVar("_Choice")


def render(source: str, to: Output = "text", **options: Unpack[Options]) -> str:
    """Typeset one role's content, such as `9.81 m/s^2`.

    Raises `QuantityError`, with its `findings`, if the content cannot be read with certainty, and `OptionError` for
    a wrong option. No function reads a configuration file.
    """
    return _typeset(source, "qty", to, options)


def spell(source: str, to: Output = "text", **options: Unpack[Options]) -> str:
    """Write a quantity or a unit in words: `5 kPa` is "5 kilopascals". Raises as `render` does."""
    return _typeset(source, "spell", to, options)


def validate(source: str, **options: Unpack[Options]) -> list[Finding]:
    """The findings of one role's content, each spanning all of it."""
    return list(render_role(source, "qty", _profile(options), alone=True).findings)


def check(text: str, syntax: Syntax = "markdown", **options: Unpack[Options]) -> list[Finding]:
    """The findings of a document, in order: those of its roles, directives, formulas and prose.

    A finding is `safe` only if its fix has been proved on this text. Raises `QtymarkError` for a malformed notebook,
    module or catalogue.
    """
    from qtymark.documents.document import Document

    return Document(text, _choose("syntax", syntax, _SYNTAXES), _project(options)).findings()


def fix(text: str, syntax: Syntax = "markdown", *, unsafe: bool = False, **options: Unpack[Options]) -> str:
    """The document with every safe fix made.

    With `unsafe`, also the fixes that pick one of several readings or change an anchor. None breaks markup.
    """
    from qtymark.documents.fixes import fix_text

    return fix_text(text, _choose("syntax", syntax, _SYNTAXES), _project(options), unsafe=unsafe)[0]


def table(
    id: str,
    to: Literal["html", "text", "markdown", "latex", "csv"] = "html",
    *,
    columns: str | Sequence[str | int] = (),
    units: str | Sequence[str] = (),
    **options: Unpack[Keywords],
) -> str:
    """A table of an edition, such as `annex-1`. `columns` and `units` select from it, by name and by symbol."""
    from qtymark.documents.tables.edition_tables import edition_tables, listed
    from qtymark.typeset.writers.tables import TABLE_WRITERS

    write = _choose("to", to, TABLE_WRITERS)
    return "\n".join(map(write, edition_tables(id, _profile(options), listed(columns), listed(units))))


def _typeset(source: str, mode: Mode, to: str, options: Mapping[str, Any]) -> str:
    write = WRITERS.get(to) or _choose("to", to, WRITERS)
    reading = render_role(source, mode, _profile(options), alone=True)
    if not reading.is_readable and reading.findings:
        raise QuantityError(reading.findings)
    return write(reading.runs)


def _choose(name: str, value: str, choices: dict[str, _Choice]) -> _Choice:
    if value not in choices:
        raise OptionError(f'"{name}" cannot be {value!r}; it takes {", ".join(choices)}')
    return choices[value]


def _profile(options: Mapping[str, Any]) -> Profile:
    """Checking options costs more than rendering a value, so a repeated set is checked once."""
    key = tuple(options.items())
    try:
        return _profiles[key]
    except (KeyError, TypeError):
        profile = profile_for(checked_options(options))
    if all(isinstance(value, str | int) for value in options.values()) and not profile.edition.files:
        if len(_profiles) >= _MOST_CALLS:
            _profiles.clear()
        _profiles[key] = profile
    return profile


def _project(options: Mapping[str, Any]) -> "Project":
    from qtymark.documents.project import Project

    return Project(".", _profile(options).given, config=(None, {}))
