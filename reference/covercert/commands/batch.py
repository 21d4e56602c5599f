"""`batch`: many solves and audits, on any executor, resumed where they stopped."""

import hashlib
import json
import re
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from covercert.auditing.audit import audit
from covercert.auditing.multipliers import read_multipliers
from covercert.auditing.submission import submission
from covercert.commands import Args, Commands, add_workers, command
from covercert.commands.auditing import add_audit_flags
from covercert.commands.solving import add_solve_flags, solve_options
from covercert.executors import executor_for
from covercert.result import Result
from covercert.solver import solve
from covercheck import InputError, Verdict, __version__, console, report
from covercheck.batch import read_list, tally, worst
from covercheck.files import write_atomically
from covercheck.readers.source import read_bytes

Record = dict[str, Any]
Outcome = tuple[Record, bytes]
_FILES = ("instance", "solution", "duals")
_AHEAD = 64
"""Tasks handed out beyond the local workers. Each holds its instance in memory."""


def register(commands: Commands) -> None:
    parser = command(commands, "batch", _batch, "list")
    parser.add_argument(
        "-o", "--output", required=True, metavar="FOLDER", help="for results and certificates"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_workers(parser)


def _batch(args: Args) -> int:
    """Run a list with 'solve INSTANCE ...' or 'audit INSTANCE SOLUTION ...' on each line."""
    parser = console.Parser(prog="covercert batch", add_help=False)
    kinds = parser.add_subparsers(required=True, dest="kind")
    add_solve_flags(command(kinds, "solve", _batch, "instance"))
    add_audit_flags(command(kinds, "audit", _batch, "instance", "solution"))
    items = read_list(args.list, parser, Args(solution=None, duals=None), _FILES)
    if not items:
        raise InputError("it lists nothing to do", args.list)
    folder = Path(args.output)
    folder.mkdir(parents=True, exist_ok=True)
    names = list(map(_name, items))
    records = {name: record for name in names if (record := _finished(folder, name))}
    resumed = len(records)
    todo = {name: item for name, item in zip(names, items, strict=True) if name not in records}
    with executor_for(args.jobs, args.scheduler) as executor:
        for name, (record, data) in _run_all(todo, executor, args.jobs + _AHEAD):
            record |= {"instance_file": todo[name].instance, "certificate_file": None}
            if data:
                # The record is written last, so that it marks a certificate that is whole.
                record |= {"certificate_file": f"{name}.cert.json", "sha256": _hash(data)}
                write_atomically(folder / f"{name}.cert.json", data)
                write_atomically(folder / f"{name}.result.json", json.dumps(record) + "\n")
            records[name] = record
            if not args.json:
                reason = f": {record['reason']}" if record["reason"] else ""
                print(report.printable(f"{name}: {record['status'].upper()}{reason}"), flush=True)
    results = [records[name] for name in names]
    statuses = [record["status"] for record in results]
    summary = {"status": worst(statuses), "counts": tally(statuses), "results": results}
    write_atomically(folder / "summary.json", json.dumps(summary) + "\n")
    counts = ", ".join(f"{count} {status}" for status, count in tally(statuses).items())
    print(
        json.dumps(summary | {"resumed": resumed})
        if args.json
        else f"{counts}; {resumed} were done already"
    )
    return report.EXIT_CODES[worst(statuses)]


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _name(item: Args) -> str:
    """Depends on the files' content and on the flags, so that a changed item is run again."""
    key = {name: str(value) for name, value in vars(item).items() if name != "run"}
    for name in _FILES:
        with suppress(InputError):
            key[name] = _hash(read_bytes(key[name])) if getattr(item, name) else ""
    stem = re.sub(r"[^\w-]", "_", Path(item.instance).name.partition(".")[0])[:60]
    return (
        f"{stem}-{item.kind}-{_hash(json.dumps([__version__, key], sort_keys=True).encode())[:12]}"
    )


def _finished(folder: Path, name: str) -> Record | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        record: Record = json.loads((folder / f"{name}.result.json").read_bytes())
        if record["sha256"] == _hash((folder / f"{name}.cert.json").read_bytes()):
            return record
    return None


def _task(item: Args) -> Callable[[], Result]:
    """The files are read here, so that a worker needs no access to them."""
    instance = console.read_instance(item)
    if item.kind == "solve":
        return partial(solve, instance, **solve_options(item))
    theirs = submission(instance, item.solution, item.layout)
    duals = None
    if item.duals:
        given = read_multipliers(instance, item.duals)
        duals = [given.get(i, 0) for i in range(len(instance.rows))]
    return partial(audit, instance, theirs, item.ratio, duals=duals, time_limit=item.time_limit)


def _failure(error: InputError) -> Outcome:
    return report.as_json(None, Verdict(status="error", reason=str(error))), b""


def _perform(task: Callable[[], Result]) -> Outcome:
    try:
        result = task()
    except InputError as error:
        return _failure(error)
    return result.to_json(), result.data


def _run_all(
    items: dict[str, Args], executor: Executor | None, window: int
) -> Iterator[tuple[str, Outcome]]:
    """Each outcome as soon as it is known."""
    running: dict[Future[Outcome], str] = {}

    def collect(until: int) -> Iterator[tuple[str, Outcome]]:
        while running and (
            done := wait(running, None if len(running) > until else 0, FIRST_COMPLETED).done
        ):
            for future in done:
                yield running.pop(future), future.result()

    # With a handler of our own in place, Ctrl-C stops the batch instead of cutting one item short.
    usual = signal.signal(signal.SIGINT, lambda *details: signal.default_int_handler(*details))
    try:
        for name, item in items.items():
            try:
                task = _task(item)
            except InputError as error:
                yield name, _failure(error)
                continue
            if executor is None:
                yield name, _perform(task)
            else:
                running[executor.submit(_perform, task)] = name
                yield from collect(window)
        yield from collect(0)
    finally:
        signal.signal(signal.SIGINT, usual)
