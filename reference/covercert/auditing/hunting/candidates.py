"""The instances that a hunt tries."""

from collections.abc import Iterator

from covercert.generators.classes import belongs
from covercert.generators.worst_cases import FAMILIES
from covercheck import Instance

_FAMILY_SIZES = (2, 4, 8)


def candidates(problem: str, seed: int, examples: int) -> Iterator[Instance]:
    """The worst-case families that belong to the class, and then instances from Hypothesis."""
    for size in _FAMILY_SIZES:
        for family in FAMILIES.values():
            instance = family.build(size)
            if problem == "vertex-cover":
                instance = _its_graph(instance) or instance
            if belongs(instance, problem):
                yield instance
    yield from _drawn(problem, seed, examples)


def _its_graph(instance: Instance) -> Instance | None:
    """The instance with its edges alone, if it has any."""
    supports = enumerate(instance.rows.split(instance.rows.columns))
    edges = [(ends[0], ends[-1]) for i, ends in supports if instance.is_edge(i)]
    return Instance(instance.costs, edges=edges) if edges else None


def _drawn(problem: str, seed: int, examples: int) -> list[Instance]:
    import hypothesis

    from covercert.generators.strategies import instances

    drawn: list[Instance] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(instances(problem))
    def collect(instance: Instance) -> None:
        drawn.append(instance)

    collect()
    return drawn
