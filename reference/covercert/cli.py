"""The `covercert` command. Each module in `commands` adds its own subcommands."""

from collections.abc import Sequence

from covercert.commands import auditing, batch, files, solving
from covercheck import __version__, console


def main(argv: Sequence[str] | None = None) -> int:
    return console.run("covercert", _dispatch, argv)


def _dispatch(argv: Sequence[str]) -> int:
    parser = console.Parser(
        prog="covercert",
        description="Solve covering problems in exact arithmetic, with checked certificates.",
        epilog="Exit codes: 0 verified, 1 rejected, 2 error, 3 undecided, 4 proved infeasible.",
    )
    parser.add_argument("--version", action="version", version=f"covercert {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", title="commands")
    for module in solving, auditing, batch, files:
        module.register(commands)
    args = parser.parse_args(argv)
    code: int = args.run(args)
    return code
