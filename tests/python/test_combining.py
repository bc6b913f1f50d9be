"""However events are split, and through whichever interface, they give the numbers of the whole."""

import os
import pickle
import signal
import threading
from ctypes import byref, c_double, c_size_t, c_void_p
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import c_interface
import poldis
from support import IGNORE_WARNINGS, command, events, shared, write_set, write_table

SIGMA = 5000.0
# 2k.P of the beams.
S = 4000.0


def generated(count, seed, q2=(1.5, 100), nucleon=1):
    """Weighted events of one run."""
    random = np.random.default_rng(seed)
    y = random.uniform(0.2, 0.9, count)
    q2 = 1 / random.uniform(1 / q2[1], 1 / q2[0], count)
    return {
        "x": q2 / (S * y),
        "y": y,
        "q2": q2,
        "flavour": random.choice([2, 2, 1, -1], count),
        "process": np.ones(count, int),
        "nucleon": np.full(count, nucleon),
        "mc_weight": random.choice([1.0, 1.0, 2.5, -0.25], count),
    }


def part(columns, places):
    return {name: values[places] for name, values in columns.items()}


def expected(weigher, columns, kept):
    """A_LL, its error and the cross section, as src/sample/FORMAT.md defines them."""
    w, weight = weigher.weigh(**columns)["w_ll_1"][kept], columns["mc_weight"][kept]
    mean = np.average(w, weights=weight)
    variance = np.sum((weight * (w - mean)) ** 2) / weight.sum() ** 2 * len(w) / (len(w) - 1)
    return mean, np.sqrt(variance), SIGMA * weight.sum() / columns["mc_weight"].sum()


def numbers(sample):
    found = sample.asymmetry()
    return found["a_ll"], found["a_ll_error"], sample.cross_section


def by_arrays(weigher, columns, kept, path):
    sample = poldis.Sample()
    sample.add(weigher.weigh(**columns), where=kept, cross_section=SIGMA)
    return pickle.loads(pickle.dumps(sample))


def by_chunks(weigher, columns, kept, path):
    """Each chunk of a table goes into two samples, with complementary cuts."""
    write_table(path, columns | {"parl24": np.full(len(kept), SIGMA)})
    samples, start = [], 0
    for chunk in poldis.read(path, chunk_size=37):
        own = kept[start : start + len(chunk["x"])]
        start += len(own)
        for side in (chunk["y"] < 0.6, chunk["y"] >= 0.6):
            samples.append(poldis.Sample())
            samples[-1].add(weigher.weigh(chunk), where=own & side)
    return sum(reversed(samples))


def by_c(weigher, columns, kept, path):
    sample, weight = c_void_p(), np.empty(1, c_interface.FULL_WEIGHT)
    c_interface.call("sample_new", c_interface.weigher(), byref(sample))
    records = c_interface.records({name: values for name, values in columns.items() if name != "mc_weight"})
    for k, mc_weight in enumerate(columns["mc_weight"]):
        arguments = (sample, records[k : k + 1], c_double(mc_weight))
        c_interface.call(*(("sample_add_weighted", *arguments, weight) if kept[k] else ("sample_reject", *arguments)))
    c_interface.call("sample_write", sample, bytes(path), c_double(SIGMA))
    return poldis.Sample.read(path)


def by_command(weigher, columns, kept, path):
    """The command has no cuts."""
    assert kept.all()
    write_table(path, columns | {"parl24": np.full(len(kept), SIGMA)})
    command("weigh", path, "-o", f"{path}.rows", "--results", f"{path}.json")
    return poldis.Sample.read(f"{path}.json")


def total_in_c(paths):
    total, found, sigma = c_void_p(), np.empty(1, c_interface.ASYMMETRY), c_double()
    c_interface.call("combination_new", None, byref(total))
    for path in paths:
        c_interface.call("combination_add_file", total, bytes(path))
    c_interface.call("combination_get", total, 0, c_size_t(0), found)
    c_interface.call("combination_cross_section", total, byref(sigma))
    return found["a_ll"][0, 0], found["a_ll_error"][0, 0], sigma.value


@pytest.mark.parametrize("seed", range(8))
def test_any_split_through_any_interface_gives_the_unsplit_numbers(weigher, tmp_path, seed):
    random = np.random.default_rng(seed)
    columns = generated(1200, seed)
    # No cut, a common one, or one that leaves most parts empty.
    kept = columns["y"] > [0, 0.5, 0, 0.89][seed % 4]
    ways = [by_arrays, by_chunks, by_c] + [by_command] * bool(kept.all())
    borders = np.sort(random.choice(np.arange(1, 1200), random.integers(4, 12), replace=False))
    samples = [
        ways[k % len(ways)](weigher, part(columns, places), kept[places], tmp_path / f"part{k}")
        for k, places in enumerate(np.split(random.permutation(1200), borders))
    ]
    random.shuffle(samples)
    paths = [tmp_path / f"{k}.json" for k in range(len(samples))]
    for sample, path in zip(samples, paths, strict=True):
        sample.write(path)
    command("merge", "-o", tmp_path / "merged", *paths)
    totals = [sum(samples), sum(samples[2:]) + (samples[1] + samples[0]), poldis.Sample.read(tmp_path / "merged")]
    for found in [*map(numbers, totals), total_in_c(paths)]:
        assert found == pytest.approx(expected(weigher, columns, kept), rel=1e-9)


@IGNORE_WARNINGS
@pytest.mark.parametrize("chunk_size", [7, 100])
def test_chunks_of_a_generators_file_have_the_whole_files_cross_section(weigher, chunk_size):
    def samples(size):
        for chunk in poldis.read(shared("samples/pythia8/ep_18x275_photon.hepmc3.gz"), chunk_size=size):
            sample = poldis.Sample()
            sample.add(weigher.weigh(chunk), where=chunk["x"] > 0.3)
            yield sample

    (whole,) = samples(10**6)
    assert whole.asymmetry()["events"] > 1
    assert numbers(sum(samples(chunk_size))) == pytest.approx(numbers(whole), rel=1e-9)


def test_cuts_that_overlap_are_warned_of(weigher):
    weighed = weigher.weigh(**(columns := generated(300, 1)))
    sample = poldis.Sample()
    for limit in (0.3, 0.4):
        sample.add(weighed, where=columns["y"] > limit)
    with pytest.warns(poldis.PoldisWarning, match="added twice"):
        sample.asymmetry()


def test_the_keywords_of_a_sample_combine_bins_overlaps_and_nucleons(weigher):
    def run(sigma, **how):
        columns = generated(400, int(sigma), **how)
        sample = poldis.Sample()
        sample.add(weighed := weigher.weigh(**columns), cross_section=sigma)
        return sample, columns, weighed["w_ll_1"]

    def mean(run):
        return np.average(run[2], weights=run[1]["mc_weight"])

    low, high = run(900, q2=(1, 10)), run(100, q2=(10, 100))
    with pytest.raises(ValueError, match=r"not runs of one kind.*`cross_sections`"):
        low[0] + high[0]
    total = sum([low[0], high[0]], poldis.Sample(cross_sections=True))
    assert numbers(total)[::2] == pytest.approx((0.9 * mean(low) + 0.1 * mean(high), 1000))

    neutrons = run(600, q2=(1, 10), nucleon=2)
    helium = sum([low[0], neutrons[0]], poldis.Sample(target=(3, 2), nucleon_spins="helium3"))
    assert numbers(helium)[::2] == pytest.approx(
        ((1800 * -0.028 * mean(low) + 600 * 0.86 * mean(neutrons)) / 2400, 800)
    )

    wide = run(1000, q2=(1, 100))
    total = sum([wide[0], high[0]], poldis.Sample(q2_ranges=[(1, None), (10, None)]))
    q2, weight = (np.concatenate([wide[1][name], high[1][name]]) for name in ("q2", "mc_weight"))
    weight /= wide[1]["mc_weight"].sum() / 1000 + (q2 >= 10) * high[1]["mc_weight"].sum() / 100
    a_ll = np.average(np.concatenate([wide[2], high[2]]), weights=weight)
    assert numbers(total)[::2] == pytest.approx((a_ll, weight.sum()))


def test_a_pandas_index_is_kept_and_must_agree(weigher):
    frame = pd.DataFrame(events(200, 3))[["x", "y", "q2", "flavour"]]
    weighed = weigher.weigh(**frame)
    shuffled = frame.sort_values("x")
    sample = poldis.Sample()
    with pytest.raises(ValueError, match="index"):
        sample.add(weighed, where=shuffled.x > 0.2)
    sample.book("x", [0, 0.2, 1])
    with pytest.raises(ValueError, match="index"):
        sample.add(weighed, {"x": shuffled.x})
    with pytest.raises(ValueError, match="index"):
        weigher.weigh(x=frame.x, y=shuffled.y, q2=10, flavour=2)
    cut = frame[frame.y > 0.5]
    joined = cut.join(pd.DataFrame(weigher.weigh(**cut)))
    np.testing.assert_array_equal(joined.w_a1_1, weighed["w_a1_1"][frame.y > 0.5])


def test_ctrl_c_stops_an_add_and_nothing_is_added(tmp_path):
    spin = write_set(tmp_path / "spin", [0.5] * 300)
    weigher = poldis.Weigher(polarized=spin, unpolarized=write_set(tmp_path / "plain", [2.0]), scheme="inclusive")
    weighed = weigher.weigh(x=np.linspace(0.01, 0.5, 2_000_000), y=0.5, q2=10)
    sample = poldis.Sample()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread needs the GIL, which add() releases once it works.
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            sample.add(weighed)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert str(sample) == "There are no events.\n"


def test_pickles_of_version_2_open_and_add():
    stored = pickle.loads((Path(__file__).parent / "stored/sample-v2.pickle").read_bytes())
    old, weigher = stored["sample"], stored["weigher"]
    # The table has since gained one line, which says whose errors it shows.
    lines = [line for line in str(old).splitlines() if "poldis project" not in line]
    assert lines == stored["printed"].splitlines()
    # These are the events that it has.
    first, second = events(60, 1), events(90, 2)
    new, whole = poldis.Sample(), poldis.Sample()
    for sample, parts in ((new, [second]), (whole, [first, second])):
        sample.book("y", [0, 0.5, 1])
        for columns in parts:
            sample.add(weigher.weigh(**columns), {"y": columns["y"]})
    for total in (old + new, new + old):
        for name, values in whole.bins("y").items():
            np.testing.assert_allclose(total.bins("y")[name], values, rtol=1e-9, err_msg=name)
