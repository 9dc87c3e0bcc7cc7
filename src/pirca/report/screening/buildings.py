"""Building by building: the list, the recommendations and a page for each house."""

from collections.abc import Iterator, Sequence

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.problems import ROW
from pirca.core.units import UnitSystem
from pirca.report.common import with_unit
from pirca.report.document import Block, Cell, Column, Heading, Number, Paragraph, Table
from pirca.report.screening.labels import for_method, grade_span, grade_tags, index_cells, plain_symbol, span
from pirca.screening.index.defects import Finding
from pirca.screening.index.explanation import Explanation, Input, explain
from pirca.screening.index.method import IndexMethod
from pirca.screening.index.scoring import ADDED
from pirca.screening.index.summary import IndexSummary
from pirca.survey.vocabulary import building_fields

MAX_LISTED = 1000


def building_list(summary: IndexSummary, several: bool) -> Table:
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
    ranked = table.sort("index_min", "index_max", descending=True, maintain_order=True).head(MAX_LISTED)
    rows: list[list[Cell]] = [
        [
            row["id"],
            *(grade_tags()[row[key]] for key in method.parameters),
            *index_cells(row, method),
            *([index_cells(row, method, ADDED)[1]] if result.has_added_storey else []),
        ]
        for row in ranked.iter_rows(named=True)
    ]
    note = _(
        "The first {shown} of {total}. The workbook and results.csv list the rest.",
        shown=len(rows),
        total=table.height,
    )
    caption = for_method(_("Classes and index of each building, most vulnerable first"), method, several)
    return Table(caption, columns, rows, note if table.height > len(rows) else None)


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


def house_pages(
    summary: IndexSummary, ids: Sequence[str], problems: pl.DataFrame, units: UnitSystem
) -> Iterator[Block]:
    result = summary.result
    positions = result.table["id"].is_in(ids).arg_true().to_list()
    defects = summary.defects.table.filter(pl.col("id").is_in(ids)).partition_by(ROW, as_dict=True)
    warnings = problems.filter(pl.col("id").is_in(ids), severity="warning")
    for position, explanation in zip(positions, explain(result, positions, units), strict=True):
        row = explanation.row
        yield Heading(_("Building {id}", id=row["id"]), 2, numbered=False, new_page=True)
        yield Paragraph(_description(result.working.row(position, named=True), result.method))
        yield _verdict(explanation, result.method)
        yield _grades(explanation, result.method)
        yield from (
            Paragraph(_("To check: {detail}", detail=detail))
            for detail in warnings.filter(id=row["id"])["detail"]
        )
        if (row[ROW],) in defects:
            yield Heading(_("Defects and recommendations"), 3, numbered=False)
            yield _defects([summary.defects.findings[i] for i in defects[row[ROW],]["finding"]])
        if explanation.inputs:
            yield Heading(_("Observations and calculation"), 3, numbered=False)
            yield _inputs(explanation.inputs, units)
            yield from (*explanation.steps, *explanation.index_steps)


def _defect(finding: Finding) -> Words:
    return Joined((finding.parameter.upper(), finding.text), ": ")


def _description(values: dict[str, object], method: IndexMethod) -> Words:
    parts: list[Words] = []
    for name in ("block", "storeys", "storeys_by_house", "system"):
        field, value = building_fields()[name], values.get(name)
        if value is not None:
            shown = field.choices[str(value)].label if field.choices else value
            parts.append(_("{symbol}: {meaning}", symbol=field.label, meaning=shown))
    return Joined((*parts, _("Scale: {name}", name=method.name)), " · ")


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


def _inputs(inputs: Sequence[Input], units: UnitSystem) -> Table:
    def cells(given: Input) -> list[Cell]:
        field, value = given.field, given.value
        if isinstance(value, bool):
            shown: Words = _("Yes") if value else _("No")
        else:
            shown = (
                field.choices[value].label if isinstance(value, str) else with_unit(value, field.unit, units)
            )
        symbol = plain_symbol(field.symbol)
        is_named = not symbol or symbol in field.label.en.split()
        label = field.label if is_named else Joined((field.label, symbol), ", ")
        return [label, Joined((shown, "*"), " ") if given.assumed else shown]

    half = (len(inputs) + 1) // 2
    right: list[list[Cell]] = [*map(cells, inputs[half:]), ["", ""]]
    rows = [[*cells(left), *other] for left, other in zip(inputs[:half], right, strict=False)]
    columns = [Column(_("Observation"), 3, is_text=True), Column(_("Value"), 1.8, is_text=True)] * 2
    return Table(None, columns, rows, _("* Assumed.") if any(given.assumed for given in inputs) else None)
