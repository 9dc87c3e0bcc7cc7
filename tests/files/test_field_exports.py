import base64
import csv
import io
import re
import zipfile

import docx
import polars as pl
import pytest
from field_exports import Form, csv_text, uuid, write_sheets, write_zip
from helpers import H04, graded, rows_of, write_rows
from PIL import Image

import pirca
from pirca.cli import main
from pirca.files.field.exports import export_photos, export_tables
from pirca.files.surveys import read_survey
from pirca.survey.personal import is_personal


@pytest.fixture(scope="module")
def form(tmp_path_factory):
    return Form(pirca.template("field-form", tmp_path_factory.mktemp("form") / "form", methods="socabaya"))


@pytest.fixture
def houses(form):
    return [form.filled(n, system="confined_masonry", storeys=1, walls_listed="yes") for n in (1, 2, 3)]


def found_at(result, severity):
    return result.problems.filter(severity=severity).select("file", "sheet", "row", "column").rows()


def said(result, words):
    return result.problems.filter(pl.col("message").str.contains(words)).select("row", "id").rows()


def jpeg(colour, size=(40, 30), **options):
    Image.new("RGB", size, colour).save(content := io.BytesIO(), "JPEG", **options)
    return content.getvalue()


def pictures(survey, out, house):
    pirca.screen(survey, "socabaya", out=out, formats="html", house_pages=house, lang="en")
    page = (out / "report.html").read_text(encoding="utf-8")
    found = re.findall(r'image/jpeg;base64,([^"]+)', page)
    return [Image.open(io.BytesIO(base64.b64decode(each))) for each in found], page


def test_problems_name_the_users_own_cell(tmp_path, form, houses):
    houses[0].answers["slope_pct"] = 900
    houses[1].repeats["walls_list"][1]["walls_thickness_m"] = 13
    kobo = pirca.screen(write_sheets(tmp_path / "k.xlsx", form.kobo_sheets(houses, "es", "/")), "socabaya")
    assert found_at(kobo, "error") == [
        ("k.xlsx", "Pirca", 2, "Terreno y cimentación/Pendiente del terreno (%)"),
        ("k.xlsx", "Pirca", 3, None),
        ("k.xlsx", "walls_list", 6, "Muros/Espesor (m)"),
    ]
    odk = pirca.screen(write_zip(tmp_path / "o.zip", form.odk_tables(houses)), "socabaya")
    assert found_at(odk, "error") == [
        ("o.zip/pirca-walls_list.csv", None, 6, "walls_thickness_m"),
        ("o.zip/pirca.csv", None, 2, "about_ground-slope_pct"),
        ("o.zip/pirca.csv", None, 3, None),
    ]
    assert list(rows_of(kobo)) == list(rows_of(odk)) == ["003"]


def test_walls_stay_with_their_house_when_rows_are_sorted_deleted_or_lack_an_id(tmp_path, form, houses):
    houses.append(form.filled(4, system="masonry", storeys=1, walls_listed="yes", id=None))
    sheets = form.kobo_sheets(houses)
    sheets["Pirca"] = [sheets["Pirca"][n] for n in (3, 2, 0)]
    sheets["walls_list"].append(dict.fromkeys(sheets["walls_list"][0]) | {"_index": 99, "_parent_index": 1})
    path = write_sheets(tmp_path / "k.xlsx", sheets)
    walls = read_survey(path).parts["walls"].frame
    assert walls.select("id", "length").rows() == [
        (house.answers["id"], wall["walls_length_m"])
        for house in houses[:3:2]
        for wall in house.repeats["walls_list"]
    ]
    result = pirca.screen(path, "socabaya")
    assert found_at(result, "error") == [("k.xlsx", "Pirca", 2, "id")]
    assert [row for row, _id in said(result, "belongs to a submission")] == [3, 5, 6, 7]


def test_two_exports_pasted_together_are_linked_by_the_servers_id(tmp_path, form, houses):
    sheets = form.kobo_sheets(houses)
    for row in (row for rows in sheets.values() for row in rows):
        row |= {name: 1 for name in ("_index", "_parent_index") if name in row}
    walls = read_survey(write_sheets(tmp_path / "k.xlsx", sheets)).parts["walls"].frame
    assert walls["id"].to_list() == ["001"] * 3 + ["002"] * 3 + ["003"] * 3


def test_submissions_turned_down_on_the_server_are_left_out(tmp_path, form, houses):
    houses[1].answers["id"] = "001"  # the second visit takes the first one's place
    sheets, tables = form.kobo_sheets(houses), form.odk_tables(houses)
    sheets["Pirca"][0]["_validation_status"], tables["pirca.csv"][0]["ReviewState"] = (
        "Not Approved",
        "rejected",
    )
    for path in (write_sheets(tmp_path / "k.xlsx", sheets), write_zip(tmp_path / "o.zip", tables)):
        result = pirca.screen(path, "socabaya")
        assert (result.rows_read, result.rows_rejected) == (2, 0)
        assert said(result, "on the server") == [(2, "001")]


def test_a_csv_without_its_repeats_says_what_is_missing(tmp_path, form, houses):
    rows = form.kobo_sheets(houses)["Pirca"]
    for row in rows:
        for part in ("latitude", "longitude", "altitude", "precision"):
            del row[f"_gps_{part}"]
    (tmp_path / "k.csv").write_text(csv_text(rows, delimiter=";", quoting=csv.QUOTE_ALL), "utf-8", newline="")
    result = pirca.screen(tmp_path / "k.csv", "socabaya")
    assert result.results.select("lat", "lon", "p3").row(0) == (-16.4501, -71.5301, None)
    assert said(result, "does not have its rows") == [(2, "001"), (3, "002"), (4, "003")]
    assert said(result, "height of each storey") == [(None, None)]


def test_a_sheet_of_shared_values_may_be_added_to_an_export(tmp_path, form, houses):
    houses[0].answers["seismic_zone"] = None
    sheets = form.kobo_sheets(houses) | {"Comunes": [{"Zona sísmica": 3}]}
    assert read_survey(write_sheets(tmp_path / "k.xlsx", sheets)).buildings.frame["seismic_zone"][0] == "3"


def test_someone_elses_form_is_read_with_its_nested_repeats(tmp_path):
    server = {"_id": 71, "_uuid": uuid(1), "_index": 1}
    main_row = {"start-geopoint": "-12.1 -77.1 0 5", "casa/pisos": 2, "casa/punto": "-16.4 -71.5 0 5"}
    main_row |= {"peligros/pendiente": 0, "peligros/huaico": 1}
    sheets = {
        "Ficha": [main_row | server],
        "rep_muros": [
            {
                "codigo": "M1",
                "sentido": "x",
                "longitud": n,
                "espesor": 0.13,
                "_parent_table_name": "rep_pisos",
                "_parent_index": n,
            }
            for n in (2, 1)
        ],
        "rep_pisos": [
            {"area": 50, "_index": n, "_parent_table_name": "Ficha", "_parent_index": 1} for n in (1, 2)
        ],
    }
    survey = read_survey(write_sheets(tmp_path / "k.xlsx", sheets))
    assert survey.buildings.frame.select("id", "storeys", "lat").rows() == [("71", 2, -16.4)]
    assert "slope" not in survey.buildings.frame.columns  # an answer that was not ticked
    assert survey.parts["walls"].frame.select("id", "storey", "length").rows() == [("71", 2, 2), ("71", 1, 1)]


def test_unusable_exports_say_what_to_do(tmp_path, form, houses):
    tables = form.odk_tables(houses)
    whole = write_zip(tmp_path / "whole.zip", tables)
    (tmp_path / "cut.zip").write_bytes(whole.read_bytes()[:500])
    houses[0].answers["pirca_form"] = 2
    for path, words in [
        (tmp_path / "cut.zip", "Download it again"),
        (write_rows(tmp_path / "walls.csv", tables["pirca-walls_list.csv"]), "Give the whole export"),
        (
            write_zip(tmp_path / "photos.zip", files={"u/attachments/f/s/1.jpg": jpeg("red")}),
            "beside the survey",
        ),
        (write_zip(tmp_path / "two.zip", tables | {"again.csv": tables["pirca.csv"]}), "several exports"),
        (write_zip(tmp_path / "new.zip", form.odk_tables(houses)), "newer Pirca"),
    ]:
        with pytest.raises(pirca.InputError, match=words):
            pirca.screen(path)
    assert export_tables(write_rows(tmp_path / "plain.csv", [graded(H04, id="1")])) is None


def test_photographs_are_upright_small_and_without_the_cameras_data(tmp_path, form, houses):
    exif = Image.Exif()
    exif[0x0112], exif[0x0110] = 6, "Equipo inventado"  # turned a quarter; the camera's model
    houses[0].answers |= {"photo_front": "1.jpg", "photo_side": "lost.jpg", "photo_damage": "cut.jpg"}
    files = {"media/1.jpg": jpeg("red", (2000, 1000), exif=exif), "media/cut.jpg": jpeg("red")[:200]}
    path = write_zip(tmp_path / "o.zip", form.odk_tables(houses), files)
    (shown,), page = pictures(path, tmp_path / "out", "001")
    assert (shown.size, dict(shown.getexif())) == ((450, 900), {})
    assert "“lost.jpg” was not found" in page
    assert "“cut.jpg” is damaged" in page
    pirca.screen(path, ["socabaya", "hirosawa"], out=tmp_path / "out", formats="docx", house_pages="001")
    shapes = docx.Document(tmp_path / "out" / "report.docx").inline_shapes
    assert [shape._inline.docPr.get("descr") for shape in shapes].count("1.jpg") == 1
    assert dict(export_photos(path)) == {
        name.removeprefix("media/"): content for name, content in files.items()
    }


@pytest.mark.parametrize("is_unpacked", [False, True])
def test_each_house_gets_its_own_of_kobos_photographs_of_one_name(tmp_path, form, houses, is_unpacked):
    for house in houses[:2]:
        house.answers["photo_front"] = "mi casa.jpg"
    path = write_sheets(tmp_path / "k.xlsx", form.kobo_sheets(houses, "es"))
    files = {
        f"usuario1/attachments/f0/{uuid(n)}/mi_casa.jpg": jpeg(colour)
        for n, colour in [(1, "red"), (2, "blue")]
    }
    archive = write_zip(tmp_path / "media.zip", files=files)
    assert [name for name, _content in export_photos(archive)] == [
        "00000001_mi_casa.jpg",
        "00000002_mi_casa.jpg",
    ]
    if is_unpacked:
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(tmp_path / "media-1")
        archive.unlink()
    (shown,), _page = pictures(path, tmp_path / "out", "002")
    assert shown.getpixel((5, 5)) == pytest.approx((0, 0, 255), abs=5)


def test_a_name_in_a_cell_reaches_no_file_outside_the_surveys_folder(tmp_path):
    (home := tmp_path / "survey" / "Fotos").mkdir(parents=True)
    (tmp_path / "outside.jpg").write_bytes(jpeg("red"))
    (home / "A.JPG").write_bytes(jpeg("blue"))
    (home.parent / "b.jpg").write_bytes(jpeg("blue"))
    names = f"a.jpg, b.jpg; ../outside.jpg; {tmp_path / 'outside.jpg'}; <b>.jpg.exe"
    write_rows(home.parent / "buildings.csv", [graded(H04, id="1", Fotos=names)])
    shown, page = pictures(home.parent, tmp_path / "out", "1")
    assert [each.getpixel((5, 5))[2] > 250 for each in shown] == [True, True]
    assert page.count("was not found") == 3
    assert "<b>.jpg" not in page


def test_personal_data_reaches_no_output_unless_it_is_asked_for(tmp_path, form, houses):
    path = write_zip(tmp_path / "o.zip", form.odk_tables(houses))
    formats = [
        word
        for name in ("html", "docx", "xlsx", "csv", "gpkg", "geojson", "kml")
        for word in ("--format", name)
    ]
    command = ["screen", str(path), "--method", "socabaya", "--house-pages", "--lang", "en"]
    main([*command, *formats, "--out", str(tmp_path / "out")])
    main([*command, "--format", "csv", "--out", str(tmp_path / "asked"), "--personal-data"])

    def content(file):
        if not zipfile.is_zipfile(file):
            return file.read_bytes()
        with zipfile.ZipFile(file) as archive:
            return b"".join(map(archive.read, archive.namelist()))

    secrets = [b"Propietario 1", b"900000001", b"Calle Inventada", b"usuario1", b"equipo1"]
    written = {file.name: content(file) for file in (tmp_path / "out").iterdir()}
    assert len(written) >= 7
    assert [(name, secret) for name in written for secret in secrets if secret in written[name]] == []
    assert b"owner, phone, address, SubmitterID, SubmitterName, DeviceID" in written["report.html"]
    assert all(secret in content(tmp_path / "asked" / "results.csv") for secret in secrets)
    assert {"address", "owner"} & set(pirca.screen(path, by="address").results.columns) == {"address"}


def test_headers_that_mean_personal_data():
    def held(headers, value="Texto 1"):
        return [header for header in headers if is_personal(header, pl.Series([value]))]

    personal = [
        "Propietario",
        "Nombres y apellidos",
        "Jefe de familia",
        "N° de teléfono",
        "Cel.",
        "D.N.I.",
        "Cédula",
    ]
    personal += [
        "Dirección",
        "Dirección y referencia",
        "Correo electrónico",
        "Owner's name",
        "more-name",
        "NombrePropietario",
        "ownerName",
        "nom_prop",
        "Persona que atendió",
        "_submitted_by",
    ]
    others = [
        "Dirección del muro",
        "Dirección débil",
        "Muros en dirección Y",
        "Nombre del barrio",
        "Ancho de calle",
    ]
    others += ["Lote", "Sector", "Carga móvil", "Hotel", "N° de familias", "Observaciones"]
    assert held(personal + others) == personal
    assert (held(["ubicacion"], "Esquina"), held(["ubicacion"], "Jr. Uno 123")) == ([], ["ubicacion"])
    assert (held(["Calle"], "Los Pinos"), held(["Calle"], "Los Pinos 120")) == ([], ["Calle"])
    assert held(["Dirección"], "X") == held(["¿Es propietario?"], "Sí") == []
