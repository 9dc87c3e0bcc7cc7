"""An index's method file: its shape, and the checks that it makes sense."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field as Constraint

from pirca.core.data_files import Bilingual, Entry, Fault, validated
from pirca.core.messages import Joined, Language, Text, Words, _
from pirca.screening.method import (
    Amount,
    Band,
    Method,
    MethodFile,
    Rule,
    check_among,
    check_rules,
    inputs_in,
    prepared,
    with_needs,
)
from pirca.survey.vocabulary import GRADES, building_fields, grade_field


class Defect(Entry):
    when: str
    text: Bilingual
    recommendation: Bilingual
    advice: Bilingual | None = None


class Parameter(Entry):
    name: Bilingual
    scores: Annotated[list[Amount], Constraint(min_length=2, max_length=len(GRADES))]
    weight: Amount
    rules: Annotated[list[Rule], Constraint(max_length=100)] = []  # noqa: RUF012
    caveat: Bilingual | None = None
    # "worsens": it may reach the worst class unless it can be computed. "regraded": only where measured.
    with_added_storey: Literal["unchanged", "regraded", "worsens"] = "unchanged"
    defect_from: Literal["B", "C", "D"] = "B"
    recommendation: Bilingual | None = None
    advice: Bilingual | None = None
    defects: list[Defect] = []  # noqa: RUF012

    @property
    def points(self) -> list[float]:
        return [score * self.weight for score in self.scores]

    @property
    def conditions(self) -> list[str]:
        return [*(rule.when for rule in self.rules if rule.when), *(defect.when for defect in self.defects)]

    def is_defect(self, rank: int) -> bool:
        return rank >= GRADES.index(self.defect_from) and self.points[rank] > self.points[0]

    def meaning(self, rank: int) -> Text:
        """What a class stands for: any of its rules."""
        texts = [rule.text for rule in self.rules if rule.rank == rank] or [Text(GRADES[rank], GRADES[rank])]

        def joined(lang: Language) -> str:
            first, *others = (text.render(lang) for text in texts)
            others = [text[0].lower() + text[1:] if text[1:2].islower() else text for text in others]
            return _("; or ").render(lang).join([first, *others])

        return Text(joined("en"), joined("es"))


class IndexFile(MethodFile):
    material: Literal["masonry", "concrete"] = "masonry"
    systems: list[str] = ["masonry", "confined_masonry", "unconfined_masonry"]  # noqa: RUF012
    outputs: list[str] = []  # noqa: RUF012
    bands_in: Literal["percent", "points"] = "percent"
    bands: Annotated[list[Band], Constraint(min_length=2, max_length=8)]
    parameters: Annotated[
        dict[Annotated[str, Constraint(pattern=r"^p[1-9][0-9]?$")], Parameter], Constraint(min_length=1)
    ]


@dataclass(frozen=True)
class IndexMethod(Method):
    spec: IndexFile

    @property
    def bands(self) -> Sequence[Band]:
        return self.spec.bands

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return dict(sorted(self.spec.parameters.items(), key=lambda item: int(item[0][1:])))

    @property
    def maximum(self) -> float:
        return sum(parameter.points[-1] for parameter in self.parameters.values())

    def inputs_of(self, key: str) -> list[str]:
        """Every observation and quantity on which a parameter's rules or defects may draw."""
        return with_needs(inputs_in(*self.parameters[key].conditions), self.spec)

    def title_of(self, key: str) -> Words:
        return Joined((key.upper(), self.parameters[key].name), " ")


def index_method(data: Mapping[str, Any], fault: Fault) -> IndexMethod:
    spec = validated(IndexFile, data, fault)
    check_among("outputs", spec.outputs, set(spec.quantities) - set(building_fields()), fault)
    _check_scale(spec, fault)
    grades = [grade_field(number) for number in sorted(int(key[1:]) for key in spec.parameters)]
    conditions = {f"parameters.{key}": parameter.conditions for key, parameter in spec.parameters.items()}
    return IndexMethod(spec, grades, *prepared(spec, grades, conditions, spec.outputs, fault))


def _check_scale(spec: IndexFile, fault: Fault) -> None:
    for key, parameter in spec.parameters.items():
        if parameter.scores != sorted(parameter.scores):
            raise fault(
                f"parameters.{key}.scores", _("List the scores from class A on, none below the one before.")
            )
        check_rules(f"parameters.{key}.rules", parameter.rules, len(parameter.scores), fault)
    maximum = sum(parameter.points[-1] for parameter in spec.parameters.values())
    if not maximum:
        raise fault("parameters", _("All scores or weights are zero. Give them values."))
    limits = [band.limit for band in spec.bands[:-1] if (band.below is None) != (band.up_to is None)]
    top = 100 if spec.bands_in == "percent" else maximum
    is_rising = all(a is not None and b is not None and a < b for a, b in pairwise([*limits, top]))
    is_closed = len(limits) == len(spec.bands) - 1 and spec.bands[-1].limit is None
    if not (is_rising and is_closed and len({band.key for band in spec.bands}) == len(spec.bands)):
        raise fault(
            "bands",
            _(
                "List the bands from the lowest, each with its own key. Each but the last needs “below” or "
                "“up_to”, rising and under {top:g}.",
                top=top,
            ),
        )
