"""The building file's keys. docs/building-files.md explains them. Quantities come out in SI."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from pirca.building.typed import (
    Basis,
    ConcreteStrength,
    Cover,
    Distance,
    Drift,
    FloorLoad,
    Height,
    Line,
    Modulus,
    Name,
    Outline,
    Plate,
    Point,
    Rating,
    Role,
    Size,
    SomeBars,
    SpacedBars,
    Storeys,
    Thickness,
    UnitStrength,
    UnitWeight,
    Velocity,
    Yield,
    within,
)
from pirca.building.works.schema import Intervention, Retrofit
from pirca.codes.hinge_tables import Edition
from pirca.codes.objectives import Objective, Scheme
from pirca.codes.seismic_rules import Ductility
from pirca.codes.targets import Method
from pirca.core.data_files import Entry
from pirca.core.spelling import code_named
from pirca.mechanics.modes import Combination

FORMAT = 1


class Layer(Entry):
    thickness: Annotated[float, within(0.1, 200, "m")]
    vs: Velocity | None = None
    n60: Annotated[float, Field(gt=0, le=200)] | None = None
    su: Annotated[float, within(1, 2000, "kPa")] | None = None


class SiteStudy(Entry):
    s: Annotated[float, Field(ge=0.8, le=4)]
    tp: Annotated[float, Field(ge=0.1, le=3)]
    tl: Annotated[float, Field(ge=0.5, le=6)]


class Ground(Entry):
    cohesion: Annotated[float, within(0, 500, "kPa")]
    friction_angle: Annotated[float, Field(ge=0, le=45)]
    weight: UnitWeight


class SiteEntry(Entry):
    code: Annotated[Literal["e030-2018", "e030-2026", "nsr-10"], BeforeValidator(code_named)]
    zone: Annotated[int, Field(ge=1, le=4, strict=True)] | None = None
    province: str | None = None
    district: str | None = None
    city: str | None = None
    microzone: str | None = None
    aa: Annotated[float, Field(ge=0.05, le=0.5)] | None = None
    av: Annotated[float, Field(ge=0.05, le=0.5)] | None = None
    soil: str | None = None
    vs30: Velocity | None = None
    layers: tuple[Layer, ...] = ()
    rock_strength: Annotated[float, within(0.05, 400, "MPa")] | None = None
    study: SiteStudy | None = None
    category: str | None = None
    bearing: Annotated[float, within(0.2, 40, "kgf/cm2")] | None = None
    ground: Ground | None = None


class Analysis(Entry):
    method: Literal["modal", "static"] = "modal"
    combination: Combination = "cqc"
    stiffness: Literal["gross", "cracked"] = "gross"
    rigid_zones: Annotated[float, Field(ge=0, le=1)] = 0.5
    infills: Literal["with", "without", "both"] | None = None
    r0: Annotated[float, Field(ge=1, le=8)] | None = None
    ductility: Ductility = "DMI"
    quality: Rating = "fair"
    condition: Rating = "fair"
    documented: bool = False


class Pushover(Entry):
    patterns: Annotated[tuple[Literal["modal", "uniform", "code", "spectral"], ...], Field(min_length=1)] = (
        "modal",
        "uniform",
    )
    hinges: Edition = "asce41-13"
    concrete: Literal["mander", "kent-park", "hognestad"] = "mander"
    struts: Literal["mainstone", "bogota"] = "mainstone"
    column_shear: Literal["asce41", "bogota"] = "asce41"
    drift_cap: Annotated[float, Field(ge=0.025, le=0.1)] = 0.05
    hazards: Scheme = "vision2000"
    return_periods: tuple[Annotated[float, Field(ge=10, le=5000)], ...] = ()
    hazard_exponent: Annotated[float, Field(ge=0.1, le=0.8)] = 0.4
    method: Method | None = None
    objective: Objective | None = None


class Specimen(Entry):
    load: Annotated[float, within(2, 3000, "kN")]
    diameter: Annotated[float, within(4, 20, "cm")]
    height: Annotated[float, within(4, 40, "cm")] | None = None


Readings = Annotated[list[Annotated[float, Field(ge=10, le=70)]], Field(min_length=5)]


class BackboneEntry(Entry):
    peak_ratio: Annotated[float, Field(ge=1, le=3)]
    peak_drift: Drift
    ultimate_drift: Drift


class MasonryEntry(Entry):
    kind: Literal["masonry"]
    unit: Literal["clay", "clay-handmade", "clay-factory", "clay-grid", "sand-lime", "concrete"] = "clay"
    hollow: bool = False
    cells: Literal["vertical", "horizontal"] | None = None
    ft: Annotated[float, within(0.1, 15, "kgf/cm2")] | None = None
    cohesion: Annotated[float, within(0.1, 15, "kgf/cm2")] | None = None
    backbone: BackboneEntry | None = None
    fm: Annotated[float, within(3, 300, "kgf/cm2")] | None = None
    vm: Annotated[float, within(0.2, 25, "kgf/cm2")] | None = None
    unit_strength: UnitStrength | None = None
    mortar_strength: UnitStrength | None = None
    unit_height: Annotated[float, within(4, 30, "cm")] | None = None
    weight: UnitWeight | None = None
    modulus: Modulus | None = None
    basis: Basis = "assumed"


class ConcreteEntry(Entry):
    kind: Literal["concrete"]
    fc: ConcreteStrength | None = None
    cylinders: tuple[ConcreteStrength, ...] = ()
    cores: tuple[Specimen, ...] = ()
    rebound: tuple[Readings, ...] = ()
    rebound_curve: tuple[tuple[float, ConcreteStrength], ...] = ()
    rebound_rule: Literal["astm", "median", "one-deviation"] = "astm"
    fy: Yield | None = None
    fy_ties: Yield | None = None
    weight: UnitWeight | None = None
    modulus: Modulus | None = None
    basis: Basis = "assumed"


class SteelEntry(Entry):
    kind: Literal["steel"]
    fy: Yield | None = None
    basis: Basis = "assumed"


class SectionEntry(Entry):
    material: Name
    width: Size
    depth: Size
    bars: SomeBars | None = None
    top: SomeBars | None = None
    bottom: SomeBars | None = None
    ties: SpacedBars | None = None
    hooks: Literal[90, 135] | None = None
    splices: Literal["adequate", "short"] | None = None
    cover: Cover | None = None
    shape: Literal["I", "tube"] | None = None
    web: Plate | None = None
    flange: Plate | None = None


class SlabEntry(Entry):
    kind: Literal["joist", "solid"]
    material: Name
    thickness: Thickness
    top: str | None = None
    bottom: str | None = None
    cover: Cover = 0.02
    rib_width: Size = 0.10
    rib_spacing: Size = 0.40
    topping: Thickness = 0.05


class FootingEntry(Entry):
    kind: Literal["strip", "pad"]
    width: Annotated[float, within(0.15, 8, "m")]
    length: Annotated[float, within(0.15, 8, "m")] | None = None
    height: Annotated[float, within(0.1, 3, "m")] | None = None
    depth: Annotated[float, within(0.1, 6, "m")]
    material: Name | None = None


class _Floor(Entry):
    outline: Outline
    holes: tuple[Outline, ...] = ()
    floor: Literal["rigid", "flexible"]
    dead: FloorLoad
    live: FloorLoad
    slab: Name | None = None
    span: Literal["x", "y"] | None = None


class StoreyEntry(_Floor):
    height: Annotated[float, within(0.8, 8, "m")]


class FloorEntry(_Floor):
    storeys: Storeys


class Opening(Entry):
    at: Distance
    width: Height
    height: Height
    sill: Annotated[float, within(0, 6, "m")] = 0


class WallEntry(Entry):
    id: Name | None = None
    along: Line
    storeys: Storeys
    role: Role
    material: Name
    thickness: Thickness
    plaster: Cover = 0
    columns: Name | None = None
    beam: Name | None = None
    height: Height | None = None
    openings: tuple[Opening, ...] = ()
    joint_steel: SpacedBars | None = None
    vertical: SpacedBars | None = None
    horizontal: SpacedBars | None = None
    ends: SomeBars | None = None
    held: Literal["foot", "foot-and-top", "three-edges", "four-edges"] | None = None
    footing: Name | None = None


class ColumnEntry(Entry):
    id: Name | None = None
    at: Annotated[list[Point], Field(min_length=1)]
    storeys: Storeys
    section: Name
    angle: Annotated[float, Field(ge=-360, le=360)] = 0
    footing: Name | None = None


class BeamEntry(Entry):
    id: Name | None = None
    along: Line
    storeys: Storeys
    section: Name
    cantilever: bool = False


class BraceEntry(Entry):
    id: Name | None = None
    between: tuple[Point, Point]
    storeys: Storeys
    section: Name
    pattern: Literal["x", "single"] = "x"


class Neighbour(Entry):
    direction: Literal["x", "y"]
    gap: Annotated[float, within(0, 2000, "cm")]
    height: Annotated[float, within(1, 200, "m")]
    slabs_aligned: bool = False


class BuildingFile(Entry):
    format: int
    name: str | None = None
    site: SiteEntry
    analysis: Analysis = Analysis()
    pushover: Pushover = Pushover()
    materials: dict[str, Annotated[MasonryEntry | ConcreteEntry | SteelEntry, Field(discriminator="kind")]]
    sections: dict[str, SectionEntry] = {}  # noqa: RUF012
    slabs: dict[str, SlabEntry] = {}  # noqa: RUF012
    footings: dict[str, FootingEntry] = {}  # noqa: RUF012
    storeys: Annotated[list[StoreyEntry], Field(min_length=1, max_length=20)]
    floors: tuple[FloorEntry, ...] = ()
    walls: tuple[WallEntry, ...] = ()
    columns: tuple[ColumnEntry, ...] = ()
    beams: tuple[BeamEntry, ...] = ()
    braces: tuple[BraceEntry, ...] = ()
    neighbours: tuple[Neighbour, ...] = ()
    interventions: tuple[Intervention, ...] = ()
    retrofit: Retrofit = Retrofit()
