"""The field form for some methods: the observations that they score, in the order of a visit."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pirca.core.errors import InputError
from pirca.core.fields import Field
from pirca.core.messages import Text, Words, _, in_both
from pirca.screening.ais410.method import AisMethod, item_column
from pirca.screening.cenepred.answers import descriptor_words
from pirca.screening.cenepred.method import CenepredMethod, answer_column, raw_column
from pirca.screening.index.method import IndexMethod
from pirca.screening.kinds import built_in_method
from pirca.screening.method import Method
from pirca.survey.form import GATES, Answered, Form, Question, Topic
from pirca.survey.vocabulary import TABLE_NAMES, building_fields, form_rules, part_fields

# The columns that a method reads, by table.
Columns = Callable[[Method], Mapping[str, Sequence[Field]]]
# What every scenario and plan takes from the repeats.
_WALLS = ("storey", "direction", "kind", "length", "thickness", "count", "angle")
_ALWAYS = {
    "storeys": ("storey", "area", "height"),
    "walls": _WALLS,
    "columns": ("storey", "size_x", "size_y", "count"),
}
_REQUIRED = ("id", "storeys")


def field_form(methods: Sequence[Method], columns: Columns) -> Form:
    asking = _Asking(methods, columns)
    topics = [
        *asking.topics(),
        *asking.repeats(),
        Topic("photographs", _("Photographs of the house"), list(_photographs())),
        Topic(
            "contact",
            _("Contact and remarks"),
            list(_closing()),
            _("Optional. Names, phones and addresses stay out of Pirca's maps and reports."),
        ),
    ]
    instructions = [
        _("Write down what you see or measure. Pirca works out the grades."),
        _(
            "If you cannot tell, choose “Not known” or leave it blank: never guess. Write 0 for what is "
            "absent."
        ),
        _(
            "Where parts of the house differ, describe the worst. X runs along the façade, and Y towards "
            "the back."
        ),
    ]
    return Form(
        [method.name for method in methods],
        [topic for topic in topics if topic.questions or topic.gate],
        instructions,
    )


class _Asking:
    def __init__(self, methods: Sequence[Method], columns: Columns) -> None:
        self.rules = form_rules()
        self.every_system = tuple(building_fields()["system"].choices)
        self.concrete = tuple(name for name in self.every_system if name.startswith("concrete"))
        self.fields: dict[str, Field] = {}
        self.systems: defaultdict[str, set[str]] = defaultdict(set)
        self.owners: dict[str, Method] = {}
        self.parts = {table: set(names) for table, names in _ALWAYS.items()}
        self.has_every_storey = any(method.spec.kind in ("hirosawa", "ais-410") for method in methods)
        for method, systems in _with_companions(methods):
            tables = columns(method)
            for field in tables["buildings"]:
                if self._is_observed(field.name, method):
                    self._ask(field, systems, method)
            for table, names in self.parts.items():
                names.update(field.name for field in tables.get(table, ()))
        is_colombian = "aa" in self.fields and "seismic_zone" not in self.fields
        for name in (*self.rules["always"], *(() if is_colombian else ("seismic_zone", "soil"))):
            self._ask(building_fields()[name], self.every_system)
        for name in (*self.rules["always_for_concrete"], *self.rules["instead_of"]["columns"]):
            self._ask(building_fields()[name], self.concrete)
        for name in self.rules["instead_of"]["walls"]:
            self._ask(building_fields()[name], self.every_system)

    def topics(self) -> Iterator[Topic]:
        placed = {name for names in self.rules["instead_of"].values() for name in names}
        for key, topic in self.rules["topics"].items():
            names = [name for name in topic["fields"] if name in self.fields]
            questions = [self._question(name, is_optional=topic.get("optional", False)) for name in names]
            if key == "general":
                questions.insert(names.index("storeys"), _point())
            placed.update(names)
            yield Topic(key, Text(**topic["title"]), questions, _text(topic.get("hint")))
        others: defaultdict[str, list[Question]] = defaultdict(list)
        for name in (name for name in self.fields if name not in placed):
            kind = self.owners[name].spec.kind
            key = {"cenepred": "cenepred", "ais-410": "checklist"}.get(kind, "others")
            others[key].append(self._question(name, is_optional=key == "cenepred"))
        titles = {
            "cenepred": _("CENEPRED descriptors"),
            "checklist": _("AIS 410 checklist"),
            "others": _("Other observations"),
        }
        hints = {"cenepred": _("Leave blank what the office will set for the whole area.")}
        yield from (Topic(key, titles[key], questions, hints.get(key)) for key, questions in others.items())

    def repeats(self) -> Iterator[Topic]:
        which = (
            _("List every storey.")
            if self.has_every_storey
            else _("The ground storey is enough; add the others if they differ.")
        )
        hints = {
            "walls": _(
                "One for each wall, or group of equal walls. Leave out light partitions. {which}", which=which
            ),
            "columns": _(
                "One for each group of equal columns. Leave out the tie columns of confined walls. {which}",
                which=which,
            ),
        }
        gates = {
            "walls": Question(
                GATES["walls"],
                _("The methods need them: say no only if you cannot go in and measure.")
                if self.has_every_storey
                else _("Yes if you can go in and measure all the walls of a storey."),
                is_required=True,
                may_be_unknown=False,
            ),
            "columns": Question(
                GATES["columns"],
                _("Yes if it has free-standing columns, or those of a frame, and you can measure them."),
                is_required=True,
                may_be_unknown=False,
                systems=() if self.has_every_storey else self.concrete,
            ),
        }
        for table, fields in part_fields().items():
            names = [
                name
                for name in fields
                if name in self.parts[table] and name not in ("id", *self.rules["office"])
            ]
            questions = [self._repeated(table, fields[name]) for name in names]
            yield Topic(table, TABLE_NAMES[table].label, questions, hints.get(table), table, gates.get(table))
            if table in gates:
                unlisted = Answered(GATES[table], ("no",))
                totals = [
                    replace(self._question(name), only_if=unlisted)
                    for name in self.rules["instead_of"][table]
                ]
                title = _("Walls in total") if table == "walls" else _("Columns in total")
                yield Topic(f"{table}_total", title, totals)

    def _is_observed(self, name: str, method: Method) -> bool:
        if name in (*self.rules["office"], *self.rules["given"]):
            return False
        if name in self.rules["derived"]:
            return name not in method.spec.quantities
        return name not in _settled(method)

    def _ask(self, field: Field, systems: Sequence[str], method: Method | None = None) -> None:
        if self.fields.setdefault(field.name, field).choices != field.choices:
            raise InputError(
                _(
                    "“{first}” and “{second}” give different choices for “{name}”, so they cannot share a "
                    "form. Write a form for each.",
                    first=self.owners[field.name].name,
                    second=method.name if method else "Pirca",
                    name=field.label,
                )
            )
        is_general = field.name in self.rules["topics"]["general"]["fields"]
        self.systems[field.name].update(self.every_system if is_general else systems)
        if method:
            self.owners.setdefault(field.name, method)

    def _question(self, name: str, *, is_optional: bool = False) -> Question:
        field, conditions = self.fields[name], self.rules["skipped_if"].get(name, {})
        if isinstance(owner := self.owners.get(name), AisMethod) and name in owner.always_applying:
            field = replace(
                field, choices={key: each for key, each in field.choices.items() if key != "not_applicable"}
            )
        systems = tuple(system for system in self.every_system if system in self.systems[name])
        can_skip = all(other in self.fields for other in conditions)
        has_list = bool(field.choices) or field.kind == "yes_no"
        return Question(
            field,
            _text(self.rules["hints"].get(name)) or field.help,
            is_required=name in _REQUIRED or (has_list and not is_optional),
            systems=() if systems == self.every_system else systems,
            skipped_if=tuple(
                Answered(self.fields[other], tuple(values))
                for other, values in conditions.items()
                if can_skip
            ),
            is_rare=name in self.rules["rare"],
            # A rank would mean something else under another tree; its words cannot.
            codes=tuple(descriptor_words(choice.label.en) for choice in field.choices.values())
            if field.kind == "text"
            else (),
        )

    def _repeated(self, table: str, field: Field) -> Question:
        is_required = field.name in self.rules["required_in_repeats"]
        return Question(
            field,
            _text(self.rules["hints"].get(f"{table}.{field.name}")) or field.help,
            "position" if (table, field.name) == ("storeys", "storey") else "value",
            is_required=is_required,
            may_be_unknown=not is_required,
        )


def _with_companions(methods: Sequence[Method]) -> list[tuple[Method, list[str]]]:
    """Each method with the systems that it will be given. A frame among masonry goes to a companion."""
    known = {method.name: method for method in methods}
    taken: dict[str, list[str]] = {name: [] for name in known}
    for method in methods:
        known |= {name: built_in_method(name) for name in method.spec.companions if name not in known}
        for system in building_fields()["system"].choices:
            takers = (
                name for name in (method.name, *method.spec.companions) if system in known[name].spec.systems
            )
            if taker := next(takers, None):
                taken.setdefault(taker, []).append(system)
    return [(known[name], systems) for name, systems in taken.items()]


def _settled(method: Method) -> set[str]:
    """Its grades, and what it reads in two ways, of which the form asks the plainer."""
    if isinstance(method, IndexMethod):
        return set(method.parameters)
    if isinstance(method, AisMethod):
        return {item_column(number) for number, item in method.spec.checklist.items() if item.passes_when}
    if isinstance(method, CenepredMethod):
        return {
            answer_column(key, parameter)
            if parameter.column or parameter.fallback
            else raw_column(key, parameter) or ""
            for key, parameter in method.spec.parameters.items()
        }
    return set()


def _text(entry: Mapping[str, Any] | None) -> Text | None:
    return Text(**entry) if entry else None


def _plain(name: str, label: Words) -> Field:
    return Field(name, "text", in_both(label))


def _point() -> Question:
    hint = _("Stand at the front door, under open sky, until the accuracy is 10 m or better.")
    return Question(_plain("gps", _("GPS point")), hint, "point")


def _photographs() -> Iterator[Question]:
    for name, label, hint in [
        ("front", _("Photograph of the façade"), _("The whole house, with no people or number plates.")),
        ("side", _("Photograph of a side"), _("A wall without plaster, where bricks and columns show.")),
        ("damage", _("Photograph of the worst damage"), _("With a tape or a pen beside it, for scale.")),
        (
            "sketch",
            _("Photograph of the sketch"),
            _("Your sketch of the plan, with its walls and the X axis."),
        ),
    ]:
        yield Question(_plain(f"photo_{name}", label), hint, "photo")


def _closing() -> Iterator[Question]:
    yield Question(_plain("owner", _("Owner's name")), _("Only with their consent."))
    yield Question(_plain("phone", _("Owner's phone")))
    yield Question(_plain("address", _("Address of the house")))
    yield Question(_plain("surveyor", _("Surveyor")))
    hint = _("These are copied to the results, so write no names or phones here.")
    yield Question(_plain("remarks", _("Remarks on the visit")), hint, "lines")
