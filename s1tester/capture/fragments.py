"""Puts IP fragments together, in whatever order and however often they come."""

from dataclasses import dataclass, field

_MOST_DATAGRAMS = 4096
_MOST_FRAGMENTS = 1024  # of one
_MOST_OCTETS = 16 << 20
_LIFE = 30.0  # seconds; after that the id may be another datagram's


@dataclass
class _Datagram:
    time: float  # of its latest fragment
    pieces: dict[int, bytes] = field(default_factory=dict)  # by offset
    octets: int = 0
    length: int | None = None
    done: bool = False  # it is kept, so that copies of its fragments begin no other


class Fragments:
    def __init__(self) -> None:
        self._datagrams: dict[object, _Datagram] = {}
        self._octets = 0

    def add(
        self, key: object, offset: int, more: bool, data: bytes, time: float
    ) -> tuple[bytes, float] | None:
        """The datagram and its time, once it is whole."""
        datagram = self._remove(key)
        if (
            datagram is None
            or abs(time - datagram.time) > _LIFE
            or datagram.pieces.get(offset, None if datagram.done else data) != data
        ):
            datagram = _Datagram(time)
        whole = None
        if offset not in datagram.pieces:
            datagram.pieces[offset], datagram.time = data, max(time, datagram.time)
            datagram.octets += len(data)
            if not more:
                datagram.length = offset + len(data)
            whole = _joined(datagram)
            datagram.done = whole is not None
        if len(datagram.pieces) < _MOST_FRAGMENTS:
            self._datagrams[key] = datagram
            self._octets += datagram.octets
        while len(self._datagrams) > _MOST_DATAGRAMS or self._octets > _MOST_OCTETS:
            self._remove(next(iter(self._datagrams)))
        return None if whole is None else (whole, datagram.time)

    def _remove(self, key: object) -> _Datagram | None:
        if datagram := self._datagrams.pop(key, None):
            self._octets -= datagram.octets
        return datagram


def _joined(datagram: _Datagram) -> bytes | None:
    if not datagram.length or datagram.octets < datagram.length:
        return None
    whole = bytearray()
    for start, piece in sorted(datagram.pieces.items()):
        if start > len(whole):
            return None
        whole += piece[len(whole) - start :]
    return bytes(whole[: datagram.length])
