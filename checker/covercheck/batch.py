"""Check many pairs in one process: a line each, a summary, JUnit XML and the worst exit code."""

import argparse
import copy
import json
import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from covercheck import console, report
from covercheck.errors import InputError
from covercheck.files import write_atomically
from covercheck.readers.source import read_text
from covercheck.verdict import Verdict, verify

_WORST_FIRST = ("error", "rejected", "undecided", "infeasible", "verified")


def worst(statuses: Iterable[str]) -> str:
    return min(statuses, key=_WORST_FIRST.index)


def tally(statuses: Iterable[str]) -> dict[str, int]:
    counts = Counter(statuses)
    return {status: counts[status] for status in reversed(_WORST_FIRST) if counts[status]}


def read_list(
    path: str, parser: argparse.ArgumentParser, defaults: argparse.Namespace, files: Sequence[str]
) -> list[argparse.Namespace]:
    """Each line of a list as arguments. Those named in `files` are paths from the list's folder."""
    items = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        words = shlex.shlex(line, posix=True)
        # A backslash is part of a Windows path, and a name may hold a # past its start.
        words.whitespace_split, words.escape, words.commenters = True, "", ""
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                item = parser.parse_args(list(words), copy.copy(defaults))
            except ValueError as error:
                raise InputError(str(error), path, number) from None
            for key in files:
                if getattr(item, key):
                    setattr(item, key, str(Path(path).parent / getattr(item, key)))
            items.append(item)
    return items


def check_all(args: argparse.Namespace) -> int:
    items = [
        argparse.Namespace(**vars(args), instance=instance, certificate=certificate)
        for instance, certificate in zip(args.files[::2], args.files[1::2], strict=True)
    ]
    if args.pairs:
        parser = console.Parser(prog="covercheck", add_help=False)
        parser.add_argument("instance")
        parser.add_argument("certificate")
        parser.add_argument("--max-ratio", type=console.rational)
        console.add_instance_flags(parser)
        items += read_list(args.pairs, parser, args, ("instance", "certificate"))
    if not items:
        raise InputError("it lists no pair, so nothing was checked", args.pairs)
    results = [_check_one(item) for item in items]
    statuses = [result["status"] for result in results]
    if args.junit:
        write_atomically(args.junit, _junit(results))
    if args.json:
        print(
            json.dumps({"status": worst(statuses), "counts": tally(statuses), "results": results})
        )
    else:
        print(", ".join(f"{count} {status}" for status, count in tally(statuses).items()))
    return report.EXIT_CODES[worst(statuses)]


def _check_one(item: argparse.Namespace) -> dict[str, Any]:
    instance = None
    try:
        instance = console.read_instance(item)
        verdict = verify(instance, item.certificate, max_ratio=item.max_ratio)
    except InputError as error:
        verdict = Verdict(status="error", reason=str(error))
    if not item.json:
        ratio = f", ratio {report.decimal(verdict.ratio, up=True)}" if verdict.ratio else ""
        print(report.printable(f"{item.certificate}: {report.headline(verdict)}{ratio}"))
    files = {"instance_file": item.instance, "certificate_file": item.certificate}
    return files | report.as_json(instance, verdict)


def _junit(results: Sequence[dict[str, Any]]) -> bytes:
    """Every status that gives a nonzero exit code fails its test case."""
    root = ElementTree.Element("testsuites")
    errors = sum(result["status"] == "error" for result in results)
    failures = sum(result["status"] != "verified" for result in results) - errors
    counts = {"tests": str(len(results)), "failures": str(failures), "errors": str(errors)}
    suite = ElementTree.SubElement(root, "testsuite", counts, name="covercheck")
    for result in results:
        instance, certificate = result["instance_file"], result["certificate_file"]
        names = {"classname": report.printable(instance), "name": report.printable(certificate)}
        case = ElementTree.SubElement(suite, "testcase", names)
        if result["status"] != "verified":
            message = report.printable(result["reason"] or "the instance is proved infeasible")
            tag = "error" if result["status"] == "error" else "failure"
            ElementTree.SubElement(case, tag, type=result["status"], message=message)
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return document + b"\n"
