import ast
import csv
import hashlib
import html
import math
import re
import zipfile

import docx
import openpyxl
import pytest
from core.test_translations import english_phrases_in
from helpers import EXAMPLES, H04, graded

import pirca
from pirca.core.formulas import Step, parse
from pirca.files.surveys import read_survey
from pirca.report.equations import MATHML, lines
from pirca.screening.index.explanation import explain
from pirca.screening.kinds import built_in_method
from pirca.screening.screening import screen_survey
from pirca.survey.places import located

SURVEY = EXAMPLES / "invented.xlsx"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    pirca.screen(SURVEY, "socabaya", out=folder, lang="es", house_pages=True, add_storey=True, population=90)
    return folder


def page(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def visible(markup):
    return html.unescape(re.sub(r"<style.*?</style>|<[^>]+>", " ", markup, flags=re.DOTALL)).replace(
        "\u00a0", " "
    )


def word_xml(folder):
    with zipfile.ZipFile(folder / "report.docx") as archive:
        return archive.read("word/document.xml").decode()


def test_findings_come_first_and_the_input_is_identified(out):
    headings = [p.text for p in docx.Document(out / "report.docx").paragraphs if p.style.name == "Heading 1"]
    assert [heading.split("\u2002")[-1] for heading in headings[:3]] == [
        "Resultados principales",
        "Método y escala",
        "Resultados",
    ]
    for text in (visible(page(out)), visible(word_xml(out))):
        assert hashlib.sha256(SURVEY.read_bytes()).hexdigest() in text
        assert "«13» no es un valor razonable" in text
        assert "Resistencia al corte de la albañilería = 5.1 kgf/cm²" in text
        assert "Edificación 010" in text
        assert "Añadir muros en ese piso" in text


def test_both_formats_have_the_same_numbered_captions(out):
    in_html = [
        " ".join(visible(text).split())
        for text in re.findall(r"<(?:fig)?caption>(.*?)</", page(out).replace("</b>", ""))
    ]
    paragraphs = re.findall(r'<w:pStyle w:val="Caption"/>(.*?)</w:p>', word_xml(out))
    assert in_html == [
        html.unescape(re.sub("<[^>]+>", "", text)).replace("\u00a0", " ") for text in paragraphs
    ]
    for word in ("Tabla", "Figura"):
        numbers = [int(caption.split()[1][:-1]) for caption in in_html if caption.startswith(word)]
        assert numbers == list(range(1, len(numbers) + 1)) != []
    assert all("SEQ" in text for text in paragraphs)


def test_the_page_needs_nothing_from_outside(out):
    assert {link[:5].strip("0123456789") for link in re.findall(r'(?:src|href)="([^"]*)', page(out))} == {
        "data:",
        "#s",
    }
    assert "<script" not in page(out)


def test_formulas_are_native_in_both_formats(out):
    assert page(out).count("<math") == word_xml(out).count("<m:oMath>") > 50
    assert "<m:rad>" in word_xml(out)


def test_no_english_is_left_in_the_spanish_outputs(out):
    cells = [
        str(cell.value)
        for sheet in openpyxl.load_workbook(out / "results.xlsx")
        for row in sheet
        for cell in row
    ]
    text = " ".join([visible(page(out)), *cells])
    assert english_phrases_in(text) == []
    assert (
        re.findall(r"\b(?:the|and|with|of|is|walls?|storeys?)\b", text.replace("none of these houses", ""))
        == []
    )


def test_the_workbook_holds_numbers_as_numbers(screen, tmp_path):
    screen([graded(H04, id="007", storeys_by_house="2 3")], out=tmp_path, formats="xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert [cell.value for cell in book["Results"][2][:6]] == [
        "007",
        "socabaya",
        "Medium",
        67.5,
        pytest.approx(17.647, abs=5e-4),
        "C",
    ]
    assert book["Results"].freeze_panes == "B2"
    assert [row[0].value for row in book["Houses"]] == ["ID", "007/1", "007/2"]
    worst = [cell.value for cell in book["Defects"][2]]
    assert worst[1:3] == ["P1 Organisation of the resisting system", 20]
    assert worst[4].startswith("Tie the walls")


def test_users_text_stays_text(screen, tmp_path):
    texts = [
        "=1+1",
        "<script>alert(1)</script>",
        "@SUM(A1)",
        "$\\frac{$ & {x}\x07",
        "-2+3",
        "http://a.example",
    ]
    rows = [graded("D" * 11, id=text, block=text) | {"=head": text, "level": "-2.5"} for text in texts]
    screen(rows, out=tmp_path, house_pages=True, title=texts[1], by=["block", "=head"])
    shown = [text.removesuffix("\x07") for text in texts]
    assert "<script" not in page(tmp_path)
    assert all(text in visible(page(tmp_path)) and text in visible(word_xml(tmp_path)) for text in shown)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert [
        cell.coordinate
        for sheet in book
        for row in sheet
        for cell in row
        if cell.data_type == "f" or cell.hyperlink
    ] == []
    assert book["Results"]["A2"].value == "=1+1"
    with (tmp_path / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        written = list(csv.DictReader(file))
    assert [row["'=head"][0] for row in written] == ["'", "<", "'", "$", "'", "h"]
    assert written[0]["level"] == "-2.5"


@pytest.mark.parametrize("units", ["tf", "kN"])
@pytest.mark.parametrize("method", ["benedetti-petrini", "socabaya", "bogota"])
def test_the_values_shown_in_a_formula_give_its_result(method, units):
    survey = read_survey(SURVEY, built_in_method(method).own_fields)
    screening = screen_survey(survey, [built_in_method(method)], located(survey, None))
    explained = [
        e for result in screening.results for e in explain(result, range(result.table.height), units)
    ]
    steps = [step for explanation in explained for step in (*explanation.steps, *explanation.index_steps)]
    assert len(steps) > 20
    for step in steps:
        formula = compile(ast.Expression(parse(step.formula)), "formula", "eval")
        assert eval(formula, {"sqrt": math.sqrt, **step.values}) == pytest.approx(step.result), step


def test_brackets_are_kept_where_they_matter():
    step = Step(
        "",
        "x",
        "a - (b - c) * (a + b)^2 / c",
        dict(zip("abc", "abc", strict=True)),
        {"a": 1, "b": -2, "c": 4},
        2.5,
    )
    in_symbols, in_values = (re.sub("<[^>]+>", "", line) for line in lines(step, MATHML))
    assert (in_symbols, in_values) == ("x=a−(b−c)·(a+b)2c", "x=1−((−2)−4)·(1+(−2))24=2.5")


def test_a_survey_with_no_complete_house_still_has_a_report(screen, tmp_path):
    screen([{"p1": "A"}], out=tmp_path, house_pages=True, add_storey=True)
    assert "1 building with missing data could be in the highest band" in visible(page(tmp_path))
    assert "Missing: Widest wall crack; Upkeep of materials" in visible(page(tmp_path))
