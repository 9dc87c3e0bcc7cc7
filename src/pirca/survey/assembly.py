"""Puts the tables of a survey together and rejects the buildings whose rows contradict each other."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from pirca.core.fields import REJECTED, Table
from pirca.core.messages import Message, _
from pirca.core.problems import ROW, Problem
from pirca.survey.doubts import doubts
from pirca.survey.model import InputFile, Survey, column_or_null
from pirca.survey.shared_values import inherit
from pirca.survey.systems import with_inferred_system
from pirca.survey.vocabulary import DESCRIPTIVE, SHARED_ID, place_fields

_ID, _STOREY, _STOREYS = pl.col("id"), pl.col("storey"), pl.col("storeys")
_LEAST_ALONG = 0.249  # cos² of 60°
_LOWER_THAN_A_HOUSE = _(
    "It says {value} storeys, but the tallest house of the block has {tallest}. Correct one."
)


def assemble(tables: Mapping[str, Table], problems: Sequence[Problem], files: Sequence[InputFile]) -> Survey:
    """`tables` holds "buildings" and any of "defaults", "storeys", "walls" and "columns"."""
    listed = tables["buildings"]
    is_shared = listed.frame["id"].eq_missing(SHARED_ID)
    shared = [replace(listed, frame=listed.frame.filter(is_shared)), *filter(None, [tables.get("defaults")])]
    if is_shared.any():
        listed = replace(listed, frame=listed.frame.filter(~is_shared))
    parts = {name: table for name, table in tables.items() if name not in ("buildings", "defaults")}

    work = _Assembly(listed, [*problems, *(p for table in tables.values() for p in table.problems)])
    work.reject_duplicates(parts)
    work.count_storeys(parts.get("storeys"))
    work.table, unshared = inherit(work.table, shared)
    work.problems += unshared
    work.count_storeys(None)
    work.reject_low_blocks()
    parts = {name: work.checked_part(name, table) for name, table in parts.items()}
    work.check_members()
    work.doubt_empty_rows(parts)

    frame = work.frame.filter(~pl.col(REJECTED)).drop(REJECTED)
    is_member = column_or_null(frame, "row_block").is_not_null()
    buildings = frame.filter(~is_member)
    parts = {
        name: replace(part, frame=part.frame.join(buildings, "id", "semi")) for name, part in parts.items()
    }
    table = replace(work.table, frame=with_inferred_system(buildings, parts.get("walls")))
    return Survey(
        buildings=table,
        members=frame.filter(is_member),
        parts=parts,
        rows_read=listed.frame.height,
        problems=(*work.problems, *doubts(table, parts.get("walls"))),
        files=tuple(files),
    )


class _Assembly:
    def __init__(self, buildings: Table, problems: list[Problem]) -> None:
        self.table = buildings
        self.problems = problems

    @property
    def frame(self) -> pl.DataFrame:
        return self.table.frame

    def reject_duplicates(self, parts: Mapping[str, Table]) -> None:
        ids = self.frame["id"].drop_nulls()
        if ids.hash().n_unique() == len(ids):
            return
        repeated = self.frame.filter(_ID.is_not_null() & _ID.is_duplicated()).with_columns(
            first=pl.col(ROW).min().over("id"), last=pl.col(ROW).max().over("id")
        )
        message = _("The id “{value}” is already used in row {first}. Give each building its own id.")
        self._reject(
            message, "id", repeated.filter(pl.col(ROW) != pl.col("first")), value=_ID, first=pl.col("first")
        )
        firsts = repeated.filter(pl.col(ROW) == pl.col("first"))
        described = pl.concat([ids.clear(), *(part.frame["id"] for part in parts.values())])
        message = _(
            "The id “{value}” is used again in row {last}, so its walls, columns and storeys may belong to "
            "either. Give each building its own id."
        )
        self._reject(
            message, "id", firsts.filter(_ID.is_in(described.implode())), value=_ID, last=pl.col("last")
        )

    def count_storeys(self, storeys: Table | None) -> None:
        """Fill in the storeys from the houses of a row block, or from the storeys table."""
        frame = self.frame
        if "row_block" in frame.columns:
            houses = frame.group_by(id="row_block").agg(of_members=column_or_null(frame, "storeys", pl.Int32))
            complete = houses.filter(
                pl.col("of_members").list.drop_nulls().list.len() == pl.col("of_members").list.len()
            )
            typed = column_or_null(frame, "storeys_by_house", pl.List(pl.Int32))
            if "storeys" in frame.columns:
                frame = frame.join(complete, "id", "left", maintain_order="left")
                frame = frame.with_columns(storeys_by_house=pl.coalesce(typed, "of_members")).drop(
                    "of_members"
                )
        if "storeys_by_house" in frame.columns:
            tallest = pl.col("storeys_by_house").list.max()
            frame = frame.with_columns(
                storeys=pl.coalesce(column_or_null(frame, "storeys", pl.Int32), tallest)
            )
            self.table = replace(self.table, frame=frame)
            wrong = frame.filter((tallest != _STOREYS) & ~pl.col(REJECTED))
            self._reject(_LOWER_THAN_A_HOUSE, "storeys", wrong, value=_STOREYS, tallest=tallest)
        if storeys:
            tops = storeys.frame.group_by("id").agg(_top=_STOREY.max())
            frame = self.frame.join(tops, "id", "left", maintain_order="left")
            counted = pl.coalesce(column_or_null(frame, "storeys", pl.Int32), "_top")
            self.table = replace(self.table, frame=frame.with_columns(storeys=counted).drop("_top"))

    def reject_low_blocks(self) -> None:
        """A block may not be lower than one of its houses."""
        if {"row_block", "storeys"} <= set(self.frame.columns):
            tallest = self.frame.group_by(id="row_block").agg(tallest=_STOREYS.max())
            wrong = self._accepted().join(tallest, "id").filter(pl.col("tallest") > _STOREYS)
            self._reject(_LOWER_THAN_A_HOUSE, "storeys", wrong, value=_STOREYS, tallest=pl.col("tallest"))

    def checked_part(self, name: str, part: Table) -> Table:
        """The part's rows. A building with one unusable row is rejected: the rest would mislead."""
        owners = self.frame.unique("id", keep="first").select(
            "id",
            _listed=True,
            _storeys=column_or_null(self.frame, "storeys", pl.Int32),
            _block=column_or_null(self.frame, "row_block", pl.String),
        )
        rows = (
            part.frame
            if "storey" in part.frame.columns
            else part.frame.with_columns(storey=pl.lit(1, pl.Int32))
        )
        rows = rows.join(owners, "id", "left", maintain_order="left")
        checks = [
            (
                pl.col("_listed").is_null(),
                "id",
                _("There is no building “{value}”. Check the id, or add the building."),
            ),
            (
                pl.col("_block").is_not_null(),
                "id",
                _("“{value}” is a house of a row block. Use the block's id here."),
            ),
            (
                _STOREY.is_null(),
                "storey",
                _("This cell is empty, and the row cannot be used without it. Fill it in."),
            ),
            (
                pl.col("_storeys") < _STOREY,
                "storey",
                _("Storey {value} is above the building's top storey. Correct one."),
            ),
        ]
        if {"angle", "direction"} <= set(rows.columns):
            along_x = pl.col("angle").radians().cos() ** 2
            share = (
                pl.when(pl.col("direction") == "x")
                .then(along_x)
                .when(pl.col("direction") == "y")
                .then(1 - along_x)
            )
            checks.append(
                (
                    share < _LEAST_ALONG,
                    "angle",
                    _("This angle is far from the wall's direction. Correct one, or leave the angle blank."),
                )
            )
        if name == "storeys":
            again = ~pl.struct("id", "storey").is_first_distinct()
            checks.append(
                (again, "storey", _("Storey {value} of this building is listed twice. Keep one row."))
            )
        for failed, column, message in checks:
            failed = failed.fill_null(False) & ~pl.col(REJECTED)
            self.problems += part.problem("error", message, column, rows.filter(failed), value=pl.col(column))
            rows = rows.with_columns(pl.col(REJECTED) | failed)

        # A row without an id most likely continues the building above it.
        bad = rows.with_columns(_ID.forward_fill()).filter(REJECTED).group_by("id").agg(at=pl.col(ROW).min())
        message = _(
            "Not assessed, because row {at} of {place} cannot be used. Mend that row.", place=part.place.words
        )
        self._reject(message, None, self._accepted().join(bad, "id"), at=pl.col("at"))
        if name == "storeys":
            self._reject_missing_storeys(part, rows)
        return replace(part, frame=rows.drop(REJECTED, "_listed", "_storeys", "_block"))

    def check_members(self) -> None:
        if "row_block" not in self.frame.columns:
            return
        block = pl.col("row_block")
        blocks = self._accepted().filter(block.is_null())["id"]
        message = _("Row block “{value}” has no usable row of its own. Add or mend the row with that id.")
        self._reject(
            message, "row_block", self._accepted().filter(~block.is_in(blocks.implode())), value=block
        )

        members = self._accepted().filter(block.is_not_null())
        message = _(
            "This house takes the result of its row block, so this cell was not used. Type it in the "
            "block's row."
        )
        for name in members.columns:
            if name in self.table.headers and name not in (*DESCRIPTIVE, *place_fields(), "id", "photos"):
                typed = members.drop_nulls(name)
                self.problems += self.table.problem("warning", message, name, typed)

    def doubt_empty_rows(self, parts: Mapping[str, Table]) -> None:
        facts = [name for name in self.frame.columns if name in self.table.headers and name != "id"]
        if facts and all(self.frame[name].has_nulls() for name in facts):
            rows = self._accepted().filter(pl.all_horizontal(pl.col(facts).is_null()))
            for part in parts.values():
                rows = rows.join(part.frame, "id", "anti")
            message = _(
                "“{value}” has no data, and counts as an undetermined building. If it is a title or a spare "
                "row, delete it."
            )
            self.problems += self.table.problem("warning", message, "id", rows, value=_ID)

    def _reject_missing_storeys(self, part: Table, rows: pl.DataFrame) -> None:
        listed = self._accepted().join(rows.group_by("id").agg(listed=_STOREY), "id")
        missing = pl.int_ranges(1, _STOREYS + 1, dtype=pl.Int32).list.set_difference("listed").list.min()
        message = _(
            "Storey {missing} is missing from {place}. List every storey, or none.", place=part.place.words
        )
        self._reject(message, "storeys", listed.filter(missing.is_not_null()), missing=missing)

    def _accepted(self) -> pl.DataFrame:
        return self.frame.filter(~pl.col(REJECTED))

    def _reject(self, message: Message, column: str | None, rows: pl.DataFrame, **values: pl.Expr) -> None:
        if rows.height:
            self.problems += self.table.problem("error", message, column, rows, **values)
            rejected = pl.col(REJECTED) | pl.col(ROW).is_in(rows[ROW].implode())
            self.table = replace(self.table, frame=self.frame.with_columns(rejected))
