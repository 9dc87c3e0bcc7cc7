import re
import runpy
import shlex
import shutil
from itertools import pairwise

import pytest
from babel.messages.pofile import read_po
from helpers import EXAMPLES, ROOT, graded, write_book

from pirca.cli import DONE, SOME_REJECTED, main
from pirca.core.messages import CATALOGUE

PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), ROOT / "examples" / "README.md"]


def block(page, language):
    return re.search(
        rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL
    )[1]


def test_the_list_of_columns_is_up_to_date():
    script = runpy.run_path(str(ROOT / "docs" / "write_columns.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run python docs/write_columns.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_shared_values_example(screen_text):
    assert screen_text(block("surveys.md", "")).results.select("id", "p1", "p2", "p3").rows() == [
        ("H1", "D", "B", "C")
    ]


def test_the_method_file_example(screen, tmp_path):
    path = tmp_path / "ours.toml"
    path.write_text(block("method-files.md", "toml"), encoding="utf-8")
    assert screen([graded("AADAAAA.AAA", wall_spacing_m=6)], path).results["index"][0] == 2 * 45 + 0.25 * 45


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(block("commands.md", "python"))
    assert "H05" in capsys.readouterr().out


def commands_in(page):
    text = page.read_text(encoding="utf-8")
    return [
        shlex.split(each, comments=True)
        for each in re.findall(r"(?:^|\| `)pirca ([^`\n]*)(?:$|` \|$)", text, re.M)
    ]


def copy_of(name):
    return lambda path: shutil.copy(EXAMPLES / name, path)


def holding(text):
    return lambda path: path.write_text(text, encoding="utf-8")


# For the files that the docs leave to the user.
STAND_INS = {
    "barrio.xlsx": copy_of("invented-neighbourhood.xlsx"),
    "lotes.xlsx": copy_of("invented-neighbourhood.xlsx"),
    "lotes.geojson": copy_of("invented-lots.geojson"),
    "casas.xlsx": copy_of("invented-bogota.xlsx"),
    "plano.dxf": copy_of("house-plan.dxf"),
    "ciudad.csv": holding("id,typology,lon,lat,distrito\n1,adobe,-77,-12,Comas\n"),
    "gmf-data_7.csv": holding("event_id,gmv_PGA,custom_site_id\n0,0.3,a\n"),
    "sites.csv": holding("custom_site_id,lon,lat\na,-77,-12\n"),
    "curvas.csv": holding(block("scenarios.md", "csv")),
    "curva.xlsx": lambda path: write_book(path, Hoja1=[["roof_cm", "shear_kn"], [0, 0], [1, 900], [6, 1000]]),
}


@pytest.mark.parametrize("page", [*filter(commands_in, PAGES)], ids=lambda page: str(page.relative_to(ROOT)))
@pytest.mark.slow
def test_the_commands_run(page, tmp_path, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for command in commands_in(page):
        for flag, name in pairwise(command):
            if name in STAND_INS and flag != "--out":
                STAND_INS[name](tmp_path / name)
        # Some examples hold slips, which reject their rows.
        assert main(command) in (DONE, SOME_REJECTED), (command, capsys.readouterr().err)


def test_the_guide_names_controls_that_exist():
    with CATALOGUE.open("rb") as file:
        spanish = {entry.string for entry in read_po(file)}
    named = re.findall(r"\*\*(.*?)\*\*", (ROOT / "docs" / "guia.md").read_text(encoding="utf-8"), re.DOTALL)
    assert named
    assert set(named) - spanish == set()
