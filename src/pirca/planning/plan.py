"""The plan: which houses to retrofit with the budget, and what that achieves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.problems import ROW, Problem
from pirca.planning.benefits import HARMS
from pirca.planning.candidates import Candidates
from pirca.planning.doubts import Stability, stability_of
from pirca.planning.packages import PACKAGES
from pirca.planning.selection import NONE, Ladder, Selection, climbed, ladder, select, taken
from pirca.planning.terms import Terms
from pirca.risk.shaking import Array, Positions
from pirca.survey.model import Survey, described, exactly

_SHOWN = (
    "model",
    "basis",
    "lacks",
    "flags",
    "pga_g",
    "target_pga_g",
    "governing_storey",
    "governing_direction",
    "damage_ratio",
    "damage_ratio_min",
    "damage_ratio_max",
    "level",
    "index_pct",
)


@dataclass(frozen=True, eq=False)
class Plan:
    survey: Survey
    terms: Terms
    rows: pl.DataFrame  # one for each of the survey's buildings; `model` is null where it was rejected
    candidates: Candidates
    problems: Sequence[Problem]
    assumptions: Sequence[Assumption]

    @cached_property
    def benefits(self) -> Array:
        """By building and package; 0 for one that is not offered, as none is that would cost lives."""
        avoided = self._avoided(self.terms.per_year)
        found, is_harmful = avoided[:, HARMS.index(self.terms.harm)], avoided[:, HARMS.index("deaths")] < 0
        return np.where((self.candidates.costs > 0) & (found > 0) & ~is_harmful, found, 0)

    @cached_property
    def costs(self) -> Array:
        return np.asarray(self.candidates.costs * (self.benefits > 0))

    @cached_property
    def selection(self) -> Selection:
        return select(self.costs, self.benefits, self.terms.budget)

    @cached_property
    def stability(self) -> Stability:
        sampled = self.candidates.harms.sampled
        return stability_of(
            self.costs,
            sampled[..., :1] - sampled[..., 1:],
            self.terms.budget,
            self.selection,
            self.terms.seed,
        )

    @cached_property
    def by_worth(self) -> Ladder:
        return ladder(self.costs, self.benefits)

    @cached_property
    def by_index(self) -> Ladder:
        """The usual way: the most vulnerable first, each with its best package for the money."""
        choices = self._best_value
        order = self.rows["v"].arg_sort(descending=True, nulls_last=True).to_numpy().astype(np.intp)
        order = order[choices[order] != NONE]
        return Ladder(
            order,
            np.full(len(order), NONE),
            choices[order],
            *(taken(each, choices)[order] for each in (self.costs, self.benefits)),
        )

    @cached_property
    def results(self) -> pl.DataFrame:
        """With ROW. A house that is not selected shows its best package for the money."""
        is_selected, rows = self.selection.choices != NONE, self.rows
        shown = np.where(is_selected, self.selection.choices, self._best_value)
        table = rows.select(ROW, "id", selected=pl.Series(is_selected), **self._of_packages(shown))
        table = table.with_columns(
            priority=pl.when("selected")
            .then(pl.col("benefit") / pl.col("cost"))
            .rank("ordinal", descending=True),
            selected_share=pl.Series(self.stability.chosen),
            life_safety_pga_g=pl.Series(self.candidates.safe_pgas[:, 0], nan_to_null=True),
            **rows.select(_SHOWN).to_dict(),
        ).filter(pl.col("model").is_not_null())
        listed = self.survey.buildings.frame
        if (members := self.survey.members).height:  # they go with their block, whose row has the cost
            blocks = (
                table.drop(ROW, pl.selectors.contains("_avoided"))
                .rename({"id": "row_block"})
                .with_columns(cost=0.0, benefit=0.0)
            )
            table = pl.concat(
                [table, members.select(ROW, "id", "row_block").join(blocks, "row_block").drop("row_block")],
                how="diagonal",
            )
            listed = pl.concat([listed, members], how="diagonal")
        about = described(listed, self.survey.buildings.frame.columns, table.columns)
        return (
            table.join(listed.select(ROW).with_columns(**about), ROW)
            .select(*table.columns, *map(exactly, about))
            .sort(ROW)
        )

    @cached_property
    def packages(self) -> pl.DataFrame:
        """A row for each that is offered."""
        each = (
            self.rows.select(
                ROW,
                "id",
                selected=pl.Series(self.selection.choices == i),
                **self._of_packages(np.full(self.rows.height, i)),
            )
            for i in range(len(PACKAGES))
        )
        return pl.concat(each).filter(pl.col("cost") > 0).sort(ROW, maintain_order=True).drop(ROW)

    @cached_property
    def works(self) -> pl.DataFrame:
        return self._with_ids(self.candidates.works).join(
            self.packages.select("id", "package", "selected"), ["id", "package"], maintain_order="left"
        )

    @cached_property
    def capacities(self) -> pl.DataFrame:
        return self._with_ids(self.candidates.capacities).with_columns(
            exceeds_capacity=pl.col("roof_m") > pl.col("ultimate_roof_m")
        )

    @cached_property
    def visits(self) -> pl.DataFrame:
        """Tests, from the likeliest to change a decision. Then visits, from the house that its index
        finds worst.
        """
        stability, rows = (
            self.stability,
            self.rows.with_columns(_is_selected=pl.Series(self.selection.choices != NONE)),
        )
        facts, harm = self.terms.model.facts.buildings, pl.col(self.terms.harm)
        tests = rows.select(
            "id",
            action=pl.lit("test"),
            reason=pl.when(facts["_vm_assumed"])
            .then(pl.lit("masonry"))
            .when(facts["_ties_assumed"])
            .then(pl.lit("bars"))
            .otherwise(pl.lit("concrete")),
            change_share=pl.Series(stability.changes),
            worth=pl.Series(stability.worth),
        ).filter(pl.col("change_share") > 0)
        is_left = pl.Series(self.candidates.safe_pgas[:, 0] < rows["target_pga_g"].to_numpy()) & pl.Series(
            self._best_value == NONE
        )
        reason = pl.coalesce("lacks", "flags", pl.when(is_left).then(pl.lit("no_package")))
        area = pl.col("floor_area").replace(0, None) * pl.col("_count")
        visits = (
            rows.with_columns(reason=reason)
            .filter(pl.col("model").is_not_null(), ~pl.col("_is_selected"), pl.col("reason").is_not_null())
            .sort(
                harm / area.fill_null(area.median()).fill_null(1),
                descending=True,
                nulls_last=True,
                maintain_order=True,
            )
            .select("id", action=pl.lit("visit"), reason="reason", harm_by_index=harm)
        )
        ranked = (tests.sort("change_share", "worth", descending=True, maintain_order=True), visits)
        return pl.concat((each.with_row_index("rank", 1) for each in ranked), how="diagonal")

    @cached_property
    def totals(self) -> dict[str, float | None]:
        choices, budget, stability = self.selection.choices, self.terms.budget, self.stability
        is_selected, is_modelled = (
            choices != NONE,
            self.rows["model"].eq_missing(self.terms.model.name).to_numpy(),
        )
        houses, offered = self.rows["_houses"].fill_null(0).to_numpy(), self.costs[self.costs > 0]
        found = {
            "budget": budget,
            "cost": taken(self.costs, choices).sum(),
            "selected": is_selected.sum(),
            "houses_selected": houses[is_selected].sum(),
            "short_of_target": (is_selected & (taken(self._meets, choices) == 0)).sum(),
            "modelled": is_modelled.sum(),
            "with_a_package": self.benefits.any(axis=1).sum(),
            "benefit": taken(self.benefits, choices).sum(),
            **dict(
                zip(("benefit_min", "benefit_max"), np.quantile(stability.totals, (0.1, 0.9)), strict=True)
            ),
            "benefit_bound": self.selection.bound,
            "benefit_by_index": taken(self.benefits, climbed(self.by_index, len(choices), budget)).sum(),
            "cheapest_package": offered.min() if offered.size else np.nan,
            "cost_of_all": self.by_worth.costs.sum(),
            "stability": stability.chosen[is_selected].mean() if is_selected.any() else np.nan,
            "regret": stability.regrets.mean(),
        }
        for i, harm in enumerate(HARMS):
            before = np.where(
                is_modelled, self.candidates.harms.scenario[:, i, 0], self.rows[harm].to_numpy()
            )
            known = np.nan if np.isnan(before).all() else 1
            found[harm] = known * np.nansum(before)
            for suffix, per_year in (("", False), ("_per_year", True)):
                found[f"{harm}_avoided{suffix}"] = known * taken(self._avoided(per_year)[:, i], choices).sum()
        return {name: None if np.isnan(value) else np.asarray(value).item() for name, value in found.items()}

    @cached_property
    def _best_value(self) -> Positions:
        return np.where(self.benefits.any(axis=1), (self.benefits / self.costs.clip(1)).argmax(axis=1), NONE)

    @cached_property
    def _meets(self) -> Array:
        return np.asarray(self.candidates.safe_pgas[:, 1:] >= self.rows["target_pga_g"].to_numpy()[:, None])

    def _avoided(self, per_year: bool) -> Array:
        harms = self.candidates.harms.yearly if per_year else self.candidates.harms.scenario
        return np.asarray(harms[..., :1] - harms[..., 1:])

    def _of_packages(self, choices: Positions) -> dict[str, pl.Series]:
        def chosen(values: Array) -> pl.Series:
            return pl.Series(np.where(choices == NONE, np.nan, taken(values, choices)), nan_to_null=True)

        return {
            "package": pl.Series([*PACKAGES, None]).gather(choices),
            "cost": pl.Series(taken(self.costs, choices), dtype=pl.Float64),
            "benefit": pl.Series(taken(self.benefits, choices), dtype=pl.Float64),
            "reaches_target": chosen(self._meets).cast(pl.Boolean),
            "life_safety_pga_after_g": chosen(self.candidates.safe_pgas[:, 1:]),
            **{
                f"{harm}_avoided{suffix}": chosen(self._avoided(per_year)[:, i])
                for suffix, per_year in (("", False), ("_per_year", True))
                for i, harm in enumerate(HARMS)
            },
        }

    def _with_ids(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows.select(self.rows["id"].gather(rows["_position"]), pl.exclude("_position")).drop_nulls(
            "id"
        )
