"""The first page: what was found."""

from collections.abc import Iterator

import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.report.common import percent
from pirca.report.document import Block, Bullets, Heading, KeyFigure, KeyFigures, Paragraph
from pirca.report.screening.labels import band_tags
from pirca.screening.index.summary import IndexSummary
from pirca.screening.screening import Screening

_FEW = 30  # buildings, below which one of them moves a share by several points


def findings(screening: Screening, problems: pl.DataFrame) -> Iterator[Block]:
    yield Heading(_("Findings"))
    yield Paragraph(Joined(tuple(_scope(screening, problems)), " "))
    for summary in screening.summaries:
        method = summary.result.method
        tags = band_tags(method)
        yield Heading(method.spec.title, 2, numbered=False)
        yield KeyFigures(
            [
                KeyFigure(
                    percent(share.share),
                    Joined((tags[share.key].text, f"({share.count})"), " "),
                    tags[share.key].colour,
                )
                for share in summary.bands
            ]
        )
        yield Bullets(list(_statements(summary)))
    yield Paragraph(Joined(tuple(_cautions(screening)), " "))


def _scope(screening: Screening, problems: pl.DataFrame) -> Iterator[Words]:
    yield ngettext(
        "The seismic vulnerability of {n} building was assessed.",
        "The seismic vulnerability of {n} buildings was assessed.",
        screening.buildings_assessed,
    )
    if screening.row_blocks:
        yield ngettext(
            "This counts {n} row block, with {houses} houses, as one building.",
            "This counts each of {n} row blocks, with {houses} houses in all, as one building.",
            screening.row_blocks,
            houses=screening.houses_in_blocks,
        )
    if screening.margin:
        yield _(
            "As a random sample of {population} buildings, it gives shares within ±{margin} at 95 % "
            "confidence.",
            population=screening.population,
            margin=percent(screening.margin.result or 0),
        )
    if screening.rows_rejected:
        yield ngettext(
            "{n} row of the survey was rejected, and is in none of the figures.",
            "{n} rows of the survey were rejected, and are in none of the figures.",
            screening.rows_rejected,
        )
    if doubts := int((problems["severity"] == "warning").sum()):
        yield ngettext("{n} entry should be checked.", "{n} entries should be checked.", doubts)
    if len({summary.result.method.spec.material for summary in screening.summaries}) > 1:
        yield _(
            "Masonry and concrete have different scales, so their indices are reported apart and must not "
            "be compared."
        )


def _statements(summary: IndexSummary) -> Iterator[Words]:
    method, total = summary.result.method, summary.result.table.height
    yield from _about_bands(summary)
    if summary.with_index > 1:
        spread = _(
            "The mean index is {mean:.1f} %, and it ranges from {min:.1f} % to {max:.1f} %.",
            **summary.index_pct,
        )
        among = _("This covers the {count} buildings with complete data.", count=summary.with_index)
        yield spread if summary.with_index == total else Joined((spread, among), " ")
    if summary.most_vulnerable and total > 1:
        listed = [f"{name} ({'≥ ' * (low < high)}{low:.1f} %)" for name, low, high in summary.most_vulnerable]
        yield _("The most vulnerable, by ID: {buildings}.", buildings=listed)
    if leading := summary.contributors[:3]:
        named = [Joined((method.title_of(p.key), f"({percent(p.contribution)})"), " ") for p in leading]
        yield _("What adds most to the index: {parameters}.", parameters=named)
    if summary.added_storey:
        yield Joined(tuple(_about_added_storey(*summary.worsened)), " ")


def _about_bands(summary: IndexSummary) -> Iterator[Words]:
    bands, total = summary.result.method.spec.bands, summary.result.table.height
    for band, share in reversed(list(zip(bands, summary.bands, strict=False))):
        if share.count and (band is bands[-1] or band.key == "high"):
            statement = ngettext(
                "{n} building of {total} is in the band “{band}”: {share} (95 % interval: {low} to {high}).",
                "{n} buildings of {total} are in the band “{band}”: {share} (95 % interval: {low} to "
                "{high}).",
                share.count,
                total=total,
                band=band.label,
                share=percent(share.share),
                low=percent(share.low),
                high=percent(share.high),
            )
            action = _("Recommended for them: {action}.", action=band.action)
            yield Joined((statement, action), " ") if band.action else statement
    if summary.bands[-1].key is None:
        yield ngettext(
            "For {n} building, missing data leave the band open.",
            "For {n} buildings, missing data leave the band open.",
            summary.bands[-1].count,
        )
    if summary.could_be_worst:
        yield ngettext(
            "{n} building with missing data could be in the highest band: visit it again.",
            "{n} buildings with missing data could be in the highest band: visit them again.",
            summary.could_be_worst,
        )
    if summary.house_bands:
        worst = summary.house_bands[len(bands) - 1]
        yield _(
            "Counting houses instead of blocks, {count} of {total} ({share}) are in the band “{band}”.",
            count=worst.count,
            total=sum(share.count for share in summary.house_bands),
            share=percent(worst.share),
            band=bands[-1].label,
        )


def _about_added_storey(surely: int, possibly: int) -> Iterator[Words]:
    if surely:
        yield ngettext(
            "With one more storey, {n} building would move up a band.",
            "With one more storey, {n} buildings would move up a band.",
            surely,
        )
    if possibly:
        yield ngettext(
            "For {n} building, the data cannot tell whether one more storey would move it up a band.",
            "For {n} buildings, the data cannot tell whether one more storey would move them up a band.",
            possibly,
        )
    if not surely and not possibly:
        yield _("With one more storey, no building would change band. That does not make the storey safe.")


def _cautions(screening: Screening) -> Iterator[Words]:
    yield _(
        "The index ranks buildings so that the most vulnerable are studied and strengthened first. It is "
        "not a structural check: a low index does not certify that a house is safe."
    )
    if any(
        a.is_input and a.value is not None for summary in screening.summaries for a in summary.assumptions
    ):
        yield _("Some grades rest on assumed values, which are listed under “Assumptions”.")
    if any(result.table.height < _FEW for result in screening.results):
        yield _("With so few buildings, the percentages are only a rough guide.")
