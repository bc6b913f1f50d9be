"""poldis.read on HepMC3's ROOT tree."""

import sys

import numpy as np
import pytest
import uproot

import hepmc_files
import poldis
from poldis import _root
from support import IGNORE_WARNINGS, assert_same_columns, events, shared, text_of, weighed_rows


def rows(path):
    return weighed_rows(poldis.read(path, chunk_size=70))


@IGNORE_WARNINGS
@pytest.mark.parametrize("name", [None, "pythia8/ep_18x275_crossing_mev", "photoproduction/mu160_charm"])
def test_a_tree_gives_what_its_text_gives(name, tmp_path, monkeypatch):
    monkeypatch.setattr(_root, "_AT_ONCE", 90)
    real = name and text_of(f"{name}.hepmc3.gz")
    (tmp_path / "text").write_text(listing := real or hepmc_files.text(events(200, 1)))
    path = hepmc_files.write_tree(tmp_path / "tree.root", listing).rename(tmp_path / "18:275.hepmc3.tree.root")
    ours = rows(path)
    assert np.count_nonzero(ours["w_ll_1"]) > 150
    assert_same_columns(ours, rows(tmp_path / "text"))


@IGNORE_WARNINGS
def test_hepmc3s_own_tree_of_eic_smears_events_gives_what_its_text_gives():
    paths = [shared(f"samples/epic/smear_pythia6.{ending}") for ending in ("hepmc3.tree.root", "hepmc.gz")]
    ours, theirs = (weighed_rows(poldis.read(path), unpolarized=5005) for path in paths)
    assert ours["w_ll_1"].any()
    assert_same_columns(ours, theirs)


def test_a_tree_that_hepmc3_wrote_is_decoded_as_uproot_decodes_it():
    path = shared("samples/public/inputIO7.root")
    (_, ours), tree = _root.entries(str(path), False), uproot.open(path)["hepmc3_tree/hepmc3_event"]
    vectors = dict(zip(hepmc_files.VECTORS, [ours.weights, *ours.links, *ours.attributes], strict=True))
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
    monkeypatch.delitem(sys.modules, "poldis._root")
    monkeypatch.delattr(poldis, "_root")
    monkeypatch.setitem(sys.modules, "uproot", None)
    with pytest.raises(ImportError, match="pip install uproot"):
        poldis.read(path)
