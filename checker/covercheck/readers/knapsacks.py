"""Knapsack problems, complemented: a column of the covering problem is an item left out."""

import re
from collections.abc import Iterable, Sequence

from covercheck.errors import InputError, quote
from covercheck.exact import Number, nonnegative, tidy
from covercheck.model import Instance, Objective
from covercheck.readers.graphs import distinct
from covercheck.readers.scanner import Memo, Scanner, Stream, amounts, count, indices, numbered
from covercheck.rows import Rows


def read_plain(scanner: Scanner) -> Instance:
    n, capacity = scanner.record("the header 'items capacity'", 2)
    amount, size, room = amounts(), count(n), nonnegative(capacity)
    items = [[amount[word] for word in scanner.record("'profit weight'", 2)] for _ in range(size)]
    solution = next(scanner.lines(), None)
    if solution and (len(solution) != size or not set(solution) <= {"0", "1"}):
        raise InputError(f"only a line of {size} values 0 or 1 may follow the {size} items")
    scanner.finish()
    return _one_knapsack(items, room)


def read_pisinger(scanner: Scanner) -> list[Instance]:
    instances, amount = [], amounts()
    lines = scanner.lines(lambda line: re.findall(r'[^\s,;"]+', line))

    def line(what: str, size: int, first: str) -> list[str]:
        words = next(lines, [])
        if len(words) != size or words[0].lower() != first:
            found = quote(" ".join(words)) if words else "the end of the file"
            raise InputError(f"expected {what}, found {found}")
        return words[1:]

    for name in lines:
        n, capacity = count(*line("'n items'", 2, "n")), amount[line("'c capacity'", 2, "c")[0]]
        line("'z optimum'", 2, "z")
        line("'time seconds'", 2, "time")
        records = (line(f"'{j + 1},profit,weight,x'", 4, str(j + 1)) for j in range(n))
        items = [(amount[profit], amount[weight]) for profit, weight, _ in records]
        line("'-----'", 1, "-----")
        instances.append(_one_knapsack(items, capacity, name=" ".join(name)))
    return instances


def read_hifi(scanner: Scanner) -> Instance:
    header = "the header 'items conflicts capacity'"
    scanner.record(header, 3)
    stream, amount = Stream(scanner), amounts()
    (n, m), capacity = stream.take(2, Memo(count), header), stream.take(1, amount, header)
    profits, weights = stream.take(n, amount, "a profit"), stream.take(n, amount, "a weight")
    ends = stream.take(2 * m, indices("item", n), "a conflict")
    stream.finish()
    return _complement(profits, [weights], capacity, zip(ends[::2], ends[1::2], strict=True))


def read_ampl(scanner: Scanner) -> Instance:
    lines = scanner.lines(re.compile(r":=|[:;]|[^\s:;]+").findall)
    scanner.comments = ("#",)
    words = (word for line in lines for word in line)

    def word() -> str:
        if (found := next(words, None)) is None:
            raise InputError("the file ends before the ';' that closes the set E")
        return found

    def expect(phrase: str) -> None:
        for wanted in phrase.split():
            if (found := word()).lower() != wanted.lower():
                raise InputError(f"expected {quote(phrase)}, found {quote(found)}")

    expect("param n :=")
    n, amount = count(word()), amounts()
    expect("; param c :=")
    capacity, items = amount[word()], []
    expect("; param : V : p w :=")
    for j in range(n):
        expect(str(j))
        items.append((amount[word()], amount[word()]))
    expect("; set E :=")
    item = indices("item", n, first=0)
    conflicts = [(item[first], item[word()]) for first in iter(word, ";")]
    if (rest := [found.lower() for found in words]) not in ([], ["end", ";"]):
        raise InputError(f"{quote(rest[0])} comes after the set E")
    return _one_knapsack(items, capacity, conflicts, first=0)


def read_mknap(scanner: Scanner) -> list[Instance]:
    stream, counts, amount, parts = Stream(scanner), Memo(count), amounts(), []
    for _ in range(stream.one(counts, "the number of instances")):
        n, m = stream.take(2, counts, "'items knapsacks optimum'")
        stream.one(amount, "the optimum")
        profits = stream.take(n, amount, "a profit")
        weights = stream.take(n * m, amount, "a weight")
        capacities = stream.take(m, amount, "a capacity")
        parts.append((profits, [weights[i * n : (i + 1) * n] for i in range(m)], capacities))
    stream.finish()  # before anything is built: files of other formats read far as this one
    return [_complement(*part) for part in parts]


def _one_knapsack(
    items: Sequence[Sequence[Number]],
    capacity: Number,
    conflicts: Iterable[Sequence[int]] = (),
    first: int = 1,
    name: str = "",
) -> Instance:
    profits, weights = [profit for profit, _ in items], [weight for _, weight in items]
    return _complement(profits, [weights], [capacity], conflicts, first, name)


def _complement(
    profits: Sequence[Number],
    weights: Sequence[Sequence[Number]],
    capacities: Sequence[Number],
    conflicts: Iterable[Sequence[int]] = (),
    first: int = 1,
    name: str = "",
) -> Instance:
    """With y = 1 - x, `w.x <= capacity` is `w.y >= sum(w) - capacity`, and a conflict an edge."""
    excess = [sum(row) - capacity for row, capacity in zip(weights, capacities, strict=True)]
    rows = Rows.of([dict(enumerate(w)) for w in weights], [tidy(b) if b > 0 else 0 for b in excess])
    return Instance(
        profits,
        rows + Rows.of_edges(distinct(conflicts)),
        columns=numbered(len(profits), first),
        row_names=["capacity"] if len(rows) == 1 else [f"capacity{i}" for i in numbered(len(rows))],
        name=name,
        objective=Objective(tidy(sum(profits)), maximise=True, complemented=True),
    )
