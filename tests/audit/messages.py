"""Sound messages with only what a test is about left to say, and the audit of a capture."""

import contextlib
from functools import cache
from typing import NamedTuple

from s1tester.capture.files import Capture
from s1tester.codec import standard
from s1tester.codec.roles import ue_ids
from s1tester.jobs.audit_results import audit_capture
from s1tester.profile.load import lab_of
from s1tester.profile.model import Profile
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.tables import shipped_requirements
from tests.audit.wire import Talk, pcap

PLMN = "001-01"
CAUSE = {"Cause": "misc/unspecified"}
TUNNEL = {"transportLayerAddress": "10.0.0.9", "gTP-TEID": "00000001"}
PLACE = {
    "TAI": {"pLMNidentity": PLMN, "tAC": 7},
    "EUTRAN-CGI": {"pLMNidentity": PLMN, "cell-ID": 257},
}
ARP = {
    "priorityLevel": 9,
    "pre-emptionCapability": "shall-not-trigger-pre-emption",
    "pre-emptionVulnerability": "not-pre-emptable",
}


class Sent(NamedTuple):
    data: bytes
    stream: int


def message(name, ies=None, change=None, protocol="s1ap"):
    pdu = standard(protocol).build(name, ies or {})
    if change:
        change(pdu.fields)
    data = standard(protocol).encode(pdu)
    return Sent(data, int(ue_ids(standard(protocol).decode(data)).any))


def ids(ue):
    mme, enb = ue if isinstance(ue, tuple) else (100 + ue, ue)
    return {"MME-UE-S1AP-ID": mme, "eNB-UE-S1AP-ID": enb}


def setup_request(number=1, kind="macroENB-ID"):
    return message(
        "S1SetupRequest",
        {
            "Global-ENB-ID": {"pLMNidentity": PLMN, "eNB-ID": {kind: number}},
            "SupportedTAs": [{"tAC": 7, "broadcastPLMNs": [PLMN]}],
            "DefaultPagingDRX": "v128",
        },
    )


def setup_response():
    served = {"servedPLMNs": [PLMN], "servedGroupIDs": [1], "servedMMECs": [1]}
    return message("S1SetupResponse", {"ServedGUMMEIs": [served], "RelativeMMECapacity": 9})


def x2_setup(name="X2SetupRequest", number=1, change=None):
    carriers = {"uL-EARFCN": 21350, "dL-EARFCN": 3350}
    widths = {"uL-Transmission-Bandwidth": "bw25", "dL-Transmission-Bandwidth": "bw25"}
    cell = {
        "pCI": number,
        "cellId": {"pLMN-Identity": PLMN, "eUTRANcellIdentifier": number << 8 | 1},
        "tAC": 7,
        "broadcastPLMNs": [PLMN],
        "eUTRA-Mode-Info": {"fDD": carriers | widths},
    }
    identity = {"pLMN-Identity": PLMN, "eNB-ID": {"macro-eNB-ID": number}}
    ies = {"GlobalENB-ID": identity, "ServedCells": [{"servedCellInfo": cell}]}
    ies["GUGroupIDList"] = [{"pLMN-Identity": PLMN, "mME-Group-ID": 1}]
    return message(name, ies, change, "x2ap")


def setup_failure(wait="v5s"):
    return message("S1SetupFailure", CAUSE | {"TimeToWait": wait})


def place(enb):
    return PLACE | {"EUTRAN-CGI": {"pLMNidentity": PLMN, "cell-ID": enb << 8 | 1}}


def initial_ue(ue=1, cause="mo-Data", nas="0741", enb=1):
    ies = {"eNB-UE-S1AP-ID": ue, "NAS-PDU": nas, "RRC-Establishment-Cause": cause}
    return message("InitialUEMessage", ies | place(enb))


def downlink(ue=1):
    return message("DownlinkNASTransport", ids(ue) | {"NAS-PDU": "0755"})


def uplink(ue=1, enb=1):
    return message("UplinkNASTransport", ids(ue) | {"NAS-PDU": "0756"} | place(enb))


def erab_setup(*bearers, ue=1, change=None):
    """Each bearer is (id, QCI)."""
    items = [
        {"e-RAB-ID": number, "nAS-PDU": "07", **TUNNEL}
        | {"e-RABlevelQoSParameters": {"qCI": qci, "allocationRetentionPriority": ARP}}
        for number, qci in bearers or [(6, 9)]
    ]
    return message("E-RABSetupRequest", ids(ue) | {"E-RABToBeSetupListBearerSUReq": items}, change)


def erab_response(set_up=(6,), failed=(), ue=1, cause="radioNetwork/invalid-qos-combination"):
    lists = {
        "E-RABSetupListBearerSURes": [
            {"e-RAB-ID": n, **TUNNEL, "gTP-TEID": f"{n:08x}"} for n in set_up
        ],
        "E-RABFailedToSetupListBearerSURes": [{"e-RAB-ID": n, "cause": cause} for n in failed],
    }
    return message("E-RABSetupResponse", ids(ue) | {k: v for k, v in lists.items() if v})


def release(ue=1):
    pair = dict(zip(("mME-UE-S1AP-ID", "eNB-UE-S1AP-ID"), ids(ue).values(), strict=True))
    return message("UEContextReleaseCommand", {"UE-S1AP-IDs": {"uE-S1AP-ID-pair": pair}} | CAUSE)


def released(ue=1):
    return message("UEContextReleaseComplete", ids(ue))


def overload(**more):
    action = {"OverloadResponse": {"overloadAction": "reject-non-emergency-mo-dt"}}
    return message("OverloadStart", action | more)


def set_up(talk=None, number=1):
    return (talk or Talk()).enb(setup_request(number)).mme(setup_response())


def connected(talk=None, ue=1, enb=1):
    return (talk or set_up()).enb(initial_ue(ue, enb=enb)).mme(downlink(ue)).enb(uplink(ue, enb))


@cache
def _setting():
    return lab_of(Profile()), shipped_requirements()


def audit(folder, content, strict=False, lab=None, requirements=None):
    file = folder / "capture"
    file.write_bytes(pcap(content.frames) if isinstance(content, Talk) else content)
    return audit_files([file], strict, lab, requirements)


def audit_files(files, strict=False, lab=None, requirements=None):
    with contextlib.closing(Capture(*files)) as capture:
        plain_lab, shipped = _setting()
        return audit_capture(capture, lab or plain_lab, requirements or shipped, strict)


def rules():
    return list(Catalogue(_setting()[1]).rules.values())


def verdict(results, rule):
    return next(case["verdict"] for case in results["cases"] if case["id"] == f"AUD-{rule}")


def troubles(results):
    """The rules that were neither passed nor skipped."""
    return {
        case["id"].removeprefix("AUD-"): case["verdict"]
        for case in results["cases"]
        if case["verdict"] not in ("pass", "skipped") and "/" not in case["id"]
    }


def pdus(results):
    return int(results["run"]["declared"]["S1AP PDUs"])
