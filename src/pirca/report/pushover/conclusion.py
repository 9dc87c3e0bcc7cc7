"""The result in plain words."""

from pirca.assessment.pushover.performance import Appraisal
from pirca.assessment.pushover.pushover import Pushed
from pirca.core.messages import Words, _
from pirca.report.pushover import words

MEANINGS = [
    _("it would have no damage to speak of"),
    _("it would have light damage, and could still be used"),
    _("it would be badly damaged, but keep a margin against collapse"),
    _("it would be close to collapse, and perhaps beyond repair"),
    _("it would be at the point of collapse"),
    _("the earthquake asks more of it than it can give, so collapse is to be expected"),
]


def conclusion(appraisal: Appraisal, pushed: Pushed | None) -> list[Words]:
    """Sentence by sentence."""
    earthquakes, point = appraisal.earthquakes, appraisal.governing(appraisal.earthquakes.design)
    failed = [
        f"{hazard.years:.0f}"
        for hazard in earthquakes.hazards
        if appraisal.governing(hazard).verdict == "fail"
    ]
    objective = words.OBJECTIVES[earthquakes.objective]
    if failed:
        found = [
            _(
                "The building does not meet the objective “{name}”. It falls short at {years} years of "
                "return period.",
                name=objective,
                years=failed,
            )
        ]
    elif appraisal.verdict != "pass":
        found = [
            _(
                "No verdict: the solver stopped before the earthquake's demand was reached, which says "
                "nothing about collapse."
            )
        ]
    elif pushed and pushed.verdict != "pass":
        found = [
            _(
                "No verdict: in their plane the walls meet the objective “{name}”, but some may fall out of "
                "it first.",
                name=objective,
            )
        ]
    else:
        found = [
            _("The building meets the objective “{name}” in every earthquake considered.", name=objective)
        ]
    if point.level is not None:
        found.append(
            _(
                "In the earthquake of {years:.0f} years ({pga:.2f} g) {meaning}.",
                years=point.hazard.years,
                pga=point.hazard.factor * earthquakes.pga,
                meaning=MEANINGS[point.level],
            )
        )
    others = [level for name, level in point.levels.items() if name != "drift"]
    if point.level and others and max(others) < point.level:
        found.append(
            _(
                "Storey drift sets that level; by the other criteria it would be “{level}”.",
                level=words.LEVELS[max(others)].text,
            )
        )
    kindest = min(point.performance.point(method, point.hazard).worst for method in earthquakes.judging)
    if kindest < point.best:
        found.append(
            _(
                "That is by {method}; the most favourable method gives “{level}”.",
                method=words.METHODS[point.method],
                level=words.LEVELS[kindest].text,
            )
        )
    if pushed and (weakest := min(appraisal.performances, key=lambda each: each.factors[2])).curve.is_whole:
        found.append(
            _(
                "The governing mechanism is “{mechanism}”.",
                mechanism=words.mechanism_words(
                    pushed.damage(weakest).mechanism, weakest.curve.direction[-1]
                ),
            )
        )
    if (pgas := appraisal.pgas()) is not None:
        found.append(
            _(
                "It is safe for life up to a PGA of about {safe:.2f} g, and its capacity ends at about "
                "{end:.2f} g.",
                safe=pgas[2],
                end=pgas[-1],
            )
        )
    if (
        pushed
        and pushed.verdict == "pass"
        and any(each.verdict != "pass" for each in pushed.without_infills.values())
    ):
        found.append(_("It passes thanks to its infills, so none should be taken out."))
    return list(found)
