"""What a request says of its E-RABs and of the UE's algorithms, on S1 and on X2."""

from typing import Any

from s1tester.checks.bearers import GBR_QCIS
from s1tester.checks.lookup import dig
from s1tester.codec import Pdu

Item = dict[str, Any]

# The ASN.1 spells the field in four ways.
QOS_FIELDS = (
    "e-RABlevelQoSParameters",
    "e-RABlevelQosParameters",
    "e-RABLevelQoSParameters",
    "e-RAB-Level-QoS-Parameters",
)


def qos(item: Item) -> dict[str, Any]:
    for name in QOS_FIELDS:
        if name in item:
            return item[name]  # type: ignore[no-any-return]
    return {}


def priority(item: Item) -> int | None:
    given = qos(item)
    arp = given.get("allocationRetentionPriority") or given.get("allocationAndRetentionPriority")
    level: int | None = dig(arp, "priorityLevel")
    return level


def only_moves_tunnel(item: Item) -> bool:
    """With Transport Information the eNB ignores the QoS (8.2.2.2)."""
    return "TransportInformation" in item.get("iE-Extensions", ())


def lacks_gbr_information(item: Item) -> bool:
    given = qos(item)
    return given.get("qCI") in GBR_QCIS and "gbrQosInformation" not in given


def capabilities_in(request: Pdu) -> dict[str, list[str]] | None:
    given = request.get("UESecurityCapabilities")
    given = given or dig(request, "UE-ContextInformation", "uESecurityCapabilities")
    if not given:
        return None
    ciphers, integrity = given["encryptionAlgorithms"], given["integrityProtectionAlgorithms"]
    readable = isinstance(ciphers, list) and isinstance(integrity, list)
    return {"EEA": ciphers, "EIA": integrity} if readable else None


def usable_algorithms(capabilities: dict[str, list[str]], family: str) -> set[str]:
    """Every UE has the null algorithms."""
    return {*capabilities[family], f"{family}0"}


def has_both_correlation_ids(item: Item) -> bool:
    extensions = item.get("iE-Extensions", ())
    return "Correlation-ID" in extensions and "SIPTO-Correlation-ID" in extensions
