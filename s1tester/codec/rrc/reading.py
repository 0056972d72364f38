"""What decoded RRC containers say of bands, carriers and bearers."""

from collections.abc import Mapping, Sequence
from typing import Any

from s1tester.codec.bands import Carrier, carrier
from s1tester.codec.protocol import rrc_module
from s1tester.codec.rrc.capability import NEXT
from s1tester.codec.structures import Embedded

_LATE = "lateNonCriticalExtension"


def target_carrier(command: Mapping[str, Any]) -> int | None:
    """The downlink EARFCN that a handover command names. With none, it is the source's."""
    mobility = command.get("mobilityControlInfo", {})
    earfcn: int | None = mobility.get("carrierFreq-v9e0", {}).get("dl-CarrierFreq-v9e0")
    return mobility.get("carrierFreq", {}).get("dl-CarrierFreq") if earfcn is None else earfcn


def source_carrier(preparation: Mapping[str, Any]) -> Carrier | None:
    """The source cell's, if HandoverPreparationInformation has AS-Config. Raises CodecError."""
    config = preparation.get("as-Config")
    if config is None:
        return None
    sib1 = config["sourceSystemInformationBlockType1"]
    # The extensions of SIB1 belong in a field of their own, but real eNBs also leave them in.
    extensions = _opened(config, "AS-Config", "sourceSystemInformationBlockType1Ext")
    late = _opened(extensions or sib1.get(NEXT, {}), "SystemInformationBlockType1-v890-IEs", _LATE)
    band = _along(late, "freqBandIndicator-v9e0") or sib1["freqBandIndicator"]
    high = _along(preparation, "as-Config-v9e0")
    earfcn = high["sourceDl-CarrierFreq-v9e0"] if high else config["sourceDl-CarrierFreq"]
    return carrier(band, earfcn)


def bands_of(containers: Sequence[Mapping[str, Any]]) -> list[int]:
    """The E-UTRA bands in a UE-CapabilityRAT-ContainerList. Raises CodecError."""
    eutra = next((each for each in containers if each["rat-Type"] == "eutra"), None)
    if eutra is None:
        return []
    capability = _opened(eutra, "UE-CapabilityRAT-Container", "ueCapabilityRAT-Container")
    bands = [each["bandEUTRA"] for each in capability["rf-Parameters"]["supportedBandListEUTRA"]]
    late = _opened(capability.get(NEXT, {}).get(NEXT, {}), "UE-EUTRA-Capability-v940-IEs", _LATE)
    high = (_along(late, "rf-Parameters-v9e0") or {}).get("supportedBandListEUTRA-v9e0", [])
    for index, each in enumerate(high[: len(bands)]):
        bands[index] = each.get("bandEUTRA-v9e0", bands[index])
    return bands


def drbs_of(preparation: Mapping[str, Any]) -> dict[int, int]:
    """The source's DRB identities, by EPS bearer."""
    dedicated = preparation.get("as-Config", {}).get("sourceRadioResourceConfig", {})
    drbs = dedicated.get("drb-ToAddModList-r15") or dedicated.get("drb-ToAddModList", [])
    named = (drb for drb in drbs if "eps-BearerIdentity" in drb)
    return {drb["eps-BearerIdentity"]: drb["drb-Identity"] for drb in named}


def without_unread(value: Mapping[str, Any]) -> dict[str, Any]:
    """Decoded fields that can be encoded again: less the mark of an extension left unread."""
    known = {name: value[name] for name in value if name != NEXT}
    return known | {NEXT: without_unread(value[NEXT])} if value.get(NEXT) else known


def _opened(holder: Mapping[str, Any], holder_type: str, name: str) -> Any:
    """The fields in an OCTET STRING that holds another encoding. Empty if it is absent."""
    value = holder.get(name, {})
    if not isinstance(value, str):
        return value
    sequence: Any = rrc_module().type(holder_type)
    kind: Embedded = sequence.members[name].type
    return kind.expand(value)


def _along(link: Mapping[str, Any], name: str) -> Any:
    """The field of this name in a chain of non-critical extensions, or None."""
    while link and name not in link:
        link = link.get(NEXT, {})
    return link.get(name)
