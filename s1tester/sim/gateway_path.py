"""Supervision of the GTP-U path to a bearer's gateway (TS 29.281 7.2)."""

from dataclasses import dataclass, field

from s1tester.sim.enb import Enb
from s1tester.sim.state import Bearer
from s1tester.sim.switches import variant
from s1tester.transport.datagrams import datagrams_beside

SUPERVISES = variant(
    "path-supervision", "TS 29.281 7.2", "Refuses a bearer whose gateway answers no Echo Request"
)

_T3_RESPONSE_S, _N3_REQUESTS = 0.15, 3
_ECHO_REQUEST = bytes.fromhex("32 01 0004 00000000")
_ECHO_RESPONSE = bytes.fromhex("32 02")
_RECOVERY = 14


@dataclass
class Paths:
    alive: set[str] = field(default_factory=set)
    sequence: int = 0


def is_broken(enb: Enb, bearer: Bearer) -> bool:
    """Only the MME's own address is probed: a case may name any host as its gateway."""
    if enb.mme is None or not enb.on(SUPERVISES):
        return False
    address, paths = enb.mme.address, enb.part(Paths)
    if address in paths.alive or address not in bearer.gateway_addresses:
        return False
    paths.sequence = (paths.sequence + 1) % 0x10000
    if _answers(enb, address, paths.sequence.to_bytes(2)):
        paths.alive.add(address)
    return address not in paths.alive


def _answers(enb: Enb, address: str, sequence: bytes) -> bool:
    datagrams, request = datagrams_beside(enb.transport), _ECHO_REQUEST + sequence + bytes(2)
    for _ in range(_N3_REQUESTS):
        answer = datagrams.ask((address, enb.gateway_port()), request, _T3_RESPONSE_S) or b""
        recovery = answer[12:13] == bytes([_RECOVERY])
        if answer.startswith(_ECHO_RESPONSE) and answer[8:10] == sequence and recovery:
            return True
    return False
