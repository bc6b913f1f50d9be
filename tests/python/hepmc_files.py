"""Small HepMC3 files for the tests, as text and in the layout of HepMC3's ROOT tree."""

import struct
from collections import defaultdict

import awkward as ak
import numpy as np
import uproot

PARTICLES = ["pid", "status", *(f"momentum.m_v{k}" for k in range(1, 5)), "mass"]
VECTORS = {
    "weights": "d",
    "links1": "i",
    "links2": "i",
    "attribute_id": "i",
    "attribute_name": "s",
    "attribute_string": "s",
}


def text(columns, sigma=1000.0, proton=275.0):
    """Events of 18 GeV electrons, as Pythia 8 records them. The quark has x*f = 0.5, and Q2 follows from x and y."""
    lines = ["HepMC::Version 3.02.05", "HepMC::Asciiv3-START_EVENT_LISTING"]
    for number, (x, y, flavour) in enumerate(zip(columns["x"], columns["y"], columns["flavour"], strict=True)):
        k, p = np.array([0, 0, -18, 18.0]), x * np.array([0, 0, proton, proton])
        scattered = (1 - y) * k + y * p + [np.sqrt(4 * 18 * proton * x * y * (1 - y)), 0, 0, 0]
        particles = [(0, 2212, p / x, 4), (0, 11, k, 4), (1, flavour, p, 21), (2, 11, k, 21)]
        particles += [(-3, flavour, k + p - scattered, 23), (-3, 11, scattered, 1)]
        rows = [
            f"P {n} {parent} {code} {' '.join(map(str, momentum))} 0 {status}"
            for n, (parent, code, momentum, status) in enumerate(particles, 1)
        ]
        lines += [f"E {number + 10} 3 6", "U GEV MM", f"W {1 + number % 3}", f"A 0 GenCrossSection {sigma} 1 -1 -1"]
        lines += [f"A 0 GenPdfInfo {flavour} 11 {x} 1 3 0.5 1 0 0", f"A 0 note {'long ' * 60}", "A 3 flow1 101"]
        lines += [*rows[:4], "V -3 0 [3,4]", *rows[4:]]
    return "\n".join([*lines, "HepMC::Asciiv3-END_EVENT_LISTING", ""])


def string(data):
    return (bytes([len(data)]) if len(data) < 255 else struct.pack(">BI", 255, len(data))) + data


def vector(values, kind):
    """A std::vector as ROOT streams it."""
    body = (
        b"".join(string(v.encode()) for v in values) if kind == "s" else struct.pack(f">{len(values)}{kind}", *values)
    )
    return struct.pack(">IHI", 0x40000000 + len(body) + 6, 9, len(values)) + body


def _branches(event):
    own, implicit = defaultdict(list), {}
    own["event_number"] = int(event.split()[0])
    for kind, *words in (line.split(" ") for line in event.splitlines()[1:]):
        links = []
        if kind == "U":
            own["momentum_unit"] = ["MEV", "GEV"].index(words[0])
        elif kind == "W":
            own["weights"] = [float(word) for word in words]
        elif kind == "A":
            for name, value in zip(list(VECTORS)[3:], [int(words[0]), words[1], " ".join(words[2:])], strict=True):
                own[name].append(value)
        elif kind == "V":
            links = [(int(particle), int(words[0])) for particle in words[2].strip("[]").split(",")]
        elif kind == "P":
            number, parent = int(words[0]), int(words[1])
            for name, value in zip(PARTICLES, [int(words[2]), int(words[8]), *map(float, words[3:8])], strict=True):
                own[name].append(value)
            # The text leaves out a vertex with one incoming particle, and the tree has it.
            if parent > 0 and parent not in implicit:
                implicit[parent] = -100_000 - parent
                links.append((parent, implicit[parent]))
            links += [(implicit.get(parent, parent), number)] * (parent != 0)
        own["links1"] += [link[0] for link in links]
        own["links2"] += [link[1] for link in links]
    return own


def entries_of(listing):
    return [_branches(event) for event in listing.split("\nE ")[1:]]


def write_tree(path, listing):
    """uproot cannot write HepMC3's classes, so these are plain branches with the same names and bytes."""
    entries = entries_of(listing)
    branches = {name: np.array([entry[name] for entry in entries], "i4") for name in ("event_number", "momentum_unit")}
    branches["hepmc3_event"] = np.zeros(len(entries), "i4")
    for name in PARTICLES:
        values = ak.Array([entry[name] for entry in entries])
        branches[f"particles.{name}"] = ak.values_astype(values, "i4" if name in PARTICLES[:2] else "f8")
    for name, kind in VECTORS.items():
        rows = [vector(entry[name], kind) for entry in entries]
        branches[name] = ak.unflatten(np.frombuffer(b"".join(rows), "u1"), [len(row) for row in rows])
    with uproot.recreate(path) as file:
        types = {name: ak.type(values).content for name, values in branches.items()}
        file.mktree("hepmc3_tree", types).extend(branches)
    return path
