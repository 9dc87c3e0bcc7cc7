import polars as pl
import pytest
from helpers import GRADE_COLUMNS, H04, places
from hypothesis import given
from hypothesis import strategies as st

import pirca
from pirca.files.tables import grid, opening

HEADER = [
    "Código",
    "N° de pisos",
    "Área (m²)",
    "Piso blando",
    "Organización del sistema resistente",
    *GRADE_COLUMNS[1:],
    "Reseña",
]
ROWS = [["007", "2", "96.5", "no", *H04, "Peña"], ["008", "3", "120", "sí", *"DDDDDDDDDDD", "Núñez"]]
EXPECTED = [("007", 67.5, 2, 96.5, "Peña"), ("008", 382.5, 3, 120, "Núñez")]
GRADES = ",".join(GRADE_COLUMNS)


def table(separator=",", rows=(HEADER, *ROWS), end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def facts(result):
    return result.results.select("id", "index", "storeys", "area_m2", "Reseña").rows()


SAME = {
    "plain": table(),
    **{
        encoding: table().encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850")
    },
    "one legacy byte": table().encode().replace("ú".encode(), b"\xfa"),
    "decomposed accents": table().replace("ó", "o\u0301").replace("ñ", "n\u0303"),
    "semicolons and decimal commas": table(";").replace("96.5", "96,5"),
    "tabs in UTF-16": table("\t", end="\r\n").encode("utf-16"),
    "old Mac line ends": table(end="\r"),
    "declared separator": "sep=;\n" + table(";"),
    "quoted decimal comma": table().replace("96.5", '"96,5"'),
    "all quoted, with spaces": table(", ", [[f'"{cell}"' for cell in row] for row in (HEADER, *ROWS)]),
    "titles, gaps, totals and a source": "Encuesta, 2026\n\n"
    + table(rows=[HEADER, ROWS[0], [""], [""] * 16, ROWS[1], ["TOTAL", "5", "216.5"], ["Fuente: propia"]]),
    "header repeated": table(rows=[HEADER, ROWS[0], HEADER, ROWS[1]]),
    "row of units": table(rows=[HEADER, ["", "", "cm2"], *ROWS])
    .replace("96.5", "965000")
    .replace(",120,", ",1200000,")
    .replace(" (m²)", ""),
    "two tiers": table(
        rows=[[*HEADER[:4], "Parámetros", *[""] * 10, "Reseña"], ["", "", "", "", *GRADE_COLUMNS, ""], *ROWS]
    ),
    "capitals without accents": table()
    .replace("Código", "CODIGO")
    .replace("N° de pisos", "NRO. PISOS")
    .replace("sí", "SI"),
    "english": table().replace("Código", "House ID").replace("N° de pisos", "Storeys").replace("sí", "Yes"),
    "lower case and units in cells": table()
    .replace(",C,", ", c ,")
    .replace("96.5", "96.5 m²")
    .replace(",2,", ",2.0,"),
    "trailing separators": table(end=",,\n"),
}


@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it_gives_the_same_result(screen_text, name):
    result = screen_text(SAME[name])
    assert (facts(result), result.problems.height, result.rows_read) == (EXPECTED, 0, 2)


def test_parquet(tmp_path):
    frame = pl.DataFrame(ROWS, HEADER, orient="row").cast({"N° de pisos": pl.Int8, "Área (m²)": pl.Float32})
    frame.write_parquet(tmp_path / "survey.parquet")
    assert facts(pirca.screen(tmp_path / "survey.parquet", "socabaya")) == EXPECTED


def column(screen_text, name, *cells):
    rows = "".join(f"{i};A;{cell}\n" for i, cell in enumerate(cells))
    return screen_text(f"id;p1;{name}\nfirst;A;\n{rows}")


@pytest.mark.parametrize(
    ("cells", "areas"),
    [
        (["1 250,5", "1.250,5", "1,250.5", "1'250.5", "1.2505e3"], [1250.5] * 5),
        (["250.708"], [250.708]),  # 250 708 m2 is no house
        (["12.500", "80.5"], [12.5, 80.5]),
        (["12.500", "80,5"], [12500, 80.5]),
        (["s/d", "-", "N/A"], [None] * 3),
    ],
)
def test_numbers(screen_text, cells, areas):
    assert column(screen_text, "area_m2", *cells).results["area_m2"].to_list()[1:] == areas


@pytest.mark.parametrize(
    ("name", "cell", "words"),
    [
        ("area_m2", "1.250", "“1.250” is ambiguous"),
        ("value", "150,000", "ambiguous"),
        ("area_m2", "12 kg", "cannot be read; expected a number from 4 to 20000 m²"),
        ("area_m2", "1,2,3", "cannot be read"),
        ("area_m2", "inf", "cannot be read"),
        ("area_m2", "#¡DIV/0!", "formula in this cell"),
        ("area_m2", "-80", "not plausible"),
        ("Espesor (m)", "13", "not plausible"),
        ("storeys", "2,5", "expected a whole number"),
        ("p2", "E", "expected one of: A, B, C, D"),
        ("p2", "B?", "cannot be read"),
        ("p2", "A/B", "cannot be read"),
        ("soft_storey", "quizá", "expected yes or no"),
        ("storeys_by_house", "232", "such as 2 3 2"),
    ],
)
def test_a_bad_cell_is_named_and_costs_one_row(screen_text, name, cell, words):
    result = column(screen_text, name, cell)
    (problem,) = result.problems.to_dicts()
    assert (problem["row"], problem["column"], problem["value"], result.rows_assessed) == (3, name, cell, 1)
    assert problem["message"].startswith(f"survey.csv, row 3, column “{name}”")
    assert words in problem["message"]


def test_a_bad_coordinate_does_not_cost_the_result(screen_text):
    result = column(screen_text, "Latitud", "8185000")
    assert (result.rows_rejected, places(result, "warning")) == (0, [(3, "Latitud")])


def test_rows_are_numbered_as_a_spreadsheet_numbers_them(screen_text):
    result = screen_text('Title\n\nid,p1,note\n1,A,"two\nlines"\n\n2,X,\n')
    assert (places(result), result.results["note"][0]) == ([(6, "p1")], "two\nlines")


def test_an_unquoted_decimal_comma_does_not_shift_the_row(screen_text):
    result = screen_text("id,p1,area_m2,value\n1,A,80,5,100\n2,A,80,100\n")
    assert (places(result), result.rows_assessed) == ([(2, None)], 1)


@pytest.mark.parametrize(
    "notes", [['1/2"', '3/8"', ""], ['"open', "", ""], ['"open', "", 'shut"'], ['"', '"', ""]]
)
def test_stray_quotes_swallow_no_rows(screen_text, notes):
    result = screen_text("id,p1,note\n" + "".join(f"{i},A,{note}\n" for i, note in enumerate(notes)))
    assert result.results["id"].to_list() == ["0", "1", "2"]


def test_a_house_called_total_is_a_house_and_a_row_without_id_is_rejected(screen_text):
    result = screen_text("id,p1\nTotal,A\n,B\n")
    assert (result.results["id"].to_list(), places(result)) == (["Total"], [(3, "id")])


def test_a_name_that_may_head_an_observation_is_told_by_its_cells(screen_text):
    assert screen_text("Lote,Tipo de cubierta\n1,B\n").results["p9_rule"][0] == "typed"
    assert screen_text("Lote,Tipo de cubierta\n1,losa\n").results["p9_rule"][0] == "flat_slab"


def test_unknown_columns_pass_through_and_near_misses_are_pointed_out(screen_text):
    result = screen_text(
        "id,p1,band,^a.*$,*,Piso blamdo,x,x\n1,A,y,z,w,no,1,2\n", method=["socabaya", "bogota"]
    )
    row = result.results.row(0, named=True)
    assert [row[name] for name in ("survey_band", "^a.*$", "*", "x", "x (H)")] == ["y", "z", "w", "1", "2"]
    assert places(result, "warning") == [(None, "Piso blamdo")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1 cut short PAR1", "damaged"),
        ("just some words\n", "no header"),
        (f"id,{GRADES}\n", "no buildings"),
        (f"{GRADES}\n{','.join(H04)}\n", "no column “ID”"),
        ("id,owner\n1,x\n", "no grades"),
        ("id,p1,P 1\n1,A,B\n", "columns B .* and C .* both hold"),
        ("id,p1,Espesor (kg)\n1,A,3\n", "unit of “Espesor"),
        ("id,p1,area_ft2\n1,A,900\n", "unit of “area_ft2"),
        ("id,p1\n1,X\n", "No building could be assessed.\n.*row 2"),
        ("[pirca-survey 2]\nid,p1\n1,A\n", "newer Pirca"),
        ("id" + "," * 3000 + "\n", "too large"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unusable_file_is_refused_with_the_reason(screen_text, content, words):
    with pytest.raises(pirca.InputError, match=words):
        screen_text(content)


def test_size_limits(screen_text, monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 2)
    with pytest.raises(pirca.InputError, match="up to 2 rows"):
        screen_text(table())
    monkeypatch.setattr(opening, "MAX_BYTES", 10)
    with pytest.raises(pirca.InputError, match="larger than"):
        screen_text(table())


CELLS = st.sampled_from(
    ["", " ", "A", "d", "2", "1.250", "3,5", "sí", '1/2"', "x;y", "=1", "1e999", "2 3", "ñ", "\0", "concreto"]
)


@given(st.lists(st.lists(CELLS, max_size=8), min_size=1, max_size=8))
def test_every_row_is_assessed_or_named(screen_text, rows):
    lines = [";".join([f"h{i}", *row]) for i, row in enumerate(rows)]
    result = screen_text("\n".join(["id;p1;storeys;area;system;storeys_by_house;note", "good;A", *lines]))
    named = set(result.problems.filter(severity="error")["row"])
    assert result.rows_read == len(rows) + 1 == result.results.height + len(named)
    assert result.rows_rejected == len(named)


@given(st.binary(max_size=60), st.integers(0, 300))
def test_a_corrupted_file_gives_a_result_or_a_message(screen_text, noise, position):
    data = table().encode()
    try:
        result = screen_text(data[:position] + noise + data[position + len(noise) :])
    except pirca.InputError as error:
        assert "survey.csv" in str(error)
    else:
        assert result.results.height == result.rows_assessed > 0


@pytest.mark.parametrize(
    "header",
    [
        "Código;Org. sist. resist.;Calidad S.R.;Resist. conv.;Pos. y cim.;Diafragmas;Conf. planta;Conf. "
        "elev.;Dist. máx. muros;Cubierta;Elem. no estruct.;Est. conserv.",
        "Código;" + ";".join(f"Clase P{n}" for n in range(1, 12)),
        "N°;Parámetros" + ";" * 10 + "\n;" + ";".join(map(str, range(1, 12))),
    ],
)
def test_shortened_and_numbered_parameter_names(screen_text, header):
    assert screen_text(f"{header}\n1;{';'.join(H04)}\n").results["index"].to_list() == [67.5]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id;P8 Tipo de cubierta\n1;D\n", "could be P8 or P9"),
        ("id;p8;p9\n1;A;D\nid;p9;p8\n2;A;D\n", "row 3: a second table begins"),
    ],
)
def test_headers_that_would_put_a_grade_on_the_wrong_parameter(screen_text, content, words):
    with pytest.raises(pirca.InputError, match=words):
        screen_text(content)


@pytest.mark.parametrize(
    ("content", "doubts"),
    [
        ("id;p1\n1;A\nMANZANA B;\n", [(3, "id")]),
        ("id;p1;Otro\n1;A;C\n", [(None, "Otro")]),
        ("id;index_pct\n1;0,45\n", [(2, "index_pct")]),
        ("id;index_pct\nMedia Luna 12;40\n", []),
    ],
)
def test_likely_slips_are_pointed_out(screen_text, content, doubts):
    result = screen_text(content)
    assert (places(result, "warning"), result.rows_assessed) == (doubts, content.count("\n") - 1)


def test_lots_numbered_within_their_block(screen_text):
    assert screen_text("N°;Mz;Lote;P1\n1;A;1;A\n2;B;1;A\n").results["id"].to_list() == ["A-1", "B-1"]


def test_a_column_of_systems_is_found_under_another_name(screen_text):
    assert screen_text("id;Tipo;p1\n1;Concreto armado;A\n").results["method"][0] == "san-miguel-concrete"
