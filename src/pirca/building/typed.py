"""The kinds of value in a building file. Quantities come out in SI."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Field, PlainValidator

from pirca.building.bars import Bars, Spaced, read_bars, read_spaced
from pirca.core.errors import InputError, words_of
from pirca.core.messages import Words
from pirca.core.quantities import Quantity


class MistakeError(ValueError):
    """Carries a message through pydantic, which gathers only this kind of error."""

    def __init__(self, words: Words, stand_in: str | None) -> None:
        self.words = words
        self.stand_in = stand_in  # a valid value, with which to look for more mistakes


def _read_by(reader: Callable[[object], Any], stand_in: str | None = None) -> PlainValidator:
    def read(typed: object) -> Any:
        try:
            return reader(typed)
        except InputError as error:
            raise MistakeError(words_of(error), stand_in) from error

    return PlainValidator(read)


def within(low: float, high: float, unit: str) -> PlainValidator:
    return _read_by(Quantity(unit, low, high), f"{(low * high) ** 0.5 or high / 5:.2f} {unit}")


Size = Annotated[float, within(4, 300, "cm")]
Thickness = Annotated[float, within(3, 100, "cm")]
Plate = Annotated[float, within(1, 80, "mm")]
Cover = Annotated[float, within(0, 10, "cm")]
Height = Annotated[float, within(0.1, 12, "m")]
Distance = Annotated[float, within(0, 200, "m")]
FloorLoad = Annotated[float, within(0, 3000, "kgf/m2")]
UnitWeight = Annotated[float, within(300, 8000, "kgf/m3")]
ConcreteStrength = Annotated[float, within(20, 900, "kgf/cm2")]
UnitStrength = Annotated[float, within(5, 700, "kgf/cm2")]
Yield = Annotated[float, within(1500, 7000, "kgf/cm2")]
Modulus = Annotated[float, within(100, 220_000, "MPa")]
Velocity = Annotated[float, within(50, 4000, "m/s")]
SomeBars = Annotated[Bars, _read_by(read_bars)]
SpacedBars = Annotated[Spaced, _read_by(read_spaced)]
Coordinate = Annotated[float, Field(ge=-2e7, le=2e7, strict=True)]
Point: TypeAlias = tuple[Coordinate, Coordinate]
Outline = Annotated[list[Point], Field(min_length=3)]
Line = Annotated[list[Point], Field(min_length=2)]
Storeys = Annotated[list[Annotated[int, Field(strict=True)]], Field(min_length=1)]
Name = Annotated[str, BeforeValidator(lambda typed: str(typed) if isinstance(typed, int | float) else typed)]
Drift = Annotated[float, Field(ge=0.0005, le=0.1)]
Basis: TypeAlias = Literal["tested", "reported", "assumed"]
Rating: TypeAlias = Literal["good", "fair", "poor"]
Role: TypeAlias = Literal["confined", "unconfined", "concrete", "infill", "partition", "parapet"]
