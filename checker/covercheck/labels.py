"""The user's own labels for columns and rows, and values that are given by label.

pandas is known by the shape of its objects, since it may not be imported here.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, cast

from covercheck.errors import InputError, quote

Labels = Sequence[Hashable]


def is_series(value: object) -> bool:
    return all(hasattr(value, name) for name in ("index", "items", "dtype"))


def is_many(value: object) -> bool:
    """Whether it is several values, and not one that is meant for all."""
    is_scalar_array = getattr(value, "ndim", None) == 0
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and not is_scalar_array
    )


def of_index(index: Any) -> list[Hashable] | None:
    """The labels of a pandas index, or None if it only numbers its places, in any order."""
    labels: list[Hashable] = index.tolist()
    is_places = all(type(k) is int for k in labels) and set(labels) == set(range(len(labels)))
    return None if is_places else labels


def carried_by(values: Any) -> list[Hashable] | None:
    if isinstance(values, Mapping):
        return None if set(values) == set(range(len(values))) else list(values)
    return of_index(values.index) if is_series(values) else None


def aligned(values: Any, labels: Labels, default: object = None, spare: bool = True) -> Any:
    """A mapping or a Series as a list in the order of the labels. Anything else is left as it is.

    Without labels it goes by place. A label that it lacks gets the `default`, if there is one.
    Unless `spare`, it may have no others.
    """
    if not (isinstance(values, Mapping) or is_series(values)):
        return values
    if is_series(values):
        # Through the array, since pandas would turn a float32 into a longer float.
        array = values.to_numpy()
        keys, items = values.index.tolist(), list(array * 1 if array.dtype.kind == "b" else array)
    else:
        keys, items = list(values), list(values.values())
    labels = labels or range(len(keys))
    by_label = dict(zip(keys, items, strict=True))
    if len(by_label) < len(keys):
        raise InputError(f"the label {quote(Counter(keys).most_common(1)[0][0])} is repeated")
    missing = [label for label in labels if label not in by_label]
    has_no_labels = is_series(values) and keys == list(range(len(labels)))
    if missing and has_no_labels:
        return items
    if missing and default is None:
        raise InputError(f"it has nothing for the label {quote(missing[0])}")
    if not spare and (others := by_label.keys() - set(labels)):
        raise InputError(f"nothing else has the label {quote(min(others, key=repr))}")
    return [by_label.get(label, default) for label in labels]


def is_text(labels: Iterable[object]) -> bool:
    """As those of every file are. A million of them are then not looked at one by one."""
    return set(map(type, labels)) <= {str}


def names_of(labels: Labels) -> tuple[str, ...]:
    """Each as text. Where two would read alike, as 1 and "1" do, the text keeps its quotes."""
    if is_text(labels):
        return cast(tuple[str, ...], tuple(labels))
    names = list(map(str, labels))
    if len(set(names)) < len(set(labels)):
        counts = Counter(names)
        names = [
            repr(k) if counts[name] > 1 else name for k, name in zip(labels, names, strict=True)
        ]
    return tuple(names)


def in_order(items: Iterable[Hashable]) -> list[Hashable]:
    """The order of a set differs from run to run, and the digest must not."""
    listed: list[Any] = list(items)
    if not isinstance(items, set | frozenset):
        return listed
    is_comparable = set(map(type, listed)) in ({int}, {str})
    return sorted(listed) if is_comparable else sorted(listed, key=_spelling)


def _spelling(label: object) -> str:
    if isinstance(label, frozenset):
        return repr(sorted(map(_spelling, label)))
    return repr(label)
