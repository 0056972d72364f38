"""What the eNB knows: its links, its UE contexts and their bearers, and the UEs around it."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from s1tester.clock import REAL_TIME, Clock, Timer
from s1tester.codec import Pdu, Protocol
from s1tester.gtpu.packets import Packet
from s1tester.nas.ue import UeNas
from s1tester.sim import config
from s1tester.sim.config import Cell
from s1tester.sim.ue_keys import RadioKeys
from s1tester.transport import Association

MME_ID, ENB_ID = "MME-UE-S1AP-ID", "eNB-UE-S1AP-ID"
OLD_X2_ID, NEW_X2_ID = "Old-eNB-UE-X2AP-ID", "New-eNB-UE-X2AP-ID"
UE_IDS = (MME_ID, ENB_ID, OLD_X2_ID, NEW_X2_ID)
# The phases of a handover follow each other, so one timer serves them all.
HANDOVER_TIMER = "handover"
PDCP_NUMBERS = 2**12
_MOST_ATTACH_ATTEMPTS = 5

Ies = dict[str, Any]
Part = TypeVar("Part")


def present(ies: Ies) -> Ies:
    """Without the optional IEs that are None, and the lists that are empty."""
    return {name: value for name, value in ies.items() if value is not None and value != []}


def extension(item: Ies, name: str) -> Any:
    return item.get("iE-Extensions", {}).get(name)


@dataclass(eq=False)
class Extensible:
    """Lets a procedure module keep state of its own, in a class of its own."""

    _parts: dict[type, Any] = field(default_factory=dict, init=False, repr=False)

    def part(self, kind: type[Part]) -> Part:
        if kind not in self._parts:
            self._parts[kind] = kind()
        part: Part = self._parts[kind]
        return part

    def forget(self, kind: type) -> None:
        self._parts.pop(kind, None)

    def forget_all(self) -> None:
        self._parts.clear()


@dataclass(eq=False)
class Link(Extensible):
    """An association, and what lasts only as long as it does."""

    protocol: Protocol
    association: Association
    operational: bool = False  # S1 Setup or X2 Setup has succeeded
    busy_until: float = 0.0  # when the last delayed message leaves
    delayed: int = 0
    last_stream: int = 0  # on which the latest message came


@dataclass
class UeCounts:
    """The PDCP COUNT of the next packet each way, as the UE has it."""

    downlink: int
    uplink: int


@dataclass
class Bearer:
    id: int
    qos: Ies
    item: Ies  # as it was requested, with its NAS PDU and extensions
    teid: str = ""
    own_address: str = config.IPV4
    first_gateway: Ies | None = None  # once that has changed
    forwarding_teid: str = ""  # a target's, for downlink data
    forwards_to: tuple[str, int] | None = None  # a source's
    # Downlink packets that wait for the UE, each with whether it was forwarded.
    held: list[tuple[Packet, bool]] = field(default_factory=list)
    downlink_count: int = 0  # the PDCP COUNT of the next packet
    uplink_count: int = 0
    ue_counts: UeCounts | None = None  # once an S1 handover has parted them from the eNB's
    has_status: bool = False  # a target's: the source's counts have come
    awaits_end_marker: bool = False  # a target's: forwarded packets may still come, and go first
    awaits_status: bool = False  # the UE has come before them

    @property
    def qci(self) -> int:
        return int(self.qos["qCI"])

    @property
    def gbr(self) -> bool:
        """TS 23.203 table 6.1.7."""
        return self.qci in (1, 2, 3, 4, 65, 66, 67, *range(71, 77), *range(82, 91))

    @property
    def arp(self) -> Ies:
        s1_name, x2_name = "allocationRetentionPriority", "allocationAndRetentionPriority"
        arp: Ies = self.qos.get(s1_name) or self.qos[x2_name]
        return arp

    @property
    def emergency(self) -> bool:
        return bool(self.arp["priorityLevel"] == config.EMERGENCY_ARP)

    @property
    def integrity(self) -> str | None:
        """Whether user-plane integrity is required, preferred or not-needed."""
        indication = extension(self.item, "SecurityIndication")
        return indication["integrityProtectionIndication"] if indication else None

    @property
    def gateway(self) -> Ies:
        """The S-GW's end of the tunnel."""
        tunnel = self.item.get("uL-GTPtunnelEndpoint", self.item)
        return {name: tunnel[name] for name in ("transportLayerAddress", "gTP-TEID")}

    @property
    def gateway_addresses(self) -> list[str]:
        """One of either IP version, or one of each. A modification may name none."""
        tunnel = self.item.get("uL-GTPtunnelEndpoint", self.item)
        return str(tunnel.get("transportLayerAddress", "")).split("+")

    def move_gateway(self, address: str, teid: str) -> None:
        tunnel = {"transportLayerAddress": address, "gTP-TEID": teid}
        self.first_gateway = self.first_gateway or self.gateway
        self.item = self.item | {"uL-GTPtunnelEndpoint": tunnel}

    @property
    def address(self) -> str:
        """The eNB's end of the tunnel, in the gateway's family."""
        return self.own_address if "." in self.gateway["transportLayerAddress"] else config.IPV6

    @property
    def tunnel(self) -> Ies:
        return {"e-RAB-ID": self.id, "transportLayerAddress": self.address, "gTP-TEID": self.teid}

    @property
    def status(self) -> Ies:
        """The PDCP counts, as S1AP and X2AP both transfer them."""
        counts = {"uL-COUNTvalue": self.uplink_count, "dL-COUNTvalue": self.downlink_count}
        return {"e-RAB-ID": self.id} | {
            name: {"pDCP-SN": count % PDCP_NUMBERS, "hFN": count // PDCP_NUMBERS}
            for name, count in counts.items()
        }


@dataclass(eq=False)
class Ue:
    """A UE with a SIM."""

    nas: UeNas
    cell: Cell
    context: "Context | None" = None
    keys: RadioKeys | None = None  # those in use on the radio
    camped: bool = False  # it answers paging
    wants_service: bool = False  # turned away by NAS, it attaches again
    failed_attaches: int = 0  # in a row, of those that it began unasked

    def take_new_key(self) -> None:
        self.keys = RadioKeys.initial(self.nas.kasme, self.nas.kenb)

    @property
    def stays_away(self) -> bool:
        """T3402 runs, which outlasts any run (TS 24.301 5.5.1.2.6)."""
        return self.failed_attaches >= _MOST_ATTACH_ATTEMPTS and not self.nas.registered


@dataclass(eq=False)
class Context(Extensible):
    """A UE context. A UE that came from the tester, or in a crowd, has no `ue`."""

    enb_id: int
    cell: Cell
    mme_id: int | None = None
    ue: Ue | None = None
    on_air: bool = False  # the UE can be reached by radio
    stranger: bool = False  # it takes NAS messages and never answers
    established: bool = False  # it has security and bearers
    leaving: str | None = None  # during a handover from here, the cause that says so
    algorithms: tuple[str, str] = ("EEA0", "EIA0")
    stream: int | None = None  # on S1, where it is not chosen by the id
    key: str | None = None  # the KeNB that the MME gave last
    bearers: dict[int, Bearer] = field(default_factory=dict)
    # What the MME or the source gave for later use, by the name of its S1AP IE.
    stored: Ies = field(default_factory=dict)
    source_capabilities: list[Ies] = field(default_factory=list)  # of a UE that came by handover
    history: list[Ies] = field(default_factory=list)  # earlier cells, the latest first
    clock: Clock = REAL_TIME
    entered_cell: float = 0.0
    timers: dict[str, Timer] = field(default_factory=dict)

    @property
    def ids(self) -> Ies:
        return {MME_ID: self.mme_id, ENB_ID: self.enb_id}

    @property
    def qcis(self) -> dict[int, int]:
        return {bearer.id: bearer.qci for bearer in self.bearers.values()}

    @property
    def location(self) -> Ies:
        return {"EUTRAN-CGI": self.cell.cgi, "TAI": self.cell.tai}

    @property
    def user_location(self) -> Ies:
        return {"UserLocationInformation": {"eutran-cgi": self.cell.cgi, "tai": self.cell.tai}}

    def visit(self) -> Ies:
        """The stay in the present cell, as an item of the UE's history."""
        return {
            "e-UTRAN-Cell": {
                "global-Cell-ID": self.cell.cgi,
                "cellType": {"cell-Size": "medium"},
                "time-UE-StayedInCell": min(4095, int(self.clock.now() - self.entered_cell)),
            }
        }

    def stop(self, timer: str) -> None:
        if running := self.timers.pop(timer, None):
            running.cancel()

    def leave_air(self) -> None:
        """The UE is gone for good, and nothing that waits for it goes on."""
        for timer in list(self.timers):
            self.stop(timer)
        if self.ue and self.ue.context is self:
            self.ue.context = None
        self.ue, self.on_air = None, False


class IgnorableIeMissing(Exception):
    """A handler needs an IE that was absent or not understood, with criticality ignore."""


class ReceivedIes(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise IgnorableIeMissing(name)


@dataclass
class Message:
    """A received message that has passed clause 10."""

    link: Link
    pdu: Pdu
    ies: ReceivedIes  # only those that were understood
    notes: list[Ies] = field(default_factory=list)  # per-IE diagnostics that the answer reports
    found: Context | None = None
    first_returned: bool = False  # it brought the MME's id, and so established the connection

    @property
    def context(self) -> Context:
        """The UE context that the message's S1AP ids name."""
        if self.found is None:
            raise IgnorableIeMissing(ENB_ID)
        return self.found

    @property
    def ids(self) -> Ies:
        return {name: self.ies[name] for name in UE_IDS if name in self.ies}


@dataclass
class Outgoing:
    """A message about to leave, as the `outgoing` hooks see it."""

    pdu: Pdu
    stream: int
    ppid: int
    delay: float = 0.0
    unchecked: bool = False  # let values through that break a constraint

    def value(self, name: str) -> Any:
        return next((item.value for item in self.pdu.fields if item.name == name), None)
