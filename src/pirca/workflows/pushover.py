"""`pirca pushover`: from a building file to its capacity curves and its performance in each earthquake."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from pirca.assessment.pushover.pushover import push_over
from pirca.building.remarks import Remarks
from pirca.core.messages import Language
from pirca.core.progress import Progress
from pirca.core.units import UnitSystem
from pirca.files.building_files import BuildingError, read_building
from pirca.files.opensees.nonlinear import write_pushover
from pirca.report.pushover.documents import Reported
from pirca.workflows.options import FORMATS, PathLike, chosen_formats, language, listed, one_of, units_for
from pirca.workflows.performed import PushoverResult, pushover_options, remark_on, written

__all__ = ["PushoverResult", "pushover"]


def pushover(
    building: PathLike,
    *,
    patterns: str | Iterable[str] = (),
    hinges: str | None = None,
    hazards: str | None = None,
    return_periods: float | Iterable[float] = (),
    method: str | None = None,
    objective: str | None = None,
    typology: str | None = None,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    export: str | Iterable[str] = (),
    units: UnitSystem | None = None,
    lang: Language | None = None,
    progress: bool = False,
) -> PushoverResult:
    """Push the building in this file each way, and judge it. Files are written only if `out` is given.

    The arguments up to `objective` take the place of the file's [pushover] table. `typology` names the
    fragility curves, by default after the file. `export="opensees"` adds the model as a script.
    """
    lang, formats, exports = (
        language(lang),
        chosen_formats(formats),
        [one_of("export", each, ["opensees"]) for each in listed(export)],
    )
    text, remarks = read_building(Path(building)), Remarks()
    options = pushover_options(
        text.content.pushover,
        patterns=listed(patterns),
        hinges=hinges,
        hazards=hazards,
        return_periods=listed(return_periods),
        method=method,
        objective=objective,
    )
    structure = text.structure(remarks)
    units = units_for(units, structure.building.code)
    pushed = push_over(structure, options, remarks, Progress(lang if progress else None))
    if pushed is None:
        raise BuildingError(text.problems("error", remarks.mistakes))
    assumptions = remark_on(pushed.appraisal, remarks)
    reported = Reported(
        structure.building.name,
        text.file,
        pushed.appraisal,
        assumptions,
        text.warnings(remarks),
        units,
        pushed,
    )
    script = partial(write_pushover, pushed.pushes, [damage.push for damage in pushed.damages])
    return written(
        reported,
        typology or text.file.path.stem,
        out,
        formats,
        lang,
        {"opensees_pushover.py": script} if exports else {},
    )
