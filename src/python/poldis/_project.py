"""The projection of a prediction, a sample or a results file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from . import _native
from ._keywords import Bins, Cut, Energies, Hadrons, Keywords, as_selection, as_text, as_texts
from ._projection import Projection, experiment
from ._sample import Sample

if TYPE_CHECKING:
    from typing_extensions import Unpack


def project(
    sample: Sample | str | os.PathLike[str] | None = None,
    /,
    *,
    booked: str | int | None = None,
    energies: Energies | None = None,
    cut: Cut | None = None,
    bins: Bins | None = None,
    hadrons: Hadrons | None = None,
    luminosity: float = 1,
    polarizations: str | Sequence[float] = (1, 1),
    dilution: float = 1,
    **keywords: Unpack[Keywords],
) -> Projection:
    """Return what an experiment would measure in each bin, and how well, as `poldis project` does.

    Give either `energies`, and the prediction is integrated without events; or a `Sample` or the path of a
    results file, whose own bins are projected. Hadrons need a sample.

    booked          which of the sample's asymmetries: see `Sample.project`
    energies        in GeV for each nucleon: (10, 100) or "10x100" at a collider, or 160 on a fixed target
    cut             ranges such as {"y": (0.01, 0.95), "q2": (1, None)}; without a lower limit, q2 starts at 1
    bins            the edges of up to three variables, such as {"x": [0.01, 0.1, 0.7]}
    luminosity      in fb^-1 for each nucleon, summed over both spin states
    polarizations   those of the beam and of the target
    dilution        the target's dilution factor

    `cut` and `bins` also take the command's strings. With `energies`, the other keywords are a `Weigher`'s.
    Each reason to distrust the numbers is a `PoldisWarning`.
    """
    if sample is not None:
        given = {"energies": energies, "cut": cut, "bins": bins, "hadrons": hadrons, **keywords}
        if idle := [name for name, value in given.items() if value is not None]:
            raise TypeError(f"{idle[0]} cannot act on a sample, whose events are weighed and binned already")
        own = sample if isinstance(sample, Sample) else Sample.read(sample)
        return own.project(booked=booked, luminosity=luminosity, polarizations=polarizations, dilution=dilution)
    if energies is None or booked is not None:
        raise TypeError("project() needs either energies, or a sample or a results file. booked is for the last two")
    selection = as_selection(cut, bins, hadrons)
    texts = experiment(luminosity, polarizations, dilution)
    beams = as_text("energies", energies)
    return Projection(_native.Projection.integrate(list(as_texts(keywords)), beams, selection, texts))
