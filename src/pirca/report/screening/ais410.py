"""How the AIS 410 evaluation is shown."""

from collections.abc import Iterable, Iterator, Sequence
from types import MappingProxyType

import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.report.colours import PANEL, UNKNOWN, ramp
from pirca.report.common import number
from pirca.report.document import Block, Cell, Column, Heading, Number, Paragraph, Table, Tag
from pirca.report.screening.labels import directions, span
from pirca.report.screening.presenter import Presenter, Row
from pirca.report.workbook import DataColumn, DataSheet
from pirca.screening.ais410.assessment import VERDICT, AisResult
from pirca.screening.ais410.method import ANSWERS, AisMethod

_COLOURS = {"pass": ramp(2)[0], "not_applicable": PANEL, "fail": ramp(2)[1], "stop": ramp(4)[-1]}
_TAGS = {key: Tag(ANSWERS[key].label, colour) for key, colour in _COLOURS.items()} | {
    "not_checked": Tag(_("Not checked"), UNKNOWN)
}
_RATIO = _("Existing / required wall area")


class AisPresenter(Presenter):
    method: AisMethod
    group_values = MappingProxyType(
        {"mean_index": _("Mean existing / required"), "min_index": _("Lowest existing / required")}
    )
    decimals = 2

    @property
    def result(self) -> AisResult:
        assert isinstance(self.summary.result, AisResult)
        return self.summary.result

    def statements(self) -> Iterator[Words]:
        yield ngettext(
            "{n} house has too little wall on some storey.",
            "{n} houses have too little wall on some storey.",
            self.result.table.filter(wall_area_verdict="fail").height,
        )
        if failed := self._failures()[:3]:
            yield _(
                "The items failed most often: {items}.",
                items=[Joined((self._title(item), f"({count})"), " ") for item, count in failed],
            )

    def caution(self) -> Words:
        return _(
            "An evaluation under AIS 410 is the responsibility of a structural engineer. No retrofit is "
            "designed here."
        )

    def method_blocks(self) -> Iterator[Block]:
        yield Paragraph(
            _(
                "A house passes if it meets every item of the checklist, and if on each storey and in each "
                "direction its wall area reaches the larger of the formula's value and the tabulated "
                "minimum. N is the number of storeys, and R is 2 if confined and otherwise 1. CB, CQ, CP "
                "and CW allow for unit strength, workmanship, storey and weight, and CN for the unit's "
                "solid share. Walls under 1 m do not count."
            )
        )
        yield from self.result.steps()

    def result_blocks(self) -> Iterator[Block]:
        yield from self.band_blocks()
        yield from (self.heading(_("Checklist")), self._checklist_counts())
        yield from self.group_blocks()

    def advice(self) -> Iterator[Table]:
        rows: list[list[Cell]] = [
            [self._title(item), Number(count), self.method.spec.checklist[item].remedy]
            for item, count in self._failures()
        ]
        if lacking := self.result.table.filter(wall_area_verdict="fail").height:
            remedy = _(
                "Confine the house, remove weight or a storey, or add walls or mesh, to an engineer's design."
            )
            rows.insert(0, [_("Wall area"), Number(lacking), remedy])
        columns = [
            Column(_("Item"), 3, is_text=True),
            Column(_("Buildings"), 1.3),
            Column(_("Recommendation"), 7, is_text=True),
        ]
        yield Table(self.caption(_("What fails, and what to do")), columns, rows)

    def listing(self) -> Iterator[Table]:
        columns = [
            Column(_("ID"), is_text=True),
            Column(_RATIO, 1.4),
            Column(_("Wall area"), 1.2),
            Column(_("Items failed")),
            Column(_("Items not checked")),
            Column(_("Vulnerability"), 1.5),
        ]

        def cells(row: Row) -> list[Cell]:
            counts = [Number(row["items_failed"]), Number(row["items_not_checked"])]
            return [
                row["id"],
                span(row["index_min"], row["index_max"], 2),
                _TAGS[row["wall_area_verdict"]],
                *counts,
                self.tags[row["band"]],
            ]

        yield self.listed(
            _("Result of each house"),
            columns,
            self.result.table.sort("index_max", nulls_last=True, maintain_order=True),
            cells,
        )
        columns = [Column(_("ID"), is_text=True), *_area_columns()]
        yield self.listed(
            _("Wall area by storey and direction, in per cent of the floor"),
            columns,
            self.result.storeys,
            lambda row: [row["id"], *_areas(row)],
        )

    def annex(self) -> Iterator[Block]:
        rows: list[list[Cell]] = [
            [self._title(key), item.requirement] for key, item in self.method.spec.checklist.items()
        ]
        yield Table(
            self.caption(_("Checklist")),
            [Column(_("Item"), 3, is_text=True), Column(_("Passes when"), 8, is_text=True)],
            rows,
        )

    def pages(self, positions: Sequence[int]) -> Iterator[Iterable[Block]]:
        for values in self.result.working[list(positions)].to_dicts():
            storeys = self.result.storeys.filter(id=values["id"]).to_dicts()
            blocks: list[Block] = [Table(None, _area_columns(), [_areas(row) for row in storeys])]
            for row in storeys:
                if (row["storey"], row["direction"]) == (
                    values["governing_storey"],
                    values["governing_direction"],
                ):
                    place = _(
                        "Storey {storey}, direction {direction}",
                        storey=row["storey"],
                        direction=directions()[row["direction"]],
                    )
                    blocks += [Heading(place, 3, numbered=False), *self.result.steps(row)]
            rows: list[list[Cell]] = [
                [
                    self._title(key),
                    _TAGS[values[VERDICT + key]],
                    item.remedy if values[VERDICT + key] in ("fail", "stop") else "",
                ]
                for key, item in self.method.spec.checklist.items()
            ]
            columns = [
                Column(_("Item"), 3, is_text=True),
                Column(_("Outcome"), 2.6),
                Column(_("Recommendation"), 5.5, is_text=True),
            ]
            yield [*blocks, Heading(_("Checklist"), 3, numbered=False), Table(None, columns, rows)]

    def summary_tables(self) -> Iterator[Table]:
        yield from super().summary_tables()
        yield self._checklist_counts()

    def result_columns(self, table: pl.DataFrame) -> Iterator[DataColumn]:
        yield DataColumn(_RATIO, table["index"], 16, 2)
        yield DataColumn(_("Lowest possible"), table["index_min"], decimals=2)
        yield DataColumn(_("Highest possible"), table["index_max"], decimals=2)
        yield DataColumn(_("Wall area"), table["wall_area_verdict"], 14, shown_as=_TAGS)
        yield DataColumn(_("Governing storey"), table["governing_storey"])
        yield DataColumn(_("Governing direction"), table["governing_direction"], shown_as=directions())
        yield DataColumn(_("Items failed"), table["items_failed"])
        yield DataColumn(_("Items not checked"), table["items_not_checked"])

    def sheets(self) -> Iterator[DataSheet]:
        storeys, items = self.result.details["by_storey"], self.result.details["checklist"]
        areas = {
            "existing_pct": _("Existing (%)"),
            "formula_pct": _("By formula (%)"),
            "minimum_pct": _("Tabulated minimum (%)"),
            "required_pct": _("Required (%)"),
        }
        areas |= {"required_pct_min": _("Lowest possible (%)"), "required_pct_max": _("Highest possible (%)")}
        yield DataSheet(
            _("Storeys"),
            [
                DataColumn(_("ID"), storeys["id"]),
                DataColumn(_("Storey"), storeys["storey"], 8),
                DataColumn(_("Direction"), storeys["direction"], shown_as=directions()),
                *(DataColumn(name.upper(), storeys[name], 8, 2) for name in ("r", "cb", "cq", "cp", "cw")),
                *(DataColumn(header, storeys[name], 14, 2) for name, header in areas.items()),
                DataColumn(_("Outcome"), storeys["verdict"], 14, shown_as=_TAGS),
            ],
        )
        titles = {key: self._title(key) for key in self.method.spec.checklist}
        columns = [
            DataColumn(_("ID"), items["id"]),
            DataColumn(_("Item"), items["item"], 32, shown_as=titles),
            DataColumn(_("Outcome"), items["verdict"], 28, shown_as=_TAGS),
        ]
        yield DataSheet(_("Checklist"), columns)

    def _title(self, key: str) -> Words:
        return Joined((key, self.method.spec.checklist[key].name), " ")

    def _count(self, key: str, *verdicts: str) -> int:
        return int(self.result.working[VERDICT + key].is_in(verdicts).sum())

    def _failures(self) -> list[tuple[str, int]]:
        counts = [(key, self._count(key, "fail", "stop")) for key in self.method.spec.checklist]
        return sorted(((key, count) for key, count in counts if count), key=lambda pair: -pair[1])

    def _checklist_counts(self) -> Table:
        rows: list[list[Cell]] = [
            [self._title(key), *(Number(self._count(key, verdict)) for verdict in _TAGS)]
            for key in self.method.spec.checklist
        ]
        columns = [Column(_("Item"), 2.5, is_text=True), *(Column(tag.text) for tag in _TAGS.values())]
        return Table(self.caption(_("Houses by outcome of each item")), columns, rows)


def _area_columns() -> list[Column]:
    areas = (_("By formula (%)"), _("Tabulated minimum (%)"), _("Required (%)"))
    return [
        Column(_("Storey"), 0.7),
        Column(_("Direction")),
        Column("R", 0.5),
        Column(_("Existing (%)")),
        *(Column(h, 1.4) for h in areas),
        Column(_("Outcome"), 1.3),
    ]


def _areas(row: Row) -> list[Cell]:
    ranges = (span(row[f"{name}_min"], row[f"{name}_max"], 2) for name in ("formula", "minimum", "required"))
    return [
        Number(row["storey"]),
        directions()[row["direction"]],
        Number(row["r"]),
        number(row["existing"], 2),
        *ranges,
        _TAGS[row["verdict"]],
    ]
