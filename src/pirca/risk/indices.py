"""Each building's index on the scale for which the damage curves were built."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import cast

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.problems import ROW, Problem
from pirca.screening.index.method import IndexMethod
from pirca.screening.index.scoring import HIGH, LOW, IndexResult, score, total_points
from pirca.screening.index.standing import assumptions
from pirca.screening.kinds import built_in_method
from pirca.screening.screening import allotted, can_be_graded
from pirca.survey.model import Survey

_SCHEMA = pl.Schema(
    {ROW: pl.UInt32()}
    | dict.fromkeys(["index_pct_min", "index_pct_max", "_study_v"], pl.Float64())
    | dict.fromkeys(["_rescored", "_other_scale"], pl.Boolean())
)


@dataclass(frozen=True)
class Indices:
    frame: pl.DataFrame
    results: Sequence[IndexResult]

    @property
    def problems(self) -> list[Problem]:
        return [problem for result in self.results for problem in result.problems]

    def assumptions(self, rows: pl.Series) -> list[Assumption]:
        """The assumed inputs on which the indices of these rows rest."""
        used = (replace(r, working=r.working.filter(pl.col(ROW).is_in(rows.implode()))) for r in self.results)
        return [a for result in used for a in assumptions(result) if a.is_input and a.value is not None]


NO_INDICES = Indices(_SCHEMA.to_frame(), ())


def indices_of(survey: Survey, method: IndexMethod) -> Indices:
    if not can_be_graded(survey):
        return NO_INDICES
    table = survey.buildings
    results = [
        score(
            replace(survey, buildings=replace(table, frame=table.frame.filter(takes))),
            cast(IndexMethod, each),
        )
        for each, takes in allotted(survey, [method])[0]
    ]
    frames = [NO_INDICES.frame, *map(_on_classic_scale, results)]
    return Indices(pl.concat(frames, how="diagonal_relaxed"), results)


@cache
def _classic() -> IndexMethod:
    return cast(IndexMethod, built_in_method("benedetti-petrini"))


def _on_classic_scale(result: IndexResult) -> pl.DataFrame:
    method, classic, working = result.method, _classic(), result.working
    own = [pl.col("index_pct_min"), pl.col("index_pct_max")]
    if method.spec.material == "concrete":
        return working.select(ROW, _study_v=pl.col("index_pct") / 100)
    points, classic_points = ({key: p.points for key, p in m.parameters.items()} for m in (method, classic))
    is_classic = points == classic_points
    is_alike = {key: len(p) for key, p in points.items()} == {
        key: len(p) for key, p in classic_points.items()
    }
    if is_classic or not is_alike:
        return working.select(ROW, *own, _rescored=False, _other_scale=not is_classic)
    low, high = (
        100 * total_points({key: pl.col(end + key) for key in points}, classic) / classic.maximum
        for end in (LOW, HIGH)
    )
    # A typed index has closed the range that the grades leave open.
    is_typed = (own[0] == own[1]) & (low < high)
    return working.select(
        ROW,
        index_pct_min=pl.when(is_typed).then(own[0]).otherwise(low),
        index_pct_max=pl.when(is_typed).then(own[1]).otherwise(high),
        _rescored=~is_typed,
        _other_scale=is_typed,
    )
