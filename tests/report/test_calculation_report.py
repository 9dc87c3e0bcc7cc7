import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
from buildings import checked, example
from helpers import EXAMPLES

from pirca.cli import main


def test_the_report_opens_with_the_verdict_and_keeps_names_as_text():
    data = example("masonry-house") | {"name": "<script>alert(1)</script>"}
    data["walls"][2]["id"] = "=1+1"
    result = checked(data, out="out", lang="es")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert page.index("No cumple la norma") < page.index("Densidad de muros") < page.index("<img")
    assert "<script>alert" not in page
    assert "<m:oMath" in zipfile.ZipFile("out/report.docx").read("word/document.xml").decode()
    sheet = openpyxl.load_workbook("out/results.xlsx")["Verificaciones"]
    assert sheet.max_row == result.checks.height + 1
    assert {cell.data_type for cell in sheet["B"] if cell.value == "=1+1"} == {"s"}


@pytest.mark.parametrize(
    "arguments",
    [["check", "row-block.toml"], ["walls", "socabaya-walls.csv", "--vm", "7 kgf/cm2", "--fm", "65 kgf/cm2"]],
)
def test_a_failing_house_is_a_result(arguments, capsys):
    arguments[1] = str(EXAMPLES / arguments[1])
    assert main([*arguments, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["verdict"] == "fail"
    assert {
        "check",
        "element",
        "storey",
        "direction",
        "demand",
        "capacity",
        "unit",
        "ratio",
        "verdict",
        "clause",
    } <= set(found["checks"][0])
    assert list(Path().iterdir()) == []
    assert main([*arguments, "--format", "html", "--out", "out"]) == 0
    assert "<math" in Path("out/report.html").read_text(encoding="utf-8")


def test_the_spectrum_is_written_for_etabs():
    assert main(["spectrum", "--code", "E.030-2018", "--site", "3", "--soil", "S2", "--r", "3"]) == 0
    assert "1.0000\t0.201250" in Path("pirca-spectrum/spectrum.txt").read_text(encoding="utf-8").splitlines()
    assert Path("pirca-spectrum/spectrum.png").read_bytes().startswith(b"\x89PNG")
