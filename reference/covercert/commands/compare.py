"""`covercert compare`."""

import json
from dataclasses import asdict
from functools import partial

from covercert.auditing.compare import compare
from covercert.auditing.traces import read_trace
from covercert.commands.arguments import Args, Commands, command
from covercheck.certificate import ZERO_ONE_ALGORITHMS
from covercheck.commandline.arguments import rational, read_instance
from covercheck.commandline.exits import EXIT_CODES
from covercheck.readers import jsontext
from covercheck.readers.source import read_text
from covercheck.reports.wording import printable


def register(commands: Commands) -> None:
    add = command(commands, "compare", _compare, "instance", "trace").add_argument
    names, tolerance = ZERO_ONE_ALGORITHMS, "relative, for duals (default: 1e-9)"
    add("--algorithm", required=True, choices=names, metavar="NAME", help=", ".join(names))
    add("--tolerance", type=rational, default="1e-9", metavar="T", help=tolerance)


def _compare(args: Args) -> int:
    """Name the first step at which an implementation's picks and duals leave the thesis."""
    instance = read_instance(args)
    trace = jsontext.load(read_text(args.trace), args.trace, partial(read_trace, instance))
    outcome = compare(instance, args.algorithm, trace, args.tolerance)
    if args.json:
        print(json.dumps(asdict(outcome)))
    else:
        print(printable(f"{outcome.status.upper()}: {outcome.reason}"))
    return EXIT_CODES[outcome.status]
