"""The smallest footing that passes."""

from bisect import bisect_left
from typing import Any

import numpy as np

from pirca.assessment.works.footings import Base
from pirca.building.bars import read_bars
from pirca.building.model import Column
from pirca.building.works.parts import new_concrete
from pirca.core.checks import Where

_WIDTHS = [round(0.1 * step, 1) for step in range(6, 41)]
_OVERHANGS = (0.3, 0.6, 1, 1.5, 2, 2.5)  # past each end of a wall or a bay
_DEPTH = 1.5
_BARS = ("1/2 in", "5/8 in", "3/4 in", "1 in")


def sized_footing(base: Base, moment: float = 0, shear: float = 0) -> dict[str, Any] | None:
    """As the file writes it. It is founded at the depth of the old ones, and does not tip under these
    forces.
    """
    depth, line = (
        max((part.footing.depth for part in base.parts if part.footing), default=_DEPTH),
        base.line.length,
    )
    is_pad = len(base.parts) == 1 and isinstance(base.parts[0], Column)
    found = []
    for overhang in (0,) if is_pad else _OVERHANGS:

        def plan(width: float, overhang: float = overhang) -> tuple[float, float]:
            return float(np.ceil(10 * max(line + 2 * overhang, width * is_pad) - 1e-6)) / 10, width

        def holds(sides: tuple[float, float]) -> bool:
            return (
                base.tipping_moment(*sides, depth) > moment + shear * depth
                and base.pressure(Where(), *sides, depth).verdict == "pass"
            )

        at = bisect_left(_WIDTHS, True, key=lambda width: holds(plan(width)))
        if at < len(_WIDTHS) and (footing := _reinforced(base, *plan(_WIDTHS[at]), depth)):
            found.append(footing)
        if at == 0 or (len(found) > 1 and found[-1][0] > found[-2][0]):
            break
    return min(found, key=lambda each: each[0])[1] if found else None


def _reinforced(base: Base, length: float, width: float, depth: float) -> tuple[float, dict[str, Any]] | None:
    """With its volume."""
    pressure, concrete = (
        base.pressure(Where(), length, width, depth),
        new_concrete(None, base.house.building.code),
    )
    for tenths in range(4, int(10 * min(depth, 2) + 1e-9) + 1):
        slab = base.slab(pressure, length, width, tenths / 10).extended(f_c=concrete.fc, f_y=concrete.fy)
        spacings = (
            (size, min(2.5 * (read_bars(f"1 x {size}").area / slab["A_sr"] // 0.025), 30)) for size in _BARS
        )
        if all(check.verdict == "pass" for check in base.slab_checks(slab, Where())) and (
            bars := next((each for each in spacings if each[1] >= 12.5), None)
        ):
            sizes = {"width": width, "length": length, "height": tenths / 10, "depth": depth}
            return length * width * (tenths / 10 + 0.3), {
                name: f"{value:g} m" for name, value in sizes.items()
            } | {"bars": "{} @ {:g} cm".format(*bars)}
    return None
