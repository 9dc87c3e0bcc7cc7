"""Method files: the built-in ones, a user's, and what each inherits."""

import tomllib
from pathlib import Path
from typing import Any

from pirca.core.data_files import check_format, merged
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.spelling import fold, suggestion

FORMAT = "pirca-method"
VERSION = 1
_DISPLACES = {"rules": "caveat", "weights": "matrix", "matrix": "weights"}
_FOLDER = Path(__file__).parent / "methods"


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


def users_method(file: str, data: dict[str, Any]) -> dict[str, Any]:
    """A user's method file, with all that it inherits."""
    check_format(file, data, "method", VERSION)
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
    return merged(base | {"title": data["name"], "source": source}, data, _DISPLACES)


def _own_file(name: str) -> dict[str, Any]:
    data = tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
    return merged(_own_file(data.pop("based_on")), data, _DISPLACES) if "based_on" in data else data
