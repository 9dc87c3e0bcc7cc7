from pathlib import Path

import openpyxl
import pytest
from helpers import places, rows_of, write_book

import pirca

HEADER = ["Código", "P1", "Área (m²)"]


@pytest.fixture
def book(tmp_path):
    return lambda **sheets: pirca.screen(write_book(tmp_path / "survey.xlsx", **sheets), "socabaya")


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_spreadsheet_formats_give_what_xlsx_gives(suffix):
    # One invented workbook and its conversions by LibreOffice. They stand for format 1: never change them.
    other, xlsx = (
        pirca.screen(Path(__file__).parent / "data" / f"invented.{s}", "socabaya") for s in (suffix, "xlsx")
    )
    assert other.results.equals(xlsx.results)
    assert places(other) == places(xlsx) == [(12, None), (18, "Espesor (m)")]


def test_a_stored_number_is_never_ambiguous_but_a_text_is(book):
    result = book(Hoja1=[HEADER, [1, "A", 12.125], [2, "A", "12.125"], [3, "A", 80.5], [4, "A", "90"]])
    assert result.results.select("id", "area_m2").rows() == [("1", 12.125), ("3", 80.5), ("4", 90)]
    assert places(result) == [(3, "Área (m²)")]


def test_what_the_sheet_shows_is_what_is_read(book):
    def fill(book, sheet):
        sheet.write_row("C3", ["Código", "Manzana", "Pendiente", "Perfil de suelo", "P1"])
        for row in (3, 4, 5):
            sheet.write_number(row, 2, row + 4, book.add_format({"num_format": "000"}))
            sheet.write_number(row, 4, 0.25, book.add_format({"num_format": "0%"}))
            sheet.write(row, 5, "S1")
        sheet.merge_range("D4:D6", "Mz A")
        sheet.write_formula("G6", "=VLOOKUP(1,A1:A2,1,0)", None, "#N/A")

    result = book(Hoja1=fill)
    assert result.results.select("id", "block", "p4").rows() == [("007", "Mz A", "C"), ("008", "Mz A", "C")]
    assert places(result) == [(6, "P1")]


def test_a_formula_that_was_never_calculated_is_not_a_blank(tmp_path):
    file = openpyxl.Workbook()
    for row in (HEADER, [1, "A", "=8*10"], [2, "A", 80]):
        file.active.append(row)
    file.save(tmp_path / "survey.xlsx")
    assert places(pirca.screen(tmp_path / "survey.xlsx")) == [(2, "Área (m²)")]


def test_the_buildings_are_found_among_other_sheets(book):
    result = book(
        Portada=[["Tesis"]],
        Vacía=[],
        Datos=[HEADER, [1, "A", 80]],
        MUROS=[["id", "dir", "L", "t"], [2, "x", 3, 0.13]],
    )
    assert list(rows_of(result)) == ["1"]
    assert result.problems.select("sheet", "row").rows() == [("MUROS", 2)]
    assert [note["sheet"] for note in result.to_dict()["notes"]] == ["Portada", "Vacía"]


def test_two_sheets_of_buildings_are_not_chosen_between(book):
    with pytest.raises(pirca.InputError, match="Norte, Sur"):
        book(Norte=[HEADER, [1, "A", 80]], Sur=[HEADER, [2, "A", 80]])


def test_a_stray_cell_far_away_is_refused_before_it_fills_the_memory(book):
    def fill(_book, sheet):
        sheet.write_row(0, 0, HEADER)
        sheet.write("ZZ1000000", "x")

    with pytest.raises(pirca.InputError, match="stray cells"):
        book(Hoja1=fill)


def test_formatting_far_away_does_no_harm(book):
    def fill(book, sheet):
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, [1, "A", 80])
        sheet.write_blank("XFD1000000", None, book.add_format({"bold": True}))

    assert list(rows_of(book(Hoja1=fill))) == ["1"]


def test_an_unread_sheet_or_column_that_looks_like_survey_data_is_a_warning(book):
    houses, walls = (
        [HEADER, [1, "A", 80]],
        [["id", "dir", "L", "t", "Nvl"], [1, "x", 3, 0.13, 1], [1, "y", 3, 0.13, 2]],
    )
    found = book(Viviendas=houses, Concreto=houses, Muros=walls).problems
    assert found.select("severity", "sheet", "column").rows() == [
        ("warning", "Concreto", None),
        ("warning", "Muros", "Nvl"),
    ]
