"""The workflows, run on a survey's folder with the choices made in the app."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from pirca.app.survey.importing import lots_of
from pirca.app.survey.methods import index_among, methods_named
from pirca.app.survey.sheets import TABLES
from pirca.app.workspace import own_prices
from pirca.survey.model import Survey
from pirca.survey.places import Places
from pirca.workflows.maps import MAP_FORMATS, placed
from pirca.workflows.options import FORMATS
from pirca.workflows.plan import PlanResult, plan
from pirca.workflows.scenario import ScenarioResult, scenario
from pirca.workflows.screen import ScreenResult, screen

Choices: TypeAlias = Mapping[str, Any]


def screened(folder: Path, choices: Choices, **more: Any) -> ScreenResult:
    return screen(
        folder / TABLES, methods_named(choices["methods"], folder), **_common(folder, choices), **more
    )


def shaken(folder: Path, choices: Choices, **more: Any) -> ScenarioResult:
    return scenario(folder / TABLES, models=choices["model"] or (), **_damage(folder, choices), **more)


def planned(folder: Path, choices: Choices, **more: Any) -> PlanResult:
    return plan(
        folder / TABLES,
        budget=choices["budget"],
        benefit=choices["benefit"],
        prices=own_prices(folder),
        **_damage(folder, choices),
        **more,
    )


def places_of(survey: Survey, folder: Path, choices: Choices) -> Places:
    return placed(survey, lots_of(folder), choices["lot_id"] or None, choices["crs"] or None)[1]


def write_reports(name: str, folder: Path, out: Path, choices: Choices) -> dict[str, Any]:
    more = {
        "out": out,
        "formats": [*FORMATS, *MAP_FORMATS * choices["has_map"]],
        "personal_data": choices["personal_data"],
    }
    more |= {"house_pages": choices["house_pages"]} if name == "screen" else {}
    result = (
        screened(folder, choices, **more)
        if name == "screen"
        else (shaken if name == "scenario" else planned)(folder, choices, **more)
    )
    return {"files": [path.relative_to(out).as_posix() for path in result.files]}


def _common(folder: Path, choices: Choices) -> dict[str, Any]:
    return {
        "lots": lots_of(folder),
        "crs": choices["crs"] or None,
        "lot_id": choices["lot_id"] or None,
        "lang": choices["lang"],
        "title": folder.name,
    }


def _damage(folder: Path, choices: Choices) -> dict[str, Any]:
    shaking = {"code": choices["code"]} if choices["code"] else {"pga": choices["pga"]}
    method = index_among(methods_named(choices["methods"], folder))
    return {"method": method, "cost_m2": choices["cost_m2"] or None, **shaking, **_common(folder, choices)}
