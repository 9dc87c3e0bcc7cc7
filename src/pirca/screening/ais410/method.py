"""The AIS 410 method file: the tables of the standard, and its checklist."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from pydantic import Field as Constraint

from pirca.core.data_files import Bilingual, Entry, Fault, validated
from pirca.core.fields import Choice, Field
from pirca.core.messages import Text, _, in_both
from pirca.screening.method import Amount, Band, Method, MethodFile, check_among, prepared
from pirca.survey.vocabulary import method_fields, part_fields

ANSWERS = {
    "pass": Choice(Text("Passes", "Cumple"), ("c", "sí", "yes")),
    "not_applicable": Choice(Text("Does not apply", "No aplica"), ("n/a", "na")),
    "fail": Choice(Text("Fails", "No cumple"), ("nc", "no")),
    "stop": Choice(Text("Fails, beyond the method", "No cumple, fuera del método")),
}
# What the walls say, for the checklist's formulas.
FROM_WALLS = {
    "all_confined": Text("Confined on every storey, both ways", "Confinada en todos los pisos y direcciones"),
    "any_confined": Text("Confined on some storey", "Confinada en algún piso"),
    "too_slender": Text("A wall is too slender", "Hay un muro demasiado esbelto"),
    "too_thin": Text("A wall is too thin", "Hay un muro demasiado delgado"),
}
Numbers = list[Amount]


class Material(Entry):
    unit_height_mm: Amount
    untested_mpa: Amount
    cb: Numbers  # at the strengths of `cb_strengths_mpa`
    cw: dict[str, Amount] = {}  # noqa: RUF012
    halved_under_light_roof: bool = False


class Block(Entry):
    material: str
    cn: Annotated[
        Numbers, Constraint(min_length=1, max_length=3)
    ]  # bare, and with one and two faces plastered


class Case(Entry):
    """One column of the tables of minimum wall area."""

    cp: Amount
    k: Amount
    confined: Numbers  # at the values of `minimum_sa`
    unconfined: Numbers = []  # noqa: RUF012


class Item(Entry):
    name: Bilingual
    requirement: Bilingual
    remedy: Bilingual
    stops: bool = False  # any failure takes the house out of the method
    always_applies: bool = False  # "Does not apply" then counts as a blank
    passes_when: str | None = None  # where measurements settle it
    fails_when: str | None = None
    stops_when: str | None = None
    not_applicable_when: str | None = None

    @property
    def conditions(self) -> list[str]:
        return [
            text
            for text in (self.passes_when, self.fails_when, self.stops_when, self.not_applicable_when)
            if text
        ]


class AisFile(MethodFile):
    base_pct: Amount
    floor_pct: Amount
    shortest_wall_m: Amount
    mean_weight_kpa: Annotated[float, Constraint(gt=0)]
    cq: dict[str, Amount]
    cb_strengths_mpa: Annotated[Numbers, Constraint(min_length=2)]
    minimum_sa: Annotated[Numbers, Constraint(min_length=1)]
    materials: dict[str, Material]
    blocks: dict[str, Block]
    cases: dict[Annotated[str, Constraint(pattern=r"^[1-3][LH][1-3]$")], Case]
    confined_slenderness: Amount
    # By hazard zone and what the wall carries, for soils A to E.
    slenderness: dict[
        Literal["low", "intermediate"], dict[str, Annotated[Numbers, Constraint(min_length=5, max_length=5)]]
    ]
    checklist: dict[Annotated[str, Constraint(pattern=r"^[0-9]+\.[0-9]+$")], Item]


@dataclass(frozen=True)
class AisMethod(Method):
    spec: AisFile

    @property
    def bands(self) -> Sequence[Band]:
        return [*super().bands, Band(key="out_of_scope", label=in_both(_("Beyond the method")))]

    @property
    def always_applying(self) -> list[str]:
        """The columns of such items."""
        return [item_column(number) for number, item in self.spec.checklist.items() if item.always_applies]


def item_column(number: str) -> str:
    return "ais_" + number.replace(".", "_")


def ais_method(data: Mapping[str, Any], fault: Fault) -> AisMethod:
    spec = validated(AisFile, data, fault)
    asked, walls = method_fields("ais410"), part_fields()["walls"]
    check_among("blocks", spec.blocks, walls["block_type"].choices, fault)
    check_among("blocks", (block.material for block in spec.blocks.values()), spec.materials, fault)
    check_among("cq", asked["masonry_workmanship"].choices, spec.cq, fault)
    own = [*asked.values(), *(replace(walls[name], help=None) for name in ("block_type", "plastered_faces"))]
    own += [_item_field(number, item) for number, item in spec.checklist.items()]
    conditions = {f"checklist.{number}": item.conditions for number, item in spec.checklist.items()}
    known = [*own, *(Field(name, "yes_no", label) for name, label in FROM_WALLS.items())]
    wanted = ["sa", "hazard_zone", "soil_nsr", "roof_covering", "height", "upper_area"]
    return AisMethod(spec, own, *prepared(spec, known, conditions, wanted, fault))


def _item_field(number: str, item: Item) -> Field:
    return Field(
        item_column(number),
        "choice",
        Text(f"AIS {number} {item.name.en}", f"AIS {number} {item.name.es}"),
        help=item.requirement,
        choices=ANSWERS,
        aliases=(f"{number} {item.name.en}", f"{number} {item.name.es}", f"item {number}"),
        guesses=(number.replace(".", " "),),
    )
