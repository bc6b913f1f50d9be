"""Times Weigher.weigh beside the C array calls, on the same events and one thread."""

import time
from ctypes import c_size_t
from pathlib import Path

import numpy as np

import c_interface as c
import poldis
from support import events

COUNT, ROUNDS = 10**7, 5


def lepto_events():
    """Recorded LEPTO events on protons, or else a sample with the same mix of subprocesses."""
    paths = [path for path in sorted(Path("../shared/events").glob("*.txt")) if "deuteron" not in path.name]
    if paths:
        rows = np.concatenate([np.genfromtxt(path, names=True) for path in paths])
        codes = {"nucleon": "lst22", "process": "lst24", "flavour": "lst25"}
        reals = {name: rows[name] for name in ("x", "y", "q2", "xp", "zq", "phi")}
        return reals | {name: rows[column].astype(np.int32) for name, column in codes.items()}
    print("The recorded LEPTO events are absent: using random ones.")
    return events(45_000, 1, [1] * 16 + [2, 2, 3])


def main():
    columns = {name: np.resize(values, COUNT) for name, values in lepto_events().items()}
    weigher, handle, records = poldis.Weigher(), c.weigher(), c.records(columns)
    used = {"weigh_fully": np.zeros(COUNT, c.FULL_WEIGHT), "weigh_all": np.zeros(COUNT, c.WEIGHT)}

    def in_c(name, weights):
        c.call(name, handle, c_size_t(COUNT), records, weights)
        return weights

    calls = {"Python's weigh": lambda: weigher.weigh(**columns)}
    for name, weights in used.items():
        calls[f"poldis_{name}, into new memory"] = lambda n=name, w=weights: in_c(n, np.empty_like(w))
        calls[f"poldis_{name}, into used memory"] = lambda n=name, w=weights: in_c(n, w)
    # Each time is the processor's, with the kernel's share, and the least of its rounds.
    times = dict.fromkeys(calls, np.inf)
    for _ in range(ROUNDS):
        # Twice in a row, for a virtual machine is slow to hand out pages that it has not used lately.
        for name, call in (item for item in calls.items() for _ in range(2)):
            start = time.process_time()
            result = call()
            times[name] = min(times[name], time.process_time() - start)
            del result

    for name, values in weigher.weigh(**columns).items():
        if values.tobytes() != c.column(used["weigh_fully"], name).tobytes():
            raise SystemExit(f"Python and C differ in {name}")
    print(f"{'1e7 events, with the same bits':<38}{'ns':>8}{'Python/C':>10}")
    python = next(iter(times.values()))
    for name, taken in times.items():
        print(f"{name:<38}{1e9 * taken / COUNT:>8.1f}{python / taken:>10.2f}")
    print()


if __name__ == "__main__":
    main()
