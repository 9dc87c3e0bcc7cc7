"""The workbook of a plan."""

from collections.abc import Iterator

import polars as pl

from pirca.codes.damage_states import STATES
from pirca.core.messages import Joined, Words, _
from pirca.planning.plan import Plan
from pirca.report.common import assumptions_table, described_columns, problems_sheet
from pirca.report.plan.report import harms_table, packages_table
from pirca.report.plan.words import PACKAGES, WORKS, benefit_name, choice_of, choice_tags, reasons
from pirca.report.scenario.labels import basis_names
from pirca.report.workbook import DataColumn, DataSheet, TablesSheet

_YES_NO: dict[bool, Words] = {True: _("Yes"), False: _("No")}
_STATES = (_("slight"), _("moderate"), _("heavy"), _("collapse"))


def plan_sheets(plan: Plan, problems: pl.DataFrame) -> list[DataSheet | TablesSheet]:
    works, visits = plan.works.filter("selected"), plan.visits
    return [
        DataSheet(_("Results"), list(_results(plan))),
        TablesSheet(_("Summary"), [harms_table(plan), packages_table(plan)], (30, 22, 22, 22, 22)),
        DataSheet(
            _("Works"),
            [
                DataColumn(_("ID"), works["id"]),
                DataColumn(_("Package"), works["package"], 16, shown_as=PACKAGES),
                *_place(works, "storey", "direction"),
                DataColumn(_("Quantity"), works["quantity"], 12, 1),
                DataColumn(_("Unit"), works["work"], 40, shown_as=WORKS),
            ],
        ),
        DataSheet(_("Capacity"), list(_capacities(plan.capacities))),
        DataSheet(
            _("Where to look again"),
            [
                DataColumn(_("Order"), visits["rank"]),
                DataColumn(_("ID"), visits["id"]),
                _reasons(_("Why"), visits["reason"]),
                DataColumn(_("Chance that the decision changes (%)"), 100 * visits["change_share"], 22, 0),
            ],
        ),
        *[problems_sheet(problems)] * bool(problems.height),
        TablesSheet(
            _("Assumptions"),
            [assumptions_table(_("What the results rest on"), plan.assumptions, "tf")],
            (36, 110, 24),
        ),
    ]


def _reasons(header: Words, keys: pl.Series) -> DataColumn:
    return DataColumn(
        header, keys, 50, shown_as={key: reasons(key) or "" for key in keys.drop_nulls().unique()}
    )


def _place(rows: pl.DataFrame, storey: str, direction: str) -> Iterator[DataColumn]:
    yield DataColumn(_("Storey"), rows[storey], 10)
    yield DataColumn(_("Direction"), rows[direction], 12, shown_as={"x": "X", "y": "Y", "both": "X, Y"})


def _results(plan: Plan) -> Iterator[DataColumn]:
    rows = plan.results
    yield DataColumn(_("ID"), rows["id"])
    yield DataColumn(_("Outcome"), rows.select(choice_of()).to_series(), 32, shown_as=choice_tags())
    yield DataColumn(_("Order"), rows["priority"], 10)
    yield DataColumn(_("Package"), rows["package"], 16, shown_as=PACKAGES)
    yield DataColumn(_("Cost"), rows["cost"], 14, 0)
    yield DataColumn(benefit_name(plan.terms), rows["benefit"], 16, 5 if plan.terms.benefit == "lives" else 0)
    yield DataColumn(_("Kept (%)"), 100 * rows["selected_share"], 12, 0)
    yield DataColumn(_("Meets the target"), rows["reaches_target"], 12, shown_as=_YES_NO)
    for name, when in (("life_safety_pga_g", _("Before")), ("life_safety_pga_after_g", _("After"))):
        yield DataColumn(Joined((_("Safe for life up to (g)"), when), ": "), rows[name], 18, 2)
    yield from _place(rows, "governing_storey", "governing_direction")
    for end, header in (("", _("Repair ratio (%)")), ("_min", _("From")), ("_max", _("To"))):
        yield DataColumn(header, 100 * rows[f"damage_ratio{end}"], 13, 1)
    yield DataColumn(_("Based on"), rows["basis"], 22, shown_as=basis_names())
    yield from (
        _reasons(_("Hazards that the model cannot see"), rows["flags"]),
        _reasons(_("Too little data"), rows["lacks"]),
    )
    yield from described_columns(rows.get_columns()[rows.columns.index("index_pct") + 1 :])


def _capacities(rows: pl.DataFrame) -> Iterator[DataColumn]:
    yield DataColumn(_("ID"), rows["id"])
    yield from _place(rows, "governing_storey", "direction")
    yield DataColumn(_("Base shear ({unit})", unit="kN"), rows["shear_kn"], 14, 0)
    yield DataColumn(_("Period (s)"), rows["period_s"], 12, 2)
    for name, header in (
        ("yield_roof_m", _("At yield")),
        ("ultimate_roof_m", _("At the end")),
        ("roof_m", _("Performance point")),
    ):
        yield DataColumn(Joined((_("Roof displacement (cm)"), header), ": "), 100 * rows[name], 20, 2)
    for state, title in zip(STATES, _STATES, strict=True):
        yield DataColumn(Joined((_("Median PGA (g)"), title), ": "), rows[f"median_{state}_g"], 16, 2)
