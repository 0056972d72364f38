"""Both ends of each bearer's tunnel at one eNB, learnt from the messages about one UE."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from s1tester.checks.bearers import BEARER_LISTS, bearer_items
from s1tester.codec import Pdu
from s1tester.gtpu.flow import TunnelEnd
from s1tester.monitor.procedures.bearers import FORWARDING

Item = dict[str, Any]

_PLAIN = "transportLayerAddress", "gTP-TEID"
_DOWNLINK_FORWARDING, _UPLINK_FORWARDING = FORWARDING
# The tester's messages that give tunnel ends, each with its list of E-RABs.
_GIVING = {
    ("s1ap", "InitialContextSetupRequest"): "E-RABToBeSetupListCtxtSUReq",
    ("s1ap", "E-RABSetupRequest"): "E-RABToBeSetupListBearerSUReq",
    ("s1ap", "HandoverRequest"): "E-RABToBeSetupListHOReq",
    ("x2ap", "HandoverRequest"): BEARER_LISTS["x2ap", "HandoverRequestAcknowledge"].requested,
    ("s1ap", "E-RABModifyRequest"): "E-RABToBeModifiedListBearerModReq",
    ("s1ap", "PathSwitchRequestAcknowledge"): "E-RABToBeSwitchedULList",
    ("s1ap", "HandoverCommand"): "E-RABSubjecttoDataForwardingList",
    ("x2ap", "HandoverRequestAcknowledge"): "E-RABs-Admitted-List",
}
_FORWARDING_GIVEN = "HandoverCommand", "HandoverRequestAcknowledge"
_MOVING = {
    "PathSwitchRequest": ("E-RABToBeSwitchedDLList", _PLAIN),
    "E-RABModificationIndication": (
        "E-RABToBeModifiedListBearerModInd",
        ("transportLayerAddress", "dL-GTP-TEID"),
    ),
}
_RELEASING = {
    "E-RABReleaseResponse": "E-RABReleaseListBearerRelComp",
    "E-RABReleaseIndication": "E-RABReleasedList",
    "E-RABModificationConfirm": "E-RABToBeReleasedListBearerModConf",
    "PathSwitchRequestAcknowledge": "E-RABToBeReleasedList",
}


def _end(item: Any, names: tuple[str, str] = _PLAIN) -> TunnelEnd | None:
    address, teid = (item.get(name) if isinstance(item, dict) else None for name in names)
    valid = isinstance(address, str) and isinstance(teid, str)
    return TunnelEnd(str(address), int(str(teid), 16)) if valid else None


def _uplink(item: Item) -> TunnelEnd | None:
    moved = (item.get("iE-Extensions") or {}).get("TransportInformation")
    return _end(item.get("uL-GTPtunnelEndpoint", item)) or _end(
        moved, ("transportLayerAddress", "uL-GTP-TEID")
    )


def _forwarding(item: Item) -> TunnelEnd | None:
    return _end(item, _DOWNLINK_FORWARDING) or _end(item.get("dL-GTP-TunnelEndpoint"))


def _uplink_forwarding(item: Item) -> TunnelEnd | None:
    return _end(item, _UPLINK_FORWARDING) or _end(item.get("uL-GTP-TunnelEndpoint"))


def _given_items(pdu: Pdu) -> list[Item]:
    name = _GIVING.get((pdu.protocol, pdu.name))
    return bearer_items(pdu, name) if name else []


def ends_given(pdu: Pdu) -> Iterator[TunnelEnd]:
    """Those to which this message of the tester's invites packets."""
    for item in _given_items(pdu):
        yield from filter(None, (_uplink(item), _forwarding(item), _uplink_forwarding(item)))


@dataclass
class Tunnel:
    uplink: TunnelEnd | None  # the gateway's end
    downlink: TunnelEnd | None  # the eNB's. After an X2 handover it comes with the path switch
    forwarding: TunnelEnd | None = None  # the target's end for forwarded downlink packets
    forwards_to: TunnelEnd | None = None  # where the source was told to forward those
    forwards_uplink_to: TunnelEnd | None = None
    next_uplink: TunnelEnd | None = None  # asked for, and not yet answered
    next_downlink: TunnelEnd | None = None  # likewise


@dataclass
class Tunnels:
    current: dict[int, Tunnel] = field(default_factory=dict)  # by E-RAB ID
    old: dict[int, Tunnel] = field(default_factory=dict)  # the last that was released or replaced
    _offered: dict[int, TunnelEnd | None] = field(default_factory=dict)

    def sent(self, pdu: Pdu) -> None:
        for item in _given_items(pdu):
            tunnel = self.current.get(item["e-RAB-ID"])
            if pdu.name in _FORWARDING_GIVEN and tunnel:
                tunnel.forwards_to = _forwarding(item)
                tunnel.forwards_uplink_to = _uplink_forwarding(item)
            elif pdu.name == "E-RABModifyRequest" and tunnel:
                tunnel.next_uplink = _uplink(item)
            elif pdu.name == "PathSwitchRequestAcknowledge" and tunnel:
                tunnel.uplink = _uplink(item)
            else:
                self._offered[item["e-RAB-ID"]] = _uplink(item)
        if pdu.name == "PathSwitchRequestAcknowledge":
            self._move_downlinks(set(self.current))
        elif pdu.name == "E-RABModificationConfirm":
            self._move_downlinks(_ids(pdu, "E-RABModifyListBearerModConf"))
        self._release_listed(pdu)

    def received(self, pdu: Pdu) -> None:
        lists = BEARER_LISTS.get((pdu.protocol, pdu.name))
        if pdu.name == "UEContextReleaseComplete":
            self._release(set(self.current))
        elif pdu.name in _RELEASING:
            self._release_listed(pdu)
        elif pdu.name in _MOVING:
            listed, names = _MOVING[pdu.name]
            for item in bearer_items(pdu, listed):
                if tunnel := self.current.get(item["e-RAB-ID"]):
                    tunnel.next_downlink = _end(item, names)
        elif lists and pdu.name == "E-RABModifyResponse":
            self._move_uplinks(_ids(pdu, lists.succeeded))
        elif lists:
            items = bearer_items(pdu, lists.succeeded)
            is_new_context = pdu.name != "E-RABSetupResponse"
            self._release(set(self.current) if is_new_context else _ids(pdu, lists.succeeded))
            for item in (each for each in items if each["e-RAB-ID"] in self._offered):
                uplink = self._offered.pop(item["e-RAB-ID"])
                self.current[item["e-RAB-ID"]] = Tunnel(uplink, _end(item), _forwarding(item))

    def _move_uplinks(self, moved: set[int]) -> None:
        for bearer, tunnel in self.current.items():
            if tunnel.next_uplink and bearer in moved:
                tunnel.uplink = tunnel.next_uplink
            tunnel.next_uplink = None

    def _move_downlinks(self, moved: set[int]) -> None:
        for bearer, tunnel in self.current.items():
            if (wanted := tunnel.next_downlink) and wanted != tunnel.downlink:
                unused = tunnel.downlink if bearer in moved else wanted
                if unused:
                    self.old[bearer] = replace(tunnel, downlink=unused)
                tunnel.downlink = wanted if bearer in moved else tunnel.downlink
            tunnel.next_downlink = None

    def _release_listed(self, pdu: Pdu) -> None:
        if pdu.name in _RELEASING:
            self._release(_ids(pdu, _RELEASING[pdu.name]))

    def _release(self, bearers: set[int]) -> None:
        self.old |= {each: self.current.pop(each) for each in bearers & self.current.keys()}


def _ids(pdu: Pdu, listed: str) -> set[int]:
    return {item["e-RAB-ID"] for item in bearer_items(pdu, listed)}
