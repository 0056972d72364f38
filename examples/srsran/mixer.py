"""The air between srsENB and srsUE, and the clock of both.

srsRAN's time is the count of the samples that it has received. The mixer hands srsENB its uplink
at the pace of the wall clock: the UE's signal while there is a UE, and silence otherwise. So UEs
come and go while srsENB runs on. Each radio asks for samples, and is asked for its own, by ZeroMQ.

Waking threads costs more than the signal processing does, so samples move in batches.
"""

import time
from typing import Any

import numpy as np
import zmq
from beacon import Samples, radio_frame
from setting import NEIGHBOUR_PCI, PRBS, SAMPLE_RATE

_SAMPLE_BYTES = 8
_BYTES_PER_SECOND = SAMPLE_RATE * _SAMPLE_BYTES
_SILENCE = bytes(_BYTES_PER_SECOND // 50)
_REQUESTS_AHEAD = 64
_CATCH_UP_S = 0.3  # a longer delay is not made up for, so no timer is short by more than this
_LONGEST_WAIT_MS = 20

# srsENB's amplitude for a resource element, with the tx_gain of 80 dB that the lab sets, and the
# sample at which its first radio frame starts.
_CELL_LEVEL = 1e4 * 0.05 / PRBS**0.5
_FRAME_START = 4 * SAMPLE_RATE // 1000


class Radio:
    """The mixer's end of one program's radio."""

    def __init__(self, name: str) -> None:
        context: zmq.Context[zmq.Socket[bytes]] = zmq.Context.instance()
        self.transmitter = context.socket(zmq.DEALER)
        self.transmitter.setsockopt(zmq.RECONNECT_IVL, 20)
        self.transmitter.connect(f"ipc://{name}.tx")
        self.receiver = context.socket(zmq.REP)
        self.receiver.bind(f"ipc://{name}.rx")
        self.waiting = bytearray()  # for the program to receive
        self._requests = 0

    @staticmethod
    def arguments(name: str) -> str:
        return f"tx_port=ipc://{name}.tx,rx_port=ipc://{name}.rx,base_srate={SAMPLE_RATE}"

    def transmitted(self) -> bytes:
        blocks = []
        while self.transmitter.poll(0):
            self.transmitter.recv()  # the empty frame that a REP socket puts first
            blocks.append(self.transmitter.recv())
        self._requests -= len(blocks)
        if self._requests <= _REQUESTS_AHEAD:
            for _ in range(_REQUESTS_AHEAD):
                self.transmitter.send_multipart([b"", b"?"])
            self._requests += _REQUESTS_AHEAD
        return b"".join(blocks)

    def feed(self) -> int:
        """Hand over what is waiting, if the program has asked. Returns the number of bytes."""
        if not (self.waiting and self.receiver.poll(0)):
            return 0
        block, self.waiting = self.waiting, bytearray()
        self.receiver.recv()
        self.receiver.send(block)
        return len(block)

    def awaited(self) -> list[tuple[Any, int]]:
        sockets = (self.transmitter, self.receiver) if self.waiting else (self.transmitter,)
        return [(socket, zmq.POLLIN) for socket in sockets]

    def close(self) -> None:
        self.transmitter.close(linger=0)
        self.receiver.close(linger=0)


class Mixer:
    def __init__(self, enb: str) -> None:
        self.serving = 1.0  # amplitudes at the UE
        self.neighbour = 0.0
        self.uplink = True
        self.lost_seconds = 0.0
        self._enb = Radio(enb)
        self._ue: Radio | None = None
        self._downlink = self._uplink = 0  # bytes from and for srsENB, since its start
        self._ue_start: int | None = None  # the same count, at the UE's first sample
        self._due: float | None = None
        beacon = radio_frame(NEIGHBOUR_PCI, PRBS, SAMPLE_RATE)
        self._beacon = np.roll(beacon * _CELL_LEVEL, _FRAME_START)

    @property
    def seconds(self) -> float:
        """The time on srsENB's clock."""
        return self._downlink / _BYTES_PER_SECOND

    @property
    def ue_on_air(self) -> bool:
        return self._ue_start is not None

    def add_ue(self, name: str) -> None:
        self._ue = Radio(name)

    def remove_ue(self) -> None:
        if self._ue:
            self._ue.close()
        self._ue = self._ue_start = None
        self.serving, self.neighbour, self.uplink = 1.0, 0.0, True

    def close(self) -> None:
        self.remove_ue()
        self._enb.close()

    def step(self) -> None:
        """Pass on what has come and is due, then wait a moment for more."""
        enb, ue = self._enb, self._ue
        self._carry_downlink(enb.transmitted())
        if ue:
            ue.feed()
            self._carry_uplink(ue.transmitted())
        if not self.ue_on_air and self._uplink <= self._downlink:
            self._queue(_SILENCE)
        early = self._due - time.monotonic() if self._due else 0.0
        if early > 0:
            time.sleep(early)
        if size := enb.feed():
            self._keep_time(size)
        else:
            zmq.zmq_poll(enb.awaited() + (ue.awaited() if ue else []), _LONGEST_WAIT_MS)

    def _queue(self, uplink: bytes) -> None:
        self._enb.waiting += uplink
        self._uplink += len(uplink)

    def _keep_time(self, size: int) -> None:
        now = time.monotonic()
        due = self._due or now
        lost = max(now - _CATCH_UP_S - due, 0.0)
        self.lost_seconds += lost
        self._due = due + lost + size / _BYTES_PER_SECOND

    def _carry_uplink(self, block: bytes) -> None:
        if block and not self.ue_on_air:  # the UE's two directions start at the same instant
            self._queue(bytes(max(self._downlink - self._uplink, 0)))
            self._ue_start = self._uplink
        self._queue(block if self.uplink else bytes(len(block)))

    def _carry_downlink(self, block: bytes) -> None:
        start = self._downlink
        self._downlink += len(block)
        if block and self._ue and self._ue_start is not None:
            self._ue.waiting += self._as_heard(block, start)[max(self._ue_start - start, 0) :]

    def _as_heard(self, block: bytes, start: int) -> bytes:
        if (self.serving, self.neighbour) == (1.0, 0.0):
            return block
        serving = np.frombuffer(block, np.complex64)
        first = start // _SAMPLE_BYTES % len(self._beacon)
        beacon = self._beacon.take(np.arange(first, first + len(serving)), mode="wrap")
        heard: Samples = self.serving * serving + self.neighbour * beacon
        return heard.tobytes()
