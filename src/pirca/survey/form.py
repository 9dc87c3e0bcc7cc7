"""The field form, whether on a phone or on paper, and the names by which its exports are known."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pirca.core.fields import Field
from pirca.core.messages import Text, Words, _

FORM_VERSION = 1
FORM_MARK = "pirca_form"  # a hidden question, which holds the version
# Both are read as a blank.
UNKNOWN, _UNKNOWN_LABEL = "unknown", Text("Not known", "No se sabe")
REPEAT_SUFFIX = "_list"
# Questions that only open a repeat. Stored exports carry these names and labels: never change one.
GATES = {
    "walls": Field(
        "walls_listed", "yes_no", Text("List the walls one by one", "Anotar los muros uno por uno")
    ),
    "columns": Field(
        "columns_listed", "yes_no", Text("List the columns by size", "Anotar las columnas por tamaño")
    ),
}


@dataclass(frozen=True)
class Answered:
    """That an earlier question got one of these answers. It never holds for a blank."""

    field: Field
    values: tuple[str | int, ...]


@dataclass(frozen=True)
class Question:
    field: Field
    hint: Words | None = None
    takes: Literal["value", "point", "photo", "lines", "position"] = "value"
    is_required: bool = False
    may_be_unknown: bool = True  # whether its list ends in "Not known"
    systems: tuple[str, ...] = ()  # those for which it is asked; none means all
    skipped_if: tuple[Answered, ...] = ()  # all of these at once
    only_if: Answered | None = None
    is_rare: bool = False  # so on paper its hint, which says when to answer, stands beside it
    codes: tuple[str, ...] = ()  # how its choices are stored, if not by their keys

    @property
    def options(self) -> list[tuple[str, Words]]:
        """Each answer as it is stored and as it is shown. The reader of surveys takes either."""
        choices = self.field.choices
        options: list[tuple[str, Words]] = [
            (code.replace(" ", "_"), choice.label)
            for code, choice in zip(self.codes or choices, choices.values(), strict=True)
        ]
        if self.field.kind == "yes_no":
            options = [("yes", _("Yes")), ("no", _("No"))]
        return [*options, (UNKNOWN, _UNKNOWN_LABEL)] if options and self.may_be_unknown else options


@dataclass(frozen=True)
class Topic:
    key: str
    title: Words
    questions: Sequence[Question]
    hint: Words | None = None
    table: str | None = None  # if it is repeated, the table of the survey in which each turn is a row
    gate: Question | None = None


@dataclass(frozen=True)
class Form:
    methods: Sequence[str]
    topics: Sequence[Topic]
    instructions: Sequence[Words]


def question_name(asked: Field, table: str | None = None) -> str:
    """KoboToolbox wants each name once in the whole form, so those of a repeat start with their table's."""
    return f"{table}_{asked.column}" if table else asked.column
