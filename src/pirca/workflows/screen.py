"""`pirca screen`: from a survey to indices, statistics and a report."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, Text, Words, _, ngettext, say
from pirca.core.problems import problem_table
from pirca.core.units import UnitSystem
from pirca.core.version import pirca_version
from pirca.files.outputs import write_all
from pirca.files.surveys import read_survey
from pirca.screening.screening import Screening, screen_survey
from pirca.workflows.options import DEFAULT_METHOD, PathLike, chosen_methods, language, listed, one_of
from pirca.workflows.screen_files import OCCASIONAL, pages, writers
from pirca.workflows.screen_json import comparison_json, summary_json

FORMATS = ("html", "docx", "xlsx", "csv")
_SHOWN_PROBLEMS = 10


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
        return _problems(self._screening)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person: rows, bands, and the first problems."""
        lines: list[Words] = [
            _(
                "Rows read: {read}. Assessed: {assessed}. Rejected: {rejected}.",
                read=self.rows_read,
                assessed=self.rows_assessed,
                rejected=self.rows_rejected,
            )
        ]
        for result in self._screening.results:
            counts = dict(result.table["band"].value_counts().rows())
            labels: dict[str | None, Words] = {band.key: band.label for band in result.method.bands}
            labels |= {None: _("Undetermined")} if None in counts else {}
            shares = tuple(Joined((label, str(counts.get(key, 0))), ": ") for key, label in labels.items())
            lines += [result.method.spec.title, Joined(("", Joined(shares, "; ")), "  ")]
            lines += [Joined(("", warning), "  ") for warning in [result.method.spec.warning] if warning]
        if count := self.problems.height:
            lines += [ngettext("{n} problem:", "{n} problems:", count), _problem_lines(self._screening)]
        return say(Joined(tuple(lines), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        screening = self._screening
        notes = problem_table((p for p in screening.problems if p.severity == "note"), "en").drop("detail")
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
            "notes": notes.to_dicts(),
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
) -> ScreenResult:
    """Give every building of a survey its vulnerability index, and write the report if `out` names a folder.

    `methods` are built-in names or paths of method files. `by` names columns to summarise by. `population` is
    the number of buildings that the survey samples. `house_pages` is True for a page per building, or ids.
    Raises `InputError` if no building can be assessed; other bad rows are in the result's `problems`.
    """
    lang, units = language(lang), one_of("units", units, ("tf", "kN"))
    formats = [one_of("format", name, FORMATS) for name in listed(formats)]
    chosen = chosen_methods(methods)
    read = read_survey(Path(survey), [field for each in chosen for field in each.method.own_fields])
    read = replace(read, files=(*read.files, *(each.file for each in chosen if each.file)))
    screening = screen_survey(
        read, [each.method for each in chosen], by=listed(by), population=population, add_storey=add_storey
    )
    if not screening.results:
        raise NothingAssessedError(screening)
    if out is None:
        return ScreenResult(screening, [])
    subject = title or Path(survey).resolve().stem
    found = writers(screening, _problems(screening), lang, units, subject, pages(screening, house_pages))
    wanted = {Path(out, name): writer for name, writer in found.items() if Path(name).suffix[1:] in formats}
    stale = [Path(out, name) for name in OCCASIONAL if name not in found and "csv" in formats]
    return ScreenResult(screening, write_all(wanted, [file.path for file in read.files], stale))


class NothingAssessedError(InputError):
    """Every row was rejected."""

    def __init__(self, screening: Screening) -> None:
        super().__init__(_("No building could be assessed.\n{problems}", problems=_problem_lines(screening)))
        self.problems = _problems(screening)


def _problem_lines(screening: Screening) -> Words:
    """The first few errors and warnings, a line each."""
    found = [problem for problem in screening.problems if problem.severity != "note"]
    first = [replace(problem, rows=problem.rows.head(_SHOWN_PROBLEMS)) for problem in found]
    english, spanish = (problem_table(first, lang)["message"].head(_SHOWN_PROBLEMS) for lang in ("en", "es"))
    lines: list[Words] = [Text(f"  {en}", f"  {es}") for en, es in zip(english, spanish, strict=True)]
    more = sum(problem.rows.height for problem in found) - len(lines)
    return Joined((*lines, _("  … and {count} more.", count=more)) if more else tuple(lines), "\n")


def _problems(screening: Screening) -> pl.DataFrame:
    return problem_table(
        (problem for problem in screening.problems if problem.severity != "note"), "en"
    ).drop("detail")
