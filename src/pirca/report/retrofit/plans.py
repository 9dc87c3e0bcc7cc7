"""Plans with the interventions marked and numbered."""

from pirca.building.model import Brace, Building, Column, Panel, Pier
from pirca.core.messages import _
from pirca.report.checks.drawings import box
from pirca.report.document import Drawing, Label, Shape, Tag

OLD, STRENGTHENED, NEW, FOOTING = "#C9D0D6", "#F0A030", "#B01A16", "#BFD9EE"
_KEY = [
    Tag(_("Existing"), OLD),
    Tag(_("Strengthened"), STRENGTHENED),
    Tag(_("New"), NEW),
    Tag(_("Footing"), FOOTING),
]


def marked_plan(building: Building, storey: int) -> Drawing:
    shapes = [
        Shape(list(floor.shape.exterior.coords), "#F7F8FA", True, "FLOOR")
        for floor in building.floors
        if floor.storey == storey
    ]
    shapes += (
        Shape(
            box(footing.line.middle, footing.line.direction, footing.length or 0, footing.width),
            FOOTING,
            True,
            "FOOTING",
        )
        for work in building.works
        if storey == 1 and (footing := work.footing) and footing.line
    )
    reworked = {part for work in building.works if work.entry.kind != "footing" for part in work.after}
    parts = [part for part in building.parts if part.storey == storey]
    for part in sorted(
        parts,
        key=lambda part: (isinstance(part, Column), part in reworked, isinstance(part, Pier | Panel | Brace)),
    ):
        colour, layer = (
            (NEW, "NEW")
            if part.is_new
            else (STRENGTHENED, "STRENGTHENED")
            if part in reworked
            else (OLD, "EXISTING")
        )
        if isinstance(part, Column):
            corners = box(part.at, part.across, part.section.width, part.section.depth)
        else:
            width = (
                part.thickness + (part.overlay.thickness if part.overlay else 0)
                if isinstance(part, Pier | Panel)
                else part.section.width
            )
            corners = box(part.line.middle, part.line.direction, part.line.length, width)
        shapes.append(Shape(corners, colour, layer=layer))
    labels = []
    for number, work in enumerate(building.works, 1):
        here = [part for part in parts if part in work.after]
        for part in sorted(here, key=lambda part: isinstance(part, Column))[
            : 1 if work.entry.along else None
        ]:
            text = f"{number}: {part.id.partition('/')[0]}"
            if isinstance(part, Column):
                side = -1 if work.entry.kind == "footing" else 1
                labels.append(Label(text, (part.at[0] + 0.25, part.at[1] + 0.25 * side), (1, side)))
            else:
                (x, y), side = part.line.middle, -1 if isinstance(part, Panel) else 1
                labels.append(
                    Label(text, (x, y + 0.2 * side), (0, side))
                    if part.line.axis == 0
                    else Label(text, (x + 0.2 * side, y), (side, 0))
                )
    return Drawing(shapes, labels, _KEY, has_axes=True)
