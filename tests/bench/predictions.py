"""Times a grid of NLO predictions beside HOPPET's, both called from Python point by point.

Each side evolves a parametrized set, convolves it, and evaluates the grid. HOPPET gives the
unpolarized functions; poldis also gives g1, g2 and the asymmetries of two polarized subsets.
The argument is libpoldis.so.
"""

import ctypes
import math
import sys
import time
from collections.abc import Callable

import hoppet

SIDE = 300
GRID = [(1e-4 * 7000 ** (i / (SIDE - 1)), 2 * 5000 ** (k / (SIDE - 1))) for i in range(SIDE) for k in range(SIDE)]
GRSV96_NLO = 5


class Settings(ctypes.Structure):
    """poldis_settings."""

    _fields_ = (("numbers", ctypes.c_double * 4), ("switches", ctypes.c_int32 * 6))


def time_poldis() -> tuple[float, float]:
    library = ctypes.CDLL(sys.argv[1])
    library.poldis_default_settings.restype = Settings
    predict = library.poldis_predict
    predict.argtypes = [ctypes.c_void_p, *[ctypes.c_double] * 3, ctypes.c_void_p]
    settings, predictor = library.poldis_default_settings(), ctypes.c_void_p()
    settings.switches[0] = GRSV96_NLO
    prediction = ctypes.create_string_buffer(512)
    start = time.perf_counter()
    if library.poldis_predictor_new(ctypes.byref(settings), None, None, None, ctypes.byref(predictor)):
        sys.exit("poldis has no predictor")
    ready = time.perf_counter()
    if any(predict(predictor, x, q2, 0.5, prediction) for x, q2 in GRID):
        sys.exit("poldis skipped a point")
    return ready - start, time.perf_counter() - ready


def time_hoppet() -> tuple[float, float]:
    start = time.perf_counter()
    hoppet.SetPoleMassVFN(1.414213563, 4.5, 175.0)
    hoppet.Start(0.1, 2)
    hoppet.Evolve(0.35, math.sqrt(2), 2, 1.0, hoppet.BenchmarkPDFunpol, math.sqrt(2))
    hoppet.StartStrFct(2)
    hoppet.InitStrFct(2, False, 1.0, 1.0)
    ready = time.perf_counter()
    if not all(hoppet.StrFctNoMu(x, math.sqrt(q2))[hoppet.iF2EM] > 0 for x, q2 in GRID):
        sys.exit("HOPPET gave no F2")
    end = time.perf_counter()
    hoppet.DeleteAll()
    return ready - start, end - ready


def main() -> None:
    sides: list[Callable[[], tuple[float, float]]] = [time_poldis, time_hoppet]
    rounds = [[side() for side in sides] for _ in range(5)]
    ours, theirs = ([min(times[side][part] for times in rounds) for part in (0, 1)] for side in (0, 1))
    for name, (set_up, grid) in (("poldis", ours), ("HOPPET", theirs)):
        print(f"{name}: {1e3 * set_up:.0f} ms to set up, {1e3 * grid:.0f} ms for {len(GRID)} predictions")
    print(f"poldis is {sum(theirs) / sum(ours):.2f} times as fast in all.")


main()
