"""The checklist, the wall areas, and each house's verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import polars as pl

from pirca.codes import nsr10
from pirca.core.assumptions import Assumption
from pirca.core.expressions import Scope
from pirca.core.formulas import Step
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.screening.ais410.method import AisMethod, Item, item_column
from pirca.screening.ais410.wall_area import wall_areas, wall_checks, with_blocks
from pirca.screening.grading import overruled, scope_of, with_quantities
from pirca.screening.rejections import aimless_walls, incomplete_storeys, without
from pirca.screening.results import MethodResult, head_columns, settled, storey_assumptions
from pirca.screening.summary import Setting, Summary, summarise
from pirca.screening.working import in_report_order, quantity_assumptions, traced
from pirca.survey import elements
from pirca.survey.model import Survey, column_or_null

VERDICT = "verdict:"
_PLASTER_ITEM = "5.3"
_OF_WALLS = (
    "block_type",
    "plastered_faces",
    "finish",
    "is_bare",
    "unit_strength",
    "hazard_zone",
    "soil_nsr",
    "roof_covering",
)
_CARRIED = (
    *_OF_WALLS,
    "sa",
    "masonry_workmanship",
    "clear_height",
    "typed_height",
    "typed_weight",
    "wall_kind",
    "no_ties",
)
_SYMBOLS = {
    "n": "N",
    "sa": "S_a",
    "cb": "C_B",
    "cq": "C_Q",
    "cp": "C_P",
    "cw": "C_W",
    "r": "R",
    "walls": "Σ(t·L·CN)",
    "area": "A_c",
}


@dataclass(frozen=True)
class AisResult(MethodResult):
    method: AisMethod
    storeys: pl.DataFrame  # a row per storey and direction

    @property
    def severity(self) -> pl.Series:
        return -self.table["index"]

    @cached_property
    def details(self) -> dict[str, pl.DataFrame]:
        name = pl.lit(self.method.name).alias("method")

        def known(value: str) -> pl.Expr:
            return settled(f"{value}_min", f"{value}_max")

        by_storey = self.storeys.select(
            "id",
            name,
            "storey",
            "direction",
            "r",
            "cb",
            **{factor: known(factor) for factor in ("cq", "cp", "cw")},
            existing_pct="existing",
            formula_pct=known("formula"),
            minimum_pct=known("minimum"),
            required_pct=known("required"),
            required_pct_min="required_min",
            required_pct_max="required_max",
            verdict="verdict",
        )
        verdicts = self.working.select(
            "id", name, pl.col(f"^{VERDICT}.*$").name.map(lambda column: column.removeprefix(VERDICT))
        )
        items = verdicts.with_row_index().unpivot(
            index=["index", "id", "method"], variable_name="item", value_name="verdict"
        )
        return {"by_storey": by_storey, "checklist": items.sort("index", maintain_order=True).drop("index")}

    def steps(self, row: Mapping[str, Any] | None = None) -> list[Step]:
        """The two formulas, with the values of one storey and direction if they are all known."""
        formula = f"{self.method.spec.base_pct:g} * n * sa * cb * cq * cp * cw / r"
        required = Step(_("Required wall area, by formula"), "PAM_req", formula, _SYMBOLS, unit="%")
        existing = Step(_("Existing wall area"), "PAM_exist", "100 * walls / area", _SYMBOLS, unit="%")
        if row is None:
            return [required, existing]
        values = {
            "n": row["storeys"],
            "sa": row["_sa"],
            "cb": row["cb"],
            "r": row["r"],
            "walls": row["effective"] or 0,
            "area": row["area"],
        }
        values |= {name: row[f"{name}_max"] for name in ("cq", "cp", "cw")}
        pairs = ((required, row["formula_max"]), (existing, row["existing"]))
        return [replace(step, values=values, result=result) for step, result in pairs if result is not None]


def assess(survey: Survey, method: AisMethod) -> AisResult:
    survey = elements.with_counted_storeys(survey)
    facts = elements.building_facts(survey)
    facts = _with_site_factor(facts).with_columns(
        typed_height=column_or_null(facts, "height"),
        wall_kind=elements.default_wall_kind(facts),
        no_ties=elements.has_no_ties(facts, survey),
        typed_weight=pl.lit(
            survey.buildings.frame.select(column_or_null(survey.buildings.frame, "weight")).to_series()
        ),
        is_bare=column_or_null(facts, "finish", pl.String).eq_missing("none")
        | column_or_null(facts, item_column(_PLASTER_ITEM), pl.String).eq_missing("fail"),
    )
    storeys = elements.levels(with_quantities(facts, method), survey, _CARRIED).with_columns(
        clear=_clear_height()
    )
    walls = elements.walls_on(storeys, survey, ("clear", "storeys", *(f"_{name}" for name in _OF_WALLS)))
    rejections = [
        *incomplete_storeys(survey, storeys, walls[elements.LEVEL], method.name),
        *aimless_walls(survey),
        *survey.buildings.problem(
            "error",
            _("AIS 410 covers only use group I, whose use factor is 1. Assess this building another way."),
            "use_factor",
            facts.filter(column_or_null(facts, "use_factor") > 1),
        ),
    ]
    survey = without(survey, rejections)
    facts, storeys = (
        rows.join(survey.buildings.frame, "id", "semi", maintain_order="left") for rows in (facts, storeys)
    )

    walls = with_blocks(walls, method.spec)
    rows = wall_areas(storeys, walls, method.spec)
    working = with_quantities(
        facts.join(wall_checks(walls, rows, method.spec), "id", maintain_order="left"), method
    )
    scope = scope_of(working, method)
    working = working.with_columns(
        _verdict(item, column_or_null(working, item_column(number), pl.String).cast(pl.String), scope).alias(
            VERDICT + number
        )
        for number, item in method.spec.checklist.items()
    )
    working = _with_totals(working, rows, method)
    table = working.select(
        *head_columns(method),
        "governing_storey",
        "governing_direction",
        "wall_area_verdict",
        "items_failed",
        "items_not_checked",
    )
    problems = (
        *rejections,
        *overruled(survey.buildings, method, working),
        *_doubts(survey, working, rows, method),
    )
    return AisResult(method, table, working, problems, rows)


def summarise_ais(result: AisResult, setting: Setting) -> Summary:
    method, working, rows = result.method, result.working, result.storeys
    everywhere = pl.repeat(True, working.height, eager=True)
    needed = {"sa": everywhere, "soil_nsr": ~working["all_confined"] | working["_fa_from_soil"]}
    needed["total_height"] = (
        working[VERDICT + "2.1"] != "not_checked" if VERDICT + "2.1" in working.columns else ~everywhere
    )
    found = quantity_assumptions(method, working, traced(method, working, needed)) + storey_assumptions(
        working, rows
    )
    untested = rows.filter(pl.col("_unit_strength").is_null())["id"].n_unique()
    found.append(
        Assumption(
            _("Unit strength"),
            _("Not tested, so taken as the standard's value, for which CB = 1."),
            untested,
            True,
        )
    )
    return summarise(result, setting, in_report_order(found, result))


def _clear_height() -> pl.Expr:
    """One clear height is typed for the house, so a storey taller than the others adds the difference."""
    clear, height = pl.col("_clear_height"), pl.col("height")
    raised = (clear + height - height.min().over("id")).clip(upper_bound=height)
    return pl.coalesce(pl.max_horizontal(clear, raised), height, "_typed_height")


def _with_site_factor(facts: pl.DataFrame) -> pl.DataFrame:
    """Fa from the soil profile, D if it is not known, where no microzone or typed value gives it."""
    aa, soil = (
        column_or_null(facts, "aa"),
        column_or_null(facts, "soil_nsr", pl.String).cast(pl.String).fill_null("D"),
    )
    pairs = facts.select(soil=soil, aa=aa).drop_nulls().unique().rows()
    tabulated = pl.coalesce(
        None, *(pl.when((soil == name) & (aa == at)).then(nsr10.fa(name, at)) for name, at in pairs)
    ).cast(pl.Float64)
    given = column_or_null(facts, "fa")
    return facts.with_columns(
        fa=pl.coalesce(given, tabulated),
        av=pl.coalesce(
            column_or_null(facts, "av"),
            pl.when(column_or_null(facts, "microzone").is_not_null()).then(nsr10.BOGOTA_AV),
        ),
        _fa_from_soil=pl.coalesce(given, column_or_null(facts, "sa")).is_null() & aa.is_not_null(),
    )


def _verdict(item: Item, typed: pl.Expr, scope: Scope) -> pl.Expr:
    """A failure, typed or measured, governs. A blank is not checked."""

    def holds(formula: str | None) -> pl.Expr:
        condition = scope.condition(formula) if formula else None
        return pl.lit(None, pl.Boolean) if condition is None else condition

    fails = (typed == "fail") | ~holds(item.passes_when) | holds(item.fails_when)
    return (
        pl.when((typed == "stop") | holds(item.stops_when) | (fails & item.stops))
        .then(pl.lit("stop"))
        .when(fails)
        .then(pl.lit("fail"))
        .when((typed == "pass") | holds(item.passes_when))
        .then(pl.lit("pass"))
        .when(((typed == "not_applicable") & (not item.always_applies)) | holds(item.not_applicable_when))
        .then(pl.lit("not_applicable"))
        .otherwise(pl.lit("not_checked"))
    )


def _with_totals(working: pl.DataFrame, rows: pl.DataFrame, method: AisMethod) -> pl.DataFrame:
    def whole(ratio: pl.Expr) -> pl.Expr:
        return pl.when(ratio.null_count() == 0).then(ratio.min())

    low, high, verdict = (
        pl.col("existing") / pl.col("required_max"),
        pl.col("existing") / pl.col("required_min"),
        pl.col("verdict"),
    )
    totals = rows.group_by("id").agg(
        index_min=whole(low),
        index_max=high.min(),
        governing_storey=pl.col("storey").get(high.arg_min(), null_on_oob=True),
        governing_direction=pl.col("direction").get(high.arg_min(), null_on_oob=True),
        wall_area_verdict=pl.when((verdict == "fail").any())
        .then(pl.lit("fail"))
        .when((verdict == "pass").all())
        .then(pl.lit("pass"))
        .otherwise(pl.lit("not_checked")),
    )
    items = [pl.col(VERDICT + number) for number in method.spec.checklist]

    def count(*verdicts: str) -> pl.Expr:
        return pl.sum_horizontal(0, *(item.is_in(verdicts) for item in items))

    area = pl.col("wall_area_verdict")
    lowest = (
        pl.when(count("stop") > 0).then(2).when((count("fail") > 0) | (area == "fail")).then(1).otherwise(0)
    )
    return working.join(totals, "id", maintain_order="left").with_columns(
        index=settled("index_min", "index_max"),
        items_failed=count("fail", "stop"),
        items_not_checked=count("not_checked"),
        _band_min=lowest,
        _band_max=pl.max_horizontal(
            lowest, ((count("not_checked") > 0) | (area == "not_checked")).cast(pl.Int32)
        ),
    )


def _doubts(survey: Survey, working: pl.DataFrame, rows: pl.DataFrame, method: AisMethod) -> list[Problem]:
    table, problems = survey.buildings, []
    for number in method.spec.checklist:
        if (column := item_column(number)) in working.columns:
            wrong = pl.col(column).is_in(["pass", "not_applicable"]) & pl.col(VERDICT + number).is_in(
                ["fail", "stop"]
            )
            message = _(
                "Item {number} is marked as met, but the measurements fail it. It counts as failed.",
                number=number,
            )
            problems += table.problem("warning", message, column, working.filter(wrong))
    for column in (column for column in method.always_applying if column in working.columns):
        waived = working.filter(pl.col(column) == "not_applicable")
        message = _("This item applies to every house, so “Does not apply” counts as a blank. Check it.")
        problems += table.problem("warning", message, column, waived)
    low = _("Sa is lower than 2.5 · Aa · Fa, and was used as typed. Check that it is not Aa.")
    plateau = 2.5 * column_or_null(working, "aa") * pl.col("fa")
    problems += table.problem(
        "warning", low, "sa", working.filter(column_or_null(working, "sa") < 0.95 * plateau)
    )
    last_row = pl.when("confined").then(method.spec.minimum_sa[-1]).otherwise(1.0)
    for condition, message in [
        (
            pl.col("_sa").is_null(),
            _(
                "The wall area cannot be checked without Sa. Give Sa, the microzone, or Aa and the soil. "
                "Soil F needs a site study."
            ),
        ),
        (
            pl.col("plaster_ignored"),
            _("Plastered faces were not counted, since the finish is bare or the plaster fails its item."),
        ),
        (
            pl.col("lacks_block"),
            _("The wall area cannot be checked without the kind of masonry block. Add it."),
        ),
        (
            pl.col("lacks_cw") & pl.col("cw_max").is_null(),
            _("The standard has no CW for this block. Give the storeys' weight."),
        ),
        (
            pl.col("_sa") > last_row + 1e-9,
            _("Sa lies beyond the standard's table, whose minimum wall area was extrapolated."),
        ),
    ]:
        problems += table.problem(
            "warning", message, None, working.join(rows.filter(condition), "id", "semi")
        )
    return problems
