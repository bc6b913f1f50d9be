"""What a weigher returns."""

import operator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Array
from ._columns import Columns


class Arrays(NamedTuple):
    """Events as the extension takes them. Each array has `size` values, or one."""

    size: int
    fields: list[Array]
    flat_phi: bool
    generator_xf: Array | None
    bjorken: list[Array] | None


Given = tuple[_native.Portion | Arrays, Array | None]


class Weighed(Columns):
    """The weights of events: a dictionary of read-only arrays, which `pandas.DataFrame` accepts.

    The columns are those that `poldis weigh` adds, with a value for each event. The numbers 1 to 3
    are the subsets of the polarized set.

    a_ll, r, d       the partonic asymmetry, R, and the depolarization factor
    pol_1..3         Delta F/F
    w_ll_1..3        the weights for A_LL
    w_a1_1..3        the weights for A_1
    skip             0, or why the event has zeros and must be left out: see `skip_reason`
    u                the unpolarized cross section over the generated one; absent where it is just 1
    w_n_1..3         with the Z or the W, the weights for the nucleon's single-spin asymmetry

    An asymmetry is the mean of its weight, with each event counted `mc_weight * u` times. `Sample`
    does that. If the events were pandas columns whose index does not just count from 0, each column is
    a Series with that index. A pickle or a copy is a plain dictionary.
    """

    def __init__(
        self, columns: list[tuple[str, Array]], index: Any, fitted: _native.Fitted, given: Given, members: int
    ) -> None:
        super().__init__(columns, index)
        self._index = index
        self._fitted = fitted
        self._given = given
        self._members = members

    @cached_property
    def members(self) -> NDArray[np.float64]:
        """The weight for A_LL with each member of an LHAPDF6 set, in a row for each event.

        Column 0 is the central member's, `w_ll_1`. Other sets give no columns. The array is made when
        it is first asked for, so the events' arrays must not be changed before then.
        """
        first = self._arrays["w_ll_1"]
        members = np.zeros((first.size, self._members))
        self._fitted.members(self._given, first.reshape(-1), members)
        return members.reshape(*first.shape, self._members)


def skip_reason(code: int) -> str:
    """Return why an event or a point has this code in the column `skip`."""
    code = operator.index(code)
    reason = "it is not skipped" if code == 0 else _native.skip_reason(code) if abs(code) < 2**31 else None
    if reason is None:
        raise ValueError(f"code is {code}, which is no skip code")
    return reason
