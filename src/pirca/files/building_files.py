"""Reads a building file, and reports all its mistakes at once with their lines."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from pirca.building import schema
from pirca.building.assembly import assemble
from pirca.building.remarks import Key, Remarks
from pirca.building.structure import Structure
from pirca.core.data_files import parse_toml
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Words, _, ngettext
from pirca.core.problems import Place, Problem, Severity, at_line, problem_table
from pirca.core.spelling import nearest, suggestion
from pirca.files.reading import read_text
from pirca.survey.model import InputFile

_HEADER = re.compile(r"\s*(\[\[?)\s*([A-Za-z][^\]]*?)\s*\]")
_ASSIGNED = re.compile(r"\s*\"?([\w-]+)\"?\s*[=.]")
_KINDS = {"masonry": schema.MasonryEntry, "concrete": schema.ConcreteEntry, "steel": schema.SteelEntry}


class BuildingError(InputError):
    def __init__(self, problems: Sequence[Problem]) -> None:
        lines = Joined(tuple(Joined(("  ", problem.words), "") for problem in problems), "\n")
        super().__init__(
            ngettext("{n} mistake:\n{lines}", "{n} mistakes:\n{lines}", len(problems), lines=lines)
        )
        self.problems = problem_table(problems, "en").drop("detail")


@dataclass(frozen=True)
class BuildingText:
    file: InputFile
    lines: Mapping[Key, int]
    content: schema.BuildingFile

    def problems(self, severity: Severity, found: Sequence[tuple[Key, Words]]) -> list[Problem]:
        return _problems(self.file.path.name, self.lines, severity, found)

    def refuse_mistakes(self, remarks: Remarks) -> None:
        if remarks.mistakes:
            raise BuildingError(self.problems("error", remarks.mistakes))

    def structure(self, remarks: Remarks) -> Structure:
        building = assemble(self.content, self.file.path.stem, remarks)
        # A member left out for a mistake would make its neighbours look unsupported.
        if building is None or not remarks.is_whole:
            raise BuildingError(self.problems("error", remarks.mistakes))
        structure = Structure(building, remarks)
        self.refuse_mistakes(remarks)
        return structure


def read_building(path: Path) -> BuildingText:
    text, file = read_text(path)
    data, lines = parse_toml(path.name, text), _lines(text)
    if type(data.get("format")) is not int:
        raise InputError(
            _(
                "{file} should begin with format = 1. Start from the file that “pirca template building” "
                "writes.",
                file=path.name,
            )
        )
    if data["format"] > schema.FORMAT:
        raise InputError(_("{file} was made for a newer Pirca. Update Pirca to open it.", file=path.name))
    try:
        return BuildingText(file, lines, schema.BuildingFile.model_validate(data))
    except ValidationError as error:
        details = error.errors()
        # A misspelt key is reported as unknown, and need not also be reported as missing.
        meant = {
            (*each["loc"][:-1], nearest(str(each["loc"][-1]), _keys_at(each["loc"][:-1])))
            for each in details
            if each["type"] == "extra_forbidden"
        }
        found = [
            (_key(each["loc"]), _explained(each))
            for each in details
            if each["type"] != "missing" or each["loc"] not in meant
        ]
        raise BuildingError(
            _problems(path.name, lines, "error", list({str(pair): pair for pair in found}.values()))
        ) from error


def _problems(
    file: str, lines: Mapping[Key, int], severity: Severity, found: Sequence[tuple[Key, Words]]
) -> list[Problem]:
    def line(key: Key) -> int:
        return next(lines[key[:length]] for length in range(len(key), -1, -1) if key[:length] in lines)

    def named(key: Key) -> str:
        return ".".join(str(part + 1 if isinstance(part, int) else part) for part in key)

    return [
        at_line(severity, Place(file), words, named(key), line(key))
        for key, words in sorted(found, key=lambda pair: line(pair[0]))
    ]


def _lines(text: str) -> dict[Key, int]:
    found: dict[Key, int] = {(): 1}
    table: Key = ()
    counts: dict[Key, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line):
            table = ()
            for name in (names := [part.strip(" \"'") for part in header[2].split(".")]):
                table = (*table, name)
                if header[1] == "[[" and name is names[-1]:
                    counts[table] = counts.get(table, -1) + 1
                table = (*table, counts[table]) if table in counts else table
            found.setdefault(table, number)
        elif assigned := _ASSIGNED.match(line):
            found.setdefault((*table, assigned[1]), number)
    return found


def _key(location: Key) -> Key:
    """Pydantic puts a material's kind in its path."""
    return location[:2] + location[3:] if location[0] == "materials" else location


def _keys_at(location: Key) -> list[str]:
    model: Any = schema.BuildingFile
    if len(location) > 2 and location[0] == "materials":
        model, location = _KINDS[str(location[2])], location[3:]
    for part in location:
        if part in model.model_fields:
            model = _model_in(model.model_fields[part].annotation) or model
    return list(model.model_fields)


def _model_in(annotation: Any) -> Any:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, getattr(annotation, "__args__", ()))), None)


def _explained(details: ErrorDetails) -> Words:
    kind, context, last = details["type"], details.get("ctx", {}), details["loc"][-1]
    if isinstance(error := context.get("error"), schema.MistakeError):
        return error.words
    if kind == "extra_forbidden":
        known = _keys_at(details["loc"][:-1])
        return _(
            "Pirca does not know this key.{hint}",
            hint=suggestion(str(last), known) or _(" It should be one of: {allowed}.", allowed=known),
        )
    if kind == "missing" and isinstance(last, str):
        return _("This key is missing. Add it.")
    if kind.startswith("union_tag"):
        return _("It needs a “kind”: masonry, concrete or steel.")
    if kind == "literal_error":
        return _("It should be one of: {allowed}.", allowed=context["expected"].replace(" or ", ", "))
    if {"along", "at", "outline", "holes", "between"} & set(details["loc"]):
        return _("Write the points as [[x, y], [x, y]], in metres, without units or quotes.")
    return _(
        "{value} is not valid here. Compare it with the file that “pirca template {kind}” writes.",
        value=repr(details["input"])[:60],
        kind="building",
    )
