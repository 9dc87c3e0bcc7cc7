"""The houses of each row block."""

import polars as pl

from pirca.core.problems import ROW
from pirca.survey.model import Survey, column_or_null

_SCHEMA = pl.Schema(
    {"id": pl.String(), "row_block": pl.String(), "position": pl.UInt32(), "storeys": pl.Int32()}
)


def houses(survey: Survey) -> pl.DataFrame:
    """A row per house. Those known only from a block's list of storeys are named 26/1, 26/2 and so on."""
    found = [_SCHEMA.to_frame()]
    blocks, members = survey.buildings.frame, survey.members
    position = pl.int_range(1, pl.len() + 1).over("row_block")
    if members.height:
        storeys = column_or_null(members, "storeys", pl.Int32)
        found.append(members.sort(ROW).select("id", "row_block", position=position, storeys=storeys))
        blocks = blocks.join(members, left_on="id", right_on="row_block", how="anti", maintain_order="left")
    if "storeys_by_house" in blocks.columns:
        listed = blocks.select(row_block="id", storeys="storeys_by_house").drop_nulls().explode("storeys")
        found.append(
            listed.with_columns(position=position).with_columns(
                id=pl.format("{}/{}", "row_block", "position")
            )
        )
    return pl.concat(frame.select(_SCHEMA.names()).cast(_SCHEMA) for frame in found)
