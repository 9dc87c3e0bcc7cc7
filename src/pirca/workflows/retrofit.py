"""`pirca retrofit`: from a building file to designs that pass, their cost and their drawings."""

import tempfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import polars as pl

from pirca.assessment.works.checks import work_name
from pirca.building.remarks import Remarks
from pirca.building.works.schema import Retrofit
from pirca.codes.objectives import LEVELS
from pirca.core.assumptions import assumptions_json
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, Words, say
from pirca.core.problems import Place, Problem
from pirca.core.progress import Progress
from pirca.core.units import UnitSystem
from pirca.core.version import pirca_version
from pirca.files.building_files import (
    BuildingError,
    BuildingText,
    building_from,
    read_building,
    with_interventions,
)
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer, write_all
from pirca.report.dxf import write_dxf
from pirca.report.retrofit.budget import write_budget
from pirca.report.retrofit.documents import document, drawings, sheets
from pirca.report.retrofit.summary import Retrofitted, conclusion, still_failing
from pirca.report.retrofit.words import OPTIONS
from pirca.retrofitting.appraising import Brief, Outcome, without_works
from pirca.retrofitting.limits import faults_in, unusable_places
from pirca.retrofitting.options import designs_for, stages_of
from pirca.retrofitting.proving import Proved, proved
from pirca.workflows.checked import assumptions_of
from pirca.workflows.options import (
    FORMATS,
    PathLike,
    chosen_prices,
    language,
    listed,
    one_of,
    overridden,
    units_for,
)
from pirca.workflows.problem_lines import errors_and_warnings, problem_lines
from pirca.workflows.report_files import report_writers

_FORMATS = (*FORMATS, "dxf")
_ONE_RUN = 15  # s, within which a run writes its files
_SCHEMA = {"name": pl.String(), "meets_objective": pl.Boolean(), "file": pl.String()} | dict.fromkeys(
    ["cost", "cost_per_m2", "cost_per_owner", "share_of_rebuilding", "life_safety_pga_g"], pl.Float64()
)


class RetrofitResult:
    """What `retrofit` found. Keys and values are English whatever the language."""

    def __init__(self, found: Retrofitted, out: PathLike | None) -> None:
        self._found, self._out = found, out
        #: The files written.
        self.files: tuple[Path, ...] = ()
        #: Whether the building meets the objective as it stands.
        self.already_meets = not found.existing.failures

    @cached_property
    def options(self) -> pl.DataFrame:
        """A row per design, from the recommended one, as in results.csv."""
        return pl.DataFrame(list(map(self._row, self._found.options)), _SCHEMA)

    @cached_property
    def problems(self) -> pl.DataFrame:
        """A row per warning."""
        return errors_and_warnings(self._found.problems)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person: the conclusion, each option's cost, and what still fails."""
        found = self._found
        lines: list[Words] = conclusion(found)
        lines += (
            Joined(("  ", OPTIONS[each.name], f": {found.money(each.cost)} ({each.name}.toml)"), "")
            for each in found.options
            if not each.failures
        )
        lines += (Joined(("  ", words), "") for words in still_failing(found.best or found.existing))
        return say(Joined((*lines, *problem_lines(found.problems)), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        found = self._found
        return {
            "pirca": pirca_version(),
            "objective": found.limits.objective,
            "already_meets": self.already_meets,
            "currency": found.prices.file.currency,
            "existing": {"life_safety_pga_g": found.existing.safe_pga, "failures": _failures(found.existing)},
            "options": list(map(self._whole, found.options)),
            "stages": list(map(self._whole, found.stages)),
            "assumptions": assumptions_json(found.assumptions),
            "problems": self.problems.to_dicts(),
        }

    def _row(self, option: Proved) -> dict[str, Any]:
        return {
            "name": option.name,
            "meets_objective": not option.failures,
            "file": None if self._out is None else str(Path(self._out, f"{option.name}.toml")),
            "cost": option.cost,
            "cost_per_m2": option.cost / option.area,
            "cost_per_owner": option.cost / self._found.limits.owners,
            "share_of_rebuilding": self._found.share_of_rebuilding(option),
            "life_safety_pga_g": option.safe_pga,
        }

    def _whole(self, option: Proved) -> dict[str, Any]:
        works = [
            {**work.entry.typed, "name": work_name(work), "cost": self._found.prices.cost(measures)}
            for work, measures in option.measures.items()
        ]
        return self._row(option) | {"interventions": works, "failures": _failures(option)}


def retrofit(
    building: PathLike,
    *,
    objective: str | None = None,
    return_period: float | None = None,
    techniques: str | Iterable[str] = (),
    untouched: str | Iterable[str] = (),
    owners: int | None = None,
    prices: PathLike | None = None,
    out: PathLike | None = None,
    formats: str | Iterable[str] = _FORMATS,
    units: UnitSystem | None = None,
    lang: Language | None = None,
    progress: bool = False,
) -> RetrofitResult:
    """Search for the cheapest retrofits of this building. Files are written only if `out` is given.

    The arguments up to `owners` take the place of the file's [retrofit] table. Interventions that the file
    lists are kept; if they are enough, they are only priced and drawn.
    """
    lang, formats = language(lang), [one_of("formats", each, _FORMATS) for each in listed(formats)]
    text, given = (
        read_building(Path(building)),
        {
            "objective": objective,
            "return_period": return_period,
            "techniques": listed(techniques),
            "untouched": listed(untouched),
            "owners": owners,
        },
    )
    limits, code = overridden(text.content.retrofit, **given), text.content.site.code
    price_list, price_files = chosen_prices(prices, code)
    brief = Brief(text.content.model_copy(update={"retrofit": limits}), price_list)
    designer = _Designer(
        text, brief, {name: value for name, value in given.items() if value not in (None, [])}
    )
    existing, options, stages = designer.run(Progress(lang if progress else None))
    shown = options[0] if options else existing
    remarks = designer.remarks[shown]
    problems = [
        *building_from(shown.text, text.file).warnings(remarks),
        *(
            Problem("warning", Place(text.file.path.name), each)
            for each in unusable_places(limits, shown.building)
        ),
    ]
    assumptions, units = assumptions_of(remarks, shown.assessment.checks), units_for(units, code)
    found = Retrofitted(
        [text.file, *price_files],
        limits,
        price_list,
        existing,
        options,
        stages,
        _indices(limits, [existing, *options]),
        assumptions,
        problems,
        units,
    )
    result = RetrofitResult(found, out)
    if out is not None:
        writers = {
            Path(out, name): write
            for name, write in _writers(found, result, lang).items()
            if name.rpartition(".")[2] in (*formats, "toml")
        }
        result.files = tuple(
            write_all(writers, [file.path for file in found.files], _outdated(Path(out), writers))
        )
    return result


class _Designer:
    """Every design that is offered is read back from the file that will be written, and analysed again."""

    def __init__(self, text: BuildingText, brief: Brief, given: Mapping[str, Any]) -> None:
        self._text, self._brief, self.remarks = text, brief, dict[Proved, Remarks]()
        limits = brief.file.retrofit
        self._settings = {
            "retrofit": given,
            "pushover": {"return_periods": [limits.return_period]} if limits.objective in LEVELS else {},
        }

    def run(self, progress: Progress) -> tuple[Proved, list[Proved], list[Proved]]:
        """The building as it stands, the options and the stages."""
        brief, start = (
            self._brief,
            self._proved("listed" if self._brief.file.interventions else "existing", None),
        )
        for fault in faults_in(brief.file.retrofit, start.building):
            raise InputError(fault)
        existing, own = start, [start] * bool(brief.file.interventions)
        if own:
            if not (bare := without_works(brief).structure([], remarks := Remarks())):
                raise BuildingError(self._text.problems("error", remarks.mistakes))
            existing = proved("existing", self._text.text, bare, brief, remarks)
        designs = designs_for(brief, start.assessment.house.structure, progress) if start.failures else {}
        options = [self._proved(name, outcome) for name, (_design, outcome) in designs.items()]
        stages = stages_of(brief, *next(iter(designs.values())), progress) if designs else []
        options = sorted([*options, *own], key=lambda option: (len(option.failures), option.cost))
        helpful: list[Proved] = []
        for stage in stages:
            found = self._proved(f"stage-{len(helpful) + 1}", stage)
            helpful += [found] * (found.improves_on(existing) and found.cost < options[0].cost)
        return existing, options, helpful

    def _proved(self, name: str, outcome: Outcome | None) -> Proved:
        text, remarks = self._text, Remarks()
        if outcome:
            text = building_from(with_interventions(text.text, outcome.entries, self._settings), text.file)
        found = proved(name, text.text, text.structure(remarks), self._brief, remarks)
        text.refuse_mistakes(remarks)
        self.remarks[found] = remarks
        return found


def _indices(limits: Retrofit, options: Sequence[Proved]) -> dict[Proved, tuple[float, float]]:
    from pirca.workflows.screen import screen

    surveyed = {
        f"p{i}": grade.upper().replace("?", "") or None
        for i, grade in enumerate(limits.grades or "?" * 11, 1)
    }
    with tempfile.TemporaryDirectory() as folder:
        pl.DataFrame([{"id": i} | surveyed | option.grades for i, option in enumerate(options)]).write_csv(
            path := Path(folder, "buildings.csv")
        )
        return dict(
            zip(options, screen(path).results.select("index_pct_min", "index_pct_max").rows(), strict=True)
        )


def _writers(found: Retrofitted, result: RetrofitResult, lang: Language) -> dict[str, Writer]:
    writers = report_writers(partial(document, found, lang), partial(sheets, found), lang)
    writers["results.csv"] = partial(write_csv, result.options)
    for option in (*found.options, *found.stages):
        writers[f"{option.name}.toml"] = partial(Path.write_text, data=option.text, encoding="utf-8")
    for option in found.options:
        writers[f"{option.name}-budget.xlsx"] = partial(
            write_budget, option, found.prices, found.limits.owners, lang
        )
        writers[f"{option.name}.dxf"] = partial(write_dxf, drawings(option), lang)
    return writers


def _outdated(out: Path, written: Collection[Path]) -> list[Path]:
    """The options of an earlier run, unless the user has worked on them since its report."""
    reports = [path.stat().st_mtime for path in (*out.glob("report.*"), *out.glob("results.*"))]
    names = [*(name for name in OPTIONS if name != "existing"), "stage-1", "stage-2", "stage-3"]
    paths = [out / f"{name}{end}" for name in names for end in (".toml", "-budget.xlsx", ".dxf")]
    return [
        path
        for path in paths
        if reports
        and path.exists()
        and path not in written
        and abs(path.stat().st_mtime - max(reports)) < _ONE_RUN
    ]


def _failures(option: Proved) -> list[dict[str, Any]]:
    return [
        {
            "check": each.check,
            "element": each.where.element or None,
            "storey": each.where.storey,
            "direction": each.where.direction,
        }
        for each in option.failures
    ]
