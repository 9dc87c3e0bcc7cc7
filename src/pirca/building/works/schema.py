"""The keys of [[interventions]] and [retrofit]. docs/retrofit.md explains them."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Field, model_validator

from pirca.building.typed import (
    ConcreteStrength,
    Modulus,
    Name,
    Point,
    Size,
    SomeBars,
    SpacedBars,
    Storeys,
    Thickness,
    within,
)
from pirca.core.data_files import Entry

Kind: TypeAlias = Literal[
    "rebuild", "confine", "wall", "mesh", "frcm", "brace-parapet", "isolate",
    "jacket", "beam-bars", "frp", "concrete-wall", "concrete-frame", "steel-frame", "steel-braces", "footing",
]  # fmt: skip
Goal: TypeAlias = Literal[
    "code",
    "code-and-detailing",
    "pushover",
    "fully_operational",
    "operational",
    "life_safety",
    "near_collapse",
]
NEW = ("wall", "concrete-wall", "concrete-frame", "steel-frame", "steel-braces")
_TIES = "3/8 in: 1@5, 12@10, rest@20 cm"
_CONFINEMENT = {
    "column_depth": "25 cm",
    "bars": "4 x 1/2 in",
    "ties": "3/8 in: 1@5, 9@5, rest@15 cm",
    "fc": "210 kgf/cm2",
}
_MASONRY = {"fm": "65 kgf/cm2", "vm": "8.1 kgf/cm2", **_CONFINEMENT}
_POSTS = {"spacing": "2 m", "bars": "4 x 3/8 in", "fc": "210 kgf/cm2"}
# What each kind takes besides its place, with its defaults.
DEFAULTS: Mapping[str, Mapping[str, Any]] = {
    "rebuild": {"thickness": "23 cm", "joint_steel": "2 x 6 mm @ 20 cm", **_MASONRY},
    "confine": _CONFINEMENT,
    "wall": {"thickness": "13 cm", "joint_steel": "2 x 6 mm @ 20 cm", **_MASONRY},
    "mesh": {"faces": 2, "mesh": "4.5 mm @ 15 cm"},
    "frcm": {"plies": 1},
    "brace-parapet": _POSTS,
    "isolate": _POSTS,
    "jacket": {
        "thickness": "10 cm",
        "bars": "8 x 3/4 in",
        "top": "4 x 5/8 in",
        "bottom": "3 x 5/8 in",
        "ties": _TIES,
        "fc": None,
    },
    "beam-bars": {"top": None, "bottom": None},
    "frp": {"plies": 1, "soffit_plies": 0, "modulus": "220000 MPa", "ply": "0.165 mm", "strain": 0.015},
    "concrete-wall": {
        "thickness": "15 cm",
        "mesh": "2 x 3/8 in @ 25 cm",
        "bars": "4 x 5/8 in",
        "fc": "210 kgf/cm2",
    },
    "concrete-frame": {
        "column_depth": "45 cm",
        "beam_depth": "45 cm",
        "bars": "8 x 5/8 in",
        "top": "3 x 5/8 in",
        "bottom": "3 x 5/8 in",
        "ties": _TIES,
        "fc": "210 kgf/cm2",
    },
    "steel-frame": {"column": "HE240B", "beam": "IPE270"},
    "steel-braces": {"column": "HE160B", "beam": "IPE200", "brace": "T100x4"},
    "footing": {},
}
Span: TypeAlias = tuple[Point, Point]


class NewFooting(Entry):
    width: Annotated[float, within(0.3, 8, "m")]
    length: Annotated[float, within(0.3, 30, "m")]
    height: Annotated[float, within(0.25, 2, "m")] = 0.5
    depth: Annotated[float, within(0.5, 6, "m")] = 1.5
    bars: SpacedBars


class Intervention(Entry):
    """Only the keys of its kind have a meaning."""

    kind: Kind
    id: Name | None = None
    member: Name | None = None
    along: Span | None = None
    storeys: Storeys | None = None
    footing: NewFooting | None = None
    thickness: Thickness = 0
    column_depth: Size = 0
    beam_depth: Size = 0
    fc: ConcreteStrength | None = None
    fm: Annotated[float, within(20, 300, "kgf/cm2")] = 0
    vm: Annotated[float, within(3, 25, "kgf/cm2")] = 0
    bars: SomeBars | None = None
    top: SomeBars | None = None
    bottom: SomeBars | None = None
    ties: SpacedBars | None = None
    joint_steel: SpacedBars | None = None
    mesh: SpacedBars | None = None
    faces: Literal[1, 2] = 2
    plies: Annotated[int, Field(ge=0, le=5, strict=True)] = 0
    soffit_plies: Annotated[int, Field(ge=0, le=5, strict=True)] = 0
    modulus: Modulus = 0
    ply: Annotated[float, within(0.05, 2, "mm")] = 0
    strain: Annotated[float, Field(ge=0.005, le=0.04)] = 0.015
    spacing: Annotated[float, within(0.6, 5, "m")] = 0
    column: str = ""
    beam: str = ""
    brace: str = ""
    typed: Mapping[str, Any] = Field(default_factory=dict)  # the entry as it was written

    @model_validator(mode="before")
    @classmethod
    def _with_defaults(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {**DEFAULTS.get(str(data.get("kind")), {}), **data, "typed": data}


class Retrofit(Entry):
    objective: Goal = "code"
    return_period: Annotated[float, Field(ge=10, le=5000)] = 475
    techniques: tuple[Kind, ...] = ()
    untouched: tuple[Name, ...] = ()
    places: tuple[Span, ...] | None = None
    keep_open: tuple[Span, ...] = ()
    owners: Annotated[int, Field(ge=1, le=200, strict=True)] = 1
    grades: Annotated[str, Field(pattern=r"^[A-Da-d?]{11}$")] | None = None
