"""KIND PEER-STACK PEER-ROLE: talks to plain_peer while its first address is taken away.

It changes addresses and routes, so it must be given a network namespace of its own.
"""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

from s1tester.transport import Endpoint, Opened, open_transport
from tests.transport.plain_peer import FIRST, PEER_UDP_PORT, PORT, SECOND, TESTER, TESTER_UDP_PORT
from tests.transport.support import Inbox, python


def ip(words):
    return subprocess.run(["ip", *words.split()], check=True, stdout=subprocess.PIPE).stdout


def reach_the_tester_from(address):
    ip(f"route replace local {TESTER} dev lo src {address} table local")


def assert_echoes(association, inbox):
    for number in range(20):
        association.send(bytes([number]), 0, 18)
        assert inbox.message()[0] == bytes([number])


def main(kind, stack, role):
    assert not ip("-4 address"), "this network namespace is in use"
    ip("link set lo up")
    ip("address flush dev lo")  # or all of 127.0.0.0/8 would stay reachable
    if (cookie_hash := Path("/proc/sys/net/sctp/cookie_hmac_alg")).exists():
        cookie_hash.write_text("none")  # a guest kernel cannot load the default one
    for address in (TESTER, FIRST, SECOND):
        ip(f"address add {address}/32 dev lo")
    reach_the_tester_from(FIRST)
    inbox, local = Inbox(), Endpoint(TESTER, PORT)
    with closing(open_transport(kind, udp_port=TESTER_UDP_PORT)) as transport:
        transport.listen(local, inbox)
        peer = python("-m", "tests.transport.plain_peer", stack, role)
        try:
            assert peer.stdout.readline()
            if role == "listen":
                association = transport.connect(
                    Endpoint(FIRST, PORT), inbox, peer_udp_port=PEER_UDP_PORT, local=local
                )
            else:
                association = inbox.take(Opened).association
            assert association.local == local
            assert_echoes(association, inbox)
            # Whichever address the association began on is the one that fails.
            failing = association.peer.address
            reach_the_tester_from(SECOND if failing == FIRST else FIRST)
            ip(f"address delete {failing}/32 dev lo")
            assert_echoes(association, inbox)
            print("held")
        finally:
            peer.kill()
            peer.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
