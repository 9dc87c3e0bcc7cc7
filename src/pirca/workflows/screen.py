"""`pirca screen`: from a survey to indices, statistics and a report."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, Text, Words, _, ngettext, say
from pirca.core.problems import problem_table
from pirca.core.spelling import suggestion
from pirca.core.units import UnitSystem
from pirca.core.version import pirca_version
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer, write_all
from pirca.files.surveys import read_survey
from pirca.screening.index.method import IndexMethod, index_method
from pirca.screening.index.summary import IndexSummary
from pirca.screening.screening import Screening, screen_survey
from pirca.screening.statistics import Share
from pirca.survey.model import InputFile
from pirca.workflows.options import DEFAULT_METHOD, PathLike, language, listed, method_file, one_of

if TYPE_CHECKING:
    from pirca.report.document import Document

FORMATS = ("html", "docx", "xlsx", "csv")
MAX_HOUSE_PAGES = 2000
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
            labels: dict[str | None, Words] = {band.key: band.label for band in result.method.spec.bands}
            labels |= {None: _("Undetermined")} if None in counts else {}
            shares = tuple(Joined((label, str(counts.get(key, 0))), ": ") for key, label in labels.items())
            lines += [result.method.spec.title, Joined(("", Joined(shares, "; ")), "  ")]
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
            "summary": [_summary(summary) for summary in screening.summaries],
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
    chosen, method_inputs = _methods(listed(methods) or [DEFAULT_METHOD])
    read = read_survey(Path(survey), [field for method in chosen for field in method.grade_fields])
    read = replace(read, files=(*read.files, *method_inputs))
    screening = screen_survey(read, chosen, by=listed(by), population=population, add_storey=add_storey)
    if not screening.results:
        raise NothingAssessedError(screening)
    if out is None:
        return ScreenResult(screening, [])
    writers = _writers(
        screening, lang, units, title or Path(survey).resolve().stem, _pages(screening, house_pages)
    )
    wanted = {Path(out, name): writer for name, writer in writers.items() if Path(name).suffix[1:] in formats}
    stale = [
        Path(out, name) for name in ("problems.csv", "houses.csv") if name not in writers and "csv" in formats
    ]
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


def _methods(names: Sequence[PathLike]) -> tuple[list[IndexMethod], list[InputFile]]:
    methods: dict[str, IndexMethod] = {}
    inputs = []
    for file, data, own in map(method_file, names):
        method = index_method(file, data)
        if methods.setdefault(method.name, method) != method:
            raise InputError(_("Two method files are both named “{name}”. Rename one.", name=method.name))
        inputs += [own] if own else []
    return list(methods.values()), inputs


def _pages(screening: Screening, wanted: bool | str | Iterable[str]) -> list[str]:
    if wanted is False:
        return []
    assessed = pl.concat(result.table["id"] for result in screening.results).unique(maintain_order=True)
    ids = assessed.to_list() if wanted is True else listed(wanted)
    if len(ids) > MAX_HOUSE_PAGES:
        raise InputError(
            _(
                "A report holds pages for up to {limit} buildings. Name the ones that you need.",
                limit=MAX_HOUSE_PAGES,
            )
        )
    block_of = dict(screening.house_table.select("id", "row_block").rows())
    ids = [name if name in assessed else block_of.get(name, name) for name in ids]
    for name in ids:
        if name not in assessed:
            hint = suggestion(name, assessed.head(5000))
            raise InputError(
                _("No building “{name}” was assessed, so it cannot have a page.{hint}", name=name, hint=hint)
            )
    return ids


def _writers(
    screening: Screening, lang: Language, units: UnitSystem, title: str, pages: Sequence[str]
) -> dict[str, Writer]:
    # The report libraries take longer to import than a CSV run takes in all.
    problems = cache(lambda: problem_table(screening.problems, lang))

    @cache
    def report() -> "Document":
        from pirca.report.screening.report import screening_report

        return screening_report(screening, problems(), title, pages, units)

    def html(path: Path) -> None:
        from pirca.report.html import write_html

        write_html(report(), lang, path)

    def word(path: Path) -> None:
        from pirca.report.word import write_word

        write_word(report(), lang, path)

    def workbook(path: Path) -> None:
        from pirca.report.screening.sheets import screening_sheets
        from pirca.report.workbook import write_workbook

        write_workbook(screening_sheets(screening, problems(), units), lang, path)

    writers: dict[str, Writer] = {"report.html": html, "report.docx": word, "results.xlsx": workbook}
    writers["results.csv"] = lambda path: write_csv(screening.table, path)
    extras = {"houses.csv": screening.house_table, "problems.csv": _problems(screening)}
    return writers | {name: partial(write_csv, frame) for name, frame in extras.items() if frame.height}


def _problems(screening: Screening) -> pl.DataFrame:
    return problem_table(
        (problem for problem in screening.problems if problem.severity != "note"), "en"
    ).drop("detail")


def _summary(summary: IndexSummary) -> dict[str, Any]:
    def bands(shares: Sequence[Share]) -> list[dict[str, Any]]:
        return [
            {"band" if key == "key" else key: value for key, value in asdict(share).items()}
            for share in shares
        ]

    return {
        "method": summary.result.method.name,
        "buildings": summary.result.table.height,
        "bands": bands(summary.bands),
        "index_pct": dict(summary.index_pct),
        "parameters": [
            {
                "parameter": parameter.key,
                "classes": {share.key or "unknown": share.count for share in parameter.classes},
                "mean_points": parameter.mean_points,
                "contribution": parameter.contribution,
            }
            for parameter in summary.parameters
        ],
        "by": {name: groups.to_dicts() for name, groups in summary.groups.items()},
        "assumptions": [
            {"subject": say(a.subject, "en"), "text": say(a.text, "en"), "buildings": a.buildings}
            for a in summary.assumptions
        ],
    }
