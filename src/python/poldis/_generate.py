"""Events for someone who has none."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._events import Events
from ._keywords import Cut, Energies, GeneratorKeywords, as_selection, as_text, as_texts, whole_number

if TYPE_CHECKING:
    from typing_extensions import Unpack


def generate(
    events: int,
    *,
    energies: Energies,
    cut: Cut | None = None,
    charm: bool = False,
    seed: int = 1,
    **keywords: Unpack[GeneratorKeywords],
) -> Events:
    """Return so many unpolarized events of the stand-in generator, as `poldis generate` makes them.

    They have photon exchange and no hadrons. The chunk goes into `Weigher.weigh` in any scheme, and brings
    its target, its densities and its cross section. The scheme matched needs the same `cutoffs` as the events.

    energies   in GeV for each nucleon: (10, 100) or "10x100" at a collider, or 160 on a fixed target
    cut        ranges of x, y, q2 and w2, such as {"y": (0.1, 0.9)}; without a lower limit, q2 starts at 1
    charm      whether to make only massive charm pairs, down to Q^2 = 0
    seed       runs with different seeds are independent
    cutoffs    by default LEPTO's (0.04, 4); "off" makes only leading-order events

    polarized, unpolarized, target, beam and charm_mass are as for a `Weigher`.
    """
    if charm and keywords.get("cutoffs") is not None:
        raise TypeError("cutoffs has no meaning with charm")
    count = whole_number("events", events, 1)
    seed = whole_number("seed", seed, 0)
    beams = as_text("energies", energies)
    return Events(_native.generate(count, beams, as_selection(cut), charm, seed, list(as_texts(keywords))))
