"""The particles of a chunk, and samples with cuts, bins and hadrons."""

import pickle

import numpy as np
import pandas as pd
import pytest

import poldis
from support import IGNORE_WARNINGS, assert_same_columns, command, events, shared

pytestmark = IGNORE_WARNINGS
HADRONS = "samples/pythia8/ep_18x275_hadrons.hepmc3.gz"
X_EDGES, Z_EDGES = [1e-4, 1e-3, 0.01, 1], [0.1, 0.2, 0.4, 1]


def at_rest_with(system, vectors):
    """Boosts rows of px, py, pz and E into the rest frame of the system."""
    mass = np.sqrt(system[3] ** 2 - system[:3] @ system[:3])
    energies = (system[3] * vectors[:, 3] - vectors[:, :3] @ system[:3]) / mass
    shares = (vectors[:, 3] + energies) / (system[3] + mass)
    return np.column_stack([vectors[:, :3] - np.outer(shares, system[:3]), energies])


def variables(record, unit):
    """With boosts and three-vectors, where the library has invariants."""

    def momenta(particles):
        return unit * np.array([list(particle.momentum) for particle in particles])

    beams = {particle.pid: particle for particle in record.particles if particle.status == 4}
    (incoming,) = [particle for particle in record.particles if (particle.pid, particle.status) == (11, 21)]
    (outgoing,) = [particle for particle in incoming.children if particle.pid == 11]
    beam, nucleon, before, after = momenta([beams[11], beams[2212], incoming, outgoing])
    finals = [particle for particle in record.particles if particle.status == 1]
    laboratory = momenta(finals)
    vectors = np.array([beam, before - after, *laboratory])

    k, q, *hadrons = at_rest_with(nucleon, vectors)
    hadrons = np.array(hadrons)
    axis = q[:3] / np.linalg.norm(q[:3])
    lepton_normal, hadron_normals = np.cross(axis, k[:3]), np.cross(axis, hadrons[:, :3])
    sines = np.cross(k[:3], hadrons[:, :3]) @ axis
    system = nucleon + before - after
    _, boson, *centred = at_rest_with(system, vectors)
    along = np.array(centred)[:, :3] @ boson[:3] / np.linalg.norm(boson[:3])
    p = np.linalg.norm(laboratory[:, :3], axis=1)
    return {
        "code": [particle.pid for particle in finals],
        **dict(zip(["px", "py", "pz", "energy"], laboratory.T, strict=True)),
        "z": hadrons[:, 3] / q[3],
        "pt": np.linalg.norm(hadron_normals, axis=1),
        "xf": 2 * along / np.sqrt(system[3] ** 2 - system[:3] @ system[:3]),
        "phi_h": np.arctan2(sines, hadron_normals @ lepton_normal),
        "p": p,
        "eta": -np.log(np.tan(np.arctan2(np.hypot(*laboratory.T[:2]), laboratory[:, 2]) / 2)),
    }


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        (HADRONS, 1),
        ("samples/pythia8/ep_18x275_crossing_mev.hepmc3.gz", 1e-3),
        ("samples/epic/pythia8_minq2_10.hepmc.gz", 1),
    ],
)
def test_the_variables_are_those_of_a_calculation_with_pyhepmc(name, unit):
    pyhepmc = pytest.importorskip("pyhepmc")
    with pyhepmc.open(shared(name)) as file:
        expected = [pd.DataFrame(variables(record, unit)).assign(event=record.event_number) for record in file]
    expected = pd.concat(expected, ignore_index=True)
    chunks = poldis.read(shared(name), particles=True, chunk_size=70)
    ours = pd.concat(
        pd.DataFrame(own.particles).assign(event=own["event"].repeat(own.particles.counts)) for own in chunks
    )
    ours = ours[~ours.pop("has_decayed")].reset_index(drop=True)
    # The scattered lepton lies at 0, and an angle of pi is also one of -pi.
    ours["phi_h"] = expected["phi_h"] + np.angle(np.exp(1j * (ours["phi_h"] - expected["phi_h"])))
    assert len(ours) > 500
    pd.testing.assert_frame_equal(ours, expected, check_dtype=False, rtol=1e-6, atol=1e-6)


def test_the_keywords_do_what_the_flags_and_a_booking_do(weigher, tmp_path):
    bins = {"x": X_EDGES, "z": Z_EDGES}
    named = poldis.Sample(hadrons="pi+", cut={"y": (0.05, None), "pt": (None, 1)}, bins=bins)
    named.book("y", [0, 1])
    booked = poldis.Sample()
    booked.book("pions", bins)
    x, z = [], []
    for chunk in poldis.read(shared(HADRONS), particles=True, chunk_size=70):
        weighed, particles = weigher.weigh(chunk), chunk.particles.to_awkward()
        pions = particles[(particles.code == 211) & (particles.pt < 1)]
        passes = chunk["y_bj"] >= 0.05
        named = pickle.loads(pickle.dumps(named))
        named.add(weighed, {"y": chunk["y_bj"]})
        booked.add(weighed, {"pions": {"z": pions.z, "x": chunk["x_bj"]}}, where=passes)
        for own, values in zip(chunk["x_bj"][passes], pions.z[passes].to_list(), strict=True):
            x += [own] * len(values)
            z += values
    ours = named.bins(1)
    assert list(ours)[:5] == ["x_from", "x_to", "z_from", "z_to", "events"]
    assert ours["entries"].tolist() == np.histogram2d(x, z, [X_EDGES, Z_EDGES])[0].ravel().tolist()
    assert named.bins("y")["entries"] == named.asymmetry()["events"] < 300
    assert_same_columns(ours, booked.bins())

    flags = ["--hadrons=pi+", "--cut=y=0.05:", "--cut=pt=:1", "--bins=x=1e-4,1e-3,0.01,1", "--bins=z=0.1,0.2,0.4,1"]
    command("weigh", shared(HADRONS), *flags, "--results", tmp_path / "run.json")
    theirs = poldis.Sample.read(tmp_path / "run.json").bins()
    pd.testing.assert_frame_equal(pd.DataFrame(ours), pd.DataFrame(theirs), rtol=1e-12)


def test_a_bin_has_its_share_of_the_cross_section(weigher):
    given = events(1000, 1)
    sample = poldis.Sample(cut="y=0.5:", bins={"q2": [1, 10, 100]})
    sample.add(weigher.weigh(**given), cross_section=500.0)
    kept = {name: values[given["y"] >= 0.5] for name, values in given.items()}
    np.testing.assert_allclose(sample.bins()["sigma_pb"], np.histogram(kept["q2"], [1, 10, 100])[0] / 2)
    assert sample.bins("x")["sigma_pb"].sum() == pytest.approx(len(kept["x"]) / 2)


def test_bad_selections_are_named(weigher):
    weighed = weigher.weigh(**events(2, 1))
    grid, filled = poldis.Sample(), poldis.Sample()
    grid.book("grid", {"a": [0, 1], "b": [0, 1]})
    filled.add(weighed)
    (bare,) = poldis.read(shared(HADRONS))
    (inclusive,) = poldis.read(shared(HADRONS), scheme="inclusive", particles=True)
    for call, message in [
        (lambda: poldis.Sample(cut={"nu": (0, 1)}), "no such variable"),
        (lambda: poldis.Sample(cut={"y": 0.5}), "NAME=LOW:HIGH"),
        (lambda: poldis.Sample(bins={"z": [0, 1]}), "hadron's variable"),
        (lambda: poldis.Sample(hadrons="pi+").add(weighed), "needs the final particles"),
        (lambda: poldis.Sample(hadrons=211).add(weigher.weigh(bare)), "particles=True"),
        (lambda: bare.particles, "particles=True"),
        (lambda: poldis.Sample(hadrons="h+").add(poldis.Weigher(scheme="inclusive").weigh(inclusive)), "inclusive"),
        (lambda: poldis.Sample(bins="x=0,1").add(weighed, {"events": [1, 2]}), "takes no values"),
        (lambda: poldis.Sample(cut="y=0.5:") + filled, "cannot act on the events of another"),
        (lambda: grid.book("four", {name: [0, 1] for name in "abcd"}), "up to 3"),
        (lambda: grid.add(weighed, {"grid": [1, 2]}), "booked variables"),
        (lambda: grid.add(weighed, {"grid": {"a": [[1], [2]], "b": [[1, 2], []]}}), "other lengths"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
