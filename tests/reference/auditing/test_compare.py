"""Comparing someone's picks and duals with the thesis."""

import random

import networkx as nx
import pytest

from covercert import Instance, solve
from covercert.auditing.compare import compare
from covercert.auditing.traces import read_trace
from support import ALGORITHMS, q, run_json, small

STAR = Instance([3, 1, 1], edges=[(0, 1), (0, 2)], columns=["hub", "a", "b"])


def outcome(instance, algorithm, **trace):
    return compare(instance, algorithm, read_trace(instance, trace), q("1e-9"))


@pytest.mark.parametrize("algorithm", list(ALGORITHMS)[:6])
def test_any_tie_break_is_accepted(algorithm):
    """Shuffling the rows and the columns makes the reference break its ties another way."""
    different = 0
    for seed in range(80):
        instance, rng = small(seed, ALGORITHMS[algorithm]), random.Random(seed)
        n, m = len(instance.costs), len(instance.rows)
        columns = list(range(n)) if algorithm == "partial-enumerate" else rng.sample(range(n), n)
        rows = rng.sample(range(m), m)
        shuffled = Instance(
            [instance.costs[j] for j in columns],
            [
                (
                    {columns.index(j): a for j, a in instance.rows.entries(i)},
                    instance.rows.demands[i],
                )
                for i in rows
            ],
            violations=instance.violations,
        )
        if run := solve(shuffled, algorithm).run:
            trace = {
                "guess": [columns[j] for j in run.guess],
                "picks": [columns[step.pick] for step in run.steps],
                "duals": [float(step.y) for step in run.steps],
            }
            assert outcome(instance, algorithm, **trace).status == "verified"
            different += (
                tuple(trace["guess"] + trace["picks"]) != solve(instance, algorithm).run.picks
            )
    assert different or algorithm == "partial-enumerate"


@pytest.mark.parametrize(
    ("algorithm", "trace", "step", "reason"),
    [
        (
            "primal-dual",
            {"picks": ["hub"]},
            1,
            "column hub is tight at 3/2, but column a already at 1",
        ),
        ("primal-dual", {"picks": ["b", "a"], "duals": [1, 1]}, 2, "is 0, not 1"),
        ("primal-dual", {"picks": ["a"]}, 2, "the picks end while row 1 (edge hub-b) is unmet"),
        ("primal-dual", {"picks": ["a", "a"]}, 2, "column a is not free, or adds nothing"),
        ("row-by-row", {"picks": ["b", "a", "hub"]}, 3, "the algorithm has stopped"),
        ("row-by-row", {"picks": ["a", "b"], "rows": [0, 0]}, 2, "row 0 (edge hub-a) is not due"),
        ("enumerate", {"guess": ["a"], "picks": ["hub"]}, 1, "column hub is not free"),
    ],
)
def test_the_first_departure_is_named(algorithm, trace, step, reason):
    result = outcome(STAR, algorithm, **trace)
    assert (result.status, result.step) == ("rejected", step)
    assert reason in result.reason


def test_the_knapsack_row_must_come_last(write):
    instance = write(
        {"costs": [1, 5, 5], "rows": [{"coefficients": [2, 0, 2], "demand": 2}], "edges": [[1, 2]]}
    )
    trace = write({"picks": [0, 2]}, "trace")
    code, answer = run_json(
        "covercert", "compare", instance, trace, "--algorithm", "forcing-knapsack"
    )
    assert (code, answer["step"]) == (1, 1)


def test_a_wrong_trace_on_a_graph_with_many_ties_gets_an_answer():
    club = Instance.from_graph(nx.karate_club_graph())
    run = solve(club, "forcing-knapsack").run
    picks, duals = list(run.picks), [step.y for step in run.steps]
    assert outcome(club, "forcing-knapsack", picks=picks[:-1]).step == len(picks)
    wrong = outcome(club, "forcing-knapsack", picks=picks, duals=[*duals[:-1], 7])
    assert (wrong.status in ("rejected", "undecided"), wrong.step) == (True, len(picks))


def test_chapter_4_guesses_one_column():
    assert outcome(STAR, "partial-enumerate", guess=["a", "b"], picks=[]).status == "rejected"
