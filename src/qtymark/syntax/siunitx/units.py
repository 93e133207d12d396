"""Unit macros, rewritten as symbols: `\\kilo\\pascal\\per\\second` is `kPa/s`."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from qtymark.base import limits
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.siunitx.factors import POWER_MACROS, Symbols, rewrite_factors
from qtymark.syntax.siunitx.names import names
from qtymark.syntax.siunitx.tex import IN_BRACES, MACRO, SEAM, SIGNS, with_characters, without_marks, without_type

_FRACTION = re.compile(rf"\\(?:[dts]?frac|nicefrac) *\{{({IN_BRACES})\}} *\{{({IN_BRACES})\}}")
_ROOT = re.compile(rf"\\sqrt *(?:\{{({IN_BRACES})\}}|(\\[A-Za-z]+))")
_GROUP = re.compile(rf"(\\(?:tothe|raiseto|of) *|[_^] *)?\{{({IN_BRACES})\}}")
_INITIALS = re.compile(r"(?:[A-Za-z]+\.)+")
_SIMPLE = re.compile(r"[^ /·*.]*")
_ONE_BEFORE_PER = re.compile(r"^ *1 *(?=\\per\b)")
_POWER_FOLLOWS = re.compile(r" *(?:\^|\\(?:squared|cubed|tothe)\b)")
_FACTOR_FOLLOWS = re.compile(r"[\s\u200b]*(?!\\(?:pm|times)\b|(?:to|do|x)\b)[\\^(°%\w]|\s*[.·*]")

_ENDLESS = Words('"{macro}" is defined by itself')


@dataclass(frozen=True)
class UnitMacros:
    """Rewrites a role, or with `is_unit` the unit of a call, where `\\pm` is the picometre.

    `symbol_named` gives the symbol for a macro that is not siunitx's. `declared` are the definitions of
    `\\DeclareSIUnit`. Macros that are `kept` are the project's, and stay as they are.
    """

    is_symbol: Callable[[str], bool]
    symbol_named: Callable[[str], str | None]
    with_prefix: Callable[[str, str, str], str]
    is_unit: bool = False
    sticky_per: bool = False
    declared: Mapping[str, str] = field(default_factory=dict)
    kept: Collection[str] = ()

    def expand(self, tex: str) -> str:
        """The text with no macro left but those that are kept."""
        text = without_type(self._with_declared(tex))
        return self._rewritten(_ONE_BEFORE_PER.sub("", text) if self.is_unit else text)

    def _with_declared(self, tex: str) -> str:
        def definition(macro: re.Match[str]) -> str:
            name = macro[1]
            # A project redeclares siunitx's own units only for their looks.
            if name not in self.declared or name in names().own_units:
                return macro[0]
            text = self.declared[name]
            if any(inner in names().units or inner in self.declared or inner == "per" for inner in MACRO.findall(text)):
                return f" {text} "
            symbol = without_marks(without_type(text))
            # The dots of f.u. multiply nothing.
            if not _INITIALS.fullmatch(symbol):
                symbol = _bracketed(self._rewritten(without_type(text)))
            return rf"\symbol<{symbol}>"

        for _ in range(limits.NESTING):
            tex, before = MACRO.sub(definition, tex), tex
            if tex == before:
                return tex
            if len(tex) > limits.ROLE_LENGTH:
                break
        raise UnreadableError(_ENDLESS.fill(macro=next(f"\\{n}" for n in MACRO.findall(before) if n in self.declared)))

    def _rewritten(self, text: str) -> str:
        text = _ROOT.sub(self._root, _FRACTION.sub(self._fraction, text))
        if self.is_unit:
            text = self._ungrouped(text)
        text = with_characters(text, self._is_unit_macro)
        symbols = Symbols(self.is_symbol, self._symbol, self.with_prefix, self.is_unit, self.sticky_per)
        return without_marks(rewrite_factors(text, symbols))

    def _ungrouped(self, text: str) -> str:
        def inside(group: re.Match[str]) -> str:
            if group[1]:
                return group[0]
            inner = self._ungrouped(group[2])
            is_divisor = text[: group.start()].rstrip().endswith(("/", r"\per"))
            if is_divisor or _POWER_FOLLOWS.match(text, group.end()):
                inner = _bracketed(self._rewritten(inner))
            return SEAM + inner + SEAM

        return _GROUP.sub(inside, text)

    def _fraction(self, match: re.Match[str]) -> str:
        above, below = (self._rewritten(part) for part in match.groups())
        before = match.string[: match.start()].rstrip()
        if above.isdigit() and below.isdigit():
            return f" {above}/{below}" if before[-1:].isdigit() else f"{above}/{below}"
        quotient = f"{f'({above})' if '/' in above else above}/{_bracketed(below)}"
        is_bound = before.removesuffix(SEAM).endswith(("/", r"\per")) or _FACTOR_FOLLOWS.match(
            match.string, match.end()
        )
        return f" ({quotient})" if is_bound or (above == "1" and before[-1:].isalpha()) else f" {quotient}"

    def _root(self, match: re.Match[str]) -> str:
        return f" √{_bracketed(self._rewritten(match[2] or match[1]))}"

    def _is_unit_macro(self, name: str) -> bool:
        if name in names().prefixes or name in names().units or name in POWER_MACROS:
            return True
        # In a role \pm and \psi are a sign and a letter.
        return (self.is_unit or name not in SIGNS) and (self.is_symbol(name) or name in self.kept)

    def _symbol(self, name: str) -> str | None:
        return names().units.get(name) or (f"\\{name} " if name in self.kept else self.symbol_named(name))


def _bracketed(unit: str) -> str:
    return unit if _SIMPLE.fullmatch(unit) else f"({unit})"
