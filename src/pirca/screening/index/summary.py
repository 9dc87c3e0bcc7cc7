"""The statistics of one index over a survey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from pirca.screening.index.defects import Defects, defects
from pirca.screening.index.scoring import ADDED, LOW, IndexResult, picked
from pirca.screening.index.standing import assumptions
from pirca.screening.results import Assumption
from pirca.screening.statistics import Share, by_group, reachable, shares
from pirca.survey.vocabulary import GRADES

BIN = 5  # per cent


@dataclass(frozen=True)
class ParameterSummary:
    key: str
    classes: Sequence[Share]
    defective: int  # buildings in which it is known to be a defect
    mean_points: float  # an open grade counts as its best possible class
    contribution: float  # its share of all the points


@dataclass(frozen=True)
class IndexSummary:
    result: IndexResult
    bands: Sequence[Share]
    with_index: int
    index_pct: Mapping[str, float | None]  # mean, median, min and max, over the buildings with an index
    most_vulnerable: Sequence[tuple[str, float, float]]  # id and range in per cent; none of the lowest band
    could_be_worst: int  # undecided buildings whose range reaches the highest band
    histogram: pl.DataFrame  # start (per cent), band, count
    parameters: Sequence[ParameterSummary]
    groups: Mapping[str, pl.DataFrame]
    house_bands: Sequence[Share]  # counting each house of a row block; empty without row blocks
    added_storey: Sequence[Share]
    worsened: tuple[int, int]  # buildings that an added storey surely moves up a band, and that it might
    assumptions: Sequence[Assumption]
    defects: Defects

    @property
    def contributors(self) -> list[ParameterSummary]:
        return sorted((p for p in self.parameters if p.mean_points), key=lambda p: -p.mean_points)


def summarise(
    result: IndexResult, houses: pl.DataFrame, groups: Mapping[str, pl.Expr], sampled: float
) -> IndexSummary:
    """`groups` gives, for each grouping's name, its value in the working."""
    table, working = result.table, result.working
    keys = [band.key for band in result.method.spec.bands]
    percent, undecided = pl.col("index_pct"), pl.col("band").is_null()
    per_block = houses.group_by(id="row_block").len()
    of_houses = table.join(per_block, "id", "left").select(
        pl.col("band").repeat_by(pl.col("len").fill_null(1)).explode()
    )
    return IndexSummary(
        result=result,
        bands=shares(
            table["band"], keys, sampled, reachable(working["_band_min"], working["_band_max"], keys)
        ),
        with_index=table["index"].count(),
        index_pct=table.select(
            mean=percent.mean(), median=percent.median(), min=percent.min(), max=percent.max()
        ).row(0, named=True),
        most_vulnerable=working.filter(pl.col("_band_min") > 0)
        .select("id", "index_pct_min", "index_pct_max")
        .sort("index_pct_min", descending=True, maintain_order=True)
        .head(5)
        .rows(),
        could_be_worst=working.filter(undecided & (pl.col("_band_max") == len(keys) - 1)).height,
        histogram=table.drop_nulls("index")
        .group_by((percent.clip(0, 100 - 1e-9) // BIN * BIN).alias("start"), "band")
        .len("count"),
        parameters=_parameters(result),
        groups={
            name: by_group(table, working.select(value).to_series(), keys) for name, value in groups.items()
        },
        house_bands=shares(of_houses["band"], keys) if of_houses.height > table.height else [],
        added_storey=shares(table[ADDED + "band"], keys, sampled) if result.has_added_storey else [],
        worsened=_worsened(working) if result.has_added_storey else (0, 0),
        assumptions=assumptions(result),
        defects=defects(result),
    )


def _parameters(result: IndexResult) -> list[ParameterSummary]:
    parameters = result.method.parameters
    points = result.working.select(
        picked(p.points, pl.col(LOW + key), pl.Float64()).alias(key) for key, p in parameters.items()
    )
    means = points.mean().row(0, named=True)
    total = sum(means.values()) or 1.0
    return [
        ParameterSummary(
            key,
            shares(result.table[key], GRADES[: len(parameter.scores)]),
            sum(
                count
                for rank, count in result.working[LOW + key].value_counts().rows()
                if parameter.is_defect(rank)
            ),
            means[key],
            means[key] / total,
        )
        for key, parameter in parameters.items()
    ]


def _worsened(working: pl.DataFrame) -> tuple[int, int]:
    surely = working[f"_{ADDED}band_min"] > working["_band_max"]
    rises = working[f"{ADDED}index_max"] > working["index_max"]
    possibly = ~surely & rises & (working[f"_{ADDED}band_max"] > working["_band_min"])
    return int(surely.sum()), int(possibly.sum())
