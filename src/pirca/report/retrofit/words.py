"""Each intervention in words: what it is, how it is built, and what is left to detail."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from pirca.building.bars import Bars, Spaced
from pirca.building.model import Work
from pirca.building.works.schema import DEFAULTS, Retrofit
from pirca.codes.objectives import LEVELS
from pirca.core.messages import Joined, Words, _
from pirca.core.quantities import INCH
from pirca.report.pushover import words


class Technique(NamedTuple):
    title: Words
    sequence: Words
    to_detail: Words


_CAST = _("How the new bars are anchored in the footing and pass through the floors.")
_TIED = _("The ties and collectors that bring each floor's force to the new member.")
_POSTS = _("The anchorage of the posts in the floor.")
_STEEL = _(
    "The testing of an end plate whose beam is too shallow to be prequalified. The ties to the floors, the "
    "anchors' breakout, the stiffened flange, the bracing of the beams, and "
    "protection from fire and rust."
)
_ERECT = _(
    "Cast the footing and pedestals with their anchors. Open the floors, erect the columns, bolt the beams "
    "and any braces, tie them to the floors, and grout the bases."
)
TECHNIQUES = {
    "rebuild": Technique(
        _("Rebuild the wall"),
        _(
            "Prop the floor every 50 cm. Demolish the wall and its columns, one wall at a time. Lay the new "
            "wall with its joint steel and toothed ends, cast the columns and the ring beam against it, "
            "and pack the top."
        ),
        _CAST,
    ),
    "confine": Technique(
        _("Confine the wall"),
        _(
            "Prop the floor. Cut toothed chases, dowel the bars into the footing and the slab, and cast the "
            "columns and the ring beam against the masonry."
        ),
        _CAST,
    ),
    "wall": Technique(
        _("New confined wall"),
        _(
            "Cast the footing with the columns' bars. Lay the wall with toothed ends, cast the columns and "
            "the ring beam, anchor them in the slab, and pack the top."
        ),
        _TIED,
    ),
    "mesh": Technique(
        _("Welded mesh and mortar"),
        _(
            "Strip the plaster, repair cracks and wet the wall. Fix the mesh with ties at 45 cm at most, "
            "lap two squares, wrap the columns and edges, and dowel it to the slab and the footing. Apply 3 "
            "cm of 1:4 mortar and cure it."
        ),
        _(
            "The anchorage of the mesh at top and foot. It is not for walls that are damp, settling or out "
            "of plumb."
        ),
    ),
    "frcm": Technique(
        _("FRCM"),
        _(
            "Clean, patch and wet both faces. Spread 3 mm of mortar, lay the fabric taut, and cover it with "
            "3 mm more."
        ),
        _("The maker's design values, laps and anchors."),
    ),
    "brace-parapet": Technique(
        _("Posts for a parapet or partition"),
        _(
            "Cut toothed chases, dowel the bars into the floor, and cast the posts and the beam along the "
            "top."
        ),
        _POSTS,
    ),
    "isolate": Technique(
        _("Separate the infill from the frame"),
        _(
            "Cast the posts that will hold the wall. Then cut a gap of 2.5 cm beside each column and under "
            "any beam, and seal it with something soft."
        ),
        _POSTS,
    ),
    "jacket": Technique(
        _("Concrete jacket"),
        _(
            "Prop and unload the member. Remove loose cover, roughen it and set the dowels. Pass the bars "
            "through the floors, keep the ties through the joints, and cast with a concrete 50 kgf/cm² "
            "stronger than the old."
        ),
        _("The dowels at the interface, the anchorage of the bars, and the room beside a neighbour's wall."),
    ),
    "beam-bars": Technique(
        _("More bars in the beam"),
        _(
            "Prop the beam and the slab. Chip the face open, add the bars and anchor them in the supports, "
            "coat the old concrete with a bonding agent, and recast."
        ),
        _("The lengths and anchorage of the added bars."),
    ),
    "frp": Technique(
        _("FRP"),
        _(
            "Strip and grind the concrete, and round its corners to 25 mm. Prime it, bond the plies, and "
            "protect them from fire and sun."
        ),
        _("The maker's design values, laps and anchors."),
    ),
    "concrete-wall": Technique(
        _("New concrete wall"),
        _(
            "Cast the footing, tied to the old ones. Roughen and dowel the columns and beams round it, pass "
            "its bars through the floors, cast it, and pack the top."
        ),
        _TIED,
    ),
    "concrete-frame": Technique(
        _("New concrete frame"),
        _(
            "Cast the footing. Open the floors, cast the columns and beams storey by storey, and dowel the "
            "beams to the slabs."
        ),
        _TIED,
    ),
    "steel-frame": Technique(_("Steel moment frame"), _ERECT, _STEEL),
    "steel-braces": Technique(
        _("Steel braced bay"),
        _ERECT,
        _(
            "The gussets and their welds, for the braces' expected yield force; and all that a steel frame "
            "needs."
        ),
    ),
    "footing": Technique(
        _("New or larger footing"),
        _(
            "Prop what stands on it. Dig in alternate bays down to firm soil, dowel into the old footing, "
            "place the bars, cast, and fill."
        ),
        _("A soil study; and whether each footing stays within the lot and clear of its neighbours."),
    ),
}
OPTIONS: Mapping[str, Words] = {
    "existing": _("As it stands"),
    "listed": _("As listed in the file"),
    "masonry": _("Masonry"),
    "concrete": _("Concrete"),
    "steel": _("Steel"),
    "mix": _("Mixed"),
}
_KEYS: Mapping[str, Words] = {
    "thickness": "t",
    "column_depth": _("column"),
    "beam_depth": _("beam"),
    "bars": _("bars"),
    "top": _("top"),
    "bottom": _("bottom"),
    "ties": _("ties"),
    "joint_steel": _("in the joints"),
    "mesh": _("mesh"),
    "faces": _("faces"),
    "plies": _("plies"),
    "soffit_plies": _("plies on the soffit"),
    "spacing": _("posts every"),
    "column": _("column"),
    "beam": _("beam"),
    "brace": _("brace"),
    "fc": "f′c",
    "fm": "f′m",
    "vm": "v′m",
}


def objective_words(limits: Retrofit) -> Words:
    if limits.objective in LEVELS:
        return _(
            "the level “{level}” in the earthquake of {years:g} years",
            level=words.LEVELS[LEVELS.index(limits.objective)].text,
            years=limits.return_period,
        )
    return {
        "code": _("the code's checks of strength and stiffness"),
        "code-and-detailing": _("all the code's checks, detailing included"),
        "pushover": _("the pushover's objective in every earthquake"),
    }[limits.objective]


def specification(work: Work) -> Words:
    entry = work.entry
    keys = {**DEFAULTS[entry.kind], **entry.typed}
    if entry.kind == "jacket":
        keys = {
            key: value
            for key, value in keys.items()
            if key not in (("top", "bottom") if hasattr(work.after[0], "at") else ("bars",))
        }
    parts: list[Words] = [
        Joined((_KEYS[key], str(value).replace("rest@", "r@")), " ")
        for key, value in keys.items()
        if key in _KEYS and value
    ]
    if entry.along:
        parts.insert(0, " – ".join(f"({x:g}, {y:g})" for x, y in entry.along))
    if footing := work.footing:
        parts.append(
            _(
                "footing {length:g} × {width:g} × {height:g} m",
                length=footing.length,
                width=footing.width,
                height=footing.height,
            )
        )
    return Joined(tuple(parts), "; ")


def size_text(diameter: float) -> str:
    eighths = diameter / INCH * 8
    if abs(eighths - round(eighths)) > 0.02:
        return f"{1000 * diameter:.3g} mm"

    whole, rest = divmod(Fraction(round(eighths), 8), 1)
    return " ".join(str(part) for part in (whole, rest) if part) + "″"


def bars_text(bars: Bars) -> str:
    sizes = [bar.diameter for bar in bars.each]
    return " + ".join(f"{sizes.count(size)} Ø {size_text(size)}" for size in dict.fromkeys(sizes))


def spaced_text(bars: Spaced) -> str:
    steps = [*(f"{count}@{100 * spacing:g}" for count, spacing in bars.near_ends), f"@{100 * bars.spacing:g}"]
    return f"Ø {size_text(bars.bar.diameter)} {', '.join(steps)} cm"
