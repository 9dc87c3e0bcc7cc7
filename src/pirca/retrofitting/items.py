"""The items of a bill of quantities, and a list of their prices."""

import math
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from pirca.core.data_files import Entry
from pirca.core.errors import InputError
from pirca.core.messages import Words, _

VERSION = 1


class Item(NamedTuple):
    chapter: Words
    title: Words
    unit: Words


_EACH = _("each")
_PREPARING, _FOUNDATION, _CONCRETE, _MASONRY, _STEEL = (
    _("Demolition and preparation"),
    _("Foundations"),
    _("Reinforced concrete"),
    _("Masonry and finishes"),
    _("Structural steel"),
)
ITEMS = {
    "prop": Item(_PREPARING, _("Steel prop, placed and removed"), _EACH),
    "demolish_masonry": Item(_PREPARING, _("Demolition of masonry"), "m²"),
    "demolish_concrete": Item(_PREPARING, _("Breaking out concrete"), "m³"),
    "strip_plaster": Item(_PREPARING, _("Stripping plaster and repairing cracks"), "m²"),
    "roughen": Item(_PREPARING, _("Roughening concrete, with bonding agent"), "m²"),
    "excavation": Item(_FOUNDATION, _("Excavation"), "m³"),
    "footing_concrete": Item(_FOUNDATION, _("Concrete in footings and pedestals"), "m³"),
    "backfill": Item(_FOUNDATION, _("Compacted fill"), "m³"),
    "floor_repair": Item(_FOUNDATION, _("Breaking and remaking the floor"), "m²"),
    "concrete": Item(_CONCRETE, _("Concrete in members"), "m³"),
    "formwork": Item(_CONCRETE, _("Formwork"), "m²"),
    "rebar": Item(_CONCRETE, _("Reinforcing bars, placed"), "kg"),
    "dowel": Item(_CONCRETE, _("Dowel, drilled and set in epoxy"), _EACH),
    "frp": Item(_CONCRETE, _("One ply of FRP, with its resin"), "m²"),
    "brickwork": Item(_MASONRY, _("Solid brickwork"), "m³"),
    "mesh": Item(_MASONRY, _("Welded wire mesh, placed"), "kg"),
    "mesh_tie": Item(_MASONRY, _("Tie or pin for the mesh"), _EACH),
    "mesh_mortar": Item(_MASONRY, _("Mortar 1:4, 3 cm thick"), "m²"),
    "frcm": Item(_MASONRY, _("One ply of FRCM, with its mortar"), "m²"),
    "gap": Item(_MASONRY, _("Cutting and sealing a gap"), "m"),
    "finish": Item(_MASONRY, _("Plaster and paint"), "m²"),
    "steel_section": Item(_STEEL, _("Steel sections, erected"), "kg"),
    "steel_plate": Item(_STEEL, _("Steel plates, welded"), "kg"),
    "bolt": Item(_STEEL, _("High-strength bolt"), _EACH),
    "anchor": Item(_STEEL, _("Anchor rod"), _EACH),
}


class Price(Entry):
    price: Annotated[float, Field(gt=0, strict=True)] | None = None
    source: Literal["published", "illustrative", "quoted"] = "quoted"


class PriceFile(Entry):
    format: str
    version: int
    currency: Annotated[str, Field(min_length=1)]
    date: Any
    overheads_pct: Annotated[float, Field(ge=0, le=100)] = 0
    tax_pct: Annotated[float, Field(ge=0, le=100)] = 0
    rebuild_per_m2: Annotated[float, Field(gt=0, strict=True)] | None = None  # direct cost
    prices: Mapping[str, Price]


class Measure(NamedTuple):
    item: str
    what: Words
    factors: tuple[float, ...]  # up to four

    @property
    def quantity(self) -> float:
        return math.prod(self.factors)


@dataclass(frozen=True)
class Prices:
    name: str
    file: PriceFile

    @property
    def markup(self) -> float:
        return (1 + self.file.overheads_pct / 100) * (1 + self.file.tax_pct / 100)

    def of(self, item: str) -> float:
        if not (price := self.file.prices.get(item, Price()).price):
            raise InputError(
                _(
                    "{file} has no price for “{item}” ({title}, per {unit}). Add it.",
                    file=self.name,
                    item=item,
                    title=ITEMS[item].title,
                    unit=ITEMS[item].unit,
                )
            )
        return price

    def cost(self, measures: Iterable[Measure]) -> float:
        """With overheads and tax."""
        return self.markup * sum(self.of(measure.item) * measure.quantity for measure in measures)


def shipped_text(country: str) -> str:
    return (Path(__file__).with_name("prices") / f"{country}.toml").read_text(encoding="utf-8")


def shipped_prices(country: str) -> Prices:
    return Prices(f"{country}.toml", PriceFile.model_validate(tomllib.loads(shipped_text(country))))
