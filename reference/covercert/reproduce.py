"""Run every theorem on its worst-case family and on random instances, against proved optima."""

import csv
import io
import json
import platform
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path

from gmpy2 import mpq

from covercert import __version__
from covercert.families import FAMILIES, Family
from covercert.generate import random_instance
from covercert.solver import solve
from covercheck import Instance
from covercheck.exact import Number, show
from covercheck.files import write_atomically
from covercheck.readers.native import write_json
from covercheck.report import decimal

_SIZES = (2, 4, 8, 16)
_PROBLEMS = {
    "forcing-knapsack": "mkpfc",
    "partial-primal-dual": "pcip",
    "partial-enumerate": "pcip",
    "lp-rounding": "pclp",
    "cheapest-rows": "pclp",
}


@dataclass(frozen=True)
class Trial:
    """`true_ratio` is cost over the optimum, and `proved_ratio` cost over the run's own bound."""

    theorem: str
    algorithm: str
    source: str
    instance: str
    cost: Number
    optimum: Number
    true_ratio: Number
    proved_ratio: Number
    guarantee: Number | None


def run_trials(folder: Path, seed: int, count: int) -> Iterator[Trial]:
    """Leaves each instance in the folder, with a certificate of the run and one of the optimum."""
    for label, family in FAMILIES.items():
        for source, name, instance in _instances(label, family, seed, count):
            run, best = solve(instance, family.algorithm), solve(instance, gap=0)
            if not (run.cost and run.ratio and best.cost and best.ratio == 1):
                raise RuntimeError(f"{name} was not verified: {run.reason or best.reason}")
            write_atomically(folder / f"{name}.json", write_json(replace(instance, name=name)))
            run.save(folder / f"{name}.cert.json")
            best.save(folder / f"{name}.optimum.cert.json")
            figures = run.cost, best.cost, mpq(run.cost, best.cost), run.ratio, run.guarantee
            yield Trial(family.theorem, family.algorithm, source, name, *figures)


def _instances(
    label: str, family: Family, seed: int, count: int
) -> Iterator[tuple[str, str, Instance]]:
    for t in _SIZES:
        yield "family", f"{label}-{t}", family.build(t)
    problem = _PROBLEMS.get(family.algorithm, "cip")
    rows, density = (1, 12) if family.theorem == "Theorem 3.2.2" else (10, 4)
    for number in range(seed, seed + count * (label != "integrality-gap")):
        name = f"{family.algorithm}-{rows}-rows-seed-{number}"
        yield "random", name, random_instance(problem, number, 12, rows, density)


def write_records(folder: Path, trials: Sequence[Trial], command: str) -> None:
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    ratios = "true_ratio", "proved_ratio", "guarantee"
    writer.writerow([*vars(trials[0]), *(f"{key}_decimal" for key in ratios)])
    for trial in trials:
        exact = [v if v is None or isinstance(v, str) else show(v) for v in vars(trial).values()]
        writer.writerow([*exact, *(_rounded(getattr(trial, key)).lstrip("~") for key in ratios)])
    write_atomically(folder / "results.csv", table.getvalue())
    kinds = "cert.json", "optimum.cert.json"
    pairs = (f"runs/{t.instance}.json runs/{t.instance}.{kind}\n" for t in trials for kind in kinds)
    write_atomically(folder / "pairs.txt", pairs)
    libraries = "gmpy2", "highspy", "numpy", "python-flint", "scipy", "sympy"
    versions = {"command": command, "covercert": __version__, "python": platform.python_version()}
    versions |= {name: metadata.version(name) for name in libraries}
    write_atomically(folder / "versions.json", json.dumps(versions, indent=1) + "\n")


def summary(trials: Sequence[Trial]) -> list[list[str]]:
    """For each theorem and source, the trial with the largest true ratio."""
    groups: dict[tuple[str, str], list[Trial]] = {}
    for trial in trials:
        groups.setdefault((trial.theorem, trial.source), []).append(trial)
    rows = [["theorem", "algorithm", "source", "runs", "worst true", "proved", "guarantee"]]
    for group in groups.values():
        t = max(reversed(group), key=lambda trial: trial.true_ratio)
        ratios = map(_rounded, (t.true_ratio, t.proved_ratio, t.guarantee))
        rows.append([t.theorem, t.algorithm, t.source, str(len(group)), *ratios])
    return rows


def _rounded(value: Number | None) -> str:
    return "" if value is None else decimal(value, up=True)


def plot(trials: Sequence[Trial]) -> bytes:
    """A PNG with one panel a theorem. Raises ImportError without matplotlib."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(16, 7), layout="constrained")
    theorems = dict.fromkeys(trial.theorem for trial in trials)
    styles = {
        "guarantee": ("_", "black", 14),
        "proved_ratio": ("o", "#e69f00", 8),
        "true_ratio": ("x", "#0072b2", 6),
    }
    for axes, theorem in zip(figure.subplots(2, 5).flat, theorems, strict=True):
        group = [trial for trial in trials if trial.theorem == theorem]
        for key, (marker, colour, size) in styles.items():
            values = [float(getattr(trial, key) or "nan") for trial in group]
            axes.plot(values, marker, color=colour, markersize=size, label=key.replace("_", " "))
        ticks = {place: f"t={t}" for place, t in enumerate(_SIZES)}
        if len(group) > len(_SIZES):
            axes.axvline(len(_SIZES) - 0.5, color="0.8")
            ticks[(len(_SIZES) + len(group)) // 2] = "random"
        axes.set_xticks(list(ticks), list(ticks.values()), rotation=90)
        axes.set_title(f"{theorem}\n{group[0].algorithm}")
        axes.set_ylim(bottom=0.95)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=100)
    return image.getvalue()
