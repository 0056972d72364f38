"""What the associations of all transports have in common.

A transport supplies links: one SCTP socket each, read in pieces. Here a thread per link turns the
pieces into the events of `base`. A sink may therefore block, send or connect. While it blocks,
its link is not read and SCTP's flow control holds the peer back.
"""

import errno
import os
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from s1tester.transport import tuning
from s1tester.transport.base import (
    MAX_MESSAGE_BYTES,
    Closed,
    Endpoint,
    Event,
    Opened,
    Received,
    Sink,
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


@dataclass(eq=False)
class LinkAssociation:
    """A link from one Up to the next, or to its end."""

    link: Link
    local: Endpoint
    peer: Endpoint
    streams_out: int
    streams_in: int
    ended: str = ""
    down: threading.Event = field(default_factory=threading.Event)  # its link is read to the end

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

    def await_end(self) -> None:
        if not self.down.wait(tuning.SHUTDOWN_TIMEOUT_S):
            self.link.release()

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
            if self.association:
                self.association.down.set()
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
