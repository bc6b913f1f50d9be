"""Times a grid of NLO predictions beside HOPPET's, each through its own Python interface.

Each side evolves a parametrized set, convolves it, and evaluates the grid. HOPPET gives the
unpolarized functions; poldis also gives g1, g2 and the asymmetries of two polarized subsets.
"""

import math
import sys
import time

import hoppet
import numpy as np

import poldis

X, Q2 = (axis.ravel() for axis in np.meshgrid(np.geomspace(1e-4, 0.7, 300), np.geomspace(2, 1e4, 300)))
GRID = list(zip(X.tolist(), np.sqrt(Q2).tolist(), strict=True))
GRSV96_NLO = 5


def time_poldis():
    start = time.perf_counter()
    weigher = poldis.Weigher(polarized=GRSV96_NLO, scheme="inclusive")
    weigher.predict(x=0.1, q2=10, y=0.5)
    ready = time.perf_counter()
    if weigher.predict(x=X, q2=Q2, y=0.5)["skip"].any():
        sys.exit("poldis skipped a point")
    return ready - start, time.perf_counter() - ready


def time_hoppet():
    start = time.perf_counter()
    hoppet.SetPoleMassVFN(1.414213563, 4.5, 175.0)
    hoppet.Start(0.1, 2)
    hoppet.Evolve(0.35, math.sqrt(2), 2, 1.0, hoppet.BenchmarkPDFunpol, math.sqrt(2))
    hoppet.StartStrFct(2)
    hoppet.InitStrFct(2, False, 1.0, 1.0)
    ready = time.perf_counter()
    if not all(hoppet.StrFctNoMu(x, q)[hoppet.iF2EM] > 0 for x, q in GRID):
        sys.exit("HOPPET gave no F2")
    end = time.perf_counter()
    hoppet.DeleteAll()
    return ready - start, end - ready


def main():
    rounds = [[time_poldis(), time_hoppet()] for _ in range(5)]
    ours, theirs = ([min(times[side][part] for times in rounds) for part in (0, 1)] for side in (0, 1))
    for name, (set_up, grid) in (("poldis", ours), ("HOPPET", theirs)):
        print(f"{name}: {1e3 * set_up:.0f} ms to set up, {1e3 * grid:.0f} ms for {len(GRID)} predictions")
    print(f"poldis is {sum(theirs) / sum(ours):.2f} times as fast in all.")


if __name__ == "__main__":
    main()
