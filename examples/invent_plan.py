"""Writes house-plan.dxf, the ground storey of a house that does not exist.

Run: python examples/invent_plan.py [FOLDER]
It is drawn as many real plans are: in metres, under a header that still says millimetres.
"""

import sys
from pathlib import Path

import ezdxf
import shapely

NOTICE = "DATOS INVENTADOS: esta casa no existe. / INVENTED DATA: this house does not exist."
LAYERS = {
    "MUROS": 7,
    "TABIQUES": 8,
    "COLUMNAS": 1,
    "VIGAS": 3,
    "PUERTAS": 30,
    "VENTANAS": 4,
    "LOSA": 5,
    "TEXTOS": 2,
}
THICKNESS, COLUMN, BEAM = 0.13, 0.25, 0.25
WALLS = [
    [(0, 0), (0, 12)],
    [(7, 0), (7, 12)],
    [(0, 0), (1.5, 0)],
    [(4.5, 0), (7, 0)],
    [(0, 8), (2.5, 8)],
    [(3.5, 8), (7, 8)],
    [(3.5, 8), (3.5, 12)],
    [(0, 12), (1, 12)],
    [(2.5, 12), (4.5, 12)],
    [(6, 12), (7, 12)],
]
PARTITIONS = [[(5, 8), (5, 6), (5.4, 6)], [(6.2, 6), (7, 6)]]
COLUMNS = [(x, y) for x in (0, 7) for y in (0, 4, 8, 12)]
COLUMNS += [(1.5, 0), (4.5, 0), (3.5, 4), (2.5, 8), (3.5, 8), (3.5, 12)]
DOORS = [((4.375, 0), 0.9, 90), ((2.625, 8), 0.75, 0), ((5.4, 6), 0.8, 0)]  # hinge, width, start of the swing
WINDOWS = [(1.625, 3.475, 0), (1, 2.5, 12), (4.5, 6, 12)]  # from x, to x, at y
ROOMS = {"SALA": (2.8, 2), "COCINA": (1.5, 6), "BAÑO": (5.6, 7.2), "DORM. 1": (1, 10), "DORM. 2": (4.6, 10)}


def invent(path: Path) -> None:
    ezdxf.options.write_fixed_meta_data_for_testing = True  # the same bytes each time
    document = ezdxf.new("R2000", units=ezdxf.units.MM)
    space = document.modelspace()
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)

    def outline(layer: str, area: shapely.Geometry) -> None:
        for ring in shapely.get_rings(shapely.get_parts(area)):
            space.add_lwpolyline(ring.coords[:-1], close=True, dxfattribs={"layer": layer})

    def wide(lines: list, width: float) -> shapely.Geometry:
        return shapely.MultiLineString(lines).buffer(width / 2, cap_style="flat", join_style="mitre")

    square = shapely.Point(0, 0).buffer(COLUMN / 2, cap_style="square").exterior.coords[:-1]
    block = document.blocks.new("C-1")
    block.add_lwpolyline(square, close=True)
    block.add_hatch().paths.add_polyline_path(square)
    for at in COLUMNS:
        space.add_blockref("C-1", at, dxfattribs={"layer": "COLUMNAS"})
    columns = shapely.MultiPoint(COLUMNS).buffer(COLUMN / 2, cap_style="square")
    walls = wide(WALLS, THICKNESS)
    outline("MUROS", walls - columns)
    outline("TABIQUES", wide(PARTITIONS, THICKNESS) - walls)
    outline("VIGAS", wide([[(0, 4), (7, 4)], [(3.5, 4), (3.5, 8)], [(1.5, 0), (4.5, 0)]], BEAM) - columns)
    outline("LOSA", shapely.box(-0.125, -0.125, 7.125, 12.125))
    for (x, y), width, angle in DOORS:
        space.add_arc((x, y), width, angle, angle + 90, dxfattribs={"layer": "PUERTAS"})
        space.add_line((x, y), (x, y + width), dxfattribs={"layer": "PUERTAS"})
    for start, end, y in WINDOWS:
        for side in (-THICKNESS / 2, 0, THICKNESS / 2):
            space.add_line((start, y + side), (end, y + side), dxfattribs={"layer": "VENTANAS"})
    for text, at in {**ROOMS, NOTICE: (-1.5, -1)}.items():
        space.add_text(text, height=0.18, dxfattribs={"layer": "TEXTOS", "insert": at})
    document.set_modelspace_vport(16, center=(3.5, 5.5))
    document.saveas(path)


if __name__ == "__main__":
    invent(Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parent) / "house-plan.dxf")
