"""The first page: what was found."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.report.common import percent
from pirca.report.document import Block, Bullets, Callout, Heading, KeyFigure, KeyFigures, Paragraph, Tag
from pirca.report.screening.comparison import agreement
from pirca.report.screening.presenter import Presenter
from pirca.screening.comparison import FLAGGED, flagged_bands
from pirca.screening.index.method import IndexMethod
from pirca.screening.screening import Screening
from pirca.screening.statistics import Share
from pirca.screening.summary import Summary

_FEW = 30  # buildings, below which one of them moves a share by several points


def findings(
    screening: Screening, presenters: Sequence[Presenter], problems: pl.DataFrame
) -> Iterator[Block]:
    yield Heading(_("Findings"))
    yield Paragraph(Joined(tuple(_scope(screening, problems)), " "))
    for presenter in presenters:
        yield Heading(presenter.method.spec.title, 2, numbered=False)
        if warning := presenter.method.spec.warning:
            yield Callout(warning)
        yield key_figures(presenter.summary.bands, presenter.tags)
        yield Bullets([*_about_bands(presenter.summary), *presenter.statements()])
    if screening.comparisons:
        yield Heading(_("Comparison of methods"), 2, numbered=False)
        yield Bullets([agreement(comparison) for comparison in screening.comparisons])
    yield Paragraph(Joined(tuple(_cautions(screening, presenters)), " "))


def key_figures(shares: Sequence[Share], tags: Mapping[str | None, Tag]) -> KeyFigures:
    return KeyFigures(
        [
            KeyFigure(percent(s.share), Joined((tags[s.key].text, f"({s.count})"), " "), tags[s.key].colour)
            for s in shares
        ]
    )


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
    if len({r.method.spec.material for r in screening.results if isinstance(r.method, IndexMethod)}) > 1:
        yield _(
            "Masonry and concrete have different scales, so their indices are reported apart and must not "
            "be compared."
        )


def _cautions(screening: Screening, presenters: Sequence[Presenter]) -> Iterator[Words]:
    yield from {type(presenter): presenter.caution() for presenter in presenters}.values()
    if any(
        a.is_input and a.value is not None for summary in screening.summaries for a in summary.assumptions
    ):
        yield _("Some results rest on assumed values, which are listed under “Assumptions”.")
    if any(result.table.height < _FEW for result in screening.results):
        yield _("With so few buildings, the percentages are only a rough guide.")


def _about_bands(summary: Summary) -> Iterator[Words]:
    bands, total = summary.result.method.bands, summary.result.table.height
    for band, share in reversed(list(zip(bands, summary.bands, strict=False))):
        if share.count and (band == bands[-1] or band.key in FLAGGED):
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
        top = flagged_bands(summary.result)[-1]
        worst = next(share for share in summary.house_bands if share.key == top)
        yield _(
            "Counting houses instead of blocks, {count} of {total} ({share}) are in the band “{band}”.",
            count=worst.count,
            total=sum(share.count for share in summary.house_bands),
            share=percent(worst.share),
            band=next(band.label for band in bands if band.key == top),
        )
