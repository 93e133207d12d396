"""Typesets one call of siunitx as plain TeX, through the roles."""

import dataclasses
import re
from collections.abc import Collection

from qtymark.base import limits
from qtymark.base.characters import ANGLE_SIGNS
from qtymark.base.errors import OptionError, UnreadableError
from qtymark.base.findings import Finding
from qtymark.base.words import Words, verbatim
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.roles import refusal, render_role, split_options
from qtymark.documents.unit_macros import unit_macros
from qtymark.rules.check import Mode
from qtymark.syntax.siunitx.names import names
from qtymark.syntax.siunitx.numbers import TypedNumber, read_number
from qtymark.syntax.siunitx.options import CallOptions, read_call_options
from qtymark.syntax.siunitx.preamble import Preamble
from qtymark.syntax.siunitx.tex import MACRO
from qtymark.syntax.tree import SeriesKind
from qtymark.typeset.line import Line
from qtymark.typeset.runs import plain
from qtymark.typeset.statements import add_separator
from qtymark.typeset.writers.maths import with_roots, write_maths, write_unchecked_unit
from qtymark.units.profile import Profile

# The macros that a role's own notation has a sign for.
_ROLE_SIGN = re.compile(r"\\(?:pm|times|cdot|approx|[lg]eq?|diameter)(?![A-Za-z])|\\[,; ]")
_IS_MATHS = re.compile(r"[\\^_()+*/!#]|[0-9.] ?[ij]$|^[-+]*$")
_STARTS_AS_NUMBER = re.compile(r"(?!1 */ *[^0-9 ])[-+±.,0-9]")
_TIMES_GRAVITY = re.compile("× *g")
# The last space of an option has been stripped from its backslash.
_SPACING = re.compile(r"\\(?:[,;: ]|$)|~")
_WORD = re.compile(r"[A-Za-z]+")
_WORDS = re.compile(r"[a-z]{4,}(?: [a-z]{4,})?")
_HAS_UNIT = re.compile(r"[^\W\d_]|[\\°%‰′″$€£¥℃]")

_NUMBER_IN_UNIT = Words('the unit "{unit}" starts with a number; put that in the first argument')
_TOO_LONG = Words("a macro may hold {limit} characters at most; split it")


class Call:
    """Gathers the findings of one call while its parts are typeset. No part is ever dropped."""

    def __init__(self, profile: Profile, own_macros: Collection[str], preamble: Preamble) -> None:
        self.profile = profile
        self.own_macros = own_macros
        self.preamble = preamble
        self.options = CallOptions({}, {})
        self.findings: list[Finding] = []
        self.is_readable = True

    def typeset(self, kind: SeriesKind | None, options: str, numbers: list[str], units: list[str]) -> str:
        """Each number with its unit, joined as `kind` says. With None they are the parts of one angle."""
        try:
            if len(options) + sum(map(len, numbers)) + len(units[0]) > limits.ROLE_LENGTH:
                raise UnreadableError(_TOO_LONG.fill(limit=limits.ROLE_LENGTH))
            self._take_options(options)
        except UnreadableError as error:
            return self.refused(error, f"[{options}] {'; '.join(numbers)} {units[0]}".removeprefix("[] "))
        signed = len(numbers) > 1 and numbers[1].strip().startswith(("-", "+", "\\pm"))
        tex = ""
        for index, (number, unit) in enumerate(zip(numbers, units, strict=True)):
            if index and (words := self.options.separator(kind, index, len(numbers))):
                tex += _as_separator(words)
            elif index:
                line = Line(self.profile)
                if kind:
                    add_separator(kind, index, len(numbers), line, signed=signed)
                tex += write_maths(line.finish()) or r"\,"
            tex += self._quantity(number.strip(), unit.strip())
        has_root = "\\sqrt" in units[0] or self.options.is_set("power-half-as-sqrt")
        tex = with_roots(tex) if has_root else tex
        return f"{{{tex}}}" if len(numbers) > 1 else tex

    def refused(self, error: UnreadableError, typed: str) -> str:
        """Report the error, and give the author's text as text."""
        self._refuse(error)
        return _as_typed(typed.strip())

    def _refuse(self, error: UnreadableError) -> None:
        self.is_readable = False
        self.findings += (advice.finding for advice in refusal(error, "", self.profile))

    def _take_options(self, text: str) -> None:
        """A wrong option is reported, and the others still apply."""
        self.options = read_call_options(text, self.preamble.options)
        for name, value in self.options.ours.items():
            try:
                self.profile = profile_for(self.profile.given, checked_options({name: value}, "role"))
            except OptionError as error:
                self._refuse(UnreadableError(verbatim(str(error))))

    @property
    def _converts(self) -> bool:
        return not self.options.ours.keys().isdisjoint(("convert", "also"))

    def _role(self, content: str, mode: Mode, *, quietly: bool = False) -> str | None:
        """None if the role cannot be read, which is no finding if it was tried `quietly`."""
        rendering = render_role(content, mode, self.profile, alone=self._converts and mode == "qty")
        if rendering.is_readable or not quietly:
            self.findings += rendering.findings
            self.is_readable &= rendering.is_readable
        return write_maths(rendering.runs) if rendering.is_readable else None

    def _quantity(self, typed_number: str, typed_unit: str) -> str:
        number = self._number(typed_number, has_unit=bool(typed_unit))
        typed_unit, role_options = split_options(typed_unit)
        try:
            unit = self._unit(typed_unit)
        except UnreadableError as error:
            return self._beside(number, self.refused(error, typed_unit))
        if not unit:
            return self._beside(number, "")
        if "\\" in unit or _is_sign(unit, self.profile):
            # The project's own macro, or the × of a magnification or a centrifuge: there is nothing to check.
            return self._beside(number, write_unchecked_unit(unit))
        if self._is_in_words(typed_unit, unit):
            return self._beside(number, write_unchecked_unit(unit))
        # What the project has declared to siunitx need not be declared to us, and nor need atoms or events.
        is_declared = any(name in self.preamble.units for name in MACRO.findall(typed_unit))
        is_declared |= any(word.lower() in names().counted for word in _WORD.findall(unit))
        if number.source and _STARTS_AS_NUMBER.match(unit):
            self._refuse(UnreadableError(_NUMBER_IN_UNIT.fill(unit=typed_unit)))
        elif number.source:
            if tex := self._role(f"{number.source} {unit}{role_options}", "qty", quietly=is_declared):
                return f"{{{number.tex}{tex}}}" if number.tex else tex
        elif tex := self._role(unit + role_options, "unit", quietly=is_declared):
            return self._beside(number, tex, touches=unit in ANGLE_SIGNS)
        return self._beside(number, write_unchecked_unit(unit))

    def _is_in_words(self, typed: str, unit: str) -> bool:
        """True of `3 years`, which a role would make a symbol. siunitx prints the word."""
        if not _WORDS.fullmatch(unit) or self._converts:
            return False
        has_macro = any(name not in self.preamble.units and "text" not in name for name in MACRO.findall(typed))
        refs = () if has_macro else render_role(unit, "unit", self.profile).units
        return len(refs) == 1 and refs[0].symbol != unit and refs[0].kind.id != "ohm"

    def _beside(self, number: TypedNumber, unit: str, *, touches: bool = False) -> str:
        """A number that is typeset by itself, before a unit that is TeX already."""
        tex = number.tex
        if number.source:
            tex += self._role(number.source, "num", quietly=bool(self.findings)) or _as_typed(number.source)
        if not (number.tex or (tex and unit)):
            return tex or unit
        space = "" if touches or not unit else r"\,"
        return f"{{{tex}{space}{unit}}}"

    def _number(self, tex: str, *, has_unit: bool) -> TypedNumber:
        """As siunitx reads it, else in a role's notation, else as the maths that it is."""
        if not tex or self.options.is_set("parse-numbers", "false"):
            return TypedNumber("", _portable(tex))
        if number := read_number(tex, self.profile.locale.marker, self.options, has_unit=has_unit):
            return number
        if "\\" not in _ROLE_SIGN.sub("", tex):
            source = unit_macros(self.profile).expand(tex)
            if not _IS_MATHS.search(tex) or _is_number(source, self.profile):
                return TypedNumber(source)
        is_complex = has_unit and tex.endswith(("i", "j")) and not tex.endswith("\\pi")
        return TypedNumber("", _portable(f"({tex})" if is_complex else tex))

    def _unit(self, tex: str) -> str:
        macros = dataclasses.replace(
            unit_macros(self.profile),
            is_unit=True,
            sticky_per=self.options.is_set("sticky-per"),
            declared=self.preamble.units,
            kept=self.own_macros,
        )
        return macros.expand(tex)


def _is_number(source: str, profile: Profile) -> bool:
    """True also of a number with two readings, which is then reported."""
    return all(finding.rule == "ambiguous-number" for finding in render_role(source, "num", profile).findings)


def _is_sign(unit: str, profile: Profile) -> bool:
    is_greek_letter = len(unit) == 1 and "α" <= unit <= "ω" and unit != "μ" and not profile.lexicon.lookup(unit)
    return is_greek_letter or not _HAS_UNIT.search(unit) or _TIMES_GRAVITY.fullmatch(unit) is not None


def _portable(tex: str) -> str:
    """The author's maths, with the small fractions of other packages as one that needs none."""
    return re.sub(r"\\(?:nicefrac|sfrac)\b", r"\\tfrac", tex)


def _as_separator(words: str) -> str:
    words = _SPACING.sub(" ", words).replace("$", "").strip()
    if "\\" in words:
        return f"{{{words}}}"
    words = words.replace("---", "–").replace("--", "–")
    return _as_typed(f" {words} " if words[:1].isalpha() else words if words in ("–", "-") else f"{words} ")


def _as_typed(text: str) -> str:
    return write_maths(plain(text))
