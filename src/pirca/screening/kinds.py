"""The kinds of method: how each is loaded, applied and summarised."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any

from pirca.core.data_files import Fault, at_key
from pirca.screening.method import Method, check_among
from pirca.screening.method_files import built_in
from pirca.screening.results import MethodResult
from pirca.screening.summary import Summary

# The package of each, which is imported only when it is used.
PACKAGES = {"benedetti-petrini": "index", "hirosawa": "hirosawa", "cenepred": "cenepred", "ais-410": "ais410"}


@dataclass(frozen=True)
class Kind:
    load: Callable[[Mapping[str, Any], Fault], Method]
    assess: Callable[..., MethodResult]  # takes a survey and a method
    summarise: Callable[..., Summary]  # takes its result and a Setting


def kind_of(name: str) -> Kind:
    kind: Kind = import_module(f"pirca.screening.{PACKAGES[name]}.kind").KIND
    return kind


def load_method(data: Mapping[str, Any], fault: Fault) -> Method:
    check_among("kind", [str(data.get("kind", ""))], PACKAGES, fault)
    return kind_of(data["kind"]).load(data, fault)


def built_in_method(name: str) -> Method:
    return load_method(built_in(name), partial(at_key, name))
