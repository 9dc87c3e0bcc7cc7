import json
import math
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import ezdxf
import numpy as np
import pyogrio
import pytest
import shapely
from helpers import lot, places

import pirca

# On zone 18's central meridian, 12° south: the meridian arc of WGS 84, 1 327 084.4 m, times 0.9996.
EAST, NORTH = 500_000, 10_000_000 - 1_326_553.6
METRE = 1 / 110_000


@pytest.fixture
def mapped(screen):
    """The result, and each building's exported geometry by its id."""

    def run(rows, **options):
        result = screen([{"index_pct": 20} | row for row in rows], out="out", formats="geojson", **options)
        features = json.loads(Path("out/results.geojson").read_text("utf-8"))["features"]
        return result, {
            f["properties"]["id"]: f["geometry"] and shapely.geometry.shape(f["geometry"]) for f in features
        }

    return run


@pytest.mark.parametrize(
    ("row", "crs"),
    [
        ({"lat": -12, "lon": -75}, None),
        ({"lat_deg": -12, "lon_deg": -75}, None),
        ({"Latitud": "12°00'00\"S", "Longitud": "75° O"}, None),
        ({"Este": EAST, "Norte": NORTH, "Zona": "18S"}, None),
        ({"UTM Este (m)": EAST, "UTM Norte (m)": NORTH, "Zona UTM": "18 L", "Datum": "WGS-84"}, None),
        ({"X": EAST, "Y": NORTH, "Zona": "Centro"}, "UTM 18 sur"),
        ({"easting": EAST, "northing": NORTH, "Zona": 18}, None),
        ({"x": EAST, "y": NORTH, "epsg": 32718}, "19S"),
        (
            {"x": 6_378_137 * math.radians(-75), "y": 6_378_137 * math.asinh(math.tan(math.radians(-12)))},
            "EPSG:3857",
        ),
    ],
)
def test_every_way_to_write_one_place(mapped, row, crs):
    result, shapes = mapped([row], crs=crs)
    assert shapes["1"].coords[0] == pytest.approx((-75, -12), abs=METRE)
    assert result.problems.is_empty()


def test_coordinates_still_pass_through_as_typed(screen):
    assert screen([{"index_pct": 20, "Este": "500000", "Norte": "8673446,4"}]).results.select(
        "Este", "Norte"
    ).row(0) == ("500000", "8673446,4")


@pytest.mark.parametrize(
    ("more", "crs"),
    [
        ({"zona": "18S", "datum": "PSAD 56"}, None),
        ({}, "PSAD56 18L"),
        ({"zona": "18S"}, "PSAD56"),
        ({"lat": -12, "lon": -75, "datum": "PSAD56"}, None),
    ],
)
def test_psad56_lies_some_400_m_to_the_south_west(mapped, more, crs):
    lon, lat = mapped([{"este": EAST, "norte": NORTH} | more], crs=crs)[1]["1"].coords[0]
    assert -260 < (lon + 75) / METRE < -190
    assert -400 < (lat + 12) / METRE < -340


def test_a_northern_band(mapped):
    assert mapped([{"este": EAST, "norte": 1e7 - NORTH, "zona": "18P"}])[1]["1"].coords[0] == pytest.approx(
        (-75, 12), abs=METRE
    )


@pytest.mark.parametrize("row", [{"lat": -75, "lon": -12}, {"este": NORTH, "norte": EAST, "zona": "18S"}])
def test_swapped_axes_are_put_right_and_reported(mapped, row):
    result, shapes = mapped([row])
    assert shapes["1"].coords[0] == pytest.approx((-75, -12), abs=METRE)
    assert "swapped" in result.problems["message"].item()


def test_far_and_missing_places_are_reported_and_keep_their_results(mapped):
    near = [{"lat": -12 + i * 1e-4, "lon": -75} for i in range(4)]
    result, shapes = mapped([*near, {"lat": 12, "lon": -75}, {"lat": 0, "lon": 0}, {"lat": -12}])
    assert places(result, "warning") == [(6, None), (7, None), (8, None)]
    assert (result.results["index_pct"].count(), shapes["6"], shapes["7"]) == (7, None, None)


SQUARES = [shapely.box(EAST + 10 * i, NORTH, EAST + 10 * i + 10, NORTH + 10) for i in range(3)]
HOUSES = [{"id": "A-02"}, {"id": "A-01"}, {"id": "A-09"}]


def through_gdal(name, driver=None, **fields):
    values = [np.array(column, object) for column in fields.values()]
    pyogrio.raw.write(
        name,
        shapely.to_wkb(SQUARES),
        values,
        list(fields),
        driver=driver,
        geometry_type="Polygon",
        crs="EPSG:32718",
    )
    return name


def shapefile_without_system():
    name = through_gdal("lots.shp", COD=["A1", "A2", "A3"])
    Path("lots.prj").unlink()
    return name


def zipped_shapefile():
    through_gdal("lots.shp", MZ=["A"] * 3, LOTE=["1", "2", "3"])
    with zipfile.ZipFile("all.zip", "w") as archive:
        for path in Path().glob("lots.*"):
            archive.write(path)
    return "all.zip"


def drawing():
    document = ezdxf.new()
    space = document.modelspace()
    space.add_lwpolyline(shapely.union_all(SQUARES).envelope.exterior.coords[:-1], close=True)
    space.add_text("Mz. A").set_placement((EAST + 15, NORTH + 8))
    for i, square in enumerate(SQUARES):
        space.add_lwpolyline(square.exterior.coords)
        space.add_mtext(f"Lote {i + 1}\\P100 m2", {"insert": square.centroid.coords[0]})
        space.add_text("10.00").set_placement((EAST + 10 * i + 5, NORTH + 1))
    document.saveas("lots.dxf")
    return "lots.dxf"


@pytest.mark.parametrize(
    ("write", "crs"),
    [
        (lambda: through_gdal("lots.gpkg", area=["1", "2", "3"], clave=["a 1", "a 2", "a 3"]), "19S"),
        (lambda: through_gdal("lots.kml", "KML", Name=["A-1", "A-2", "A-3"]), None),
        (lambda: through_gdal("lots.geojson", id=["A-1", "A-2", "A-3"]), None),
        (zipped_shapefile, None),
        (shapefile_without_system, "18L"),
        (drawing, "18S"),
    ],
)
def test_lots_in_each_format(mapped, write, crs):
    result, shapes = mapped(HOUSES, lots=write(), crs=crs)
    assert shapes["A-01"].bounds[:2] == pytest.approx((-75, -12), abs=METRE)
    assert (shapes["A-02"].bounds[0], shapes["A-09"]) == (
        pytest.approx(shapes["A-01"].bounds[2], abs=METRE),
        None,
    )
    messages = " ".join(result.problems["message"])
    assert "matches “A-09”" in messages
    assert "1 of 3" in messages


@pytest.mark.parametrize("write", [shapefile_without_system, drawing])
def test_lots_without_their_system(mapped, write):
    with pytest.raises(pirca.InputError, match="does not state its coordinate system"):
        mapped(HOUSES, lots=write())


def collection(*features):
    Path("lots.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8")
    return "lots.geojson"


def test_a_building_takes_the_lot_that_it_stands_in(mapped):
    lots = collection(lot(-75, -12, 1e-4), lot(-75.001, -12, 1e-4))
    assert mapped([{"lat": -11.99995, "lon": -75.00095}], lots=lots)[1]["1"].bounds[0] == -75.001


def test_two_columns_that_could_hold_the_ids(mapped):
    lots = collection(lot(-75, -12, 1e-4, id=1, lote=2), lot(-75.001, -12, 1e-4, id=2, lote=1))
    with pytest.raises(pirca.InputError, match="Choose with --lot-id"):
        mapped([{}, {}], lots=lots)
    assert mapped([{}, {}], lots=lots, lot_id="LOTE")[1]["1"].bounds[0] == -75.001


def test_the_surveys_block_and_lot_come_before_its_serial_id(mapped):
    lots = collection(
        *(lot(-75 + i, -12, 1e-4, ID=i + 1, MZ=block, LOTE=1) for i, block in enumerate(["A", "A'"]))
    )
    shapes = mapped([{"manzana": "A'", "lote": 1}, {"manzana": "A", "lote": 1}], lots=lots)[1]
    assert [shape.bounds[0] for shape in shapes.values()] == [-74, -75]


def test_a_large_minority_far_away_and_a_survey_at_sea_are_reported(mapped):
    rows = [{"lat": (12 if i < 3 else -12) + i * 1e-4, "lon": -75} for i in range(10)]
    assert places(mapped(rows)[0], "warning") == [(2, None), (3, None), (4, None)]
    assert "outside South America" in mapped([{"lat": 16.4, "lon": -71.5}])[0].problems["message"].item()


def test_a_label_on_two_lots_takes_neither(mapped):
    lots = collection(*(lot(-75 + i * 1e-4, -12, 1e-4, id=name) for i, name in enumerate("112")))
    assert mapped([{}, {}], lots=lots)[1]["1"] is None


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("lots.kml", '<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        ("lots.geojson", "<OGRVRTDataSource/>", "damaged"),
        ("lots.gpkg", "SQLite format 3", "damaged"),
        ("lots.dxf", "not a drawing", "text DXF"),
        ("lots.dwg", "AC1032", "not a map"),
        ("lots.geojson", json.dumps(lot(EAST, NORTH, 10, id=1)), "does not state its coordinate system"),
    ],
)
def test_bad_lots(mapped, name, text, message):
    Path(name).write_text(text, "utf-8")
    with pytest.raises(pirca.InputError, match=message):
        mapped([{}], lots=name)


def test_exports_hold_every_result(scenario):
    rows = [{"id": "<b>&", "index_pct": 20, "lat": -12, "lon": -75, "Level": "x"}, {"index_pct": 30}]
    scenario(rows, pga=[0.18, 0.24], models="yepez", out="out", formats=["gpkg", "kml"])
    with closing(sqlite3.connect("out/results.gpkg")) as database:
        found = database.execute('select id, damage_ratio, survey_Level from "yepez pga_0.24"').fetchall()
    assert found == [
        ("<b>&", pytest.approx(0.5493, abs=1e-4), "x"),
        ("2", pytest.approx(0.6622, abs=1e-4), None),
    ]
    assert [name for name, _kind in pyogrio.list_layers("out/results.kml")] == [
        "yepez pga_0.18",
        "yepez pga_0.24",
    ]
    assert shapely.from_wkb(pyogrio.raw.read("out/results.kml", 0)[2][0]).coords[0][:2] == (-75, -12)
