"""One sample gives the same weights however it is held: as text, EDM4eic, HIPO or arrays."""

import functools
import http.server
import re
import sys
import threading

import awkward as ak
import numpy as np
import pandas as pd
import pytest
import uproot

import edm_files
import hepmc_files
import poldis
from poldis import _root
from support import IGNORE_WARNINGS, assert_same_columns, command, events, rows_of, shared, text_of, weighed_rows

pytestmark = IGNORE_WARNINGS
REAL_EDM4EIC = "samples/public/reco_2024-09_craterlake_2evt.edm4eic.root"
PYTHIA = "epic/pythia8_minq2_1.hepmc.gz"
CLASDIS = "other-generators/clasdis_deuteron_22.lund.gz"
# Single precision leaves an error of 1e-7 in y, which reaches down to 1e-4 here.
SINGLE = {"rtol": 1e-3, "atol": 1e-7, "check_exact": False}


def rows(path, scheme="paper", **keywords):
    return weighed_rows(poldis.read(path, scheme=scheme, chunk_size=70), scheme=scheme, **keywords)


def as_arrays(name):
    """The keywords of from_particles, from pyhepmc's reading of a file."""
    pyhepmc = pytest.importorskip("pyhepmc")
    with pyhepmc.open(shared(f"samples/{name}")) as file:
        records = list(file)

    def each(value):
        return [[value(particle) for particle in record.particles] for record in records]

    def densities(own):
        return [own.parton_id1, own.parton_id2, own.x1, own.x2, own.scale, own.xf1, own.xf2]

    return {
        "code": each(lambda own: own.pid),
        "status": each(lambda own: own.status),
        **{name: each(lambda own, k=k: own.momentum[k]) for k, name in enumerate(["px", "py", "pz", "energy"])},
        "mass": each(lambda own: own.generated_mass),
        "parents": each(lambda own: [parent.id - 1 for parent in own.parents]),
        "mc_weight": [record.weights[0] for record in records],
        "attributes": {"GenPdfInfo": [densities(record.pdf_info) for record in records]},
    }


def in_single_precision(line):
    """A particle's line with the momentum that EDM4eic keeps, and the energy that follows from it."""
    words = line[0].split()
    momentum = [float(np.float32(word)) for word in words[4:7]]
    return " ".join(map(str, [*words[:4], *momentum, np.linalg.norm([*momentum, float(words[8])]), *words[8:]]))


@pytest.mark.parametrize("scheme", ["paper", "matched", "inclusive"])
def test_pythia_gives_the_same_as_text_tree_edm4eic_and_arrays(scheme, tmp_path, monkeypatch):
    monkeypatch.setattr(_root, "_AT_ONCE", 90)
    expected = rows(shared(f"samples/{PYTHIA}"), scheme)
    assert np.count_nonzero(expected["w_ll_1"]) > 200
    assert_same_columns(rows(shared("samples/epic/pythia8_minq2_1.hepmc3.tree.root"), scheme), expected)
    (tmp_path / "rounded").write_text(re.sub(r"(?m)^P .*", in_single_precision, text_of(PYTHIA)))
    for is_newer in (False, True):
        path = edm_files.write(tmp_path / "reco.root", text_of(PYTHIA), is_newer=is_newer)
        ours = rows(path, scheme)
        pd.testing.assert_frame_equal(ours, rows(tmp_path / "rounded", scheme), rtol=1e-9, atol=1e-12)
        pd.testing.assert_frame_equal(ours.filter(like="w_ll"), expected.filter(like="w_ll"), **SINGLE)
    chunk = poldis.from_particles(**as_arrays(PYTHIA), scheme=scheme)
    assert_same_columns(weighed_rows([chunk], scheme=scheme), expected.drop(columns="event"))


@pytest.mark.parametrize("absent", ["energy", "mass"])
def test_awkward_arrays_in_mev_need_only_energies_or_masses(absent):
    name = "pythia8/ep_18x275_crossing_mev.hepmc3.gz"
    given = as_arrays(name)
    given |= {key: ak.Array(values) for key, values in given.items() if key != "attributes"} | {absent: None}
    ours = weighed_rows([poldis.from_particles(**given, unit="MeV")])
    pd.testing.assert_frame_equal(ours, rows(shared(f"samples/{name}")).drop(columns="event"), rtol=1e-6)


def test_beams_and_a_final_lepton_are_enough_for_the_inclusive_scheme():
    # A 10 GeV electron meets a 100 GeV proton, and leaves with 10 GeV and cos(theta) = 0.8.
    given = {"code": [[11, 2212, 11]], "status": [[4, 4, 1]], "px": [[0, 0, 6]], "py": [[0, 0, 0]]}
    given |= {"pz": [[-10, 100, -8]], "mass": [[0, 0, 0]]}
    chunk = poldis.from_particles(**given, scheme="inclusive", attributes={"GenCrossSection": 7.0})
    assert [chunk["q2"][0], chunk["y"][0], chunk["x"][0], chunk.cross_section] == pytest.approx([40, 0.1, 0.1, 7])
    for change, error, message in [
        ({}, OSError, "entry 0: .* no vertex"),
        ({"mass": None}, TypeError, "energy or mass"),
        ({"px": [[0, 0]]}, ValueError, "px must have a list for each event"),
        ({"code": [[11, 2212, 11.5]]}, ValueError, "whole numbers"),
        ({"parents": [[-1, -1, 7]]}, OSError, "not there"),
        ({"mc_weight": [1, 2]}, ValueError, "mc_weight"),
        ({"attributes": {"trueX": [1, 2]}}, ValueError, "trueX"),
        ({"event_line": [[0] * 10]}, TypeError, "event_line has no meaning"),
    ]:
        with pytest.raises(error, match=message):
            poldis.from_particles(**given | change)


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("smear_pythia6", {"unpolarized": 5005}),
        ("smear_pythia6_no_attributes", {"unpolarized": 5005}),
        ("smear_pepsi_weighted", {"scheme": "inclusive"}),
        ("beagle_he3", {"scheme": "inclusive", "nucleon_spins": "helium3"}),
    ],
)
def test_eic_smears_events_give_the_same_as_edm4eic(name, keywords, tmp_path):
    name = f"epic/{name}.hepmc.gz"
    path = edm_files.write(tmp_path / "reco.root", text_of(name))
    columns = ["x", "y", "q2", "flavour", "process", "nucleon", "mc_weight", "skip", "w_ll_1"]
    ours, expected = (rows(own, **keywords)[columns] for own in (path, shared(f"samples/{name}")))
    assert ours["w_ll_1"].any()
    pd.testing.assert_frame_equal(ours, expected, **SINGLE)


def test_a_bosons_energy_has_its_sign_also_if_it_follows_from_the_mass():
    # In eic-smear's record, a 10 GeV electron leaves with 13 GeV, so the photon has -3 GeV and Q2 = 20 GeV^2.
    given = {"code": [[11, 22, 2212, 11, 211]], "status": [[4, 21, 4, 1, 1]], "parents": [[-1, 0, -1, 0, 2]]}
    given |= {"px": [[0, -5, 0, 5, -3]], "py": [[0, 0, 0, 0, 4]], "pz": [[-10, 2, 100, -12, 12]]}
    given |= {"scheme": "inclusive", "particles": True, "generator": "Pythia"}
    by_mass = poldis.from_particles(**given, mass=[[0, -(20**0.5), 0, 0, 0]])
    by_energy = poldis.from_particles(**given, energy=[[10, -3, 100, 13, 13]])
    pd.testing.assert_frame_equal(pd.DataFrame(by_mass.particles), pd.DataFrame(by_energy.particles))


def test_the_real_edm4eic_file_has_the_kinematics_of_its_leptons():
    (chunk,) = poldis.read(shared(REAL_EDM4EIC), scheme="inclusive", particles=True)
    tree = uproot.open(shared(REAL_EDM4EIC))["events"]
    code, status, mass = (tree[f"MCParticles.{name}"].array() for name in ("PDG", "generatorStatus", "mass"))
    assert chunk["event"].tolist() == [0, 1]
    assert np.isnan(chunk.cross_section), "the file's 4e10 pb come of an error in eic-smear's units"
    # Pythia has written -Q as the photon's mass, which poldis does not use here.
    np.testing.assert_allclose(chunk["q2"], mass[code == 22][:, 0] ** 2, rtol=0.02)
    np.testing.assert_allclose(chunk["y"], tree["InclusiveKinematicsTruth.y"].array()[:, 0], rtol=0.01)
    particles = chunk.particles.to_awkward()
    assert particles.code[~particles.has_decayed].to_list() == code[status == 1].to_list()


def test_the_written_layout_is_the_real_files():
    tree = uproot.open(shared(REAL_EDM4EIC))["events"]
    for name, dtype in edm_files.TYPES.items():
        assert ak.flatten(tree[name].array()).to_numpy().dtype == dtype
    for kind in ("String", "Double"):
        keys, values = (tree[f"_{kind.lower()}Map.{part}"].array().to_list()[0] for part in ("first", "second"))
        for name, written in edm_files.parameters(kind, dict(zip(keys, values, strict=True)), False).items():
            assert tree[name].debug_array(0).tobytes() == written


def test_the_nominal_weight_of_edm4eic_is_found_by_name(tmp_path):
    listing = hepmc_files.text(events(6, 1)).replace("\nW ", "\nW 9 ")
    (chunk,) = poldis.read(edm_files.write(tmp_path / "reco.root", listing, ["scale_up", "Weight"]))
    assert chunk["mc_weight"].tolist() == [1, 2, 3, 1, 2, 3]


class Ranges(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        with open(self.translate_path(self.path), "rb") as file:
            content = file.read()
        first, last = map(int, re.findall(r"\d+", self.headers["Range"]))
        self.send_response(206)
        self.send_header("Content-Length", str(len(content[first : last + 1])))
        self.end_headers()
        self.wfile.write(content[first : last + 1])


def test_a_file_is_read_at_its_address(tmp_path):
    pytest.importorskip("aiohttp")
    path = edm_files.write(tmp_path / "reco.root", hepmc_files.text(events(100, 1)))
    assert_same_columns(rows(path.as_uri()), rows(path))
    with pytest.raises(OSError, match=r"absent\.root"):
        rows((tmp_path / "absent.root").as_uri())
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Ranges, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            assert_same_columns(rows(f"http://127.0.0.1:{server.server_port}/reco.root"), rows(path))
        finally:
            server.shutdown()


def lund_events(text):
    """Each event's line, and the table of its particles."""
    lines = [[float(word) for word in line.split()] for line in text.splitlines()]
    return [(line, np.array(lines[k + 1 : k + 1 + int(line[0])])) for k, line in enumerate(lines) if len(line) == 10]


def write_hipo(path, records):
    """With the banks and the types that gemc writes."""
    hipopy = pytest.importorskip("hipopy.hipopy")
    schemas = {
        "MC::Event": "npart/S atarget/S ztarget/S ptarget/F pbeam/F btype/S ebeam/F targetid/S processid/S weight/F",
        "MC::Lund": "index/B lifetime/F type/B pid/I parent/B daughter/B px/F py/F pz/F energy/F mass/F vx/F vy/F vz/F",
    }
    file = hipopy.create(str(path))
    for bank, schema in schemas.items():
        file.newTree(bank, dict(column.split("/") for column in schema.split()))
    file.open()
    lines = [np.array([line]).T for line, _ in records]
    file.extend({"MC::Event": lines, "MC::Lund": [particles.T for _, particles in records]})
    file.close()
    return path


def test_clasdis_gives_the_same_as_lund_hipo_and_arrays(tmp_path, monkeypatch):
    records = lund_events(text_of(CLASDIS))
    path = write_hipo(tmp_path / "reco.hipo", records)
    monkeypatch.setattr("poldis._hipo._AT_ONCE", 90)
    expected = rows(shared(f"samples/{CLASDIS}"), unpolarized=5005)
    assert set(expected["nucleon"]) == {1, 2}
    pd.testing.assert_frame_equal(rows(path, unpolarized=5005), expected, **SINGLE)
    (chunk,) = poldis.read(path)
    assert ("target A,Z = 2,1" in chunk.description, chunk.cross_section) == (True, pytest.approx(30610.98))

    places = {"status": 2, "code": 3, "px": 6, "py": 7, "pz": 8, "energy": 9, "mass": 10}
    given = {name: [particles[:, place] for _, particles in records] for name, place in places.items()}
    given |= {"parents": [particles[:, 4] - 1 for _, particles in records], "event_line": [own[0] for own in records]}
    chunk = poldis.from_particles(**given, record="jetset")
    assert_same_columns(weighed_rows([chunk], unpolarized=5005), expected.drop(columns="event"))


def test_a_hipo_file_without_event_lines_is_read_with_a_warning(monkeypatch):
    pytest.importorskip("hipopy")
    path = shared("samples/epic/clasdis_mc_lund.hipo")
    with pytest.warns(poldis.PoldisWarning, match="no bank MC::Event"):
        (chunk,) = poldis.read(path)
    # The first event's lines 1, 3 and 5: a beam of 10.6 GeV, a photon with Q = 1.1563 and nu = 7.7195, a u quark.
    assert [chunk[name][0] for name in ("q2", "y", "flavour")] == pytest.approx([1.1563**2, 7.7195 / 10.6, 2])
    assert chunk["event"].tolist() == list(range(1, 21))
    monkeypatch.delitem(sys.modules, "poldis._hipo")
    monkeypatch.delattr(poldis, "_hipo")
    monkeypatch.setitem(sys.modules, "hipopy", None)
    with pytest.raises(ImportError, match="pip install hipopy"):
        poldis.read(path)


@pytest.mark.parametrize("length", [30, 5000, -40])
def test_a_hipo_file_that_is_cut_short_is_refused(length, tmp_path):
    pytest.importorskip("hipopy")
    (tmp_path / "cut.hipo").write_bytes(shared("samples/epic/clasdis_mc_lund.hipo").read_bytes()[:length])
    with pytest.raises(OSError, match="cut short"):
        list(poldis.read(tmp_path / "cut.hipo"))


def test_an_entry_without_particles_keeps_its_row(tmp_path):
    records = lund_events(text_of(CLASDIS))[:4]
    records[1] = (records[1][0], np.zeros((0, 14)))
    path = write_hipo(tmp_path / "reco.hipo", records)
    with pytest.raises(OSError, match="entry 1: it has no particles"):
        list(poldis.read(path))
    ours = weighed_rows(poldis.read(path, skip_unreadable=True), unpolarized=5005)
    assert (ours["skip"] != 0).tolist() == [False, True, False, False]


@pytest.mark.parametrize("kind", ["tree", "edm4eic", "hipo"])
def test_the_command_weighs_these_files_as_it_weighs_their_text(kind, tmp_path):
    name = CLASDIS if kind == "hipo" else "pythia8/ep_18x275_hadrons.hepmc3.gz"
    if kind == "hipo":
        path = write_hipo(tmp_path / "reco.hipo", lund_events(text_of(name)))
    else:
        path = (hepmc_files.write_tree if kind == "tree" else edm_files.write)(tmp_path / "reco.root", text_of(name))
    flags = ["--unpolarized", 5005, "--hadrons", "pi+", "--cut", "y=0.05:", "--bins", "z=0.1,0.3,1", "--threads", 2]
    expected = rows_of("weigh", shared(f"samples/{name}"), *flags, "--results", tmp_path / "text.json")
    address = path.as_uri() if kind == "tree" else path
    ours = rows_of("weigh", address, *flags, "--results", tmp_path / "ours.json")
    pd.testing.assert_frame_equal(ours, expected, **SINGLE)
    bins = [pd.DataFrame(poldis.Sample.read(tmp_path / f"{own}.json").bins()) for own in ("ours", "text")]
    assert bins[0]["entries"].sum() > 50
    pd.testing.assert_frame_equal(*bins, **SINGLE)
    with pytest.raises(AssertionError, match="is no table, so --columns"):
        command("weigh", path, "--columns", "x=xb")
