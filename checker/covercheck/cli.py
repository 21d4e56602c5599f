"""The `covercheck` command."""

import json
from collections.abc import Sequence

from covercheck import __version__, console, report
from covercheck.readers.native import write_json
from covercheck.verdict import verify


def main(argv: Sequence[str] | None = None) -> int:
    return console.run("covercheck", _check, argv)


def _parser() -> console.Parser:
    parser = console.Parser(
        prog="covercheck",
        description="Check certificates against covering problems, in exact arithmetic.",
        epilog="Exit codes: 0 verified, 1 rejected, 2 error, 4 proved infeasible.",
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="INSTANCE CERT", help="one or more pairs; - is standard input")
    add("--max-ratio", type=console.rational, metavar="R", help="reject unless this is proved")
    console.add_instance_flags(parser)
    add("--pairs", metavar="LIST", help="a file with INSTANCE CERT and any flags on each line")
    add("--junit", metavar="FILE", help="write a JUnit XML report")
    add("--print", dest="show", action="store_true", help="print INSTANCE as it was understood")
    add("--digest", action="store_true", help="print the SHA-256 that names INSTANCE")
    add("--version", action="version", version=f"covercheck {__version__}")
    return parser


def _check(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_intermixed_args(argv)
    if args.show or args.digest:
        if len(args.files) != 1:
            parser.error("--print and --digest take one INSTANCE and check nothing")
        args.instance = args.files[0]
        instance = console.read_instance(args)
        print(write_json(instance) if args.show else instance.digest + "\n", end="")
        return 0
    if len(args.files) % 2 or not (args.files or args.pairs):
        parser.error("expected pairs of INSTANCE and CERT")
    if args.files.count("-") > 1:
        parser.error("only one file can come from standard input")
    if len(args.files) > 2 or args.pairs or args.junit:
        from covercheck.batch import check_all

        return check_all(args)
    args.instance, certificate = args.files
    instance = console.read_instance(args)
    verdict = verify(instance, certificate, max_ratio=args.max_ratio)
    print(
        json.dumps(report.as_json(instance, verdict))
        if args.json
        else report.as_text(instance, verdict)
    )
    return report.EXIT_CODES[verdict.status]
