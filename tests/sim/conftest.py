import pytest

from tests.sim.mme import running


@pytest.fixture
def mme():
    with running() as started:
        started.accept_setup()
        yield started
