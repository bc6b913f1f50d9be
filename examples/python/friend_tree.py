"""Write the weights of an EDM4eic file as a friend tree, which has an entry for each of the file's.

make run-python EXAMPLE=friend_tree ARGS="reco.edm4eic.root"

In ROOT, events->AddFriend("poldis", "friend_tree.root") then joins them to the reconstruction. Leave out the
entries whose skip is not 0, and count each of the others mc_weight * u times.
"""

import argparse

import uproot

import poldis


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", help="a path, or an address such as root://...")
    parser.add_argument("--scheme", default="inclusive", help="paper, matched or inclusive")
    parser.add_argument("--polarized", help="POLLST(1), a parameter file, or an LHAPDF6 set")
    parser.add_argument("--output", default="friend_tree", help="the ROOT file, without .root")
    options = parser.parse_args()
    weigher = poldis.Weigher(scheme=options.scheme, polarized=options.polarized)
    with uproot.recreate(f"{options.output}.root") as file:
        tree = None
        for events in poldis.read(options.file, scheme=options.scheme):
            rows = events | weigher.weigh(events)
            if tree is None:
                tree = file.mktree("poldis", {name: column.dtype for name, column in rows.items()})
            tree.extend(rows)
    print(f"Wrote {options.output}.root")


if __name__ == "__main__":
    main()
