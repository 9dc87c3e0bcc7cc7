"""`pirca walls`: E.070's checks on a table of wall forces, or on ETABS's pier tables."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import polars as pl
from pydantic import ValidationError

from pirca.assessment.wall_table import check_walls
from pirca.building import schema
from pirca.building.materials import Material, concrete_of, masonry_of
from pirca.building.remarks import Remarks
from pirca.codes import e070
from pirca.core.data_files import Entry
from pirca.core.errors import InputError
from pirca.core.fields import REJECTED
from pirca.core.messages import Joined, Language, _
from pirca.core.problems import Problem
from pirca.core.units import UnitSystem
from pirca.files.wall_tables import read_wall_table
from pirca.report.checks.documents import Checked
from pirca.workflows.checked import CheckResult, assumptions_of, written
from pirca.workflows.options import FORMATS, PathLike, chosen_formats, language, one_of
from pirca.workflows.problem_lines import NothingAssessedError
from pirca.workflows.spectrum import spectrum_at

_E = TypeVar("_E", bound=Entry)


def walls(
    table: PathLike,
    *,
    vm: str | None = None,
    fm: str | None = None,
    fc: str | None = None,
    fy: str | None = None,
    brick: str = "clay",
    height: str | None = None,
    area: str | None = None,
    code: str | None = None,
    site: str | int | None = None,
    soil: str | None = None,
    vs30: float | None = None,
    category: str | None = None,
    earthquake: Literal["moderate", "severe"] | None = None,
    cases: Mapping[str, str] | None = None,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    units: UnitSystem = "tf",
    lang: Language | None = None,
) -> CheckResult:
    """Check the masonry walls in this table. Quantities carry their units: `vm="7 kgf/cm2"`.

    Wall density needs the floor's `area` and the site. `cases` says what ETABS's load cases hold, where
    their names do not: {"PESO": "D+0.25L"}. Files are written only if `out` is given.
    """
    lang, units, formats = language(lang), one_of("units", units, ("tf", "kN")), chosen_formats(formats)
    one_of("earthquake", earthquake or "moderate", ("moderate", "severe"))
    edition, remarks = one_of("code", code or "e030-2026", ("e030-2026", "e030-2018")), Remarks()
    spectrum = (
        spectrum_at(edition, site, soil, vs30, category) if code or site or soil or vs30 or category else None
    )
    unit = one_of("brick", brick, list(e070.STRENGTHS))
    masonry = masonry_of(
        "masonry", _read(schema.MasonryEntry, kind="masonry", unit=unit, vm=vm, fm=fm), edition, remarks
    )
    concrete = concrete_of(
        "concrete", _read(schema.ConcreteEntry, kind="concrete", fc=fc, fy=fy), edition, remarks
    )
    sizes = _read(_Sizes, height=height, area=area)
    # A table of forces needs neither weights nor moduli, and without sections no concrete.
    defaults, remarks.assumptions = remarks.assumptions, []
    found, file = read_wall_table(Path(table), cases or {}, remarks)
    has_concrete = bool({"column_width", "beam_width"} & set(found.frame.columns))
    needed = ("f′m", "v′m", *("f′c", "fy") * has_concrete)
    remarks.assumptions += (each for each in defaults if str(each.subject).endswith(needed))
    kept, problems = found.frame.filter(~pl.col(REJECTED)), list(found.problems)
    if kept.is_empty():
        raise NothingAssessedError(problems, _("No wall could be checked."))
    if earthquake == "severe":
        kept = kept.with_columns(pl.col("ve", "me") / 2)
        remarks.note("Ve, Me", _("Half of the forces given, which are those of the severe earthquake."))
    elif earthquake is None and "alignment" in kept.columns:
        message = _(
            "The earthquake was taken as the moderate one (R = 6). If the model has R = 3, give "
            "--earthquake severe."
        )
        problems.append(Problem("warning", found.place, message))
    if spectrum and spectrum.site.doubt:
        problems.append(Problem("warning", found.place, spectrum.site.doubt))
    rows = [row | {"height": row.get("height") or sizes.height} for row in kept.to_dicts()]
    checks = check_walls(
        rows, masonry, concrete, spectrum, sizes.area, remarks, found.frame.filter(REJECTED).to_dicts()
    )
    materials: list[Material] = [masonry, concrete] if has_concrete else [masonry]
    return written(
        Checked(file.path.stem, file, checks, materials, assumptions_of(remarks, checks), problems, units),
        out,
        formats,
        lang,
    )


class _Sizes(Entry):
    height: Annotated[float, schema.within(1, 8, "m")] | None
    area: Annotated[float, schema.within(5, 5000, "m2")] | None


def _read(model: type[_E], **given: Any) -> _E:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        faults = (
            Joined((f"--{each['loc'][0]}", each["ctx"]["error"].words), ": ") for each in error.errors()
        )
        raise InputError(_("{fault}", fault=Joined(tuple(faults), "\n"))) from error
