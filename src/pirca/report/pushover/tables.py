"""The tables of a pushover's report."""

from collections.abc import Mapping, Sequence

import numpy as np

from pirca.assessment.pushover.damage import Damage
from pirca.assessment.pushover.performance import Appraisal, Performance
from pirca.assessment.pushover.pushover import Pushed
from pirca.codes import damage_states
from pirca.codes.objectives import DUCTILE, Hazard, worst_allowed
from pirca.codes.targets import METHODS
from pirca.core.messages import Joined, Words, _
from pirca.core.units import Unit
from pirca.report.checks.values import VERDICTS
from pirca.report.common import number
from pirca.report.document import Cell, Column, Number, Table, Tag
from pirca.report.pushover import words

_ALLOWED, _NOT_ALLOWED = "#E4F3D8", "#F8DAD6"


def objectives_matrix(appraisal: Appraisal) -> Table:
    earthquakes, hazards = appraisal.earthquakes, appraisal.earthquakes.hazards

    def cell(level: int, hazard: Hazard) -> Tag:
        marks = [
            axis.upper() or "●" for axis in appraisal.axes if appraisal.governing(hazard, axis).level == level
        ]
        return Tag(
            ", ".join(marks) or " ",
            _ALLOWED if level <= worst_allowed(earthquakes.objective, hazard.years) else _NOT_ALLOWED,
        )

    rows: list[Sequence[Cell]] = [
        ["PGA (g)", *(Number(hazard.factor * earthquakes.pga, 2) for hazard in hazards)],
        *([tag.text, *(cell(level, hazard) for hazard in hazards)] for level, tag in enumerate(words.LEVELS)),
        [_("Verdict"), *(VERDICTS[appraisal.governing(hazard).verdict] for hazard in hazards)],
    ]
    columns = [Column("", 2.2, is_text=True), *(Column(words.hazard_name(hazard)) for hazard in hazards)]
    note = _(
        "The levels that the objective “{name}” allows are green.",
        name=words.OBJECTIVES[earthquakes.objective],
    )
    return Table(_("The level reached in each earthquake"), columns, rows, note)


def curves_table(appraisal: Appraisal, pushed: Pushed | None, force: Unit) -> Table:
    headers = ["T (s)", f"Vmax ({force.symbol})", "Vmax / W", "Dy (cm)", "Du (cm)", "μ", "Ω"]
    rows: list[list[Cell]] = [
        [
            words.curve_name(each.curve),
            Number(each.curve.oscillator.period, 3),
            Number(each.peak / force.in_si, 1),
            Number(each.peak / each.curve.oscillator.weight, 2),
            Number(100 * each.yield_roof, 2),
            number(100 * each.capacity.end if each.curve.is_whole else None, 2),
            number(each.ductility, 1),
            number(pushed.overstrength(each) if pushed else None, 2),
            words.ending(each.curve, pushed.damage(each) if pushed else None),
        ]
        for each in appraisal.performances
    ]
    note = _(
        "μ is Du / Dy. A frame is called ductile above {limit}; in a stiff masonry house that is still a "
        "small drift. Ω is Vmax over the code's static design shear.",
        limit=DUCTILE,
    )
    return Table(
        _("Capacity curves"),
        [
            Column(_("Push"), 1.7, is_text=True),
            *map(Column, headers),
            Column(_("Why it ended"), 3.6, is_text=True),
        ],
        rows,
        note,
    )


def methods_table(performance: Performance) -> Table:
    def cell(point_roof: float | None, tag: Tag) -> Tag:
        return Tag("–" if point_roof is None else f"{100 * point_roof:.2f}", tag.colour)

    rows: list[list[Cell]] = []
    for hazard in performance.earthquakes.hazards:
        worst, points = (
            performance.governing(hazard),
            [performance.point(method, hazard) for method in METHODS],
        )
        criteria = [
            words.LEVELS[worst.levels[name]]
            if name in worst.levels and (name != "sector" or performance.curve.is_whole)
            else None
            for name in ("drift", "members", "sector")
        ]
        drift = None if worst.drift is None else 100 * worst.drift
        rows.append(
            [
                words.hazard_name(hazard),
                *(cell(point.target.roof, words.level_tag(point)) for point in points),
                number(drift, 2),
                *criteria,
            ]
        )
    columns = [
        Column(_("Earthquake"), 1.6, is_text=True),
        *(Column(words.METHODS[method], 0.9) for method in METHODS),
        Column(_("Drift (%)"), 0.9),
    ]
    columns += (Column(name, 1.55) for name in (_("By drift"), _("By members"), _("By sector")))
    note = _(
        "Each is in the colour of its level. The last four columns are for the worst of {methods}. Past the "
        "curve's end, the figure is what the building would have to withstand.",
        methods=[words.METHODS[method] for method in performance.earthquakes.judging],
    )
    return Table(
        _("Roof displacement (cm) by each method: {curve}", curve=words.curve_name(performance.curve)),
        columns,
        rows,
        note,
    )


def working_table(performance: Performance, hazard: Hazard, force: Unit) -> Table:
    shown: Mapping[str, tuple[Words, float, int]] = {
        "yield_roof": ("Dy (cm)", 100, 2),
        "yield_shear": (f"Vy ({force.symbol})", 1 / force.in_si, 1),
        "period": (_("Effective period (s)"), 1, 3),
        "sa": ("Sa (g)", 1, 3),
        "strength_ratio": (_("Elastic demand over strength"), 1, 2),
        "ductility": ("μ", 1, 2),
        "damping": (_("Effective damping (%)"), 1, 1),
        **{name: (name.upper(), 1, 3) for name in ("c0", "c1", "c2", "sra", "srv", "b")},
    }
    found, oscillator = (
        [performance.point(method, hazard).target.values for method in METHODS],
        performance.curve.oscillator,
    )
    rows: list[list[Cell]] = [
        [label, *(Number(values[name] * factor, decimals) if name in values else None for values in found)]
        for name, (label, factor, decimals) in shown.items()
    ]
    note = _(
        "W = {weight:.1f} {unit}, Γ = {gamma:.3f}, α = {share:.3f}, Cm = {cm:g}, a = {a:g}, and ATC-40's "
        "type {behaviour}.",
        weight=oscillator.weight / force.in_si,
        unit=force.symbol,
        gamma=oscillator.gamma,
        share=oscillator.mass_share,
        cm=oscillator.cm,
        a=performance.earthquakes.demand.site_factor,
        behaviour=oscillator.behaviour,
    )
    if abs(oscillator.c0 - oscillator.gamma) > 0.005:
        note = _(
            "{values} Γ and α are those of the pattern's shape, and C0 that of the deflected shape.",
            values=note,
        )
    caption = _(
        "Intermediate values: {curve}, {hazard}",
        curve=words.curve_name(performance.curve),
        hazard=words.hazard_name(hazard),
    )
    return Table(
        caption,
        [Column("", 2.2, is_text=True), *(Column(words.METHODS[method]) for method in METHODS)],
        rows,
        note,
    )


def yielding_table(damage: Damage, force: Unit, most: int | None = 12) -> Table:
    order, curve = damage.order, damage.curve
    rows: list[list[Cell]] = [
        [
            Number(i),
            words.member_name(placed),
            Number(100 * roof, 2),
            Number(float(np.interp(np.nextafter(roof, 0), curve.roof, curve.shear)) / force.in_si, 1),
        ]
        for i, (placed, roof) in enumerate(order[:most], 1)
    ]
    columns = [
        Column("", 0.4),
        Column(_("Member"), 3.5, is_text=True),
        Column(_("Roof displacement (cm)"), 1.6),
        Column(_("Base shear ({unit})", unit=force.symbol), 1.6),
    ]
    note = (
        _("The first {shown} of {total}. The workbook lists them all.", shown=len(rows), total=len(order))
        if len(order) > len(rows)
        else None
    )
    return Table(_("Order of yielding: {curve}", curve=words.curve_name(curve)), columns, rows, note)


def pga_table(appraisal: Appraisal) -> Table:
    rows: list[list[Cell]] = [
        [axis.upper() or "–", *(Number(pga, 2) for pga in pgas.tolist())]
        for axis in appraisal.axes
        if (pgas := appraisal.pgas(axis)) is not None
    ]
    note = _(
        "The design earthquake's is {pga:.2f} g. The spectrum keeps its shape.", pga=appraisal.earthquakes.pga
    )
    return Table(
        _("The PGA (g) up to which each level holds"),
        [Column(_("Axis"), 0.6), *(Column(tag.text) for tag in words.LEVELS[:-1])],
        rows,
        note,
    )


def fragility_table(appraisal: Appraisal) -> Table:
    rows: list[list[Cell]] = [
        [name, *(Number(pga, 3) for pga in medians.tolist())]
        for name in damage_states.THRESHOLDS
        if (medians := appraisal.fragility(name)) is not None
    ]
    weakest = min(appraisal.performances, key=lambda each: each.fragility("RISK-UE")[-1])
    note = _(
        "The curves and fragility.csv use the first row, with a dispersion of {beta}. RISK-UE's own "
        "dispersions, of displacement, would be {published}. Complete damage is not collapse.",
        beta=damage_states.DISPERSION,
        published=[f"{beta:.2f}" for beta in damage_states.published_dispersions(weakest.plastic[0])],
    )
    return Table(
        _("Median PGA (g) of each damage state"),
        [Column(_("Thresholds"), 2, is_text=True), *map(Column, words.DAMAGE_STATES)],
        rows,
        note,
    )


def infills_table(pushed: Pushed, force: Unit) -> Table:
    names = {"": _("As built"), "open_ground": _("Ground storey opened"), "bare": _("No infills")}
    hazard, cases = pushed.appraisal.earthquakes.design, {"": pushed.appraisal, **pushed.without_infills}
    rows: list[list[Cell]] = []
    for name, appraisal in cases.items():
        points = [appraisal.governing(hazard, axis) for axis in appraisal.axes]
        cells = [
            cell
            for point in points
            for cell in (Number(point.performance.peak / force.in_si, 1), words.level_tag(point))
        ]
        rows.append([names[name], *cells, VERDICTS[appraisal.verdict]])
    columns = [
        Column(Joined((axis, header), ": "), width)
        for axis in "XY"
        for header, width in ((f"Vmax ({force.symbol})", 1), (_("Level"), 1.6))
    ]
    return Table(
        _("If walls were taken out: {hazard}", hazard=words.hazard_name(hazard)),
        [Column("", 1.8, is_text=True), *columns, Column(_("Objective"))],
        rows,
    )
