"""The examples, run as a user runs them, against numbers that they have no part in."""

import importlib
import os
import re
import signal

import numpy as np
import pytest
import uproot

import edm_files
import hepmc_files
import poldis
from support import IGNORE_WARNINGS, ROOT, assert_same_columns, events, run, text_of, weighed_rows

pytestmark = [pytest.mark.slow, IGNORE_WARNINGS]


def example(name, directory, *arguments):
    # The package is not built again: these tests have it loaded.
    words = " ".join(f"'{word}'" for word in ["--output", directory / name, *arguments])
    return run("make", "-C", ROOT, "-o", "python-package", "run-python", f"EXAMPLE={name}", f"ARGS={words}")


def predicted_a_ll(low, high):
    """The mean over the example's cuts, by the leading-order cross section and poldis predict."""
    steps = (np.arange(150) + 0.5) / 150
    x, y = np.meshgrid(low * (high / low) ** steps, 0.01 * 90**steps)
    inside = (q2 := 4 * 18 * 275 * x * y) > 3
    x, y, q2 = x[inside], y[inside], q2[inside]
    prediction = poldis.Weigher(scheme="inclusive", exchange="nc", beam="e-").predict(x=x, y=y, q2=q2)
    return np.average(prediction["a_ll_1"], weights=prediction["f2"] * (1 + (1 - y) ** 2) / q2)


def test_pythias_hadrons_have_the_asymmetries_of_their_quarks(tmp_path):
    example("hadrons", tmp_path, "--events", 40_000)
    picture = (tmp_path / "hadrons_pi+.svg").read_text()
    assert ("expected errors" in picture, "Bands" in picture) == (True, False)
    sample = poldis.Sample.read(tmp_path / "hadrons_pi+.json")
    integral = poldis.project(energies=(18, 275), cut={"y": (0.01, 0.9), "q2": (3, None)})
    assert sample.cross_section == pytest.approx(integral["sigma_pb"][0], rel=0.1)
    bins = sample.bins("x")
    chosen = np.flatnonzero((bins["from"] >= 0.003) & (bins["to"] <= 0.7))
    expected = np.array([predicted_a_ll(bins["from"][k], bins["to"][k]) for k in chosen])
    pulls = (bins["a_ll"][chosen] - expected) / bins["a_ll_error"][chosen]
    assert (len(chosen), np.all(bins["a_ll_error"][chosen] < 0.3 * expected)) == (12, True)
    assert np.sum(pulls**2) < 33, "chi-squared has a probability below 0.001"

    # Positive hadrons come mostly from u quarks, negative pions also from d, and K- shares no valence quark.
    def valence_region(name):
        own = poldis.Sample.read(tmp_path / f"hadrons_{name}.json").bins()
        weights = own["a_1_error"][5:8] ** -2
        return np.average(own["a_1"][5:8], weights=weights), weights.sum() ** -0.5

    for larger, smaller in [("pi+", "pi-"), ("K+", "K-")]:
        (a, error_a), (b, error_b) = valence_region(larger), valence_region(smaller)
        assert a - b > 3 * np.hypot(error_a, error_b)


def test_the_hadrons_have_a_band_if_the_set_has_members(tmp_path, replicas):
    sets = [word for name, path in replicas.items() for word in (f"--{name}", path)]
    example("hadrons", tmp_path, "--events", 5000, *sets)
    bins = poldis.Sample.read(tmp_path / "hadrons_pi+.json").bins()
    assert "Bands" in (tmp_path / "hadrons_pi+.svg").read_text()
    spread = np.std([0.125, 0.25, 0.5, 0.125], ddof=1) / 0.25
    np.testing.assert_allclose(bins["a_1_density_error"][:7], spread * bins["a_1"][:7], rtol=1e-4, equal_nan=False)


def test_open_charm_has_the_asymmetry_of_an_independent_calculation(tmp_path):
    printed = example("open_charm", tmp_path, "--events", 40_000)
    assert "expected errors" in (tmp_path / "open_charm.svg").read_text()
    sample = poldis.Sample.read(tmp_path / "open_charm.json")
    # From Appendix A and the authors' routine for GS-96 A, on 33,000 of Pythia's events.
    charm = sample.asymmetry(subset="A")
    assert charm["a_ll_error"] < 0.001
    assert abs(charm["a_ll"] - 0.0613) < 3 * np.hypot(0.0004, charm["a_ll_error"])

    # Fusion's partonic asymmetry is positive at threshold and falls with pT. Gluon C is the smallest here.
    a, c = (sample.bins(subset=subset) for subset in "AC")
    assert a["a_ll"][0] > a["a_ll"][3] > 0 > a["a_ll"][-1]
    assert abs(c["a_ll"][0]) < a["a_ll"][0] / 2
    assert 0.8 < a["entries"].sum() / charm["events"] < 1.4

    needed = float(re.search(r"A and C: (\S+) with every D0", printed)[1])
    projection = sample.project(luminosity=needed, polarizations=(0.8, 0.85), dilution=0.15)
    assert projection.chi2["C"] == pytest.approx(9, rel=0.01)


@pytest.fixture
def files(tmp_path):
    paths = [tmp_path / f"run{seed}.hepmc3" for seed in range(12)]
    for seed, path in enumerate(paths):
        path.write_text(hepmc_files.text(events(200, seed)))
    return paths


@pytest.fixture
def many_files(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples/python")
    return importlib.import_module("many_files")


def in_one_process(files, **keywords):
    weigher = poldis.Weigher(**keywords)
    sample = poldis.Sample(cut="y=0.01:0.95", bins=["x=1e-4,1e-3,0.01,0.1,1", "q2=1,10,100,1e4"])
    for chunk in (chunk for path in files for chunk in poldis.read(path)):
        sample.add(weigher.weigh(chunk))
    return sample


def test_dask_projects_epics_overlapping_samples_as_a_single_process_does(tmp_path):
    limits = (1, 10, 100)
    listings = [text_of(f"epic/pythia8_minq2_{limit}.hepmc.gz") for limit in limits]
    files = [edm_files.write(tmp_path / f"{limit}.root", own) for limit, own in zip(limits, listings, strict=True)]
    printed = example("many_files", tmp_path, "--q2-ranges", "1:,10:,100:", *files)
    experiment = {"luminosity": 10, "polarizations": (0.7, 0.7)}
    expected = in_one_process(files, q2_ranges="1:,10:,100:").project(**experiment)
    ours = poldis.project(tmp_path / "many_files.json", **experiment)
    assert_same_columns(ours, expected)
    assert str(expected) in printed

    # An event counts 1 over the luminosity of all samples whose limit it passes.
    sigmas = [float(re.findall(r"GenCrossSection (\S+)", own)[-1]) for own in listings]
    luminosities = np.array([own.count("\nE ") for own in listings]) / sigmas
    rows = weighed_rows(chunk for path in files for chunk in poldis.read(path))
    rows = rows.query("0.01 <= y_bj < 0.95 and x_bj >= 1e-4 and q2 <= 1e4")
    counts = rows["u"] / ((rows["q2"].to_numpy()[:, None] >= limits) @ luminosities)
    assert ours["sigma_pb"][::3].sum() == pytest.approx(counts.sum())


def test_the_friend_tree_has_an_entry_for_each_event(tmp_path):
    path = edm_files.write(tmp_path / "reco.root", hepmc_files.text(events(200, 1)))
    example("friend_tree", tmp_path, path)
    friend = uproot.open(tmp_path / "friend_tree.root")["poldis"].arrays(library="np")
    assert friend["event"].tolist() == list(range(10, 210))
    assert_same_columns(friend, weighed_rows(poldis.read(path, scheme="inclusive"), scheme="inclusive"))


def test_dask_gives_that_result_also_when_a_worker_is_killed(files, many_files, tmp_path):
    from distributed import Client

    grave, parent = tmp_path / "grave", os.getpid()

    class Fatal(os.PathLike):
        """The first worker that opens this file is killed, and the samples that it holds are lost with it."""

        def __fspath__(self):
            if os.getpid() != parent and not grave.exists():
                grave.write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
            return str(files[8])

    with many_files.local_cluster(2) as cluster, Client(cluster) as client:
        assert cluster.scheduler_address.startswith("tcp://127.0.0.1:")
        workers = set(client.run(os.getpid).values())
        sample = many_files.weigh_files(client, [*files[:8], Fatal(), *files[9:]], poldis.Weigher(), "paper")
    assert int(grave.read_text()) in workers
    assert_same_columns(sample.bins(), in_one_process(files).bins())
    assert str(sample) == str(in_one_process(files))
