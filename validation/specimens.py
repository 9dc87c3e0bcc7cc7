"""Laboratory specimens as buildings, pushed with Pirca's own models and its default options."""

import csv
import math
import statistics
from dataclasses import dataclass
from pathlib import Path

import shapely

from pirca.assessment.pushover.pushes import Push, Pushes
from pirca.building.bars import Bar
from pirca.building.materials import Concrete
from pirca.building.model import Building, Column, Floor
from pirca.building.nonlinear.model import Nonlinear
from pirca.building.remarks import Remarks
from pirca.building.schema import Analysis, Pushover
from pirca.building.sections import ConcreteSection
from pirca.workflows.spectrum import spectrum_at


@dataclass(frozen=True)
class Measured(ConcreteSection):
    """With its bars where they were."""

    places: tuple = ()

    @property
    def layout(self):
        return list(self.places)


def rows_of(path: Path) -> list[dict]:
    def value(text: str):
        try:
            return float(text)
        except ValueError:
            return text or None

    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{name: value(text) for name, text in row.items()} for row in csv.DictReader(file)]


def bar(millimetres: float) -> Bar:
    return Bar(millimetres / 1e3, math.pi * millimetres**2 / 4e6)


def concrete(fc: float, fy: float, fy_ties: float, weight: float, modulus: float | None = None) -> Concrete:
    """From MPa. The jacks' load is given as the member's weight, which acts on top of a column."""
    return Concrete(
        "c", "tested", 1e6 * (modulus or 4700 * fc**0.5), max(weight, 1), fc * 1e6, fy * 1e6, fy_ties * 1e6
    )


def pushed(height: float, section: Measured, places: list[float], beams=(), panels=()) -> tuple[Pushes, Push]:
    columns = [
        Column(f"C{i}", 1, ("columns", i), (x, 0), section, (1, 0), None) for i, x in enumerate(places)
    ]
    shape = shapely.box(places[0] - 0.25, -0.25, places[-1] + 0.25, 0.25)
    floor, spectrum = (
        Floor("F", 1, ("storeys", 0), shape, True, 1, 0, None, None),
        spectrum_at("e030-2018", 3, "S2", None, None),
    )
    building = Building(
        "", spectrum, None, Analysis(), [], [height], [floor], [], panels, columns, beams, [], []
    )
    pushes = Pushes(Nonlinear(building, Pushover(), Remarks()))
    return pushes, pushes.run("+x", "uniform")


def scatter(ratios: list[float]) -> dict:
    """Of measured over predicted."""
    if len(ratios) < 2:
        return {"n": len(ratios)}
    low, median, high = statistics.quantiles(ratios, method="inclusive")
    found = {
        "median": median,
        "lower_quartile": low,
        "upper_quartile": high,
        "cov": statistics.stdev(ratios) / statistics.mean(ratios),
        "sd_ln": statistics.stdev(map(math.log, ratios)),
    }
    return {"n": len(ratios)} | {name: round(value, 3) for name, value in found.items()}
