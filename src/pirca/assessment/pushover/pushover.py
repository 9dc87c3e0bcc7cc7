"""The whole pushover of a building."""

import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from threadpoolctl import threadpool_limits

from pirca.assessment.assessment import Assessment, assessed
from pirca.assessment.pushover.damage import Damage
from pirca.assessment.pushover.inputs import note_assumptions, refuse_unknowns
from pirca.assessment.pushover.performance import Appraisal, Curve, Earthquakes, Performance
from pirca.assessment.pushover.pushes import DIRECTIONS, Push, Pushes
from pirca.assessment.pushover.tipping import tipping
from pirca.assessment.works.checks import work_name
from pirca.building.model import Building, Pier
from pirca.building.nonlinear.model import Nonlinear
from pirca.building.remarks import Remarks
from pirca.building.schema import Pushover
from pirca.building.structure import Structure
from pirca.core.checks import Verdict
from pirca.core.messages import _
from pirca.core.parallel import each_of
from pirca.core.progress import SILENT, Progress
from pirca.mechanics.nonlinear.push import UnweighableError

_HIGHER_MODES, _MAIN_MASS = 1.3, 0.6
Case = tuple[int, str, str]  # the lowest storey with infills, the direction and the pattern


@dataclass(frozen=True, eq=False)
class Pushed:
    pushes: Pushes
    damages: Sequence[Damage]  # in the order of the appraisal's curves
    appraisal: Appraisal
    linear: Assessment
    falling: Sequence[Pier]  # bearing walls that may fail out of their plane first
    without_infills: Mapping[str, Appraisal]  # "open_ground" and "bare", where there are infills

    @property
    def verdict(self) -> Verdict:
        return "not_checked" if self.falling and self.appraisal.verdict == "pass" else self.appraisal.verdict

    def damage(self, performance: Performance) -> Damage:
        return self.damages[self.appraisal.performances.index(performance)]

    def overstrength(self, performance: Performance) -> float:
        """The peak shear over the code's static design shear."""
        return (
            performance.peak
            / self.linear.house.seismic.base_shears[self.damage(performance).push.axis].static
        )


def push_over(
    structure: Structure,
    options: Pushover,
    remarks: Remarks,
    progress: Progress = SILENT,
    *,
    varies_infills: bool = True,
) -> Pushed | None:
    """None if it cannot be pushed, with the reasons among the remarks' mistakes."""
    refuse_unknowns(structure, options, remarks)
    if remarks.mistakes:
        return None
    # The matrices are too small for threads to help, and one thread always rounds alike.
    with threadpool_limits(1):
        return _pushed(structure, options, remarks, progress, varies_infills)


def _pushed(
    structure: Structure, options: Pushover, remarks: Remarks, progress: Progress, varies_infills: bool
) -> Pushed | None:
    building, bare = structure.building, len(structure.building.heights) + 1
    own = bare if building.options.infills == "without" else 1
    models = {own: Pushes(Nonlinear(building, options, remarks, own))}
    if not _stands(models[own], remarks):
        return None
    infilled = {panel.storey for panel in structure.struts} if own == 1 and varies_infills else set()
    variants = {
        name: start
        for name, start, applies in (
            ("open_ground", 2, 1 in infilled and len(infilled) > 1),
            ("bare", bare, infilled),
        )
        if applies
    }
    for name, start in list(variants.items()):
        models[start] = Pushes(Nonlinear(building, options, Remarks(), start))
        if not _stands(models[start], Remarks()):
            remarks.doubt(
                (),
                _("Without its infills this frame would not stand under its own weight. Do not remove any."),
            )
            del variants[name]
    patterns = list(dict.fromkeys(options.patterns))
    cases = [(own, direction, pattern) for direction in DIRECTIONS for pattern in patterns]
    cases += [(start, direction, patterns[0]) for start in variants.values() for direction in DIRECTIONS]
    job = partial(_run, pickle.dumps((building, options)))
    done = each_of(job, cases, progress, _("Pushing"), lambda case: models[case[0]].run(*case[1:]))
    damages = {
        start: [Damage(model, push) for case, push in zip(cases, done, strict=True) if case[0] == start]
        for start, model in models.items()
    }
    if stuck := next((damage for damage in damages[own] if damage.path.roof[-1] <= 0), None):
        _refuse_hinge(models[own], stuck.path.exhausted, remarks)
        return None
    earthquakes = Earthquakes(building.spectrum, options)

    linear = assessed(structure)

    def appraised(start: int) -> Appraisal:
        return Appraisal(
            earthquakes, [Performance(_on_footings(linear, damage), earthquakes) for damage in damages[start]]
        )

    others = {
        name: appraised(start)
        for name, start in variants.items()
        if all(each.path.roof[-1] > 0 for each in damages[start])
    }
    pushed = Pushed(models[own], damages[own], appraised(own), linear, _falling(linear), others)
    note_assumptions(models[own].nonlinear.structure, options, remarks)
    _doubt(pushed, remarks)
    return pushed


def _on_footings(linear: Assessment, damage: Damage) -> Curve:
    """Once a new footing tips, the curve is no longer the building's, and life safety cannot be shown."""
    curve, roofs = damage.curve, [roof for _work, roof in tipping(linear.house, damage)]
    if not roofs or curve.member_limits is None:
        return curve
    return replace(curve, member_limits=curve.member_limits.clip(max=min(roofs)))


def _run(packed: bytes, case: Case) -> Push:
    return _unpacked(packed, case[0]).run(*case[1:])


@lru_cache(maxsize=1)  # a worker builds each model once
def _unpacked(packed: bytes, infilled_from: int) -> Pushes:
    building: Building
    building, options = pickle.loads(packed)
    threadpool_limits(1)
    return Pushes(Nonlinear(building, options, Remarks(), infilled_from))


def _stands(pushes: Pushes, remarks: Remarks) -> bool:
    if pushes.nonlinear.placed and not remarks.mistakes:
        try:
            _weighed = pushes.weighed
        except UnweighableError as error:
            _refuse_hinge(pushes, error.hinge, remarks)
        if not remarks.mistakes and (storey := pushes.buckling):
            remarks.mistake(
                ("storeys", storey - 1),
                _(
                    "Storey {storey} buckles sideways under the weight on it. Check the sizes of its "
                    "columns, its beams and the loads.",
                    storey=storey,
                ),
            )
    return not remarks.mistakes


def _refuse_hinge(pushes: Pushes, hinge: int | None, remarks: Remarks) -> None:
    if hinge is None:
        remarks.mistake(
            (),
            _(
                "The solver found no equilibrium under the building's weight. Look for members that are "
                "barely held up."
            ),
        )
        return
    part = pushes.nonlinear.placed[hinge].part
    message = _(
        "{name} fails under the building's own weight, in storey {storey}. Check its size, its steel and "
        "the loads.",
        name=part.id,
        storey=part.storey,
    )
    remarks.mistake(part.key, message)


def _falling(linear: Assessment) -> list[Pier]:
    structure = linear.house.structure
    failing = {
        (c.where.element, c.where.storey)
        for c in linear.checks
        if c.limit.name == "out_of_plane" and c.verdict == "fail"
    }
    return [
        pier
        for pier in structure.piers
        if pier.role != "concrete"
        and (
            (pier.id, pier.storey) in failing
            or not (pier.beam or structure.nodes[structure.joints.tops[pier]] in structure.diaphragm_of)
        )
    ]


def _doubt(pushed: Pushed, remarks: Remarks) -> None:
    pushes, structure = pushed.pushes, pushed.linear.house.structure
    if pushed.falling:
        message = _(
            "{names} may fall out of plane first, which this analysis does not see. Its results are "
            "an upper bound.",
            names=list(dict.fromkeys(pier.id for pier in pushed.falling))[:12],
        )
        remarks.doubt((), message)
    design = pushed.appraisal.earthquakes.design
    if names := [
        work_name(work)
        for damage, performance in zip(pushed.damages, pushed.appraisal.performances, strict=True)
        for work, roof in tipping(pushed.linear.house, damage)
        if roof < performance.governing(design).reached
    ]:
        message = _(
            "The footing of {names} tips in the design earthquake, so no level is granted beyond that "
            "point. Enlarge it.",
            names=list(dict.fromkeys(names)),
        )
        remarks.doubt((), message)
    bearing = {pier.id for pier in pushed.falling}
    if names := [
        c.where.element
        for c in pushed.linear.checks
        if c.limit.name == "out_of_plane" and c.verdict == "fail" and c.where.element not in bearing
    ]:
        remarks.doubt(
            (),
            _(
                "{names} would fail out of plane in “pirca check”, and may fall on people.",
                names=list(dict.fromkeys(names))[:12],
            ),
        )
    if names := [pier.id for pier in structure.joints.on_slab]:
        remarks.doubt(
            (),
            _(
                "{names} stand on the bare slab, so they count only as weight.",
                names=list(dict.fromkeys(names))[:12],
            ),
        )
    if names := [
        each.part.id
        for each, roof in pushed.damages[0].order
        if pushes.weighed.plastic[pushes.nonlinear.placed.index(each)] > 0
    ]:
        remarks.doubt((), _("Gravity alone makes {names} yield.", names=list(dict.fromkeys(names))[:12]))
    for axis, name in enumerate("XY"):
        if pushes.higher_modes(axis) > _HIGHER_MODES or pushes.main_mode(axis)[1] < _MAIN_MASS:
            message = _(
                "In {axis} the main mode moves {share:.0f} % of the mass and other modes matter. Read these "
                "results beside those of “pirca check”.",
                axis=name,
                share=100 * pushes.main_mode(axis)[1],
            )
            remarks.doubt((), message)
