"""A chunk of events, and their particles."""

import math
from functools import cached_property
from typing import Any

from . import _native
from ._arrays import Array
from ._columns import Columns


class Particles(Columns):
    """The particles of a chunk, event after event: a dictionary of flat, read-only arrays.

    They are the final particles, and also the hadrons that have decayed, such as the D0. `counts` says how many
    each event has, so `numpy.repeat(events["x_bj"], particles.counts)` gives each particle its event's x.

    code                 the PDG code
    has_decayed          False for a final particle
    px, py, pz, energy   in the laboratory, in GeV
    z, pt, xf, phi_h     about the boson of the hard vertex; phi_h is in the Trento convention
    p, eta               the momentum and the pseudorapidity in the laboratory
    """

    def __init__(self, counts: Array, columns: list[tuple[str, Array]]) -> None:
        super().__init__(columns)
        self.counts = counts

    def to_awkward(self) -> Any:
        """Return an awkward array with a list of particles for each event."""
        import awkward as ak

        return ak.unflatten(ak.zip(self._arrays), self.counts)


class Events(Columns):
    """Consecutive events of a run: a dictionary of read-only arrays, which `pandas.DataFrame` accepts.

    The columns are those of `poldis weigh`: event, x, y, q2, flavour, process, nucleon, lst23, xp, zq,
    phi and mc_weight, and generator_xf if the file has its densities. A generator's file also gives
    x_bj, y_bj, x_lepton, y_lepton, q2_lepton, radiative_a_ll and flavourless. A table's rows have no event
    number. lst23 is 0 where the file does not name the boson.

    Give the whole chunk to `Weigher.weigh`. It knows more than its columns: the generator, the beam,
    the target, and which events have no weight. A pickle or a copy is a plain dictionary.
    """

    def __init__(self, portion: _native.Portion) -> None:
        super().__init__(portion.columns())
        self._portion = portion

    @property
    def description(self) -> str:
        """The format and the generator; for a table, the columns that are used and that are passed over."""
        return self._portion.description

    @property
    def cross_section(self) -> float:
        """The generator's cross section of the whole run in pb, as far as it has been read; NaN if it is unknown."""
        return self._portion.cross_section or math.nan

    @cached_property
    def particles(self) -> Particles:
        """The events' particles, if they were read with `particles=True`."""
        return Particles(*self._portion.particles())
