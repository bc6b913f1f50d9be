"""The branches of HepMC3's tree and of EDM4hep's, through uproot. What they mean is the extension's business."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import numpy as np

from ._entries import UNITS, Entries, Jagged, PodioAttributes, TreeAttributes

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

_PARTICLE = ["PDG", "generatorStatus", "momentum.x", "momentum.y", "momentum.z", "mass", "parents_begin", "parents_end"]
_HEADER_WEIGHTS = "_EventHeader_weights"
# An entry's parameters are in maps, or in newer files in vectors.
_OLDER_PARAMETERS = ["_stringMap.first", "_stringMap.second", "_doubleMap.first", "_doubleMap.second"]
_NEWER_PARAMETERS = ["GPStringKeys", "GPStringValues", "GPDoubleKeys", "GPDoubleValues"]


def _jagged(lists: Any, dtype: str) -> Jagged:
    packed = lists.layout.to_ListOffsetArray64(True)
    return packed.offsets.data, np.ascontiguousarray(packed.content.data, dtype)


def _vector(dtype: str, header: int = _VECTOR_HEADER) -> Any:
    """Return how to read a std::vector. Strings are taken as bytes: an event has dozens, and few of them matter."""
    return uproot.AsJagged(uproot.AsDtype(f">{dtype}"), header)


def _paths(tree: Any) -> dict[str, str]:
    """Return the branches' paths by their own names. Of two with one name, the first counts."""
    return {path.rpartition("/")[2]: path for path in reversed(tree.keys())}


def _stretches(tree: Any, usual: list[str], special: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield some entries at a time of the branches with these names. The `special` ones say how they are read."""
    paths = _paths(tree)
    wanted = {paths[name]: tree[paths[name]].interpretation for name in usual}
    wanted |= {paths[name]: interpretation for name, interpretation in special.items()}
    for arrays in tree.iterate(wanted, step_size=_AT_ONCE, how=tuple):
        yield dict(zip([*usual, *special], arrays, strict=True))


def _first(tree: Any, name: str) -> list[Any]:
    """Return the list that the first entry has in a branch, if there is such a tree and branch."""
    path = tree is not None and _paths(tree).get(name)
    rows = tree[path].array(entry_stop=1).to_list() if path else []
    return list(rows[0]) if rows else []


def _hepmc(tree: Any) -> Iterator[Entries]:
    weight_names = _first(tree, "weight_names")
    tools = _first(tree, "tool_name")
    momenta = [f"particles.momentum.m_v{axis}" for axis in (1, 2, 3, 4)]
    usual = ["event_number", "momentum_unit", "particles.pid", "particles.status", "particles.mass", *momenta]
    # GenRunInfo has attributes under the same names, which come after the event's.
    attributes = {"attribute_id": "i4", "attribute_name": "u1", "attribute_string": "u1"}
    vectors = {"links1": "i4", "links2": "i4", "weights": "f8", **attributes}
    for own in _stretches(tree, usual, {name: _vector(dtype) for name, dtype in vectors.items()}):
        yield Entries(
            numbers=own["event_number"].to_list(),
            units=own["momentum_unit"].to_list(),
            codes=_jagged(own["particles.pid"], "i4"),
            statuses=_jagged(own["particles.status"], "i4"),
            momenta=[_jagged(own[name], "f8") for name in momenta[:3]],
            energies=_jagged(own[momenta[3]], "f8"),
            masses=_jagged(own["particles.mass"], "f8"),
            kind="vertices",
            links=[_jagged(own["links1"], "i4"), _jagged(own["links2"], "i4")],
            weights=_jagged(own["weights"], "f8"),
            attributes=TreeAttributes(*(_jagged(own[name], dtype) for name, dtype in attributes.items())),
            weight_names=weight_names,
            tools=tools,
        )


def _header_weights(own: dict[str, Any]) -> Jagged:
    """Return the weights that count if the parameters have none."""
    if _HEADER_WEIGHTS in own and ak.all(ak.num(own[_HEADER_WEIGHTS]) > 0):
        return _jagged(own[_HEADER_WEIGHTS], "f8")
    starts, weights = _jagged(own["EventHeader.weight"], "f8")
    # The header has 0 where the event brought no weight.
    return starts, np.where(weights == 0, 1.0, weights)


def _edm4hep(tree: Any, metadata: Any) -> Iterator[Entries]:
    run = dict(zip(_first(metadata, "GPStringKeys"), _first(metadata, "GPStringValues"), strict=True))
    present = _paths(tree)
    parents = "MCParticles#0.index" if "MCParticles#0.index" in present else "_MCParticles_parents.index"
    is_newer = "GPStringKeys" in present
    parameters = _NEWER_PARAMETERS if is_newer else _OLDER_PARAMETERS
    usual = [*(f"MCParticles.{name}" for name in _PARTICLE), parents, "EventHeader.eventNumber", "EventHeader.weight"]
    usual += [_HEADER_WEIGHTS] if _HEADER_WEIGHTS in present else []
    for own in _stretches(tree, usual, dict.fromkeys(parameters, _vector("u1", 0))):
        starts, first_parents = _jagged(own["MCParticles.parents_begin"], "i4")
        parent_counts = _jagged(own["MCParticles.parents_end"], "i4")[1] - first_parents
        numbers = ak.fill_none(ak.firsts(own["EventHeader.eventNumber"]), -1).to_list()
        stored = [_jagged(own[name], "u1") for name in parameters]
        yield Entries(
            numbers=numbers,
            units=[UNITS["GeV"]] * len(numbers),
            codes=_jagged(own["MCParticles.PDG"], "i4"),
            statuses=_jagged(own["MCParticles.generatorStatus"], "i4"),
            momenta=[_jagged(own[f"MCParticles.momentum.{axis}"], "f8") for axis in "xyz"],
            energies=None,
            masses=_jagged(own["MCParticles.mass"], "f8"),
            kind="parents",
            links=[(starts, parent_counts), _jagged(own[parents], "i4")],
            weights=_header_weights(own),
            attributes=PodioAttributes(stored[:2], stored[2:], _VECTOR_HEADER if is_newer else _MAP_HEADER),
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
            if "events" in file and "MCParticles.PDG" in _paths(file["events"]):
                yield "EDM4hep"
                yield from _edm4hep(file["events"], file.get("metadata"))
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
