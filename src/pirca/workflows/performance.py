"""`pirca performance`: the performance points and levels of a curve from another program."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from pirca.assessment.pushover.performance import Appraisal, Curve, Earthquakes, Performance
from pirca.building.remarks import Remarks
from pirca.building.schema import Pushover
from pirca.codes.targets import Oscillator, tabulated_c0
from pirca.core.errors import InputError, words_of
from pirca.core.messages import Language, _
from pirca.core.problems import Place, Problem
from pirca.core.quantities import Quantity
from pirca.core.units import GRAVITY, UnitSystem
from pirca.files.capacity_curves import read_capacity_curve
from pirca.mechanics.capacity import Capacity
from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.push import STRENGTH_LEFT
from pirca.report.pushover.documents import Reported
from pirca.workflows.options import FORMATS, PathLike, chosen_formats, language, listed, one_of, units_for
from pirca.workflows.performed import PushoverResult, pushover_options, remark_on, written
from pirca.workflows.spectrum import spectrum_at

_PERIODS, _STRENGTHS = (0.02, 6), (0.01, 8)  # plausible, in s and over the weight
_FARTHEST = 0.15  # of the height


def performance(
    curve: PathLike,
    *,
    weight: str,
    site: str | float,
    code: str = "e030-2026",
    soil: str | None = None,
    vs30: float | None = None,
    av: float | None = None,
    category: str | None = None,
    storeys: int | None = None,
    height: str | None = None,
    period: float | None = None,
    gamma: float | None = None,
    mass_share: float | None = None,
    behaviour: str = "C",
    ended_by: str | None = None,
    hazards: str | None = None,
    return_periods: float | Iterable[float] = (),
    method: str | None = None,
    objective: str | None = None,
    typology: str | None = None,
    out: PathLike | None = None,
    formats: str | Iterable[str] = FORMATS,
    units: UnitSystem | None = None,
    lang: Language | None = None,
) -> PushoverResult:
    """Judge the capacity curve in this table. Files are written only if `out` is given.

    `weight` and `height` carry their units: "200 tf", "5.4 m". `gamma` (Γ φ at the roof) and `mass_share` are
    the first mode's; without them, give `storeys`. `ended_by` is "member_limit" or "numerical_failure".
    """
    lang, formats, remarks = language(lang), chosen_formats(formats), Remarks()
    spectrum = spectrum_at(code, site, soil, vs30, category, av)
    options = pushover_options(
        Pushover(), hazards=hazards, return_periods=listed(return_periods), method=method, objective=objective
    )
    roof, shear, file = read_capacity_curve(Path(curve))
    gamma, mass_share = _mode(storeys, gamma, mass_share, remarks)
    total = _quantity("weight", weight, Quantity("tf", 0.5, 2e5))
    period = _period(Capacity(roof, shear), total * mass_share, gamma, period, remarks)
    if not _STRENGTHS[0] <= shear.max() / total <= _STRENGTHS[1]:
        raise InputError(
            _(
                "The peak shear is {ratio:.3g} times the weight, which is not plausible. Check the units of "
                "both.",
                ratio=shear.max() / total,
            )
        )
    oscillator = Oscillator(
        total, gamma, mass_share, period, gamma, 1, one_of("behaviour", behaviour.upper(), "ABC")
    )
    tall = _quantity("height", height, Quantity("m", 1.5, 200)) if height else None
    if roof[-1] > _FARTHEST * (tall or 3 * (storeys or 20)):
        raise InputError(
            _(
                "The roof moves {roof:.3g} m, which is not plausible. Check the unit of displacement.",
                roof=roof[-1],
            )
        )
    drifts = roof / tall if tall else None
    remarks.doubt(
        (),
        _(
            "A curve alone does not show storey drifts or the members' state, so the level may be worse "
            "than stated."
        ),
    )
    earthquakes = Earthquakes(spectrum, options)
    appraisal = Appraisal(
        earthquakes,
        [
            Performance(
                Curve("", "given", roof, shear, _ending(shear, ended_by, remarks), oscillator, drifts),
                earthquakes,
            )
        ],
    )
    assumptions = remark_on(appraisal, remarks)
    problems = [
        Problem("warning", Place(file.path.name), _("{fault}", fault=words)) for _key, words in remarks.doubts
    ]
    reported = Reported(file.path.stem, file, appraisal, assumptions, problems, units_for(units, code))
    return written(reported, typology or file.path.stem, out, formats, lang)


def _quantity(name: str, typed: str, quantity: Quantity) -> float:
    try:
        return quantity(typed)
    except InputError as error:
        raise InputError(_("{name}: {fault}", name=name, fault=words_of(error))) from error


def _within(name: str, value: float | None, low: float, high: float) -> None:
    if value is not None and not low <= value <= high:
        raise InputError(_("{name} should be from {low:g} to {high:g}.", name=name, low=low, high=high))


def _mode(
    storeys: int | None, gamma: float | None, share: float | None, remarks: Remarks
) -> tuple[float, float]:
    for name, value, low, high in (
        ("storeys", storeys, 1, 60),
        ("gamma", gamma, 0.8, 2.5),
        ("mass_share", share, 0.3, 1),
    ):
        _within(name, value, low, high)
    if gamma and share:
        return gamma, share
    if not storeys:
        raise InputError(_("Give --storeys, or the first mode's --gamma and --mass-share."))
    if not gamma:
        remarks.note(f"Γ = C0 = {tabulated_c0(storeys):.2f}", _("ASCE 41's table for that many storeys."))
    triangular = 1.5 * (storeys + 1) / (2 * storeys + 1)
    if not share:
        remarks.note(f"α = {triangular:.2f}", _("Equal floors, in a straight mode."))
    return gamma or tabulated_c0(storeys), share or triangular


def _period(capacity: Capacity, moving: float, gamma: float, given: float | None, remarks: Remarks) -> float:
    _within("period", given, *_PERIODS)
    own = float(2 * np.pi * np.sqrt(moving / (GRAVITY * gamma * capacity.stiffness)))
    if not _PERIODS[0] <= own <= _PERIODS[1] or (given and not 0.4 < own / given < 2.5):
        raise InputError(
            _(
                "The curve's first slope and the weight give a period of {own:.3g} s, which does not fit. "
                "Check their units, and the period.",
                own=own,
            )
        )
    if not given:
        remarks.note(f"T = {own:.3f} s", _("From the curve's first slope and the weight."))
    elif not 0.8 < own / given < 1.25:
        remarks.doubt(
            (),
            _(
                "The curve's first slope gives a period of {own:.2f} s, not {given:.2f} s. Only the "
                "coefficient method uses the latter.",
                own=own,
                given=given,
            ),
        )
    return given or own


def _ending(shear: Array, said: str | None, remarks: Remarks) -> str:
    if said:
        one_of("ended_by", said, ["member_limit", "numerical_failure"])
    if shear[shear.argmax() :].min() <= STRENGTH_LEFT * shear.max():
        return "strength_loss"
    if not said:
        remarks.doubt(
            (),
            _(
                "The last row was taken as the building's capacity. If the program only stopped converging, "
                "add --ended-by numerical_failure."
            ),
        )
    return said or "end_of_table"
