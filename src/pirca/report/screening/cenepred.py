"""How a CENEPRED evaluation is shown."""

from collections.abc import Iterable, Iterator, Sequence
from types import MappingProxyType

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.report.common import percent
from pirca.report.document import Block, Cell, Column, Heading, Number, Paragraph, Table
from pirca.report.screening.cenepred_tables import (
    control_labels,
    level_tags,
    limits_table,
    outcome_names,
    risk_matrix_table,
    weight_tables,
)
from pirca.report.screening.labels import span
from pirca.report.screening.presenter import Presenter, Row
from pirca.report.workbook import DataColumn, DataSheet
from pirca.screening.cenepred.answers import BEST_RANK, WORST_RANK
from pirca.screening.cenepred.assessment import HIGH, LOW, CenepredSummary
from pirca.screening.cenepred.method import LEVELS, CenepredMethod


class CenepredPresenter(Presenter):
    summary: CenepredSummary
    method: CenepredMethod
    group_values = MappingProxyType({"mean_index": _("Mean V"), "max_index": _("Highest V")})

    @property
    def outcomes(self) -> list[str]:
        return self.summary.result.outcomes

    def statements(self) -> Iterator[Words]:
        table = self.summary.result.table
        if table["index"].count():
            low, high = table["index"].min(), table["index"].max()
            value = (
                _("The vulnerability value V is {value:.3f}.", value=low)
                if low == high
                else _("The vulnerability value V ranges from {low:.3f} to {high:.3f}.", low=low, high=high)
            )
            yield Joined((value, _("It is a score, not a share of buildings.")), " ")
        for name in self.outcomes[1:]:
            tags = level_tags(name)
            found = [
                _("{level} in {count}", level=tags[s.key].text, count=s.count)
                for s in reversed(self.summary.levels[name])
                if s.count
            ]
            yield _(
                "{symbol}: {meaning}",
                symbol=outcome_names()[name],
                meaning=Joined((Joined(tuple(found), "; "), "."), ""),
            )

    def caution(self) -> Words:
        return _(
            "A CENEPRED risk evaluation is valid only when an accredited evaluator has completed and signed "
            "it."
        )

    def method_blocks(self) -> Iterator[Block]:
        yield Paragraph(self.explanation())
        yield from (self.limits(name) for name in self.outcomes)
        if "risk" in self.outcomes:
            yield risk_matrix_table(self.method)

    def explanation(self) -> Words:
        if self.method.spec.fixed_limits:
            return _(
                "Each parameter takes the weight of its descriptor. The annex gives the weights, and how "
                "each group combines its parts."
            )
        return _(
            "Each parameter takes the weight of one of five descriptors, rank 1 being the worst, and each "
            "group is the weighted sum of its parts. A level's limits are the values of the tree when every "
            "parameter has the same rank. Risk is hazard times vulnerability, and its limits are the "
            "products of theirs."
        )

    def limits(self, name: str) -> Table:
        return limits_table(self.method, name, self.summary.typical.get(name, {}))

    def result_blocks(self) -> Iterator[Block]:
        yield from self.band_blocks()
        yield from (self.levels_table(name) for name in self.outcomes[1:])
        yield from self.group_blocks()
        if self.summary.unanswered:
            yield from (self.heading(_("Missing data")), self.unanswered_table())

    def levels_table(self, name: str) -> Table:
        rows: list[list[Cell]] = [
            [
                level_tags(name)[s.key],
                Number(s.count),
                Number(100 * s.share, 1),
                f"{percent(s.low)} – {percent(s.high)}",
            ]
            for s in self.summary.levels[name]
        ]
        columns = [
            Column(outcome_names()[name]),
            Column(_("Lots")),
            Column(_("Share (%)")),
            Column(_("95 % interval")),
        ]
        caption = self.caption(_("Lots per level: {outcome}", outcome=outcome_names()[name]))
        note = _("Each upper end counts the undetermined buildings that could be in that band.")
        return Table(caption, columns, rows, note=note if self.summary.levels[name][-1].key is None else None)

    def unanswered_table(self) -> Table:
        rows: list[list[Cell]] = [
            [self.method.label(key), Number(count)] for key, count in self.summary.unanswered.items()
        ]
        return Table(
            self.caption(_("Parameters without an answer")),
            [Column(_("Parameter"), 4, is_text=True), Column(_("Lots"))],
            rows,
        )

    def listing(self) -> Iterator[Table]:
        result = self.summary.result
        columns = [Column(_("ID"), is_text=True)]
        for name in self.outcomes:
            columns += [Column(name[0].upper().replace("H", "P"), 1.2), Column(outcome_names()[name], 1.2)]

        def cells(row: Row) -> list[Cell]:
            return [row["id"], *(cell for name in self.outcomes for cell in self._outcome(row, name))]

        rows = result.working.with_columns(result.table.select("^.*band$")).sort(
            LOW + self.outcomes[-1], descending=True, maintain_order=True
        )
        yield self.listed(_("Values and levels of each lot, the highest first"), columns, rows, cells)

    def annex(self) -> Iterator[Block]:
        return weight_tables(self.method, *self.method.roots)

    def pages(self, positions: Sequence[int]) -> Iterator[Iterable[Block]]:
        result, method = self.summary.result, self.method
        for position in positions:
            row = result.working.row(position, named=True) | result.table.row(position, named=True)
            outcomes: list[list[Cell]] = [
                [outcome_names()[name], *self._outcome(row, name)] for name in self.outcomes
            ]
            answers: list[list[Cell]] = []
            for key in method.leaves(*method.roots):
                worst, best = row[WORST_RANK + key], row[BEST_RANK + key]
                label = (
                    method.spec.parameters[key].descriptors[worst - 1].label
                    if worst == best
                    else _("Not known")
                )
                answers.append(
                    [method.label(key), label, span(worst, best, 0), span(row[LOW + key], row[HIGH + key], 3)]
                )
            columns = [
                Column(_("Parameter"), 4, is_text=True),
                Column(_("Descriptor"), 4, is_text=True),
                Column(_("Rank")),
                Column(_("Weight"), 1.5),
            ]
            steps: list[Block] = [*result.steps(position)]
            if steps:
                steps.insert(0, Heading(_("Calculation"), 3, numbered=False))
            yield [
                Table(None, [Column(""), Column(_("Value")), Column(_("Level"))], outcomes),
                Table(None, columns, answers),
                *steps,
            ]

    def summary_tables(self) -> Iterator[Table]:
        yield from super().summary_tables()
        yield from (self.levels_table(name) for name in self.outcomes[1:])

    def result_columns(self, table: pl.DataFrame) -> Iterator[DataColumn]:
        yield DataColumn("V", table["index"], 9, 3)
        if table["index"].null_count():
            yield DataColumn(_("Lowest possible"), table["index_min"], decimals=3)
            yield DataColumn(_("Highest possible"), table["index_max"], decimals=3)
        if "risk" in self.outcomes:
            for name, symbol in (("hazard", "P"), ("risk", "R")):
                yield DataColumn(symbol, table[name], 9, 4)
                yield DataColumn(outcome_names()[name], table[f"{name}_band"], 15, shown_as=level_tags(name))
            yield DataColumn(_("Acceptability"), table["acceptability"], 15, shown_as=control_labels())
            yield DataColumn(_("Priority"), table["priority"])

    def sheets(self) -> Iterator[DataSheet]:
        table = self.summary.result.details["trees"]
        nodes = (
            DataColumn(self.method.label(c.name), c, 18, 3 if c.dtype.is_float() else 0)
            for c in table.drop("id", "method")
        )
        yield DataSheet(_("Tree"), [DataColumn(_("ID"), table["id"]), *nodes])

    def commonest(self, name: str) -> list[Words]:
        """More than one level if they tie."""
        shares = [share for share in self.summary.levels[name] if share.key in LEVELS and share.count]
        most = max((share.count for share in shares), default=0)
        return [level_tags(name)[share.key].text for share in reversed(shares) if share.count == most]

    @staticmethod
    def _outcome(row: Row, name: str) -> tuple[Cell, Cell]:
        value = span(row[LOW + name], row[HIGH + name], 4 if name == "risk" else 3)
        return value, level_tags(name)[row["band" if name == "vulnerability" else f"{name}_band"]]
