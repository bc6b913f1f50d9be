"""A weigher's keywords, warnings and pickles."""

import inspect
import pickle
import re
import shutil
import subprocess
import sys
from importlib.resources import files

import pytest

import poldis
from poldis._keywords import Keywords
from support import ROOT, assert_same_columns, command, events, run, write_set


def test_the_keywords_are_the_flags_of_the_command():
    flags = set(re.findall(r"^ +(?:-\w, )?--?([\w-]+)", command("weigh", "--help"), re.MULTILINE))
    of_files = {"output", "columns", "skip-unreadable", "threads", "results", "help", "cut", "bins", "hadrons"}
    keywords = {flag.replace("-", "_") for flag in flags - of_files} | {"environment"}
    with pytest.raises(TypeError, match=r'"polarised" is no keyword') as refusal:
        poldis.Weigher(polarised=None)
    assert set(str(refusal.value).split("these are: ")[1].split(", ")) == keywords
    assert set(Keywords.__annotations__) == keywords
    assert keywords <= set(re.findall(r"\w+", poldis.Weigher.__doc__))


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"polarized": 9}, ValueError, "polarized='9'"),
        ({"polarized": ""}, ValueError, "polarized is empty"),
        ({"polarized": "no_such_set"}, (OSError, ValueError), "no_such_set"),
        ({"r": 1.5}, ValueError, '`r` is "1.5"'),
        ({"target": 2}, ValueError, '`target` is "2". Set it to .* A,Z'),
        ({"target": {2, 1}}, TypeError, "target must be"),
        ({"by_nucleon": "maybe"}, ValueError, "`by_nucleon` is .* on or off"),
        ({"beam_polarization": 80}, ValueError, '`beam_polarization` is "80". Set it to a number from -1'),
        ({"order": "nlo"}, ValueError, "choose the scheme inclusive or matched with `scheme`$"),
        ({"scheme": "matched"}, ValueError, "needs the cut-offs"),
        ({"target": (2, 1), "nucleon_spins": "helium3"}, ValueError, "those of the nucleus A,Z = 3,2"),
    ],
)
def test_a_bad_setting_is_named(keywords, error, words):
    with pytest.raises(error, match=words):
        poldis.Weigher(**keywords).weigh(x=0.1, y=0.5, q2=10, flavour=2)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"exchange": "cc"}, "needs the beam"),
        ({"nucleon_spins": "deuteron"}, "Set the target"),
        ({"by_nucleon": True}, "nucleon"),
    ],
)
def test_what_only_a_file_could_bring_is_missed_with_arrays(keywords, words):
    weigher = poldis.Weigher(**keywords)
    with pytest.raises(ValueError, match=words):
        weigher.weigh(x=0.1, y=0.5, q2=10, flavour=2)


@pytest.mark.parametrize(
    ("keywords", "variables", "words"),
    [
        ({"polarized": 1}, {}, "GS-95.*: an UNVERIFIED RECONSTRUCTION"),
        ({"polarized": 3}, {}, r"an NLO fit.*\. `scheme` = inclusive or matched mends that"),
        ({"target": (3, 2)}, {}, r"wrong sign\. `nucleon_spins` = deuteron"),
        ({"target": "2,1", "nucleon_spins": (1, 1), "by_nucleon": True}, {}, "by_nucleon is biased"),
        ({}, {"POLDIS_DATA": "/no/such/directory"}, "POLDIS_DATA, and is not a directory"),
    ],
)
def test_what_polini_would_warn_of_is_a_warning_at_the_callers_line(keywords, variables, words, monkeypatch):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    with pytest.warns(poldis.PoldisWarning, match=words) as caught:
        poldis.Weigher(**keywords)
    assert caught[0].filename == __file__


def test_the_commands_variables_are_not_obeyed_and_that_is_said(monkeypatch):
    monkeypatch.setenv("POLDIS_POLARIZED", "4")
    with pytest.warns(poldis.PoldisWarning, match="POLDIS_POLARIZED=4 has no effect"):
        assert "GS-96 LO" in str(poldis.Weigher())
    assert poldis.Weigher(polarized=4).subsets == ("standard", "valence")


def test_a_pickled_weigher_gives_the_same_weights(replicas):
    weigher, columns = poldis.Weigher(**replicas, r=1, target=(2, 1), nucleon_spins="deuteron"), events(20, 1, (1, 2))
    assert_same_columns(pickle.loads(pickle.dumps(weigher)).weigh(**columns), weigher.weigh(**columns))


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda sets: write_set(sets["polarized"], [0.5, 0.25, 0.5, 1.0, 0.3]), "with other numbers or members"),
        (lambda sets: (sets["polarized"] / "spin_0004.dat").unlink(), "with other numbers or members"),
        (lambda sets: write_set(sets["unpolarized"], [2.5]), "with other numbers or members"),
        (lambda sets: shutil.rmtree(sets["polarized"]), "spin"),
    ],
)
def test_a_pickle_is_refused_where_its_set_is_another_or_missing(replicas, harm, words):
    pickled = pickle.dumps(poldis.Weigher(**replicas))
    harm(replicas)
    with pytest.raises((OSError, ValueError), match=words):
        pickle.loads(pickled)


def test_the_package_has_types_and_docstrings():
    assert all((files("poldis") / name).is_file() for name in ("py.typed", "_native.pyi"))
    for name in poldis.__all__:
        item = getattr(poldis, name)
        parts = [part for key, part in vars(item).items() if not key.startswith("_")] if inspect.isclass(item) else []
        assert all(part.__doc__ for part in [item, *parts]), name


def test_the_stub_is_that_of_the_extension(tmp_path):
    (tmp_path / "aliases").write_text("poldis._native.(Columns|Booking|Row|__all__)\n")
    checked = ["poldis._native", "--allowlist", tmp_path / "aliases", "--mypy-config-file", ROOT / "pyproject.toml"]
    assert "Success" in run(sys.executable, "-m", "mypy.stubtest", *checked, cwd=ROOT)


def test_the_command_comes_with_the_package():
    assert run("poldis", "--version") == f"poldis {poldis.__version__}\n"
    for arguments, status in [(["show", "no-such-file"], 1), (["no-such-command"], 2)]:
        failed = subprocess.run(["poldis", *arguments], capture_output=True, text=True)
        assert (failed.returncode, arguments[-1] in failed.stderr) == (status, True)


def test_the_variables_are_obeyed_only_on_request(monkeypatch, tmp_path):
    event = {"x": 0.1, "y": 0.5, "q2": 10, "flavour": 2}
    default, grsv = (poldis.Weigher(**keywords).weigh(**event)["pol_1"] for keywords in ({}, {"polarized": 4}))
    monkeypatch.setenv("POLDIS_POLARIZED", "4")
    with pytest.warns(poldis.PoldisWarning, match="POLDIS_POLARIZED=4 has no effect"):
        assert poldis.Weigher().weigh(**event)["pol_1"] == default != grsv
    assert poldis.Weigher(environment=True, polarized=2).weigh(**event)["pol_1"] == default
    pickled = pickle.dumps(obedient := poldis.Weigher(environment=True))
    monkeypatch.delenv("POLDIS_POLARIZED")
    assert obedient.weigh(**event)["pol_1"] == pickle.loads(pickled).weigh(**event)["pol_1"] == grsv

    monkeypatch.setenv("POLDIS_RESULTS", str(tmp_path / "job.json"))
    sample = poldis.Sample()
    sample.add(obedient.weigh(**event))
    sample.write()
    assert poldis.Sample.read(tmp_path / "job.json").asymmetry()["events"] == 1


def test_an_lhapdf_id_names_a_set_and_predict_takes_a_partner(replicas, monkeypatch, tmp_path):
    (tmp_path / "pdfsets.index").write_text("251000 spin 1\n252000 plain 1\n")
    monkeypatch.setenv("LHAPDF_DATA_PATH", str(tmp_path))
    weigher = poldis.Weigher(polarized=251003, partner=252000)
    assert weigher.predict(x=0.1, y=0.5, q2=10)["a1_1"] == pytest.approx(1.0 / 2.0, rel=1e-4)
