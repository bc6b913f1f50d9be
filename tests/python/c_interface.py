"""libpoldis.so through ctypes, as include/poldis.h declares it. The tests and the benchmark compare with it."""

import ctypes
from ctypes import byref, c_double, c_int32, c_size_t, c_void_p
from pathlib import Path

import numpy as np

LIBRARY = ctypes.CDLL(str(Path(__file__).parents[2] / "build/lib/libpoldis.so"))

EVENT = np.dtype(
    [(name, "f8") for name in ("x", "y", "q2", "xp", "zq", "phi")]
    + [(name, "i4") for name in ("error_flag", "nucleon", "process", "flavour")]
)
WEIGHT = np.dtype([("a_ll", "f8"), ("r", "f8"), ("d", "f8"), ("pol", "f8", 3), ("skip", "i4"), ("edges", "i4")])
FULL_WEIGHT = np.dtype(WEIGHT.descr + [(name, "f8", 3) for name in ("w_ll", "w_a1", "w_n")] + [("u", "f8")])
PREDICTION = np.dtype(
    [(name, "f8") for name in ("f1", "f2", "fl", "r", "d", "a_l")]
    + [(name, "f8", 3) for name in ("g1", "g2", "a1", "a2", "a_ll", "a_perp", "a_n")]
    + [("err", "f8", 7), ("skip", "i4"), ("edges", "i4")]
)
ASYMMETRY = np.dtype(
    [(name, "f8", 3) for name in ("a_ll", "a_1", "a_ll_error", "a_1_error")]
    + [("a_ll_density_error", "f8"), ("a_1_density_error", "f8"), ("entries", "u8")]
)


class Settings(ctypes.Structure):
    _fields_ = [(name, c_double) for name in ("target_a", "target_z", "charm_mass", "bottom_mass")] + [
        (name, c_int32)
        for name in ("polarized_switch", "unpolarized_code", "r_switch", "by_nucleon", "scale_q2_4m2", "reserved")
    ]


LIBRARY.poldis_default_settings.restype = Settings


def call(name, *arguments):
    pointers = [c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else a for a in arguments]
    status = getattr(LIBRARY, f"poldis_{name}")(*pointers)
    assert status in (0, 1), f"poldis_{name} gave {status}"


def create(function, options="", polarized="", unpolarized="", **numbers):
    settings, handle = LIBRARY.poldis_default_settings(), c_void_p()
    for name, value in numbers.items():
        assert hasattr(settings, name)
        setattr(settings, name, value)
    call(function, byref(settings), *(str(text).encode() for text in (polarized, unpolarized, options)), byref(handle))
    return handle


def weigher(*texts, **numbers):
    return create("weigher_with_options", *texts, **numbers)


def records(columns):
    events = np.zeros(len(columns["x"]), EVENT)
    for name, values in columns.items():
        events[name] = values
    return events


def weigh_fully(handle, columns):
    events = records(columns)
    weights = np.empty(len(events), FULL_WEIGHT)
    call("weigh_fully", handle, c_size_t(len(events)), events, weights)
    return weights


def column(weights, name):
    """The values under one of the command's names, such as w_ll_2."""
    stem, _, subset = name.rpartition("_")
    return weights[stem][:, int(subset) - 1] if subset.isdigit() else weights[name]
