"""The actions and features that cases and profiles may name. A lab's own start with `x-`."""

from collections.abc import Iterable

from s1tester.text import find_name, suggestion

DUT = "dut"  # the name of the eNB under test
PEER = "peer"  # in a case: the first of the other eNBs, unless one has this name

ESTABLISHMENT_CAUSES = (
    "emergency",
    "highPriorityAccess",
    "mt-Access",
    "mo-Signalling",
    "mo-Data",
    "delay-TolerantAccess",
    "mo-VoiceCall",
    "mo-ExceptionData",
)
_REQUESTS = ("any", "attach", "combined-attach", "service", "tau", "detach")
_TARGETS = ("lte", "closed", "hybrid", "utran", "geran", "utran-srvcc", "geran-srvcc", "nr", "x2")

# Action: (what it does, {value: its choices with the default first, or () if it is free}).
# Every action also gets `cell`; one on a UE also gets `ue` and `imsi`.
ACTIONS: dict[str, tuple[str, dict[str, tuple[str, ...]]]] = {
    "start-enb": ("Start the eNB. Called once, when the tester is listening.", {}),
    "restart-enb": ("Bring the eNB back after it crashed or fell silent.", {}),
    "restart-s1": ("Make the eNB connect again; the tester has just closed the association.", {}),
    "check-lab": (
        "Fail if the lab's clock has slipped or its UE has crashed. Called after each case.",
        {"since": ()},
    ),
    "connect-ue": (
        "Make the idle or switched-off UE ask for an RRC connection.",
        {
            "cause": ("any", *ESTABLISHMENT_CAUSES),
            "request": _REQUESTS,
            # What the UE tells the eNB of its MME: an S-TMSI, a registered GUMMEI, or neither.
            "identity": ("any", "s-tmsi", "gummei", "none"),
            "ciot": ("no", "control-plane"),
        },
    ),
    "disconnect-ue": ("Put the UE and the radio back as they were. Called after each case.", {}),
    "connect-crowd": (
        "Make many other UEs ask for a connection, once each.",
        {"cause": ESTABLISHMENT_CAUSES, "count": ()},
    ),
    "camp-ue": ("Leave the idle UE listening, so that it answers paging.", {}),
    "lose-ue": ("Cut the connected UE's radio link.", {}),
    "trigger-handover": ("Make a neighbour of this kind the better cell.", {"target": _TARGETS}),
    "move-ue": (
        "Make another eNB's cell the better one, so that the UE is handed over to it.",
        {"to": (), "arrives": ("yes", "no")},
    ),
    "complete-handover": (
        "Make the UE that the eNB admitted arrive in its cell; succeed only once it has.",
        {},
    ),
    "return-ue": ("Make the UE that was sent away re-establish in the source cell.", {}),
    "change-cell": ("Move the connected UE to another cell of the same eNB.", {}),
    "send-uplink": (
        "Make the UE send UDP datagrams, each beginning with its number in four octets.",
        dict.fromkeys(("from", "to", "port", "bearer", "packets", "size", "interval"), ()),
    ),
    "release-bearer": ("Make the eNB give up one bearer.", {"bearer": ()}),
    "move-bearer": ("Make the eNB move a bearer to a secondary node.", {"bearer": ()}),
    "change-membership": ("Make the eNB ask for the UE's CSG membership at a secondary node.", {}),
    "suspend-ue": ("Make the eNB suspend the UE's connection.", {}),
    "resume-ue": ("Make the suspended UE resume.", {}),
    "send-cdma2000": ("Make the UE send a CDMA2000 message.", {"purpose": ("any", "handover")}),
    "trace-cell": ("Start a cell traffic trace in the eNB.", {}),
    "reset-s1": ("Make the eNB send Reset.", {"scope": ("all", "ue")}),
    "update-configuration": ("Change something that the eNB must tell the MME.", {}),
    "request-son-information": ("Make the eNB ask for a neighbour's X2 address.", {}),
    "send-ran-information": ("Make the eNB send a RIM message.", {}),
    "restart-warning-cells": ("Restart the eNB's cells, so that they lose their warnings.", {}),
    "fail-warning-cells": ("Make warning broadcast fail in a cell.", {}),
    "open-x2": ("Make the eNB open X2 to the tester.", {}),
}
# Another eNB has these only if its own entry gives them.
OWN_ACTIONS = ("start-enb", "restart-enb", "restart-s1")
UE_ACTIONS = {name for name in ACTIONS if name.endswith(("-ue", "-handover", "-bearer"))} | {
    "change-cell",
    "change-membership",
    "send-cdma2000",
    "send-uplink",
}

FEATURES = {
    "cdma2000": "CDMA2000 tunnelling",
    "ciot": "control-plane CIoT optimisation",
    "conditional-handover": "conditional handover over X2",
    "cs-fallback": "CS fallback, set up with a target that the UE supports",
    "cs-fallback-priority": "high-priority CS fallback (Additional CS Fallback Indicator)",
    "csg": "CSG membership status",
    "daps": "handover with a dual active protocol stack",
    "dual-connectivity": "dual connectivity",
    "etws": "earthquake and tsunami warnings (Warning Type)",
    "from-geran": "handover from GERAN",
    "from-utran": "handover from UTRAN",
    "henb-gateway": "working behind a HeNB gateway (GUMMEI, MME UE S1AP ID 2)",
    "ipv6": "IPv6 on the user plane",
    "lipa": "local IP access (Correlation ID)",
    "load-reduction": "Traffic Load Reduction Indication in Overload Start",
    "location-reporting": "location reporting",
    "lppa": "LPPa transport",
    "mdt": "minimisation of drive tests",
    "nas-delivery": "NAS Delivery Indication",
    "non-ip": "non-IP bearers",
    "overload-gummei": "GUMMEI List in Overload Start and Stop",
    "radio-capability-match": "UE Radio Capability Match",
    "rim": "RAN information management",
    "sipto": "SIPTO at the local network (SIPTO Correlation ID)",
    "son-transfer": "SON configuration transfer",
    "srvcc": "SRVCC",
    "srvcc-update": "SRVCC Operation Possible and Not Possible in UE Context Modification",
    "suspend": "UE context suspend and resume",
    "trace": "subscriber and equipment trace",
    "user-location": "User Location Information in E-RAB and release messages",
    "user-plane-integrity": "user-plane integrity protection",
    "warning": "public warning system",
}


def known_name(typed: object, names: Iterable[str], what: str) -> str:
    text, names = str(typed).strip(), list(names)
    if name := text.lower() if text.lower().startswith("x-") else find_name(text, names):
        return name
    raise ValueError(f"unknown {what} '{text}'{suggestion(text, names)} (your own start with x-)")
