import json
import zipfile
from pathlib import Path

import pytest
from helpers import lot, places

import pirca

HOUSES = [
    {"index_pct": 20, "block": "A", "lon": -77.0, "lat": -12.0},
    {"index_pct": 20, "block": "B", "lon": -76.975, "lat": -12.05},
]
GRID = """<?xml version="1.0" encoding="US-ASCII" standalone="yes"?>
<shakemap_grid xmlns="http://earthquake.usgs.gov/eqcenter/shakemap"><grid_specification nlon="2" nlat="2"/>
<grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/>
<grid_field index="3" name="MMI" units="intensity"/><grid_field index="4" name="PGA" units="%g"/><grid_data>
-77.0 -12.0 7 18
-76.9 -12.0 7 26
-77.0 -12.1 8 26
-76.9 -12.1 8 34
</grid_data></shakemap_grid>"""
COMMENT = """#,,"generated_by='OpenQuake engine', checksum=1"\n"""
SITES = COMMENT + "custom_site_id,lon,lat\naa,-77.001,-12\nbb,-76.97,-12.05\n"
FIELDS = COMMENT + "event_id,gmv_PGA,custom_site_id\n0,0.18,aa\n1,0.32,aa\n1,0.24,bb\n"


@pytest.fixture
def shaken(scenario):
    def run(text, name="shaking.csv", houses=HOUSES, **options):
        Path(name).write_text(text, "utf-8")
        return scenario(houses, shaking=name, models="yepez", **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "id,pga_g\n1,0.18\n2,0.24\n",
        "Código;PGA (cm/s²)\n2;235,36\n1;176,52\n",
        "Manzana,PGA (%g)\nB,24\nA,18\n",
        "lon,lat,pga\n-77.001,-12,0.18\n-76.97,-12.05,0.24\n",
    ],
)
def test_a_value_by_building_block_or_point(shaken, text):
    assert shaken(text).results["pga_g"].to_list() == pytest.approx([0.18, 0.24], abs=1e-5)


def test_roman_intensities(shaken):
    assert shaken("id,intensidad\n1,VIII\n2,7.5\n").results["intensity"].to_list() == [8, 7.5]


@pytest.mark.parametrize("rows", ["", "2,\n", "2,-0.2\n", "2,strong\n", "2,0.2\n2,0.3\n"])
def test_a_building_without_usable_shaking_is_rejected(shaken, rows):
    result = shaken("id,pga_g\n1,0.18\n" + rows)
    assert (places(result), result.totals["rows_left_out"][0]) == ([(3, None)], 1)


def test_one_value_in_the_wrong_unit_stops_the_run(shaken):
    with pytest.raises(pirca.InputError, match=r"row 3: An acceleration of 240 g.*0\.245 g"):
        shaken("id,pga_g\n1,2.5\n2,240\n")


def test_zone_polygons(shaken):
    zones = [lot(-77.1, -12.1, 0.2, pga_g=0.18), lot(-76.98, -12.06, 0.02, pga_g=0.24)]
    outside = {"index_pct": 20, "lon": -76.8, "lat": -12}
    result = shaken(
        json.dumps({"type": "FeatureCollection", "features": zones[::-1]}),
        "zones.geojson",
        [*HOUSES, outside],
    )
    assert (result.results["pga_g"].to_list(), places(result)) == ([0.18, 0.24], [(4, None)])


def test_a_shakemap_is_interpolated_in_both_measures(shaken, scenario):
    result = shaken(GRID, "grid.xml", [*HOUSES, {"index_pct": 20}])
    assert result.results["pga_g"].to_list() == pytest.approx([0.18, 0.24])
    assert (result.results["intensity"].to_list(), places(result)) == (pytest.approx([7, 7.5]), [(4, None)])
    with zipfile.ZipFile("grid.zip", "w") as archive:
        archive.write("grid.xml")
    assert (
        scenario(HOUSES, shaking="grid.zip", models="yepez").results["pga_g"].equals(result.results["pga_g"])
    )


@pytest.mark.parametrize(
    "text", [GRID.replace("-76.9 -12.1 8 34", ""), GRID.replace("%g", "ln(g)"), "<kml/>"]
)
def test_a_broken_shakemap(shaken, text):
    with pytest.raises(pirca.InputError, match="not a whole ShakeMap"):
        shaken(text, "grid.xml")


@pytest.mark.parametrize("text", [FIELDS, FIELDS.replace(",", ";").replace("0.", "0,")])
def test_fields_average_the_damage_and_not_the_shaking(shaken, text):
    Path("sitemesh_7.csv").write_text(SITES, "utf-8")
    found = shaken(text, "gmf-data_7.csv").results["damage_ratio"].to_list()
    assert found == pytest.approx([(0.3821 + 0.7722) / 2, 0.5493 / 2], abs=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIELDS + "1,0.2,cc\n", "site “cc”"),
        (FIELDS + "1,0.2,bb\n", "twice"),
        (FIELDS + "0,-0.2,bb\n", "row 6"),
        (FIELDS + "0,,bb\n", "row 6"),
        (FIELDS.replace(",0.", ","), "not plausible"),
    ],
)
def test_bad_fields(shaken, text, message):
    Path("points.csv").write_text(SITES, "utf-8")
    with pytest.raises(pirca.InputError, match=message):
        shaken(text, sites="points.csv")


@pytest.mark.parametrize(
    ("options", "pga"),
    [
        ({"code": "e030-2018", "site": "Arequipa/Socabaya", "soil": "s2"}, 0.35 * 1.15),
        ({"code": "e030-2018", "site": "Aija/Succha", "soil": "S1"}, 0.45),
        ({"code": "e030-2026", "site": "Áncash, Aija, Succha", "soil": "S1"}, 0.35),
        ({"code": "e030-2026", "site": "Huamanga/San Juan Bautista", "vs30": 275}, 0.35 * 1.175),
        ({"code": "e030-2026", "site": "zona 4", "vs30": 450}, 0.45 * 1.05),
        ({"code": "e030-2026", "site": "2", "soil": "S3"}, 0.25 * 1.4),
        ({"code": "e030-2018", "site": "4", "soil": "S1", "return_period": 970}, 0.45 * 1.331),
        ({"code": "nsr-10", "site": "Medellin", "soil": "D"}, 0.15 * 1.5),
        ({"code": "nsr-10", "site": "0,25", "vs30": 400}, 0.25 * 1.15),
        ({"code": "nsr-10", "site": "aluvial 300", "return_period": 225}, 0.13),
    ],
)
def test_the_codes_value(scenario, options, pga):
    assert scenario(HOUSES, **options).results["pga_g"][0] == pytest.approx(pga, rel=4e-4)


def test_bogotas_shaking_rises_with_the_return_period(scenario):
    found = scenario(
        HOUSES[:1],
        code="nsr-10",
        site="Cerros",
        return_period=[20, 31, 40, 225, 226, 475, 975],
        models="yepez",
    )
    assert found.results["pga_g"].is_sorted()


def test_a_district_that_cannot_be_confirmed_gets_a_warning(scenario):
    assert (
        "province of Arequipa"
        in scenario(HOUSES, code="e030-2026", site="Arequipa/Mollendo", soil="S1").problems["message"].item()
    )


def test_the_codes_value_from_the_surveys_columns(scenario):
    rows = [HOUSES[0] | {"seismic_zone": 3, "soil": "S3"}, HOUSES[1] | {"seismic_zone": 3}]
    result = scenario(rows, code="e030-2018", models="yepez")
    assert (result.results["pga_g"].to_list(), places(result)) == ([pytest.approx(0.42)], [(3, None)])
    with pytest.raises(pirca.InputError, match="needs the site"):
        scenario(rows, code="e030-2026")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Give the earthquake"),
        ({"pga": -0.2}, "cannot be -0.2"),
        ({"pga": float("nan")}, "cannot be nan"),
        ({"pga": 240}, "cm/s², it is 0.245 g"),
        ({"intensity": "XIII"}, "not an intensity"),
        ({"pga": 0.2, "models": "yepes"}, "Did you mean “yepez”"),
        ({"pga": 0.2, "method": "hirosawa"}, "not one"),
        ({"pga": 0.2, "soil": "S2"}, "goes with --code"),
        ({"code": "e030-2026", "site": "4", "soil": "S4"}, "site study"),
        ({"code": "e030-2026", "site": "4", "soil": "S2", "vs30": 250}, "profile S3, not S2"),
        ({"code": "e030-2026", "site": "Arequipa", "soil": "S2"}, "zone 4 has La Joya"),
        ({"code": "e030-2026", "site": "Arequipa/Uchumallo", "soil": "S2"}, "as it is listed"),
        ({"code": "nsr-10", "site": "Bogotá", "soil": "D"}, "microzonation applies"),
    ],
)
def test_bad_arguments(scenario, options, message):
    with pytest.raises(pirca.InputError, match=message):
        scenario(HOUSES, **options)
