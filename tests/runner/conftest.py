from contextlib import ExitStack

import pytest

from tests.runner.scripted import Bench


@pytest.fixture
def new_bench(tmp_path):
    with ExitStack() as stack:
        yield lambda profile="", **more: Bench(stack, tmp_path, profile, **more)


@pytest.fixture
def bench(new_bench):
    return new_bench()
