"""Sections of concrete and steel members, slabs and footings. The width lies along local y, the
depth along z.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from pirca.building.bars import Bar, Bars, Spaced
from pirca.building.materials import Concrete, Steel, shear_modulus
from pirca.building.plan import Segment
from pirca.codes import frp
from pirca.codes.overlays import MORTAR_WEIGHT, OVERLAYS
from pirca.mechanics.frame import Profile

_CLEAR = 0.025  # m between bars, at least
_RELAID = 0.03  # m by which bars that are laid again in two layers sink


@dataclass(frozen=True)
class Sheets:
    """Bonded FRP."""

    fibre: frp.Fibre
    wrapped: int  # plies round a column, or in a U under a beam
    along: int  # plies along a beam's soffit


@dataclass(frozen=True)
class ConcreteSection:
    name: str
    material: Concrete
    width: float
    depth: float
    cover: float  # clear, to the ties
    bars: Bars | None = None
    top: Bars | None = None
    bottom: Bars | None = None
    ties: Spaced | None = None
    hooks: int | None = None  # degrees
    splices: str | None = None
    is_jacket: bool = False
    is_relaid: bool = False  # a face was chipped open to take more bars
    sheets: Sheets | None = None

    @property
    def area(self) -> float:
        return self.width * self.depth

    @cached_property
    def all_bars(self) -> Bars | None:
        if self.top and self.bottom:
            return Bars(tuple(sorted((*self.top.each, *self.bottom.each), key=lambda bar: -bar.diameter)))
        return self.bars

    @cached_property
    def faces(self) -> tuple[Bars | None, Bars | None]:
        """The top and bottom bars of a beam. Of bars given all round, each face has those in its
        outer layer.
        """
        if not self.bars:
            return self.top, self.bottom
        outer = Bars(
            tuple(bar for (_y, z), bar in self.layout if z >= max(z for (_y, z), _bar in self.layout))
        )
        return outer, outer

    def effective_depth(self, face: Bars) -> float:
        """Bars that do not fit in one layer go in two."""
        second = 1 - min(self.fitting(self.width, face.each[0]) / len(face.each), 1)
        if self.is_relaid and second:
            return self.depth - self.inset(face.each[0]) - _RELAID
        return self.depth - self.inset(face.each[0]) - second * (face.each[0].diameter + _CLEAR)

    @cached_property
    def layout(self) -> list[tuple[tuple[float, float], Bar]]:
        """A column's bars: the thickest in the corners, the others in pairs on the faces with most room."""
        bars = self.all_bars.each if self.all_bars else ()
        if len(bars) < 4:  # a slender tie column's two bars lie on its long axis
            return [
                ((0, sign * (self.depth / 2 - self.inset(bar))), bar)
                for sign, bar in zip((1, -1), bars, strict=False)
            ]
        y, z = (side / 2 - self.inset(bars[0]) for side in (self.width, self.depth))
        across: list[Bar] = []
        along: list[Bar] = []
        for bar in bars[5::2]:
            (across if y / (len(across) + 1) >= z / (len(along) + 1) else along).append(bar)
        found = [((a * y, b * z), bars[3]) for a in (1, -1) for b in (1, -1)]
        for sign in (1, -1):
            found += [
                ((y * (2 * i / (len(across) + 1) - 1), sign * z), bar) for i, bar in enumerate(across, 1)
            ]
            found += [((sign * y, z * (2 * i / (len(along) + 1) - 1)), bar) for i, bar in enumerate(along, 1)]
        return found

    @property
    def bars_fit(self) -> bool:
        if self.bars:
            across, along = (self.fitting(side, self.bars.each[0]) for side in (self.width, self.depth))
            return len(self.bars.each) <= (
                2 * (across + along) - 4 if across > 1 and along > 1 else across * along
            )
        faces = [face for face in (self.top, self.bottom) if face]
        return 2 * self.cover < min(self.width, self.depth) and all(
            len(face.each) <= 2 * self.fitting(self.width, face.each[0])
            and self.effective_depth(face) > self.depth / 2
            for face in faces
        )

    def profile(self, bending: float = 1, twisting: float = 1) -> Profile:
        b, h, e = self.width, self.depth, self.material.modulus
        inertias = bending * b * h**3 / 12, bending * h * b**3 / 12
        return Profile(
            e,
            shear_modulus(self.material),
            b * h,
            *inertias,
            twisting * torsion_constant(b, h),
            b * h / 1.2,
            b * h / 1.2,
        )

    def bonded_flexure(self, concrete: Concrete) -> frp.Flexure | None:
        """Sagging, with FRP on its soffit. The bars are at half of yield when it is bonded."""
        if not (self.sheets and self.sheets.along and (bars := self.faces[1])):
            return None
        depths = self.effective_depth(bars), self.depth
        return frp.flexure(
            self.sheets.fibre,
            self.sheets.along,
            self.width,
            depths,
            bars.area,
            concrete.fc,
            concrete.fy,
            concrete.fy / 400e9,
        )

    def inset(self, bar: Bar) -> float:
        return self.cover + (self.ties.bar.diameter if self.ties else 0.006) + bar.diameter / 2

    def fitting(self, side: float, bar: Bar) -> int:
        room = side - 2 * self.inset(bar)
        return int(room / (bar.diameter + max(_CLEAR, bar.diameter)) + 1e-9) + 1 if room >= 0 else 0


@dataclass(frozen=True)
class SteelSection:
    """An I, or a rectangular tube."""

    name: str
    material: Steel
    width: float
    depth: float
    web: float
    flange: float
    is_tube: bool
    root: float = 0  # radius of a rolled section's fillets

    @property
    def area(self) -> float:
        return self.width * self.depth - self._gap[0] * self._gap[1]

    @property
    def plastic_moduli(self) -> tuple[float, float]:
        """About y and about z."""
        (across, clear), b = self._gap, self.width
        about_z = (
            self.depth * b**2 - clear * across**2
            if self.is_tube
            else 2 * self.flange * b**2 + clear * self.web**2
        )
        return (b * self.depth**2 - across * clear**2) / 4, about_z / 4

    def profile(self, bending: float = 1, twisting: float = 1) -> Profile:
        """Steel does not crack, so the factors do not apply."""
        (across, clear), b, h, web, flange = self._gap, self.width, self.depth, self.web, self.flange
        if self.is_tube:
            iz, j = (
                h * b**3 - clear * across**3,
                2 * ((b - web) * (h - flange)) ** 2 / ((b - web) / flange + (h - flange) / web),
            )
        else:
            iz, j = 2 * flange * b**3 + clear * web**3, (2 * b * flange**3 + clear * web**3) / 3
        iy, shear_areas = b * h**3 - across * clear**3, (2 * b * flange / 1.2, (b - across) * h)
        return Profile(
            self.material.modulus, shear_modulus(self.material), self.area, iy / 12, iz / 12, j, *shear_areas
        )

    @property
    def _gap(self) -> tuple[float, float]:
        return self.width - self.web * (1 + self.is_tube), self.depth - 2 * self.flange


Section: TypeAlias = ConcreteSection | SteelSection


@dataclass(frozen=True)
class Slab:
    """One rib of a joist slab, or a metre of a solid one."""

    name: str
    material: Concrete
    is_joist: bool
    thickness: float
    web: float
    strip: float  # the width of floor that it carries
    topping: float
    top: tuple[float, float] | None  # steel area and effective depth
    bottom: tuple[float, float] | None


@dataclass(frozen=True)
class Footing:
    name: str
    width: float  # across a wall, or along a column's width
    length: float | None  # of a pad
    height: float | None
    depth: float
    material: Concrete | None
    bars: Spaced | None = None  # both ways, in a new one
    line: Segment | None = None  # on which it is centred, where it serves all that stands there


@dataclass(frozen=True)
class Overlay:
    """Welded mesh or FRCM on a wall's faces."""

    kind: Literal["mesh", "frcm"]
    faces: int
    tension: float  # that one face takes, per unit of length
    thickness: float  # of the mortar on all faces
    steel: float = 0  # the same, of wire per unit of length
    plies: int = 0

    @property
    def weight(self) -> float:
        return MORTAR_WEIGHT * self.thickness

    def shear(self, length: float) -> float:
        return OVERLAYS[self.kind].efficiency * self.faces * self.tension * length


@dataclass(frozen=True)
class Posts:
    section: ConcreteSection
    spacing: float


def torsion_constant(a: float, b: float) -> float:
    long, short = max(a, b), min(a, b)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
