"""What all method files share: a version, inheritance, texts in two languages and readable errors."""

import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from pirca.core.errors import InputError
from pirca.core.messages import Text, Words, _
from pirca.core.spelling import fold, suggestion

FORMAT = "pirca-method"
VERSION = 1
_DISPLACES = {"rules": "caveat", "weights": "matrix", "matrix": "weights"}
_FOLDER = Path(__file__).parent / "methods"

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


def built_in_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("[!_]*.toml"))


def built_in(name: str) -> dict[str, Any]:
    """A built-in method's file, with all that it inherits."""
    name = fold(name).replace(" ", "-")
    if name not in built_in_names():
        raise InputError(
            _(
                "There is no method “{name}”.{hint} Give the path of a method file, or one of: {names}.",
                name=name,
                hint=suggestion(name, built_in_names()),
                names=built_in_names(),
            )
        )
    return _own_file(name)


def users_file(file: str, text: str) -> dict[str, Any]:
    """A user's method file, with all that it inherits."""
    try:
        data = tomllib.loads(text)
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
    return users_method(file, data)


def users_method(file: str, data: dict[str, Any]) -> dict[str, Any]:
    if data.get("format") != FORMAT or type(data.get("version")) is not int:
        raise InputError(
            _(
                '{file} should begin with format = "pirca-method" and version = 1. '
                "Start from the file that “pirca template method” writes.",
                file=file,
            )
        )
    if data["version"] > VERSION:
        raise InputError(_("{file} was made for a newer Pirca. Update Pirca to open it.", file=file))
    data.setdefault("name", Path(file).stem)
    if data["name"] in built_in_names():
        raise InputError(
            _("{file}: “{name}” is a built-in method. Give yours another name.", file=file, name=data["name"])
        )
    if "based_on" not in data:
        return data
    base = built_in(str(data.pop("based_on")))
    # A changed scale must not pass for the published one.
    source = {
        lang: _("The user's own scale, based on “{name}”.", name=base["name"]).render(lang)
        for lang in ("en", "es")
    }
    return _merged(base | {"title": data["name"], "source": source}, data)


def validated(spec: type[Spec], data: Mapping[str, Any], fault: Fault) -> Spec:
    try:
        return spec.model_validate(data)
    except ValidationError as error:
        first = min(error.errors(), key=lambda details: details["type"] != "extra_forbidden")
        key = ".".join(
            str(part + 1 if isinstance(part, int) else part) for part in first["loc"] if part != "[key]"
        )
        raise fault(key, _fault(spec, first)) from error


def at_key(file: Words, key: str, fault: Words) -> InputError:
    return InputError(_("{file}, at “{key}”: {fault}", file=file, key=key, fault=fault))


def _fault(spec: type[BaseModel], details: ErrorDetails) -> Words:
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
        "{value} is not valid here. Compare it with the file that “pirca template method” writes.",
        value=repr(details["input"])[:60],
    )


def _own_file(name: str) -> dict[str, Any]:
    data = tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
    return _merged(_own_file(data.pop("based_on")), data) if "based_on" in data else data


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key; lists and texts are replaced whole. Some keys displace others."""
    displaced = {_DISPLACES[key] for key in changes if key in _DISPLACES}
    merged = {key: value for key, value in base.items() if key not in displaced}
    for key, value in changes.items():
        is_table = isinstance(value, dict) and not (value and set(value) <= {"en", "es"})
        merged[key] = _merged(merged[key], value) if is_table and isinstance(merged.get(key), dict) else value
    return merged
