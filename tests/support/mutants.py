"""The plain algorithms once more, each with a switch for the slips that people make in them.

With no slip each is right. `MUTANTS` has every slip with the class, the claim that it breaks, and
a witness: its costs, rows and p. A row is a list of columns, or (sizes by column, demand).
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations

from covercert import Instance, plain
from support import q


def lines(instance):
    rows = instance.rows
    return [(dict(rows.entries(i)), rows.demands[i]) for i in range(len(rows))]


def residual(row, chosen):
    sizes, demand = row
    return max(0, demand - sum(a for j, a in sizes.items() if j in chosen))


def answer(chosen):
    return dict.fromkeys(chosen, 1)


def row_by_row(slip, instance):
    """Chapter 2. On a graph it is the local ratio algorithm."""
    rows, reduced, chosen = lines(instance), list(map(q, instance.costs)), []
    if slip != "rows as they come":
        rows.sort(key=lambda row: len(row[0]), reverse=slip == "densest row first")
    for row in rows:
        if slip == "reduced costs reset for each row":
            reduced = list(map(q, instance.costs))
        while b := residual(row, chosen):
            cap = {"no cap": 10**9, "cap at the whole demand": row[1]}.get(slip, b)
            rates = {j: min(a, cap) for j, a in row[0].items() if j not in chosen}
            s = min(rates, key=lambda j: reduced[j] / rates[j])
            if slip == "pick by cost":
                s = min(rates, key=lambda j: q(instance.costs[j]) / rates[j])
            if slip == "pick without dividing":
                s = min(rates, key=reduced.__getitem__)
            if slip == "pick by rounded quotient":
                s = min(rates, key=lambda j: reduced[j] // rates[j])
            y = reduced[s] / rates[s]
            if slip == "integer division":
                y = y // 1
            if slip == "dual from the original cost":
                y = q(instance.costs[s]) / rates[s]
            for j, rate in rates.items():
                if slip == "charge without the rate":
                    rate = 1
                if slip == "charge the uncapped size":
                    rate = row[0][j]
                if slip != "never lower reduced costs" and (slip != "charge the pick" or j == s):
                    reduced[j] -= rate * y
            chosen.append(s)
            if slip == "one pick a row":
                break
    return answer(chosen)


def all_rows(slip, instance, guess=(), free=None):
    """PD of chapters 3 and 4, or None if the free columns do not suffice."""
    rows, reduced, chosen = lines(instance), list(map(q, instance.costs)), list(guess)
    p = 0 if slip == "budget ignored" else instance.violations
    p = {"one row too many": max(0, p - 1), "one row too few": p + 1}.get(slip, p)
    while len(unmet := [row for row in rows if residual(row, chosen)]) > p:
        rates = {}
        for row in rows if slip == "met rows still rise" else unmet:
            b = residual(row, chosen) or row[1]
            for j, a in row[0].items():
                if j not in chosen and (free is None or j in free):
                    share = Fraction(a if slip == "no cap" else min(a, b), b)
                    rates[j] = share + (0 if slip == "rates overwritten" else rates.get(j, 0))
        if not rates:
            return None
        times = {j: reduced[j] / rate for j, rate in rates.items()}
        s = min(times, key=times.__getitem__)
        for j, rate in rates.items():
            reduced[j] -= 0 if slip == "never lower reduced costs" else rate * times[s]
        chosen.append(s)
        if slip == "take all that are nearly tight":
            chosen += [j for j in rates if j != s and 10 * reduced[j] <= instance.costs[j]]
    return answer(chosen)


def cheapest(instance, covers):
    found = [cover for cover in covers if cover is not None]
    return min(found, key=lambda cover: sum(instance.costs[j] for j in cover), default=None)


def enumeration(slip, instance):
    costs, columns, covers = instance.costs, range(len(instance.costs)), []
    for size in range(1 if slip == "no guess" else 3):
        for guess in combinations(columns, size):
            free = {j for j in columns if all(costs[j] <= costs[g] for g in guess)}
            covers.append(all_rows(slip, instance, guess, free))
    return cheapest(instance, covers)


def partial_enumeration(slip, instance):
    order = sorted(range(len(instance.costs)), key=instance.costs.__getitem__)
    if slip == "columns not sorted":
        order.sort()
    covers = [] if slip == "no empty cover" else [all_rows(slip, instance, (), ())]
    for h, j in enumerate(order):
        covers.append(all_rows(slip, instance, (j,), order[:h]))
    if slip == "no guess":
        return all_rows(slip, instance)
    if slip == "first feasible guess":
        return next(cover for cover in covers if cover is not None)
    return cheapest(instance, covers) if any(c is not None for c in covers) else answer(order)


def greedy(slip, instance):
    """Chvatal's."""
    every = [set(sizes) for sizes, _ in lines(instance)]

    def price(j):
        cost = q(instance.costs[j])
        gain = sum(j in row for row in (every if slip == "gains never updated" else left))
        wrong = {
            "costs ignored": -gain,
            "integer division": cost // gain,
            "difference for quotient": cost - gain,
        }
        return wrong.get(slip, cost / gain)

    left, chosen = every, []
    while left:
        chosen.append(min(sorted(set().union(*left)), key=price))
        left = [row for row in left if chosen[-1] not in row]
    return answer(chosen)


def cheapest_rows(slip, instance):
    costs, offers, x = list(map(q, instance.costs)), [], {}
    for sizes, demand in lines(instance):
        _, j = min((costs[j] / (1 if slip == "column by cost" else a), j) for j, a in sizes.items())
        amount = q(demand) / sizes[j]
        offers.append((costs[j] * amount / (demand if slip == "demand left out" else 1), j, amount))
    for _, j, amount in sorted(offers)[: max(0, len(offers) - instance.violations)]:
        x[j] = amount + x.get(j, 0)
    return x


def lp_rounding(slip, instance):
    x = {j: q(value) for j, value in plain.lp_rounding(instance).solution.items()}
    if slip == "rounded up":
        return {j: -(-value // 1) for j, value in x.items()}
    return {
        j: value * (instance.violations + 1 if slip == "scaled twice" else 1)
        for j, value in x.items()
    }


@dataclass(frozen=True)
class Mutant:
    algorithm: Callable
    slip: str
    problem: str
    ratio: str
    witness: Instance

    @property
    def solver(self):
        return partial(self.algorithm, self.slip)


def mutant(algorithm, slip, problem, ratio, costs, rows, p):
    rows = [(dict.fromkeys(row, 1), 1) if isinstance(row, list) else row for row in rows]
    domain = "continuous" if problem == "pclp" else "binary"
    return Mutant(
        algorithm, slip, problem, ratio, Instance(costs, rows, violations=p, domain=domain)
    )


# fmt: off
_TABLE = [
    (row_by_row, "never lower reduced costs", "vertex-cover", "theorem",
     [1, 1, 1, 1], [[0, 3], [1, 3], [2, 3]], 0),
    (row_by_row, "pick by cost", "vertex-cover", "theorem",
     [1, 1, 1, 1], [[0, 3], [1, 3], [2, 3]], 0),
    (row_by_row, "charge the pick", "vertex-cover", "theorem",
     [1, 1, 1, 1], [[0, 3], [1, 3], [2, 3]], 0),
    (row_by_row, "dual from the original cost", "vertex-cover", "theorem",
     [8, 4, 1, 7], [[0, 3], [0, 1], [1, 2]], 0),
    (row_by_row, "no cap", "knapsack", "theorem",
     [1, 6, 1, 1, 1], [({0: 23, 1: 6, 2: 20, 3: 6, 4: 1}, 50)], 0),
    (row_by_row, "cap at the whole demand", "knapsack", "theorem",
     [1, 6, 1, 1, 1], [({0: 23, 1: 6, 2: 20, 3: 6, 4: 1}, 50)], 0),
    (row_by_row, "never lower reduced costs", "knapsack", "theorem",
     [1, 1, 1, 2, 2, 1, 5], [({0: 2, 1: 3, 2: 6, 3: 2, 4: 2, 5: 2, 6: 12}, 18)], 0),
    (row_by_row, "pick without dividing", "knapsack", "theorem",
     [4, 1, 1, 1], [({0: 8, 1: 1, 2: 3, 3: 5}, 8)], 0),
    (row_by_row, "pick by rounded quotient", "knapsack", "theorem", [2, 1], [({0: 3, 1: 4}, 4)], 0),
    (row_by_row, "integer division", "knapsack", "theorem",
     [1, 1, 1, 2, 2, 1, 5], [({0: 2, 1: 3, 2: 6, 3: 2, 4: 2, 5: 2, 6: 12}, 18)], 0),
    (row_by_row, "charge without the rate", "knapsack", "theorem",
     [1, 1, 1, 1, 3], [({0: 2, 1: 1, 2: 1, 3: 1, 4: 6}, 6)], 0),
    (row_by_row, "charge the uncapped size", "knapsack", "theorem",
     [16, 1, 1, 1, 4, 4], [({0: 4, 1: 1, 2: 3, 3: 2, 4: 1, 5: 1}, 8)], 0),
    (row_by_row, "densest row first", "mkpfc", "theorem",
     [1, 1, 1, 1, 1], [({0: 1, 1: 1, 2: 1, 3: 1, 4: 1}, 2), [2], [3, 4], [4]], 0),
    (row_by_row, "rows as they come", "mkpfc", "theorem",
     [1, 1, 1, 1, 1], [({0: 1, 1: 1, 2: 1, 3: 1, 4: 1}, 2), [2], [3, 4], [4]], 0),
    (row_by_row, "reduced costs reset for each row", "mkpfc", "theorem",
     [2, 2, 1], [({0: 1, 1: 3, 2: 1}, 3), [1, 2], [0, 1]], 0),
    (row_by_row, "never lower reduced costs", "set-cover", "theorem",
     [1, 1, 1, 1], [[0, 2], [1, 2], [2, 3]], 0),
    (row_by_row, "pick by cost", "set-cover", "theorem", [1, 1, 1, 1], [[0, 2], [1, 2], [2, 3]], 0),
    (row_by_row, "densest row first", "cip", "row-by-row",
     [1, 1, 1, 1, 1], [({0: 1, 1: 1, 2: 1, 3: 1, 4: 1}, 2), [2], [3, 4], [4]], 0),
    (row_by_row, "rows as they come", "cip", "row-by-row",
     [1, 1, 1, 1, 1], [({0: 1, 1: 1, 2: 1, 3: 1, 4: 1}, 2), [2], [3, 4], [4]], 0),
    (row_by_row, "one pick a row", "cip", "row-by-row", [1, 1], [({0: 1, 1: 1}, 2)], 0),
    (all_rows, "never lower reduced costs", "set-cover", "theorem",
     [4, 7, 15, 5], [[0, 2], [2, 3], [1, 2], [2], [1, 2], [1, 2]], 0),
    (all_rows, "met rows still rise", "set-cover", "theorem",
     [1, 8, 5, 5], [[1, 3], [1, 3], [1], [0, 2], [0, 2]], 0),
    (all_rows, "rates overwritten", "set-cover", "theorem", [2, 4, 3], [[1, 2], [1], [0, 1]], 0),
    (all_rows, "take all that are nearly tight", "set-cover", "theorem", [10, 9], [[0, 1]], 0),
    (all_rows, "no cap", "cip", "theorem", [1, 3], [({0: 1, 1: 4}, 1)], 0),
    (all_rows, "never lower reduced costs", "cip", "theorem",
     [7, 6, 12], [[0, 2], [0, 2], [1, 2], [0, 2], [2]], 0),
    (enumeration, "no guess", "cip", "enumerate", [5, 3], [({0: 3, 1: 2}, 3)], 0),
    (partial_enumeration, "no guess", "pcip", "theorem",
     [44, 5, 21, 154, 1],
     [({2: 1, 3: 1}, 2), [3], ({0: 1, 3: 2, 4: 1}, 2), ({1: 1, 3: 1}, 2)], 3),
    (partial_enumeration, "no empty cover", "pcip", "theorem", [1], [], 0),
    (partial_enumeration, "first feasible guess", "pcip", "theorem",
     [1, 1, 1, 1, 1, 1], [[5], [4, 5], ({0: 1, 1: 1, 2: 5, 3: 1}, 8)], 1),
    (partial_enumeration, "budget ignored", "pcip", "theorem", [1], [[]], 1),
    (partial_enumeration, "one row too many", "pcip", "theorem", [1], [[]], 1),
    (partial_enumeration, "one row too few", "pcip", "theorem", [1], [[0]], 0),
    (partial_enumeration, "no cap", "pcip", "theorem",
     [1, 2, 2, 2], [[0], [3], ({0: 3, 2: 2}, 3), ({2: 5, 3: 5}, 6), ({0: 1, 1: 7}, 1)], 1),
    (greedy, "gains never updated", "set-cover", "greedy", [1, 5, 9], [[1, 2], [0, 2]], 0),
    (greedy, "costs ignored", "set-cover", "greedy", [1, 0], [[0, 1]], 0),
    (greedy, "integer division", "set-cover", "greedy", [1, 1], [[0, 1], [1], [0, 1]], 0),
    (greedy, "difference for quotient", "set-cover", "greedy", [6, 4], [[0, 1], [0]], 0),
    (cheapest_rows, "column by cost", "pclp", "cheapest-rows", [1, 1], [({0: 1, 1: 2}, 1)], 0),
    (cheapest_rows, "demand left out", "pclp", "cheapest-rows", [1, 1], [({1: 2}, 3), [0]], 1),
    (lp_rounding, "rounded up", "pclp", "theorem", [1], [({0: 2}, 1)], 0),
    (lp_rounding, "scaled twice", "pclp", "theorem", [1, 2], [[1], [0, 1]], 1),
    (partial_enumeration, "columns not sorted", "pcip", "theorem",
     [19, 33, 25, 9, 1, 8, 1, 1],
     [({2: 29, 5: 4}, 8), ({1: 5, 6: 23}, 14), ({0: 7, 6: 64}, 73), ({3: 1, 6: 5}, 1)], 1),
]
# fmt: on
MUTANTS = {f"{row[0].__name__}, {row[2]}: {row[1]}": mutant(*row) for row in _TABLE}
