"""The workflows, run on a house's folder, with what the plan shows of their results."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from pirca.app.house.document import FILE
from pirca.app.workspace import own_prices
from pirca.assessment.assessment import Assessment
from pirca.building.model import Building
from pirca.building.remarks import Remarks
from pirca.core.errors import InputError, words_of
from pirca.core.messages import Language, _, say
from pirca.core.problems import problem_table
from pirca.files.building_files import BuildingError, read_building
from pirca.report.checks import drawings
from pirca.report.common import filled
from pirca.report.document import Drawing, Figure, Lines, text_of
from pirca.report.html import html_of
from pirca.report.pushover.documents import document
from pirca.report.retrofit.documents import comparison
from pirca.report.retrofit.plans import marked_plan
from pirca.report.retrofit.words import OPTIONS
from pirca.workflows.check import check
from pirca.workflows.pushover import pushover
from pirca.workflows.retrofit import retrofit

_CURVES = 4  # the first of the report's charts


def mistakes_in(folder: Path, lang: Language) -> list[dict[str, Any]]:
    """Rows of a table of problems."""
    try:
        text, remarks = read_building(folder / FILE), Remarks()
        text.structure(remarks)
        problems = text.problems("warning", remarks.doubts)
    except BuildingError as error:
        problems = list(error.found)
    except InputError as error:
        return [{"severity": "error", "column": None, "message": say(words_of(error), lang)}]
    return problem_table(problems, lang).to_dicts()


def checked(folder: Path, out: Path, options: Mapping[str, Any]) -> dict[str, Any]:
    result = check(folder / FILE, out=out, **options)
    assessment = result._checked.assessment
    assert assessment
    return {"files": [path.name for path in result.files], "plans": _ratios(assessment, options["lang"])}


def pushed(folder: Path, out: Path, options: Mapping[str, Any]) -> dict[str, Any]:
    result = pushover(folder / FILE, out=out, typology=folder.name, **options)
    blocks = document(result._reported, options["lang"]).blocks
    curves = [each for each in blocks if isinstance(each, Figure) and isinstance(each.chart, Lines)]
    return {
        "files": [path.name for path in result.files],
        "curves": html_of(curves[:_CURVES], options["lang"]),
    }


def retrofitted(folder: Path, out: Path, options: Mapping[str, Any]) -> dict[str, Any]:
    lang = options["lang"]
    result = retrofit(folder / FILE, out=out, prices=own_prices(folder), **options)
    found = result._found
    designs = {
        each.name: {
            "title": f"{say(OPTIONS[each.name], lang)}: {say(found.money(each.cost), lang)}"
            + say(_(" (falls short)"), lang) * bool(each.failures),
            "works": _plans(each.building, partial(marked_plan, each.building), lang),
            "after": _ratios(each.assessment, lang),
            "curves": html_of(filled(comparison(found, each)), lang),
        }
        for each in found.options
    }
    return {
        "files": [path.name for path in result.files],
        "before": _ratios(found.existing.assessment, lang),
        "designs": designs,
    }


def _ratios(assessment: Assessment, lang: Language) -> list[dict[str, Any]]:
    building, worst = assessment.house.building, drawings.worst_by_member(assessment.checks)
    return _plans(building, lambda storey: drawings.plan(building, storey, worst), lang)


def _plans(building: Building, draw: Callable[[int], Drawing], lang: Language) -> list[dict[str, Any]]:
    return [
        {
            "shapes": [
                {"points": [list(map(float, each)) for each in shape.points], "colour": shape.colour}
                for shape in drawing.shapes
            ],
            "labels": [
                {"text": text_of(label.text, lang), "at": list(map(float, label.at)), "side": label.side}
                for label in drawing.labels
            ],
            "key": [[text_of(tag, lang), tag.colour] for tag in drawing.key],
        }
        for drawing in map(draw, building.storeys)
    ]
