"""The building's nonlinear model, made from the same file as the linear one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from pirca.building.gravity import under_gravity
from pirca.building.loads import Loads
from pirca.building.materials import Concrete, Masonry
from pirca.building.model import Beam, Brace, Building, Column, Panel, Part, Pier
from pirca.building.nonlinear import walls
from pirca.building.nonlinear.beams import concrete_beam
from pirca.building.nonlinear.concrete_columns import ConcreteColumn
from pirca.building.nonlinear.infills import Diagonal
from pirca.building.nonlinear.places import Place, Placed
from pirca.building.nonlinear.steel import steel_hinges_of
from pirca.building.profiles import CRACKED
from pirca.building.remarks import Remarks
from pirca.building.schema import Pushover
from pirca.building.sections import ConcreteSection, SteelSection
from pirca.building.structure import Structure
from pirca.codes.hinge_tables import column_stiffness
from pirca.mechanics.frame import FAR, MY, MZ, VY, VZ, Array, Frame, Member, N
from pirca.mechanics.nonlinear.model import Model

_CASES = np.array([1, 0.25])  # of dead and live load, which are held during the push


class Nonlinear:
    """The building must have passed `refuse_unknowns`."""

    def __init__(
        self, building: Building, options: Pushover, remarks: Remarks, infilled_from: int = 1
    ) -> None:
        """Infills below the storey `infilled_from` are only weight."""
        self.options, self._remarks = options, remarks
        # With whole joints rigid, the hinges are at the faces.
        linear = building.options.model_copy(update={"stiffness": "gross", "rigid_zones": 1})
        panels = [
            replace(p, role="partition") if p.role == "infill" and p.storey < infilled_from else p
            for p in building.panels
        ]
        self.structure = structure = Structure(replace(building, options=linear, panels=panels), Remarks())
        self.building, self.loads = structure.building, Loads(structure)
        self.parts = {member: part for part, members in structure.members.items() for member in members}
        self.compressions: Array = _CASES @ under_gravity(self.loads).forces[:, :, N]
        gross = self.loads.frame
        self._diagonals = {
            member: Diagonal(
                panel,
                strut,
                gross.lengths[member],
                gross.lengths[member] * gross.axes[member, 0, 2],
                options.struts == "bogota",
            )
            for panel, strut in structure.struts.items()
            for member in structure.members[panel]
        }
        self.frame = replace(
            gross, members=[self._effective(i, member) for i, member in enumerate(gross.members)]
        )

    @cached_property
    def linear(self) -> Frame:
        """As stiff as the model is at first: a linear bar also pulls, so each strut has half its area."""
        members = [
            replace(m, profile=replace(m.profile, area=m.profile.area / 2)) if i in self._diagonals else m
            for i, m in enumerate(self.frame.members)
        ]
        return replace(self.frame, members=members) if self._diagonals else self.frame

    @cached_property
    def placed(self) -> list[Placed]:
        return [
            each
            for member, part in sorted(self.parts.items())
            for each in self._hinges(part, self._places[member])
        ]

    @cached_property
    def model(self) -> Model:
        at_nodes = np.tensordot(_CASES, self.loads.on_nodes, 1)
        return Model(self.frame, [each.hinge for each in self.placed], at_nodes, self._on_members)

    @cached_property
    def leaning(self) -> Array:
        """Each member's load for P-delta. A wall under a flexible floor is held across by its cross walls."""
        return self.compressions * [
            isinstance(part, Column) or (isinstance(part, Pier) and self._is_held(part))
            for _member, part in sorted(self.parts.items())
        ]

    @cached_property
    def _on_members(self) -> Array:
        return np.tensordot(_CASES, self.loads.on_members, 1)

    def _is_held(self, pier: Pier) -> bool:
        structure = self.structure
        return structure.nodes[structure.joints.tops[pier]] in structure.diaphragm_of

    def _effective(self, index: int, member: Member) -> Member:
        part, profile = self.parts[index], member.profile
        if isinstance(part, Panel):
            profile = replace(profile, area=self._diagonals[index].area)
        elif isinstance(part, Pier) and part.role == "unconfined":
            span = walls.unconfined_span(part, self._is_held(part))
            profile = walls.unconfined_profile(part, profile, span, self.loads.frame.lengths[index])
        elif isinstance(part, Pier) and part.role == "concrete":
            profile = replace(profile, iz=CRACKED["wall"] * profile.iz)
        elif isinstance(part, Beam | Column) and isinstance(section := part.section, ConcreteSection):
            axial = self.compressions[index] / (section.area * section.material.fc)
            factor = CRACKED["beam"] if isinstance(part, Beam) else column_stiffness(axial)
            profile = replace(profile, iy=factor * profile.iy, iz=factor * profile.iz, j=factor * profile.j)
        return replace(member, profile=profile)

    @cached_property
    def _places(self) -> list[Place]:
        """Shear spans come from forces that grow with the height, along the axis that shears each
        member more.
        """
        frame, masses = self.linear, self.loads.masses
        loads = np.zeros((*masses.shape, 2))
        loads[:, [0, 1], [0, 1]] = masses[:, :2] * frame.nodes[:, [2]]
        forces, spans = np.abs(frame.end_forces(frame.solve(loads.reshape(-1, 2)))), []
        for shear, moment in ((VY, MZ), (VZ, MY)):
            worse = forces[np.arange(len(forces)), :, forces[:, shear].argmax(axis=1)]
            ratios = worse[:, [moment, FAR + moment]].max(axis=1) / worse[:, shear].clip(1e-9)
            spans.append(ratios.clip(frame.lengths / 2, self.building.elevations[-1]).tolist())
        rows = zip(
            frame.lengths.tolist(),
            self.compressions.tolist(),
            zip(*spans, strict=True),
            self._on_members,
            strict=True,
        )
        return [Place(i, *row, self.options, self._remarks) for i, row in enumerate(rows)]

    def _concrete_column(self, column: Column, place: Place) -> ConcreteColumn | None:
        section = column.section
        if not isinstance(section, ConcreteSection) or not section.ties:
            return None
        height = float(self.frame.lengths[self.structure.members[column]].sum())
        spans = min(place.spans[0], height), min(place.spans[1], height)
        return ConcreteColumn(column, section, section.ties, replace(place, spans=spans))

    def _hinges(self, part: Part, place: Place) -> Iterator[Placed]:
        if isinstance(part, Pier):
            yield from self._wall(part, place)
        elif isinstance(part, Panel):
            yield from self._infill(part, place)
        elif isinstance(part, Beam | Column | Brace) and isinstance(part.section, SteelSection):
            yield from steel_hinges_of(part, part.section, place)
        elif isinstance(part, Column) and (concrete := self._concrete_column(part, place)):
            yield from concrete.hinges(is_short=place.member != self.structure.members[part][0])
        elif isinstance(part, Beam) and isinstance(section := part.section, ConcreteSection) and section.ties:
            yield from concrete_beam(part, section, section.ties, place)

    def _wall(self, pier: Pier, place: Place) -> Iterator[Placed]:
        material, profile = pier.material, self.frame.members[place.member].profile
        place = replace(place, load=self.structure.pressing(pier, place.load))
        if isinstance(material, Concrete) and pier.horizontal:
            yield from walls.concrete_wall(pier, material, pier.horizontal, place)
        elif isinstance(material, Masonry) and pier.role == "unconfined":
            yield from walls.unconfined_wall(
                pier, material, walls.unconfined_span(pier, self._is_held(pier)), profile, place
            )
        elif isinstance(material, Masonry) and pier.column and (bars := pier.column.all_bars):
            yield from walls.confined_wall(pier, material, pier.column, bars, profile, place)

    def _infill(self, panel: Panel, place: Place) -> Iterator[Placed]:
        diagonal, structure = self._diagonals[place.member], self.structure
        yield from diagonal.hinges(place)
        # Against a low wall, the column's own short length takes the strut's thrust.
        is_whole = structure.levels[self.frame.members[place.member].ends[1]] is not None
        for end in (panel.line.start, panel.line.end) if is_whole else ():
            if column := structure.joints.column_at(end, panel.storey):
                own = self._places[structure.members[column][-1]]
                if concrete := self._concrete_column(column, own):
                    yield from diagonal.against(column, concrete, own.load, place)
