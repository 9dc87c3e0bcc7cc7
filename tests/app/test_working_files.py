import tomllib

import pytest
from buildings import checked
from helpers import EXAMPLES, H04, write_book

import pirca
from pirca.app.house.document import Document
from pirca.app.survey.importing import add_files

HOUSE = (EXAMPLES / "masonry-house.toml").read_text(encoding="utf-8")


def assert_kept_whole(file, method, folder):
    add_files([file], folder)
    kept, original = pirca.screen(folder / "tables", method), pirca.screen(file, method)
    assert kept.results.equals(original.results)
    assert kept.problems.select("row", "column").equals(original.problems.select("row", "column"))
    return kept


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("socabaya.csv", "socabaya"),
        ("bogota.xlsx", "bogota"),
        ("sacsamarca.xlsx", ["hirosawa-sacsamarca", "cenepred-sacsamarca"]),
        ("invented.xlsx", ["socabaya", "hirosawa"]),
    ],
)
def test_the_apps_tables_read_as_the_dropped_file_does(tmp_path, name, method):
    assert_kept_whole(EXAMPLES / name, method, tmp_path)


def test_so_do_formulas_as_text_and_numbers_of_three_decimals(tmp_path):
    header = ["id", "area_m2", "nota", *(f"p{i}" for i in range(1, 12))]
    rows = [header, ["=A1", 100.125, "- grieta", *H04], ["@2", 90, "--", *H04]]
    kept = assert_kept_whole(write_book(tmp_path / "a.xlsx", Hoja1=rows), "socabaya", tmp_path / "work")
    assert kept.results["id"].to_list() == ["=A1", "@2"]
    assert b"\n'=A1" in (tmp_path / "work" / "tables" / "buildings.csv").read_bytes()


def test_a_row_with_a_cell_too_many_is_still_rejected(tmp_path):
    lines = ["id," + ",".join(f"p{i}" for i in range(1, 12)), *(f"{i},{','.join(H04)}" for i in range(3))]
    (file := tmp_path / "a.csv").write_text("\n".join(lines) + ",D", encoding="utf-8")
    assert assert_kept_whole(file, "socabaya", tmp_path / "work").results.height == 2


def test_one_bad_file_among_several_adds_none(tmp_path):
    (bad := tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04")
    with pytest.raises(pirca.InputError, match=r"bad\.xlsx"):
        add_files([EXAMPLES / "socabaya.csv", bad], tmp_path / "work")
    assert not (tmp_path / "work").exists()


def test_damaged_lots_do_not_replace_good_ones(tmp_path):
    add_files([good := EXAMPLES / "invented-lots.geojson"], tmp_path / "work")
    (bad := tmp_path / "bad.geojson").write_bytes(b'{"type":"Feat')
    with pytest.raises(pirca.InputError, match=r"bad\.geojson"):
        add_files([bad], tmp_path / "work")
    assert (tmp_path / "work" / "lots.geojson").read_bytes() == good.read_bytes()


def test_edits_keep_the_files_comments():
    document = Document(HOUSE, "en")
    document.add("walls", [[4, 0], [7, 0]], [1, 2], "confined")
    document.set(("materials", "brick"), "vm", "6 kgf/cm2")
    text = document.content.decode()
    assert [line for line in HOUSE.splitlines() if "#" in line and line not in text] == []
    assert "W7" in " ".join(checked(tomllib.loads(text)).checks["element"].drop_nulls())


def test_a_storey_added_and_removed_leaves_the_house_as_it_was():
    document = Document(HOUSE, "en")
    document.add_storey()
    assert {tuple(wall["storeys"]) for wall in tomllib.loads(document.content.decode())["walls"]} == {
        (1, 2, 3)
    }
    document.remove_storey()
    assert tomllib.loads(document.content.decode()) == tomllib.loads(HOUSE)


def test_members_keep_their_names_when_one_is_deleted():
    document = Document("\n".join(line for line in HOUSE.splitlines() if not line.startswith("id =")), "en")
    document.remove(("walls", 0))
    assert tomllib.loads(document.content.decode())["walls"][0]["id"] == "W2"
