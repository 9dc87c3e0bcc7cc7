"""The tables and charts of a retrofit's report."""

from collections.abc import Sequence

from pirca.assessment.works.checks import work_name
from pirca.core.checks import Check, worst
from pirca.core.messages import Joined, Words, _
from pirca.core.units import UNITS
from pirca.report.checks.values import VERDICTS, by_name, ratio_tag
from pirca.report.colours import ACCENT, MUTED
from pirca.report.common import number
from pirca.report.document import Cell, Column, Dot, Line, Lines, Number, Table
from pirca.report.pushover import words as pushover_words
from pirca.report.retrofit.budget import SOURCES, quantities_of
from pirca.report.retrofit.summary import Retrofitted
from pirca.report.retrofit.words import OPTIONS, TECHNIQUES, specification
from pirca.retrofitting.items import ITEMS
from pirca.retrofitting.proving import Proved


def options_table(result: Retrofitted, options: Sequence[Proved], caption: Words) -> Table:
    owners = result.limits.owners

    def row(option: Proved) -> list[Cell]:
        share = result.share_of_rebuilding(option)
        numbers = [option.cost, option.cost / option.area, *[option.cost / owners] * (owners > 1)]
        return [
            OPTIONS.get(option.name) or f"{option.name}.toml",
            Number(len(option.building.works)),
            *map(Number, numbers),
            number(None if share is None else 100 * share, 0),
            Number(len(option.failures)),
            number(option.safe_pga, 2),
            VERDICTS["fail" if option.failures else "pass"],
        ]

    headers: list[Words] = [
        _("Works"),
        _("Cost"),
        _("Per m²"),
        *[_("Per owner")] * (owners > 1),
        _("% of new"),
        _("Still failing"),
        "PGA (g)",
    ]
    note = _(
        "In {currency}, with overheads and tax. The PGA is that up to which the pushover finds it safe for "
        "life.",
        currency=result.prices.file.currency,
    )
    return Table(
        caption,
        [
            Column("", 1.7, is_text=True),
            *(Column(each, 1.4 if i in (1, 3) else 1.2) for i, each in enumerate(headers)),
            Column(_("Objective"), 1.5),
        ],
        list(map(row, options)),
        note,
    )


def works_table(result: Retrofitted, option: Proved) -> Table:
    rows: list[list[Cell]] = [
        [
            Number(i),
            TECHNIQUES[work.entry.kind].title,
            work_name(work),
            ", ".join(map(str, sorted({part.storey for part in work.after}))),
            specification(work),
            Number(result.prices.cost(measures)),
        ]
        for i, (work, measures) in enumerate(option.measures.items(), 1)
    ]
    columns = [
        Column("", 0.4),
        Column(_("Intervention"), 1.9, is_text=True),
        Column(_("Member"), 1.1),
        Column(_("Storeys"), 0.9),
        Column(_("Specification"), 3.8, is_text=True),
        Column(_("Cost"), 1.3),
    ]
    return Table(Joined((_("Interventions"), OPTIONS[option.name]), ": "), columns, rows)


def checks_table(before: Proved, after: Proved) -> Table:
    """Of the kinds that fail before or after."""

    def grouped(option: Proved) -> dict[str, Sequence[Check]]:
        return {
            group[0].limit.name: group
            for group in by_name(
                check for check in option.assessment.checks if check.verdict != "not_checked"
            )
        }

    sides, rows = [grouped(before), grouped(after)], list[list[Cell]]()
    failing = {
        name: group[0].limit
        for side in sides
        for name, group in side.items()
        if worst(group).verdict == "fail"
    }
    for name, limit in sorted(failing.items(), key=lambda pair: pair[1].kind == "detailing"):
        cells = [
            cell
            for side in sides
            for cell in (
                (Number(sum(c.verdict == "fail" for c in side[name])), ratio_tag(worst(side[name])))
                if name in side
                else (None, None)
            )
        ]
        rows.append(
            [
                _("{title} (detailing)", title=limit.title) if limit.kind == "detailing" else limit.title,
                *cells,
            ]
        )
    headers = [_("Failed before"), _("Worst before"), _("Failed after"), _("Worst after")]
    return Table(
        _("Checks, before and after"), [Column(_("Check"), 3.6, is_text=True), *map(Column, headers)], rows
    )


def levels_table(result: Retrofitted, after: Proved) -> Table:
    both, rows = (result.existing, after), list[list[Cell]]()
    for hazard in after.pushed.appraisal.earthquakes.hazards if after.pushed else ():
        rows.append(
            [
                pushover_words.hazard_name(hazard),
                *(
                    pushover_words.level_tag(each.pushed.appraisal.governing(hazard)) if each.pushed else None
                    for each in both
                ),
            ]
        )
    ranges = [" – ".join(dict.fromkeys(f"{value:.0f}" for value in result.indices[each])) for each in both]
    note = _(
        "The index is Benedetti and Petrini's. Parameter 1 comes from the model, and 3 from the peak shear "
        "over the code's. The others "
        "are the file's “grades”, and give a range while they are unknown."
    )
    rows += (
        [name, *(each.grades.get(key) for each in both)]
        for key, name in (("p1", _("P1: organisation")), ("p3", _("P3: resistance")))
    )
    rows.append([_("Vulnerability index (%)"), *ranges])
    return Table(
        _("Performance and index, before and after"),
        [Column("", 1.3, is_text=True), Column(_("Before")), Column(_("After"))],
        rows,
        note,
    )


def curves_chart(result: Retrofitted, after: Proved, axis: str) -> Lines:
    force, lines, dots = UNITS[result.units], [], []
    for label, colour, option in ((_("Before"), MUTED, result.existing), (_("After"), ACCENT, after)):
        if option.pushed:
            point = option.pushed.appraisal.governing(option.pushed.appraisal.earthquakes.design, axis)
            curve = point.performance.curve
            lines.append(
                Line(label, colour, (100 * curve.roof).tolist(), (curve.shear / force.in_si).tolist())
            )
            dots += [Dot(label, 100 * point.reached, point.shear / force.in_si)] if point.shear else []
    return Lines(
        lines,
        _("Roof displacement (cm)"),
        _("Base shear ({unit})", unit=force.symbol),
        1.15 * max(max(line.y) for line in lines),
        dots=dots,
        right=1.1 * max(line.x[-1] for line in lines),
    )


def trade_off_chart(result: Retrofitted, steps: Sequence[Proved]) -> Lines:
    known = [(each.cost / 1e3, each.safe_pga) for each in steps if each.safe_pga is not None]
    costs, pgas = [cost for cost, _pga in known], [pga for _cost, pga in known]
    design = next(each.pushed.appraisal.earthquakes.pga for each in steps if each.pushed)
    lines = [
        Line(_("Safe for life up to"), ACCENT, costs, pgas),
        Line(_("Design earthquake"), MUTED, [0, 1.1 * costs[-1]], [design] * 2),
    ]
    dots = [Dot(f"{pga:.2f}", cost, pga) for cost, pga in known]
    return Lines(
        lines,
        _("Cost (thousands of {currency})", currency=result.prices.file.currency),
        "PGA (g)",
        1.25 * max(*pgas, design),
        dots=dots,
    )


def budget_table(result: Retrofitted, option: Proved) -> Table:
    prices = result.prices
    rows: list[list[Cell]] = [
        [
            ITEMS[name].title,
            ITEMS[name].unit,
            Number(quantity, 2),
            Number(prices.of(name), 2 * (prices.of(name) < 100)),
            Number(quantity * prices.of(name)),
            SOURCES[prices.file.prices[name].source],
        ]
        for name, quantity in quantities_of(option).items()
    ]
    rows += [
        [label, "", "", "", Number(amount), ""]
        for label, amount in (
            (_("Direct cost"), option.cost / prices.markup),
            (_("With overheads and tax"), option.cost),
        )
    ]
    columns = [
        Column(_("Work item"), 3.6, is_text=True),
        Column(_("Unit"), 0.9),
        *(Column(each, 1.25) for each in (_("Quantity"), _("Unit price"), _("Amount"), _("Price"))),
    ]
    note = _(
        "In {currency}, of {date}. Design, permits, services and lodging during the works are not included.",
        currency=prices.file.currency,
        date=prices.file.date,
    )
    return Table(_("Budget"), columns, rows, note, has_total=True)
