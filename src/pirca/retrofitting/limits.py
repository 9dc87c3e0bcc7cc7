"""The owner's limits, where they contradict the file or can have no effect."""

from collections.abc import Iterator

from pirca.assessment.works.checks import work_name
from pirca.building.model import Building
from pirca.building.plan import Segment
from pirca.building.works.applying import is_called
from pirca.building.works.schema import Retrofit
from pirca.codes.objectives import LEVELS
from pirca.codes.sites import DESIGN_YEARS
from pirca.core.messages import Message, _
from pirca.core.spelling import suggestion
from pirca.retrofitting.places import blocks_passage, places_in


def faults_in(limits: Retrofit, building: Building) -> Iterator[Message]:
    parts = [*building.parts, *(part for work in building.works for part in work.before)]
    for name in limits.untouched:
        if not any(is_called(part, name) for part in parts):
            yield _(
                "No member is called “{name}”.{hint}",
                name=name,
                hint=suggestion(name, {part.id for part in parts}),
            )
    for work in building.works:
        is_touched = any(is_called(part, name) for part in work.before for name in limits.untouched)
        if is_touched or (work.entry.along and blocks_passage([Segment(*work.entry.along)], limits)):
            yield _(
                "The file's intervention on {name} goes against “{key}”. Delete it, and Pirca will look for "
                "another way.",
                name=work_name(work),
                key="untouched" if is_touched else "keep_open",
            )
    if limits.return_period != DESIGN_YEARS and limits.objective not in LEVELS:
        yield _(
            "A return period is only for a level of performance. Add one, as in “--objective life_safety”."
        )


def unusable_places(limits: Retrofit, building: Building) -> Iterator[Message]:
    taken = [work.entry.along for work in building.works if work.entry.along]
    for span in limits.places or ():
        is_used = any(Segment(*span).overlap(Segment(*other), 0.6) for other in taken)
        if not (is_used or places_in(building, limits.model_copy(update={"places": (span,)}))):
            yield _(
                "The place {place} was not tried: it is outside the floor, on a bearing wall, or against "
                "another limit.",
                place=" – ".join(f"({x:g}, {y:g})" for x, y in span),
            )
