"""Weigher.predict."""

from ctypes import c_double

import numpy as np
import pandas as pd
import pytest

import c_interface as c
import poldis
from support import IGNORE_WARNINGS, assert_same_bits, assert_same_columns, events, rows_of, shared, table, write_table


def points(count):
    columns = events(count, 1)
    columns["x"][5] = 2
    return {name: columns[name] for name in ("x", "q2", "y")}


def test_the_bits_are_those_of_the_c_interface():
    given = points(1100)
    ours = poldis.Weigher(scheme="inclusive", target_mass=True, target=(1, 0)).predict(**given)
    handle, theirs = c.create("predictor_new", "target_mass=on", target_z=0), np.zeros(1100, c.PREDICTION)
    for k, point in enumerate(zip(*given.values(), strict=True)):
        c.call("predict", handle, *map(c_double, point), theirs[k:])
    assert (ours["skip"][5], ours["g1_3"][6] != 0) == (3, True)
    for name, values in ours.items():
        assert_same_bits(values, c.column(theirs, name), name)


def test_the_columns_are_those_of_the_command(replicas, tmp_path):
    given, flags = points(20), [f"--{name}={path}" for name, path in replicas.items()]
    rows = rows_of("predict", write_table(tmp_path / "points.txt", given), *flags)
    ours = pd.DataFrame(poldis.Weigher(**replicas).predict(**given))
    assert_same_columns(ours, rows.drop(columns=list(given)))
    sound = ours[ours["skip"] == 0]
    np.testing.assert_allclose(sound["a1_1"], 0.25, rtol=1e-5)
    np.testing.assert_allclose(sound["a1_err"], np.std([0.125, 0.25, 0.5, 0.125], ddof=1), rtol=1e-5)


@IGNORE_WARNINGS
def test_it_agrees_with_an_independent_calculation():
    expected = table(shared("expected/structure-functions/photon_jam25.txt"))
    expected = expected.query("target == 'p' and order == 'NLO' and mass == 'none' and beam == 'compass'")
    sets = {"polarized": shared("lhapdf/JAM25-PPDF_proton_nlo"), "unpolarized": shared("lhapdf/JAM25-PDF_proton_nlo")}
    ours = poldis.Weigher(**sets).predict(**expected[["x", "y", "q2"]])
    assert len(expected) > 3
    np.testing.assert_allclose(ours["f2"], expected["F2"], rtol=2e-3)
    np.testing.assert_allclose(ours["a_ll_1"], expected["Apar"], rtol=2e-3, atol=1e-4)


def test_bad_input_is_named_and_points_outside_the_sets_are_warned_of(weigher):
    with pytest.raises(ValueError, match="y has the shape"):
        weigher.predict(x=[0.1, 0.2], y=[0.1, 0.2, 0.3], q2=10)
    with pytest.warns(poldis.PoldisWarning, match="outside the polarized set's range"):
        weigher.predict(x=0.1, y=0.5, q2=0.7)


def test_energies_stand_for_y(weigher):
    x, q2 = np.array([0.05, 0.2]), np.array([4.0, 10.0])
    for energies, s in [(160, 2 * 0.9383 * 160), ((10, 100), 4000), ("10x100", 4000)]:
        ours = weigher.predict(x=x, q2=q2, energies=energies)
        y = ours.pop("y")
        np.testing.assert_allclose(y, q2 / (x * s), rtol=1e-4)
        assert_same_columns(ours, weigher.predict(x=x, q2=q2, y=y))
    with pytest.raises(TypeError, match="either y or energies"):
        weigher.predict(x=x, q2=q2, y=0.5, energies=160)


@pytest.mark.parametrize("call", ["predict", "weigh"])
def test_points_at_which_the_prediction_means_nothing_are_warned_of(call, replicas):
    with pytest.warns(poldis.PoldisWarning) as caught:
        getattr(poldis.Weigher(scheme="inclusive"), call)(x=0.85, q2=1.2, y=0.5)
    assert any("1.073 GeV" in str(own.message) for own in caught)
    swapped = {"polarized": replicas["unpolarized"], "unpolarized": replicas["polarized"]}
    with pytest.warns(poldis.PoldisWarning) as caught:
        getattr(poldis.Weigher(scheme="inclusive", **swapped), call)(x=0.1, q2=10, y=0.5)
    assert any("|A_1| > 1" in str(own.message) for own in caught)
