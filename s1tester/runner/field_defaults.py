"""What a field of a given name holds where nothing says otherwise, whichever UE it is about."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from s1tester.cases.filling import ABSENT
from s1tester.cases.patterns import MISSING
from s1tester.runner.device import Setting
from s1tester.text import fold

Values = dict[str, Any]

DEFAULT_BEARER = 5
GBR_RATES = ("MaximumBitrateDL", "MaximumBitrateUL", "GuaranteedBitrateDL", "GuaranteedBitrateUL")
_M1 = 0b1000_0000  # its bit in Measurements to Activate

_CONSTANTS: Values = {
    "e-RAB-ID": DEFAULT_BEARER,
    "priorityLevel": 14,  # the lowest, and so never the one for emergencies
    "pre-emptionVulnerability": "pre-emptable",
    **{f"e-RAB-{rate}": 64_000 for rate in GBR_RATES},
    **dict.fromkeys(
        ("uEaggregateMaximumBitRateDL", "uEaggregateMaximumBitRateDownlink"), 100_000_000
    ),
    **dict.fromkeys(("uEaggregateMaximumBitRateUL", "uEaggregateMaximumBitRateUplink"), 50_000_000),
    "Cause": "radioNetwork/unspecified",
    "cell-Size": "medium",
    "time-UE-StayedInCell": 10,
    "interfacesToTrace": 0b1110_0000,
    "lAC": 1,
    "measurementsToActivate": _M1,
    "Masked-IMEISV": "3520990017ffff01",
    "MessageIdentifier": 4380,  # the monthly test of CMAS, which phones do not show by default
    "SerialNumber": 0x3001,
    "RepetitionPeriod": 10,
    "NumberofBroadcastRequest": 10,
    "Routing-ID": 1,
}


def _if_m1_trigger(*triggers: str) -> Callable[[Values], Any]:
    def default(before: Values) -> Any:
        active = before.get("measurementsToActivate", 0) & _M1
        return {} if active and before.get("m1reportingTrigger") in triggers else ABSENT

    return default


_M1_REPORTING = {
    "m1thresholdeventA2": _if_m1_trigger("a2eventtriggered", "a2eventtriggered-periodic"),
    "m1periodicReporting": _if_m1_trigger("periodic", "a2eventtriggered-periodic"),
}


@lru_cache(maxsize=16)
def field_defaults(setting: Setting) -> Values:
    """By folded name."""
    lab = setting.values
    addresses = ("transportLayerAddress", "dL-transportLayerAddress", "uL-TransportLayerAddress")
    named = _CONSTANTS | {
        **dict.fromkeys(("pLMNidentity", "servingPLMN"), lab["cell.plmn"]),
        **dict.fromkeys(("cell-ID", "eUTRANcellIdentifier"), lab["cell.id"]),
        **dict.fromkeys((*addresses, "traceCollectionEntityIPAddress"), lab["mme.address"]),
        **dict.fromkeys(
            ("gTP-TEID", "dL-gTP-TEID", "uL-GTP-TEID"), lambda _: setting.fresh.tunnel_id()
        ),
        **dict.fromkeys(("SecurityKey", "key-eNodeB-star"), lambda _: setting.fresh.key().hex()),
        # X2AP has no part for immediate MDT: these fields are in the configuration itself.
        **dict.fromkeys(("immediateMDT", "MDTConfiguration"), _M1_REPORTING),
        "SONConfigurationTransferMCT": _son_transfer(setting),
        "E-RABSubjecttoDataForwardingList": _forwarding_list,
        "tAC": lab["cell.tac"],
        "mME-Group-ID": lab["mme.group-id"],
        "mME-Code": lab["mme.code"],
        "servedPLMNs": [lab["mme.plmn"]],
        "servedGroupIDs": [lab["mme.group-id"]],
        "servedMMECs": [lab["mme.code"]],
        "RelativeMMECapacity": setting.profile.mme.capacity,
        "qCI": lab["enb.qci"],
        "encryptionAlgorithms": setting.algorithms("EEA"),
        "integrityProtectionAlgorithms": setting.algorithms("EIA"),
        "e-UTRAN-Trace-ID": lab["cell.trace-id"],
    }
    return {fold(name): value for name, value in named.items()}


def _son_transfer(setting: Setting) -> Values:
    """From the neighbour to the eNB under test, with what its kind of request needs."""
    source, lab = setting.neighbour, setting.values
    needed_by: dict[str, Values] = {
        "x2TNL-Configuration-Info": {
            "x2TNLConfigurationInfo": {"eNBX2TransportLayerAddresses": [lab["mme.address"]]}
        },
        "activate-Muting": {"Synchronisation-Information": {}},
    }
    return {
        "targeteNB-ID": {"global-ENB-ID": lab["enb.global-id"]},
        "sourceeNB-ID": {
            "global-ENB-ID": {
                "pLMNidentity": source.plmn,
                "eNB-ID": {"macroENB-ID": source.cell >> 8},
            },
            "selected-TAI": {"pLMNidentity": source.plmn, "tAC": source.tac},
        },
        "iE-Extensions": lambda before: needed_by.get(
            before.get("sONInformation", {}).get("sONInformationRequest"), ABSENT
        ),
    }


def _forwarding_list(_: Values) -> list[Values]:
    """A function, so that the items of a case have only the tunnels that it names."""
    return [{"dL-transportLayerAddress": MISSING, "dL-gTP-TEID": MISSING}]
