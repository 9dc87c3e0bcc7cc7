"""What the results say about the survey as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pirca.survey.sampling import wilson_interval

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Share:
    key: str | None  # None: the data do not decide
    count: int
    share: float
    low: float
    high: float


def shares(values: pl.Series, keys: Sequence[str], sampled: float = 0.0) -> list[Share]:
    """Each key's share of all the values, with its confidence interval, and last the undecided, if any."""
    counts = dict(values.value_counts().rows())
    return [
        Share(key, count, count / len(values), *wilson_interval(count, len(values), CONFIDENCE, sampled))
        for key in (*keys, None)
        if (count := counts.get(key, 0)) or key is not None
    ]


def by_group(table: pl.DataFrame, groups: pl.Series, bands: Sequence[str]) -> pl.DataFrame:
    """Per group: buildings, those in each band (`in_<band>`), undecided, and mean and highest index."""
    group, percent = pl.col("group"), pl.col("index_pct")
    summary = (
        table.with_columns(group=groups)
        .group_by("group")
        .agg(
            pl.len().alias("buildings"),
            *((pl.col("band") == band).sum().alias(f"in_{band}") for band in bands),
            undecided=pl.col("band").null_count(),
            mean_index_pct=percent.mean(),
            max_index_pct=percent.max(),
        )
    )
    if groups.dtype != pl.String:
        return summary.sort(group, nulls_last=True)
    number = group.str.extract("([0-9]+)").cast(pl.Float64)
    return summary.sort(group.str.replace("[0-9].*", "").str.to_lowercase(), number, group, nulls_last=True)
