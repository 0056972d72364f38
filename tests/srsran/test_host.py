"""The IP host behind srsUE, held against dpkt. It needs no srsRAN."""

import runpy

import pytest
from dpkt.icmp import ICMP
from dpkt.ip import IP

from tests.srsran.lab import EXAMPLE

echo_reply = runpy.run_path(str(EXAMPLE.parent / "common/host.py"))["echo_reply"]
UE, SERVER = bytes([10, 45, 0, 2]), bytes([10, 45, 0, 1])


def echo(kind=8, source=SERVER, target=UE, data=b"abc", **header):
    icmp = ICMP(type=kind, data=ICMP.Echo(id=7, seq=9, data=data))
    return bytes(IP(src=source, dst=target, p=1, ttl=64, data=icmp, **header))


@pytest.mark.parametrize("data", [b"", b"odd", b"\xff" * 1372])
def test_an_echo_request_is_answered(data):
    assert echo_reply(echo(data=data, tos=32), UE) == echo(0, UE, SERVER, data, tos=32)


@pytest.mark.parametrize(
    "packet", [echo(kind=0), echo(target=SERVER), echo(mf=1), echo()[:-1] + b"x", echo()[:24]]
)
def test_nothing_else_is(packet):
    assert echo_reply(packet, UE) is None
