"""The keys that a simulated UE derives for the radio (TS 33.401 7.2.8 and annex A).

They are derived here without the tester's code, so that a wrong chain in either shows.
"""

import hashlib
import hmac
import struct
from dataclasses import dataclass

_NEXT_HOP, _KENB_STAR = 0x12, 0x13
_COUNTS = 8  # the chaining count has three bits


@dataclass(frozen=True)
class RadioKeys:
    kasme: bytes
    kenb: bytes
    next_hop: bytes  # the one that belongs to `count`; for count 0 the first KeNB stands in
    count: int = 0

    @classmethod
    def initial(cls, kasme: bytes, kenb: bytes) -> "RadioKeys":
        return cls(kasme, kenb, kenb)

    def after_handover(self, count: int, pci: int, earfcn: int) -> "RadioKeys":
        """For the cell and the chaining count that the RRC command names (TS 36.331 5.3.5.4)."""
        next_hop = self.next_hop
        for _ in range((count - self.count) % _COUNTS):
            text = struct.pack("!B32sH", _NEXT_HOP, next_hop, 32)
            next_hop = hmac.new(self.kasme, text, hashlib.sha256).digest()
        width = 2 if earfcn < 2**16 else 3
        text = struct.pack(f"!BHH{width}sH", _KENB_STAR, pci, 2, earfcn.to_bytes(width), width)
        base = self.kenb if count == self.count else next_hop
        return RadioKeys(self.kasme, hmac.new(base, text, hashlib.sha256).digest(), next_hop, count)
