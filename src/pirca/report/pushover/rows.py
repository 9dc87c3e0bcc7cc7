"""Curves and performance points as data."""

from typing import Any

import polars as pl

from pirca.assessment.pushover.damage import Damage
from pirca.assessment.pushover.performance import Appraisal, Performance, Point
from pirca.assessment.pushover.pushover import Pushed
from pirca.codes.damage_states import DISPERSION, STATES
from pirca.codes.objectives import LEVELS
from pirca.core.messages import say
from pirca.report.pushover.words import mechanism_words

# The intermediate values of a performance point: the name in files, and the factor from SI.
VALUES = {
    "yield_roof": ("yield_roof_m", 1),
    "yield_shear": ("yield_shear_kn", 1e-3),
    "period": ("period_s", 1),
    "sa": ("sa_g", 1),
    "damping": ("damping_pct", 1),
    **{name: (name, 1) for name in ("strength_ratio", "c0", "c1", "c2", "sra", "srv", "ductility", "b")},
}
_CRITERIA = ("drift", "members", "sector")


def level_key(level: int | None) -> str:
    return "undetermined" if level is None else LEVELS[level]


def point_row(point: Point) -> dict[str, Any]:
    values, shear = point.target.values, point.shear
    return {
        "method": point.method,
        "hazard": point.hazard.name,
        "return_period_years": float(point.hazard.years),
        "pga_g": point.hazard.factor * point.performance.earthquakes.pga,
        "roof_m": point.target.roof,
        "shear_kn": None if shear is None else shear / 1e3,
        "drift": point.drift,
        "level": level_key(point.level),
        "verdict": point.verdict,
        **{
            f"level_by_{name}": LEVELS[point.levels[name]]
            if name in point.levels and (name != "sector" or point.performance.curve.is_whole)
            else None
            for name in _CRITERIA
        },
        "several_points": point.target.is_ambiguous,
        **{
            column: values[name] * factor if name in values else None
            for name, (column, factor) in VALUES.items()
        },
    }


def points_frame(appraisal: Appraisal) -> pl.DataFrame:
    rows = [_named(each) | point_row(point) for each in appraisal.performances for point in each.points]
    texts = ("direction", "pattern", *(f"level_by_{name}" for name in _CRITERIA))
    numbers = ("roof_m", "shear_kn", "drift", *(column for column, _factor in VALUES.values()))
    return pl.DataFrame(
        rows, schema_overrides=dict.fromkeys(texts, pl.String()) | dict.fromkeys(numbers, pl.Float64())
    )


def curves_frame(appraisal: Appraisal) -> pl.DataFrame:
    return pl.concat(
        pl.DataFrame({"roof_m": each.curve.roof, "shear_kn": each.curve.shear / 1e3}).select(
            *(pl.lit(value, pl.String).alias(name) for name, value in _named(each).items()), pl.all()
        )
        for each in appraisal.performances
    )


def fragility_frame(appraisal: Appraisal, typology: str) -> pl.DataFrame:
    """As `scenario` reads it. Empty if a curve ended in numerical failure."""
    medians = appraisal.fragility()
    rows = (
        []
        if medians is None
        else [
            (typology, state, median, DISPERSION)
            for state, median in zip(STATES, medians.tolist(), strict=True)
        ]
    )
    return pl.DataFrame(
        rows,
        {"typology": pl.String(), "state": pl.String(), "median_g": pl.Float64(), "beta": pl.Float64()},
        orient="row",
    )


def curve_json(performance: Performance, pushed: Pushed | None) -> dict[str, Any]:
    curve, oscillator, ductility = performance.curve, performance.curve.oscillator, performance.ductility
    found = _named(performance) | {
        "roof_m": curve.roof.tolist(),
        "shear_kn": (curve.shear / 1e3).tolist(),
        "ended_by": curve.ending,
        "period_s": oscillator.period,
        "weight_kn": oscillator.weight / 1e3,
        "gamma": oscillator.gamma,
        "mass_share": oscillator.mass_share,
        "peak_shear_kn": performance.peak / 1e3,
        "yield_roof_m": performance.yield_roof,
        "yield_shear_kn": performance.yield_shear / 1e3,
        "ultimate_roof_m": performance.capacity.end if curve.is_whole else None,
        "ductility": ductility,
    }
    if pushed:
        found |= {"overstrength": pushed.overstrength(performance)} | _damage_json(pushed.damage(performance))
    return found | {"points": list(map(point_row, performance.points))}


def _damage_json(damage: Damage) -> dict[str, Any]:
    last, mechanism = damage.exhausted, damage.mechanism
    return {
        "ended_at": last and {"element": last.part.id, "storey": last.part.storey, "action": last.action},
        "mechanism": say(mechanism_words(mechanism, damage.push.direction[-1]), "en"),
        "critical_storey": mechanism and mechanism.storey,
        "yielding": [
            {"element": each.part.id, "storey": each.part.storey, "action": each.action, "roof_m": roof}
            for each, roof in damage.order
        ],
    }


def _named(performance: Performance) -> dict[str, Any]:
    return {"direction": performance.curve.direction or None, "pattern": performance.curve.pattern}
