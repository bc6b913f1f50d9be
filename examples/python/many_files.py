"""Weigh many files of events on a Dask cluster, here a local one.

make run-python EXAMPLE=many_files ARGS="/data/run*.hepmc3.gz"

A task's whole result is the sample that it returns. So Dask can repeat the task of a worker that is lost,
and no event counts twice.
"""

import argparse
from collections.abc import Sequence

from distributed import Client, LocalCluster

import poldis


def weigh_file(path: str, weigher: poldis.Weigher) -> poldis.Sample:
    sample = poldis.Sample()
    sample.book("y", [0, 0.1, 0.3, 0.5, 0.7, 1])
    for events in poldis.read(path):
        sample.add(weigher.weigh(events), {"y": events["y"]})
    return sample


def weigh_files(client: Client, paths: Sequence[str], weigher: poldis.Weigher) -> poldis.Sample:
    tasks = client.map(weigh_file, paths, weigher=weigher, pure=False)
    # In the files' order, whichever ends first, so that even the rounding is a single process's.
    return sum(client.gather(tasks), poldis.Sample())


def local_cluster(workers: int) -> LocalCluster:
    no_web_pages = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    return LocalCluster(host="127.0.0.1", n_workers=workers, threads_per_worker=1, **no_web_pages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", help="in any format that poldis.read takes")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--polarized", help="POLLST(1), a parameter file, or an LHAPDF6 set")
    parser.add_argument("--unpolarized", help="the set that the events were generated with")
    parser.add_argument("--exchange", help="photon, nc, cc or z")
    parser.add_argument("--output", default="many_files", help="the results file, without .json")
    options = parser.parse_args()
    weigher = poldis.Weigher(polarized=options.polarized, unpolarized=options.unpolarized, exchange=options.exchange)
    with local_cluster(options.workers) as cluster, Client(cluster) as client:
        sample = weigh_files(client, options.files, weigher)
    sample.write(f"{options.output}.json")
    print(sample, f"Wrote {options.output}.json", sep="\n")


if __name__ == "__main__":
    main()
