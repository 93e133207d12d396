"""The quantities of a paragraph: its mentions, judged, and joined where they make one value or one range."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from qtymark.base.prose import OPAQUE, Prose, Span
from qtymark.documents.prose.alphabet import PLUS_MINUS, TIMES, WINDOW, fold
from qtymark.documents.prose.evidence import Surroundings
from qtymark.documents.prose.judgement import Verdict, judge
from qtymark.documents.prose.scanner import Mention, find_mentions
from qtymark.rules.check import check_quantity
from qtymark.units.profile import Profile

_ONE_VALUE = re.compile(rf"(?P<times>{TIMES})|{PLUS_MINUS}")
_RANGE_SIGN = r" ?(?:--?|—|\.\.\.?|…|÷|~|/|[x×]) ?| (?:to|do|bis|à) "
_LIST_SIGN = r"[,;] |,? (?:and|or|i|a|lub|albo|oraz|und|oder) "
_RANGE = re.compile(_RANGE_SIGN)
_RANGE_OR_LIST = re.compile(f"{_RANGE_SIGN}|{_LIST_SIGN}")
_LARGER_PART = re.compile(r"[0-9 ](?:h|hrs?|godz|mins?|ft|lbs?|deg)\.? \Z")
# A number with no unit of its own, which takes that of the quantity after it.
_FIRST_NUMBER = re.compile(r"[-+]?[0-9]*[.,][0-9]+|[0-9]+[eE][-+]?[0-9]+")
_SHARER = re.compile(rf"(?<![\w.,])(?P<number>{_FIRST_NUMBER.pattern})(?P<sign>{_RANGE_OR_LIST.pattern})\Z")
# The other end of a range has letters of its own that were not read as a unit: 10k-20kHz.
_UNREAD_BEFORE = re.compile(rf"(?<![\w.,])[0-9][0-9.,]*[^\W\dxX]{{1,3}}(?:{_RANGE_SIGN})\Z")
_UNREAD_AFTER = re.compile(rf"(?:{_RANGE_SIGN})[-+]?[0-9][0-9.,]*[^\W\dxX]{{1,3}}\b")


class Quantity(NamedTuple):
    """`is_whole` is off where the quantity may be a part of something larger, as in `5 mm/step`. One that
    `ends_range` is fixed together with the one before it, or not at all. `rivals` are other readings of it."""

    start: int
    end: int
    is_doubtful: bool = False
    is_whole: bool = True
    ends_range: bool = False
    rivals: tuple[str, ...] = ()


def find_quantities(prose: Prose, profile: Profile) -> list[Quantity]:
    """The quantities that have a number, in order."""
    mentions = list(find_mentions(fold(prose.text), profile))
    verdicts = [
        judge(Surroundings(mention, profile, _holding(prose.italic, mention.unit_start))) for mention in mentions
    ]
    if any(verdict.standing == "unproved" for verdict in verdicts):
        _share_evidence(mentions, verdicts)
        _share_with_neighbours(mentions, verdicts)
    pairs = zip(mentions, verdicts, strict=True)
    quantities = [_quantity(mention, verdict, profile) for mention, verdict in pairs if verdict.is_quantity]
    return list(_in_ranges(mentions[0].text, joined(mentions[0].text, quantities), profile)) if quantities else []


def _holding(spans: Sequence[Span], offset: int) -> Span | None:
    index = bisect_right(spans, offset, key=lambda span: span.start) - 1
    return spans[index] if index >= 0 and offset < spans[index].end else None


def _share_evidence(mentions: list[Mention], verdicts: list[Verdict]) -> None:
    """What shows one end of `5s to 10s` to be a quantity shows the other, and so on along a list."""
    neighbours = list(pairwise(range(len(mentions))))
    for first, second in [*neighbours, *reversed(neighbours)]:
        one, other = mentions[first], mentions[second]
        if one.symbol == other.symbol and _RANGE_OR_LIST.fullmatch(one.text, one.end, other.start):
            for lender, borrower in ((first, second), (second, first)):
                if verdicts[borrower].standing == "unproved" and verdicts[lender].is_quantity:
                    verdicts[borrower] = verdicts[lender]


def _share_with_neighbours(mentions: list[Mention], verdicts: list[Verdict]) -> None:
    """Near a quantity, a value with the same symbol is likely to be one too, though not beyond doubt."""
    for order in (range(len(mentions)), reversed(range(len(mentions)))):
        last_starts: dict[str, int] = {}
        for index in order:
            symbol, start = mentions[index].symbol, mentions[index].start
            is_near = symbol in last_starts and abs(start - last_starts[symbol]) < 2 * WINDOW
            if verdicts[index].is_quantity:
                last_starts[symbol] = start
            elif is_near and verdicts[index].standing == "unproved":
                verdicts[index] = Verdict("doubtful")


def _quantity(mention: Mention, verdict: Verdict, profile: Profile) -> Quantity:
    text, start, end = mention.text, mention.start, mention.end
    beside = text[max(start - 1, 0) : start] + text[end : end + 1]
    # What stands against the unit unseen may be its exponent. That spoils any fix but a space before one symbol.
    lacks_only_space = mention.touches and not mention.is_compound and profile.lexicon.lookup(mention.symbol)
    touches_markup = text.startswith(OPAQUE, end) and not lacks_only_space
    return Quantity(
        start,
        end,
        is_doubtful=verdict.standing == "doubtful" or touches_markup,
        is_whole=not any(sign in beside for sign in f"/-^*·{OPAQUE}"),
        rivals=(f"{mention.numbers} {verdict.rival}",) if verdict.rival else (),
    )


def joined(text: str, quantities: list[Quantity]) -> list[Quantity]:
    """Make one of `10 cm x 20 cm`, of `100 g +- 2 g` and of `1h30min`."""
    values: list[Quantity] = []
    for quantity in quantities:
        if values and quantity.end - values[-1].start < 2 * WINDOW and _make_one_value(text, values[-1], quantity):
            first = values.pop()
            is_doubtful, is_whole = first.is_doubtful or quantity.is_doubtful, first.is_whole and quantity.is_whole
            values.append(Quantity(first.start, quantity.end, is_doubtful, is_whole))
        else:
            values.append(quantity)
    return values


def _make_one_value(text: str, first: Quantity, second: Quantity) -> bool:
    digits = second.end - len(text[second.start : second.end].lstrip("±+/- "))
    if first.end == second.start == digits:
        return True
    between = _ONE_VALUE.fullmatch(text, first.end, digits)
    return between is not None and (not between["times"] or text[first.end - 1] == text[second.end - 1] == "m")


def _in_ranges(text: str, quantities: list[Quantity], profile: Profile) -> Iterator[Quantity]:
    """Half a range is never fixed: take its other end in, tie the two together, or else doubt it."""
    floor = 0
    for index, quantity in enumerate(quantities):
        start, is_cut = widened_start(text, quantity.start, quantity.end, floor, profile)
        ends_range = index > 0 and _goes_on(text, floor, start)
        ceiling = quantities[index + 1].start if index + 1 < len(quantities) else len(text)
        unread_before = not ends_range and _UNREAD_BEFORE.search(text, max(start - 30, floor), start)
        unread_after = _UNREAD_AFTER.match(text, quantity.end)
        is_half = is_cut or bool(unread_before) or (unread_after is not None and unread_after.end() <= ceiling)
        rivals = quantity.rivals if start == quantity.start else ()
        yield quantity._replace(
            start=start, is_doubtful=quantity.is_doubtful or is_half, ends_range=ends_range, rivals=rivals
        )
        floor = quantity.end


def _goes_on(text: str, previous_end: int, start: int) -> bool:
    """True between the ends of a range, and between the parts of `2 h 30 min`."""
    is_next_part = start == previous_end + 1 and _LARGER_PART.search(text, max(previous_end - 6, 0), start)
    return bool(is_next_part or _RANGE.fullmatch(text, previous_end, start))


def widened_start(text: str, start: int, end: int, floor: int, profile: Profile) -> tuple[int, bool]:
    """Take in the miswritten numbers that share a quantity's unit, as in Polish `od 1.5 do 2.5 m`. The flag
    says that one of them could not be taken in."""
    limit = max(start - WINDOW, floor)
    while (sharer := _SHARER.search(text, limit, start)) and _is_miswritten(sharer["number"], profile):
        # A list of numbers that are written in different ways is likelier two phrases.
        own = _FIRST_NUMBER.match(text, start)
        if not _RANGE.fullmatch(sharer["sign"]) and not (own and _is_miswritten(own[0], profile)):
            break
        statement = check_quantity(text[sharer.start() : end], "prose", profile).parsed
        # The parser may take a word of the sentence for a unit, as it does Polish "a".
        if statement is None or statement.measures()[0].unit is not None or sharer["sign"] == "/":
            return start, True
        start = sharer.start()
    return start, False


def _is_miswritten(number: str, profile: Profile) -> bool:
    is_english_thousands = profile.locale.marker == "." and re.fullmatch(r"[-+]?[0-9]{1,3},[0-9]{3}", number)
    return not is_english_thousands and not re.fullmatch(rf"[-+]?[0-9]+[{profile.locale.marker}][0-9]+", number)
