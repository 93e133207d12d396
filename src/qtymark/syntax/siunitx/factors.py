"""Puts prefixes, units, powers and `\\per` together, whether they are macros or letters."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from qtymark.base.characters import FLATTEN
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.siunitx.names import names
from qtymark.syntax.siunitx.tex import PRINTED_SPACE, SEAM, without_marks

_BEFORE = {"square": "2", "cubic": "3"}
_AFTER = {"squared": "2", "cubed": "3"}
POWER_MACROS = frozenset({*_BEFORE, *_AFTER, "per", "tothe", "raiseto", "of", "symbol"})

_LETTERS = r"(?:[^\W\d_⁰¹²³⁴-⁹π]|[°%‰′″☉⊕])"
_GROUP = r"\((?! *[-+±.0-9π](?!/[^0-9]))(?:[^()]|\([^()]*\))*\)"
# The middle of a word, the words that join values, and the e of a power of ten.
_NO_WORD = rf"(?<=[A-Za-z])[A-Za-z]|(?:to|do|and|i|x|X)(?!{_LETTERS})|(?<=[0-9)])[eE][-+]?[0-9]"
_SYMBOL = (
    r"\\(?P<taking>tothe|raiseto|of) *\{(?P<argument>[^{}]*)\}|\\symbol<(?P<declared>[^<>]*)>|\\(?P<macro>[A-Za-z]+)"
    rf"|(?P<root>√?)(?:(?P<group>{_GROUP})"
    rf"|(?!{_NO_WORD})(?P<word>(?:wt|vol|at)\.%|{_LETTERS}+(?:-?[1-4](?![0-9]))?))"
)
_SCRIPT = (
    r"\^ *(?P<power>\{[^{}]*\}|\([^()]*\)|[-+]?[0-9]+(?:\.[0-9]+)?)|(?P<raised>⁻?[⁰¹²³⁴-⁹]+)"
    rf"|_{SEAM}?(?P<qualifier>\{{[^{{}}]*\}}|[^\W_]+|[☉⊕])"
)
_BLANKS = f"[ {PRINTED_SPACE}{SEAM}]*"
_START = re.compile(_SYMBOL)
_PIECE = re.compile(rf"(?P<gap>{_BLANKS}(?:[.·*/]{_BLANKS})?)(?:{_SYMBOL}|{_SCRIPT})")

_UNKNOWN = Words('"\\{name}" is not a known unit macro; write the symbol, or declare "{name}" in the option "units"')
_DANGLING = Words(
    '"{typed}" lacks a unit; a prefix, \\per and \\square stand before their unit, and \\squared after it'
)


class Symbols(NamedTuple):
    """What the rewriting must know of units. `with_prefix` takes a prefix, a macro's name and its symbol."""

    is_symbol: Callable[[str], bool]
    of_macro: Callable[[str], str | None]
    with_prefix: Callable[[str, str, str], str]
    is_unit: bool
    sticky_per: bool


@dataclass
class _Factor:
    """`gap` is what was typed before it, and `divides` says that `\\per` was."""

    symbol: str = ""
    power: str = ""
    gap: str = ""
    divides: bool = False
    is_macro: bool = False

    def text(self, *, inverted: bool = False) -> str:
        power = self.power
        if inverted:
            power = power[1:] if power.startswith("-") else "-" + (power.lstrip("+") or "1")
        if power in ("", "1"):
            return self.symbol
        return f"{self.symbol}^{power}" if power.lstrip("-").isdigit() else f"{self.symbol}^({power})"


def rewrite_factors(text: str, symbols: Symbols) -> str:
    """Rewrite each stretch of units that has a macro in it. All else stays."""
    done, position = "", 0
    while start := _START.search(text, position):
        pieces = []
        end = start.start()
        while piece := _PIECE.match(text, end):
            pieces.append(piece)
            end = piece.end()
        typed = text[start.start() : end]
        done += text[position : start.start()]
        done += _Stretch(typed, symbols).read(pieces, text[end:]) if "\\" in typed or symbols.is_unit else typed
        position = end
    return done + text[position:]


class _Stretch:
    """Factors that follow one another."""

    def __init__(self, typed: str, symbols: Symbols) -> None:
        self.typed = typed
        self.symbols = symbols
        self.factors: list[_Factor] = []
        # Gathers the prefix, the power and \per that come before a unit.
        self.next = _Factor()
        # With anything but macros in it, siunitx prints a unit just as it is typed.
        self.is_literal = False

    def read(self, pieces: list[re.Match[str]], rest: str) -> str:
        for piece in pieces:
            self.next.gap += piece["gap"]
            self.is_literal |= bool(piece["gap"].strip(" ")) or not piece[0].lstrip().startswith("\\")
            self._add(piece)
        waiting = self.next
        if self.factors and waiting.symbol and self.factors[-1].symbol == "dB":
            # \deci\bel\milli is how dBm is commonly typed.
            self.factors[-1].symbol += waiting.symbol
        elif waiting.symbol and not (self.factors or waiting.power or waiting.divides):
            return waiting.symbol
        elif waiting.symbol or waiting.power or (waiting.divides and not rest.strip()[:1].isdigit()):
            raise self._dangling()
        return self._written() + ("/" if waiting.divides else "")

    def _dangling(self) -> UnreadableError:
        return UnreadableError(_DANGLING.fill(typed=without_marks(self.typed)))

    def _add(self, piece: re.Match[str]) -> None:
        name = piece["macro"] or piece["taking"]
        if name == "per":
            if self.next.symbol or self.next.divides:
                raise self._dangling()
            self.next.divides = True
        elif name in names().prefixes:
            self.next.symbol += names().prefixes[name]
        elif name in _BEFORE or piece["taking"] == "raiseto":
            self.next.power = _BEFORE.get(name) or piece["argument"].strip()
        elif name in _AFTER or piece["taking"] == "tothe" or piece["power"] or piece["raised"]:
            power = _AFTER.get(name) or piece["argument"] or piece["power"] or piece["raised"] or ""
            self._last(raised=True).power = without_marks(power).strip("{}() ").translate(FLATTEN)
        elif piece["taking"] or piece["qualifier"]:
            qualifier = without_marks(piece["qualifier"] or piece["argument"]).strip("{} ")
            self._last(raised=False).symbol += f"_{qualifier}" if qualifier.isalnum() else f"_{{{qualifier}}}"
        else:
            self._add_unit(piece)

    def _last(self, *, raised: bool) -> _Factor:
        """The factor that a power or a qualifier after it belongs to."""
        waiting = self.next
        if not self.factors or waiting.symbol or waiting.power or waiting.divides or without_marks(waiting.gap):
            raise self._dangling()
        if raised and self.factors[-1].power:
            raise self._dangling()
        waiting.gap = ""
        return self.factors[-1]

    def _add_unit(self, piece: re.Match[str]) -> None:
        factor, self.next = self.next, _Factor()
        if name := piece["macro"]:
            symbol = self.symbols.of_macro(name)
            if symbol is None:
                raise UnreadableError(_UNKNOWN.fill(name=name), "unknown-unit")
            factor.symbol = self.symbols.with_prefix(factor.symbol, name, symbol)
        elif piece["group"]:
            factor.symbol += f"{piece['root']}({rewrite_factors(piece['group'][1:-1], self.symbols).strip()})"
        else:
            factor.symbol += (piece["root"] or "") + (piece["word"] or piece["declared"])
        factor.is_macro = not (piece["word"] or piece["group"])
        if self.symbols.sticky_per and any(other.divides for other in self.factors):
            factor.divides = True
        if self.factors and self._are_one_symbol(self.factors[-1], factor):
            self.factors[-1].symbol += factor.symbol
            self.factors[-1].is_macro |= factor.is_macro
        else:
            self.factors.append(factor)

    def _are_one_symbol(self, left: _Factor, right: _Factor) -> bool:
        """siunitx puts nothing between letters and a macro, so `k\\ohm` and `\\decibel m` are one symbol each."""
        is_symbol = self.symbols.is_symbol
        if not (left.is_macro or right.is_macro or left.power or right.divides or right.gap.strip(SEAM)):
            # Only a change of font parts these letters.
            return (left.symbol + right.symbol).isalpha() or left.symbol == "°"
        if (
            left.symbol == "°"
            and right.symbol in ("K", "°C")
            and not (left.power or right.divides or right.gap.strip())
        ):
            # No angle times a temperature, but a slip that the rules should see.
            return True
        is_apart = left.power or right.power or right.divides or right.gap.strip(" " + SEAM)
        if is_apart or (left.is_macro and right.is_macro) or not is_symbol(left.symbol + right.symbol):
            return False
        if left.symbol == "°" or not is_symbol(left.symbol):
            return True
        if left.is_macro:
            # The m of \metre s is no prefix.
            return left.symbol not in names().prefixes.values()
        return right.is_macro and (self.symbols.is_unit or " " not in right.gap)

    def _written(self) -> str:
        above = [factor for factor in self.factors if not factor.divides]
        below = [factor for factor in self.factors if factor.divides]
        has_solidus = any("/" in factor.gap for factor in self.factors)
        if not below or has_solidus or (self.is_literal and self.factors != above + below):
            # As it is printed, so that the rules can ask what the solidus divides.
            return _in_order(self.factors)
        if not above:
            return _product([factor.text(inverted=True) for factor in below])
        denominator = _product([factor.text() for factor in below])
        return _product([f.text() for f in above]) + (f"/({denominator})" if len(below) > 1 else f"/{denominator}")


def _in_order(factors: list[_Factor]) -> str:
    text = ""
    for factor in factors:
        if factor.divides or "/" in factor.gap:
            text += "/" + factor.text()
        else:
            text = _product([text, factor.text()]) if text else factor.text()
    return text


def _product(texts: list[str]) -> str:
    # After a space a bracket would open a remark.
    return texts[0] + "".join(("·" if text.startswith("(") else " ") + text for text in texts[1:])
