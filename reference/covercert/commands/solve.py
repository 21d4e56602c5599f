"""`covercert solve`."""

import argparse
import sys
from typing import Any

from covercert.commands.arguments import Args, Commands, add_time_limit, add_workers, command
from covercert.commands.output import check_output, conclude
from covercert.running.executors import executor_for
from covercert.solver import solve
from covercheck.certificate import ALGORITHMS
from covercheck.commandline.arguments import Parser, add_own_objective, rational, read_instance


def register(commands: Commands) -> None:
    parser = command(commands, "solve", _solve, "instance")
    add_solve_flags(parser)
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here")
    add_workers(parser)


def add_solve_flags(parser: Parser) -> None:
    add, names = parser.add_argument, ("auto", *ALGORITHMS)
    add("--algorithm", choices=names, default="auto", metavar="NAME", help=", ".join(names))
    add("--k", type=int, help="columns in a guess of enumerate (default: 2)")
    add("--epsilon", type=rational, metavar="E", help="set k to 1/E, rounded up")
    add("--compact", action="store_true", help="a short certificate of the bound alone")
    tighten = "improve cover and bound (default for auto)"
    add("--tighten", action=argparse.BooleanOptionalAction, help=tighten)
    add("--gap", type=rational, metavar="G", help="prove cost <= (1 + G) * optimum")
    add_own_objective(parser, "--gap")
    add_time_limit(parser)


def solve_options(args: Args) -> dict[str, Any]:
    return {
        "algorithm": args.algorithm,
        "k": args.k,
        "epsilon": args.epsilon,
        "compact": args.compact,
        "tighten": args.tighten,
        "gap": args.gap,
        "own_objective": args.own_objective,
        "time_limit": args.time_limit,
    }


def _solve(args: Args) -> int:
    """Find a cover and a certificate, and check them."""
    check_output(args.output, args.instance)
    instance, progress = read_instance(args), sys.stderr.isatty()
    with executor_for(args.jobs, args.scheduler) as executor:
        result = solve(instance, **solve_options(args), executor=executor, progress=progress)
    return conclude(args, result)
