"""Polarized pseudo-data from an unpolarized sample."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._warning import warn


def polarized_factor(
    weighed: Mapping[str, Any],
    *,
    helicity: ArrayLike,
    beam_polarization: ArrayLike = 1.0,
    target_polarization: ArrayLike = 1.0,
    subset: int = 1,
) -> NDArray[np.float64]:
    """Return u * (1 + helicity * beam_polarization * target_polarization * w) for each event.

    Multiply the generator's own weights by it, and the sample is one of polarized collisions. w is the
    weight for A_LL of the subset, which counts from 1. Skipped events get 0. Where |w| > 1 the factor may
    be negative; it is kept, since clamping would bias the asymmetry.

    weighed     what `Weigher.weigh` returned, or a table with its columns
    helicity    +1 where the lepton's and the nucleon's helicities are equal (their spins antiparallel),
                and -1 where they are opposite

    The helicity and the polarizations may be scalars, or have a value for each event.
    """
    weight = f"w_ll_{subset}"
    if weight not in weighed or "skip" not in weighed:
        raise ValueError(f"weighed needs the columns skip and {weight}, for subset={subset!r}")
    columns = {name: weighed[name] for name in (weight, "skip", "u", f"w_n_{subset}") if name in weighed}
    spins = {"helicity": helicity, "beam_polarization": beam_polarization, "target_polarization": target_polarization}
    arrays = {name: _arrays.reals(name, value).astype(float, copy=False) for name, value in (columns | spins).items()}
    _arrays.common_shape(arrays)
    index = _arrays.common_index(columns | spins)
    if not (np.abs(arrays["helicity"]) == 1).all():
        raise ValueError("helicity must be +1 or -1")
    for name in ("beam_polarization", "target_polarization"):
        if not (np.abs(arrays[name]) <= 1).all():
            raise ValueError(f"{name} must lie between -1 and 1")
    if subset != 1 and not arrays[weight].any() and np.any(weighed.get("w_ll_1", 0)):
        raise ValueError(f"subset is {subset}, which the polarized set does not have")
    if np.any(arrays.get(f"w_n_{subset}", 0)):
        warn(
            [
                "the factor lacks the single-spin asymmetries of the Z and the W, so it is right only for the "
                "sum of the two spin states with each product of helicities"
            ]
        )
    spin = arrays["helicity"] * arrays["beam_polarization"] * arrays["target_polarization"]
    factor = np.asarray(arrays.get("u", arrays["skip"] == 0) * (1 + spin * arrays[weight]))
    return cast("NDArray[np.float64]", _arrays.labelled(factor, index))
