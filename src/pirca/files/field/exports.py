"""What KoboToolbox and ODK Central export, as the ordinary tables of a survey."""

import glob
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.core.spelling import fold
from pirca.files.field.photos import IMAGE_NAME, SEPARATOR, archived_photos, told_apart
from pirca.files.field.points import add_coordinates
from pirca.files.field.repeats import Linked, add_ids, linked, table_of
from pirca.files.field.sheets import Sheet, export_sheet
from pirca.files.survey_sources import Candidate, candidates_at, in_own_file, is_archive, table_named
from pirca.files.tables import Grid
from pirca.files.tables.cells import parse_cells, trimmed
from pirca.files.tables.headers import find_layout
from pirca.survey.form import FORM_MARK, FORM_VERSION, GATES
from pirca.survey.model import InputFile
from pirca.survey.personal import is_personal
from pirca.survey.vocabulary import TABLE_NAMES, building_fields

_TURNED_DOWN = r"(?i)not.approved|no.aprobad|^rejected$"


def export_tables(path: Path) -> dict[str, Grid] | None:
    """The tables of a form's export by Pirca's names, each with its header in the first row; None if the
    file is no export. Rows keep their order, and `problems` says which were left out.
    """
    files: list[InputFile] = []
    found = read_export(path, candidates_at(path, files), files)
    if found is None:
        return None
    tables: dict[str, Grid] = {}
    for candidate in found:
        if (name := table_named(candidate.name)) not in (None, "help"):
            tables.setdefault(str(name), _compact(candidate.grid()))
    return tables


def export_photos(path: Path) -> Iterator[tuple[str, bytes]]:
    """The photographs in a zip, under the bare names that the `photos` column gives them."""
    if is_archive(path):
        yield from archived_photos(path)


def read_export(
    path: Path, candidates: Sequence[Candidate], files: list[InputFile]
) -> list[Candidate] | None:
    """The candidates, with an export's tables named and made ordinary. None if there is no export."""
    named = [each for each in candidates if table_named(each.name) == "buildings"]
    if named and not any(map(_as_sheet, named)):
        return None
    if not any(map(_as_sheet, candidates)):
        return None
    if len(candidates) == 1 and path.suffix.lower() == ".csv":
        # ODK Central's zip, once unpacked, has its repeats beside the main table.
        beside = sorted(path.parent.glob(f"{glob.escape(path.stem)}-*.csv"))
        repeats = (in_own_file(each, files) for each in beside)
        candidates = [*candidates, *(each for each in repeats if (own := _as_sheet(each)) and own.is_repeat)]
    sheets, others = [], []
    for candidate in (each for whole in candidates for each in _all_sheets(whole)):
        if sheet := _as_sheet(candidate):
            sheets.append(sheet)
        else:
            others.append(candidate)
    main = _submissions(path, sheets)
    repeats_read = linked(main, [replace(sheet, mark=main.mark) for sheet in sheets if sheet.is_repeat])
    tables = _ordinary(main, repeats_read)
    return [Candidate(sheet.grid.place, name, cache(sheet.as_grid)) for name, sheet in tables] + others


def _as_sheet(candidate: Candidate) -> Sheet | None:
    # A table that cannot be opened is reported later, if it is needed.
    with suppress(InputError):
        if table_named(candidate.name) != "help":
            return export_sheet(candidate.name, candidate.grid())
    return None


def _all_sheets(candidate: Candidate) -> Sequence[Candidate]:
    sheets = candidate.sheets() if candidate.sheets and _as_sheet(candidate) else ()
    return sheets if len(sheets) > 1 else [candidate]


def _submissions(path: Path, sheets: Sequence[Sheet]) -> Sheet:
    found = [sheet for sheet in sheets if not sheet.is_repeat]
    if not found:
        raise InputError(
            _(
                "{place} holds only a repeated part of the form. Give the whole export: the zip, its folder "
                "or the workbook.",
                place=sheets[0].grid.place.words,
            )
        )
    if len(found) > 1:
        raise InputError(
            _(
                "“{path}” holds several exports: {found}. Give the one to read.",
                path=path,
                found=[sheet.grid.place.words for sheet in found],
            )
        )
    return found[0]


def _ordinary(main: Sheet, repeats: Sequence[Linked]) -> list[tuple[str, Sheet]]:
    _check_version(main)
    add_coordinates(main)
    _add_photos(main, repeats)
    ids = _ids(main)
    _leave_out_turned_down(main, ids)
    _miss_repeats(main, ids, repeats)
    tables = [("buildings", main)]
    for repeat in repeats:
        if table := table_of(repeat.sheet):
            add_ids(repeat, main, ids)
            tables.append((table, repeat.sheet))
        elif any(header and header != "storey" for header in repeat.sheet.headers):
            message = _(
                "This part of the form was not read. If it lists storeys, walls or columns, give it one of "
                "those names."
            )
            main.problems.append(Problem("warning", repeat.sheet.grid.place, message))
    return tables


def _check_version(main: Sheet) -> None:
    if FORM_MARK in main.headers:
        versions = main.take(main.headers.index(FORM_MARK)).cast(pl.Float64, strict=False)
        if (versions > FORM_VERSION).any():
            raise InputError(
                _("{file} was made for a newer Pirca. Update Pirca to open it.", file=main.grid.place.file)
            )


def _ids(main: Sheet) -> pl.Series:
    """The form's own, or else the server's number for each submission."""
    grid = main.as_grid()
    try:
        columns = find_layout(grid, [building_fields()["id"]]).columns
    except InputError:
        pass
    else:
        return trimmed(main.body[next(column.index for column in columns if column.field)])
    name = next((name for name in ("_id", "_index", "KEY", "_uuid") if name in main.typed), None)
    ids = main.column(name or "KEY")
    if name is None or ids is None:
        return main.body[0].clear(len(main.is_kept))  # the table is then refused, for want of an id
    main.add("id", ids, name)
    message = _("The form has no id for its buildings, so this column was used.")
    main.problems.append(Problem("note", grid.place, message, name))
    return ids


def _leave_out_turned_down(main: Sheet, ids: pl.Series) -> None:
    for name in ("_validation_status", "ReviewState"):
        states = main.column(name)
        if states is not None and (is_out := states.str.contains(_TURNED_DOWN).fill_null(False)).any():
            message = _("“{id}” is marked “{value}” on the server, and was not read.")
            rows = pl.DataFrame([main.rows, ids.alias("id"), states.alias("value")]).filter(is_out)
            main.problems.append(Problem("warning", main.grid.place, message, name, rows))
            main.is_kept &= ~is_out


def _miss_repeats(main: Sheet, ids: pl.Series, repeats: Sequence[Linked]) -> None:
    """A plain CSV has no repeats, and its houses would pass for houses that nobody measured."""
    listed = {table_of(repeat.sheet): repeat.owners.filter(repeat.sheet.is_kept) for repeat in repeats}
    advice = _("Export as XLS from KoboToolbox, or as the zip with all the tables from ODK Central.")
    for table, gate in GATES.items():
        spellings = {fold(word) for word in (gate.name, gate.label.en, gate.label.es)}
        at = next((i for i, header in enumerate(main.headers) if fold(header) in spellings), None)
        if at is None:
            continue
        rows = pl.DataFrame([main.rows, ids.alias("id")]).with_row_index("at")
        rows = rows.filter(parse_cells(main.take(at), gate).values & main.is_kept)
        if table in listed:
            rows = rows.filter(~pl.col("at").is_in(listed[table].drop_nulls().implode()))
        if rows.height:
            message = _(
                "The table “{table}” was filled in for “{id}”, but this export does not have its rows. "
                "{advice}",
                table=TABLE_NAMES[table].label,
                advice=advice,
            )
            main.problems.append(
                Problem("warning", main.grid.place, message, main.typed[at], rows.drop("at"))
            )
        if table == "walls" and "storeys" not in listed:
            message = _("This export lacks the area and height of each storey. {advice}", advice=advice)
            main.problems.append(Problem("warning", main.grid.place, message))


def _add_photos(main: Sheet, repeats: Sequence[Linked]) -> None:
    """Every column of photographs, those of the repeats too, becomes the one column `photos`."""
    everyone = pl.int_range(len(main.is_kept), dtype=pl.UInt32, eager=True)
    found = [
        pl.DataFrame({"at": each.owners, "name": each.sheet.take(i)}).drop_nulls()
        for each in (Linked(main, everyone), *repeats)
        for i in range(len(each.sheet.headers))
        if _holds_photos(each.sheet, i)
    ]
    if not found:
        return
    names = pl.concat(found)
    # KoboToolbox keeps a folder for each submission, so two houses may each have an "image.jpg".
    folders = [each for each in map(main.column, ("meta/rootUuid", "rootUuid", "_uuid")) if each is not None]
    if folders:
        folder = pl.select(pl.coalesce(folders)).to_series().str.strip_prefix("uuid:")
        names = names.with_columns(name=told_apart(names["name"], folder.gather(names["at"])))
    joined = names.group_by("at", maintain_order=True).agg(pl.col("name").str.join(SEPARATOR))
    main.add("photos", everyone.to_frame("at").join(joined, "at", "left", maintain_order="left")["name"])


def _holds_photos(sheet: Sheet, index: int) -> bool:
    header, cells = sheet.headers[index], sheet.body[index]
    sample = trimmed(cells.drop_nulls()).drop_nulls().head(200)
    if sample.is_empty():
        return fold(header).startswith(("photo", "foto"))
    # A signature, or a picture of an identity card, is no photograph of the house.
    return bool(header and sample.str.contains(IMAGE_NAME).all() and not is_personal(header, cells))


def _compact(grid: Grid) -> Grid:
    """Without the rows and columns that were left empty."""
    cells = grid.cells.filter(pl.any_horizontal(pl.all().is_not_null()))
    kept = [column for column in cells if column.count()]
    cells = pl.DataFrame({str(i): column for i, column in enumerate(kept)})
    return replace(grid, cells=cells, numeric=None, widths=(), typed_headers=())
