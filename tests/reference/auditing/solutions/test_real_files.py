"""Audit the files that GLPK, CBC, lp_solve and HiGHS write, as they write them."""

import subprocess

import highspy
import pytest

from covercert import audit, read, solve
from support import needs_program

LONG = "a_column_with_a_very_long_name_that_goes_on_and_on"
BINARY = f"""Minimize
 obj: 3 a + 4 {LONG} + 5.5 c(1,2) + 9 d
Subject To
 r1: 3 a + {LONG} >= 1
 a_row_with_a_very_long_name_too: {LONG} + c(1,2) >= 1
 r3: a + 7 c(1,2) + d >= 1
Binaries
 a {LONG} c(1,2) d
End
"""
MODELS = {
    "binary": BINARY,
    "continuous": BINARY[: BINARY.index("Binaries")] + "End\n",
    "integer": BINARY.replace("Binaries", "Generals").replace("d >= 1", "d >= 100"),
    "packing": BINARY.replace("Minimize", "Maximize").replace(">= 1", "<= 1"),
    "infeasible": BINARY.replace("d >= 1", "d >= 100"),
}
COMMANDS = {
    "glpsol -o": "glpsol --lp m.lp -o out",
    "glpsol -w": "glpsol --lp m.lp -w out",
    "cbc csv": "cbc m.lp printingOptions csv solve solution out",
    "lp_solve": "glpsol --lp m.lp --check --wfreemps m.mps && lp_solve -fmps m.mps -S4 $MAX > out",
}


def assert_judged_rightly(kind, model, solution):
    instance = read(model)
    if kind == "infeasible":
        assert audit(instance, solution).status == "infeasible"
    elif kind == "continuous":
        assert audit(instance, solution, "1.0001", tolerance="1e-5").status == "verified"
    else:
        result = audit(instance, solution, 1)
        assert (result.status, result.cost) == ("verified", solve(instance, gap=0).cost)


@pytest.mark.parametrize("kind", MODELS)
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=needs_program(name.split()[0])) for name in COMMANDS]
)
def test_a_command(name, kind, write, tmp_path):
    model = write(MODELS[kind], "m.lp")
    command = COMMANDS[name].replace("$MAX", "-max" if kind == "packing" else "")
    subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, timeout=60)
    if (name, kind) == ("cbc csv", "infeasible"):  # it has values, and no status
        assert audit(model, tmp_path / "out").status == "rejected"
    else:
        assert_judged_rightly(kind, model, tmp_path / "out")


@pytest.mark.parametrize(
    ("style", "kind"),
    [(s, k) for s in range(-1, 5) for k in MODELS if (s, k) != (-1, "infeasible")],
)
def test_each_style_of_highs(style, kind, write, tmp_path):
    model, highs = write(MODELS[kind], "m.lp"), highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(model))
    highs.run()
    highs.writeSolution(str(tmp_path / "out"), style)
    assert_judged_rightly(kind, model, tmp_path / "out")


@needs_program("glpsol")
@pytest.mark.parametrize("flag", ["-o", "-w"])
def test_a_mathprog_model_against_the_lp_file_that_glpk_writes(flag, write, tmp_path):
    write(
        "var x{i in {'New York', 'Reno', 'St-Paul'}} binary;\n"
        "minimize total: 2 * x['New York'] + 3 * x['Reno'] + 4 * x['St-Paul'];\n"
        "s.t. one: x['New York'] + x['Reno'] >= 1;\ns.t. two: x['St-Paul'] >= 1;\nend;\n",
        "m.mod",
    )
    command = ["glpsol", "-m", "m.mod", "--wlp", "m.lp", flag, "out"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=60)
    result = audit(tmp_path / "m.lp", tmp_path / "out", 1)
    assert (result.status, result.cost) == ("verified", 6)
