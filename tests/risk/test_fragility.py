from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from helpers import places
from hypothesis import given
from hypothesis import strategies as st

import pirca
from pirca.risk.fragility import Lognormal

TABLE = """typology,state,median_g,beta
M,slight,0.1,0.5
M,moderate,0.2,0.5
M,extensive,0.4,0.5
M,complete,0.8,0.5
"""
HOUSES = [{"typology": "M", "lon": -77, "lat": -12, "value": 100}]
# Villar-Vega (2014), MUR/H:1, slight damage: these moments are a median of 0.2422 g and a beta of 0.31.
NRML = """<?xml version="1.0"?>{}<nrml xmlns="http://openquake.org/xmlns/nrml/0.5"><fragilityModel>
<limitStates>slight</limitStates><fragilityFunction id="M" format="continuous" shape="logncdf">
<imls imt="PGA" noDamageLimit="0.05" maxIML="0.4"/><params ls="slight" mean="0.2541" stddev="0.0807"/>
</fragilityFunction></fragilityModel></nrml>"""
OLD_NRML = """<nrml><fragilityModel format="continuous"><limitStates>slight</limitStates>
<ffs noDamageLimit="0.05"><taxonomy>M</taxonomy><IML IMT="PGA" minIML="0" maxIML="0.4" imlUnit="g"/>
<ffc ls="slight"><params mean="0.2541" stddev="0.0807"/></ffc></ffs></fragilityModel></nrml>"""


def saved(text, name="curves.csv"):
    Path(name).write_text(text, "utf-8")
    return name


def reached(pga, median, beta):
    return NormalDist().cdf(np.log(pga / median) / beta)


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "Tipología;Estado;Mediana "
        "(cm/s2);β\nm;Completo;784,532;0,5\nm;Leve;98,0665;0,5\nm;Extenso;392,266;0,5\nm;Moderado;196,133;0,5\n",
    ],
)
def test_lognormal_states_and_their_cost(scenario, text):
    (found,) = scenario(HOUSES, pga=0.3, fragility=saved(text)).to_dict()["results"]
    expected = -np.diff([1, *(reached(0.3, median, 0.5) for median in (0.1, 0.2, 0.4, 0.8)), 0])
    assert found["probabilities"] == pytest.approx(expected)
    assert found["damage_ratio"] == pytest.approx(expected @ [0, 0.02, 0.1, 0.447, 1])
    assert found["p_d5"] == pytest.approx(0.15 * expected[-1])


@pytest.mark.parametrize("text", [NRML.format(""), OLD_NRML])
def test_nrml_gives_moments_and_limits(scenario, text):
    found = scenario(HOUSES, pga=[0.05, 0.3, 0.9], fragility=saved(text, "curves.xml")).results["p_state_1"]
    assert found.to_list() == pytest.approx(
        [0, reached(0.3, 0.2422, 0.31), reached(0.4, 0.2422, 0.31)], abs=2e-4
    )


def test_a_typology_without_a_curve_is_reported_in_the_total(scenario):
    result = scenario([*HOUSES, {"typology": "adobe"}], pga=0.3, fragility=saved(TABLE))
    assert places(result) == [(3, "typology")]
    assert "no curve for the typology “adobe”" in result.problems.filter(severity="error")["message"][0]
    assert result.totals.select("buildings", "rows_left_out").rows() == [(1, 1)]


def test_a_spectral_curve_never_takes_the_pga(scenario):
    curves = saved(TABLE.replace("beta", "beta,imt").replace(",0.5\n", ",0.5,SA(0.3)\n"))
    with pytest.raises(pirca.InputError, match=r"measure that the shaking lacks.*SA\(0\.3\)"):
        scenario(HOUSES, pga=0.3, fragility=curves)
    found = scenario(
        HOUSES, shaking=saved("id,pga_g,sa03_g\n1,0.01,0.8\n", "sa.csv"), fragility=curves
    ).results
    assert found["p_state_4"][0] == pytest.approx(0.5)


def test_names_of_states_decide_before_their_number(scenario):
    text = (
        TABLE.replace("complete", "collapse")
        .replace("extensive", "very heavy")
        .replace("moderate", "extensive")
        .replace("slight", "moderate")
    )
    assert scenario(HOUSES, pga=0.8, fragility=saved(text)).results.select("p_d1", "p_d5").row(
        0
    ) == pytest.approx((0, 0.5))


def test_unnamed_states_give_probabilities_but_no_cost(scenario):
    curves = saved("typology,state,median_g,beta\nM,ls1,0.1,0.5\nM,ls2,0.3,0.5\n")
    result = scenario(HOUSES, pga=0.3, fragility=curves, out="out")
    assert result.results.select("p_state_2", "damage_ratio", "loss").row(0) == (
        pytest.approx(0.5),
        None,
        None,
    )
    assert result.totals["uninhabitable"].to_list() == [None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("0.4,", "0.15,"), "median of “extensive” is below that of “moderate”"),
        (TABLE.replace("0.4,", "400,"), "row 4, column “median_g”"),
        (TABLE.replace("0.4,0.5", "0.4,0"), "row 4, column “beta”"),
        (TABLE + "M,slight,0.1,0.5", "row 6.*twice"),
        (TABLE + "N,slight,0.1,0.5", "row 6.*lacks one of the states"),
        (NRML.format('<!DOCTYPE nrml [<!ENTITY a "b">]>'), "entities"),
        (NRML.format("")[:-20], "line 4: the XML is damaged"),
        (NRML.format("").replace("0.0807", "-1"), "function “M”"),
    ],
)
def test_bad_curves(scenario, text, message):
    with pytest.raises(pirca.InputError, match=message):
        scenario(HOUSES, pga=0.3, fragility=saved(text))


def test_tails_that_cross_are_clipped_with_a_warning(scenario):
    result = scenario(HOUSES, pga=0.03, fragility=saved(TABLE.replace("0.2,0.5", "0.2,1.5")))
    assert result.results["p_state_1"][0] == 0
    assert "cross" in result.problems["message"][0]


@given(st.lists(st.tuples(st.floats(0.01, 3), st.floats(0.05, 2)), min_size=1, max_size=5))
def test_a_worse_state_is_never_likelier(pairs):
    found = Lognormal("PGA", 0, *zip(*sorted(pairs), strict=True)).reached(np.linspace(0, 3, 60))
    assert (np.diff(found, axis=0) <= 0).all()
    assert (np.diff(found, axis=1) >= 0).all()


def test_exported_lognormals_read_back(scenario):
    first = scenario(HOUSES, pga=0.3, fragility=saved(TABLE), out="out", formats="openquake")
    again = pirca.scenario("out/openquake/exposure.csv", pga=0.3, fragility="out/openquake/fragility.xml")
    assert again.to_dict()["results"][0]["probabilities"] == pytest.approx(
        first.to_dict()["results"][0]["probabilities"]
    )


def test_an_index_model_is_exported_as_tabulated_curves(scenario):
    rows = [HOUSES[0] | {"id": "Ñ 1", "index_pct": 20}, HOUSES[0] | {"system": "concrete"}]
    scenario(rows, pga=0.3, models="macroseismic", out="out", formats="openquake")
    again = pirca.scenario(
        "out/openquake/exposure.csv", pga=0.24, fragility="out/openquake/fragility.xml"
    ).results
    assert again.select("id", "typology").rows() == [("__1_2", "V=0.688"), ("2", "V=0.602")]
    assert again["damage_ratio"][0] == pytest.approx(0.376, abs=1e-3)
