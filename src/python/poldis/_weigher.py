"""From events to their weights, and from points to predictions."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Array
from ._events import Events
from ._keywords import Energies, Keywords, Texts, as_text, as_texts
from ._warning import warn
from ._weighed import Arrays, Given, Weighed

if TYPE_CHECKING:
    from typing_extensions import Unpack

_CODES = ("nucleon", "process", "flavour")
# In the order in which the extension takes them.
_FIELDS = ("x", "y", "q2", "xp", "zq", "phi", *_CODES)
_LEADING_ORDER = 1
_COMPTON = 2
_FUSION = 3
_MASSIVE_FUSION = 5


def _call(texts: Texts) -> str:
    return f"Weigher({', '.join(f'{name}={text!r}' for name, text in texts)})"


def _load(texts: Texts) -> _native.Weigher:
    try:
        return _native.Weigher(list(texts))
    except (OSError, ValueError) as error:
        # The library knows its settings by their places in POLLST.
        raise type(error)(f"{_call(texts)}: {error}") from None


@lru_cache(maxsize=4)
def _load_again(texts: Texts, sets: tuple[tuple[str, int], ...]) -> _native.Weigher:
    """Load a pickled weigher's sets, once for all the tasks of a worker."""
    native = _load(texts)
    for (name, fingerprint), found in zip(sets, native.sets(), strict=True):
        if found[1] != fingerprint:
            raise ValueError(
                f"{_call(texts)} was pickled with {name}, and here finds {found[0]} with other numbers or members. "
                "Give every process the same files, and the same POLDIS_DATA and LHAPDF_DATA_PATH"
            )
    return native


def _check_complete(arrays: dict[str, Array], flat_phi: bool) -> None:
    """Refuse events whose weight by flavour would rest on something that was left out."""
    partons = {"xp": "xp" in arrays, "zq": "zq" in arrays, "phi": "phi" in arrays or flat_phi}
    process = arrays.get("process", np.array(_LEADING_ORDER))
    if "process" not in arrays and any(partons.values()):
        raise TypeError("xp, zq and phi are for first-order events, so weigh() needs process with them")
    if "flavour" not in arrays and np.isin(process, [_LEADING_ORDER, _COMPTON]).any():
        raise TypeError('weigh() needs flavour, the struck quark. Only scheme="inclusive" does without it')
    if not all(partons.values()) and np.isin(process, [_COMPTON, _FUSION, _MASSIVE_FUSION]).any():
        missing = " and ".join(name for name, is_given in partons.items() if not is_given)
        raise TypeError(f"process has first-order events, so weigh() needs {missing}")


class Weigher:
    """Weighs events and predicts asymmetries. Threads may share one, and it can be pickled.

    The keywords are the flags of `poldis weigh`, with `_` for `-`. A pair may be a tuple.

    polarized            POLLST(1), a parameter file, or an LHAPDF6 set by name or directory; by default 2, GS-96 LO
    unpolarized          the set that the events were generated with; by default the polarized set's partner
    r                    the choice of R, POLLST(4)
    target               "proton", "neutron", "deuteron", "helium3" or (A, Z); by default the file's, or a proton
    nucleon_spins        (Pp, Pn), "deuteron" or "helium3"
    by_nucleon           whether the struck nucleon decides on a mixed target too
    scheme               "paper", "matched" or "inclusive"
    cutoffs              LEPTO's (PARL(8), PARL(9)), or "off"; matched needs them, except for Pythia 8's files
    order, target_mass, partner
                         of the prediction, in the schemes matched and inclusive
    exchange             "photon", "nc", "cc" or "z"
    beam, beam_polarization, couplings
                         for the Z and the W; the beam is a name such as "e-" or "mu+", or a PDG code
    charm_mass, bottom_mass, scale_q2_4m2
                         for massive fusion
    cross_sections, q2_ranges
                         how samples of these events are combined: see `Sample`
    environment          whether the POLDIS_ variables supply what no keyword gives

    The search paths POLDIS_DATA and LHAPDF_DATA_PATH always count. `str()` says what is in use.
    What POLINI would warn of is a `PoldisWarning`.
    """

    def __init__(self, **keywords: Unpack[Keywords]) -> None:
        self._texts = as_texts(keywords)
        self._native = _load(self._texts)
        if self._native.obeys_environment():
            # A pickle then makes the same weigher on every worker, whatever its variables.
            given = [(name, text) for name, text in self._texts if name != "environment"]
            self._texts = (*given, *self._native.variables)
        warn(self._native.warnings())

    @property
    def subsets(self) -> tuple[str, ...]:
        """The names of the polarized set's subsets, which the columns number from 1."""
        return tuple(self._native.subsets())

    @property
    def members(self) -> int:
        """How many members of an LHAPDF6 set are in use, the central one included. 0 for other sets."""
        return self._native.members()

    def weigh(
        self,
        events: Events | None = None,
        /,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        q2: ArrayLike | None = None,
        flavour: ArrayLike | None = None,
        process: ArrayLike | None = None,
        nucleon: ArrayLike | None = None,
        xp: ArrayLike | None = None,
        zq: ArrayLike | None = None,
        phi: ArrayLike | Literal["flat"] | None = None,
        mc_weight: ArrayLike | None = None,
        generator_xf: ArrayLike | None = None,
        x_bj: ArrayLike | None = None,
        y_bj: ArrayLike | None = None,
    ) -> Weighed:
        """Return the weights of events that are given as arrays, or as a chunk from `read`.

        The arrays have one shape, and a scalar stands for every event. A bad event gets a code in the
        column `skip`, and zeros elsewhere. The GIL is released.

        x, y, q2       Bjorken x, y, and Q^2 in GeV^2
        flavour        the PDG code of the struck quark, or in fusion of the produced one
        process        1 leading order (the default), 2 QCD Compton, 3 fusion, 5 massive fusion
        nucleon        1 or 2212 for a proton (the default, unless the target has Z = 0), 2 or 2112 for a neutron
        xp, zq, phi    of first-order events; phi="flat" if the generator drew it flat, as Pythia does
        mc_weight      the generator's own weight, for `Sample`; it replaces a chunk's
        generator_xf   x*f of the struck parton as the generator drew it, if that is not the unpolarized set's
        x_bj, y_bj     Bjorken's x and y, for the prediction and the bins, if x and y are the parton's as in Pythia 8

        The scheme inclusive reads only x, y, q2, x_bj, y_bj, nucleon and mc_weight, and refuses process 5.
        """
        flat_phi = isinstance(phi, str) and phi == "flat"
        values = (x, y, q2, xp, zq, None if flat_phi else phi, nucleon, process, flavour, mc_weight, generator_xf)
        named = zip((*_FIELDS, "mc_weight", "generator_xf", "x_bj", "y_bj"), (*values, x_bj, y_bj), strict=True)
        given = {name: value for name, value in named if value is not None}
        arrays = {name: (_arrays.codes if name in _CODES else _arrays.reals)(name, given[name]) for name in given}
        if events is None:
            fitted, stored, shape = self._of_arrays(arrays, flat_phi)
        else:
            fitted, stored, shape = self._of_chunk(events, arrays, flat_phi)
        index = _arrays.common_index(given)
        # No weight would show a later change of this array, so it is copied.
        all_given: Given = (stored, arrays["mc_weight"].flatten() if "mc_weight" in arrays else None)
        columns, doubts = fitted.weigh(all_given)
        warn(fitted.warnings + doubts)
        return Weighed(
            [(name, array.reshape(shape)) for name, array in columns], index, fitted, all_given, self.members
        )

    def _of_arrays(
        self, arrays: dict[str, Array], flat_phi: bool
    ) -> tuple[_native.Fitted, _native.Portion | Arrays, tuple[int, ...]]:
        if missing := [name for name in ("x", "y", "q2") if name not in arrays]:
            raise TypeError(f"weigh() needs {' and '.join(missing)}")
        shape = _arrays.common_shape(arrays)
        if self._native.is_by_flavour():
            _check_complete(arrays, flat_phi)
        defaults = {"process": _LEADING_ORDER}
        fields = [np.reshape(arrays.get(name, defaults.get(name, 0)), -1) for name in _FIELDS]
        density = arrays["generator_xf"].flatten() if "generator_xf" in arrays else None
        bjorken = [arrays[name].flatten() for name in ("x_bj", "y_bj") if name in arrays]
        if len(bjorken) == 1:
            raise TypeError("weigh() needs x_bj and y_bj together")
        stored = Arrays(math.prod(shape), fields, flat_phi, density, bjorken or None)
        return self._native.for_arrays("nucleon" in arrays, density is not None), stored, shape

    def _of_chunk(
        self, events: Events, arrays: dict[str, Array], flat_phi: bool
    ) -> tuple[_native.Fitted, _native.Portion | Arrays, tuple[int, ...]]:
        if not isinstance(events, Events):
            raise TypeError(
                f"weigh() takes a chunk from poldis.read(), not a {type(events).__name__}. "
                "Give arrays by keyword, as in weigh(x=..., y=..., q2=..., flavour=...)"
            )
        if others := [name for name in arrays if name != "mc_weight"] + ["phi"] * flat_phi:
            raise TypeError(f"weigh() takes only mc_weight beside a chunk, which has its own {others[0]}")
        events._check_unchanged("the chunk")
        shape = _arrays.common_shape({"the chunk": events["x"], **arrays})
        return self._native.for_portion(events._portion), events._portion, shape

    def predict(
        self, *, x: ArrayLike, q2: ArrayLike, y: ArrayLike | None = None, energies: Energies | None = None
    ) -> dict[str, Array]:
        """Return structure functions and asymmetries per nucleon, in the columns of `poldis predict`.

        The arrays are taken as by `weigh`, and an unphysical point gets a code in `skip`. The columns are
        f1, f2, fl, r, d and a_l; for each subset k, g1_k, g2_k, a1_k, a2_k, a_ll_k, a_perp_k and a_n_k;
        and for a set with members, their density uncertainties g1_err to a_n_err.

        In place of y, give the beams' `energies` in GeV: (10, 100) at a collider, or 160 on a fixed target.
        The first column is then y.
        """
        if (y is None) == (energies is None):
            raise TypeError("predict() needs either y or energies")
        given = {"x": x, "q2": q2} | ({} if y is None else {"y": y})
        arrays = {name: _arrays.reals(name, value) for name, value in given.items()}
        shape = _arrays.common_shape(arrays)
        index = _arrays.common_index(given)
        if energies is not None:
            s = np.full(shape, self._native.s(as_text("energies", energies)))
            with np.errstate(all="ignore"):
                arrays["y"] = arrays["q2"] / (arrays["x"] * s)
        columns, doubts = self._native.predict(math.prod(shape), [array.reshape(-1) for array in arrays.values()])
        if energies is not None:
            columns.insert(0, ("y", arrays["y"]))
        warn(doubts)
        return {name: _arrays.labelled(array.reshape(shape), index) for name, array in columns}

    def __getstate__(self) -> dict[str, Any]:
        return {"keywords": self._texts, "sets": tuple(self._native.sets())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._texts = state["keywords"]
        self._native = _load_again(state["keywords"], state["sets"])

    def __str__(self) -> str:
        return self._native.describe()

    def __repr__(self) -> str:
        return f"poldis.{_call(self._texts)}"
