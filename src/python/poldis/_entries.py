"""Records of particles as the extension takes them, whatever they were read from."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ._arrays import Array
from ._jagged import offsets

# Where each entry's values start and the last one's end, and all the values.
Jagged = tuple[Array, Array]
# HepMC3's codes of the momenta's unit.
UNITS = {"MeV": 0, "GeV": 1}


class TreeAttributes(NamedTuple):
    """HepMC3's attributes. The names and the texts are bytes, as ROOT stores strings."""

    ids: Jagged
    names: Jagged
    texts: Jagged


class PodioAttributes(NamedTuple):
    """The keys and the lists of an entry's parameters, as ROOT stores them after a header of so many bytes."""

    strings: list[Jagged]
    doubles: list[Jagged]
    header: int


class Entries(NamedTuple):
    """Consecutive events. The two `links` are, by their kind:

    vertices   HepMC3's links1 and links2
    parents    how many parents each particle has, and the places of all those, from 0
    jetset     each particle's line and its parent's, from 1. `weights` then holds LUND's event lines
    """

    units: list[int]
    codes: Jagged
    statuses: Jagged
    momenta: list[Jagged]
    energies: Jagged | None
    masses: Jagged | None
    kind: Literal["vertices", "parents", "jetset"]
    links: list[Jagged]
    weights: Jagged
    numbers: list[int] | None = None
    attributes: TreeAttributes | PodioAttributes | Sequence[tuple[str, list[str]]] = ()
    weight_names: Sequence[str] = ()
    tools: Sequence[str] = ()


def jagged(counts: Any, values: Any, dtype: str) -> Jagged:
    return offsets(counts), np.ascontiguousarray(values, dtype)
