"""How a lab's eNB reaches the tester without leaving loopback."""

import ipaddress
import os
import socket
from contextlib import suppress
from pathlib import Path

from common.process import LabError, preload

_GTP_PORT = 2152


def mme_address() -> str:
    address = os.environ["S1TESTER_MME_ADDRESS"]
    if not ipaddress.ip_address(address).is_loopback or ":" in address:
        raise LabError(f"this lab stays on IPv4 loopback, but the tester listens on {address}")
    return address


def enb_environment(*preloads: str) -> dict[str, str]:
    """Preloads these, and the SCTP tunnel where the tester uses the udp transport."""
    if udp_port := os.environ.get("S1TESTER_UDP_PORT"):
        tunnel = preload(Path(__file__).with_name("sctp_tunnel.c"), "-lusrsctp")
        return {"LD_PRELOAD": ":".join([*preloads, tunnel]), "TUNNEL_UDP_PORT": udp_port}
    return {"LD_PRELOAD": ":".join(preloads)}


def claim_gtp_address() -> socket.socket:
    """An eNB's GTP port is fixed, so each holds a loopback address by the port after it.

    A socket on such an address cannot send off this machine, whatever gateway a case names.
    """
    claim = socket.socket(type=socket.SOCK_DGRAM)
    for host in range(1, 255):
        with suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as trial:
            trial.bind((f"127.0.36.{host}", _GTP_PORT))
            claim.bind((f"127.0.36.{host}", _GTP_PORT + 1))
            return claim
    claim.close()
    raise LabError(f"UDP port {_GTP_PORT} is taken on every address; stop what holds it")
