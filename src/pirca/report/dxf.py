"""Drawings as one layered DXF, in metres, side by side."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pirca.core.messages import Language, Words
from pirca.report.document import Drawing, text_of

_COLOURS = {
    "EXISTING": 8,
    "FLOOR": 9,
    "STRENGTHENED": 30,
    "NEW": 1,
    "FOOTING": 5,
    "REBAR": 3,
    "STEEL": 4,
    "DIMENSION": 7,
    "TEXT": 7,
}


def write_dxf(rows: Sequence[Sequence[tuple[Words, Drawing]]], lang: Language, path: Path) -> None:
    """The first drawing keeps its coordinates, so that it can be laid over the user's plan."""
    from ezdxf.filemanagement import new

    document: Any = new("R2010", setup=True, units=6)
    for name, colour in _COLOURS.items():
        document.layers.add(name, color=colour)
    corner = None
    for row in filter(None, rows):
        boxes = [_bounds(drawing) for _title, drawing in row]
        tallest = max(high[1] - low[1] for low, high in boxes)
        corner = boxes[0][0].copy() if corner is None else corner - (0, 1.6 * tallest + 2)
        left = corner.copy()
        for (title, drawing), (low, high) in zip(row, boxes, strict=True):
            size = float((high - low).max())
            _draw(document.modelspace(), drawing, left - low, size / 45, lang)
            lines = [title, *drawing.notes]
            for i, words in enumerate(lines):
                _text(
                    document.modelspace(),
                    text_of(words, lang),
                    left - (0, (3 + 2 * i) * size / 45),
                    size / (45 if i else 36),
                )
            left[0] += max(high[0] - low[0], size) * 1.7
    document.saveas(path)


def _bounds(drawing: Drawing) -> tuple[Any, Any]:
    points = np.concatenate(
        [*(shape.points for shape in drawing.shapes), *(each.line for each in drawing.dimensions)]
    )
    return points.min(axis=0), points.max(axis=0)


def _text(space: Any, text: str, at: Any, height: float, rotation: float = 0) -> None:
    # CAD reads "%%" and "\\U+" as codes.
    plain = text.replace("%%", "% %").replace("\\", "/").replace("\n", " ")
    space.add_text(plain, height=height, rotation=rotation, dxfattribs={"layer": "TEXT", "insert": tuple(at)})


def _draw(space: Any, drawing: Drawing, shift: Any, height: float, lang: Language) -> None:
    for shape in drawing.shapes:
        space.add_lwpolyline((shape.points + shift).tolist(), close=True, dxfattribs={"layer": shape.layer})
    for label in drawing.labels:
        _text(
            space,
            text_of(label.text, lang),
            label.at + shift + height / 2 * np.array(label.side) + (height * (not label.side[1]), 0),
            height,
            0 if label.side[1] else 90,
        )
    style = {
        "dimtxt": height,
        "dimasz": height / 2,
        "dimexe": height / 3,
        "dimexo": height / 3,
        "dimgap": height / 4,
        "dimlfac": 1000,
        "dimdec": 0,
    }
    for each in drawing.dimensions:
        base, start, end = (tuple(point + shift) for point in (each.line[0], each.start, each.end))
        space.add_linear_dim(
            base,
            start,
            end,
            angle=0 if each.is_level else 90,
            override=style,
            dxfattribs={"layer": "DIMENSION"},
        ).render()
