"""One layer of a map as a figure, with its scale bar, north arrow and legend."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from pirca.core.messages import Language, _
from pirca.report.colours import INK, MUTED, RULE
from pirca.report.document import Map, text_of
from pirca.report.maps.layout import no_result
from pirca.report.maps.shapes import extent, outlines_of, rings_of
from pirca.survey.places import KM_PER_DEGREE

_LEAST_SPAN = 0.0006  # degrees, about 70 m
_HATCH = "//////"
_CROWDED = 3000  # outlines, beyond which their edges would hide their colour


def draw_map(figure: Figure, chart: Map, lang: Language) -> None:
    layer, outlines, axes = chart.layers[0], outlines_of(chart), figure.subplots()
    metres_per_degree = _frame(figure, axes, *extent(chart, outlines))
    _outlines(axes, rings_of(chart.other_lots), facecolors="none", edgecolors=RULE, linewidths=0.5)
    ranks, points = (layer.ranks + 1).fill_null(0).to_numpy(), chart.places.select("lon", "lat").to_numpy()
    is_point, edge = np.array([not rings for rings in outlines]), 0.3 * (len(ranks) < _CROWDED)
    handles = []
    for rank, tag in enumerate((no_result(), *layer.classes)):
        chosen = ranks == rank
        style: dict[str, Any] = {
            "facecolor": tag.colour,
            "edgecolor": INK if rank else MUTED,
            "hatch": None if rank else _HATCH,
        }
        _outlines(axes, [outlines[i] for i in np.flatnonzero(chosen)], linewidths=edge, **style)
        size = float(np.clip(12_000 / len(ranks), 3, 36))
        lon, lat = points[chosen & is_point].T
        axes.scatter(lon, lat, size, tag.colour, marker="o" if rank else "X", linewidths=edge, edgecolors=INK)
        if rank or chosen.any():
            handles.append(Patch(label=f"{text_of(tag, lang)} ({chosen.sum()})", linewidth=0.4, **style))
    handles = handles[::-1]
    if chart.other_lots:
        handles.append(Patch(label=text_of(_("Not surveyed"), lang), facecolor="none", edgecolor=RULE))
    wide = max(len(str(handle.get_label())) for handle in handles)
    title = textwrap.fill(text_of(layer.name, lang), 110)
    figure.legend(
        handles=handles,
        title=title,
        loc="outside lower center",
        ncols=max(min(len(handles), 100 // (wide + 6)), 1),
    )
    _scale_bar(axes, metres_per_degree)
    arrow = {"facecolor": INK, "edgecolor": INK, "width": 1, "headwidth": 7, "headlength": 9}
    axes.annotate(
        "N",
        (0.965, 0.975),
        (0, -30),
        "axes fraction",
        "offset points",
        arrowprops=arrow,
        ha="center",
        weight="bold",
    )


def _frame(figure: Figure, axes: Axes, low: Any, high: Any) -> float:
    """Sets a view that is true to scale, and returns the metres in a degree of longitude."""
    centre, (width, height) = (low + high) / 2, np.maximum(high - low, _LEAST_SPAN) * (1.16, 1.22)
    squeeze = math.cos(math.radians(centre[1]))
    shape = 0.95 if height > 1.2 * width * squeeze else 0.56  # two of the lower fit on a page
    width, height = max(width, height / shape / squeeze), max(height, width * squeeze * shape)
    figure.set_figheight(0.95 + 0.93 * shape * figure.get_figwidth())
    axes.set_xlim(centre[0] - width / 2, centre[0] + width / 2)
    axes.set_ylim(centre[1] - 0.53 * height, centre[1] + 0.47 * height)
    axes.set_aspect(1 / squeeze)
    axes.spines[:].set_visible(True)
    axes.tick_params(labelsize=6.5, length=2)
    axes.tick_params(axis="y", labelrotation=90)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(lambda value, _position: f"{round(value, 5):.8g}°")
    for label in axes.get_yticklabels():
        label.set_verticalalignment("center")
    return 1000 * KM_PER_DEGREE * squeeze


def _outlines(axes: Axes, outlines: Sequence[Sequence[Any]], **style: Any) -> None:
    paths = [
        Path.make_compound_path(*(Path(ring, closed=True) for ring in rings)) for rings in outlines if rings
    ]
    axes.add_collection(PathCollection(paths, **style), autolim=False)


def _scale_bar(axes: Axes, metres_per_degree: float) -> None:
    across = float(np.ptp(axes.get_xlim())) * metres_per_degree
    power = 10 ** math.floor(math.log10(across / 4))
    metres = max(step * power for step in (1, 2, 5) if step * power <= across / 4)
    half = metres / across / 2
    for i, colour in enumerate((INK, "white")):
        corner = (0.03 + i * half, 0.03)
        axes.add_patch(
            Rectangle(
                corner,
                half,
                0.012,
                transform=axes.transAxes,
                facecolor=colour,
                edgecolor=INK,
                linewidth=0.6,
                zorder=5,
            )
        )
    text = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    axes.text(0.04 + 2 * half, 0.035, text, transform=axes.transAxes, va="center", zorder=5)
