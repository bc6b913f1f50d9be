"""polarized_factor."""

import numpy as np
import pandas as pd
import pytest

import poldis
from support import events, leading_order


def test_the_factor_is_u_times_one_plus_the_polarized_weight(replicas):
    columns, helicity = events(200, 1), np.resize([1, -1], 200)
    columns["y"][0] = 3
    weighed = poldis.Weigher(**replicas).weigh(**columns, generator_xf=4.0)
    expected = 2.0 / 4.0 * (1 + helicity * 0.7 * -0.5 * leading_order(columns["y"]) * 0.25)
    expected[0] = 0
    for form in (weighed, pd.DataFrame(weighed)):
        factor = poldis.polarized_factor(form, helicity=helicity, beam_polarization=0.7, target_polarization=-0.5)
        np.testing.assert_allclose(factor, expected, rtol=1e-5)


def test_counting_the_pseudo_data_gives_the_asymmetry_back(weigher):
    columns, sample = events(1000, 2), poldis.Sample()
    columns["x"][0] = -1
    weighed = weigher.weigh(**columns)
    sample.add(weighed)
    spins = {"beam_polarization": 0.8, "target_polarization": 0.6, "subset": 3}
    equal, opposite = (poldis.polarized_factor(weighed, helicity=sign, **spins).sum() for sign in (1, -1))
    assert equal + opposite == pytest.approx(2 * 999)
    assert (equal - opposite) / (equal + opposite) / 0.48 == pytest.approx(sample.asymmetry(subset="C")["a_ll"])


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"helicity": 0.5}, "helicity must be"),
        ({"helicity": [1, -1]}, "helicity has the shape"),
        ({"beam_polarization": 80}, "beam_polarization must lie"),
        ({"target_polarization": np.nan}, "target_polarization must lie"),
        ({"subset": 0}, "subset=0"),
        ({"subset": 2}, "subset is 2, which the polarized set does not have"),
    ],
)
def test_bad_input_is_named(replicas, keywords, words):
    with pytest.raises(ValueError, match=words):
        poldis.polarized_factor(poldis.Weigher(**replicas).weigh(**events(5, 3)), **{"helicity": 1} | keywords)


def test_weak_exchange_is_warned_of():
    weighed = poldis.Weigher(exchange="nc", beam=11).weigh(**events(5, 4))
    with pytest.warns(poldis.PoldisWarning, match="lacks the single-spin asymmetries"):
        poldis.polarized_factor(weighed, helicity=1)
