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
from support import shared, text_of

SAMPLE = "pythia8/ep_18x275_hadrons.hepmc3.gz"
REAL = "public/reco_2024-09_craterlake_2evt.edm4eic.root"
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


def read_bytes(path, interpretations=None):
    """The test file's parameters are plain bytes, which uproot does not decode unless it is told how."""
    with uproot.open(path, array_cache=None) as file:
        tree = file["events"]
        # A jagged branch has another beside it that counts its values, which poldis does not read.
        wanted = {name: branch.interpretation for name, branch in tree.items() if not name.startswith("n")}
        return sum(len(own[0]) for own in tree.iterate(wanted | (interpretations or {}), step_size=5000, how=tuple))


def read_decoded(path):
    """With the parameters decoded, as uproot does in a real file."""
    with uproot.open(shared(f"samples/{REAL}")) as file:
        branches = file["events"].values(filter_name=["_stringMap.*", "_doubleMap.*"])
        return read_bytes(path, {branch.name: branch.interpretation for branch in branches})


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
        readers = {"with the parameters as bytes": read_bytes, "with the parameters decoded": read_decoded}
        times = [[seconds(call, paths[EVENTS]) for call in (weigh, *readers.values())] for _ in range(3)]
        ours, *others = map(min, zip(*times, strict=True))
        print(f"EDM4eic, {EVENTS} events: weighed in {ours:.2f} s")
        for way, theirs in zip(readers, others, strict=True):
            print(f"uproot reads the same branches, {way}, in {theirs:.2f} s: ratio {ours / theirs:.2f}")
        for count, path in paths.items():
            print(f"{count} events in {path.stat().st_size / 1e6:.0f} MB: {megabytes(path):.0f} MB of memory")


if __name__ == "__main__":
    main()
