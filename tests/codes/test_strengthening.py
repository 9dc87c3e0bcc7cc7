"""The FRP values were worked out from ACI 440.2R's formulas independently of Pirca."""

import pytest

from pirca.codes import foundations, frp

SHEET = frp.Fibre(227_500e6, 0.165e-3, 0.01615)


def test_frp_in_flexure():
    found = frp.flexure(
        frp.Fibre(37e9, 1.02e-3, 0.01425), 2, 0.305, (0.546, 0.61), 1935e-6, 34.5e6, 414e6, 0.00061
    )
    assert (round(found.debonding, 5), round(found.neutral_axis, 4)) == (0.00877, 0.1318)
    assert found.phi * found.moment == pytest.approx(442.8e3, abs=50)


def test_frp_strips_in_shear():
    stress = SHEET.modulus * frp.shear_strain(SHEET, 1, 20.7e6, 0.406, is_closed=False)
    assert 2 * SHEET.thickness * 0.254 * stress * 0.406 / 0.305 == pytest.approx(80.7e3, abs=50)


def test_frp_confinement():
    def confined(plies, sides):
        return frp.confined_strength(SHEET, plies, sides, 0.01, 20.7e6, 0.55 * SHEET.strain)

    assert confined(2, (0.25, 0.25)) == pytest.approx(27.4e6, abs=0.05e6)
    assert confined(2, (0.25, 0.6)) == confined(1, (0.6, 0.6)) == 20.7e6  # too oblong; too light


def test_clay_bears_by_prandtl():
    assert foundations.bearing_capacity(50, 0, 18, 1, 1, 10) == pytest.approx((5.14 * 50 + 18) / 3)
