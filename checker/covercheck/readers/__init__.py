"""Read an instance from a file in any of the known formats."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from covercheck.errors import InputError, quote
from covercheck.memory import rare_collection
from covercheck.model import Instance
from covercheck.readers import detect, graphs, knapsacks, lp, mps, native, opb, setcover, table
from covercheck.readers.scanner import Scanner
from covercheck.readers.source import read_text

FORMATS: dict[str, Callable[[Scanner], Instance | list[Instance]]] = {
    "json": native.read_json,
    "mps": mps.read_mps,
    "lp": lp.read_lp,
    "opb": opb.read_opb,
    "csv": table.read_table,
    "orlib-scp": setcover.read_scp,
    "orlib-rail": setcover.read_rail,
    "steiner-triple": setcover.read_steiner,
    "pace-hgr": setcover.read_hitting_set,
    "dimacs": graphs.read_dimacs,
    "pace-gr": graphs.read_pace,
    "metis": graphs.read_metis,
    "snap": graphs.read_edge_list,
    "kp-plain": knapsacks.read_plain,
    "pisinger-csv": knapsacks.read_pisinger,
    "dckp-hifi": knapsacks.read_hifi,
    "kpcg-ampl": knapsacks.read_ampl,
    "orlib-mknap": knapsacks.read_mknap,
}


@rare_collection()
def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    index: int | None = None,
    violations: int | str | None = None,
    continuous: bool = False,
    encoding: str | None = None,
) -> Instance:
    """Read an instance from a file, taking every number exactly from its digits.

    Compression (gzip, bzip2, xz) and Unicode encodings are detected. Time and memory are linear
    in the size of the file.

    Args:
        path: The file, or "-" for standard input.
        format: A name such as "lp", "mps", "csv" or "dimacs". Without it the content decides.
        index: Which instance of a file of several, from 1.
        violations: The rows that may stay unmet, as a count or as a share such as "10%". It
            overrides the file.
        continuous: Make the columns x >= 0 instead of 0 or 1.
        encoding: The code page of a file that is not Unicode.

    Returns:
        The covering problem. A packing problem is complemented.

    Raises:
        InputError: With the line and the cause, if the file is missing, is damaged, has two
            readings, or is not a covering problem.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("path.gr").write_text("p td 3 2\\n1 2\\n2 3\\n")
        >>> read("path.gr", violations="50%")
        <Instance: 2 rows, 3 columns, binary, p = 1>
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"the format {quote(format)} is not one of {', '.join(FORMATS)}")
    scanner = Scanner(read_text(path, encoding))
    changes: dict[str, Any] = {}
    if violations is not None:
        changes["violations"] = violations
    if continuous:
        changes["domain"] = "continuous"
    try:
        instance = _select(_read_as(scanner, format) if format else _read_any(scanner), index)
        return replace(instance, **changes) if changes else instance
    except InputError as error:
        name = "standard input" if path == "-" else os.fspath(path)
        raise InputError(error.cause, name, error.line, error.keys) from None


def read_string(text: str, format: str) -> Instance:
    """The one instance in a text whose format is known."""
    return _select(_read_as(Scanner(text), format), None)


def _read_as(scanner: Scanner, format: str) -> list[Instance]:
    try:
        found = FORMATS[format](scanner.rewind())
    except InputError as error:
        raise InputError(error.cause, "", error.line or scanner.line or 1, error.keys) from None
    return found if isinstance(found, list) else [found]


def _read_any(scanner: Scanner) -> list[Instance]:
    readings, failures = {}, {}
    for format in detect.candidates(scanner.text):
        try:
            readings[format] = _read_as(scanner, format)
        except InputError as error:
            failures[format] = error
    if len(readings) > 1:
        raise InputError(f"it reads whole as {' and as '.join(readings)}: choose with --format")
    if "snap" in readings:
        detect.doubt_edge_list(scanner.text)
    if readings:
        return readings.popitem()[1]
    # Any numbers at all read far as mknap, so it is blamed only if it starts as those files do.
    if not re.match(r"\s*\d+\s*\n", scanner.text):
        failures.pop("orlib-mknap", None)
    format, furthest = max(failures.items(), key=lambda failure: failure[1].line)
    if len(failures) == 1:
        raise furthest
    cause = f"{furthest.cause} (as {format}, the format that fits furthest; see --format)"
    raise InputError(cause, "", furthest.line, furthest.keys)


def _select(instances: list[Instance], index: int | None) -> Instance:
    total = len(instances)
    if not total:
        raise InputError("the file holds no instance", line=1)
    if index is None and total == 1:
        return instances[0]
    if index is None or not 1 <= index <= total:
        held = "1 instance" if total == 1 else f"{total} instances"
        raise InputError(f"the file holds {held}: choose with --index, from 1 to {total}")
    return instances[index - 1]
