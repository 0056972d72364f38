"""An echoing peer on two addresses, with none of our SCTP code: STACK listen|connect.

STACK is `kernel`, or `raw` or `udp` for libusrsctp with its own sockets, threads and multi-homing.
It prints a line once it is bound.
"""

import ctypes
import socket
import struct
import sys

TESTER, FIRST, SECOND = "127.0.0.1", "127.0.0.2", "127.0.0.3"
PORT, TESTER_UDP_PORT, PEER_UDP_PORT = 36422, 9899, 9900
IPPROTO_SCTP = 132


def sockaddr(address):
    return struct.pack("H2s4s8x", socket.AF_INET, PORT.to_bytes(2), socket.inet_aton(address))


def with_kernel(role):
    bindx_add = 100
    plain = socket.socket(socket.AF_INET, socket.SOCK_STREAM, IPPROTO_SCTP)
    plain.setsockopt(IPPROTO_SCTP, bindx_add, sockaddr(FIRST) + sockaddr(SECOND))
    if role == "listen":
        plain.listen()
    print("bound", flush=True)
    if role == "listen":
        plain, _ = plain.accept()
    else:
        plain.connect((TESTER, PORT))
    while message := plain.recv(1000):
        plain.send(message)


def with_usrsctp(role, over_udp):
    c = ctypes.CDLL("libusrsctp.so.2")
    c.usrsctp_socket.restype = c.usrsctp_accept.restype = ctypes.c_void_p
    c.usrsctp_init(PEER_UDP_PORT if over_udp else 0, None, None)
    c.usrsctp_sysctl_set_sctp_blackhole(2)  # or it would abort what is sent to the tester
    c.usrsctp_sysctl_set_sctp_heartbeat_interval_default(100)
    kind = (socket.AF_INET, socket.SOCK_STREAM, IPPROTO_SCTP)
    plain = ctypes.c_void_p(c.usrsctp_socket(*kind, None, None, 0, None))
    if over_udp:
        remote_udp_port = 0x24
        value = struct.pack("H126x4x2s2x", socket.AF_INET, TESTER_UDP_PORT.to_bytes(2))
        assert not c.usrsctp_setsockopt(plain, IPPROTO_SCTP, remote_udp_port, value, len(value))
    bindx_add = 0x8001
    assert not c.usrsctp_bindx(plain, sockaddr(FIRST) + sockaddr(SECOND), 2, bindx_add)
    if role == "listen":
        assert not c.usrsctp_listen(plain, 1)
    print("bound", flush=True)
    if role == "listen":
        plain = ctypes.c_void_p(c.usrsctp_accept(plain, None, None))
    else:
        assert not c.usrsctp_connect(plain, sockaddr(TESTER), 16)
    buffer, size = ctypes.create_string_buffer(1000), ctypes.c_size_t
    info = [ctypes.byref(ctypes.c_uint32()) for _ in range(3)]
    while (count := c.usrsctp_recvv(plain, buffer, size(1000), None, None, None, *info)) > 0:
        c.usrsctp_sendv(plain, buffer, size(count), None, 0, None, 0, 0, 0)


if __name__ == "__main__":
    stack, role = sys.argv[1:]
    if stack == "kernel":
        with_kernel(role)
    else:
        with_usrsctp(role, over_udp=stack == "udp")
