"""What a target eNB does alike for a handover over S1 and over X2."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from s1tester.codec import CodecError, rrc
from s1tester.sim import config, source_checks, ue_capability, user_plane
from s1tester.sim.config import Cell
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, TRANSFER_SYNTAX
from s1tester.sim.radio import embedded, rrc_algorithms
from s1tester.sim.registry import ActionRefused, Refusal, Values, action
from s1tester.sim.state import Context, Ies
from s1tester.sim.switches import Switch

NOT_ALLOWED = "radioNetwork/ho-target-not-allowed"
_NAS_SECURITY_DIGITS = 12


@dataclass(frozen=True)
class TargetFaults:
    unknown_cell_admitted: Switch | None = None
    cell_plmn_unchecked: Switch | None = None
    serving_plmn_unchecked: Switch | None = None
    rrc_unread: Switch | None = None
    as_config_optional: Switch | None = None
    as_context_optional: Switch | None = None
    capability_optional: Switch | None = None
    rrc_content_optional: Switch | None = None
    command_undecodable: Switch | None = None
    command_wrong_ncc: Switch | None = None
    command_first_bearer_only: Switch | None = None


@dataclass
class Expected:
    """Set on a context from admission until the UE arrives."""

    arrived: Callable[[Enb, Context], None] | None = None


def find_cell(enb: Enb, cgi: Ies, faults: TargetFaults) -> Cell:
    cell = enb.cells.get(cgi["cell-ID"])
    if cell is None and enb.on(faults.unknown_cell_admitted):
        return enb.first_cell
    if cell is None or (
        cgi["pLMNidentity"] != config.PLMN and not enb.on(faults.cell_plmn_unchecked)
    ):
        raise Refusal("radioNetwork/cell-not-available")
    return cell


def check_serving_plmn(enb: Enb, restrictions: Ies | None, faults: TargetFaults) -> None:
    """Without the list the serving PLMN is known all the same, since the cells have only one."""
    foreign = restrictions and restrictions["servingPLMN"] != config.PLMN
    if foreign and not enb.on(faults.serving_plmn_unchecked):
        raise Refusal(NOT_ALLOWED)


def check_rrc(
    enb: Enb,
    container: str,
    request: source_checks.Request,
    faults: TargetFaults,
    *,
    within_lte: bool,
    needs_capability: bool = True,
) -> None:
    """HandoverPreparationInformation must hold what TS 36.331 clause 10.2.2 requires."""
    try:
        preparation = embedded("RRC-Context", "x2ap").expand(container)
        ue = ue_capability.read(preparation["ue-RadioAccessCapabilityInfo"])
    except CodecError:
        if enb.on(faults.rrc_unread):
            return
        raise Refusal(TRANSFER_SYNTAX) from None
    reestablishment = preparation.get("as-Context", {}).get("reestablishmentInfo")
    incomplete = within_lte and (
        ("as-Config" not in preparation and not enb.on(faults.as_config_optional))
        or (not reestablishment and not enb.on(faults.as_context_optional))
    )
    if incomplete and not enb.on(faults.rrc_content_optional):
        raise Refusal(SEMANTIC)
    if needs_capability and not ue and not enb.on(faults.capability_optional):
        raise Refusal(SEMANTIC)
    if ue:
        source_checks.check_ue(enb, ue, request)
    if within_lte and "as-Config" in preparation:
        source_checks.check_source(enb, preparation["as-Config"], ue, request)


def keep_capabilities(context: Context, container: str) -> None:
    with suppress(CodecError):  # only a fault admits such a container
        preparation = embedded("RRC-Context", "x2ap").expand(container)
        if ue_capability.read(given := preparation["ue-RadioAccessCapabilityInfo"]):
            context.source_capabilities = given


def radio_identity(context: Context) -> int:
    """The C-RNTI, from the range that TS 36.321 table 7.1-1 leaves for it."""
    return 0x1000 + context.enb_id % 0xE000


def rrc_command(
    enb: Enb, context: Context, ncc: int, faults: TargetFaults, nas_security: str | None = None
) -> Ies | str:
    """The RRC message that brings the UE here. `nas_security` comes with one from another RAT."""
    if enb.on(faults.command_undecodable):
        return "ff"
    if nas_security is None and enb.on(faults.command_wrong_ncc):
        ncc = (ncc + 1) % 8
    command = rrc.handover_command(pci=context.cell.pci, chaining_count=ncc, tdd=enb.carrier.tdd)
    command["mobilityControlInfo"]["newUE-Identity"] = radio_identity(context)
    bearers = list(context.bearers)
    if len(bearers) > 1 and enb.on(faults.command_first_bearer_only):
        del bearers[1:]
    dedicated = command["radioResourceConfigDedicated"] = {
        "drb-ToAddModList": rrc.radio_bearers(bearers, context.qcis)
    }
    security = {"securityAlgorithmConfig": rrc_algorithms(context)}
    if nas_security is None:
        command["securityConfigHO"]["handoverType"]["intraLTE"] |= security
        return command
    parameters = nas_security[:_NAS_SECURITY_DIGITS].ljust(_NAS_SECURITY_DIGITS, "0")
    inter_rat = security | {"nas-SecurityParamToEUTRA": parameters}
    command["securityConfigHO"] = {"handoverType": {"interRAT": inter_rat}}
    # Such a UE has no signalling bearers yet, and does not know the carrier (TS 36.331 5.4.2.3).
    default = {"defaultValue": None}
    dedicated["srb-ToAddModList"] = [
        {"srb-Identity": srb, "rlc-Config": default, "logicalChannelConfig": default}
        for srb in (1, 2)
    ]
    command["mobilityControlInfo"] |= {
        **_frequency(enb.carrier.downlink),
        "carrierBandwidth": {"dl-Bandwidth": "n50"},
        "additionalSpectrumEmission": 1,
    }
    return command


def _frequency(earfcn: int) -> Ies:
    if earfcn > config.MAX_EARFCN:
        return {"carrierFreq-v9e0": {"dl-CarrierFreq-v9e0": earfcn}}
    return {"carrierFreq": {"dl-CarrierFreq": earfcn}}


@action("complete-handover")
def complete_handover(enb: Enb, values: Values) -> str:
    for context in reversed(enb.contexts.values()):
        if arrived := context.part(Expected).arrived:
            context.forget(Expected)
            context.on_air = True
            enb.visitors[values.get("imsi", "")] = context
            arrived(enb, context)
            user_plane.deliver_held(enb, context)
            return f"the UE arrived in cell {context.cell.id:#x}"
    raise ActionRefused("the eNB expects no UE")
