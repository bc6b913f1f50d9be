"""What the EIC would measure of A_1 for charged pions and kaons, from Pythia 8 events at 18 x 275 GeV.

make run-python EXAMPLE=hadrons
make run-python EXAMPLE=hadrons ARGS="--polarized NNPDFpol11_100 --luminosity 10"
"""

import _pythia

import poldis

# The photon and the Z are exchanged. The bias towards large pT fills the bins at large x, and gives the events weights.
CARD = """
Beams:frameType = 2
Beams:idA = 2212
Beams:idB = 11
Beams:eA = 275
Beams:eB = 18
WeakBosonExchange:ff2ff(t:gmZ) = on
PDF:lepton = off
SpaceShower:dipoleRecoil = on
SpaceShower:pTmaxMatch = 2
TimeShower:QEDshowerByL = off
PartonLevel:MPI = off
PhaseSpace:Q2Min = 3
PhaseSpace:mHatMin = 1
PhaseSpace:pTHatMinDiverge = 0.5
PhaseSpace:bias2Selection = on
PhaseSpace:bias2SelectionPow = 2
PhaseSpace:bias2SelectionRef = 1
"""
HADRONS = ["pi+", "pi-", "K+", "K-"]
CUT = {"y": (0.01, 0.9), "z": (0.2, None)}
BINS = {"x": [3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.06, 0.1, 0.2, 0.35, 0.7]}


def main() -> None:
    parser = _pythia.parser(__doc__.splitlines()[0], "hadrons")
    parser.add_argument("--polarized", help="POLLST(1), a parameter file, or an LHAPDF6 set")
    parser.add_argument("--unpolarized", help="the set that the asymmetry is defined over")
    options = parser.parse_args()
    sets = {"polarized": options.polarized, "unpolarized": options.unpolarized}
    weigher = poldis.Weigher(scheme="matched", exchange="nc", **sets)
    samples = {name: poldis.Sample(hadrons=name, cut=CUT, bins=BINS) for name in HADRONS}
    for events in _pythia.chunks(CARD, options, "matched"):
        weighed = weigher.weigh(events)
        for sample in samples.values():
            sample.add(weighed)
    for name, sample in samples.items():
        projection = sample.project(luminosity=options.luminosity, polarizations=(0.7, 0.7))
        _pythia.save(f"{options.output}_{name}", sample, projection, "a_1")


if __name__ == "__main__":
    main()
