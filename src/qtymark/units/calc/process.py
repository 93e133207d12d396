"""Applies the options that compute, to a whole statement."""

from qtymark.base.errors import UnreadableError
from qtymark.base.options import Options
from qtymark.base.words import Words
from qtymark.syntax.tree import Series, Statement, Unit
from qtymark.units.calc.convert import Converter
from qtymark.units.calc.rounding import reshape
from qtymark.units.calc.scales import scales_of
from qtymark.units.calc.uncertainty import reform
from qtymark.units.lexicon import Lexicon
from qtymark.units.resolve import resolve_statement

_NOTHING_TO_CONVERT = Words("there is no value here to convert")


def convert_statement(statement: Statement, target: Unit, name: str, options: Options, lexicon: Lexicon) -> Statement:
    """Convert the last value of an equation, or every value of a chain of limits."""
    spare = options["places"] is not None or options["figures"] is not None
    # Together, so that the B of `10 kB [convert=B]` is the byte.
    *resolved, shared = resolve_statement(Statement((*statement.terms, target._replace(start=-1))), lexicon).terms
    statement, target = statement._replace(terms=tuple(resolved)), shared if isinstance(shared, Unit) else target
    converter = Converter(
        scales_of(lexicon), target, name, options["rounding"], spare=spare, difference=statement.is_difference
    )
    places = [index for index, term in enumerate(statement.terms) if isinstance(term, Series)]
    if not places:
        raise UnreadableError(_NOTHING_TO_CONVERT)
    if {"=", "≈"} & set(statement.relations):
        places = places[-1:]
    terms = (
        converter.series(term) if index in places and isinstance(term, Series) else term
        for index, term in enumerate(statement.terms)
    )
    return statement._replace(terms=tuple(terms))


def format_statement(statement: Statement, options: Options, lexicon: Lexicon) -> Statement:
    """Apply `places`, `figures`, `notation` and `uncertainty`."""
    terms = (_series(term, options, lexicon) if isinstance(term, Series) else term for term in statement.terms)
    return statement._replace(terms=tuple(terms))


def _series(series: Series, options: Options, lexicon: Lexicon) -> Series:
    values = series.values
    if options["places"] is not None or options["figures"] is not None or options["notation"] != "as-typed":
        values = tuple(reshape(value, options, lexicon) for value in values)
    if options["uncertainty"] != "as-typed":
        values = tuple(reform(value, options["uncertainty"]) for value in values)
    return series._replace(values=values, bracketed=series.bracketed and options["notation"] == "as-typed")
