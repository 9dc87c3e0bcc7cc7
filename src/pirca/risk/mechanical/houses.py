"""Houses with the same number of storeys, as arrays by house, storey and direction."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from pirca.codes import e030_2018, nsr10
from pirca.codes.concrete import E060
from pirca.codes.sites import find_site
from pirca.codes.spectra import Spectrum
from pirca.core.problems import ROW
from pirca.core.quantities import KGF_CM2
from pirca.risk.mechanical import members
from pirca.risk.mechanical.capacity import Capacities, Shapes, capacities, shear_spans
from pirca.risk.mechanical.facts import COLUMN_REACH, CONCRETE_WEIGHT, DEFAULTS, Facts
from pirca.risk.mechanical.members import Members
from pirca.risk.mechanical.standing import SPREAD
from pirca.risk.mechanical.storeys import Backbones, Storeys, storeys_of
from pirca.risk.shaking import Array, Positions
from pirca.survey.elements import LEVEL, each_direction
from pirca.survey.model import column_or_null, look_up

BATCH, _WORTH_A_BATCH = 5_000, 300  # houses
RULES: Mapping[str, Callable[[Members], Backbones]] = {
    "confined": members.confined,
    "unconfined": members.unconfined,
    "infill": members.infills,
    "concrete": members.concrete_walls,
    "column": members.columns,
    "short_column": members.columns,
}
_HOOPS, _HOOP_SPACING, _LONGEST_INFILL = 2 * 0.32e-4, 0.2, 5
_SLOT, _SPREADS = "_slot", ("vm_spread", "fc_spread", "tie_spread")


@dataclass(frozen=True, eq=False)
class Houses:
    positions: Positions  # among the survey's buildings
    areas: Array  # by house and storey
    heights: Array
    weights: Array
    shapes: Shapes
    members: Mapping[str, Members]  # by kind, if there are any; each has its slot

    @property
    def slots(self) -> tuple[int, int, int]:
        return len(self.heights), self.heights.shape[1], 2

    @cached_property
    def is_uncertain(self) -> bool:
        return any(each[name].any() for each in self.members.values() for name in _SPREADS)

    def by_slot(self, values: Array) -> Array:
        """From values by house and storey."""
        return np.repeat(values.ravel(), 2)

    def by_member(self, kind: str, values: Positions) -> Positions:
        """From values by slot."""
        return np.asarray(values.take(_slots(self.members[kind])))

    def total(self, kind: str, values: Callable[[Members], Array]) -> Array:
        """Over the members of that kind, by house, storey and direction."""
        each, size = self.members.get(kind), int(np.prod(self.slots))
        found = np.bincount(_slots(each), values(each) * each["count"], size) if each else np.zeros(size)
        return np.asarray(found, float).reshape(self.slots)

    def at(self, kind: str, deviate: float) -> Members:
        """With the strengths that were not given so many standard deviations up."""
        each = self.members[kind]
        factor = np.exp(deviate * each["vm_spread"])
        vm = each["vm"] * factor
        # A tested v′m is not to be cut by an assumed f′m.
        return {
            **each,
            "vm": vm,
            "fm": np.maximum(each["fm"] * factor, vm**2 / KGF_CM2),
            "fc": each["fc"] * np.exp(deviate * each["fc_spread"]),
            # The other way, so that the samples span both shear and flexure.
            "tie_steel": each["tie_steel"] * np.exp(-deviate * each["tie_spread"]),
        }

    def group(self, rule: str, each: Members) -> Backbones:
        return RULES[rule](each).grouped(_slots(each), int(np.prod(self.slots)))

    def groups(self, deviate: float) -> dict[str, Backbones]:
        return {kind: self.group(kind, self.at(kind, deviate)) for kind in self.members}

    def storeys(self, groups: Sequence[Backbones]) -> Storeys:
        carried = self.by_slot(np.cumsum(self.weights[:, ::-1], axis=1)[:, ::-1])
        return Storeys(*(each.reshape(self.slots) for each in storeys_of(groups, carried)))

    def capacities(self, storeys: Storeys, added: Array | float = 0) -> Capacities:
        return capacities(storeys, self.heights, self.weights + added, self.shapes)


def _slots(each: Members) -> Positions:
    return np.asarray(each[_SLOT], np.intp)


def houses_in(facts: Facts, spectrum: Spectrum | None) -> Iterator[Houses]:
    buildings = facts.buildings.with_row_index("_position").filter(pl.col("lacks").is_null())
    buildings = buildings.select(
        ROW, "_position", "storeys", **_shapes(buildings, spectrum), _batch=_batches(facts)
    ).with_columns(_house=pl.int_range(pl.len()).over("_batch"))
    storeys = facts.storeys.join(buildings.select(ROW, "_house", "_batch"), ROW, maintain_order="left")
    storeys = storeys.with_columns(_first=2 * (pl.col("_house") * pl.col("storeys") + pl.col("storey") - 1))
    tables = [each.partition_by("_batch", as_dict=True) for each in (storeys, _members(facts, storeys))]
    for key, rows in buildings.partition_by("_batch", as_dict=True).items():
        areas, heights, weights = (
            tables[0][key][name].to_numpy().reshape(rows.height, -1) for name in ("area", "height", "weight")
        )
        spans, kinds = np.repeat(shear_spans(heights, weights).ravel(), 2), {}
        for (kind,), each in tables[1][key].partition_by("kind", as_dict=True).items():
            arrays = {
                column.name: column.cast(pl.Float64).to_numpy()
                for column in each.drop("kind")
                if not column.has_nulls()
            }
            arrays[_SLOT] = each[_SLOT].to_numpy().astype(np.intp)
            kinds[str(kind)] = arrays | {"span": spans[arrays[_SLOT]]}
        yield Houses(
            rows["_position"].to_numpy(),
            areas,
            heights,
            weights,
            Shapes(rows["amplification"].to_numpy(), rows["corner"].to_numpy()),
            kinds,
        )


def _batches(facts: Facts) -> pl.Expr:
    """Houses built alike go together where they are many, since a batch skips what none of them has."""
    unconfined, framed = (
        pl.col(ROW).is_in(rows[ROW].unique().implode())
        for rows in (facts.walls.filter(kind="unconfined"), facts.columns)
    )
    alike = pl.struct("storeys", unconfined=unconfined, framed=framed).rank("dense")
    group = pl.struct("storeys", alike=alike * (pl.len().over(alike) >= _WORTH_A_BATCH))
    return pl.struct(group=group, part=pl.int_range(pl.len()).over(group) // BATCH).rank("dense")


def _shapes(buildings: pl.DataFrame, given: Spectrum | None) -> dict[str, pl.Expr]:
    """Of the site given; or of each house's microzone or soil."""

    def shape(spectrum: Spectrum) -> tuple[float, float]:
        return spectrum.plateau / spectrum.use_factor / (
            spectrum.site.tabulated_pga(475) or 1
        ), spectrum.site.short_period

    if given:
        return dict(zip(("amplification", "corner"), map(pl.lit, shape(given)), strict=True))
    zones = {name: shape(Spectrum(find_site("nsr-10", name), "I")) for name in nsr10.BOGOTA_FA}
    corners = {name: periods[0] for name, periods in e030_2018.PERIODS.items()}
    zone, soil = (column_or_null(buildings, name, pl.String) for name in ("microzone", "soil"))
    amplification, corner = (look_up(zone, {name: each[i] for name, each in zones.items()}) for i in (0, 1))
    return {
        "amplification": amplification.fill_null(2.5),
        "corner": pl.coalesce(corner, look_up(soil, corners | {"S4": corners["S3"]}), corners["S2"]),
    }


def _members(facts: Facts, storeys: pl.DataFrame) -> pl.DataFrame:
    shared = storeys.select(LEVEL, "_first", "_batch", "line_load", "pressure", "own_height", "is_held")
    common = {
        _SLOT: pl.col("_first") + (pl.col("direction") == "y"),
        "fc": pl.col("_fc").fill_null(DEFAULTS["fc"]),
        "fc_spread": SPREAD * pl.col("_fc").is_null(),
    }
    is_x, x, y = pl.col("direction") == "x", pl.col("size_x"), pl.col("size_y")
    # As in the pushover, a beam is centred on its level, so the ground storey loses only half of one.
    clear = pl.coalesce(
        "clear_height", pl.col("height") - members.BEAM * pl.when(storey=1).then(0.5).otherwise(1)
    )
    columns = each_direction(facts.columns.join(shared, LEVEL)).with_columns(
        **common,
        width=pl.when(is_x).then(y).otherwise(x),
        depth=pl.when(is_x).then(x).otherwise(y),
        clear_height=clear,
    )
    rigidities = columns.group_by(LEVEL, "direction").agg(
        rigidity=(pl.col("width") * pl.col("depth") ** 3 / 12).mean() * float(E060.modulus(DEFAULTS["fc"]))
    )
    columns = columns.select(
        "_batch",
        *common,
        "height",
        "count",
        "width",
        "depth",
        "clear_height",
        "_flat_beams",
        kind=pl.when(pl.col("clear_height") < 0.7 * pl.col("height"))
        .then(pl.lit("short_column"))
        .otherwise(pl.lit("column")),
        load=pl.col("line_load") * COLUMN_REACH + pl.col("own_height") * CONCRETE_WEIGHT * x * y,
        steel=pl.col("_column_steel").fill_null(DEFAULTS["column_steel"]) / 100 * x * y,
        **{
            name: pl.lit(value, pl.Float64)
            for name, value in {
                "hoops": _HOOPS,
                "spacing": _HOOP_SPACING,
                "has_hooks": 0,
                "vm": 0,
                "fm": 0,
                "vm_spread": 0,
                "tie_steel": 0,
                "tie_spread": 0,
            }.items()
        },
    ).with_columns(
        top=pl.when("_flat_beams").then(0.4 * pl.col("steel") * members.FY * members.SLAB).otherwise(np.inf)
    )
    stress, length = pl.coalesce("axial_stress", "_storey_stress"), pl.col("length")
    shared_out = pl.col("line_load") * pl.col("reach") + pl.col("own_height") * pl.col(
        "density"
    ) * length * pl.col("thickness")
    bays = pl.when(kind="infill").then((pl.col("length") / _LONGEST_INFILL).ceil()).otherwise(1)
    walls = (
        facts.walls.join(shared, LEVEL)
        .join(rigidities, [LEVEL, "direction"], "left")
        .select(
            "_batch",
            "height",
            "thickness",
            "vm",
            "fm",
            "cells",
            "is_held",
            pl.col("kind").cast(pl.String),
            **common,
            length=pl.col("length") / bays,
            count=pl.col("count") * bays,
            load=pl.coalesce(
                stress * pl.col("thickness") * length,
                pl.col("pressure") * pl.col("tributary_width") * length,
                shared_out,
            ),
            tie_steel=pl.col("_tie_steel").fill_null(DEFAULTS["tie_steel"]),
            vm_spread=SPREAD * pl.col("is_assumed"),
            tie_spread=SPREAD * (pl.col("_tie_steel").is_null() & (pl.col("kind") == "confined")),
            rigidity=pl.when(~pl.col("_loose_infill")).then("rigidity"),
        )
    )
    # An infill that is loose, or has no columns round it, is only weight.
    return pl.concat(
        [walls.filter((pl.col("kind") != "infill") | pl.col("rigidity").is_not_null()), columns],
        how="diagonal_relaxed",
    )
