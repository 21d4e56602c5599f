"""`covercert convert`."""

import warnings
from dataclasses import replace
from pathlib import Path

from covercert.commands.arguments import Args, Commands, add_output_file, command
from covercert.commands.output import check_output, deliver
from covercert.writers import WRITERS
from covercert.writers.spelling import decimal_factor
from covercheck import InputError, Instance
from covercheck.commandline.arguments import Parser, read_instance
from covercheck.exact import show, tidy


def register(commands: Commands) -> None:
    parser = command(commands, "convert", _convert, "instance")
    meaning = "multiply the costs into decimals"
    parser.add_argument("--scale-costs", action="store_true", help=meaning)
    add_format_flags(parser)


def add_format_flags(parser: Parser) -> None:
    parser.add_argument("--to", choices=WRITERS, help="default: by the output's suffix, or json")
    add_output_file(parser)


def output_format(args: Args) -> str:
    if args.to:
        return str(args.to)
    suffix = Path(args.output or "").suffix.lower().removeprefix(".") or "json"
    if suffix not in WRITERS:
        raise InputError("its suffix names no format: give --to", args.output)
    return suffix


def _convert(args: Args) -> int:
    """Write an instance in another format."""
    check_output(args.output, args.instance)
    instance = read_instance(args)
    if args.scale_costs:
        instance = _with_decimal_costs(instance)
    deliver(WRITERS[output_format(args)](instance), args.output, args.json)
    return 0


def _with_decimal_costs(instance: Instance) -> Instance:
    objective = instance.objective
    factor = decimal_factor([*instance.costs, objective.constant])
    if factor == 1:
        return instance
    warnings.warn(f"the objective was multiplied by {show(factor)}", stacklevel=1)
    scaled = replace(objective, constant=tidy(objective.constant * factor))
    return replace(instance, costs=tuple(c * factor for c in instance.costs), objective=scaled)
