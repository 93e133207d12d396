import pytest
from helpers import case_files, cases, no_break, rules, spaced

import qtymark


@pytest.mark.parametrize("case", cases("render.tsv", "render-more.tsv"))
def test_render(case):
    assert qtymark.render(case["input"], **case["options"]) == no_break(case["expected"])


@pytest.mark.parametrize("case", cases("validate.tsv", "validate-more.tsv"))
def test_validate(case):
    findings = qtymark.validate(case["input"], **case["options"])
    if case["rule"] == "-":
        assert findings == []
    else:
        assert any(f.rule == case["rule"] and case["suggestion"] in (f.suggestion or "") for f in findings), findings


@pytest.mark.parametrize("case", cases("spell.tsv", "spell-more.tsv"))
def test_spell(case):
    assert spaced(qtymark.spell(case["input"], **case["options"])) == case["expected"]


@pytest.mark.parametrize("case", cases("calculate.tsv", "calculate-more.tsv"))
def test_calculate(case):
    expected = case["expected"]
    found = rules(qtymark.validate(case["input"], **case["options"]))
    assert found == ([expected[1:]] if expected.startswith("!") else [])
    if expected[0] not in "!-":
        assert spaced(qtymark.render(case["input"], **case["options"])) == expected


@pytest.mark.parametrize("case", cases("prose.tsv", "prose-more.tsv"))
def test_prose(case):
    found = rules(qtymark.check(case["input"], **case["options"]))
    assert case["rule"] in found if case["rule"] != "-" else found == []
    if case["fixed"]:
        fixed = case["input"] if case["fixed"] == "=" else case["fixed"]
        assert spaced(qtymark.fix(case["input"], **case["options"])) == fixed


@pytest.mark.parametrize("case", cases(*case_files("markup", "meaning", "reach", "iso")))
def test_documents(case):
    text = case["input"].replace("⏎", "\n")
    findings = qtymark.check(text, case["syntax"], **case["options"])
    assert case["finding"] in ("any", "yes" if findings else "no"), findings
    if case["fixed"]:
        right = [text if fixed == "=" else fixed.replace("⏎", "\n") for fixed in case["fixed"].split(" || ")]
        assert qtymark.fix(text, case["syntax"], **case["options"]).replace("\u00a0", " ") in right


@pytest.mark.parametrize("case", cases(*case_files("values")))
def test_values(case):
    try:
        result = spaced(getattr(qtymark, case["call"])(case["input"], **case["options"]))
        findings = qtymark.validate(case["input"], **case["options"])
    except qtymark.QuantityError as error:
        result, findings = None, error.findings
    outcomes = {result, "!" if findings else "-", *(f"!{rule}" for rule in rules(findings))}
    assert outcomes & set(case["expected"].split(" || ")), (result, findings)
