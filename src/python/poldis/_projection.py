"""What an experiment would measure in each bin, and how well."""

import math
import os
from collections.abc import Sequence
from typing import Literal

import numpy as np

from . import _native
from ._columns import Columns
from ._keywords import as_text, optional_text, whole_number
from ._warning import warn

_TYPES = {"subset": str, "few_events": bool, "below_band": bool}


def experiment(luminosity: float, polarizations: str | Sequence[float], dilution: float) -> list[str]:
    """Return the texts of the flags that describe the experiment."""
    return [as_text("luminosity", luminosity), as_text("polarizations", polarizations), as_text("dilution", dilution)]


class Projection(Columns):
    """What `project` returns: a dictionary of read-only arrays, which `pandas.DataFrame` accepts.

    There is a row for each filled bin and each subset of the polarized set. `str()` gives the table of
    `poldis project`, and a notebook shows the picture. A pickle or a copy is a plain dictionary.

    NAME_from, NAME_to   the edges, for each binned variable
    subset               the subset's name
    x, q2, y, d          the means in the bin; d is the depolarization factor
    sigma_pb             the cross section of the bin's entries, per nucleon
    expected_events      how many entries the experiment would have
    a_ll, a_1            the asymmetries, and with the Z or the W also a_n
    *_expected_error     the experiment's statistical error
    *_density_error      the band of an LHAPDF6 set; NaN for a set without members
    *_monte_carlo_error  the sample's own statistical error; NaN for an integral
    few_events           whether the bin has too few Monte Carlo events to be trusted
    below_band           whether the expected error is smaller than the band
    """

    def __init__(self, native: _native.Projection) -> None:
        super().__init__((name, np.array(values, _TYPES.get(name, float))) for name, values in native.columns())
        self._native = native
        warn(native.warnings)

    @property
    def chi2(self) -> dict[str, float]:
        """The chi-squared of each subset's A_LL against the first's, with the expected errors.

        It grows in proportion to the luminosity, and 9 tells two subsets apart by three standard deviations.
        Bins with few events do not count, and if there are no others it is NaN.
        """
        is_unknown = self._arrays["few_events"].all()
        return {name: math.nan if is_unknown else value for name, value in self._native.chi2()}

    def plot(
        self,
        path: str | os.PathLike[str],
        *,
        against: str | None = None,
        quantity: Literal["a_1", "a_ll"] = "a_1",
        subset: int | str | None = None,
        title: str | None = None,
    ) -> None:
        """Draw the asymmetry, its band and the expected errors in an SVG file.

        against   the binned variable along the axis, by default the first; the others get a curve for each bin
        subset    the only one to draw, by name or by number from 1
        """
        self._native.plot(path, quantity, against, optional_text("subset", subset), title)

    def write_pseudo_data(self, path: str | os.PathLike[str], *, seed: int = 1, subset: int | str = 1) -> None:
        """Write one possible outcome of the experiment, as .csv, or as .yaml in HEPData's form."""
        self._native.write_pseudo_data(path, as_text("subset", subset), whole_number("seed", seed, 0))

    def _repr_svg_(self) -> str | None:
        try:
            return self._native.plot(None, "a_1", None, None, None)
        except ValueError:
            # There is nothing to draw, so a notebook shows the columns.
            return None

    def __str__(self) -> str:
        return self._native.table()
