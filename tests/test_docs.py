"""Run the manual's examples.

A block marked `file=NAME` is written to that file, a `console` block is run and compared with
`...` as a wildcard, and a `pycon` block is a doctest. Each page has a folder of its own.
"""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from covercert import solve
from covercert.generate import random_instance
from support import ALGORITHMS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w+)(?: file=(\S+))?\n(.*?)^```$")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def shell(command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"env": os.environ | {"PATH": path}, "capture_output": True, "text": True}
    return subprocess.run(command, shell=True, timeout=300, **options)


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if re.search("```(console|pycon)", p.read_text())],
    ids=lambda p: p.name,
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, file, body in BLOCK.findall(page.read_text()):
        if file:
            Path(file).write_text(body)
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
            names = test.globs
        elif language == "console":
            for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", body):
                done = shell(command)
                assert doctest.OutputChecker().check_output(
                    expected, done.stdout, doctest.ELLIPSIS
                ), (command, done)
                assert done.returncode == {"REJE": 1, "INFE": 4}.get(expected[:4], 0), done
        elif language == "yaml":
            assert yaml.safe_load(body)
            [command] = re.findall(r"(?:run|entry): (covercheck .*)", body)
            assert shell(command).stdout.endswith("2 verified\n")


@pytest.mark.parametrize(
    "module",
    ["covercheck.model", "covercert.solver", "covercert.plain", "covercert.auditing.audit"],
)
def test_docstrings(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted > failed == 0


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            text = (page.parent / target if target else page).read_text()
            headings = [
                re.sub(r"[^\w -]", "", h).lower().replace(" ", "-")
                for h in re.findall(r"(?m)^#+ (.*)", text)
            ]
            assert not anchor or anchor in headings, (page, target, anchor)


def test_the_map_of_the_thesis_names_real_things_and_every_check():
    quoted = set(re.findall(r"`([^`]+)`", (ROOT / "docs/thesis.md").read_text()))
    tests = "".join(path.read_text() for path in (ROOT / "tests").glob("test_*.py"))
    for name in quoted:
        assert not name.startswith("test_") or f"def {name}(" in tests
        assert (
            not re.match("(Lemma|Theorem|Corollary|Sound)_", name)
            or name in (ROOT / "proofs/Spec.v").read_text()
        )
        if found := re.fullmatch(r"(plain|one_row|all_rows|enumeration|continuous)\.(\w+)", name):
            package = "covercert" if found[1] == "plain" else "covercert.thesis"
            assert hasattr(importlib.import_module(f"{package}.{found[1]}"), found[2])
    for algorithm, problem in ALGORITHMS.items():
        assert set(solve(random_instance(problem, 0), algorithm).checks) - quoted == {
            "instance",
            "cost",
        }
