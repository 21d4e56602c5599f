"""MPS and CPLEX LP. A violation budget is written as the program (4.1)."""

import warnings
from collections.abc import Iterable, Iterator

from covercert.writers.spelling import decimal, decimal_factor, safe_names
from covercheck.errors import InputError
from covercheck.exact import Number
from covercheck.model import Instance
from covercheck.problem.program import Column, Program, Row


def as_program(instance: Instance, format: str) -> Program:
    """The program in the original file's terms: a complemented problem is a packing again."""
    objective, n = instance.objective, len(instance.costs)
    if decimal_factor([*instance.costs, objective.constant]) != 1:
        cause = "holds only decimals, and some cost has no exact one; --scale-costs multiplies them"
        raise InputError(f"{format.upper()} {cause}")
    packing, sign = objective.complemented, -1 if objective.maximise else 1
    program = Program(instance.name, objective.maximise, objective.constant)
    program.costs = {j: (-sign if packing else sign) * c for j, c in enumerate(instance.costs)}
    program.constant += sign * sum(instance.costs) if packing else 0
    names, labels, scaled = list(map(instance.column_name, range(n))), ["cost"], 0
    for i, demand in enumerate(instance.rows.demands):
        entries = dict(instance.rows.entries(i))
        rhs = sum(entries.values()) - demand if packing else demand
        if instance.violations and demand:
            entries[len(names)] = -demand if packing else demand
            names.append(f"unmet{i}")
        if (factor := decimal_factor([rhs, *entries.values()])) != 1:
            entries, rhs, scaled = (
                {j: a * factor for j, a in entries.items()},
                rhs * factor,
                scaled + 1,
            )
        labels.append(instance.given_row_name(i) or f"r{i}")
        program.rows.append(Row("", 0, "<=" if packing else ">=", rhs, entries))
    if len(names) > n:
        labels.append("violations")
        program.rows.append(
            Row("", 0, "<=", instance.violations, dict.fromkeys(range(n, len(names)), 1))
        )
    safe = safe_names(names, format, "x")
    program.columns = [
        Column(name, 0, j >= n or not instance.continuous) for j, name in enumerate(safe)
    ]
    for row, name in zip(program.rows, safe_names(labels, format, "r")[1:], strict=True):
        row.name = name
    if scaled:
        warnings.warn(
            f"{scaled} rows were multiplied, to make their numbers decimals", stacklevel=2
        )
    if renamed := [pair for pair in zip(names[:n], safe, strict=False) if pair[0] != pair[1]]:
        old, new = renamed[0]
        warnings.warn(
            f"{len(renamed)} columns were renamed, such as {old!r} to {new}", stacklevel=2
        )
    return program


def write_mps(instance: Instance) -> str:
    program = as_program(instance, "mps")
    cells: list[list[tuple[str, Number]]] = [[] for _ in program.columns]
    for row in [Row("cost", 0, entries=program.costs), *program.rows]:
        for j, a in row.entries.items():
            cells[j].append((row.name, a))

    def line(first: str, second: str, value: Number) -> str:
        return f"    {first:<8}  {second:<8}  {decimal(value)}"

    lines = [f"NAME          {' '.join(safe_names(program.name.split(), 'mps', 'n'))}".rstrip()]
    if program.maximise:
        lines += "OBJSENSE", "    MAX"
    lines += "ROWS", " N  cost"
    lines += [f" {'G' if row.sense == '>=' else 'L'}  {row.name}" for row in program.rows]
    lines.append("COLUMNS")
    marker, marked = "    MARKER    'MARKER'                 '{}'", False
    for column, entries in zip(program.columns, cells, strict=True):
        if column.integer and not marked:  # the integer columns come last
            lines.append(marker.format("INTORG"))
            marked = True
        lines += [line(column.name, row, a) for row, a in entries]
    if marked:
        lines.append(marker.format("INTEND"))
    lines.append("RHS")
    if program.constant:
        lines.append(line("RHS", "cost", -program.constant))
    lines += [line("RHS", row.name, row.rhs) for row in program.rows if row.rhs]
    lines.append("BOUNDS")
    lines += [f" UP BND       {column.name:<8}  1" for column in program.columns if column.integer]
    return "\n".join([*lines, "ENDATA", ""])


def write_lp(instance: Instance) -> str:
    program = as_program(instance, "lp")

    def signed(value: Number) -> str:
        return f"{'-' if value < 0 else '+'} {decimal(abs(value))}"

    def terms(entries: dict[int, Number]) -> list[str]:
        # Solvers want a term in every row, and a column exists only once it is mentioned.
        pairs = entries.items() or [(0, 0)][: len(program.columns)]
        return [f"{signed(a)} {program.columns[j].name}" for j, a in pairs]

    constant = [signed(program.constant)] if program.constant else []
    lines = ["Maximize" if program.maximise else "Minimize"]
    lines += [*_wrapped(["cost:", *terms(program.costs), *constant]), "Subject To"]
    for row in program.rows:
        lines += _wrapped([f"{row.name}:", *terms(row.entries), f"{row.sense} {decimal(row.rhs)}"])
    if binaries := [column.name for column in program.columns if column.integer]:
        lines += ["Binaries", *_wrapped(binaries)]
    return "\n".join([*lines, "End", ""])


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    line = ""
    for word in words:
        if line and len(line) + len(word) > 90:
            yield line
            line = ""
        line += f" {word}"
    yield line
