"""poldis.project and poldis.generate."""

import io

import numpy as np
import pandas as pd
import pytest

import poldis
from support import IGNORE_WARNINGS, assert_same_columns, command, events, rows_of, shared, table, weighed_rows

FLAGS = ["--luminosity=10", "--polarizations=0.7,0.8", "--dilution=0.5"]
EXPERIMENT = {"luminosity": 10, "polarizations": (0.7, 0.8), "dilution": 0.5}


def assert_like_the_command(projection, arguments, directory):
    theirs = table(io.StringIO(command("project", *arguments, *FLAGS, "--format=csv")), sep=",")
    pd.testing.assert_frame_equal(pd.DataFrame(projection).astype(theirs.dtypes), theirs, rtol=1e-6)
    pictures = ["--plot", directory / "theirs.svg", "--quantity=a_ll", "--title=A title", "--subset=B"]
    text = command("project", *arguments, *FLAGS, *pictures, "--pseudo-data", directory / "theirs.csv", "--seed=7")
    assert str(projection).split("\nThe events and")[0] == text.split("\nThe events and")[0]
    projection.plot(directory / "ours.svg", quantity="a_ll", title="A title", subset="B")
    projection.write_pseudo_data(directory / "ours.csv", seed=7, subset=2)
    for ending in ("svg", "csv"):
        assert (directory / f"ours.{ending}").read_text() == (directory / f"theirs.{ending}").read_text()


def test_without_events_it_is_the_commands_projection(tmp_path):
    bins = {"x": np.array([0.01, 0.1, 0.5])}
    cut = {"y": (0.01, 0.95), "q2": (2, None)}
    projection = poldis.project(energies=(10, 100), cut=cut, bins=bins, beam="mu+", **EXPERIMENT)
    words = {"energies": "10x100", "cut": ["y=0.01:0.95", "q2=2:"], "bins": "x=0.01,0.1,0.5", "beam": -13}
    assert_same_columns(poldis.project(**words, **EXPERIMENT), projection)
    flags = ["--energies=10x100", "--cut=y=0.01:0.95", "--cut=q2=2:", "--bins=x=0.01,0.1,0.5", "--beam=mu+"]
    assert_like_the_command(projection, flags, tmp_path)

    errors = 1 / (0.7 * 0.8 * 0.5 * np.sqrt(1e4 * projection["sigma_pb"]))
    np.testing.assert_allclose(projection["a_ll_expected_error"], errors)
    pulls = (projection["a_ll"] / errors).reshape(2, 3)
    assert list(projection.chi2) == ["A", "B", "C"]
    assert list(projection.chi2.values()) == pytest.approx(np.sum((pulls - pulls[:, :1]) ** 2, axis=0))
    assert "<svg" in projection._repr_svg_()
    assert poldis.project(energies=160)._repr_svg_() is None


def test_a_sample_and_its_file_have_the_commands_projection(weigher, tmp_path):
    sample = poldis.Sample(bins={"y": [0.1, 0.5, 0.9]})
    sample.add(weigher.weigh(**events(2000, 1)), cross_section=100.0)
    sample.write(path := tmp_path / "run.json")
    projection = sample.project(**EXPERIMENT)
    assert_like_the_command(projection, [path], tmp_path)
    assert_same_columns(poldis.project(path, booked="events", **EXPERIMENT), projection)
    with pytest.warns(poldis.PoldisWarning, match="fewer than 100 Monte Carlo events"):
        assert "x_from" in poldis.project(sample, booked=0)


def test_bad_input_is_named(weigher):
    sample = poldis.Sample()
    sample.add(weigher.weigh(**events(200, 1)))
    for call, error, message in [
        (lambda: poldis.project(), TypeError, "either energies"),
        (lambda: poldis.project(sample, cut="y=0:1"), TypeError, "cut cannot act on a sample"),
        (lambda: poldis.project(sample), ValueError, "no cross section"),
        (lambda: poldis.project(sample, booked="z"), ValueError, "'z' is not booked"),
        (lambda: poldis.project(energies=160, polarizations=(70, 70)), ValueError, "`polarizations`"),
        (lambda: poldis.project(energies=160, bins={"x": [0.2, 0.1]}), ValueError, "ascending"),
        (lambda: poldis.project(energies=160, bins=[0.1, 0.2]), TypeError, "bins must be a dictionary"),
        (lambda: poldis.project(energies=160, cut={"q2": (1e3, None)}), ValueError, "leave nothing"),
        (lambda: poldis.project(energies=160, hadrons="pi+"), ValueError, "needs events"),
        (lambda: poldis.project(energies=160).plot("a.svg", quantity="g1"), ValueError, "`quantity`"),
        (lambda: poldis.generate(0, energies=160), ValueError, "events is 0"),
        (lambda: poldis.generate(1, energies=(1, 2, 3)), ValueError, "`energies`"),
        (lambda: poldis.generate(1, energies=160, scheme="paper"), TypeError, "no keyword scheme"),
        (lambda: poldis.generate(1, energies=160, cut={"z": (0, 1)}), ValueError, "hadron's variable"),
    ]:
        with pytest.raises(error, match=message):
            call()


@IGNORE_WARNINGS
@pytest.mark.parametrize("keywords", [{}, {"scheme": "inclusive"}, {"scheme": "matched", "cutoffs": "0.04,4"}])
def test_generated_events_are_weighed_as_the_commands_table_is(keywords, tmp_path):
    chunk = poldis.generate(500, energies=160, cut={"y": (0.1, 0.9)}, seed=3, target="deuteron")
    path = tmp_path / "events.txt"
    command("generate", "-n500", "--energies=160", "--cut=y=0.1:0.9", "--seed=3", "--target=2,1", "-o", path)
    theirs = rows_of("weigh", path, "--target=2,1", *(f"--{name}={value}" for name, value in keywords.items()))
    ours = weighed_rows([chunk], **keywords)
    for name in ("x", "flavour", "nucleon", "w_ll_1", "w_a1_3"):
        np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-9, err_msg=name)
    assert chunk.cross_section == theirs["parl24"][0]


@IGNORE_WARNINGS
def test_generated_events_give_the_projection_of_the_integral():
    selection = {"cut": {"y": (0.1, 0.9), "q2": (2, None)}, "bins": {"x": [0.01, 0.05, 0.2, 0.6]}}
    sample = poldis.Sample(**selection)
    chunk = poldis.generate(50_000, energies=160, cut=selection["cut"], cutoffs="off")
    sample.add(poldis.Weigher().weigh(chunk))
    ours, integral = sample.project(), poldis.project(energies=160, **selection)
    np.testing.assert_allclose(ours["sigma_pb"], integral["sigma_pb"], rtol=0.05)
    assert np.all(np.abs(ours["a_ll"] - integral["a_ll"]) < 4 * ours["a_ll_monte_carlo_error"])


@IGNORE_WARNINGS
def test_generated_charm_brings_its_mass():
    chunk = poldis.generate(100, energies=160, charm=True, charm_mass=1.5)
    assert set(chunk["process"]) == {5}
    assert_same_columns(weighed_rows([chunk]), weighed_rows([chunk], charm_mass=1.5))


def scatter(weighed, rates, entries, spins):
    """The spread of A_LL over 500 experiments, each of which counts the events of both spin states."""
    random = np.random.default_rng(1)
    counts = [
        random.poisson(rates / 2 * poldis.polarized_factor(weighed, helicity=helicity, **spins), (500, len(rates)))
        for helicity in (1, -1)
    ]
    plus, minus = (own @ entries for own in counts)
    return np.std((plus - minus) / (plus + minus), axis=0, ddof=1) / np.prod(list(spins.values()))


@IGNORE_WARNINGS
@pytest.mark.parametrize("hadrons", [None, [211, -211, 321, -321]])
def test_pseudo_experiments_scatter_by_the_expected_errors(weigher, hadrons):
    edges = [1e-4, 1e-3, 0.01, 1]
    if hadrons:
        (chunk,) = poldis.read(shared("samples/pythia8/ep_18x275_hadrons.hepmc3.gz"), particles=True)
        particles = chunk.particles.to_awkward()
        per_event = np.array([np.isin(codes, hadrons).sum() for codes in particles.code.to_list()])
    else:
        chunk, per_event = poldis.generate(3000, energies=(10, 100), cutoffs="off"), 1
    weighed = weigher.weigh(chunk)
    sample = poldis.Sample(bins={"x": edges}, hadrons=hadrons)
    sample.add(weighed)
    projection = sample.project(luminosity=1e-4, polarizations=(0.7, 0.5))
    expected = projection["a_ll_expected_error"][::3]

    rates = 0.1 * chunk.cross_section * chunk["mc_weight"] / chunk["mc_weight"].sum()
    is_in_bin = np.digitize(chunk.get("x_bj", chunk["x"]), edges)[:, None] == [1, 2, 3]
    entries = np.reshape(per_event, (-1, 1)) * is_in_bin
    spread = scatter(weighed, rates, entries, {"beam_polarization": 0.7, "target_polarization": 0.5})
    print("scatter over expected error:", spread / expected)
    np.testing.assert_allclose(spread, expected, rtol=0.1)
    if hadrons:
        assert np.all(expected > 2 / (0.35 * np.sqrt(projection["expected_events"][::3]))), "the sharing matters"
