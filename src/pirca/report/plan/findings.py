"""A plan in a few sentences."""

from collections.abc import Iterator

import polars as pl

from pirca.core.messages import Words, _, ngettext
from pirca.planning.plan import Plan
from pirca.report.plan.words import about, benefit_name, money


def findings(plan: Plan) -> Iterator[Words]:
    totals, terms = plan.totals, plan.terms
    yield _outcome(plan)
    if totals["selected"]:
        values = {
            name: about(totals[name])
            for name in ("deaths_avoided", "deaths", "displaced_avoided", "displaced")
        }
        if totals["houses_selected"] != totals["selected"]:
            yield _(
                "Counting each house of a row block or of a repeated row, those are {count:.0f} houses.",
                count=totals["houses_selected"],
            )
        yield _(
            "The target is to be safe for life in this earthquake: {shaking}.", shaking=terms.target.label
        )
        if short := totals["short_of_target"]:
            yield ngettext(
                "{n} of those selected would be better, but still short of the target: it would not be safe "
                "for life at that shaking.",
                "{n} of those selected would be better, but still short of the target: they would not be "
                "safe for life at that shaking.",
                int(short),
            )
        shaking = terms.setup.shakings[0].label
        if totals["loss"]:
            yield _(
                "In the earthquake ({shaking}) the plan would avoid about {avoided} of {loss} in repairs.",
                shaking=shaking,
                avoided=money(terms, totals["loss_avoided"]),
                loss=money(terms, totals["loss"]),
            )
        if totals["deaths"]:
            yield _(
                "It would avoid about {deaths_avoided} of {deaths} deaths, and {displaced_avoided} of "
                "{displaced} people displaced.",
                **values,
            )
        if terms.per_year:
            yield _(
                "The plan was chosen by its benefit each year. {what}: {amount}.",
                what=benefit_name(terms),
                amount=about(totals["benefit"]),
            )
        if usual := totals["benefit_by_index"]:
            yield _(
                "By this model, that is {gain:.2f} times the benefit of taking the highest indices first.",
                gain=(totals["benefit"] or 0) / usual,
            )
    rows = plan.rows.drop_nulls("model")
    if lacking := rows["lacks"].count():
        yield ngettext(
            "{n} building has too little data for a model. Its damage is by its index or typology, and it "
            "gets no package.",
            "{n} buildings have too little data for a model. Their damage is by their index or typology, "
            "and they get no package.",
            lacking,
        )
    if flagged := rows.filter(pl.col("lacks").is_null())["flags"].count():
        yield ngettext(
            "{n} building has a hazard that the model cannot see, so it may be worse than it is shown.",
            "{n} buildings have hazards that the model cannot see, so they may be worse than they are shown.",
            flagged,
        )
    falling = rows.filter(pl.col("flags").str.contains("out_of_plane"), pl.col("lacks").is_null())
    if falling["deaths"].count():
        yield _(
            "The model understates the danger where walls may fall out of their plane, and so the benefit "
            "of retrofitting there. By their index, those buildings ({count}) would have about {deaths} "
            "deaths. Visit them before settling the list.",
            count=falling.height,
            deaths=about(float(falling["deaths"].sum())),
        )


def _outcome(plan: Plan) -> Words:
    totals, terms = plan.totals, plan.terms
    if not totals["modelled"]:
        return _(
            "No building has its area and its walls or columns, so no retrofit can be sized. Add them to "
            "the survey."
        )
    if not totals["with_a_package"]:
        return _("No package would help: the houses already meet the target, or none fits them.")
    amounts = {
        name: money(terms, totals[name]) for name in ("budget", "cost", "cheapest_package", "cost_of_all")
    }
    if not totals["selected"]:
        return _(
            "A budget of {budget} pays for no house. The cheapest retrofit costs about {cheapest_package}, "
            "and all of them about {cost_of_all}.",
            **amounts,
        )
    return _(
        "A budget of {budget} retrofits {selected} of the {count} buildings that a package would help, for "
        "about {cost}. The best package for all of them would cost about {cost_of_all}.",
        selected=totals["selected"],
        count=totals["with_a_package"],
        **amounts,
    )
