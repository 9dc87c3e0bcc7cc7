"""The report of a plan."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.problems import ROW
from pirca.planning.plan import Plan
from pirca.planning.selection import Ladder
from pirca.report.colours import ACCENT, MUTED, ramp
from pirca.report.common import (
    assumptions_table,
    byline,
    filled,
    number,
    problem_blocks,
    provenance_table,
    rounded,
    row_account,
)
from pirca.report.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Column,
    Document,
    Dot,
    Figure,
    Heading,
    KeyFigure,
    KeyFigures,
    Line,
    Lines,
    Number,
    Paragraph,
    Table,
    Tag,
)
from pirca.report.maps.layout import Mapped, map_figure
from pirca.report.plan.findings import findings
from pirca.report.plan.words import HARMS, PACKAGES, about, benefit_name, choice_of, choice_tags, reasons
from pirca.report.scenario.labels import level_tags
from pirca.risk.mechanical.standing import FLAGS
from pirca.survey.places import Places

_LISTED, _VISITS, _POINTS = 300, 15, 300


def plan_report(plan: Plan, places: Places, problems: pl.DataFrame, subject: Words) -> Document:
    return Document(_("Retrofit plan"), subject, byline(), filled(_blocks(plan, places, problems)))


def _blocks(plan: Plan, places: Places, problems: pl.DataFrame) -> Iterator[Block]:
    totals = plan.totals
    yield Heading(_("Findings"))
    yield from opening(plan)
    yield harms_table(plan)
    if places.placed:
        yield Heading(_("Map"))
        yield map_figure(plan.survey, places, list(plan_layers(plan)))
    if totals["with_a_package"]:
        yield Heading(_("Benefit against budget"))
        yield benefit_curve(plan)
    if totals["selected"]:
        yield Heading(_("The houses to retrofit"))
        yield from (packages_table(plan), _selected(plan))
        yield Heading(_("How sure the choice is"))
        yield from map(Paragraph, _sureness(plan))
    if plan.visits.height:
        yield Heading(_("Where to look again"))
        yield from (_tests(plan), _visits(plan))
    yield Heading(_("Method"))
    yield Paragraph(
        _(
            "Each house's storeys are given the strength and ductility of their walls and columns, and the "
            "weakest decides its fragility. Each package is enlarged, storey by storey and in each "
            "direction, until the house is safe for life at the target PGA or the package has no more to "
            "give. The choice is then the one with the most benefit within the budget."
        )
    )
    yield _flags(plan)
    yield Heading(_("Rejected rows and warnings"))
    yield row_account(plan.survey.rows_read, plan.results.height)
    yield from problem_blocks(problems)
    yield from (
        Heading(_("Assumptions")),
        assumptions_table(_("What the results rest on"), plan.assumptions, "tf"),
    )
    yield from (Heading(_("Version and input files")), provenance_table(plan.survey.files))


def opening(plan: Plan) -> Iterator[Block]:
    totals, terms = plan.totals, plan.terms
    yield KeyFigures(
        [
            KeyFigure(str(totals["selected"]), _("Buildings selected"), ACCENT),
            KeyFigure(
                rounded(totals["cost"] or 0),
                Joined((_("Cost"), f"({terms.prices.file.currency})"), " "),
                ACCENT,
            ),
            KeyFigure(about(totals["benefit"]), benefit_name(terms), ACCENT),
        ]
    )
    yield Bullets(list(findings(plan)))
    yield Callout(
        _(
            "These are planning estimates, for setting priorities. They do not say that a house is safe, "
            "nor what will happen to a family. Each house needs an engineer's design before any work."
        )
    )


def harms_table(plan: Plan) -> Table:
    columns = [
        Column("", 1.3, is_text=True),
        Column(_("In the earthquake, as they stand")),
        Column(_("Avoided in it")),
        Column(_("Avoided each year")),
    ]
    rows: list[list[Cell]] = [
        [
            Joined((title, f"({plan.terms.prices.file.currency})"), " ") if name == "loss" else title,
            *(about(plan.totals[name + end]) for end in ("", "_avoided", "_avoided_per_year")),
        ]
        for name, title in HARMS.items()
    ]
    return Table(
        _("What the plan achieves"), columns, rows, _("Expected values, over the sampled strengths.")
    )


def packages_table(plan: Plan) -> Table:
    sums = (
        plan.packages.filter("selected")
        .group_by("package")
        .agg(pl.len(), pl.col("reaches_target", "cost", "benefit").sum())
        .sort("cost", descending=True)
    )
    rows: list[list[Cell]] = [
        [PACKAGES[name], Number(count), Number(meeting), rounded(cost), about(benefit)]
        for name, count, meeting, cost, benefit in sums.rows()
    ]
    columns = [
        Column(_("Package"), is_text=True),
        Column(_("Buildings")),
        Column(_("Meet the target")),
        Column(_("Cost")),
        Column(benefit_name(plan.terms)),
    ]
    return Table(_("By package"), columns, rows)


def plan_layers(plan: Plan) -> Iterator[Mapped]:
    rows, levels = plan.results, level_tags(plan.terms.setup.coefficients.level_limits)
    yield Mapped(
        _("Retrofit plan"),
        choice_tags(),
        rows.select(ROW, key=choice_of(), value=pl.col("cost").replace(0, None)),
        ["value"],
        0,
        f" {plan.terms.prices.file.currency}",
    )
    yield Mapped(
        _("Repair ratio"),
        levels,
        rows.select(ROW, key="level", value=100 * pl.col("damage_ratio")),
        ["value"],
        1,
        " %",
    )
    flagged = dict(
        zip(("none", *FLAGS), map(Tag, (_("None seen"), *FLAGS.values()), ramp(len(FLAGS) + 1)), strict=True)
    )
    yield Mapped(
        _("Hazards that the model cannot see"),
        flagged,
        rows.select(ROW, key=pl.col("flags").str.extract(r"^(\w+)").fill_null("none")),
        printed=False,
    )


def benefit_curve(plan: Plan) -> Figure:
    totals, scale = plan.totals, 1e3 if plan.terms.benefit == "money" else 1
    size = 1e6 if (totals["cost_of_all"] or 0) >= 1e6 else 1e3

    def line(label: Words, colour: str, steps: Ladder) -> Line:
        kept = np.unique(np.linspace(0, len(steps.costs), _POINTS).round().astype(int))
        x, y = (np.append(0, np.cumsum(each))[kept] for each in (steps.costs, steps.benefits))
        return Line(label, colour, (x / size).tolist(), (y / scale).tolist())

    lines = [
        line(_("By benefit for the money"), ACCENT, plan.by_worth),
        line(_("Highest indices first"), MUTED, plan.by_index),
    ]
    currency, name = plan.terms.prices.file.currency, benefit_name(plan.terms)
    axis = (
        _("Budget (millions of {currency})", currency=currency)
        if size == 1e6
        else _("Cost (thousands of {currency})", currency=currency)
    )
    dot = Dot(_("This plan"), (totals["cost"] or 0) / size, (totals["benefit"] or 0) / scale)
    return Figure(
        _("Benefit against budget"),
        Lines(lines, axis, name if scale == 1 else Joined((name, "× 1000"), " "), dots=[dot]),
    )


def _selected(plan: Plan) -> Table:
    chosen = plan.results.filter("selected", pl.col("cost") > 0).sort("priority")
    rows: list[list[Cell]] = [
        [
            Number(row["priority"]),
            row["id"],
            PACKAGES[row["package"]],
            rounded(row["cost"]),
            Number(100 * row["benefit"] / (plan.totals["benefit"] or 1), 1),
            f"{row['life_safety_pga_g']:.2f} → {row['life_safety_pga_after_g']:.2f}"
            + "*" * (not row["reaches_target"]),
            Number(100 * row["selected_share"]),
            reasons(row["flags"]),
        ]
        for row in chosen.head(_LISTED).to_dicts()
    ]
    columns = [
        Column("", 0.6),
        Column(_("ID"), 1.1, True),
        Column(_("Package"), 1.8, True),
        Column(_("Cost"), 1.4),
        Column(_("Share of benefit (%)"), 1.3),
        Column(_("Safe for life up to (g)"), 1.7),
        Column(_("Kept (%)"), 1.2),
        Column(_("Also"), 2.8, True),
    ]
    note = _(
        "From the most benefit for the money; {shown} of {total}. * falls short of the target. “Kept” is "
        "how often it is selected among the sampled strengths. The workbook has every house and its works.",
        shown=len(rows),
        total=chosen.height,
    )
    low, high = (f"{pga:.2f}" for pga in chosen["target_pga_g"].sort().gather([0, -1]))
    target = _("The target is a PGA of {pga} g.", pga=low if low == high else f"{low}–{high}")
    return Table(_("Buildings selected"), columns, rows, Joined((note, target), " "))


def _sureness(plan: Plan) -> Iterator[Words]:
    totals = {name: value or 0 for name, value in plan.totals.items()}
    if totals["benefit_min"] == totals["benefit_max"] and totals["stability"] == 1:
        yield _(
            "No strength that matters to the choice was assumed, so sampling does not change it. The "
            "model's own error is not in this range."
        )
    else:
        yield _(
            "Among the sampled strengths, a selected house is kept {kept:.0f} % of the time, and the plan "
            "falls {regret:.0f} % short of what knowing them would allow. Its benefit is from {low} to "
            "{high} in eight samples of ten. The model's own error is not in this range.",
            kept=100 * totals["stability"],
            regret=100 * totals["regret"],
            low=about(totals["benefit_min"]),
            high=about(totals["benefit_max"]),
        )
    gap = 100 * (totals["benefit_bound"] / totals["benefit"] - 1)
    yield (
        _("No other choice within the budget does more good.")
        if gap < 1e-7
        else _("No other choice within the budget does over {gap:.3f} % more good.", gap=max(gap, 0.001))
    )


def _tests(plan: Plan) -> Table:
    rows: list[list[Cell]] = [
        [Number(row["rank"]), row["id"], reasons(row["reason"]), number(100 * row["change_share"], 0)]
        for row in plan.visits.filter(action="test").head(_VISITS).to_dicts()
    ]
    columns = [
        Column("", 0.4),
        Column(_("ID"), 1, True),
        Column(_("Test"), 2, True),
        Column(_("Chance that the decision changes (%)"), 2),
    ]
    return Table(_("Material tests most likely to change a decision"), columns, rows)


def _visits(plan: Plan) -> Table:
    rows: list[list[Cell]] = [
        [Number(row["rank"]), row["id"], reasons(row["reason"])]
        for row in plan.visits.filter(action="visit").head(_VISITS).to_dicts()
    ]
    note = _(
        "Not selected, and either not modelled or with a hazard that the model cannot see. From the most "
        "harm per m² by their index or typology."
    )
    return Table(
        _("Second visits"), [Column("", 0.4), Column(_("ID"), 1, True), Column(_("Why"), 4, True)], rows, note
    )


def _flags(plan: Plan) -> Table:
    rows = plan.rows.drop_nulls("model")
    counts = pl.concat(
        [rows["flags"].str.split(" ").explode().drop_nulls(), rows["lacks"].drop_nulls()]
    ).value_counts(sort=True)
    return Table(
        _("What the model cannot see, or lacks"),
        [Column("", 4, True), Column(_("Buildings"))],
        [
            [reasons(key), Number(count)]
            for key, count in sorted(counts.rows(), key=lambda row: (-row[1], row[0]))
        ],
    )
