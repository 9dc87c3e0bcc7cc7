import hashlib

import pytest
from helpers import write_rows

import pirca
from pirca.survey.sampling import wilson_interval


@pytest.mark.parametrize(
    ("count", "size", "interval"),
    # Newcombe (1998), Statistics in Medicine 17, table II, method 3.
    [
        (81, 263, (0.2553, 0.3662)),
        (15, 148, (0.0624, 0.1605)),
        (0, 20, (0, 0.1611)),
        (1, 29, (0.0061, 0.1718)),
    ],
)
def test_wilson_interval(count, size, interval):
    assert wilson_interval(count, size) == pytest.approx(interval, abs=5e-5)


def test_the_draw_follows_the_seed_and_not_the_order_of_the_list(tmp_path):
    lots = [{"Lote": f"{n:03}", "Calle": "Sol"} for n in range(200)]
    forward, backward = write_rows(tmp_path / "a.csv", lots), write_rows(tmp_path / "b.csv", lots[::-1])
    drawn = pirca.sample(forward, margin_pct=10, seed=7, out=tmp_path / "out")
    assert drawn.size == len(set(drawn.lots)) == 66  # 96.04 x 200 / (199 + 96.04) = 65.1
    assert (
        drawn.lots
        == pirca.sample(backward, size=66, seed=7).lots
        != pirca.sample(forward, size=66, seed=8).lots
    )
    assert drawn.lots[0] == min(
        (lot["Lote"] for lot in lots), key=lambda lot: hashlib.sha256(f"7:{lot}".encode()).hexdigest()
    )
    assert drawn.files[0].read_text(encoding="utf-8").splitlines()[:2] == ["id,Calle", f"{drawn.lots[0]},Sol"]


def test_a_lot_listed_twice_stops_the_draw(tmp_path):
    with pytest.raises(pirca.InputError, match=r"row 3.*listed twice"):
        pirca.sample(write_rows(tmp_path / "a.csv", [{"id": 1}, {"id": 1}]))


@pytest.mark.parametrize(
    "options", [{"margin_pct": 0.05}, {"confidence_pct": 0.95}, {"size": 101}, {"population": 0}]
)
def test_fractions_and_impossible_sizes_are_refused(options):
    with pytest.raises(pirca.InputError, match="must be from"):
        pirca.sample(**{"population": 100} | options)
