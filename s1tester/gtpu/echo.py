"""Path supervision (TS 29.281 7.2). An eNB that gets no Echo Response refuses every bearer."""

import contextlib
import errno
import selectors
import socket
import struct
import threading
from collections.abc import Sequence

PORT = 2152

_HEADER = struct.Struct("!BBHIHBB")  # with sequence number, N-PDU number and next extension
_FIXED_OCTETS = 8  # those that the length field does not count
_VERSION_AND_TYPE, _GTP_V1 = 0xF0, 0x30
_HAS_SEQUENCE = 0x02
_ECHO_REQUEST, _ECHO_RESPONSE = 1, 2
_RECOVERY = bytes([14, 0])  # the sender sets the restart counter to zero (7.2.2)
_HINTS = {
    errno.EADDRINUSE: "another program holds it, perhaps a gateway or the eNB itself",
    errno.EADDRNOTAVAIL: "the address is not one of this machine's",
}


def echo_response(datagram: bytes) -> bytes | None:
    """None unless the datagram is an Echo Request."""
    if len(datagram) < _FIXED_OCTETS:
        return None
    flags, kind, _, _, sequence, _, _ = _HEADER.unpack_from(datagram.ljust(_HEADER.size, b"\0"))
    if flags & _VERSION_AND_TYPE != _GTP_V1 or kind != _ECHO_REQUEST:
        return None
    length = _HEADER.size - _FIXED_OCTETS + len(_RECOVERY)
    sequence = sequence if flags & _HAS_SEQUENCE else 0
    header = _HEADER.pack(_GTP_V1 | _HAS_SEQUENCE, _ECHO_RESPONSE, length, 0, sequence, 0, 0)
    return header + _RECOVERY


class EchoResponder:
    """It has a thread of its own, so that no wait of the runner makes the path look broken."""

    def __init__(self, port: int = PORT) -> None:
        self.port = port  # 0 becomes a free port at the first bind
        self.asked = threading.Event()  # set once an Echo Request has come
        self._sockets: dict[str, socket.socket] = {}
        self._threads: list[threading.Thread] = []
        self._stop: tuple[socket.socket, socket.socket] | None = None

    def serve(self, addresses: Sequence[str]) -> list[str]:
        """Answer on each address too. Gives a sentence for each that cannot be bound."""
        problems = []
        for address in (each for each in addresses if each not in self._sockets):
            try:
                self._sockets[address] = self._bind(address)
            except OSError as error:
                why = _HINTS.get(error.errno or 0) or error.strerror or str(error)
                problems.append(f"UDP port {self.port} of {address} cannot be bound: {why}.")
                continue
            self._stop = self._stop or socket.socketpair()
            arguments = self._sockets[address], self._stop[0], self.asked
            thread = threading.Thread(target=_answer, args=arguments, name="GTP-U", daemon=True)
            self._threads.append(thread)
            thread.start()
        return problems

    def _bind(self, address: str) -> socket.socket:
        bound = socket.socket(
            socket.AF_INET6 if ":" in address else socket.AF_INET, socket.SOCK_DGRAM
        )
        try:
            bound.bind((address, self.port))
        except OSError:
            bound.close()
            raise
        bound.setblocking(False)
        self.port = bound.getsockname()[1]
        return bound

    def close(self) -> None:
        if self._stop:
            self._stop[1].close()
            for thread in self._threads:
                thread.join()
            for each in (self._stop[0], *self._sockets.values()):
                each.close()
        self._sockets, self._threads, self._stop = {}, [], None


def _answer(gateway: socket.socket, stop: socket.socket, asked: threading.Event) -> None:
    with selectors.DefaultSelector() as selector:
        for each in (gateway, stop):
            selector.register(each, selectors.EVENT_READ)
        while all(key.fileobj is gateway for key, _ in selector.select()):
            with contextlib.suppress(OSError):  # the sender may have gone
                datagram, sender = gateway.recvfrom(_HEADER.size)
                if response := echo_response(datagram):
                    asked.set()
                    gateway.sendto(response, sender)


def check_echo(address: str) -> str:
    """Why Echo Requests to this address of ours would go unanswered; empty if one was answered."""
    request = _HEADER.pack(_GTP_V1 | _HAS_SEQUENCE, _ECHO_REQUEST, 4, 0, 1, 0, 0)
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    with contextlib.closing(EchoResponder()) as responder:
        if problems := responder.serve([address]):
            return problems[0]
        try:
            with socket.socket(family, socket.SOCK_DGRAM) as asker:
                asker.settimeout(2)
                asker.sendto(request, (address, responder.port))
                asker.recv(64)
        except OSError as error:
            return f"An Echo Request to {address} got no answer ({error}): check the firewall."
    return ""
