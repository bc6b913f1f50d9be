"""Weigher.weigh on arrays."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from ctypes import c_size_t

import awkward as ak
import numpy as np
import pandas as pd
import pytest

import c_interface as c
import poldis
from support import (
    IGNORE_WARNINGS,
    assert_same_bits,
    assert_same_columns,
    events,
    leading_order,
    rows_of,
    shared,
    table,
    write_table,
)

POINT = {"x": 0.2, "y": 0.5, "q2": 10, "flavour": 2}


@IGNORE_WARNINGS
@pytest.mark.parametrize(
    ("keywords", "options", "numbers", "processes"),
    [
        ({}, "", {}, (1, 2, 3, 5)),
        ({"polarized": 4, "r": 1, "target": (2, 1)}, "", {"polarized_switch": 4, "r_switch": 1, "target_a": 2}, (1, 2)),
        ({"charm_mass": 1.5, "scale_q2_4m2": True}, "", {"charm_mass": 1.5, "scale_q2_4m2": 1}, (5,)),
        ({"unpolarized": 5006, "by_nucleon": True}, "", {"unpolarized_code": 5006, "by_nucleon": 1}, (1, 3)),
        ({"scheme": "inclusive", "target_mass": True}, "scheme=inclusive target_mass=on", {}, (1,)),
        ({"scheme": "matched", "cutoffs": "off"}, "scheme=matched cutoffs=off", {}, (1,)),
        (
            {"exchange": "nc", "beam": -11, "beam_polarization": -0.7},
            "exchange=nc beam=-11 beam_polarization=-0.7",
            {},
            (1, 2),
        ),
    ],
)
def test_the_bits_are_those_of_the_c_interface(keywords, options, numbers, processes):
    columns = events(2500, 1, processes)
    columns["x"][::100], columns["flavour"][7::100] = np.nan, 9
    ours = poldis.Weigher(**keywords).weigh(**columns)
    theirs = c.weigh_fully(c.weigher(options, **numbers), columns)
    assert 100 < np.count_nonzero(ours["w_ll_1"]) < 2500
    assert ("w_n_1" in ours) == ("exchange" in keywords)
    for name, values in ours.items():
        assert_same_bits(values, c.column(theirs, name), name)


@IGNORE_WARNINGS
@pytest.mark.parametrize(("name", "target"), [("smc_deuteron", (2, 1)), ("collider_ep", None)])
def test_lepto_events_get_the_weights_of_the_authors_routines(name, target, monkeypatch):
    expected, rows = table(shared(f"expected/weights/{name}.txt")), table(shared(f"events/{name}.txt"), nrows=2000)
    monkeypatch.setenv("POLDIS_DATA", str(shared("grids")))
    rows = rows.rename(columns={"lst22": "nucleon", "lst24": "process", "lst25": "flavour"})
    ours = poldis.Weigher(target=target).weigh(**rows[list(events(0, 0))])
    for name, theirs in zip(["a_ll", "r", "d", "pol_1", "pol_2", "pol_3"], expected, strict=True):
        np.testing.assert_allclose(ours[name], expected[theirs], atol=1e-4, rtol=1e-4, err_msg=name)


@pytest.mark.parametrize("has_densities", [False, True])
def test_the_columns_are_those_of_the_command_and_make_a_data_frame(weigher, tmp_path, has_densities):
    columns = events(50, 2, (1, 2, 3)) | ({"generator_xf": np.linspace(0.1, 1, 50)} if has_densities else {})
    rows = rows_of("weigh", write_table(tmp_path / "events.txt", columns))
    assert ("u" in rows) == has_densities
    assert_same_columns(pd.DataFrame(weigher.weigh(**columns)), rows.drop(columns=list(columns)))


def test_what_is_left_out_is_leading_order_on_protons(weigher):
    bare = weigher.weigh(**POINT)
    assert_same_columns(bare, weigher.weigh(**POINT, process=1, nucleon=2212))
    assert pd.DataFrame(bare)["a_ll"].tolist() == [0.6]
    on_neutron = weigher.weigh(**POINT, nucleon=2112)
    assert on_neutron["pol_1"] < 0 < bare["pol_1"]
    assert_same_columns(poldis.Weigher(target=(1, 0)).weigh(**POINT), on_neutron)


def unaligned(values):
    packed = np.zeros(len(values), [("flag", "u1"), ("value", values.dtype)])
    packed["value"] = values
    return packed["value"]


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        tuple,
        pd.Series,
        ak.Array,
        unaligned,
        np.ma.masked_array,
        lambda values: values.astype("f4"),
        lambda values: values.astype(values.dtype.newbyteorder(">")),
        lambda values: np.repeat(values, 3)[::3],
        lambda values: values[::-1].copy()[::-1],
        lambda values: values.astype("i1" if values.dtype.kind == "i" else np.longdouble),
    ],
)
def test_anything_array_like_is_taken(weigher, form):
    columns = {name: v.astype("f4").astype(v.dtype) for name, v in events(2100, 3, (1, 2, 3)).items()}
    assert_same_columns(weigher.weigh(**{name: form(v) for name, v in columns.items()}), weigher.weigh(**columns))


def test_scalars_stand_for_every_event_of_any_shape(weigher):
    y = np.linspace(0.1, 0.9, 3000).reshape(3, 1000).T
    weighed = weigher.weigh(**POINT | {"y": y})
    np.testing.assert_allclose(weighed["a_ll"], leading_order(y), rtol=1e-14)
    assert set(weighed["pol_1"].flat) == set(weigher.weigh(**POINT)["pol_1"])
    assert pd.DataFrame(weigher.weigh(x=[], y=[], q2=[], flavour=[])).shape == (0, 13)


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"x": None}, TypeError, "needs x"),
        ({"flavour": None}, TypeError, "needs flavour"),
        ({"Q2": 1}, TypeError, "Q2"),
        ({"x": [0.1, 0.2], "y": [0.5]}, ValueError, r"y has the shape \(1,\), but x has \(2,\)"),
        ({"x": [0.1, 0.2], "mc_weight": [1, 1, 1]}, ValueError, "mc_weight has the shape"),
        ({"q2": "10"}, TypeError, "q2 must hold real numbers"),
        ({"q2": 10j}, TypeError, "q2 must hold real numbers"),
        ({"q2": [1, None]}, TypeError, "q2 must hold real numbers"),
        ({"nucleon": True}, TypeError, "nucleon must hold real numbers"),
        ({"flavour": 1.5}, ValueError, "flavour must hold whole numbers, and has 1.5"),
        ({"flavour": np.nan}, ValueError, "flavour must hold whole numbers"),
        ({"y": np.ma.masked_array([0.5, 0.6], [0, 1])}, ValueError, "y has masked"),
        ({"y": ak.Array([0.5, None])}, ValueError, "y has masked or missing"),
        ({"y": ak.Array([[0.5], [0.5, 0.6]])}, ValueError, "y is not a rectangular"),
        ({"x": pd.Series([0.1, 0.2]), "y": pd.Series([0.5, 0.6], [1, 0])}, ValueError, "y has another index than x"),
        ({"xp": 0.5, "zq": 0.5, "phi": 0}, TypeError, "needs process"),
        ({"process": [1, 2], "xp": 0.5}, TypeError, "needs zq and phi"),
        ({"nucleon": [1, 2]}, ValueError, "index 1: .* both protons and neutrons.*`target` as A,Z"),
    ],
)
def test_bad_input_is_named(weigher, change, error, words):
    with pytest.raises(error, match=words):
        weigher.weigh(**POINT | change)


def test_an_event_that_shows_a_wrong_set_up_is_refused():
    with pytest.raises(ValueError, match="the event at index 1: heavy-flavour events"):
        poldis.Weigher(scheme="inclusive").weigh(**POINT, process=[1, 5])


@pytest.mark.parametrize(
    ("change", "code", "reason"),
    [
        ({"x": [0.2, np.inf]}, 2, "NaN or infinite"),
        ({"y": [0.5, 1.5]}, 3, "out of range"),
        ({"process": [1, 4]}, 4, "subprocess"),
        ({"flavour": [2, 2**32 + 2]}, 5, "struck quark"),
        ({"nucleon": [1, 0]}, 6, "struck nucleon"),
        ({"process": 2, "xp": [0.5, 0.1], "zq": 0.5, "phi": 0}, 7, "unphysical"),
        ({"mc_weight": [1, np.nan]}, 12, "own weight"),
    ],
)
def test_a_bad_event_gets_its_skip_code_and_zeros(weigher, change, code, reason):
    with pytest.warns(poldis.PoldisWarning, match=f"more than 1% of the events are skipped.*skip = {code}"):
        weighed = pd.DataFrame(weigher.weigh(**POINT | change))
    assert weighed["skip"].tolist() == [0, code]
    assert weighed.drop(columns="skip").any(axis=1).tolist() == [True, False]
    assert reason in poldis.skip_reason(code)


def test_members_come_as_one_more_array(replicas):
    weigher, columns = poldis.Weigher(**replicas), events(200, 4)
    columns["y"][3] = 2
    weighed = weigher.weigh(**columns)
    expected = np.outer(leading_order(columns["y"]) * (columns["y"] < 1), [0.25, 0.125, 0.25, 0.5, 0.125])
    np.testing.assert_allclose(weighed.members, expected, rtol=1e-5)

    handle, weight, each = c.weigher("", *replicas.values()), np.zeros(1, c.WEIGHT), np.zeros(weigher.members)
    for row, event in zip(weighed.members, c.records(columns).reshape(-1, 1), strict=True):
        c.call("weigh_members", handle, event, weight, c_size_t(len(each)), each)
        assert_same_bits(row, weight["a_ll"] * each)
    assert poldis.Weigher().weigh(**POINT).members.shape == (1, 0)


def test_members_of_arrays_that_were_changed_are_refused(replicas):
    columns = events(10, 5)
    weighed = poldis.Weigher(**replicas).weigh(**columns)
    columns["y"][6] /= 2
    with pytest.raises(ValueError, match="index 6: its arrays were changed"):
        _ = weighed.members


def lets_others_run(work):
    """Whether this thread gets its turns all through the work of another."""
    done, seen = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: (work(), done.set(), seen.wait()))
    thread.start()
    # The other thread's own clock, which stands still while the machine does other things.
    clock, progress = time.pthread_getcpuclockid(thread.ident), [0.0]
    while not done.wait(0.001):
        progress.append(time.clock_gettime(clock))
    progress.append(time.clock_gettime(clock))
    seen.set()
    thread.join()
    return np.diff(progress).max() < progress[-1] / 2


@pytest.mark.parametrize("method", ["weigh", "predict", "add"])
def test_the_gil_is_released(weigher, method):
    points = {"x": np.full(500_000, 0.2), "y": 0.5, "q2": 10.0}
    weighed = weigher.weigh(**points, flavour=2)
    weigher.predict(x=0.2, y=0.5, q2=10)
    work = {
        "weigh": lambda: weigher.weigh(**points, flavour=2),
        "predict": lambda: weigher.predict(**points),
        "add": lambda: poldis.Sample().add(weighed),
    }[method]
    assert not lets_others_run(lambda: sum(range(2_000_000)))
    assert any(lets_others_run(work) for _ in range(20))


def test_threads_may_share_a_weigher():
    weigher, batches = poldis.Weigher(), [events(5000, seed, (1, 2, 3)) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        for columns, weighed in zip(batches, pool.map(lambda own: weigher.weigh(**own), batches), strict=True):
            assert_same_columns(weighed, poldis.Weigher().weigh(**columns))


def test_a_density_on_a_mixed_target_needs_its_nucleon():
    with pytest.raises(ValueError, match="need each event's nucleon"):
        poldis.Weigher(target=(2, 1), nucleon_spins="deuteron").weigh(**POINT, generator_xf=0.5)


def test_matched_weights_with_few_leading_order_events_are_warned_of():
    weigher = poldis.Weigher(scheme="matched", cutoffs=(0.01, 1))
    with pytest.warns(poldis.PoldisWarning, match="so few events at leading order"):
        weigher.weigh(x=1e-4, y=0.5, q2=2, flavour=2)
