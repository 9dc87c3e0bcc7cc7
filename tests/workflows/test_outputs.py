import pytest
from helpers import H04, graded, write_rows

import pirca
from pirca.files.outputs import write_all


def test_an_input_is_never_overwritten(tmp_path):
    survey = write_rows(tmp_path / "results.csv", [graded(H04, id=1)])
    before = survey.read_bytes()
    with pytest.raises(pirca.InputError, match="is an input"):
        pirca.screen(survey, out=tmp_path)
    assert (survey.read_bytes(), list(tmp_path.iterdir())) == (before, [survey])


def test_outputs_are_written_whole_or_not_at_all(tmp_path):
    def fail(path):
        path.write_bytes(b"half")
        raise OSError(28, "No space left")

    first = tmp_path / "first"
    first.write_bytes(b"old")
    with pytest.raises(pirca.InputError, match=r"second.*No space left"):
        write_all({first: lambda path: path.write_bytes(b"new"), tmp_path / "second": fail})
    assert (first.read_bytes(), list(tmp_path.iterdir())) == (b"old", [first])


def test_mended_problems_do_not_linger(screen, tmp_path):
    screen([graded(H04), {"p1": "X"}], out=tmp_path / "out", formats="csv")
    assert (tmp_path / "out" / "problems.csv").exists()
    screen([graded(H04)], out=tmp_path / "out", formats="csv")
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["results.csv"]


def test_results_can_be_read_back_as_a_survey(screen, tmp_path):
    first = screen(
        [graded(H04, id="Nº 7", area_m2=96.125), graded("D" * 11)], out=tmp_path / "out", formats="csv"
    )
    again = pirca.screen(tmp_path / "out" / "results.csv", "socabaya")
    assert again.problems.is_empty()
    assert again.results["id", "index", "area_m2"].equals(first.results["id", "index", "area_m2"])
