"""What the nonlinear model needs of a building file, and what it assumes where the file is silent."""

from pirca.building.materials import Concrete, Masonry
from pirca.building.model import Beam, Brace, Building, Column, Part, Pier
from pirca.building.remarks import Remarks
from pirca.building.schema import Pushover
from pirca.building.sections import ConcreteSection, SteelSection
from pirca.building.structure import Structure
from pirca.codes.hinge_tables import EDITIONS
from pirca.codes.masonry_backbones import COHESION
from pirca.core.messages import _
from pirca.mechanics.stress_strain import WEAKEST_KENT_PARK


def refuse_unknowns(structure: Structure, options: Pushover, remarks: Remarks) -> None:
    building, named = structure.building, set()

    def lacks(part: Part, section: ConcreteSection, what: str) -> None:
        if (section.name, what) not in named:
            named.add((section.name, what))
            message = _(
                "A pushover needs the steel that is there, and {name} in storey {storey} has no “{key}”. "
                "Survey "
                "it and add it to this section. “pirca check” runs without it.",
                name=part.id,
                storey=part.storey,
                key=what,
            )
            remarks.mistake(("sections", section.name), message)

    for part in _framed(building):
        if not isinstance(section := part.section, ConcreteSection):
            continue
        if isinstance(part, Brace):
            remarks.mistake(
                part.key, _("A pushover has no model for a concrete brace such as {name}.", name=part.id)
            )
            continue
        if not section.all_bars:
            lacks(part, section, "top" if section.bottom else "bottom" if section.top else "bars")
        if not section.ties:
            lacks(part, section, "ties")
        if options.concrete == "kent-park" and section.material.fc < WEAKEST_KENT_PARK:
            remarks.mistake(
                ("materials", section.material.name),
                _("Kent and Park's curve does not hold below 9 MPa. Choose “mander” or “hognestad”."),
            )
    for pier in structure.piers:
        if pier.role == "confined" and pier.column and not pier.column.all_bars:
            lacks(pier, pier.column, "bars")
        if pier.role == "concrete" and not (pier.vertical and pier.horizontal):
            remarks.mistake(
                pier.key,
                _(
                    "A pushover needs the “vertical” and “horizontal” steel of {name}. Survey it and add it.",
                    name=pier.id,
                ),
            )


def note_assumptions(structure: Structure, options: Pushover, remarks: Remarks) -> None:
    building, model = structure.building, _("Model")
    remarks.note(
        model,
        _(
            "Fixed bases, hinges at the faces of rigid joints, P-delta, and dead load with 25 % of the live "
            "load. Strengths are those of the file, with no factor."
        ),
        is_input=False,
    )
    remarks.note(
        model,
        _(
            "Joints, footings and floors do not fail. Walls act only in their plane. Each push is along one "
            "axis, without accidental eccentricity."
        ),
        is_input=False,
    )
    sections = dict.fromkeys(part.section for part in _framed(building))
    concrete = [each for each in sections if isinstance(each, ConcreteSection)]
    if concrete:
        text = _(
            "{edition}'s rotations and ASCE 41's effective stiffness, with beams taken without their slab. "
            "The choice of a "
            "column's row, the bars' hardening (fu = 1.5 fy) and the limits on shear were not compared with "
            "the standard's text.",
            edition=EDITIONS[options.hinges],
        )
        remarks.note(_("Concrete hinges"), text, is_input=False)
    if names := [each.name for each in concrete if not each.hooks]:
        remarks.note(_("Hooks"), _("Not stated for {names}, so taken as 90°.", names=names))
    if names := [each.name for each in concrete if not each.splices]:
        remarks.note(
            _("Splices"),
            _(
                "Not stated for {names}, so taken as adequate. Short ones leave a column almost no "
                "ductility.",
                names=names,
            ),
        )
    if any(isinstance(each, SteelSection) for each in sections):
        remarks.note(
            _("Steel hinges"),
            _(
                "ASCE 41-13's tables 9-6 and 9-7, not compared with its text. Connections are taken to be "
                "stronger than the members."
            ),
            is_input=False,
        )
    if structure.struts and options.struts == "bogota":
        remarks.note(
            _("Infills"),
            _(
                "The Bogotá study's strut, which ignores openings and buckling. Its falling branch is "
                "Sassun's."
            ),
            is_input=False,
        )
    elif structure.struts:
        remarks.note(
            _("Infills"),
            _(
                "Mainstone's strut with Sassun's backbone. Tested frames were a quarter stronger than this "
                "model at the median, with wide scatter."
            ),
            is_input=False,
        )
    if options.column_shear == "bogota":
        remarks.note(
            _("Shear in the column"),
            _("The Bogotá study's hinge, which reduces the concrete's part twice."),
            is_input=False,
        )
    for pier in structure.piers:
        _note_wall(pier, remarks)


def _note_wall(pier: Pier, remarks: Remarks) -> None:
    material = pier.material
    if isinstance(material, Concrete):
        remarks.note(
            _("Concrete walls"),
            _(
                "ASCE 41-13's tables 10-19 and 10-20, without confined boundaries or flanges. The first was "
                "not compared with its text."
            ),
            is_input=False,
        )
    if not isinstance(material, Masonry):
        return
    if material.cells == "horizontal":
        remarks.note(
            material.name,
            _("Its cells are horizontal, or not stated: the push ends when a bearing wall of it fails."),
        )
    if pier.role == "confined" and not material.ductility:
        remarks.note(
            _("Confined walls"),
            _(
                "E.070's cracking strength, with drifts from Flores and Alcocer, Mexico City's norms and "
                "CISMID. Some are unconfirmed, and the backbone has not been compared with tests."
            ),
            is_input=False,
        )
    if pier.role == "unconfined":
        remarks.note(
            _("Unconfined walls"),
            _(
                "The least of rocking, diagonal cracking and sliding over the clear height, with Eurocode "
                "8-3's drifts, which are unconfirmed."
            ),
            is_input=False,
        )
        remarks.default(material.ft, f"{material.name}: ft", material.vm / 2e6, "MPa", "0.5 v′m")
        remarks.default(material.cohesion, f"{material.name}: c", COHESION / 1e6, "MPa", _("A usual value."))


def _framed(building: Building) -> list[Beam | Column | Brace]:
    return [*building.columns, *building.beams, *building.braces]
