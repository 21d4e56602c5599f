"""`covercert generate`."""

from dataclasses import replace

from covercert.commands.arguments import Args, Commands, command
from covercert.commands.convert import add_format_flags, output_format
from covercert.commands.output import check_output, deliver
from covercert.generators.seeded import PROBLEMS, random_instance
from covercert.generators.worst_cases import FAMILIES
from covercert.writers import WRITERS
from covercheck import InputError

_DEFAULTS = {"seed": 0, "columns": 20, "rows": 10, "density": 4, "largest": 100}


def register(commands: Commands) -> None:
    parser = command(commands, "generate", _generate)
    add, kinds = parser.add_argument, [*PROBLEMS, *FAMILIES]
    add("kind", choices=kinds, metavar="KIND", help=f"a problem or a family: {', '.join(kinds)}")
    add("--size", type=int, default=8, metavar="T", help="of a family (default: 8)")
    for name, default in _DEFAULTS.items():
        meaning = f"of a problem (default: {default})"
        add(f"--{name}", type=int, default=default, metavar="N", help=meaning)
    add("--violations", metavar="P", help="of pcip or pclp (default: a fifth of the rows)")
    add_format_flags(parser)


def _generate(args: Args) -> int:
    """Make a seeded random instance, or one of a worst-case family."""
    check_output(args.output)
    if args.kind in PROBLEMS:
        sizes = args.columns, args.rows, args.density, args.largest
        instance = random_instance(args.kind, args.seed, *sizes, args.violations)
    elif args.size < 2:
        raise InputError("--size must be at least 2")
    else:
        instance = replace(FAMILIES[args.kind].build(args.size), name=args.kind)
    deliver(WRITERS[output_format(args)](instance), args.output)
    return 0
