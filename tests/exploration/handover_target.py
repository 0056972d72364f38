"""A scripted target of handovers that keeps every rule, until a test gives it a fault."""

import re
from dataclasses import dataclass, field
from itertools import count

from s1tester.checks.bearers import GBR_QCIS, NON_GBR_QCIS
from s1tester.checks.containers import lacking_in, preparation_in
from s1tester.checks.requests import priority, qos
from s1tester.codec import rrc
from s1tester.codec.roles import ue_ids
from s1tester.monitor.site import Site
from s1tester.monitor.syntax_errors import MISPLACED, syntax_errors_of
from tests.runner.scripted import S1AP

BEARERS = "E-RABToBeSetupListHOReq"
_SYNTAX = "protocol/abstract-syntax-error-"


def never(*_):
    return False


@dataclass
class Faults:
    """Each takes the request. Those about one E-RAB also take its item."""

    is_silent: object = never
    skips_gbr_check: object = never
    skips_id_check: object = never
    omits_result: object = never
    skips_default_check: object = never
    overlooks_reject: object = never
    delay: object = never  # in seconds, which is no fault


@dataclass
class HandoverTarget:
    """It has no other procedure, and reports none as unknown."""

    enb: object  # a ScriptedEnb
    faults: Faults = field(default_factory=Faults)

    def __post_init__(self):
        self._held, self._numbers = {}, count(1)
        self.enb.on = {"HandoverRequest": self._request, "UEContextReleaseCommand": self._release}

    def _request(self, request):
        if seconds := self.faults.delay(request):
            self.enb.later(seconds, lambda: self._answer(request))
        elif BEARERS not in request.ies or not self.faults.is_silent(request):
            self._answer(request)

    def _answer(self, request):
        ids = {"MME-UE-S1AP-ID": ue_ids(request).mme}
        if self._held.pop(ids["MME-UE-S1AP-ID"], None):
            cause = "radioNetwork/unknown-mme-ue-s1ap-id"
            return self.enb.tell("ErrorIndication", ids | {"Cause": cause})
        cause, notes = _syntax(request)
        if "not-understood" in str(notes) and not re.search("missing|notify", str(notes)):
            cause, notes = ("", {}) if self.faults.overlooks_reject(request) else (cause, notes)
        admitted, failed = self._results(request) if not cause else ([], [])
        if not admitted or _is_unacceptable(request):
            cause = {"Cause": cause or "radioNetwork/unspecified"}
            return self.enb.tell("HandoverFailure", ids | cause | notes)
        ids["eNB-UE-S1AP-ID"] = self._held[ids["MME-UE-S1AP-ID"]] = next(self._numbers)
        ies = {"E-RABAdmittedList": [self._tunnel(each) for each in admitted]}
        if failed:
            why = "radioNetwork/radio-resources-not-available"
            ies["E-RABFailedToSetupListHOReqAck"] = [{"e-RAB-ID": e, "cause": why} for e in failed]
        ies["Target-ToSource-TransparentContainer"] = {"rRC-Container": _command(request)}
        return self.enb.tell("HandoverRequestAcknowledge", ids | ies | notes)

    def _tunnel(self, bearer):
        teid = f"{next(self._numbers):08x}"
        return {"e-RAB-ID": bearer, "transportLayerAddress": "127.0.0.1", "gTP-TEID": teid}

    def _results(self, request):
        faults, items = self.faults, request.get(BEARERS)
        ids = [item["e-RAB-ID"] for item in items]

        def is_fit(item):
            is_alone = ids.count(item["e-RAB-ID"]) == 1 or faults.skips_id_check(request, item)
            if qos(item)["qCI"] not in GBR_QCIS:
                return is_alone and qos(item)["qCI"] in NON_GBR_QCIS and priority(item)
            has_rates = "gbrQosInformation" in qos(item) or faults.skips_gbr_check(request, item)
            return is_alone and has_rates and priority(item)

        fit = {item["e-RAB-ID"]: item for item in items if is_fit(item)}
        has_default = any(qos(item)["qCI"] in NON_GBR_QCIS for item in fit.values())
        if not (has_default or faults.skips_default_check(request)):
            return [], []
        told = dict.fromkeys(e["e-RAB-ID"] for e in items if not faults.omits_result(request, e))
        return [each for each in told if each in fit], [each for each in told if each not in fit]

    def _release(self, command):
        mme, enb = ue_ids(command)
        cause, notes = _syntax(command)
        ids = {"MME-UE-S1AP-ID": mme, "eNB-UE-S1AP-ID": enb or self._held.get(mme, 0)}
        if cause:
            procedure = {"procedureCode": command.code, "procedureCriticality": "reject"}
            procedure["triggeringMessage"] = "initiating-message"
            notes = {"CriticalityDiagnostics": procedure | notes.get("CriticalityDiagnostics", {})}
            self.enb.tell("ErrorIndication", ids | {"Cause": cause} | notes)
        elif self._held.pop(mme, None) or enb:
            self.enb.tell("UEContextReleaseComplete", ids | notes)


def _syntax(pdu):
    """The cause for which it must be refused, and the diagnostics."""
    errors = [e for e in syntax_errors_of(S1AP, pdu, Site()) if e.criticality != "ignore"]
    if any(each.kind == MISPLACED for each in errors):
        return f"{_SYNTAX}falsely-constructed-message", {}
    items = [{"iECriticality": e.criticality, "iE-ID": e.ie, "typeOfError": e.kind} for e in errors]
    notes = {"CriticalityDiagnostics": {"iEsCriticalityDiagnostics": items}} if items else {}
    return f"{_SYNTAX}reject" * any(each.criticality == "reject" for each in errors), notes


def _is_unacceptable(request):
    serving = (request.get("HandoverRestrictionList") or {}).get("servingPLMN", "001-01")
    offered = request.get("UESecurityCapabilities")["integrityProtectionAlgorithms"]
    lacking = lacking_in(preparation_in(request), False)
    return serving != "001-01" or "CSG-Id" in request.ies or "EIA2" not in offered or lacking


def _command(request):
    chaining_count = request.get("SecurityContext")["nextHopChainingCount"]
    return rrc.handover_command(pci=1, chaining_count=chaining_count)
