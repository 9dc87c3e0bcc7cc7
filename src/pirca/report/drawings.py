"""Draws plans and views to scale."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import Bbox

from pirca.core.messages import Language
from pirca.report.colours import INK, MUTED
from pirca.report.document import Dimension, Drawing, text_of

_TALLEST = 4.3  # inches


def draw_to_scale(figure: Figure, drawing: Drawing, lang: Language) -> None:
    points = np.concatenate(
        [*(shape.points for shape in drawing.shapes), *(each.line for each in drawing.dimensions)]
    )
    margin = 0.03 * np.ptp(points, axis=0).max() + 0.5 * drawing.has_axes
    low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
    figure.set_figheight(min(0.8 + 6 * (high - low)[1] / (high - low)[0], _TALLEST))
    axes = _beside_notes(figure, drawing, lang) if drawing.notes else figure.subplots()
    for dimension in drawing.dimensions:
        _dimension(axes, dimension)
    shapes = PolyCollection(
        [np.array(shape.points) for shape in drawing.shapes],
        facecolors=[shape.colour or "#5B677014" for shape in drawing.shapes],
        edgecolors=[MUTED if shape.is_faint else INK for shape in drawing.shapes],
        linewidths=0.35,
    )
    axes.add_collection(shapes)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", xlabel="X (m)", ylabel="Y (m)")
    axes.ticklabel_format(useOffset=False, style="plain")
    if not drawing.has_axes:
        axes.set_axis_off()
    handles = [Patch(facecolor=tag.colour, edgecolor=INK, linewidth=0.35) for tag in drawing.key]
    if handles:
        figure.legend(
            handles,
            [text_of(tag, lang) for tag in drawing.key],
            loc="outside upper center",
            ncols=len(handles),
        )
    if drawing.labels:
        figure.draw_without_rendering()
        _label(axes, drawing, lang)


def _beside_notes(figure: Figure, drawing: Drawing, lang: Language) -> Axes:
    figure.set_figheight(max(0.65 * figure.get_figheight(), 0.35 * len(drawing.notes), 1.2))
    axes, beside = figure.subplots(1, 2, width_ratios=(3, 2))
    beside.set_axis_off()
    beside.text(
        0,
        0.5,
        "\n".join(textwrap.fill(text_of(note, lang), 42) for note in drawing.notes),
        va="center",
        linespacing=1.6,
    )
    found: Axes = axes
    return found


def _dimension(axes: Axes, dimension: Dimension) -> None:
    line, is_after = np.array(dimension.line), dimension.offset > 0
    for points in (line, np.array([dimension.start, line[0]]), np.array([dimension.end, line[1]])):
        axes.plot(*points.T, color=MUTED, linewidth=0.4)
    axes.plot(*line.T, linestyle="", marker=(2, 0, -45), color=INK, markersize=5, markeredgewidth=0.7)
    shift = (2 if is_after else -2) * np.array((0, 1) if dimension.is_level else (1, 0))
    place: dict[str, Any] = (
        {"ha": "center", "va": "bottom" if is_after else "top"}
        if dimension.is_level
        else {"ha": "left" if is_after else "right", "va": "center", "rotation": 90}
    )
    axes.annotate(
        dimension.text,
        tuple(line.mean(axis=0)),
        tuple(shift),
        textcoords="offset points",
        fontsize=7,
        **place,
    )


def _label(axes: Axes, drawing: Drawing, lang: Language) -> None:
    """A label that would cover an earlier one is left out."""
    taken: list[Bbox] = []
    for label in drawing.labels:
        across, up = label.side
        text = axes.annotate(
            text_of(label.text, lang),
            label.at,
            xytext=(2 * across, 2 * up),
            textcoords="offset points",
            ha=("center", "left", "right")[int(across)],
            va=("center", "bottom", "top")[int(up)],
            rotation=0 if up else 90,
            fontsize=6,
            in_layout=False,
        )
        box = text.get_window_extent().padded(1.5)
        if box.count_overlaps(taken):
            text.remove()
        else:
            taken.append(box)
