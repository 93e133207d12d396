"""Words and abbreviations that do not travel between languages, or that name the wrong thing."""

from collections.abc import Iterator

from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, in_sentences

_PPM = Words(
    '"{typed}" uses an English abbreviation; write a ratio such as mg/kg, or explain ppm and list it in "units"'
)
_AMBIGUOUS = Words(
    '"{typed}" has different values in different countries; write figures, a power of ten or a ratio of units'
)
_PER_UNIT = Words('"{typed}" divides by a unit, where a quantity is meant; write "{right}"')
_WEIGHT = Words('"{typed}" gives a weight, which is a force, in a unit of mass; call it a mass')

# Elsewhere ppm and ppt are the names of file formats.
_AS_UNIT = r"(?:(?<=[0-9])|(?<=[0-9] )|(?<=\bin )|(?<=[(\[]))"


@rule("parts-per-million", "roles and prose", {"5 ppm": "5 mg/kg"}, stops=False, edition="iso")
@in_sentences("ppm")
def parts_per_million(sentence: Sentence) -> Iterator[Lapse]:
    """ppm is short for English words, so it is avoided or explained. A paragraph that spells it out is left alone,
    and so is a project that lists it in `units`. To forbid it outright, ban it in an edition file."""
    is_explained = "ppm" in sentence.profile.lexicon.own_units or any(sentence.find(r"(?i:parts?[ -]per[ -]million)"))
    for found in () if is_explained else sentence.find(rf"{_AS_UNIT}ppm[vw]?\b(?! files?\b| format)"):
        if not sentence.is_reported(*found.span(), "not-legal"):
            yield Lapse(*found.span(), _PPM)


@rule("ambiguous-term", "roles and prose", {"3 ppb": "3 μg/kg"}, stops=False, edition="iso")
@in_sentences("pp[bt]|illion")
def ambiguous_term(sentence: Sentence) -> Iterator[Lapse]:
    """A billion is 10⁹ in some countries and 10¹² in others. The same goes for a trillion, and for ppb and ppt."""
    for found in sentence.find(r"$large_numeral|(?:(?<=[0-9])|(?<=[0-9] ))pp[bt][vw]?\b"):
        if found[0] not in sentence.profile.lexicon.own_units:
            yield Lapse(*found.span(), _AMBIGUOUS)


@rule("per-unit", "prose", {"mass per unit length": "mass per length"}, edition="iso")
@in_sentences("(?i:unit)")
def per_unit(sentence: Sentence) -> Iterator[Lapse]:
    """A quotient of quantities is named without the word "unit", since no quantity depends on a choice of unit."""
    for found in sentence.find(r"(?P<per>$per) (?i:unit)(?: $of)? (?P<quantity>$divisor)"):
        yield Lapse(*found.span(), _PER_UNIT, "{per} {quantity}".format_map(found))


@rule("weight-as-mass", "prose", {"the weight is 5 kg": "the mass is 5 kg"}, edition="iso")
@in_sentences("$weight")
def weight_as_mass(sentence: Sentence) -> Iterator[Lapse]:
    """Weight is a force, in newtons. What is given in kilograms is a mass. "A weight of 5 kg" may be an object, and
    is left alone unless something has it."""
    pattern = r"$weight(?P<link>:|(?: $word){0,6} $link|(?= [=<>≤≥≈])) (?:[=<>≤≥≈] )?$number"
    for found in sentence.find(pattern):
        value = sentence.value_by_last_digit.get(found.end())
        ref = value.unit.sole if value else None
        before = sentence.text[max(found.start() - 12, 0) : found.start()].lower().split()
        is_object = (
            found["link"] == " of" and before[-1:] == ["a"] and not {"has", "have", "having", "with"} & set(before)
        )
        if ref and ref.kind.id in ("gram", "tonne") and not is_object:
            yield Lapse(*found.span(), _WEIGHT)
