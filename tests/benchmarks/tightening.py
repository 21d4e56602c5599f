"""Default effort and proved optimality. Our times include writing and checking the certificate."""

import math
import shutil
import subprocess

import peers
from measure import DATA, SCRATCH, against, comparisons, header, process, published, race, row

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
    header("Instance", "Published", "Cost", "OR-Tools", "pycft", "Bound", "LP", "Time, s")
    for file in SCP + LARGE:
        instance = read(DATA / file)
        calls = lambda i=instance: solve(i), peers.highs(instance, False)
        (ours, result), (_, lp) = race(*calls, repeat=2)
        greedy = peers.or_tools(peers.or_tools_model(instance), steepest=True)
        costs = published(file), result.cost, greedy, peers.cft(instance, math.ceil(ours))
        row(short(file), *costs, result.lower_bound, f"{lp:.2f}", f"{ours:.2f}")


def optimality():
    header("Instance", "Optimum", "Time, s", "HiGHS, s", "Nodes", "Certificate, kB", "Checking, s")
    for file in SCP + OTHERS:
        instance = read(DATA / file, index=1)
        calls = lambda i=instance: solve(i, gap=0), peers.highs(instance, True)
        (ours, result), (peer, _) = race(*calls, repeat=1)
        [(checking, _)] = race(lambda r=result: verify(r.instance, r.data), repeat=1)
        value = float(instance.objective.value(result.cost))
        assert (result.ratio, round(value, 4)) == (1, float(published(file)))
        sizes = len(result.certificate["proof"]), round(len(result.data) / 1000)
        row(short(file), f"{value:.9g}", f"{ours:.2f}", f"{peer:.2f}", *sizes, f"{checking:.2f}")
    if not shutil.which("viprchk"):
        print("\nviprchk is not on the PATH, so the comparison with it was left out.")
        return
    print()
    comparisons()
    path, certificate, export = DATA / LARGE[-1], SCRATCH / "cert", SCRATCH / "vipr"
    solve(path).save(certificate)
    process("covercert", "export", path, certificate, "-o", export)
    (ours, _), (peer, _) = race(
        lambda: process("covercheck", path, certificate),
        lambda: subprocess.run(["viprchk", export], check=True, capture_output=True),
        repeat=5,
    )
    against("`covercheck`, rail516, default certificate; `viprchk` on its export", ours, peer)
