"""COMPASS's open charm: A_LL of D0 mesons against their pT, for the three gluons of GS-96.

make run-python EXAMPLE=open_charm
"""

import _pythia
import awkward as ak
import numpy as np
from matplotlib.figure import Figure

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
EDGES = np.array([0, 0.3, 0.6, 0.9, 1.2, 1.5, 2, 3])
TITLE = "pT of D0"
MASSIVE_FUSION = 5


def analyse(events: ak.Array, weigher: poldis.Weigher, sample: poldis.Sample) -> None:
    hard, particles = events.info, events.prt
    photon = particles[(particles.id == 22) & (particles.status == -13)][:, 0]
    y, q2 = hard.x2, photon.m**2
    xp = q2 / (q2 + hard.sHat)
    zq = (CHARM_MASS**2 - hard.tHat) / hard.sHat
    weighed = weigher.weigh(
        x=hard.x1 * xp, y=y, q2=q2, process=MASSIVE_FUSION, xp=xp, zq=zq, phi="flat", generator_xf=hard.pdf1
    )

    # The proton is at rest, so this is the pT about the photon's direction. Antiparticles count too.
    d0, q = particles.p[abs(particles.id) == 421], photon.p
    along = (d0.px * q.px + d0.py * q.py + d0.pz * q.pz) / np.sqrt(q.px**2 + q.py**2 + q.pz**2)
    pt = np.sqrt(np.maximum(d0.px**2 + d0.py**2 + d0.pz**2 - along**2, 0))
    sample.add(weighed, {TITLE: pt}, where=(y > 0.35) & (y < 0.85))


def picture(sample: poldis.Sample) -> Figure:
    figure = Figure(figsize=(6.4, 4.4), layout="constrained")
    axes = figure.subplots()
    for subset, shift, colour, marker in zip("ABC", [-0.03, 0, 0.03], ["C3", "C0", "C2"], "os^", strict=True):
        bins, centres = sample.bins(TITLE, subset=subset), (EDGES[:-1] + EDGES[1:]) / 2 + shift
        _pythia.draw(axes, bins, "a_ll", centres, color=colour, marker=marker, label=f"GS-96 LO, gluon {subset}")
    axes.axhline(0, color="grey", linewidth=0.5)
    axes.set(xlabel="$p_T$ of the $D^0$ about the photon (GeV)", ylabel="$A_{LL}$", xlim=(0, EDGES[-1]))
    axes.set_title("Pythia 8, 160 GeV muons on protons; Q² < 1 GeV², 0.35 < y < 0.85", fontsize=10)
    axes.legend()
    return figure


def main() -> None:
    options = _pythia.parser(__doc__.splitlines()[0], "open_charm", events=100_000).parse_args()
    weigher, sample = poldis.Weigher(polarized=2, charm_mass=CHARM_MASS), poldis.Sample()
    sample.book(TITLE, EDGES)
    for events in _pythia.batches(CARD, options):
        analyse(events, weigher, sample)
    _pythia.save(picture(sample), sample, options)


if __name__ == "__main__":
    main()
