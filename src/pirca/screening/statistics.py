"""What the results say about the survey as a whole."""

from collections.abc import Mapping, Sequence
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


def shares(
    values: pl.Series, keys: Sequence[str], sampled: float = 0.0, might_be: Mapping[str, int] | None = None
) -> list[Share]:
    """Each key's share of all the values, with its confidence interval, and last the undecided, if any.

    An interval's upper end counts the undecided that might have that key: all, unless `might_be` says.
    """
    counts, total = dict(values.value_counts().rows()), len(values)
    found = []
    for key in (*keys, *([None] if None in counts else [])):
        count = counts.get(key, 0)
        open_cases = 0 if key is None else might_be[key] if might_be else counts.get(None, 0)
        low = wilson_interval(count, total, CONFIDENCE, sampled)[0]
        high = wilson_interval(count + open_cases, total, CONFIDENCE, sampled)[1]
        found.append(Share(key, count, count / total, low, high))
    return found


def reachable(lowest: pl.Series, highest: pl.Series, keys: Sequence[str]) -> dict[str, int]:
    """For each key, the undecided whose range of positions in `keys` takes it in."""
    return {
        key: int(((lowest < highest) & (lowest <= i) & (highest >= i)).sum()) for i, key in enumerate(keys)
    }


def by_group(table: pl.DataFrame, groups: pl.Series, bands: Sequence[str], value: str) -> pl.DataFrame:
    """Per group: buildings, those in each band (`in_<band>`), undecided, and the value's mean and
    extremes.
    """
    group = pl.col("group")
    summary = (
        table.with_columns(group=groups)
        .group_by("group")
        .agg(
            pl.len().alias("buildings"),
            *((pl.col("band") == band).sum().alias(f"in_{band}") for band in bands),
            undecided=pl.col("band").null_count(),
            **{f"{name}_{value}": getattr(pl.col(value), name)() for name in ("mean", "min", "max")},
        )
    )
    if groups.dtype != pl.String:
        return summary.sort(group, nulls_last=True)
    number = group.str.extract("([0-9]+)").cast(pl.Float64)
    return summary.sort(group.str.replace("[0-9].*", "").str.to_lowercase(), number, group, nulls_last=True)
