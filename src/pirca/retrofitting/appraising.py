"""A design, analysed whole: what it costs and what still fails."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.assessment import Assessment, assessed
from pirca.assessment.pushover.pushover import Pushed, push_over
from pirca.assessment.pushover.tipping import overturning
from pirca.assessment.works.checks import work_name
from pirca.assessment.works.connections import connections_of
from pirca.assessment.works.footings import Base
from pirca.building.assembly import assemble
from pirca.building.model import Column, Pier, Work
from pirca.building.plan import AXES, Segment
from pirca.building.remarks import Remarks
from pirca.building.schema import BuildingFile, Pushover
from pirca.building.structure import Structure
from pirca.building.works.applying import base_of, is_called, stands_on
from pirca.building.works.parts import new_footing
from pirca.building.works.schema import Intervention, NewFooting
from pirca.codes.objectives import LEVELS, worst_allowed
from pirca.core.checks import Check, Where
from pirca.retrofitting.items import Measure, Prices
from pirca.retrofitting.quantities import footing_measures, measures_of, stem_of
from pirca.retrofitting.sizing import sized_footing

_OF_FOOTINGS = ("soil_pressure", "footing_")
# What an intervention must meet whatever the objective.
_OF_WORKS = (
    *_OF_FOOTINGS,
    "end_plate",
    "continuity",
    "panel_zone",
    "anchors",
    "base_plate",
    "joint_shear",
    "posts",
    "frp_backup",
)
Keys = Mapping[str, Any]


class Failure(NamedTuple):
    check: str
    where: Where
    excess: float  # of the ratio over 1


@dataclass(frozen=True)
class Outcome:
    entries: Sequence[Keys]  # beyond those of the file, with their footings
    cost: float
    failures: Sequence[Failure]

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better."""
        return len(self.failures), round(sum(each.excess for each in self.failures), 1), self.cost


@dataclass(frozen=True, eq=False)
class Brief:
    file: BuildingFile
    prices: Prices

    @property
    def is_by_code(self) -> bool:
        return self.file.retrofit.objective.startswith("code")

    @property
    def pushing(self) -> Pushover:
        """With the objective's earthquake."""
        limits = self.file.retrofit
        return (
            self.file.pushover.model_copy(update={"return_periods": (limits.return_period,)})
            if limits.objective in LEVELS
            else self.file.pushover
        )

    def structure(self, entries: Sequence[Intervention], remarks: Remarks) -> Structure | None:
        """With these after the file's own. None if they do not fit."""
        building = assemble(
            self.file.model_copy(update={"interventions": (*self.file.interventions, *entries)}), "", remarks
        )
        structure = Structure(building, remarks) if building and not remarks.mistakes else None
        return None if remarks.mistakes else structure

    def outcome(self, entries: Sequence[Intervention], *, is_final: bool = False) -> Outcome | None:
        """Footings do not change the analysis, so they are sized afterwards.

        A final design's are sized not to tip in the pushover, whatever the objective.
        """
        if not (structure := self.structure(entries, remarks := Remarks())):
            return None
        pushed = (
            None if self.is_by_code else push_over(structure, self.pushing, remarks, varies_infills=False)
        )
        if remarks.mistakes:
            return None
        assessment = pushed.linear if pushed else assessed(structure)
        house, failures = assessment.house, self.failures(assessment, pushed)
        works = house.building.works
        if is_final and not pushed and any(work.entry.along for work in works):
            pushed = push_over(structure, self.pushing, Remarks(), varies_infills=False)
        typed = {work: dict(work.entry.typed) for work in works[len(self.file.interventions) :]}
        measures, enlarged = [measure for work in works for measure in work_measures(house, work)], []
        for work, parts, line in self._to_found(house, list(typed), failures):
            name = work_name(work) if work else parts[0].id
            names = {name, *(part.id for part in parts)}
            failures = [
                each
                for each in failures
                if not (each.check.startswith(_OF_FOOTINGS) and each.where.element in names)
            ]
            pushing = _largest_overturning(pushed, work) if pushed and work and work.entry.along else ()
            base = Base(house, parts, line)
            if not (keys := sized_footing(base, *pushing) or (self.is_by_code and sized_footing(base))):
                failures.append(
                    Failure(
                        "footing_size",
                        Where(name, 1, AXES[line.axis] if work and work.entry.along else None),
                        1,
                    )
                )
                continue
            if work:
                typed[work]["footing"] = keys
            else:
                enlarged.append({"kind": "footing", "member": name, "footing": keys})
            footing = new_footing(name, NewFooting.model_validate(keys), house.building.code, line)
            measures += footing_measures(footing, stem_of(work.after if work else parts))
        return Outcome([*typed.values(), *enlarged], self.prices.cost(measures), failures)

    def failures(self, assessment: Assessment, pushed: Pushed | None) -> list[Failure]:
        kinds = (
            ("strength", "detailing")
            if self.file.retrofit.objective == "code-and-detailing"
            else ("strength",)
        )
        cast = {
            (part.id, part.storey)
            for work in assessment.house.building.works
            if work.entry.kind in ("jacket", "concrete-frame")
            for part in work.after
        }

        def is_of_new_column(check: Check) -> bool:
            return (
                check.limit.name == "column_least_steel" and (check.where.element, check.where.storey) in cast
            )

        found = [
            check
            for check in assessment.checks
            if (check.limit.kind in kinds or is_of_new_column(check)) and _stands_in_the_way(check)
        ]
        if pushed:
            touched = {
                name
                for work in assessment.house.building.works
                for name in (work_name(work), *(part.id for part in work.after))
            }
            found = [
                c
                for c in found
                if (c.limit.name.startswith(_OF_WORKS) or is_of_new_column(c))
                and (c.where.element in touched or not c.limit.name.startswith(_OF_FOOTINGS))
            ]
        failures = [Failure(check.limit.name, check.where, min((check.ratio or 2) - 1, 3)) for check in found]
        return [*failures, *(self._shortfalls(pushed) if pushed else ())]

    def _shortfalls(self, pushed: Pushed) -> Iterator[Failure]:
        appraisal, objective = pushed.appraisal, self.file.retrofit.objective
        yield from (Failure("out_of_plane", Where(pier.id, pier.storey), 0.5) for pier in pushed.falling)
        for hazard, axis in ((hazard, axis) for hazard in appraisal.earthquakes.hazards for axis in AXES):
            allowed = (
                LEVELS.index(objective)
                if objective in LEVELS
                else worst_allowed(appraisal.earthquakes.objective, hazard.years)
            )
            along = [each for each in appraisal.performances if each.curve.direction.endswith(axis)]
            points = [
                each.point(method, hazard) for each in along for method in appraisal.earthquakes.judging
            ]
            if any(
                point.worst > allowed if objective in LEVELS else point.verdict != "pass" for point in points
            ):
                excess = np.mean(
                    [max(hazard.factor / max(each.factors[allowed], 1e-3) - 1, 0) for each in along]
                )
                yield Failure("performance", Where("", None, axis), min(float(excess), 5))

    def _to_found(
        self, house: Analysed, works: Sequence[Work], failures: Sequence[Failure]
    ) -> Iterator[tuple[Work | None, list[Pier | Column], Segment]]:
        """Each new member's footing, with the old columns on it; then each old footing that fails."""
        limits, left = self.file.retrofit, [part for part in house.structure.uprights if part.storey == 1]
        for work in reversed(works):
            if work.entry.along:
                line = Segment(*work.entry.along)
                served = [part for part in left if stands_on(part, line)]
                left = [part for part in left if part not in served]
                yield work, served, line
        failing = {each.where.element for each in failures if each.check.startswith(_OF_FOOTINGS)}
        for part in (
            part for part in left if part.id in failing and not (part.footing and part.footing.line)
        ):
            own = next((work for work in works if part in work.after), None)
            is_allowed = (not limits.techniques or "footing" in limits.techniques) and not any(
                is_called(part, name) for name in limits.untouched
            )
            if own or is_allowed:
                yield own, [part], base_of(part)


def work_measures(house: Analysed, work: Work) -> list[Measure]:
    found = measures_of(
        house.building, work, connections_of(house, work, work_name(work)) if work.entry.along else None
    )
    return [*found, *(footing_measures(work.footing, stem_of(work.after)) if work.footing else ())]


def _largest_overturning(pushed: Pushed, work: Work) -> list[float]:
    """Up to the performance point in the strongest earthquake."""
    found, earthquakes = [], pushed.appraisal.earthquakes
    for damage, each in zip(pushed.damages, pushed.appraisal.performances, strict=True):
        roof = max(
            each.point(method, hazard).reached
            for hazard in earthquakes.hazards
            for method in earthquakes.judging
        )
        forces = overturning(damage, work)
        found += [*forces[damage.path.roof <= roof], damage.path.at(roof, forces)]
    return [float(force) for force in np.max(found, axis=0)]


def _stands_in_the_way(check: Check) -> bool:
    return check.verdict == "fail" or (
        check.verdict == "not_checked" and (check.essential or check.limit.kind == "detailing")
    )


def without_works(brief: Brief) -> Brief:
    return replace(brief, file=brief.file.model_copy(update={"interventions": ()}))
