"""Tables and charts of one index over the survey."""

from collections.abc import Iterator, Sequence

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.report.colours import ACCENT
from pirca.report.common import percent
from pirca.report.document import (
    Bars,
    Block,
    Cell,
    Column,
    Figure,
    Heading,
    Histogram,
    Number,
    Paragraph,
    Series,
    Table,
)
from pirca.report.screening.labels import band_tags, for_method, grade_tags
from pirca.screening.index.explanation import gaps
from pirca.screening.index.summary import BIN, IndexSummary
from pirca.screening.screening import Grouping, Screening
from pirca.screening.statistics import Share
from pirca.survey.vocabulary import GRADES, building_fields

_CHARTED_GROUPS = 24


class Statistics:
    def __init__(self, screening: Screening, summary: IndexSummary, max_groups: int) -> None:
        self.screening, self.summary, self.max_groups = screening, summary, max_groups
        self.method = summary.result.method
        self.tags = band_tags(self.method)

    def blocks(self) -> Iterator[Block]:
        summary = self.summary
        yield self._heading(_("Vulnerability bands"))
        yield self.bands_table()
        yield self._bands_chart()
        if summary.with_index > 1:
            yield self._histogram()
        if summary.house_bands:
            yield self._counts(
                _("Houses per band, each house of a row block taking its block's result"),
                _("Houses"),
                summary.house_bands,
            )
        if any(share.key for parameter in summary.parameters for share in parameter.classes if share.count):
            yield self._heading(_("Parameters"))
            yield self.classes_table()
            yield self._classes_chart()
        if summary.contributors:
            yield self._contribution_chart()
        for grouping in self.screening.groupings:
            yield self._heading(_("Results by “{name}”", name=grouping.label))
            yield self.group_table(grouping)
            if 1 < summary.groups[grouping.name].height <= _CHARTED_GROUPS:
                yield self._group_chart(grouping)
        if summary.added_storey:
            yield self._heading(_("If a storey is added"))
            yield Paragraph(
                _(
                    "Every house gains a storey like its top one. Resistance and elevation are graded "
                    "again, and no class improves. Where walls were not measured, resistance may lie "
                    "anywhere from its present class to the worst, so the index becomes a range. An "
                    "unchanged index does not make the storey safe."
                )
            )
            yield self.added_storey_table()
        if summary.with_index < summary.result.table.height:
            yield self._heading(_("Missing data"))
            yield self._gaps_table()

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

    def classes_table(self) -> Table:
        keys = self._class_keys()
        columns = [
            Column(_("Parameter"), 5.5, is_text=True),
            *(Column(key or _("Not known"), 1.1) for key in keys),
            Column(_("Mean points"), 1.3),
            Column(_("Share of index (%)"), 1.5),
        ]
        rows: list[list[Cell]] = [
            [
                self.method.title_of(p.key),
                *(Number(_count(p.classes, key)) for key in keys),
                Number(p.mean_points, 2),
                Number(100 * p.contribution, 1),
            ]
            for p in self.summary.parameters
        ]
        note = (
            _("A class that is not known counts with its lowest possible points.") if None in keys else None
        )
        return Table(self._caption(_("Buildings per class of each parameter")), columns, rows, note)

    def group_table(self, grouping: Grouping) -> Table:
        groups = self.summary.groups[grouping.name]
        counts = self._band_counts(groups.head(self.max_groups))
        columns = [
            Column(grouping.label, 1.4, is_text=True),
            Column(_("Buildings"), 1.1),
            *(Column(self.tags[key].text, 1.2) for key in counts),
            Column(_("Mean index (%)")),
            Column(_("Highest index (%)")),
        ]
        rows: list[list[Cell]] = [
            [
                _group_name(grouping, group["group"]),
                Number(group["buildings"]),
                *(Number(values[i]) for values in counts.values()),
                *(
                    None if group[name] is None else Number(group[name], 1)
                    for name in ("mean_index_pct", "max_index_pct")
                ),
            ]
            for i, group in enumerate(groups.head(self.max_groups).iter_rows(named=True))
        ]
        note = _("The first {shown} of {total} groups.", shown=len(rows), total=groups.height)
        caption = self._caption(_("Bands and index by “{name}”", name=grouping.label))
        return Table(caption, columns, rows, note if groups.height > len(rows) else None)

    def added_storey_table(self) -> Table:
        now, after = self.summary.bands, self.summary.added_storey
        keys = dict.fromkeys(share.key for share in (*now, *after))
        columns = [
            Column(_("Vulnerability")),
            Column(_("Buildings today")),
            Column(_("With one more storey")),
        ]
        rows: list[list[Cell]] = [
            [self.tags[key], Number(_count(now, key)), Number(_count(after, key))] for key in keys
        ]
        return Table(self._caption(_("Bands today and with one more storey")), columns, rows)

    def _caption(self, text: Words) -> Words:
        return for_method(text, self.method, len(self.screening.results) > 1)

    def _heading(self, text: Words) -> Heading:
        return Heading(self._caption(text), 2)

    def _counts(self, caption: Words, counted: Words, shares: Sequence[Share]) -> Table:
        rows: list[list[Cell]] = [
            [self.tags[s.key], Number(s.count), Number(100 * s.share, 1)] for s in shares
        ]
        rows.append([_("Total"), Number(sum(share.count for share in shares)), Number(100, 1)])
        columns = [Column(_("Vulnerability"), 1.6), Column(counted), Column(_("Share (%)"))]
        return Table(self._caption(caption), columns, rows, has_total=True)

    def _class_keys(self) -> list[str | None]:
        found = {share.key for parameter in self.summary.parameters for share in parameter.classes}
        return [key for key in (*GRADES, None) if key in found]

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
        return Figure(self._caption(_("Share of each band, with its 95 % interval")), chart)

    def _histogram(self) -> Figure:
        counts = {(start, band): count for start, band, count in self.summary.histogram.rows()}
        starts = range(0, 100, BIN)
        series = [
            Series(tag.text, tag.colour, [counts.get((start, key), 0) for start in starts])
            for key, tag in self.tags.items()
            if key
        ]
        chart = Histogram(starts, BIN, series, _("Normalised index (%)"), _("Buildings"))
        return Figure(self._caption(_("Distribution of the index")), chart)

    def _classes_chart(self) -> Figure:
        parameters = self.summary.parameters
        series = [
            Series(
                _("Class {grade}", grade=key) if key else _("Not known"),
                grade_tags()[key].colour,
                [100 * _count(p.classes, key) / self.summary.result.table.height for p in parameters],
            )
            for key in self._class_keys()
        ]
        chart = Bars([self.method.title_of(p.key) for p in parameters], series, _("Share of buildings (%)"))
        return Figure(self._caption(_("Classes of each parameter")), chart)

    def _contribution_chart(self) -> Figure:
        parameters = self.summary.contributors
        chart = Bars(
            [self.method.title_of(p.key) for p in parameters],
            [Series("", ACCENT, [100 * p.contribution for p in parameters])],
            _("Share of index (%)"),
            [percent(p.contribution) for p in parameters],
        )
        return Figure(self._caption(_("What each parameter adds to the index")), chart)

    def _group_chart(self, grouping: Grouping) -> Figure:
        groups = self.summary.groups[grouping.name]
        series = [
            Series(self.tags[key].text, self.tags[key].colour, v)
            for key, v in self._band_counts(groups).items()
        ]
        chart = Bars([_group_name(grouping, value) for value in groups["group"]], series, _("Buildings"))
        return Figure(self._caption(_("Bands by “{name}”", name=grouping.label)), chart)

    def _gaps_table(self) -> Table:
        columns = [
            Column(_("Parameter"), 3, is_text=True),
            Column(_("Buildings"), 1.4),
            Column(_("Example"), 7, is_text=True),
        ]
        rows: list[list[Cell]] = [
            [
                self.method.title_of(grade.key),
                Number(count),
                _(
                    "{id} lacks: {fields}.",
                    id=example,
                    fields=Joined(tuple(f.label for f in grade.missing) or (grade.key.upper(),), "; "),
                ),
            ]
            for grade, count, example in gaps(self.summary.result)
        ]
        note = _(
            "A blank is never taken as “none”. Type the class, or the observations, with 0 or “no” for what "
            "is absent."
        )
        return Table(self._caption(_("Parameters whose class is not known")), columns, rows, note)


def _count(shares: Sequence[Share], key: str | None) -> int:
    return sum(share.count for share in shares if share.key == key)


def _group_name(grouping: Grouping, value: object) -> Words:
    field = building_fields().get(grouping.column)
    if value is None:
        return _("(blank)")
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float):
        return f"{value:g}"
    return field.choices[str(value)].label if field and field.choices else str(value)
