"""poldis.read on HepMC3's ROOT tree. No real DIS file is at hand, so samples are written into its layout."""

import gzip
import sys

import numpy as np
import pandas as pd
import pytest
import uproot

import hepmc_files
import poldis
from poldis import _tree
from support import IGNORE_WARNINGS, assert_same_columns, events, shared


def rows(path):
    weigher = poldis.Weigher()
    return pd.concat([pd.DataFrame(chunk | weigher.weigh(chunk)) for chunk in poldis.read(path, chunk_size=70)])


@IGNORE_WARNINGS
@pytest.mark.parametrize("name", [None, "pythia8/ep_18x275_crossing_mev", "photoproduction/mu160_charm"])
def test_a_tree_gives_what_its_text_gives(name, tmp_path, monkeypatch):
    monkeypatch.setattr(_tree, "_AT_ONCE", 90)
    real = name and gzip.decompress(shared(f"samples/{name}.hepmc3.gz").read_bytes()).decode()
    (tmp_path / "text").write_text(listing := real or hepmc_files.text(events(200, 1)))
    path = hepmc_files.write_tree(tmp_path / "tree.root", listing).rename(tmp_path / "18:275.hepmc3.tree.root")
    ours = rows(path)
    assert np.count_nonzero(ours["w_ll_1"]) > 150
    assert_same_columns(ours, rows(tmp_path / "text"))


def test_a_tree_that_hepmc3_wrote_is_decoded_as_uproot_decodes_it():
    path = shared("samples/public/inputIO7.root")
    (ours,), tree = _tree.entries(str(path)), uproot.open(path)["hepmc3_tree/hepmc3_event"]
    vectors = dict(zip(hepmc_files.VECTORS, [ours.reals[5], *ours.wholes[2:], *ours.texts], strict=True))
    for name, kind in hepmc_files.VECTORS.items():
        stored = tree[name].array(uproot.AsJagged(uproot.AsDtype("u1")), library="np")
        offsets, values = vectors[name]
        for k, decoded in enumerate(tree[name].array().to_list()):
            assert hepmc_files.vector(decoded, kind) == stored[k].tobytes()
            own = values[offsets[k] : offsets[k + 1]]
            assert own.tobytes() == stored[k][10:].tobytes() if kind == "s" else own.tolist() == decoded
    with pytest.raises(OSError, match=r"inputIO7\.root, entry 0: .* no DIS"):
        list(poldis.read(path))


def test_other_and_damaged_root_files_and_a_missing_uproot_are_named(tmp_path, monkeypatch):
    with uproot.recreate(tmp_path / "other.root") as file:
        file.mktree("events", {"x": "f8"})
    with pytest.raises(OSError, match="has no hepmc3_tree"):
        list(poldis.read(tmp_path / "other.root"))
    path = hepmc_files.write_tree(tmp_path / "cut.root", hepmc_files.text(events(200, 1)))
    path.write_bytes(path.read_bytes()[:-5000])
    with pytest.raises(OSError, match=r"cut\.root: is damaged"):
        list(poldis.read(path))
    monkeypatch.delitem(sys.modules, "poldis._tree")
    monkeypatch.setitem(sys.modules, "uproot", None)
    with pytest.raises(ImportError, match="pip install uproot"):
        poldis.read(path)
