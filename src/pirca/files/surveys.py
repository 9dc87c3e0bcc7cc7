"""Finds the tables of a survey in a file, a workbook, a zip or a folder."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import EXTRA, REJECTED, Field, Table
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem, first_message
from pirca.core.progress import SILENT, Progress
from pirca.files.field.exports import read_export
from pirca.files.field.photos import Album
from pirca.files.survey_hints import unread_columns, with_lot_ids
from pirca.files.survey_sources import Candidate, candidates_at, has_text, table_named
from pirca.files.tables import Grid, read_table, recognised_columns
from pirca.survey.assembly import assemble
from pirca.survey.model import InputFile, Survey
from pirca.survey.personal import without_personal_data
from pirca.survey.vocabulary import (
    FORMAT_MARK,
    FORMAT_VERSION,
    TABLE_NAMES,
    building_fields,
    part_fields,
    place_fields,
)

_CONVINCING_COLUMNS = 3


def read_survey(
    path: Path,
    more_fields: Sequence[Field] = (),
    progress: Progress = SILENT,
    *,
    personal_data: bool = False,
    by: Sequence[str] = (),
) -> Survey:
    """`more_fields` are columns of the buildings table that only some method asks for.

    Names, phones and addresses are left out here, so that no output can have them, unless `personal_data` or
    the results are to be summarised `by` one of them.
    """
    fields = list(
        ({**place_fields(), **building_fields()} | {field.name: field for field in more_fields}).values()
    )
    # On a clash of names the later field is meant, and a guess goes to the earlier.
    fields.sort(key=lambda field: (field.copied, field.kind != "text"))
    files: list[InputFile] = []
    chosen, problems = _choose(path, _candidates(path, files), fields)
    tables: dict[str, Table] = {}
    for name, candidate in chosen.items():
        grid = candidate.grid()
        _check_version(grid)
        if name == "defaults" and has_text(grid) and not recognised_columns(grid, fields):
            problems.append(Problem("note", grid.place, _("No column here is used by the chosen methods.")))
        elif name == "buildings" or has_text(grid):
            tables[name] = read_table(grid, _fields_of(name, fields), progress)
    if not personal_data:
        tables["buildings"] = without_personal_data(tables["buildings"], by)
    problems += unread_columns(tables, fields)
    if not tables.keys() & part_fields():
        tables["buildings"] = with_lot_ids(tables["buildings"])
    survey = assemble(
        {name: table for name, table in tables.items() if name == "buildings" or table.frame.height},
        problems,
        files,
    )
    if not survey.rows_read:
        place = tables["buildings"].place.words
        raise InputError(_("{place} has a header but no buildings. Add a row for each.", place=place))
    return replace(survey, album=Album(path.absolute()))


def read_lots(path: Path) -> pl.DataFrame:
    """`id`, and the other columns as text. Leaving out a bad row would bias the draw, so it is an error."""
    fields = [building_fields()["id"]]
    table = read_table(_choose(path, _candidates(path, []), fields)[0]["buildings"].grid(), fields)
    again = table.frame.filter(pl.col("id").is_not_null() & ~pl.col("id").is_first_distinct())
    message = _("The id “{value}” is listed twice. Give each lot its own id, such as block and number.")
    errors = [p for p in table.problems if p.severity == "error"] + table.problem(
        "error", message, "id", again, value=pl.col("id")
    )
    if errors:
        raise InputError(_("The lots cannot be drawn. {problem}", problem=first_message(errors)))
    others = {name: name.removeprefix(EXTRA) for name in table.frame.columns if name.startswith(EXTRA)}
    return table.frame.drop(ROW, REJECTED).rename(others)


def _fields_of(table: str, buildings: Sequence[Field]) -> list[Field]:
    if table == "defaults":
        return [
            replace(field, required=False, guesses=()) if field.name == "id" else field for field in buildings
        ]
    return list(part_fields()[table].values() if table in part_fields() else buildings)


def _candidates(path: Path, files: list[InputFile]) -> list[Candidate]:
    found = candidates_at(path, files)
    return read_export(path, found, files) or found


def _choose(
    path: Path, candidates: Sequence[Candidate], fields: Sequence[Field]
) -> tuple[Mapping[str, Candidate], list[Problem]]:
    chosen: dict[str, Candidate] = {}
    others = []
    for candidate in candidates:
        table = table_named(candidate.name)
        if table is None:
            others.append(candidate)
        elif table != "help" and chosen.setdefault(table, candidate) is not candidate:
            raise InputError(
                _(
                    "{first} and {second} both hold the table “{table}”. Join them, or rename one.",
                    first=chosen[table].place.words,
                    second=candidate.place.words,
                    table=TABLE_NAMES[table].label,
                )
            )
    if "buildings" not in chosen:
        chosen["buildings"] = _likely_buildings(path, [other for other in others if not other.hidden], fields)
    unread = _(
        "This was not read. If it is part of the survey, give it one of these names: {names}.", names=_names()
    )
    return chosen, [
        Problem("warning" if _looks_like_a_table(other, fields) else "note", other.place, unread)
        for other in others
        if other is not chosen["buildings"]
    ]


def _looks_like_a_table(candidate: Candidate, fields: Sequence[Field]) -> bool:
    vocabularies = [fields, *(list(part.values()) for part in part_fields().values())]
    try:
        return any(
            recognised_columns(candidate.grid(), known) >= _CONVINCING_COLUMNS for known in vocabularies
        )
    except InputError:
        return False


def _names() -> list[object]:
    return [names.label for table, names in TABLE_NAMES.items() if table != "help"]


def _likely_buildings(path: Path, candidates: Sequence[Candidate], fields: Sequence[Field]) -> Candidate:
    counts = [(recognised_columns(candidate.grid(), fields), candidate) for candidate in candidates]
    best = max((count for count, _candidate in counts), default=0)
    likely = [candidate for count, candidate in counts if count >= max(min(best, _CONVINCING_COLUMNS), 1)]
    if len(likely) == 1:
        return likely[0]
    name = TABLE_NAMES["buildings"].label
    if not likely:
        raise InputError(
            _("“{path}” has no table of buildings. Add one named “{name}”.", path=path, name=name)
        )
    raise InputError(
        _(
            "“{path}” has several tables that could list the buildings: {found}. "
            "Name the right one “{name}”, or join them.",
            path=path,
            found=[candidate.name for candidate in likely],
            name=name,
        )
    )


def _check_version(grid: Grid) -> None:
    top = " ".join(cell for row in grid.cells.head(3).rows() for cell in row if cell)
    mark = re.search(rf"{FORMAT_MARK} (\d{{1,6}})", top)
    if mark and int(mark[1]) > FORMAT_VERSION:
        raise InputError(
            _("{file} was made for a newer Pirca. Update Pirca to open it.", file=grid.place.file)
        )
