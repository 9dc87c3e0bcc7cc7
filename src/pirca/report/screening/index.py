"""How a Benedetti-Petrini index is shown."""

from collections.abc import Iterable, Iterator, Sequence
from types import MappingProxyType

import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.report.colours import ACCENT
from pirca.report.common import field_column, percent
from pirca.report.document import (
    Bars,
    Block,
    Cell,
    Column,
    Figure,
    Histogram,
    Number,
    Paragraph,
    Series,
    Table,
)
from pirca.report.screening.index_buildings import building_list, house_pages, recommendations
from pirca.report.screening.index_method import method_section, rules_table
from pirca.report.screening.labels import grade_tags
from pirca.report.screening.presenter import Presenter, count_of
from pirca.report.workbook import DataColumn, DataSheet
from pirca.screening.index.explanation import gaps, reasons
from pirca.screening.index.method import IndexMethod
from pirca.screening.index.scoring import ADDED
from pirca.screening.index.summary import BIN, IndexSummary
from pirca.survey.vocabulary import GRADES


class IndexPresenter(Presenter):
    summary: IndexSummary
    method: IndexMethod
    group_values = MappingProxyType(
        {"mean_index_pct": _("Mean index (%)"), "max_index_pct": _("Highest index (%)")}
    )
    decimals = 1

    def statements(self) -> Iterator[Words]:
        summary, total = self.summary, self.summary.result.table.height
        if summary.with_index > 1:
            spread = _(
                "The mean index is {mean:.1f} %, and it ranges from {min:.1f} % to {max:.1f} %.",
                **summary.index_pct,
            )
            among = _("This covers the {count} buildings with complete data.", count=summary.with_index)
            yield spread if summary.with_index == total else Joined((spread, among), " ")
        if summary.most_vulnerable and total > 1:
            listed = [
                f"{name} ({'≥ ' * (low < high)}{low:.1f} %)" for name, low, high in summary.most_vulnerable
            ]
            yield _("The most vulnerable, by ID: {buildings}.", buildings=listed)
        if leading := summary.contributors[:3]:
            named = [
                Joined((self.method.title_of(p.key), f"({percent(p.contribution)})"), " ") for p in leading
            ]
            yield _("What adds most to the index: {parameters}.", parameters=named)
        if summary.added_storey:
            yield Joined(tuple(_about_added_storey(*summary.worsened)), " ")

    def caution(self) -> Words:
        return _(
            "The index ranks buildings so that the most vulnerable are studied and strengthened first. It "
            "is not a structural check: a low index does not certify that a house is safe."
        )

    def method_blocks(self) -> Iterator[Block]:
        return method_section(self.summary.result, self.units, self._several)

    def result_blocks(self) -> Iterator[Block]:
        summary = self.summary
        yield from self.band_blocks()
        if summary.with_index > 1:
            yield self._histogram()
        if any(share.key for parameter in summary.parameters for share in parameter.classes if share.count):
            yield from (self.heading(_("Parameters")), self.classes_table(), self._classes_chart())
        if summary.contributors:
            yield self._contribution_chart()
        yield from self.group_blocks()
        if summary.added_storey:
            yield self.heading(_("If a storey is added"))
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
            yield from (self.heading(_("Missing data")), self._gaps_table())

    def advice(self) -> Iterator[Table]:
        yield recommendations(self.summary, self._several)

    def listing(self) -> Iterator[Table]:
        yield building_list(self.summary, self)

    def annex(self) -> Iterator[Block]:
        yield rules_table(self.method, self._several)

    def pages(self, positions: Sequence[int]) -> Iterator[Iterable[Block]]:
        return house_pages(self.summary, positions, self.units)

    def summary_tables(self) -> Iterator[Table]:
        yield from super().summary_tables()
        yield self.classes_table()
        if self.summary.added_storey:
            yield self.added_storey_table()

    def result_columns(self, table: pl.DataFrame) -> Iterator[DataColumn]:
        method = self.method
        yield DataColumn(_("Index Iv"), table["index"], decimals=2)
        yield DataColumn(_("Normalised index (%)"), table["index_pct"], 14, 1)
        if table["index"].null_count():
            yield DataColumn(_("Lowest possible (%)"), table["index_pct_min"], decimals=1)
            yield DataColumn(_("Highest possible (%)"), table["index_pct_max"], decimals=1)
        yield from (
            DataColumn(key.upper(), table[key], 7, shown_as=grade_tags()) for key in method.parameters
        )
        if self.summary.added_storey:
            yield DataColumn(_("One more storey: lowest index (%)"), table[f"{ADDED}index_pct_min"], 17, 1)
            yield DataColumn(_("One more storey: highest index (%)"), table[f"{ADDED}index_pct_max"], 17, 1)
            yield self.band_column(_("One more storey: vulnerability"), table[f"{ADDED}band"])
        outputs = (method.fields[name] for name in method.spec.outputs)
        yield from (
            field_column(field, table[field.column], 3) for field in outputs if field.column in table.columns
        )
        for key, parameter in method.parameters.items():
            yield DataColumn(
                _("{parameter} decided by", parameter=key.upper()),
                table[f"{key}_rule"],
                34,
                shown_as=reasons(parameter),
            )

    def sheets(self) -> Iterator[DataSheet]:
        yield DataSheet(_("Defects"), _defect_columns(self.summary), lines=4)

    @property
    def _several(self) -> bool:
        return len(self.screening.results) > 1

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
                *(Number(count_of(p.classes, key)) for key in keys),
                Number(p.mean_points, 2),
                Number(100 * p.contribution, 1),
            ]
            for p in self.summary.parameters
        ]
        note = (
            _("A class that is not known counts with its lowest possible points.") if None in keys else None
        )
        return Table(self.caption(_("Buildings per class of each parameter")), columns, rows, note)

    def added_storey_table(self) -> Table:
        now, after = self.summary.bands, self.summary.added_storey
        keys = dict.fromkeys(share.key for share in (*now, *after))
        columns = [
            Column(_("Vulnerability")),
            Column(_("Buildings today")),
            Column(_("With one more storey")),
        ]
        rows: list[list[Cell]] = [
            [self.tags[key], Number(count_of(now, key)), Number(count_of(after, key))] for key in keys
        ]
        return Table(self.caption(_("Bands today and with one more storey")), columns, rows)

    def _class_keys(self) -> list[str | None]:
        found = {share.key for parameter in self.summary.parameters for share in parameter.classes}
        return [key for key in (*GRADES, None) if key in found]

    def _histogram(self) -> Figure:
        counts = {(start, band): count for start, band, count in self.summary.histogram.rows()}
        starts = range(0, 100, BIN)
        series = [
            Series(tag.text, tag.colour, [counts.get((start, key), 0) for start in starts])
            for key, tag in self.tags.items()
            if key
        ]
        chart = Histogram(starts, BIN, series, _("Normalised index (%)"), _("Buildings"))
        return Figure(self.caption(_("Distribution of the index")), chart)

    def _classes_chart(self) -> Figure:
        parameters = self.summary.parameters
        series = [
            Series(
                _("Class {grade}", grade=key) if key else _("Not known"),
                grade_tags()[key].colour,
                [100 * count_of(p.classes, key) / self.summary.result.table.height for p in parameters],
            )
            for key in self._class_keys()
        ]
        chart = Bars([self.method.title_of(p.key) for p in parameters], series, _("Share of buildings (%)"))
        return Figure(self.caption(_("Classes of each parameter")), chart)

    def _contribution_chart(self) -> Figure:
        parameters = self.summary.contributors
        chart = Bars(
            [self.method.title_of(p.key) for p in parameters],
            [Series("", ACCENT, [100 * p.contribution for p in parameters])],
            _("Share of index (%)"),
            [percent(p.contribution) for p in parameters],
        )
        return Figure(self.caption(_("What each parameter adds to the index")), chart)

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
        return Table(self.caption(_("Parameters whose class is not known")), columns, rows, note)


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


def _defect_columns(summary: IndexSummary) -> list[DataColumn]:
    method, table = summary.result.method, summary.defects.table
    findings = dict(enumerate(summary.defects.findings))
    return [
        DataColumn(_("ID"), table["id"]),
        DataColumn(
            _("Parameter"),
            table["parameter"],
            28,
            shown_as={key: method.title_of(key) for key in method.parameters},
        ),
        DataColumn(_("Points"), table["points"], 10, 2),
        DataColumn(_("Defect"), table["finding"], 48, shown_as={i: f.text for i, f in findings.items()}),
        DataColumn(
            _("Recommendation"),
            table["finding"],
            48,
            shown_as={i: f.recommendation for i, f in findings.items()},
        ),
        DataColumn(
            _("Advice for the builder"),
            table["finding"],
            68,
            shown_as={i: f.advice for i, f in findings.items()},
        ),
    ]
