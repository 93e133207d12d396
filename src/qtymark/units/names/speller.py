"""Names a unit in the language of a locale."""

from functools import cached_property

from qtymark.base.locales import Locale
from qtymark.syntax.tree import Number, Unit
from qtymark.units.lexicon import Lexicon
from qtymark.units.names.english import english_name
from qtymark.units.names.polish import polish_name
from qtymark.units.names.vocabulary import Vocabulary, count_of

_AMERICAN = ("en_US",)


class Speller:
    def __init__(self, locale: Locale, lexicon: Lexicon) -> None:
        self.locale = locale
        self.lexicon = lexicon
        self.by_rule = locale.language in ("en", "pl")

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.locale.language if self.by_rule else "en", self.lexicon)

    def name(self, unit: Unit, number: Number | None = None, case: str = "nominative") -> str | None:
        """The name in the form that `number` calls for, or None if the language has none."""
        count = count_of(number) if number else None
        powers = unit.powers()
        if self.locale.language == "pl":
            return polish_name(powers, self.vocabulary, count, case)
        if self.by_rule:
            # Half a litre is "1/2 litre".
            count = "one" if number and number.vulgar and not number.integer else count
            return english_name(powers, self.vocabulary, count, american=self.locale.name.startswith(_AMERICAN))
        from qtymark.units.names.cldr import cldr_name

        return cldr_name(english_name(powers, self.vocabulary, None, american=True), number, self.locale.name)

    def comparator(self, sign: str) -> str:
        relations: dict[str, str] = self.vocabulary.data["grammar"]["relations"] if self.by_rule else {}
        return relations.get(sign, sign)
