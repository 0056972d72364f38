"""A long capture for measuring: python -m tests.audit.long_capture UES FILE"""

import sys
from pathlib import Path

from tests.audit import messages as m
from tests.audit.wire import Talk, pcap_header, pcap_record


def records(ues):
    """Of four eNBs. One UE in ten is never released, and one in fifty has a fault."""
    talks = [m.set_up(Talk((f"10.0.1.{n}", 50000), tag=n), number=n) for n in range(1, 5)]
    yield pcap_header()
    for ue in range(ues):
        talk = talks[ue % 4]
        talk.time = ue / 10 + 1
        m.connected(talk, ue, ue % 4 + 1).mme(m.erab_setup((6, 9 if ue % 50 else 1), ue=ue))
        talk.enb(m.erab_response(ue=ue))
        if ue % 10:
            talk.mme(m.release(ue)).enb(m.released(ue))
        yield from (pcap_record(*frame) for frame in talk.frames)
        talk.frames.clear()


if __name__ == "__main__":
    with Path(sys.argv[2]).open("wb") as file:
        file.writelines(records(int(sys.argv[1])))
