"""The drawing's unit. Its header often keeps AutoCAD's default, so the sizes drawn decide."""

from collections.abc import Mapping

import numpy as np

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.files.dxf_plans.drawing import Drawing
from pirca.files.dxf_plans.faces import lengths
from pirca.files.dxf_plans.kinds import WALL_KINDS
from pirca.files.dxf_plans.sketch import Sketch, marks_of, sketch_of, straight_lines

UNITS = {"m": 1, "cm": 0.01, "mm": 0.001}
_INCHES, _FEET = 1, 2  # in $INSUNITS, where inches and millimetres are the defaults
_SET_ON_PURPOSE = {5: "cm", 6: "m"}
_NARROWEST_PLAN, _LONGEST_LINE, _LONGEST_HOUSE = 2, 40, 45  # m
_USUAL_THICKNESS, _USUAL_COLUMN = (0.09, 0.42), (0.12, 0.7)  # m


def unit_and_sketch(drawing: Drawing, kinds: Mapping[str, str], unit: str | None) -> tuple[str, Sketch]:
    marks = marks_of(drawing, kinds, *WALL_KINDS, "columns", "beams")
    sides = np.ptp(np.concatenate([mark.points for mark in marks]), axis=0)
    if unit and _has_usual_sizes(given := sketch_of(drawing, kinds, UNITS[unit])):
        return unit, given
    drawn = lengths(straight_lines(marks))
    usual = np.median(drawn) if len(drawn) else 0
    sketches = {
        name: given if name == unit else sketch_of(drawing, kinds, scale)
        for name, scale in UNITS.items()
        if sides.min() * scale >= _NARROWEST_PLAN and usual * scale <= _LONGEST_LINE
    }
    if unit:
        # In too large a unit, the two faces of each wall would be read as two walls.
        if any(map(_has_usual_sizes, sketches.values())):
            raise no_building(drawing.file, unit)
        return unit, given
    likely = [name for name, sketch in sketches.items() if _has_usual_sizes(sketch)] or [
        name
        for name, sketch in sketches.items()
        if all(strip.is_assumed for strip in sketch.walls)
        and not marks_of(drawing, kinds, "columns")
        and sides.max() * UNITS[name] <= _LONGEST_HOUSE
    ]
    if (stated := _SET_ON_PURPOSE.get(drawing.unit_code)) in likely:
        likely = [str(stated)]
    # A house in inches looks much like one in centimetres, and one in feet like a large one in metres.
    if len(likely) != 1 or drawing.unit_code == _FEET or (drawing.unit_code == _INCHES and likely != ["m"]):
        raise InputError(
            _(
                "The unit of {file} is not clear: its walls and columns take up {x:.6g} by {y:.6g} units. "
                "Say which with --unit m, cm or mm. If it is none of those, scale the drawing first.",
                file=drawing.file,
                x=round(sides[0], 2),
                y=round(sides[1], 2),
            )
        )
    return likely[0], sketches[likely[0]]


def no_building(file: str, unit: str) -> InputError:
    return InputError(
        _(
            "Read in {unit}, {file} shows no building of a likely size. Check --unit, and what each layer "
            "holds.",
            file=file,
            unit=unit,
        )
    )


def _has_usual_sizes(sketch: Sketch) -> bool:
    drawn = [strip for strip in sketch.walls if not strip.is_assumed]
    if 2 * sum(strip.line.length for strip in drawn) > sum(strip.line.length for strip in sketch.walls):
        sizes, (low, high) = [strip.width for strip in drawn], _USUAL_THICKNESS
    else:
        sizes, (low, high) = [min(each.width, each.depth) for each in sketch.columns], _USUAL_COLUMN
    return bool(sizes and low <= np.median(sizes) <= high)
