"""NAS and RRC, decoded in a message's tree."""

import re

from s1tester import api
from s1tester.nas.describe import describe
from s1tester.nas.layout import outline
from s1tester.nas.messages import _catalogue
from s1tester.report.tree import shown_ies, tree


def test_the_outline_of_every_nas_message_agrees_with_pycrate():
    for name, kind in _catalogue().by_name.items():
        message = kind()
        for ie in message._content[1:]:
            ie.set_trans(False)
        found = outline(message.to_bytes())
        names = [ie._name for ie in message._content[1:] if ie._name != "spare"]
        assert (found.name, found.problem) == (name, "")
        assert [each.name for each in found.elements] == names


def test_nas_is_read_under_the_null_cipher_and_not_under_another():
    response = "0756082926102143658709"
    assert describe(bytes.fromhex("270000000003" + response))["ID"] == "IMSI 262011234567890"
    assert "ciphered" in describe(bytes.fromhex("270000000003a1b2c3"))["message"]
    assert describe(bytes.fromhex(response[:-2]))["does not decode"] == "ID is cut short or missing"
    assert describe(bytes.fromhex("07440f"))["EMMCause"].startswith("#15 No Suitable Cells")


def test_the_field_at_fault_is_marked_inside_the_rrc_command(tmp_path):
    folder, fault = "testcases/handover-resource-allocation", "hra-command-wrong-ncc"
    run = api.run(folder, only="HRA-052/0", sim_fault=fault, out=tmp_path)
    for results in run, api.audit(tmp_path / "trace.pcapng"):
        case = next(c.data for c in results.cases if c.verdict == "fail" and c.data["events"])
        drawn = tree(case["events"][case["findings"][0]["event"]], case["findings"][:1])
        assert re.search(r'<p class="mismatch fail">nextHopChainingCount <b>\d</b>', drawn)
    request = next(e for e in case["events"] if e["name"] == "HandoverRequest")
    rrc = shown_ies(request)["Source-ToTarget-TransparentContainer"]["rRC-Container"]
    assert rrc["ue-RadioAccessCapabilityInfo"][0]["ueCapabilityRAT-Container"]["ue-Category"] == 3
