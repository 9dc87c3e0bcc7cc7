"""Expected values are worked by hand from the codes' formulas."""

import tomllib

import numpy as np
import pytest
from buildings import TF, box, checked, example, one
from pytest import approx

import pirca
from pirca.core.quantities import KGF_CM2
from pirca.mechanics.interaction import Reinforced, surface_of


def test_a_column_of_25_cm_with_eight_bars():
    bars = tuple((y, z, 1.29e-4) for y in (-0.065, 0, 0.065) for z in (-0.065, 0, 0.065) if y or z)
    section = Reinforced(0.25, 0.25, bars, 210 * KGF_CM2, 4200 * KGF_CM2, 2e6 * KGF_CM2, 0.85)
    surface = surface_of(section)
    assert section.squash_load / TF == approx(153.06, abs=0.01)
    assert surface.balanced_load / TF == approx(34.37, abs=0.01)
    points = np.array([[0, 3.62, 0], [0, 0, -3.62], [34.37, 5.00, 0], [153.06, 0, 0]]) * TF
    assert surface.usage(points) == approx(1, 0.01)


def test_a_parapet_of_one_metre_fails():
    data = example("masonry-house")
    sizes = {"thickness": "13 cm", "plaster": "2 cm", "height": "1 m"}
    data["walls"].append(
        {"id": "P", "along": [[0, 0], [7, 0]], "storeys": [2], "role": "parapet", "material": "brick"} | sizes
    )
    row = one(checked(data), "out_of_plane", element="P")
    assert (row["demand"], row["capacity"], row["verdict"]) == (approx(1.74, abs=0.005), approx(1.5), "fail")


def test_the_example_house_lacks_walls_across():
    result = checked(example("masonry-house"))
    row = one(result, "wall_density", direction="x")
    assert (row["demand"], row["capacity"]) == approx((0.35 * 1.15 * 2 / 56, 9 * 0.13 / 105))
    assert (result.verdict, one(result, "wall_density", direction="y")["verdict"]) == ("fail", "pass")


def test_the_pressure_under_a_pad_without_an_earthquake_to_speak_of():
    data = box(footings={"f": {"kind": "pad", "width": "4 m", "length": "4 m", "depth": "1 m"}})
    data["site"] |= {"zone": 1, "bearing": "1 kgf/cm2"}
    data["columns"][0]["footing"] = "f"
    pressure = (4 * 1100 + 0.09 * 3 * 2400) / 16 + 2100
    assert one(checked(data), "soil_pressure", element="C1.1")["demand"] == approx(pressure / 1e4)


def test_a_simply_supported_joist():
    data = box(beams=[{"along": [[0, y], [4, y]], "storeys": [1], "section": "s"} for y in (0, 4)])
    data["slabs"] = {"j": {"kind": "joist", "material": "c", "thickness": "20 cm", "bottom": "1 #4"}}
    data["storeys"][0] |= {"slab": "j", "span": "y"}
    assert one(checked(data), "slab_flexure")["demand"] == approx((1.4 + 0.17) * 0.4 * 4**2 / 8, 0.01)


def test_unknown_bars_give_no_verdict_and_say_why():
    data = box()
    data["site"]["zone"] = 1
    assert checked(data).verdict == "pass"
    del data["sections"]["s"]["bars"]
    result = checked(data)
    assert result.verdict == "not_checked"
    assert "Steel present" in one(result, "column_interaction", element="C1.1")["reason"]


def test_a_verdict_turns_at_its_turning_point():
    data = example("masonry-house")
    points = checked(data).turning_points.filter(check="wall_cracking", strength="vm", storey=2)
    point = points.row(0, named=True)
    data["materials"]["brick"]["vm"] = f"{point['turns_at']:.4f} kgf/cm2"
    assert one(checked(data), "wall_cracking", element=point["element"], storey=point["storey"])[
        "ratio"
    ] == approx(1, 0.01)
    data["materials"]["brick"]["basis"] = "tested"
    assert checked(data).turning_points.filter(material="brick").is_empty()


def test_nsr10_gives_its_indices_and_an_elastic_base_shear():
    result = checked(box(site={"code": "NSR-10", "microzone": "Lacustre 200"}))
    found = result.to_dict()
    assert found["static_shear_kn"]["x"] == approx(2.5 * 0.15 * 1.2 * found["weight_kn"])
    assert found["flexibility_index"] == one(result, "drift", direction="x")["ratio"]
    squash = 0.85 * 21 * (90000 - 8 * 199) + 4200 * 0.0980665 * 8 * 199
    assert one(result, "column_axial", element="C1.1")["capacity"] == approx(
        0.75 * 0.65 * 0.8 * 0.8 * squash / 1e3
    )


@pytest.mark.parametrize(
    ("code", "site", "period", "expected"),
    [
        ("e030-2018", {"site": 3, "soil": "S2"}, 0.3, 0.35 * 1.15 * 2.5),
        ("e030-2018", {"site": 3, "soil": "S2"}, 1, 0.35 * 1.15 * 1.5),
        ("e030-2018", {"site": 3, "soil": "S2"}, 3, 0.35 * 1.15 / 3),
        ("e030-2026", {"site": 3, "vs30": 275}, 0.06, 0.35 * 1.175 * (1 + 7.5 * 0.06 / 0.75)),
        ("e030-2026", {"site": 4, "vs30": 450}, 3, 0.45 * 1.05 * 2.5 * 0.5 * 2.25 / 9),
        ("nsr-10", {"site": "Cali", "soil": "D"}, 1, 1.2 * 0.25 * 1.9),
    ],
)
def test_spectra(code, site, period, expected):
    values = pirca.spectrum(code, **site, r=2).values.filter(period_s=period)
    assert values.select("sa_g", "design_g").row(0) == approx((expected, expected / 2))


def test_a_steel_column_against_the_buckling_formula():
    data = box()
    data["materials"]["c"] = {"kind": "steel"}
    data["sections"]["s"] = {
        "material": "c",
        "shape": "tube",
        "width": "10 cm",
        "depth": "10 cm",
        "web": "5 mm",
        "flange": "5 mm",
    }
    (working, *_others) = [
        c.working for c in checked(data)._checked.checks if c.limit.name == "steel_interaction"
    ]
    euler = np.pi**2 * 200_000 * (100**4 - 90**4) / 12 / 1900 / 3000**2
    assert working["P_r"] == approx(0.9 * 0.658 ** (250 / euler) * 250 * 1900, 1e-5)
    assert working["M_n"] == approx(250 * (100**3 - 90**3) / 4 / 1e3)


def house():
    """Two storeys of 6 m by 12 m, with joists spanning 4 m along Y."""
    return tomllib.loads(pirca.template("building", lang="en").read_text(encoding="utf-8"))


def solid(data, **changes):
    return {key: value for key, value in data["walls"][2].items() if key != "openings"} | changes


def test_the_template_house_is_regular_and_passes():
    result = checked(house())
    assert (result.verdict, result.to_dict()["r"]) == ("pass", {"x": 3, "y": 3})


def test_a_balcony_does_not_make_a_span_continuous():
    data = box(beams=[{"along": [[0, y], [4, y]], "storeys": [1], "section": "s"} for y in (0, 4)])
    data["slabs"] = {
        "j": {"kind": "joist", "material": "c", "thickness": "20 cm", "bottom": "1 #4", "top": "1 #4"}
    }
    data["storeys"][0] |= {"slab": "j", "span": "y", "outline": [[0, 0], [4, 0], [4, 4.8], [0, 4.8]]}
    assert one(checked(data), "slab_flexure")["demand"] == approx((1.4 + 0.17) * 0.4 * 4**2 / 8, 0.01)


def test_a_partition_along_the_joists_loads_three_of_them():
    data = house()
    data["walls"].append(
        {
            "along": [[1, 0.1], [1, 3.9]],
            "storeys": [2],
            "role": "partition",
            "material": "brick",
            "thickness": "13 cm",
        }
    )
    load = 1.4 * (0.4 + 1.8 * 0.13 * 2.5 / 1.2) + 1.7 * 0.2
    assert one(checked(data), "slab_shear", storey=1)["demand"] == approx(0.575 * load * 0.4 * 4, 0.01)


def test_a_wall_over_a_garage_door_bars_a_pass():
    data = house()
    garage = {"at": "1 m", "width": "4 m", "height": "2.2 m"}
    data["walls"][2] |= {"storeys": [1], "along": [[0, 0], [1, 0], [5, 0], [6, 0]], "openings": [garage]}
    data["walls"].append(solid(data, id="U", storeys=[2]))
    assert one(checked(data), "wall_support", element="U")["verdict"] == "not_checked"


def test_a_window_over_a_solid_wall_is_no_discontinuity():
    data = house()
    data["walls"].append(solid(data, id="G", storeys=[1]))
    data["walls"][2]["storeys"] = [2]
    assert "discontinuity" not in checked(data).to_dict()["irregularities"]


def test_a_wall_with_a_door_may_stand_on_the_bare_slab():
    data = house()
    data["walls"].append(
        data["walls"][2] | {"id": "U", "storeys": [2], "along": [[x, 2] for x in (0, 2.5, 3.5, 6)]}
    )
    assert one(checked(data), "wall_support", element="U.1")["verdict"] == "not_checked"


def test_a_floor_far_beyond_its_supports_bars_a_pass():
    data = example("masonry-house")
    data["storeys"][1]["outline"] = [[0, 0], [10, 0], [10, 15], [0, 15]]
    assert one(checked(data), "floor_support")["storey"] == 2


def test_r0_is_never_raised():
    assert checked(house() | {"analysis": {"r0": 6}}).to_dict()["r"] == {"x": 3, "y": 3}


def test_no_gap_to_the_neighbour_fails():
    data = house()
    data["neighbours"][0]["gap"] = "0 cm"
    assert checked(data).verdict == "fail"


def test_overturning_and_the_shear_of_a_column_that_does_not_yield():
    data = box(analysis={"method": "static"})
    data["site"]["zone"] = 1
    result = checked(data)
    weight = 16 + 4 * 0.09 * 3 * 2.4
    shear = result.to_dict()["static_shear_kn"]["x"] * 1e3 / TF
    row = one(result, "overturning", direction="x")
    assert (row["demand"], row["capacity"]) == approx((3 * shear, weight * 2 / 1.2))
    # Torsion adds 5 % or a little less; each frame takes half of the shear, and so 1.25 times its force.
    assert 1 < one(result, "column_shear", element="C1.1")["demand"] / (2.5 * 1.25 * shear / 4) < 1.05


def test_stirrups_are_checked_at_mid_span():
    data = example("concrete-frame")
    data["sections"]["V1"]["ties"] = "3/8 in: 1@5, 8@10, rest@60 cm"
    assert set(checked(data).checks.filter(check="beam_ties")["demand"].round(6)) == {60}
