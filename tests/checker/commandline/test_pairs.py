"""Many certificates in one call of `covercheck`."""

import json
from xml.etree import ElementTree

import pytest

from covercert import solve
from support import run, run_json


@pytest.fixture
def pairs(write, tmp_path):
    good = write({"costs": [1, 2], "edges": [[0, 1]] * 2}, "good <&>.json")
    hopeless = write({"costs": [], "rows": [{"coefficients": {}, "demand": 1}]}, "hopeless.json")
    solve(good).save(tmp_path / "good.cert")
    solve(hopeless).save(tmp_path / "hopeless.cert")
    return {
        0: [good, tmp_path / "good.cert"],
        4: [hopeless, tmp_path / "hopeless.cert"],
        1: [good, write("{", "cut\x1b.cert")],
        2: [good, tmp_path / "absent"],
    }


def test_covercheck_exits_with_the_worst_code_and_writes_junit(pairs, tmp_path):
    files, report = [], tmp_path / "junit.xml"
    for count, (code, pair) in enumerate(pairs.items(), 1):
        files += pair
        done = run("covercheck", *files, "--junit", report)
        suite = ElementTree.parse(report).find("testsuite")
        assert done.returncode == code
        assert (int(suite.get("tests")), len(suite.findall("testcase/*"))) == (count, count - 1)
    assert done.stdout.endswith("1 verified, 1 infeasible, 1 rejected, 1 error\n")
    assert (suite.get("failures"), suite.get("errors")) == ("2", "1")
    assert suite[0].get("classname").endswith("good <&>.json")


def test_a_list_of_pairs_takes_flags_for_each_line(pairs, write):
    listed = write('"good <&>.json" good.cert\n"good <&>.json" good.cert --violations 1\n', "pairs")
    code, summary = run_json("covercheck", "--pairs", listed)
    assert (code, [result["status"] for result in summary["results"]]) == (
        1,
        ["verified", "rejected"],
    )
    assert run_json("covercheck", "--pairs", listed, "--max-ratio", "0.9")[1]["counts"] == {
        "rejected": 2
    }
    assert "pairs:1: " in run("covercheck", "--pairs", write("lonely\n", "pairs")).stderr


def test_checking_nothing_is_a_failure(write):
    assert run("covercheck").returncode == 2
    assert run("covercheck", "--pairs", write("# nothing\n")).returncode == 2
    assert json.loads(run("covercheck", "--json").stdout)["status"] == "error"
