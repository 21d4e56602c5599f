"""`hunt`: search for an instance on which someone's solver breaks its claim."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from covercert.auditing.audit import audit
from covercert.auditing.hunting.candidates import candidates
from covercert.auditing.hunting.findings import Finding, Hunt, file_name
from covercert.auditing.hunting.runners import CallableRunner, CommandRunner
from covercert.auditing.hunting.shrink import shrink
from covercert.auditing.ratios import claimed_ratio
from covercert.generators.classes import CLASSES, require_class
from covercert.writers import WRITERS
from covercheck import InputError, Instance
from covercheck.readers import read_string

_FAULTS = {"violated": "infeasible", "beaten": "ratio", "miscounted": "objective"}
"""By the claim of the refutation. Any other refutes the claim that there is no solution."""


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
    """Search for a small instance on which a solver is infeasible, over its ratio, or breaks down.

    It tries the worst-case families, then instances from Hypothesis, and shrinks the first that
    fails. Each answer is judged by `audit`. Finding nothing proves nothing.

    Args:
        solver: A callable from an `Instance` to anything that `audit` takes as a solution. It runs
            in a child process, so off Linux it must be importable. Or the arguments of a command,
            in which "{instance}" and "{solution}" stand for files.
        problem: "mkpfc", "cip", "pcip", "pclp", "vertex-cover", "knapsack" or "set-cover".
        ratio: A number, an algorithm's name for its guarantee, or "theorem" for the problem's.
        seed: For the instances that are drawn.
        examples: How many to draw.
        timeout: Seconds for one run, after which the solver counts as hanging.
        format: The format in which a command is given the instance.

    Returns:
        An object with `tried`, the number of instances, and `finding`. That is None, or has
        `fault`, `reason`, `instance`, `output`, `evidence` and `save(folder)`.

    Raises:
        InputError: If an argument is at fault, or the command cannot be started.

    Example:
        >>> finding = hunt(lambda instance: [], "vertex-cover").finding
        >>> finding.fault, finding.instance
        ('infeasible', <Instance: 1 rows, 2 columns, binary, p = 0>)
    """
    require_class(problem)
    ratio = CLASSES[problem] if ratio == "theorem" else ratio
    if format not in WRITERS or isinstance(solver, str) or not solver:
        formats = ", ".join(WRITERS)
        raise InputError(f"hunt needs a callable or a list of arguments, and one of {formats}")
    if examples < 1 or not 0 < timeout < 1e6 or claimed_ratio(Instance([]), ratio) < 1:
        raise InputError("the examples and the timeout must be positive, and the ratio at least 1")
    runner: CallableRunner | CommandRunner
    if callable(solver):
        runner = CallableRunner(solver, timeout)
    else:
        runner = CommandRunner(solver, file_name(format), timeout)
    attempt, tried = partial(_attempt, runner, format, ratio), 0
    with closing(runner):
        for tried, instance in enumerate(candidates(problem, seed, examples), 1):
            if finding := attempt(instance):
                return Hunt(shrink(finding, problem, attempt), tried)
    return Hunt(None, tried)


def _attempt(
    runner: CallableRunner | CommandRunner, format: str, ratio: object, instance: Instance
) -> Finding | None:
    text, instance = _as_file(instance, format)
    outcome = runner.run(instance, text)
    if outcome.fault is not None:
        return Finding(outcome.fault, outcome.reason, instance, format, text, outcome.output)
    # On a tiny instance `0 1` has several readings, and a finding must fail in each.
    claimed = claimed_ratio(instance, ratio)
    audits = [audit(instance, reading, claimed) for reading in outcome.readings]
    if any(result.status == "verified" for result in audits):
        return None
    evidence = audits[0]
    if evidence.status == "undecided":  # only Ctrl-C can have cut it
        raise KeyboardInterrupt
    fault = _FAULTS.get(evidence.certificate.get("claim", "violated"), "gave-up")
    return Finding(fault, str(evidence.reason), instance, format, text, outcome.output, evidence)


def _as_file(instance: Instance, format: str) -> tuple[str, Instance]:
    """The file, and the instance as it reads back: with the names that the solver will use."""
    if format in ("pace-gr", "pace-hgr"):
        instance = replace(instance, costs=(1,) * len(instance.costs))
    if format in ("mps", "lp"):
        instance = replace(instance, columns=tuple(f"x{j}" for j in range(len(instance.costs))))
    text = WRITERS[format](instance)
    return text, read_string(text, format)
