"""The GTP-U of a capture, thinned out to what the rules need."""

from s1tester.capture.packets import Packet, ends_of
from s1tester.gtpu.packets import G_PDU
from s1tester.monitor.user_plane import Datagram

NO_HEAD = b""  # marks a `Packet` that holds GTP-U
_KEPT = 128  # octets of each
_INTERVAL = 0.25  # seconds, in which one G-PDU of a tunnel stands for all
_MOST_TUNNELS = 1 << 16


class Datagrams:
    def __init__(self) -> None:
        self.count = 0
        self._latest: dict[bytes, float] = {}  # by addresses and TEID

    def keep(self, path: bytes, data: bytes, cut: int, time: float) -> tuple[bytes, int] | None:
        """What a `Packet` has for its chunks, and how many octets are left out."""
        self.count += 1
        if data[1] == G_PDU and (data[2] << 8 | data[3]) + 8 == len(data) + cut:
            tunnel = path[:-4] + data[4:8]
            if abs(time - self._latest.get(tunnel, 0)) < _INTERVAL:
                return None
            if len(self._latest) >= _MOST_TUNNELS:
                self._latest.clear()
            self._latest[tunnel] = time
        return bytes([len(path)]) + path + data[:_KEPT], cut + max(len(data) - _KEPT, 0)


def datagram_in(packet: Packet) -> Datagram:
    _, frame, time, _, _, kept, left_out = packet
    source, destination = ends_of(kept[1 : 1 + kept[0]])
    ends = source.address, source.port, destination.address, destination.port
    return Datagram(frame, time, *ends, kept[1 + kept[0] :], left_out)
