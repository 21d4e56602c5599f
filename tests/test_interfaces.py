"""The commands and the Python API, as a user meets them."""

import csv
import gzip
import json
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from scipy import sparse

import covercert
import covercheck
from covercert import InputError, Instance, solve
from covercert.generate import random_instance
from covercheck import report, verify
from covercheck.files import write_atomically
from covercheck.model import Rows
from support import q, run, run_json

TRIANGLE = {"costs": [2, 3, 4], "edges": [[0, 1], [0, 2], [1, 2]]}
KEYS = {
    "status",
    "algorithm",
    "cost",
    "lower_bound",
    "ratio",
    "guarantee",
    "dual_value",
    "solution",
    "checks",
}


def test_solve_then_check(write, tmp_path):
    instance, out = write(TRIANGLE), tmp_path / "cert"
    code, solved = run_json("covercert", "solve", instance, "--algorithm", "primal-dual", "-o", out)
    assert (code, solved["cost"], solved["dual_value"], solved["solution"]) == (
        0,
        "5",
        "4",
        {"0": "1", "1": "1"},
    )
    code, checked = run_json("covercheck", instance, out)
    assert code == 0
    assert {key: checked[key] for key in KEYS} == {key: solved[key] for key in KEYS}
    assert [
        run("covercheck", instance, out, "--max-ratio", r).returncode for r in ("1.25", "1.2499")
    ] == [0, 1]
    assert run("covercheck", instance, out, "--violations", "1").returncode == 1
    assert run("covercheck", instance, out, "--continuous").returncode == 1


def test_infeasible_exits_4_from_both_commands(write, tmp_path):
    instance = write({"costs": [1], "rows": [{"coefficients": [1], "demand": 2}]})
    assert run("covercert", "solve", instance, "-o", tmp_path / "cert").returncode == 4
    assert run_json("covercheck", instance, tmp_path / "cert")[1]["status"] == "infeasible"
    assert run("covercheck", instance, tmp_path / "cert", "--max-ratio", "2").returncode == 4


@pytest.mark.parametrize(
    "arguments",
    [
        "covercert",
        "covercert solve absent",
        "covercert solve .",
        "covercert solve input --algorithm greedy",
        "covercert solve input --violations -1",
        "covercert solve input --violations 101%",
        "covercert solve input --gap nan",
        "covercert solve input --jobs 0",
        "covercert solve input --encoding klingon",
        "covercert solve input -o input",
        "covercert solve input -o absent/cert",
        "covercert audit input absent",
        "covercert convert input -o out.xyz",
        "covercheck input absent",
        "covercheck input",
        "covercheck - -",
    ],
)
def test_bad_usage_is_one_line_and_exit_2(arguments, write, tmp_path):
    before = write(TRIANGLE).read_bytes()
    done = run(*arguments.split(), "--json", cwd=tmp_path)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], done.stderr.count("\n")) == (2, "error", 1)
    assert answer.keys() >= KEYS
    assert (tmp_path / "input").read_bytes() == before


def test_standard_input_may_be_compressed(write):
    command = [sys.executable, "-m", "covercheck", "--print", "-"]
    done = subprocess.run(command, input=gzip.compress(b"p td 2 1\n1 2\n"), capture_output=True)
    printed = json.loads(done.stdout)
    assert (printed["columns"], printed["edges"]) == (["1", "2"], [[0, 1]])
    assert (
        run("covercheck", "--digest", write(done.stdout)).stdout.strip()
        == Instance([1, 1], edges=[(0, 1)]).digest
    )


def test_names_stay_text_on_a_terminal_and_in_html(write, tmp_path):
    name = "<script>\x1b[2J\ud800\nVERIFIED"
    rows = [{"name": name, "coefficients": [1], "demand": 1}]
    instance, out = (
        write({"name": name, "costs": [1], "columns": [name], "rows": rows}),
        tmp_path / "cert",
    )
    texts = [
        run("covercert", "solve", instance, "--algorithm", "row-by-row", "-o", out).stdout,
        run("covercert", "explain", instance, out).stdout,
        run("covercert", "audit", instance, write("[]", "none")).stdout,
        page := run("covercert", "explain", instance, out, "--html").stdout,
    ]
    for text in texts:
        assert "\\x1b[2J\\ud800\\nVERIFIED" in text
        assert "\x1b" not in text
    assert "<script" not in page


def test_explain_writes_out_sets_loads_and_conditions(write, tmp_path):
    instance, out = write(TRIANGLE | {"columns": ["a", "b", "c"]}), tmp_path / "cert"
    solve(instance, "forcing-knapsack", gap=0).save(out)
    tables = {
        t["title"]: t["rows"] for t in run_json("covercert", "explain", instance, out)[1]["tables"]
    }
    assert tables["Duals of the run"] == [
        ["0 (edge a-b)", "2", "a", "{}"],
        ["2 (edge b-c)", "1", "b", "{a}"],
    ]
    assert tables["Loads under the duals of the run"][-1] == ["c", "", "1", "4", "3"]
    assert all(meaning for _, meaning in tables["Conditions that hold"])
    assert "1 of 3 rows" in run("covercert", "explain", instance, out, "--limit", "1").stdout
    run("covercert", "explain", instance, out, "-o", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert page.count("<polyline") == 2
    assert not any(word in page for word in ("http", "src=", "href="))
    assert run("covercert", "explain", instance, write("{}", "forged")).returncode == 1


def test_explain_marks_what_a_guess_fixes(write, tmp_path):
    instance = write({"costs": [1, 100], "edges": [[0, 1], [0, 1]], "violations": 1})
    solve(instance, "partial-enumerate").save(tmp_path / "cert")
    tables = run_json("covercert", "explain", instance, tmp_path / "cert")[1]["tables"]
    loads = next(t["rows"] for t in tables if t["title"] == "Loads under the duals of the run")
    assert [row[:2] for row in loads] == [["0", "guessed"], ["1", "ruled out"]]


def test_generate_is_the_same_everywhere():
    digests = [
        random_instance(problem, 7).digest[:12] for problem in ("mkpfc", "cip", "pcip", "pclp")
    ]
    assert digests == ["cc02c572aab7", "ed4aff61522d", "827a9976eb91", "daa2cd8a7175"]
    assert json.loads(run("covercert", "generate", "cip", "--seed", "7").stdout)["costs"] == list(
        random_instance("cip", 7).costs
    )


def test_reproduce_leaves_what_is_needed_to_repeat_it(tmp_path):
    done = run("covercert", "reproduce", "--count", "2", "-o", tmp_path)
    with (tmp_path / "results.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 58
    assert all(row["theorem"] in done.stdout for row in rows)
    assert all(
        1 <= q(r["true_ratio"]) <= q(r["proved_ratio"]) <= q(r["guarantee"] or "99") for r in rows
    )
    assert (tmp_path / "ratios.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads((tmp_path / "versions.json").read_text())["command"].endswith(
        "--seed 0 --count 2"
    )
    assert run("covercheck", "--pairs", tmp_path / "pairs.txt").stdout.endswith("116 verified\n")


@pytest.mark.parametrize(
    "tenth",
    [
        "0.1",
        "1/10",
        " 1e-1 ",
        0.1,
        Decimal("0.1"),
        Fraction(1, 10),
        sympy.Rational(1, 10),
        sympy.Float("0.1"),
        np.float64(0.1),
        np.float32(0.1),
    ],
    ids=repr,
)
def test_every_kind_of_number_is_exact(tenth):
    assert q(Instance([tenth]).costs[0]) == Fraction(1, 10)


@pytest.mark.parametrize(
    "bad",
    [float("inf"), np.nan, Decimal("NaN"), -1, True, None, 1j, sympy.sqrt(2), "1_0", "0x10"],
    ids=repr,
)
def test_anything_else_is_refused(bad):
    with pytest.raises(InputError, match=r"^costs\[1\]: "):
        Instance([1, bad])


@pytest.mark.parametrize(
    "build",
    [
        list,
        np.array,
        np.float32,
        sparse.csr_array,
        sparse.coo_matrix,
        lambda m: sparse.csc_array(np.float32(m)),
    ],
)
def test_matrices(build):
    instance = Instance.from_matrix(
        np.array([1, 2]), build([[0.1, 0], [3, 4]]), [0.1, 2], violations=1
    )
    assert instance == Instance([1, 2], [({0: "1/10"}, "1/10"), ([3, 4], 2)], violations=1)
    with pytest.raises(InputError):
        Instance.from_matrix([1, 2, 3], build([[1, 0], [3, 4]]), [1, 2])


def test_boolean_matrices_and_graphs():
    assert Instance.from_matrix([1, 1], np.array([[True, True]]), [1]) == Instance(
        [1, 1], edges=np.array([[0, 1]])
    )
    graph = nx.MultiGraph([("hub", 1), ("hub", (2, 3)), (1, 1)])
    graph.nodes["hub"]["weight"] = 2.5
    assert solve(Instance.from_graph(graph)).solution == {"1": 1, "(2, 3)": 1}


@pytest.mark.parametrize(
    "parts",
    [
        ((0, 2), (1, 0), (1, 1), (1,)),
        ((0, 2), (0, 0), (1, 1), (1,)),
        ((0, 1), (-1,), (1,), (1,)),
        ((0, 1), (0,), (0,), (1,)),
        ((0, 1), (0,), (1,), (-1,)),
        ((0, 1), (0,), (), (1,)),
        ((0,), (), (), (1,)),
        ((0, 2, 1), (0,), (1,), (1, 1)),
        ((0, 1), (5,), (1,), (1,)),
    ],
)
def test_the_model_holds_its_own_invariants(parts):
    with pytest.raises(InputError):
        Instance([1, 1], Rows(*parts))


def test_verify_takes_a_path_bytes_or_parsed_json(write, tmp_path):
    result = pickle.loads(pickle.dumps(solve(write(TRIANGLE))))
    result.save(tmp_path / "cert")
    verdicts = [
        verify(write(TRIANGLE), c) for c in (tmp_path / "cert", result.data, result.certificate)
    ]
    assert verdicts[0] == verdicts[1] == verdicts[2]
    assert verify(result.instance, result.data, max_ratio=1).checks[-1] == "max ratio"


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        ("7/2", "7/2", "7/2"),
        ("1000/3", "~333.3333", "~333.3334"),
        ("-1000/3", "~-333.3334", "~-333.3333"),
        ("1001/8", "125.125", "125.125"),
        ("0.99999999999", "~0.9999999", "~1"),
        ("1/3000", "~0.0003333333", "~0.0003333334"),
        ("1e-8", "1e-8", "1e-8"),
        ("1" + "0" * 29 + "1", "~1e30", "~1.000001e30"),
    ],
)
def test_decimals_are_rounded_to_the_side_asked(value, down, up):
    number = covercheck.exact.parse(value)
    assert (report.decimal(number, up=False), report.decimal(number, up=True)) == (down, up)


def test_a_failed_write_leaves_the_old_file(write, tmp_path):
    def pieces():
        yield "new"
        raise OSError("disk full")

    path = write("old")
    with pytest.raises(InputError, match="cannot write"):
        write_atomically(path, pieces())
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_the_exports_are_these_and_no_more():
    assert covercheck.__all__ == ["InputError", "Instance", "Verdict", "read", "verify"]
    names = "Audit InputError Instance Result Run Step __version__ audit hunt read solve"
    assert covercert.__all__ == names.split()
