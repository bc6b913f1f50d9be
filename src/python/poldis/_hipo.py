"""The banks MC::Lund and MC::Event of CLAS12's HIPO files, through hipopy."""

import os
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any, Literal

from ._entries import UNITS, Entries, Jagged, jagged
from ._warning import warn

try:
    from hipopy import hipopy
except ImportError as error:
    raise ImportError("reading a HIPO file needs hipopy. Install it with: pip install hipopy") from error

_AT_ONCE = 5000
# Two fields of the file's header. The magic number shows the order of the bytes.
_MAGIC = slice(28, 32)
_INDEX_POSITION = slice(40, 48)
_PARTICLE = ("index", "type", "pid", "parent", "px", "py", "pz", "energy", "mass")
# In the order of LUND's event line.
_EVENT_LINE = ("npart", "atarget", "ztarget", "ptarget", "pbeam", "btype", "ebeam", "targetid", "processid", "weight")
_GETTERS = {"B": "getBytes", "S": "getShorts", "I": "getInts", "L": "getLongs", "F": "getFloats", "D": "getDoubles"}


def _read(file: Any, path: str, banks: dict[str, tuple[str, ...]], places: range) -> Entries:
    getters = {}
    for bank, names in banks.items():
        types = file.getNamesAndTypes(bank)
        if missing := [name for name in names if name not in types]:
            raise OSError(f"{path}: the bank {bank} has no column {missing[0]}")
        getters[bank] = {name: getattr(file, _GETTERS[types[name]]) for name in names}
    rows = defaultdict(list)
    for place in places:
        if not file.nextEvent():
            raise OSError(f"{path}: is cut short at entry {place}")
        for bank, columns in getters.items():
            file.event.getStructure(file.banklist[bank])
            for name, getter in columns.items():
                rows[name].append(getter(bank, name))

    def lists(of_entries: list[list[float]], dtype: str) -> Jagged:
        return jagged([len(row) for row in of_entries], list(chain.from_iterable(of_entries)), dtype)

    event_lines = [
        [field for name in _EVENT_LINE if name in rows for field in rows[name][k]] for k in range(len(places))
    ]
    return Entries(
        # A LUND file's events count from 1.
        numbers=[place + 1 for place in places],
        units=[UNITS["GeV"]] * len(places),
        codes=lists(rows["pid"], "i4"),
        statuses=lists(rows["type"], "i4"),
        momenta=[lists(rows[name], "f8") for name in ("px", "py", "pz")],
        energies=lists(rows["energy"], "f8"),
        masses=lists(rows["mass"], "f8"),
        kind="jetset",
        links=[lists(rows["index"], "i4"), lists(rows["parent"], "i4")],
        weights=lists(event_lines, "f8"),
    )


def _is_whole(path: str) -> bool:
    """Whether the file ends with its index. Without that, hipopy aborts the process."""
    with open(path, "rb") as file:
        header = file.read(_INDEX_POSITION.stop)
        order: Literal["big", "little"] = "big" if header[_MAGIC] == b"\xc0\xda\x01\x00" else "little"
        position = int.from_bytes(header[_INDEX_POSITION], order)
        size = file.seek(0, os.SEEK_END)
        if not 0 < position < size - 4:
            return False
        file.seek(position)
        # The index starts with its length in words.
        return position + 4 * int.from_bytes(file.read(4), order) <= size


def entries(path: str) -> Iterator[str | Entries]:
    """Yield the name of the file's format, and then its entries."""
    if not _is_whole(path):
        raise OSError(f"{path}: lacks the index at its end, so it is cut short or was never closed")
    file = hipopy.open(path)
    if not file.hasBank("MC::Lund"):
        raise OSError(f"{path}: has no bank MC::Lund, which holds the generator's particles")
    banks = {"MC::Lund": _PARTICLE, "MC::Event": _EVENT_LINE}
    present = {bank: names for bank, names in banks.items() if file.hasBank(bank)}
    if "MC::Event" not in present:
        warn([f"{path}: has no bank MC::Event, so the target, the cross section and any event weights are unknown"])
    yield "HIPO"
    for start in range(0, len(file), _AT_ONCE):
        yield _read(file, path, present, range(start, min(start + _AT_ONCE, len(file))))
