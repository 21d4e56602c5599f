"""How a subcommand is declared, and the flags that several of them take."""

import argparse
from collections.abc import Callable
from typing import Any, TypeAlias

from covercheck.commandline.arguments import Parser, add_instance_flags

Commands: TypeAlias = "argparse._SubParsersAction[Any]"
Args = argparse.Namespace


def command(commands: Commands, name: str, run: Callable[[Args], int], *files: str) -> Parser:
    """A subcommand described by its function's docstring, with these files as its arguments."""
    parser: Parser = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
    parser.set_defaults(run=run)
    for file in files:
        parser.add_argument(file, metavar=file.upper())
    if "instance" in files:
        add_instance_flags(parser)
    return parser


def add_workers(parser: Parser) -> None:
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="local worker processes")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def add_time_limit(parser: Parser) -> None:
    meaning = "stop searching, and keep what is proved"
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=meaning)


def add_output_file(parser: Parser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
