"""`solve` and `reproduce`."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

from covercert import reproduce
from covercert.budget import limited
from covercert.commands import Args, Commands, add_workers, check_output, command, conclude
from covercert.executors import executor_for
from covercert.solver import solve
from covercert.tables import aligned
from covercheck import InputError, console
from covercheck.files import write_atomically
from covercheck.readers.certificate import ALGORITHMS


def register(commands: Commands) -> None:
    parser = command(commands, "solve", _solve, "instance")
    add_solve_flags(parser)
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here")
    add_workers(parser)
    add = command(commands, "reproduce", _reproduce).add_argument
    add("-o", "--output", default="reproduction", metavar="FOLDER", help="default: reproduction")
    add("--seed", type=int, default=0, help="the first seed of the random instances")
    add("--count", type=int, default=10, help="random instances a theorem (default: 10)")


def add_solve_flags(parser: argparse.ArgumentParser) -> None:
    add, names = parser.add_argument, ("auto", *ALGORITHMS)
    add("--algorithm", choices=names, default="auto", metavar="NAME", help=", ".join(names))
    add("--k", type=int, help="columns in a guess of enumerate (default: 2)")
    add("--epsilon", type=console.rational, metavar="E", help="set k to 1/E, rounded up")
    add("--compact", action="store_true", help="a short certificate of the bound alone")
    add(
        "--tighten",
        action=argparse.BooleanOptionalAction,
        help="improve cover and bound (default for auto)",
    )
    add("--gap", type=console.rational, metavar="G", help="prove cost <= (1 + G) * optimum")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="stop searching, and keep what is proved",
    )


def solve_options(args: Args) -> dict[str, Any]:
    keys = "algorithm", "k", "epsilon", "compact", "tighten", "gap", "time_limit"
    return {key: getattr(args, key) for key in keys}


def _solve(args: Args) -> int:
    """Find a cover and a certificate, and check them."""
    check_output(args)
    instance = console.read_instance(args)
    with executor_for(args.jobs, args.scheduler) as executor:
        result = solve(
            instance, **solve_options(args), executor=executor, progress=sys.stderr.isatty()
        )
    return conclude(args, result)


def _reproduce(args: Args) -> int:
    """Run every theorem on its worst-case family and on random instances."""
    if min(args.seed, args.count) < 0:
        raise InputError("--seed and --count must be at least 0")
    folder, trials = Path(args.output), []
    (folder / "runs").mkdir(parents=True, exist_ok=True)
    with limited(None, sys.stderr.isatty()) as budget:
        for trial in reproduce.run_trials(folder / "runs", args.seed, args.count):
            trials.append(trial)
            budget.doing = f"{trial.theorem}: {trial.instance}"
            if budget.spent():
                raise KeyboardInterrupt
    reproduce.write_records(
        folder, trials, f"covercert reproduce --seed {args.seed} --count {args.count}"
    )
    try:
        write_atomically(folder / "ratios.png", reproduce.plot(trials))
    except ImportError:
        warnings.warn("no plot was drawn: install covercert with the extra [plot]", stacklevel=1)
    print(aligned(reproduce.summary(trials)))
    print(f"\n{len(trials)} runs verified. Table, certificates and versions are in {folder}")
    return 0
