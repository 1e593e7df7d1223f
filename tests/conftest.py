from pathlib import Path
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from linewright.studies import isolation

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public benchmark sets are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def compiled():
    from linewright.api.inventory import compile_all

    compile_all()


@pytest.fixture(scope="module")
def warm_launchers():
    """A study hands its launchers on to the next, which spares loading the solvers again."""
    with mock.patch("linewright.studies.dispatch.end_launchers"):
        yield
    isolation.end_launchers()
