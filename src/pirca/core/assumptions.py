"""What a result rests on."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from pirca.core.messages import Words, say
from pirca.core.units import Unit


@dataclass(frozen=True)
class Assumption:
    """An assumed input, or an unconfirmed rule or coefficient, and how far it reaches."""

    subject: Words
    text: Words
    buildings: int
    is_input: bool = False
    value: float | None = None  # in SI, where it is one number for all
    unit: Unit | None = None


def gathered(assumptions: Iterable[Assumption]) -> list[Assumption]:
    """Each once, with the buildings of its repeats added up, and none that reaches no building."""
    found: dict[tuple[str, str, float | None], Assumption] = {}
    for each in assumptions:
        key = (say(each.subject, "en"), say(each.text, "en"), each.value)
        found[key] = replace(each, buildings=each.buildings + (found[key].buildings if key in found else 0))
    return [each for each in found.values() if each.buildings]


def assumptions_json(assumptions: Iterable[Assumption]) -> list[dict[str, object]]:
    return [
        {"subject": say(a.subject, "en"), "text": say(a.text, "en"), "buildings": a.buildings}
        for a in assumptions
    ]
