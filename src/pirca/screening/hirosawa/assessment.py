"""Is against Iso, for every storey and direction, and each building's verdict."""

import operator
from dataclasses import dataclass
from functools import cached_property, reduce

import polars as pl

from pirca.core.expressions import comparable
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.screening.grading import BEST, WORST, class_range, overruled, picked, scope_of, with_quantities
from pirca.screening.hirosawa.capacity import CLASSES, basic_index, with_weights
from pirca.screening.hirosawa.doubts import doubts, unproven_passes
from pirca.screening.hirosawa.method import HirosawaMethod
from pirca.screening.hirosawa.remedy import with_wall_to_add
from pirca.screening.rejections import aimless_walls, incomplete_storeys, without
from pirca.screening.results import MethodResult, head_columns, settled
from pirca.survey import elements
from pirca.survey.elements import KIND_ASSUMED, LEVEL
from pirca.survey.model import OVERRULED, Survey, column_or_null, differs

_CARRIED = (
    *("height", "weight", "weight_per_area", "vm", "concrete_factor", "f", "brittle_non_bearing", "iso"),
    *("sd_min", "sd_max", "t_min", "t_max", "wall_kind", "no_ties"),
)
VERDICTS = pl.Enum(["not_vulnerable", "vulnerable"])


@dataclass(frozen=True)
class HirosawaResult(MethodResult):
    method: HirosawaMethod
    storeys: pl.DataFrame  # a row per storey and direction, with every intermediate value
    used: pl.DataFrame  # per id, whether each default that the code applies was needed

    @property
    def severity(self) -> pl.Series:
        return -self.table["ratio"]

    @cached_property
    def details(self) -> dict[str, pl.DataFrame]:
        adds = pl.when(pl.col("wall_to_add") > 0)
        by_storey = self.storeys.select(
            "id",
            pl.lit(self.method.name).alias("method"),
            "storey",
            "direction",
            (pl.col("carried") / 1e3).alias("weight_kn"),
            *((pl.col(name) / pl.col("carried")).alias(f"c_{name}") for name in CLASSES),
            "mode",
            "f",
            "e0",
            index=settled("is_min", "is_max"),
            index_min="is_min",
            index_max="is_max",
            iso="_iso",
            band="verdict",
            wall_to_add_m="wall_to_add",
            wall_to_add_kind=adds.then("wall_to_add_kind"),
            wall_to_add_thickness_m=adds.then(pl.col("wall_to_add_thickness").round(2)),
            wall_to_add_floor_pct=adds.then(
                100 * pl.col("wall_to_add") * pl.col("wall_to_add_thickness") / pl.col("area")
            ),
        )
        return {"by_storey": by_storey}


def assess(survey: Survey, method: HirosawaMethod) -> HirosawaResult:
    survey = elements.with_counted_storeys(survey)
    buildings = _buildings(survey, method)
    storeys = with_weights(elements.levels(buildings, survey, _CARRIED), method)
    storeys = storeys.with_columns(
        _axial_stress="axial_stress", _typed_height="height", height=pl.coalesce("height", "_height")
    )
    shared = ("height", "_concrete_factor")
    walls = elements.walls_on(storeys, survey, (*shared, "pressure", "_axial_stress", "_vm"))
    columns = elements.part_rows(survey, "columns").join(
        storeys.select("id", "storey", LEVEL, *shared), ["id", "storey"]
    )

    rejections = _rejections(survey, storeys, walls, columns, method)
    if rejections:
        survey = without(survey, rejections)
        buildings, storeys = (
            rows.join(survey.buildings.frame, "id", "semi", maintain_order="left")
            for rows in (buildings, storeys)
        )

    rows = with_wall_to_add(_with_verdicts(basic_index(storeys, walls, columns, method)), method)
    unproven = unproven_passes(survey, rows, columns, method)
    for problem in unproven:
        stands = (pl.col("verdict") == "vulnerable") | ~pl.col("id").is_in(problem.rows["id"].implode())
        rows = rows.with_columns(verdict=pl.when(stands).then("verdict"))
    working = _with_governing(buildings, rows)
    problems = (
        *rejections,
        *overruled(survey.buildings, method, working),
        *unproven,
        *doubts(survey, working, rows, method),
    )
    return HirosawaResult(
        method, _table(working, method), working, problems, rows, _defaults_used(walls, columns)
    )


def _buildings(survey: Survey, method: HirosawaMethod) -> pl.DataFrame:
    """The buildings with the method's quantities, and the range of SD and of T."""
    facts = elements.building_facts(survey)
    working = with_quantities(facts, method)
    scope = scope_of(working, method)
    working = working.with_columns(
        column
        for key, item in method.items.items()
        for column in class_range(key, item.rules, len(item.values), scope)
    )
    columns = {
        "wall_kind": elements.default_wall_kind(working),
        "no_ties": elements.has_no_ties(working, survey),
    }
    for name, items, combine in (
        ("sd", method.spec.configuration, operator.mul),
        ("t", method.spec.deterioration, pl.min_horizontal),
    ):
        low, high = (
            comparable(
                reduce(
                    combine,
                    (picked(item.values, pl.col(end + key), pl.Float64()) for key, item in items.items()),
                    pl.lit(1.0),
                )
            )
            for end in (WORST, BEST)
        )
        # A typed value stands, unless what was observed already makes it lower.
        typed = column_or_null(working, name)
        stands = typed <= high
        columns |= {
            f"{name}_min": pl.when(stands).then(typed).otherwise(low),
            f"{name}_max": pl.when(stands).then(typed).otherwise(high),
            OVERRULED + name: (typed > high) & differs(typed, high),
        }
    return working.with_columns(**columns, iso=column_or_null(working, "iso"))


def _rejections(
    survey: Survey, storeys: pl.DataFrame, walls: pl.DataFrame, columns: pl.DataFrame, method: HirosawaMethod
) -> list[Problem]:
    problems = incomplete_storeys(survey, storeys, pl.concat([walls[LEVEL], columns[LEVEL]]), method.name)
    if not method.adds_directions:
        problems += aimless_walls(survey)
    if table := survey.parts.get("walls"):
        is_concrete = pl.col("kind") == "concrete"
        message = _("A concrete wall is over three times as long as it is thick. List this one as a column.")
        problems += table.problem(
            "error",
            message,
            "length",
            walls.filter(is_concrete, comparable(pl.col("length") / pl.col("thickness")) <= 3),
        )
        if method.spec.counts_masonry:
            message = _(
                "The code gives no shear strength for these masonry units. Type the strength, from tests."
            )
            unknown = walls.filter(~is_concrete, pl.coalesce("vm", "_vm").is_null())
            problems += survey.buildings.problem(
                "error", message, "vm", survey.buildings.frame.join(unknown, "id", "semi")
            )
    return problems


def _with_verdicts(rows: pl.DataFrame) -> pl.DataFrame:
    """Equality passes."""
    rows = rows.with_columns(
        comparable(pl.col("_iso")),
        **{
            f"is_{end}": comparable(pl.col("e0") * pl.col(f"_sd_{end}") * pl.col(f"_t_{end}"))
            for end in ("min", "max")
        },
    )
    verdict = pl.when((pl.col("is_max") < pl.col("_iso")) | (pl.col("is_max") == 0)).then(
        pl.lit("vulnerable")
    )
    return rows.with_columns(
        verdict=verdict.when(pl.col("is_min") >= pl.col("_iso")).then(pl.lit("not_vulnerable")).cast(VERDICTS)
    )


def _with_governing(buildings: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    shown = ("storey", "direction", "is_min", "is_max", "verdict", "wall_to_add")
    governing = (
        rows.sort("is_min", maintain_order=True)
        .unique("id", keep="first")
        .select("id", pl.col(shown).name.prefix("_governing_"))
    )
    totals = rows.group_by("id").agg(_wall_to_add_total=pl.col("wall_to_add").sum().round(2))
    low, high, verdict = (
        pl.col("_governing_is_min"),
        pl.col("_governing_is_max"),
        pl.col("_governing_verdict").to_physical(),
    )
    return buildings.join(governing.join(totals, "id"), "id", maintain_order="left").with_columns(
        index=pl.when(low == high).then(low),
        index_min=low,
        index_max=high,
        _band_min=verdict.fill_null(0),
        _band_max=verdict.fill_null(1),
    )


def _table(working: pl.DataFrame, method: HirosawaMethod) -> pl.DataFrame:
    fails = pl.when(pl.col("_band_min") == 1)
    may_fail = pl.when((pl.col("_band_max") == 1) & pl.col("iso").is_not_null())
    return working.select(
        *head_columns(method),
        "iso",
        ratio=pl.col("index") / pl.col("iso"),
        **{name: settled(f"{name}_min", f"{name}_max") for name in ("sd", "t")},
        governing_storey="_governing_storey",
        governing_direction="_governing_direction",
        turning_iso=fails.then("index_min"),
        wall_to_add_m=may_fail.then("_governing_wall_to_add"),
        wall_to_add_total_m=may_fail.then("_wall_to_add_total"),
    )


def _defaults_used(walls: pl.DataFrame, columns: pl.DataFrame) -> pl.DataFrame:
    is_concrete = pl.col("kind") == "concrete"
    of_walls = walls.select(
        "id",
        KIND_ASSUMED,
        vm=~is_concrete & pl.col("vm").is_null(),
        concrete=is_concrete,
        end_columns=is_concrete & pl.col("end_columns").is_null(),
        shared_stress=~is_concrete
        & (pl.col("kind") != "infill")
        & pl.coalesce("axial_stress", "tributary_width", "_axial_stress").is_null(),
    )
    of_columns = columns.select("id", concrete=True, clear_height=pl.col("clear_height").is_null())
    return pl.concat([of_walls, of_columns], how="diagonal").group_by("id").agg(pl.all().any())
