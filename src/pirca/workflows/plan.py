"""`pirca plan`: from a survey and a budget to the houses to retrofit first."""

import contextlib
import math
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import polars as pl

from pirca.codes.sites import DESIGN_YEARS
from pirca.core.assumptions import assumptions_json, gathered
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, _, say
from pirca.core.problems import ROW, problem_table
from pirca.core.progress import Progress
from pirca.core.version import pirca_version
from pirca.files.csv_output import write_csv
from pirca.files.hazard_curves import read_hazard
from pirca.files.outputs import Writer, write_all
from pirca.files.starting_files import file_name, starting_file
from pirca.planning.candidates import candidates_of
from pirca.planning.hazard import Hazard
from pirca.planning.plan import Plan
from pirca.planning.standing import plan_assumptions, scaled_from_scenario
from pirca.planning.stock import shaken
from pirca.planning.terms import BENEFITS, Terms
from pirca.report.plan.findings import findings
from pirca.report.plan.report import plan_report
from pirca.report.plan.sheets import plan_sheets
from pirca.report.plan.words import choice_of, choice_tags
from pirca.risk.mechanical.model import NAME, Mechanical
from pirca.risk.setup import Setup
from pirca.risk.shaking import Shaking
from pirca.risk.totals import Tally
from pirca.survey.model import Survey
from pirca.survey.places import Places
from pirca.workflows.maps import MAP_FORMATS, Exported, map_writers, placed
from pirca.workflows.options import DEFAULT_METHOD, FORMATS, PathLike, chosen_prices, language, listed, one_of
from pirca.workflows.problem_lines import (
    NothingAssessedError,
    errors_and_warnings,
    notes,
    problem_lines,
    row_line,
)
from pirca.workflows.report_files import report_writers
from pirca.workflows.scenario_inputs import Inputs, check_amounts

_TABLES = ("results", "packages", "works", "capacities", "visits")


class PlanResult:
    """What `plan` found. Keys and values are English whatever the language."""

    def __init__(self, found: Plan) -> None:
        self._plan = found
        #: The files written.
        self.files: tuple[Path, ...] = ()
        #: A row per building, as in results.csv.
        self.results = found.results.drop(ROW).with_columns(pl.selectors.enum().cast(pl.String))
        #: The plan's cost, its benefit and the harm that it avoids.
        self.totals = found.totals

    @property
    def packages(self) -> pl.DataFrame:
        """A row per house and package that would do it good."""
        return self._plan.packages

    @property
    def works(self) -> pl.DataFrame:
        """What each package takes, by storey and direction."""
        return self._plan.works

    @property
    def capacities(self) -> pl.DataFrame:
        """A row per modelled house and direction: its curve, performance point and fragility as it stands."""
        return self._plan.capacities

    @property
    def visits(self) -> pl.DataFrame:
        """Where a material test or a second visit would matter most."""
        return self._plan.visits

    @cached_property
    def problems(self) -> pl.DataFrame:
        """A row per error or warning."""
        return errors_and_warnings(self._plan.problems)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person."""
        found = self._plan
        lines = (
            row_line(found.survey.rows_read, self.results.height),
            *findings(found),
            *problem_lines(found.problems),
        )
        return say(Joined(lines, "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        found, read = self._plan, self._plan.survey.rows_read
        return {
            "pirca": pirca_version(),
            "rows": {"read": read, "assessed": self.results.height, "rejected": read - self.results.height},
            "benefit": found.terms.benefit,
            "per_year": found.terms.per_year,
            "currency": found.terms.prices.file.currency,
            "totals": self.totals,
            **{name: getattr(self, name).to_dicts() for name in _TABLES},
            "assumptions": assumptions_json(found.assumptions),
            "problems": self.problems.to_dicts(),
            "notes": notes(found.problems),
        }


def plan(
    survey: PathLike,
    *,
    budget: float,
    benefit: str = "lives",
    per_year: bool = False,
    pga: float | None = None,
    target_pga: float | None = None,
    hazard_curve: PathLike | None = None,
    code: str | None = None,
    site: str | None = None,
    soil: str | None = None,
    vs30: float | None = None,
    prices: PathLike | None = None,
    cost_m2: float | None = None,
    occupancy_pct: float = 100,
    consequences: str = "dolce",
    coefficients: PathLike | None = None,
    method: PathLike = DEFAULT_METHOD,
    seed: int = 1,
    houses: str | Iterable[str] = (),
    lots: PathLike | None = None,
    lot_id: str | None = None,
    crs: str | None = None,
    personal_data: bool = False,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    lang: Language | None = None,
    title: str | None = None,
    progress: bool = False,
) -> PlanResult:
    """Size a retrofit for every house of a survey, and choose those that do most good within the budget.

    Each argument is the command's flag of that name. `houses` are ids for which to write a starting building
    file. Files are written only if `out` is given.
    """
    lang, inputs = language(lang), Inputs()
    bar, formats = (
        Progress(lang if progress else None),
        [one_of("format", each, (*FORMATS, *MAP_FORMATS)) for each in listed(formats)],
    )
    if not 0 <= budget < math.inf or seed < 0:
        raise InputError(_("{name} cannot be negative.", name="--seed" if seed < 0 else "--budget"))
    check_amounts(cost_m2, occupancy_pct)
    known, index, (price_list, price_files) = (
        inputs.coefficients(coefficients),
        inputs.index(method),
        chosen_prices(prices, code),
    )
    inputs.files += price_files
    read, places = placed(
        inputs.survey(survey, index, [NAME], bar, personal_data=personal_data), lots, lot_id, crs
    )
    (model,), fallback = inputs.models([NAME], None, known, "beta", None)
    design = _design(inputs, read, known.return_period_exponent, code, site, soil, vs30)
    hazard, basis = (
        Hazard.scaled(known.return_period_exponent),
        _(
            "Scaled from the code's PGA with T ^ {k:g}, from 10 to 10,000 years.",
            k=known.return_period_exponent,
        ),
    )
    if hazard_curve:
        hazard, file = read_hazard(Path(hazard_curve))
        inputs.files.append(file)
        at_design, hazard = hazard.pga_at(DESIGN_YEARS), hazard.extended()
        basis = _(
            "The user's own values, from {file}, extended along its end slopes where it does not cover 10 "
            "to 10,000 years.",
            file=file.path.name,
        )
        design = design if math.isnan(at_design) else inputs.uniform([round(at_design, 3)], [])[0]
    if not (shaking := design if pga is None else inputs.uniform([pga], [])[0]):
        raise InputError(
            _(
                "Give the earthquake with --pga, with --code and --site, or with --hazard-curve; or fill in "
                "the survey's seismic zone and soil."
            )
        )
    if not (design or hazard_curve):
        basis = scaled_from_scenario(known.return_period_exponent)
    if pga == 0 or target_pga == 0:
        raise InputError(_("A plan needs a PGA above zero."))
    (model,) = inputs.with_houses([model], read, known, code, site, soil, vs30)
    assert isinstance(model, Mechanical)
    rebuilding = (price_list.file.rebuild_per_m2 or 0) * price_list.markup
    tally = Tally(
        known.consequences[one_of("consequences", consequences, list(known.consequences))],
        occupancy_pct / 100,
    )
    terms = Terms(
        Setup(
            [shaking],
            [model],
            fallback,
            index,
            known,
            "guagenti-petrini",
            tally,
            [],
            None,
            cost_m2 or rebuilding,
            False,
        ),
        model,
        price_list,
        budget,
        one_of("benefit", benefit, list(BENEFITS)),
        per_year,
        design or shaking if target_pga is None else inputs.uniform([target_pga], [])[0],
        hazard,
        None if hazard_curve else design or shaking,
        basis,
        seed,
    )
    read = inputs.added_to(read, places)
    stock = shaken(read, terms)
    if not (count := stock.rows["model"].count()):
        raise NothingAssessedError([*read.problems, *stock.problems])
    starts = {
        f"houses/{file_name(name)}": starting_file(model.facts, read, name, lang, inputs.site_keys)
        for name in map(str, listed(houses))
    }
    assumptions = gathered([*plan_assumptions(terms, count), *stock.assumptions, *places.assumptions])
    result = PlanResult(
        Plan(
            read,
            terms,
            stock.rows,
            candidates_of(stock.rows, terms, bar),
            [*read.problems, *stock.problems],
            assumptions,
        )
    )
    if out is not None:
        wanted = {
            name: each
            for name, each in _writers(result, places, lang, title or Path(survey).resolve().stem).items()
            if Path(name).suffix[1:] in formats
        }
        wanted |= {
            name: partial(Path.write_text, data=text, encoding="utf-8") for name, text in starts.items()
        }
        stale = [Path(out, "problems.csv")] * ("csv" in formats and "problems.csv" not in wanted)
        result.files = tuple(
            write_all(
                {Path(out, name): each for name, each in wanted.items()},
                [file.path for file in read.files],
                stale,
            )
        )
    return result


def _design(
    inputs: Inputs,
    survey: Survey,
    exponent: float,
    code: str | None,
    site: str | None,
    soil: str | None,
    vs30: float | None,
) -> Shaking | None:
    """The code's earthquake: for the site given, or else from the survey's own columns."""
    if code:
        return inputs.by_code(code, survey, exponent, site, soil, vs30, ())[0]
    if site or soil or vs30:
        raise InputError(_("{flag} goes with {other}. Add it.", flag="--site / --soil", other="--code"))
    for each in ("e030-2018", "nsr-10"):
        with contextlib.suppress(InputError):
            return inputs.by_code(each, survey, exponent, None, None, None, ())[0]
    return None


def _writers(result: PlanResult, places: Places, lang: Language, title: str) -> dict[str, Writer]:
    found = result._plan
    problems = cache(lambda: problem_table(found.problems, lang))

    def table(name: str, path: Path) -> None:
        write_csv(getattr(result, name), path, decimals=9)  # a house's deaths a year are few

    def exported() -> Iterator[Exported]:
        rows = found.results.with_columns(choice=choice_of())
        yield "plan", rows, "choice", {key: tag.colour for key, tag in choice_tags().items()}

    writers = report_writers(
        lambda: plan_report(found, places, problems(), title), lambda: plan_sheets(found, problems()), lang
    )
    writers |= {
        f"{name}.csv": partial(table, name)
        for name in (*_TABLES, *["problems"] * bool(result.problems.height))
    }
    return writers | map_writers(places, exported, title)
