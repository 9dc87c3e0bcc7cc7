"""`pirca scenario`: from a survey and an earthquake to damage, loss, people affected and maps."""

import shutil
import tempfile
import weakref
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from pirca.core.assumptions import assumptions_json
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, _, say
from pirca.core.progress import Progress
from pirca.core.version import pirca_version
from pirca.files.outputs import write_all
from pirca.risk.evaluation import state_columns
from pirca.risk.grades import Distribution
from pirca.risk.scenario import BATCH, Scenario, run_scenario
from pirca.risk.setup import Setup
from pirca.risk.totals import Tally
from pirca.survey.groupings import groupings_of
from pirca.workflows.maps import MAP_FORMATS, placed
from pirca.workflows.options import (
    DEFAULT_METHOD,
    FORMATS,
    PathLike,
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
from pirca.workflows.scenario_files import writers
from pirca.workflows.scenario_inputs import Inputs, check_amounts


class ScenarioResult:
    """What `scenario` found. Keys and values are English whatever the language."""

    def __init__(self, scenario: Scenario, files: Sequence[Path], store: "_Store") -> None:
        self._scenario, self._store = scenario, store
        #: The files written.
        self.files = tuple(files)
        #: Rows of the buildings table: read = assessed + rejected.
        self.rows_read = scenario.survey.rows_read
        self.rows_assessed = scenario.rows_assessed
        self.rows_rejected = self.rows_read - self.rows_assessed

    @property
    def results(self) -> pl.DataFrame:
        """A row per building, shaking and model, as in results.csv."""
        return self._scenario.results.with_columns(pl.selectors.enum().cast(pl.String)).collect()

    @property
    def totals(self) -> pl.DataFrame:
        """A row per shaking and model, for the whole survey."""
        return self._scenario.totals.filter(pl.col("by").is_null()).drop("by", "group")

    @property
    def groups(self) -> pl.DataFrame:
        """The same for each `group` of each column `by`."""
        return self._scenario.totals.drop_nulls("by").drop("rows_left_out")

    @cached_property
    def problems(self) -> pl.DataFrame:
        """A row per error or warning, with its file, sheet, row, column, value and message."""
        return errors_and_warnings(self._scenario.problems)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person: rows, each model's damage, and the first problems."""
        from pirca.report.scenario.findings import brief

        lines = [
            row_line(self.rows_read, self.rows_assessed),
            *brief(self._scenario),
            *problem_lines(self._scenario.problems),
        ]
        return say(Joined(tuple(lines), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        setup, results = self._scenario.setup, self.results.to_dicts()
        columns = {model.name: state_columns(model) for model in (*setup.models, setup.fallback)}
        for row in results:
            row["probabilities"] = [row[name] for name in columns[row["model"]]]
        return {
            "pirca": pirca_version(),
            "rows": {"read": self.rows_read, "assessed": self.rows_assessed, "rejected": self.rows_rejected},
            "models": [{"model": model.name, "states": list(model.states)} for model in setup.models],
            "relation": setup.relation,
            "results": results,
            "totals": self.totals.to_dicts(),
            "groups": self.groups.to_dicts(),
            "assumptions": assumptions_json(self._scenario.assumptions),
            "problems": self.problems.to_dicts(),
            "notes": notes(self._scenario.problems),
        }


def scenario(
    survey: PathLike,
    *,
    pga: float | Iterable[float] = (),
    intensity: float | str | Iterable[float | str] = (),
    shaking: PathLike | None = None,
    sites: PathLike | None = None,
    code: str | None = None,
    site: str | None = None,
    soil: str | None = None,
    vs30: float | None = None,
    return_period: float | Iterable[float] = (),
    models: PathLike | Iterable[PathLike] = (),
    fragility: PathLike | None = None,
    method: PathLike = DEFAULT_METHOD,
    relation: str = "guagenti-petrini",
    grades: Distribution = "beta",
    repair_ratios: str | None = None,
    consequences: str = "dolce",
    coefficients: PathLike | None = None,
    cost_m2: float | None = None,
    currency: str = "",
    occupancy_pct: float = 100,
    by: str | Iterable[str] = (),
    population: int | None = None,
    lots: PathLike | None = None,
    lot_id: str | None = None,
    crs: str | None = None,
    personal_data: bool = False,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    lang: Language | None = None,
    title: str | None = None,
    progress: bool = False,
) -> ScenarioResult:
    """Estimate what an earthquake would do to a survey, and write the report if `out` names a folder.

    Each argument is the command's flag of that name. The shaking is any of `pga` in g, `intensity`, the file
    `shaking`, and `code`. `progress` draws a bar on standard error during a long run.
    Raises `InputError` if no building can be assessed; other bad rows are in the result's `problems`.
    """
    lang, inputs = language(lang), Inputs()
    formats = [
        one_of("format", name, (*FORMATS, *MAP_FORMATS, "parquet", "openquake")) for name in listed(formats)
    ]
    years, by, bar = listed(return_period), listed(by), Progress(lang if progress else None)
    check_amounts(cost_m2, occupancy_pct)
    if not code and (site or soil or vs30 or years):
        raise InputError(
            _("{flag} goes with {other}. Add it.", flag="--site / --soil / --return-period", other="--code")
        )
    shakings = inputs.uniform(listed(pga), listed(intensity))
    if not (shakings or shaking or code):
        raise InputError(
            _("Give the earthquake with --pga, --intensity, --shaking or --code, as in “--pga 0.25”.")
        )
    known = inputs.coefficients(coefficients)
    chosen, fallback = inputs.models(
        listed(models), fragility, known, one_of("grades", grades, ("beta", "binomial")), repair_ratios
    )
    index = inputs.index(method)
    read, places = placed(
        inputs.survey(survey, index, [each.name for each in chosen], bar, personal_data=personal_data, by=by),
        lots,
        lot_id,
        crs,
    )
    if code:
        shakings += inputs.by_code(
            code, read, known.return_period_exponent, None if site is None else str(site), soil, vs30, years
        )
    if shaking:
        shakings.append(inputs.from_file(shaking, read, places, sites, crs))
    if "openquake" in formats and places.placed:
        message = _("“{id}” has no place, so it is not in the exposure for OpenQuake.")
        nowhere = places.frame.filter(pl.col("lon").is_null(), pl.col("row_block").is_null())
        inputs.problems += read.buildings.problem("warning", message, None, nowhere)
    read = inputs.added_to(read, places)
    setup = Setup(
        shakings,
        inputs.with_houses(chosen, read, known, code, site, soil, vs30),
        fallback,
        index,
        known,
        one_of("relation", relation, list(known.relations)),
        Tally(
            known.consequences[one_of("consequences", consequences, list(known.consequences))],
            occupancy_pct / 100,
        ),
        groupings_of(read, by),
        population,
        cost_m2,
        compares_relations=out is not None and bool({"html", "docx", "xlsx"} & set(formats)),
    )
    store = _Store()
    found = run_scenario(read, setup, store.keep, bar)
    if not found.rows_assessed:
        raise NothingAssessedError(found.problems)
    found = replace(found, assumptions=[*found.assumptions, *places.assumptions])
    if out is None:
        return ScenarioResult(found, [], store)
    wanted = writers(found, places, formats, lang, title or Path(survey).resolve().stem, currency, bar)
    stale = (
        [Path(out, "problems.csv")]
        if {"csv", "parquet"} & set(formats) and "problems.csv" not in wanted
        else []
    )
    return ScenarioResult(
        found,
        write_all(
            {Path(out, name): w for name, w in wanted.items()}, [file.path for file in read.files], stale
        ),
        store,
    )


class _Store:
    """Keeps results in memory up to a point, and beyond it in a folder that lasts as long as this object."""

    def __init__(self) -> None:
        self._rows = 0

    @cached_property
    def _folder(self) -> Path:
        folder = tempfile.mkdtemp(prefix="pirca-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return Path(folder)

    def keep(self, results: pl.DataFrame) -> pl.LazyFrame:
        self._rows += results.height + 1
        if self._rows <= 4 * BATCH:
            return results.lazy()
        path = self._folder / f"{self._rows}.parquet"
        try:
            results.write_parquet(path, compression="lz4", statistics=False)
        except (OSError, pl.exceptions.PolarsError) as error:
            raise InputError(
                _("There is no room for the results in “{path}”. Free some space.", path=self._folder)
            ) from error
        return pl.scan_parquet(path, glob=False)
