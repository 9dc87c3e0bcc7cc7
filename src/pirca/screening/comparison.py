"""Two methods on the same buildings. Only verdicts and ranks are compared, never their scores."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from pirca.screening.results import MethodResult
from pirca.screening.statistics import CONFIDENCE, Share
from pirca.survey.sampling import wilson_interval

FLAGGED = ("vulnerable", "high", "very_high")
_NO_VERDICT = "out_of_scope"


@dataclass(frozen=True)
class Comparison:
    first: MethodResult
    second: MethodResult
    cross_table: Mapping[tuple[str | None, str | None], int]  # by band of the first, then of the second
    # The rest counts only the buildings to which both give a verdict.
    both: int
    only_first: int
    only_second: int
    neither: int
    flagged: tuple[Share, Share] | None
    agreement: Share | None
    kappa: float | None
    mcnemar_p: float | None
    spearman: float | None
    ranked: int  # buildings with a score in both
    disagreements: pl.DataFrame  # id, first_band, first_index, second_band, second_index

    @property
    def paired(self) -> int:
        return self.both + self.only_first + self.only_second + self.neither


def flagged_bands(result: MethodResult) -> list[str]:
    """The bands that call for action: the high ones, or on a user's own scale, the highest."""
    keys = [band.key for band in result.method.bands]
    return [key for key in keys if key in FLAGGED] or keys[-1:]


def compare(first: MethodResult, second: MethodResult, sampled: float = 0.0) -> Comparison | None:
    rows = _verdicts(first, "first").join(_verdicts(second, "second"), "id", maintain_order="left")
    if rows.is_empty():
        return None
    a, b = pl.col("first_flag"), pl.col("second_flag")
    both, only_first, only_second, neither = (
        rows.filter(cell).height for cell in (a & b, a & ~b, ~a & b, ~a & ~b)
    )
    paired = both + only_first + only_second + neither

    def share(count: int) -> Share:
        return Share("", count, count / paired, *wilson_interval(count, paired, CONFIDENCE, sampled))

    scores = rows.select("first_severity", "second_severity").drop_nulls()
    return Comparison(
        first,
        second,
        {
            (one, other): count
            for one, other, count in rows.group_by("first_band", "second_band").len().rows()
        },
        both,
        only_first,
        only_second,
        neither,
        flagged=(share(both + only_first), share(both + only_second)) if paired else None,
        agreement=share(both + neither) if paired else None,
        kappa=cohen_kappa(both, only_first, only_second, neither),
        mcnemar_p=mcnemar_exact(only_first, only_second) if paired else None,
        spearman=spearman(*scores.get_columns()),
        ranked=scores.height,
        disagreements=rows.filter(a != b).select(
            "id", "first_band", "first_index", "second_band", "second_index"
        ),
    )


def cohen_kappa(both: int, only_first: int, only_second: int, neither: int) -> float | None:
    """None where a method gives every building the same verdict: kappa then says nothing."""
    yes, no = (both + only_first, both + only_second), (only_second + neither, only_first + neither)
    if 0 in (*yes, *no):
        return None
    total = yes[0] + no[0]
    by_chance = (yes[0] * yes[1] + no[0] * no[1]) / total**2
    return ((both + neither) / total - by_chance) / (1 - by_chance)


def mcnemar_exact(only_first: int, only_second: int) -> float:
    """The two-sided binomial probability of so uneven a split of the disagreements."""
    n = only_first + only_second
    terms = (
        math.exp(math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1) - n * math.log(2))
        for k in range(min(only_first, only_second) + 1)
    )
    return min(1.0, 2 * sum(terms))


def spearman(first: pl.Series, second: pl.Series) -> float | None:
    """The correlation of the ranks, ties sharing their mean rank. None below three pairs, or
    without spread.
    """
    ranks = pl.DataFrame({"a": first.round(9).rank(), "b": second.round(9).rank()})
    if ranks.height < 3 or 1 in (ranks["a"].n_unique(), ranks["b"].n_unique()):
        return None
    return float(ranks.select(pl.corr("a", "b")).item())


def _verdicts(result: MethodResult, side: str) -> pl.DataFrame:
    """A range of bands has a verdict too, if all of it lies on one side."""
    keys = [band.key for band in result.method.bands]
    first_flagged = keys.index(flagged_bands(result)[0])
    low, high = result.working["_band_min"], result.working["_band_max"]
    band = pl.col("band").cast(pl.String)
    flag = (
        pl.when(band == _NO_VERDICT)
        .then(None)
        .when(low >= first_flagged)
        .then(True)
        .when(high < first_flagged)
        .then(False)
    )
    columns: dict[str, pl.Expr | pl.Series] = {
        "band": band,
        "index": pl.coalesce("index_pct", "index"),
        "flag": flag,
        "severity": result.severity,
    }
    return result.table.select("id", **{f"{side}_{name}": value for name, value in columns.items()})
