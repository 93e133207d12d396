import pytest
from helpers import rules

import qtymark
from qtymark.rules import RULES

EXAMPLES = [(rule, wrong, right) for rule in RULES.values() for wrong, right in rule.examples]


@pytest.mark.parametrize(("rule", "wrong", "right"), EXAMPLES, ids=[example[1] for example in EXAMPLES])
def test_declared_examples(rule, wrong, right):
    options = rule.example_options
    checks = {"roles": qtymark.validate, "prose": lambda text, **o: qtymark.check(f"So {text} it is", **o)}
    for place in rule.scope.split(" and "):
        # The example of full-stop goes on with a word, which belongs to the sentence and not to the role.
        texts = [text.removesuffix(" mąki") if place == "roles" else text for text in (wrong, right)]
        if (place, wrong) != ("prose", "2 kr"):
            assert rule.name in rules(checks[place](texts[0], **options)), place
        assert checks[place](texts[1], **options) == [], place


def test_the_message_names_the_fault_the_remedy_and_the_provision():
    (finding,) = qtymark.validate("10 KPa", edition="pl-2020")
    assert str(finding) == (
        '1:1: "KPa" has the wrong case; write "kPa" (Dz.U. 2020 poz. 1024, zał. 3) [qtymark.symbol-case]'
    )
    assert "napisz „kPa”" in qtymark.validate("10 KPa", locale="pl")[0].message


def test_a_unit_of_an_older_act_names_that_act_and_its_successor():
    (finding,) = qtymark.validate("2 kr", edition="pl-2020")
    assert finding.message == '"kr" is not legal in pl-2020, though it is in pl-1994; write "2 ct"'


def test_a_message_never_advises_a_form_that_is_still_wrong():
    assert [f.message.rpartition("write ")[2] for f in qtymark.check("It is 1Kg.")] == ['"kg"', '"1 kg"']
