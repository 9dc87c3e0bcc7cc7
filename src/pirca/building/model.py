"""A building, member by member. Storey 1 stands on the ground, and level n is the floor or roof
above storey n.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal

from pirca.building.bars import Bars, Spaced
from pirca.building.materials import Concrete, Masonry, Material
from pirca.building.plan import Point, Segment
from pirca.building.remarks import Key
from pirca.building.schema import Analysis, Ground, Neighbour
from pirca.building.sections import ConcreteSection, Footing, Overlay, Posts, Section, Slab
from pirca.building.works.schema import Intervention
from pirca.codes.spectra import Spectrum


@dataclass(frozen=True, eq=False)
class Part:
    id: str
    storey: int
    key: Key  # its entry in the file

    @property
    def is_new(self) -> bool:
        return self.key[0] == "interventions"


@dataclass(frozen=True, eq=False)
class Floor(Part):
    shape: Any  # shapely's polygon
    is_rigid: bool
    dead: float
    live: float
    slab: Slab | None
    span: int | None  # the axis along which it carries its load; None for both


@dataclass(frozen=True, eq=False)
class Pier(Part):
    """A straight stretch of bearing wall without openings."""

    line: Segment
    role: Literal["confined", "unconfined", "concrete"]
    material: Masonry | Concrete
    thickness: float
    plaster: float
    clear_height: float
    weight: float  # with its share of the columns, and of the wall above and below the openings beside it
    beam_weight: float
    columns: Sequence[float]  # how far along it each confining column is
    column: ConcreteSection | None
    beam: ConcreteSection | None
    horizontal: Spaced | None  # in the bed joints, or in the concrete
    vertical: Spaced | None
    end_bars: Bars | None
    footing: Footing | None
    bridged: tuple[float, float] = (0, 0)  # of the openings before and after it, where no lintel is modelled
    overlay: Overlay | None = None
    replaces_beam: bool = False

    @property
    def carried(self) -> Segment:
        """The line along which it takes the floor."""
        return (
            self.line.part(-self.bridged[0], self.line.length + self.bridged[1])
            if any(self.bridged)
            else self.line
        )

    @property
    def vertical_bars(self) -> list[tuple[float, float]]:
        """Of a concrete wall, in layers: how far each is from its middle, and its area."""
        length, layers = self.line.length, 10
        web = self.vertical.area(1) / self.vertical.spacing * length if self.vertical else 0
        bars = [(length * ((i + 0.5) / layers - 0.5), web / layers) for i in range(layers)]
        if self.end_bars:
            bars += [(side * max(length - self.thickness, 0) / 2, self.end_bars.area) for side in (1, -1)]
        return bars

    @property
    def panels(self) -> list[float]:
        return [b - a for a, b in zip(self.columns, self.columns[1:], strict=False)] or [self.line.length]


@dataclass(frozen=True, eq=False)
class Panel(Part):
    """A wall that carries no floor. A parapet stands on top of its storey."""

    line: Segment
    role: Literal["infill", "partition", "parapet"]
    material: Masonry
    thickness: float
    plaster: float
    height: float
    is_full_height: bool
    open_share: float
    held_on_top: bool
    held_sides: int
    sill: float | None = None  # of a window beside a column
    overlay: Overlay | None = None
    posts: Posts | None = None

    @property
    def restrains_to(self) -> float | None:
        """The height above which it leaves a column free, if it does."""
        return self.sill or (None if self.is_full_height else self.height)

    @property
    def weight(self) -> float:
        return (
            (
                self.material.weight * (self.thickness + self.plaster)
                + (self.overlay.weight if self.overlay else 0)
            )
            * self.height
            * self.line.length
            * (1 - self.open_share)
        )


@dataclass(frozen=True, eq=False)
class Column(Part):
    at: Point
    section: Section
    across: Point  # the direction of its width
    footing: Footing | None


@dataclass(frozen=True, eq=False)
class Beam(Part):
    """At the top of its storey, from one joint to the next."""

    line: Segment
    section: Section
    may_overhang: bool


@dataclass(frozen=True, eq=False)
class Brace(Part):
    line: Segment  # from its foot to its top
    section: Section


@dataclass(frozen=True, eq=False)
class Work:
    """An intervention, and what it does to the members."""

    key: Key
    entry: Intervention
    before: Sequence[Part]  # altered or taken down
    after: Sequence[Part]  # altered or new
    footing: Footing | None = None


@dataclass(frozen=True, eq=False)
class Building:
    name: str
    spectrum: Spectrum
    bearing: float | None  # allowable pressure on the soil
    options: Analysis
    materials: Sequence[Material]
    heights: Sequence[float]
    floors: Sequence[Floor]
    piers: Sequence[Pier]
    panels: Sequence[Panel]
    columns: Sequence[Column]
    beams: Sequence[Beam]
    braces: Sequence[Brace]
    neighbours: Sequence[Neighbour]
    ground: Ground | None = None
    works: Sequence[Work] = ()

    @property
    def code(self) -> str:
        return self.spectrum.site.code

    @property
    def storeys(self) -> range:
        return range(1, len(self.heights) + 1)

    @property
    def parts(self) -> list[Pier | Panel | Column | Beam | Brace]:
        return [*self.piers, *self.panels, *self.columns, *self.beams, *self.braces]

    @cached_property
    def elevations(self) -> list[float]:
        """Of each level, from the ground's."""
        return [0.0, *accumulate(self.heights)]
