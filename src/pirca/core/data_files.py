"""What Pirca's own TOML files share: a version, texts in two languages, and errors that name the key."""

import tomllib
from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from pirca.core.errors import InputError
from pirca.core.messages import Text, Words, _
from pirca.core.spelling import suggestion

Fault = Callable[[str, Words], InputError]  # the error for a key of the file
Spec = TypeVar("Spec", bound=BaseModel)


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _in_both_languages(value: object) -> object:
    if isinstance(value, dict) and len(value) == 1 and set(value) <= {"en", "es"}:
        (value,) = value.values()
    return {"en": value, "es": value} if isinstance(value, str) else value


# A user may write one text for both languages.
Bilingual = Annotated[Text, BeforeValidator(_in_both_languages)]


def parse_toml(file: str, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        line = "".join(str(error).partition("at line ")[2].partition(",")[0]) or text.count("\n") + 1
        raise InputError(
            _(
                "{file}, line {line}: this is not valid TOML. Check quotes, commas and brackets, "
                "write decimals with a point and fractions in quotes, and give each key once.",
                file=file,
                line=line,
            )
        ) from error


def check_format(file: str, data: Mapping[str, Any], kind: str, version: int) -> None:
    """`kind` is the template's name, and `version` the newest that can be read."""
    if data.get("format") != f"pirca-{kind}" or type(data.get("version")) is not int:
        raise InputError(
            _(
                '{file} should begin with format = "pirca-{kind}" and version = 1. '
                "Start from the file that “pirca template {kind}” writes.",
                file=file,
                kind=kind,
            )
        )
    if data["version"] > version:
        raise InputError(_("{file} was made for a newer Pirca. Update Pirca to open it.", file=file))


def merged(
    base: Mapping[str, Any], changes: Mapping[str, Any], displaces: Mapping[str, str]
) -> dict[str, Any]:
    """Tables merge key by key; lists and texts are replaced whole. Some keys displace others."""
    displaced = {displaces[key] for key in changes if key in displaces}
    found = {key: value for key, value in base.items() if key not in displaced}
    for key, value in changes.items():
        is_table = isinstance(value, dict) and not (value and set(value) <= {"en", "es"})
        found[key] = (
            merged(found[key], value, displaces) if is_table and isinstance(found.get(key), dict) else value
        )
    return found


def validated(spec: type[Spec], data: Mapping[str, Any], fault: Fault, kind: str = "method") -> Spec:
    try:
        return spec.model_validate(data)
    except ValidationError as error:
        first = min(error.errors(), key=lambda details: details["type"] != "extra_forbidden")
        key = ".".join(
            str(part + 1 if isinstance(part, int) else part) for part in first["loc"] if part != "[key]"
        )
        raise fault(key, _fault(spec, first, kind)) from error


def at_key(file: Words, key: str, fault: Words) -> InputError:
    return InputError(_("{file}, at “{key}”: {fault}", file=file, key=key, fault=fault))


def _fault(spec: type[BaseModel], details: ErrorDetails, kind: str) -> Words:
    if details["type"] == "missing":
        return _("This key is missing. Add it.")
    if details["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        schema = spec.model_json_schema()
        keys = {key for entry in (schema, *schema["$defs"].values()) for key in entry.get("properties", ())}
        return _("Pirca does not know this key.{hint}", hint=suggestion(str(details["loc"][-1]), keys))
    if details["loc"][-1:] == ("[key]",):
        return _("A key takes only small letters without accents, digits and “_”, as in “family_income”.")
    if details["type"] == "literal_error":
        allowed = details["ctx"]["expected"].replace(" or ", ", ")
        return _("It should be one of: {allowed}.", allowed=allowed)
    return _(
        "{value} is not valid here. Compare it with the file that “pirca template {kind}” writes.",
        kind=kind,
        value=repr(details["input"])[:60],
    )
