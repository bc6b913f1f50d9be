import os

import pytest

pytest.register_assert_rewrite("support")

import poldis  # noqa: E402
from support import write_set  # noqa: E402

for variable in [name for name in os.environ if name.startswith("POLDIS_") and name != "POLDIS_SHARED"]:
    del os.environ[variable]


@pytest.fixture(scope="session")
def weigher():
    return poldis.Weigher()


@pytest.fixture
def replicas(tmp_path):
    """The keywords for sets whose five members have Delta F/F = 0.25, 0.125, 0.25, 0.5 and 0.125."""
    return {
        "polarized": write_set(tmp_path / "spin", [0.5, 0.25, 0.5, 1.0, 0.25]),
        "unpolarized": write_set(tmp_path / "plain", [2.0]),
    }
