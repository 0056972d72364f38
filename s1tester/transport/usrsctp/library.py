"""The C interface of libusrsctp (usrsctp.h, 0.9.5), as far as it is used. No call blocks."""

import ctypes
import socket
import struct
import sys
from collections.abc import Callable
from ctypes import (
    byref,
    c_char_p,
    c_int,
    c_size_t,
    c_ssize_t,
    c_uint8,
    c_uint16,
    c_uint32,
    c_void_p,
)
from typing import Any

from s1tester.transport import tuning
from s1tester.transport.base import Streams, TransportError
from s1tester.transport.links import ABORTED, REFUSED, SHUT_DOWN, SILENT, Down, Piece, Up, os_error
from s1tester.transport.sockets import IPPROTO_SCTP, LINGER_NOT

CLOSED, ESTABLISHED = 0, 8  # two of the states of an association

_AF_CONN = 123
_MSG_NOTIFICATION = 0x2000
_INITMSG, _NODELAY, _EVENT, _RECVRCVINFO, _STATUS = 0x03, 0x04, 0x1E, 0x1F, 0x100
_ASSOC_CHANGE = 1
_COMM_UP, _COMM_LOST, _RESTART, _SHUTDOWN_COMPLETE, _CANNOT_START = range(1, 6)
_SENDV_SNDINFO = 1
_EVENT_READ, _EVENT_ERROR = 1, 4

# Linux leaves the checksum to the network card, so on loopback and veth it stays zero.
_NO_CHECKSUM = bytes(4)
_ON = struct.pack("i", 1)
_SOCKADDR_CONN = struct.Struct("HHP16x")  # family, port, address; room for any sockaddr
_SNDINFO = struct.Struct("H2xI8x")  # stream, PPID
_RCVINFO = struct.Struct("H6xI16x")  # stream, PPID
_STATE = struct.Struct("4xi504x")  # room for all of sctp_status
_CHANGE = struct.Struct("8xH2xHH4x")  # state, streams out and in; a peer's ABORT follows

_Output = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_uint8, c_uint8)
_P = c_void_p
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "init_nothreads": (None, c_uint16, _Output, _P),
    "handle_timers": (None, c_uint32),
    "register_address": (None, _P),
    "conninput": (None, _P, c_char_p, c_size_t, c_uint8),
    "crc32c": (c_uint32, c_char_p, c_size_t),
    "socket": (_P, c_int, c_int, c_int, _P, _P, c_uint32, _P),
    "set_non_blocking": (c_int, _P, c_int),
    "setsockopt": (c_int, _P, c_int, c_int, c_char_p, c_uint32),
    "getsockopt": (c_int, _P, c_int, c_int, _P, _P),
    "bind": (c_int, _P, _P, c_uint32),
    "listen": (c_int, _P, c_int),
    "accept": (_P, _P, _P, _P),
    "connect": (c_int, _P, _P, c_uint32),
    "get_events": (c_int, _P),
    "sendv": (c_ssize_t, _P, c_char_p, c_size_t, _P, c_int, c_char_p, c_uint32, c_uint32, c_int),
    "recvv": (c_ssize_t, _P, _P, c_size_t, _P, _P, _P, _P, _P, _P),
    "shutdown": (c_int, _P, c_int),
    "close": (None, _P),
}
_SETTINGS = {
    "heartbeat_interval_default": tuning.HEARTBEAT_MS,
    "rto_initial_default": tuning.RTO_MIN_MS,
    "rto_min_default": tuning.RTO_MIN_MS,
    "rto_max_default": tuning.RTO_MAX_MS,
    "init_rto_max_default": tuning.RTO_MAX_MS,
    "init_rtx_max_default": 0xFFFF,  # the caller's timeout decides
    "assoc_rtx_max_default": tuning.MAX_RETRANSMISSIONS,
    "path_rtx_max_default": tuning.MAX_RETRANSMISSIONS,
    "sendspace": tuning.BUFFER_BYTES,
    # Long enough to ride on the answer, too short to hold up the peer's shutdown.
    "delayed_sack_time_default": 10,
    # Extensions that S1 does not use, and that our carriers could not serve.
    "asconf_enable": 0,
    "auto_asconf": 0,
    "auth_enable": 0,
    "ecn_enable": 0,
    "pr_enable": 0,
    "reconfig_enable": 0,
}


def _load() -> ctypes.CDLL:
    if sys.platform != "linux":
        raise TransportError("it needs Linux")
    try:
        # PyDLL keeps the GIL: the calls are shorter than the wait to get it back.
        return ctypes.PyDLL("libusrsctp.so.2", use_errno=True)
    except OSError:
        raise TransportError(
            "libusrsctp is not installed; on Debian and Ubuntu run `sudo apt install libusrsctp2`"
        ) from None


def _checked(result: int | None) -> int:
    if result is None or result < 0:
        raise os_error(ctypes.get_errno())
    return result


class Library:
    """Starts the library. To it, a path to a peer is just a number: the `address` here."""

    def __init__(self, output: Callable[[int, bytes], None]) -> None:
        def on_output(address: int, packet: int, length: int, _tos: int, _df: int) -> int:
            output(address, ctypes.string_at(packet, length))
            return 0

        self.c = _load()
        for name, (result, *arguments) in _PROTOTYPES.items():
            function = getattr(self.c, f"usrsctp_{name}")
            function.restype, function.argtypes = result, arguments
        self.buffer = ctypes.create_string_buffer(tuning.READ_BYTES)
        self._on_output = _Output(on_output)
        self.c.usrsctp_init_nothreads(0, self._on_output, None)
        for name, value in _SETTINGS.items():
            getattr(self.c, f"usrsctp_sysctl_set_sctp_{name}")(value)

    def register(self, address: int) -> None:
        self.c.usrsctp_register_address(address)

    def with_checksum(self, packet: bytes) -> bytes:
        blank = packet[:8] + _NO_CHECKSUM + packet[12:]
        return blank[:8] + struct.pack("I", self.c.usrsctp_crc32c(blank, len(blank))) + blank[12:]

    def is_intact(self, packet: bytes) -> bool:
        return packet[8:12] == _NO_CHECKSUM or packet == self.with_checksum(packet)

    def feed(self, address: int, packet: bytes) -> None:
        if packet[8:12] == _NO_CHECKSUM:
            packet = self.with_checksum(packet)
        self.c.usrsctp_conninput(address, packet, len(packet), 0)

    def advance(self, milliseconds: int) -> None:
        self.c.usrsctp_handle_timers(milliseconds)

    def bound_socket(self, address: int, port: int, streams: Streams) -> "Socket":
        pointer = self.c.usrsctp_socket(
            _AF_CONN, socket.SOCK_STREAM, IPPROTO_SCTP, None, None, 0, None
        )
        new = Socket(self, _checked(pointer))
        try:
            new.set_option(IPPROTO_SCTP, _NODELAY, _ON)
            new.set_option(IPPROTO_SCTP, _RECVRCVINFO, _ON)
            new.set_option(IPPROTO_SCTP, _EVENT, struct.pack("IHBx", 0, _ASSOC_CHANGE, 1))
            new.set_option(IPPROTO_SCTP, _INITMSG, struct.pack("HH4x", *streams))
            _checked(self.c.usrsctp_bind(pointer, *_socket_address(address, port)))
        except OSError:
            new.close()
            raise
        return new


def _socket_address(address: int, port: int) -> tuple[bytes, int]:
    return _SOCKADDR_CONN.pack(_AF_CONN, socket.htons(port), address), struct.calcsize("HHP")


class Socket:
    """A one-to-one socket. Once it is closed, the library answers every call with EBADF."""

    def __init__(self, library: Library, pointer: int) -> None:
        self._library = library
        self._c = library.c
        self._pointer: int | None = pointer
        self._c.usrsctp_set_non_blocking(pointer, 1)
        self.set_option(socket.SOL_SOCKET, socket.SO_LINGER, LINGER_NOT)

    def set_option(self, level: int, name: int, value: bytes) -> None:
        _checked(self._c.usrsctp_setsockopt(self._pointer, level, name, value, len(value)))

    def listen(self) -> None:
        _checked(self._c.usrsctp_listen(self._pointer, 8))

    def accept(self) -> "Socket | None":
        pointer = self._c.usrsctp_accept(self._pointer, None, None)
        return Socket(self._library, pointer) if pointer else None

    def start_connecting(self, address: int, port: int) -> None:
        try:
            _checked(self._c.usrsctp_connect(self._pointer, *_socket_address(address, port)))
        except BlockingIOError:
            return

    def state(self) -> int:
        status, size = ctypes.create_string_buffer(_STATE.size), c_uint32(_STATE.size)
        if self._c.usrsctp_getsockopt(self._pointer, IPPROTO_SCTP, _STATUS, status, byref(size)):
            return CLOSED
        return int(_STATE.unpack(status.raw)[0])

    def readable(self) -> bool:
        return bool(self._c.usrsctp_get_events(self._pointer) & (_EVENT_READ | _EVENT_ERROR))

    def send(self, data: bytes, stream: int, ppid: int) -> None:
        info = _SNDINFO.pack(stream, socket.htonl(ppid))
        _checked(
            self._c.usrsctp_sendv(
                self._pointer, data, len(data), None, 0, info, len(info), _SENDV_SNDINFO, 0
            )
        )

    def receive(self) -> Up | Piece | Down:
        buffer = self._library.buffer
        info = ctypes.create_string_buffer(_RCVINFO.size)
        info_size, info_type, flags = c_uint32(len(info)), c_uint32(), c_int()
        results = (info, byref(info_size), byref(info_type), byref(flags))
        size = _checked(
            self._c.usrsctp_recvv(self._pointer, buffer, len(buffer), None, None, *results)
        )
        data = ctypes.string_at(buffer, size)
        if not data:
            return Down(SHUT_DOWN)
        if flags.value & _MSG_NOTIFICATION:
            return _association_change(data)
        stream, ppid = _RCVINFO.unpack(info.raw)
        return Piece(data, stream, socket.ntohl(ppid), last=bool(flags.value & socket.MSG_EOR))

    def shutdown(self) -> None:
        _checked(self._c.usrsctp_shutdown(self._pointer, socket.SHUT_WR))

    def close(self) -> None:
        """This aborts an association that still stands."""
        pointer, self._pointer = self._pointer, None
        self._c.usrsctp_close(pointer)


def _association_change(notification: bytes) -> Up | Down:
    state, streams_out, streams_in = _CHANGE.unpack_from(notification)
    if state in (_COMM_UP, _RESTART):
        return Up(streams_out, streams_in)
    if state == _SHUTDOWN_COMPLETE:
        return Down(SHUT_DOWN)
    if len(notification) == _CHANGE.size:
        return Down(SILENT)
    return Down(REFUSED if state == _CANNOT_START else ABORTED)
