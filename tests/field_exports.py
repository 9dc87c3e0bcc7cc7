"""Invented answers to a field form, and the files that KoboToolbox and ODK Central would make of them."""

import csv
import io
import random
import re
import zipfile
from dataclasses import dataclass, field

import openpyxl
from helpers import write_book

LANGUAGES = {"es": "Español (es)", "en": "English (en)"}
# Where a number anywhere within the form's limits would be no house.
NUMBERS = {
    "storeys": [1, 2, 3],
    "area_m2": [64.5, 90],
    "storeys_area_m2": [64.5, 90],
    "storeys_height_m": [2.4, 2.75],
    "occupants": [3, 8],
    "walls_length_m": [3.25, 6],
    "walls_thickness_m": [0.13, 0.23],
    "wall_thickness_m": [0.13, 0.23],
    "wall_length_x_m": [9, 21.5],
    "wall_length_y_m": [18, 30],
    "walls_count": [2, 3],
    "columns_count": [6, 9],
    "column_count": [6, 9],
    "columns_clear_height_m": [1.1, 2.2],
    "plan_length_m": [10, 15],
    "plan_width_m": [6, 9],
    "walls_angle_deg": [None],
    "storeys_by_house": [None],
    **{f"column{s}_size_{axis}_m": [0.25, 0.4] for s in ("", "s") for axis in "xy"},
}


@dataclass
class House:
    answers: dict
    skipped: dict = field(default_factory=dict)  # what the skipped questions would have got
    repeats: dict = field(default_factory=dict)


class Form:
    """An XLSForm, read as a phone would read it."""

    def __init__(self, path):
        book = openpyxl.load_workbook(path, read_only=True)
        rows, choices = (
            [dict(zip(head, row, strict=True)) for row in rest]
            for head, *rest in (book[name].values for name in ("survey", "choices"))
        )
        book.close()
        self.choices, self.tables, self.repeats, groups = {}, {None: []}, {}, []
        for choice in choices:
            self.choices.setdefault(choice["list_name"], {})[choice["name"]] = choice
        for row in rows:
            if row["type"].startswith("begin"):
                groups.append(row)
            elif row["type"].startswith("end"):
                groups.pop()
            else:
                group = groups[-1] if groups else None
                repeat = group["name"] if group and group["type"] == "begin_repeat" else None
                if repeat:
                    self.repeats[repeat] = group
                self.tables.setdefault(repeat, []).append(row | {"group": group})

    def filled(self, number, **given):
        chance = random.Random(number)
        given = {
            "id": f"{number:03}",
            "block": "B7",
            "today": "2026-03-02",
            "gps": f"-16.45{number:02} -71.53{number:02} 2310.0 4.5",
            "owner": f"Propietario {number}",
            "phone": f"9000000{number:02}",
            "address": f"Calle Inventada {number}",
        } | given
        house = House({})
        for question in self.tables[None]:
            answer = given.get(question["name"], self._answer(question, chance))
            is_asked = all(
                holds(each["relevant"], house.answers) for each in (question["group"], question) if each
            )
            (house.answers if is_asked else house.skipped)[question["name"]] = answer
        storeys = range(1, house.answers["storeys"] + 1)
        turns = {
            "storeys_list": [{"storeys_storey": n} for n in storeys],
            "walls_list": [{"walls_storey": n, "walls_direction": axis} for n in storeys for axis in "xyy"],
            "columns_list": [{"columns_storey": n} for n in storeys],
        }
        for name, repeat in self.repeats.items():
            house.repeats[name] = [
                {
                    each["name"]: self._answer(each, chance)
                    for each in self.tables[name]
                    if holds(each["relevant"], turn)
                }
                | turn
                for turn in turns[name]
                if holds(repeat["relevant"], house.answers)
            ]
        return house

    def _answer(self, question, chance):
        kind, _space, listed = question["type"].partition(" ")
        if question["name"] in NUMBERS:
            return chance.choice(NUMBERS[question["name"]])
        if kind == "select_one":
            return chance.choice([name for name in self.choices[listed] if name != "unknown"])
        if kind in ("integer", "decimal"):
            low, high = map(
                float,
                re.findall(r"-?[\d.]*\d", question["constraint"])[:2] + [9][: "$" in question["constraint"]],
            )
            return int(low) if kind == "integer" else chance.choice([low, round(low + (high - low) / 20, 2)])
        return question["calculation"]

    def kobo_sheets(self, houses, lang=None, separator=None):
        """`lang` gives labels in place of names; `separator` puts the groups in the headers."""

        def label(row):
            return (lang and row[f"label::{LANGUAGES[lang]}"]) or row["name"]

        def cells(table, answers):
            for question in self.tables[table]:
                kind, _space, listed = question["type"].partition(" ")
                name, answer = label(question), answers.get(question["name"])
                prefix = label(question["group"]) + separator if separator and question["group"] else ""
                if kind == "geopoint":
                    yield name, answer
                    parts = map(float, answer.split()) if answer else [None] * 4
                    for word, part in zip(
                        ("latitude", "longitude", "altitude", "precision"), parts, strict=True
                    ):
                        yield f"{prefix}_{name}_{word}", part
                    continue
                yield prefix + name, label(self.choices[listed][answer]) if listed and answer else answer
                if kind == "image":
                    yield f"{prefix}{name}_URL", answer and f"https://example.org/usuario1/{answer}"

        sheets = {"Pirca": []}
        for index, house in enumerate(houses, 1):
            server = {"_id": 7000 + index, "_uuid": uuid(index), "_submission_time": "2026-03-02 15:04:05"}
            server |= {"_validation_status": None, "_notes": None, "_status": "submitted_via_web"}
            server |= {"_submitted_by": "usuario1", "__version__": "vA1b2C3", "_tags": None}
            sheets["Pirca"].append(dict(cells(None, house.answers)) | server | {"_index": index})
            for name, turns in house.repeats.items():
                for turn in turns:
                    rows = sheets.setdefault(name, [])
                    links = {"_index": len(rows) + 1, "_parent_table_name": "Pirca", "_parent_index": index}
                    rows.append(
                        dict(cells(name, turn))
                        | links
                        | {f"_submission_{key}": value for key, value in server.items()}
                    )
        return sheets

    def odk_tables(self, houses, has_groups=True):
        def cells(table, answers):
            for question in self.tables[table]:
                name, answer = question["name"], answers.get(question["name"])
                if has_groups and question["group"] and not table:
                    name = f"{question['group']['name']}-{name}"
                if question["type"] == "geopoint":
                    words = ("Latitude", "Longitude", "Altitude", "Accuracy")
                    yield from zip((f"{name}-{word}" for word in words), answer.split(), strict=True)
                else:
                    yield name, answer

        tables = {"pirca.csv": []}
        for index, house in enumerate(houses, 1):
            key = f"uuid:{uuid(index)}"
            server = {
                "storeys_list_count": house.answers["storeys"],
                "meta-" * has_groups + "instanceID": key,
                "KEY": key,
            }
            server |= {
                "SubmitterID": 5,
                "SubmitterName": "usuario1",
                "AttachmentsPresent": 0,
                "AttachmentsExpected": 0,
            }
            server |= {
                "Status": None,
                "ReviewState": None,
                "DeviceID": "collect:equipo1",
                "Edits": 0,
                "FormVersion": "1",
            }
            tables["pirca.csv"].append(
                {"SubmissionDate": "2026-03-02T15:04:05.000Z"} | dict(cells(None, house.answers)) | server
            )
            for name, turns in house.repeats.items():
                tables.setdefault(f"pirca-{name}.csv", []).extend(
                    dict(cells(name, turn)) | {"PARENT_KEY": key, "KEY": f"{key}/{name}[{n}]"}
                    for n, turn in enumerate(turns, 1)
                )
        return {name: rows for name, rows in tables.items() if rows}


def holds(relevant, answers):
    """The form's conditions use no more of XPath than this."""
    python = re.sub(r"\$\{(\w+)\}", lambda found: repr(answers.get(found[1])), relevant or "True")
    return eval(python.replace(" = ", " == "))


def uuid(index):
    return f"{index:08x}-0000-4000-8000-000000000000"


def write_sheets(path, sheets):
    return write_book(
        path,
        **{name: [list(rows[0]), *(list(row.values()) for row in rows)] for name, rows in sheets.items()},
    )


def csv_text(rows, **dialect):
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]), **dialect)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def write_zip(path, tables=None, files=None):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (
            {name: csv_text(rows) for name, rows in (tables or {}).items()} | (files or {})
        ).items():
            archive.writestr(name, content)
    return path


def typed_sheets(houses, with_skipped=False):
    """The same houses, as someone would type them into the workbook."""
    sheets = {"buildings": []}
    for house in houses:
        row = dict.fromkeys(house.skipped) | house.answers
        if with_skipped:
            row |= {
                name: answer
                for name, answer in house.skipped.items()
                if not name.startswith(("wall_", "column_"))
            }
        row["lat"], row["lon"] = map(float, row["gps"].split()[:2])
        others = ("gps", "today", "pirca_form", "walls_listed", "columns_listed", "photo_")
        sheets["buildings"].append({name: row[name] for name in sorted(row) if not name.startswith(others)})
        for name, turns in house.repeats.items():
            table = name.removesuffix("_list")
            for turn in turns:
                cells = {"storeys_area_m2": row["area_m2"]} | turn if table == "storeys" else turn
                sheets.setdefault(table, []).append(
                    {"id": row["id"]} | {key.removeprefix(f"{table}_"): cells[key] for key in sorted(cells)}
                )
    return sheets
