"""Check many pairs in one process: a line each, a summary, JUnit XML and the worst exit code."""

import argparse
import copy
import json
from typing import Any

from covercheck.commandline import arguments
from covercheck.commandline.exits import EXIT_CODES, tally, worst
from covercheck.commandline.junit import as_junit
from covercheck.commandline.lists import beside, read_list
from covercheck.errors import InputError
from covercheck.files import write_atomically
from covercheck.reports.json_object import as_json
from covercheck.reports.text import headline
from covercheck.reports.wording import decimal, printable
from covercheck.verdict import Verdict, verify


def check_all(args: argparse.Namespace) -> int:
    items = _pairs_given(args)
    if args.pairs:
        items += _pairs_listed(args)
    if not items:
        raise InputError("it lists no pair, so nothing was checked", args.pairs)
    results = [_check_one(item) for item in items]
    statuses = [result["status"] for result in results]
    status, counts = worst(statuses), tally(statuses)
    if args.junit:
        write_atomically(args.junit, as_junit(results))
    if args.json:
        print(json.dumps({"status": status, "counts": counts, "results": results}))
    else:
        print(", ".join(f"{count} {name}" for name, count in counts.items()))
    return EXIT_CODES[status]


def _pairs_given(args: argparse.Namespace) -> list[argparse.Namespace]:
    items = []
    for instance, certificate in zip(args.files[::2], args.files[1::2], strict=True):
        item = copy.copy(args)
        item.instance, item.certificate = instance, certificate
        items.append(item)
    return items


def _pairs_listed(args: argparse.Namespace) -> list[argparse.Namespace]:
    parser = arguments.Parser(prog="covercheck", add_help=False)
    parser.add_argument("instance")
    parser.add_argument("certificate")
    parser.add_argument("--max-ratio", type=arguments.rational)
    arguments.add_instance_flags(parser)
    items = read_list(args.pairs, parser, args)
    for item in items:
        item.instance = beside(args.pairs, item.instance)
        item.certificate = beside(args.pairs, item.certificate)
    return items


def _check_one(item: argparse.Namespace) -> dict[str, Any]:
    instance = None
    try:
        instance = arguments.read_instance(item)
        verdict = verify(instance, item.certificate, max_ratio=item.max_ratio)
    except InputError as error:
        verdict = Verdict(status="error", reason=str(error))
    if not item.json:
        line = f"{item.certificate}: {headline(verdict)}"
        if verdict.ratio is not None:
            line += f", ratio {decimal(verdict.ratio, up=True)}"
        print(printable(line))
    files = {"instance_file": item.instance, "certificate_file": item.certificate}
    return files | as_json(instance, verdict)
