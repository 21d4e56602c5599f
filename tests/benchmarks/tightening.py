"""Default effort and proved optimality. Our times include writing and checking the certificate."""

import math
import shutil
import statistics
import subprocess

import peers
from measure import DATA, SCRATCH, against, header, manifest, met, process, race, row, targets

from covercert import read, solve
from covercheck import verify

SCP = [f"setcover/scp{name}.txt" for name in [*range(41, 50), 410, 51, 61, "a1", "b1", "c1"]]
SCP.append("setcover/scpd1.txt.gz")
LARGE = [f"setcover/{name}.txt.gz" for name in ("scpnre1", "scpnrg1", "rail507", "rail516")]
OTHERS = [
    "setcover/scpe1.txt",
    "models/stein27.mps.gz",
    "models/mod008.mps.gz",
    "graphs/karate.graph",
    "knapsack/knapPI_1_100_1000_1",
    "knapsack/knapPI_3_1000_1000_1",
    "knapsack/f5_l-d_kp_15_375",
    "mknap/mknap1.txt",
]


def short(file):
    return file.partition("/")[2].partition(".")[0]


def default_effort():
    header(
        "Instance",
        "Published",
        "Cost",
        "OR-Tools",
        "pycft",
        "Bound",
        "LP",
        "Time, s",
        "Allowed, s",
        "Met",
    )
    for file in SCP + LARGE:
        instance, published = read(DATA / file), int(manifest()[file]["published_value"])
        (ours, result), (peer, lp) = race(
            lambda i=instance: solve(i), peers.highs(instance, False), repeat=2
        )
        greedy, allowed = (
            peers.or_tools(peers.or_tools_model(instance), steepest=True),
            5 * peer + 3,
        )
        share = 103 if file in LARGE[1:] else 102
        good = result and result.lower_bound >= math.ceil(lp - 1e-6) and ours <= allowed
        good = good and result.cost <= greedy and 100 * result.cost <= share * published
        cft = peers.cft(instance, math.ceil(allowed))
        row(
            short(file),
            published,
            result.cost,
            greedy,
            cft,
            result.lower_bound,
            f"{lp:.2f}",
            ours,
            allowed,
            met(good),
        )


def optimality():
    header(
        "Instance",
        "Optimum",
        "Time, s",
        "HiGHS, s",
        "Nodes",
        "Certificate, kB",
        "Checking, s",
        "Closed",
    )
    ratios = []
    for file in SCP + OTHERS:
        instance = read(DATA / file, index=1)
        calls = lambda i=instance: solve(i, gap=0, time_limit=300), peers.highs(instance, True)
        (ours, result), (peer, _) = race(*calls, repeat=1)
        [(checking, _)] = race(lambda r=result: verify(r.instance, r.data), repeat=1)
        value = float(instance.objective.value(result.cost))
        closed = result.ratio == 1 and round(value, 4) == float(manifest()[file]["published_value"])
        nodes, size = len(result.certificate["proof"]), round(len(result.data) / 1000)
        row(
            short(file),
            f"{value:.9g}",
            f"{ours:.2f}",
            f"{peer:.2f}",
            nodes,
            size,
            f"{checking:.2f}",
            met(closed),
        )
        ratios.append((max(ours, 1), max(peer, 1)))
    print()
    targets()
    against(
        "geometric mean, a time under 1 s counted as 1 s; HiGHS",
        *map(statistics.geometric_mean, zip(*ratios, strict=True)),
        3,
    )
    if not shutil.which("viprchk"):
        print("\nviprchk is not on the PATH, so the comparison with it was left out.")
        return
    path, certificate, export = DATA / LARGE[-1], SCRATCH / "cert", SCRATCH / "vipr"
    solve(path).save(certificate)
    process("covercert", "export", path, certificate, "-o", export)
    (ours, _), (peer, _) = race(
        lambda: process("covercheck", path, certificate),
        lambda: subprocess.run(["viprchk", export], check=True, capture_output=True),
        repeat=5,
    )
    against("`covercheck`, rail516, default certificate; `viprchk` on its export", ours, peer, 1)
