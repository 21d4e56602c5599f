"""The checker's near-linear arithmetic against the formulas, taken literally."""

import random
from fractions import Fraction

import pytest
from gmpy2 import mpq

from covercert import Instance, duals, facts, solve
from covercert.generate import random_instance
from covercheck.certificate import Dual, Term
from covercheck.conditions import binary
from covercheck.errors import Rejected
from covercheck.kernel.weights import common_scale, weigh
from support import ALGORITHMS, q, small, table


def inequality(row, taken):
    """b_i(A), and a_ij(A) for every j, with 0 inside A."""
    a, b = row
    r = max(0, b - sum(a[j] for j in taken))
    return r, [0 if j in taken else min(size, r) for j, size in enumerate(a)]


def random_dual(instance, rng):
    n, m = len(instance.costs), len(instance.rows)
    order, terms = tuple(rng.sample(range(n), rng.randint(0, n))), []
    for _ in range(rng.randint(0, 3 * m)):
        i, k, written = (
            rng.randrange(m),
            rng.randint(0, len(order)),
            rng.sample(range(n), rng.randint(0, n)),
        )
        y = mpq(rng.randint(0, 5), rng.choice([1, 1, 2, 3**40]))
        terms.append(
            Term(i, 0, y)
            if instance.continuous
            else rng.choice([Term(i, k, y), Term(None, k, y), Term(i, tuple(written), y)])
        )
    return Dual(tuple(terms), order, mpq(rng.randint(0, 3), 7))


@pytest.mark.parametrize("problem", ["cip", "pclp"])
def test_worths_and_loads(problem):
    for seed in range(150):
        instance = small(seed, problem)
        dual, rows = random_dual(instance, random.Random(seed)), table(instance)
        worth, load = [0] * len(rows), [0] * len(instance.costs)
        for which, taken, y in dual.terms:
            for i in range(len(rows)) if which is None else [which]:
                r, sizes = inequality(
                    rows[i], dual.order[:taken] if isinstance(taken, int) else taken
                )
                multiplier = 0 if not r else q(y) / r if which is None else q(y)
                worth[i] += r * multiplier
                load = [
                    w + a * multiplier
                    for w, a in zip(load, rows[i][0] if instance.continuous else sizes, strict=True)
                ]
        weights, (our_worth, our_load) = weigh(instance, dual), duals.weigh(instance, dual)
        scale = q(weights.scale)
        assert [q(weights.worth.get(i, 0)) / scale for i in range(len(rows))] == worth
        assert [q(weights.load.get(j, 0)) / scale for j in range(len(load))] == load
        assert q(weights.z) / scale == q(dual.z)
        assert ([q(our_worth.get(i, 0)) for i in range(len(rows))], list(map(q, our_load))) == (
            worth,
            load,
        )


def failure(check, *arguments):
    try:
        return None if check(*arguments, "name") == "name" else "misnamed"
    except Rejected as rejection:
        return str(rejection)


def test_slackness_of_one_row_and_of_all_rows():
    for seed in range(120):
        instance, rng = small(seed, "cip"), random.Random(seed)
        rows, n = table(instance), len(instance.costs)
        picks = rng.sample(range(n), rng.randint(0, n))
        for k in range(len(picks) + 1):
            shares = []
            for i, row in enumerate(rows):
                r, sizes = inequality(row, picks[:k])
                covered, factor = sum(sizes[j] for j in picks), rng.randint(1, 2)
                where = f"row {instance.row_name(i)}, A = the first {k} picks"
                expected = (
                    f"name: {where}: {covered} > {factor} * {r}" if covered > factor * r else None
                )
                steps = {rng.choice([i, None]): [k]}
                assert (
                    failure(binary._row_slackness, instance, picks, steps, [i], factor) == expected
                )
                shares += [covered / r] if r else []
            mean = sum(shares) / len(shares) if shares else 0
            assert failure(binary._joint_slackness, instance, picks, [k], mpq(mean)) is None
            below = mean - Fraction(1, 10**9)
            expected = (
                f"name: A = the first {k} picks: {sum(shares)} > {below} * {len(shares)}"
                if shares
                else None
            )
            assert failure(binary._joint_slackness, instance, picks, [k], mpq(below)) == expected


def test_a_common_denominator_is_used_only_while_it_stays_short():
    assert common_scale([mpq(1, 6), 3, mpq(3, 4)]) == 12
    assert common_scale([mpq(k, 3**900) for k in range(1, 50)]) == 3**900
    assert common_scale([mpq(1, d) for d in range(1, 1000)]) == 1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_honest_runs_pass_with_the_figures_that_the_solver_expects(algorithm):
    problem = ALGORITHMS[algorithm]
    instances = [small(seed, problem) for seed in range(50)] + [
        random_instance(problem, seed, 10, 8) for seed in range(3)
    ]
    instances += [Instance([], domain=instances[0].domain)]
    for instance in instances:
        result = solve(instance, algorithm)
        assert result.status in ("verified", "infeasible"), result.reason
        if result:
            assert result.guarantee == facts.guarantees(instance).get(algorithm)
            assert result.run_cost == result.cost
            assert result.ratio * result.lower_bound == result.cost
            assert (
                facts.round_up(result.dual_value, facts.grain(instance)) == result.lower_bound
                or "enumerate" in algorithm
            )
            assert result.run is None or result.run.value == result.dual_value
