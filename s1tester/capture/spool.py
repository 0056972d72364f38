"""Keeps any number of packets, on disk beyond some, and gives them back in the order of time."""

import heapq
import marshal
import tempfile
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import IO, NamedTuple

from s1tester.capture.packets import Packet
from s1tester.errors import InputError

MOST_IN_MEMORY = 48 << 20  # octets
_OVERHEAD = 280  # of a packet in memory
_BLOCK = 1 << 18  # of each run, so much is in memory while they are merged


class _Run(NamedTuple):
    """Sorted packets on disk."""

    first: Packet
    last: Packet
    blocks: list[tuple[int, int]]  # offset and length


class Spool:
    def __init__(self) -> None:
        self.count = 0
        self._packets: list[Packet] = []
        self._octets = 0
        self._runs: list[_Run] = []
        self._file: IO[bytes] | None = None

    def extend(self, packets: list[Packet]) -> None:
        self._packets += packets
        self.count += len(packets)
        self._octets += _OVERHEAD * len(packets) + sum([len(each[5]) for each in packets])
        if self._octets > MOST_IN_MEMORY:
            self._write_run()

    def close(self) -> None:
        self._packets = []
        if self._file:
            self._file.close()

    def __iter__(self) -> Iterator[Packet]:
        if not self._runs:
            self._packets.sort()
            return iter(self._packets)
        self._write_run()
        runs = [self._read(run) for run in self._runs]
        in_turn = all(one.last < other.first for one, other in pairwise(self._runs))
        return chain(*runs) if in_turn else heapq.merge(*runs)

    def _write_run(self) -> None:
        if not (packets := self._packets):
            return
        packets.sort()
        run = _Run(packets[0], packets[-1], [])
        step = max(len(packets) * _BLOCK // self._octets, 1)
        try:
            file = self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
            for at in range(0, len(packets), step):
                run.blocks.append((file.tell(), file.write(marshal.dumps(packets[at : at + step]))))
            file.flush()
        except OSError as error:
            raise InputError(
                f"the packets of a long capture cannot be kept in a temporary file: {error}."
                " Set TMPDIR to a folder with more room."
            ) from None
        self._runs.append(run)
        self._packets, self._octets = [], 0

    def _read(self, run: _Run) -> Iterator[Packet]:
        assert self._file
        for offset, length in run.blocks:
            self._file.seek(offset)
            yield from marshal.loads(self._file.read(length))
