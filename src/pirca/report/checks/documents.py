"""The reports of `check` and `walls`, and their workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from pirca.assessment.assessment import Assessment
from pirca.building.materials import Material
from pirca.codes.sites import CODES
from pirca.core.assumptions import Assumption
from pirca.core.checks import Check
from pirca.core.messages import Joined, Language, Words, _
from pirca.core.problems import Problem, problem_table
from pirca.core.units import UnitSystem
from pirca.report.checks import analysis, drawings
from pirca.report.checks.findings import findings
from pirca.report.checks.spectrum import site_table
from pirca.report.checks.tables import checks_frame, turnings_frame, walls_table
from pirca.report.checks.values import KINDS, VERDICTS
from pirca.report.checks.working import summary_table, workings
from pirca.report.common import (
    assumptions_table,
    byline,
    filled,
    problem_blocks,
    problems_sheet,
    provenance_table,
)
from pirca.report.document import Block, Document, Figure, Heading, Paragraph
from pirca.report.workbook import DataColumn, DataSheet, TablesSheet
from pirca.survey.model import InputFile


@dataclass(frozen=True)
class Checked:
    name: str
    file: InputFile
    checks: Sequence[Check]
    materials: Sequence[Material]
    assumptions: Sequence[Assumption]
    problems: Sequence[Problem]
    units: UnitSystem
    assessment: Assessment | None = None  # none for a table of walls


def document(checked: Checked, lang: Language) -> Document:
    checks, units, assessment = checked.checks, checked.units, checked.assessment
    blocks = list(findings(checks, checked.problems, units))
    if assessment:
        blocks += [
            *_building(assessment),
            *analysis.analysis_blocks(assessment.house, checks, units),
            walls_table(checks, units),
        ]
    else:
        blocks += [
            Heading(_("Walls")),
            analysis.materials_table(checked.materials, units),
            walls_table(checks, units),
        ]
    blocks += [
        *workings(checks, units),
        Heading(_("Assumptions and limits")),
        Paragraph(
            _(
                "This is a linear check of what the file describes. It knows nothing of damage, workmanship "
                "or the ground's stability, and does not replace an engineer's inspection and signature."
            )
        ),
        assumptions_table(_("Assumptions"), checked.assumptions, units, counted=False),
        *problem_blocks(problem_table(checked.problems, lang)),
        provenance_table([checked.file]),
    ]
    code = CODES[assessment.house.building.code] if assessment else "E.070"
    return Document(_("Calculation report"), Joined((checked.name, code), " · "), byline(), filled(blocks))


def _building(assessment: Assessment) -> Iterator[Block]:
    building, found = assessment.house.building, drawings.worst_by_member(assessment.checks)
    if assessment.indices:
        yield Paragraph(
            _(
                "Under NSR-10 A.10 the overstress index is {overstress:.2f} and the flexibility index "
                "{flexibility:.2f}. Above 1, the building falls short of a new one.",
                **assessment.indices,
            )
        )
    yield Heading(_("The building"))
    if (foundation := drawings.foundation(building, found)).shapes:
        yield Figure(_("Footings: each one's worst ratio"), foundation)
    for storey in building.storeys:
        caption = _("Storey {storey}: each member's worst ratio in strength", storey=storey)
        yield Figure(caption, drawings.plan(building, storey, found))
    yield Figure(_("The model, seen from the lowest X and Y"), drawings.view(building, found))


def sheets(checked: Checked, lang: Language) -> list[DataSheet | TablesSheet]:
    checks, units = checked.checks, checked.units
    titles: dict[str, Words] = {check.limit.name: check.limit.title for check in checks}
    tables = [summary_table(checks, units), analysis.materials_table(checked.materials, units)]
    if checked.assessment:
        house = checked.assessment.house
        tables += [
            site_table(house.building.spectrum),
            analysis.storeys_table(house, units),
            analysis.modes_table(house),
        ]
        tables += [analysis.irregularities_table(house), analysis.shears_table(house, units)]
    tables = [table for table in (*tables, walls_table(checks, units)) if table.rows]

    def placed(frame: pl.DataFrame) -> list[DataColumn]:
        return [
            DataColumn(_("Check"), frame["check"], 46, shown_as=titles),
            DataColumn(_("Member"), frame["element"], 14),
            DataColumn(_("Storey"), frame["storey"], 9),
            DataColumn(_("Axis"), frame["direction"].str.to_uppercase(), 8),
            DataColumn(_("Verdict"), frame["verdict"], 15, shown_as=dict(VERDICTS)),
        ]

    each, turning = checks_frame(checks, units, lang), turnings_frame(checks, units)
    numbers = [
        DataColumn(_("Ratio"), each["ratio"], 10, 2),
        DataColumn(_("Demand"), each["demand"], 13, 4),
        DataColumn(_("Capacity"), each["capacity"], 13, 4),
        DataColumn(_("Unit"), each["unit"], 10),
        DataColumn(_("Clause"), each["clause"], 26),
        DataColumn(_("Kind"), each["kind"], 22, shown_as=dict(KINDS)),
        DataColumn(_("Why it was not checked"), each["reason"], 90),
    ]
    strengths = [
        DataColumn(_("Material"), turning["material"], 14),
        DataColumn(_("Strength"), turning["strength"]),
        DataColumn(_("Value used"), turning["used"], 13, 2),
        DataColumn(_("Turning point"), turning["turns_at"], 13, 2),
        DataColumn(_("Unit"), turning["unit"], 10),
    ]
    return [
        TablesSheet(_("Summary"), tables, (52, 22, 16, 22, 16, 16)),
        DataSheet(_("Checks"), [*placed(each), *numbers]),
        DataSheet(_("Turning points"), [*placed(turning), *strengths]),
        TablesSheet(
            _("Assumptions"),
            [assumptions_table(_("Assumptions"), checked.assumptions, units, counted=False)],
            (36, 110, 24),
        ),
        problems_sheet(problem_table(checked.problems, lang)),
    ]
