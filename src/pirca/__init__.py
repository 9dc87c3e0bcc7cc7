"""Pirca: the seismic vulnerability of self-built houses, from field survey to report.

What `__all__` lists is public; nothing else is.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pirca.core.errors import InputError

if TYPE_CHECKING:
    from pirca.workflows.batch import BatchResult, batch
    from pirca.workflows.check import CheckResult, check
    from pirca.workflows.demo import demo
    from pirca.workflows.performance import performance
    from pirca.workflows.plan import PlanResult, plan
    from pirca.workflows.pushover import PushoverResult, pushover
    from pirca.workflows.retrofit import RetrofitResult, retrofit
    from pirca.workflows.sample import SampleResult, sample
    from pirca.workflows.scenario import ScenarioResult, scenario
    from pirca.workflows.screen import ScreenResult, screen
    from pirca.workflows.spectrum import SpectrumResult, spectrum
    from pirca.workflows.template import template
    from pirca.workflows.walls import walls

__all__ = [
    "BatchResult",
    "CheckResult",
    "InputError",
    "PlanResult",
    "PushoverResult",
    "RetrofitResult",
    "SampleResult",
    "ScenarioResult",
    "ScreenResult",
    "SpectrumResult",
    "batch",
    "check",
    "demo",
    "performance",
    "plan",
    "pushover",
    "retrofit",
    "sample",
    "scenario",
    "screen",
    "spectrum",
    "template",
    "walls",
]


def __getattr__(name: str) -> object:
    # Workflows load on first use, so that `pirca --help` need not wait for the numerical libraries.
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module(f"pirca.workflows.{name.removesuffix('Result').lower()}"), name)


def __dir__() -> list[str]:
    return list(__all__)
