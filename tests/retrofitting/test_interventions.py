"""Interventions that the engineer lists in the building file."""

import pytest
from buildings import TF, checked, example, one, saved

import pirca

FOOTING = {"width": "1.5 m", "length": "6 m", "height": "0.6 m", "bars": "5/8 in @ 15 cm"}


def house(*works):
    return example("masonry-house") | {"interventions": list(works)}


def frame(*works):
    return example("concrete-frame") | {"interventions": list(works)}


def working(result, check, element, storey=1):
    return next(
        c.working
        for c in result._checked.checks
        if (c.limit.name, c.where.element, c.where.storey) == (check, element, storey)
    )


def peak(data, direction="+x"):
    curves = pirca.pushover(saved(data), patterns="uniform").to_dict()["curves"]
    return max(next(curve["shear_kn"] for curve in curves if curve["direction"] == direction))


def test_socabayas_wall_rebuilt_in_header_bond():
    """Concha (2021), X5: 2.8 m long, from 14 to 24 cm. Its forces are put in place of this house's."""
    rebuilt = {
        "kind": "rebuild",
        "member": "X2",
        "thickness": "24 cm",
        "vm": "7 kgf/cm2",
        "bars": "4 x 1/2 in + 2 x 3/8 in",
    }
    result = checked(house(rebuilt))
    wall = working(result, "wall_cracking", "X2").extended(P_g=16.76 * TF, V_e=10.63 * TF, M_e=25.68 * TF)
    assert wall["V_m"] / TF == pytest.approx(27.375, abs=5e-4)
    assert one(result, "horizontal_steel", element="X2", storey=1)["verdict"] == "pass"
    # The study forgets that a stiffer wall draws more, and widens neither the ring beam nor closes the ties.
    assert wall["t"] == 0.24
    assert (
        working(result, "wall_cracking", "X2")["V_e"]
        > 1.2 * working(checked(house()), "wall_cracking", "X2")["V_e"]
    )
    assert set(result.checks.filter(check="confining_ties", element="X2/C")["verdict"]) == {"pass"}


def test_socabayas_beam_with_more_bars():
    """Concha (2021), beam B: φMn goes from 3.178 to 3.893 tf m, with the bars 3 cm lower."""
    data = frame()
    data["sections"]["V1"] |= {
        "width": "20 cm",
        "depth": "30 cm",
        "ties": "3/8 in @ 10 cm",
        "cover": "4.4125 cm",
    }
    data["sections"]["V1"] |= {"top": "3 x 1/2 in", "bottom": "3 x 1/2 in"}

    def top(*works):
        checks = checked(data | {"interventions": list(works)})._checked.checks
        return (
            max(
                c.capacity for c in checks if (c.limit.name[:12], c.where.element) == ("beam_flexure", "B2.1")
            )
            / TF
        )

    assert top() == pytest.approx(3.178, abs=1e-3)
    assert top(
        {
            "kind": "beam-bars",
            "member": "B2.1",
            "top": "1 x 1/2 in + 1 x 3/8 in",
            "bottom": "1 x 1/2 in + 1 x 3/8 in",
        }
    ) == pytest.approx(3.893, abs=1e-3)


def test_ayacuchos_jacket_of_5_cm_is_refused():
    jacket = {
        "kind": "jacket",
        "member": "C1.1",
        "thickness": "5 cm",
        "bars": "8 x 5/8 in",
        "ties": "1/2 in @ 10 cm",
    }
    with pytest.raises(pirca.InputError, match=r"need 8\.9 cm, and it has 5"):  # 4 + 1.27 + 1.59 + 2
        checked(frame(jacket))


def test_mesh_adds_its_wires_strength_and_its_mortars_weight():
    """4 mm at 15 cm adds 20.3 kN a metre on each face; 3 cm of mortar weighs 0.63 kPa."""
    before, after = (
        checked(house(*works))
        for works in ([], [{"kind": "mesh", "member": "X2", "faces": 1, "mesh": "4 mm @ 15 cm"}])
    )
    wall = working(after, "wall_cracking", "X2")
    assert wall["V_o"] / 2.8 == pytest.approx(20.3e3, abs=50)
    assert wall["V_m"] - wall["V_b"] == pytest.approx(0.7 * wall["V_o"])
    # Half of the ground storey's goes straight to the ground.
    assert after.to_dict()["weight_kn"] - before.to_dict()["weight_kn"] == pytest.approx(
        1.5 * 0.63 * 2.8 * 2.6, rel=1e-3
    )


@pytest.mark.parametrize(
    ("building", "work"),
    [
        (house, {"kind": "mesh", "member": "X2"}),
        (house, {"kind": "frcm", "member": "X2"}),
        (house, {"kind": "rebuild", "member": "X2"}),
        (house, {"kind": "wall", "along": [[4, 0], [7, 0]], "footing": FOOTING}),
        (house, {"kind": "concrete-wall", "along": [[4, 0], [7, 0]], "footing": FOOTING}),
        (frame, {"kind": "jacket", "member": "C1"}),
        (frame, {"kind": "concrete-frame", "along": [[0.5, 3], [4.5, 3]], "footing": FOOTING}),
        (frame, {"kind": "steel-frame", "along": [[0.5, 3], [4.5, 3]], "footing": FOOTING}),
        (frame, {"kind": "steel-braces", "along": [[0.5, 3], [4.5, 3]], "footing": FOOTING}),
    ],
    ids=lambda each: each["kind"] if isinstance(each, dict) else "",
)
def test_each_makes_the_building_heavier_stiffer_and_stronger(building, work):
    before, after = checked(building()).to_dict(), checked(building(work)).to_dict()

    def period(result):
        return max(result["modes"], key=lambda mode: mode["mass_x"])["period_s"]

    assert after["weight_kn"] > before["weight_kn"]
    assert period(after) < period(before)
    assert peak(building(work)) > 1.02 * peak(building())


def test_a_jacket_and_a_steel_frame_have_their_own_checks():
    steel = {"kind": "steel-frame", "along": [[0.5, 3], [4.5, 3]], "footing": FOOTING}
    made = set(checked(frame({"kind": "jacket", "member": "C1.5"}, steel)).checks["check"])
    assert made >= {
        "joint_shear",
        "strong_column",
        "end_plate_bolts",
        "anchors",
        "base_plate_thickness",
        "footing_shear",
    }


def test_a_new_wall_on_too_small_a_footing_fails():
    wall = {"kind": "concrete-wall", "id": "N", "along": [[4, 0], [7, 0]]}
    small = FOOTING | {"width": "0.4 m", "length": "3 m"}
    verdicts = [
        one(checked(house(wall | {"footing": each})), "soil_pressure", element="N")["verdict"]
        for each in (small, FOOTING | {"length": "8 m", "width": "2 m"})
    ]
    assert verdicts == ["fail", "pass"]


def test_posts_hold_a_parapet():
    data = house()
    data["walls"].append(
        {
            "id": "P",
            "along": [[0, 0], [7, 0]],
            "storeys": [2],
            "role": "parapet",
            "height": "1.2 m",
            "material": "brick",
            "thickness": "9 cm",
        }
    )
    braced = data | {"interventions": [{"kind": "brace-parapet", "member": "P"}]}
    assert [one(checked(each), "out_of_plane", element="P")["verdict"] for each in (data, braced)] == [
        "fail",
        "pass",
    ]


@pytest.mark.parametrize(
    ("work", "message"),
    [
        ({"kind": "mesh", "member": "X9"}, "No member is called “X9”"),
        ({"kind": "jacket", "member": "X1"}, "it is for a column or a beam of concrete"),
        ({"kind": "mesh", "member": "X1", "plies": 2}, "does not take this key"),
        ({"kind": "mesh", "member": "X1", "mesh": "3 mm @ 15 cm"}, "at least 4 mm"),
        ({"kind": "rebuild", "member": "X1", "storeys": [2]}, "Do the storey below first"),
        ({"kind": "wall", "along": [[4, 0], [5, 0]], "footing": FOOTING}, "at least 1.2 m"),
        (
            {"kind": "wall", "along": [[4, 0], [7, 0]], "storeys": [2], "footing": FOOTING},
            "rise from storey 1",
        ),
        ({"kind": "mash", "member": "X1"}, "mesh"),
    ],
)
def test_what_does_not_fit_is_refused(work, message):
    with pytest.raises(pirca.InputError, match=message):
        checked(house(work))


def test_a_footing_takes_the_shear_down_to_its_base():
    result = checked(
        house({"kind": "concrete-wall", "id": "N", "along": [[4, 0], [7, 0]], "footing": FOOTING})
    )
    wall = next(
        pier for pier in result._checked.assessment.house.building.piers if (pier.id, pier.storey) == ("N", 1)
    )
    whole = result._checked.assessment.house
    _axial, shear, *_others, moment = whole.seismic.member_forces[
        :, whole.structure.members[wall][0], :6
    ].max(axis=0)
    assert working(result, "soil_pressure", "N")["M_1"] == pytest.approx(
        0.8 * (moment + 1.5 * shear), rel=0.02
    )


def test_no_level_is_granted_on_a_footing_that_tips():
    def pushed(footing):
        lines = ([[4.6, 0], [7, 0]], [[4.6, 15], [7, 15]])
        walls = ({"kind": "concrete-wall", "along": line, "footing": FOOTING | footing} for line in lines)
        return pirca.pushover(saved(house(*walls)), return_periods=475)

    small, large = pushed({"width": "0.6 m", "length": "5 m"}), pushed({"width": "3 m", "length": "9 m"})
    assert (small.verdict, large.verdict) == ("fail", "pass")
    assert "tips in the design earthquake" in small.describe()


def test_a_slender_concrete_wall_counts_only_as_far_as_it_yields():
    before, after = (
        one(checked(house(*works)), "storey_strength", storey=1, direction="x")
        for works in ([], [{"kind": "concrete-wall", "along": [[5.8, 0], [7, 0]], "footing": FOOTING}])
    )
    # 8 cm² at each end and the web give under 450 kN m, on a shear span of over 2 m. In shear it takes 350
    # kN.
    assert 0 < after["capacity"] - before["capacity"] < 225


def test_frp_on_a_soffit_does_nothing_at_the_supports():
    data = frame() | {"analysis": {"r0": 3}}
    data["sections"]["V1"] |= {"top": "4 x 3/4 in", "bottom": "2 x 3/8 in"}
    bonded = data | {"interventions": [{"kind": "frp", "member": "B1.1", "plies": 0, "soffit_plies": 2}]}
    before, after = (one(checked(each), "beam_flexure", element="B1.1", storey=1) for each in (data, bonded))
    assert after["ratio"] == pytest.approx(before["ratio"])
