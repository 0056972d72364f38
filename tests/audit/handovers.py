"""A UE with a context, and the messages of its handovers over S1 and X2."""

from s1tester.codec import rrc
from tests.audit import messages as m
from tests.audit.messages import message
from tests.audit.wire import Talk

CELL, FAR_CELL = 0x101, 0x901
RATES = {"uEaggregateMaximumBitRateDL": 2000, "uEaggregateMaximumBitRateUL": 1000}
OFFERED = {"encryptionAlgorithms": ["EEA2"], "integrityProtectionAlgorithms": ["EIA2"]}
PREPARATION = rrc.handover_preparation(plmn=m.PLMN, tac=7, cell=CELL, eps_bearers=[5])
BARRED = {"servingPLMN": m.PLMN, "forbiddenTAs": [{"pLMN-Identity": m.PLMN, "forbiddenTACs": [8]}]}


def context_request(level=9, change=None, **more):
    qos = {"qCI": 8, "allocationRetentionPriority": m.ARP | {"priorityLevel": level}}
    ies = {
        "uEaggregateMaximumBitrate": RATES,
        "E-RABToBeSetupListCtxtSUReq": [
            {"e-RAB-ID": 5, "e-RABlevelQoSParameters": qos, **m.TUNNEL}
        ],
        "UESecurityCapabilities": OFFERED,
        "SecurityKey": "00" * 32,
    }
    return message("InitialContextSetupRequest", m.ids(1) | ies | more, change)


def context_response(bearer=5):
    listed = {"E-RABSetupListCtxtSURes": [{"e-RAB-ID": bearer, **m.TUNNEL}]}
    return message("InitialContextSetupResponse", m.ids(1) | listed)


def attached(talk=None, **how):
    return m.connected(talk).mme(context_request(**how)).enb(context_response())


def visited(cgi):
    cell = {"global-Cell-ID": cgi, "cellType": {"cell-Size": "small"}, "time-UE-StayedInCell": 1}
    return [{"e-UTRAN-Cell": cell}]


def required(enb=None, tac=8):
    target = {
        "global-ENB-ID": {"pLMNidentity": m.PLMN, "eNB-ID": enb or {"macroENB-ID": 9}},
        "selected-TAI": {"pLMNidentity": m.PLMN, "tAC": tac},
    }
    container = {
        "rRC-Container": PREPARATION,
        "targetCell-ID": {"pLMNidentity": m.PLMN, "cell-ID": FAR_CELL},
        "uE-HistoryInformation": visited(m.PLACE["EUTRAN-CGI"]),
    }
    ies = {
        "HandoverType": "intralte",
        "Cause": "radioNetwork/time-critical-handover",
        "TargetID": {"targeteNB-ID": target},
        "Source-ToTarget-TransparentContainer": container,
    }
    return message("HandoverRequired", m.ids(1) | ies)


def refusal():
    return message("HandoverPreparationFailure", m.ids(1) | m.CAUSE)


def tries_handover(talk):
    return talk.enb(required()).mme(refusal())


def restricted():
    return message(
        "DownlinkNASTransport", m.ids(1) | {"NAS-PDU": "07", "HandoverRestrictionList": BARRED}
    )


def new_rates():
    rates = {"uEaggregateMaximumBitrate": RATES | {"uEaggregateMaximumBitRateDL": 5}}
    return message("UEContextModificationRequest", m.ids(1) | rates)


def x2(name, ies=None):
    return message(name, ies, protocol="x2ap")


def x2_beside(talk):
    beside = Talk(("10.0.0.2", 36422), ("10.0.0.7", 36422), talk.frames, ppid=27).handshake()
    return beside.enb(x2("ResetRequest", m.CAUSE)).mme(x2("ResetResponse"))


def ecgi(cell):
    return {"pLMN-Identity": m.PLMN, "eUTRANcellIdentifier": cell}


def x2_request(source=FAR_CELL, target=CELL, teid="00000001", count=0, old_id=1, **more):
    """With the context of `attached`."""
    bearer = {
        "e-RAB-ID": 5,
        "e-RAB-Level-QoS-Parameters": {"qCI": 8, "allocationAndRetentionPriority": m.ARP},
        "uL-GTPtunnelEndpoint": m.TUNNEL | {"gTP-TEID": teid},
    }
    context = {
        "mME-UE-S1AP-ID": 101,
        "uESecurityCapabilities": OFFERED,
        "aS-SecurityInformation": {"key-eNodeB-star": "00" * 32, "nextHopChainingCount": count},
        "uEaggregateMaximumBitRate": {
            "uEaggregateMaximumBitRateDownlink": 2000,
            "uEaggregateMaximumBitRateUplink": 1000,
        },
        "e-RABs-ToBeSetup-List": [bearer],
        "rRC-Context": PREPARATION,
    }
    ies = {
        "Old-eNB-UE-X2AP-ID": old_id,
        "TargetCell-ID": ecgi(target),
        "GUMMEI-ID": {"gU-Group-ID": {"pLMN-Identity": m.PLMN, "mME-Group-ID": 1}, "mME-Code": 1},
        "UE-ContextInformation": context,
        "UE-HistoryInformation": visited(ecgi(source)),
    }
    return x2("HandoverRequest", m.CAUSE | ies | more)


def leaves_by_x2(talk, teid="00000001"):
    beside = x2_beside(talk).enb(x2_request(CELL, FAR_CELL, teid))
    beside.mme(x2("HandoverPreparationFailure", {"Old-eNB-UE-X2AP-ID": 1} | m.CAUSE))
    talk.time = beside.time
    return talk


def modified():
    return attached().mme(new_rates()).enb(message("UEContextModificationResponse", m.ids(1)))
