"""siunitx's unit macros, rewritten as symbols: `\\kilo\\pascal\\per\\second` is `kPa/s`."""

import re

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in pairs.split())


_PREFIXES = _table(
    "quecto=q ronto=r yocto=y zepto=z atto=a femto=f pico=p nano=n micro=μ milli=m centi=c deci=d deca=da "
    "deka=da hecto=h kilo=k mega=M giga=G tera=T peta=P exa=E zetta=Z yotta=Y ronna=R quetta=Q "
    "kibi=Ki mebi=Mi gibi=Gi tebi=Ti pebi=Pi exbi=Ei zebi=Zi yobi=Yi"
)
_UNITS = _table(
    "ampere=A candela=cd kelvin=K kilogram=kg gram=g metre=m meter=m mole=mol second=s becquerel=Bq "
    "degreeCelsius=°C celsius=°C coulomb=C farad=F gray=Gy hertz=Hz henry=H joule=J katal=kat lumen=lm lux=lx "
    "newton=N ohm=Ω pascal=Pa radian=rad siemens=S sievert=Sv steradian=sr tesla=T volt=V watt=W weber=Wb "
    "astronomicalunit=au bel=B dalton=Da day=d decibel=dB degree=° electronvolt=eV hectare=ha hour=h litre=L "
    "liter=L arcminute=′ minute=min arcsecond=″ neper=Np tonne=t percent=% bit=bit byte=B angstrom=Å bar=bar "
    "barn=b knot=kn mmHg=mmHg nauticalmile=nmi atomicmassunit=u amu=u kohm=kΩ Mohm=MΩ mohm=mΩ"
)
_SIGNS = _table("pm=± times=× cdot=· approx=≈ le=≤ leq=≤ ge=≥ geq=≥ sim=≈")
_OPTIONS = _table(
    "per-mode:symbol=per:slash per-mode:power=per:power per-mode:reciprocal=per:power per-mode:fraction=per:fraction "
    "exponent-mode:scientific=notation:scientific exponent-mode:engineering=notation:engineering "
    "uncertainty-mode:separate=uncertainty:brackets separate-uncertainty:true=uncertainty:brackets "
    "uncertainty-mode:compact=uncertainty:concise group-digits:none=grouping:false round-half:even=rounding:half-even"
)
_BEFORE = {"square": "2", "cubic": "3"}
_AFTER = {"squared": "2", "cubed": "3"}
_WITH_ARGUMENT = ("tothe", "raiseto", "of")
# siunitx also names the common symbols themselves: \km, \uA, \kWh.
_ABBREVIATION = re.compile(r"[fpnumcdhkMGT]?(?:m|g|s|mol|A|l|L|Hz|N|Pa|V|W|J|eV|F|K|H|C|T|B|Wh)")

_MACRO = re.compile(r"\\([A-Za-z]+)(?:\{([^{}]*)\})?")
_RUN = re.compile(r"(?:\\[A-Za-z]+(?:\{[^{}]*\})?[ .]?)+")
_SPACING = re.compile(r"\\[,;: !]|(?<=[\w}])~(?=[\w\\])")
_MICRO_BEFORE_SYMBOL = re.compile(r"\\(?:mu|micro|textmu) ?(?=[A-Za-z\\])(?!\\[a-z]{2})")
_OMEGA = re.compile(r"\\Omega(?! *[_=≈<>])")

_DANGLING = Words('"{run}" lacks a unit', "w zapisie „{run}” brakuje jednostki")


def our_options(options: str) -> str:
    """siunitx's options under our names. One with no counterpart stays, and is then reported as unknown."""
    pairs = {
        key.strip(): value.strip(" {}") or "true"
        for key, _, value in (o.partition("=") for o in options.split(","))
        if key.strip()
    }
    if pairs.get("round-mode") in ("places", "figures"):
        pairs[pairs.pop("round-mode")] = pairs.pop("round-precision", "2")
    return ", ".join(
        _OPTIONS.get(f"{key}:{value}", f"{key}:{value}").replace(":", "=", 1) for key, value in pairs.items()
    )


def expand_macros(source: str) -> str:
    """Rewrite the macros that siunitx defines. Others stay, for the parser to read or to report."""
    text = _SPACING.sub(" ", source).replace(r"\%", "%").replace("{,}", ",")
    text = _OMEGA.sub("Ω", _MICRO_BEFORE_SYMBOL.sub("μ", text))
    text = _MACRO.sub(lambda macro: _SIGNS.get(macro[1], macro[0]) if macro[2] is None else macro[0], text)
    return _RUN.sub(_expand_run, text)


def _expand_run(run: re.Match[str]) -> str:
    above: list[str] = []
    below: list[str] = []
    side = last = above
    prefix = power = ""
    for name, argument in _MACRO.findall(run[0]):
        if argument and name not in _WITH_ARGUMENT:
            return run[0]
        if name == "per":
            side = below
        elif name in _PREFIXES:
            prefix += _PREFIXES[name]
        elif name in _BEFORE or name == "raiseto":
            power = f"^({_BEFORE.get(name, argument)})"
        elif last and (name in _AFTER or name in ("tothe", "of")):
            last[-1] += f"_{{{argument}}}" if name == "of" else f"^({_AFTER.get(name, argument)})"
        elif name in _UNITS or _ABBREVIATION.fullmatch(name):
            side.append(prefix + _UNITS.get(name, name) + power)
            last, side, prefix, power = side, above, "", ""
        else:
            return run[0]
    if prefix or power or side is below:
        raise UnreadableError(_DANGLING.fill(run=run[0].strip()))
    trailing = " " if run[0].endswith(" ") else ""
    if not above:
        return " ".join(_inverted(symbol) for symbol in below) + trailing
    denominator = "" if not below else "/" + below[0] if len(below) == 1 else f"/({' '.join(below)})"
    return " ".join(above) + denominator + trailing


def _inverted(symbol: str) -> str:
    return symbol.replace("^(", "^(-").replace("--", "") if "^(" in symbol else symbol + "^-1"
