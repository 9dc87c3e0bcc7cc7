"""A building as its file describes it, checked, pushed and priced."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pirca.assessment.assessment import Assessment, assess
from pirca.assessment.pushover.pushover import Pushed, push_over
from pirca.building.model import Building, Work
from pirca.building.remarks import Remarks
from pirca.building.structure import Structure
from pirca.retrofitting.appraising import Brief, Failure, work_measures
from pirca.retrofitting.items import Measure

_RESISTANCE = {"A": 1, "B": 0.6, "C": 0.4, "D": 0}  # the least ratio of each class


@dataclass(frozen=True, eq=False)
class Proved:
    name: str
    text: str  # of its file
    assessment: Assessment
    pushed: Pushed | None  # None where a pushover lacks its input
    failures: Sequence[Failure]
    measures: Mapping[Work, Sequence[Measure]]
    cost: float

    @property
    def building(self) -> Building:
        return self.assessment.house.building

    @property
    def area(self) -> float:
        return sum(floor.shape.area for floor in self.building.floors)

    @property
    def safe_pga(self) -> float | None:
        """Up to which it is safe for life."""
        pgas = self.pushed.appraisal.pgas() if self.pushed else None
        return None if pgas is None else float(pgas[2])

    @property
    def is_short_of_life_safety(self) -> bool:
        """In the design earthquake."""
        return bool(
            self.pushed
            and self.safe_pga is not None
            and self.safe_pga < self.pushed.appraisal.earthquakes.pga
        )

    def is_weaker_than(self, other: "Proved") -> bool:
        return (
            self.safe_pga is not None
            and other.safe_pga is not None
            and self.safe_pga < other.safe_pga - 0.005
        )

    def improves_on(self, other: "Proved") -> bool:
        is_stronger = other.is_weaker_than(self)
        return not self.is_weaker_than(other) and (is_stronger or len(self.failures) < len(other.failures))

    @property
    def grades(self) -> dict[str, str]:
        """Those of Benedetti and Petrini's parameters that a retrofit changes: organisation and
        resistance.
        """
        is_tied = all(pier.beam or pier.role == "concrete" for pier in self.building.piers)
        is_to_code = not any(check.verdict == "fail" for check in self.assessment.checks)
        found = {"p1": "A" if is_to_code else "B" if is_tied else "C"}
        if self.pushed:
            ratio = min(map(self.pushed.overstrength, self.pushed.appraisal.performances))
            found["p3"] = next(grade for grade, least in _RESISTANCE.items() if ratio >= least)
        return found


def proved(name: str, text: str, structure: Structure, brief: Brief, remarks: Remarks) -> Proved:
    """If the objective needs a pushover and there is none, the reasons are among the remarks' mistakes."""
    assessment, own = assess(structure, remarks), Remarks() if brief.is_by_code else remarks
    pushed = push_over(structure, brief.pushing, own, varies_infills=False)
    remarks.assumptions += own.assumptions if brief.is_by_code else ()
    measures = {work: work_measures(assessment.house, work) for work in structure.building.works}
    cost = brief.prices.cost(measure for each in measures.values() for measure in each)
    return Proved(
        name,
        text,
        assessment,
        pushed,
        brief.failures(assessment, None if brief.is_by_code else pushed),
        measures,
        cost,
    )
