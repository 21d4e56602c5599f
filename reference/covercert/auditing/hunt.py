"""`hunt`: search for an instance on which someone's solver breaks its claim."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from covercert.auditing.audit import Audit, audit
from covercert.auditing.problems import THEOREMS, belongs, claimed_ratio, require_problem
from covercert.auditing.runners import Worker, run_command
from covercert.auditing.shrink import simpler
from covercert.families import FAMILIES
from covercert.writers import WRITERS
from covercheck import InputError, Instance
from covercheck.files import write_atomically
from covercheck.readers import FORMATS
from covercheck.readers.scanner import Scanner

_SUFFIXES = {"pace-gr": "gr", "pace-hgr": "hgr", "orlib-scp": "txt"}
_SHRINKS, _SLOW_SHRINKS = 2000, 12


@dataclass(frozen=True)
class Finding:
    """`fault` is "infeasible", "ratio", "objective", "gave-up", "crash", "hang" or "unreadable".

    `text` is the instance's file in `format`. `evidence` is the audit, if there was an answer.
    """

    fault: str
    reason: str
    instance: Instance
    format: str
    text: str
    output: str
    evidence: Audit | None = None

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the instance, the solver's output, the evidence and a summary into the folder."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        name = f"instance.{_SUFFIXES.get(self.format, self.format)}"
        write_atomically(Path(folder, name), self.text)
        write_atomically(Path(folder, "output.txt"), self.output)
        summary = {
            "fault": self.fault,
            "reason": self.reason,
            "instance": name,
            "format": self.format,
        }
        summary |= {"evidence": "evidence.cert.json"} if self.evidence is not None else {}
        if self.evidence is not None:
            self.evidence.save(Path(folder, summary["evidence"]))
        write_atomically(Path(folder, "finding.json"), json.dumps(summary, indent=1) + "\n")


@dataclass(frozen=True)
class Hunt:
    """A `finding` of None says that none of the `tried` instances failed. It proves nothing."""

    finding: Finding | None
    tried: int


def hunt(
    solver: Callable[[Instance], object] | Sequence[str],
    problem: str,
    ratio: object = "theorem",
    *,
    seed: int = 0,
    examples: int = 200,
    timeout: float = 10,
    format: str = "json",
) -> Hunt:
    """Try the worst-case families, then instances from Hypothesis, and shrink the first failure.

    The solver is a callable from an `Instance` to a solution, or a command's arguments. The ratio
    is a number, an algorithm's name for its guarantee, or "theorem" for that of the problem.
    """
    require_problem(problem)
    ratio = THEOREMS[problem] if ratio == "theorem" else ratio
    if format not in WRITERS or isinstance(solver, str) or not solver:
        raise InputError(
            f"hunt needs a callable or a list of arguments, and one of {', '.join(WRITERS)}"
        )
    if examples < 1 or not 0 < timeout < 1e6 or claimed_ratio(Instance([]), ratio) < 1:
        raise InputError("the examples and the timeout must be positive, and the ratio at least 1")
    with closing(Worker(solver if callable(solver) else repr)) as worker:

        def attempt(instance: Instance) -> Finding | None:
            text, instance = _as_file(instance, format)
            if callable(solver):
                outcome = worker.run(instance, timeout)
            else:
                outcome = run_command(
                    solver, instance, text, _SUFFIXES.get(format, format), timeout
                )
            found = Finding(
                outcome.fault or "", outcome.reason, instance, format, text, outcome.output
            )
            # On a tiny instance `0 1` has several readings, and a finding must fail in each.
            audits = [audit(instance, s, claimed_ratio(instance, ratio)) for s in outcome.readings]
            if not audits or any(audits):
                return None if audits else found
            result = audits[0]
            if result.status == "undecided":  # only Ctrl-C can have cut it
                raise KeyboardInterrupt
            faults = {"violated": "infeasible", "beaten": "ratio", "miscounted": "objective"}
            fault = faults.get(result.certificate["claim"], "gave-up")
            return replace(found, fault=fault, reason=str(result.reason), evidence=result)

        tried = 0
        for tried, instance in enumerate(_candidates(problem, seed, examples), 1):
            if found := attempt(instance):
                return Hunt(_shrink(found, problem, attempt), tried)
    return Hunt(None, tried)


def _as_file(instance: Instance, format: str) -> tuple[str, Instance]:
    """The file, and the instance as it reads back: with the names that the solver will use."""
    if format in ("pace-gr", "pace-hgr"):
        instance = replace(instance, costs=(1,) * len(instance.costs))
    if format in ("mps", "lp"):
        instance = replace(instance, columns=tuple(f"x{j}" for j in range(len(instance.costs))))
    text = WRITERS[format](instance)
    read = FORMATS[format](Scanner(text))
    return text, read[0] if isinstance(read, list) else read


def _candidates(problem: str, seed: int, examples: int) -> Iterator[Instance]:
    import hypothesis

    from covercert.testing import instances

    for t in 2, 4, 8:
        for family in FAMILIES.values():
            whole = family.build(t)
            edges = [
                [j for j, _ in whole.rows.entries(i)]
                for i in range(len(whole.rows))
                if whole.is_edge(i)
            ]
            graph = Instance(whole.costs, edges=[(e[0], e[-1]) for e in edges])
            if belongs(
                instance := graph if problem == "vertex-cover" and edges else whole, problem
            ):
                yield instance
    drawn: list[Instance] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(instances(problem))
    def collect(instance: Instance) -> None:
        drawn.append(instance)

    collect()
    yield from drawn


def _shrink(found: Finding, problem: str, attempt: Callable[[Instance], Finding | None]) -> Finding:
    """Take any simpler instance with the same fault, until there is none. Ctrl-C keeps the last."""
    tries, hangs, seen = 0, 0, {found.instance.digest}
    with suppress(KeyboardInterrupt):
        while True:
            for smaller in simpler(found.instance):
                if tries > _SHRINKS or hangs > _SLOW_SHRINKS:
                    return found
                if smaller.digest in seen or not belongs(smaller, problem):
                    continue
                seen.add(smaller.digest)
                again, tries = attempt(smaller), tries + 1
                hangs += bool(again and again.fault == "hang")
                if again and again.fault == found.fault and again.text != found.text:
                    found = again
                    break
            else:
                return found
    return found
