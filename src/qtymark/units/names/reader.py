"""The way back: reads a unit's name in any form, in the language of the text."""

import re
import unicodedata
from collections.abc import Iterator

from qtymark.syntax.cursor import Cursor
from qtymark.syntax.refs import Prefix, UnitRef
from qtymark.syntax.tree import Factor, Unit, quotient_of
from qtymark.units.catalogue import catalogue
from qtymark.units.lexicon import Lexicon, takes_prefix
from qtymark.units.names.declension import paradigm
from qtymark.units.names.english import americanise, number_forms
from qtymark.units.names.polish import combining_form
from qtymark.units.names.vocabulary import Vocabulary

_WORD = re.compile(r"[ -]*((?:[^\W\d_⁰¹²³⁴-⁹][\u0300-\u036f]*)+|,(?= )|(?<= )[0-9]{1,4}(?![.,]?[0-9]))")
# A name that runs into a solidus or an exponent is mixed with symbols.
_AFTER_NAME = re.compile(r"$|[ ,;)\]=≈±]|\.\.|-[0-9]{2}")
# With a capital, it is the kilocalorie of nutrition.
_FOOD_CALORIE = re.compile(r"\bCalorie")
_LONGEST_NAME = 4
_MOST_WORDS = 40
# A shorter Polish word may be an English word or symbol: cal, ton, tor, bary.
_SHORTEST_UNMISTAKABLE = 6
_QUOTIENTS = ("-minute", "-hour", "-second", "molar", "-square-metre", "-square-foot", "-gallon")

_PER = ("per", "na")
_TIMES = ("razy", "times", "i", ",")
_BEFORE = {"square": 2, "cubic": 3}
_AFTER = {"squared": 2, "cubed": 3, "kwadrat": 2}
_STEMS_BEFORE = {"kwadrat": 2, "odwrotnoś": -1, "reciprocal": -1}
_STEMS_AFTER = {"kwadratow": 2, "sześcienn": 3}
_POWER = (["do", "potęgi"], ["to", "the", "power", "of"], ["to", "the", "power"])


def _is_short(word: str) -> bool:
    return word.isascii() and len(word) < _SHORTEST_UNMISTAKABLE


class NameReader:
    """With no `language` stated, it reads English, and those Polish names that English cannot be taken for."""

    def __init__(self, lexicon: Lexicon, language: str | None = None) -> None:
        self.lexicon = lexicon
        self.language = language
        self.forms: dict[str, str] = {}
        self.prefixes: dict[str, Prefix] = {}
        self.combining: dict[str, str] = {}
        self._only_in_compounds: set[str] = set()
        polish, english = Vocabulary("pl", lexicon), Vocabulary("en", lexicon)
        self.ordinals: list[str] = polish.data["grammar"]["ordinals"].split()
        self.contracted: dict[str, str] = english.data["grammar"]["contracted"]
        all_prefixes = catalogue().binary_prefixes | lexicon.prefixes
        for vocabulary in (english, polish):
            if language not in (None, vocabulary.language):
                continue
            for symbol, word in vocabulary.data["prefixes"].items():
                for spelling in (word, americanise(word)):
                    self.prefixes.setdefault(spelling, all_prefixes[symbol])
            # Where two units share a name, the edition's own has it.
            for unit_id in (*lexicon.own_units, *lexicon.edition.standings, *vocabulary.data["units"]):
                for form in self._forms(vocabulary, unit_id):
                    key = form.lower().replace("-", " ")
                    if language is None and vocabulary is polish and key not in self.forms and _is_short(key):
                        self._only_in_compounds.add(key)
                    self.forms.setdefault(key, unit_id)
        for unit_id in polish.data["grammar"]["leading"].split() if language in (None, "pl") else ():
            self.combining[combining_form(polish.names(unit_id)[0])] = unit_id

    def _forms(self, vocabulary: Vocabulary, unit_id: str) -> Iterator[str]:
        kind = self.lexicon.kinds.get(unit_id)
        if kind is None or ("unnamed" in kind.traits and unit_id not in self.lexicon.own_units):
            return
        for name in vocabulary.names(unit_id):
            # "obrót na minutę" is a quotient of two legal units, not the name of rpm.
            if " na " in name.replace(" per ", " na ") and unit_id.endswith(_QUOTIENTS):
                continue
            if vocabulary.language == "pl":
                yield from name.split("/") if "/" in name else paradigm(name)
                if "/" not in name and paradigm(name)[1] == name + "u" != "roku":
                    yield name + "a"
            else:
                yield from number_forms(name)
                yield from number_forms(americanise(name))

    def simple(self, phrase: str) -> list[UnitRef]:
        """The units that one name stands for: two in niutonometr."""
        phrase = unicodedata.normalize("NFC", phrase).lower()
        return [] if phrase in self._only_in_compounds else self._units_named(phrase)

    def _units_named(self, phrase: str) -> list[UnitRef]:
        for short, full in self.contracted.items():
            phrase = phrase.replace(short, full)
        if phrase in self.forms:
            return [self._ref(self.forms[phrase], None, phrase)]
        splits = [(word, prefix) for word, prefix in self.prefixes.items() if phrase.startswith(word)]
        for word, prefix in splits:
            unit_id = self.forms.get(phrase[len(word) :])
            if unit_id and takes_prefix(self.lexicon.kinds[unit_id], prefix):
                ref = self.lexicon.ref(unit_id, prefix)
                # A femtotonne has no symbol to print, since ft is the foot.
                is_taken = (other := self.lexicon.lookup(ref.symbol)) and not other.prefix and not other.rivals
                return [ref._replace(symbol="") if is_taken else ref]
        for word, any_prefix in (("", None), *splits):
            for stem, unit_id in self.combining.items():
                if phrase.startswith(stem, len(word)) and (rest := self._units_named(phrase[len(word) + len(stem) :])):
                    return [self.lexicon.ref(unit_id, any_prefix), *rest]
        return []

    def _ref(self, unit_id: str, prefix: Prefix | None, phrase: str) -> UnitRef:
        ref = self.lexicon.ref(unit_id, prefix)
        # The year has a symbol in each language, and English keeps its own.
        own_symbol = next((s for s in ref.kind.symbols if phrase.startswith(s)), None)
        return ref._replace(symbol=own_symbol) if own_symbol and "divisor" in ref.kind.traits else ref

    def __call__(self, cursor: Cursor) -> Unit | None:
        unit = self.read_at(cursor.text, cursor.position)
        if unit is None or not _AFTER_NAME.match(cursor.text, unit.end):
            return None
        cursor.position = unit.end
        return unit

    def read_at(self, text: str, start: int) -> Unit | None:
        position = start
        matches: list[re.Match[str]] = []
        while len(matches) < _MOST_WORDS and (match := _WORD.match(text, position)):
            matches.append(match)
            position = match.end()
        factors, used = _Phrase(self, [unicodedata.normalize("NFC", m[1]).lower() for m in matches]).read()
        if not factors:
            return None
        end = matches[used - 1].end()
        if _FOOD_CALORIE.search(text, start, end):
            factors = [f._replace(ref=self.lexicon.lookup("Cal")) if f.base == "cal" else f for f in factors]
        # The year has a symbol only as a divisor.
        factors = [
            f._replace(ref=f.ref._replace(symbol=""))
            if f.ref and "divisor" in f.ref.kind.traits and f.exponent > 0
            else f
            for f in factors
        ]
        unit = quotient_of([factor._replace(start=start, base_end=end, end=end) for factor in factors])
        return unit._replace(start=start, end=end, named=True)


class _Phrase:
    """The grammar of a compound name, over its words."""

    def __init__(self, reader: NameReader, words: list[str]) -> None:
        self.reader = reader
        self.words = words
        self.index = 0

    def read(self) -> tuple[list[Factor], int]:
        factors: list[Factor] = []
        sign, used = 1, 0
        while found := self._factors():
            factors += [factor._replace(exponent=factor.exponent * sign) for factor in found]
            used = self.index
            if self._take(_PER):
                if sign < 0:
                    break
                sign = -1
            elif not self._take(_TIMES if sign < 0 else _TIMES[:2]) and self._is_one_name(found):
                break
        return factors, used

    def _is_one_name(self, before: list[Factor]) -> bool:
        """Whether the next word belongs to the name before it, and so starts no further unit."""
        # "Stopień Réaumura" and "degree Newton" are scales, and Polish has a word for every product.
        ref = before[-1].ref
        return self.reader.language == "pl" or (ref is not None and ref.kind.id == "degree")

    def _peek(self) -> str:
        return self.words[self.index] if self.index < len(self.words) else ""

    def _take(self, choices: tuple[str, ...]) -> bool:
        found = self._peek() in choices
        self.index += found
        return found

    def _modifier(self, words: dict[str, int], stems: dict[str, int]) -> int:
        word = self._peek()
        exponent = words.get(word) or next((v for stem, v in stems.items() if word.startswith(stem)), 0)
        self.index += bool(exponent)
        return exponent

    def _factors(self) -> list[Factor]:
        scale = [Factor(" ", self._peek())] if self._peek() in ("100", "1000") else []
        self.index += len(scale)
        exponent = 1
        while before := self._modifier(_BEFORE, _STEMS_BEFORE):
            exponent *= before
        for length in range(min(_LONGEST_NAME + 1, len(self.words) - self.index), 0, -1):
            if refs := self.reader.simple(" ".join(self.words[self.index : self.index + length])):
                self.index += length
                last = self._modifier(_AFTER, _STEMS_AFTER) or self._power()
                factors = [Factor(" ", ref.symbol or ref.kind.id, exponent, ref) for ref in refs]
                return [*scale, *factors[:-1], factors[-1]._replace(exponent=exponent * last)]
        return []

    def _power(self) -> int:
        start = self.index
        for phrase in _POWER:
            if self.words[start : start + len(phrase)] == phrase:
                self.index += len(phrase)
                sign = -1 if self._take(("minus",)) else 1
                word = self._peek()
                size = self.reader.ordinals.index(word) + 1 if word in self.reader.ordinals else 0
                size = size or (int(word) if word.isdecimal() and len(word) <= 2 else 0)
                if size:
                    self.index += 1
                    return sign * size
                break
        self.index = start
        return 1
