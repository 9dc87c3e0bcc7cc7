"""Two methods side by side."""

from collections.abc import Iterator, Sequence

from pirca.core.messages import Words, _, ngettext
from pirca.report.colours import ACCENT
from pirca.report.common import number, percent
from pirca.report.document import Bars, Block, Cell, Column, Figure, Heading, Number, Paragraph, Series, Table
from pirca.report.screening.labels import band_tags
from pirca.report.screening.presenter import MAX_LISTED
from pirca.report.workbook import MAX_ROWS
from pirca.screening.comparison import Comparison, flagged_bands
from pirca.screening.results import MethodResult
from pirca.screening.statistics import Share


def agreement(comparison: Comparison) -> Words:
    names = {"first": comparison.first.method.name, "second": comparison.second.method.name}
    if comparison.agreement is None:
        return _("“{first}” and “{second}” cannot be compared: no building has a verdict from both.", **names)
    return ngettext(
        "“{first}” and “{second}” agree on {same} of {n} building. Flagged by the first alone: "
        "{only_first}; by the second alone: {only_second}.",
        "“{first}” and “{second}” agree on {same} of {n} buildings. Flagged by the first alone: "
        "{only_first}; by the second alone: {only_second}.",
        comparison.paired,
        same=comparison.agreement.count,
        only_first=comparison.only_first,
        only_second=comparison.only_second,
        **names,
    )


def comparison_blocks(comparisons: Sequence[Comparison], *, every_row: bool = False) -> Iterator[Block]:
    if comparisons:
        yield Paragraph(
            _(
                "The methods are compared building by building, on whether each flags the building and on "
                "how it ranks it. Their scores are on different scales, and none is a share of buildings. "
                "Agreement does not show that either method is right."
            )
        )
    for comparison in comparisons:
        pair = _(
            "“{first}” and “{second}”",
            first=comparison.first.method.name,
            second=comparison.second.method.name,
        )
        yield Heading(pair, 2)
        yield _cross_table(comparison, pair)
        if comparison.flagged:
            yield _statistics(comparison, pair)
            yield _chart(comparison, comparison.flagged, pair)
        if comparison.disagreements.height:
            yield _disagreements(comparison, pair, MAX_ROWS if every_row else MAX_LISTED)


def _cross_table(comparison: Comparison, pair: Words) -> Table:
    counts = comparison.cross_table
    down, across = (
        {
            key: tag
            for key, tag in band_tags(result.method).items()
            if key or any(cell[side] is None for cell in counts)
        }
        for side, result in enumerate((comparison.first, comparison.second))
    )
    rows: list[list[Cell]] = [
        [
            tag,
            *(Number(counts.get((key, other), 0)) for other in across),
            Number(sum(n for cell, n in counts.items() if cell[0] == key)),
        ]
        for key, tag in down.items()
    ]
    totals = (Number(sum(n for cell, n in counts.items() if cell[1] == key)) for key in across)
    rows.append([_("Total"), *totals, Number(sum(counts.values()))])
    corner = f"{comparison.first.method.name} ↓  {comparison.second.method.name} →"
    columns = [Column(corner, 2), *(Column(tag.text) for tag in across.values()), Column(_("Total"))]
    return Table(_("Buildings by band in {pair}", pair=pair), columns, rows, has_total=True)


def _flags(result: MethodResult) -> Words:
    tags = band_tags(result.method)
    return _(
        "Flagged by “{method}” ({bands})",
        method=result.method.name,
        bands=[tags[key].text for key in flagged_bands(result)],
    )


def _statistics(comparison: Comparison, pair: Words) -> Table:
    def share(found: Share | None) -> list[Cell]:
        if found is None:
            return [None, None]
        interval = _(
            "{count} of {total}; 95 % interval: {low} to {high}",
            count=found.count,
            total=comparison.paired,
            low=percent(found.low),
            high=percent(found.high),
        )
        return [percent(found.share), interval]

    first, second = comparison.flagged or (None, None)
    p = comparison.mcnemar_p or 0
    kappa = _("1 is full agreement, and 0 what chance would give.")
    spearman = _("Over {count} buildings. 1 is the same order of vulnerability.", count=comparison.ranked)
    rows: list[list[Cell]] = [
        [_flags(comparison.first), *share(first)],
        [_flags(comparison.second), *share(second)],
        [_("Agreement"), *share(comparison.agreement)],
        [
            _("Cohen's kappa"),
            number(comparison.kappa, 3),
            _("Not defined: a method gives every building the same verdict.")
            if comparison.kappa is None
            else kappa,
        ],
        [
            _("Exact McNemar test, p"),
            Number(p, 3) if p >= 0.001 else "< 0.001",
            _("One method flags more buildings than the other, beyond chance.")
            if p < 0.05
            else _("The data do not show that either method flags more."),
        ],
        [
            _("Spearman's correlation"),
            number(comparison.spearman, 3),
            _("Not defined: too few scores, or all the same.") if comparison.spearman is None else spearman,
        ],
    ]
    columns = [
        Column(_("Measure"), 4, is_text=True),
        Column(_("Value"), 1.2),
        Column(_("Reading"), 5, is_text=True),
    ]
    note = _("Only buildings with a verdict from both methods count. Intervals are Wilson's.")
    return Table(_("Agreement between {pair}", pair=pair), columns, rows, note)


def _chart(comparison: Comparison, flagged: Sequence[Share], pair: Words) -> Figure:
    chart = Bars(
        [_flags(comparison.first), _flags(comparison.second)],
        [Series("", ACCENT, [100 * share.share for share in flagged])],
        _("Share of buildings (%)"),
        [percent(share.share) for share in flagged],
        [(100 * share.low, 100 * share.high) for share in flagged],
    )
    return Figure(_("Buildings flagged by {pair}, with 95 % intervals", pair=pair), chart)


def _disagreements(comparison: Comparison, pair: Words, limit: int) -> Table:
    results = (comparison.first, comparison.second)
    first, second = (band_tags(result.method) for result in results)
    decimals = [1 if result.table["index_pct"].count() else 3 for result in results]
    columns = [Column(_("ID"), is_text=True)]
    for result in results:
        score = _("Index (%)") if result.table["index_pct"].count() else _("Index")
        columns += [Column(result.method.name, 1.6), Column(score)]
    rows: list[list[Cell]] = [
        [name, first[band], number(index, decimals[0]), second[other_band], number(other_index, decimals[1])]
        for name, band, index, other_band, other_index in comparison.disagreements.head(limit).rows()
    ]
    note = _(
        "The first {shown} of {total}. The workbook and the CSV files list the rest.",
        shown=len(rows),
        total=comparison.disagreements.height,
    )
    return Table(
        _("Buildings on which {pair} disagree", pair=pair),
        columns,
        rows,
        note if comparison.disagreements.height > limit else None,
    )
