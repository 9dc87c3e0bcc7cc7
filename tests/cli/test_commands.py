import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import EXAMPLES, H04, graded, write_rows

import pirca
from pirca.cli import main


@pytest.fixture
def survey(tmp_path):
    return str(write_rows(tmp_path / "barrio.csv", [graded(H04, id="007"), graded("X" + H04[1:], id="008")]))


def test_help_imports_no_numerical_or_report_library():
    code = (
        "import sys, pirca.cli\ntry: pirca.cli.main(['--help', '--lang', 'es'])\nfinally: print(*sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.decode(
        errors="replace"
    )
    assert "comandos" in output
    heavy = {
        "polars",
        "numpy",
        "scipy",
        "matplotlib",
        "docx",
        "jinja2",
        "xlsxwriter",
        "fastexcel",
        "pydantic",
    }
    assert heavy.isdisjoint(output.split())


def test_json_is_the_same_in_either_language_and_writes_nothing(survey, capsys, tmp_path):
    printed = []
    for lang in ("es", "en"):
        assert main(["screen", survey, "--method", "socabaya", "--json", "--lang", lang]) == 3
        printed.append(capsys.readouterr())
    assert printed[0].out == printed[1].out
    assert "fila 3" in printed[0].err
    found = json.loads(printed[0].out)
    assert {"id": "007", "method": "socabaya", "index": 67.5, "band": "medium"}.items() <= found["results"][
        0
    ].items()
    assert [(problem["row"], problem["column"]) for problem in found["problems"]] == [(3, "p1")]
    assert found["rows"] == {"read": 2, "assessed": 1, "rejected": 1}
    assert list(tmp_path.iterdir()) == [Path(survey)]


def test_formats_and_the_default_folder(capsys):
    assert main(["screen", str(EXAMPLES / "socabaya.csv"), "--format", "csv", "--format", "xlsx"]) == 0
    assert sorted(path.name for path in Path("pirca-socabaya").iterdir()) == ["results.csv", "results.xlsx"]
    assert "Rows read: 58. Assessed: 58. Rejected: 0." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("screen", "Falta: LEVANTAMIENTO"),
        ("screen barrios.csv", "¿Quiso decir «barrio.csv»?"),
        ("screen barrio.csv --method bogata", "¿Quiso decir «bogota»?"),
        ("screen barrio.csv --format pdf", "no puede ser «pdf»"),
        ("screen barrio.csv --population 1.326", "requiere un número"),
        ("screen barrio.csv --out", "requiere un valor"),
        ("screen mi barrio.csv", "entre comillas"),
        ("screen barrio.csv --house 009", "no puede tener ficha"),
        ("screen barrio.csv --format csv --out barrio.csv", "No se puede escribir"),
        ("scenario barrio.csv --pga -0.2", "no puede ser -0.2"),
        ("scenario barrio.csv --pga 0.2 --cost-m2 1,500", "requiere un número"),
        ("scenario barrio.csv --pga 0.2 --format kml", "no hay mapa"),
        ("sample", "Indique la población"),
        ("template survey --out a.csv", "debe terminar en .xlsx"),
    ],
)
def test_mistakes_exit_with_2_and_a_message_in_spanish(survey, capsys, arguments, words):
    assert main(["--lang", "es", *arguments.split()]) == 2
    assert words in capsys.readouterr().err


def test_an_unusable_input_is_still_json(capsys):
    assert main(["screen", "nothing.csv", "--json"]) == 2
    assert "nothing.csv" in json.loads(capsys.readouterr().out)["problems"][0]["message"]


def test_a_scenario_as_json(survey, capsys):
    assert (
        main(["scenario", survey, "--pga", "0,18", "0.24", "--intensity", "ix", "--model", "yepez", "--json"])
        == 3
    )
    found = json.loads(capsys.readouterr().out)
    assert [total["shaking"] for total in found["totals"]] == ["pga_0.18", "pga_0.24", "intensity_9"]
    assert found["results"][0].keys() >= {"id", "model", "pga_g", "intensity", "damage_ratio", "mean_grade"}
    assert sum(found["results"][0]["probabilities"]) == pytest.approx(1)


def test_sample(capsys):
    assert main(["sample", "--population", "8325", "--margin", "5,0%"]) == 0
    assert "368 out of 8325" in capsys.readouterr().out


@pytest.mark.slow
def test_the_demo_says_which_file_to_open_and_its_links_work(capsys):
    assert main(["demo"]) == 0
    index = Path(capsys.readouterr().out.split("Open this file: ")[1].strip())
    links = re.findall(r'<a href="([^"]+)', index.read_text(encoding="utf-8"))
    assert 'class="map"' in index.read_text(encoding="utf-8")
    assert {"neighbourhood/scenario/report.html", "bogota/report.docx"} <= set(links)
    assert all((index.parent / link).stat().st_size for link in links)


def test_every_public_name_can_be_imported():
    assert [getattr(pirca, name).__name__ for name in pirca.__all__] == pirca.__all__
