"""Times the weighing of an EDM4eic file beside uproot's reading of the same branches, and measures its memory.

The files repeat hadronized Pythia 8 events, in the layout of the tests. Times are the processor's, and the least
of three.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import uproot

import edm_files
import poldis
from support import text_of

SAMPLE = "pythia8/ep_18x275_hadrons.hepmc3.gz"
# The sample has 300 events, and a basket has them so many times.
IN_A_BASKET = 3
EVENTS = 90_000
MEMORY = """
import sys, poldis
weigher = poldis.Weigher(exchange="nc")
for events in poldis.read(sys.argv[1], chunk_size=10_000):
    weigher.weigh(events)
print(open("/proc/self/status").read())
"""


def weigh(path):
    weigher = poldis.Weigher(exchange="nc")
    return sum(len(weigher.weigh(events)["skip"]) for events in poldis.read(path))


def read(path):
    with uproot.open(path, array_cache=None) as file:
        tree = file["events"]
        # A jagged branch has another beside it that counts its values, which poldis does not read.
        names = [name for name in tree.keys() if not name.startswith("n")]  # noqa: SIM118
        return sum(len(arrays[names[0]]) for arrays in tree.iterate(names, step_size=5000, how=dict))


def seconds(call, path):
    start = time.process_time()
    if call(path) != EVENTS:
        sys.exit(f"{call.__name__} has not seen all {EVENTS} events")
    return time.process_time() - start


def megabytes(path):
    status = subprocess.run([sys.executable, "-c", MEMORY, path], capture_output=True, text=True, check=True).stdout
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e6


def main():
    if not Path("../shared/samples", SAMPLE).exists():
        print("SKIPPED: EDM4eic, for ../shared is absent")
        return
    text = text_of(SAMPLE)
    listing = text[text.index("\nE ") :] * IN_A_BASKET
    with tempfile.TemporaryDirectory() as directory:
        paths = {
            count: edm_files.write(Path(directory, f"{count}.root"), listing, copies=count // (300 * IN_A_BASKET))
            for count in (EVENTS // 4, EVENTS)
        }
        times = [[seconds(call, paths[EVENTS]) for call in (weigh, read)] for _ in range(3)]
        ours, theirs = map(min, zip(*times, strict=True))
        print(f"EDM4eic, {EVENTS} events: weighed in {ours:.2f} s, read by uproot in {theirs:.2f} s,", end=" ")
        print(f"ratio {ours / theirs:.2f}")
        for count, path in paths.items():
            print(f"{count} events in {path.stat().st_size / 1e6:.0f} MB: {megabytes(path):.0f} MB of memory")


if __name__ == "__main__":
    main()
