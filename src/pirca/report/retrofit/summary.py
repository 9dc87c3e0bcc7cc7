"""A retrofit's result, and how it is told in a few sentences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pirca.building.works.schema import Retrofit
from pirca.core.assumptions import Assumption
from pirca.core.checks import Where
from pirca.core.messages import Joined, Words, _, ngettext
from pirca.core.problems import Problem
from pirca.core.units import UnitSystem
from pirca.report.checks.values import place_of
from pirca.report.common import rounded
from pirca.report.retrofit.words import OPTIONS, objective_words
from pirca.retrofitting.items import Prices
from pirca.retrofitting.proving import Proved
from pirca.survey.model import InputFile

_MOST_PLACES = 6


@dataclass(frozen=True)
class Retrofitted:
    files: Sequence[InputFile]
    limits: Retrofit
    prices: Prices
    existing: Proved
    options: Sequence[Proved]  # from the recommended one
    stages: Sequence[Proved]
    indices: Mapping[Proved, tuple[float, float]]  # the range of the vulnerability index, in per cent
    assumptions: Sequence[Assumption]
    problems: Sequence[Problem]
    units: UnitSystem

    @property
    def best(self) -> Proved | None:
        return self.options[0] if self.options else None

    @property
    def is_limited(self) -> bool:
        return bool(
            self.limits.techniques
            or self.limits.untouched
            or self.limits.keep_open
            or self.limits.places is not None
        )

    def money(self, amount: float) -> str:
        return f"{self.prices.file.currency}\u00a0{rounded(amount)}"

    def share_of_rebuilding(self, option: Proved) -> float | None:
        price = self.prices.file.rebuild_per_m2
        return option.cost / (price * self.prices.markup * option.area) if price else None


def still_failing(option: Proved) -> list[Words]:
    titles: dict[str, Words] = {check.limit.name: check.limit.title for check in option.assessment.checks}
    places: dict[str, list[Where]] = {}
    for failure in option.failures:
        places.setdefault(failure.check, []).append(failure.where)

    def listed(found: Sequence[Where]) -> Words:
        unique = list(dict.fromkeys(found))
        return Joined(
            (
                *map(place_of, unique[:_MOST_PLACES]),
                *[f"(+{len(unique) - _MOST_PLACES})"] * (len(unique) > _MOST_PLACES),
            ),
            "; ",
        )

    return [
        Joined((titles.get(name, _("Seismic performance")), listed(found)), ": ")
        for name, found in places.items()
    ]


def conclusion(result: Retrofitted) -> list[Words]:
    best, objective = result.best, objective_words(result.limits)
    if not best:
        if not result.existing.failures:
            return [
                _(
                    "As it stands, the building already meets {objective}. It needs no retrofit for that.",
                    objective=objective,
                ),
                *_beyond_the_code(result, result.existing),
            ]
        return [
            _(
                "The building does not meet {objective}, and no intervention that is allowed brings it "
                "closer.",
                objective=objective,
            )
        ]
    values = {"objective": objective, "name": OPTIONS[best.name], "cost": result.money(best.cost)}
    count = len(best.building.works)
    if best.failures:
        found: list[Words] = [
            _(
                "No design that was tried meets {objective}. The best, “{name}”, costs about {cost} and "
                "still falls short.",
                **values,
            )
        ]
    else:
        found = [
            ngettext(
                "The design “{name}” meets {objective} with {n} intervention, for about {cost}.",
                "The design “{name}” meets {objective} with {n} interventions, for about {cost}.",
                count,
                **values,
            )
        ]
    if result.existing.safe_pga is not None and best.safe_pga is not None and best.pushed:
        pga = best.pushed.appraisal.earthquakes.pga
        found.append(
            _(
                "By pushover it is safe for life up to {before:.2f} g now and {after:.2f} g afterwards; the "
                "design earthquake has {pga:.2f} g.",
                before=result.existing.safe_pga,
                after=best.safe_pga,
                pga=pga,
            )
        )
    found += _beyond_the_code(result, best)
    if weaker := [OPTIONS[each.name] for each in result.options if each.is_weaker_than(result.existing)]:
        found.append(
            _(
                "By pushover, this would leave the building weaker than it is, and should not be built as "
                "it stands: {names}.",
                names=weaker,
            )
        )
    if best.failures and result.is_limited:
        found.append(_("The search was limited. Allow other techniques or places before giving up."))
    if (result.share_of_rebuilding(best) or 0) > 0.5:
        found.append(_("It costs over half as much as rebuilding, which should be considered too."))
    return found


def _beyond_the_code(result: Retrofitted, option: Proved) -> list[Words]:
    if option.failures or not (option.is_short_of_life_safety and result.limits.objective.startswith("code")):
        return []
    return [
        _(
            "It meets the code's checks, but the pushover, which is stricter, does not find it safe for "
            "life. For "
            "that, use --objective life_safety."
        )
    ]
