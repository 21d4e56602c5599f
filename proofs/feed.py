"""Hand instances and certificates to the proved checker, and report its answers.

covercheck's readers parse the files. From there on, numbers are only copied, never computed with.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from covercheck import certificate as c
from covercheck.commandline import arguments
from covercheck.commandline.exits import EXIT_CODES, run_command, worst
from covercheck.commandline.lists import beside, read_list
from covercheck.errors import InputError
from covercheck.exact import Number
from covercheck.model import Instance
from covercheck.readers.certificate import parse_certificate
from covercheck.readers.source import read_bytes
from covercheck.reports.wording import printable

CHECKER = Path(__file__).resolve().parent / "_build" / "checker"
SCOPE = "The thesis's conditions on a run are not covered: covercheck tests those."

Report = dict[str, str]


def judge(pairs: Iterable[tuple[Instance, bytes]]) -> list[Report]:
    """A report on each certificate, from one run of the proved checker."""
    reports, asked, questions = [], [], []
    for instance, data in pairs:
        report = {"status": "rejected"}
        reports.append(report)
        try:
            certificate = parse_certificate(data)
        except InputError as error:
            report["reason"] = f"format: {error}"
            continue
        # The theorems do not need this test: a claim is checked against the instance itself.
        if certificate.instance != instance.digest:
            report["reason"] = "the certificate is for another problem"
            continue
        asked.append((report, certificate.claim))
        questions.append(" ".join([*_instance(instance), *_claim(certificate.claim)]))
    for (report, claim), accepted in zip(asked, ask(questions), strict=True):
        report |= _proved(claim) if accepted else {"reason": "the claim is not proved"}
    return reports


def ask(questions: Sequence[str]) -> list[bool]:
    done = subprocess.run([CHECKER], input="\n".join(questions), capture_output=True, text=True)
    if done.returncode:
        cause = done.stderr.strip() or f"status {done.returncode}"
        raise InputError(f"the proved checker stopped: {cause}")
    return [answer == "accepted" for answer in done.stdout.split()]


def _proved(claim: c.Claim) -> Report:
    if isinstance(claim, c.RatioClaim):
        return {"status": "verified", "cost": str(claim.cost), "lower_bound": str(claim.bound)}
    if isinstance(claim, c.InfeasibleClaim):
        return {"status": "infeasible"}
    return {"status": "verified", "claim": type(claim).__name__.lower()}


# The words that driver.ml reads.


def _list(items: Iterable[object]) -> str:
    words = list(map(str, items))
    return " ".join([str(len(words)), *words])


def _number(value: Number) -> str:
    return f"{value.numerator} {value.denominator}"


def _sparse(entries: Iterable[tuple[int, Number]]) -> str:
    return _list(f"{j} {_number(value)}" for j, value in entries)


def _instance(instance: Instance) -> Iterator[str]:
    rows = instance.rows
    yield f"{instance.domain} {instance.violations}"
    yield _list(map(_number, instance.costs))
    yield _list(f"{_sparse(rows.entries(i))} {_number(b)}" for i, b in enumerate(rows.demands))


def _term(term: c.Term) -> str:
    on = "all" if term.row is None else f"row {term.row}"
    if isinstance(term.taken, tuple):
        return f"{on} listed {_list(term.taken)} {_number(term.y)}"
    return f"{on} prefix {term.taken} {_number(term.y)}"


def _dual(dual: c.Dual) -> str:
    return f"{_list(dual.order)} {_list(map(_term, dual.terms))} {_number(dual.z)}"


def _node(node: c.Node) -> str:
    match node:
        case c.DualLeaf(dual):
            return f"dual {_dual(dual)}"
        case c.InfeasibleLeaf(rows):
            return f"infeasible {_list(rows)}"
        case c.ColumnBranch(column):
            return f"column {column}"
        case c.RowBranch(row):
            return f"row {row}"
        case c.Fix(dual, zeros, ones):
            return f"fix {_dual(dual)} {_list(zeros)} {_list(ones)}"
        case c.Lemma(g, d, h):
            return f"lemma {_sparse(g.items())} {_sparse(h.items())} {_number(d)}"


def _claim(claim: c.Claim) -> Iterator[str]:
    proof: Sequence[c.Node] = ()
    match claim:
        case c.RatioClaim(x, cost, bound, ratio, proof):
            yield from ("ratio", _sparse(x.items()), *map(_number, (cost, bound, ratio)))
        case c.InfeasibleClaim(proof):
            yield "infeasible"
        case c.Violated(x):
            yield from ("violated", _sparse(x.items()))
        case c.Miscounted(x, cost):
            yield from ("miscounted", _sparse(x.items()), _number(cost))
        case c.Beaten(x, ratio, rival):
            yield from ("beaten", _sparse(x.items()), _number(ratio), _sparse(rival.items()))
    yield _list(map(_node, proof))


def _parser() -> arguments.Parser:
    parser = arguments.Parser(
        prog="proofs/check",
        description=f"Check certificates with the checker that is proved sound in Coq. {SCOPE}",
        epilog="Exit codes: 0 verified, 1 rejected, 2 error, 4 proved infeasible.",
    )
    parser.add_argument("instance", nargs="?", metavar="INSTANCE")
    parser.add_argument("certificate", nargs="?", metavar="CERT")
    parser.add_argument("--pairs", metavar="LIST", help="a file with INSTANCE CERT on each line")
    arguments.add_instance_flags(parser)
    return parser


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_intermixed_args(argv)
    items: list[argparse.Namespace] = [args] if args.instance else []
    if args.pairs:
        for item in read_list(args.pairs, parser, args):
            if item.certificate:
                item.instance = beside(args.pairs, item.instance)
                item.certificate = beside(args.pairs, item.certificate)
            items.append(item)
    if not items or not all(item.certificate for item in items):
        parser.error("expected pairs of INSTANCE and CERT")
    reports = judge((arguments.read_instance(item), read_bytes(item.certificate)) for item in items)
    status = worst(report["status"] for report in reports)
    if args.json:
        print(json.dumps({"status": status, "results": reports, "scope": SCOPE}))
    else:
        for item, report in zip(items, reports, strict=True):
            headline = f"{item.certificate}: {report.pop('status').upper()}"
            details = (f"{key.replace('_', ' ')}: {value}" for key, value in report.items())
            print(printable(", ".join([headline, *details])))
        print(SCOPE)
    return EXIT_CODES[status]


if __name__ == "__main__":
    sys.exit(run_command("proofs/check", main, None))
