"""A dictionary of arrays that notices when they are no longer the ones it was made with."""

from collections.abc import Iterable
from typing import Any

from ._arrays import Array


class Columns(dict[str, Array]):
    """The arrays are read-only. Others may be added beside them."""

    def __init__(self, columns: Iterable[tuple[str, Array]]) -> None:
        super().__init__(columns)
        for array in self.values():
            array.flags.writeable = False
        self._original = dict(self)

    def _check_unchanged(self, name: str) -> None:
        for key, array in self._original.items():
            if self.get(key) is not array:
                raise ValueError(f"the column {key} of {name} was replaced or removed, which would have no effect")

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
