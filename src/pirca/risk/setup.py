"""All that a scenario is run with, and the assumptions that these choices bring."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.messages import _, say
from pirca.risk.coefficients import Coefficients
from pirca.risk.models import DamageModel
from pirca.risk.shaking import INTENSITY, Motion, Shaking
from pirca.risk.totals import Tally
from pirca.screening.index.method import IndexMethod
from pirca.survey.groupings import Grouping


@dataclass(frozen=True)
class Setup:
    shakings: Sequence[Shaking]
    models: Sequence[DamageModel]  # the first leads
    fallback: DamageModel  # for the buildings that a model leaves to it
    method: IndexMethod
    coefficients: Coefficients
    relation: str
    tally: Tally
    groupings: Sequence[Grouping]
    population: int | None
    cost_m2: float | None
    compares_relations: bool

    def motion(self, shaking: Shaking, relation: str | None = None) -> Motion:
        return Motion(shaking.given, self.coefficients.relations[relation or self.relation])

    def converting(self, shaking: Shaking) -> list[DamageModel]:
        """The models that need the relation between PGA and intensity."""
        return [model for model in self.models if model.measure(0) == shaking.lacks]


def standing(setup: Setup, totals: pl.DataFrame) -> list[Assumption]:
    def most(count: pl.Expr, **where: str) -> int:
        return round(totals.filter(pl.col("by").is_null(), **where).select(count.max()).item() or 0)

    surveyed, by_other = pl.col("surveyed"), pl.col("by_other_model") / pl.col("scale")
    notes = {say(note, "en"): (note, shaking.name) for shaking in setup.shakings for note in shaking.notes}
    found = [
        Assumption(_("Shaking"), note, most(surveyed, shaking=name), True) for note, name in notes.values()
    ]
    if any(map(setup.converting, setup.shakings)) or (
        most(by_other) and INTENSITY in (s.lacks for s in setup.shakings)
    ):
        subject = _("PGA and intensity: “{name}”", name=setup.relation)
        found.append(setup.coefficients.relations[setup.relation].assumption(subject, most(surveyed)))
    for model in setup.models:
        found += model.assumptions(most(surveyed - by_other, model=model.name))
    if setup.fallback not in setup.models:
        found += setup.fallback.assumptions(most(by_other))
    sources = {say(model.grading.costs.source, "en"): model.grading.costs for model in setup.models}
    found += [costs.assumption(_("Repair ratio of each grade"), most(surveyed)) for costs in sources.values()]
    found.append(
        setup.tally.consequences.assumption(_("Uninhabitable houses and casualties"), most(surveyed))
    )
    inside = _("{share:g} % of the occupants are taken to be inside.", share=100 * setup.tally.occupancy)
    with_people = most(surveyed - pl.col("without_occupants") / pl.col("scale"))
    return [*found, Assumption(_("Time of day"), inside, with_people, True)]
