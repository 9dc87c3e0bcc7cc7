"""What every kind of method has: quantities worked out from the survey, rules, and bands."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Literal

from pydantic import Field as Constraint

from pirca.core.data_files import Bilingual, Entry, Fault
from pirca.core.errors import InputError, words_of
from pirca.core.expressions import UNIT_CONSTANTS, Scope
from pirca.core.fields import Choice, Field
from pirca.core.formulas import names_in
from pirca.core.messages import Text, _, in_both
from pirca.core.spelling import suggestion
from pirca.core.units import UNITS
from pirca.screening.method_files import built_in_names
from pirca.survey.measurements import MEASURED
from pirca.survey.vocabulary import GRADES, building_fields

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
Key = Annotated[str, Constraint(pattern=r"^[a-z][a-z0-9_]{0,59}$")]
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
        return inputs_in(self.when, self.formula)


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
        return inputs_in(self.when)


class Band(Entry):
    key: Name
    label: Bilingual
    below: Amount | None = None
    up_to: Amount | None = None
    action: Bilingual | None = None

    @property
    def limit(self) -> float | None:
        return self.up_to if self.below is None else self.below


class MethodFile(Entry):
    format: str
    version: int
    kind: str
    name: Annotated[str, Constraint(pattern=r"^\w[\w .()-]{0,59}$")]
    title: Bilingual
    source: Bilingual | None = None
    warning: Bilingual | None = None  # stands among the findings
    systems: list[str] = Constraint(default_factory=lambda: list(building_fields()["system"].choices))
    companions: list[str] = []  # noqa: RUF012
    caveats: list[Bilingual] = []  # noqa: RUF012
    quantities: dict[Key, Quantity] = {}  # noqa: RUF012


@dataclass(frozen=True)
class Method:
    spec: MethodFile
    own_fields: Sequence[Field]  # columns of the buildings table that only this method asks for
    fields: Mapping[str, Field]  # every name that its formulas may use
    order: tuple[str, ...]  # the quantities in use, each after those it needs
    inputs: tuple[str, ...]  # those, and the observations that it draws on

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def bands(self) -> Sequence[Band]:
        """From the least vulnerable."""
        return [
            Band(key="not_vulnerable", label=in_both(_("Not vulnerable"))),
            Band(key="vulnerable", label=in_both(_("Vulnerable"))),
        ]


def prepared(
    spec: MethodFile,
    own: Iterable[Field],
    conditions: Mapping[str, Sequence[str]],
    wanted: Iterable[str],
    fault: Fault,
) -> tuple[dict[str, Field], tuple[str, ...], tuple[str, ...]]:
    """A method's fields, order and inputs, once its formulas have been checked.

    `conditions` are its own formulas by their key in the file, and `wanted` the names that its code reads.
    """
    fields = dict(building_fields()) | MEASURED | {field.name: field for field in own}
    _check_names(spec, fields, fault)
    fields |= {
        name: _as_field(name, quantity, fields.get(name)) for name, quantity in spec.quantities.items()
    }
    _check_formulas(spec, conditions, Scope(fields, ()), fault)
    needs = {
        name: [other for way in quantity.ways for other in way.inputs]
        for name, quantity in spec.quantities.items()
    }
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        raise fault(
            "quantities", _("These depend on each other in a circle: {names}.", names=error.args[1])
        ) from error
    inputs = with_needs(
        [*inputs_in(*(text for texts in conditions.values() for text in texts)), *wanted], spec
    )
    return fields, tuple(name for name in inputs if name in needs), tuple(inputs)


def check_among(key: str, names: Iterable[str | None], known: Iterable[str], fault: Fault) -> None:
    known = list(known)
    for name in names:
        if name is not None and name not in known:
            hint = suggestion(name, known) or _(" It should be one of: {allowed}.", allowed=known[:30])
            raise fault(key, _("“{name}” is not known.{hint}", name=name, hint=hint))


def check_rules(where: str, rules: Sequence[Rule], classes: int, fault: Fault) -> None:
    if rules and [rule.when is None for rule in rules] != [False] * (len(rules) - 1) + [True]:
        raise fault(where, _("Every rule needs “when” except the last, which takes all other cases."))
    if any(rule.rank >= classes for rule in rules):
        raise fault(where, _("A rule gives a class that has no score. Add the score, or change the rule."))
    if len({*SOURCES, *(rule.id for rule in rules)}) < len(SOURCES) + len(rules):
        raise fault(where, _("Each rule needs its own id, other than: {reserved}.", reserved=SOURCES))


def inputs_in(*formulas: str | None) -> list[str]:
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


def with_needs(names: Iterable[str], spec: MethodFile) -> list[str]:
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


def _check_names(spec: MethodFile, fields: Mapping[str, Field], fault: Fault) -> None:
    check_among("systems", spec.systems, fields["system"].choices, fault)
    check_among("companions", spec.companions, built_in_names(), fault)
    for name, quantity in spec.quantities.items():
        check_among(
            f"quantities.{name}", [quantity.unit, *(way.works_in for way in quantity.ways)], UNITS, fault
        )
        is_typed_only = name in fields and (
            fields[name].kind in ("text", "integers") or tuple(fields[name].choices) == GRADES
        )
        if is_typed_only or name in (*UNIT_CONSTANTS, *RESULT_COLUMNS):
            raise fault(f"quantities.{name}", _("This name is reserved. Choose another."))


def _check_formulas(
    spec: MethodFile, conditions: Mapping[str, Sequence[str]], scope: Scope, fault: Fault
) -> None:
    key = ""
    try:
        for name, quantity in spec.quantities.items():
            key = f"quantities.{name}"
            for way in quantity.ways:
                scope.condition(way.when or "True")
                scope.value(way.formula, scope.fields[name])
        for key in conditions:
            for condition in conditions[key]:
                scope.condition(condition)
    except InputError as error:
        raise fault(key, words_of(error)) from error
