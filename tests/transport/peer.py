"""A peer in a process of its own: KIND PORT UDP-PORT wait|flood|leave.

It connects on loopback, sends hello and prints a line. It never closes its transport.
"""

import signal
import sys
import time

from s1tester.transport import Endpoint, open_transport


def main(kind, port, udp_port, behaviour):
    transport = open_transport(kind, udp_port=0)
    association = transport.connect(
        Endpoint("127.0.0.1", int(port)),
        lambda event: None,
        peer_udp_port=int(udp_port),
        timeout=30,
    )
    association.send(b"hello", 0, 18)
    deadline = time.monotonic() + 60
    try:
        print("connected", flush=True)
        while behaviour != "leave" and time.monotonic() < deadline:
            if behaviour == "flood":
                association.send(bytes(20_000), 1, 18)
            else:
                time.sleep(0.1)
    except KeyboardInterrupt:
        print("interrupted")


if __name__ == "__main__":
    # A test run in the background of a shell inherits an ignored Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    main(*sys.argv[1:])
