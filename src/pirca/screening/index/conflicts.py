"""Rows that an index cannot take, and typed values that the rest of the row contradicts."""

import polars as pl

from pirca.core.messages import _
from pirca.core.problems import ROW, Problem
from pirca.screening.grading import BEST, WORST, overruled
from pirca.screening.index.method import IndexMethod
from pirca.screening.rejections import aimless_walls, without
from pirca.survey.model import Survey
from pirca.survey.vocabulary import GRADES

_PRINTED_ROUNDING = 0.5  # per cent: studies print the index as a whole number


def unassessable(survey: Survey, method: IndexMethod) -> tuple[Survey, list[Problem]]:
    """The survey without the buildings that this method cannot assess, and why."""
    table, problems = survey.buildings, []
    frame = table.frame
    for key, parameter in method.parameters.items():
        if key in frame.columns and len(parameter.scores) < len(GRADES):
            message = _(
                "Class {value} does not exist in “{method}”; expected A to {last}. Check the grade and the "
                "system.",
                method=method.name,
                last=GRADES[len(parameter.scores) - 1],
            )
            rows = frame.filter(pl.col(key).to_physical() >= len(parameter.scores))
            problems += table.problem("error", message, key, rows, value=pl.col(key))
    if "index_points" in frame.columns:
        message = _(
            "{value} is above {top:g}, the maximum of “{method}”. Check the value and the scale.",
            top=method.maximum,
            method=method.name,
        )
        rows = frame.filter(pl.col("index_points") > method.maximum)
        problems += table.problem("error", message, "index_points", rows, value=pl.col("index_points"))
    problems += aimless_walls(survey, pl.col("storey") == 1)
    return without(survey, problems), problems


def conflicts(survey: Survey, method: IndexMethod, working: pl.DataFrame, known_index: str) -> list[Problem]:
    table, problems = survey.buildings, []
    letters = pl.lit(pl.Series(GRADES))
    for key in method.parameters.keys() & working.columns:
        typed, best, worst = pl.col(key).to_physical(), pl.col(BEST + key), pl.col(WORST + key)
        rows = working.select(ROW, "id", key, best, worst).filter(~typed.is_between(best, worst))
        span = pl.when(best == worst).then(pl.lit("")).otherwise("–" + letters.gather(worst))
        message = _(
            "{parameter} is graded {value}, but the observations give {measured} in “{method}”. "
            "The worse was used; correct whichever is wrong.",
            parameter=method.title_of(key),
            method=method.name,
        )
        problems += table.problem(
            "warning", message, key, rows, value=pl.col(key), measured=letters.gather(best) + span
        )
    problems += overruled(table, method, working)
    if known_index in working.columns:
        known, slack = pl.col(known_index), _PRINTED_ROUNDING * method.maximum / 100
        rows = working.filter(~known.is_between(pl.col("index_min") - slack, pl.col("index_max") + slack))
        message = _(
            "The typed index ({value} %) does not follow from the grades in “{method}”, and was not used. "
            "Check the grades and the scale.",
            method=method.name,
        )
        column = "index_pct" if "index_pct" in table.headers else "index_points"
        problems += table.problem(
            "warning", message, column, rows, value=(100 * known / method.maximum).round(2)
        )
    if "walls" in survey.parts and "wall_area_x" in working.columns:
        message = _(
            "No bearing wall runs in one of the two directions. If some were left out of the walls table, "
            "add them."
        )
        rows = working.filter(pl.min_horizontal("wall_area_x", "wall_area_y") < 1e-9)
        problems += table.problem("warning", message, None, rows)
    return sorted(problems, key=lambda problem: problem.column or "")
