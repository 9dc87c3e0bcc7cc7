"""The methods that a survey can be given: those built in, and the method files in its folder."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pirca.app.workspace import PRICES
from pirca.core.messages import Text, Words
from pirca.screening.index.method import IndexMethod
from pirca.screening.method_files import built_in, built_in_names
from pirca.workflows.options import DEFAULT_METHOD, PathLike, chosen_methods


@cache
def built_in_titles() -> dict[str, Words]:
    names = sorted(built_in_names(), key=lambda name: name != DEFAULT_METHOD)
    return {name: Text(**built_in(name)["title"]) for name in names}


def titles_for(folder: Path) -> dict[str, Words]:
    own: dict[str, Words] = {
        path.name: path.stem for path in sorted(folder.glob("[!.]*.toml")) if path.name != PRICES
    }
    return own | built_in_titles()


def methods_named(names: Sequence[str], folder: Path) -> list[PathLike]:
    found: list[PathLike] = [
        name if name in built_in_titles() else folder / name for name in names if name in titles_for(folder)
    ]
    return found or [DEFAULT_METHOD]


def index_among(methods: Sequence[PathLike]) -> PathLike:
    """The one that the damage curves take."""
    return next(
        (each for each in methods if isinstance(chosen_methods(each)[0].method, IndexMethod)), DEFAULT_METHOD
    )
