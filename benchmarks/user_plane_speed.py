"""The gateway at 100 Mbit/s on loopback, beside a bare UDP loop in the same run.

    python -m benchmarks.user_plane_speed [MBIT/S]

Another process plays the eNB and its UE. Exit status 1 if a packet is lost, altered or repeated, or
if the rate is not reached. Run it on an idle machine.
"""

import multiprocessing
import socket
import struct
import sys
import threading
import time
from contextlib import closing, suppress

from s1tester.clock import REAL_TIME
from s1tester.gtpu import ip, measures
from s1tester.gtpu.flow import Flow, Path, TunnelEnd
from s1tester.gtpu.gateway import Gateway
from s1tester.gtpu.packets import g_pdu
from s1tester.text import show_rate
from s1tester.transport.datagrams import Udp

GATEWAY, ENB, BARE = "127.0.4.1", "127.0.4.2", "127.0.4.3"
UE, REMOTE = "10.45.0.2", "10.45.0.205"
TEID, SIZE, SECONDS = 7, 1400, 5
SO_RCVBUFFORCE = 33


def bound(address: str, port: int) -> socket.socket:
    """With the gateway's receive buffer."""
    own = socket.socket(type=socket.SOCK_DGRAM)
    own.bind((address, port))
    try:
        own.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 8 << 20)
    except PermissionError:
        own.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 8 << 20)
    return own


def answer_pings(enb: socket.socket) -> None:
    while True:
        data, sender = enb.recvfrom(2000)
        enb.sendto(data[:8] + ip.echo_reply(data[8:]), sender)


def bare_loop(port: int, packets: int, interval: float) -> int:
    """Sends one packet again and again at the same pace, and only counts what comes back."""
    datagram, received = g_pdu(TEID, ip.EchoRequests(REMOTE, UE, 1, SIZE).packet(0)), 0

    def count() -> None:
        nonlocal received
        with suppress(BlockingIOError):  # nothing has come for a second
            while received < packets:
                own.recv(2000)
                received += 1

    with bound(BARE, port) as own:
        # Not settimeout, with which Python would poll before each packet.
        own.setsockopt(socket.SOL_SOCKET, socket.SO_RCVTIMEO, struct.pack("ll", 1, 0))
        counter = threading.Thread(target=count, daemon=True)
        counter.start()
        start = time.monotonic()
        for number in range(packets):
            if start + number * interval > time.monotonic():
                time.sleep(0.001)
            own.sendto(datagram, (ENB, port))
        counter.join()
    return received


def through_the_gateway(gateway: Gateway, packets: int, interval: float) -> Flow:
    flow = Flow(1, UE, REMOTE, packets, SIZE, interval, Path(GATEWAY, TunnelEnd(ENB, TEID)))
    flow.uplink_ends.add(TunnelEnd(GATEWAY, TEID))
    gateway.accept(TEID)
    gateway.start(flow)
    while not flow.stopped:
        time.sleep(0.01)
    deadline = time.monotonic() + 2
    while flow.received < packets and time.monotonic() < deadline:
        time.sleep(0.01)
    gateway.end(flow)
    return flow


def main() -> int:
    rate = 1e6 * float(sys.argv[1]) if sys.argv[1:] else 100e6
    interval = 8 * SIZE / rate
    packets = round(SECONDS / interval)
    with bound(ENB, 0) as enb:
        port = enb.getsockname()[1]
        ue = multiprocessing.get_context("fork").Process(target=answer_pings, args=[enb])
        ue.start()
    try:
        with closing(Gateway(Udp(), REAL_TIME, port)) as gateway:
            if problems := gateway.serve([GATEWAY]):
                sys.exit(problems[0])
            start = time.process_time()
            counted = bare_loop(port, packets, interval)
            between = time.process_time()
            flow = through_the_gateway(gateway, packets, interval)
            bare, ours = between - start, time.process_time() - between
    finally:
        ue.terminate()
    offered, lost = measures.offered_rate(flow), flow.sent - flow.received
    print(f"{packets:,} packets of {SIZE:,} octets each way, sent at {show_rate(offered)}")
    print(
        f"gateway:  {lost:,} lost, {flow.altered:,} altered, {flow.duplicates:,} repeated,"
        f" {flow.reordered:,} out of order; {1e6 * ours / packets:.1f} µs of processor time each"
    )
    print(f"bare UDP: {packets - counted:,} lost; {1e6 * bare / packets:.1f} µs each")
    print(f"ratio:    {ours / bare:.2f}")
    wrong = lost or flow.altered or flow.duplicates or flow.wrong_ends
    return int(bool(wrong) or offered < 0.95 * rate)


if __name__ == "__main__":
    sys.exit(main())
