import re

import docx
import openpyxl
import pytest
from core.test_translations import english_phrases_in
from helpers import EXAMPLES
from report.test_reports import page, visible, word_xml

import pirca
from pirca.screening.method_files import built_in_names


def screened(folder, survey, methods, **options):
    pirca.screen(EXAMPLES / f"{survey}.xlsx", methods, out=folder, house_pages=True, **options)
    return " ".join(visible(page(folder)).split())


def test_the_sacsamarca_variants_say_how_they_depart(tmp_path):
    text = screened(tmp_path, "sacsamarca", ["hirosawa-sacsamarca", "cenepred-sacsamarca"], formats="html")
    findings = text[: text.rindex("Method and scale")]
    assert "adds the walls of both directions, which is unsafe" in findings
    assert "adds the factors and multiplies the dimensions" in findings
    assert "V is 0.158. It is a score, not a share of buildings." in findings
    assert "agree on 7 of 14 buildings" in findings


def test_the_word_report_of_cenepred_is_a_draft_evar(tmp_path):
    screened(tmp_path, "invented", "cenepred-seismic", lang="es")
    paragraphs = docx.Document(tmp_path / "report.docx").paragraphs
    assert [p.text.split("\u2002")[-1] for p in paragraphs if p.style.name == "Heading 1"][:10] == [
        "Objetivos y marco normativo",
        "Descripción del área de estudio",
        "Peligro",
        "Elementos expuestos",
        "Vulnerabilidad",
        "Riesgo",
        "Pérdidas probables",
        "Medidas estructurales y no estructurales",
        "Control del riesgo",
        "Conclusiones",
    ]
    text = visible(word_xml(tmp_path))
    assert "RC = IC / IA = 0.054" in text
    assert "0.134 ≤ V < 0.260" in text
    assert "Matriz de riesgo" in text
    assert text.count("[Por completar por el evaluador]") >= 10


@pytest.mark.parametrize(
    ("survey", "methods"),
    [("invented", ["hirosawa", "hirosawa-jbdpa", "cenepred"]), ("invented-bogota", ["ais-410"])],
)
def test_no_english_is_left_in_spanish(tmp_path, survey, methods):
    text = screened(tmp_path, survey, methods, lang="es", units="kN", formats=["html", "xlsx"])
    text += " ".join(
        str(cell.value)
        for sheet in openpyxl.load_workbook(tmp_path / "results.xlsx")
        for row in sheet
        for cell in row
    )
    assert english_phrases_in(text) == []
    assert re.findall(r"\b(?:the|and|with|of|walls?|storeys?|pass|fail|confined)\b", text) == []


@pytest.mark.parametrize("lang", ["es", "en"])
def test_every_column_of_a_template_for_all_methods_is_read_back(tmp_path, lang):
    methods = [name for name in built_in_names() if name not in ("cenepred-sacsamarca", "cenepred-seismic")]
    path = pirca.template("survey", tmp_path / "all.xlsx", methods=methods, lang=lang)
    book = openpyxl.load_workbook(path)
    book.worksheets[0]["A4"] = "1"
    book.save(path)
    copied = {cell.value for cell in book.worksheets[0][3]} & set(pirca.screen(path, methods).results.columns)
    assert copied == {"Fotografías" if lang == "es" else "Photographs"}
