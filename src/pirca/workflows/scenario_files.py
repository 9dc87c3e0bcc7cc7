"""The files that `pirca scenario` writes."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl
from polars.io.plugins import register_io_source

from pirca.core.messages import Language, _
from pirca.core.problems import ROW, problem_table
from pirca.core.progress import Progress
from pirca.files.csv_output import has_accents, write_csv, write_csv_parts
from pirca.files.outputs import Writer
from pirca.risk.scenario import KEPT, Scenario
from pirca.survey.places import Places
from pirca.workflows.maps import Exported, map_writers
from pirca.workflows.problem_lines import errors_and_warnings
from pirca.workflows.report_files import report_writers

if TYPE_CHECKING:
    from pirca.report.document import Document
    from pirca.report.workbook import DataSheet, TablesSheet


def writers(
    scenario: Scenario,
    places: Places,
    formats: Sequence[str],
    lang: Language,
    title: str,
    currency: str,
    progress: Progress,
) -> dict[str, Writer]:
    problems = cache(lambda: problem_table(scenario.problems, lang))

    def report() -> "Document":
        from pirca.report.scenario.report import scenario_report
        from pirca.report.scenario.tables import Totals

        return scenario_report(Totals(scenario, currency), places, problems(), title)

    def sheets() -> "Sequence[DataSheet | TablesSheet]":
        from pirca.report.scenario.sheets import scenario_sheets
        from pirca.report.scenario.tables import Totals

        return scenario_sheets(Totals(scenario, currency), problems())

    def exported() -> Iterator[Exported]:
        from pirca.report.scenario.labels import level_tags

        colours = {level: tag.colour for level, tag in level_tags().items()}
        rows = pl.concat(scenario.parts).drop(name for name in KEPT if name != ROW).collect()
        for (model, shaking), layer in rows.group_by("model", "shaking", maintain_order=True):
            yield f"{model} {shaking}", layer, "level", colours

    def batches() -> Iterator[pl.DataFrame]:
        return (part.drop(KEPT).collect() for part in progress.over(scenario.parts, _("Writing")))

    def csv(path: Path) -> None:
        accents = any(has_accents(part.select(pl.selectors.string()).collect()) for part in scenario.parts)
        write_csv_parts(batches(), path, accents)

    found = report_writers(report, sheets, lang) | map_writers(places, exported, title)
    found |= {
        "results.csv": csv,
        "results.parquet": partial(_write_parquet, batches, scenario.results.collect_schema()),
    }
    found |= {
        "totals.csv": partial(write_csv, scenario.totals),
        "totals.parquet": scenario.totals.write_parquet,
    }
    found = {name: writer for name, writer in found.items() if Path(name).suffix[1:] in formats}
    if {"csv", "parquet"} & set(formats) and (errors := errors_and_warnings(scenario.problems)).height:
        found["problems.csv"] = partial(write_csv, errors)
    if "openquake" in formats:
        from pirca.files.openquake import openquake_writers

        found |= openquake_writers(scenario, places, currency)
    return found


def _write_parquet(batches: Callable[[], Iterator[pl.DataFrame]], schema: pl.Schema, path: Path) -> None:
    """One batch at a time, so that memory does not grow with the survey."""
    as_text = pl.selectors.enum().cast(pl.String)
    with path.open("wb") as file:
        register_io_source(lambda *_filters: batches(), schema=schema).with_columns(as_text).sink_parquet(
            file
        )
