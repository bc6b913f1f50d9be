"""A_1 of charged pions and kaons against x, from hadronized Pythia 8 events at 18 x 275 GeV.

make run-python EXAMPLE=hadrons
make run-python EXAMPLE=hadrons ARGS="--polarized NNPDFpol11_100"
"""

import _pythia
import awkward as ak
import numpy as np
from matplotlib.figure import Figure

import poldis

# The proton is beam A. The bias towards large pT fills the bins at large x, and gives the events weights.
CARD = """
Beams:frameType = 2
Beams:idA = 2212
Beams:idB = 11
Beams:eA = 275
Beams:eB = 18
WeakBosonExchange:ff2ff(t:gmZ) = on
WeakZ0:gmZmode = 1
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
HADRONS = {"pi+": 211, "pi-": -211, "K+": 321, "K-": -321}
EDGES = np.array([3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.06, 0.1, 0.2, 0.35, 0.7])


def analyse(events: ak.Array, weigher: poldis.Weigher, sample: poldis.Sample) -> None:
    hard, particles = events.info, events.prt
    proton, electron, scattered = particles.p[:, 1], particles.p[:, 2], particles.p[:, 6]
    s = 2 * _pythia.dot(proton, electron)
    q2 = -hard.tHat
    # Bjorken's x and y differ from the parton's, since Pythia gives the outgoing quark a mass.
    y = 1 - 2 * _pythia.dot(proton, scattered) / s
    x = q2 / (y * s)
    parton = {"x": hard.x1, "y": q2 / hard.sHat, "flavour": hard.id1}
    # With Pythia's own density of each event, nobody need name the set that it generates with.
    weighed = weigher.weigh(**parton, q2=q2, x_bj=x, y_bj=y, generator_xf=hard.pdf1, mc_weight=hard.weights[:, 0])

    z = 2 * _pythia.dot(proton, particles.p) / (y * s)
    is_fast = (particles.status > 0) & (z > 0.2)
    # An event is entered once for each such hadron.
    x_of_particles = ak.broadcast_arrays(x, z)[0]
    fill = {name: x_of_particles[is_fast & (particles.id == code)] for name, code in HADRONS.items()}
    sample.add(weighed, fill, where=(y > 0.01) & (y < 0.9))


def picture(sample: poldis.Sample, weigher: poldis.Weigher) -> Figure:
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, name, symbol in zip(panels, ["pi", "K"], [r"\pi", "K"], strict=True):
        for sign, shift, colour, marker in [("+", 0.96, "tab:red", "o"), ("-", 1.04, "tab:blue", "s")]:
            centres = shift * np.sqrt(EDGES[:-1] * EDGES[1:])
            label = f"${symbol}^{sign}$"
            _pythia.draw(axes, sample.bins(name + sign), "a_1", centres, color=colour, marker=marker, label=label)
        axes.axhline(0, color="grey", linewidth=0.5)
        axes.set(xscale="log", xlabel="$x$")
        axes.legend(loc="upper left")
    panels[0].set_ylabel("$A_1^h$")
    cuts = "Pythia 8, ep at 18 \N{MULTIPLICATION SIGN} 275 GeV; Q² > 3 GeV², 0.01 < y < 0.9, z > 0.2"
    shown = f"subset {weigher.subsets[0]}" if weigher.members < 3 else f"band of {weigher.members} members"
    figure.suptitle(f"{cuts}\n{str(weigher).splitlines()[0]}; {shown}", fontsize=10, parse_math=False, wrap=True)
    return figure


def main() -> None:
    parser = _pythia.parser(__doc__.splitlines()[0], "hadrons", events=100_000)
    parser.add_argument("--polarized", help="POLLST(1), a parameter file, or an LHAPDF6 set")
    parser.add_argument("--unpolarized", help="the set that the asymmetry is defined over")
    options = parser.parse_args()
    weigher, sample = poldis.Weigher(polarized=options.polarized, unpolarized=options.unpolarized), poldis.Sample()
    for name in HADRONS:
        sample.book(name, EDGES)
    for events in _pythia.batches(CARD, options):
        analyse(events, weigher, sample)
    _pythia.save(picture(sample, weigher), sample, options)


if __name__ == "__main__":
    main()
