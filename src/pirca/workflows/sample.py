"""`pirca sample`: how many buildings to visit, and which."""

import math
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import Words, _
from pirca.files.csv_output import write_csv
from pirca.files.outputs import write_all
from pirca.files.surveys import read_lots
from pirca.survey.sampling import achieved_margin, draw, sample_size
from pirca.workflows.options import PathLike, one_of


@dataclass(frozen=True)
class SampleResult:
    """A sample's size and margin, and the lots drawn if a list was given. Percentages run from 0 to 100."""

    population: int
    size: int
    margin_pct: float
    confidence_pct: float
    seed: int | None
    lots: tuple[str, ...]
    files: tuple[Path, ...]


def sample(
    lots: PathLike | None = None,
    *,
    population: int | None = None,
    size: int | None = None,
    margin_pct: float = 5.0,
    confidence_pct: float = 95.0,
    share_pct: float = 50.0,
    seed: int = 1,
    formula: Literal["exact", "socabaya"] = "exact",
    out: PathLike | None = None,
) -> SampleResult:
    """Size a simple random sample for a margin, or, given `size`, find the margin that it achieves.

    With `lots`, a table with an id per lot, the population is its length and the sample is drawn from it;
    `out` is then a folder for sample.csv.
    """
    simplified = one_of("formula", formula, ("exact", "socabaya")) == "socabaya"
    table = None if lots is None else read_lots(Path(lots))
    if table is not None:
        if population not in (None, table.height):
            raise InputError(
                _(
                    "The list has {count} lots, which is the population. Leave the population out.",
                    count=table.height,
                )
            )
        population = table.height
    if population is None:
        raise InputError(_("Give the population (--population), or a table with the lots."))
    _within(_("The population"), population, 1, 1e9)
    _within(_("The sample size"), 1 if size is None else size, 1, population)
    _within(_("The margin, in per cent,"), margin_pct, 0.5, 50)
    _within(_("The confidence, in per cent,"), confidence_pct, 50, 99.99)
    _within(_("The expected share, in per cent,"), share_pct, 1, 99)
    confidence, share = confidence_pct / 100, share_pct / 100
    if size is None:
        needed = sample_size(population, margin_pct / 100, confidence, share, simplified=simplified)
        size = math.ceil(round(needed.result or 1, 9))
    margin = achieved_margin(population, size, confidence, share, simplified=simplified).result or 0.0
    result = SampleResult(population, size, 100 * margin, confidence_pct, None, (), ())
    if table is None or lots is None:
        return result
    drawn = draw(table["id"], size, seed)
    rows = pl.DataFrame({"id": drawn}).join(table, "id", maintain_order="left")
    files = (
        [] if out is None else write_all({Path(out, "sample.csv"): partial(write_csv, rows)}, [Path(lots)])
    )
    return replace(result, seed=seed, lots=tuple(drawn), files=tuple(files))


def _within(name: Words, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise InputError(
            _(
                "{name} must be from {low:.15g} to {high:.15g}, not {value:g}.",
                name=name,
                low=low,
                high=high,
                value=value,
            )
        )
