"""Mistakes in the keys and values of a building file, in words."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from pirca.building import schema
from pirca.building.remarks import Key
from pirca.building.typed import MistakeError
from pirca.core.messages import Words, _
from pirca.core.spelling import nearest, suggestion

_KINDS = {"masonry": schema.MasonryEntry, "concrete": schema.ConcreteEntry, "steel": schema.SteelEntry}


def explained(details: Sequence[ErrorDetails]) -> list[tuple[Key, Words]]:
    # A misspelt key is reported as unknown, and need not also be reported as missing.
    meant = {(*each["loc"][:-1], _meant(each)) for each in details if each["type"] == "extra_forbidden"}
    found = [
        (_key(each["loc"]), _explained(each))
        for each in details
        if each["type"] != "missing" or each["loc"] not in meant
    ]
    return list({str(pair): pair for pair in found}.values())


def mended(data: Mapping[str, Any], details: Sequence[ErrorDetails]) -> schema.BuildingFile | None:
    """With stand-ins for its faulty values, so that other mistakes can be found. Never for results."""
    data = copy.deepcopy(data)
    try:
        for each in (each for each in details if each["type"] != "missing"):
            *path, last = _key(each["loc"])
            entry: Any = data
            for part in path:
                entry = entry[part]
            if stand_in := getattr(each.get("ctx", {}).get("error"), "stand_in", None):
                entry[last] = stand_in
            elif each["type"] == "extra_forbidden" and (meant := _meant(each)):
                entry.setdefault(meant, entry.pop(last))
            elif isinstance(entry, dict) and len(path) > 1:
                del entry[last]
        return schema.BuildingFile.model_validate(data)
    except (ValidationError, LookupError):
        return None


def _meant(details: ErrorDetails) -> str | None:
    return nearest(str(details["loc"][-1]), _keys_at(details["loc"][:-1]))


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
    if isinstance(error := context.get("error"), MistakeError):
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
    if kind in ("greater_than_equal", "less_than_equal") and not {"along", "at", "outline"} & set(
        details["loc"]
    ):
        return (
            _("It should be at least {limit}.", limit=context["ge"])
            if "ge" in context
            else _("It should be at most {limit}.", limit=context["le"])
        )
    if {"along", "at", "outline", "holes", "between", "places", "keep_open"} & set(details["loc"]):
        return _("Write the points as [[x, y], [x, y]], in metres, without units or quotes.")
    return _(
        "{value} is not valid here. Compare it with the file that “pirca template {kind}” writes.",
        value=repr(details["input"])[:60],
        kind="building",
    )
