"""`pirca check`: from a building file to its analysis, its checks and the calculation report."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from pirca.assessment.assessment import assess
from pirca.building.remarks import Remarks
from pirca.core.messages import Language
from pirca.core.units import UnitSystem
from pirca.files.building_files import read_building
from pirca.files.opensees.linear import write_opensees
from pirca.report.checks.documents import Checked
from pirca.workflows.checked import CheckResult, assumptions_of, written
from pirca.workflows.options import FORMATS, PathLike, chosen_formats, language, listed, one_of, units_for

__all__ = ["CheckResult", "check"]


def check(
    building: PathLike,
    *,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    export: str | Iterable[str] = (),
    units: UnitSystem | None = None,
    lang: Language | None = None,
) -> CheckResult:
    """Analyse the building in this file and check every member. Files are written only if `out` is given.

    `export="opensees"` adds the model as a script for OpenSeesPy. `units` follow the code unless given.
    """
    lang, formats = language(lang), chosen_formats(formats)
    exports = [one_of("export", each, ["opensees"]) for each in listed(export)]
    text, remarks = read_building(Path(building)), Remarks()
    assessment = assess(text.structure(remarks), remarks)
    house, checks = assessment.house, assessment.checks
    problems = text.warnings(remarks)
    checked = Checked(
        house.building.name,
        text.file,
        checks,
        house.building.materials,
        assumptions_of(remarks, checks),
        problems,
        units_for(units, house.building.code),
        assessment,
    )
    return written(
        checked, out, formats, lang, {"opensees_model.py": partial(write_opensees, house)} if exports else {}
    )
