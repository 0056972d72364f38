"""What results.json holds of a case's user plane. Times are seconds, and rates bits a second."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict


class Timeline(TypedDict):
    """Packets in each of up to 120 bins."""

    start: float  # since the epoch
    bin: float
    sent: list[int]
    received: dict[str, list[int]]  # by the eNB that they came from, or else by the address
    forwarded: list[int]


class FlowResult(TypedDict):
    kind: Literal["echo", "uplink"]
    phase: str
    ue: str
    bearer: int
    tunnel: str  # as the step names it
    size: int  # of each IP packet
    sent: int
    received: int  # without the duplicates
    lost: int
    duplicates: int
    reordered: int
    forwarded: int  # downlink packets that an eNB passed to a forwarding tunnel of the tester's
    offered_rate: float
    rate: float  # of what came in the second half of the flow
    gap: float  # the longest time in which nothing came
    handover_gap: NotRequired[float]  # the longest of those during a handover
    pdcp_numbers: NotRequired[list[int]]  # of the first forwarded packets that had one
    timeline: NotRequired[Timeline]  # not for a handful of packets


class Datagram(TypedDict):
    time: float  # since the epoch
    source: str
    source_port: int
    destination: str
    destination_port: int
    hex: str  # the UDP payload, or its start
    length: int
    remark: NotRequired[str]


class UserPlaneResult(TypedDict):
    flows: list[FlowResult]
    port: int  # that stood for 2152 in this run
    packets: list[Datagram]
    left_out: int  # packets that were handled and not kept
    dropped: dict[str, int]  # by the reason
