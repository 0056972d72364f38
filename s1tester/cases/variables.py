"""The `$names` that a case can use without saving them first."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Variable:
    name: str
    ue: str | None = None  # for the variables of a UE: whose


Resolve = Callable[[Variable], Any]


class Seconds(float):
    """Marks the samples that are times."""


_TIME = Seconds(1)
_ECGI = {"pLMNidentity": "001-01", "cell-ID": 1}

# Name: a sample, with which a case is checked before anything is known of the eNB.
LAB_VARIABLES: dict[str, Any] = {
    "cell.id": 0x19B01,
    "cell.plmn": "001-01",
    "cell.tac": 1,
    "cell.ecgi": _ECGI,
    "cell.tai": {"pLMNidentity": "001-01", "tAC": 1},
    "cell.csg-id": 1,
    "cell.foreign-csg-id": 2,
    "cell.trace-id": "00f1100000010001",
    "cell.other-trace-id": "00f1100000020001",
    "cell.unknown-id": 0x19BFF,
    "enb.global-id": {"pLMNidentity": "001-01", "eNB-ID": {"macroENB-ID": 1}},
    "enb.foreign-plmn": "999-99",
    "enb.foreign-tac": 2,
    "enb.qci": 9,
    "enb.gbr-qci": 1,
    "enb.unsupported-qci": 254,
    "enb.emergency-arp": 1,
    "enb.timers.ts1relocprep": _TIME,
    "enb.timers.ts1relocoverall": _TIME,
    "enb.timers.reject-wait": _TIME,
    "neighbour.cell": 0x19C01,
    "neighbour.enb-id": 0x19C,
    "neighbour.plmn": "001-01",
    "neighbour.tac": 1,
    "peer.cell-id": 0x19C01,
    "peer.plmn": "001-01",
    "peer.tac": 2,
    "peer.ecgi": _ECGI | {"cell-ID": 0x19C01},
    "peer.tai": {"pLMNidentity": "001-01", "tAC": 2},
    "peer.global-id": {"pLMNidentity": "001-01", "eNB-ID": {"macroENB-ID": 0x19C}},
    "mme.plmn": "001-01",
    "mme.group-id": 0x8001,
    "mme.code": 1,
    "mme.foreign-code": 2,
    "mme.address": "127.0.0.1",
    "mme.second-address": "127.0.0.2",
    "timers.response": _TIME,
    "timers.silence": _TIME,
    "timers.ue": _TIME,
    "timers.ue-silence": _TIME,
    "timers.reconnect": _TIME,
    "unused.mme-id": 1,
    "unused.enb-id": 1,
    "unused.x2-id": 1,
}

# Of the other eNB: the name that each has for the eNB under test.
PEER_VARIABLES = {
    "peer.cell-id": "cell.id",
    "peer.global-id": "enb.global-id",
    **{f"peer.{name}": f"cell.{name}" for name in ("plmn", "tac", "ecgi", "tai")},
}

# Written $ue.mme-id for the step's UE, or $name.mme-id for another.
UE_VARIABLES: dict[str, Any] = {
    "mme-id": 1,
    "enb-id": 1,
    "s-tmsi": {"mMEC": 1, "m-TMSI": "00000001"},
    "radio-time": _TIME,
    "answer-time": _TIME,
    "kenb-star": "00" * 32,
    "imsi": "00010100000000f1",
    "nas.identity-request": "075501",
    "nas.authentication-request": "0761",
    "nas.information": "0761",
    "nas.detach-request": "074501",
}
