"""`audit`, `compare` and `hunt`."""

import argparse
import json
import sys
from functools import partial

from covercert.auditing.audit import audit
from covercert.auditing.compare import compare, read_trace
from covercert.auditing.hunt import hunt
from covercert.auditing.layouts import LAYOUTS
from covercert.auditing.problems import THEOREMS
from covercert.commands import Args, Commands, check_output, command, conclude
from covercert.writers import WRITERS
from covercheck import console, report
from covercheck.readers import jsontext
from covercheck.readers.certificate import ALGORITHMS
from covercheck.readers.source import read_text


def register(commands: Commands) -> None:
    parser = command(commands, "audit", _audit, "instance", "solution")
    add_audit_flags(parser)
    parser.add_argument(
        "-o", "--output", metavar="CERT", help="write the proof or the refutation here"
    )
    add = command(commands, "compare", _compare, "instance", "trace").add_argument
    add(
        "--algorithm",
        required=True,
        choices=ALGORITHMS[:6],
        metavar="NAME",
        help=", ".join(ALGORITHMS[:6]),
    )
    add(
        "--tolerance",
        type=console.rational,
        default="1e-9",
        metavar="T",
        help="relative, for duals (default: 1e-9)",
    )
    add = command(commands, "hunt", _hunt).add_argument
    add("--problem", required=True, choices=THEOREMS, metavar="CLASS", help=", ".join(THEOREMS))
    add(
        "--ratio",
        default="theorem",
        metavar="R",
        help="a number, an algorithm's name, or theorem (default)",
    )
    add(
        "--format",
        default="json",
        choices=WRITERS,
        metavar="NAME",
        help=f"of the instance: {', '.join(WRITERS)}",
    )
    add("--seed", type=int, default=0)
    add(
        "--examples",
        type=int,
        default=200,
        metavar="N",
        help="random instances to try (default: 200)",
    )
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for one run (default: 10)")
    add("-o", "--output", default="finding", metavar="FOLDER", help="default: finding")
    add("--json", action="store_true", help="print one JSON object")
    add("command", nargs="+", metavar="-- COMMAND", help="may hold {instance} and {solution}")


def add_audit_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--ratio", type=console.rational, metavar="R", help="the claim to prove or refute")
    add("--duals", metavar="FILE", help="their row duals, to be turned into an exact bound")
    add("--layout", choices=LAYOUTS, metavar="NAME", help=f"of the solution: {', '.join(LAYOUTS)}")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="stop searching, and keep what is proved",
    )


def _audit(args: Args) -> int:
    """Prove or refute that a solution is feasible, at its stated cost and within a ratio."""
    check_output(args)
    instance = console.read_instance(args)
    options = {key: getattr(args, key) for key in ("ratio", "duals", "layout", "time_limit")}
    return conclude(args, audit(instance, args.solution, **options, progress=sys.stderr.isatty()))


def _compare(args: Args) -> int:
    """Name the first step at which an implementation's picks and duals leave the thesis."""
    instance = console.read_instance(args)
    trace = jsontext.load(read_text(args.trace), args.trace, partial(read_trace, instance))
    outcome = compare(instance, args.algorithm, trace, args.tolerance)
    text = report.printable(f"{outcome.status.upper()}: {outcome.reason}")
    print(json.dumps(vars(outcome)) if args.json else text)
    return report.EXIT_CODES[outcome.status]


def _hunt(args: Args) -> int:
    """Search for a small instance on which a solver fails its claim."""
    options = {key: getattr(args, key) for key in ("seed", "examples", "timeout", "format")}
    outcome = hunt(args.command, args.problem, args.ratio, **options)
    summary: dict[str, object] = {"status": "nothing-found", "tried": outcome.tried}
    text = f"NOTHING FOUND in {outcome.tried} instances. That is no proof of the claim."
    if found := outcome.finding:
        found.save(args.output)
        summary |= {
            "status": "rejected",
            "fault": found.fault,
            "reason": found.reason,
            "output": args.output,
        }
        lines = (
            f"REJECTED ({found.fault}): {found.reason}",
            f"  shrunk to {report.problem(found.instance)}",
            f"  saved in {args.output}",
        )
        text = "\n".join(map(report.printable, lines))
    print(json.dumps(summary) if args.json else text)
    return 1 if outcome.finding else 0
