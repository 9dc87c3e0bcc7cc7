"""The building stock as the damage models see it: each building's index, type, value and occupants."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem
from pirca.risk.building_types import with_types
from pirca.risk.coefficients import Coefficients
from pirca.risk.exposure import per_building, with_exposure
from pirca.risk.indices import NO_INDICES, indices_of
from pirca.screening.index.method import IndexMethod
from pirca.screening.rejections import without
from pirca.survey.model import Survey

ENDS = ("_min", "_max")
BASES = ("index", "index_upper_end", "index_other_scale", "typology", "members")
_WIDEST_RANGE = 50  # per cent of the scale; a wider one says less than the building's type
_LOW, _HIGH, _BASIS = pl.col("index_pct_min"), pl.col("index_pct_max"), pl.col("basis")


@dataclass(frozen=True)
class Stock:
    # ROW, id, basis, type, index_pct and v with their ENDS where data leave them open, and what
    # `with_types` and `with_exposure` add.
    frame: pl.DataFrame
    problems: Sequence[Problem]
    assumptions: Sequence[Assumption]


def stock_of(
    survey: Survey, method: IndexMethod | None, coefficients: Coefficients, cost_m2: float | None
) -> Stock:
    """Without a method no index is worked out."""
    survey, problems = per_building(survey)
    indices = indices_of(survey, method) if method else NO_INDICES
    survey = without(survey, [problem for problem in indices.problems if problem.severity == "error"])
    frame, assumptions = with_exposure(survey, cost_m2)
    frame = with_types(frame, coefficients).join(indices.frame, ROW, "left", maintain_order="left")
    frame = _with_vulnerability(frame, coefficients)
    if method:
        used = frame.filter(_BASIS != "typology")[ROW]
        assumptions += [*_assumptions(frame, method, coefficients), *indices.assumptions(used)]
        message = _(
            "Too many grades of “{id}” are missing for an index, so its type was used, held within what the "
            "grades allow. Complete them."
        )
        doubtful = frame.filter((_BASIS == "typology") & pl.col("v").is_not_null() & (_LOW > 0))
        problems += survey.buildings.problem("warning", message, None, doubtful)
        message = _(
            "The index is on the scale “{method}”, and the curves are for the classic one. It was used as "
            "it is; give the grades to have it rescored.",
            method=method.name,
        )
        column = "index_pct" if "index_pct" in survey.buildings.headers else "index_points"
        problems += survey.buildings.problem("warning", message, column, frame.filter("_other_scale").head(1))
        message = _(
            "The typology is not masonry, so the index was not used. If it is masonry, state the system."
        )
        problems += survey.buildings.problem("warning", message, "typology", frame.filter("_index_unused"))
        message = _("The typology contradicts the system. Without an index the worse was used; correct one.")
        problems += survey.buildings.problem("warning", message, "typology", frame.filter("_at_odds"))
    return Stock(frame, [*problems, *indices.problems], assumptions)


def at_end(stock: pl.DataFrame, end: str) -> pl.DataFrame:
    """The stock with each index at one of the ENDS of its range."""
    return stock.with_columns(pl.col(name + end).alias(name) for name in ("index_pct", "v"))


def _with_vulnerability(frame: pl.DataFrame, coefficients: Coefficients) -> pl.DataFrame:
    conversion, shift = coefficients.index_to_v, coefficients.macroseismic.regional_shift

    def v_of(index: pl.Expr) -> pl.Expr:
        return conversion.intercept + conversion.slope * index + shift

    # Where the system is blank, the typology may say that the index is not one of masonry.
    is_other = pl.col("_no_system") & (pl.col("_material") != "masonry").fill_null(False)
    is_informed = ~is_other & (_HIGH - _LOW < 100)
    frame = frame.with_columns(_index_unused=is_other & (_HIGH - _LOW < 100)).with_columns(
        pl.when(is_informed).then(end) for end in (_LOW, _HIGH)
    )
    has_index = (_HIGH - _LOW <= _WIDEST_RANGE).fill_null(False)
    of_type = pl.col("_type_v")
    of_type = pl.when(_LOW > 0).then(of_type.clip(v_of(_LOW), v_of(_HIGH))).otherwise(of_type)
    frame = frame.with_columns(
        v=pl.when(has_index).then(v_of(_HIGH)).otherwise(of_type),
        _material=pl.when(has_index).then(pl.lit("masonry")).otherwise("_material"),
        _other_scale=has_index & pl.col("_other_scale"),
        basis=pl.when(~has_index)
        .then(pl.lit("typology"))
        .when("_other_scale")
        .then(pl.lit("index_other_scale"))
        .when(_LOW < _HIGH)
        .then(pl.lit("index_upper_end"))
        .otherwise(pl.lit("index"))
        .cast(pl.Enum(BASES)),
    )
    equivalent = ((pl.col("v") - v_of(pl.lit(0))) / conversion.slope).clip(0, 100)
    return frame.with_columns(
        index_pct=pl.when(has_index).then(_HIGH).when(_material="masonry").then(equivalent),
        type=pl.when(~has_index).then("type"),
        v_min=pl.min_horizontal(v_of(_LOW), "v"),
        v_max=pl.max_horizontal(v_of(_HIGH), "v"),
        _is_open=(_LOW < _HIGH).fill_null(False),
    )


def _assumptions(frame: pl.DataFrame, method: IndexMethod, coefficients: Coefficients) -> list[Assumption]:
    def count(condition: pl.Expr) -> int:
        return int(frame.select(condition.sum()).item())

    by_type, index = pl.col("type").is_not_null(), _("Index")
    inputs = [
        (index, _("Missing grades leave a range, and its upper end was used."), _BASIS == "index_upper_end"),
        (
            index,
            _("Rescored from the grades onto the classic scale, for which the curves were built."),
            (_BASIS != "typology") & pl.col("_rescored"),
        ),
        (
            index,
            _("On the scale “{method}”, which is not that of the curves.", method=method.name),
            pl.col("_other_scale"),
        ),
        (
            index,
            _("The concrete index has no calibrated conversion to V, so the building's type was used."),
            by_type & pl.col("_study_v").is_not_null(),
        ),
        (
            _("Structural system"),
            _(
                "Not stated, so taken as: {material}.",
                material=method.fields["system"].choices["masonry"].label,
            ),
            (_BASIS != "typology") & pl.col("_no_system"),
        ),
        (
            _("Number of storeys"),
            _("Not stated, so the type's mean V was used."),
            by_type & pl.col("_no_storeys"),
        ),
        (
            _("Seismic design"),
            _("Not stated, so concrete is taken as built without it."),
            by_type & pl.col("_no_code"),
        ),
    ]
    found = [Assumption(subject, text, count(condition), True) for subject, text, condition in inputs]
    conversion = coefficients.index_to_v
    formula = f"V = {conversion.intercept:g} + {conversion.slope:g} · Iv"
    found.append(conversion.assumption(formula, frame["index_pct"].count()))
    floor = _("The type is better than Iv = 0, where the curves by index end, so they take that value.")
    found.append(Assumption(formula, floor, count(by_type & (pl.col("index_pct") == 0))))
    return found + [
        coefficients.types[name].assumption(_("Type {name}, for lack of an index", name=name), buildings)
        for name, buildings in frame["type"].drop_nulls().value_counts().sort("type").rows()
    ]
