"""The screening report, section by section."""

from collections.abc import Iterator, Sequence

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.units import UnitSystem
from pirca.report.common import (
    assumptions_table,
    byline,
    filled,
    problem_blocks,
    provenance_table,
    row_account,
)
from pirca.report.document import Block, Document, Heading, Paragraph, Photographs, Table
from pirca.report.maps.layout import map_figure
from pirca.report.screening.ais410 import AisPresenter
from pirca.report.screening.cenepred import CenepredPresenter
from pirca.report.screening.comparison import comparison_blocks
from pirca.report.screening.findings import findings
from pirca.report.screening.hirosawa import HirosawaPresenter
from pirca.report.screening.index import IndexPresenter
from pirca.report.screening.maps import mapped_results
from pirca.report.screening.presenter import Presenter
from pirca.screening.screening import Screening
from pirca.survey.model import Survey
from pirca.survey.vocabulary import building_fields

_PRESENTERS: dict[str, type[Presenter]] = {
    "benedetti-petrini": IndexPresenter,
    "hirosawa": HirosawaPresenter,
    "cenepred": CenepredPresenter,
    "ais-410": AisPresenter,
}


def presenters_of(screening: Screening, units: UnitSystem) -> list[Presenter]:
    return [
        _PRESENTERS[summary.result.method.spec.kind](screening, summary, units)
        for summary in screening.summaries
    ]


def screening_report(
    screening: Screening, problems: pl.DataFrame, subject: Words, pages_for: Sequence[str], units: UnitSystem
) -> Document:
    """`problems` is the screening's problem table, already in the report's language."""
    blocks = _blocks(screening, presenters_of(screening, units), problems, pages_for)
    return Document(_("Seismic vulnerability assessment"), subject, byline(), filled(blocks))


def assumption_tables(screening: Screening, presenters: Sequence[Presenter]) -> list[Table]:
    tables = [
        assumptions_table(p.caption(_("What the results rest on")), p.summary.assumptions, p.units)
        for p in presenters
    ]
    places = screening.places.assumptions
    return tables + [assumptions_table(_("What the map rests on"), places, "tf")] * bool(places)


def record(
    screening: Screening, presenters: Sequence[Presenter], problems: pl.DataFrame, level: int = 1
) -> Iterator[Block]:
    """What was rejected, what was assumed, and what was read."""
    yield Heading(_("Rejected rows and warnings"), level, numbered=level == 1)
    yield row_account(screening.survey.rows_read, screening.rows_assessed)
    yield from problem_blocks(problems)
    yield Heading(_("Assumptions"), level, numbered=level == 1)
    yield from filled(assumption_tables(screening, presenters)) or [Paragraph(_("Nothing was assumed."))]
    yield Heading(_("Version and input files"), level, numbered=level == 1)
    yield provenance_table(screening.survey.files)


def pages(presenters: Sequence[Presenter], ids: Sequence[str], problems: pl.DataFrame) -> Iterator[Block]:
    if ids:
        yield Heading(_("Annex: a page per building"), numbered=False, new_page=True)
    warnings = problems.filter(pl.col("id").is_in(ids), severity="warning")
    unseen = _photo_cells(presenters[0].screening.survey, ids) if presenters else {}
    for presenter in presenters:
        working = presenter.summary.result.working
        positions = working["id"].is_in(ids).arg_true().to_list()
        for position, blocks in zip(positions, presenter.pages(positions), strict=False):
            values = working.row(position, named=True)
            yield Heading(_("Building {id}", id=values["id"]), 2, numbered=False, new_page=True)
            yield Paragraph(_description(values, presenter.method.name))
            yield from (
                Paragraph(_("To check: {detail}", detail=text))
                for text in warnings.filter(id=values["id"])["detail"]
            )
            # Once, on the first of a building's pages.
            yield from _photographs(presenter.screening.survey, unseen.pop(values["id"], ()))
            yield from blocks


def _photo_cells(survey: Survey, ids: Sequence[str]) -> dict[str, list[str]]:
    """A row block has those of its houses too."""
    if "photos" not in survey.buildings.frame.columns:
        return {}
    rows = survey.buildings.frame.select("id", "photos")
    if survey.members.height:
        rows = pl.concat([rows, survey.members.select(id="row_block", photos="photos")])
    return dict(rows.filter(pl.col("id").is_in(ids)).drop_nulls().group_by("id").agg("photos").rows())


def _photographs(survey: Survey, cells: Sequence[str]) -> Iterator[Block]:
    photos = [photo for cell in cells for photo in survey.album(cell)] if survey.album else []
    if shown := [photo for photo in photos if not photo.fault]:
        yield Photographs(shown)
    yield from (Paragraph(photo.fault) for photo in photos if photo.fault)


def _blocks(
    screening: Screening, presenters: Sequence[Presenter], problems: pl.DataFrame, pages_for: Sequence[str]
) -> Iterator[Block]:
    yield from findings(screening, presenters, problems)
    if screening.places.placed:
        results = [
            each for result in screening.results for each in mapped_results(screening, result).values()
        ]
        yield from (Heading(_("Map")), map_figure(screening.survey, screening.places, results))

    yield Heading(_("Method and scale"))
    for presenter in presenters:
        yield Heading(presenter.method.spec.title, 2)
        if source := presenter.method.spec.source:
            yield Paragraph(_("Source: {source}", source=source))
        yield from presenter.method_blocks()
    if screening.margin:
        yield Heading(_("Sample"), 2)
        yield Paragraph(
            _(
                "For a simple random sample of n buildings out of N, at 95 % confidence and the least "
                "favourable share:"
            )
        )
        yield screening.margin

    for title, blocks in [
        (_("Results"), (block for p in presenters for block in p.result_blocks())),
        (_("Comparison of methods"), comparison_blocks(screening.comparisons)),
        (_("Recommendations"), (table for p in presenters for table in p.advice())),
        (_("Results by building"), (table for p in presenters for table in p.listing())),
    ]:
        if content := filled(blocks):
            yield from (Heading(title), *content)
    yield from record(screening, presenters, problems)

    if annex := filled(block for presenter in presenters for block in presenter.annex()):
        yield from (Heading(_("Annex: rules of each method"), numbered=False, new_page=True), *annex)
    yield from pages(presenters, pages_for, problems)


def _description(values: dict[str, object], method: str) -> Words:
    parts: list[Words] = []
    for name in ("block", "storeys", "storeys_by_house", "system"):
        field, value = building_fields()[name], values.get(name)
        if value is not None:
            shown = field.choices[str(value)].label if field.choices else value
            parts.append(_("{symbol}: {meaning}", symbol=field.label, meaning=shown))
    return Joined((*parts, _("Method: {name}", name=method)), " · ")
