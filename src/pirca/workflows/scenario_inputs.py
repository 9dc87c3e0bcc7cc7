"""From the arguments of `scenario` to its shakings and models."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pirca.codes.sites import CODES, DESIGN_YEARS, find_site
from pirca.codes.spectra import Spectrum
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place, Problem
from pirca.core.progress import Progress
from pirca.core.spelling import fold, suggestion
from pirca.files.reading import read_toml
from pirca.files.starting_files import site_keys
from pirca.files.surveys import read_survey
from pirca.risk import code_shaking
from pirca.risk.coefficients import Coefficients, load_coefficients
from pirca.risk.exposure import exposure_fields
from pirca.risk.fragility import COMPLETE, Fragility
from pirca.risk.grades import Distribution, Grading
from pirca.risk.mechanical.facts import mechanical_fields
from pirca.risk.mechanical.model import NAME as MECHANICAL
from pirca.risk.mechanical.model import mechanical_model
from pirca.risk.models import DEFAULT_MODELS, DamageModel, built_in_models
from pirca.risk.own_curves import own_curve
from pirca.risk.shaking import RARE_PGA, Shaking, uniform_intensity, uniform_pga
from pirca.screening.index.method import IndexMethod
from pirca.survey.model import InputFile, Survey
from pirca.survey.places import Places
from pirca.workflows.options import PathLike, chosen_methods, is_name, one_of


@dataclass
class Inputs:
    """Reads each input, and keeps the files that were read and what was wrong with them."""

    files: list[InputFile] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    site_keys: dict[str, Any] | None = None  # as a building file would give the site that was named

    def index(self, method: PathLike) -> IndexMethod:
        (chosen,) = chosen_methods(method)
        if not isinstance(chosen.method, IndexMethod):
            raise InputError(
                _(
                    "The damage curves take a Benedetti-Petrini index, and “{name}” is not one.",
                    name=chosen.method.name,
                )
            )
        self.files += filter(None, [chosen.file])
        return chosen.method

    def survey(
        self,
        path: PathLike,
        index: IndexMethod,
        models: Collection[str],
        progress: Progress,
        *,
        personal_data: bool = False,
        by: Sequence[str] = (),
    ) -> Survey:
        more = mechanical_fields() if MECHANICAL in models else ()
        return read_survey(
            Path(path),
            [*index.own_fields, *exposure_fields(), *more],
            progress,
            personal_data=personal_data,
            by=by,
        )

    def added_to(self, survey: Survey, places: Places) -> Survey:
        """With the files read so far among its own, and their problems."""
        files = {file.path: file for file in (*survey.files, *self.files)}
        return replace(
            survey, files=tuple(files.values()), problems=(*survey.problems, *self.problems, *places.problems)
        )

    def with_houses(
        self,
        models: Sequence[DamageModel],
        survey: Survey,
        coefficients: Coefficients,
        code: str | None,
        site: str | None,
        soil: str | None,
        vs30: float | None,
    ) -> list[DamageModel]:
        """The mechanical model can be built only once the survey is read."""
        found = find_site(code.lower(), str(site), soil, vs30) if code and site is not None else None
        spectrum = (
            Spectrum(found, "I" if found.code == "nsr-10" else "C") if found and found.short_period else None
        )
        return [
            mechanical_model(survey, each.grading, coefficients.collapse_share, spectrum)
            if each.name == MECHANICAL
            else each
            for each in models
        ]

    def coefficients(self, path: PathLike | None) -> Coefficients:
        if path is None:
            return load_coefficients()
        changes, file = read_toml(Path(path))
        self.files.append(file)
        return load_coefficients(file.path.name, changes)

    def models(
        self,
        names: Sequence[PathLike],
        fragility: PathLike | None,
        coefficients: Coefficients,
        distribution: Distribution,
        repair_ratios: str | None,
    ) -> tuple[list[DamageModel], DamageModel]:
        """Those chosen, and the one that stands in where they are only for masonry."""

        def grading(default: str) -> Grading:
            name = one_of("repair-ratios", repair_ratios or default, list(coefficients.repair_ratios))
            return Grading(distribution, coefficients.repair_ratios[name])

        usual = grading("dolce")
        known = {
            **built_in_models(coefficients, usual),
            MECHANICAL: DamageModel(MECHANICAL, grading("hazus")),
        }
        models = [self._model(name, known, usual) for name in names or (() if fragility else DEFAULT_MODELS)]
        if fragility:
            from pirca.files.curves import read_fragility

            curves, problems, file = read_fragility(Path(fragility))
            self.files.append(file)
            self.problems += problems
            # Hazus's states go with Hazus's costs: its complete damage is a total loss.
            costs = grading("hazus") if COMPLETE in (curves.grades or ()) else usual
            models.append(Fragility("fragility", costs, curves, coefficients.collapse_share))
        return _distinct(list(dict.fromkeys(models))), known["macroseismic"]

    def uniform(self, pga: Iterable[float], intensity: Iterable[float | str]) -> list[Shaking]:
        found = [*map(uniform_pga, pga := list(pga)), *map(uniform_intensity, intensity)]
        for value in (value for value in pga if value > RARE_PGA):
            message = _("{value:g} g has rarely been recorded. Check that it is not in m/s².", value=value)
            self.problems.append(Problem("warning", Place("--pga"), message))
        return list({shaking.name: shaking for shaking in found}.values())

    def by_code(
        self,
        code: str,
        survey: Survey,
        exponent: float,
        site: str | None,
        soil: str | None,
        vs30: float | None,
        years: Sequence[float],
    ) -> list[Shaking]:
        code, years = one_of("code", code.lower(), list(CODES)), years or [DESIGN_YEARS]
        if site is not None:
            found = find_site(code, site, soil, vs30)
            self.site_keys = site_keys(found)
            self.problems += [Problem("warning", Place("--site"), found.doubt)] if found.doubt else []
            return [code_shaking.at_site(found, period, exponent) for period in years]
        if soil or vs30:
            raise InputError(_("{flag} goes with {other}. Add it.", flag="--soil / --vs30", other="--site"))
        return [code_shaking.from_survey(code, survey.buildings.frame, period, exponent) for period in years]

    def from_file(
        self, path: PathLike, survey: Survey, places: Places, sites: PathLike | None, crs: str | None
    ) -> Shaking:
        from pirca.files.shaking import read_shaking

        found = read_shaking(Path(path), survey, places, Path(sites) if sites else None, crs)
        self.files += found.files
        self.problems += found.problems
        return found.shaking

    def _model(self, name: PathLike, known: Mapping[str, DamageModel], grading: Grading) -> DamageModel:
        if not is_name(name):
            from pirca.files.curves import read_own_curve

            table, file = read_own_curve(Path(name))
            self.files.append(file)
            stem = file.path.stem
            return own_curve(f"{stem}-own" if stem in (*known, "fragility") else stem, grading, table)
        if model := next((model for key, model in known.items() if fold(key) == fold(str(name))), None):
            return model
        raise InputError(
            _(
                "There is no model “{name}”.{hint} Give the path of a curve, or one of: {names}.",
                name=name,
                hint=suggestion(str(name), known),
                names=list(known),
            )
        )


def _distinct(models: list[DamageModel]) -> list[DamageModel]:
    names = [model.name for model in models]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(_("Two curves are both named “{name}”. Rename one.", name=twice))
    return models


def check_amounts(cost_m2: float | None, occupancy_pct: float) -> None:
    if cost_m2 is not None and not 0 < cost_m2 < 1e9:
        raise InputError(_("The cost per m² must be a positive amount."))
    if not 1 <= occupancy_pct <= 100:
        raise InputError(_("Give the occupants inside in per cent, from 1 to 100."))
