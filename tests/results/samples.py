"""Made-up results, built around PDUs that are valid S1AP and X2AP."""

import copy

from s1tester.results.defects import find_defects

START = 1_790_000_000.0

# Markup for each context, a terminal escape, and characters that XML forbids.
HOSTILE = (
    '</noscript></svg></title></style>"\'><img src=x onerror="window.hacked=1">'
    "<script>window.hacked=1</script>]]>&amp;{{7*7}}[red]\x1b[2J\x00\ud800\u202e"
)

IDS = {"MME-UE-S1AP-ID": 101, "eNB-UE-S1AP-ID": 1}
QOS = {
    "qCI": 9,
    "allocationRetentionPriority": {
        "priorityLevel": 9,
        "pre-emptionCapability": "shall-not-trigger-pre-emption",
        "pre-emptionVulnerability": "not-pre-emptable",
    },
}
TUNNEL = {"transportLayerAddress": "10.0.0.2", "gTP-TEID": "00000001"}
CELL = {"pLMNidentity": "001-01", "cell-ID": 105217}


def pdu(head, *fields):
    """The hex of a PDU from its first three octets and each IE's id, criticality and value."""
    body = f"00{len(fields):04x}" + "".join(
        f"{ie:04x}{criticality:02x}{len(value) // 2:02x}{value}"
        for ie, criticality, value in fields
    )
    return f"{head}{len(body) // 2:02x}{body}"


_IDS = ((0, 0x40, "0065"), (8, 0x40, "0001"))
# Name: sender, hex, IEs. The IEs are as rich as real ones; the hex holds only the first few.
MESSAGES = {
    "S1SetupRequest": (
        "enb",
        pdu("001100", (59, 0, "0000f110000019b0"), (137, 0x40, "40")),
        {"Global-ENB-ID": {"pLMNidentity": "001-01", "eNB-ID": {"macroENB-ID": 411}}},
    ),
    "S1SetupResponse": ("mme", pdu("201100", (87, 0x40, "ff")), {"RelativeMMECapacity": 255}),
    "HandoverRequest": (
        "mme",
        pdu("000100", (0, 0, "0065"), (1, 0, "00"), (2, 0x40, "0200")),
        {
            "MME-UE-S1AP-ID": 101,
            "HandoverType": "intralte",
            "Cause": "radioNetwork/handover-desirable-for-radio-reason",
            "uEaggregateMaximumBitrate": {
                "uEaggregateMaximumBitRateDL": 100000000,
                "uEaggregateMaximumBitRateUL": 10000000,
            },
            "E-RABToBeSetupListHOReq": [
                {"e-RAB-ID": 5, **TUNNEL, "e-RABlevelQosParameters": QOS},
                {"e-RAB-ID": 6, **TUNNEL, "e-RABlevelQosParameters": {**QOS, "qCI": 1}},
            ],
            "Source-ToTarget-TransparentContainer": {
                "rRC-Container": "0a100b81" * 30,
                "targetCell-ID": CELL,
                "uE-HistoryInformation": [{"global-Cell-ID": CELL, "time-UE-StayedInCell": 10}],
            },
            "SecurityContext": {"nextHopChainingCount": 1, "nextHopParameter": "5a" * 32},
        },
    ),
    "HandoverRequestAcknowledge": (
        "enb",
        pdu("200100", *_IDS),
        {
            **IDS,
            "E-RABAdmittedList": [{"e-RAB-ID": 5, **TUNNEL}, {"e-RAB-ID": 6, **TUNNEL}],
            "Target-ToSource-TransparentContainer": {"rRC-Container": "01390058" * 10},
        },
    ),
    "HandoverFailure": (
        "enb",
        pdu("400100", _IDS[0], (2, 0x40, "0000")),
        {"MME-UE-S1AP-ID": 101, "Cause": "radioNetwork/unspecified"},
    ),
    "UEContextReleaseCommand": (
        "mme",
        pdu("001700", (99, 0, "00650001"), (2, 0x40, "0080")),
        {"UE-S1AP-IDs": {"uE-S1AP-ID-pair": IDS}, "Cause": "radioNetwork/handover-cancelled"},
    ),
    "UEContextReleaseComplete": ("enb", pdu("201700", *_IDS), IDS),
    "InitialUEMessage": (
        "enb",
        pdu("000c40", _IDS[1], (134, 0x40, "30")),
        {"eNB-UE-S1AP-ID": 1, "EUTRAN-CGI": CELL, "RRC-Establishment-Cause": "mo-Signalling"},
    ),
    "ResetRequest": ("neighbour", pdu("000700", (5, 0x40, "64")), {"Cause": "misc/unspecified"}),
    "ResetResponse": ("enb", pdu("200700"), {}),
}
ANSWERS = {
    "HandoverRequestAcknowledge": "HandoverResourceAllocation",
    "HandoverFailure": "HandoverResourceAllocation",
    "UEContextReleaseComplete": "UEContextRelease",
}


def message(name, phase="test", **changes):
    sender, octets, ies = MESSAGES[name]
    x2 = name in ("ResetRequest", "ResetResponse")
    event = {
        "kind": "message",
        "time": START,
        "phase": phase,
        "protocol": "x2ap" if x2 else "s1ap",
        "sender": sender,
        "name": name,
        "stream": 0 if x2 or name.startswith("S1") else 1,
        "ppid": 27 if x2 else 18,
        "hex": octets,
        "ies": copy.deepcopy(ies),
        "criticalities": dict.fromkeys(ies, "ignore" if sender == "enb" else "reject"),
    }
    if name in ANSWERS:
        event.update(procedure=ANSWERS[name], response_time=0.004)
    return {**event, **changes}


def action(name="connect_ue", phase="preamble", **changes):
    event = {"kind": "action", "time": START, "phase": phase, "name": name, "succeeded": True}
    return {**event, "values": {"cause": "mo-Signalling"}, "output": "", **changes}


def note(text, phase="test"):
    return {"kind": "note", "time": START, "phase": phase, "text": text}


def handover(answer="HandoverRequestAcknowledge"):
    return [
        message("HandoverRequest"),
        message(answer),
        message("UEContextReleaseCommand", "cleanup"),
        message("UEContextReleaseComplete", "cleanup"),
    ]


def finding(**changes):
    return {
        "severity": "fail",
        "check": "case",
        "clause": "8.4.2.4",
        "requirement": "The target eNB does not admit a GBR bearer that lacks GBR QoS information.",
        "summary": "A GBR bearer without GBR QoS information was admitted",
        "expected": "HandoverRequestAcknowledge with E-RAB 6 in the failed list\nHandoverFailure",
        "actual": "HandoverRequestAcknowledge with E-RABs 5 and 6 admitted",
        "event": 1,
        "path": ["E-RABAdmittedList", 1, "e-RAB-ID"],
        **changes,
    }


def cause_warning():
    return finding(
        severity="warn",
        requirement="The cause should say why the handover was refused.",
        summary="HandoverFailure gives the cause radioNetwork/unspecified",
        expected="radioNetwork/invalid-qos-combination",
        actual="radioNetwork/unspecified",
        path=["Cause"],
    )


def case(case_id, verdict="pass", **changes):
    findings = {"fail": [finding()], "warn": [cause_warning()]}.get(verdict, [])
    reasons = {
        "skipped": "the profile declares no enb.csg",
        "inconclusive": "the UE did not connect within 30 s",
        "error": "the action could not be started",
    }
    events = {"skipped": [], "warn": handover("HandoverFailure")}.get(verdict, handover())
    return {
        "id": case_id,
        "title": "A GBR bearer without GBR QoS information is not admitted",
        "clause": "8.4.2.4",
        "verdict": verdict,
        "reason": findings[0]["summary"] if findings else reasons.get(verdict, ""),
        "requirement": "The target eNB refuses that bearer and admits the others.",
        "group": "handover-resource-allocation",
        "file": "testcases/handover-resource-allocation/bearers.yaml",
        "etsi": [],
        "started": START,
        "duration": 0.04,
        "waited": 0.0,
        "findings": findings,
        "events": events,
        **changes,
    }


def rule(rule_id, *cases, **changes):
    text = "A GBR bearer without GBR QoS information is not admitted."
    fixed = {"clause": "8.4.2.4", "rule": text, "strength": "shall", "release": 8}
    return {"id": rule_id, **fixed, "cases": list(cases), **changes}


def waiver(pattern, state="applied"):
    reason = "Vendor ticket 4711, due in 2.5"
    return {"case": pattern, "reason": reason, "expires": "2099-03-31", "state": state}


def results(*cases, requirements=(), waivers=(), **changes):
    """Results of these cases, which are given times one after another."""
    setup = [message("S1SetupRequest", "preamble"), message("S1SetupResponse", "preamble")]
    setup[1]["time"] += 0.001
    for number, each in enumerate(cases, 1):
        each["started"] = START + number
        for index, event in enumerate(each["events"]):
            event["time"] = START + number + index * 0.004
    run = {
        "kind": "run",
        "state": "finished",
        "tool_version": "1.0.0",
        "started": START,
        "finished": START + len(cases) + 1,
        "simulated": False,
        "strict": False,
        "transport": "kernel",
        "lab": {"name": "Example lab", "operator": "Bench 3"},
        "declared": {"Vendor": "Example", "Model": "Pico 200", "Firmware": "2.4.1"},
        "observed": {"eNB name": "pico-lab-01", "eNB ID": "411 (macro)", "PLMN": "001-01"},
        "addresses": {"enb": "10.0.0.2", "mme": "10.0.0.1"},
        "digests": {"cases": "3fa9c1d2" * 8, "profile": "b70e44a1" * 8},
        "rerun": ["s1tester", "run", "testcases", "--profile", "my lab.yaml"],
        "planned": len(cases),
        "notes": [],
        "events": setup,
        "observations": [],
        **changes,
    }
    tables = {"requirements": list(requirements), "waivers": list(waivers)}
    made = {"format": 1, "run": run, "cases": list(cases), **tables}
    return {**made, "defects": find_defects(made)}
