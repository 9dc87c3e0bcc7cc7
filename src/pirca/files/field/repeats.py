"""The repeats of an export: which table each is, and the building that each row belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.core.spelling import key_words
from pirca.files.field.sheets import Sheet
from pirca.files.survey_sources import table_named
from pirca.files.tables.cells import trimmed
from pirca.survey.vocabulary import part_fields

# A repeat's column, and its parent's. The last two name the submission, so serve only outside nested repeats.
_LINKS = (
    ("PARENT_KEY", "KEY"),
    ("_parent_index", "_index"),
    ("_submission__id", "_id"),
    ("_submission__uuid", "_uuid"),
)


@dataclass(frozen=True)
class Linked:
    sheet: Sheet
    owners: pl.Series  # each row's position among the submissions; null if it has none
    storeys: pl.Series | None = None  # which the repeats inside this one take
    link: str = ""


def table_of(sheet: Sheet) -> str | None:
    """By the words of its name, as in "form-walls_list" or "rep_muros"."""
    tables = {table_named(word) for word in key_words(sheet.name.rpartition("-")[2]).split()}
    found = tables & part_fields().keys()
    # "muros_piso" are the walls of a storey.
    found = found - {"storeys"} or found
    return found.pop() if len(found) == 1 else None


def linked(main: Sheet, repeats: Sequence[Sheet]) -> list[Linked]:
    """Each repeat, after the one that it is inside of."""
    done = [Linked(main, pl.int_range(len(main.is_kept), dtype=pl.UInt32, eager=True))]
    waiting = [(sheet, _outer(sheet, repeats) or main) for sheet in repeats]
    for parent in done:
        done += [_link(sheet, parent) for sheet, outer in waiting if outer is parent.sheet]
    return done[1:]


def add_ids(repeat: Linked, main: Sheet, ids: pl.Series) -> None:
    """Rows of a submission that is left out, or has no id, go with it."""
    sheet = repeat.sheet
    own = ids.gather(repeat.owners)
    is_usable = (main.is_kept & ids.is_not_null()).gather(repeat.owners)
    sheet.is_kept &= is_usable.fill_null(True)
    id_words = _spellings("walls", "id")
    for i, header in enumerate(sheet.headers):
        # A wall's own code is not its building's.
        if key_words(header) in id_words:
            sheet.headers[i] = f"{header} ({sheet.name})"
    sheet.add("id", own, repeat.link)


def _spellings(table: str, field: str) -> set[str]:
    known = part_fields()[table][field]
    return set(map(key_words, (known.name, known.label.es, *known.aliases)))


def _outer(sheet: Sheet, repeats: Sequence[Sheet]) -> Sheet | None:
    names, keys = sheet.column("_parent_table_name"), sheet.column("PARENT_KEY")
    for other in (other for other in repeats if other is not sheet):
        theirs = other.column("KEY")
        if names is not None and (names.str.head(31) == other.name).any():  # Excel cuts a sheet's name
            return other
        if keys is not None and theirs is not None and keys.is_in(theirs.drop_nulls().implode()).any():
            return other
    return None


def _link(sheet: Sheet, parent: Linked) -> Linked:
    name, keys, theirs = _keys(sheet, parent.sheet)
    parents = pl.DataFrame({"key": theirs}).with_row_index("at")
    at = keys.to_frame("key").join(parents, "key", "left", maintain_order="left")["at"]
    owners, table = parent.owners.gather(at), table_of(sheet)
    sheet.headers = [header.removeprefix(f"{table}_") for header in sheet.headers]
    # A phone keeps a turn of the repeat that was opened by mistake.
    answers = [
        trimmed(cells).is_not_null()
        for cells, header in zip(sheet.body, sheet.headers, strict=True)
        if header
    ]
    sheet.is_kept &= pl.select(pl.any_horizontal(sheet.is_kept & False, *answers)).to_series()
    is_orphan = keys.is_not_null() & owners.is_null() & sheet.is_kept
    if is_orphan.any():
        message = _(
            "This row belongs to a submission (“{value}”) that is not in {place}, and was not read. If that "
            "was not deleted on purpose, export again.",
            place=parent.sheet.grid.place.words,
        )
        rows = pl.DataFrame([sheet.rows, keys.alias("value")]).filter(is_orphan)
        sheet.problems.append(Problem("warning", sheet.grid.place, message, name, rows))
        sheet.is_kept &= ~is_orphan
    storeys = _storeys(sheet)
    if storeys is None:
        if table == "storeys":
            storeys = (
                at.to_frame().select(pl.int_range(1, pl.len() + 1).over("at").cast(pl.String)).to_series()
            )
        elif parent.storeys is not None:
            storeys = parent.storeys.gather(at)
        if storeys is not None:
            sheet.add("storey", storeys)
    return Linked(sheet, owners, storeys, name)


def _storeys(sheet: Sheet) -> pl.Series | None:
    words = _spellings("storeys", "storey")
    return next((sheet.body[i] for i, header in enumerate(sheet.headers) if key_words(header) in words), None)


def _keys(sheet: Sheet, parent: Sheet) -> tuple[str, pl.Series, pl.Series]:
    """The first link that tells every parent apart: two exports pasted together repeat `_index`."""
    for name, other in _LINKS:
        keys, theirs = sheet.column(name), parent.column(other)
        if keys is not None and theirs is not None and not theirs.drop_nulls().is_duplicated().any():
            return name, keys, theirs
    raise InputError(
        _(
            "The rows of {place} cannot be matched to those of {parent}: the column “_index” or “KEY” is "
            "missing there, or repeats a value. Export again, with all the fields.",
            place=sheet.grid.place.words,
            parent=parent.grid.place.words,
        )
    )
