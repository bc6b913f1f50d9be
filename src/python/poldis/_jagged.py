"""The values that each event enters in the bins of an asymmetry."""

from typing import Any

import numpy as np

from ._arrays import Array, is_awkward, reals


def _counts_and_values(name: str, value: Any) -> tuple[Array, Array]:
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
    return np.full(len(array), array.shape[1] if array.ndim == 2 else 1), array.reshape(-1)


def entries(name: str, value: Any, events: int) -> tuple[Array, Array]:
    """Return where each event's values start and the last one's end, and all the values."""
    counts, values = _counts_and_values(name, value)
    if len(counts) != events:
        raise ValueError(
            f"{name} has the length {len(counts)}, but {events} events were weighed. Give a list for each event"
        )
    offsets = np.zeros(events + 1, np.int64)
    np.cumsum(counts, out=offsets[1:])
    return offsets, np.ascontiguousarray(values, np.float64)
