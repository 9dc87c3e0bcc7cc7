"""The same survey after every house has gained a storey like its top one."""

from dataclasses import replace

import polars as pl

from pirca.survey.model import Survey, column_or_null

EQUAL_STOREYS = "_equal_storeys"


def with_added_storey(survey: Survey) -> Survey:
    frame = survey.buildings.frame
    if "storeys" not in frame.columns:
        frame = frame.with_columns(storeys=pl.lit(None, pl.Int32))
    storeys = pl.col("storeys")
    grown = (storeys + 1) / storeys
    changes = {
        "storeys": storeys + 1,
        "storeys_by_house": pl.col("storeys_by_house").list.eval(pl.element() + 1),
        "weight": pl.col("weight") * grown,
        "total_height": pl.col("total_height") * grown,
    }
    buildings = frame.with_columns(
        (storeys == 1).alias(EQUAL_STOREYS),
        upper_area=pl.when(storeys > 1).then(column_or_null(frame, "upper_area")),
        **{name: change for name, change in changes.items() if name in frame.columns},
    )
    tops = frame.select("id", storey="storeys")
    parts = {}
    for name, part in survey.parts.items():
        added = part.frame.join(tops, ["id", "storey"], "semi").with_columns(pl.col("storey") + 1)
        if name == "storeys" and "weight" in added.columns:
            # The old roof becomes a floor, and weighs as much as the heaviest.
            heaviest = part.frame.join(tops, "id").select(
                pl.exclude("storey_right", "weight"),
                weight=pl.when(pl.col("storey") == pl.col("storey_right"))
                .then(pl.col("weight").max().over("id"))
                .otherwise("weight"),
            )
            part = replace(part, frame=heaviest.select(added.columns))
        parts[name] = replace(part, frame=pl.concat([part.frame, added]))
    return replace(survey, buildings=replace(survey.buildings, frame=buildings), parts=parts)
