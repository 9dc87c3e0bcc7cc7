"""Every modelled house with its packages: their cost, their works and the harm that they leave."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from pirca.codes.damage_states import STATES
from pirca.core.messages import _
from pirca.core.parallel import on_threads
from pirca.core.progress import Progress
from pirca.planning.benefits import HARMS, SAMPLES, Harms, harms_of, stakes_of
from pirca.planning.packages import PACKAGES
from pirca.planning.sizing import Sized, sized
from pirca.planning.terms import Terms
from pirca.risk.mechanical.capacity import demanded_roof
from pirca.risk.mechanical.houses import BATCH, Houses
from pirca.risk.shaking import Array, Positions

_CAPACITIES = pl.Schema(
    {"_position": pl.Int64(), "direction": pl.String(), "governing_storey": pl.Int64()}
    | dict.fromkeys(
        [
            "shear_kn",
            "yield_roof_m",
            "ultimate_roof_m",
            "period_s",
            "roof_m",
            *(f"median_{state}_g" for state in STATES),
        ],
        pl.Float64(),
    )
)
_WORKS = pl.Schema(
    {
        "_position": pl.Int64(),
        "package": pl.String(),
        "work": pl.String(),
        "storey": pl.Int64(),
        "direction": pl.String(),
        "quantity": pl.Float64(),
    }
)


@dataclass(frozen=True)
class Candidates:
    """Arrays by the survey's buildings. One that is not modelled has no cost, and NaN for the rest."""

    costs: Array  # by package
    safe_pgas: Array  # as it stands, then by package
    harms: Harms
    capacities: pl.DataFrame  # a row per `_position` and direction
    works: pl.DataFrame  # a row per `_position`, package, work, storey and direction


def candidates_of(rows: pl.DataFrame, terms: Terms, progress: Progress) -> Candidates:
    """`rows` is the stock, with a row for each of the survey's buildings, and their shaking."""
    count, options = rows.height, len(PACKAGES) + 1
    costs, safe = np.zeros((count, options - 1)), np.full((count, options), np.nan)
    scenario, yearly = np.full((2, count, len(HARMS), options), np.nan)
    harms = Harms(scenario, yearly, np.zeros((SAMPLES, count, options), np.float32))
    stakes, capacities, works = (
        stakes_of(rows, terms.model, terms.tally),
        [_CAPACITIES.to_frame()],
        [_WORKS.to_frame()],
    )
    pgas, targets, scales, alike = (
        rows[name].cast(pl.Float64).to_numpy() for name in ("pga_g", "target_pga_g", "_scale", "_count")
    )

    def add(houses: Houses) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
        at = houses.positions
        found = sized(houses, targets[at], terms.prices)
        # A package that none of these houses takes leaves them as they stand.
        is_taken = np.append(True, found.costs.any(axis=0))
        medians, which = found.medians[..., is_taken], (np.cumsum(is_taken) - 1) * is_taken
        each = harms_of(
            medians, stakes[:, at], pgas[at], terms.hazard, scales[at], terms.harm, terms.per_year
        )
        costs[at], safe[at] = np.ceil(found.costs * np.nan_to_num(alike[at, None])), found.safe_pgas
        harms.scenario[at], harms.yearly[at], harms.sampled[:, at] = (
            each.scenario[..., which],
            each.yearly[..., which],
            np.nan_to_num(each.sampled)[..., which],
        )
        return _capacities(houses, found, pgas[at]), list(_works(at, found))

    # Each batch fills rows of its own.
    batches = progress.over(terms.model.houses, _("Sizing")) if count > BATCH else terms.model.houses
    for _batch, (curves, quantities) in zip(batches, on_threads(add, terms.model.houses), strict=True):
        capacities.append(curves)
        works += quantities
    return Candidates(
        costs,
        safe,
        harms,
        pl.concat(capacities).sort("_position", "direction"),
        pl.concat(works).sort("_position", "package", "storey", "direction", "work"),
    )


def _capacities(houses: Houses, found: Sized, pgas: Array) -> pl.DataFrame:
    each = found.existing
    columns = [
        each.storey + 1,
        each.shear / 1e3,
        each.yield_roof,
        each.ultimate_roof,
        each.period,
        demanded_roof(each, houses.shapes.corners, pgas),
        *each.medians,
    ]
    return pl.DataFrame(
        [houses.positions.repeat(2), ["x", "y"] * len(pgas), *(column.ravel() for column in columns)],
        _CAPACITIES,
        orient="col",
    )


def _works(positions: Positions, found: Sized) -> Iterator[pl.DataFrame]:
    for (package, work), amounts in found.quantities.items():
        houses, storeys, axes = np.nonzero(amounts)
        direction = pl.lit("both") if PACKAGES[package].is_both_ways else pl.Series(["x", "y"]).gather(axes)
        rows = pl.DataFrame(
            {
                "_position": positions[houses],
                "storey": storeys + 1,
                "quantity": amounts[houses, storeys, axes].round(2),
            }
        )
        yield (
            rows.with_columns(package=pl.lit(package), work=pl.lit(work), direction=direction)
            .select(_WORKS.names())
            .cast(_WORKS)
        )
