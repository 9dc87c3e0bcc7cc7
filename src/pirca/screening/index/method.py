"""An index's method file: its shape, and the checks that it makes sense."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field as Constraint

from pirca.core.errors import InputError
from pirca.core.expressions import UNIT_CONSTANTS, Scope
from pirca.core.fields import Choice, Field
from pirca.core.formulas import names_in
from pirca.core.messages import Joined, Language, Text, Words, _
from pirca.core.spelling import suggestion
from pirca.core.units import UNITS
from pirca.screening.method_files import Bilingual, Entry, at_key, built_in_names, validated
from pirca.survey.measurements import MEASURED
from pirca.survey.vocabulary import GRADES, building_fields, grade_field

Amount = Annotated[float, Constraint(ge=0, le=1e6, strict=True)]
Name = Annotated[str, Constraint(pattern=r"^[A-Za-z][A-Za-z0-9_.-]{0,59}$")]
RESULT_COLUMNS = (
    "id",
    "method",
    "index",
    "index_pct",
    "band",
    "index_min",
    "index_max",
    "index_pct_min",
    "index_pct_max",
)
SOURCES = ("typed", "area", "block", "unknown")


class Way(Entry):
    """One way to get a quantity. The first that applies and has its inputs is used."""

    formula: str
    when: str | None = None
    works_in: str | None = None
    # It replaces a typed value too, where it gives a lower (or a higher) one. "No" is lower than "yes".
    overrules: Literal["if_lower", "if_higher"] | None = None
    assumed: Bilingual | None = None
    caveat: Bilingual | None = None

    @property
    def inputs(self) -> list[str]:
        return _inputs(self.when, self.formula)


class Quantity(Entry):
    ways: Annotated[list[Way], Constraint(min_length=1, max_length=100)]
    label: Bilingual | None = None
    symbol: str | None = None
    unit: str | None = None
    kind: Literal["number", "yes_no"] = "number"
    choices: dict[Name, Bilingual] = {}  # noqa: RUF012


class Rule(Entry):
    grade: Literal["A", "B", "C", "D"]
    id: Name
    when: str | None = None
    text: Bilingual

    @property
    def rank(self) -> int:
        return GRADES.index(self.grade)

    @property
    def inputs(self) -> list[str]:
        return _inputs(self.when)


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


class Band(Entry):
    key: Name
    label: Bilingual
    below: Amount | None = None
    up_to: Amount | None = None
    action: Bilingual | None = None

    @property
    def limit(self) -> float | None:
        return self.up_to if self.below is None else self.below


class IndexFile(Entry):
    format: str
    version: int
    kind: Literal["benedetti-petrini"]
    name: Annotated[str, Constraint(pattern=r"^\w[\w .()-]{0,59}$")]
    title: Bilingual
    source: Bilingual | None = None
    material: Literal["masonry", "concrete"] = "masonry"
    systems: list[str] = ["masonry", "confined_masonry", "unconfined_masonry"]  # noqa: RUF012
    companions: list[str] = []  # noqa: RUF012
    caveats: list[Bilingual] = []  # noqa: RUF012
    outputs: list[str] = []  # noqa: RUF012
    bands_in: Literal["percent", "points"] = "percent"
    bands: Annotated[list[Band], Constraint(min_length=2, max_length=8)]
    quantities: dict[Annotated[str, Constraint(pattern=r"^[a-z][a-z0-9_]*$")], Quantity] = {}  # noqa: RUF012
    parameters: Annotated[
        dict[Annotated[str, Constraint(pattern=r"^p[1-9][0-9]?$")], Parameter], Constraint(min_length=1)
    ]


@dataclass(frozen=True)
class IndexMethod:
    spec: IndexFile
    fields: Mapping[str, Field]  # every name that its formulas may use
    order: tuple[str, ...]  # the quantities in use, each after those it needs

    @property
    def name(self) -> str:
        return self.spec.name

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return dict(sorted(self.spec.parameters.items(), key=lambda item: int(item[0][1:])))

    @property
    def maximum(self) -> float:
        return sum(parameter.points[-1] for parameter in self.parameters.values())

    @property
    def grade_fields(self) -> list[Field]:
        return [grade_field(int(key[1:])) for key in self.parameters]

    def inputs_of(self, key: str) -> list[str]:
        """Every observation and quantity on which a parameter's rules or defects may draw."""
        return _with_needs(_inputs(*self.parameters[key].conditions), self.spec)

    def title_of(self, key: str) -> Words:
        return Joined((key.upper(), self.parameters[key].name), " ")


def index_method(file: str, data: Mapping[str, Any]) -> IndexMethod:
    spec = validated(IndexFile, file, data)
    fault = partial(at_key, file)
    _check_names(spec, fault)
    _check_scale(spec, fault)
    fields = dict(building_fields()) | MEASURED
    fields |= {
        name: _as_field(name, quantity, fields.get(name)) for name, quantity in spec.quantities.items()
    }
    _check_formulas(spec, Scope(fields, ()), fault)
    return IndexMethod(spec, fields, _order(spec, fault))


_Fault = Callable[[str, Words], InputError]


def _inputs(*formulas: str | None) -> list[str]:
    names = (name for formula in formulas if formula for name in names_in(formula))
    return [name for name in dict.fromkeys(names) if name not in UNIT_CONSTANTS]


def _as_field(name: str, quantity: Quantity, known: Field | None) -> Field:
    if known:
        return replace(known, symbol=quantity.symbol or known.symbol)
    return Field(
        name,
        "choice" if quantity.choices else quantity.kind,
        quantity.label or Text(name, name),
        symbol=quantity.symbol or name,
        unit=UNITS.get(quantity.unit or ""),
        choices={key: Choice(label) for key, label in quantity.choices.items()},
    )


def _check_names(spec: IndexFile, fault: _Fault) -> None:
    def among(key: str, names: Iterable[str | None], known: Iterable[str]) -> None:
        known = list(known)
        for name in names:
            if name is not None and name not in known:
                hint = suggestion(name, known) or _(" It should be one of: {allowed}.", allowed=known)
                raise fault(key, _("“{name}” is not known.{hint}", name=name, hint=hint))

    among("systems", spec.systems, building_fields()["system"].choices)
    among("companions", spec.companions, built_in_names())
    among("outputs", spec.outputs, (name for name in spec.quantities if name not in building_fields()))
    for name, quantity in spec.quantities.items():
        among(f"quantities.{name}", [quantity.unit, *(way.works_in for way in quantity.ways)], UNITS)
        is_text = name in building_fields() and building_fields()[name].kind in ("text", "integers")
        if is_text or name in (*UNIT_CONSTANTS, *RESULT_COLUMNS, *spec.parameters):
            raise fault(f"quantities.{name}", _("This name is reserved. Choose another."))


def _check_scale(spec: IndexFile, fault: _Fault) -> None:
    for key, parameter in spec.parameters.items():
        if parameter.scores != sorted(parameter.scores):
            raise fault(
                f"parameters.{key}.scores", _("List the scores from class A on, none below the one before.")
            )
        rules, where = parameter.rules, f"parameters.{key}.rules"
        if rules and [rule.when is None for rule in rules] != [False] * (len(rules) - 1) + [True]:
            raise fault(where, _("Every rule needs “when” except the last, which takes all other cases."))
        if any(rule.rank >= len(parameter.scores) for rule in rules):
            raise fault(
                where, _("A rule gives a class that has no score. Add the score, or change the rule.")
            )
        if len({*SOURCES, *(rule.id for rule in rules)}) < len(SOURCES) + len(rules):
            raise fault(where, _("Each rule needs its own id, other than: {reserved}.", reserved=SOURCES))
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


def _check_formulas(spec: IndexFile, scope: Scope, fault: _Fault) -> None:
    key = ""
    try:
        for name, quantity in spec.quantities.items():
            key = f"quantities.{name}"
            for way in quantity.ways:
                scope.condition(way.when or "True")
                scope.value(way.formula, scope.fields[name])
        for name, parameter in spec.parameters.items():
            key = f"parameters.{name}"
            for condition in parameter.conditions:
                scope.condition(condition)
    except InputError as error:
        raise fault(key, Text(error.render("en"), error.render("es"))) from error


def _order(spec: IndexFile, fault: _Fault) -> tuple[str, ...]:
    needs = {
        name: [other for way in quantity.ways for other in way.inputs if other in spec.quantities]
        for name, quantity in spec.quantities.items()
    }
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        raise fault(
            "quantities", _("These depend on each other in a circle: {names}.", names=error.args[1])
        ) from error
    conditions = [condition for parameter in spec.parameters.values() for condition in parameter.conditions]
    return tuple(name for name in _with_needs([*_inputs(*conditions), *spec.outputs], spec) if name in needs)


def _with_needs(names: Iterable[str], spec: IndexFile) -> list[str]:
    """Each name after those it needs: the order in which the calculation would be done by hand."""
    ordered: dict[str, None] = {}

    def visit(name: str) -> None:
        if name not in ordered:
            for way in spec.quantities[name].ways if name in spec.quantities else ():
                for other in way.inputs:
                    visit(other)
            ordered[name] = None

    for name in names:
        visit(name)
    return list(ordered)
