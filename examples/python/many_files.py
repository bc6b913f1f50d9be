"""Project a measurement from many files of events, which a Dask cluster weighs, here a local one.

make run-python EXAMPLE=many_files ARGS="--q2-ranges 1:,10:,100: /data/minQ2*/*.edm4eic.root"

ePIC's samples have only a lower limit on Q2, so they overlap. With their ranges named, each event counts by the
luminosity of all the samples that could have made it.

A task's whole result is the sample that it returns. So Dask can repeat the task of a worker that is lost,
and no event counts twice.
"""

import argparse
from collections.abc import Sequence

from distributed import Client, LocalCluster

import poldis

CUT = {"y": (0.01, 0.95)}
BINS = {"x": [1e-4, 1e-3, 0.01, 0.1, 1], "q2": [1, 10, 100, 1e4]}


def weigh_file(path: str, weigher: poldis.Weigher, scheme: str) -> poldis.Sample:
    sample = poldis.Sample(cut=CUT, bins=BINS)
    for events in poldis.read(path, scheme=scheme):
        sample.add(weigher.weigh(events))
    return sample


def weigh_files(client: Client, paths: Sequence[str], weigher: poldis.Weigher, scheme: str) -> poldis.Sample:
    tasks = client.map(weigh_file, paths, weigher=weigher, scheme=scheme, pure=False)
    # In the files' order, whichever ends first, so that even the rounding is a single process's.
    return sum(client.gather(tasks), poldis.Sample())


def local_cluster(workers: int) -> LocalCluster:
    no_web_pages = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    return LocalCluster(host="127.0.0.1", n_workers=workers, threads_per_worker=1, **no_web_pages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", help="paths or addresses, in any format that poldis.read takes")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--q2-ranges", help="those of samples that overlap, such as 1:,10:,100:")
    parser.add_argument("--luminosity", type=float, default=10, help="in fb^-1")
    parser.add_argument("--scheme", default="paper", help="paper, matched or inclusive")
    parser.add_argument("--polarized", help="POLLST(1), a parameter file, or an LHAPDF6 set")
    parser.add_argument("--unpolarized", help="the set that the events were generated with")
    parser.add_argument("--exchange", help="photon, nc, cc or z")
    parser.add_argument("--output", default="many_files", help="the results file, without .json")
    options = parser.parse_args()
    keywords = ["scheme", "polarized", "unpolarized", "exchange", "q2_ranges"]
    weigher = poldis.Weigher(**{keyword: getattr(options, keyword) for keyword in keywords})
    with local_cluster(options.workers) as cluster, Client(cluster) as client:
        sample = weigh_files(client, options.files, weigher, options.scheme)
    sample.write(f"{options.output}.json")
    projection = sample.project(luminosity=options.luminosity, polarizations=(0.7, 0.7))
    print(projection, f"Wrote {options.output}.json", sep="\n")


if __name__ == "__main__":
    main()
