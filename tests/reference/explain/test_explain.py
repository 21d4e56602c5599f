"""Explanations of certificates."""

import os

from covercert import solve
from support import run, run_json

TRIANGLE = {"costs": [2, 3, 4], "edges": [[0, 1], [0, 2], [1, 2]]}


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


def test_html_on_standard_output_is_utf_8_on_any_console(write, tmp_path):
    instance = write(TRIANGLE | {"columns": ["岐阜", "é", "c"]})
    solve(instance).save(tmp_path / "cert")
    options = {"env": os.environ | {"PYTHONIOENCODING": "cp1252"}, "encoding": "utf-8"}
    page = run("covercert", "explain", instance, tmp_path / "cert", "--html", **options).stdout
    assert "岐阜" in page
    assert "é" in page
