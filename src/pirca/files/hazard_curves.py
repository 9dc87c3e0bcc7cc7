"""A hazard curve: a table of PGAs, with return periods or yearly rates."""

from pathlib import Path

import numpy as np
import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.files.shaking_tables import shaking_columns
from pirca.files.single_tables import refuse, whole_table
from pirca.files.tables import open_file
from pirca.planning.hazard import Hazard
from pirca.survey.model import InputFile, column_or_null, differs
from pirca.survey.vocabulary import method_fields


def read_hazard(path: Path) -> tuple[Hazard, InputFile]:
    source = open_file(path)
    table = whole_table(source, [method_fields("curves")["pga"], *method_fields("hazard").values()])
    if "pga" not in table.headers or len(table.headers) < 2 or table.frame.height < 2:
        raise InputError(
            _(
                "{place} needs two rows or more, with the columns “pga_g” and either “return_period_years” "
                "or “annual_rate”.",
                place=table.place.words,
            )
        )
    shaking_columns(table)  # refuses another unit
    rates = column_or_null(table.frame, "annual_rate"), 1 / column_or_null(table.frame, "return_period_years")
    rows = table.frame.with_columns(rate=pl.coalesce(rates)).sort("pga")
    incomplete = (pl.col("pga").fill_null(0) <= 0) | pl.col("rate").is_null()
    disordered = (pl.col("rate").diff() >= 0) | (pl.col("pga").diff() == 0)
    faults = [
        (
            _("This row needs a PGA above zero, and its return period or rate. Complete it or delete it."),
            incomplete,
        ),
        (_("The rate is not one over the return period. Keep only the right one."), differs(*rates)),
        (_("A stronger shaking must be rarer than a weaker one. Correct this row."), disordered),
    ]
    for message, where in faults:
        refuse(table.problem("error", message, None, rows.filter(where)))
    return Hazard(np.array(rows["pga"]), np.array(rows["rate"])), InputFile(path, source.sha256)
