"""Endpoints as typed, the choice of a transport, and `doctor`."""

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.errors import InputError
from s1tester.transport import (
    Endpoint,
    TransportError,
    choice,
    open_transport,
    parse_endpoint,
    probe,
)
from s1tester.transport.local import LocalLink, LocalTransport
from tests.transport.support import PATIENCE_S


@pytest.mark.parametrize(
    ("text", "address", "port"),
    [
        ("10.0.0.1", "10.0.0.1", 36412),
        (" 10.0.0.1:5 ", "10.0.0.1", 5),
        ("0.0.0.0:0", "0.0.0.0", 0),
        ("LocalHost:65535", "127.0.0.1", 65535),
        ("[2001:DB8::0:1]:7", "2001:db8::1", 7),
        ("[::1]", "::1", 36412),
        ("::", "::", 36412),
        ("2001:db8::1:80", "2001:db8::1:80", 36412),
        ("fe80::1%eth0", "fe80::1%eth0", 36412),
        ("::ffff:10.0.0.1", "10.0.0.1", 36412),
    ],
)
def test_endpoints(text, address, port):
    endpoint = parse_endpoint(text, 36412)
    assert endpoint == Endpoint(address, port)
    assert parse_endpoint(str(endpoint), 1) == endpoint


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("IP address", ["", ":5", "36412", "mme.lab", "10.0.0", "10.0.0.256", "[::1", "[::1]5"]),
        ("port", ["10.0.0.1:", "10.0.0.1:65536", "10.0.0.1:-1", "[::1]:x", "10.0.0.1:\u0663"]),
        ("multicast", ["224.0.0.1", "ff02::1"]),
    ],
)
def test_bad_endpoints(cause, texts):
    for text in texts:
        with pytest.raises(InputError, match=cause):
            parse_endpoint(text, 36412)


@pytest.fixture
def machine_with(monkeypatch):
    """Pretends that only the given kinds can be opened."""

    def pretend(*kinds):
        def create(kind, udp_port):
            if kind not in kinds:
                raise TransportError(f"get {kind}")
            transport = LocalTransport()
            transport.name = kind
            return transport

        monkeypatch.setattr(choice, "_create", create)

    return pretend


@pytest.mark.parametrize(
    ("present", "simulated", "chosen"),
    [
        ("kernel raw udp local", False, "kernel"),
        ("kernel raw udp local", True, "kernel"),
        ("raw udp local", False, "raw"),
        ("raw udp local", True, "udp"),
        ("local", True, "local"),
    ],
)
def test_auto(present, simulated, chosen, machine_with):
    machine_with(*present.split())
    transport = open_transport("auto", simulated=simulated)
    transport.close()
    assert transport.name == chosen


def test_a_real_enb_gets_neither_udp_nor_local_unasked(machine_with):
    machine_with("udp", "local")
    with pytest.raises(TransportError) as refusal:
        open_transport("auto")
    assert str(refusal.value).splitlines() == [
        "The kernel transport cannot be used: get kernel.",
        "The raw transport cannot be used: get raw.",
        "--transport udp would work here, if the eNB sends SCTP over UDP (RFC 6951).",
    ]


def test_bad_choices():
    with pytest.raises(TransportError, match="no transport is named 'tcp'"):
        open_transport("tcp")
    with pytest.raises(TransportError, match="UDP port must be"):
        open_transport("udp", udp_port=65536)


def test_without_kernel_sctp_and_libusrsctp_the_simulator_still_runs(spawn):
    script = """
import ctypes
from s1tester.transport import kernel, open_transport, probe
def missing(*arguments, **options):
    raise OSError
kernel.kernel_has_sctp, ctypes.PyDLL = lambda: False, missing
chosen = open_transport("auto", simulated=True)
print(chosen.description, probe("kernel").works, probe("udp").detail)
"""
    output, _ = spawn("-c", script).communicate(timeout=PATIENCE_S)
    assert output.startswith("a plain loopback socket, not SCTP False ")
    assert "apt install libusrsctp2" in output or "needs Linux" in output


def test_a_probe_fails_when_nothing_gets_through(monkeypatch):
    assert probe("local").works
    monkeypatch.setattr(LocalLink, "write", lambda *dropped: None)
    monkeypatch.setattr(choice, "_PROBE_TIMEOUT_S", 0.2)
    assert not probe("local").works


def test_doctor_says_what_works_and_how_to_get_the_rest(machine_with):
    machine_with("udp", "local")
    result = CliRunner().invoke(main, ["doctor"])
    assert result.exit_code == 0
    lines = [" ".join(line.split()) for line in result.output.splitlines()]
    assert lines[:2] == ["kernel unavailable get kernel", "raw unavailable get raw"]
    assert lines[2].startswith("udp works")
    assert lines[-2:] == [
        "For a real eNB, --transport auto needs kernel or raw: see above.",
        "For the simulator, --transport auto takes udp.",
    ]
