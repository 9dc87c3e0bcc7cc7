"""E.070's checks on walls whose forces come from another program."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pirca.assessment.masonry_e070 import Lateral, MasonryHouse
from pirca.assessment.tasks import run_tasks
from pirca.assessment.wall_forces import WallForces
from pirca.building.bars import read_bars, read_spaced
from pirca.building.materials import Concrete, Masonry
from pirca.building.remarks import Remarks
from pirca.building.sections import ConcreteSection
from pirca.codes import e070
from pirca.codes.spectra import Spectrum
from pirca.core.checks import Check, Where
from pirca.core.messages import _

Row = Mapping[str, Any]
_COVER = 0.02


def check_walls(
    rows: Sequence[Row],
    masonry: Masonry,
    concrete: Concrete,
    spectrum: Spectrum | None,
    area: float | None,
    remarks: Remarks,
    rejected: Sequence[Row],
) -> list[Check]:
    """`rows` are in SI, for the moderate earthquake. A storey that may lack a wall is not judged."""
    walls = [_wall(row, masonry, concrete) for row in rows]
    lowest: dict[tuple[str, str | None], WallForces] = {}
    for wall in sorted(walls, key=lambda wall: wall.where.storey or 0):
        lowest.setdefault((wall.where.element, wall.where.direction), wall)
    summed, given = defaultdict[tuple[int, str], float](float), defaultdict[tuple[int, str], float](float)
    for row, wall in zip(rows, walls, strict=True):
        key = row["storey"], row["direction"]
        summed[key] += 2 * wall.shear * wall.alignment**0.5
        given[key] = max(given[key], row.get("severe_storey_shear") or 0)
    count = max(row["storey"] or 0 for row in (*rows, *rejected))
    storeys = {
        key: Lateral(given[key] or summed[key])
        for key in sorted(summed)
        if not any(row["storey"] in (key[0], None) and row["direction"] in (key[1], None) for row in rejected)
    }
    house = MasonryHouse(
        walls,
        {wall: lowest[wall.where.element, wall.where.direction] for wall in walls},
        storeys,
        count,
        spectrum,
        area,
    )
    checks = run_tasks(house.tasks())
    reason = _("The table lacks some or all of this storey's walls in this direction.")
    unjudged = [
        (storey, axis) for storey in range(1, count + 1) for axis in "xy" if (storey, axis) not in storeys
    ]
    checks += (
        Check(e070.STOREY_STRENGTH, Where("", *key), reason=reason, essential=True) for key in unjudged
    )
    reason = _("A table of forces does not show it. Describe the house to “pirca check”.")
    checks.append(Check(e070.BENDING, Where(), reason=reason))
    checks += (
        Check(e070.OVERTURNING, wall.where, reason=reason, essential=True)
        for wall in walls
        if not wall.is_confined
    )
    if not all(given.values()):
        remarks.note(
            _("Storey shear"), _("Twice the sum of the walls' Ve, which leaves out what columns take.")
        )
    if any(row.get("confined") is None for row in rows):
        remarks.note(_("Confinement"), _("Walls are confined unless the table says otherwise."))
    if any(wall.column for wall in walls):
        remarks.note(
            _("Confinement"),
            _("Cover of 2 cm, untreated joints (μ = 0.8), no cross walls, and Pg shared by length."),
        )
    return checks


def _wall(row: Row, masonry: Masonry, concrete: Concrete) -> WallForces:
    length, count, longest = row["length"], row.get("column_count") or 0, row.get("longest_panel")
    columns = (
        [0, *np.linspace(longest, length, count - 1)]
        if longest and count > 2
        else np.linspace(0, length, count)
    )
    steel = read_spaced(row["joint_steel"]) if row.get("joint_steel") else None
    return WallForces(
        Where(row["id"], row["storey"], row["direction"]),
        masonry,
        length,
        row["thickness"],
        row.get("height"),
        row.get("confined") is not False,
        row["pg"],
        row.get("pm"),
        row["ve"],
        row["me"],
        list(map(float, columns)),
        column=_section(row, "column", concrete),
        beam=_section(row, "beam", concrete),
        joint_steel=steel.area(1) / (steel.spacing * row["thickness"]) if steel else 0,
        alignment=row.get("alignment", 1),
    )


def _section(row: Row, part: str, concrete: Concrete) -> ConcreteSection | None:
    width, depth, bars, ties = (row.get(f"{part}_{name}") for name in ("width", "depth", "bars", "ties"))
    if not (width and depth):
        return None
    return ConcreteSection(
        part,
        concrete,
        width,
        depth,
        _COVER,
        read_bars(bars) if bars else None,
        ties=read_spaced(ties) if ties else None,
    )
