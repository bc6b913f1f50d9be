"""HepMC3's text in the layout of an EDM4eic file."""

import struct
from collections import defaultdict

import awkward as ak
import numpy as np
import uproot

from hepmc_files import entries_of, string

PARTICLES = {
    "PDG": "i4",
    "generatorStatus": "i4",
    "momentum.x": "f4",
    "momentum.y": "f4",
    "momentum.z": "f4",
    "mass": "f8",
    "parents_begin": "u4",
    "parents_end": "u4",
}
TYPES = {f"MCParticles.{name}": dtype for name, dtype in PARTICLES.items()} | {
    "_MCParticles_parents.index": "i4",
    "EventHeader.eventNumber": "i4",
    "EventHeader.weight": "f4",
}


def parameters(kind, lists, is_newer):
    """The two branches of one kind of parameter, as ROOT streams podio's vectors or its older maps."""
    pack = (lambda text: string(text.encode())) if kind == "String" else struct.Struct(">d").pack
    keys = b"".join(string(key.encode()) for key in lists)
    values = b"".join(struct.pack(">I", len(own)) + b"".join(map(pack, own)) for own in lists.values())
    length = struct.pack(">I", len(lists)) if is_newer else b""
    names = (
        [f"GP{kind}Keys", f"GP{kind}Values"] if is_newer else [f"_{kind.lower()}Map.{n}" for n in ("first", "second")]
    )
    return {
        name: struct.pack(">IH", 0x40000000 + len(length + body) + 2, 9) + length + body
        for name, body in zip(names, [keys, values], strict=True)
    }


def _entry(tree, weight_names, is_newer):
    """What DD4hep makes of an event. Its last particle is an electron that the detector's simulation has added."""
    unit = [1e-3, 1][tree["momentum_unit"]]
    incoming, origin = defaultdict(list), {}
    for first, second in zip(tree["links1"], tree["links2"], strict=True):
        if first > 0:
            incoming[second].append(first - 1)
        else:
            origin[second - 1] = first
    parents = [incoming[origin.get(place)] for place in range(len(tree["pid"]))] + [[tree["status"].index(1)]]
    ends = np.cumsum([len(own) for own in parents]).tolist()
    reals = [[unit * value for value in tree[name]] for name in [*(f"momentum.m_v{k}" for k in (1, 2, 3)), "mass"]]
    columns = [[*tree["pid"], 11], [*tree["status"], 0], *([*own, 5.0] for own in reals), [0, *ends[:-1]], ends]
    columns += [[place for own in parents for place in own], [tree["event_number"]], tree["weights"][:1]]
    attributes = zip(tree["attribute_id"], tree["attribute_name"], tree["attribute_string"], strict=True)
    strings = {f"{name}_{owner}" if owner else name: [text] for owner, name, text in attributes}
    return (
        dict(zip(TYPES, columns, strict=True))
        | parameters("String", strings | {"EventWeightNames": weight_names}, is_newer)
        | parameters("Double", {"EventWeights": tree["weights"]}, is_newer)
    )


def write(path, listing, weight_names=("default",), is_newer=False, copies=1):
    """uproot cannot write podio's classes, so these are plain branches with the same names, types and bytes."""
    entries = [_entry(tree, weight_names, is_newer) for tree in entries_of(listing)]
    branches = {}
    for name in entries[0]:
        rows = [entry[name] for entry in entries]
        values = np.concatenate(rows).astype(TYPES[name]) if name in TYPES else np.frombuffer(b"".join(rows), "u1")
        branches[name] = ak.unflatten(values, [len(row) for row in rows])
    with uproot.recreate(path) as file:
        tree = file.mktree("events", {name: ak.type(values).content for name, values in branches.items()})
        for _ in range(copies):
            tree.extend(branches)
    return path
