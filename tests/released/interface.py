"""Describe what programs may rely on: names, signatures, flags, exit codes and JSON keys.

`python tests/released/interface.py > tests/released/interface.json` records it for a release.
Only the public face is used, so the same script describes any version.
"""

import dataclasses
import importlib
import inspect
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

MODULES = "covercert", "covercert.plain", "covercert.testing", "covercheck"
FILES = {
    "triangle.json": '{"costs": [2, 3, 4], "edges": [[0, 1], [0, 2], [1, 2]]}',
    "hopeless.json": '{"costs": [1], "rows": [{"coefficients": [1], "demand": 2}]}',
    "packing.lp": "max\n 6 a + 7 b\nst\n w: 5 a + 6 b <= 10\nbin\n a b\nend\n",
    "best.sol": "[0, 1]",
    "dear.sol": "[1, 2]",
    "right.trace": '{"picks": [0, 1]}',
    "wrong.trace": '{"picks": [2]}',
    "jobs.txt": "solve triangle.json\naudit triangle.json dear.sol --ratio 1\n",
    "nothing.py": "print('[]')",
    "everything.py": "import json; print(json.dumps([1.0] * len(json.load(open(0))['costs'])))",
}
SCENARIOS = [
    "covercert solve triangle.json -o triangle.cert",
    "covercert solve triangle.json --algorithm enumerate",
    "covercert solve triangle.json --algorithm enumerate --time-limit 0",
    "covercert solve packing.lp --gap 0 -o packing.cert",
    "covercert solve hopeless.json -o hopeless.cert",
    "covercert solve absent.json",
    "covercert audit triangle.json best.sol --ratio 1",
    "covercert audit triangle.json dear.sol --ratio 1 -o refutation.cert",
    "covercert audit triangle.json best.sol --ratio 1 --time-limit 0",
    "covercert compare triangle.json right.trace --algorithm primal-dual",
    "covercert compare triangle.json wrong.trace --algorithm primal-dual",
    "covercert hunt --problem set-cover -- PYTHON nothing.py",
    "covercert hunt --problem knapsack --ratio 1e9 --examples 1 -- PYTHON everything.py",
    "covercert batch jobs.txt -o results",
    "covercert explain triangle.json triangle.cert",
    "covercert export triangle.json triangle.cert -o triangle.vipr",
    "covercert export triangle.json packing.cert",
    "covercert convert packing.lp -o packing.mps",
    "covercheck triangle.json triangle.cert",
    "covercheck triangle.json triangle.cert --max-ratio 0.5",
    "covercheck triangle.json refutation.cert",
    "covercheck packing.lp packing.cert",
    "covercheck hopeless.json hopeless.cert",
    "covercheck triangle.json triangle.cert triangle.json packing.cert",
    "covercheck --print packing.lp",
]


def parameters(function):
    """Each parameter as [name, kind, default]."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def members(cls):
    """A class's public attributes, with the parameters of those that are methods."""
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    found = {field.name: None for field in fields}
    for name in dir(cls):
        if not name.startswith("_") and not hasattr(tuple, name) and not hasattr(Exception, name):
            member = getattr(cls, name)
            found[name] = parameters(member) if callable(member) else None
    return dict(sorted(found.items()))


def python_names():
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value, entry = getattr(module, name), {}
            if callable(value):
                entry["parameters"] = parameters(value)
            if inspect.isclass(value):
                entry["members"] = members(value)
            found[f"{module.__name__}.{name}"] = entry
    return found


def call(words, folder=None):
    command = [sys.executable, "-m", *(sys.executable if w == "PYTHON" else w for w in words)]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, timeout=300)


def flags():
    commands = re.findall(r"(?m)^    (\w+)", call(["covercert", "--help"]).stdout)
    found = {}
    for command in "covercheck", "covercert", *(f"covercert {name}" for name in commands):
        usage = call([*command.split(), "--help"]).stdout
        lines = " ".join(re.findall(r"(?m)^  (-.*?)(?:  |$)", usage))
        found[command] = sorted(set(re.findall(r"(?<!\S)--?[a-z][a-z-]*", lines)))
    return found


def keys(value, path=""):
    """The dotted path of every key. Keys that are the user's own names are left out."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if not isinstance(value, dict) or path.endswith(("solution.", "coefficients.")):
        return set()
    below = {found for key, part in value.items() for found in keys(part, f"{path}{key}.")}
    return {path + key for key in value} | below


def outcomes():
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        for scenario in SCENARIOS:
            program, command, *rest = scenario.split()
            done = call([program, command, "--json", *rest], folder)
            answer = json.loads(done.stdout)
            found[scenario] = {
                "exit": done.returncode,
                "status": answer.get("status"),
                "keys": sorted(keys(answer)),
            }
    return found


def as_json(record):
    """One entry a line, so that a diff shows what a release adds."""
    parts = []
    for title, entries in record.items():
        lines = (f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items())
        parts.append(f' "{title}": {{\n' + ",\n".join(lines) + "\n }")
    return "{\n" + ",\n".join(parts) + "\n}"


if __name__ == "__main__":
    print(as_json({"python": python_names(), "flags": flags(), "outcomes": outcomes()}))
