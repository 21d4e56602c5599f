"""`convert`, `export`, `explain` and `generate`: the commands that write a file."""

import json
import sys
import warnings
from dataclasses import replace
from pathlib import Path

from covercert.commands import Args, Commands, check_output, command, deliver
from covercert.explain import content, render
from covercert.families import FAMILIES
from covercert.generate import PROBLEMS, random_instance
from covercert.writers import WRITERS
from covercert.writers.spelling import decimal_factor
from covercert.writers.vipr import write_vipr
from covercheck import InputError, Instance, Verdict, console, report, verify
from covercheck.certificate import Claim, InfeasibleClaim, RatioClaim
from covercheck.exact import show, tidy
from covercheck.readers.certificate import parse_certificate
from covercheck.readers.source import read_bytes


def register(commands: Commands) -> None:
    convert = command(commands, "convert", _convert, "instance")
    convert.add_argument(
        "--scale-costs", action="store_true", help="multiply the costs into decimals"
    )
    export = command(commands, "export", _export, "instance", "certificate")
    export.add_argument("--to", choices=["vipr"], default="vipr")
    explain = command(commands, "explain", _explain, "instance", "certificate")
    explain.add_argument("--html", action="store_true", help="a page; the default for -o *.html")
    explain.add_argument(
        "--limit", type=int, default=300, metavar="N", help="rows a table, 0 for all (default: 300)"
    )
    generate = command(commands, "generate", _generate)
    add, kinds = generate.add_argument, [*PROBLEMS, *FAMILIES]
    add("kind", choices=kinds, metavar="KIND", help=f"a problem or a family: {', '.join(kinds)}")
    add("--size", type=int, default=8, metavar="T", help="of a family (default: 8)")
    defaults = {"seed": 0, "columns": 20, "rows": 10, "density": 4, "largest": 100}
    for name, default in defaults.items():
        add(
            f"--{name}",
            type=int,
            default=default,
            metavar="N",
            help=f"of a problem (default: {default})",
        )
    add("--violations", metavar="P", help="of pcip or pclp (default: a fifth of the rows)")
    for parser in convert, generate:
        parser.add_argument(
            "--to", choices=WRITERS, help="default: by the output's suffix, or json"
        )
    for parser in convert, export, explain, generate:
        parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def _write_instance(args: Args, instance: Instance) -> int:
    suffix = Path(args.output or "").suffix.lower().removeprefix(".") or "json"
    if not args.to and suffix not in WRITERS:
        raise InputError("its suffix names no format: give --to", args.output)
    return deliver(args, WRITERS[args.to or suffix](instance))


def _convert(args: Args) -> int:
    """Write an instance in another format."""
    check_output(args)
    instance = console.read_instance(args)
    objective = instance.objective
    if args.scale_costs and (factor := decimal_factor([*instance.costs, objective.constant])) != 1:
        warnings.warn(f"the objective was multiplied by {show(factor)}", stacklevel=1)
        scaled = replace(objective, constant=tidy(objective.constant * factor))
        instance = replace(
            instance, costs=tuple(c * factor for c in instance.costs), objective=scaled
        )
    return _write_instance(args, instance)


def _generate(args: Args) -> int:
    """Make a seeded random instance, or one of a worst-case family."""
    check_output(args)
    if args.kind in PROBLEMS:
        sizes = args.columns, args.rows, args.density, args.largest
        return _write_instance(args, random_instance(args.kind, args.seed, *sizes, args.violations))
    if args.size < 2:
        raise InputError("--size must be at least 2")
    return _write_instance(args, replace(FAMILIES[args.kind].build(args.size), name=args.kind))


def _judged(args: Args) -> tuple[Instance, Verdict, Claim | None]:
    check_output(args)
    instance, data = console.read_instance(args), read_bytes(args.certificate)
    verdict = verify(instance, data)
    return (
        instance,
        verdict,
        None if verdict.status == "rejected" else parse_certificate(data).claim,
    )


def _export(args: Args) -> int:
    """Write a certificate as a VIPR proof."""
    instance, verdict, claim = _judged(args)
    if claim is None:
        print(report.printable(report.headline(verdict)), file=sys.stderr)
        if args.json:
            print(json.dumps(report.as_json(instance, verdict)))
        return report.EXIT_CODES[verdict.status]
    if not isinstance(claim, RatioClaim | InfeasibleClaim):
        raise InputError("VIPR cannot state a refutation", args.certificate)
    return deliver(args, write_vipr(instance, claim))


def _explain(args: Args) -> int:
    """Show a certificate's sets, loads and conditions, as text or as one HTML page."""
    if args.limit < 0:
        raise InputError("--limit must be at least 0")
    instance, verdict, claim = _judged(args)
    explanation = content.explain(instance, verdict, claim, args.limit or None)
    if args.html or Path(args.output or "").suffix.lower() in (".html", ".htm"):
        deliver(args, render.as_html(explanation))
    elif args.json:
        tables = [vars(table) for table in explanation.tables]
        deliver(args, json.dumps(report.as_json(instance, verdict) | {"tables": tables}) + "\n")
    else:
        deliver(args, render.as_text(explanation))
    return report.EXIT_CODES[verdict.status]
