"""What a test SIM and its network both know."""

import re
from dataclasses import dataclass, field
from ipaddress import IPv4Address
from typing import Literal

from s1tester.errors import InputError

SQN_LIMIT = 1 << 48


def remote_address(ue: IPv4Address, bearer_id: int) -> IPv4Address:
    """The host whose packets belong to this bearer. In the UE's /24, it needs no default route."""
    network, host = divmod(int(ue), 256)
    return IPv4Address(256 * network + (200 if host < 128 else 100) + bearer_id)


@dataclass(frozen=True)
class Sim:
    """`sqn` is the last sequence number used. OPc wins when both it and OP are given."""

    imsi: str
    k: bytes = field(repr=False)
    opc: bytes | None = field(default=None, repr=False)
    op: bytes | None = field(default=None, repr=False)
    algorithm: Literal["milenage", "xor"] = "milenage"
    amf: bytes = b"\x80\x00"
    sqn: int = 0

    def __post_init__(self) -> None:
        # No value is quoted before it is known to be no secret typed into the wrong field.
        if not re.fullmatch(r"[0-9]{6,15}", self.imsi):
            raise InputError("the IMSI of a SIM must be 6 to 15 digits")
        if fault := self._fault():
            raise InputError(f"SIM {self.imsi}: {fault}")

    def _fault(self) -> str:
        sizes = ("K", self.k, 16), ("OPc", self.opc, 16), ("OP", self.op, 16), ("AMF", self.amf, 2)
        for name, value, size in sizes:
            if value is not None and len(value) != size:
                return f"{name} must be {size} bytes, not {len(value)}"
        if self.algorithm not in ("milenage", "xor"):
            return "the algorithm must be milenage or xor"
        if self.algorithm == "milenage" and self.opc is None and self.op is None:
            return "Milenage needs OP or OPc"
        if not 0 <= self.sqn < SQN_LIMIT:
            return "SQN must fit in 48 bits"
        return ""
