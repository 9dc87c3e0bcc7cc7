"""The document model. It holds what to show, in no particular language, and computes nothing."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import polars as pl

from pirca.core.formulas import Step
from pirca.core.messages import Joined, Language, Words, _, say
from pirca.survey.model import Photo

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Number:
    value: float
    decimals: int = 0


@dataclass(frozen=True)
class Tag:
    """A text on a colour, such as a band or a class."""

    text: Words
    colour: str


Cell: TypeAlias = Words | Number | Tag | None


@dataclass(frozen=True)
class Column:
    header: Words
    width: float = 1.0  # relative to the other columns
    is_text: bool = False  # set to the left; the rest are centred


@dataclass(frozen=True)
class Table:
    caption: Words | None  # without one, the table has no number
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: Words | None = None
    has_total: bool = False


@dataclass(frozen=True)
class Series:
    label: Words
    colour: str
    values: Sequence[float]


@dataclass(frozen=True, eq=False)
class Bars:
    """Horizontal bars, one per category, stacked if there are several series."""

    categories: Sequence[Words]
    series: Sequence[Series]
    axis: Words
    labels: Sequence[str] = ()  # at the end of each bar
    intervals: Sequence[tuple[float, float]] = ()
    limit: float | None = None  # marked by a line


@dataclass(frozen=True, eq=False)
class Histogram:
    starts: Sequence[float]
    width: float
    series: Sequence[Series]
    axis: Words
    count_axis: Words


@dataclass(frozen=True)
class Line:
    label: Words
    colour: str
    x: Sequence[float]
    y: Sequence[float]


@dataclass(frozen=True)
class Band:
    start: float
    end: float
    tag: Tag


@dataclass(frozen=True)
class Dot:
    label: Words
    x: float
    y: float
    is_hollow: bool = False


@dataclass(frozen=True, eq=False)
class Lines:
    lines: Sequence[Line]
    axis: Words
    y_axis: Words
    top: float | None = None
    marks: Sequence[float] = ()  # along the horizontal axis
    bands: Sequence[Band] = ()
    dots: Sequence[Dot] = ()
    right: float | None = None


@dataclass(frozen=True, eq=False)
class MapLayer:
    """One result. Its series have a row for each of the map's places."""

    name: Words
    classes: Sequence[Tag]  # from the mildest
    ranks: pl.Series  # positions among the classes; null where there is no result
    values: Sequence[pl.Series] = ()  # for the pop-up: a number, or the two ends of a range
    decimals: int = 0
    unit: str = ""
    printed: bool = True  # whether it gets a figure on paper


@dataclass(frozen=True, eq=False)
class Map:
    """Interactive on a screen. On paper it is a figure for each printed layer."""

    places: pl.DataFrame  # id, lon, lat, far, and perhaps the outline as WKB
    layers: Sequence[MapLayer]
    facts: Sequence[tuple[Words, pl.Series, Mapping[str, Words]]] = ()  # label, values and how they are shown
    other_lots: Sequence[bytes] = ()


@dataclass(frozen=True)
class Shape:
    points: Sequence[tuple[float, float]]
    colour: str | None  # None is see-through
    is_faint: bool = False
    layer: str = "0"  # in CAD


@dataclass(frozen=True)
class Label:
    text: Words
    at: tuple[float, float]
    side: tuple[float, float]  # -1, 0 or 1, across and up


@dataclass(frozen=True)
class Dimension:
    """Between two points of one level or one vertical. Its line lies `offset` above them, or to their
    right.
    """

    start: tuple[float, float]
    end: tuple[float, float]
    offset: float

    @property
    def is_level(self) -> bool:
        return abs(self.end[0] - self.start[0]) >= abs(self.end[1] - self.start[1])

    @property
    def line(self) -> list[tuple[float, float]]:
        return [
            (x, y + self.offset) if self.is_level else (x + self.offset, y) for x, y in (self.start, self.end)
        ]

    @property
    def text(self) -> str:
        return f"{1000 * math.dist(self.start, self.end):.0f}"


@dataclass(frozen=True, eq=False)
class Drawing:
    """To scale, in metres. Later shapes cover earlier ones, and earlier labels have the right of way."""

    shapes: Sequence[Shape]
    labels: Sequence[Label]
    key: Sequence[Tag]
    has_axes: bool = False
    dimensions: Sequence[Dimension] = ()  # in millimetres
    notes: Sequence[Words] = ()  # beside it


Chart: TypeAlias = Bars | Histogram | Lines | Map | Drawing


@dataclass(frozen=True)
class Figure:
    caption: Words
    chart: Chart


@dataclass(frozen=True)
class Heading:
    text: Words
    level: int = 1
    numbered: bool = True
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Words


@dataclass(frozen=True)
class Callout:
    """A paragraph that must not be missed: a warning, or a place where someone has yet to write."""

    text: Words


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Words]


@dataclass(frozen=True)
class KeyFigure:
    value: Words
    label: Words
    colour: str


@dataclass(frozen=True)
class KeyFigures:
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Link:
    text: Words
    target: str


@dataclass(frozen=True)
class Photographs:
    """Side by side."""

    items: Sequence[Photo]


Block: TypeAlias = (
    Heading | Paragraph | Callout | Bullets | KeyFigures | Table | Figure | Step | Link | Photographs
)


@dataclass(frozen=True)
class Document:
    title: Words
    subtitle: Words
    byline: Words
    blocks: Sequence[Block]


def on_paper(document: Document) -> Document:
    def printed(block: Block) -> Iterator[Block]:
        if isinstance(block, Figure) and isinstance(whole := block.chart, Map):
            for layer in (layer for layer in whole.layers if layer.printed):
                yield Figure(Joined((layer.name, block.caption), ". "), replace(whole, layers=[layer]))
        else:
            yield block

    return replace(document, blocks=[each for block in document.blocks for each in printed(block)])


def numbered(document: Document) -> Iterator[tuple[Block, str]]:
    """Each block with its number, if it has one: "2.1" for a heading, "3" for a table or a figure."""
    sections: list[int] = []
    counts: Counter[type] = Counter()
    for block in document.blocks:
        if isinstance(block, Heading) and block.numbered:
            sections = [*sections, 0][: block.level]
            sections[-1] += 1
            yield block, ".".join(map(str, sections))
        elif isinstance(block, Table | Figure) and block.caption:
            counts[type(block)] += 1
            yield block, str(counts[type(block)])
        else:
            yield block, ""


def caption_word(block: Table | Figure) -> Words:
    return _("Table") if isinstance(block, Table) else _("Figure")


def text_of(cell: Cell, lang: Language) -> str:
    if cell is None:
        return "–"
    if isinstance(cell, Number):
        return (
            grouped(cell.value)
            if abs(cell.value) >= 1e5 and not cell.decimals
            else f"{cell.value:.{cell.decimals}f}"
        )
    text = _UNPRINTABLE.sub("", say(cell.text if isinstance(cell, Tag) else cell, lang))
    return text.replace(" %", "\u00a0%")


def grouped(value: float) -> str:
    return f"{value:,.0f}".replace(",", "\u00a0")
