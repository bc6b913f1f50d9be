"""Stored events, in chunks of arrays."""

import operator
import os
import stat
from collections.abc import Iterator, Mapping

from . import _native
from ._columns import Columns
from ._keywords import Scheme
from ._warning import warn


class Events(Columns):
    """Consecutive events of a file: a dictionary of read-only arrays, which `pandas.DataFrame` accepts.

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


def _is_root(path: str) -> bool:
    # A pipe cannot be read twice.
    if not stat.S_ISREG(os.stat(path).st_mode):
        return False
    with open(path, "rb") as file:
        # The zero starts ROOT's version, and no table's header has one.
        return file.read(5) == b"root\0"


def _chunks(stream: _native.Stream) -> Iterator[Events]:
    while (portion := stream.next()) is not None:
        warn(portion.warnings)
        yield Events(portion)


def read(
    path: str | os.PathLike[str],
    *,
    scheme: Scheme = "paper",
    chunk_size: int = 100_000,
    columns: Mapping[str, str] | None = None,
    skip_unreadable: bool = False,
) -> Iterator[Events]:
    """Yield the events of a file in order, in chunks for `Weigher.weigh`.

    The format is recognised by the content: HepMC3, HepMC2, eic-smear text, LUND or a table, plain or
    gzip, as by `poldis weigh`; or HepMC3's ROOT tree (hepmc3.tree.root), which needs uproot.

    scheme            the weigher's; "inclusive" reads events that the others refuse or skip
    chunk_size        events in each chunk but the last
    columns           a table's columns with other than the usual names, such as {"weight": "w_gen"}
    skip_unreadable   whether an unreadable event gets a skip code and a warning, instead of an OSError
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a path, not {type(path).__name__}")
    if not hasattr(chunk_size, "__index__") or not 0 < operator.index(chunk_size) < 2**63:
        raise ValueError(f"chunk_size is {chunk_size!r}, but must be a positive whole number")
    if columns is not None and not isinstance(columns, Mapping):
        raise TypeError('columns must be a mapping such as {"weight": "w_gen"}')
    if not isinstance(skip_unreadable, bool):
        raise TypeError("skip_unreadable must be True or False")
    name = os.fspath(path)
    tree = None
    if _is_root(name):
        from ._tree import entries

        tree = entries(name)
    naming = ",".join(f"{role}={column}" for role, column in columns.items()) if columns else None
    return _chunks(_native.Stream(name, str(scheme), naming, operator.index(chunk_size), skip_unreadable, tree))
