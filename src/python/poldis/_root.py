"""The branches of HepMC3's tree and of EDM4hep's, through uproot. What they mean is the extension's business."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import numpy as np

from ._entries import Entries, Jagged, PodioAttributes, TreeAttributes, in_gev, jagged

try:
    import awkward as ak
    import uproot
except ImportError as error:
    raise ImportError("reading a ROOT file needs uproot. Install it with: pip install uproot") from error

_AT_ONCE = 5000
# Before the elements of a std::vector, ROOT stores its size in bytes, its version and its length.
_VECTOR_HEADER = 10
# The keys and the values of a std::map have no length of their own.
_MAP_HEADER = 6


def _jagged(lists: Any, dtype: str) -> Jagged:
    return jagged(ak.num(lists).to_numpy(), ak.flatten(lists).to_numpy(), dtype)


class _Stretch:
    """Some consecutive entries of a tree."""

    def __init__(self, branches: dict[str, Any], start: int) -> None:
        self.branches = branches
        self.start = start

    def array(self, name: str, interpretation: Any = None) -> Any:
        stop = self.start + _AT_ONCE
        return self.branches[name].array(interpretation, entry_start=self.start, entry_stop=stop, array_cache=None)

    def lists(self, name: str, dtype: str) -> Jagged:
        return _jagged(self.array(name), dtype)

    def vectors(self, name: str, dtype: str, header: int = _VECTOR_HEADER) -> Jagged:
        # Strings are taken as bytes: an event has dozens, and few of them matter.
        return _jagged(self.array(name, uproot.AsJagged(uproot.AsDtype(f">{dtype}"), header)), dtype)


def _branches(parent: Any) -> dict[str, Any]:
    """Return the branches by their own names. Of two with one name, the first counts."""
    return {branch.name: branch for branch in reversed(parent.values())}


def _first(branches: dict[str, Any], name: str) -> list[Any]:
    """Return the list that the first entry has in a branch, if there is such a branch."""
    rows = branches[name].array(entry_stop=1).to_list() if name in branches else []
    return list(rows[0]) if rows else []


def _hepmc(tree: Any) -> Iterator[Entries]:
    # GenRunInfo's attributes come after the event's, which have the same names.
    branches = _branches(tree)
    weight_names = _first(branches, "weight_names")
    tools = _first(branches, "tool_name")
    for start in range(0, tree.num_entries, _AT_ONCE):
        own = _Stretch(branches, start)
        yield Entries(
            numbers=np.ascontiguousarray(own.array("event_number").to_numpy(), "i8"),
            units=np.ascontiguousarray(own.array("momentum_unit").to_numpy(), "i4"),
            codes=own.lists("particles.pid", "i4"),
            statuses=own.lists("particles.status", "i4"),
            momenta=[own.lists(f"particles.momentum.m_v{axis}", "f8") for axis in (1, 2, 3)],
            energies=own.lists("particles.momentum.m_v4", "f8"),
            masses=own.lists("particles.mass", "f8"),
            kind="vertices",
            links=[own.vectors("links1", "i4"), own.vectors("links2", "i4")],
            weights=own.vectors("weights", "f8"),
            attributes=TreeAttributes(
                own.vectors("attribute_id", "i4"),
                own.vectors("attribute_name", "u1"),
                own.vectors("attribute_string", "u1"),
            ),
            weight_names=weight_names,
            tools=tools,
        )


def _parameters(own: _Stretch, kind: str) -> list[Jagged]:
    """Return the keys and the values of the entries' parameters of one kind, in podio's newer or older layout."""
    if f"GP{kind}Keys" in own.branches:
        return [own.vectors(f"GP{kind}{part}", "u1") for part in ("Keys", "Values")]
    return [own.vectors(f"_{kind.lower()}Map.{part}", "u1", _MAP_HEADER) for part in ("first", "second")]


def _header_weights(own: _Stretch) -> Jagged:
    """Return the weights that count if the parameters have none."""
    if "_EventHeader_weights" in own.branches:
        listed = own.vectors("_EventHeader_weights", "f8")
        if np.diff(listed[0]).all():
            return listed
    starts, weights = own.lists("EventHeader.weight", "f8")
    # The header has 0 where the event brought no weight.
    return starts, np.where(weights == 0, 1.0, weights)


def _edm4hep(tree: Any, metadata: dict[str, Any]) -> Iterator[Entries]:
    branches = _branches(tree)
    run = dict(zip(_first(metadata, "GPStringKeys"), _first(metadata, "GPStringValues"), strict=True))
    parents = "MCParticles#0.index" if "MCParticles#0.index" in branches else "_MCParticles_parents.index"
    for start in range(0, tree.num_entries, _AT_ONCE):
        own = _Stretch(branches, start)
        starts, first_parents = own.lists("MCParticles.parents_begin", "i4")
        parent_counts = own.lists("MCParticles.parents_end", "i4")[1] - first_parents
        numbers = ak.fill_none(ak.firsts(own.array("EventHeader.eventNumber")), -1)
        yield Entries(
            numbers=np.ascontiguousarray(numbers.to_numpy(), "i8"),
            units=in_gev(len(numbers)),
            codes=own.lists("MCParticles.PDG", "i4"),
            statuses=own.lists("MCParticles.generatorStatus", "i4"),
            momenta=[own.lists(f"MCParticles.momentum.{axis}", "f8") for axis in "xyz"],
            energies=None,
            masses=own.lists("MCParticles.mass", "f8"),
            kind="parents",
            links=[(starts, parent_counts), own.lists(parents, "i4")],
            weights=_header_weights(own),
            attributes=PodioAttributes(_parameters(own, "String"), _parameters(own, "Double")),
            weight_names=run.get("EventWeightNames", []),
            tools=run.get("GeneratorToolNames", []),
        )


def entries(path: str, is_address: bool) -> Iterator[str | Entries]:
    """Yield the name of the file's format, and then its entries."""
    try:
        with ExitStack() as stack:
            # Given a plain name, uproot would take a colon in it for the start of an object's.
            source = {path: None} if is_address else stack.enter_context(open(path, "rb"))
            file = stack.enter_context(uproot.open(source))
            if "events" in file and "MCParticles.PDG" in _branches(file["events"]):
                yield "EDM4hep"
                yield from _edm4hep(file["events"], _branches(file["metadata"]) if "metadata" in file else {})
            else:
                tree = file["hepmc3_tree"]
                yield "HepMC3 tree"
                yield from _hepmc(tree)
    except KeyError as error:
        raise OSError(
            f"{path}: has no {getattr(error, 'key', error)}, and so is neither HepMC3's tree nor EDM4hep with "
            "MCParticles. Read its branches with uproot, and give them to poldis.from_particles() or to weigh()"
        ) from None
    except Exception as error:
        raise OSError(f"{path}: is damaged, or uproot cannot read it: {error}") from error
