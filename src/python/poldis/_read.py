"""Stored events, in chunks of arrays."""

import os
from collections.abc import Iterator, Mapping

from . import _formats, _native
from ._events import Events
from ._keywords import Scheme, whole_number
from ._warning import warn


def chunks(stream: _native.Stream) -> Iterator[Events]:
    while (portion := stream.next()) is not None:
        warn(portion.warnings)
        yield Events(portion)


def read(
    path: str | os.PathLike[str],
    *,
    scheme: Scheme = "paper",
    particles: bool = False,
    chunk_size: int = 100_000,
    columns: Mapping[str, str] | None = None,
    skip_unreadable: bool = False,
) -> Iterator[Events]:
    """Yield the events of a file in order, in chunks for `Weigher.weigh`. Each event or entry is one row.

    The format is recognised by the content. HepMC3, HepMC2, eic-smear text, LUND and tables are read as by
    `poldis weigh`, plain or compressed. EDM4eic, EDM4hep and HepMC3's ROOT tree need uproot, and may also be at
    any address that it opens, such as root://... or https://... HIPO files with the bank MC::Lund need hipopy.

    scheme            the weigher's; "inclusive" reads events that the others refuse or skip
    particles         whether to read `Events.particles` too, which `Sample(hadrons=...)` needs
    chunk_size        events in each chunk but the last
    columns           a table's columns with other than the usual names, such as {"weight": "w_gen"}
    skip_unreadable   whether an unreadable event gets a skip code and a warning, instead of an OSError
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a path, not {type(path).__name__}")
    size = whole_number("chunk_size", chunk_size, 1)
    if columns is not None and not isinstance(columns, Mapping):
        raise TypeError('columns must be a mapping such as {"weight": "w_gen"}')
    for keyword, value in {"particles": particles, "skip_unreadable": skip_unreadable}.items():
        if not isinstance(value, bool):
            raise TypeError(f"{keyword} must be True or False")
    name = os.fspath(path)
    naming = ",".join(f"{role}={column}" for role, column in columns.items()) if columns else None
    return chunks(_native.Stream(name, str(scheme), particles, naming, size, skip_unreadable, _formats.entries(name)))
