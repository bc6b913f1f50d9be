"""Arrays with a list of values for each event."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Array, is_awkward, reals


def counts_and_values(name: str, value: Any) -> tuple[Array | None, Array]:
    """Return the length of each event's list, and all the values. One number for each event has no lengths."""
    if is_awkward(value) and value.ndim > 1:
        import awkward as ak

        if value.ndim > 2:
            raise ValueError(f"{name} must have a list of numbers for each event, and has {value.ndim} dimensions")
        return reals(name, ak.num(value, axis=1)), reals(name, ak.flatten(value, axis=1))
    is_listed = isinstance(value, list | tuple) or getattr(value, "dtype", None) == np.dtype(object)
    if is_listed and any(hasattr(row, "__len__") for row in value):
        rows = [reals(name, row) for row in value]
        if any(row.ndim != 1 for row in rows):
            raise ValueError(f"{name} must have a list of numbers for each event")
        return np.array([len(row) for row in rows]), np.concatenate(rows)
    array = reals(name, value)
    if array.ndim not in (1, 2):
        raise ValueError(f"{name} must have a number, or a list of numbers, for each event")
    return np.full(len(array), array.shape[1]) if array.ndim == 2 else None, array.reshape(-1)


def offsets(counts: Array) -> Array:
    """Return where each list starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def entries(given: Mapping[str, Any], events: int) -> tuple[Array, Array]:
    """Return the offsets of each event's entries, and the values of all variables, entry after entry.

    A variable with one number for each event is repeated for each entry of the others.
    """
    parts = {name: counts_and_values(name, value) for name, value in given.items()}
    lists = {name: counts for name, (counts, _) in parts.items() if counts is not None}
    common = next(iter(lists.values()), np.ones(events, int))
    for name, (counts, values) in parts.items():
        if (length := len(values if counts is None else counts)) != events:
            raise ValueError(
                f"{name} has the length {length}, but {events} events were weighed. Give a list for each event"
            )
        if counts is not None and not np.array_equal(counts, common):
            raise ValueError(f"{name} has lists of other lengths than {next(iter(lists))}")
    columns = [np.repeat(values, common) if counts is None else values for counts, values in parts.values()]
    return offsets(common), np.column_stack(columns).astype(np.float64, copy=False).reshape(-1)
