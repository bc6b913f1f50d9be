"""Times `poldis weigh` on plain HepMC3 beside pyhepmc's reading: stored.py COMMAND.

Times are CPU time, user and system, and the best of three. The files repeat 2000 events of
Pythia 8. poldis writes its rows to a file.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyhepmc
import pythia_files

EVENTS = 2000
KINDS = {"hadrons": "", "partons only": "HadronLevel:all = off"}
# The kernel starts a child's peak memory at its parent's, so a small process must start it.
LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(status, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def lengthen(source, path, size):
    """Writes at least `size` bytes as one listing, and returns the number of events."""
    text = source.read_bytes()
    start, end = text.index(b"\nE ") + 1, text.rindex(b"HepMC::")
    copies = size // (end - start) + 1
    with path.open("wb") as file:
        file.writelines([text[:start], *[text[start:end]] * copies, text[end:]])
    return copies * EVENTS


def weigh(path, events, threads):
    """CPU seconds, and peak memory in MB."""
    rows = path.with_suffix(".rows")
    command = [os.path.abspath(sys.argv[1]), "weigh", path, "-o", rows]
    launch = [sys.executable, "-S", "-c", LAUNCHER, *command, f"--threads={threads}"]
    run = subprocess.run(launch, capture_output=True, text=True, check=True)
    status, seconds, kilobytes = run.stdout.split()[-3:]
    if status != "0" or f"Events used      {events}\n" not in run.stdout:
        sys.exit(run.stdout + run.stderr)
    return float(seconds), int(kilobytes) * 1024 / 1e6


def read(path, events):
    start = time.process_time()
    with pyhepmc.io.ReaderAscii(str(path)) as reader:
        count = sum(1 for _ in reader)
    if count != events:
        sys.exit(f"pyhepmc read {count} of {events} events")
    return time.process_time() - start


with tempfile.TemporaryDirectory() as directory:
    short, long = Path(directory, "short.hepmc3"), Path(directory, "long.hepmc3")
    for kind, card in KINDS.items():
        pythia_files.write(short, pythia_files.DIS + card, EVENTS, seed=1)
        events = lengthen(short, long, 200_000_000)
        times = [(weigh(long, events, 1)[0], read(long, events)) for _ in range(3)]
        ours, theirs = map(min, zip(*times, strict=True))
        print(
            f"{kind}, {events} events in {long.stat().st_size / 1e6:.0f} MB:",
            f"poldis weighs in {ours:.2f} s, pyhepmc reads in {theirs:.2f} s,",
            f"ratio {theirs / ours:.1f}",
        )
    events = lengthen(short, long, 1_000_000_000)
    for threads in (1, 8):
        memory = weigh(long, events, threads)[1]
        print(f"{long.stat().st_size / 1e6:.0f} MB, {threads} threads: {memory:.0f} MB")
