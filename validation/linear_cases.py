"""Four textbook cases of linear analysis. published/README.md has their sources."""

from collections.abc import Iterator, Sequence

import numpy as np

from pirca.mechanics.frame import MY, Array, Frame, Member, N, Profile
from pirca.mechanics.modes import Modes, condensed, correlation, modes_of
from validation.comparison import Case, Comparison


def _plane_frame(xs: Sequence[float], zs: Sequence[float], column, beam, *, tied: bool) -> Frame:
    """In the x-z plane. `column(storey, line)` and `beam(storey)` give profiles."""
    count, nodes = len(xs), np.array([(x, 0, z) for z in zs for x in xs], float)
    members = [
        Member((count * storey + i, count * (storey + 1) + i), column(storey, i), (1, 0, 0))
        for storey in range(len(zs) - 1)
        for i in range(count)
    ]
    members += (
        Member((count * level + i, count * level + i + 1), beam(level - 1), (0, 0, 1))
        for level in range(1, len(zs))
        for i in range(count - 1)
    )
    fixed = np.zeros((len(nodes), 6), bool)
    fixed[:count] = fixed[:, [1, 3, 5]] = True
    masters = {node: node - node % count for node in range(count, len(nodes)) if tied and node % count}
    return Frame(nodes, members, fixed, masters)


def _modes(frame: Frame, masses: Array) -> Modes:
    dynamic = condensed(frame, masses)
    return modes_of(dynamic.flexibility, dynamic.mass)


def _cases(name: str, published: Sequence[float], ours: Sequence[float], recomputed=None) -> list[Case]:
    values = zip(published, recomputed or published, ours, strict=False)
    return [
        Case(f"{name} {i}", printed, expected, float(found))
        for i, (printed, expected, found) in enumerate(values, 1)
    ]


def seven_storeys() -> Iterator[Comparison]:
    w176, w211, w246, w287 = (51.7, 2150), (62.1, 2670), (72.3, 3230), (84.4, 3910)
    outer, inner = [w246] * 3 + [w211] * 2 + [w176] * 2, [w287] * 3 + [w246] * 2 + [w211] * 2
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    frame = _plane_frame(
        (0, 360, 720),
        np.cumsum([0, 162, 162, *[156] * 5]),
        lambda storey, line: Profile(29500, 1, *(inner if line == 1 else outer)[storey]),
        lambda storey: Profile(29500, 1, *beams[storey]),
        tied=True,
    )
    masses, loads = np.zeros((2, 24, 6))
    masses[3::3, 0], loads[3::3, 0] = 0.49, (2.5, 5, 7.5, 10, 12.5, 15, 20)
    periods = (1.2732, 0.4313, 0.242, 0.1602, 0.119, 0.0951, 0.0795)
    yield Comparison(
        "Seven-storey frame, periods (s)", _cases("mode", periods, _modes(frame, masses).periods), 4
    )
    moved = frame.solve(loads.reshape(-1, 1))
    base = abs(frame.end_forces(moved)[0, :, 0])
    cases = [
        Case("roof (0.001 in)", 1450.76, 1450.76, 1e3 * moved[6 * 21, 0]),
        Case("axial force (kip)", 69.99, 69.99, base[N]),
        Case("moment (kip in)", 2324.68, 2324.68, base[MY]),
    ]
    yield Comparison("Seven-storey frame, static response", cases, 2)


def bathe_wilson() -> Iterator[Comparison]:
    profile = Profile(432000, 1, 3, 1)
    frame = _plane_frame(
        range(0, 201, 20), range(0, 91, 10), lambda *_: profile, lambda _: profile, tied=False
    )
    masses = np.zeros((len(frame.nodes), 6))
    masses[:, [0, 2]] = np.bincount(frame.ends.ravel(), frame.lengths.repeat(2) * 3 / 2)[:, None]
    squares = _modes(frame, masses).omegas ** 2
    for mode, (value, decimals) in enumerate([(0.589541, 6), (5.52696, 5), (16.5879, 4)]):
        yield Comparison(
            f"Bathe and Wilson's frame, eigenvalue {mode + 1}",
            [Case("ω²", value, value, squares[mode])],
            decimals,
        )


def shear_building() -> Iterator[Comparison]:
    sides = (0.45, 0.4, 0.4, 0.35, 0.35)
    frame = _plane_frame(
        [0],
        (0, 4, 7, 10, 13, 16),
        lambda storey, _: Profile(2e10, 1, 1, 20 * sides[storey] ** 4 / 12),
        None,
        tied=False,
    )
    frame.fixed[:, 1:] = True
    modes = _modes(frame, np.outer(np.ones(6), [134400, 0, 0, 0, 0, 0]))
    yield Comparison(
        "Five-storey shear building, periods (s)",
        _cases("mode", (0.468, 0.177, 0.105, 0.085, 0.065), modes.periods),
        3,
    )
    published = (
        0.419,
        0.676,
        0.889,
        1.157,
        1.298,
        0.295,
        0.363,
        0.27,
        -0.093,
        -0.386,
        0.148,
        0.059,
        -0.105,
        -0.156,
        0.133,
    )
    recomputed = (
        0.419,
        0.675,
        0.888,
        1.155,
        1.296,
        0.294,
        0.362,
        0.269,
        -0.093,
        -0.385,
        0.1475,
        0.059,
        -0.105,
        -0.156,
        0.1325,
    )
    factors = (modes.shapes * modes.participation(np.ones(5))).T.ravel()
    note = "They differ by at most 0.002."
    yield Comparison(
        "Five-storey shear building, distribution factors",
        _cases("factor", published, factors, recomputed),
        3,
        note=note,
    )


def close_modes() -> Iterator[Comparison]:
    profile, nodes = (
        Profile(1, 1, 1e9, 1, 1, 2 / 3),
        np.array([(0, 0, 0), (0, -1, 0), (0, -1, -1), (1, -1, -1)], float),
    )
    fixed, masses = np.zeros((4, 6), bool), np.zeros((4, 6))
    fixed[0], masses[3, :3] = True, 0.01
    modes = _modes(Frame(nodes, [Member((i, i + 1), profile, (1, 1, 1)) for i in range(3)], fixed), masses)
    yield Comparison(
        "Bent cantilever, frequencies (rad/s)", _cases("mode", (4.59, 4.83, 14.56), modes.omegas), 2
    )
    rho = correlation(modes.omegas)
    cases = _cases("correlation", (0.7928, 0.0057, 0.0064), rho[[0, 0, 1], [1, 2, 2]])
    yield Comparison("Bent cantilever, CQC coefficients", cases, 4)
    moved = modes.shapes * modes.participation(np.array([1, 0, 0])) * (2.27, 2.45, 6.98) / modes.omegas**2
    yield Comparison(
        "Bent cantilever, CQC displacements",
        _cases("axis", (0.04653, 0.01918, 0.05253), modes.combined(moved)),
        5,
    )
    cases = _cases("axis", [None] * 3, modes.combined(moved, "abs-srss"), (0.04708, 0.03256, 0.05542))
    yield Comparison("Bent cantilever, E.030's 0.25 and 0.75 rule", cases, 4)


STUDIES = (seven_storeys, bathe_wilson, shear_building, close_modes)
