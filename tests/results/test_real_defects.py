"""Failed cases of real eNBs, cut down to what the grouping reads, against the causes in the source.

Each cause has its place in that source, and the cases that show it. They are model-labelled.
"""

import json
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

from s1tester.results.defects import find_defects
from s1tester.results.store import load_results
from tests.results.samples import action, case, finding, message, note, results, rule

SRSENB_USER_PLANE = {
    "rrc::ue::set_bitrates stores what nothing reads": "UP-04[0-3]*",
    "gtpu_read_ext_header knows two headers": "UP-007/*",
    "gtpu_write_header adds to a Length that is already set": "UP-00[123] UP-031",
    "gtpu::echo_response has no Recovery": "UP-00[12]",
    "gtpu::error_indication has the TEID in its header": "UP-003 UP-031",
    "gtpu::handle_gtpu_s1u_rx_packet reports any unknown TEID": "UP-006",
}
SRSENB = SRSENB_USER_PLANE | {
    "s1ap::handle_s1ap_rx_pdu: any failure to unpack": "REST",
    "s1ap::handle_s1ap_rx_pdu: also of Error Indication": "ERR-030/*",
    "the decoder takes IEs in any order": "ERR-02[45]/order HRA-08[67] ICS-084/* HOP-053",
    "the decoder checks no condition": "HRA-089 HOP-054",
    "s1ap::handle_initiatingmessage: no Overload Start": "OVL-0[0-3]* OVL-04[12]",
    "s1ap::handle_initiatingmessage: no Reset": "MGT-0[01]*",
    "s1ap::handle_initiatingmessage: no MME Configuration Update": "MGT-022/*",
    "s1ap::handle_initiatingmessage: no Error Indication": "ERR-041",
    "s1ap::handle_s1setupfailure: no Time To Wait": "SET-010",
    "s1ap::handle_s1apmsg_ue_id releases only in RRC": "ERR-038",
    "s1ap::handle_uectxtreleasecommand: an unknown MME id alone": "ERR-036",
    "s1ap::handle_dlnastransport: no non-delivery": "NAS-024",
    "s1ap::handle_erab*: no look at a handover": "HOP-03[678]",
    "s1ap::handle_handover_command: an idle procedure": "HOP-04[45]",
    "s1ap::handle_handover_request: an MME id in use": "HRA-094",
    "s1ap::handle_handover_request: no serving PLMN": "HRA-04[01]",
    "s1ap::handle_handover_request: no check of the AMBR": "HRA-090",
    "ho_prep_proc_t::react: no check of the tunnels": "HOP-04[89]*",
    "s1ap: the restriction list is not stored": "HOP-022 ICS-033 NAS-01[45]",
    "s1ap: the Subscriber Profile ID is not stored": "ICS-025/* CTX-016 NAS-016",
    "rrc_mobility::apply_ho_prep_cfg: an incomplete container": "HRA-04[789]*",
    "rrc_mobility::apply_ho_prep_cfg: repeated ids": "HRA-03[345]",
    "rrc_mobility::apply_ho_prep_cfg: the priority 0": "HRA-091",
    "rrc::ue::setup_erab: the priority 0": "ICS-092",
    "rrc::ue, in setting up: set_security_capabilities may fail": "ICS-06[56]/*",
    "rrc::ue, in setting up: no check of the AMBR": "ICS-091",
    "rrc::ue::handle_ue_ctxt_mod_req takes both": "CTX-02[78]",
}
TWO_SRSENBS = SRSENB_USER_PLANE | {
    "s1ap::handle_handover_command: an idle procedure": "S1H-043",
    "rrc_mobility::apply_ho_prep_cfg: only GBR bearers": "S1H-041",
    "the target waits for an End Marker": "S1H-065",
}
OAI = {
    "the forwarding tunnel of X2 is a stub": "REST",
    "x2ap_eNB_handle_x2_setup_failure": "X2-008",
    "X2AP_FIND_PROTOCOLIE_BY_ID asserts": "X2-007 X2-052/[GU]* X2-053",
    "a response is queued for each bearer": "ICS-00* ICS-01* ICS-058 ICS-06[0134]* ICS-073",
    "a UE that had an E-RAB Modify is removed": "RAB-01[89] RAB-02[01489] RAB-030 UP-028 UP-042/m*",
    "a reconfiguration without a DRB": "RAB-007 RAB-02[23]",
    "nothing encodes Error Indication": "ERR-* ICS-08[123]* ICS-094",
    "S1AP_FIND_PROTOCOLIE_BY_ID looks at no other IE": "ICS-069 ICS-07[0246] ICS-08[456]*",
    "S1AP_FIND_PROTOCOLIE_BY_ID returns for a missing IE": "ICS-07[89]*",
    "s1ap_eNB_decode_pdu fails on Expected UE Behaviour": "ICS-054/*",
    "s1ap_eNB_handle_initial_context_request takes any MME id": "ICS-095",
    "s1ap_eNB_ue_capabilities: a criticality": "CTX-039",
    "INITIAL_CONTEXT_SETUP_REQ: only GBR bearers": "ICS-057 ICS-062",
    "INITIAL_CONTEXT_SETUP_REQ: no GBR information": "ICS-060/1",
    "INITIAL_CONTEXT_SETUP_REQ: repeated ids": "ICS-063/thrice",
    "INITIAL_CONTEXT_SETUP_REQ: no check of the AMBR": "ICS-091",
    "INITIAL_CONTEXT_SETUP_REQ: the priority 0": "ICS-092",
    "E_RAB_SETUP_REQ: no GBR information": "RAB-013/*",
    "E_RAB_SETUP_REQ: repeated ids": "RAB-014/*",
    "E_RAB_SETUP_REQ: an active id": "RAB-015",
    "rrc_eNB_send_S1AP_E_RAB_SETUP_RESP: a failed bearer": "RAB-006",
    "UE_CONTEXT_RELEASE_CPLT is sent for a lost UE": "RAB-021 RAB-03[289]",
    "SRB2 has no security": "NAS-011/*",
    "the UE-AMBR is not used": "UP-040/* UP-042/setup",
    "Gtpv1uHandleEchoReq swaps the sequence number": "UP-001",
}


def event(short):
    words, more = (short, {}) if isinstance(short, str) else short
    phase, *rest = words.split()
    if len(rest) == 1:
        return action(phase=phase) if rest == ["action"] else note("It was lost", phase)
    named = dict(zip(("protocol", "sender", "name"), rest, strict=True))
    return message("ResetResponse", phase) | named | more


def recorded(name):
    lines = (Path(__file__).parent / "failures" / f"{name}.jsonl").read_text().splitlines()
    cases, listed, printed = [], {}, {}
    for each in map(json.loads, lines):
        if "restart_printed" in each:
            printed[each["id"]] = each.pop("restart_printed")
        for own in each.pop("listed"):
            listed.setdefault(own, []).append(each["id"].partition("/")[0])
        plain = {key: value for key, value in finding(path=[]).items() if key != "event"}
        each["findings"] = [plain | {"expected": ""} | found for found in each["findings"]]
        each["events"] = list(map(event, each["events"]))
        cases.append(case(each.pop("id"), "fail", **each))
    made = results(*cases, requirements=[rule(own, *ids) for own, ids in listed.items()])
    for each in (each for each in cases if each["id"] in printed):
        restart = action("restart-enb", time=each["started"] + 0.9, output=printed[each["id"]])
        made["run"]["events"].append(restart)
    return made | {"defects": find_defects(made)}


@pytest.mark.parametrize(
    ("name", "causes"), [("srsenb", SRSENB), ("two-srsenbs", TWO_SRSENBS), ("oai", OAI)]
)
def test_each_cause_in_the_source_is_one_defect(name, causes):
    made = recorded(name)
    ids = {each["id"] for each in made["cases"]}
    wanted = {
        cause: {each for each in ids for word in words.split() if fnmatchcase(each, word)}
        for cause, words in causes.items()
    }
    rest = ids.difference(*wanted.values())
    expected = [sorted(rest if causes[cause] == "REST" else own) for cause, own in wanted.items()]
    assert sorted(sorted(each["cases"]) for each in made["defects"]) == sorted(expected)
    assert len({each["id"] for each in made["defects"]}) == len(causes)


@pytest.mark.parametrize(
    ("name", "first", "title"),
    [
        ("two-srsenbs", "S1H-043", "after HandoverCommand and then HandoverCancelAcknowledge"),
        ("srsenb", "HRA-090", "To HandoverRequest with a UE-AMBR of zero, the eNB answers"),
        ("oai", "ICS-073", "crashes after InitialContextSetupRequest with several E-RABs"),
        ("oai", "ICS-094", "The eNB never sends ErrorIndication"),
    ],
)
def test_the_title_names_what_provoked_it(name, first, title):
    (defect,) = [each for each in recorded(name)["defects"] if first in each["cases"]]
    assert title in defect["title"]


def test_an_overload_that_is_ignored_stands_once_in_the_sample():
    defects = load_results(Path(__file__).parents[2] / "reports/sample")["defects"]
    (rules,) = [each["rules"] for each in defects if each["rule"].startswith("OVL-")]
    assert rules == ["OVL-EMERGENCY-ONLY", "OVL-REJECT-DATA"]
