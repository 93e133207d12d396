"""Findings in Word files, and their copies for review."""

import random
import subprocess
import zipfile

import pytest
from helpers import need, spaced
from word_files import (
    BOLD,
    ITALIC,
    LOWERED,
    RAISED,
    W,
    accepted_text,
    comments,
    docx,
    field_mark,
    font,
    lang,
    p,
    r,
    rejected,
    stories,
    style,
    table,
    text_box,
    tracked,
    unzipped,
    zipped,
)

from qtymark.base.errors import QtymarkError
from qtymark.documents.options import checked_options
from qtymark.documents.project import Project
from qtymark.documents.word import open_word_file, package

FILLER = p("This sentence is here so that most of the document is ordinary text in its own language. " * 8)
EVERY_PLACE = docx(
    p("It weighs 1kg."),
    p("Test rig", style="heading1"),
    p(),
    p("It weighs 2kg.", '<w:r><w:footnoteReference w:id="7"/></w:r>', '<w:r><w:endnoteReference w:id="3"/></w:r>'),
    table(["Part", "Mass"], ["Casing", "It weighs 3kg."]),
    p("See the box.", text_box(p("It weighs 4kg."))),
    footnotes=f'<w:footnote w:id="7">{p("It weighs 5kg.")}</w:footnote>',
    endnotes=f'<w:endnote w:id="3">{p("It weighs 6kg.")}</w:endnote>',
    header=p("It weighs 7kg."),
    footer=p("It weighs 8kg."),
)


@pytest.fixture
def opened(tmp_path):
    def open_bytes(data, **options):
        (tmp_path / "draft.docx").write_bytes(data)
        return open_word_file(str(tmp_path / "draft.docx"), Project(str(tmp_path), checked_options(options)))

    return open_bytes


@pytest.fixture
def found(opened):
    return lambda data, **options: [(f.rule, spaced(f.text)) for f in opened(data, **options).findings()]


@pytest.fixture
def reviewed(opened, tmp_path):
    """The copy for review, after a check that rejecting its changes gives the original."""

    def review(data, **options):
        document = opened(data, **options)
        document.write_review(str(tmp_path / "review.docx"), document.findings())
        copy = (tmp_path / "review.docx").read_bytes()
        assert (tmp_path / "draft.docx").read_bytes() == data
        assert rejected(copy) == rejected(data)
        return copy

    return review


def test_every_place_is_read_once_and_named(opened):
    assert [(f.text, f.message.partition(":")[0]) for f in opened(EVERY_PLACE).findings()] == [
        ("1kg", "paragraph 1"),
        ("2kg", 'under "Test rig", paragraph 1'),
        ("3kg", 'under "Test rig", paragraph 2, table row 2, cell 2'),
        ("4kg", 'under "Test rig", paragraph 3, text box'),
        ("5kg", 'under "Test rig", paragraph 1, footnote 1'),
        ("6kg", 'under "Test rig", paragraph 1, endnote 1'),
        ("7kg", "page header"),
        ("8kg", "page footer"),
    ]


def test_a_quantity_is_read_across_runs(opened):
    bookmark = '<w:bookmarkStart w:id="0" w:name="b"/><w:proofErr w:type="spellStart"/>'
    document = opened(docx(p("First."), p("It holds 1", r("0 K", BOLD), bookmark, "Pa here.")))
    (finding,) = document.findings()
    assert (finding.rule, finding.line, finding.safe) == ("symbol-case", 2, True)
    assert document.line(2)[finding.column - 1 : finding.end_column - 1] == "10 KPa"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (["The area is 14 m", r("2", RAISED), "."], []),
        (["The area is 14 m", r("2 ", RAISED), "in all."], []),
        (["The area is 14 m", r("2", '<w:position w:val="6"/>'), "."], []),
        (["The area is 14 m2."], [("flat-exponent", "14 m2")]),
        (["It runs at 5m s", r("-", RAISED), r("1", RAISED + BOLD), "."], [("missing-space", "5m s⁻¹")]),
        (["On the 1", r("st", RAISED), " day, take x", r("2", LOWERED), "kg."], []),
        (["The gap is 5", r("m", font("Symbol")), "m."], [("missing-space", "5μm")]),
        (["It has 10k", r("W", font("Symbol")), "."], [("missing-space", "10kΩ")]),
        (["Heat to 20", '<w:r><w:sym w:font="Symbol" w:char="F0B0"/></w:r>', "C."], [("missing-space", "20°C")]),
        (["Press 5", r("kg", font("Wingdings")), "."], []),
    ],
)
def test_text_is_read_as_it_is_drawn(found, content, expected):
    assert found(docx(p(*content))) == expected


FAULT = "It weighs 10kg."
SKIPPED = {
    "deleted": p(tracked("del", r(FAULT))),
    "moved away": p(tracked("moveFrom", r(FAULT))),
    "hidden": p(r(FAULT, "<w:vanish/>")),
    "struck": p(r(FAULT, "<w:strike/>")),
    "simple field": p(f'<w:fldSimple w:instr="REF a">{r(FAULT)}</w:fldSimple>'),
    "contents": p(field_mark("begin"), field_mark("separate"), FAULT) + p(FAULT) + p(FAULT, field_mark("end")),
    "code paragraph": p(FAULT, style="SourceCode"),
    "style based on code": p(FAULT, style="Sample"),
    "code run": p(r(FAULT, '<w:rStyle w:val="VerbatimChar"/>')),
    "fixed-width font": p(r(FAULT, font("Courier New"))),
    "equation": p("<m:oMath><m:r><m:t>10kg</m:t></m:r></m:oMath>"),
    "prompt": p(f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{r(FAULT)}</w:sdtContent></w:sdt>"),
    "address": p("See https://example.org/?mass=10kg now."),
    "properties after the text": p(f"<w:r><w:t>{FAULT}</w:t><w:rPr>{BOLD}</w:rPr></w:r>"),
    "two columns": p("10", "<w:r><w:tab/></w:r>", "Kg"),
}


@pytest.mark.parametrize("skipped", SKIPPED.values(), ids=SKIPPED)
def test_what_is_not_prose_is_skipped(found, skipped):
    styles = style("Source Code") + style("Sample", based_on="SourceCode") + style("Verbatim Char", kind="character")
    assert found(docx(FILLER, skipped, p("It weighs 3kg."), styles=styles)) == [("missing-space", "3kg")]


def test_a_lowered_word_is_attached_to_a_unit_but_not_to_a_variable(found):
    lowered = r("max", LOWERED)
    assert found(docx(p("Use 500 V", lowered, ".")), edition="iso") == [("attached-information", "500 Vₘₐₓ")]
    assert ("attached-information", "2 Vₘₐₓ") not in found(docx(p("Use 2 ", r("V", ITALIC), lowered)), edition="iso")


def test_an_italic_symbol_is_a_finding_in_every_edition(found):
    assert found(docx(p("The force is 10 ", r("kN", ITALIC), "."))) == [("italic-symbol", "10 kN")]
    assert found(docx(p("The force is 10 ", r("kN", ITALIC), ".")), ignore=["italic-symbol"]) == []


def test_the_command_writes_a_review_and_never_the_file(run, tmp_path):
    (tmp_path / "draft.docx").write_bytes(EVERY_PLACE)
    refused = run("qtymark", "check", "--fix", "draft.docx")
    assert refused.returncode == 2 and "--review" in refused.stderr
    done = run("qtymark", "check", "draft.docx", "--review", "out.docx")
    assert done.returncode == 1 and "8 comments and 8 tracked fixes" in done.stdout + done.stderr
    assert (tmp_path / "draft.docx").read_bytes() == EVERY_PLACE
    assert rejected((tmp_path / "out.docx").read_bytes()) == rejected(EVERY_PLACE)


def test_nothing_hides_a_whole_document(found):
    assert found(docx(p(field_mark("begin")), p(FAULT))) == [("missing-space", "10kg")]
    assert found(docx(p(r(FAULT, font("Courier New"))))) == [("missing-space", "10kg")]


def test_an_earlier_correction_is_read_as_accepted(found):
    assert found(docx(p("It holds 10 ", tracked("del", r("K")), tracked("ins", r("k")), "Pa."))) == []


def test_the_language_is_the_documents(opened, found):
    polish = docx(p("Droga ma 12.9 km długości."), language="pl-PL")
    (finding,) = opened(polish).findings()
    assert (finding.rule, finding.message[:9]) == ("number-format", "akapit 1:")
    assert found(polish, locale="en") == []
    assert found(docx(p(FAULT), language="x-none")) == [("missing-space", "10kg")]


def test_a_paragraph_has_its_own_language_unless_that_is_rare(found):
    tagged = p(r("The road is 12.9 km long and weighs 10kg.", lang("pl-PL")))
    assert [rule for rule, _ in found(docx(p("Short."), tagged))] == ["number-format", "missing-space"]
    assert found(docx(FILLER, tagged)) == [("missing-space", "10kg")]


def test_the_projects_options_hold(found):
    assert found(docx(p(FAULT)), per_file_ignores={"*.docx": ["missing-space"]}) == []
    assert found(docx(p(FAULT)), allow=["10kg"]) == []


def test_a_review_has_a_comment_and_a_change_at_every_place(reviewed, opened):
    copy = reviewed(EVERY_PLACE)
    texts = comments(copy)
    assert len(texts) == 8
    assert all("SI Brochure" in text and "[qtymark.missing-space]" in text for text in texts.values())
    references = {
        reference.get(f"{W}id"): name
        for name, root in stories(copy).items()
        for reference in root.iter(f"{W}commentReference")
    }
    assert references.keys() == texts.keys()
    assert references[next(key for key, text in texts.items() if text.startswith("page header"))] == "word/document.xml"
    assert opened(copy).findings() == []


def test_an_unsafe_fix_is_only_a_comment(reviewed):
    data = docx(p("The tyre takes 30 psi."))
    copy = reviewed(data, edition="pl-2020")
    assert (len(comments(copy)), accepted_text(copy)) == (1, accepted_text(data))


def test_new_text_is_neither_raised_nor_in_the_symbol_font(reviewed):
    copy = reviewed(docx(p("It takes 10", r("3", RAISED), "kg and ", r("5", font("Symbol")), r("kg", BOLD), " more.")))
    inserted = [run for change in stories(copy)["word/document.xml"].iter(f"{W}ins") for run in change]
    assert [[look.tag for look in run[0]] for run in inserted] == [[], [f"{W}b"]]


def test_a_control_filled_from_data_is_not_changed(opened):
    control = f"<w:sdt><w:sdtPr><w:dataBinding/></w:sdtPr><w:sdtContent>{r(FAULT)}</w:sdtContent></w:sdt>"
    assert [finding.safe for finding in opened(docx(p(control))).findings()] == [False]


@pytest.mark.parametrize("seed", range(40))
def test_a_review_holds_however_the_text_is_cut_into_runs(reviewed, seed):
    chance = random.Random(seed)
    text, runs = "It weighs 10kg, holds 5 KPa, covers 14 m2 and waits 3 secs at 20°C", []
    history = '<w:rPrChange w:id="2" w:author="earlier"><w:rPr/></w:rPrChange>'
    while text:
        size = chance.choice([1, 1, 2, 5, 30])
        run, text = r(text[:size], chance.choice(["", BOLD, BOLD + history])), text[size:]
        runs.append(
            chance.choice(
                [
                    run,
                    run.replace("<w:t ", "<w:lastRenderedPageBreak/><w:t "),
                    run.replace("</w:r>", "<w:lastRenderedPageBreak/></w:r>"),
                    run + tracked("del", r("old")),
                    tracked("ins", run),
                    f'<w:hyperlink w:anchor="a">{tracked("ins", run)}</w:hyperlink>',
                    f"<w:sdt><w:sdtContent>{run}</w:sdtContent></w:sdt>",
                ]
            )
        )
    copy = reviewed(docx(p(*runs)))
    assert spaced(*accepted_text(copy)) == "It weighs 10 kg, holds 5 kPa, covers 14 m² and waits 3 s at 20 °C"
    root = stories(copy)["word/document.xml"]
    assert not root.findall(f".//{W}ins//{W}ins")
    ids = [change.get(f"{W}id") for change in root.iter("{*}*") if change.get(f"{W}author") == "qtymark"]
    assert len(set(ids) - {"1", "2"}) == len(ids)


def test_earlier_comments_stay(reviewed):
    copy = reviewed(docx(p(FAULT), comments=f'<w:comment w:id="1" w:author="earlier">{p("Why?")}</w:comment>'))
    assert b"Why?" in unzipped(copy)["word/comments.xml"]
    assert list(comments(copy)) == ["2"]


def test_a_part_with_the_name_of_the_comments_stays(reviewed):
    files = unzipped(docx(p(FAULT), comments=""))
    files["word/_rels/document.xml.rels"] = files["word/_rels/document.xml.rels"].replace(b"ships/comments", b"ships/x")
    assert b"qtymark" in unzipped(reviewed(zipped(files)))["word/comments1.xml"]


def test_the_original_is_never_written(opened, tmp_path):
    document = opened(EVERY_PLACE)
    (tmp_path / "link.docx").symlink_to(tmp_path / "draft.docx")
    with pytest.raises(QtymarkError, match="another name"):
        document.write_review(str(tmp_path / "link.docx"), document.findings())
    with pytest.raises(QtymarkError, match="not written: No such file"):
        document.write_review(str(tmp_path / "nowhere/copy.docx"), [])
    assert (tmp_path / "draft.docx").read_bytes() == EVERY_PLACE


def with_part(name, change):
    files = unzipped(EVERY_PLACE)
    return zipped(files | {name: change(files[name])})


COMPOUND = b"\xd0\xcf\x11\xe0" + bytes(600)
REFUSED = [
    ("empty", b""),
    ("no zip archive", b"It weighs 10kg."),
    ("damaged", EVERY_PLACE[:-200]),
    ("damaged", with_part("word/footnotes.xml", lambda xml: xml[:-9])),
    ("damaged.*header", zipped({name: xml for name, xml in unzipped(EVERY_PLACE).items() if "header" not in name})),
    ("incomplete", with_part("_rels/.rels", lambda xml: xml.replace(b" Id=", b" Other="))),
    ("DTD", with_part("word/document.xml", lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml)),
    ("another kind of zip", zipped({"mimetype": "application/vnd.oasis.opendocument.text"})),
    ("not a Word document", with_part("[Content_Types].xml", lambda xml: xml.replace(b"document.main", b"template"))),
    ("encrypted; save", COMPOUND + "EncryptedPackage".encode("utf-16-le")),
    ("old .doc", COMPOUND),
]


@pytest.mark.parametrize(("cause", "data"), REFUSED, ids=[cause for cause, _ in REFUSED])
def test_a_bad_file_is_refused_with_its_cause(opened, cause, data):
    with pytest.raises(QtymarkError, match=rf"draft\.docx: .*{cause}"):
        opened(data)


@pytest.mark.parametrize(("name", "limit"), [("a.xml", package.XML_BYTES), ("a.png", package.UNPACKED_BYTES)])
def test_a_file_that_declares_too_much_is_not_unpacked(tmp_path, opened, name, limit):
    (tmp_path / "big").write_bytes(EVERY_PLACE)
    with zipfile.ZipFile(tmp_path / "big", "a") as archive:
        archive.writestr(name, "")
        archive.getinfo(name).file_size = limit
    with pytest.raises(QtymarkError, match=f"larger than {limit >> 20} MiB when unpacked"):
        opened((tmp_path / "big").read_bytes())


def test_files_through_libreoffice(opened, reviewed, tmp_path):
    def saved(name, kind):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [need("soffice"), profile, "--headless", "--convert-to", kind, "--outdir", "saved", name]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=200)
        return (tmp_path / "saved" / name).with_suffix(".docx").read_bytes()

    (tmp_path / "page.html").write_text(
        '<html lang="pl"><meta charset="utf-8"><body lang="pl-PL"><h1>Próba</h1><p>Pole 14 m<sup>2</sup>, droga 12.9 km'
        ", <code>10kg</code>.</p><table><tr><td>Masa <b>5</b>kg</td></tr></table>"
    )
    data = saved("page.html", "docx:MS Word 2007 XML")
    assert [(f.text, f.message.partition(":")[0]) for f in opened(data).findings()] == [
        ("12.9 km", "pod „Próba”, akapit 1"),
        ("5kg", "pod „Próba”, akapit 2, wiersz 1 tabeli, komórka 1"),
    ]
    copy = reviewed(data)
    again = saved("review.docx", "docx")
    assert sorted(comments(again).values()) == sorted(comments(copy).values())
    assert accepted_text(again) == accepted_text(copy) != accepted_text(data)
