"""Masonry walls under E.070."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

from pirca.assessment.tasks import Task, Trial, fixed
from pirca.assessment.wall_forces import WallForces
from pirca.building.sections import ConcreteSection
from pirca.codes import e070
from pirca.codes.spectra import Spectrum
from pirca.core.checks import Check, Where
from pirca.core.working import Book, Working

_JOINT_STEEL = 0.001


@dataclass(frozen=True)
class Lateral:
    """One storey in one direction where masonry resists the earthquake."""

    shear: float  # severe
    other_strength: float = 0  # of concrete walls
    other_section: float = 0  # theirs, as masonry


@dataclass(frozen=True)
class MasonryHouse:
    walls: Sequence[WallForces]
    lowest: Mapping[WallForces, WallForces]  # the same wall in its lowest storey
    storeys: Mapping[tuple[int, str], Lateral]
    storey_count: int
    spectrum: Spectrum | None
    area: float | None

    def tasks(self) -> Iterator[Task]:
        yield fixed(self._layout())
        for (storey, direction), lateral in self.storeys.items():
            yield [wall.material for wall in self.walls], partial(self._storey, storey, direction, lateral)
        for wall in self.walls:
            yield wall.materials, partial(self._wall, wall)

    @cached_property
    def elastic(self) -> set[str]:
        """The directions with three times the severe shear in every storey, where the least steel
        is enough.
        """
        ratios = [
            (key[1], self._storey(*key, lateral, Trial())[0].ratio or 0)
            for key, lateral in self.storeys.items()
        ]
        # A storey with masonry that cannot be judged may be the weak one.
        unknown = {
            w.where.direction for w in self.walls if (w.where.storey, w.where.direction) not in self.storeys
        }
        return {direction for direction, _ratio in ratios if direction not in unknown} - {
            direction for direction, ratio in ratios if ratio > 1 / 3
        }

    def _layout(self) -> Iterator[Check]:
        spectrum = self.spectrum
        site = Working(e070.DENSITY, A_p=self.area, N=self.storey_count, **site_factors(spectrum))
        for (storey, direction), lateral in self.storeys.items():
            if storey == 1:
                section = sum(
                    w.section * w.share(direction) for w in self.walls if w.where.storey == 1 and w.counts
                )
                yield Check(
                    e070.WALL_DENSITY,
                    Where("", 1, direction),
                    site.extended(A_m=section + lateral.other_section),
                )
        is_mild = bool(spectrum and spectrum.site.zone == 1)
        for masonry in dict.fromkeys(wall.material for wall in self.walls):
            most = 5 if is_mild else 0 if masonry.hollow else 2 if masonry.unit == "clay-handmade" else 5
            yield Check(e070.STOREYS, Where(masonry.name), Working({}, N=self.storey_count, N_max=most))

    def _storey(self, storey: int, direction: str, lateral: Lateral, trial: Trial) -> list[Check]:
        walls = [
            wall
            for wall in self.walls
            if wall.where.storey == storey and wall.counts and wall.share(direction) > 1e-9
        ]
        strength = sum(wall.working(trial(wall.material))["V_m"] * wall.share(direction) for wall in walls)
        return [
            Check(
                e070.STOREY_STRENGTH,
                Where("", storey, direction),
                Working({}, V_E=lateral.shear, V_R=strength + lateral.other_strength),
            )
        ]

    def _wall(self, wall: WallForces, trial: Trial) -> Iterator[Check]:
        lowest, masonry = self.lowest[wall], trial(wall.material)
        below = lowest.working(trial(lowest.material))
        is_mild = bool(self.spectrum and self.spectrum.site.zone == 1)
        working = wall.working(masonry).extended(
            V_m1=below["V_m"], V_e1=below["V_e"], k_t=25 if is_mild else 20
        )
        yield Check(e070.THICKNESS, wall.where, working)
        # Without the height or Pm, the most favourable values can still show a failure.
        is_partial = wall.height is None or wall.service is None
        yield Check(e070.AXIAL, wall.where, working.extended(h=wall.height or 0), optimistic=is_partial)
        yield Check(e070.CRACKING, wall.where, working)
        if not wall.is_confined:
            return
        is_elastic = wall.where.direction in self.elastic
        # Where f is not clipped, Vu equals Vm exactly in the lowest storey.
        yields = (
            round(below["V_m"] / below["V_e"], 9) <= 3 if wall is lowest else working["V_u"] >= working["V_m"]
        )
        is_loaded = working["sigma"] >= 0.05 * masonry.fm or (
            wall.where.storey == 1 and self.storey_count > 3
        )
        needed = _JOINT_STEEL * (not is_elastic and (yields or is_loaded))
        yield Check(
            e070.HORIZONTAL_STEEL,
            wall.where,
            working.extended(rho_req=needed, rho=wall.joint_steel),
            optimistic=wall.service is None and not is_elastic and wall.joint_steel < _JOINT_STEEL,
        )
        yield Check(e070.PANEL_LENGTH, wall.where, working)
        is_cracked = not is_elastic and (wall is lowest or yields)
        yield from _columns(wall, working, trial, is_cracked, is_elastic)
        beam = _with_section(working, e070.RING_BEAMS[is_cracked], wall.beam, trial)
        if not is_elastic:
            yield Check(e070.RING_BEAM, wall.where, beam, essential=wall.beam is not None)
        at_beam = replace(wall.where, element=f"{wall.where.element}/B")
        yield from (Check(limit, at_beam, beam) for limit in (e070.LEAST_STEEL, e070.TIES))


def site_factors(spectrum: Spectrum | None) -> dict[str, float | None]:
    if spectrum is None:
        return dict.fromkeys("ZUS")
    return {"Z": spectrum.site.rock_pga, "U": spectrum.use_factor, "S": spectrum.site.soil_factor}


def section_values(section: ConcreteSection | None, trial: Trial) -> dict[str, float | None]:
    if section is None:
        return {}
    concrete, ties, bars = trial(section.material), section.ties, section.all_bars
    return {
        "b": section.width,
        "d_c": section.depth,
        "r": section.cover,
        "f_c": concrete.fc,
        "f_y": concrete.fy,
        "f_yt": concrete.fy_ties,
        "A_s": bars.area if bars else None,
        "d_b": bars.each[-1].diameter if bars else None,
        "A_v": ties.area() if ties else None,
        "s": ties.spacing_within(max(0.45, 1.5 * section.depth)) if ties else None,
    }


def _with_section(working: Working, book: Book, section: ConcreteSection | None, trial: Trial) -> Working:
    return working.extended(book, **section_values(section, trial))


def _columns(
    wall: WallForces, working: Working, trial: Trial, is_cracked: bool, is_elastic: bool
) -> Iterator[Check]:
    """Each kind of check, for each column; a wall whose columns are not known gets those of an end column."""
    places = wall.columns or [0]
    borders = [0, *((a + b) / 2 for a, b in pairwise(places)), wall.length]
    for i, crossed in enumerate(wall.crossed or [False] * len(places)):
        is_end = i in (0, len(places) - 1)
        column = _with_section(working, e070.COLUMNS[is_cracked, is_end], wall.column, trial).extended(
            N_c=len(wall.columns) or None,
            P_c=wall.gravity * (borders[i + 1] - borders[i]) / wall.length,
            delta=1 if crossed else 0.8,
        )
        where = replace(wall.where, element=f"{wall.where.element}/C{i + 1}") if wall.columns else wall.where
        limits = [e070.COLUMN_STEEL, e070.COLUMN_CORE] * (not is_elastic and (is_cracked or is_end)) + [
            e070.COLUMN_SHEAR
        ] * is_cracked
        yield from (Check(limit, where, column, essential=wall.column is not None) for limit in limits)
        if not i:
            at_columns = replace(wall.where, element=f"{wall.where.element}/C")
            yield from (
                Check(limit, at_columns, column)
                for limit in (e070.CONCRETE, e070.COLUMN_SIZE, e070.LEAST_STEEL, e070.TIES)
            )
