"""Weighs events of real Pythia 8: with_pythia.py COMMAND.

A_LL in bins of x must not depend on the set that generated the events, and must be the
leading-order prediction. With the Z, `matched` must equal `inclusive`. Open charm must have
the asymmetry of the stand-in generator.
"""

import io
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import pythia_files

S = 4 * 18 * 275
X_EDGES = [0.001, 0.005, 0.02, 0.06, 0.15, 0.35, 0.8]
Y_MAX = 0.9
# For six degrees of freedom, one run in a thousand exceeds it.
CHI2_LIMIT = 22.5
SETS = {"CTEQ5L": 2, "NNPDF2.3 LO": 13}
PHOTON = """
WeakZ0:gmZmode = 1
SigmaProcess:alphaEMorder = 0
HadronLevel:all = off
"""
CHARM = """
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
4:m0 = 1.35
SigmaProcess:factorScale2 = 4
SigmaProcess:renormScale2 = 4
PhaseSpace:mHatMin = 0
PhaseSpace:pTHatMin = 0
"""


def poldis(*arguments, text=None):
    run = subprocess.run(
        [sys.argv[1], *arguments],
        input=text,
        capture_output=True,
        text=True,
        check=False,
    )
    if run.returncode:
        sys.exit(run.stderr)
    rows = np.genfromtxt(io.StringIO(run.stdout), names=True)
    if rows["skip"].any():
        sys.exit(f"Some rows are skipped:\n{run.stderr}")
    return rows


def mean(rows):
    count, w = rows["mc_weight"] * rows["u"], rows["w_ll_1"]
    value = np.average(w, weights=count)
    return value, np.linalg.norm(count * (w - value)) / count.sum()


def predicted(low, high):
    """The prediction, averaged with x Q2 dsigma/dx dQ2 = (1 + (1 - y)^2) F2/Q2."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    nodes = (nodes + 1) / 2
    x = (low * (high / low) ** nodes)[:, None]
    span = np.log(Y_MAX * x * S / 10)
    q2 = 10 * np.exp(span * nodes)
    columns = np.broadcast_arrays(x, q2, q2 / (x * S))
    table = io.StringIO()
    np.savetxt(table, np.stack(columns, -1).reshape(-1, 3), header="x q2 y")
    rows = poldis("predict", "-", "--order", "lo", text=table.getvalue())
    sigma = (1 + (1 - rows["y"]) ** 2) * rows["f2"] / rows["q2"]
    measure = (span * np.outer(weights, weights)).ravel()
    return np.average(rows["a_ll_1"], weights=sigma * measure)


def check(name, is_good):
    print(f"{'ok' if is_good else 'FAILED':6} {name}")
    return is_good


def deep_inelastic(path):
    found = {}
    for name, number in SETS.items():
        card = f"{pythia_files.DIS}{PHOTON}PDF:pSet = {number}"
        pythia_files.write(path, card, 100_000, seed=number)
        rows = poldis("weigh", path, "--exchange", "photon")
        rows = rows[rows["y"] < Y_MAX]
        bins = np.digitize(rows["x"], X_EDGES)
        found[name] = np.array([mean(rows[bins == k]) for k in range(1, 7)]).T
        print(f"{name}: the largest u is {rows['u'].max():.0f}")
    expected = np.array([predicted(*edges) for edges in pairwise(X_EDGES)])
    print("1000 A_LL: from x, to x,", ", ".join(SETS), "and the prediction")
    for k, (low, high) in enumerate(pairwise(X_EDGES)):
        cells = [f"{1e3 * a[k]:.2f} +- {1e3 * e[k]:.2f}" for a, e in found.values()]
        print(f"{low:6} {high:6}", *cells, f"{1e3 * expected[k]:.2f}", sep="  ")
    pulls = {f"{name} against the prediction": (a - expected) / e for name, (a, e) in found.items()}
    (a, a_error), (b, b_error) = found.values()
    pulls["one set against the other"] = (a - b) / np.hypot(a_error, b_error)
    return [check(f"{name}: chi2 = {pull @ pull:.1f}", pull @ pull < CHI2_LIMIT) for name, pull in pulls.items()]


def matched(path):
    """At NLO the offset is large. The Z is on, the lepton radiates, and the bins are Bjorken's."""
    pythia_files.write(path, f"{pythia_files.DIS}HadronLevel:all = off", 100_000, seed=3)
    found = []
    for scheme in ("matched", "inclusive"):
        rows = poldis("weigh", path, "--scheme", scheme, "--polarized", "3")
        bins = np.digitize(rows["x_bj"], X_EDGES)
        found.append(np.array([mean(rows[bins == k]) for k in range(1, 7)]).T)
    (a, error), (b, _) = found
    print("matched over inclusive:", *(f"{r:.3f} +- {e:.3f}" for r, e in zip(a / b, error / b, strict=True)), sep="  ")
    pull = (a - b) / error
    return [check(f"matched against inclusive: chi2 = {pull @ pull:.1f}", pull @ pull < CHI2_LIMIT)]


def open_charm(path):
    pythia_files.write(path, CHARM, 30_000, seed=1)
    rows = poldis("weigh", path)
    rows = rows[(rows["y"] > 0.35) & (rows["y"] < 0.85)]
    value, error = mean(rows)
    name = f"open charm, {len(rows)} events: A_LL = {value:.4f} +- {error:.4f}"
    return [check(name, abs(value - 0.0612) < 3 * np.hypot(error, 0.0002))]


with tempfile.TemporaryDirectory() as directory:
    events = Path(directory, "events.hepmc3")
    sys.exit(not all(deep_inelastic(events) + matched(events) + open_charm(events)))
