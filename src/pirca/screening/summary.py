"""What any method's results say about the survey as a whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.screening.results import MethodResult
from pirca.screening.statistics import Share, by_group, reachable, shares


@dataclass(frozen=True)
class Setting:
    houses: pl.DataFrame  # of row blocks
    groups: Mapping[str, pl.Expr]  # for each grouping's name, its value in a working
    sampled: float  # the fraction of the population


@dataclass(frozen=True)
class Summary:
    result: MethodResult
    bands: Sequence[Share]
    could_be_worst: int  # undecided buildings whose range reaches the highest band
    groups: Mapping[str, pl.DataFrame]
    house_bands: Sequence[Share]  # counting each house of a row block; empty without row blocks
    assumptions: Sequence[Assumption]


def summarise(
    result: MethodResult, setting: Setting, assumptions: Sequence[Assumption], value: str = "index"
) -> Summary:
    """`value` is the column whose mean and extremes each group gets."""
    table, working = result.table, result.working
    keys = [band.key for band in result.method.bands]
    might_be = reachable(working["_band_min"], working["_band_max"], keys)
    per_block = setting.houses.group_by(id="row_block").len()
    of_houses = table.join(per_block, "id", "left").select(
        pl.col("band").repeat_by(pl.col("len").fill_null(1)).explode()
    )
    return Summary(
        result=result,
        bands=shares(table["band"], keys, setting.sampled, might_be),
        could_be_worst=might_be[keys[-1]],
        groups={
            name: by_group(table, working.select(group).to_series(), keys, value)
            for name, group in setting.groups.items()
        },
        house_bands=shares(of_houses["band"], keys) if of_houses.height > table.height else [],
        assumptions=assumptions,
    )
