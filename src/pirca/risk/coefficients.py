"""The coefficients of every damage model: the built-in file, and a user's changes to it."""

import tomllib
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator
from pydantic import Field as Constraint

from pirca.core.assumptions import Assumption
from pirca.core.data_files import Bilingual, Entry, Fault, at_key, check_format, merged, validated
from pirca.core.messages import Joined, Words, _
from pirca.screening.method import Name, check_among
from pirca.survey.vocabulary import building_fields

FILE = Path(__file__).with_name("coefficients.toml")
VERSION = 1


def _never_falling(values: list[float]) -> list[float]:
    if values != sorted(values):
        raise ValueError
    return values


def _list_of(length: int) -> Any:
    return Constraint(min_length=length, max_length=length)


Positive = Annotated[float, Constraint(gt=0, le=100)]
Share = Annotated[float, Constraint(ge=0, le=1)]
Shift = Annotated[float, Constraint(ge=-1.1, le=1.1)]
Rising = AfterValidator(_never_falling)
ByGrade = Annotated[list[Share], _list_of(5), Rising]
ByStoreys = Annotated[list[Shift], _list_of(3)]


class Sourced(Entry):
    source: Bilingual
    confirmed: bool = False

    def assumption(self, subject: Words, buildings: int) -> Assumption:
        doubt = _("The values have not been confirmed against the original publication.")
        return Assumption(
            subject, self.source if self.confirmed else Joined((self.source, doubt), " "), buildings
        )


class Lines(Sourced):
    slopes: Annotated[list[Positive], _list_of(11), Rising]
    offsets: Annotated[list[Share], _list_of(11)]


class Trilinear(Sourced):
    a_i: Positive
    b_i: Positive
    a_c: Positive
    b_c: Positive
    gamma: Annotated[float, Constraint(gt=0, le=5)]
    shift: Annotated[float, Constraint(ge=0, le=100)]

    def onset(self, index_pct: Any) -> Any:
        """The PGA in g at which damage begins."""
        return self.a_i * np.exp(-self.b_i * (index_pct + self.shift))

    def collapse(self, index_pct: Any) -> Any:
        return 1 / (self.a_c + self.b_c * (index_pct + self.shift) ** self.gamma)


class Macroseismic(Sourced):
    ductility: Positive
    regional_shift: Shift


class Conversion(Sourced):
    intercept: Shift
    slope: Annotated[float, Constraint(gt=0, le=0.02)]


class BuildingType(Sourced):
    material: Literal["masonry", "concrete", "other"]
    unreinforced: bool = False
    v: Shift
    limits: Annotated[list[Shift], _list_of(2), Rising] = [-0.02, 1.02]  # noqa: RUF012
    by_storeys: ByStoreys = [0, 0, 0]  # noqa: RUF012
    by_storeys_to_code: ByStoreys | None = None
    no_code: Shift = 0


class Relation(Sourced):
    slope: Positive | None = None
    intercept: float = 0
    lines: list[tuple[float, Positive]] = []  # noqa: RUF012


class RepairRatios(Sourced):
    ratios: ByGrade


class Casualties(Entry):
    injured: Annotated[list[Share], _list_of(5)]
    dead: ByGrade


class Consequences(Sourced):
    uninhabitable: ByGrade
    casualties: Casualties
    unreinforced: Casualties | None = None
    concrete: Casualties | None = None


class Coefficients(Entry):
    format: str
    version: int
    return_period_exponent: Annotated[float, Constraint(ge=0.1, le=1)]
    collapse_share: Share
    level_limits: Annotated[list[Share], _list_of(3), Rising]
    yepez: Lines
    trilinear: dict[Name, Trilinear]
    macroseismic: Macroseismic
    index_to_v: Conversion
    types: dict[Name, BuildingType]
    systems: dict[str, str]
    relations: dict[Name, Relation]
    repair_ratios: dict[Name, RepairRatios]
    consequences: dict[Name, Consequences]


def load_coefficients(file: str = FILE.name, changes: Mapping[str, Any] | None = None) -> Coefficients:
    data = built_in = tomllib.loads(FILE.read_text(encoding="utf-8"))
    if changes is not None:
        check_format(file, changes, "coefficients", VERSION)
        data = merged(built_in, changes, {"lines": "slope"})
        _mark_changes(file, built_in, data)
    fault: Fault = partial(at_key, file)
    found = validated(Coefficients, data, fault, "coefficients")
    check_among("systems", found.systems, building_fields()["system"].choices, fault)
    check_among("systems", found.systems.values(), found.types, fault)
    for name, relation in found.relations.items():
        if bool(relation.slope) == bool(relation.lines):
            raise fault(f"relations.{name}", _("Give either “slope” and “intercept”, or “lines”."))
    for name, law in found.trilinear.items():
        if (law.onset(np.arange(101)) >= law.collapse(np.arange(101))).any():
            raise fault(
                f"trilinear.{name}", _("Collapse comes before the onset of damage. Check the values.")
            )
    for name, ratios in found.repair_ratios.items():
        if not ratios.ratios[0]:
            raise fault(f"repair_ratios.{name}", _("Each ratio must be above zero."))
    return found


def _mark_changes(file: str, built_in: Mapping[str, Any], data: dict[str, Any]) -> None:
    """Changed values must not pass for the published ones."""
    for key, entry in data.items():
        original = built_in.get(key)
        if not isinstance(entry, dict) or not isinstance(original, dict) or entry == original:
            continue
        if "source" not in original:
            _mark_changes(file, original, entry)
        elif entry["source"] == original["source"]:
            source = _("The user's own values, from {file}.", file=file)
            entry |= {"source": {"en": source.render("en"), "es": source.render("es")}, "confirmed": True}
