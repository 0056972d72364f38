"""What the checks read from the handover messages of S1 and X2, which differ only in form."""

from typing import Any

from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig, dig_typed
from s1tester.codec import Pdu, standard
from s1tester.codec.containers import plain
from s1tester.codec.scalars import Type
from s1tester.codec.structures import Embedded

SOURCE = "Source-ToTarget-TransparentContainer"
TARGET = "Target-ToSource-TransparentContainer"
X2_CONTEXT = "UE-ContextInformation"
X2_COMMAND = "TargeteNBtoSource-eNBTransparentContainer"


def opened(kind: Type, container: Any) -> dict[str, Any] | None:
    """The fields of a container, if it decodes. One that is about to be sent may have them."""
    assert isinstance(kind, Embedded)
    if isinstance(container, str):
        container = None if kind.problem_in(container) else kind.fields_in(container)
        container = plain(container) if kind.aligned else container  # RRC has no IEs
    return container if isinstance(container, dict) else None


def _expanded(type_name: str, container: Any) -> dict[str, Any] | None:
    """S1 and X2 carry the same RRC messages."""
    return opened(standard("x2ap").module.type(type_name), container)


def is_within_lte(pdu: Pdu) -> bool:
    return pdu.protocol == "x2ap" or pdu.get("HandoverType") == "intralte"


def preparation_in(pdu: Pdu) -> dict[str, Any] | None:
    """The source's HandoverPreparationInformation, if it decodes."""
    octets = dig(pdu, SOURCE, "rRC-Container") or dig(pdu, X2_CONTEXT, "rRC-Context")
    return _expanded("RRC-Context", octets)


def source_algorithms_in(pdu: Pdu) -> dict[str, str]:
    return algorithms_in(dig(preparation_in(pdu), "as-Config", "sourceSecurityAlgorithmConfig"))


def source_pci_in(pdu: Pdu) -> int | None:
    context = dig(preparation_in(pdu), "as-Context", "reestablishmentInfo")
    pci: int | None = dig(context, "sourcePhysCellId")
    return pci


def source_drbs_in(pdu: Pdu) -> dict[int | None, dict[str, Any]]:
    """By EPS bearer. One with NR's PDCP does not name its bearer."""
    path = "as-Config", "sourceRadioResourceConfig", "drb-ToAddModList"
    return {e.get("eps-BearerIdentity"): e for e in dig_typed(list, preparation_in(pdu), *path)}


def restrictions_in(pdu: Pdu) -> dict[str, Any] | None:
    given: dict[str, Any] | None = pdu.get("HandoverRestrictionList")
    return given or dig(pdu, X2_CONTEXT, "handoverRestrictionList")


def command_in(pdu: Pdu) -> dict[str, Any] | None:
    """The target's RRCConnectionReconfiguration, if it decodes."""
    return _expanded(X2_COMMAND, dig(pdu, TARGET, "rRC-Container") or pdu.get(X2_COMMAND))


def lacking_in(preparation: dict[str, Any], capability_has_an_id: bool) -> list[str]:
    """What TS 36.331 10.2.2 requires of a handover within LTE, and this lacks."""
    systems = {dig(each, "rat-Type") for each in preparation["ue-RadioAccessCapabilityInfo"]}
    parts = {
        "AS-Config": "as-Config" in preparation,
        "AS-Context": dig(preparation, "as-Context", "reestablishmentInfo"),
        "the E-UTRA capability": capability_has_an_id or "eutra" in systems,
    }
    return [name for name, present in parts.items() if not present]


def target_cgi(pdu: Pdu) -> dict[str, Any] | None:
    cgi: dict[str, Any] | None = dig(pdu, SOURCE, "targetCell-ID") or pdu.get("TargetCell-ID")
    return cgi


def visited_cells(pdu: Pdu) -> list[int | None]:
    """The UE's history, the latest first. None stands for a cell of another system."""
    history = dig_typed(list, pdu, SOURCE, "uE-HistoryInformation")
    history = history or dig_typed(list, pdu, "UE-HistoryInformation")
    return [cell_of(dig(each, "e-UTRAN-Cell", "global-Cell-ID")) for each in history]


def bearer_notes(pdu: Pdu) -> list[dict[str, Any]]:
    """What the source's container says of each E-RAB."""
    items = dig_typed(list, pdu, SOURCE, "e-RABInformationList")
    return [item for item in items if dig(item, "e-RAB-ID") is not None]


def algorithms_in(configuration: Any) -> dict[str, str]:
    """By family, named as S1AP names them, from RRC's SecurityAlgorithmConfig."""
    fields = {"EEA": "cipheringAlgorithm", "EIA": "integrityProtAlgorithm"}
    given = {family: str(dig(configuration, name)) for family, name in fields.items()}
    return {f: name[:4].upper() for f, name in given.items() if name.startswith(f.lower())}
