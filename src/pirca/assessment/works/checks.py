"""The checks of the interventions themselves."""

from collections.abc import Iterator

from pirca.assessment.analysis import Analysed
from pirca.assessment.concrete_sections import reinforced_column
from pirca.assessment.masonry import face_load
from pirca.assessment.works.connections import connections_of
from pirca.assessment.works.footings import base_under
from pirca.assessment.works.joints import joint_checks
from pirca.building.model import Panel, Work
from pirca.building.remarks import Remarks
from pirca.building.works.additions import name_of
from pirca.codes.foundations import ASSUMED_BEARING
from pirca.core.checks import Check, Limit, Where
from pirca.core.messages import _

_POSTS = Limit("posts", _("Posts that hold a wall"), "E.070, 31", "M_u", "M_r", confirmed=False)


def work_name(work: Work) -> str:
    return name_of(work.entry, int(work.key[1]))


def work_checks(house: Analysed) -> Iterator[Check]:
    for work in house.building.works:
        name, footing = work_name(work), work.footing
        if footing and (base := base_under(house, work)):
            yield from base.checks(footing, Where(name, 1))
        elif work.entry.along:
            yield Check(
                house.concrete.limit("soil_pressure"),
                Where(name, 1),
                reason=_("A new member needs a “footing”."),
                essential=True,
            )
        if work.entry.along and (connections := connections_of(house, work, name)):
            yield from connections.checks
    yield from (check for panel in house.building.panels for check in _posts(house, panel))
    if house.building.works:
        yield from joint_checks(house)


def note_works(house: Analysed, remarks: Remarks) -> None:
    building, kinds = house.building, {work.entry.kind for work in house.building.works}
    if any(work.footing for work in building.works) and not (building.bearing or building.ground):
        remarks.default(
            None,
            _("Allowable pressure"),
            ASSUMED_BEARING / 1e3,
            "kPa",
            _("For the new footings. A soil study must confirm it."),
        )
    texts = {
        ("mesh",): _(
            "Mesh adds 70 % of half its yield force, up to the bare wall's strength, and counts in "
            "proportion towards wall density. Unconfirmed."
        ),
        ("frcm",): _(
            "A usual PBO mesh at a strain of 0.004, adding up to half the bare wall's strength (ACI "
            "549.4R). Unconfirmed; use the maker's data."
        ),
        ("jacket",): _(
            "One section with the new bars alone and the old concrete's strength, at 90 % in shear "
            "(Eurocode 8-3). The bars must pass through the floors. Unconfirmed."
        ),
        ("frp",): _(
            "ACI 440.2R with CE = 0.85. Its factors and its rules of confinement are unconfirmed; use the "
            "maker's data."
        ),
        ("wall", "concrete-wall", "concrete-frame", "steel-frame", "steel-braces"): _(
            "New members take no load from the floors, and are taken to be tied to them. Their materials "
            "are as specified."
        ),
    }
    for names, text in texts.items():
        if kinds.intersection(names):
            remarks.note(_("Interventions"), text, is_input=False)


def _posts(house: Analysed, panel: Panel) -> Iterator[Check]:
    if panel.posts and (
        section := reinforced_column(panel.posts.section, panel.posts.section.material, house.concrete)
    ):
        # The face load is for service. Under a floor, a post is held at its top too.
        book = {"M_u": "1.4 * m * w * b_s * h ** 2", "M_r": "0.9 * M_n"}
        working = face_load(
            house,
            panel,
            panel.material,
            (0.125 if panel.is_full_height else 0.5, 0),
            is_held=panel.is_full_height,
        )
        yield Check(
            _POSTS,
            Where(panel.id, panel.storey),
            working.extended(book, b_s=panel.posts.spacing, h=panel.height, M_n=section.moment_at(0, True)),
        )
