"""A Hirosawa method file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field as Constraint

from pirca.core.data_files import Bilingual, Entry, Fault, validated
from pirca.core.messages import _
from pirca.core.units import UNITS
from pirca.screening.method import Amount, Key, Method, MethodFile, Rule, check_rules, prepared
from pirca.survey.vocabulary import method_fields

Positive = Annotated[float, Constraint(gt=0, le=1e3, strict=True)]
Alphas = Annotated[list[Amount], Constraint(min_length=3, max_length=3)]


class Item(Entry):
    """One factor of SD, or one group of T: its value for each class, from A on."""

    name: Bilingual
    values: Annotated[list[Positive], Constraint(min_length=2, max_length=4)]
    rules: Annotated[list[Rule], Constraint(min_length=1, max_length=100)]


class Strengths(Entry):
    """Mean shear stresses of concrete members, before the factor for the concrete's strength."""

    unit: Literal["kgf/cm2", "MPa"]
    short_column: Positive
    column: Positive
    slender_column: Positive
    slender_from: Positive  # h0 / D
    slender_includes_limit: bool
    wall_heavily_reinforced: Positive  # two end columns, 1.2 % of steel and height / length > 2
    wall_two_end_columns: Positive
    wall_one_end_column: Positive | None = None
    wall_squat: Positive
    wall_slender: Positive

    @property
    def scale(self) -> float:
        return UNITS[self.unit].in_si


class HirosawaFile(MethodFile):
    # "sacsamarca" is that study's arithmetic: no directions, a fixed axial stress, and its own weight.
    procedure: Literal["standard", "sacsamarca"] = "standard"
    counts_masonry: bool = True
    most_storeys: Positive | None = None  # a taller building gets a warning
    strengths: Strengths
    modes: dict[str, Alphas]
    brittle_ductility: Positive
    configuration: dict[Key, Item]
    deterioration: dict[Key, Item]


@dataclass(frozen=True)
class HirosawaMethod(Method):
    spec: HirosawaFile

    @property
    def items(self) -> dict[str, Item]:
        return self.spec.configuration | self.spec.deterioration

    @property
    def adds_directions(self) -> bool:
        return self.spec.procedure == "sacsamarca"


def hirosawa_method(data: Mapping[str, Any], fault: Fault) -> HirosawaMethod:
    spec = validated(HirosawaFile, data, fault)
    conditions = {}
    for group, items in (("configuration", spec.configuration), ("deterioration", spec.deterioration)):
        for key, item in items.items():
            check_rules(f"{group}.{key}.rules", item.rules, len(item.values), fault)
            if item.values != sorted(item.values, reverse=True):
                raise fault(
                    f"{group}.{key}.values", _("List the values from class A on, none above the one before.")
                )
            conditions[f"{group}.{key}"] = [rule.when for rule in item.rules if rule.when]
    needed = ("concrete_factor", "weight_per_area", "height")
    missing = [f"quantities.{name}" for name in needed if name not in spec.quantities]
    missing += [f"modes.{mode}" for mode in "ABC" if mode not in spec.modes]
    if missing:
        raise fault(missing[0], _("This key is missing. Add it."))
    own = list(method_fields("hirosawa").values())
    wanted = [*needed, "vm", "iso", "sd", "t", "f", "brittle_non_bearing", "upper_area", "weight"]
    return HirosawaMethod(spec, own, *prepared(spec, own, conditions, wanted, fault))
