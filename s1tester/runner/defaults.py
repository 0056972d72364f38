"""What goes into a message where the case says nothing: by message, and by UE."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from s1tester.cases.filling import ABSENT, Filler, Late
from s1tester.cases.model import Message
from s1tester.cases.variables import Resolve
from s1tester.codec import Pdu, Protocol
from s1tester.codec.containers import IeContainer
from s1tester.codec.rrc.capability import GERAN_PS
from s1tester.codec.rrc.handover import CAPABILITIES
from s1tester.runner import source as source_enb
from s1tester.runner.connections import Connection
from s1tester.runner.device import Setting
from s1tester.runner.field_defaults import DEFAULT_BEARER, GBR_RATES, Values, field_defaults
from s1tester.runner.relay import Forward, relayed_ies, restore_containers
from s1tester.runner.target import (
    FIRST_CHAINING_COUNT,
    chaining_count_in,
    next_chaining_count,
    target_command,
)
from s1tester.text import fold

NO_SUCH_ENB_ID = 0xFFFFF0
_EMM_INFORMATION = "0761"  # harmless, for a UE with which we have no NAS
_FROM_OTHER_SYSTEMS = ("utrantolte", "gerantolte")
_TO_OTHER_SYSTEMS = ("ltetoutran", "ltetogeran")

# We have no schema of the other systems, so these few values of theirs are octets.
_FOREIGN_HISTORY: dict[str, list[Values]] = {
    # TS 25.413 Last Visited UTRAN Cell Information: 001-01, cell 0x10001, macro, 10 s.
    "utrantolte": [{"uTRAN-Cell": "0000f1108001000100000a"}],
    "gerantolte": [{"gERAN-Cell": {"undefined": None}}],
}
_FOREIGN_COMMANDS = {
    # TS 25.413 Target RNC to Source RNC container, with a Handover To UTRAN Command in
    # default configuration 0.
    "ltetoutran": "000f000100681004003000228a0a732480",
    # TS 48.018 Target BSS to Source BSS container: a PS Handover Command of one octet.
    "ltetogeran": "748100",
}


@dataclass
class Defaults:
    setting: Setting
    ue: Connection
    resolve: Resolve
    imsi: str = ""
    m_tmsi: int | None = None
    forward: Forward = lambda address, teid: teid

    def build(self, protocol: Protocol, message: Message, given: Values) -> Pdu:
        pdu = protocol.build(message.name, {})
        method = getattr(self, f"_{protocol.name}_{fold(message.name)}", dict)
        container = IeContainer(protocol.ie_table(message.name), 0)
        filler = Filler(self._by_name(), self.resolve)
        relayed = relayed_ies(self.ue, message, self.forward)
        pdu.fields[:] = filler.message(container, given, method() | relayed)
        if relayed:
            restore_containers(self.ue, pdu, given)
        if (count := chaining_count_in(pdu)) is not None:
            self.ue.chaining_count = count
        return pdu

    def s_tmsi(self) -> Values:
        return {"mMEC": self.setting.profile.mme.code, "m-TMSI": f"{self.m_tmsi or 0xC0FFEE:08x}"}

    def _by_name(self) -> Values:
        ue, nas = self.ue, self.ue.dialogue
        named: Values = {
            "MME-UE-S1AP-ID": ue.s1.ids.mme,
            "eNB-UE-S1AP-ID": NO_SUCH_ENB_ID if ue.s1.ids.enb is None else ue.s1.ids.enb,
            "Old-eNB-UE-X2AP-ID": ue.x2.ids.mme or 0,
            "New-eNB-UE-X2AP-ID": 4095 if ue.x2.ids.enb is None else ue.x2.ids.enb,
            "s-TMSI": lambda _: self.s_tmsi(),
            "SecurityContext": self._security_context,
            "NAS-PDU": lambda _: nas.information().hex() if nas else _EMM_INFORMATION,
            "UERadioCapability": {"ue-CapabilityRAT-ContainerList": self._capabilities()},
        }
        if nas and nas.kenb:
            named["SecurityKey"] = nas.kenb.hex()
            named["encryptionAlgorithms"] = lambda _: nas.ciphers
            named["integrityProtectionAlgorithms"] = lambda _: nas.integrity
        return field_defaults(self.setting) | {fold(name): named[name] for name in named}

    def _capabilities(self) -> Late:
        return Late(partial(source_enb.capabilities, self.setting))

    def _security_context(self, _: Values) -> Values:
        nas, handover = self.ue.dialogue, self.ue.arriving
        if handover and handover.security_context and not handover.arrived:
            return handover.security_context
        if nas and nas.kenb:
            count, key = nas.next_hop()
        else:
            count = next_chaining_count(handover.source) if handover else FIRST_CHAINING_COUNT
            key = self.setting.fresh.key()
        context = {"nextHopChainingCount": count, "nextHopParameter": key.hex()}
        if handover:
            handover.security_context = context
        return context

    def _bearer_nas(self, purpose: str) -> Callable[[Values], Any]:
        """The NAS message that goes with a bearer, from the fields before it."""

        def build(item: Values) -> Any:
            nas, bearer = self.ue.dialogue, item["e-RAB-ID"]
            qos = next(value for name, value in item.items() if "qos" in name.lower())
            rates = qos.get("gbrQosInformation")
            gbr = tuple(rates[f"e-RAB-{rate}"] for rate in GBR_RATES) if rates else None
            if nas is None or not nas.kenb or not DEFAULT_BEARER <= bearer <= 15:
                return ABSENT if purpose == "context" else _EMM_INFORMATION
            if purpose == "context" and bearer == DEFAULT_BEARER:
                accept = nas.context_setup_pdu(bearer, qos["qCI"])
                self.ue.accept_sent = bearer if accept else None
                return accept.hex() if accept else ABSENT
            builder = nas.modify_bearer if purpose == "modify" else nas.activate_bearer
            return builder(bearer, qos["qCI"], gbr).hex()

        return build

    def _membership(self) -> Values:
        cell = self.setting.cell
        return {"CSGMembershipStatus": "member"} if cell.access == "hybrid" else {}

    def _history(self, cell_field: str) -> list[Values]:
        source = self.setting.neighbour
        return [{"e-UTRAN-Cell": {"global-Cell-ID": {cell_field: source.cell}}}]

    def _s1ap_initialcontextsetuprequest(self) -> Values:
        bearer = {"nAS-PDU": self._bearer_nas("context")}
        return {"E-RABToBeSetupListCtxtSUReq": [bearer], **self._membership()}

    def _s1ap_handoverrequest(self) -> Values:
        def container(before: Values) -> Values:
            origin = before.get("HandoverType", "intralte")
            preparation: Any = Late(partial(source_enb.preparation, self.setting))
            if origin == "gerantolte":
                preparation = {CAPABILITIES: [GERAN_PS]}
            elif origin in ("utrantolte", "fivegs-to-eps"):
                preparation = {CAPABILITIES: self._capabilities()}
            return {
                "rRC-Container": preparation,
                "targetCell-ID": self.setting.values["cell.ecgi"],
                "uE-HistoryInformation": _FOREIGN_HISTORY.get(origin) or self._history("cell-ID"),
            }

        cell = self.setting.cell
        return {
            "Cause": "radioNetwork/handover-desirable-for-radio-reason",
            "Source-ToTarget-TransparentContainer": container,
            "NASSecurityParameterstoE-UTRAN": _if_type(_FROM_OTHER_SYSTEMS, "5a5a5a5a2208"),
            # Where a cell is shared, only this list tells the serving PLMN.
            **({"HandoverRestrictionList": {}} if len(self.setting.device.plmns) > 1 else {}),
            **({} if cell.csg_id is None else {"CSG-Id": cell.csg_id}),
            **self._membership(),
        }

    def _s1ap_handovercommand(self) -> Values:
        def command(before: Values) -> Values:
            refused = [item["e-RAB-ID"] for item in before.get("E-RABtoReleaseListHOCmd", [])]
            return {"rRC-Container": target_command(self.setting, self.ue, refused)}

        within_lte = self.ue.handover_type == "intralte"
        return {
            "HandoverType": self.ue.handover_type,
            "NASSecurityParametersfromE-UTRAN": _if_type(_TO_OTHER_SYSTEMS, "01"),
            "Target-ToSource-TransparentContainer": (
                command if within_lte else _FOREIGN_COMMANDS.get(self.ue.handover_type, "000100")
            ),
        }

    def _s1ap_handoverpreparationfailure(self) -> Values:
        return {"Cause": "radioNetwork/ho-failure-in-target-EPC-eNB-or-target-system"}

    def _s1ap_erabsetuprequest(self) -> Values:
        bearer = {"e-RAB-ID": DEFAULT_BEARER + 1, "nAS-PDU": self._bearer_nas("setup")}
        return {"E-RABToBeSetupListBearerSUReq": [bearer]}

    def _s1ap_erabmodifyrequest(self) -> Values:
        return {"E-RABToBeModifiedListBearerModReq": [{"nAS-PDU": self._bearer_nas("modify")}]}

    def _s1ap_erabreleasecommand(self) -> Values:
        return {
            "E-RABToBeReleasedList": [
                {"e-RAB-ID": DEFAULT_BEARER + 1, "cause": "nas/normal-release"}
            ]
        }

    def _s1ap_uecontextreleasecommand(self) -> Values:
        form = "mME-UE-S1AP-ID" if self.ue.s1.ids.enb is None else "uE-S1AP-ID-pair"
        ids: Values = {form: self.ue.s1.ids.mme if self.ue.s1.ids.enb is None else {}}
        return {"UE-S1AP-IDs": ids, "Cause": "nas/normal-release"}

    def _s1ap_paging(self) -> Values:
        return {"UEIdentityIndexValue": int(self.imsi or 0) % 1024}

    def _s1ap_reset(self) -> Values:
        return {"Cause": "misc/om-intervention"}

    def _s1ap_s1setupresponse(self) -> Values:
        return {"MMEname": self.setting.profile.mme.name}

    def _s1ap_s1setupfailure(self) -> Values:
        return {"Cause": "misc/unspecified"}

    def _x2ap_handoverrequest(self) -> Values:
        context = {"rRC-Context": Late(partial(source_enb.preparation, self.setting, on_x2=True))}
        shared: Values = (
            {"handoverRestrictionList": {}} if len(self.setting.device.plmns) > 1 else {}
        )
        return {
            "Cause": "radioNetwork/handover-desirable-for-radio-reasons",
            "TargetCell-ID": {"pLMN-Identity": self.setting.values["cell.ecgi"]["pLMNidentity"]},
            "UE-ContextInformation": context | shared,
            "UE-HistoryInformation": self._history("eUTRANcellIdentifier"),
            **self._membership(),
        }

    def _x2ap_handoverrequestacknowledge(self) -> Values:
        def command(before: Values) -> Values:
            refused = [item["e-RAB-ID"] for item in before.get("E-RABs-NotAdmitted-List", [])]
            return target_command(self.setting, self.ue, refused, on_x2=True)

        return {"TargeteNBtoSource-eNBTransparentContainer": command}

    def _x2ap_handovercancel(self) -> Values:
        new = self.ue.x2.ids.enb
        return {} if new is None else {"New-eNB-UE-X2AP-ID": new}

    def _x2ap_x2setuprequest(self) -> Values:
        source = self.setting.neighbour
        served = {
            "pCI": source.pci,
            "cellId": {"pLMN-Identity": source.plmn, "eUTRANcellIdentifier": source.cell},
            "tAC": source.tac,
            "broadcastPLMNs": [source.plmn],
            "eUTRA-Mode-Info": source_enb.x2_mode_info(self.setting),
        }
        return {
            "GlobalENB-ID": {
                "pLMN-Identity": source.plmn,
                "eNB-ID": {"macro-eNB-ID": source.cell >> 8},
            },
            "ServedCells": [{"servedCellInfo": served}],
            "GUGroupIDList": [{}],
        }

    _x2ap_x2setupresponse = _x2ap_x2setuprequest


def _if_type(handover_types: tuple[str, ...], value: str) -> Callable[[Values], Any]:
    """For an IE whose condition is the Handover Type."""
    return lambda before: value if before.get("HandoverType") in handover_types else ABSENT
