"""Sums over weighed events, and the asymmetries that follow."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Mapping, Sequence
from numbers import Real
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _jagged, _native
from ._arrays import Array
from ._keywords import Bins, Cut, Hadrons, SampleKeywords, Selection, as_selection, as_texts
from ._projection import Projection, experiment
from ._warning import warn
from ._weighed import Weighed

if TYPE_CHECKING:
    from typing_extensions import Unpack

_COLUMNS = (
    "events",
    "entries",
    *(name + suffix for name in ("a_ll", "a_1", "a_n") for suffix in ("", "_error", "_density_error")),
)


def _by_name(row: _native.Row) -> dict[str, float]:
    _, events, entries, asymmetries, _ = row
    return dict(zip(_COLUMNS, [events, entries, *(value for three in asymmetries for value in three)], strict=True))


def _edges(given: ArrayLike) -> list[float]:
    array = _arrays.reals("edges", given)
    if array.ndim != 1:
        raise ValueError("edges must be a list of numbers")
    return [float(edge) for edge in array]


def _by_variable(booking: _native.Booking, values: Any) -> dict[str, Any]:
    """Return what fills a booking, for each of its variables in order, under the name that errors give it."""
    _, title, variables = booking
    names = [name for name, _ in variables]
    if len(names) == 1 and not isinstance(values, Mapping):
        return {f"fill[{title!r}]": values}
    if not (names and isinstance(values, Mapping) and set(values) == set(names)):
        raise ValueError(f"fill[{title!r}] must be a dictionary with the booked variables {names}")
    return {f"fill[{title!r}][{name!r}]": values[name] for name in names}


def _check_cross_section(value: float | None) -> None:
    if value is not None and not (isinstance(value, Real) and 0 <= value < math.inf):
        raise ValueError(f"cross_section is {value!r}, but must be a finite number and not negative")


def _check_aligned(weighed: Weighed, given: Mapping[str, object]) -> None:
    """Refuse pandas columns whose rows are not those of the weighed events."""
    index = _arrays.common_index({"the weighed events": SimpleNamespace(index=weighed._index), **given})
    # Plain arrays have no labels. A column that was cut like them is in ascending order, and a sorted one is not.
    if weighed._index is None and index is not None and not index.is_monotonic_increasing:
        raise ValueError(
            "where or fill has an index that is out of order, and the weighed events have none to align it with. "
            "Weigh pandas columns, or give the values in the order of the events"
        )


class Sample:
    """Keeps the sums over weighed events. Its memory does not grow with their number.

    Samples add with `+` and `sum()`, and can be pickled. However the events are split into files, chunks
    and cuts, they give the same numbers. `str()` gives POLEND's table.

    Three keywords act on each `add`, as the flags of `poldis weigh` do. They also take the command's strings.

    cut       ranges such as {"y": (0.01, 0.95), "z": (0.2, None)}; a range holds its lower end and not its upper
    bins      the edges of up to three variables, such as {"x": [0.01, 0.1, 0.7], "z": [0.2, 0.5, 1]}
    hadrons   "pi+", "K-", "h+", "D0" and the like, a PDG code, or a list of them. Each such hadron is an entry.
              The events must have been read with particles=True

    An event has the variables x, y, q2 and w2, and from the final lepton x_lepton, y_lepton and q2_lepton.
    A hadron has z, pt, xf, phi_h, p and eta. For variables of your own, there is `book`.

    By default the runs must be of one kind, and their events are pooled. The other keywords are the flags of
    `poldis merge`, and act on all that is added, as in `sum(samples, poldis.Sample(cross_sections=True))`.

    cross_sections   the runs are bins of Q^2, and each counts by its cross section
    q2_ranges        the ranges of runs that overlap in Q^2, such as [(1, None), (10, None)]
    target           the nucleus that runs on protons and on neutrons make up: "deuteron", "helium3" or (A, Z)
    nucleon_spins    (Pp, Pn), "deuteron" or "helium3", for those runs

    >>> sample = poldis.Sample()
    >>> sample.book("z of pi+", [0.2, 0.4, 0.8])
    >>> sample.add(weigher.weigh(x=x, y=y, q2=q2, flavour=flavour), {"z of pi+": z[pdg == 211]})
    >>> pandas.DataFrame(sample.bins("z of pi+"))
    """

    def __init__(
        self,
        *,
        cut: Cut | None = None,
        bins: Bins | None = None,
        hadrons: Hadrons | None = None,
        **keywords: Unpack[SampleKeywords],
    ) -> None:
        self._selection = as_selection(cut, bins, hadrons)
        self._keywords = dict(as_texts(keywords))
        self._native = _native.Sample(None, list(self._keywords.items()))
        automatic = _native.booking_of(self._selection)
        self._booked = [automatic] if automatic else []

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Sample:
        """Return the sample in a results file: a job's, a merged one, or one that `write` made."""
        os.stat(path)
        sample = cls()
        sample._native = _native.Sample.read(path)
        sample._booked = sample._native.bookings()
        return sample

    def write(self, path: str | os.PathLike[str] | None = None, *, cross_section: float | None = None) -> None:
        """Write a results file for `poldis show`, `merge` and `plot`, whole or not at all.

        `cross_section` is the generated one of the events that are used, in pb. Events from `read`
        bring their file's. Without a path, the variable POLDIS_RESULTS names the file.
        """
        _check_cross_section(cross_section)
        if path is None and not (path := os.environ.get("POLDIS_RESULTS", "").strip()):
            raise ValueError("write() needs a path, since POLDIS_RESULTS names none")
        self._native.write(path, cross_section)

    def book(self, title: str, edges: ArrayLike | Mapping[str, ArrayLike]) -> None:
        """Book an asymmetry in bins of your own variables, before the first events are added.

        `edges` is a list, or for up to three named variables a dictionary such as {"x": [...], "z": [...]}.
        A bin holds its lower edge, and the last its upper edge too. Booking the same again changes nothing.
        """
        if not isinstance(title, str):
            raise TypeError(f"title must be a string, not {type(title).__name__}")
        named = edges if isinstance(edges, Mapping) else {"": edges}
        if not named:
            raise ValueError("edges has no variable")
        listed = [(name, _edges(own)) for name, own in named.items()]
        _native.check_booking(title, listed)
        if earlier := [booking for booking in self._booked if booking[1] == title]:
            if earlier[0][2] != listed:
                raise ValueError(f"the title {title!r} is booked with other edges")
        elif self._native.is_empty():
            self._booked.append((len(self._booked) + 1, title, listed))
        else:
            raise ValueError(f"the title {title!r} would lack the events that the sample has. Book it before add()")

    def _booking(self, key: str | int) -> _native.Booking | None:
        found = [booking for booking in self._booked if key in booking[:2]]
        if len(found) > 1:
            raise ValueError(f"the asymmetries {found[0][0]} and {found[1][0]} both have that title. Give the number")
        return found[0] if found else None

    def _unbooked(self, key: str | int) -> ValueError:
        return ValueError(f"{key!r} is not booked; these are: {[booking[1] for booking in self._booked]}")

    def add(
        self,
        weighed: Weighed,
        fill: Mapping[str, Any] | None = None,
        *,
        where: ArrayLike | None = None,
        cross_section: float | None = None,
    ) -> None:
        """Add weighed events, and enter them in the booked asymmetries. On an error or Ctrl-C nothing is added.

        fill    for each booked title, a value for each event, or a list of values for each event (a
                jagged awkward array, a list of lists, or uproot's array of arrays). An event is entered
                once for each value, and the errors allow for the entries' sharing its weight. Several
                variables take a dictionary of those, and an event's single value serves for all of its list.
        where   a boolean for each event: only those with True are added. The others still count in the
                size of their run, so the sample's cross section is that of the events which pass.
        cross_section
                that of the whole run in pb, for arrays or for a file that does not have it

        Skipped events are only counted. The events are weighed again, now with every member, so their
        arrays must not have been changed. The GIL is released.
        """
        if not isinstance(weighed, Weighed):
            raise TypeError(f"weighed must be what Weigher.weigh returned, not a {type(weighed).__name__}")
        if not isinstance(fill, Mapping | None):
            raise TypeError("fill must be a mapping from booked titles to values")
        weighed._check_unchanged("weighed")
        _check_cross_section(cross_section)
        first = weighed._arrays["w_ll_1"]
        # The keywords bins and hadrons fill their own asymmetry.
        automatic = _native.booking_of(self._selection)
        filled = {}
        for key, values in (fill or {}).items():
            if (booking := self._booking(key)) is None:
                raise self._unbooked(key)
            if booking == automatic:
                raise ValueError(f"{key!r} is filled by the keywords bins and hadrons, and takes no values")
            filled[booking[0]] = (booking, _by_variable(booking, values))
        if unfilled := [own[1] for own in self._booked if own[0] not in filled and own != automatic]:
            raise ValueError(f"fill has no values for {unfilled[0]!r}, which is booked")
        columns = {name: values for _, variables in filled.values() for name, values in variables.items()}
        _check_aligned(weighed, {"where": where} | columns)
        entries = [(booking, *_jagged.entries(variables, first.size)) for booking, variables in filled.values()]
        selected = None if where is None else _arrays.plain("where", where)
        if selected is not None and (selected.dtype != bool or selected.shape != first.shape):
            raise ValueError(f"where must have a boolean for each of the {first.size} events")
        selected = None if selected is None else selected.flatten()
        if first.size > 0:
            sigma = cross_section or None
            self._native.add(weighed._fitted, weighed._given, first.ravel(), selected, self._selection, entries, sigma)

    @property
    def cross_section(self) -> float:
        """The unpolarized cross section of the added events in pb per nucleon, or NaN if it is unknown."""
        return self._native.cross_section() or math.nan

    @property
    def subsets(self) -> tuple[str, ...]:
        """The names of the polarized set's subsets."""
        return tuple(self._native.subsets())

    def _index(self, subset: int | str) -> int:
        names: Sequence[object] = self.subsets
        if subset in names:
            return names.index(subset)
        if hasattr(subset, "__index__") and 1 <= operator.index(subset) <= len(names):
            return operator.index(subset) - 1
        raise ValueError(f"subset is {subset!r}, but must be one of {names}, or its number from 1")

    def asymmetry(self, *, subset: int | str = 1) -> dict[str, float]:
        """Return the asymmetries of all events, for a subset that is given by name or by number from 1.

        The keys are events and entries; and a_ll, a_1 and a_n, each also with _error (statistical) and
        _density_error (the band: one standard deviation over the members of an LHAPDF6 set). What cannot
        be known is NaN: a mean of no events, the error of one, and the band of a set without members.

        Each reason to distrust the sample is a `PoldisWarning`.
        """
        found = self._native.rows(None, None, self._index(subset))
        assert found is not None
        rows, warnings = found
        warn(warnings)
        return _by_name(rows[0])

    def bins(self, title: str | int | None = None, *, subset: int | str = 1) -> dict[str, Array]:
        """Return the keys of `asymmetry` as arrays with a value for each bin, between the edges and sigma_pb.

        `title` is a booked one, or its number in a results file. Leave it out for the sample's only booking, such
        as that of the keywords bins and hadrons. "x" and "q2" give the standard bins, unless they are booked.

        The edges are NAME_from and NAME_to for each named variable, of which the last runs fastest, and otherwise
        from and to. sigma_pb is the cross section of the bin's entries, or NaN if it is unknown.
        """
        if title is None:
            if len(self._booked) != 1:
                raise ValueError(f"bins() needs a title: 'x', 'q2' or one of {[own[1] for own in self._booked]}")
            title = self._booked[0][0]
        booking = self._booking(title)
        found = self._native.rows(booking[0] if booking else None, str(title), self._index(subset))
        if found is None:
            raise self._unbooked(title)
        rows, warnings = found
        warn(warnings)
        prefixes = [name and f"{name}_" for name, _ in booking[2]] if booking else [""]
        edges = {
            prefix + side: np.array([row[0][axis][end] for row in rows])
            for axis, prefix in enumerate(prefixes)
            for end, side in enumerate(["from", "to"])
        }
        named = [_by_name(row) for row in rows]
        columns = {name: np.array([row[name] for row in named]) for name in _COLUMNS}
        return {**edges, **columns, "sigma_pb": np.array([row[-1] for row in rows])}

    def project(
        self,
        *,
        booked: str | int | None = None,
        luminosity: float = 1,
        polarizations: str | Sequence[float] = (1, 1),
        dilution: float = 1,
    ) -> Projection:
        """Return what an experiment would measure in the sample's bins, and how well: see `poldis.project`.

        `booked` is a booked title or its number, or 0 for the standard bins of x. By default it is the sample's
        only booking, or else 0. The sample needs its cross section.
        """
        booking = self._booking(booked) if booked else None
        if booked and booking is None:
            raise self._unbooked(booked)
        number = booking[0] if booking else None if booked is None else 0
        texts = experiment(luminosity, polarizations, dilution)
        return Projection(_native.Projection.of_sample(self._native, number, texts))

    def __add__(self, other: Sample) -> Sample:
        if not isinstance(other, Sample):
            return NotImplemented
        total = Sample()
        # A new Sample() is the zero, whatever the other has booked.
        booked = [sample._booked for sample in (self, other) if sample._booked or not sample._native.is_empty()]
        if booked[1:] and booked[0] != booked[1]:
            raise ValueError("the samples have different bookings")
        selections = {own._selection for own in (self, other) if any(own._selection) or not own._native.is_empty()}
        if len(selections) == 1:
            total._selection = selections.pop()
        elif selections and (self._native.is_empty() or other._native.is_empty()):
            raise ValueError("cut, bins and hadrons act in add(), and cannot act on the events of another sample")
        total._native = self._native.plus(other._native)
        total._keywords = self._keywords | other._keywords
        total._booked = list(booked[0]) if booked else []
        return total

    def __radd__(self, other: int) -> Sample:
        # sum() starts from 0.
        return Sample() + self if isinstance(other, int) and other == 0 else NotImplemented

    def __getstate__(self) -> dict[str, Any]:
        return {
            "bookings": list(self._booked),
            "results": self._native.text(),
            "keywords": self._keywords,
            "selection": tuple(self._selection),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Older pickles have the edges of one unnamed variable under "booked".
        older = [(number, title, [("", edges)]) for number, title, edges in state.get("booked", [])]
        self._booked = state.get("bookings", older)
        self._keywords = state.get("keywords", {})
        self._selection = Selection(*state.get("selection", ()))
        self._native = _native.Sample(state["results"], list(self._keywords.items()))

    def __str__(self) -> str:
        return "There are no events.\n" if self._native.is_empty() else self._native.table()
