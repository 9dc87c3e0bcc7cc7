"""The tables of a scenario's totals."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.report.common import group_name, number
from pirca.report.document import Cell, Column, Number, Table
from pirca.report.scenario.labels import in_percent, level_tags, rough, state_tags
from pirca.risk.evaluation import state_columns
from pirca.risk.models import DamageModel
from pirca.risk.scenario import Scenario
from pirca.risk.shaking import Shaking
from pirca.risk.totals import LEVEL_TOTALS, SMALLEST_AREA
from pirca.survey.groupings import Grouping

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Totals:
    scenario: Scenario
    currency: str

    @property
    def cost_header(self) -> Words:
        return Joined((_("Repair cost"), f"({self.currency})"), " ") if self.currency else _("Repair cost")

    def each(self, shaking: Shaking | None = None) -> Iterator[tuple[Shaking, DamageModel, Row]]:
        setup = self.scenario.setup
        for one in [shaking] if shaking else setup.shakings:
            yield from (
                (one, model, total) for model in setup.models if (total := self.scenario.total(one, model))
            )

    def damage(self) -> Table:
        columns = [
            Column(_("Buildings"), 1.5),
            Column(_("Mean repair ratio (%)"), 1.3),
            Column(_("Mean grade (0 to 5)")),
        ]
        columns += [
            Column(tag.text, 1.25)
            for tag in level_tags(self.scenario.setup.coefficients.level_limits).values()
        ]
        note = _(
            "Each building is counted at the level of its own expected repair ratio. Total damage is not "
            "collapse."
        )
        return self._by_model(_("Buildings per level of damage"), columns, _damage_cells, note)

    def consequences(self) -> Table:
        columns = [Column(self.cost_header, 1.5), Column(_("Uninhabitable houses"), 1.45), *_people()]
        return self._by_model(_("Cost and people affected"), columns, _consequence_cells, _people_note())

    def states(self, model: DamageModel) -> Table:
        names = [name.removeprefix("p_") for name in state_columns(model)]
        rows: list[list[Cell]] = [
            [shaking.label, *(number(total[name], 1) for name in names)]
            for shaking, each, total in self.each()
            if each is model
        ]
        columns = [Column(_("Shaking"), 2, is_text=True), *(Column(tag.text) for tag in state_tags(model))]
        note = _("The sum of each building's probability, so the figures are not whole numbers.")
        return Table(
            _("Expected buildings in each damage state, by “{model}”", model=model.name), columns, rows, note
        )

    def by_group(self, grouping: Grouping, shaking: Shaking, limit: int) -> Table:
        groups = self.groups(grouping, shaking)
        columns = [
            Column(grouping.label, 1.5, is_text=True),
            Column(_("Buildings"), 1.4),
            Column(_("Mean repair ratio (%)"), 1.25),
            Column(_("With total damage")),
            Column(self.cost_header, 1.4),
            Column(_("Uninhabitable houses"), 1.45),
            *_people(),
        ]
        rows: list[list[Cell]] = [
            [
                group_name(grouping, row["group"]),
                Number(row["buildings"]),
                in_percent(row["damage_ratio"]),
                number(row[LEVEL_TOTALS[-1]], 0),
                *_consequence_cells(row),
            ]
            for row in groups.head(limit).iter_rows(named=True)
        ]
        cut = _("The first {shown} of {total} groups.", shown=len(rows), total=groups.height)
        caption = _(
            "By “{name}”, the most damaged first: {shaking}, “{model}”",
            name=grouping.label,
            shaking=shaking.label,
            model=self.scenario.lead.name,
        )
        return Table(
            caption,
            columns,
            rows,
            Joined((cut, _people_note()), " ") if groups.height > limit else _people_note(),
        )

    def groups(self, grouping: Grouping, shaking: Shaking) -> pl.DataFrame:
        rows = self.scenario.totals.filter(
            by=grouping.name, shaking=shaking.name, model=self.scenario.lead.name
        )
        return rows.sort("damage_ratio", descending=True, nulls_last=True, maintain_order=True)

    def by_relation(self) -> Table:
        setup, found = self.scenario.setup, self.scenario.by_relation
        shakings = [shaking for shaking in setup.shakings if found.get(shaking.name)]
        rows: list[list[Cell]] = [
            [
                _("{name} (used)", name=name) if name == setup.relation else name,
                *(in_percent(found[s.name].get(name)) for s in shakings),
            ]
            for name in (setup.coefficients.relations if shakings else ())
        ]
        columns = [Column(_("Relation"), 1.6, is_text=True), *(Column(shaking.label) for shaking in shakings)]
        models = list(dict.fromkeys(setup.converting(shaking)[0].name for shaking in shakings))
        caption = _(
            "Mean repair ratio (%) by “{model}” under each relation between PGA and intensity", model=models
        )
        return Table(caption, columns, rows, _("None of them was calibrated in Peru or Colombia."))

    def by_event(self) -> Table:
        rows: list[list[Cell]] = []
        for shaking, model, total in self.each():
            if shaking.events > 1 and total["damage_ratio"] is not None:
                ratios, costs = np.quantile(
                    self.scenario.by_event[shaking.name, model.name], [0.05, 0.5, 0.95], axis=1
                ).T
                shown = [rough(cost, 3) if total["loss"] is not None else None for cost in costs]
                rows.append([model.name, Number(shaking.events), *map(in_percent, ratios), *shown])
        shares = ("5 %", "50 %", "95 %")
        columns = [Column(_("Model"), 1.6, is_text=True), Column(_("Events"), 0.8)]
        columns += [
            Column(Joined((name, share), ", "), 1.2)
            for name in (_("Mean repair ratio (%)"), self.cost_header)
            for share in shares
        ]
        return Table(_("Spread over the events, by percentile"), columns, rows)

    def _by_model(
        self, caption: Words, columns: Sequence[Column], cells: Callable[[Row], Sequence[Cell]], note: Words
    ) -> Table:
        rows: list[list[Cell]] = [
            [shaking.label, f"{model.name} *" if total["by_other_model"] else model.name, *cells(total)]
            for shaking, model, total in self.each()
        ]
        if any(total["by_other_model"] for _shaking, _model, total in self.each()):
            other = _(
                "* The buildings that this model does not cover, or has too little data for, are counted as "
                "“macroseismic” finds them."
            )
            note = Joined((note, other), " ")
        first = [Column(_("Shaking"), 1.7, is_text=True), Column(_("Model"), 1.9, is_text=True)]
        return Table(caption, [*first, *columns], rows, note)


def _damage_cells(total: Row) -> list[Cell]:
    levels = (number(total[name], 0) for name in LEVEL_TOTALS)
    return [
        Number(total["buildings"]),
        in_percent(total["damage_ratio"]),
        number(total["mean_grade"], 2),
        *levels,
    ]


def _consequence_cells(total: Row) -> list[Cell]:
    return [
        rough(total["loss"], 3),
        *(rough(total[name]) for name in ("uninhabitable", "displaced", "injured", "dead")),
    ]


def _people() -> list[Column]:
    return [Column(_("Displaced"), 1.45), Column(_("Injured"), 0.9), Column(_("Dead"), 0.9)]


def _people_note() -> Words:
    return _(
        "Rounded: they are orders of magnitude. A dash means that values or occupants are missing; "
        "casualties are not given for fewer than {count} surveyed buildings.",
        count=SMALLEST_AREA,
    )
