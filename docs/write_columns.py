"""Writes columns.md from the definitions that the reader uses. Run: python docs/write_columns.py"""

from collections.abc import Iterable
from pathlib import Path

from pirca.core.fields import Field
from pirca.core.messages import say
from pirca.screening.kinds import built_in_method
from pirca.survey.measurements import MEASURED
from pirca.survey.vocabulary import building_fields, method_fields, part_fields, place_fields

PAGE = Path(__file__).with_name("columns.md")


def table(fields: Iterable[Field]) -> str:
    def row(field: Field) -> str:
        values = ", ".join(field.choices) or say(field.expected, "en").removeprefix("a ")
        meaning = field.label.en + (f". {field.help.en}" if field.help else "")
        return f"| `{field.column}` | {field.heading.es} | {values} | {meaning} |"

    return "\n".join(["| Column | In Spanish | Values | Meaning |", "|---|---|---|---|", *map(row, fields)])


def page() -> str:
    tables = {"buildings": building_fields(), **part_fields()}
    for name in ("benedetti-petrini", "hirosawa", "ais-410", "cenepred-seismic"):
        tables[f"buildings, for {name}"] = {field.name: field for field in built_in_method(name).own_fields}
    tables["buildings, other coordinates"] = place_fields()
    tables["buildings, for scenarios"] = method_fields("exposure")
    tables["buildings, for the mechanical model"] = method_fields("mechanical")
    tables["shaking and curves"] = {**method_fields("curves"), **method_fields("hazard")}
    sections = [
        "# Survey columns",
        "Written by `python docs/write_columns.py`. A header may be the name, the Spanish or English\n"
        "label, or a common variant, with any unit of the same kind. A value outside its range is rejected.",
        *(f"## {name}\n\n{table(fields.values())}" for name, fields in tables.items()),
        "## Measured values\n\nWorked out from the tables above, for use in [method files](method-files.md).",
        "\n".join(f"- `{name}`: {field.label.en}" for name, field in MEASURED.items()),
    ]
    return "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
