"""What Handover Required holds, for each target system (8.4.1.2)."""

from contextlib import suppress

from s1tester.codec import CodecError
from s1tester.sim import config, other_systems, radio, ue_capability
from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.registry import supports
from s1tester.sim.state import Bearer, Context, Ies, present
from s1tester.sim.switches import fault, variant

supports("srvcc")

CONTAINER = "Source-ToTarget-TransparentContainer"
_LONGEST_HISTORY = 16

WRONG_TAI = fault("hp-source-tai", "9.2.1.6", "The target id has the source's own tracking area")
WRONG_CELL = fault("hp-source-as-target-cell", "9.2.1.7", "The container names its own cell")
NO_AS_CONFIG = fault("hp-rrc-without-as-config", "9.2.1.7", "The RRC container lacks AS-Config")
NO_PROFILE_ID = fault("hp-profile-id-omitted", "9.2.1.7", "Leaves out the Subscriber Profile ID")
HISTORY_REVERSED = fault("hp-history-reversed", "9.2.1.42", "Lists the oldest visited cell first")
HISTORY_FULL = fault("hp-history-full", "9.2.1.42", "Does not add its own cell to a full history")
HISTORY_DROPS_LATEST = fault(
    "hp-history-drops-latest", "9.2.1.42", "Makes room in a full history by its latest cell"
)
NO_CSG_ID = fault("hp-csg-id-omitted", "9.1.5.1", "Leaves out the target's CSG Id")
NO_ACCESS_MODE = fault("hp-access-mode-omitted", "9.1.5.1", "Does not mark a hybrid target")
HISTORY_WITHOUT_OWN = fault("hp-history-omits-own-cell", "9.2.1.42", "Lists the target as visited")
NO_TIME = fault("s1h-history-without-time", "8.4.2.2", "Says that the UE stayed for no time")
NO_CAPABILITY = fault("hp-rrc-without-capability", "9.2.1.7", "Leaves out the UE's capability")
ALWAYS_HYBRID = fault("hp-closed-called-hybrid", "9.1.5.1", "Marks a closed target as hybrid")
NR_AS_LTE = fault("hp-nr-target-as-enb", "8.4.1.2", "Names a gNB by an eNB's target id")
NO_RNC_RAC = fault("hp-utran-without-rac", "8.4.1.2", "A PS handover to UTRAN has no routing area")
SRVCC_NO_CALL = fault("hp-srvcc-without-call", "8.4.1.2", "Uses SRVCC for a UE that has no call")
RNC_SECONDARY = fault("hp-utran-secondary", "8.4.1.2", "SRVCC to UTRAN has a second container")
NO_SECONDARY = fault("hp-dtm-without-secondary", "8.4.1.2", "PS and CS to GERAN has one container")
ENB_CONTAINER = fault("hp-enb-container-to-utran", "8.4.1.2", "Sends an RNC the eNB's container")
NO_RNC_HISTORY = fault("hp-utran-without-history", "8.4.1.2", "The RNC's container has no history")
NO_RAC = fault("hp-geran-without-rac", "8.4.1.2", "A PS handover to GERAN has no routing area")
CS_WITH_RAC = fault("hp-cs-only-with-rac", "8.4.1.2", "A CS-only handover has a routing area")
NO_SRVCC = fault("hp-srvcc-not-indicated", "8.4.1.2", "Leaves out SRVCC HO Indication")
SRVCC_ANYWAY = fault("hp-srvcc-not-possible", "8.4.1.2", "Uses SRVCC although it is not possible")
NO_CLASSMARKS = fault("hp-classmarks-omitted", "9.1.5.1", "SRVCC to GERAN lacks the classmarks")
SECONDARY = fault("hp-cs-only-secondary", "8.4.1.2", "A CS-only handover has a second container")
alters(
    fault("hp-container-undecodable", "8.4.1.2", "The transparent container is cut short"),
    rewrite(CONTAINER, lambda _: "40"),
    "HandoverRequired",
)
alters(
    fault("hp-unfitting-cause", "8.4.1.2", "Asks for a handover with the cause user-inactivity"),
    rewrite("Cause", lambda _: "radioNetwork/user-inactivity"),
    "HandoverRequired",
)
TIME_CRITICAL = variant("hp-time-critical", "8.4.1.2", "Gives the cause time-critical-handover")
NO_FORWARDING = variant("hp-no-forwarding", "8.4.1.2", "Proposes no data forwarding", declines=True)
UTRAN_CS_ONLY = variant("hp-utran-cs-only", "8.4.1.2", "The UTRAN neighbour has no PS handover")
SRVCC_ONLY = variant("hp-srvcc-only", "8.4.1.2", "Uses a neighbour for SRVCC for nothing else")
GERAN_DTM = variant("hp-geran-dtm", "8.4.1.2", "The GERAN neighbour has DTM handover")


def is_of_no_use(enb: Enb, context: Context, target: str) -> bool:
    call = any(bearer.qci == 1 for bearer in context.bearers.values())
    possible = call and "SRVCCOperationPossible" in context.stored
    return target.endswith("-srvcc") and not possible and enb.on(SRVCC_ONLY)


def handover_required(enb: Enb, context: Context, target: str) -> Ies:
    rat, _, srvcc = target.partition("-")
    voice = bool(srvcc) and _can_srvcc(enb, context, rat) and _uses_srvcc(enb, context)
    if target in enb.neighbours:
        ies = _to_lte(enb, context, enb.neighbours[target])
    elif rat == "utran":
        ies = _to_utran(enb, context, voice)
    elif rat == "geran":
        ies = _to_geran(enb, voice)
    else:
        container = other_systems.ng_ran_container(context.visit())
        ies = {
            "HandoverType": "eps-to-5gs",
            "TargetID": _enb_id(enb, context, config.NEIGHBOURS["lte"])
            if enb.on(NR_AS_LTE)
            else other_systems.gnb_id(),
            CONTAINER: container,
        }
    cause = (
        "time-critical-handover" if enb.on(TIME_CRITICAL) else "handover-desirable-for-radio-reason"
    )
    return ies | {"Cause": f"radioNetwork/{cause}"}


def history(enb: Enb, context: Context) -> list[Ies]:
    if len(context.history) >= _LONGEST_HISTORY and enb.on(HISTORY_FULL):
        return context.history[:_LONGEST_HISTORY]
    if len(context.history) >= _LONGEST_HISTORY and enb.on(HISTORY_DROPS_LATEST):
        return [context.visit(), *context.history[1:]]
    cells = [context.visit(), *context.history][:_LONGEST_HISTORY]
    if cells[0]["e-UTRAN-Cell"]["time-UE-StayedInCell"] and enb.on(NO_TIME):
        cells[0]["e-UTRAN-Cell"]["time-UE-StayedInCell"] = 0
    if enb.on(HISTORY_WITHOUT_OWN):
        cells[0]["e-UTRAN-Cell"]["global-Cell-ID"] = enb.neighbours["lte"].cgi
    return cells[::-1] if len(cells) > 1 and enb.on(HISTORY_REVERSED) else cells


def _can_srvcc(enb: Enb, context: Context, rat: str) -> bool:
    with suppress(CodecError):
        ue = ue_capability.read(radio.capabilities(enb, context))
        return bool(ue and ue.can_srvcc(rat))
    return False


def _uses_srvcc(enb: Enb, context: Context) -> bool:
    if not any(bearer.qci == 1 for bearer in context.bearers.values()):
        return enb.on(SRVCC_NO_CALL)
    if "SRVCCOperationPossible" in context.stored:
        return not enb.on(NO_SRVCC)
    return enb.on(SRVCC_ANYWAY)


def _enb_id(enb: Enb, context: Context, cell: config.Cell) -> Ies:
    target = {
        "global-ENB-ID": {"pLMNidentity": config.PLMN, "eNB-ID": {"macroENB-ID": cell.id >> 8}},
        "selected-TAI": (context.cell if enb.on(WRONG_TAI) else cell).tai,
    }
    return {"targeteNB-ID": target}


def _to_lte(enb: Enb, context: Context, cell: config.Cell) -> Ies:
    forwarding = not enb.on(NO_FORWARDING)
    mode = "hybrid" if cell.access == "closed" and enb.on(ALWAYS_HYBRID) else cell.access_mode
    return {
        "HandoverType": "intralte",
        "TargetID": _enb_id(enb, context, cell),
        "Direct-Forwarding-Path-Availability": "directPathAvailable" if forwarding else None,
        CONTAINER: _enb_container(enb, context, cell, forwarding),
        "CSG-Id": None if cell.csg_id and enb.on(NO_CSG_ID) else cell.csg_id,
        "CellAccessMode": None if cell.access_mode and enb.on(NO_ACCESS_MODE) else mode,
    }


def _enb_container(enb: Enb, context: Context, cell: config.Cell, forwarding: bool) -> Ies:
    rrc = radio.rrc_preparation(enb, context)
    if enb.on(NO_AS_CONFIG):
        del rrc["as-Config"]
    if enb.on(NO_CAPABILITY):
        rrc["ue-RadioAccessCapabilityInfo"] = []
    profile_id = context.stored.get("SubscriberProfileIDforRFP")
    return present(
        {
            "rRC-Container": rrc,
            "e-RABInformationList": [_offer(each, forwarding) for each in context.bearers.values()],
            "targetCell-ID": (context.cell if enb.on(WRONG_CELL) else cell).cgi,
            "subscriberProfileIDforRFP": None
            if profile_id and enb.on(NO_PROFILE_ID)
            else profile_id,
            "uE-HistoryInformation": history(enb, context),
        }
    )


def _offer(bearer: Bearer, forwarding: bool) -> Ies:
    policy = {"SecurityIndication": {"integrityProtectionIndication": bearer.integrity}}
    return present(
        {
            "e-RAB-ID": bearer.id,
            "dL-Forwarding": "dL-Forwarding-proposed" if forwarding else None,
            "iE-Extensions": policy if bearer.integrity else None,
        }
    )


def _to_utran(enb: Enb, context: Context, voice: bool) -> Ies:
    container: Ies | str
    if enb.on(ENB_CONTAINER):
        container = _enb_container(enb, context, config.NEIGHBOURS["lte"], forwarding=False)
    else:
        visited = [] if enb.on(NO_RNC_HISTORY) else history(enb, context)
        container = other_systems.rnc_container(visited)
    cs_only = voice and enb.on(UTRAN_CS_ONLY)
    target = other_systems.rnc_id()
    if cs_only or enb.on(NO_RNC_RAC):
        del target["targetRNC-ID"]["rAC"]
    return {
        "HandoverType": "ltetoutran",
        "TargetID": target,
        "SRVCCHOIndication": ("cSonly" if cs_only else "pSandCS") if voice else None,
        CONTAINER: container,
        f"{CONTAINER}-Secondary": container if voice and enb.on(RNC_SECONDARY) else None,
    }


def _to_geran(enb: Enb, voice: bool) -> Ies:
    if not voice:
        return {
            "HandoverType": "ltetogeran",
            "TargetID": other_systems.geran_cell(packet_domain=not enb.on(NO_RAC)),
            CONTAINER: other_systems.BSS_TO_BSS,
        }
    classmarks = {} if enb.on(NO_CLASSMARKS) else other_systems.CLASSMARKS
    if (forgetful := enb.on(NO_SECONDARY)) or enb.on(GERAN_DTM):
        return classmarks | {
            "HandoverType": "ltetogeran",
            "TargetID": other_systems.geran_cell(packet_domain=True),
            "SRVCCHOIndication": "pSandCS",
            CONTAINER: other_systems.BSS_TO_BSS,
            f"{CONTAINER}-Secondary": None if forgetful else other_systems.OLD_BSS_TO_NEW_BSS,
        }
    # The cell has no dual transfer mode, so only the call moves.
    return {
        "HandoverType": "ltetogeran",
        "TargetID": other_systems.geran_cell(packet_domain=enb.on(CS_WITH_RAC)),
        "SRVCCHOIndication": "cSonly",
        CONTAINER: other_systems.OLD_BSS_TO_NEW_BSS,
        f"{CONTAINER}-Secondary": other_systems.OLD_BSS_TO_NEW_BSS if enb.on(SECONDARY) else None,
        "PS-ServiceNotAvailable": "ps-service-not-available",
    } | classmarks
