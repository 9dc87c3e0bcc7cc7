"""Plans in DXF. Every expected value is the geometry that the test itself draws."""

import math
import random
import tomllib
from itertools import pairwise
from pathlib import Path

import ezdxf
import pytest
import shapely
from ezdxf.math import Matrix44

import pirca
from pirca.core.errors import InputError
from pirca.files.dxf_plans import building_from_plan, plan_layers

EXAMPLES = Path(__file__).parents[2] / "examples"
HOUSE = [
    wall["along"] for wall in tomllib.loads((EXAMPLES / "masonry-house.toml").read_text("utf-8"))["walls"]
]
POSTS = sorted({tuple(point) for wall in HOUSE for point in wall})
ROOM = [[(0, 0), (6, 0)], [(6, 0), (6, 4)], [(0, 4), (6, 4)], [(0, 0), (0, 4)]]
CORNERS = [(0, 0), (6, 0), (6, 4), (0, 4)]
WALL_STYLES = [
    "lines",
    "open",
    "outlines",
    "overlapping",
    "hatch",
    "wide",
    "mline",
    "centre",
    "sloppy",
    "plaster",
]
COLUMN_STYLES = ["outline", "lines", "solid", "hatch", "block", "wide", "crossed"]


def band(line, width):
    return shapely.LineString(line).buffer(width / 2, cap_style="flat", join_style="mitre")


def square(at, x=0.25, y=0.25):
    return shapely.box(at[0] - x / 2, at[1] - y / 2, at[0] + x / 2, at[1] + y / 2)


class Plan:
    def __init__(self, folder, units=4):
        self.path, self.document = folder / "plano.dxf", ezdxf.new(units=units)
        self.space = self.document.modelspace()

    def lines(self, layer, *lines):
        for line in lines:
            for a, b in pairwise(line):
                self.space.add_line(a, b, dxfattribs={"layer": layer})
        return self

    def outline(self, layer, area):
        for ring in shapely.get_rings(shapely.get_parts(area)):
            self.space.add_lwpolyline(ring.coords[:-1], close=True, dxfattribs={"layer": layer})
        return self

    def hatch(self, layer, area):
        paths = self.space.add_hatch(dxfattribs={"layer": layer}).paths
        for ring in shapely.get_rings(shapely.get_parts(area)):
            paths.add_polyline_path(ring.coords[:-1])

    def walls(self, lines, style="outlines", width=0.13, layer="MUROS", stop_at=()):
        area = shapely.union_all([band(line, width) for line in lines])
        area = (area - shapely.union_all([square(at) for at in stop_at])).simplify(1e-9)
        edges = [ring.coords for ring in shapely.get_rings(shapely.get_parts(area))]
        slip = random.Random(1).uniform
        if style == "lines":
            self.lines(layer, *edges)
        elif style == "sloppy":  # every line twice, and no end quite in its place
            for edge in [pair for ring in edges for pair in pairwise(ring)] * 2:
                self.lines(layer, [(x + slip(-0.002, 0.002), y + slip(-0.002, 0.002)) for x, y in edge])
        elif style == "hatch":
            self.hatch(layer, area)
        elif style in ("outlines", "plaster"):
            self.outline(layer, area)
            if style == "plaster":
                self.outline(layer, area.buffer(0.015, join_style="mitre"))
        for line in lines:
            if style == "open":
                self.lines(
                    layer, *(shapely.LineString(line).offset_curve(s * width / 2).coords for s in (1, -1))
                )
            elif style == "overlapping":
                self.outline(layer, band(line, width))
            elif style == "wide":
                self.space.add_lwpolyline(line, dxfattribs={"layer": layer, "const_width": width})
            elif style == "mline":
                self.space.add_mline(
                    line, dxfattribs={"layer": layer, "scale_factor": width, "justification": 1}
                )
            elif style == "centre":
                self.lines(layer, line)
        return self

    def columns(self, points, style="outline", x=0.25, y=0.25):
        on = {"layer": "COLUMNAS"}
        if style == "block":  # drawn the other way round, at half its size and off its base point
            self.document.blocks.new("C", (1, 1)).add_lwpolyline(square((1, 1), y / 2, x / 2).exterior.coords)
        for i, at in enumerate(points):
            area = square(at, x, y)
            a, b, c, d, _a = area.exterior.coords
            if style == "block":
                self.space.add_blockref("C", at, on | {"rotation": 90, "xscale": 2 * (-1) ** i, "yscale": 2})
            elif style == "solid":
                self.space.add_solid([a, b, d, c], dxfattribs=on)
            elif style == "hatch":
                self.hatch("COLUMNAS", area)
            elif style == "wide":
                ends = [(at[0] - x / 2, at[1]), (at[0] + x / 2, at[1])]
                self.space.add_lwpolyline(ends, dxfattribs=on | {"const_width": y})
            elif style == "outline":
                self.outline("COLUMNAS", area)
            else:
                self.lines(
                    "COLUMNAS", [a, b, c, d, (a[0], a[1] - 0.01)], *[[a, c], [b, d]] * (style == "crossed")
                )
        return self

    def moved(self, scale=1, turn=0, by=(0, 0)):
        matrix = Matrix44.scale(scale) @ Matrix44.z_rotate(math.radians(turn)) @ Matrix44.translate(*by, 0)
        for entity in self.space:
            entity.transform(matrix)
        return self

    def text(self, lang="en", layers=None, unit=None, storeys=None):
        self.document.saveas(self.path)
        return building_from_plan(self.path, lang, layers=layers or {}, unit=unit, storeys=storeys)

    def read(self, **options):
        text = self.text(**options)
        assert "TO MEND" not in text
        return tomllib.loads(text)


@pytest.fixture
def plan(tmp_path):
    return Plan(tmp_path)


def rounded(points):
    return [tuple(round(value, 2) for value in point) for point in points]


def walls_of(file):
    return sorted((rounded(w["along"]), w["role"], w["thickness"]) for w in file.get("walls", ()))


def expected(lines, role="confined", thickness="13 cm"):
    return sorted((rounded(line), role, thickness) for line in lines)


def checked(folder, text):
    (path := folder / "casa.toml").write_text(text, "utf-8")
    return pirca.check(path, lang="en")


@pytest.mark.parametrize("style", WALL_STYLES)
def test_the_example_house_reads_the_same_however_its_walls_are_drawn(plan, style):
    file = plan.walls(HOUSE, style, stop_at=POSTS).columns(POSTS).read()
    assert walls_of(file) == expected(HOUSE)
    assert set(rounded(file["storeys"][0]["outline"])) == {(0, 0), (7, 0), (7, 15), (0, 15)}
    assert "columns" not in file


@pytest.mark.parametrize("style", COLUMN_STYLES)
def test_columns_read_the_same_however_they_are_drawn(plan, style):
    file = plan.walls(ROOM).columns([*CORNERS, (3, 2)], style, 0.2, 0.4).read()
    sizes = {wall["id"][0]: wall["columns"] for wall in file["walls"]}
    assert sizes == {"X": "tie-40x20", "Y": "tie-20x40"}  # across the wall, then along it
    assert [(rounded(each["at"]), each["section"]) for each in file["columns"]] == [
        ([(3, 2)], "column-20x40")
    ]


def test_the_drawn_house_checks_as_the_typed_one(plan, tmp_path):
    """The example's columns are made square, as one cannot lie along both walls of a corner."""
    head, first, rest = (EXAMPLES / "masonry-house.toml").read_text("utf-8").partition("[[walls]]")
    head = head.replace('"15 cm"', '"25 cm"', 1)
    drawn = plan.walls(HOUSE, "lines", stop_at=POSTS).columns(POSTS, "block").text(storeys=2)
    walls = (
        drawn[drawn.index("[[walls]]") :]
        .replace("tie-25x25", "tie-column")
        .replace("ring-13x20", "ring-beam")
    )
    ours, theirs = (
        checked(tmp_path, head + each).checks.sort("check", "element", "storey", "direction")
        for each in (walls, first + rest)
    )
    assert ours["verdict"].to_list() == theirs["verdict"].to_list()
    assert ours["ratio"].drop_nulls().to_list() == pytest.approx(theirs["ratio"].drop_nulls().to_list())


@pytest.mark.parametrize("style", [style for style in WALL_STYLES if style != "sloppy"])
def test_walls_meet_in_corners_tees_and_crossings(plan, style):
    lines = [*ROOM, [(0, 2), (6, 2)], [(3, 0), (3, 4)]]
    assert walls_of(plan.walls(lines, style).read()) == expected(lines, "unconfined")


@pytest.mark.parametrize("style", ["outlines", "open", "centre", "wide"])
def test_a_skewed_wall_keeps_its_angle(plan, style):
    lines = [[(0, 0), (6, 0)], [(6, 0), (6, 9)], [(0, 8), (6, 9)], [(0, 0), (0, 8)]]
    file = plan.walls(lines, style).columns([(0, 0), (6, 0), (6, 9), (0, 8)]).read()
    assert walls_of(file) == expected(lines)


def test_only_masonry_between_two_columns_is_confined(plan):
    plan.walls([*ROOM[1:], [(0, 0), (2, 0)], [(3, 0), (6, 0)]]).columns([(0, 0), (0, 4), (4, 4), (6, 0)])
    file = plan.read()
    loose = [[(0, 0), (2, 0)], [(3, 0), (6, 0)], [(6, 0), (6, 4)], [(4, 4), (6, 4)]]
    assert walls_of(file) == sorted(
        expected([[(0, 0), (0, 4)], [(0, 4), (4, 4)]]) + expected(loose, "unconfined")
    )
    assert file["columns"][0]["at"] == [[6, 0]]


def test_a_column_beside_a_wall_or_short_of_it_confines_nothing(plan):
    plan.walls([*ROOM[1:], [(1, 0), (5, 0)]]).columns([(0.7, 0), (5.3, 0), (2, 3.81), (4, 3.81)])
    assert {wall["role"] for wall in plan.read()["walls"]} == {"unconfined"}


def test_walls_meet_inside_columns_set_flush_with_their_outer_face(plan):
    file = plan.walls(ROOM).columns([(x, y) for x in (0.06, 5.94) for y in (0.06, 3.94)]).read()
    assert walls_of(file) == expected(ROOM)


def test_a_wall_takes_its_smallest_column_and_each_stretch_its_own_thickness(plan):
    plan.walls(ROOM[1:]).walls([[(0, 0), (3, 0)]], width=0.23).walls([[(3, 0), (6, 0)]])
    file = plan.columns(CORNERS, x=0.3, y=0.3).columns([(3, 0)]).read()
    front = [(w["along"], w["thickness"], w["columns"]) for w in file["walls"][:2]]
    assert front == [([[0, 0], [3, 0]], "23 cm", "tie-25x25"), ([[3, 0], [6, 0]], "13 cm", "tie-25x25")]


@pytest.mark.parametrize("layer", ["VENTANAS", "MUROS"])
def test_a_window_drawn_in_a_wall_cuts_it(plan, layer):
    plan.walls(ROOM).columns(CORNERS).lines(layer, [(2, 0.01), (3.5, 0.01)], [(2, -0.01), (3.5, -0.01)])
    piers = expected([[(0, 0), (2, 0)], [(3.5, 0), (6, 0)]], "unconfined")
    assert walls_of(plan.read()) == sorted(expected(ROOM[1:]) + piers)


@pytest.mark.parametrize(("layer", "style"), [("PUERTAS", "outlines"), ("MUROS", "centre")])
def test_a_door_cuts_its_wall_and_not_the_one_its_leaf_rests_on(plan, layer, style):
    plan.walls([*ROOM, [(2, 0), (2, 4)]], style).lines(layer, [(2.07, 0), (2.07, 0.9)])
    plan.space.add_arc((2.07, 0), 0.9, 0, 90, dxfattribs={"layer": layer})
    lines = [*ROOM[1:], [(2, 0), (2, 4)], [(0, 0), (2.07, 0)], [(2.97, 0), (6, 0)]]
    assert walls_of(plan.read()) == expected(lines, "unconfined")


def test_axes_drawn_in_every_wall_are_not_windows(plan):
    file = plan.walls(ROOM, width=0.24).walls(ROOM, "centre").read()
    assert walls_of(file) == expected(ROOM, "unconfined", "24 cm")


def test_a_wall_of_adobe_is_not_two_thin_ones(plan):
    assert walls_of(plan.walls(ROOM, width=0.6).read(unit="m")) == expected(ROOM, "unconfined", "60 cm")


def test_a_narrow_gap_between_walls_is_not_masonry(plan):
    lines = [*ROOM, [(1, 0.23), (5, 0.23)]]
    assert walls_of(plan.walls(lines, "open").read()) == expected(lines, "unconfined")


def test_what_is_no_wall_is_left_out_and_named(plan):
    plan.walls(ROOM).lines(
        "MUROS", *([(1 + i / 4, 1.5), (1 + i / 4, 2.5)] for i in range(7)), [(4, 1), (4, 2)]
    )
    plan.space.add_circle((5, 3), 0.3, dxfattribs={"layer": "MUROS"})
    plan.space.add_region(dxfattribs={"layer": "MUROS"}).sab = b"ACIS BinaryFile"
    text = plan.text()
    assert walls_of(tomllib.loads(text)) == expected(ROOM, "unconfined")
    for said in (
        "stair, at [1.75, 2]",
        "second face, at [4, 1.5]",
        "curved walls or beams, at [5, 3]",
        "REGION",
    ):
        assert said in text


@pytest.mark.parametrize("treads", [3, 4, 9])
def test_a_stair_is_no_wall_and_does_not_hide_the_one_it_starts_from(plan, treads):
    plan.walls(ROOM).lines("MUROS", *([(0.315 + i / 4, 1), (0.315 + i / 4, 2)] for i in range(treads)))
    plan.lines("MUROS", *([(4 + i / 4, 1), (4 + i / 4, 2)] for i in range(min(treads, 4))))
    assert walls_of(plan.read()) == expected(ROOM, "unconfined")


def test_a_section_drawn_beside_the_plan_is_doubted(plan):
    text = plan.walls(ROOM).walls([[(9, 0), (9, 2.5)]]).text()
    assert "no wall or beam joins, here taken as one building, at [3, 2], [9, 1.25]." in text


def test_a_wall_on_two_layers_counts_once(plan):
    plan.walls(ROOM).walls([[(0, 0), (2, 0)]], width=0.2, layer="PLACAS").walls(ROOM[1:2], layer="TABIQUES")
    assert walls_of(plan.read()) == sorted(
        expected([*ROOM[2:], [(2, 0), (6, 0)]], "unconfined")
        + expected([[(0, 0), (2, 0)]], "concrete", "20 cm")
        + expected(ROOM[1:2], "partition")
    )


def test_round_turned_and_l_shaped_columns_are_no_larger_than_drawn(plan):
    plan.walls(ROOM).outline("COLUMNAS", shapely.affinity.rotate(square((3, 2), 0.3, 0.5), 30))
    plan.outline("COLUMNAS", shapely.box(4, 2, 4.5, 2.2) | shapely.box(4, 2, 4.2, 2.4))
    plan.space.add_circle(
        (-1.5, 2), 0.2, dxfattribs={"layer": "COLUMNAS", "extrusion": (0, 0, -1)}
    )  # mirrored
    columns = plan.read()["columns"]
    # A circle of 40 cm has the inertia of a square of 40 (3π/16)^¼ = 35 cm.
    assert [(each["section"], each.get("angle")) for each in columns] == [
        ("column-35x35", None),
        ("column-30x50", 30),
        ("column-50x20", None),
    ]
    assert rounded(columns[0]["at"]) == [(1.5, 2)]


@pytest.mark.parametrize("style", ["lines", "open", "centre"])
def test_a_frame_has_its_beams_from_column_to_column(plan, tmp_path, style):
    grid = [(x, y) for x in (0, 5) for y in (0, 4, 8)]
    beams = [[(0, y), (5, y)] for y in (0, 4, 8)] + [[(x, 0), (x, 4), (x, 8), (x, 9)] for x in (0, 5)]
    beams.append([(2.5, 0), (2.5, 4)])
    plan.columns(grid).walls([*beams, [(1.5, 6), (3.5, 6)]], style, 0.25, "VIGAS", stop_at=grid)
    file = tomllib.loads(text := plan.text(storeys=2))
    assert sorted((rounded(each["along"]), "cantilever" in each) for each in file["beams"]) == sorted(
        (line, len(line) == 4) for line in beams
    )
    assert rounded(file["columns"][0]["at"]) == grid
    assert "beams that nothing holds up, at [2.5, 6]" in text
    assert checked(tmp_path, text).checks.height


def test_beams_are_not_invented(plan):
    text = plan.columns(CORNERS).text()
    assert "[[beams]]" not in text
    assert "MISSING: beams over the columns that have none drawn, at [0, 0], [0, 4], [6, 0], [6, 4]." in text


@pytest.mark.parametrize(
    ("scale", "unit", "header"), [(1, "m", 1), (1, "m", 0), (100, "cm", 4), (1000, "mm", 6)]
)
def test_the_sizes_decide_the_unit_whatever_the_header_says(tmp_path, scale, unit, header):
    text = Plan(tmp_path, header).walls(HOUSE).columns(POSTS).moved(scale).text()
    assert f"in {unit}, to judge by its sizes" in text
    assert walls_of(tomllib.loads(text)) == expected(HOUSE)


@pytest.mark.parametrize(("scale", "header"), [(1 / 0.0254, 1), (1 / 0.3048, 2), (10, 4), (0.01, 6)])
def test_another_unit_is_not_guessed(tmp_path, scale, header):
    with pytest.raises(InputError, match="Say which with --unit"):
        Plan(tmp_path, header).walls(HOUSE).columns(POSTS).moved(scale).text()


def test_an_ambiguous_unit_is_asked_for(plan):
    plan.walls(ROOM, "centre").moved(700)  # 42 by 28 m, or 4.2 by 2.8 m
    with pytest.raises(InputError, match="4200 by 2800 units"):
        plan.text()
    assert "Floor: 4.20 by 2.80 m" in plan.text(unit="mm")


@pytest.mark.parametrize(("scale", "unit"), [(1, "mm"), (1000, "m"), (100, "m"), (1000, "cm")])
def test_a_wrong_unit_is_refused(plan, scale, unit):
    with pytest.raises(InputError, match="Check --unit"):
        plan.walls(HOUSE).columns(POSTS).moved(scale).text(unit=unit)


def test_a_plan_on_its_site_is_brought_square_to_the_origin(plan):
    text = plan.walls(HOUSE).columns(POSTS).moved(1, 23, (228_400, 8_183_600)).text()
    assert walls_of(tomllib.loads(text)) == expected(HOUSE)
    assert "(228400.000, 8183600.000), and X is turned 23.000°" in text


@pytest.mark.parametrize("by", [(9, 0), (0, 17), (40, 3)])
def test_plans_side_by_side_need_an_outline_round_one(plan, by):
    plan.walls(HOUSE).columns(POSTS).moved(by=by).walls(HOUSE).columns(POSTS)
    with pytest.raises(InputError, match="several plans"):
        plan.text()
    file = plan.outline("CONTORNO", shapely.box(0, -0.8, 7, 15)).read()
    assert walls_of(file) == expected(HOUSE)
    assert shapely.Polygon(file["storeys"][0]["outline"]).area == pytest.approx(7 * 15.8)
    with pytest.raises(InputError, match="several plans"):
        plan.outline("CONTORNO", shapely.box(*by, by[0] + 7, by[1] + 15)).text()


def test_a_detail_drawn_apart_is_left_out(plan):
    text = plan.walls(HOUSE).columns([*POSTS, (30, 2)]).text()
    assert "over 8 m from the rest, at [30, 2]." in text
    assert "[[columns]]" not in text


def test_kinds_are_guessed_from_names(plan):
    names = {
        "walls": [
            "MUROS",
            "A-WALL",
            "A-WALL-PATT",
            "Albañilería",
            "01_Paredes",
            "MUROS PISO 1",
            "casa$0$MURO",
        ],
        "columns": ["COLUMNAS", "S-COLS", "Columnetas", "col_25"],
        "beams": ["E-VIGAS", "S-BEAM"],
        "partitions": ["Tabiquería", "A-WALL-PRHT", "MURO BAJO", "muros no portantes"],
        "concrete-walls": ["PLACAS", "Muro de concreto"],
        "openings": ["PUERTAS", "A-GLAZ"],
        "outline": ["LOSA", "A-FLOR-OTLN"],
        "ignore": ["0", "COLOR", "EJES COLUMNAS", "A-WALL-IDEN", "MUROS 2DO PISO", "MUROS-P2", "MURO NUEVO"],
    }
    for name in (name for each in names.values() for name in each):
        plan.lines(name, [(0, 0), (1, 0)])
    plan.space.add_text("sala", dxfattribs={"layer": "only text"})
    plan.document.saveas(plan.path)
    assert plan_layers(plan.path) == {name: kind for kind, each in names.items() for name in each}


@pytest.mark.parametrize("hide", ["freeze", "off"])
def test_a_hidden_layer_is_read_only_when_named(plan, hide):
    getattr(plan.document.layers.add("Columnas"), hide)()
    text = plan.walls(ROOM).columns(CORNERS).text()
    assert walls_of(tomllib.loads(text)) == expected(ROOM, "unconfined")
    assert "frozen or off: Columnas." in text
    assert walls_of(plan.read(layers={"columnas": "columns"})) == expected(ROOM)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"layers": {"MURO": "walls"}}, "Did you mean “MUROS”"),
        ({"layers": {"MUROS": "muros"}}, "Choose one of: walls, partitions"),
        ({"layers": {"MUROS": "ignore"}}, "no walls or columns"),
        ({"unit": "in"}, "m, cm or mm"),
        ({"storeys": 0}, "1 to 8"),
    ],
)
def test_bad_options_are_explained(plan, options, said):
    with pytest.raises(InputError, match=said):
        plan.walls(ROOM).text(**options)


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda data: b"AC1032\0\0" + data, "is a DWG"),
        (lambda data: data[: len(data) // 2], "cannot be read"),
        (lambda data: data.replace(b"6.0", b"nan"), "cannot be read"),
        (lambda data: b"no drawing\nEOF", "cannot be read"),
        (lambda data: data + bytes(41 * 1024**2), "larger than 40 MB"),
    ],
)
def test_a_damaged_file_is_refused(plan, damage, said):
    plan.walls(ROOM, "centre").document.saveas(plan.path)
    plan.path.write_bytes(damage(plan.path.read_bytes()))
    with pytest.raises(InputError, match=said):
        plan_layers(plan.path)


def test_blocks_that_multiply_are_refused(plan):
    plan.document.blocks.new("B0").add_line((0, 0), (1, 0))
    for level in range(1, 5):
        plan.document.blocks.new(f"B{level}").add_blockref(f"B{level - 1}", (0, 0)).grid((30, 30), (1, 1))
    plan.space.add_blockref("B4", (0, 0))
    with pytest.raises(InputError, match="holds too much"):
        plan.text()


def test_what_the_file_holds_but_does_not_draw_is_named(plan):
    plan.document.add_xref_def("otro.dwg", "OTRO")
    plan.walls(ROOM).space.add_blockref("OTRO", (0, 0))
    plan.space.add_point((0, 0), {"layer": "MUROS"})
    plan.document.saveas(plan.path)
    plan.path.write_text(plan.path.read_text("utf-8").replace("\nPOINT\n", "\nAEC_WALL\n"), "utf-8")
    text = building_from_plan(plan.path, "en", layers={}, unit=None, storeys=None)
    assert "objects of type AEC_WALL." in text
    assert "external references OTRO." in text


def test_a_layer_of_scribbles_is_no_house(plan):
    at = random.Random(1).uniform
    plan.lines("MUROS", *([(at(0, 8), at(0, 8)) for _end in range(2)] for _line in range(100)))
    with pytest.raises(InputError, match="what each layer holds"):
        plan.text(unit="m")


def test_an_array_of_blocks_gives_each_column(plan):
    plan.document.blocks.new("C").add_lwpolyline(square((0, 0)).exterior.coords)
    plan.space.add_blockref("C", (0, 0), {"layer": "COLUMNAS"}).grid((2, 2), (4, 6))
    assert walls_of(plan.walls(ROOM).read()) == expected(ROOM)


def test_a_layers_name_stays_text(plan):
    plan.walls(ROOM).lines("TRAMPA", [(0, 0), (1, 1)]).document.saveas(plan.path)
    plan.path.write_bytes(
        plan.path.read_bytes().replace(b"TRAMPA", rb"{x}\U+000Aformat = 9\U+007F" + b"\xff")
    )
    text = building_from_plan(plan.path, "en", layers={}, unit=None, storeys=None)
    assert tomllib.loads(text.encode().decode())["format"] == 1
    assert "layers {x} format = 9" in text


def test_a_plan_that_cannot_stand_says_so_at_the_top(plan):
    assert (
        "# TO MEND before it can be checked: Nothing resists the earthquake in Y"
        in plan.walls(ROOM[::2]).text()
    )


def test_what_is_assumed_is_marked(plan):
    lines = plan.walls(ROOM, "centre").columns(CORNERS).text(storeys=3).splitlines()
    for start in ("[site]", "[materials.", "[sections.", "id = ", "# MEASURE: the upper"):
        assert {"MEASURE" in line for line in lines if line.startswith(start)} == {True}
    for start in ("[[storeys]]", "outline", "beam", "thickness"):
        assert "MEASURE" in next(line for line in lines if line.startswith(start))


def test_the_example_plan_gives_a_file_that_checks(tmp_path):
    path = pirca.template(
        "building", tmp_path / "casa", plan=EXAMPLES / "house-plan.dxf", storeys=2, lang="es"
    )
    text = path.read_text("utf-8")
    # From examples/invent_plan.py. Across: 1.5 + 2.5 + 2.5 + 3.5 confined, and 1 + 2 + 1 at the back.
    assert "en X: 14.00 m, de los cuales 10.00 m" in text
    assert "en Y: 28.00 m, de los cuales 28.00 m" in text
    assert "MEDIR" in text
    assert len(tomllib.loads(text)["beams"]) == 3
    assert pirca.check(path).checks.height


FRONT = [[(0, 0), (2, 0)], [(4, 0), (6, 0)], *ROOM[1:]]
WINDOW = [[(2, side), (4, side)] for side in (-0.065, 0.065)]


def test_a_dashed_lintel_is_no_wall(plan):
    plan.walls(FRONT).document.linetypes.add("DASHED", [0.2, 0.1, -0.1])
    for start, end in WINDOW:
        plan.space.add_line(start, end, dxfattribs={"layer": "MUROS", "linetype": "DASHED"})
    assert "Bearing walls in X: 10.00 m" in plan.text()


def test_a_window_that_is_read_as_wall_is_doubted(tmp_path):
    for plan in (
        Plan(tmp_path).walls(FRONT).lines("MUROS", *WINDOW),
        Plan(tmp_path).walls(ROOM).lines("0", *WINDOW),
    ):
        assert "DOUBT: something is drawn in a wall" in plan.text()
    assert "DOUBT" not in Plan(tmp_path).walls(ROOM).walls(ROOM, "hatch", layer="0").text()


@pytest.mark.parametrize(
    ("layer", "kind"),
    [
        ("CARPINTERIA", "openings"),
        ("VENTANA PROYECCION", "openings"),
        ("MURO PROYECTADO", "ignore"),
        ("MUROS PISO BAJO", "walls"),
    ],
)
def test_more_names_of_layers(plan, layer, kind):
    plan.lines(layer, *WINDOW).document.saveas(plan.path)
    assert plan_layers(plan.path) == {layer: kind}


def test_tie_columns_do_not_pass_for_a_frame_when_the_walls_layer_is_left_out(plan):
    with pytest.raises(InputError, match="MURO CORTE=walls"):
        plan.walls(ROOM, layer="MURO CORTE").columns(CORNERS).text()


def test_columns_on_the_walls_layer_are_named(plan):
    plan.walls(ROOM, stop_at=CORNERS).outline("MUROS", shapely.MultiPolygon([square(at) for at in CORNERS]))
    assert "If they are columns" in plan.text()


@pytest.mark.parametrize("workflow", [pirca.check, pirca.pushover])
def test_reports_say_that_values_are_still_to_be_measured(workflow):
    file = pirca.template("building", "casa.toml", plan=EXAMPLES / "house-plan.dxf", lang="es")
    file.write_bytes(file.read_bytes().replace(b"\r", b"").replace(b"\n", b"\r\n"))
    page = workflow(file, out="out", formats="html", lang="en").files[0].read_text("utf-8")
    assert page.index("Parts of this house are invented") < page.index("<table")
