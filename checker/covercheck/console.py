"""What the two commands share: the flags that describe an instance, and how they fail."""

import argparse
import io
import json
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from covercheck import exact, report
from covercheck.errors import InputError
from covercheck.memory import rare_collection
from covercheck.model import Instance
from covercheck.readers import FORMATS, read
from covercheck.verdict import Verdict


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
    add("--violations", metavar="P", help="rows that may stay unmet: a count, or a share like 10%%")
    add("--continuous", action="store_true", help="variables are x >= 0 instead of 0 or 1")
    add("--encoding", metavar="NAME", help="the code page of a file that is not Unicode")
    add("--json", action="store_true", help="print one JSON object")


def instance_options(args: argparse.Namespace) -> dict[str, Any]:
    keys = "format", "index", "violations", "continuous", "encoding"
    return {key: getattr(args, key) for key in keys}


def read_instance(args: argparse.Namespace) -> Instance:
    return read(args.instance, **instance_options(args))


def run(program: str, command: Callable[[Sequence[str]], int], argv: Sequence[str] | None) -> int:
    """Run a command, and turn every expected failure into a short message and an exit code."""
    arguments = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")

    def warn(message: object, *_: object, **__: object) -> None:
        print(f"{program}: warning: {report.printable(str(message))}", file=sys.stderr)

    try:
        with warnings.catch_warnings(), rare_collection():
            warnings.showwarning = warn
            code = command(arguments)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return report.EXIT_CODES["error"]
    except (InputError, OSError) as error:
        failure = Verdict(status="error", reason=str(error))
    except MemoryError:
        failure = Verdict(status="error", reason="out of memory")
    except KeyboardInterrupt:
        failure = Verdict(status="undecided", reason="interrupted")
    print(f"{program}: {failure.status}: {report.printable(str(failure.reason))}", file=sys.stderr)
    if "--json" in arguments:
        print(json.dumps(report.as_json(None, failure)))
    return report.EXIT_CODES[failure.status]
