"""A draft of Peru's official risk evaluation (informe EVAR), in the order that CENEPRED expects."""

from collections.abc import Iterator, Sequence

import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.report.common import byline, filled, number
from pirca.report.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Column,
    Document,
    Heading,
    Number,
    Paragraph,
    Table,
)
from pirca.report.maps.layout import map_figure
from pirca.report.screening.cenepred import CenepredPresenter
from pirca.report.screening.cenepred_tables import (
    control_labels,
    control_table,
    group_table,
    level_tags,
    outcome_names,
    risk_matrix_table,
    weight_tables,
)
from pirca.report.screening.maps import mapped_results
from pirca.report.screening.report import pages, record
from pirca.screening.cenepred.assessment import PRIORITIES
from pirca.screening.cenepred.method import LEVELS
from pirca.survey.vocabulary import building_fields


def evar(
    presenter: CenepredPresenter, problems: pl.DataFrame, subject: Words, pages_for: Sequence[str]
) -> Document:
    blocks = [*_chapters(presenter), *_annexes(presenter, problems), *pages([presenter], pages_for, problems)]
    return Document(_("Risk evaluation report (draft)"), subject, byline(), filled(blocks))


def _to_write(what: Words) -> Callout:
    return Callout(_("[For the evaluator to write] {what}", what=what))


def _chapters(presenter: CenepredPresenter) -> Iterator[Block]:
    method = presenter.method
    yield Paragraph(
        Joined((presenter.caution(), _("The shaded passages mark what only the evaluator can write.")), " ")
    )

    yield Heading(_("Aims and legal frame"))
    yield _to_write(_("Objectives, justification, background and the rules in force."))
    yield Heading(_("Description of the area"))
    yield _to_write(_("Location, access, and the physical, social and economic characteristics of the area."))

    yield Heading(_("Hazard"))
    yield Heading(_("Method"), 2)
    yield Paragraph(Joined((method.spec.source or "", presenter.explanation()), " "))
    yield _to_write(
        _("The phenomenon, the sources consulted, and the reasons for the parameters and judgements.")
    )
    yield Heading(_("Scenario"), 2)
    yield _to_write(_("The event that is evaluated."))
    yield Heading(_("Parameters and weights"), 2)
    yield from weight_tables(method, "hazard")
    yield from _levels(presenter, "hazard")

    yield Heading(_("Exposed elements"))
    yield _exposed(presenter)
    yield _to_write(_("Schools, health centres, roads, utilities and other exposed elements."))

    yield Heading(_("Vulnerability"))
    parts = method.spec.groups["vulnerability"].parts
    if len(parts) > 1:
        yield group_table(method, "vulnerability")
    for part in parts:
        yield Heading(method.label(part), 2)
        yield from weight_tables(method, part)
    yield from _levels(presenter, "vulnerability")

    yield Heading(_("Risk"))
    yield risk_matrix_table(method)
    yield from _levels(presenter, "risk")

    yield Heading(_("Probable losses"))
    yield _to_write(
        _("The probable damage and losses in the lots at high and very high risk, and their cost.")
    )
    yield Heading(_("Structural and non-structural measures"))
    yield _to_write(_("Measures to prevent future risk and to reduce the present one."))
    yield Heading(_("Control of risk"))
    yield from _control(presenter)

    yield Heading(_("Conclusions"))
    commonest = {name: presenter.commonest(name) for name in ("hazard", "vulnerability", "risk")}
    yield Bullets(
        [
            ngettext(
                "{outcome}: the commonest level is {levels}.",
                "{outcome}: the commonest levels, in a tie, are {levels}.",
                len(levels),
                outcome=outcome_names()[name],
                levels=Joined(tuple(levels), ", "),
            )
            for name, levels in commonest.items()
            if levels
        ]
    )
    yield _to_write(_("Further conclusions and recommendations; name, accreditation and signature."))


def _levels(presenter: CenepredPresenter, outcome: str) -> Iterator[Block]:
    yield Heading(_("Levels: {outcome}", outcome=outcome_names()[outcome]), 2)
    yield presenter.limits(outcome)
    yield presenter.levels_table(outcome)
    screening = presenter.screening
    if screening.places.placed:
        yield map_figure(
            screening.survey, screening.places, [mapped_results(screening, presenter.summary.result)[outcome]]
        )
    else:
        yield _to_write(
            _("The map of these levels. Pirca draws it if the survey has coordinates, or with --lots.")
        )


def _exposed(presenter: CenepredPresenter) -> Table:
    exposed = presenter.summary.exposed
    totals = [name for name in exposed.columns if name not in ("_level", "lots")]
    by_level = {row["_level"]: row for row in exposed.to_dicts()}
    rows: list[list[Cell]] = [
        [level_tags("risk")[level], Number(row["lots"]), *(number(row[name], 0) for name in totals)]
        for level in (*LEVELS[::-1], None)
        if (row := by_level.get(level))
    ]
    columns = [
        Column(_("Risk")),
        Column(_("Lots")),
        *(Column(building_fields()[name].label) for name in totals),
    ]
    return Table(_("What the surveyed lots hold, by level of risk"), columns, rows)


def _control(presenter: CenepredPresenter) -> Iterator[Block]:
    yield control_table()
    counts = dict(presenter.summary.result.table["acceptability"].value_counts().rows())
    rows: list[list[Cell]] = [
        [tag, priority, Number(counts[key])]
        for (key, tag), priority in zip(control_labels().items(), PRIORITIES, strict=True)
        if key in counts
    ]
    yield Table(
        _("Lots by acceptability of their risk"),
        [Column(_("Acceptability")), Column(_("Priority")), Column(_("Lots"))],
        rows[::-1],
    )
    yield _to_write(_("The levels of consequences and of frequency, from 1 to 4, and the reasons for them."))


def _annexes(presenter: CenepredPresenter, problems: pl.DataFrame) -> Iterator[Block]:
    yield Heading(_("Annexes"), numbered=False, new_page=True)
    yield from presenter.listing()
    yield from (presenter.group_table(grouping, 200) for grouping in presenter.screening.groupings)
    yield presenter.unanswered_table()
    yield from record(presenter.screening, [presenter], problems, level=2)
