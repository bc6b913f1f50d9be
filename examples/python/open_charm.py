"""COMPASS's open charm: A_LL of D0 mesons, and the luminosity that would tell GS-96's three gluons apart.

make run-python EXAMPLE=open_charm
"""

from itertools import combinations

import _pythia
import numpy as np

import poldis

CHARM_MASS = 1.35
# 160 GeV muons on protons at rest, with GRV-94 LO at the scale s-hat, where poldis takes the densities too.
CARD = f"""
Beams:frameType = 2
Beams:idA = 2212
Beams:idB = -13
Beams:eA = 0
Beams:eB = 160
PDF:beamB2gamma = on
Photon:ProcessType = 2
Photon:Q2max = 1
Photon:Wmin = 5
PhotonParton:ggm2ccbar = on
PDF:pSet = 1
4:m0 = {CHARM_MASS}
SigmaProcess:factorScale2 = 4
SigmaProcess:renormScale2 = 4
PhaseSpace:mHatMin = 0
PhaseSpace:pTHatMin = 0
PartonLevel:MPI = off
"""
BINS = {"pt": [0, 0.3, 0.6, 0.9, 1.2, 1.5, 2, 3]}
# Round numbers for a muon beam on a target of ammonia.
EXPERIMENT = {"polarizations": (0.8, 0.85), "dilution": 0.15}
# The share of D0 mesons that decay into a charged kaon and a pion.
BRANCHING = 0.039
THREE_SIGMA = 9


def chi2(projection: poldis.Projection, first: str, second: str) -> float:
    """`projection.chi2` compares each gluon with A, and this compares any two."""
    ours, theirs = ((projection["subset"] == name) & ~projection["few_events"] for name in (first, second))
    difference = projection["a_ll"][ours] - projection["a_ll"][theirs]
    return np.sum((difference / projection["a_ll_expected_error"][ours]) ** 2)


def main() -> None:
    options = _pythia.parser(__doc__.splitlines()[0], "open_charm").parse_args()
    weigher = poldis.Weigher(polarized=2, charm_mass=CHARM_MASS)
    sample = poldis.Sample(hadrons=["D0", "D0bar"], cut={"y": (0.35, 0.85)}, bins=BINS)
    for events in _pythia.chunks(CARD, options, "paper"):
        sample.add(weigher.weigh(events))
    projection = sample.project(luminosity=options.luminosity, **EXPERIMENT)
    _pythia.save(options.output, sample, projection, "a_ll")

    print("The luminosity in fb^-1 that tells two gluons apart by 3 sigma, with a perfect detector and no background:")
    for first, second in combinations(weigher.subsets, 2):
        needed = options.luminosity * THREE_SIGMA / chi2(projection, first, second)
        print(f"{first} and {second}: {needed:.3g} with every D0, and about {needed / BRANCHING:.2g} with only K pi")


if __name__ == "__main__":
    main()
