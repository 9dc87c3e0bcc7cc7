"""How the Hirosawa index is shown."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from types import MappingProxyType

import polars as pl

from pirca.core.messages import Joined, Words, _, ngettext
from pirca.core.units import UNITS, shown_unit
from pirca.report.common import number, with_unit
from pirca.report.document import Bars, Block, Cell, Column, Figure, Heading, Number, Paragraph, Series, Table
from pirca.report.screening.labels import directions, inputs_table, span
from pirca.report.screening.presenter import Presenter, Row
from pirca.report.workbook import DataColumn, DataSheet
from pirca.screening.hirosawa.assessment import HirosawaResult
from pirca.screening.hirosawa.capacity import CLASSES
from pirca.screening.hirosawa.method import HirosawaMethod
from pirca.screening.hirosawa.standing import E0_FORMULA, IS_FORMULA, factors, site_factors, working_of
from pirca.survey.vocabulary import part_fields

_CHARTED = 25
_SYMBOLS = dict(zip(CLASSES, ("Cmar", "Csc", "Ca", "Cma", "Cw", "Cc"), strict=True))


class HirosawaPresenter(Presenter):
    method: HirosawaMethod
    group_values = MappingProxyType({"mean_index": _("Mean Is"), "min_index": _("Lowest Is")})

    @property
    def result(self) -> HirosawaResult:
        assert isinstance(self.summary.result, HirosawaResult)
        return self.summary.result

    def statements(self) -> Iterator[Words]:
        failing = self._ranked().filter(band="vulnerable")
        if failing.height:
            listed = [
                f"{name} ({'≤ ' * (low < high)}{high:.3f} < {iso:.3f})"
                for name, low, high, iso in failing.select("id", "index_min", "index_max", "iso")
                .head(5)
                .rows()
                if iso
            ]
            if listed:
                yield _("Furthest from passing, by ID (Is < Iso): {buildings}.", buildings=listed)
            yield ngettext(
                "The ground storey governs in {n} building that fails.",
                "The ground storey governs in {n} buildings that fail.",
                failing.filter(governing_storey=1).height,
            )

    def caution(self) -> Words:
        return _(
            "Failing Hirosawa's first level calls for a fuller analysis; it does not mean collapse, and "
            "passing does not certify safety."
        )

    def method_blocks(self) -> Iterator[Block]:
        yield Paragraph(
            _(
                "A building is vulnerable if its capacity Is is below the demand Iso on any storey i of its "
                "n, in either direction. Vf, Vw and Vc are the strengths of the brittle elements, concrete "
                "walls and columns, ΣW the weight carried, F the ductility, SD the configuration and T the "
                "deterioration."
            )
        )
        yield from (E0_FORMULA, IS_FORMULA, self._strengths(), self._modes())
        columns = [*map(Column, ("Eso", "Z", "G", "U", "Iso")), Column(_("Buildings"))]
        rows = [
            [*(number(value, 3) for value in row[:-1]), Number(row[-1])]
            for row in site_factors(self.result).head(30).rows()
        ]
        yield Table(
            self.caption(_("Demand Iso = Eso · Z · G · U")),
            columns,
            rows,
            _("Where Iso was typed, its factors are not shown."),
        )

    def result_blocks(self) -> Iterator[Block]:
        yield from self.band_blocks()
        known = self._ranked().drop_nulls("ratio").head(_CHARTED)
        if known.height > 1:
            series = [
                Series(
                    tag.text,
                    tag.colour,
                    [ratio * (band == key) for ratio, band in known.select("ratio", "band").rows()],
                )
                for key, tag in self.tags.items()
                if key
            ]
            chart = Bars(
                known["id"].to_list(),
                series,
                "Is / Iso",
                [f"{ratio:.2f}" for ratio in known["ratio"]],
                limit=1,
            )
            yield Figure(
                self.caption(_("Capacity over demand of the weakest buildings; 1 or more passes")), chart
            )
        yield from self.group_blocks()

    def advice(self) -> Iterator[Table]:
        kinds = part_fields()["walls"]["kind"].choices
        columns = [
            Column(_("ID"), is_text=True),
            Column(_("Storey")),
            Column(_("Direction")),
            Column("Is"),
            Column("Iso"),
        ]
        columns += [
            Column(_("Wall to add (m)")),
            Column(_("Kind of wall"), 1.2),
            Column(_("Thickness (m)")),
            Column(_("Share of the floor (%)")),
        ]

        def cells(row: Row) -> list[Cell]:
            wall: list[Cell] = [
                Number(row["wall_to_add_m"], 2),
                kinds[row["wall_to_add_kind"]].label,
                Number(row["wall_to_add_thickness_m"], 2),
                Number(row["wall_to_add_floor_pct"], 1),
            ]
            return [
                row["id"],
                Number(row["storey"]),
                directions()[row["direction"]],
                span(row["index_min"], row["index_max"], 3),
                Number(row["iso"], 3),
                *wall,
            ]

        rows = self.result.details["by_storey"].filter(pl.col("wall_to_add_m") > 0)
        caption = _("Wall that would make each storey pass, at unchanged weight: an estimate, not a design")
        table = self.listed(caption, columns, rows, cells)
        limit = _(
            "Where the new walls would take more than a few per cent of the floor, walls alone are not a "
            "practical remedy."
        )
        yield replace(table, note=Joined((limit, table.note or ""), " "))

    def listing(self) -> Iterator[Table]:
        headers: list[Words] = ["SD", "T", "Is", "Iso", _("Storey"), _("Direction"), _("Passes if Iso ≤")]
        columns = [
            Column(_("ID"), is_text=True),
            *(Column(h, 1.5 if h == "Is" else 1) for h in headers),
            Column(_("Vulnerability"), 1.6),
        ]

        def cells(row: Row) -> list[Cell]:
            indices = [
                number(row["sd"], 3),
                number(row["t"], 2),
                span(row["index_min"], row["index_max"], 3),
                number(row["iso"], 3),
            ]
            place: list[Cell] = [Number(row["governing_storey"]), directions()[row["governing_direction"]]]
            return [row["id"], *indices, *place, number(row["turning_iso"], 3), self.tags[row["band"]]]

        yield self.listed(
            _("Lowest Is of each building, with its storey and direction"), columns, self._ranked(), cells
        )

    def annex(self) -> Iterator[Block]:
        spec = self.method.spec
        columns = [
            Column(_("Item"), 3, is_text=True),
            Column(_("Value")),
            Column(_("When it applies"), 6, is_text=True),
        ]
        for caption, items in (
            (_("Factors whose product is SD"), spec.configuration),
            (_("Values whose smallest is T"), spec.deterioration),
        ):
            rows: list[list[Cell]] = [
                [item.name if i == 0 else "", Number(item.values[rule.rank], 3), rule.text]
                for item in items.values()
                for i, rule in enumerate(reversed(item.rules))
            ]
            yield Table(self.caption(caption), columns, rows)

    def pages(self, positions: Sequence[int]) -> Iterator[Iterable[Block]]:
        storeys, spec = self.result.details["by_storey"], self.method.spec
        for position, (inputs, steps) in zip(
            positions, working_of(self.result, positions, self.units), strict=True
        ):
            values = self.result.working.row(position, named=True)
            blocks: list[Block] = [self._storeys(storeys.filter(id=values["id"]))]
            for name, title, items in (("sd", "SD", spec.configuration), ("t", "T", spec.deterioration)):
                found = [] if values.get(name) == values[f"{name}_min"] else factors(items, values)
                rows: list[list[Cell]] = [[f.item.name, span(f.low, f.high, 3), f.reason] for f in found]
                rows.append(
                    [
                        title,
                        span(values[f"{name}_min"], values[f"{name}_max"], 3),
                        "" if found else _("Typed by the surveyor"),
                    ]
                )
                columns = [
                    Column(self.method.fields[name].label, 3, is_text=True),
                    Column(_("Value"), 1.5),
                    Column(_("Decided by"), 5, is_text=True),
                ]
                blocks.append(Table(None, columns, rows, has_total=True))
            blocks += [
                Heading(_("Observations and calculation"), 3, numbered=False),
                inputs_table(inputs, self.units),
            ]
            note = _(
                "E0 and Is are those of the governing storey and direction, with the lowest possible SD and "
                "T."
            )
            yield [*blocks, *steps, Paragraph(note)]

    def result_columns(self, table: pl.DataFrame) -> Iterator[DataColumn]:
        yield from self._indices(table)
        yield from (
            DataColumn(header, table[name], decimals=3)
            for name, header in (("ratio", "Is / Iso"), ("sd", "SD"), ("t", "T"))
        )
        yield DataColumn(_("Governing storey"), table["governing_storey"])
        yield DataColumn(_("Governing direction"), table["governing_direction"], shown_as=directions())
        yield DataColumn(_("Passes if Iso ≤"), table["turning_iso"], decimals=3)
        yield DataColumn(_("Wall to add there (m)"), table["wall_to_add_m"], decimals=2)
        yield DataColumn(_("Wall to add in all (m)"), table["wall_to_add_total_m"], decimals=2)

    def sheets(self) -> Iterator[DataSheet]:
        table, force = self.result.details["by_storey"], shown_unit(UNITS["tf"], self.units)
        kinds = {key: choice.label for key, choice in part_fields()["walls"]["kind"].choices.items()}
        columns = [
            DataColumn(_("ID"), table["id"]),
            DataColumn(_("Storey"), table["storey"], 8),
            DataColumn(_("Direction"), table["direction"], shown_as=directions()),
            DataColumn(f"ΣW ({force.symbol})", table["weight_kn"] * 1e3 / force.in_si, decimals=1),
            *(DataColumn(symbol, table[f"c_{name}"], 9, 3) for name, symbol in _SYMBOLS.items()),
            DataColumn(_("Mode"), table["mode"], 9),
            DataColumn("F", table["f"], 7, 1),
            DataColumn("E0", table["e0"], 9, 3),
            *self._indices(table),
            self.band_column(_("Vulnerability"), table["band"]),
            DataColumn(_("Wall to add (m)"), table["wall_to_add_m"], decimals=2),
            DataColumn(_("Kind of wall"), table["wall_to_add_kind"], shown_as=kinds),
            DataColumn(_("Thickness (m)"), table["wall_to_add_thickness_m"], decimals=2),
        ]
        yield DataSheet(_("Storeys"), columns)

    def _ranked(self) -> pl.DataFrame:
        return self.result.table.sort(
            pl.col("index_max") / pl.col("iso"), nulls_last=True, maintain_order=True
        )

    @staticmethod
    def _indices(table: pl.DataFrame) -> Iterator[DataColumn]:
        yield DataColumn("Is", table["index"], 9, 3)
        if table["index"].null_count():
            yield DataColumn(_("Lowest possible"), table["index_min"], decimals=3)
            yield DataColumn(_("Highest possible"), table["index_max"], decimals=3)
        yield DataColumn("Iso", table["iso"], 9, 3)

    def _storeys(self, storeys: pl.DataFrame) -> Table:
        present = [name for name in CLASSES if storeys[f"c_{name}"].sum()]
        headers: list[Words] = [
            _("Storey"),
            _("Direction"),
            "ΣW",
            *(_SYMBOLS[name] for name in present),
            _("Mode"),
            "F",
            "E0",
        ]
        columns = [
            *(Column(header, 1.3 if i in (1, 2) else 0.9) for i, header in enumerate(headers)),
            Column("Is", 1.8),
            Column("Iso"),
            Column(_("Vulnerability"), 2),
        ]
        rows: list[list[Cell]] = [
            [
                Number(row["storey"]),
                directions()[row["direction"]],
                with_unit(row["weight_kn"] * 1e3, UNITS["tf"], self.units),
                *(Number(row[f"c_{name}"], 3) for name in present),
                row["mode"],
                Number(row["f"], 1),
                Number(row["e0"], 3),
                span(row["index_min"], row["index_max"], 3),
                number(row["iso"], 3),
                self.tags[row["band"]],
            ]
            for row in storeys.iter_rows(named=True)
        ]
        return Table(None, columns, rows)

    def _strengths(self) -> Table:
        spec, s = self.method.spec, self.method.spec.strengths

        def stress(*values: float | None) -> Words:
            return Joined(
                (", ".join(dict.fromkeys(f"{v:g}" for v in values if v)), UNITS[s.unit].symbol, "· βc"), " "
            )

        cracking = "0.6 (0.45 v′m + 0.25 σ0)"
        masonry: list[list[Cell]] = [
            [_("Infill walls"), "Cmar", "0.6 · 0.85 v′m"],
            [_("Unconfined walls"), "Ca", cracking],
            [_("Confined walls"), "Cma", cracking],
        ]
        concrete: list[list[Cell]] = [
            [_("Short columns, h0 / D ≤ 2"), "Csc", stress(s.short_column)],
            [
                _("Concrete walls, by end columns, steel and slenderness"),
                "Cw",
                stress(
                    s.wall_heavily_reinforced,
                    s.wall_two_end_columns,
                    s.wall_one_end_column,
                    s.wall_squat,
                    s.wall_slender,
                ),
            ],
            [_("Columns, ordinary and slender"), "Cc", stress(s.column, s.slender_column)],
        ]
        rows = (
            masonry[2:] if self.method.adds_directions else [*masonry[: 3 * spec.counts_masonry], *concrete]
        )
        columns = [
            Column(_("Element"), 4, is_text=True),
            Column(_("Index")),
            Column(_("Mean shear stress"), 3),
        ]
        note = _(
            "Each index is the stress times the section of its elements, over ΣW. σ0 is the axial stress, "
            "and βc a factor for f′c."
        )
        return Table(self.caption(_("Strength of each class of element")), columns, rows, note)

    def _modes(self) -> Table:
        governed = {"A": _("Masonry, infills or short columns"), "B": _("Concrete walls"), "C": _("Columns")}
        rows: list[list[Cell]] = [
            [mode, text, *(Number(alpha, 1) for alpha in self.method.spec.modes[mode])]
            for mode, text in governed.items()
        ]
        columns = [
            Column(_("Mode")),
            Column(_("Governed by"), 4, is_text=True),
            *map(Column, ("α1", "α2", "α3")),
        ]
        note = _(
            "F is {f:g} with infills, unconfined walls or short columns, and otherwise 1.",
            f=self.method.spec.brittle_ductility,
        )
        return Table(
            self.caption(_("Failure modes")), columns, [] if self.method.adds_directions else rows, note
        )
