"""Reads a building file, and reports all its mistakes at once with their lines."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit
import tomlkit.items
from pydantic import ValidationError

from pirca.building import schema
from pirca.building.assembly import assemble
from pirca.building.remarks import Key, Remarks
from pirca.building.structure import Structure
from pirca.core.data_files import parse_toml
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Words, _, ngettext
from pirca.core.problems import Place, Problem, Severity, at_line, problem_table
from pirca.files.building_keys import explained, mended
from pirca.files.building_marks import unmeasured
from pirca.files.reading import read_text
from pirca.survey.model import InputFile

_HEADER = re.compile(r"\s*(\[\[?)\s*([A-Za-z][^\]]*?)\s*\]")
_ASSIGNED = re.compile(r"\s*\"?([\w-]+)\"?\s*[=.]")
_INCHES = re.compile(r'^[^#\'\n]*= *"[^"\n]*\d/\d"[^\n#=]*"', re.MULTILINE)
_REFERENCES = ("material", "section", "columns", "beam", "footing", "slab")
Found = Sequence[tuple[Key, Words]]


class BuildingError(InputError):
    def __init__(self, problems: Sequence[Problem]) -> None:
        lines = Joined(tuple(Joined(("  ", problem.words), "") for problem in problems), "\n")
        super().__init__(
            ngettext("{n} mistake:\n{lines}", "{n} mistakes:\n{lines}", len(problems), lines=lines)
        )
        self.found, self.problems = problems, problem_table(problems, "en").drop("detail")


@dataclass(frozen=True)
class BuildingText:
    file: InputFile
    lines: Mapping[Key, int]
    data: Mapping[str, Any]
    content: schema.BuildingFile
    text: str = ""

    def problems(self, severity: Severity, found: Found) -> list[Problem]:
        return _problems(self.file.path.name, self.lines, self.data, severity, found)

    def warnings(self, remarks: Remarks) -> list[Problem]:
        """For a report, which is handed on without the file."""
        invented = _(
            "Parts of this house are invented: its file still has lines marked MEASURE. Do not rely on "
            "these results."
        )
        return self.problems("warning", [*[((), invented)] * bool(unmeasured(self.text)), *remarks.doubts])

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
    return building_from(*read_text(path))


def building_from(text: str, file: InputFile) -> BuildingText:
    path = file.path
    try:
        data, lines = parse_toml(path.name, text), _lines(text)
    except InputError as error:
        if not (found_inches := _INCHES.search(text)):
            raise
        advice = _('The sign for inches ends the text. Write in instead, as in "4 Ø 1/2 in".')
        raise BuildingError(
            [at_line("error", Place(path.name), advice, "", text.count("\n", 0, found_inches.end()) + 1)]
        ) from error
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
        return BuildingText(file, lines, data, schema.BuildingFile.model_validate(data), text)
    except ValidationError as error:
        found, remarks = explained(error.errors()), Remarks()
        if content := mended(data, error.errors()):
            with contextlib.suppress(BuildingError):
                BuildingText(file, lines, data, content).structure(remarks)
        # What is said of a mended entry may be about its stand-in.
        faulty = {key[:length] for key, _words in found for length in (1, 2)}
        more = [
            (key, words) for key, words in remarks.mistakes if key[:2] not in faulty or key[-1] in _REFERENCES
        ]
        raise BuildingError(_problems(path.name, lines, data, "error", [*found, *more])) from error


def _problems(
    file: str, lines: Mapping[Key, int], data: Mapping[str, Any], severity: Severity, found: Found
) -> list[Problem]:
    def line(key: Key) -> int:
        return next(lines[key[:length]] for length in range(len(key), -1, -1) if key[:length] in lines)

    def named(key: Key) -> str:
        """By its id, where it has one."""
        parts = [part + 1 if isinstance(part, int) else part for part in key]
        if len(key) > 1 and isinstance(key[1], int) and isinstance(entry := data[str(key[0])][key[1]], dict):
            parts[1] = entry.get("id", parts[1])
        return ".".join(map(str, parts))

    return [
        at_line(severity, Place(file), words, named(key), line(key))
        if key
        else Problem(severity, Place(file), _("{fault}", fault=words))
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


def with_interventions(
    text: str, entries: Sequence[Mapping[str, Any]], settings: Mapping[str, Mapping[str, Any]]
) -> str:
    """The user's file, comments and all, with these added and these tables' keys set."""
    document: Any = tomlkit.parse(text)
    for name, keys in settings.items():
        for key, value in keys.items():
            document.setdefault(name, tomlkit.table())[key] = value
    is_inline = isinstance(document.get("interventions"), tomlkit.items.Array)

    def filled(table: Any, keys: Mapping[str, Any]) -> Any:
        table.update(
            {
                key: filled(tomlkit.inline_table(), value) if isinstance(value, dict) else value
                for key, value in keys.items()
            }
        )
        return table

    if is_inline:
        document["interventions"].extend(filled(tomlkit.inline_table(), keys) for keys in entries)
    blocks = (
        "\n[[interventions]]\n" + filled(tomlkit.table(), keys).as_string()
        for keys in entries
        if not is_inline
    )
    return tomlkit.dumps(document).rstrip("\n") + "\n" + "".join(blocks)
