"""The materials and sections of which interventions are made."""

from pirca.building.bars import Bars, read_bars, read_spaced
from pirca.building.materials import Concrete, Masonry, Steel
from pirca.building.plan import Segment
from pirca.building.sections import ConcreteSection, Footing, SteelSection
from pirca.building.works.schema import Intervention, NewFooting
from pirca.codes import e070, nsr10_masonry
from pirca.codes.concrete import concrete_code
from pirca.codes.tables import rows_of
from pirca.core.quantities import KGF_CM2
from pirca.core.units import GRAVITY

COVER, CONFINEMENT_COVER = 0.04, 0.02
USUAL_CONCRETE = 210 * KGF_CM2
STEEL, STEEL_ULTIMATE = Steel("A572", "tested", 350e6), 450e6  # specified, so that no test can turn it
PILLAR_TIES = read_spaced("1/4 in @ 10 cm")


def new_concrete(fc: float | None, code: str) -> Concrete:
    fc, fy = fc or USUAL_CONCRETE, 4200 * KGF_CM2
    return Concrete(
        f"f′c {fc / KGF_CM2:.0f}", "tested", concrete_code(code).modulus(fc), 2400 * GRAVITY, fc, fy, fy
    )


def new_masonry(entry: Intervention, code: str) -> Masonry:
    modulus = entry.fm * (nsr10_masonry.MODULUS if code == "nsr-10" else e070.MODULUS["clay"])
    return Masonry(
        f"f′m {entry.fm / KGF_CM2:.0f}",
        "tested",
        modulus,
        1800 * GRAVITY,
        entry.fm,
        entry.vm,
        "clay-factory",
        False,
    )


def cast(
    name: str,
    entry: Intervention,
    code: str,
    width: float,
    depth: float,
    cover: float,
    bars: Bars | None = None,
) -> ConcreteSection:
    """With these bars all round, or else the entry's top and bottom ones."""
    faces = (None, None) if bars else (entry.top, entry.bottom)
    return ConcreteSection(
        name,
        new_concrete(entry.fc, code),
        width,
        depth,
        cover,
        bars,
        *faces,
        entry.ties or PILLAR_TIES,
        135,
        "adequate",
    )


def confinement(
    name: str, entry: Intervention, code: str, thickness: float
) -> tuple[ConcreteSection, ConcreteSection]:
    """A tie column and a ring beam, as wide as the wall."""
    width = max(thickness, 0.13)
    ring = Bars(entry.bars.each[:4]) if entry.bars else read_bars("4 x 3/8 in")
    return cast(f"{name}/C", entry, code, width, entry.column_depth, CONFINEMENT_COVER, entry.bars), cast(
        f"{name}/B", entry, code, width, 0.2, CONFINEMENT_COVER, ring
    )


def rolled_sections() -> dict[str, SteelSection]:
    def section(row: dict[str, str]) -> SteelSection:
        width, depth, web, flange, root = (
            float(row[f"{key}_mm"]) / 1e3 for key in ("width", "depth", "web", "flange", "root")
        )
        return SteelSection(row["name"], STEEL, width, depth, web, flange, row["shape"] == "tube", root)

    return {row["name"]: section(row) for row in rows_of("steel_sections")}


def new_footing(name: str, entry: NewFooting, code: str, line: Segment) -> Footing:
    return Footing(
        name, entry.width, entry.length, entry.height, entry.depth, new_concrete(None, code), entry.bars, line
    )
