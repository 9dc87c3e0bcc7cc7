"""ETABS's "Pier Forces" and "Pier Section Properties", as a table of wall forces."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl

from pirca.building.remarks import Remarks
from pirca.core.errors import InputError
from pirca.core.fields import REJECTED, Table
from pirca.core.messages import Joined, _
from pirca.core.problems import ROW, Problem
from pirca.core.spelling import fold, suggestion
from pirca.files.etabs.cases import PG, PM, Case, Separated, case_of
from pirca.files.etabs.tables import find_table, read_etabs
from pirca.files.tables import Source

_NAMES = {"Story": "text", "Pier": "text"}
_FORCES = (
    _NAMES
    | dict.fromkeys(["Output Case|Load Case/Combo", "Case Type", "Location"], "text")
    | {"P": "force", "V2": "force", "M3": "moment"}
)
_SECTIONS = (
    _NAMES
    | {"Material": "text", "AxisAngle": "angle"}
    | dict.fromkeys(["Width Bottom", "Thickness Bottom", "CG Bottom Z", "CG Top Z"], "length")
)
_CONCRETE = r"psi|conc|f ?c ?\d|^c ?\d\d"
_SAY = _('Say what each case holds, as in --case "PESO=D+0.25L" --case "SISMO1=X" --case "SISMO2=Y".')


def read_piers(source: Source, given: Mapping[str, str], remarks: Remarks) -> Table | None:
    """None if the file is not such an export."""
    grids = [find_table(source, title) for title in ("Pier Forces", "Pier Section Properties")]
    if not any(grids):
        return None
    if grids[0] is None or grids[1] is None:
        raise InputError(
            _("Export both “Pier Forces” and “Pier Section Properties” from ETABS, to one workbook.")
        )
    forces, sections = (
        read_etabs(grids[0], _FORCES, ["Case Type"]),
        read_etabs(grids[1], _SECTIONS, ["Material"]),
    )
    names = {row["Output Case"]: row["Case Type"] for row in forces.rows}
    cases, by_pier, problems = _cases(names, given), defaultdict(list), []
    for row in forces.rows:
        by_pier[row["Story"], row["Pier"]].append(row)
    if lacking := by_pier.keys() ^ {(row["Story"], row["Pier"]) for row in sections.rows}:
        story, pier = min(lacking)
        raise InputError(
            _(
                "Pier {pier} of “{story}” is in only one of the two tables. Export both again.",
                pier=pier,
                story=story,
            )
        )
    stories = list(
        dict.fromkeys(row["Story"] for row in sorted(sections.rows, key=lambda row: row["CG Bottom Z"]))
    )
    rows = []
    for section in sections.rows:
        along_x = math.cos(math.radians(section["AxisAngle"])) ** 2
        direction = "x" if along_x >= 0.5 else "y"
        sizes = {
            "length": section["Width Bottom"],
            "thickness": section["Thickness Bottom"],
            "height": section["CG Top Z"] - section["CG Bottom Z"],
        }
        if min(sizes.values()) <= 0:
            raise InputError(
                _(
                    "{place}, row {row}: the pier has no size. Export the table again, whole.",
                    place=sections.place.words,
                    row=section["row"],
                )
            )
        named = {
            ROW: section["row"],
            REJECTED: False,
            "id": section["Pier"],
            "storey": stories.index(section["Story"]) + 1,
        }
        found = _forces(by_pier[section["Story"], section["Pier"]], cases, direction.upper(), list(names))
        rows.append(named | sizes | found | {"direction": direction, "alignment": max(along_x, 1 - along_x)})
    remarks.note(
        "ETABS",
        _(
            "Storeys, from the lowest: {names}. A pier's whole height was taken as its clear height.",
            names=stories,
        ),
    )
    remarks.note(
        "ETABS",
        _(
            "Loads were separated from these cases: {names}.",
            names=[Joined((name, given[name]), " = ") if name in given else name for name in cases],
        ),
    )
    if unread := [name for name in names if name not in cases and not given]:
        message = _(
            "These cases were not used: {names}. Does one hold load that the others lack? {advice}",
            names=unread,
            advice=_SAY,
        )
        problems.append(Problem("warning", forces.place, message))
    if concrete := sorted(
        {row["Material"] for row in sections.rows if re.search(_CONCRETE, fold(row["Material"]))}
    ):
        message = _(
            "{names} looks like concrete, yet every pier was checked as masonry. Leave concrete piers out "
            "of the export.",
            names=concrete,
        )
        problems.append(Problem("warning", sections.place, message))
    frame = pl.DataFrame(rows, infer_schema_length=None)
    return Table(
        sections.place, frame.sort("storey", maintain_order=True) if rows else frame, {}, tuple(problems)
    )


def _cases(kinds: Mapping[str, str], given: Mapping[str, str]) -> dict[str, Case]:
    for name, meaning in given.items():
        if name not in kinds:
            raise InputError(
                _("The export has no case “{name}”.{hint}", name=name, hint=suggestion(name, list(kinds)))
            )
        if not case_of(meaning):
            raise InputError(
                _("“{value}” is not a sum of D, L, LR and X or Y. {advice}", value=meaning, advice=_SAY)
            )
    cases = {name: case for name in given or kinds if (case := case_of(given.get(name, name)))}
    singles = [name for name, case in cases.items() if case.is_single and not case.quake]
    for name in (name for name in singles if fold(kinds[name]) == "combination" and not given):
        if others := [other for other in singles if other != name and cases[other] == cases[name]]:
            raise InputError(
                _("“{name}” may already include {others}. {advice}", name=name, others=others, advice=_SAY)
            )
    return cases


def _forces(
    rows: Sequence[dict[str, Any]], cases: Mapping[str, Case], axis: str, names: Sequence[str]
) -> dict[str, float | None]:
    def separated(force: str, end: str) -> Separated:
        here = [row for row in rows if row["Output Case"] in cases and fold(row["Location"]) == end]
        return Separated([(cases[row["Output Case"]], row["Output Case"], row[force]) for row in here])

    def largest(force: str, axis: str) -> float | None:
        values = [separated(force, end).earthquake(axis) for end in ("bottom", "top")]
        return None if values[0] is None else max(value or 0 for value in values)

    gravity, service = (separated("P", "bottom").gravity(factors) for factors in (PG, PM))
    shears = {each: largest("V2", each) for each in "XY"}
    if gravity is None or shears[axis] is None:
        raise InputError(
            _(
                "The cases do not give {what} at the bottom of pier {pier}. They are: {names}. {advice}",
                what="D + 0.25 L" if gravity is None else _("the earthquake in {axis}", axis=axis),
                pier=rows[0]["Pier"],
                names=names,
                advice=_SAY,
            )
        )
    worse = max(shears, key=lambda each: shears[each] or 0) if any(shears.values()) else axis
    return {"pg": -gravity, "pm": service and -service, "ve": shears[worse], "me": largest("M3", worse)}
