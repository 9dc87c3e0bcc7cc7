import numpy as np
import pytest

from pirca.codes import damage_states, hinge_tables, targets
from pirca.codes.hinge_tables import ColumnState
from pirca.codes.objectives import worst_allowed
from pirca.mechanics.stress_strain import KentPark, Mander

# Ayacucho's 25 by 25 column, with two legs of 1/4 in at 10 cm.
COLUMN = ColumnState(0.074, 0.00256, 0.1, 0.4, 0.5, False, False, 4200 / 260, 0.133)


def test_a_column_with_90_degree_hooks_takes_condition_ii():
    assert hinge_tables.column("asce41-13", COLUMN) == pytest.approx(
        (0.0195, 0.03, 0.2, 0.005, 0.0231, 0.03), abs=5e-5
    )


@pytest.mark.parametrize(
    ("changes", "a", "b"),
    [
        ({"has_hooks": True, "hoops": 0.002}, 0.027, 0.034),
        ({"has_hooks": True, "hoops": 0.006, "axial": 0.6}, 0.01, 0.01),
        ({"hoops": 0.006, "shear": 0.5}, 0.025, 0.06),
        ({"hoops": 0.0005, "shear_usage": 1.1}, 0, 0.006),
        ({"hoops": 0.006, "is_spliced": True}, 0, 0.06),
        ({"axial": 0.71}, 0, 0),
    ],
)
def test_rows_of_table_10_8(changes, a, b):
    assert hinge_tables.column("asce41-13", COLUMN._replace(**changes))[:2] == pytest.approx((a, b))


def test_the_other_editions():
    a = 0.042 - 0.043 * 0.074 + 0.63 * 0.00256 - 0.023 * 0.4
    b = 0.5 / (5 + 0.074 / 0.8 / 0.00256 * 260 / 4200) - 0.01
    assert hinge_tables.column("asce41-17", COLUMN)[:3] == pytest.approx((a, b, 0.24 - 0.4 * 0.074))
    assert hinge_tables.column("fema356", COLUMN) == pytest.approx((0.006, 0.015, 0.2, 0.005, 0.005, 0.006))


def test_a_beam_is_interpolated_on_both_variables():
    assert hinge_tables.beam_in_flexure("asce41-13", 0.25, 0.375, False).a == pytest.approx(
        (0.02 + 0.01 + 0.01 + 0.005) / 4
    )


def test_the_bogota_shear_hinge():
    found = hinge_tables.bogota_shear(175 * 98066.5, 0.18, 0.18, 0.64e-4, 2400 * 98066.5, 0.15)
    assert found / 9.80665 == pytest.approx(1832.58, abs=0.01)


def test_confined_concrete_peaks_where_its_authors_say():
    # Mander's chart: an equal pressure of 0.1 f'c gives 1.565 f'c, at 0.002 (1 + 5 × 0.565).
    mander, park = Mander(30e6, 0.015, 400e6, 1), KentPark(30e6, 0.015, 400e6, 4)
    strains = np.linspace(0, 0.02, 4001)
    assert (mander.stress(strains).max(), strains[mander.stress(strains).argmax()]) == pytest.approx(
        (1.565 * 30e6, 0.00765), rel=2e-3
    )
    half = (3 + 0.29 * 30) / (145 * 30 - 1000) + 0.75 * 0.015 * 2
    assert park.stress(np.array([0.0024, half, 1])) == pytest.approx(np.array([1, 0.5, 0.2]) * 36e6)


def test_fragility_medians():
    # Dy 5 mm, Du 15 mm, Ay 0.5 g and Tc 0.6 s, worked by hand.
    assert 0.5 * damage_states.median_ratios(3, 0.2006, 0.6) == pytest.approx(
        [0.35, 0.5, 0.584, 0.834], abs=5e-4
    )
    assert damage_states.published_dispersions(3) == pytest.approx([0.327, 0.398, 0.539, 0.699], abs=5e-4)
    assert 5 * targets.n2_ductility(0.8 / 0.5, 0.2006, 0.6) == pytest.approx(13.97, abs=0.005)


@pytest.mark.parametrize("period", [0.05, 0.3, 0.9])
def test_n2_turns_round(period):
    ratios = np.array([0.4, 1, 1.1, 2, 6])
    assert targets.n2_strength_ratio(targets.n2_ductility(ratios, period, 0.6), period, 0.6) == pytest.approx(
        ratios
    )


def test_another_return_period_takes_the_stricter_objective():
    assert [worst_allowed("basic", years) for years in (20, 72.6, 225, 475, 950, 2475)] == [0, 1, 1, 2, 3, 3]
