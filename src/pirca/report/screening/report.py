"""The screening report, section by section."""

from collections.abc import Iterator, Sequence

import polars as pl

from pirca.core.messages import Words, _
from pirca.core.units import UnitSystem
from pirca.report.common import assumptions_table, byline, problems_table, provenance_table
from pirca.report.document import Block, Column, Document, Heading, Number, Paragraph, Table
from pirca.report.screening.buildings import building_list, house_pages, recommendations
from pirca.report.screening.findings import findings
from pirca.report.screening.labels import for_method
from pirca.report.screening.method import method_section, rules_table
from pirca.report.screening.statistics import Statistics
from pirca.screening.screening import Screening

_LISTED_GROUPS = 200


def screening_report(
    screening: Screening, problems: pl.DataFrame, subject: Words, pages_for: Sequence[str], units: UnitSystem
) -> Document:
    """`problems` is the screening's problem table, already in the report's language."""
    blocks = _blocks(screening, problems, pages_for, units)
    kept = [block for block in blocks if not isinstance(block, Table) or block.rows]
    return Document(_("Seismic vulnerability assessment"), subject, byline(), kept)


def row_account(screening: Screening) -> Table:
    counts = [screening.survey.rows_read, screening.rows_assessed, screening.rows_rejected]
    columns = [Column(_("Rows read")), Column(_("Rows assessed")), Column(_("Rows rejected"))]
    return Table(_("Rows of the buildings table"), columns, [[Number(count) for count in counts]])


def assumption_tables(screening: Screening, units: UnitSystem) -> list[Table]:
    caption, several = _("What the results rest on"), len(screening.results) > 1
    return [
        assumptions_table(for_method(caption, s.result.method, several), s.assumptions, units)
        for s in screening.summaries
    ]


def _blocks(
    screening: Screening, problems: pl.DataFrame, pages_for: Sequence[str], units: UnitSystem
) -> Iterator[Block]:
    summaries, several = screening.summaries, len(screening.results) > 1
    yield from findings(screening, problems)

    yield Heading(_("Method and scale"))
    for result in screening.results:
        yield from method_section(result, units, several)
    if screening.margin:
        yield Heading(_("Sample"), 2)
        yield Paragraph(
            _(
                "For a simple random sample of n buildings out of N, at 95 % confidence and the least "
                "favourable share:"
            )
        )
        yield screening.margin

    yield Heading(_("Results"))
    for summary in summaries:
        yield from Statistics(screening, summary, _LISTED_GROUPS).blocks()

    advice = [recommendations(summary, several) for summary in summaries]
    if any(table.rows for table in advice):
        yield Heading(_("Recommendations"))
        yield from advice

    yield Heading(_("Results by building"))
    yield from (building_list(summary, several) for summary in summaries)

    yield Heading(_("Rejected rows and warnings"))
    yield row_account(screening)
    captions = {
        "error": _("Rejected rows"),
        "warning": _("Entries to check"),
        "note": _("Notes on how the survey was read"),
    }
    yield from (
        problems_table(caption, problems.filter(severity=severity)) for severity, caption in captions.items()
    )

    yield Heading(_("Assumptions"))
    tables = assumption_tables(screening, units)
    yield from tables if any(table.rows for table in tables) else [Paragraph(_("Nothing was assumed."))]

    yield Heading(_("Version and input files"))
    yield provenance_table(screening.survey.files)

    rules = [rules_table(result.method, several) for result in screening.results]
    if any(table.rows for table in rules):
        yield Heading(_("Annex: rules for each class"), numbered=False, new_page=True)
        yield from rules
    if pages_for:
        yield Heading(_("Annex: a page per building"), numbered=False, new_page=True)
        for summary in summaries:
            yield from house_pages(summary, pages_for, problems, units)
