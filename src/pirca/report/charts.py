"""Draws the document's charts."""

import io
import textwrap
import warnings
from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pirca.core.messages import Language
from pirca.report.colours import INK, MUTED, RULE, UNKNOWN, ink_on
from pirca.report.document import Bars, Chart, Drawing, Histogram, Lines, Map, Series, text_of
from pirca.report.drawings import draw_to_scale

WIDTH_INCHES = 6.5
_DASHES: Sequence[Any] = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)))  # for a greyscale print
_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "text.color": INK,
    "text.parse_math": False,  # a user's "$" is not a formula
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": INK,
    "ytick.color": INK,
    "legend.frameon": False,
    "hatch.linewidth": 0.4,
}


@lru_cache(maxsize=64)
def draw(chart: Chart, lang: Language) -> bytes:
    """A PNG, kept for the next format: drawing is most of a report's time."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(WIDTH_INCHES, 2.6), layout="constrained")
        if isinstance(chart, Map):
            from pirca.report.maps.paper import draw_map

            draw_map(figure, chart, lang)
        elif isinstance(chart, Drawing):
            draw_to_scale(figure, chart, lang)
        elif isinstance(chart, Lines):
            _lines(figure, chart, lang)
        else:
            _columns(figure, chart, lang)
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=220)
    return image.getvalue()


def _columns(figure: Figure, chart: Bars | Histogram, lang: Language) -> None:
    axes = figure.subplots()
    if isinstance(chart, Bars):
        figure.set_figheight(0.85 + 0.26 * len(chart.categories))
        _bars(axes, chart, lang)
    else:
        _histogram(axes, chart, lang)
    axes.set_xlabel(text_of(chart.axis, lang))
    if len(chart.series) > 1 and chart.series[0].label:
        handles = list(axes.containers[: len(chart.series)])
        _legend(figure, handles, [text_of(series.label, lang) for series in chart.series])


def _legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str], length: float = 1.2) -> None:
    columns = (
        len(labels) if sum(map(len, labels)) + 2 * length * len(labels) < 90 else 4 if len(labels) == 7 else 3
    )
    figure.legend(handles, labels, loc="outside upper center", ncols=columns, handlelength=length)


def _lines(figure: Figure, chart: Lines, lang: Language) -> None:
    figure.set_figheight(2.9)
    axes = figure.subplots()
    handles: list[Any] = [
        axes.plot(line.x, line.y, color=line.colour, linewidth=1.5, linestyle=style)[0]
        for line, style in zip(chart.lines, cycle(_DASHES))
    ]
    for mark in chart.marks:
        axes.axvline(mark, color=MUTED, linewidth=0.7)
    spans = [
        axes.axvspan(band.start, band.end, color=band.tag.colour, alpha=0.4, linewidth=0)
        for band in chart.bands
    ]
    labels = [*(line.label for line in chart.lines), *(band.tag.text for band in chart.bands)]
    handles += spans
    for i, dot in enumerate(sorted(chart.dots, key=lambda dot: dot.x)):
        drawn = axes.plot(
            dot.x, dot.y, "o", color=INK, markerfacecolor="white" if dot.is_hollow else INK, markersize=5
        )
        if len(chart.dots) == 1:  # no line crosses its name in the legend
            handles, labels = [*handles, *drawn], [*labels, dot.label]
            continue
        # Neighbours are named on alternate sides, and at two distances.
        arrow = {"arrowstyle": "-", "linewidth": 0.4, "color": MUTED}
        axes.annotate(
            text_of(dot.label, lang),
            (dot.x, dot.y),
            (8, (12, -13, 23, -24)[i % 4]),
            textcoords="offset points",
            va="center",
            arrowprops=arrow,
        )
    axes.margins(x=0)
    axes.set_ylim(0, chart.top and 1.01 * chart.top)
    if chart.right:
        axes.set_xlim(0, chart.right)
    axes.set(xlabel=text_of(chart.axis, lang), ylabel=text_of(chart.y_axis, lang))
    axes.grid()
    _legend(figure, handles, [text_of(label, lang) for label in labels], 3)


def _fill(series: Series) -> dict[str, Any]:
    if series.colour == UNKNOWN:
        return {"color": UNKNOWN, "hatch": "///", "edgecolor": "#B4B8C0", "linewidth": 0}
    return {"color": series.colour, "edgecolor": "white", "linewidth": 0.5}


def _stacked(ends: Sequence[float], series: Series) -> list[float]:
    return [end + value for end, value in zip(ends, series.values, strict=True)]


def _bars(axes: Axes, chart: Bars, lang: Language) -> None:
    positions = range(len(chart.categories))
    ends = [0.0] * len(positions)
    longest = max(map(sum, zip(*(series.values for series in chart.series), strict=True))) or 1
    for series in chart.series:
        bars = axes.barh(positions, series.values, left=ends, height=0.68, **_fill(series))
        if not chart.labels:
            texts = [f"{value:.0f}" if value > 0.045 * longest else "" for value in series.values]
            axes.bar_label(bars, texts, label_type="center", color=ink_on(series.colour), fontsize=7.5)
        ends = _stacked(ends, series)
    for position, (low, high) in enumerate(chart.intervals):
        axes.plot([low, high], [position, position], color=INK, linewidth=1, marker="|", markersize=6)
        ends[position] = high
    for position, label in enumerate(chart.labels):
        axes.annotate(
            label,
            (ends[position], position),
            xytext=(5, 0),
            textcoords="offset points",
            va="center",
            bbox={"color": "white", "pad": 0.5},
        )
    if chart.limit is not None:
        axes.axvline(chart.limit, color=INK, linewidth=0.8, linestyle="--", zorder=0)
    names = [
        textwrap.fill(text_of(name, lang), 46, max_lines=2, placeholder="…") for name in chart.categories
    ]
    axes.set_yticks(positions, names)
    axes.set_ylim(len(positions) - 0.5, -0.5)
    axes.set_xlim(0, (max(*ends, chart.limit or 0) or 1) * (1.15 if chart.labels else 1))
    axes.xaxis.set_major_locator(MaxNLocator(integer=chart.limit is None, steps=[1, 2, 5, 10]))
    axes.tick_params(axis="y", length=0)
    if not chart.labels:
        axes.grid(axis="x")


def _histogram(axes: Axes, chart: Histogram, lang: Language) -> None:
    tops = [0.0] * len(chart.starts)
    for series in chart.series:
        axes.bar(chart.starts, series.values, chart.width, bottom=tops, align="edge", **_fill(series))
        tops = _stacked(tops, series)
    axes.set_xlim(chart.starts[0], chart.starts[-1] + chart.width)
    axes.set_ylim(0, 1.08 * max(tops))
    axes.set_xticks(range(0, 101, 10))
    axes.set_ylabel(text_of(chart.count_axis, lang))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, nbins=6))
    axes.grid(axis="y")
