"""The arguments that both commands share: above all, the flags that describe an instance."""

import argparse
from typing import Any, NoReturn

from covercheck import exact
from covercheck.errors import InputError
from covercheck.model import Instance
from covercheck.problem.graphs import PROBLEMS
from covercheck.readers import read
from covercheck.readers.formats import FORMATS


class Parser(argparse.ArgumentParser):
    """Bad usage is an error like any other, so that `--json` still prints its one object."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its prefix.
        super().__init__(**options, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def rational(text: str) -> exact.Number:
    try:
        return exact.nonnegative(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from None


def add_instance_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", choices=FORMATS, metavar="NAME", help=f"one of {', '.join(FORMATS)}")
    add("--index", type=int, metavar="N", help="which instance of a file of several, from 1")
    problems = f"for a graph: {', '.join(PROBLEMS)} (default: the first)"
    add("--problem", choices=PROBLEMS, metavar="NAME", help=problems)
    add("--violations", metavar="P", help="rows that may stay unmet: a count, or a share like 10%%")
    add("--continuous", action="store_true", help="variables are x >= 0 instead of 0 or 1")
    add("--encoding", metavar="NAME", help="the code page of a file that is not Unicode")
    add("--json", action="store_true", help="print one JSON object")


def add_own_objective(parser: argparse.ArgumentParser, flag: str) -> None:
    meaning = f"{flag} judges the file's own objective, not the covering problem's cost"
    parser.add_argument("--own-objective", action="store_true", help=meaning)


def read_instance(args: argparse.Namespace) -> Instance:
    return read(
        args.instance,
        args.format,
        index=args.index,
        violations=args.violations,
        continuous=args.continuous,
        encoding=args.encoding,
        problem=args.problem,
    )
