"""Events, sets and files for the tests."""

import gzip
import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import poldis

ROOT = Path(__file__).parents[2]
IGNORE_WARNINGS = pytest.mark.filterwarnings("ignore::poldis.PoldisWarning")


def shared(name):
    root = Path(os.environ.get("POLDIS_SHARED", ROOT.parent / "shared"))
    if not (root / "expected").is_dir():
        pytest.skip("it needs ../shared, which is absent")
    return root / name


def text_of(name):
    return gzip.decompress(shared(f"samples/{name}").read_bytes()).decode()


def weighed_rows(chunks, **keywords):
    weigher = poldis.Weigher(**keywords)
    return pd.concat([pd.DataFrame(chunk | weigher.weigh(chunk)) for chunk in chunks], ignore_index=True)


def table(source, **options):
    cells = pd.read_csv(source, **{"sep": r"\s+", "comment": "#", "dtype": str, **options})

    def exactly(column):
        try:
            return pd.Series([float(cell) for cell in column])
        except ValueError:
            return column

    return cells.apply(exactly)


def run(*arguments, **options):
    done = subprocess.run([str(word) for word in arguments], capture_output=True, text=True, timeout=1500, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def command(*arguments):
    return run(sys.executable, "-m", "poldis", *arguments)


def rows_of(*arguments):
    return table(io.StringIO(command(*arguments)))


def events(count, seed, processes=(1,)):
    """Sound events, of no physical distribution."""
    random = np.random.default_rng(seed)
    x = 10 ** random.uniform(-3, -0.3, count)
    return {
        "x": x,
        "y": random.uniform(0.05, 0.9, count),
        "q2": 10 ** random.uniform(0.1, 2, count),
        "flavour": random.choice([2, 2, 2, 1, -1, -2, 3, -3], count),
        "process": random.choice(processes, count),
        "nucleon": np.ones(count, int),
        "xp": x + (1 - x) * random.uniform(0.05, 0.3, count),
        "zq": random.uniform(0.1, 0.9, count),
        "phi": random.uniform(0, 6.28, count),
    }


def write_table(path, columns):
    rows = zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)
    path.write_text("\n".join(" ".join(map(str, row)) for row in [columns, *rows]) + "\n")
    return path


def write_set(directory, values):
    """An LHAPDF6 set of replicas, in each of which x*f is one number for every parton, x and Q."""
    directory.mkdir(exist_ok=True)
    (directory / f"{directory.name}.info").write_text(
        f"Format: lhagrid1\nNumMembers: {len(values)}\nErrorType: replicas\nOrderQCD: 0\n"
    )
    knots = "1e-6 1e-4 1e-2 0.3 1\n0.5 2 10 100 1000\n-3 -2 -1 1 2 3 21\n"
    for member, value in enumerate(values):
        grid = (" ".join([str(value)] * 7) + "\n") * 25
        (directory / f"{directory.name}_{member:04}.dat").write_text(f"Format: lhagrid1\n---\n{knots}{grid}---\n")
    return directory


def leading_order(y):
    """The paper's partonic asymmetry."""
    return (1 - (1 - y) ** 2) / (1 + (1 - y) ** 2)


def assert_same_bits(ours, theirs, name=""):
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    assert ours.shape == theirs.shape, name
    assert ours.tobytes() == theirs.astype(ours.dtype).tobytes(), name


def assert_same_columns(ours, theirs):
    assert list(ours) == list(theirs)
    for name in ours:
        np.testing.assert_array_equal(ours[name], theirs[name], name)
