"""The same survey after every house has gained a storey like its top one."""

from dataclasses import replace

import polars as pl

from pirca.core.units import UNITS
from pirca.survey.model import Survey, column_or_null

EQUAL_STOREYS = "_equal_storeys"
_NEW_SLAB = 400 * UNITS["kgf/m2"].in_si


def with_added_storey(survey: Survey) -> Survey:
    """Typed weights gain a slab where the old roof, which becomes a floor, is not known to be one."""
    frame = survey.buildings.frame
    frame = frame.with_columns(storeys=column_or_null(frame, "storeys", pl.Int32))
    storeys = pl.col("storeys")
    grown = (storeys + 1) / storeys
    lacks_slab = column_or_null(frame, "roof_covering", pl.String).ne_missing("slab")
    slab = pl.when(lacks_slab).then(_NEW_SLAB * column_or_null(frame, "area")).otherwise(0.0)
    changes = {
        "storeys": storeys + 1,
        "storeys_by_house": pl.col("storeys_by_house").list.eval(pl.element() + 1),
        "weight": pl.col("weight") * grown + slab,
        "total_height": pl.col("total_height") * grown,
    }
    buildings = frame.with_columns(
        (storeys == 1).alias(EQUAL_STOREYS),
        upper_area=pl.when(storeys > 1).then(column_or_null(frame, "upper_area")),
        **{name: change for name, change in changes.items() if name in frame.columns},
    )
    tops = frame.select("id", _top="storeys", _lacks_slab=lacks_slab)
    parts = {name: replace(part, frame=_grown(part.frame, tops)) for name, part in survey.parts.items()}
    return replace(survey, buildings=replace(survey.buildings, frame=buildings), parts=parts)


def _grown(part: pl.DataFrame, tops: pl.DataFrame) -> pl.DataFrame:
    rows, is_top = part.join(tops, "id"), pl.col("storey") == pl.col("_top")
    added = rows.filter(is_top).with_columns(pl.col("storey") + 1)
    if "weight" in part.columns:
        # The old top storey now weighs as the heaviest; if it was the only one, it may need its slab.
        as_floor = pl.col("weight").max().over("id") + _NEW_SLAB * (
            pl.col("_lacks_slab") & (pl.col("_top") == 1)
        )
        rows = rows.with_columns(weight=pl.when(is_top).then(as_floor).otherwise("weight"))
    return pl.concat([rows, added]).select(part.columns)
