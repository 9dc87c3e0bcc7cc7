"""How one method's results are shown. Each kind of method fills in its own parts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.core.units import UnitSystem
from pirca.report.common import group_name, percent
from pirca.report.document import (
    Bars,
    Block,
    Cell,
    Column,
    Figure,
    Heading,
    Number,
    Series,
    Table,
)
from pirca.report.screening.labels import band_tags, for_method
from pirca.report.workbook import MAX_ROWS, DataColumn, DataSheet
from pirca.screening.screening import Screening
from pirca.screening.statistics import Share
from pirca.screening.summary import Summary
from pirca.survey.groupings import Grouping

Row = Mapping[str, Any]
MAX_LISTED = 1000
_LISTED_GROUPS, _CHARTED_GROUPS = 200, 24


class Presenter:
    # The value that each group is summarised by: the columns of its summary, their headers, and the decimals.
    group_values: Mapping[str, Words] = MappingProxyType({})
    decimals = 3

    def __init__(self, screening: Screening, summary: Summary, units: UnitSystem) -> None:
        self.screening, self.summary = screening, summary
        self.units: UnitSystem = units
        self.method = summary.result.method
        self.tags = band_tags(self.method)

    def statements(self) -> Iterator[Words]:
        """Findings, beyond the share of each band."""
        yield from ()

    def caution(self) -> Words:
        return ""

    def method_blocks(self) -> Iterator[Block]:
        yield from ()

    def result_blocks(self) -> Iterator[Block]:
        yield from self.band_blocks()
        yield from self.group_blocks()

    def advice(self) -> Iterator[Table]:
        yield from ()

    def listing(self) -> Iterator[Table]:
        """Every building's result."""
        yield from ()

    def annex(self) -> Iterator[Block]:
        yield from ()

    def pages(self, positions: Sequence[int]) -> Iterator[Iterable[Block]]:
        """For each of these rows of the result, what its page shows under its heading."""
        yield from ()

    def result_columns(self, table: pl.DataFrame) -> Iterator[DataColumn]:
        """The method's own columns of the workbook's results."""
        yield from ()

    def sheets(self) -> Iterator[DataSheet]:
        yield from ()

    def summary_tables(self) -> Iterator[Table]:
        yield self.bands_table()
        yield from (self.group_table(grouping, MAX_ROWS) for grouping in self.screening.groupings)

    def band_blocks(self) -> Iterator[Block]:
        yield self.heading(_("Vulnerability bands"))
        yield self.bands_table()
        yield self._bands_chart()
        if self.summary.house_bands:
            caption = _("Houses per band, each house of a row block taking its block's result")
            yield self._counts(caption, _("Houses"), self.summary.house_bands)

    def group_blocks(self) -> Iterator[Block]:
        for grouping in self.screening.groupings:
            yield self.heading(_("Results by “{name}”", name=grouping.label))
            yield self.group_table(grouping, _LISTED_GROUPS)
            if 1 < self.summary.groups[grouping.name].height <= _CHARTED_GROUPS:
                yield self._group_chart(grouping)

    def listed(
        self,
        caption: Words,
        columns: Sequence[Column],
        rows: pl.DataFrame,
        cells: Callable[[Row], Sequence[Cell]],
    ) -> Table:
        """A table of as many of the rows as a report can hold."""
        shown = [cells(row) for row in rows.head(MAX_LISTED).iter_rows(named=True)]
        note = _(
            "The first {shown} of {total}. The workbook and the CSV files list the rest.",
            shown=len(shown),
            total=rows.height,
        )
        return Table(self.caption(caption), columns, shown, note if rows.height > len(shown) else None)

    def band_column(self, header: Words, values: pl.Series) -> DataColumn:
        longest = max(len(band.label.es) for band in self.method.bands)
        return DataColumn(header, values, 15 if longest < 14 else longest + 2, shown_as=self.tags)

    def bands_table(self) -> Table:
        table = self._counts(_("Buildings per band"), _("Buildings"), self.summary.bands)
        intervals = [[f"{100 * share.low:.1f} – {100 * share.high:.1f}"] for share in self.summary.bands]
        note: Words = _(
            "Wilson intervals. They describe the whole area only if the buildings were chosen at random."
        )
        if self.screening.population:
            note = _(
                "Wilson intervals for a population of {population}. They hold only if the buildings were "
                "chosen at random.",
                population=self.screening.population,
            )
        if self.summary.bands[-1].key is None:
            note = Joined(
                (note, _("Each upper end counts the undetermined buildings that could be in that band.")), " "
            )
        rows = [[*row, *more] for row, more in zip(table.rows, [*intervals, [""]], strict=True)]
        return Table(
            table.caption, [*table.columns, Column(_("95 % interval (%)"), 1.3)], rows, note, has_total=True
        )

    def group_table(self, grouping: Grouping, limit: int) -> Table:
        groups = self.summary.groups[grouping.name]
        counts = self._band_counts(groups.head(limit))
        columns = [
            Column(grouping.label, 1.4, is_text=True),
            Column(_("Buildings"), 1.1),
            *(Column(self.tags[key].text, 1.2) for key in counts),
            *map(Column, self.group_values.values()),
        ]
        rows: list[list[Cell]] = [
            [
                group_name(grouping, group["group"]),
                Number(group["buildings"]),
                *(Number(values[i]) for values in counts.values()),
                *(
                    None if group[name] is None else Number(group[name], self.decimals)
                    for name in self.group_values
                ),
            ]
            for i, group in enumerate(groups.head(limit).iter_rows(named=True))
        ]
        note = _("The first {shown} of {total} groups.", shown=len(rows), total=groups.height)
        caption = self.caption(_("Bands and index by “{name}”", name=grouping.label))
        return Table(caption, columns, rows, note if groups.height > len(rows) else None)

    def caption(self, text: Words) -> Words:
        return for_method(text, self.method, len(self.screening.results) > 1)

    def heading(self, text: Words) -> Heading:
        return Heading(self.caption(text), 2)

    def _counts(self, caption: Words, counted: Words, shares: Sequence[Share]) -> Table:
        rows: list[list[Cell]] = [
            [self.tags[s.key], Number(s.count), Number(100 * s.share, 1)] for s in shares
        ]
        rows.append([_("Total"), Number(sum(share.count for share in shares)), Number(100, 1)])
        columns = [Column(_("Vulnerability"), 1.6), Column(counted), Column(_("Share (%)"))]
        return Table(self.caption(caption), columns, rows, has_total=True)

    def _band_counts(self, groups: pl.DataFrame) -> dict[str | None, list[int]]:
        return {s.key: groups[f"in_{s.key}" if s.key else "undecided"].to_list() for s in self.summary.bands}

    def _bands_chart(self) -> Figure:
        shares = self.summary.bands
        chart = Bars(
            [self.tags[share.key].text for share in shares],
            [
                Series("", self.tags[s.key].colour, [100 * s.share * (s is other) for other in shares])
                for s in shares
            ],
            _("Share of buildings (%)"),
            [percent(share.share) for share in shares],
            [(100 * share.low, 100 * share.high) for share in shares],
        )
        return Figure(self.caption(_("Share of each band, with its 95 % interval")), chart)

    def _group_chart(self, grouping: Grouping) -> Figure:
        groups = self.summary.groups[grouping.name]
        series = [
            Series(self.tags[key].text, self.tags[key].colour, v)
            for key, v in self._band_counts(groups).items()
        ]
        chart = Bars([group_name(grouping, value) for value in groups["group"]], series, _("Buildings"))
        return Figure(self.caption(_("Bands by “{name}”", name=grouping.label)), chart)


def count_of(shares: Sequence[Share], key: str | None) -> int:
    return sum(share.count for share in shares if share.key == key)
