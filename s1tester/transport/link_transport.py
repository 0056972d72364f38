"""Listening, connecting and closing, which every transport does alike with its links."""

import atexit
import threading
import time
from abc import ABC, abstractmethod
from contextlib import suppress

from s1tester.transport import tuning
from s1tester.transport.addresses import origin_for
from s1tester.transport.base import (
    DEFAULT_STREAMS,
    Association,
    Endpoint,
    Listener,
    Sink,
    StreamOffer,
    Streams,
    TransportError,
)
from s1tester.transport.links import Link, Reader, explain


def checked_streams(offer: StreamOffer) -> Streams:
    streams = Streams(offer, offer) if isinstance(offer, int) else Streams(*offer)
    if not all(1 <= count <= 0xFFFF for count in streams):
        raise TransportError(f"a number of streams must be from 1 to 65535, not {offer}")
    return streams


class LinkTransport(ABC):
    name: str
    description: str
    udp_port: int | None = None
    streams = DEFAULT_STREAMS

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._listeners: list[Listener] = []
        self._readers: list[Reader] = []
        self._closed = False
        # A peer that is not told keeps its association, and may never connect again.
        atexit.register(self.close)

    @abstractmethod
    def _listen(self, local: Endpoint, sink: Sink, streams: Streams) -> Listener:
        """Start listening, and hand each new link to `_accept`."""

    @abstractmethod
    def _dial(
        self, local: Endpoint, peer: Endpoint, streams: Streams, udp_port: int | None
    ) -> Link:
        """Start the handshake, without waiting for it."""

    def _release(self) -> None:  # noqa: B027
        """Free what the links shared."""

    def listen(
        self, local: Endpoint, sink: Sink, *, streams: StreamOffer | None = None
    ) -> Listener:
        self._require_open()
        try:
            listener = self._listen(local, sink, self._offer(streams))
        except OSError as error:
            raise TransportError(f"cannot listen on {local}: {explain(error)}") from error
        self._listeners.append(listener)
        return listener

    def connect(
        self,
        peer: Endpoint,
        sink: Sink,
        *,
        streams: StreamOffer | None = None,
        peer_udp_port: int | None = None,
        timeout: float = 5.0,
        local: Endpoint | None = None,
    ) -> Association:
        self._require_open()
        try:
            link = self._dial_from(
                origin_for(peer, local), peer, self._offer(streams), peer_udp_port
            )
        except OSError as error:
            raise TransportError(f"cannot connect to {peer}: {explain(error)}") from error
        reader = Reader(link, sink, accepted=False)
        if not self._start(reader):
            cause = f"the transport is closed, or has {tuning.MAX_ASSOCIATIONS} associations"
        elif not reader.settled.wait(timeout):
            reader.stop()
            cause = f"no answer within {timeout:g} s"
        elif reader.association:
            return reader.association
        else:
            cause = reader.reason
        raise TransportError(f"cannot connect to {peer}: {cause}")

    def close(self) -> None:
        with self._lock:
            if self._closed:
                return
            self._closed = True
        atexit.unregister(self.close)
        try:
            for listener in self._listeners:
                listener.close()
            for reader in self._readers:
                reader.stop()
            self._join_readers(tuning.SHUTDOWN_TIMEOUT_S)
        finally:
            for reader in self._readers:
                reader.link.release()
            self._release()
        self._join_readers(0.1)

    def _offer(self, streams: StreamOffer | None) -> Streams:
        return self.streams if streams is None else checked_streams(streams)

    def _dial_from(
        self, local: Endpoint, peer: Endpoint, streams: Streams, udp_port: int | None
    ) -> Link:
        # Only on `udp` can a peer have our own address and port. Elsewhere we would call ourselves.
        if local.port and (local != peer or self.name == "udp"):
            self._finish_closing(local, peer)
            # The port is taken, is privileged, or already has an association with this peer.
            with suppress(OSError):
                return self._dial(local, peer, streams, udp_port)
        return self._dial(Endpoint(local.address, 0), peer, streams, udp_port)

    def _finish_closing(self, local: Endpoint, peer: Endpoint) -> None:
        """An association that is still shutting down would keep its ports from the next one."""
        for reader in self._readers:
            old = reader.association
            if old and old.ended and (old.local, old.peer) == (local, peer):
                if reader is not threading.current_thread():
                    reader.join(tuning.SHUTDOWN_TIMEOUT_S)
                reader.link.release()

    def _accept(self, link: Link, sink: Sink) -> None:
        self._start(Reader(link, sink, accepted=True))

    def _start(self, reader: Reader) -> bool:
        with self._lock:
            self._readers = [other for other in self._readers if other.is_alive()]
            if not self._closed and len(self._readers) < tuning.MAX_ASSOCIATIONS:
                reader.start()
                self._readers.append(reader)
                return True
        reader.link.release()
        return False

    def _join_readers(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for reader in self._readers:
            if reader is not threading.current_thread():
                reader.join(max(0.0, deadline - time.monotonic()))

    def _require_open(self) -> None:
        if self._closed:
            raise TransportError(f"the {self.name} transport is closed")
