"""What Handover Request Acknowledge holds, the RRC command for the UE included (8.4.2.2)."""

from contextlib import suppress

from s1tester.codec import CodecError
from s1tester.sim import admission, drbs, rare_faults, target
from s1tester.sim.admission import BearerFaults
from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.procedures.handover_completion import last_awaited
from s1tester.sim.radio import embedded
from s1tester.sim.registry import supports
from s1tester.sim.state import ENB_ID, MME_ID, Bearer, Context, Ies, Message, extension, present
from s1tester.sim.switches import fault, variant
from s1tester.sim.target import TargetFaults

supports("daps", "non-ip")

CONTAINER = "Source-ToTarget-TransparentContainer"
_ROHC_PROFILES = ("0001", "0002", "0003", "0004", "0006", "0101", "0102", "0103", "0104")

LISTS = BearerFaults(
    failed_unreported=fault("hra-failed-unreported", "8.4.2.2", "Does not list refused bearers"),
    last_unreported=fault("hra-last-unreported", "8.4.2.2", "Leaves out the last admitted bearer"),
    reported_twice=fault("hra-reported-twice", "8.4.2.2", "Lists a bearer twice as admitted"),
    vague_cause=fault("hra-vague-cause", "8.4.2.2", "Refuses bearers with the cause unspecified"),
)
COMMAND = TargetFaults(
    command_undecodable=fault("hra-command-undecodable", "9.2.1.8", "Returns a bad RRC container"),
    command_wrong_ncc=fault("hra-command-wrong-ncc", "8.4.2.2", "Tells the UE another NCC"),
    command_first_bearer_only=fault(
        "hra-command-first-bearer-only", "8.4.2.2", "Gives the UE a DRB for the first bearer only"
    ),
)
SAME_ENB_ID = fault("hra-enb-id-shared", "9.2.3.4", "Gives all awaited UEs one eNB UE S1AP ID")
SAME_MME_ID = fault("hra-answers-for-first-ue", "8.4.2.2", "Answers under an earlier UE's MME id")
alters(
    fault("hra-largest-mme-id-zeroed", "9.2.3.3", "Answers the largest MME UE S1AP ID with 0"),
    rewrite(MME_ID, lambda number: 0 if number == 2**32 - 1 else number),
    "HandoverRequestAcknowledge",
)
SAME_TEID = fault("hra-teid-shared", "9.2.2.2", "Takes the E-RAB ID for the TEID, for every UE")
CSG_ECHOED = fault("hra-csg-id-echoed", "8.4.2.2", "Returns the received CSG Id, not its own")
NO_CSG_ID = fault("hra-csg-id-omitted", "8.4.2.2", "A CSG or hybrid cell returns no CSG Id")
HALF_TUNNEL = fault("hra-forwarding-without-teid", "8.4.2.2", "Gives a forwarding address alone")
INTRA_LTE_FORM = fault("hra-inter-rat-as-intra-lte", "9.2.1.8", "Treats another RAT's UE as LTE's")
NAS_ZEROED = fault("hra-nas-security-zeroed", "9.2.3.31", "Passes zeros for the NAS parameters")
NO_MOBILITY = fault("hra-command-no-mobility", "9.2.1.8", "The RRC command names no target cell")
KEY_CHANGE = fault("hra-command-key-change", "8.4.2.2", "Tells the UE to take a key from KASME")
NO_ALGORITHMS = fault("hra-algorithms-untold", "8.4.2.2", "Never tells the UE of new algorithms")
OWN_ALGORITHMS = fault(
    "hra-own-algorithms", "8.4.2.2", "Commands EEA2 and EIA2 whatever the UE has"
)
COMPRESSES = fault("hra-non-ip-compressed", "8.4.2.2", "Compresses the headers of a non-IP bearer")
NO_DAPS_ANSWER = fault("hra-daps-unanswered", "8.4.2.2", "Does not answer a request for DAPS")
NO_RESULT = fault("hra-no-security-result", "8.4.2.2", "Returns no Security Result")
ALWAYS_PROTECTS = fault("hra-protects-needlessly", "8.4.2.2", "Protects where that is not needed")
OTHER_PCI = fault("s1h-command-wrong-pci", "8.4.2.2", "Sends the UE to another PCI than its cell's")
NO_COUNT_0 = fault("s1h-chaining-count-skips-0", "8.4.2.2", "Takes 1 for a chaining count of 0")
DRB_KEPT = fault("s1h-refused-drb-kept", "8.4.2.2", "Leaves the UE the DRB of a refused bearer")
NO_FORWARDING = variant(
    "hra-no-forwarding", "8.4.2.2", "Declines all data forwarding", declines=True
)
UPLINK_FORWARDING = variant("hra-uplink-forwarding", "8.4.2.2", "Asks for uplink forwarding too")
FORWARDS_ANYWAY = variant(
    "hra-tunnel-though-not-possible", "8.4.2.2", "Offers a tunnel where forwarding is not possible"
)
DELTA = variant("hra-delta-command", "TS 36.331 5.3.5.4", "Tells the UE only what changes")


def acknowledge(enb: Enb, request: Message, result: admission.Admission) -> None:
    context, ies = request.context, request.ies
    offers = ies[CONTAINER].get("e-RABInformationList", [])
    proposed = {item["e-RAB-ID"] for item in offers if "dL-Forwarding" in item}
    items = [
        bearer.tunnel | (_forwarding(enb, bearer, ies) if bearer.id in proposed else {})
        for bearer in result.admitted
    ]
    if enb.on(SAME_TEID):
        items = [item | {"gTP-TEID": f"{item['e-RAB-ID']:08x}"} for item in items]
    admitted, failed = admission.report(enb, items, result.failed, LISTS)
    csg_id = context.cell.csg_id
    if csg_id is not None and enb.on(NO_CSG_ID):
        csg_id = None
    elif ies.get("CSG-Id", csg_id) != csg_id and enb.on(CSG_ECHOED):
        csg_id = ies["CSG-Id"]
    answer = {
        "E-RABAdmittedList": admitted,
        "E-RABFailedToSetupListHOReqAck": failed,
        "Target-ToSource-TransparentContainer": _container(enb, context, ies),
        "CSG-Id": csg_id,
        "CellAccessMode": context.cell.access_mode,
    }
    for name, shared in ((ENB_ID, SAME_ENB_ID), (MME_ID, SAME_MME_ID)):
        if (earlier := last_awaited(enb)) and enb.on(shared):
            answer[name] = earlier.ids[name]
    rare_faults.spoil_acknowledge(enb, context, last_awaited(enb), result, answer)
    enb.reply(request, "HandoverRequestAcknowledge", answer)


def _forwarding(enb: Enb, bearer: Bearer, ies: Ies) -> Ies:
    if extension(bearer.item, "Data-Forwarding-Not-Possible") and not enb.on(FORWARDS_ANYWAY):
        return {}
    if enb.on(NO_FORWARDING):
        return {}
    tunnels = {"dL-transportLayerAddress": bearer.address}
    if not enb.on(HALF_TUNNEL):
        tunnels["dL-gTP-TEID"] = bearer.forwarding_teid = enb.new_teid()
    if ies["HandoverType"] == "intralte" and enb.on(UPLINK_FORWARDING):
        tunnels |= {"uL-TransportLayerAddress": bearer.address, "uL-GTP-TEID": enb.new_teid()}
    return tunnels


def _container(enb: Enb, context: Context, ies: Ies) -> Ies:
    # The simulator has one protocol stack for a UE, so it declines DAPS.
    daps = [
        {
            "e-RAB-ID": item["e-RAB-ID"],
            "dAPSResponseInfo": {"dapsresponseindicator": "dAPS-HO-not-accepted"},
        }
        for item in ies[CONTAINER].get("e-RABInformationList", [])
        if extension(item, "DAPSRequestInfo") and not enb.on(NO_DAPS_ANSWER)
    ]
    able = admission.protects_user_plane(ies["UESecurityCapabilities"])
    results = [
        {"e-RAB-ID": bearer.id, "securityResult": _security_result(enb, bearer, able)}
        for bearer in context.bearers.values()
        if bearer.integrity and not enb.on(NO_RESULT)
    ]
    extensions = present({"DAPSResponseInfoList": daps, "E-RABSecurityResultList": results})
    return present(
        {"rRC-Container": _command(enb, context, ies), "iE-Extensions": extensions or None}
    )


def _security_result(enb: Enb, bearer: Bearer, able: bool) -> Ies:
    performed = able and (bearer.integrity != "not-needed" or enb.on(ALWAYS_PROTECTS))
    return {"integrityProtectionResult": "performed" if performed else "not-performed"}


def _command(enb: Enb, context: Context, ies: Ies) -> Ies | str:
    nas_security = ies.get("NASSecurityParameterstoE-UTRAN")
    if nas_security is not None and enb.on(INTRA_LTE_FORM):
        nas_security = None
    if nas_security is not None and enb.on(NAS_ZEROED):
        nas_security = ""
    ncc = rare_faults.chaining_count(enb, context, ies["SecurityContext"]["nextHopChainingCount"])
    if ncc == 0 and enb.on(NO_COUNT_0):
        ncc = 1
    command = target.rrc_command(enb, context, ncc, COMMAND, nas_security)
    if isinstance(command, str):
        return command
    if enb.on(OTHER_PCI):
        command["mobilityControlInfo"]["targetPhysCellId"] += 1
    if enb.on(NO_MOBILITY):
        del command["mobilityControlInfo"]
    _compress_headers(enb, context, command["radioResourceConfigDedicated"]["drb-ToAddModList"])
    if nas_security is None:
        _adjust_within_lte(enb, context, command, ies)
    return command


def _compress_headers(enb: Enb, context: Context, commanded: list[Ies]) -> None:
    """As the AS-Config of a later handover will show it."""
    lists = drbs.configured(enb, context, context.source_capabilities or [])
    pdcp = {
        drb["eps-BearerIdentity"]: drb["pdcp-Config"] for each in lists.values() for drb in each
    }
    for drb in commanded:
        bearer = context.bearers[drb["eps-BearerIdentity"]]
        if extension(bearer.item, "BearerType") and enb.on(COMPRESSES):
            profiles = {f"profile0x{name}": name == "0002" for name in _ROHC_PROFILES}
            drb["pdcp-Config"]["headerCompression"] = {"rohc": {"profiles": profiles}}
        elif bearer.id in pdcp:
            drb["pdcp-Config"]["headerCompression"] = pdcp[bearer.id]["headerCompression"]


def _adjust_within_lte(enb: Enb, context: Context, command: Ies, ies: Ies) -> None:
    security = command["securityConfigHO"]["handoverType"]["intraLTE"]
    security["keyChangeIndicator"] = enb.on(KEY_CHANGE)
    usual = {"cipheringAlgorithm": "eea2", "integrityProtAlgorithm": "eia2"}
    if security["securityAlgorithmConfig"] != usual and enb.on(OWN_ALGORITHMS):
        security["securityAlgorithmConfig"] = usual
    source = _source_configuration(ies)
    in_use = source.get("sourceRadioResourceConfig", {}).get("drb-ToAddModList")
    _release_refused(enb, command["radioResourceConfigDedicated"], in_use or [], context)
    if enb.on(DELTA):
        if security["securityAlgorithmConfig"] == source.get("sourceSecurityAlgorithmConfig"):
            del security["securityAlgorithmConfig"]
        if command["radioResourceConfigDedicated"]["drb-ToAddModList"] == in_use:
            del command["radioResourceConfigDedicated"]
    if enb.on(NO_ALGORITHMS):
        security.pop("securityAlgorithmConfig", None)


def _release_refused(enb: Enb, dedicated: Ies, in_use: list[Ies], context: Context) -> None:
    """The UE keeps each DRB that the command does not release, under its old identity."""
    old = {drb.get("eps-BearerIdentity"): drb for drb in in_use}
    gone = [drb["drb-Identity"] for bearer, drb in old.items() if bearer not in context.bearers]
    if gone and context.bearers.keys() <= old.keys() and not enb.on(DRB_KEPT):
        dedicated["drb-ToReleaseList"] = gone
        for drb in dedicated["drb-ToAddModList"]:
            kept = old[drb["eps-BearerIdentity"]]
            drb |= {n: kept[n] for n in ("drb-Identity", "logicalChannelIdentity") if n in kept}


def _source_configuration(ies: Ies) -> Ies:
    with suppress(CodecError):
        preparation = embedded("RRC-Context", "x2ap").expand(ies[CONTAINER]["rRC-Container"])
        return dict(preparation.get("as-Config", {}))
    return {}
