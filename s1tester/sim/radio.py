"""What crosses the air between the eNB and a UE."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from s1tester.codec import CodecError, rrc
from s1tester.codec.structures import Embedded
from s1tester.sim import config, drbs
from s1tester.sim.enb import Enb, protocol
from s1tester.sim.registry import supports
from s1tester.sim.state import Context, Ies
from s1tester.sim.switches import fault, variant

supports("lipa", "sipto")

# An eNB with a local gateway says so in every uplink NAS message (8.6.2.1, 9.1.7.3).
LOCAL_GATEWAY = {
    "GW-TransportLayerAddress": config.IPV4,
    "SIPTO-L-GW-TransportLayerAddress": config.IPV4,
}
_ABILITIES = (rrc.Ability.ROHC, rrc.Ability.OTHER_RATS)  # of the UEs with a SIM: phones for VoLTE

WRONG_CELL = fault(
    "nas-uplink-wrong-cell", "8.6.2.3", "Uplink NAS Transport names another cell than the UE's"
)
STALE_CELL = fault(
    "nas-uplink-stale-cell", "8.6.2.3", "Uplink NAS Transport names the cell that the UE has left"
)
NO_GATEWAY = fault(
    "nas-uplink-without-gateway", "9.1.7.3", "Uplink NAS Transport lacks the local gateway"
)
BAD_CAPABILITY = fault(
    "capability-undecodable", "9.2.1.27", "The UE Radio Capability is not a valid RRC container"
)
USUAL_ALGORITHMS = fault(
    "as-config-usual-algorithms", "9.2.1.7", "AS-Config names EEA2 and EIA2 whatever is in use"
)
LARGE_CAPABILITY = variant(
    "large-capability", "9.2.1.27", "The UE's radio capability is over 16 KiB"
)


@dataclass
class Origin:
    cell: config.Cell | None = None  # where the UE sent its first uplink NAS message


def embedded(name: str, interface: str = "s1ap") -> Embedded:
    kind = protocol(interface).module.type(name)
    assert isinstance(kind, Embedded)
    return kind


def pass_down(context: Context, pdus: Iterable[str]) -> list[bytes]:
    """Give NAS PDUs to the UE, and collect its answers."""
    ue = context.ue
    return [answer for pdu in pdus for answer in ue.nas.receive(bytes.fromhex(pdu))] if ue else []


def pass_up(enb: Enb, context: Context, answers: Iterable[bytes]) -> None:
    origin = context.part(Origin)
    origin.cell = origin.cell or context.cell
    for answer in answers:
        ies = {"NAS-PDU": answer.hex()} | context.location
        if origin.cell != context.cell and enb.on(STALE_CELL):
            ies["EUTRAN-CGI"] = origin.cell.cgi
        if enb.on(WRONG_CELL):
            ies["EUTRAN-CGI"] = context.cell.cgi | {"cell-ID": context.cell.id & ~0xFF}
        enb.tell(context, "UplinkNASTransport", ies | ({} if enb.on(NO_GATEWAY) else LOCAL_GATEWAY))


def indicate_capability(enb: Enb, context: Context) -> None:
    """Ask the UE for its radio capability, and pass it to the MME (8.9)."""
    capability = _capability(enb.carrier.band, large=enb.on(LARGE_CAPABILITY))
    context.stored["UERadioCapability"] = capability
    if enb.on(BAD_CAPABILITY):
        capability = capability[:8]
    enb.tell(context, "UECapabilityInfoIndication", {"UERadioCapability": capability})


@cache
def _capability(band: int, *, large: bool) -> str:
    others = [{"rat-Type": "cdma2000-1XRTT", "ueCapabilityRAT-Container": "00" * 16384}] * large
    containers = {
        "ue-CapabilityRAT-ContainerList": rrc.capability_list([band], _ABILITIES) + others
    }
    return embedded("UERadioCapability").pack(containers).hex()


def rrc_algorithms(context: Context) -> Ies:
    cipher, integrity = (name.lower() for name in context.algorithms)
    return {
        "cipheringAlgorithm": cipher,
        "integrityProtAlgorithm": "eia0-v920" if integrity == "eia0" else integrity,
    }


def rrc_preparation(enb: Enb, context: Context) -> Ies:
    """HandoverPreparationInformation, for a handover of this UE within LTE."""
    cell = context.cell
    preparation = rrc.handover_preparation(
        plmn=config.PLMN,
        tac=cell.tac,
        cell=cell.id,
        eps_bearers=list(context.bearers),
        band=enb.carrier.band,
        earfcn=enb.carrier.downlink,
        pci=cell.pci,
        qcis=context.qcis,
    )
    ue = preparation["ue-RadioAccessCapabilityInfo"] = capabilities(enb, context)
    source = preparation["as-Config"]
    source["sourceRadioResourceConfig"] |= drbs.configured(enb, context, ue)
    in_use = rrc_algorithms(context)
    if source["sourceSecurityAlgorithmConfig"] != in_use and not enb.on(USUAL_ALGORITHMS):
        source["sourceSecurityAlgorithmConfig"] = in_use
    return preparation


def capabilities(enb: Enb, context: Context) -> list[Ies]:
    """UE-CapabilityRAT-ContainerList, as the MME or the source gave it, or else from the UE."""
    with suppress(KeyError, CodecError):
        stored = embedded("UERadioCapability").expand(context.stored["UERadioCapability"])
        return list(stored["ue-CapabilityRAT-ContainerList"])
    return context.source_capabilities or rrc.capability_list([enb.carrier.band], _ABILITIES)
