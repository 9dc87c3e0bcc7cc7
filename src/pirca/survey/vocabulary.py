"""The tables of a survey and their fields. Every method draws on these, so a fact is entered once."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pirca.codes.nsr10 import BOGOTA_FA
from pirca.core.fields import Choice, Field
from pirca.core.messages import Text
from pirca.core.spelling import key_words
from pirca.core.units import UNITS

FORMAT_VERSION = 1
FORMAT_MARK = "pirca-survey"
SHARED_ID = "*"
GRADES = ("A", "B", "C", "D")
# What a building is, rather than how it is graded. These are copied to the results.
DESCRIPTIVE = (
    "block",
    "row_block",
    "storeys",
    "system",
    "typology",
    "lat",
    "lon",
    "area",
    "occupants",
    "value",
)

TABLE_NAMES = {
    "buildings": Choice(
        Text("Buildings", "Edificaciones"), ("viviendas", "edificios", "casas", "houses", "bloques")
    ),
    "storeys": Choice(Text("Storeys", "Pisos"), ("stories", "floors", "niveles")),
    "walls": Choice(Text("Walls", "Muros")),
    "columns": Choice(Text("Columns", "Columnas")),
    "defaults": Choice(Text("Defaults", "Comunes"), ("valores comunes", "shared")),
    "help": Choice(Text("Help", "Ayuda"), ("lists", "listas", "readme", "léeme", "créditos", "credits")),
}

# How the forms in use name each parameter: for masonry, and for concrete where it differs.
_PARAMETER_NAMES = (
    "organización del sistema resistente|tipo y organización del sistema resistente|organización"
    "|organisation of the resisting system|organization of the resisting system|organisation|organization",
    "calidad del sistema resistente|quality of the resisting system",
    "resistencia convencional|conventional resistance|conventional strength",
    "posición del edificio y cimentación|posición del edificio y de la cimentación|posición y cimentación"
    "|site and foundation|position and foundation",
    "diafragmas horizontales|diafragma horizontal|diafragmas|losas|floor diaphragms|diaphragms|slabs",
    "configuración en planta|plan configuration|plan shape",
    "configuración en elevación|configuración en altura|elevation configuration",
    "separación máxima entre muros|distancia máxima entre muros|distancia máxima entre muros y columnas"
    "|conexión de elementos críticos|maximum wall spacing|largest wall spacing|critical connections",
    "tipo de cubierta|tipos de cubierta|cubierta|roof|elementos de baja ductilidad|roof type|low-ductility "
    "elements",
    "elementos no estructurales|non-structural elements|nonstructural elements",
    "estado de conservación|state of repair",
)
# And how people shorten them.
_ABBREVIATIONS = (
    r"org\w*",
    "calidad|quality",
    r"res\w* conv\w*",
    r"pos\w* .*cim\w*|cimentacion",
    r"diaf\w*",
    r"(conf\w* )?planta",
    r"elev\w*",
    r"(dist|sep)\w* .*muros?",
    r"cub(ierta)?|roof",
    r"no estr\w*",
    r"conserv\w*|condition",
)


def grade_field(number: int) -> Field:
    """The column p1, p2, ... in which a parameter's grade is typed."""
    names = _PARAMETER_NAMES[number - 1].split("|") if number <= len(_PARAMETER_NAMES) else []
    prefixes = [f"p{number}", f"p{number:02}", f"p {number}", f"parámetro {number}", f"parameter {number}"]
    numbered = [f"{prefix} {name}" for prefix in (*prefixes, number) for name in names]
    guesses = [rf"(\w+ )?(p ?|param\w* (n )?)0?{number}( .*)?", rf"0?{number}( \D.*)?"]
    guesses += [rf"(.* )?({short})( .*)?" for short in _ABBREVIATIONS[number - 1 : number]]
    return Field(
        f"p{number}",
        "choice",
        Text(f"P{number}", f"P{number}"),
        choices={g: Choice(Text(g, g), (f"clase {g}", f"class {g}", f"grade {g}")) for g in GRADES},
        # Unnumbered, a short name may head an observation instead ("Tipo de cubierta": calamina).
        aliases=(*prefixes, *numbered, *(name for name in names if len(name) > len("tipos de cubierta"))),
        guesses=("|".join(map(key_words, names)) or "$^", *guesses),
    )


@cache
def building_fields() -> Mapping[str, Field]:
    fields: dict[str, Field] = {}
    for name in ("buildings", "observations", "concrete"):
        _add_fields(fields, _load(name))
    microzones = {name: Choice(Text(name, name)) for name in BOGOTA_FA}
    fields["microzone"] = replace(fields["microzone"], choices=microzones)
    return fields


@cache
def part_fields() -> Mapping[str, Mapping[str, Field]]:
    earlier: dict[str, Field] = {}
    tables = {}
    for table, entries in _load("parts").items():
        _add_fields(earlier, entries)
        tables[table] = {"id": replace(building_fields()["id"], help=None)} | {
            name: earlier[name] for name in entries
        }
    return tables


@cache
def method_fields(name: str) -> Mapping[str, Field]:
    """Columns of the buildings table that are read only for one kind of method."""
    fields: dict[str, Field] = {}
    _add_fields(fields, _load(name))
    return fields


def place_fields() -> Mapping[str, Field]:
    return method_fields("places")


@cache
def form_rules() -> Mapping[str, Any]:
    return _load("form")


def _load(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "fields" / f"{name}.toml").read_text(encoding="utf-8"))


def _add_fields(fields: dict[str, Field], entries: Mapping[str, dict[str, Any]]) -> None:
    for name, entry in entries.items():
        like = fields.get(entry.pop("like", ""))
        if "choices_of" in entry:
            entry["choices"] = fields[entry.pop("choices_of")].choices
        elif "choices" in entry:
            entry["choices"] = {
                key: Choice(Text(choice["en"], choice["es"]), tuple(choice.get("aliases", ())))
                for key, choice in entry["choices"].items()
            }
        entry |= {key: Text(**entry[key]) for key in ("label", "help") if key in entry}
        entry |= {key: tuple(entry[key]) for key in ("limits", "aliases", "guesses") if key in entry}
        entry |= {"unit": UNITS[entry["unit"]]} if "unit" in entry else {}
        fields[name] = replace(like, name=name, **entry) if like else Field(name, **entry)
