import pytest
from helpers import ROOT, rules, spaced, visible, write_files

import qtymark

HOUSE = {"edition": str(ROOT / "examples/house-style/house.toml")}


def test_the_example_changes_units_typography_and_tables():
    assert spaced(qtymark.render("2.00 pu m [also=kg m]", **HOUSE)) == "2.00 pu·m (1500 kg·m)"
    assert spaced(qtymark.spell("5 pu", locale="pl", **HOUSE)) == "5 jednostek paletowych"
    assert qtymark.validate("12 kn", **HOUSE) == []
    (ban,) = qtymark.validate("2.5 bar", **HOUSE)
    assert (ban.rule, ban.suggestion, ban.provision) == ("not-legal", "250 kPa", "House style 2, clause 5")
    assert "2020 poz. 1024" in qtymark.validate("5 kgs", **HOUSE)[0].provision
    assert "pallet unit" in qtymark.table("shipping", **HOUSE)
    reworded = visible(qtymark.table("annex-2.2", units="u", **HOUSE))
    assert "Our own wording, with m(¹²C)" in reworded
    assert "restated" not in reworded


def test_a_ban_holds_where_not_legal_is_off(tmp_path):
    write_files(tmp_path, {"e.toml": 'format = 1\n[banned]\ncm = { instead = "mm" }\n'})
    edition = tmp_path / "e.toml"
    assert [f.suggestion for f in qtymark.check("It is 2 cm, 2 mm or 2 psi.", edition=edition)] == ["20 mm"]
    assert qtymark.validate("2 cm", edition=edition, ignore="not-legal") == []


def test_a_changed_file_is_read_again(tmp_path):
    files = {"a.toml": 'format = 1\nextends = "sub/b.toml"\n', "sub/b.toml": "format = 1\n"}
    write_files(tmp_path, files)
    assert rules(qtymark.validate("5 foo", edition=tmp_path / "a.toml")) == ["unknown-unit"]
    write_files(tmp_path, {"sub/b.toml": "format = 1\r\n[units.foo]\r\n".encode("utf-16")})
    assert qtymark.validate("5 foo", edition=tmp_path / "a.toml") == []


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("", "format"),
        ("format = 2", "format: version 2 needs a newer"),
        ("format = ", "not valid TOML"),
        ("format = 1\nextend = 'si'", "extend: unknown key"),
        ("format = 1\nextends = 'pl-1966'", "extends: there is no"),
        ("format = 1\nextends = 'e.toml'", "extends: .* extends itself"),
        ("format = 1\n[typography]\nproduct = 'star'", "typography.product"),
        ("format = 1\n[units.foo]\ndefinition = '2 bars of soap'", "units.foo.definition"),
        ("format = 1\n[banned]\nfoo = {}", "banned.foo"),
        ("format = 1\n[rules]\noff = ['plurals']", "rules"),
        ("format = 1\n[tables.t]\ntitle = 't'\nrows = []", "tables.t.columns: is missing"),
        ("format = 1\n[[cells]]\ntable = 'base'\nrow = 'x'\ncolumn = 'name'\ntext = ''", r"cells\[1\].row"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(tmp_path, text, key):
    write_files(tmp_path, {"e.toml": text})
    with pytest.raises(qtymark.EditionError, match=f"e.toml: {key}"):
        qtymark.render("5 m", edition=tmp_path / "e.toml")


def test_a_file_sets_the_decimal_marker(tmp_path):
    write_files(tmp_path, {"e.toml": 'format = 1\n[typography]\ndecimal-marker = ","\n'})
    edition = tmp_path / "e.toml"
    assert spaced(qtymark.render("2.5 mm", edition=edition)) == "2,5 mm"
    assert rules(qtymark.check("It is 2.5 mm, not 3,5 mm.", edition=edition)) == ["number-format"]
