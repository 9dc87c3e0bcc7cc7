import re
import runpy

import pytest
from helpers import ROOT, graded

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
