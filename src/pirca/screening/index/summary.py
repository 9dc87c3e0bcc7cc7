"""The statistics of one index over a survey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from pirca.screening.grading import picked
from pirca.screening.index.defects import Defects, defects
from pirca.screening.index.scoring import ADDED, LOW, IndexResult
from pirca.screening.index.standing import assumptions
from pirca.screening.statistics import Share, shares
from pirca.screening.summary import Setting, Summary, summarise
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
class IndexSummary(Summary):
    result: IndexResult
    with_index: int
    index_pct: Mapping[str, float | None]  # mean, median, min and max, over the buildings with an index
    most_vulnerable: Sequence[tuple[str, float, float]]  # id and range in per cent; none of the lowest band
    histogram: pl.DataFrame  # start (per cent), band, count
    parameters: Sequence[ParameterSummary]
    added_storey: Sequence[Share]
    worsened: tuple[int, int]  # buildings that an added storey surely moves up a band, and that it might
    defects: Defects

    @property
    def contributors(self) -> list[ParameterSummary]:
        return sorted((p for p in self.parameters if p.mean_points), key=lambda p: -p.mean_points)


def summarise_index(result: IndexResult, setting: Setting) -> IndexSummary:
    table, working, percent = result.table, result.working, pl.col("index_pct")
    keys = [band.key for band in result.method.bands]
    ranges = working.filter(pl.col("_band_min") > 0).select("id", "index_pct_min", "index_pct_max")
    spread = table.select(mean=percent.mean(), median=percent.median(), min=percent.min(), max=percent.max())
    start = (percent.clip(0, 100 - 1e-9) // BIN * BIN).alias("start")
    return IndexSummary(
        **vars(summarise(result, setting, assumptions(result), "index_pct")),
        with_index=table["index"].count(),
        index_pct=spread.row(0, named=True),
        most_vulnerable=ranges.sort("index_pct_min", descending=True, maintain_order=True).head(5).rows(),
        histogram=table.drop_nulls("index").group_by(start, "band").len("count"),
        parameters=_parameters(result),
        added_storey=shares(table[ADDED + "band"], keys) if result.has_added_storey else [],
        worsened=_worsened(working) if result.has_added_storey else (0, 0),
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
