import pytest
from helpers import H04, graded, places, rows_of, wall

HOUSE = graded(H04, storeys=2)


def test_grades_come_from_the_row_then_the_block_then_the_area(screen):
    defaults = [graded("A" * 11, block=""), {"block": "mz b", "p1": "C"}]
    rows = [{"block": "Mz A"}, {"block": "Mz B"}, {"block": "Mz B", "p1": "D"}, {"block": ""}]
    found = screen(rows, tables={"defaults": defaults}).results.select("index", "p1_rule", "p2_rule").rows()
    assert found == [(0, "area", "area"), (20, "block", "area"), (45, "typed", "area"), (0, "area", "area")]


def test_a_single_table_shares_values_through_rows_with_a_star(screen):
    result = screen(
        [graded(H04, id="*"), {"id": "*", "block": "2", "p1": "D"}, {"block": "1"}, {"block": "2"}]
    )
    assert (result.results["index"].to_list(), result.rows_read) == ([67.5, 92.5], 2)


def test_a_bad_shared_row_leaves_its_block_open_instead_of_falling_back(screen):
    defaults = [graded("A" * 11, block=""), {"block": "2", "p1": "DD"}, {"block": "9", "p1": "D"}]
    result = screen([{"block": "1"}, {"block": "2"}], tables={"defaults": defaults})
    assert result.results["index"].to_list() == [0, None]
    assert (places(result), places(result, "warning")) == ([(3, "p1")], [(4, "block")])


def test_shared_rows_that_disagree_are_not_used(screen):
    result = screen([graded("." + H04[1:])], tables={"defaults": [{"p1": "A"}, {"p1": "D"}]})
    assert (result.results["p1"][0], places(result)) == (None, [(2, None), (3, None)])


def test_houses_listed_by_their_storeys_inherit_the_block(screen):
    result = screen([graded(H04, id="26", storeys_by_house="2-4, 3"), graded("A" * 11)])
    assert result.houses.select("id", "storeys", "index").rows() == [
        ("26/1", 2, 67.5),
        ("26/2", 4, 67.5),
        ("26/3", 3, 67.5),
    ]
    assert rows_of(result)["26"]["storeys"] == 4


def test_houses_with_rows_of_their_own_inherit_the_block_and_are_not_counted_twice(screen):
    houses = [
        {"id": name, "row_block": "B", "storeys": n, "Reseña": name} for name, n in [("a", 2), ("b", 3)]
    ]
    result = screen([*houses, graded(H04, id="B"), {"id": "c", "row_block": "X"}])
    assert result.results.select("id", "index", "storeys", "Reseña").rows() == [
        ("a", 67.5, 2, "a"),
        ("b", 67.5, 3, "b"),
        ("B", 67.5, 3, None),
    ]
    assert (result.rows_read, result.rows_assessed, places(result)) == (4, 3, [(5, "row_block")])
    assert result.to_dict()["summary"][0]["buildings"] == 1


def test_a_grade_typed_on_a_house_of_a_block_is_not_dropped_silently(screen):
    result = screen([graded(H04, id="B"), {"id": "a", "row_block": "B", "p11": "D"}])
    assert places(result, "warning") == [(3, "p11")]


def test_a_repeated_id_names_the_first_row(screen):
    result = screen([HOUSE | {"id": "a"}, HOUSE | {"id": "b"}, graded("D" * 11, id="a")])
    assert result.results.select("id", "index").rows() == [("a", 67.5), ("b", 67.5)]
    assert "row 4, column “id”: The id “a” is already used in row 2" in result.problems["message"][0]


def test_a_repeated_id_with_walls_rejects_both(screen):
    result = screen([HOUSE | {"id": name} for name in "aba"], tables={"walls": [wall("a", "x", 3)]})
    assert (list(rows_of(result)), result.rows_rejected) == (["b"], 2)


@pytest.mark.parametrize(
    ("table", "rows", "words"),
    [
        (
            "walls",
            [wall(1, "x", 3, 13)],
            "walls.csv, row 2, column “thickness_m”: “13” is not plausible; expected a number from 0.05 to "
            "1.5 m",
        ),
        ("walls", [wall(1, "x", 3, storey=3)], "above the building's top storey"),
        ("walls", [wall(1, "z", 3)], "expected one of: X, Y"),
        ("walls", [wall(1, "x", "")], "is empty"),
        ("walls", [wall(1, "x", 3), wall("", "y", 3)], "is empty"),
        ("storeys", [{"id": 1, "storey": 1}], "Storey 2 is missing"),
        ("storeys", [{"id": 1, "storey": n} for n in (1, 2, 2)], "listed twice"),
    ],
)
def test_a_bad_row_of_another_table_costs_only_its_building(screen, table, rows, words):
    result = screen([HOUSE, HOUSE], tables={table: rows})
    assert (list(rows_of(result)), result.rows_rejected) == (["2"], 1)
    assert any(words in message for message in result.problems["message"])


def test_a_wall_of_an_unknown_building_is_named(screen):
    result = screen([HOUSE], tables={"walls": [wall(7, "x", 3)]})
    assert (result.rows_rejected, places(result)) == (0, [(2, "id")])


def test_storeys_that_contradict_the_houses_of_a_block(screen):
    assert places(screen([HOUSE | {"storeys_by_house": "2 3"}, HOUSE])) == [(2, "storeys")]
