"""Events from any record of particles that is held in arrays."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Array
from ._entries import UNITS, Entries, Jagged, jagged
from ._events import Events
from ._jagged import counts_and_values, offsets
from ._keywords import Scheme
from ._read import chunks


def _of_particles(name: str, value: Any, counts: Array) -> Jagged:
    own, values = counts_and_values(name, value)
    if own is None or not np.array_equal(own, counts):
        raise ValueError(f"{name} must have a list for each event, as long as that of code")
    if name not in ("code", "status", "parents"):
        return jagged(counts, values, "f8")
    if np.any(np.abs(_arrays.codes(name, values)) >= 2**31):
        raise ValueError(f"{name} has a number that is too large")
    return jagged(counts, values, "i4")


def _parents(parents: Any, counts: Array) -> list[Jagged]:
    """Return how many parents each particle has, and the places of all those."""
    if _arrays.is_awkward(parents) and parents.ndim == 3:
        import awkward as ak

        listed = [ak.num(parents, axis=2), ak.flatten(parents, axis=2)]
    elif not _arrays.is_awkward(parents) and any(np.ndim(own) for event in parents for own in event):
        listed = [[[len(own) for own in event] for event in parents], [np.concatenate(event) for event in parents]]
    else:
        starts, places = _of_particles("parents", parents, counts)
        return [(starts, np.ones_like(places)), (starts, places)]
    lengths, places = counts_and_values("parents", listed[1])
    return [_of_particles("parents", listed[0], counts), jagged(lengths, _arrays.codes("parents", places), "i4")]


def _texts(name: str, value: Any, count: int) -> list[str]:
    """Return an attribute of each event, as HepMC3 writes it."""
    rows = value.tolist() if hasattr(value, "tolist") else value
    rows = rows if isinstance(rows, list | tuple) else [rows] * count
    if len(rows) != count:
        raise ValueError(f"attributes[{name!r}] must have a value for each of the {count} events, or one for all")
    return [" ".join(map(str, row)) if isinstance(row, list | tuple) else str(row) for row in rows]


def from_particles(
    *,
    code: Any,
    status: Any,
    px: Any,
    py: Any,
    pz: Any,
    energy: Any = None,
    mass: Any = None,
    parents: Any = None,
    mc_weight: ArrayLike | None = None,
    attributes: Mapping[str, Any] | None = None,
    generator: str | None = None,
    event_line: ArrayLike | None = None,
    record: Literal["hepmc", "jetset"] = "hepmc",
    unit: Literal["GeV", "MeV"] = "GeV",
    scheme: Scheme = "paper",
    particles: bool = False,
    skip_unreadable: bool = False,
) -> Events:
    """Find the hard process in records of particles, as `read` does in a file, and return the events as a chunk.

    The first eight arguments have a list for each event, with a value for each particle. They may be awkward
    arrays, lists of lists, or uproot's arrays of arrays.

    code, status   the PDG code and the status. In HepMC, 4 is a beam, 1 is final and 2 has decayed
    px, py, pz     the momentum, in `unit`
    energy, mass   one of them is enough; a virtual boson has a negative mass
    parents        each particle's parent, or its list of parents, by place in the event from 0. -1 is no parent
    mc_weight      the generator's own weight of each event
    attributes     HepMC's, by name, each with a value or a row of numbers for each event, or one value for all.
                   "GenCrossSection" is in pb. "GenPdfInfo" is the row code1, code2, x1, x2, scale, xf1, xf2
    generator      the name on HepMC's tool line, which tells eic-smear's generators apart
    record         "jetset" for LEPTO's record as LUND files have it, with JETSET's statuses
    event_line     with "jetset", the ten fields of LUND's event line for each event, which hold the weight

    Weights by flavour need `parents`, and of Pythia 8's events also GenPdfInfo. The scheme inclusive needs
    only the beams and the final lepton. `scheme`, `particles` and `skip_unreadable` are as for `read`.
    """
    counts = counts_and_values("code", code)[0]
    if counts is None or len(counts) == 0:
        raise ValueError("code must have a list of particles for each event, and at least one event")
    if energy is None and mass is None:
        raise TypeError("from_particles() needs energy or mass")
    if record not in ("hepmc", "jetset") or unit not in UNITS:
        raise ValueError('record must be "hepmc" or "jetset", and unit "GeV" or "MeV"')
    of_hepmc = {"mc_weight": mc_weight, "attributes": attributes, "generator": generator}
    for name, value in (of_hepmc if record == "jetset" else {"event_line": event_line}).items():
        if value is not None:
            raise TypeError(f'{name} has no meaning with record="{record}"')

    if record == "jetset" and unit != "GeV":
        raise ValueError("JETSET's record is in GeV")

    count = len(counts)
    starts = offsets(counts)
    no_parents = (starts, np.full(starts[-1], -1, "i4"))
    if record == "jetset":
        lines = np.arange(starts[-1]) - np.repeat(starts[:-1], counts) + 1
        _, places = no_parents if parents is None else _of_particles("parents", parents, counts)
        links = [jagged(counts, lines, "i4"), (starts, places + 1)]
        weights = np.zeros((count, 0)) if event_line is None else _arrays.reals("event_line", event_line)
        if event_line is not None and weights.shape != (count, 10):
            raise ValueError(f"event_line must have ten numbers for each of the {count} events")
    else:
        links = [(starts, np.ones(starts[-1], "i4")), no_parents] if parents is None else _parents(parents, counts)
        weights = _arrays.reals("mc_weight", 1.0 if mc_weight is None else mc_weight)
        if weights.shape not in [(), (count,)]:
            raise ValueError(f"mc_weight must have a number for each of the {count} events")
        weights = np.broadcast_to(weights, count)[:, np.newaxis]
    entries = Entries(
        units=[UNITS[unit]] * count,
        codes=_of_particles("code", code, counts),
        statuses=_of_particles("status", status, counts),
        momenta=[_of_particles(name, own, counts) for name, own in {"px": px, "py": py, "pz": pz}.items()],
        energies=None if energy is None else _of_particles("energy", energy, counts),
        masses=None if mass is None else _of_particles("mass", mass, counts),
        kind="jetset" if record == "jetset" else "parents",
        links=links,
        weights=jagged(np.full(count, weights.shape[1]), weights.reshape(-1), "f8"),
        attributes=[(name, _texts(name, value, count)) for name, value in (attributes or {}).items()],
        tools=[generator] if generator else [],
    )
    supply: list[str | Entries] = ["arrays", entries]
    return next(
        chunks(_native.Stream("the arrays", str(scheme), particles, None, count, skip_unreadable, iter(supply)))
    )
