"""A file that holds one table, of which every cell must be right."""

from collections.abc import Callable, Sequence

from pirca.core.errors import InputError
from pirca.core.fields import Field, Table
from pirca.core.messages import _
from pirca.core.problems import Problem, first_message
from pirca.files.tables import Grid, Source, read_table, recognised_columns


def likeliest_sheet(source: Source, score: Callable[[Grid], int]) -> Grid:
    shown = [load for name, load in source.sheets.items() if name not in source.hidden]
    return max((load() for load in shown or source.sheets.values()), key=score)


def whole_table(source: Source, fields: Sequence[Field]) -> Table:
    table = read_table(likeliest_sheet(source, lambda grid: recognised_columns(grid, fields)), fields)
    refuse(table.problems)
    if table.frame.is_empty():
        raise InputError(_("{place} has a header but no rows. Fill it in.", place=table.place.words))
    return table


def refuse(problems: Sequence[Problem]) -> None:
    """Stops at the first error, if there is one."""
    if errors := [problem for problem in problems if problem.severity == "error"]:
        raise InputError(_("{fault}", fault=first_message(errors)))
