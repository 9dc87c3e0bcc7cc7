"""Every check of a building, and what they rest on."""

from collections.abc import Sequence
from dataclasses import dataclass

from pirca.assessment.analysis import Analysed, analyse
from pirca.assessment.beams import beam_tasks
from pirca.assessment.columns import column_tasks
from pirca.assessment.footings import FILL_WEIGHT, footing_tasks
from pirca.assessment.masonry import masonry_tasks
from pirca.assessment.slabs import slab_tasks
from pirca.assessment.steel import steel_checks
from pirca.assessment.tasks import run_tasks
from pirca.assessment.whole import whole_building
from pirca.assessment.works.checks import note_works, work_checks
from pirca.building.remarks import Remarks
from pirca.building.structure import Structure
from pirca.codes import e070
from pirca.core.checks import Check, verdict_of
from pirca.core.messages import _

_NOT_OVERSTRESS = (
    "drift",
    "stability",
    "wall_density",
    "soil_pressure",
    "overturning",
    "separation",
    "masonry_storeys",
    "out_of_plane",
)


@dataclass(frozen=True)
class Assessment:
    house: Analysed
    checks: Sequence[Check]

    @property
    def indices(self) -> dict[str, float]:
        """NSR-10's, of A.10.4. Above 1 the building falls short of a new one."""
        if self.house.building.code != "nsr-10":
            return {}
        members = [
            c.ratio or 0
            for c in self.checks
            if c.limit.kind == "strength" and c.limit.name not in _NOT_OVERSTRESS
        ]
        return {
            "overstress": max(members, default=0),
            "flexibility": max(c.ratio or 0 for c in self.checks if c.limit.name == "drift"),
        }


def assess(structure: Structure, remarks: Remarks) -> Assessment:
    assessment = assessed(structure)
    note_works(assessment.house, remarks)
    _note_the_method(assessment.house, remarks)
    _doubt(assessment.house, assessment.checks, remarks)
    return assessment


def assessed(structure: Structure) -> Assessment:
    """Without remarks."""
    house = analyse(structure)
    tasks = [
        *masonry_tasks(house),
        *column_tasks(house),
        *beam_tasks(house),
        *slab_tasks(house),
        *footing_tasks(house),
    ]
    return Assessment(
        house, [*whole_building(house), *run_tasks(tasks), *steel_checks(house), *work_checks(house)]
    )


def _note_the_method(house: Analysed, remarks: Remarks) -> None:
    building, seismic, options = house.building, house.seismic, house.building.options
    method, is_colombian = _("Analysis"), building.code == "nsr-10"
    stiffness = _("Gross sections") if options.stiffness == "gross" else _("Cracked sections")
    model = _(
        "{sections}, fixed bases, and {share:g} % of each concrete joint rigid.",
        sections=stiffness,
        share=100 * options.rigid_zones,
    )
    remarks.note(method, model, is_input=False)
    if len(seismic.responses) > 1:
        remarks.note(
            method, _("Analysed with and without the infills; each result is the worse."), is_input=False
        )
    if options.r0:
        remarks.note("R0", _("The file's, where it is below the code's."))
    if not is_colombian and any(d.system == "unconfined_masonry" for d in seismic.directions):
        remarks.note(
            "R0",
            _("E.030 has none for unconfined masonry, which it does not allow. Eurocode 8's 1.5 was used."),
        )
    if is_colombian:
        rating = _(
            "Quality “{quality}”, condition “{condition}” and ductility {ductility}. Strengths are "
            "multiplied by {factor:.2f}.",
            quality=options.quality,
            condition=options.condition,
            ductility=options.ductility,
            factor=house.standing(),
        )
        remarks.note("NSR-10, A.10", rating)
        if not options.documented:
            remarks.note("NSR-10, A.10", _("Without design documents R′ is 0.75 R, and at least 1."))
    elif any(d.is_masonry for d in seismic.directions):
        remarks.note(
            method,
            _("Where masonry resists, concrete members and footings take E.070's moderate earthquake."),
            is_input=False,
        )
    if not is_colombian and any(pier.role == "confined" for pier in building.piers):
        remarks.note(
            _("Confinement"),
            _(
                "Construction joints are untreated (μ = 0.8), and bed joints have no steel unless it is "
                "given."
            ),
        )
    if not is_colombian and (building.panels or any(pier.role == "unconfined" for pier in building.piers)):
        remarks.note(
            "C1",
            _(
                "{outer} for outer walls and parapets, {inner} for the rest: the scale of E.030-2003.",
                outer=e070.C1_OUTSIDE,
                inner=e070.C1_INSIDE,
            ),
        )
    if any(part.footing for part in house.structure.uprights):
        remarks.default(
            None, _("Footing and fill"), FILL_WEIGHT / 1e3, "kN/m3", _("The mean of concrete and soil.")
        )


def _doubt(house: Analysed, checks: Sequence[Check], remarks: Remarks) -> None:
    building, seismic = house.building, house.seismic
    for pier in house.structure.joints.on_slab:
        remarks.doubt(
            pier.key,
            _(
                "{name} has no wall or beam under it in storey {storey}, so it counts only as weight.",
                name=pier.id,
                storey=pier.storey,
            ),
        )
    has_frames = any(d.system == "concrete_frame" for d in seismic.directions)
    if (
        has_frames
        and building.code != "nsr-10"
        and not building.options.r0
        and verdict_of((c for c in checks if c.limit.name.startswith(("column", "beam"))), "detailing")
        != "pass"
    ):
        remarks.doubt(
            (),
            _(
                "The code's R0 for frames presumes ductile detailing, which this one lacks or does not "
                "show. Consider a lower “r0” under [analysis]."
            ),
        )
    if not seismic.is_modal and not _allows_static(house):
        remarks.doubt(("analysis", "method"), _("The code asks for the modal method for this building."))


def _allows_static(house: Analysed) -> bool:
    building, seismic = house.building, house.seismic
    height = building.elevations[-1]
    if building.code == "nsr-10":
        return height <= 60 if seismic.is_regular else height <= 18 and len(building.heights) <= 6
    has_walls = all(d.is_masonry or d.system == "concrete_walls" for d in seismic.directions)
    return (
        building.spectrum.site.zone == 1
        or (seismic.is_regular and height <= 30)
        or (has_walls and height <= 15)
    )
