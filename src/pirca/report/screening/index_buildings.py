"""Building by building: the list, the recommendations and a page for each house."""

from collections.abc import Iterator, Sequence

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.problems import ROW
from pirca.core.units import UnitSystem
from pirca.report.document import Block, Cell, Column, Heading, Number, Table
from pirca.report.screening.labels import (
    for_method,
    grade_span,
    grade_tags,
    index_cells,
    inputs_table,
    span,
)
from pirca.report.screening.presenter import Presenter, Row
from pirca.screening.index.defects import Finding
from pirca.screening.index.explanation import Explanation, explain
from pirca.screening.index.method import IndexMethod
from pirca.screening.index.scoring import ADDED
from pirca.screening.index.summary import IndexSummary


def building_list(summary: IndexSummary, presenter: Presenter) -> Table:
    result = summary.result
    method, table = result.method, result.table
    has_ranges = summary.with_index < table.height
    index_width = 3.4 if has_ranges else 1.9
    band_width = 5 if max(len(band.label.es) for band in method.spec.bands) > 10 else 3.7
    columns = [
        Column(_("ID"), 2.8, is_text=True),
        *(Column(key.upper(), 1.15) for key in method.parameters),
        Column("Iv", index_width + 0.5),
        Column("Ivn (%)", index_width),
        Column(_("Vulnerability"), band_width),
        *([Column(_("Ivn with one more storey (%)"), 3.3)] if result.has_added_storey else []),
    ]

    def cells(row: Row) -> list[Cell]:
        added = [index_cells(row, method, ADDED)[1]] if result.has_added_storey else []
        return [
            row["id"],
            *(grade_tags()[row[key]] for key in method.parameters),
            *index_cells(row, method),
            *added,
        ]

    ranked = table.sort("index_min", "index_max", descending=True, maintain_order=True)
    return presenter.listed(
        _("Classes and index of each building, most vulnerable first"), columns, ranked, cells
    )


def recommendations(summary: IndexSummary, several: bool) -> Table:
    method, defects = summary.result.method, summary.defects
    counts = dict(defects.table["finding"].value_counts().rows())
    rows: list[list[Cell]] = []
    for contributor in summary.contributors:
        parameter = method.parameters[contributor.key]
        if contributor.defective and parameter.recommendation:
            rows.append(
                [
                    method.title_of(contributor.key),
                    Number(contributor.defective),
                    parameter.recommendation,
                    parameter.advice,
                ]
            )
        rows += [
            [_defect(finding), Number(counts[i]), finding.recommendation, finding.advice]
            for i, finding in enumerate(defects.findings)
            if finding.parameter == contributor.key and finding.observed and i in counts
        ]
    columns = [
        Column(_("Weakness"), 2.6, is_text=True),
        Column(_("Buildings"), 1.55),
        Column(_("Recommendation"), 3.8, is_text=True),
        Column(_("Advice for the builder"), 5, is_text=True),
    ]
    note = _("General guidance. Any strengthening must be designed by an engineer for the house in question.")
    return Table(
        for_method(_("Weaknesses and what to do, weightiest first"), method, several), columns, rows, note
    )


def house_pages(summary: IndexSummary, positions: Sequence[int], units: UnitSystem) -> Iterator[list[Block]]:
    result = summary.result
    wanted = summary.defects.table.filter(
        pl.col(ROW).is_in(result.table[ROW].gather(list(positions)).implode())
    )
    defects = wanted.partition_by(ROW, as_dict=True)
    for explanation in explain(result, positions, units):
        blocks: list[Block] = [_verdict(explanation, result.method), _grades(explanation, result.method)]
        if (found := defects.get((explanation.row[ROW],))) is not None:
            blocks.append(Heading(_("Defects and recommendations"), 3, numbered=False))
            blocks.append(_defects([summary.defects.findings[i] for i in found["finding"]]))
        if explanation.inputs:
            blocks.append(Heading(_("Observations and calculation"), 3, numbered=False))
            blocks += [inputs_table(explanation.inputs, units), *explanation.steps, *explanation.index_steps]
        yield blocks


def _defect(finding: Finding) -> Words:
    return Joined((finding.parameter.upper(), finding.text), ": ")


def _verdict(explanation: Explanation, method: IndexMethod) -> Table:
    row = explanation.row
    columns = [Column(""), Column("Iv"), Column("Ivn (%)"), Column(_("Vulnerability"), 1.3)]
    rows: list[list[Cell]] = [[_("Today"), *index_cells(row, method)]]
    if f"{ADDED}band" in row:
        rows.append([_("With one more storey"), *index_cells(row, method, ADDED)])
    notes = [
        _("{symbol}: {meaning}", symbol=field.label, meaning=field.choices[row[name]].label)
        for name in method.spec.outputs
        if (field := method.fields[name]).choices and row.get(name)
    ]
    if row["index"] is not None and not explanation.index_steps:
        notes.append(_("The index was typed, not computed from the classes"))
    return Table(None, columns, rows, Joined(tuple(notes), " · ") if notes else None)


def _grades(explanation: Explanation, method: IndexMethod) -> Table:
    columns = [
        Column(_("Parameter"), 4.3, is_text=True),
        Column(_("Class"), 0.8),
        Column(_("Points"), 1.5),
        Column(_("Decided by"), 5.5, is_text=True),
    ]
    rows: list[list[Cell]] = []
    for grade in explanation.grades:
        points = method.parameters[grade.key].points
        lacking = _("Missing: {fields}", fields=Joined(tuple(field.label for field in grade.missing), "; "))
        reason = lacking if grade.missing else grade.reason
        rows.append(
            [
                method.title_of(grade.key),
                grade_span(grade.low, grade.high),
                span(points[grade.low], points[grade.high], 2),
                reason,
            ]
        )
    return Table(None, columns, rows)


def _defects(findings: Sequence[Finding]) -> Table:
    columns = [
        Column(_("Defect"), 3.6, is_text=True),
        Column(_("Recommendation, and advice for the builder"), 8, is_text=True),
    ]
    return Table(None, columns, [[_defect(f), Joined((f.recommendation, f.advice), " ")] for f in findings])
