"""The subcommands, and what they share."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from covercert.result import Result
from covercheck import InputError, console, report
from covercheck.files import write_atomically

Commands: TypeAlias = "argparse._SubParsersAction[Any]"
Args = argparse.Namespace


def command(
    commands: Commands, name: str, run: Callable[[Args], int], *files: str
) -> console.Parser:
    """A subcommand described by its function's docstring, with these files as its arguments."""
    parser: console.Parser = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
    parser.set_defaults(run=run)
    for file in files:
        parser.add_argument(file, metavar=file.upper())
    if "instance" in files:
        console.add_instance_flags(parser)
    return parser


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="local worker processes")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def check_output(args: Args) -> None:
    """Refuse a bad output path before the work starts, not after it."""
    if not args.output:
        return
    output = Path(args.output)
    if output.is_dir() or not output.parent.is_dir():
        raise InputError("cannot write: it is a folder, or its folder does not exist", args.output)
    inputs = (getattr(args, key, None) for key in ("instance", "solution", "certificate", "duals"))
    if output.is_file() and any(p and Path(p).is_file() and output.samefile(p) for p in inputs):
        raise InputError("the output would overwrite an input file", args.output)


def deliver(args: Args, text: str) -> int:
    """Write a file's text to `--output`, or else to standard output."""
    if args.output:
        write_atomically(args.output, text)
        if getattr(args, "json", False):
            print(json.dumps({"output": args.output}))
    else:
        sys.stdout.write(text)
    return 0


def conclude(args: Args, result: Result) -> int:
    if args.output:
        result.save(args.output)
    print(json.dumps(result.to_json()) if args.json else result)
    return report.EXIT_CODES[result.status]
