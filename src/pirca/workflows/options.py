"""Arguments that several workflows take."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from pirca.core.errors import InputError
from pirca.core.messages import LANGUAGES, Language, _, system_language
from pirca.files.reading import as_utf8, read_bytes
from pirca.screening.method_files import built_in, users_file
from pirca.survey.model import InputFile

PathLike: TypeAlias = str | os.PathLike[str]
DEFAULT_METHOD = "benedetti-petrini"
_MAX_METHOD_BYTES = 2 * 1024**2
_T = TypeVar("_T")


def language(lang: Language | None) -> Language:
    return system_language() if lang is None else one_of("lang", lang, LANGUAGES)


def one_of(name: str, value: _T, allowed: Sequence[_T]) -> _T:
    if value not in allowed:
        raise InputError(
            _("{name} cannot be “{value}”. Choose from: {allowed}.", name=name, value=value, allowed=allowed)
        )
    return value


def listed(values: PathLike | Iterable[PathLike]) -> list[Any]:
    """One value may stand for a list of one."""
    return [values] if isinstance(values, str | os.PathLike) else list(dict.fromkeys(values))


def method_file(method: PathLike) -> tuple[str, dict[str, Any], InputFile | None]:
    """Its name for messages, its content, and its checksum if it is the user's own."""
    path = Path(method)
    if isinstance(method, str) and not path.suffix and len(path.parts) < 2:
        return method, built_in(method), None
    data = read_bytes(path, _MAX_METHOD_BYTES)
    text = as_utf8(data)[0].decode().replace("\r\n", "\n").replace("\r", "\n")
    return path.name, users_file(path.name, text), InputFile(path, hashlib.sha256(data).hexdigest())
