"""Sections, wall backbones and performance points, against studies and independent calculations."""

import numpy as np

from pirca.assessment.pushover.performance import Curve, Earthquakes, Performance
from pirca.building.schema import Pushover
from pirca.codes import masonry_backbones, targets
from pirca.codes.objectives import LEVELS, hazards_of
from pirca.codes.targets import Demand, Oscillator, Targets
from pirca.core.quantities import KGF_CM2
from pirca.core.units import GRAVITY
from pirca.mechanics.capacity import Capacity
from pirca.mechanics.moment_curvature import Layered
from pirca.mechanics.stress_strain import Hognestad, Rebar
from pirca.workflows.spectrum import spectrum_at
from validation.comparison import Case, Comparison, published

TF = 1e3 * GRAVITY
# Ayacucho's: b, h, f'c, the layers of steel (cm²) and P (tf); then My, φy, Mu and φu (tf·m, 1/m), worked
# apart.
_SECTIONS = [
    (25, 20, 260, (2.58, 2.58), 0, 1.55, 0.0175, 1.73, 0.1200),
    (25, 40, 260, (3.87, 3.87), 0, 5.37, 0.0072, 5.66, 0.1031),
    (25, 25, 260, (2.58, 2.58), 0, 2.06, 0.0127, 2.27, 0.1200),
    (25, 25, 260, (2.58, 2.58), 12, 3.16, 0.0145, 3.33, 0.0898),
    (35, 45, 210, (5.29, 5.29), 0, 8.37, 0.0063, 8.74, 0.0964),
    (35, 35, 210, (6, 4, 6), 0, 7.85, 0.0092, 9.60, 0.0722),
    (35, 35, 210, (6, 4, 6), 15, 9.60, 0.0100, 11.53, 0.0577),
]


def sections():
    moments, curvatures = [], []
    for b, h, fc, layers, load, *expected in _SECTIONS:
        bars = tuple(zip(np.linspace(0.04, h / 100 - 0.04, len(layers)), np.array(layers) / 1e4, strict=True))
        steel = Rebar(4200 * KGF_CM2, 4200 * KGF_CM2, 2.1e6 * KGF_CM2)
        section = Layered(b / 100, h / 100, bars, Hognestad(fc * KGF_CM2), steel, fineness=16)
        found = {"yield": section.first_yield(load * TF), "ultimate": section.ultimate(load * TF)}
        for (name, (curvature, moment)), pair in zip(
            found.items(), (expected[:2], expected[2:]), strict=True
        ):
            moments.append(Case(f"{b} × {h}, P = {load}, {name}", None, pair[0], moment / TF))
            curvatures.append(Case(f"{b} × {h}, P = {load}, {name}", None, pair[1], curvature))
    yield Comparison("Moment-curvature: moments (tf·m)", moments, 2)
    yield Comparison("Moment-curvature: curvatures (1/m)", curvatures, 4)


def walls():
    load = 0.3e6 * 2.8 * 0.14
    moment = masonry_backbones.confined_moment(284e-6 * 420e6, 2.8, 0.25, load, np.float64(3e6))
    unconfined = masonry_backbones.unconfined_shears(1.5, 0.14, 2.4, 1.2, 42e3, 3.43e6, 0.25e6, 0.1e6)
    found = [masonry_backbones.cracking_shear(0.5e6, 3.43e6, 2.8, 0.14, load, 2.6), moment / 2.6, *unconfined]
    expected = {
        "confined, cracking": 125.0,
        "confined, flexure": 153.3,
        "rocking": 24.4,
        "diagonal": 47.0,
        "sliding": 22.0,
    }
    cases = [
        Case(name, None, value, float(own) / 1e3)
        for (name, value), own in zip(expected.items(), found, strict=True)
    ]
    yield Comparison("Masonry backbones: shear (kN)", cases, 1)


def invented_targets(behaviour: str = "C") -> Targets:
    """Two floors of 120 and 80 tf, with a mode of 0.6 and 1."""
    capacity, gamma = Capacity(np.array([0, 1, 2.5, 10]) / 100, np.array([0, 50, 80, 90]) * TF), 152 / 123.2
    share = gamma * 152 / 200
    period = 2 * np.pi * (share * 200 / (GRAVITY * gamma * 5000)) ** 0.5
    demand = Demand(lambda period: 0.35 * np.minimum(2.5, 1 / period), 0.4, 90)
    return Targets(capacity, Oscillator(200 * TF, gamma, share, period, gamma, 1, behaviour), demand)


def performance_points():
    expected = {
        ("coefficient", "C"): (3.860, 5.535),
        ("atc40", "A"): (2.849, 4.250),
        ("atc40", "B"): (3.411, 5.132),
        ("fema440", "C"): (3.961, 5.797),
        ("n2", "C"): (4.163, 5.802),
    }
    cases = [
        Case(
            f"{method}{f' {kind}' * (method == 'atc40')}, × {factor}",
            None,
            roof,
            100 * invented_targets(kind).target(method, factor).roof,
        )
        for (method, kind), roofs in expected.items()
        for factor, roof in zip((1, 1.3334), roofs, strict=True)
    ]
    yield Comparison("Performance points of an invented curve (cm)", cases, 3)


def bogota():
    def target(row: dict) -> Case:
        ti, ki, ke, ratio, vy, sa, weight, c0 = (
            float(row[name])
            for name in (
                "ti_s",
                "ki_tf_cm",
                "ke_tf_cm",
                "post_yield_ratio",
                "vy_tf",
                "sa_g",
                "weight_tf",
                "c0",
            )
        )
        # Only its bilinear curves were published, so the period is already the effective one.
        capacity = Capacity(
            np.array([0, vy / ke, vy / ke + 100]) / 100,
            np.array([0, vy, vy + 100 * min(max(ratio, 0), 0.99) * ke]),
        )
        oscillator = Oscillator(weight, c0, 1, ti * (ki / ke) ** 0.5, c0)
        roof = (
            Targets(capacity, oscillator, Demand(lambda period: sa + 0 * period, 1.41, 60))
            .target("coefficient", 1)
            .roof
        )
        name = " ".join(row[key] for key in ("houses", "state", "direction", "return_period_yr"))
        return Case(name, float(row["published_ud_cm"]), float(row["ud_with_r_at_least_1_cm"]), 100 * roof)

    note = "The study lets C1 fall below 1, and the rest differ by about 1 %. Two corrupt rows are left out."
    yield Comparison(
        "Bogotá: target displacement (cm)", list(map(target, published("bogota_targets"))), 2, 2, note
    )


def ayacucho():
    hazards = {hazard.name: hazard for hazard in hazards_of("atc40", 0.4)}
    factors = {"service": (0.472, 0.4718), "design": (1, 1), "maximum": (0.472, 1.3334)}
    note = "The maximum earthquake's printed factor repeats the service one's."
    yield Comparison(
        "Ayacucho: hazard factors",
        [Case(name, *pair, hazards[name].factor) for name, pair in factors.items()],
        3,
        3,
        note,
    )
    spectrum, cases = spectrum_at("e030-2018", 3, "S1", None, None), []
    for row in published("ayacucho_targets"):
        period, name = float(row["period_s"]), row["hazard_level"]
        elastic = targets.spectral_displacement(hazards[name].factor * spectrum.static(period), period)
        roof = 120 * elastic * np.prod(targets.coefficients(period, float(row["estimated_mu_strength"]), 90))
        cases.append(
            Case(
                f"{row['direction']} {name}",
                float(row["published_target_cm"]),
                float(row["recomputed_target_cm"]),
                roof,
            )
        )
    yield Comparison(
        "Ayacucho: target displacement (cm)",
        cases,
        2,
        note="They do not follow from the study's own periods.",
    )
    curves, ductilities, sectors = {}, [], []
    for row in published("ayacucho_ductility"):
        roof = (
            np.array([0, float(row["yield_displacement_cm"]), float(row["ultimate_displacement_cm"])]) / 100
        )
        curve = Curve("", "given", roof, np.array([0, 1, 1.2]), "end_of_table", Oscillator(1, 1, 1, 1, 1))
        curves[row["state"], row["direction"]] = found = Performance(curve, Earthquakes(spectrum, Pushover()))
        ductilities.append(
            Case(
                f"{row['state']} {row['direction']}",
                float(row["published_ductility"]),
                float(row["recomputed_ductility"]),
                found.ductility,
            )
        )
    for row in published("ayacucho_points"):
        level = LEVELS[
            int(
                (
                    float(row["target_displacement_cm"]) / 100 > curves[row["state"], row["direction"]].ends
                ).sum()
            )
        ]
        sectors.append(
            Case(
                f"{row['state']} {row['direction']} {row['hazard_level']}",
                None,
                row["recomputed_vision2000_summary_table"],
                level,
            )
        )
    yield Comparison("Ayacucho: ductility", ductilities, 3, 2)
    yield Comparison("Ayacucho: Vision 2000 sector", sectors)


STUDIES = [sections, walls, performance_points, bogota, ayacucho]
