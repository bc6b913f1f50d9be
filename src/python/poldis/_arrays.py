"""From anything array-like to what the extension reads. No value is changed on the way."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_READ_AS_THEY_ARE = [np.dtype(name) for name in ("float64", "float32", "int64", "int32")]


def is_awkward(value: object) -> bool:
    return any(kind.__module__.startswith("awkward.") for kind in type(value).__mro__)


def plain(name: str, value: Any) -> Array:
    """Return a rectangular NumPy array without missing values."""
    try:
        array = np.asanyarray(value.to_numpy() if is_awkward(value) else value)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is not a rectangular array of numbers") from error
    if np.ma.is_masked(array):
        raise ValueError(f"{name} has masked or missing values. Leave those events out, or fill the values in")
    # Such as astropy's and Pint's, which NumPy would strip in silence.
    if getattr(value, "unit", None) is not None or getattr(value, "units", None) is not None:
        raise TypeError(f"{name} has a unit. Give plain numbers, in GeV")
    return np.asarray(array)


def reals(name: str, value: Any) -> Array:
    array = plain(name, value)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must hold real numbers, and has the type {array.dtype}")
    if array.dtype in _READ_AS_THEY_ARE:
        return np.require(array, requirements="A")
    converted = array.astype(np.float64)
    if array.dtype.itemsize > converted.dtype.itemsize and not np.array_equal(converted, array, equal_nan=True):
        raise TypeError(f"{name} would lose digits in double precision. Convert it with astype(float)")
    return converted


def codes(name: str, value: Any) -> Array:
    array = reals(name, value)
    if array.dtype.kind == "f":
        whole = np.isfinite(array) & (array == np.rint(array))
        if not whole.all():
            raise ValueError(f"{name} must hold whole numbers, and has {array[~whole].flat[0]}")
    return array


def common_index(given: Mapping[str, object]) -> Any:
    """Return the index of the pandas columns among these, or None if there are none.

    Columns whose rows are not the same are refused, for they would be paired by position.
    """
    indexes: list[tuple[str, Any]] = [(name, getattr(value, "index", None)) for name, value in given.items()]
    indexes = [(name, index) for name, index in indexes if hasattr(index, "equals")]
    for name, index in indexes[1:]:
        if not index.equals(indexes[0][1]):
            raise ValueError(f"{name} has another index than {indexes[0][0]}. Align the two, or give their values")
    return indexes[0][1] if indexes else None


def labelled(array: Array, index: Any) -> Any:
    """Return the array as a pandas Series with this index, unless the index only counts from 0."""
    if index is None or array.ndim != 1:
        return array
    pandas = import_module("pandas")
    return array if index.equals(pandas.RangeIndex(len(array))) else pandas.Series(array, index, copy=False)


def common_shape(arrays: Mapping[str, Array]) -> tuple[int, ...]:
    """Return the shape of all that are not scalars. Scalars alone make one event."""
    shapes = [(name, array.shape) for name, array in arrays.items() if array.ndim > 0]
    for name, shape in shapes[1:]:
        if shape != shapes[0][1]:
            raise ValueError(f"{name} has the shape {shape}, but {shapes[0][0]} has {shapes[0][1]}")
    return shapes[0][1] if shapes else (1,)
