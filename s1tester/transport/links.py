"""What all transports have in common.

A transport supplies links: one SCTP socket each, read in pieces. Here a thread per link turns the
pieces into the events of `base`. A sink may therefore block, send or connect. While it blocks,
its link is not read and SCTP's flow control holds the peer back.
"""

import atexit
import errno
import os
import sys
import threading
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from s1tester.transport import tuning
from s1tester.transport.addresses import origin_for
from s1tester.transport.base import (
    DEFAULT_STREAMS,
    MAX_MESSAGE_BYTES,
    Association,
    Closed,
    Endpoint,
    Event,
    Listener,
    Opened,
    Received,
    Sink,
    StreamOffer,
    Streams,
    TransportError,
)

SHUT_DOWN = "the peer shut the association down"
ABORTED = "the peer aborted the association"
RESTARTED = "the peer restarted"
SILENT = "the peer stopped answering"
REFUSED = "nothing listens there"
LOST = "the association was lost"
CLOSED_HERE = "the association was closed at this end"

_REASONS = {errno.ECONNRESET: ABORTED, errno.ETIMEDOUT: SILENT, errno.ECONNREFUSED: REFUSED}
_CAUSES = {
    errno.EADDRINUSE: "the port is in use; stop the program that holds it, or choose another",
    errno.EADDRNOTAVAIL: "this machine has no such address",
    errno.ECONNREFUSED: REFUSED,
    errno.EMSGSIZE: "the message is larger than the send buffer",
}


class Up(NamedTuple):
    """The association is established. A second one on the same link is an SCTP restart."""

    streams_out: int
    streams_in: int


class Piece(NamedTuple):
    data: bytes
    stream: int
    ppid: int
    last: bool


class Down(NamedTuple):
    reason: str


class Link(Protocol):
    local: Endpoint
    peer: Endpoint

    def read(self) -> Up | Piece | Down:
        """Wait for what comes next. An OSError counts as Down."""

    def write(self, data: bytes, stream: int, ppid: int, deadline: float) -> None:
        """Queue a whole message, or raise OSError: TimeoutError if there is no room in time."""

    def shutdown(self) -> None:
        """Start an orderly shutdown. `read` gives Down when it is through."""

    def release(self) -> None:
        """Free the socket, abort what is left of the association, and end `read`. Repeatable."""


def explain(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0) or error.strerror or str(error)


def os_error(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def checked_streams(offer: StreamOffer) -> Streams:
    streams = Streams(offer, offer) if isinstance(offer, int) else Streams(*offer)
    if not all(1 <= count <= 0xFFFF for count in streams):
        raise TransportError(f"a number of streams must be from 1 to 65535, not {offer}")
    return streams


@dataclass(eq=False)
class LinkAssociation:
    """A link from one Up to the next, or to its end."""

    link: Link
    local: Endpoint
    peer: Endpoint
    streams_out: int
    streams_in: int
    ended: str = ""

    def send(self, data: bytes, stream: int, ppid: int) -> None:
        if problem := self.ended or self._objection(data, stream, ppid):
            raise TransportError(f"cannot send to {self.peer}: {problem}")
        try:
            self.link.write(bytes(data), stream, ppid, time.monotonic() + tuning.SEND_TIMEOUT_S)
        except TimeoutError:
            raise TransportError(f"cannot send to {self.peer}: it takes no more data") from None
        except OSError as error:
            cause = explain(error) if error.errno == errno.EMSGSIZE else self.ended or LOST
            raise TransportError(f"cannot send to {self.peer}: {cause}") from error

    def _objection(self, data: bytes, stream: int, ppid: int) -> str:
        if not data:
            return "SCTP cannot carry an empty message"
        if not 0 <= stream < self.streams_out:
            return f"there is no stream {stream}, only 0 to {self.streams_out - 1}"
        if not 0 <= ppid < 1 << 32:
            return f"PPID {ppid} does not fit in 32 bits"
        return ""

    def close(self) -> None:
        if self.end(CLOSED_HERE):
            with suppress(OSError):
                self.link.shutdown()

    def abort(self) -> None:
        if self.end(CLOSED_HERE):
            self.link.release()

    def end(self, reason: str) -> bool:
        """Note why it ended. False if it had ended before."""
        if self.ended:
            return False
        self.ended = reason
        return True


class Reader(threading.Thread):
    """Reads one link to its end, and tells the sink."""

    def __init__(self, link: Link, sink: Sink, *, accepted: bool) -> None:
        super().__init__(name=f"sctp {link.peer}", daemon=True)
        self.link = link
        self.association: LinkAssociation | None = None
        self.settled = threading.Event()  # the link is up, or never will be
        self.reason = ""
        self._sink = sink
        self._accepted = accepted
        self._silenced = False
        self._message = bytearray()

    def run(self) -> None:
        try:
            while not isinstance(item := self._next(), Down):
                if isinstance(item, Up):
                    self._on_up(item)
                else:
                    self._on_piece(item)
            self.reason = item.reason
        finally:
            self.link.release()
            self.settled.set()
        self._report_end(self.reason)

    def stop(self) -> None:
        """Tell the sink nothing more, and bring the link to its end."""
        self._silenced = True
        if self.association:
            self.association.close()
        else:
            self.link.release()

    def _next(self) -> Up | Piece | Down:
        try:
            return self.link.read()
        except OSError as error:
            return Down(_REASONS.get(error.errno or 0, LOST))

    def _on_up(self, up: Up) -> None:
        announce = self._accepted or self.association is not None
        self._report_end(RESTARTED)
        self._message.clear()
        self.association = LinkAssociation(self.link, self.link.local, self.link.peer, *up)
        self.settled.set()
        if announce:
            self._tell(Opened(self.association))

    def _on_piece(self, piece: Piece) -> None:
        # One byte more than the limit is kept, to know that it was passed.
        self._message += piece.data[: MAX_MESSAGE_BYTES + 1 - len(self._message)]
        if not piece.last:
            return
        data = bytes(self._message[:MAX_MESSAGE_BYTES])
        oversized = len(self._message) > MAX_MESSAGE_BYTES
        self._message.clear()
        if (association := self.association) and not association.ended:
            now = time.monotonic()
            self._tell(Received(association, data, piece.stream, piece.ppid, now, oversized))

    def _report_end(self, reason: str) -> None:
        if self.association and self.association.end(reason):
            self._tell(Closed(self.association, reason))

    def _tell(self, event: Event) -> None:
        if self._silenced:
            return
        try:
            self._sink(event)
        except Exception:
            # A bug in the sink must not pass for a peer that fell silent.
            sys.excepthook(*sys.exc_info())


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
