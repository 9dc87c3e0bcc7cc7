"""The columns by which results are summarised."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import EXTRA
from pirca.core.messages import Words, _
from pirca.core.spelling import key_words, suggestion
from pirca.survey.model import Survey
from pirca.survey.vocabulary import building_fields


@dataclass(frozen=True)
class Grouping:
    name: str  # in CSV and JSON
    label: Words
    column: str

    @property
    def value(self) -> pl.Expr:
        field = building_fields().get(self.column)
        return pl.col(self.column) / field.unit.in_si if field and field.unit else pl.col(self.column)


def groupings_of(survey: Survey, by: Sequence[str]) -> list[Grouping]:
    columns = survey.buildings.frame.columns
    spellings: dict[str, Grouping] = {}
    for column in columns:
        if column.startswith(EXTRA):
            name = column.removeprefix(EXTRA)
            spellings[name] = Grouping(name, name, column)
        elif (field := building_fields().get(column)) and field.kind != "integers":
            names = (field.name, field.column, field.label.en, field.label.es, *field.aliases)
            spellings |= dict.fromkeys(
                (*names, survey.buildings.headers.get(column, column)),
                Grouping(field.column, field.heading, column),
            )
    folded = {key_words(name): grouping for name, grouping in spellings.items()}
    for name in by:
        if key_words(name) not in folded:
            hint = suggestion(name, spellings)
            raise InputError(
                _("The survey has no column “{name}” to summarise by.{hint}", name=name, hint=hint)
            )
    wanted = by or (["block"] if "block" in columns and survey.buildings.frame["block"].count() else [])
    return list(
        {grouping.column: grouping for grouping in (folded[key_words(name)] for name in wanted)}.values()
    )
