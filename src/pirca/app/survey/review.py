"""How each table was read, and each problem's cell."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import polars as pl

from pirca.app.survey.jobs import Choices, screened
from pirca.app.survey.methods import methods_named
from pirca.app.survey.sheets import TABLES, grid_of, table_files
from pirca.core.errors import InputError, words_of
from pirca.core.fields import Field
from pirca.core.messages import Words
from pirca.core.problems import Problem, problem_table
from pirca.files.surveys import read_survey
from pirca.files.tables import Grid
from pirca.files.tables.grid import HEADER_ROWS
from pirca.files.tables.headers import Column, Layout, find_layout
from pirca.risk.exposure import exposure_fields
from pirca.risk.mechanical.facts import mechanical_fields
from pirca.screening.kinds import built_in_method
from pirca.survey.vocabulary import building_fields, part_fields, place_fields
from pirca.workflows.options import chosen_methods
from pirca.workflows.problem_lines import NothingAssessedError, row_line


@dataclass(frozen=True)
class Sheet:
    cells: pl.DataFrame
    layout: Layout
    fields: Sequence[Field]  # that its columns may hold
    unmatched: Sequence[Column]  # with something in them that no method knows


@dataclass(frozen=True)
class Review:
    sheets: dict[str, Sheet]  # by file
    problems: pl.DataFrame
    outcome: Words
    is_usable: bool


def reviewed(folder: Path, choices: Choices) -> Review:
    problems: Sequence[Problem] = ()
    own: list[Field] = []
    try:
        own = [
            field
            for each in chosen_methods(methods_named(choices["methods"], folder))
            for field in each.method.own_fields
        ]
        result = screened(folder, choices)
        problems, outcome = result._screening.problems, row_line(result.rows_read, result.rows_assessed)
        is_usable = True
    except InputError as error:
        problems, outcome, is_usable = getattr(error, "found", ()), words_of(error), False
        outcome = error.lead if isinstance(error, NothingAssessedError) else outcome
    # The other tabs read more columns, and their faults are to be mended here too.
    others = [*exposure_fields(), *mechanical_fields()]
    with contextlib.suppress(InputError):
        more = read_survey(folder / TABLES, [*others, *own]).problems
        problems = [*(each for each in problems if not _is_about_headers(each)), *more]
    known = {**place_fields(), **building_fields(), **{field.name: field for field in (*others, *own)}}
    sheets = {}
    for file in table_files(folder):
        fields, grid = list(part_fields().get(file.stem, known).values()), grid_of(file)
        layout = _layout(grid, fields)
        every = {each.name: each for each in (*_method_fields(), *fields)}
        others_know = {each.index for each in _layout(grid, list(every.values())).columns if each.field}
        body = grid.cells.slice(layout.first_row)
        unmatched = [
            each
            for each in layout.columns
            if not each.field and each.index not in others_know and body.to_series(each.index).count()
        ]
        sheets[file.name] = Sheet(grid.cells, layout, fields, unmatched)
    table = problem_table(problems, choices["lang"]).unique(maintain_order=True)
    return Review(sheets, table, outcome, is_usable)


@cache
def _method_fields() -> list[Field]:
    names = ("cenepred", "cenepred-seismic", "hirosawa", "ais-410")
    return list({field.name: field for name in names for field in built_in_method(name).own_fields}.values())


def _is_about_headers(problem: Problem) -> bool:
    return problem.severity == "note" and "names" in problem.message.values


def _layout(grid: Grid, fields: Sequence[Field]) -> Layout:
    """Even of a table that cannot be read, since that is when its columns need matching."""
    for known in (fields, [replace(field, required=False) for field in fields]):
        with contextlib.suppress(InputError):
            return find_layout(grid, sorted(known, key=lambda field: (field.copied, field.kind != "text")))
    head = grid.cells.head(HEADER_ROWS).rows()
    top = max(range(len(head)), key=lambda i: sum(bool(cell) and not cell[0].isdigit() for cell in head[i]))
    return Layout(
        top, top + 1, [Column(i, " ".join((cell or "").split())) for i, cell in enumerate(head[top])], ()
    )
