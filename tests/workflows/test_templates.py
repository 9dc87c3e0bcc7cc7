import openpyxl
import pytest
from helpers import rows_of

import pirca


@pytest.mark.parametrize("lang", ["es", "en"])
@pytest.mark.parametrize(
    "method", ["benedetti-petrini", "socabaya", "bogota", "san-miguel", "san-miguel-concrete"]
)
def test_a_template_filled_with_observations_alone_gives_every_class(tmp_path, method, lang):
    path = pirca.template("survey", tmp_path / "blank.xlsx", methods=method, lang=lang)
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    for rule in sheet.data_validations.dataValidation:
        cell = sheet[str(rule.sqref).split(":")[0]]
        if rule.type == "list":
            lists, cells = rule.formula1.split("!")
            cell.value = book[lists][cells.replace("$", "")][0][0].value
        elif rule.type:
            cell.value = float(rule.formula2 if cell.column % 2 else rule.formula1)
    for header in sheet[3]:
        if header.value[0] == "P" and header.value[1].isdigit():
            sheet.cell(4, header.column).value = None
    sheet["A4"], sheet["C4"], sheet["D4"] = "007", 2, "concrete" if "concrete" in method else None
    book.save(path)
    result = pirca.screen(path, method)
    row = rows_of(result)["007"]
    assert result.rows_rejected == 0
    assert row["index"] is not None
    copied = "Fotografías" if lang == "es" else "Photographs"
    assert {header.value for header in sheet[3]} & set(row) == {copied}  # none passed through unrecognised
    assert result.to_dict()["notes"] == []


def test_a_template_never_overwrites(tmp_path):
    (tmp_path / "survey.xlsx").write_text("my work", encoding="utf-8")
    with pytest.raises(pirca.InputError, match="exists already"):
        pirca.template("survey")
    assert (tmp_path / "survey.xlsx").read_text(encoding="utf-8") == "my work"
