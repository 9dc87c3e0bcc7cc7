"""Arguments that several workflows take."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from pydantic import BaseModel, ValidationError

from pirca.core.data_files import Fault, at_key
from pirca.core.errors import InputError
from pirca.core.messages import LANGUAGES, Language, _, system_language
from pirca.core.units import UnitSystem
from pirca.files.reading import read_toml
from pirca.files.tables import open_file
from pirca.screening.kinds import load_method
from pirca.screening.method import Method
from pirca.screening.method_files import built_in, users_method
from pirca.survey.model import InputFile

if TYPE_CHECKING:
    from pirca.retrofitting.items import Prices

PathLike: TypeAlias = str | os.PathLike[str]
DEFAULT_METHOD = "benedetti-petrini"
FORMATS = ("html", "docx", "xlsx", "csv")  # written unless others are named
_T = TypeVar("_T")
_Table = TypeVar("_Table", bound=BaseModel)


def language(lang: Language | None) -> Language:
    return system_language() if lang is None else one_of("lang", lang, LANGUAGES)


def one_of(name: str, value: _T, allowed: Sequence[_T]) -> _T:
    if value not in allowed:
        raise InputError(
            _("{name} cannot be “{value}”. Choose from: {allowed}.", name=name, value=value, allowed=allowed)
        )
    return value


def is_name(given: PathLike) -> bool:
    """Of something built in, rather than the path of a file."""
    return isinstance(given, str) and not Path(given).suffix and len(Path(given).parts) < 2


def listed(values: PathLike | float | Iterable[PathLike | float]) -> list[Any]:
    """One value may stand for a list of one."""
    return [values] if isinstance(values, str | os.PathLike | float | int) else list(dict.fromkeys(values))


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    return [one_of("formats", each, FORMATS) for each in listed(formats)]


def overridden(table: _Table, **given: Any) -> _Table:
    """Arguments take the place of the keys of a building file's table."""
    try:
        return table.model_validate(
            table.model_dump() | {name: value for name, value in given.items() if value not in (None, [])}
        )
    except ValidationError as error:
        from pirca.files.building_keys import explained

        key, fault = explained(error.errors())[0]
        raise InputError(_("{name}: {fault}", name=key[0], fault=fault)) from error


def units_for(units: UnitSystem | None, code: str) -> UnitSystem:
    return one_of("units", units or ("kN" if code == "nsr-10" else "tf"), ("tf", "kN"))


@dataclass(frozen=True)
class Chosen:
    method: Method
    data: Mapping[str, Any]  # its file, with all that it inherits
    file: InputFile | None  # if it is the user's own


def chosen_methods(names: PathLike | Iterable[PathLike], default: str = DEFAULT_METHOD) -> list[Chosen]:
    found: dict[str, Chosen] = {}
    for chosen in map(_chosen, listed(names) or [default]):
        if found.setdefault(chosen.method.name, chosen).data != chosen.data:
            raise InputError(
                _("Two method files are both named “{name}”. Rename one.", name=chosen.method.name)
            )
    return list(found.values())


def _chosen(name: PathLike) -> Chosen:
    path = Path(name)
    fault: Fault = partial(at_key, path.name)
    file = None
    if is_name(name):
        data = built_in(str(name))
    elif path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        from pirca.files.tree_workbook import read_tree_workbook

        source = open_file(path)
        content, fault = read_tree_workbook(source)
        data, file = users_method(path.name, content), InputFile(path, source.sha256)
    else:
        content, file = read_toml(path)
        data = users_method(path.name, content)
    return Chosen(load_method(data, fault), data, file)


def chosen_prices(path: PathLike | None, code: str | None) -> tuple["Prices", list[InputFile]]:
    """The user's list, with its file; or that of the code's country."""
    from pirca.files.prices import read_prices
    from pirca.retrofitting.items import shipped_prices

    if path is None:
        return shipped_prices("colombia" if code == "nsr-10" else "peru"), []
    prices, file = read_prices(Path(path))
    return prices, [file]


def examples_folder() -> Path:
    """Inside the package once installed; beside the source in a checkout."""
    package = Path(__file__).parent.parent
    return package / "examples" if (package / "examples").is_dir() else package.parent.parent / "examples"
