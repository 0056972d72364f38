"""The air between the srsENBs and srsUE, and the clock of them all.

srsRAN's time is the count of the samples that it has received. The mixer hands each srsENB its
uplink at the pace of the wall clock: the UE's signal while the cell hears one, and silence
otherwise. So UEs come and go while the cells run on.

Waking threads costs more than the signal processing does, so samples move in batches.
"""

import select
import socket
import time

import numpy as np
from beacon import Samples, radio_frame
from setting import BEACON_PCI, PRBS, SAMPLE_RATE

BEACON = "the beacon"  # among the names of the cells

_SAMPLE_BYTES = 8
_BYTES_PER_SECOND = SAMPLE_RATE * _SAMPLE_BYTES
_FRAME_BYTES = _BYTES_PER_SECOND // 100
_SILENCE = bytes(2 * _FRAME_BYTES)
_CATCH_UP_S = 0.3  # a longer delay is not made up for, so no timer is short by more than this
_LONGEST_WAIT_S = 0.02
_AT_ONCE_S = 0.01  # cells whose turns are this close are fed together

# srsENB's amplitude for a resource element, with the tx_gain of 80 dB that the lab sets, and the
# sample at which its first radio frame starts.
_CELL_LEVEL = 1e4 * 0.05 / PRBS**0.5
_FRAME_START = 4 * SAMPLE_RATE // 1000

_buffer = memoryview(bytearray(1 << 20))


class Radio:
    """The mixer's end of one program's radio. The program inherits `theirs`."""

    def __init__(self) -> None:
        self.socket, self.theirs = socket.socketpair()
        for end in (self.socket, self.theirs):
            end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, len(_buffer))
        self.socket.setblocking(False)
        self.waiting = bytearray()  # for the program to receive

    def transmitted(self) -> memoryview:
        """It is valid until the next call on any radio."""
        try:
            return _buffer[: self.socket.recv_into(_buffer)]
        except BlockingIOError:
            return _buffer[:0]

    def feed(self) -> int:
        """Hand over as much of what is waiting as there is room for, and tell how many bytes."""
        try:
            size = self.socket.send(self.waiting) if self.waiting else 0
        except BlockingIOError:
            return 0
        del self.waiting[:size]
        return size

    def close(self) -> None:
        self.socket.close()
        self.theirs.close()


class CellRadio(Radio):
    """An srsENB's radio, with its clock."""

    def __init__(self) -> None:
        super().__init__()
        self.sent = self.received = 0  # bytes from and for srsENB, since its start
        self.unheard = bytearray()  # what it has sent and the UE has not had yet
        self.ue_start: int | None = None  # the count of bytes at the UE's first sample
        self.due: float | None = None  # when its next samples are

    def queue(self, uplink: bytes | memoryview) -> None:
        self.waiting += uplink
        self.received += len(uplink)

    def admit_ue(self) -> None:
        """The UE starts with a radio frame of every cell, so it finds the cells in step."""
        start = max(self.sent, self.received)
        self.ue_start = start + -start % _FRAME_BYTES
        self.queue(bytes(self.ue_start - self.received))

    def collect(self) -> None:
        block, start = self.transmitted(), self.sent
        self.sent += len(block)
        if self.ue_start is not None:
            self.unheard += block[max(self.ue_start - start, 0) :]
        elif self.received <= self.sent:
            self.queue(_SILENCE)

    def lost_time(self) -> float:
        """The part of its delay that will not be made up for. Each loss is given once."""
        if self.due is None:
            return 0.0
        lost = max(time.monotonic() - _CATCH_UP_S - self.due, 0.0)
        self.due += lost
        return lost

    def feed(self) -> int:
        if size := super().feed():
            self.due = (self.due or time.monotonic()) + size / _BYTES_PER_SECOND
        return size


class Mixer:
    def __init__(self) -> None:
        self.heard: dict[str, float] = {}  # the cells that the UE hears, with their amplitudes
        self.hearing: set[str] = set()  # the cells that hear the UE
        self.ue_on_air = False
        self._cells: dict[str, CellRadio] = {}
        self._ue: Radio | None = None
        self._ue_samples = 0  # that it has been given
        beacon = radio_frame(BEACON_PCI, PRBS, SAMPLE_RATE)
        self._beacon = np.roll(beacon * _CELL_LEVEL, _FRAME_START)

    def seconds(self, cell: str) -> float:
        """The time on its srsENB's clock."""
        return self._cells[cell].sent / _BYTES_PER_SECOND

    def lost_time(self) -> float:
        """How much the clocks have fallen behind for good since the last call."""
        return max([cell.lost_time() for cell in self._cells.values()], default=0.0)

    def add_cell(self, cell: str, radio: CellRadio) -> None:
        """Only while there is no UE."""
        self._cells[cell] = radio

    def remove_cell(self, cell: str) -> None:
        if radio := self._cells.pop(cell, None):
            radio.close()

    def add_ue(self, radio: Radio) -> None:
        self._ue, self._ue_samples = radio, 0

    def remove_ue(self) -> None:
        if self._ue:
            self._ue.close()
        self._ue, self.ue_on_air = None, False
        for cell in self._cells.values():
            cell.ue_start, cell.unheard = None, bytearray()

    def step(self) -> None:
        """Pass on what has come and is due, then wait a moment for more."""
        cells, ue = self._cells.values(), self._ue
        for cell in cells:
            cell.collect()
        if ue:
            self._carry_downlink(ue)
            ue.feed()
            self._carry_uplink(ue.transmitted())
        now = time.monotonic()
        early = {cell: (cell.due or now) - now for cell in cells if cell.waiting}
        if early and min(early.values()) > 0:
            time.sleep(min(early.values()))
            now = time.monotonic()
        due = [cell for cell in early if (cell.due or now) < now + _AT_ONCE_S]
        for cell in due:
            cell.feed()
        later = [(cell.due or now) - now for cell in early if cell not in due]
        radios = [*cells, ue] if ue else [*cells]
        blocked = [each.socket for each in (*due, ue) if each and each.waiting]
        wait = min([_LONGEST_WAIT_S, *later])
        select.select([each.socket for each in radios], blocked, [], wait)

    def _carry_uplink(self, block: memoryview) -> None:
        if block and not self.ue_on_air:  # the UE's two directions start at the same instant
            self.ue_on_air = True
            for cell in self._cells.values():
                cell.admit_ue()
        for name, cell in self._cells.items():
            cell.queue(block if name in self.hearing else bytes(len(block)))

    def _carry_downlink(self, ue: Radio) -> None:
        size = min((len(cell.unheard) for cell in self._cells.values()), default=0)
        count = size // _SAMPLE_BYTES
        if not (size := count * _SAMPLE_BYTES):
            return
        signals = [gain * self._signal(name, count) for name, gain in self.heard.items()]
        ue.waiting += sum(signals[1:], signals[0]).data if signals else bytes(size)
        self._ue_samples += count
        for cell in self._cells.values():
            del cell.unheard[:size]

    def _signal(self, name: str, count: int) -> Samples:
        if name == BEACON:
            first = self._ue_samples % len(self._beacon)
            return self._beacon.take(np.arange(first, first + count), mode="wrap")
        if name in self._cells:
            return np.frombuffer(self._cells[name].unheard, np.complex64, count)
        return np.zeros(count, np.complex64)  # its srsENB has ended
