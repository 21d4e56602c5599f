"""`covercert hunt`."""

import json

from covercert.auditing.hunting.findings import Hunt
from covercert.auditing.hunting.hunt import hunt
from covercert.commands.arguments import Args, Commands, command
from covercert.generators.classes import CLASSES
from covercert.writers import WRITERS
from covercheck.commandline.exits import EXIT_CODES
from covercheck.reports.text import describe_problem
from covercheck.reports.wording import printable


def register(commands: Commands) -> None:
    add = command(commands, "hunt", _hunt).add_argument
    add("--problem", required=True, choices=CLASSES, metavar="CLASS", help=", ".join(CLASSES))
    ratio = "a number, an algorithm's name, or theorem (default)"
    add("--ratio", default="theorem", metavar="R", help=ratio)
    formats = f"of the instance: {', '.join(WRITERS)}"
    add("--format", default="json", choices=WRITERS, metavar="NAME", help=formats)
    add("--seed", type=int, default=0)
    examples = "random instances to try (default: 200)"
    add("--examples", type=int, default=200, metavar="N", help=examples)
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for one run (default: 10)")
    add("-o", "--output", default="finding", metavar="FOLDER", help="default: finding")
    add("--json", action="store_true", help="print one JSON object")
    add("command", nargs="+", metavar="-- COMMAND", help="may hold {instance} and {solution}")


def _hunt(args: Args) -> int:
    """Search for a small instance on which a solver fails its claim."""
    outcome = hunt(
        args.command,
        args.problem,
        args.ratio,
        seed=args.seed,
        examples=args.examples,
        timeout=args.timeout,
        format=args.format,
    )
    if outcome.finding is not None:
        outcome.finding.save(args.output)
    if args.json:
        print(json.dumps(_as_json(outcome, args.output)))
    else:
        print(_as_text(outcome, args.output))
    return 0 if outcome.finding is None else EXIT_CODES["rejected"]


def _as_json(outcome: Hunt, folder: str) -> dict[str, object]:
    if outcome.finding is None:
        return {"status": "nothing-found", "tried": outcome.tried}
    return {
        "status": "rejected",
        "tried": outcome.tried,
        "fault": outcome.finding.fault,
        "reason": outcome.finding.reason,
        "output": folder,
    }


def _as_text(outcome: Hunt, folder: str) -> str:
    if outcome.finding is None:
        return f"NOTHING FOUND in {outcome.tried} instances. That is no proof of the claim."
    lines = (
        f"REJECTED ({outcome.finding.fault}): {outcome.finding.reason}",
        f"  shrunk to {describe_problem(outcome.finding.instance)}",
        f"  saved in {folder}",
    )
    return "\n".join(map(printable, lines))
