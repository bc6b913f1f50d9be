"""A dictionary of arrays that notices when they are no longer the ones it was made with."""

from collections.abc import Iterable
from typing import Any

from ._arrays import Array, labelled


class Columns(dict[str, Array]):
    """The arrays are read-only. Others may be added beside them."""

    def __init__(self, columns: Iterable[tuple[str, Array]], index: Any = None) -> None:
        self._arrays = dict(columns)
        for array in self._arrays.values():
            array.flags.writeable = False
        super().__init__({name: labelled(array, index) for name, array in self._arrays.items()})
        self._original = dict(self)

    def _check_unchanged(self, name: str) -> None:
        for key, array in self._original.items():
            if self.get(key) is not array:
                raise ValueError(f"the column {key} of {name} was replaced or removed, which would have no effect")

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
