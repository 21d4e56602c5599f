"""The main algorithms of chapters 3 and 4, and the tree that proves their guarantee."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

from covercert import facts
from covercert.answer import Answer, Bound
from covercert.budget import Budget
from covercert.runs import Run, as_dual
from covercert.thesis.all_rows import Table, raise_all_rows, without_z
from covercert.thesis.guesses import Guess, Guesses, contenders, guesses_of
from covercheck.certificate import ColumnBranch, DualLeaf, InfeasibleLeaf, Node, PrimalDualRun
from covercheck.exact import Number
from covercheck.model import Instance
from covercheck.report import decimal

_CHUNK, _WAVE = 32, 1024


@dataclass
class _Enumeration:
    """`best` is the run of the leading guess, and `root` the run with nothing guessed."""

    instance: Instance
    table: Table
    guesses: Guesses
    factor: Number
    grain: Number
    budget: Budget
    root: Run
    best: Run
    cost: Number
    tried: int = 1

    def offer(self, run: Run | None) -> None:
        if run and _merit(self.table, self.guesses, run) < self.merit():
            self.best, self.cost = run, _merit(self.table, self.guesses, run)[0]

    def merit(self) -> tuple[Number, tuple[int, Guess]]:
        return self.cost, self.guesses.precedence(self.best.guess)

    def proves(self, value: Number) -> bool:
        return self.cost <= self.factor * facts.round_up(value, self.grain)


def enumerate_guesses(
    instance: Instance,
    table: Table,
    root: Run,
    algorithm: str,
    k: int,
    exhaustive: bool,
    budget: Budget,
    executor: Executor | None,
) -> Answer:
    """`root` is the complete run on the whole instance. Unless `exhaustive`, stop when proved."""
    guesses = guesses_of(instance, k, algorithm == "partial-enumerate")
    first = root
    if guesses.partial and root.steps:
        # The dearest column of a known cover is a guess whose subproblem is feasible.
        guess = (max(root.picks, key=guesses.rank.__getitem__),)
        first = _best_of(table, guesses, [guess]) or root
    factor, cost = facts.guarantees(instance, k)[algorithm], _merit(table, guesses, first)[0]
    state = _Enumeration(
        instance, table, guesses, factor, facts.grain(instance), budget, root, first, cost
    )
    if exhaustive and root.steps:
        _try_all(state, executor)
    bound = _prove(state, counted=not exhaustive)
    counts = state.tried, max(state.tried, guesses.count())
    if bound is None:
        cheapest = min(state.best, root, key=lambda run: _merit(table, guesses, run)[0])
        return Answer(facts.cover(cheapest.picks), _root_bound(state), guesses=counts)
    best = state.best if guesses.partial else without_z(state.best)
    run = PrimalDualRun(as_dual(best), len(best.guess), None if guesses.partial else k)
    return Answer(facts.cover(best.picks), bound, algorithm, run, best, counts)


def _merit(table: Table, guesses: Guesses, run: Run) -> tuple[Number, tuple[int, Guess]]:
    return sum(table.costs[j] for j in run.picks), guesses.precedence(run.guess)


def _best_of(table: Table, guesses: Guesses, chunk: Iterable[Guess]) -> Run | None:
    runs = filter(None, (raise_all_rows(table, guess, guesses.free(guess)) for guess in chunk))
    return min(runs, key=partial(_merit, table, guesses), default=None)


def _try_all(state: _Enumeration, executor: Executor | None) -> None:
    """Run the guesses in waves. The leader changes only between two waves, so that the same
    guesses are run on any number of workers."""
    from covercert.lp.root import solve_root

    instance, budget, guesses = state.instance, state.budget, state.guesses
    lp, proposal = solve_root(instance, facts.cover(state.best.picks), budget)
    dual = lp.relaxation.exact(proposal.estimate, 1e-9)
    work, total, first = partial(_best_of, state.table, guesses), guesses.count(), state.best.guess

    def run_wave(wave: Sequence[Guess]) -> None:
        size = _CHUNK if executor else 1
        chunks = [wave[start : start + size] for start in range(0, len(wave), size)]
        runs = executor.map(work, chunks) if executor and len(chunks) > 1 else map(work, chunks)
        for chunk, run in zip(chunks, runs, strict=True):
            state.offer(run)
            state.tried += len(chunk)
            budget.doing = (
                f"ran {state.tried:,} of {_rough(total)} guesses, cost {_rough(state.cost)}"
            )
            if budget.spent():
                return

    wave: list[Guess] = []
    for guess in contenders(
        instance, state.table, guesses, dual, lambda: (state.cost, state.best.guess)
    ):
        if budget.spent():
            return
        if guess and guess != first:
            wave.append(guess)
        if len(wave) > min(state.tried // 4, _WAVE):
            run_wave(wave)
            wave = []
    run_wave(wave)


def _prove(state: _Enumeration, counted: bool) -> Bound | None:
    """Branch on the columns from the dearest down, as far as needed. None if the budget ends.

    A node that has just fixed a column to 1 is a guess. With k columns guessed it always closes,
    since the guess's cost plus its dual is at least its cover's cost over the guarantee.
    """
    table, guesses, budget = state.table, state.guesses, state.budget
    proof, values = list[Node](), list[Number]()
    stack: list[tuple[Guess, int, bool]] = [((), len(guesses.order), False)]
    while stack and not budget.cut and not state.proves(state.root.value):
        if budget.spent():
            break
        ones, size, is_guess = stack.pop()
        free = guesses.order[:size]
        run = raise_all_rows(table, ones, guesses.free(ones) if is_guess else free)
        if is_guess:
            state.offer(run)
            state.tried += counted
        if run is None:
            rows = facts.unmet_rows(state.instance, facts.cover([*ones, *free]))
            proof.append(InfeasibleLeaf(tuple(rows[: table.violations + 1])))
        elif state.proves(value := run.value + sum(table.costs[j] for j in ones)):
            proof.append(DualLeaf(as_dual(run if guesses.partial else without_z(run))))
            values.append(value)
        else:
            proof.append(ColumnBranch(free[-1]))
            stack += (ones, size - 1, False), (tuple(sorted((*ones, free[-1]))), size - 1, True)
    if budget.cut:
        return None
    return _root_bound(state) if stack else Bound(min(values), tuple(proof))


def _root_bound(state: _Enumeration) -> Bound:
    root = state.root if state.guesses.partial else without_z(state.root)
    return Bound(root.value, (DualLeaf(as_dual(root)),))


def _rough(value: Number) -> str:
    return decimal(value, up=True)
