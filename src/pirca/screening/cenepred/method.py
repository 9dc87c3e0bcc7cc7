"""A CENEPRED method file: trees of groups whose leaves are parameters with five descriptors, worst first."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field as Constraint

from pirca.core.data_files import Bilingual, Entry, Fault, validated
from pirca.core.expressions import UNIT_CONSTANTS
from pirca.core.fields import Choice, Field
from pirca.core.messages import Text, Words, _, in_both
from pirca.core.spelling import fold
from pirca.screening.cenepred.weighting import Weighted, Weighting, weighting
from pirca.screening.method import (
    RESULT_COLUMNS,
    Amount,
    Band,
    Key,
    Method,
    MethodFile,
    check_among,
    prepared,
)
from pirca.screening.method_files import built_in, built_in_names
from pirca.survey.measurements import MEASURED
from pirca.survey.vocabulary import building_fields

RANKS = 5
_THRESHOLD = re.compile(r"\s*([<>≤≥])=?\s*(-?\d+(?:[.,]\d+)?)\s*")
LEVELS = ("low", "medium", "high", "very_high")
ROOTS = ("vulnerability", "hazard")
_RESERVED = (
    *RESULT_COLUMNS,
    *UNIT_CONSTANTS,
    *MEASURED,
    "risk",
    "consequences",
    "frequency",
    "acceptability",
    "priority",
)


class Descriptor(Entry):
    label: Bilingual
    aliases: list[str] = []  # noqa: RUF012
    # ">= 40" tests the parameter's raw value; anything else is a formula on the survey's columns.
    when: str | None = None


class Parameter(Weighted):
    label: Bilingual
    descriptors: Annotated[list[Descriptor], Constraint(min_length=RANKS, max_length=RANKS)]
    aliases: list[str] = []  # noqa: RUF012
    # The raw value is a column that surveys already have, or a new one in this unit.
    column: str | None = None
    unit: Bilingual | None = None
    limits: Annotated[list[float], Constraint(min_length=2, max_length=2)] | None = None
    fallback: str | None = None  # the parameter whose answer serves where this one's is blank


class Group(Weighted):
    label: Bilingual
    parts: Annotated[list[str], Constraint(min_length=1)]
    combine: Literal["weighted", "sum", "product"] = "weighted"


class CenepredFile(MethodFile):
    descriptors: Weighted = Weighted(
        weights=[0.503, 0.260, 0.134, 0.068, 0.035]
    )  # unless a parameter has its own
    upper_limit_inclusive: bool = False
    # Both only to reproduce a study: weights exactly as typed, and level limits that ignore the tree.
    normalise: bool = True
    fixed_limits: Annotated[list[Amount], Constraint(min_length=RANKS, max_length=RANKS)] | None = None
    groups: dict[Key, Group]
    parameters: dict[Key, Parameter]


@dataclass(frozen=True)
class CenepredMethod(Method):
    spec: CenepredFile
    weightings: Mapping[str, Weighting]  # of each group's parts, and of each parameter's descriptors

    @property
    def bands(self) -> Sequence[Band]:
        labels = (_("Low"), _("Medium"), _("High"), _("Very high"))
        return [Band(key=key, label=in_both(label)) for key, label in zip(LEVELS, labels, strict=True)]

    @property
    def roots(self) -> list[str]:
        return [root for root in ROOTS if root in self.spec.groups]

    def label(self, key: str) -> Text:
        return (self.spec.groups.get(key) or self.spec.parameters[key]).label

    def below(self, *keys: str) -> list[str]:
        """These nodes and all under them, each once, parents first."""
        return list(dict.fromkeys(node for key in keys for node in _walk(self.spec, key)))

    def leaves(self, *keys: str) -> list[str]:
        return [key for key in self.below(*keys) if key in self.spec.parameters]

    def value(self, key: str, rank: int) -> float:
        """A node's value when every parameter under it has this rank."""
        group, weights = self.spec.groups.get(key), self.weightings[key].weights
        if group is None:
            return weights[rank - 1]
        parts = [self.value(part, rank) for part in group.parts]
        if group.combine == "weighted":
            return sum(weight * part for weight, part in zip(weights, parts, strict=True))
        return sum(parts) if group.combine == "sum" else math.prod(parts)

    def limits(self, root: str) -> list[float]:
        """The five limits of the four levels, rising. Those of "risk" are the products of the other two."""
        if root == "risk":
            return [p * v for p, v in zip(*map(self.limits, ROOTS), strict=True)]
        return self.spec.fixed_limits or [self.value(root, rank) for rank in range(RANKS, 0, -1)]


def answer_column(key: str, parameter: Parameter) -> str:
    """Where a rank or a label is typed. A parameter named like its raw column leaves that name to it."""
    return f"{key}_rank" if key == parameter.column else key


def raw_column(key: str, parameter: Parameter) -> str | None:
    return parameter.column or (
        f"{key}_{fold(parameter.unit.en).replace(' ', '_')}" if parameter.unit else None
    )


def condition(key: str, parameter: Parameter, descriptor: Descriptor) -> str | None:
    when = descriptor.when and descriptor.when.strip().replace("≥", ">=").replace("≤", "<=")
    return f"{raw_column(key, parameter)} {when.replace(',', '.')}" if when and when[0] in "<>=" else when


def cenepred_method(data: Mapping[str, Any], fault: Fault) -> CenepredMethod:
    spec = validated(CenepredFile, data, fault)
    _check_tree(spec, fault)
    used = dict.fromkeys(node for root in ROOTS if root in spec.groups for node in _walk(spec, root))
    _check_nothing_is_left_out(spec, used, fault)
    parameters = {key: spec.parameters[key] for key in used if key in spec.parameters}
    weightings = {
        key: weighting(
            group,
            [(spec.groups.get(part) or spec.parameters[part]).label for part in group.parts],
            f"groups.{key}",
            fault,
            normalise=spec.normalise,
        )
        for key, group in spec.groups.items()
        if key in used
    }
    common = _descriptor_weights(
        spec.descriptors, [str(rank + 1) for rank in range(RANKS)], "descriptors", fault
    )
    own = _control_fields() if "hazard" in spec.groups else []
    conditions = {}
    for key, parameter in parameters.items():
        labels = [descriptor.label for descriptor in parameter.descriptors]
        has_own = parameter.weights is not None or parameter.matrix is not None
        weightings[key] = (
            _descriptor_weights(parameter, labels, f"parameters.{key}", fault) if has_own else common
        )
        check_among(
            f"parameters.{key}.fallback",
            [parameter.fallback],
            (other for other in parameters if not parameters[other].fallback),
            fault,
        )
        _check_thresholds(key, parameter, fault)
        own += _fields(key, parameter, fault)
        conditions[f"parameters.{key}"] = list(
            filter(None, (condition(key, parameter, d) for d in parameter.descriptors))
        )
    return CenepredMethod(spec, own, *prepared(spec, own, conditions, [], fault), weightings)


def _walk(spec: CenepredFile, key: str) -> Iterator[str]:
    yield key
    for part in spec.groups[key].parts if key in spec.groups else ():
        yield from _walk(spec, part)


def _check_tree(spec: CenepredFile, fault: Fault) -> None:
    if ROOTS[0] not in spec.groups:
        raise fault(f"groups.{ROOTS[0]}", _("This key is missing. Add it."))
    for key, group in spec.groups.items():
        check_among(f"groups.{key}.parts", group.parts, [*spec.groups, *spec.parameters], fault)
        if key in (*spec.parameters, *_RESERVED, *building_fields()):
            raise fault(f"groups.{key}", _("This name is reserved. Choose another."))
    try:
        TopologicalSorter({key: group.parts for key, group in spec.groups.items()}).prepare()
    except CycleError as error:
        raise fault(
            "groups", _("These depend on each other in a circle: {names}.", names=error.args[1])
        ) from error


def left_out(key: str) -> Words:
    return _(
        "“{name}” is not part of “vulnerability” or “hazard”, so it would not count. Make it part of a "
        "group, or delete it.",
        name=key,
    )


def _check_nothing_is_left_out(spec: CenepredFile, used: Collection[str], fault: Fault) -> None:
    """Pirca's own nodes may go unused, since a file inherits them all."""
    if spec.name in built_in_names() or len(used) == len(spec.groups) + len(spec.parameters):
        return
    trees = [data for data in map(built_in, built_in_names()) if data["kind"] == spec.kind]
    for kind, nodes in (("groups", spec.groups), ("parameters", spec.parameters)):
        for key in nodes:
            if key not in used and not any(key in tree[kind] for tree in trees):
                raise fault(f"{kind}.{key}", left_out(key))


def _check_thresholds(key: str, parameter: Parameter, fault: Fault) -> None:
    found = [_THRESHOLD.fullmatch(d.when or "") for d in parameter.descriptors]
    for earlier, later in pairwise(filter(None, found)):
        step = float(later[2].replace(",", ".")) - float(earlier[2].replace(",", "."))
        ways = {1 if match[1] in ">≥" else -1 for match in (earlier, later)}
        if len(ways) == 1 and step * ways.pop() > 0:
            message = _(
                "“{later}” can never apply, because “{earlier}” comes first. Reorder the conditions.",
                later=later[0],
                earlier=earlier[0],
            )
            raise fault(f"parameters.{key}.descriptors", message)


def _descriptor_weights(entry: Weighted, labels: Sequence[str | Text], key: str, fault: Fault) -> Weighting:
    found = weighting(entry, labels, key, fault)
    if any(worse <= better for worse, better in pairwise(found.weights)):
        raise fault(key, _("List the descriptors from the worst, each weighing less than the one before."))
    return found


def _fields(key: str, parameter: Parameter, fault: Fault) -> list[Field]:
    numeric = (name for name, field in building_fields().items() if field.kind in ("number", "integer"))
    check_among(f"parameters.{key}.column", [parameter.column], numeric, fault)
    name, raw, label = answer_column(key, parameter), raw_column(key, parameter), parameter.label
    if name in (*_RESERVED, *building_fields()):
        raise fault(f"parameters.{key}", _("This name is reserved. Choose another."))
    choices = {
        str(rank): Choice(d.label, tuple(d.aliases)) for rank, d in enumerate(parameter.descriptors, 1)
    }
    # Text, since it may hold a rank, a label or a raw value; the choices only make its drop-down list.
    fields = [Field(name, "text", label, choices=choices, aliases=tuple(parameter.aliases))]
    if raw and parameter.unit and not parameter.column:
        low, high = parameter.limits or (0, 100 if parameter.unit.en == "%" else 1e9)
        heading = Text(f"{label.en} ({parameter.unit.en})", f"{label.es} ({parameter.unit.es})")
        aliases = tuple(f"{alias} {parameter.unit.es}" for alias in parameter.aliases)
        fields.append(Field(raw, "number", heading, limits=(low, high), aliases=aliases))
    return fields


def _control_fields() -> list[Field]:
    return [
        Field(name, "integer", label, in_both(help_text), limits=(1, 4))
        for name, label, help_text in [
            (
                "consequences",
                Text("Level of consequences", "Nivel de consecuencias"),
                _("From 1, manageable with the resources at hand, to 4, catastrophic."),
            ),
            (
                "frequency",
                Text("Level of frequency", "Nivel de frecuencia"),
                _("From 1, in exceptional circumstances, to 4, in most circumstances."),
            ),
        ]
    ]
