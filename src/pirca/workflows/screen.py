"""`pirca screen`: from a survey to indices, statistics and a report."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from pirca.core.messages import Joined, Language, Words, _, say
from pirca.core.units import UnitSystem
from pirca.core.version import pirca_version
from pirca.files.outputs import write_all
from pirca.files.surveys import read_survey
from pirca.screening.screening import Screening, screen_survey
from pirca.workflows.maps import MAP_FORMATS, placed
from pirca.workflows.options import (
    DEFAULT_METHOD,
    FORMATS,
    PathLike,
    chosen_methods,
    language,
    listed,
    one_of,
)
from pirca.workflows.problem_lines import (
    NothingAssessedError,
    errors_and_warnings,
    notes,
    problem_lines,
    row_line,
)
from pirca.workflows.screen_files import OCCASIONAL, pages, writers
from pirca.workflows.screen_json import comparison_json, summary_json


class ScreenResult:
    """What `screen` found. Keys and values are English whatever the language."""

    def __init__(self, screening: Screening, files: Sequence[Path]) -> None:
        self._screening = screening
        #: The files written.
        self.files = tuple(files)
        #: Rows of the buildings table: read = assessed + rejected.
        self.rows_read = screening.survey.rows_read
        self.rows_assessed = screening.rows_assessed
        self.rows_rejected = screening.rows_rejected

    @property
    def results(self) -> pl.DataFrame:
        """A row per building and method, as in results.csv."""
        return self._screening.table.with_columns(pl.selectors.enum().cast(pl.String))

    @property
    def houses(self) -> pl.DataFrame:
        """A row per house of a row block and method, with its block's result."""
        return self._screening.house_table

    @property
    def details(self) -> dict[str, pl.DataFrame]:
        """What some methods add: "by_storey", "checklist" and "trees", as in the CSV files of those names."""
        return dict(self._screening.details)

    @cached_property
    def problems(self) -> pl.DataFrame:
        """A row per error or warning, with its file, sheet, row, column, value and message."""
        return errors_and_warnings(self._screening.problems)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person: rows, bands, and the first problems."""
        lines = [row_line(self.rows_read, self.rows_assessed)]
        for result in self._screening.results:
            counts = dict(result.table["band"].value_counts().rows())
            labels: dict[str | None, Words] = {band.key: band.label for band in result.method.bands}
            labels |= {None: _("Undetermined")} if None in counts else {}
            shares = tuple(Joined((label, str(counts.get(key, 0))), ": ") for key, label in labels.items())
            lines += [result.method.spec.title, Joined(("", Joined(shares, "; ")), "  ")]
            lines += [Joined(("", warning), "  ") for warning in [result.method.spec.warning] if warning]
        lines += problem_lines(self._screening.problems)
        return say(Joined(tuple(lines), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        screening = self._screening
        return {
            "pirca": pirca_version(),
            "rows": {"read": self.rows_read, "assessed": self.rows_assessed, "rejected": self.rows_rejected},
            "results": self.results.to_dicts(),
            "houses": self.houses.to_dicts(),
            "summary": [summary_json(summary) for summary in screening.summaries],
            **{name: table.to_dicts() for name, table in self.details.items()},
            "comparison": [comparison_json(comparison) for comparison in screening.comparisons],
            "margin": screening.margin and screening.margin.result,
            "problems": self.problems.to_dicts(),
            "notes": notes(screening.problems),
        }


def screen(
    survey: PathLike,
    methods: PathLike | Iterable[PathLike] = DEFAULT_METHOD,
    *,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    lang: Language | None = None,
    units: UnitSystem = "tf",
    title: str | None = None,
    by: str | Iterable[str] = (),
    population: int | None = None,
    add_storey: bool = False,
    house_pages: bool | str | Iterable[str] = False,
    lots: PathLike | None = None,
    lot_id: str | None = None,
    crs: str | None = None,
    personal_data: bool = False,
) -> ScreenResult:
    """Give every building of a survey its vulnerability index, and write the report if `out` names a folder.

    `methods` are built-in names or paths of method files. `by` names columns to summarise by. `population` is
    the number of buildings that the survey samples. `house_pages` is True for a page per building, or ids.
    `lots` is a map of outlines, `lot_id` its column of ids, and `crs` the system where none is stated.
    Names, phones and addresses stay out of the results unless `personal_data` is True.
    Raises `InputError` if no building can be assessed; other bad rows are in the result's `problems`.
    """
    lang, units = language(lang), one_of("units", units, ("tf", "kN"))
    formats = [one_of("format", name, (*FORMATS, *MAP_FORMATS)) for name in listed(formats)]
    chosen, by = chosen_methods(methods), listed(by)
    read = read_survey(
        Path(survey),
        [field for each in chosen for field in each.method.own_fields],
        personal_data=personal_data,
        by=by,
    )
    read = replace(read, files=(*read.files, *(each.file for each in chosen if each.file)))
    read, places = placed(read, lots, lot_id, crs)
    screening = screen_survey(
        read,
        [each.method for each in chosen],
        places,
        by=by,
        population=population,
        add_storey=add_storey,
    )
    if not screening.results:
        raise NothingAssessedError(screening.problems)
    if out is None:
        return ScreenResult(screening, [])
    subject = title or Path(survey).resolve().stem
    found = writers(
        screening,
        errors_and_warnings(screening.problems),
        lang,
        units,
        subject,
        pages(screening, house_pages),
    )
    wanted = {Path(out, name): writer for name, writer in found.items() if Path(name).suffix[1:] in formats}
    stale = [Path(out, name) for name in OCCASIONAL if name not in found and Path(name).suffix[1:] in formats]
    return ScreenResult(screening, write_all(wanted, [file.path for file in read.files], stale))
