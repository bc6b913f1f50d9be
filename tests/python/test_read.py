"""poldis.read on the formats of the command."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest

import hepmc_files
import poldis
from support import (
    IGNORE_WARNINGS,
    ROOT,
    assert_same_columns,
    command,
    events,
    leading_order,
    shared,
    table,
    write_table,
)


def weighed_rows(path, weigher, **keywords):
    sample, frames = poldis.Sample(), []
    for chunk in poldis.read(path, **keywords):
        weighed = weigher.weigh(chunk)
        sample.add(weighed)
        frames.append(pd.DataFrame(chunk | weighed))
    return pd.concat(frames), sample


def listing(path, count, seed, **keywords):
    path.write_text(hepmc_files.text(events(count, seed), **keywords))
    return path


@IGNORE_WARNINGS
@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("pythia8/ep_18x275_z_weighted.hepmc3.gz", {}),
        ("pythia8/ne_10x110_neutron.hepmc3.gz", {"exchange": "photon"}),
        ("pythia8/ep_18x275_hadrons.hepmc3.gz", {"scheme": "matched"}),
        ("djangoh/djangoh_radiative_evt.dat.gz", {"unpolarized": 5005}),
        ("djangoh/djangoh_sophia_evt.dat.gz", {"unpolarized": 5005}),
        ("djangoh/djangoh_cc_neutron_evt.dat.gz", {"unpolarized": 5005}),
        ("public/nc_hepmc2.dat.gz", {"scheme": "inclusive"}),
        ("photoproduction/ep_direct_photon.hepmc3.gz", {}),
        ("other-generators/pepsi_5x130.txt.gz", {"unpolarized": 5005}),
        ("other-generators/pythia6_10x250.txt.gz", {"unpolarized": 5005}),
        ("other-generators/clasdis_deuteron_22.lund.gz", {"unpolarized": 5005, "nucleon_spins": "deuteron"}),
    ],
)
def test_real_files_give_the_commands_rows_and_results(name, keywords, tmp_path):
    path, flags = shared(f"samples/{name}"), [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]
    theirs = table(io.StringIO(command("weigh", path, "--results", tmp_path / "theirs.json", *flags)))
    ours, sample = weighed_rows(path, poldis.Weigher(**keywords), scheme=keywords.get("scheme", "paper"), chunk_size=77)
    assert set(ours) == set(theirs)
    assert_same_columns(ours[list(theirs)].drop(columns="lst23"), theirs.drop(columns="lst23"))
    results = poldis.Sample.read(tmp_path / "theirs.json")
    assert str(sample) == str(results)
    assert sample.asymmetry() == pytest.approx(results.asymmetry(), rel=1e-10, nan_ok=True)


def test_pythias_events_get_independently_calculated_weights():
    expected = table(shared("samples/pythia8/ep_18x275_hadrons.expected.txt"))
    ours, _ = weighed_rows(shared("samples/pythia8/ep_18x275_hadrons.hepmc3.gz"), poldis.Weigher(exchange="photon"))
    np.testing.assert_allclose(ours["w_ll_1"], expected["w_partner"], atol=5e-4)


@IGNORE_WARNINGS
def test_arrays_with_bjorkens_x_are_weighed_and_binned_as_their_file():
    (chunk,) = poldis.read(shared("samples/pythia8/ep_18x275_hadrons.hepmc3.gz"), scheme="inclusive")
    expected = table(shared("samples/pythia8/ep_18x275_hadrons.expected.txt"))
    weigher = poldis.Weigher(scheme="inclusive", exchange="photon")
    arrays = {name: chunk[name] for name in ("x", "y", "q2", "x_bj", "y_bj")}
    for weighed in weigher.weigh(chunk), weigher.weigh(**arrays):
        predicted = weigher.predict(x=expected["x_vertex"], y=expected["y_vertex"], q2=expected["q2"])
        np.testing.assert_allclose(weighed["w_ll_1"], predicted["a_ll_1"], rtol=1e-3)
        sample = poldis.Sample()
        sample.add(weighed)
        bins = sample.bins("x")
        counts, _ = np.histogram(expected["x_vertex"], [*bins["from"], bins["to"][-1]])
        assert bins["events"].tolist() == counts.tolist()
    with pytest.raises(TypeError, match="x_bj and y_bj together"):
        weigher.weigh(x=0.1, y=0.5, q2=10, x_bj=0.09)


@IGNORE_WARNINGS
def test_djangoh_may_have_had_f_l_on_and_that_is_said():
    (chunk,) = poldis.read(ROOT / "tests/stored/files/djangoh_photon.txt")
    sample = poldis.Sample()
    with pytest.warns(poldis.PoldisWarning, match="had F_L on"):
        sample.add(poldis.Weigher(unpolarized=5005).weigh(chunk))
    with pytest.warns(poldis.PoldisWarning, match="had F_L on"):
        sample.asymmetry()


def test_hepmc_comes_in_chunks_with_its_weights_densities_and_cross_section(tmp_path, replicas):
    columns, path = events(250, 1), tmp_path / "events.gz"
    path.write_bytes(gzip.compress(hepmc_files.text(columns).encode()))
    chunks = list(poldis.read(path, chunk_size=100))
    assert [len(chunk["x"]) for chunk in chunks] == [100, 100, 50]
    assert "HepMC3 of Pythia 8" in chunks[0].description
    rows, sample = weighed_rows(path, poldis.Weigher(**replicas, exchange="photon"), chunk_size=100)
    assert rows["event"].tolist() == list(range(10, 260))
    np.testing.assert_allclose(rows[["x", "y", "flavour"]], pd.DataFrame(columns)[["x", "y", "flavour"]], rtol=1e-9)
    mean = np.average(0.25 * leading_order(columns["y"]), weights=1 + np.arange(250) % 3)
    assert sample.asymmetry()["a_ll"] == pytest.approx(mean, rel=1e-5)

    # u is 2/0.5, and the selected events have a third of the weights.
    selected, weigher = poldis.Sample(), poldis.Weigher(**replicas, exchange="photon")
    for chunk in poldis.read(listing(tmp_path / "thirds", 300, 2), chunk_size=100):
        selected.add(weigher.weigh(chunk), where=chunk["mc_weight"] == 2)
    selected.write(tmp_path / "selected.json")
    shown = table(io.StringIO(command("show", "--format=csv", tmp_path / "selected.json")), sep=",").iloc[0]
    assert shown["sigma_equal_pb"] + shown["sigma_opposite_pb"] == pytest.approx(1000 * 4 / 3, rel=1e-5)


def test_the_z_is_assumed_for_hepmc_and_that_is_said(weigher, tmp_path):
    with pytest.warns(poldis.PoldisWarning, match="whether the Z was on. If it was not, give `exchange` photon"):
        assert weigher.weigh(next(poldis.read(listing(tmp_path / "events", 5, 1))))["w_n_1"].all()


def test_a_table_is_read_with_the_users_column_names(tmp_path):
    columns, weigher = events(30, 2, (1, 2)), poldis.Weigher(target=(1, 0))
    del columns["nucleon"]
    path = write_table(tmp_path / "events.txt", columns | {"w_gen": np.arange(30), "run": np.zeros(30)})
    (chunk,) = poldis.read(path, columns={"weight": "w_gen"})
    assert (chunk["mc_weight"].tolist(), "passed over: run" in chunk.description) == (list(range(30)), True)
    assert_same_columns(weigher.weigh(chunk), weigher.weigh(**columns, nucleon=2))


def test_files_of_unlike_runs_are_not_pooled_unless_their_weights_are_given(tmp_path, replicas):
    weigher, sample = poldis.Weigher(**replicas, exchange="photon"), poldis.Sample()
    files = [{}, {"sigma": 10.0}, {"proton": 100.0}]
    first, rare, slow = (next(poldis.read(listing(tmp_path / str(k), 200, k, **own))) for k, own in enumerate(files))
    sample.add(weigher.weigh(first))
    for chunk, words in [(rare, "not runs of one kind"), (slow, "other beam energies")]:
        with pytest.raises(ValueError, match=words):
            sample.add(weigher.weigh(chunk))
    sample = poldis.Sample()
    sample.add(weigher.weigh(first, mc_weight=1000 / 200))
    sample.add(weigher.weigh(rare, mc_weight=10 / 200))
    means = [0.25 * leading_order(chunk["y"]).mean() for chunk in (first, rare)]
    assert sample.asymmetry()["a_ll"] == pytest.approx(np.average(means, weights=[1000, 10]), rel=1e-5)


def test_a_damaged_file_is_refused_by_line_or_warned_of(tmp_path, replicas):
    path, weigher = listing(tmp_path / "events", 200, 1), poldis.Weigher(**replicas, exchange="photon")
    path.write_text(path.read_text()[:-100])
    with pytest.raises(OSError, match=rf"events, line {3 + 199 * 14}: the file is cut short.*skip_unreadable=True"):
        list(poldis.read(path))
    with pytest.warns(poldis.PoldisWarning, match="cut short"):
        rows, sample = weighed_rows(path, weigher, skip_unreadable=True)
    assert rows["skip"].tolist() == [0] * 199 + [14]
    with pytest.warns(poldis.PoldisWarning, match="seems to be cut short"):
        sample.asymmetry()


def test_bad_input_is_named(weigher, tmp_path):
    path = listing(tmp_path / "events", 5, 1)
    chunk, changed = next(poldis.read(path)), next(poldis.read(path))
    changed["x"] = changed["x"] / 2
    (tmp_path / "letter").write_text("Dear reader,\n")
    for call, error, words in [
        (lambda: poldis.read(tmp_path / "absent"), FileNotFoundError, "absent"),
        (lambda: poldis.read(tmp_path / "letter"), OSError, "is not HepMC"),
        (lambda: poldis.read([path]), TypeError, "path must be"),
        (lambda: poldis.read(path, chunk_size=0), ValueError, "chunk_size is 0"),
        (lambda: poldis.read(path, scheme="best"), ValueError, "`scheme` is"),
        (lambda: poldis.read(path, columns={"mass": "m"}), ValueError, "columns: "),
        (lambda: poldis.Weigher(scheme="inclusive").weigh(chunk), ValueError, 'keyword scheme="inclusive"'),
        (lambda: poldis.Weigher(beam=13).weigh(chunk), OSError, "but `beam` says"),
        (lambda: weigher.weigh(dict(chunk)), TypeError, "takes a chunk from poldis.read"),
        (lambda: weigher.weigh(chunk, y=0.5), TypeError, "has its own y"),
        (lambda: weigher.weigh(changed), ValueError, "column x of the chunk was replaced"),
        (lambda: chunk["x"].fill(0.1), ValueError, "read-only"),
    ]:
        with pytest.raises(error, match=words):
            call()
