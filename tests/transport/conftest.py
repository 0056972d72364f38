from contextlib import ExitStack, closing

import pytest

from s1tester.transport import open_transport
from tests.transport.support import associate, python, require


@pytest.fixture(params=[pytest.param("kernel", marks=pytest.mark.kernel), "raw", "udp", "local"])
def kind(request):
    require(request.param)
    return request.param


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def new(cleanup):
    """Opens transports, and closes them after the test."""

    def open_one(kind, udp_port=0, **options):
        require(kind)
        return cleanup.enter_context(closing(open_transport(kind, udp_port=udp_port, **options)))

    return open_one


@pytest.fixture
def pair(kind, new):
    return associate(new(kind), new(kind))


@pytest.fixture
def spawn(cleanup):
    """Starts Python processes, and kills them after the test."""

    def start(*arguments, **options):
        process = cleanup.enter_context(python(*arguments, **options))
        cleanup.callback(process.kill)
        return process

    return start
