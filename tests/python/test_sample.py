"""Samples: their bins, errors, bands, sums, pickles and files."""

import copy
import io
import pickle
from ctypes import byref, c_double, c_size_t, c_void_p

import awkward as ak
import numpy as np
import pandas as pd
import pytest

import c_interface as c
import poldis
from support import IGNORE_WARNINGS, ROOT, assert_same_columns, command, events, leading_order, table

EDGES = [0.0, 0.3, 0.6, 1.0]


def hadrons(count, seed):
    random = np.random.default_rng(seed)
    return [random.uniform(0, 1.1, number) for number in random.poisson(3, count)]


def filled(weigher, seed, count=300, **more):
    sample = poldis.Sample()
    sample.book("z", EDGES)
    sample.add(weigher.weigh(**events(count, seed), **more), {"z": hadrons(count, seed)})
    return sample


def test_bins_filled_once_per_hadron_have_the_errors_of_a_ratio_of_sums_over_events(weigher):
    columns, z = events(500, 1), hadrons(500, 1)
    columns["x"][3], mc_weight = np.nan, np.random.default_rng(1).normal(1, 0.6, 500)
    weighed, selected = weigher.weigh(**columns, mc_weight=mc_weight), columns["y"] > 0.2
    sample = poldis.Sample()
    sample.book("z", EDGES)
    sample.add(weighed, {"z": z}, where=selected)
    bins = pd.DataFrame(sample.bins("z", subset="B"))
    counts = np.array([np.histogram(values, EDGES)[0] for values in z]).T * (selected & (weighed["skip"] == 0))
    assert bins[["from", "to"]].to_numpy().tolist() == [[0, 0.3], [0.3, 0.6], [0.6, 1]]
    for (_, row), k in zip(bins.iterrows(), counts, strict=True):
        n, weight = np.count_nonzero(k), k * mc_weight
        assert (row["events"], row["entries"]) == (n, k.sum())
        for name, w in [("a_ll", weighed["w_ll_2"]), ("a_1", weighed["w_a1_2"])]:
            mean = np.average(w, weights=weight)
            error = np.sqrt(np.sum((weight * (w - mean)) ** 2) * n / (n - 1)) / weight.sum()
            assert (row[name], row[f"{name}_error"]) == pytest.approx((mean, error), rel=1e-12)


def test_copies_of_each_hadron_do_not_shrink_the_error(weigher):
    weighed, sample = weigher.weigh(**events(400, 2)), poldis.Sample()
    sample.book("copies", [0, 1])
    sample.add(weighed, {"copies": np.full((400, 9), 0.5)})
    assert sample.bins("copies")["a_ll_error"] == pytest.approx(np.std(weighed["w_ll_1"], ddof=1) / 20)


def test_the_bits_are_those_of_the_c_interface(replicas):
    handle, weight, asymmetry = c_void_p(), np.zeros(1, c.WEIGHT), np.zeros((), c.ASYMMETRY)
    c.call("sample_new", c.weigher("", *replicas.values()), byref(handle))
    c.call("sample_book", handle, 1, b"z", c_size_t(3), np.array(EDGES))
    for event, values in zip(c.records(events(300, 3)).reshape(-1, 1), hadrons(300, 3), strict=True):
        c.call("sample_add", handle, event, weight)
        for value in values:
            c.call("sample_fill", handle, 1, c_double(value))
    bins = filled(poldis.Weigher(**replicas), 3).bins("z")
    for k in range(3):
        c.call("sample_get", handle, 1, c_size_t(k + 1), asymmetry)
        assert [bins[name][k] for name in c.ASYMMETRY.names] == [asymmetry[name].flat[0] for name in c.ASYMMETRY.names]


@pytest.mark.parametrize(
    "form", [ak.Array, pd.Series, lambda rows: np.array(rows, object), lambda rows: ak.Array(rows)[:, ::-1]]
)
def test_jagged_values_may_have_any_usual_form(weigher, form):
    sample = poldis.Sample()
    sample.book("z", EDGES)
    sample.add(weigher.weigh(**events(300, 4)), {"z": form(hadrons(300, 4))})
    assert_same_columns(sample.bins("z"), filled(weigher, 4).bins("z"))


def test_the_band_is_the_spread_of_the_members(replicas):
    asymmetry, mean = filled(poldis.Weigher(**replicas), 5).asymmetry(), leading_order(events(300, 5)["y"]).mean()
    assert asymmetry["a_ll"] == pytest.approx(0.25 * mean, rel=1e-5)
    assert asymmetry["a_ll_density_error"] == pytest.approx(np.std([0.125, 0.25, 0.5, 0.125], ddof=1) * mean, rel=1e-5)


def test_what_cannot_be_known_is_nan(weigher):
    sample = poldis.Sample()
    with pytest.raises(ValueError, match="no events"):
        sample.asymmetry()
    sample.book("z", EDGES)
    sample.add(weigher.weigh(**events(4, 6)), {"z": [0.4, 0.7, 1.0, np.nan]})
    bins = sample.bins("z")
    assert bins["entries"].tolist() == [0, 1, 2]
    known = [np.isfinite(bins[name]).tolist() for name in ("a_1", "a_1_error", "a_1_density_error")]
    assert known == [[False, True, True], [False, False, True], [False] * 3]
    assert sample.bins("x")["events"].sum() == sample.bins("q2")["events"].sum() == 4


def test_samples_add_up_to_the_whole_also_after_pickling(weigher):
    parts, whole = [filled(weigher, seed) for seed in (1, 2, 3)], poldis.Sample()
    whole.book("z", EDGES)
    continued = pickle.loads(pickle.dumps(whole))
    columns = pd.concat([pd.DataFrame(events(300, seed)) for seed in (1, 2, 3)])
    whole.add(weigher.weigh(**columns), {"z": hadrons(300, 1) + hadrons(300, 2) + hadrons(300, 3)})
    for seed in (1, 2, 3):
        continued = pickle.loads(pickle.dumps(continued))
        continued.add(poldis.Weigher().weigh(**events(300, seed)), {"z": hadrons(300, seed)})
    for total in (sum(parts), sum(pickle.loads(pickle.dumps(parts)), poldis.Sample()), continued):
        pd.testing.assert_frame_equal(pd.DataFrame(total.bins("z")), pd.DataFrame(whole.bins("z")), rtol=1e-12, atol=0)
    assert parts[0].asymmetry()["events"] == 300


def test_unlike_or_overlapping_samples_are_refused(weigher):
    sample, other_bins = filled(weigher, 1), poldis.Sample()
    other_bins.book("z", [0, 1])
    for other, words in [
        (filled(poldis.Weigher(polarized=4), 2), "polarized is GRSV-96 LO .* here, and GS-96 LO"),
        (filled(poldis.Weigher(r=0), 2), "different settings: R"),
        (other_bins, "different bookings"),
        (sample, "count twice"),
        (copy.copy(sample) + filled(weigher, 2), "count twice"),
    ]:
        with pytest.raises(ValueError, match=words):
            _ = sample + other


def test_a_refused_call_adds_nothing(weigher):
    sample, columns, z = filled(weigher, 1), events(10, 2), np.full(10, 0.5)
    weighed, replaced, before = weigher.weigh(**columns), weigher.weigh(**columns), str(sample)
    replaced["w_ll_2"] = 2 * replaced["w_ll_2"]
    reused = events(10, 3)
    stale = weigher.weigh(**reused)
    reused["x"][9] /= 2
    for arguments, where, error, words in [
        ((dict(weighed), {"z": z}), None, TypeError, "weighed must be"),
        ((weighed,), None, ValueError, "no values for 'z'"),
        ((weighed, {"z": z, "pt": z}), None, ValueError, "'pt' is not booked"),
        ((weighed, {"z": z[1:]}), None, ValueError, r"fill\['z'\] has the length 9"),
        ((weighed, {"z": ak.Array([[0.5, None]] * 10)}), None, ValueError, "missing values"),
        ((weighed, {"z": ak.Array([[0.5]] * 9 + [None])}), None, ValueError, "missing values"),
        ((weighed, {"z": z}), np.arange(10), ValueError, "where must have a boolean"),
        ((replaced, {"z": z}), None, ValueError, "w_ll_2 of weighed was replaced"),
        ((stale, {"z": z}), None, ValueError, "index 9: its arrays were changed"),
        ((poldis.Weigher(polarized=4).weigh(**columns), {"z": z}), None, ValueError, "different settings"),
        ((weigher.weigh(**columns | {"nucleon": 2}), {"z": z}), None, ValueError, "both protons and neutrons"),
    ]:
        with pytest.raises(error, match=words):
            sample.add(*arguments, where=where)
    assert str(sample) == before


def test_bad_bookings_and_questions_are_named(weigher):
    sample = filled(weigher, 1)
    sample.book("z", EDGES)
    for call, words in [
        (lambda: sample.book("z", [0, 1]), "booked with other edges"),
        (lambda: sample.book("pt", [0, 1]), "would lack the events"),
        (lambda: poldis.Sample().book("pt", [1, 0]), "bin 1 runs from 1.0 to 0.0"),
        (lambda: poldis.Sample().book("t" * 201, [0, 1]), "title has more than 200"),
        (lambda: sample.bins("pt"), "'pt' is not booked"),
        (lambda: sample.asymmetry(subset=0), "subset is 0"),
        (lambda: sample.write("unwritten.json", cross_section=-1), "cross_section is -1"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()


def test_reasons_for_distrust_are_warned_of_and_survive_pickling(weigher):
    spoiled = events(50, 1)
    spoiled["y"][0] = 2
    with pytest.warns(poldis.PoldisWarning):
        skipped = weigher.weigh(**spoiled)
    for batches, words in [
        ([skipped], "more than 1%"),
        ([weigher.weigh(**events(50, 2))] * 2, "start with the same event"),
        ([weigher.weigh(**events(50, 3, (1, 2)))], "depends on the generator's cut-offs"),
    ]:
        sample = poldis.Sample()
        for weighed in batches:
            sample.add(weighed)
        with pytest.warns(poldis.PoldisWarning, match=words):
            pickle.loads(pickle.dumps(sample)).asymmetry()

    diluted = poldis.Sample()
    diluted.add(skipped)
    diluted.add(weigher.weigh(**events(500, 4)))
    assert diluted.asymmetry()["events"] == 549


def test_results_files_serve_the_command_and_come_back(weigher, tmp_path):
    samples = [filled(weigher, seed) for seed in (1, 2)]
    for k, sample in enumerate(samples):
        sample.write(tmp_path / f"{k}.json", cross_section=500)
    command("merge", "-o", tmp_path / "all.json", tmp_path / "0.json", tmp_path / "1.json")
    merged = poldis.Sample.read(tmp_path / "all.json")
    # Only the files have the cross section.
    assert_same_columns(merged.bins("z") | {"sigma_pb": np.nan}, sum(samples).bins("z"))
    shown = table(io.StringIO(command("show", "--format", "csv", tmp_path / "all.json")), sep=",").query(
        "subset == 'A'"
    )
    ours = pd.DataFrame(merged.bins("z")).drop(columns=["a_n", "a_n_error"])
    assert_same_columns(ours, shown[shown["title"] == "z"][list(ours)])
    assert shown.iloc[0]["sigma_equal_pb"] + shown.iloc[0]["sigma_opposite_pb"] == pytest.approx(500)


@IGNORE_WARNINGS
def test_an_old_results_file_opens_and_a_damaged_one_does_not(tmp_path):
    stored = ROOT / "tests/programs/stored/results-v1.json"
    used = poldis.Sample.read(stored).asymmetry()["events"]
    assert f"Events used      {used}\n" in stored.with_suffix(".txt").read_text()
    (tmp_path / "cut.json").write_text(stored.read_text()[:500])
    with pytest.raises(OSError, match=r"cut\.json: is damaged"):
        poldis.Sample.read(tmp_path / "cut.json")
    with pytest.raises(FileNotFoundError):
        poldis.Sample.read(tmp_path / "absent.json")


def test_a_title_stays_as_it_was_written(weigher):
    sample, title = poldis.Sample(), "$z$ --x <b> POLDIS_A or --b"
    sample.book(title, EDGES)
    sample.add(weigher.weigh(**events(3, 1)), {title: [0.5] * 3})
    assert f"Asymmetry 1: {title}\n" in str(pickle.loads(pickle.dumps(sample)))
