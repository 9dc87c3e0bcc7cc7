"""The nonlinear solver against plastic mechanisms and equilibrium paths in closed form."""

import numpy as np
import pytest

from pirca.building.nonlinear.places import Place, biaxial
from pirca.mechanics.frame import Frame, Member, Profile
from pirca.mechanics.nonlinear import push as pushing
from pirca.mechanics.nonlinear import solver
from pirca.mechanics.nonlinear.hinges import AXIAL, ENDLESS, MY_END, MY_START, Backbone, Hinge
from pirca.mechanics.nonlinear.model import Model
from pirca.mechanics.nonlinear.push import UnweighableError, push, under_weight

H, L, BOTH = 3.0, 5.0, np.array([[1.0], [-1.0]])
BENDING = Profile(2e10, 1e10, 10, 1e-3, 1e-3, 1e-3)


def plane(points, ends, profiles=None, held=(1, 3, 5)):
    """In the x-z plane, fixed at the ground."""
    nodes = np.array([(x, 0, z) for x, z in points], float)
    fixed = np.zeros((len(nodes), 6), bool)
    fixed[:, held], fixed[nodes[:, 2] == 0] = True, True
    towards = [(1, 0, 0) if nodes[a, 0] == nodes[b, 0] else (0, 0, 1) for a, b in ends]
    return Frame(
        nodes,
        [Member(*each) for each in zip(ends, profiles or [BENDING] * len(ends), towards, strict=True)],
        fixed,
    )


def at_ends(member, moment, backbone=ENDLESS, compressions=None):
    strengths = np.array([moment] * 2, float)
    return [Hinge(member, BOTH * end, strengths, backbone, compressions) for end in (MY_START, MY_END)]


def pushed(frame, hinges, forces, weights=None, spans=None, leaning=None, cap=0.1):
    """`forces` and `weights` are by node. The roof is the last node."""
    count = len(frame.members)
    at_nodes = np.zeros(frame.fixed.shape)
    for node, weight in (weights or {}).items():
        at_nodes[node, 2] = -weight
    model = Model(frame, hinges, at_nodes, np.zeros((count, 10)) if spans is None else spans)
    along = np.eye(frame.fixed.size)[::6, frame.free]
    pattern = sum(share * along[node] for node, share in forces.items()) / sum(forces.values())
    geometric = model.geometric(np.array(leaning or [0] * count, float))
    return push(under_weight(model), pattern, geometric, along[-1], along[-1:] / frame.nodes[-1, 2], cap)


PORTAL = plane([(0, 0), (L, 0), (0, H), (L, H)], [(0, 2), (1, 3), (2, 3)])


@pytest.mark.parametrize(
    ("beam", "work"), [(200e3, 4 * 100e3), (60e3, 2 * 100e3 + 2 * 60e3), (100e3, 4 * 100e3)]
)
def test_a_portal_sways_on_its_weaker_hinges(beam, work):
    path = pushed(PORTAL, [*at_ends(0, 100e3), *at_ends(1, 100e3), *at_ends(2, beam)], {2: 1})
    assert (path.shear[-1], path.ending) == (pytest.approx(work / H, rel=1e-4), "drift_cap")


def loaded_portal(sag):
    """With a load at the middle of the beam that would give it this moment if simply supported."""
    spans = np.zeros((3, 10))
    spans[2, 4:6] = sag / (0.45 * L)
    middle = Hinge(
        2, (MY_START - MY_END)[None] / 2, np.array([60e3]), Backbone((0, 0.5), (1, 1)), from_span=sag
    )
    return pushed(
        PORTAL, [*at_ends(0, 100e3), *at_ends(1, 100e3), *at_ends(2, 60e3), middle], {2: 1}, spans=spans
    )


def test_gravity_moves_a_hinge_into_the_span():
    # The combined mechanism: V h + 2 M0 = 2 Mc + 4 Mb.
    assert loaded_portal(100e3).shear[-1] == pytest.approx((200e3 + 240e3 - 200e3) / H, rel=1e-4)


def test_a_beam_mechanism_under_gravity_is_refused():
    with pytest.raises(UnweighableError) as caught:
        loaded_portal(121e3)
    assert caught.value.hinge == 6


def test_p_delta_takes_its_share_and_the_curve_ends_at_80_per_cent():
    path = pushed(
        PORTAL, [*at_ends(0, 100e3), *at_ends(1, 100e3)], {2: 1}, {2: 5e5, 3: 5e5}, leaning=[5e5, 5e5, 0]
    )
    assert path.shear[-1] == pytest.approx((400e3 - 1e6 * path.roof[-1]) / H, rel=1e-3)
    assert (path.ending, path.shear[-1]) == ("strength_loss", pytest.approx(0.8 * path.shear.max()))


def test_overturning_weakens_the_windward_column():
    # The moment falls by 1 N·m per N of tension, and does not rise with compression. So N = 2 (M0 − N) + 2
    # M0 over 2 L.
    loads, moments = np.array([-90e3, 1, 1e6]), [10e3, 100e3, 100e3]
    path = pushed(
        PORTAL, [hinge for member in (0, 1) for hinge in at_ends(member, moments, compressions=loads)], {2: 1}
    )
    tension = 200e3 / (L + 1)
    assert path.shear[-1] == pytest.approx((400e3 - 2 * tension) / H, rel=1e-3)


TOWER = plane([(0, 0), (0, H), (0, 2 * H)], [(0, 1), (1, 2)], held=(1, 2, 3, 4, 5))
STOREY = 12 * 2e10 * 1e-3 / H**3


def in_shear(member, shear, backbone):
    return Hinge(member, BOTH * (MY_START + MY_END), np.full(2, shear * H), backbone)


@pytest.mark.parametrize("width", [1e-5, 5e-4, 5e-3])
def test_it_passes_an_abrupt_drop_and_snap_back(width):
    drop = Backbone((0, 0.004, 0.004 + width, 1), (1, 1, 0.85, 0.85))
    path = pushed(TOWER, [in_shear(0, 100e3, drop)], {2: 1})
    start = 2 * 100e3 / STOREY + 0.004 * H
    # If the spring-back outruns the slip, the roof returns to where it was with the shear already down.
    end = max(2 * 85e3 / STOREY + (0.004 + width) * H, start)
    corners = np.array([(0, 0), (2 * 100e3 / STOREY, 100e3), (start, 100e3), (end, 85e3), (0.6, 85e3)])
    assert np.column_stack([path.roof, path.shear]) == pytest.approx(corners, rel=2e-4)


def test_a_storey_that_has_yielded_unloads_when_another_softens():
    hardening, softening = Backbone((0, 0.01, 1), (1, 1.5, 1.5)), Backbone((0, 0.05, 1), (1, 0, 0))
    path = pushed(TOWER, [in_shear(0, 100e3, softening), in_shear(1, 80e3, hardening)], {2: 1})
    assert path.plastic[-1] == pytest.approx([0.01, 0.005], rel=1e-3)
    assert path.roof[-1] == pytest.approx(2 * 80e3 / STOREY + 0.015 * H, rel=1e-3)


def test_equal_storeys_do_not_soften_together():
    softening = Backbone((0, 0.05, 1), (1, 0, 0))
    path = pushed(TOWER, [in_shear(0, 100e3, softening), in_shear(1, 100e3, softening)], {2: 1})
    assert sorted(path.plastic[-1]) == pytest.approx([0, 0.01], abs=1e-5)


def sheared_after_its_beam_yields():
    """The column softens too fast for a portal whose beam yields, and slowly enough once that unloads."""
    softening = Backbone((0, 0.004, 1), (1, 0, 0))
    return pushed(PORTAL, [in_shear(0, 40e3, softening), *at_ends(2, 30e3)], {2: 1}, cap=0.007)


def test_a_column_softens_while_the_hinges_round_it_unload():
    path = sheared_after_its_beam_yields()
    shears = np.abs(path.forces[:, 0, 3:5].sum(axis=1)) / H
    assert shears.max() == pytest.approx(40e3, rel=1e-4)
    assert shears[-1] == pytest.approx(40e3 * (1 - path.plastic[-1, 0] / 0.004), rel=1e-3)
    assert shears[-1] < 39e3


def test_a_hinge_that_cannot_settle_is_a_numerical_failure(monkeypatch):
    monkeypatch.setattr(solver, "_PATIENCE", 0)
    path = sheared_after_its_beam_yields()
    assert path.ending == "numerical_failure"
    assert np.abs(path.forces[:, 2, 3:5]).max() <= 1.001 * 30e3


def test_a_column_without_strength_turns_as_far_as_its_storey():
    frame = plane(
        [(0, 0), (L, 0), (0, H), (L, H)],
        [(0, 2), (1, 3), (2, 3)],
        [BENDING, Profile(2e10, 1e10, 10, 1e-2, 1e-2, 1e-2), Profile(2e10, 1e10, 100)],
    )
    place, lost = Place(0, H, 0, (H, H), None, None, None), Backbone((0, 1e-3, 0.03), (1, 0, 0))
    moments = np.array([[30e3] * 2, [100e3] * 2])
    foot, _top = biaxial(place, None, np.array([-1e6, 1e6]), moments, lambda _axis, _load: lost)
    path = pushed(frame, [foot.hinge], {2: 1}, cap=0.02)
    assert (path.ending, path.plastic[-1, 0]) == ("drift_cap", pytest.approx(0.02, rel=2e-3))


def test_a_strut_works_only_in_compression_and_carries_no_weight():
    bar = Profile(2e9, 2e9, 0.05)
    frame = plane(
        [(0, 0), (L, 0), (0, H), (L, H)], [(0, 2), (1, 3), (2, 3), (1, 2), (0, 3)], [BENDING] * 3 + [bar] * 2
    )
    hinges = [*at_ends(0, 100e3), *at_ends(1, 100e3)]
    for member in (3, 4):
        hinges += [
            Hinge(member, -AXIAL[None], np.zeros(1), ENDLESS, is_gap=True),
            Hinge(member, AXIAL[None], np.array([200e3]), ENDLESS),
        ]
    path = pushed(frame, hinges, {2: 1}, {2: 1e6, 3: 1e6})
    assert path.shear[-1] == pytest.approx(400e3 / H + 200e3 * L / np.hypot(L, H), rel=1e-3)
    assert path.forces[0, 3:, 0] == pytest.approx([0, 0])


def test_a_member_limit_names_its_hinge():
    path = pushed(
        TOWER, [in_shear(1, 200e3, ENDLESS), in_shear(0, 100e3, Backbone((0, 0.01), (1, 1)))], {2: 1}
    )
    assert (path.ending, path.exhausted) == ("member_limit", 1)


def test_running_out_of_events_is_a_numerical_failure(monkeypatch):
    monkeypatch.setattr(pushing, "_most_events", lambda _model: 2)
    assert pushed(PORTAL, [*at_ends(0, 100e3), *at_ends(1, 100e3)], {2: 1}).ending == "numerical_failure"
