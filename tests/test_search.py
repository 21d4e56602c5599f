"""Tightening, branch and bound, and runs that are cut short."""

import csv
import itertools
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import pytest

from covercert import Instance, budget, read, solve
from covercert.generate import random_instance
from covercert.search import covers
from covercheck import verify
from covercheck.readers.native import write_json
from support import ALGORITHMS, DATA, needs_data, optimum, q, small

PROBLEMS = "mkpfc", "cip", "pcip", "pclp"
SCALES = {
    "plain": (1,),
    "wide": (1, Fraction(1, 10**30), 10**30, 10**9, Fraction(1, 10**9)),
    "near ties": (1, 1 + Fraction(1, 10**8), 1 - Fraction(1, 10**20)),
    "beyond floats": (1, Fraction(1, 10**400), 10**400),
}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("scales", SCALES)
@pytest.mark.parametrize("heuristics", [True, False])
def test_gap_zero_finds_and_proves_the_optimum(problem, scales, heuristics, monkeypatch):
    for name in () if heuristics else ("dive", "reweight", "solve_core"):
        monkeypatch.setattr(covers, name, lambda *_: None)
    for seed in range(60):
        instance = small(seed + 100 * heuristics, problem, SCALES[scales])
        result, best = solve(instance, gap=0), optimum(instance)
        assert result.status == ("infeasible" if best is None else "verified"), result.reason
        assert best is None or q(result.cost) == q(result.lower_bound) == best


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_tightening_is_never_worse_and_keeps_the_run(algorithm):
    for seed in range(4):
        instance = random_instance(ALGORITHMS[algorithm], seed, 25, 16, 6)
        run, tight = solve(instance, algorithm), solve(instance, algorithm, tighten=True)
        near, best = solve(instance, algorithm, gap="1/20"), solve(instance, algorithm, gap=0)
        assert run.lower_bound <= tight.lower_bound <= best.cost <= tight.cost <= run.cost
        assert tight.certificate["run"] == best.certificate["run"] == run.certificate["run"]
        assert (tight.run_cost, best.ratio) == (run.cost, 1)
        assert q(near.ratio) <= Fraction(21, 20)


def test_knapsack_cover_cuts_lift_the_bound_above_the_lp():
    # The LP takes column 0 and a tenth of column 1 or 2, for 11; the cut asks for all of one.
    instance = Instance([1, 100, 100, 1], [([9, 10, 10, 0], 10), ([0, 0, 0, 1], 1)])
    assert solve(instance, "row-by-row", tighten=True).lower_bound == 101


def dominating_set():
    graph = nx.complete_graph(30)
    graph.add_edges_from([(29, 30), (30, 31)])
    return graph, Instance([1] * 32, [(dict.fromkeys([v, *graph[v]], 1), 1) for v in graph])


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (Instance([1, 1000], [([10**7, 10**7], 10**7 + 1)]), "1001"),
        (Instance([1, 100], [(["0.9999999", 1], 1)]), "100"),
        (Instance([3e-8, 1e-8, 2e-8], [([1, 1, 1], 1)]), "1e-8"),
        (Instance([1, 1, 1], edges=[(0, 0), (1, 2)]), "2"),
        (dominating_set()[1], "2"),
    ],
)
def test_inputs_that_trip_floating_point_solvers(instance, answer):
    result = solve(instance, gap=0)
    assert (result.status, q(result.cost), result.ratio) == ("verified", q(answer), 1)


@needs_data
@pytest.mark.parametrize(
    "name",
    ["scp41", "scp46", "scp61", "scpe1", "karate", "knapPI_1_100", "f5", "mknap1", "stein27.mps"],
)
def test_published_optima_are_proved(name):
    with (DATA / "manifest.csv").open() as file:
        entry = next(row for row in csv.DictReader(file) if f"/{name}" in row["file"])
    instance = read(DATA / entry["file"], index=1)
    result = solve(instance, gap=0)
    assert result.ratio == 1
    assert round(q(instance.objective.value(result.cost)), 4) == q(entry["published_value"])


def test_output_is_deterministic():
    instance = random_instance("pcip", 3, 40, 30, 6)
    assert solve(instance, gap=0).data == solve(instance, gap=0).data


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, "auto"])
def test_a_run_cut_at_any_moment_claims_only_what_it_proved(algorithm, monkeypatch):
    instance = random_instance(ALGORITHMS.get(algorithm, "cip"), 5, 22, 18, 7)
    whole, best = solve(instance, algorithm, tighten=False), solve(instance, gap=0).cost
    statuses = set()
    for moment in [0, 1, 2, 3, *(int(1.5**k) for k in range(4, 22))]:
        clock = itertools.count()
        monkeypatch.setattr(budget.Budget, "left", lambda _, c=clock, t=moment: float(next(c) < t))
        result = solve(instance, algorithm, gap=0)
        verdict = verify(instance, result.data)
        statuses.add(result.status)
        assert verdict.status == "verified", verdict.reason
        assert verdict.lower_bound <= best <= verdict.cost
        assert result.status == "undecided" or verdict.ratio == 1
        assert result.guarantee == verdict.guarantee
        assert verdict.algorithm is None or verdict.run_cost == whole.cost
    assert "undecided" in statuses


def test_time_limit_exits_3_with_a_certificate(write, tmp_path):
    path, out = write(write_json(random_instance("cip", 0, 300, 200, 20))), tmp_path / "cert"
    command = [
        sys.executable,
        "-m",
        "covercert",
        "solve",
        path,
        "--algorithm",
        "enumerate",
        "--k",
        "3",
    ]
    done = subprocess.run(
        [*command, "--time-limit", "0.5", "-o", out, "--json"], capture_output=True
    )
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["guarantee"]) == (3, "undecided", None)
    assert q(verify(path, out).cost) == q(answer["cost"])


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_ctrl_c_keeps_the_work(write, tmp_path):
    import pty

    path, out = write(write_json(random_instance("cip", 0, 150, 150, 15))), tmp_path / "cert"
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "covercert",
        "solve",
        path,
        "--gap",
        "0",
        "-o",
        out,
        "--time-limit",
        "120",
    ]
    reset = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, text=True, preexec_fn=reset
    ) as child:
        os.close(theirs)
        shown = b""
        while b"node" not in shown:
            shown += os.read(ours, 1000)
        child.send_signal(signal.SIGINT)
        assert child.stdout.read().startswith("UNDECIDED: interrupted")
    os.close(ours)
    assert child.returncode == 3
    assert all(word in shown for word in (b"cost", b"bound", b"gap"))
    assert verify(path, out).ratio > 1
