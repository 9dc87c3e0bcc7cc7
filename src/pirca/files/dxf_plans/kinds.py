"""What a layer may hold, and a guess from its name."""

import re
from collections.abc import Collection, Mapping

from pirca.core.errors import InputError
from pirca.core.messages import Words, _
from pirca.core.spelling import fold, suggestion

LAYER_KINDS: Mapping[str, Words] = {
    "walls": _("Masonry walls"),
    "partitions": _("Partitions, which only weigh"),
    "concrete-walls": _("Concrete walls"),
    "columns": _("Columns"),
    "beams": _("Beams"),
    "openings": _("Doors and windows"),
    "outline": _("Outline of the floor"),
    "ignore": _("Left out"),
}
WALL_KINDS = ("walls", "partitions", "concrete-walls")
# The first that fits a name wins, so "EJES DE MUROS" is left out and "MURO DE CONCRETO" is not masonry.
_NAMES = {
    "ignore": r"te?xto?s?|cotas?|acot\w*|dims?|dimensi\w+|anno|iden|notas?|notes?|tags?|labels?|nombres?"
    r"|ejes?|grid|axis|axes|demo\w*|propuest\w+|nuev[oa]s?|new|futur\w+|cortes?|elev\w*"
    r"|detal\w+|details?|cuadros?|acero|fierros?|estribos?|rebar|rbar|cimien\w+|cimenta\w+|sobrecim\w+"
    r"|zapatas?|fndn|footings?|cercos?|fences?|vecin\w+|tarrajeo|acabados?|enchapes?|fnsh"
    r"|drywall|cortina|curtain|cwmg|viguetas?",
    "openings": r"puertas?|ptas?|ventanas?|vanos?|mamparas?|alfeizar\w*|doors?|windows?|glaz|openings?"
    r"|carpinteria|vidrios?",
    "columns": r"col|cols|colum\w*|pilar|pilares",
    "partitions": r"tabiq\w+|partitions?|prht|divisori\w+|parapet\w+|antepechos?|muretes?|(?<!piso )bajos?"
    r"|no portantes?|no estructural\w*|non ?bearing",
    "concrete-walls": r"placas?|pantallas?|shear ?walls?|muros? (de )?(concreto|hormigon|corte)"
    r"|concrete ?walls?|walls? conc(rete)?",
    "beams": r"vigas?|soleras?|beams?",
    "walls": r"mur|muros?|pared|paredes|walls?|albanileria|mamposteria|masonry",
    "outline": r"losas?|aligerados?|techos?|contornos?|slabs?|outlines?|otln",
}
_STOREY = "piso|nivel|planta|level|floor|storey"
_UPPER_STOREY = re.compile(
    rf"\b(({_STOREY}|p|n) 0?[2-9]|[2-9] (\w\w? )?({_STOREY}|p)|segund[oa]|tercer[oa]?|azotea|planta alta)\b"
)


def guessed_kind(layer: str) -> str:
    # A bound reference puts its file's name before the layer's own.
    name = fold(re.sub(r"\d+", r" \g<0> ", re.split(r"\||\$\d+\$", layer)[-1]))
    if _UPPER_STOREY.search(name):  # drawn over the ground storey, its walls would fill that one's gaps
        return "ignore"
    kind = next((kind for kind, words in _NAMES.items() if re.search(rf"\b({words})\b", name)), "ignore")
    # A high window is drawn in projection, and still cuts its wall.
    return "ignore" if kind != "openings" and re.search(r"\bproyec", name) else kind


def names_walls(layer: str) -> bool:
    return bool(re.search(rf"\b({_NAMES['walls']})\b", fold(layer)))


def chosen_kinds(file: str, layers: Collection[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """The user's choices by the layers' own names, in which case does not count."""
    names, found = {name.casefold(): name for name in layers}, {}
    for name, kind in chosen.items():
        if name.casefold() not in names:
            raise InputError(
                _(
                    "{file} has nothing drawn on a layer “{name}”.{hint}",
                    file=file,
                    name=name,
                    hint=suggestion(name.upper(), layers) or suggestion(name, layers),
                )
            )
        if kind not in LAYER_KINDS:
            raise InputError(
                _(
                    "The layer “{name}” cannot hold “{kind}”. Choose one of: {kinds}.",
                    name=name,
                    kind=kind,
                    kinds=list(LAYER_KINDS),
                )
            )
        found[names[name.casefold()]] = kind
    return found
