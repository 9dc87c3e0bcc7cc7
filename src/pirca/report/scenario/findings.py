"""A scenario's first page: what the earthquake would do, and how sure that is."""

from collections.abc import Iterator

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.report.colours import ACCENT
from pirca.report.common import percent
from pirca.report.document import Block, Bullets, Callout, Heading, KeyFigure, KeyFigures, Paragraph
from pirca.report.scenario.labels import rough
from pirca.report.scenario.tables import Row, Totals
from pirca.risk.mechanical.model import NAME as MECHANICAL
from pirca.risk.models import STUDY_VARIANT, DamageModel, study_warning
from pirca.risk.scenario import Scenario
from pirca.risk.shaking import Shaking


def opening(totals: Totals, warnings: int) -> Iterator[Block]:
    yield Paragraph(Joined(tuple(_scope(totals, warnings)), " "))
    if any(model.name == STUDY_VARIANT for model in totals.scenario.setup.models):
        yield Callout(study_warning())


def findings(totals: Totals) -> Iterator[Block]:
    for shaking in totals.scenario.setup.shakings:
        if total := totals.scenario.total(shaking, totals.scenario.lead):
            yield Heading(shaking.label, 2, numbered=False)
            yield _key_figures(totals, total)
            yield Bullets(list(statements(totals, shaking, total)))
    yield Callout(
        _(
            "These are expected values from general curves, which Pirca has not checked against damage in "
            "Peru or Colombia. They serve to compare areas and to plan. They do not say whether one house "
            "is safe."
        )
    )


def brief(scenario: Scenario) -> Iterator[Words]:
    """For the terminal."""
    totals = Totals(scenario, "")
    for shaking in scenario.setup.shakings:
        yield (
            Joined((shaking.label, _("(relation “{name}”)", name=scenario.setup.relation)), " ")
            if shaking.lacks
            else shaking.label
        )
        for _shaking, model, total in totals.each(shaking):
            figures = [Joined((f.label, f.value), ": ") for f in _key_figures(totals, total).items]
            yield Joined((f"  {model.name}", Joined(tuple(figures), "; ")), ". ")
            if model is scenario.lead or model.name == MECHANICAL or total["rows_left_out"]:
                yield from (Joined(("    ", gap), "") for gap in _left_out(model, total))
    yield from [study_warning()] * any(model.name == STUDY_VARIANT for model in scenario.setup.models)


def statements(totals: Totals, shaking: Shaking, total: Row) -> Iterator[Words]:
    setup = totals.scenario.setup
    if total["pga_g"] is not None:
        mean = _(
            "The mean PGA is {pga:.2f} g, and the mean intensity {intensity:.1f}.",
            pga=total["pga_g"],
            intensity=total["intensity"],
        )
        related = _("One follows from the other by the relation “{name}”.", name=setup.relation)
        yield Joined((mean, related), " ") if shaking.lacks else mean
    found = [
        (model, each) for _shaking, model, each in totals.each(shaking) if each["damage_ratio"] is not None
    ]
    if any(each["rows_left_out"] for _model, each in found) and len(found) > 1:
        ratios: list[Words] = [
            _(
                "{model} {ratio} over {count:.0f} buildings",
                model=model.name,
                ratio=percent(each["damage_ratio"]),
                count=each["surveyed"],
            )
            for model, each in found
        ]
        yield _(
            "Mean repair ratio by model: {ratios}. Compare only those that cover the same buildings.",
            ratios=ratios,
        )
    elif len(found) > 1:
        ratios = [f"{model.name} {percent(each['damage_ratio'])}" for model, each in found]
        yield _(
            "Mean repair ratio by model: {ratios}. The gap between them is part of the answer.", ratios=ratios
        )
    if by_relation := totals.scenario.by_relation.get(shaking.name):
        yield _(
            "With other relations between PGA and intensity, “{model}” gives from {low} to {high} for the "
            "buildings that it covers.",
            model=setup.converting(shaking)[0].name,
            low=percent(min(by_relation.values())),
            high=percent(max(by_relation.values())),
        )
    if total["damage_ratio_min"] != total["damage_ratio_max"]:
        yield _(
            "Missing grades leave the mean repair ratio between {low} and {high}.",
            low=percent(total["damage_ratio_min"]),
            high=percent(total["damage_ratio_max"]),
        )
    yield from _left_out(totals.scenario.lead, total)


def _left_out(model: DamageModel, total: Row) -> Iterator[Words]:
    if rows := total["rows_left_out"]:
        yield ngettext(
            "{n} row of the survey is not in these figures.",
            "{n} rows of the survey are not in these figures.",
            rows,
        )
    if model.name == MECHANICAL and (count := total["by_other_model"]):
        yield _(
            "{count:.0f} of these {all:.0f} buildings have too little data for a storey model, and are "
            "counted as “macroseismic” finds them.",
            count=count,
            all=total["buildings"],
        )
    if total["value"] is None:
        yield _("There is no cost, for lack of values. Add them, or areas and --cost-m2.")
    elif count := total["without_value"]:
        yield _(
            "The cost leaves out {count:.0f} buildings without a value. Add values, or areas and --cost-m2.",
            count=count,
        )
    if total["occupants"] is None:
        yield _("There are no figures for people, for lack of occupants.")
    elif count := total["without_occupants"]:
        yield _(
            "The figures for people leave out {count:.0f} buildings whose occupants are not stated.",
            count=count,
        )


def _key_figures(totals: Totals, total: Row) -> KeyFigures:
    figures = [
        (None if total["damage_ratio"] is None else percent(total["damage_ratio"]), _("Mean repair ratio")),
        (rough(total["loss"], 3), totals.cost_header),
        (rough(total["uninhabitable"]), _("Uninhabitable houses")),
        (rough(total["displaced"]), _("Displaced")),
    ]
    found = [KeyFigure(value, label, ACCENT) for value, label in figures if value]
    return KeyFigures(found or [KeyFigure(f"{total['buildings']:.0f}", _("Buildings"), ACCENT)])


def _scope(totals: Totals, warnings: int) -> Iterator[Words]:
    scenario = totals.scenario
    surveyed = round(max(total["surveyed"] for _shaking, _model, total in totals.each()))
    yield ngettext(
        "Damage was estimated for {n} building.", "Damage was estimated for {n} buildings.", surveyed
    )
    if population := scenario.setup.population:
        yield _(
            "The totals are scaled to a population of {population} buildings, which holds only if those "
            "surveyed were chosen at random.",
            population=population,
        )
    if len(scenario.setup.models) > 1:
        yield _("The headline figures are those of the model “{model}”.", model=totals.scenario.lead.name)
    else:
        yield _("The model is “{model}”.", model=totals.scenario.lead.name)
    if not totals.currency and scenario.totals["loss"].count():
        yield _("Costs are in the currency of the values given, which was not stated.")
    if warnings:
        yield ngettext("{n} entry should be checked.", "{n} entries should be checked.", warnings)
