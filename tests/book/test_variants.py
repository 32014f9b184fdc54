from itertools import product

import pytest
from books import PROPPED, as_json, book, drawn, propped, write

HINGED = """\
structure: frame
parameters: {h: {choose: [0, 2, 3, 4]}, P: {choose: [10, 20]}}
nodes: {A: [0, 0], B: [3, h], C: [6, 0]}
members: [AB, BC]
hinges: [B]
supports: {A: pin, C: pin}
loads: [{point: P, node: B}]
"""


def with_parameters(text):
    start, end = PROPPED.index("parameters:"), PROPPED.index("nodes:")
    return write("varied.yaml", f"{PROPPED[:start]}{text}\n{PROPPED[end:]}")


def test_each_variant_is_distinct_and_has_its_own_statement_and_answers():
    problems = as_json("bank/propped.yaml", "--variants", 6)["problems"]
    assert len({tuple(problem["parameters"].values()) for problem in problems}) == 6
    for problem in problems:
        w, L = problem["parameters"]["w"], problem["parameters"]["L"]
        assert problem["question"][0]["text"].startswith(f"A span of {L} m carries {w} kN/m.")
        assert problem["solutions"][0]["values"]["Ry_B"]["value"] == pytest.approx(propped(w, L)["Ry_B"])


def test_more_variants_keep_the_earlier_ones_and_another_seed_gives_others():
    five = drawn("bank/propped.yaml", "--variants", 5, "--seed", 7)
    assert drawn("bank/propped.yaml", "--variants", 3, "--seed", 7) == five[:3]
    assert drawn("bank/propped.yaml", "--variants", 5, "--seed", 8) != five


def test_the_draws_of_a_seed_never_change():
    """Papers that were handed out must still match a key that a later version prints."""
    assert drawn("bank/propped.yaml", "--variants", 3) == [{"w": 11, "L": 7}, {"w": 33, "L": 5}, {"w": 33, "L": 9}]


def test_a_problem_keeps_its_numbers_when_the_book_around_it_changes():
    assert drawn("week.yaml", "--variants", 3) == [*drawn("bank/propped.yaml", "--variants", 3), {}]


def test_a_problem_without_parameters_appears_once_and_without_variants_the_first_values_hold():
    assert "appears once: 3." in book("week.yaml", "--variants", 2, "-o", "out.csv").stderr
    assert drawn("week.yaml") == [{"w": 11, "L": 5}, {}]


def test_too_few_variants_is_said_and_all_that_meet_the_requirement_are_given():
    file = with_parameters("parameters: {w: {from: 1, to: 4}, L: {from: 1, to: 4}}\nrequire: [w < L]")
    assert "has only 6 possible variants, and 9 were asked for" in book(file, "--variants", 9, "-o", "a.csv").stderr
    found = sorted((each["w"], each["L"]) for each in drawn(file, "--variants", 9))
    assert found == [(w, L) for w, L in product(range(1, 5), repeat=2) if w < L]


def test_a_range_follows_the_parameters_before_it():
    file = with_parameters("parameters: {L: {choose: [3, 1, 4]}, w: {from: 1, to: L - 1}}")
    found = sorted((each["L"], each["w"]) for each in drawn(file, "--variants", 9))
    assert found == [(3, 1), (3, 2), (4, 1), (4, 2), (4, 3)]


def test_a_vast_range_is_never_written_out():
    file = with_parameters("parameters: {w: {from: 1, to: 100, step: 1e-9}, L: {from: 4, to: 9, step: 1e-9}}")
    assert len(drawn(file, "--variants", 2)) == 2


def test_a_requirement_that_nothing_meets_fails_the_problem():
    file = with_parameters("parameters: {w: {from: 1, to: 4}, L: 5}\nrequire: [w > L]")
    assert "no choice of values meets `require`" in as_json(file, "--variants", 2, status=1)["failed"][0]["cause"]


def test_an_unstable_draw_is_drawn_again_and_reported():
    """Three hinges in a line are a mechanism."""
    said = book(write("arch.yaml", HINGED), "--variants", 8, "-o", "out.csv").stderr
    assert "drawn again in place of 2" in said
    assert "h = 0, P = 10: the structure is unstable" in said
    problems = as_json("arch.yaml", "--variants", 6)["problems"]
    assert len(problems) == 6
    for problem in problems:
        h, P = problem["parameters"].values()
        assert problem["solutions"][0]["values"]["Rx_A"]["value"] == pytest.approx(P * 6 / (4 * h))


def test_a_fault_that_no_draw_mends_is_the_problems_failure():
    file = with_parameters("parameters: {w: {from: 1, to: 1e6}, L: 5}\nhinges: [Q]")
    (failure,) = as_json(file, "--variants", 50, status=1)["failed"]
    assert "there is no node `Q`" in failure["cause"]
