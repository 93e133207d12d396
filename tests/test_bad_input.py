import pytest
from helpers import rules
from invariants import TARGETS

import qtymark

# Inputs that once broke an invariant.
FINDS = [
    "2 N",
    "```\t{unit-table} annex-3\n```",
    ".. |a| Unit-Table:: base",
    "```{x:qty-table}\x0c\n```",
    r"\ang{{;)}}",
    "<pre </pre>\n1m2",
]
# A quadratic scan of any of these would not end before the test run is given up on.
FLOODS = [
    "1",
    "`",
    "/s",
    "1 m/s",
    "1,",
    "` ",
    "$a ",
    "<a ",
    "<!--",
    "[",
    "](",
    "![",
    "{qty}`",
    "\\qty{",
    "> ",
    "- ",
    "| 1 ",
    "1 \n",
    "\n",
    " ",
    "_",
    "{",
]


@pytest.mark.parametrize("text", FINDS)
def test_finds_of_the_fuzzer(text):
    for checks in TARGETS.values():
        assert [check(text) for check in checks] == [None] * len(checks)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("1e999999999 m", "between -999 and 999"),
        ("5 km^999999999", "between -99 and 99"),
        ("5 m^(1/0)", "between -99 and 99"),
        ("5 " + "(" * 400 + "m" + ")" * 400, "nest 10 deep"),
        ("1" * 1_000_000, "1000 characters"),
        ("5 (((((Qm^99)^99)^99)^99)^99) = 1 m", "too large"),
        ("1 m = 1 m/0", "divides by zero"),
        ("", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_past_a_limit_comes_a_finding(source, cause):
    (finding,) = qtymark.validate(source)
    assert finding.rule == "syntax"
    assert cause in finding.message


@pytest.mark.parametrize("flood", FLOODS)
@pytest.mark.parametrize("syntax", ["markdown", "rst"])
def test_a_flood_of_one_thing(flood, syntax):
    # These are linear too, but cost a parser much for each repeat.
    is_costly = any(sign in flood for sign in ("qty", "m/s", "\n", "![", "> ", "- "))
    text = "First 1kg 5 m" + flood * (1_000_000 // len(flood) // (10 if is_costly else 1))
    assert "missing-space" in rules(qtymark.check(text, syntax)[:1])
