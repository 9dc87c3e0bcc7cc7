"""Users' fragility and vulnerability curves, from tables."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import Table
from pirca.core.messages import Message, _
from pirca.core.problems import Place, Problem
from pirca.core.spelling import fold
from pirca.files.nrml import nrml_fragility
from pirca.files.reading import input_file, read_bytes, read_toml
from pirca.files.shaking_tables import shaking_columns
from pirca.files.single_tables import refuse, whole_table
from pirca.files.tables import open_file
from pirca.files.xml import MAX_XML_BYTES, is_xml
from pirca.risk.fragility import Curves, FragilitySet, Lognormal, grade_named, grades_of
from pirca.risk.own_curves import HIGHEST, CurveTable, polynomial_curves
from pirca.risk.shaking import PGA, measure_named
from pirca.survey.model import InputFile, column_or_null
from pirca.survey.vocabulary import building_fields, method_fields

_STRONG = 0.9  # g: few houses stand this much without damage
_NOTICEABLE = 0.001  # probability by which two curves cross


def read_fragility(path: Path) -> tuple[FragilitySet, list[Problem], InputFile]:
    data, place = read_bytes(path, MAX_XML_BYTES), Place(path.name)
    found = nrml_fragility(path.name, data) if is_xml(data) else _tabled_fragility(path)
    for name, curves in found.curves.items():
        if isinstance(curves, Lognormal) and (falls := np.flatnonzero(np.diff(curves.medians) < 0)).size:
            raise InputError(
                _(
                    "{file}: the curves of “{name}” cross: the median of “{worse}” is below that of "
                    "“{milder}”. Check the values, and list the states from the slightest.",
                    file=path.name,
                    name=name,
                    milder=found.states[falls[0]],
                    worse=found.states[falls[0] + 1],
                )
            )
    problems = []
    if crossed := {
        name: gap for name, curves in found.curves.items() if (gap := curves.crossing) > _NOTICEABLE
    }:
        message = _(
            "The curves of {names} cross, by up to {gap:.3f}. There, the worse state was held to the milder "
            "one's probability.",
            names=list(crossed)[:10],
            gap=max(crossed.values()),
        )
        problems.append(Problem("warning", place, message))
    strong = [
        n
        for n, c in found.curves.items()
        if isinstance(c, Lognormal) and c.measure == PGA and c.medians[0] > _STRONG
    ]
    if strong:
        message = _(
            "The first median of {names} is above {pga:g} g. Check that it is not in m/s².",
            names=strong[:10],
            pga=_STRONG,
        )
        problems.append(Problem("warning", place, message))
    if found.grades is None:
        message = _(
            "The states {states} do not say which damage grades they are, so cost and people are left out. "
            "Name them D1 to D5, or slight, moderate, extensive and complete.",
            states=list(found.states),
        )
        problems.append(Problem("warning", place, message))
    return found, problems, input_file(path, data)


def _tabled_fragility(path: Path) -> FragilitySet:
    fields = [
        method_fields("curves")[name] for name in ("state", "median", "beta", "measure", "period_s", "grade")
    ]
    table = whole_table(open_file(path), [replace(building_fields()["typology"], required=True), *fields])
    rows = table.frame
    measure, period = (
        column_or_null(rows, "measure", pl.String).fill_null(PGA),
        column_or_null(rows, "period_s"),
    )
    typed = (
        pl.when(period.is_not_null() & (measure != PGA)).then(pl.format("SA({})", period)).otherwise(measure)
    )
    rows = rows.with_columns(
        measure=typed.map_elements(measure_named, pl.String),
        grade=column_or_null(rows, "grade"),
        key=pl.col("state").map_elements(fold, pl.String),
    )
    states = rows.unique("key", keep="first", maintain_order=True)
    ranks = [grade or grade_named(state) for state, grade in states.select("state", "grade").rows()]
    if all(ranks):
        states = states.sort(pl.Series(ranks, dtype=pl.Float64), maintain_order=True)
    every_state = _(
        "“{value}” lacks one of the states {states}. Give every typology the same states.",
        states=list(states["state"]),
    )
    for failed, column, message in [
        (
            pl.col("measure").is_null(),
            "measure",
            _("Write the measure as PGA, or as SA(0.3) with its period."),
        ),
        (
            ~pl.struct("typology", "key").is_first_distinct(),
            "state",
            _("This state of “{value}” is listed twice."),
        ),
        (pl.len().over("typology") < states.height, "typology", every_state),
        (
            pl.col("measure").n_unique().over("typology") > 1,
            "measure",
            _("Give all the states of “{value}” one measure."),
        ),
        (
            pl.col("grade").n_unique().over("key") > 1,
            "grade",
            _("Give this state the same grade in every row."),
        ),
        (
            pl.col("grade").is_null() & (pl.col("grade").count() > 0),
            "grade",
            _("Give every state its grade, or none."),
        ),
    ]:
        _check(table, rows.filter(failed), column, message)
    ordered = states.select("key").join(rows, "key", maintain_order="left_right")
    curves: dict[str, Curves] = {
        name: Lognormal(group["measure"][0], 0, group["median"].to_list(), group["beta"].to_list())
        for (name,), group in ordered.group_by("typology", maintain_order=True)
    }
    grades = (
        grades_of(states["state"].to_list()) if states["grade"].has_nulls() else states["grade"].to_list()
    )
    return FragilitySet(path.name, states["state"].to_list(), grades, curves)


def read_own_curve(path: Path) -> tuple[CurveTable, InputFile]:
    if path.suffix.lower() == ".toml":
        content, file = read_toml(path)
        return polynomial_curves(path.name, content), file
    source, known = open_file(path), {**building_fields(), **method_fields("curves")}
    table = whole_table(
        source, [known[name] for name in ("pga", "intensity", *HIGHEST, "typology", "index_pct")]
    )
    shaking, problems = shaking_columns(table)
    refuse(problems)
    outputs, keys = (
        [name for name in names if name in table.headers] for names in (HIGHEST, ("typology", "index_pct"))
    )
    if not len(shaking) == len(outputs) == len(keys) == 1:
        raise InputError(
            _(
                "{place} needs three columns: “index_pct” or “typology”; “pga_g” or “intensity”; and "
                "“damage_ratio” (0 to 1), “damage_pct” or “mean_grade” (0 to 5).",
                place=table.place.words,
            )
        )
    ((measure, levels),), gives = shaking.items(), next(name for name in HIGHEST if name in outputs)
    rows = table.frame.with_columns(key=keys[0], level=pl.Series(levels).fill_nan(None), value=gives)
    is_bad = (
        pl.any_horizontal(pl.col("key", "level", "value").is_null())
        | ~pl.struct("key", "level").is_first_distinct()
    )
    refuse(
        table.problem(
            "error", _("This point is incomplete, or listed twice. Mend it."), None, rows.filter(is_bad)
        )
    )
    levels, names = rows["level"].unique().sort().to_numpy(), rows["key"].unique().sort()
    curves = (rows.filter(key=name).sort("level") for name in names)
    values = np.array([np.interp(levels, curve["level"], curve["value"], right=np.nan) for curve in curves])
    indices, typologies = (names.to_numpy(), []) if keys == ["index_pct"] else (None, names.to_list())
    return CurveTable(path.name, measure, gives, levels, indices, typologies, values), InputFile(
        path, source.sha256
    )


def _check(table: Table, rows: pl.DataFrame, column: str, message: Message) -> None:
    refuse(table.problem("error", message, column, rows, value=pl.col("typology")))
