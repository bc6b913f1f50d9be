"""pip install, into a new environment and without a Fortran compiler."""

import os
import re
import sys
import zipfile

import pytest

import poldis
from support import ROOT, run

USE = "import poldis; print(poldis.__file__, poldis.Weigher().weigh(x=0.2, y=0.5, q2=10, flavour=2)['a_ll'])"


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "checkout", "git"])
def test_pip_gives_the_package_and_the_command(source, tmp_path):
    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    (wheel,) = (ROOT / "build/wheels").glob("*.whl")
    traps, programs = tmp_path / "traps", tmp_path / "env/bin"
    traps.mkdir()
    for name in ("gfortran", "f77", "f95", "flang", "objcopy"):
        (traps / name).symlink_to("/bin/false")
    # The two builds share their dependencies, and are not optimized.
    variables = {"CARGO_TARGET_DIR": str(ROOT / "build/python/installing"), "CARGO_PROFILE_PYTHON_OPT_LEVEL": "0"}
    variables |= {"PATH": f"{traps}{os.pathsep}{os.environ['PATH']}", "GFORTRAN": "/bin/false"}
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    wanted = {"wheel": wheel, "checkout": ROOT, "git": f"git+{ROOT.as_uri()}"}[source]
    pip = [sys.executable, "-m", "pip", "--python", programs / "python"]
    run(*pip, "install", "--no-compile", wanted, env=os.environ | variables)

    place, weights = run(programs / "python", "-c", USE, cwd=tmp_path).rsplit(maxsplit=1)
    assert (place.startswith(str(tmp_path)), weights) == (True, "[0.6]")
    assert run(programs / "poldis", "--version") == f"poldis {poldis.__version__}\n"
    assert sorted(line.split("==")[0] for line in run(*pip, "list", "--format=freeze").split()) == ["numpy", "poldis"]


def test_the_wheel_is_one_for_every_python_and_holds_only_the_package():
    (wheel,) = (ROOT / "build/wheels").glob("*.whl")
    assert "-cp310-abi3-" in wheel.name
    names = [name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name]
    sources = [f"poldis/{path.name}" for path in (ROOT / "src/python/poldis").iterdir() if path.is_file()]
    assert sorted(names) == sorted([*sources, "poldis/_native.abi3.so"])


def test_the_wheel_needs_no_glibc_after_2_28():
    (wheel,) = (ROOT / "build/wheels").glob("*.whl")
    module = zipfile.ZipFile(wheel).read("poldis/_native.abi3.so")
    assert max(map(int, re.findall(rb"GLIBC_2\.(\d+)", module))) <= 28
    assert "manylinux_2_28" in wheel.name
