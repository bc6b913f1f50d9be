"""The branches of HepMC3's ROOT tree, through uproot. What they mean is the extension's business."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array

try:
    import awkward as ak
    import uproot
except ImportError as error:
    raise ImportError("reading a ROOT file needs uproot. Install it with: pip install uproot") from error

_TREE = "hepmc3_tree"
_AT_ONCE = 5000
# Before the elements of each std::vector, ROOT stores its size in bytes, its version and its length.
_VECTOR_HEADER = 10

Branch = tuple[Array, Array]


class Entries(NamedTuple):
    numbers: Array
    units: Array
    wholes: list[Branch]
    reals: list[Branch]
    texts: list[Branch]


def _read(tree: Any, start: int) -> Entries:
    def array(name: str, interpretation: Any = None) -> Any:
        # GenRunInfo has attributes under the same names.
        branch = tree["hepmc3_event"][name] if tree["hepmc3_event"].branches else tree[name]
        return branch.array(interpretation, entry_start=start, entry_stop=start + _AT_ONCE, array_cache=None)

    def jagged(lists: Any, dtype: str) -> Branch:
        offsets = np.concatenate([[0], np.cumsum(ak.num(lists).to_numpy())]).astype(np.int64)
        return offsets, np.ascontiguousarray(ak.flatten(lists).to_numpy(), dtype)

    def particles(name: str, dtype: str) -> Branch:
        return jagged(array(f"particles.{name}"), dtype)

    def vectors(name: str, dtype: str) -> Branch:
        # Strings are taken as bytes: an event has dozens, and few of them matter.
        return jagged(array(name, uproot.AsJagged(uproot.AsDtype(f">{dtype}"), _VECTOR_HEADER)), dtype)

    momenta = [particles(f"momentum.m_v{k}", "f8") for k in range(1, 5)]
    links = [vectors(name, "i4") for name in ("links1", "links2", "attribute_id")]
    return Entries(
        numbers=np.ascontiguousarray(array("event_number").to_numpy(), "i4"),
        units=np.ascontiguousarray(array("momentum_unit").to_numpy(), "i4"),
        wholes=[particles("pid", "i4"), particles("status", "i4"), *links],
        reals=[*momenta, particles("mass", "f8"), vectors("weights", "f8")],
        texts=[vectors("attribute_name", "u1"), vectors("attribute_string", "u1")],
    )


def entries(path: str) -> Iterator[Entries]:
    try:
        # Given a name, uproot would take a colon in it for the start of an object's.
        with open(path, "rb") as stream, uproot.open(stream) as file:
            tree = file[_TREE]
            for start in range(0, tree.num_entries, _AT_ONCE):
                yield _read(tree, start)
    except uproot.KeyInFileError as error:
        raise OSError(
            f"{path}: has no {error.key}, and so is not in HepMC3's layout. "
            "Read its branches with uproot, and give them to weigh() by keyword"
        ) from None
    except Exception as error:
        raise OSError(f"{path}: is damaged, or uproot cannot read it: {error}") from error
