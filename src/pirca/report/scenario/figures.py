"""The maps, matrices and curves of a scenario."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.problems import ROW
from pirca.report.colours import blues, distinct, ramp
from pirca.report.document import Bars, Block, Column, Figure, Line, Lines, Series, Table, Tag
from pirca.report.maps.layout import Mapped
from pirca.report.scenario.labels import grade_tags, in_percent, level_tags, measure_name, state_tags
from pirca.report.scenario.tables import Totals
from pirca.risk.models import DamageModel
from pirca.risk.profiles import MATRIX_INTENSITIES, mean_damage, typical_curves
from pirca.risk.scenario import Scenario
from pirca.risk.shaking import INTENSITY, PGA, ROMAN, Shaking
from pirca.risk.totals import LEVEL_TOTALS

_CHARTED_TYPOLOGIES = 4


def mapped_results(totals: Totals) -> Iterator[Mapped]:
    scenario = totals.scenario
    levels, grades = level_tags(scenario.setup.coefficients.level_limits), grade_tags()
    for shaking, model, _total in totals.each():
        rows, name = scenario.results_under(shaking, model), Joined((shaking.label, model.name), ", ")
        ratios = rows.select(ROW, key="level", value=100 * pl.col("damage_ratio")).collect()
        leads = model is scenario.lead
        yield Mapped(_named(_("Repair ratio"), name), levels, ratios, ["value"], 1, " %", leads)
        if leads:
            nearest = pl.format("D{}", (pl.col("mean_grade") + 0.5).floor().cast(pl.Int8))
            means = rows.select(ROW, "mean_grade", key=nearest).collect()
            yield Mapped(
                _named(_("Mean damage grade"), name), grades, means, ["mean_grade"], 1, printed=False
            )
        if leads and shaking.sites is not None:
            yield from _shaking(shaking, rows)


def _shaking(shaking: Shaking, rows: pl.LazyFrame) -> Iterator[Mapped]:
    measure, column = (PGA, "pga_g") if PGA in shaking.given else (INTENSITY, "intensity")
    limits = [0.1, 0.2, 0.3, 0.4, 0.5] if measure == PGA else [6, 7, 8, 9, 10]
    names = [f"< {limits[0]}", *(f"{a}–{b}" for a, b in pairwise(limits)), f"≥ {limits[-1]}"]
    rank = pl.sum_horizontal([pl.col(column) >= limit for limit in limits], ignore_nulls=False)
    found = rows.select(ROW, column, key=pl.lit(pl.Series(names)).gather(rank)).collect()
    if found[column].drop_nulls().n_unique() > 1:
        tags = dict(zip(names, map(Tag, names, blues(len(names))), strict=True))
        yield Mapped(_named(measure_name(measure), shaking.label), tags, found, [column], 2)


def levels_chart(totals: Totals) -> Iterator[Figure]:
    found = [
        (Joined((s.label, m.name), ", "), total)
        for s, m, total in totals.each()
        if total["damage_ratio"] is not None
    ]
    series = [
        Series(tag.text, tag.colour, [total[name] for _name, total in found])
        for name, tag in zip(LEVEL_TOTALS, level_tags().values(), strict=True)
    ]
    if found:
        yield Figure(
            _("Buildings per level of damage"), Bars([name for name, _total in found], series, _("Buildings"))
        )


def vulnerability_curves(totals: Totals) -> Iterator[Figure]:
    scenario = totals.scenario
    marks = [
        total["pga_g"]
        for _shaking, model, total in totals.each()
        if model is scenario.lead and total["pga_g"]
    ]
    levels = np.linspace(0, max(0.6, 1.15 * max(marks, default=0)), 121)
    lines = [
        Line(model.name, distinct(i), levels.tolist(), (100 * damage.repair_ratio).tolist())
        for i, model in enumerate(scenario.setup.models)
        if (damage := mean_damage(scenario, model, PGA, levels)) and not np.isnan(damage.repair_ratio).all()
    ]
    caption = _(
        "Vulnerability curves: the mean over the buildings that each model covers. Vertical lines mark the "
        "scenarios' mean PGA."
    )
    if lines:
        yield Figure(caption, Lines(lines, measure_name(PGA), _("Mean repair ratio (%)"), 100, marks))


def fragility_curves(scenario: Scenario, model: DamageModel) -> Iterator[Figure]:
    tags = state_tags(model)[1:]
    colours = ramp(len(tags) + 2)[2:]  # the palest would not show as a line
    for curves in typical_curves(scenario, model, _CHARTED_TYPOLOGIES):
        lines = [
            Line(tag.text, colour, curves.levels.tolist(), (100 * reached).tolist())
            for tag, colour, reached in zip(tags, colours, curves.reached, strict=True)
        ]
        which = _("the median building ({name})", name=curves.name) if model.uses_index else curves.name
        caption = _("Fragility curves by “{model}”: {which}", model=model.name, which=which)
        yield Figure(
            caption, Lines(lines, measure_name(curves.measure), _("Reaches this state or worse (%)"), 100)
        )


def damage_matrix(scenario: Scenario, model: DamageModel) -> Sequence[Block]:
    damage = mean_damage(scenario, model, INTENSITY, np.array(MATRIX_INTENSITIES, float))
    if damage is None:
        return []
    known, tags = ~np.isnan(damage.probabilities[0]), state_tags(model)
    names = [ROMAN[intensity - 1] for intensity in np.array(MATRIX_INTENSITIES)[known]]
    shares = damage.probabilities[:, known]
    caption = _("Damage probability matrix of the surveyed buildings, by “{model}” (%)", model=model.name)
    series = [
        Series(tag.text, tag.colour, (100 * row).tolist()) for tag, row in zip(tags, shares, strict=True)
    ]
    rows = [[name, *map(in_percent, column)] for name, column in zip(names, shares.T, strict=True)]
    return [
        Figure(
            caption,
            Bars([_("Intensity {value}", value=name) for name in names], series, _("Share of buildings (%)")),
        ),
        Table(caption, [Column(_("Intensity")), *(Column(tag.text) for tag in tags)], rows),
    ]


def _named(quantity: Words, case: Words) -> Words:
    return _("{symbol}: {meaning}", symbol=quantity, meaning=case)
