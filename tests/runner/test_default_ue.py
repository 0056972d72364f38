"""The UE and the source cell that the defaults make up, read from the octets that are sent."""

import pytest

from s1tester.cases.filling import ABSENT
from s1tester.cases.model import Message
from s1tester.codec import standard
from s1tester.files.model import parse_model
from s1tester.profile.model import Profile
from s1tester.runner.connections import Connections
from s1tester.runner.defaults import Defaults
from s1tester.runner.device import Device, Setting
from tests.codec.support import S1_SETUP
from tests.codec.test_rrc import NODES, content, their_value
from tests.codec.test_rrc_ues import capability_in, flat, groups_of

SOURCE = "Source-ToTarget-TransparentContainer"
BEARERS = "E-RABToBeSetupListHOReq"


def setting_of(cell="", **more):
    profile = parse_model(f"enb: {{cells: [{{id: 0x19B01, {cell}}}]}}", "lab.yaml", Profile)
    device = Device.from_setup(standard("s1ap").decode(bytes.fromhex(S1_SETUP)))
    return Setting(profile, device, profile.enb.cells[0], "127.0.0.1", **more)


def sent(name, ies=None, setting=None, interface="s1ap", ue=None):
    protocol = standard(interface)
    defaults = Defaults(setting or setting_of(), ue or Connections().create(), None)
    pdu = defaults.build(protocol, Message(interface, name), ies or {})
    return protocol.decode(protocol.encode(pdu))


def preparation(ies=None, setting=None, interface="s1ap"):
    pdu = sent("HandoverRequest", ies, setting, interface)
    on_s1 = interface == "s1ap"
    octets = (
        pdu.get(SOURCE)["rRC-Container"]
        if on_s1
        else pdu.get("UE-ContextInformation")["rRC-Context"]
    )
    return content(their_value(NODES.HandoverPreparationInformation, bytes.fromhex(octets)))


def offering(ciphers, integrity):
    return {"encryptionAlgorithms": ciphers, "integrityProtectionAlgorithms": integrity}


def with_qcis(*qcis, first=5):
    return [
        {"e-RAB-ID": n, "e-RABlevelQosParameters": {"qCI": q}} for n, q in enumerate(qcis, first)
    ]


@pytest.mark.parametrize(
    ("cell", "bands", "earfcn"),
    [
        ("earfcn: 40620", [41], 40620),
        ("band: 7", [7], 3100),
        ("band: 7, earfcn: 300", [7, 1], 3100),
        ("band: 60", [60, 1], 300),
    ],
)
def test_the_profile_gives_the_bands_and_the_source_carrier(cell, bands, earfcn):
    read = preparation(setting=setting_of(cell))
    assert [each["bandEUTRA"] for each in capability_in(read)["supportedBandListEUTRA"]] == bands
    assert read["as-Config"]["sourceDl-CarrierFreq"] == earfcn


def test_the_source_is_on_the_first_trial_band():
    fields = flat(preparation(setting=setting_of(trial_bands=(66, 41))))
    assert (fields["freqBandIndicator-v9e0"], fields["sourceDl-CarrierFreq-v9e0"]) == (66, 66786)


@pytest.mark.parametrize(
    ("cell", "offer", "chosen"),
    [
        ("", offering(["EEA1", "EEA2"], ["EIA1", "EIA2"]), ("eea2", "eia2")),
        ("", offering(["EEA1"], ["EIA3"]), ("eea1", "eia3-v1130")),
        ("", offering([], []), ("eea0", "eia0-v920")),
        ("ciphering: [EEA0], integrity: [EIA0, EIA1]", {}, ("eea0", "eia1")),
        (
            "ciphering: [EEA2], integrity: [EIA0]",
            offering(["EEA3"], ["EIA1"]),
            ("eea3-v1130", "eia1"),
        ),
    ],
)
def test_the_source_uses_algorithms_that_the_ue_offers(cell, offer, chosen):
    on_s1 = preparation({"UESecurityCapabilities": offer}, setting_of(cell))
    context = {"UE-ContextInformation": {"uESecurityCapabilities": offer}}
    for read in (on_s1, preparation(context, setting_of(cell), "x2ap")):
        assert tuple(read["as-Config"]["sourceSecurityAlgorithmConfig"].values()) == chosen


def test_a_voice_bearer_is_on_rlc_um_for_a_ue_with_rohc():
    read = preparation({BEARERS: with_qcis(9, 1)})
    modes = {d["eps-BearerIdentity"]: d["rlc-Config"][0] for d in flat(read)["drb-ToAddModList"]}
    assert modes == {5: "am", 6: "um-Bi-Directional"}
    assert capability_in(read)["profile0x0001-r15"]
    assert {3, 7} <= groups_of(capability_in(read))


DAPS = {SOURCE: {"e-RABInformationList": [{"iE-Extensions": {"DAPSRequestInfo": {}}}]}}
FAST = {"iE-Extensions": {"extended-uEaggregateMaximumBitRateDL": 20 * 10**9}}


@pytest.mark.parametrize(
    ("ies", "release", "sign"),
    [
        ({"SRVCCOperationPossible": "possible"}, 8, "utraFDD"),
        ({"CE-ModeBRestricted": "not-restricted"}, 13, "ce-ModeB-r13"),
        ({"NRUESecurityCapabilities": {}}, 15, "en-DC-r15"),
        ({"uEaggregateMaximumBitrate": FAST}, 15, "en-DC-r15"),
        ({BEARERS: with_qcis(*[9] * 9)}, 15, "extendedNumberOfDRBs-r15"),
        ({BEARERS: with_qcis(1, 1, 2, 3)}, 15, "extendedNumberOfDRBs-r15"),
        ({BEARERS: with_qcis(9, first=1)}, 15, "extendedNumberOfDRBs-r15"),
        (DAPS, 16, "intraFreqDAPS-r16"),
        ({"UESecurityCapabilities": offering(["EEA2"], ["EIA2", "EIA7"])}, 17, "en-DC-r15"),
    ],
)
def test_the_capability_fits_the_request(ies, release, sign):
    capability = capability_in(preparation(ies))
    assert (capability["accessStratumRelease"], sign in capability) == (f"rel{release}", True)
    assert sign not in capability_in(preparation())


def test_a_case_overrides_one_field_and_the_rest_stays():
    config = {"sourceSecurityAlgorithmConfig": {"cipheringAlgorithm": "eea0"}}
    container = {"as-Config": config, "as-Context": ABSENT}
    read = preparation({SOURCE: {"rRC-Container": container}}, setting_of("band: 66"))
    fields = flat(read)
    assert (fields["cipheringAlgorithm"], fields["integrityProtAlgorithm"]) == ("eea0", "eia2")
    assert fields["freqBandIndicator-v9e0"] == capability_in(read)["bandEUTRA-v9e0"] == 66
    assert "as-Context" not in read


@pytest.mark.parametrize(
    ("kind", "whole"), [("ltetoutran", True), ("utrantolte", False), ("gerantolte", False)]
)
def test_only_a_source_of_another_system_gives_no_as_config(kind, whole):
    assert ("as-Config" in preparation({"HandoverType": kind})) == whole


def served_mode(setting):
    pdu = sent("X2SetupRequest", setting=setting, interface="x2ap")
    ((mode, info),) = pdu.get("ServedCells")[0]["servedCellInfo"]["eUTRA-Mode-Info"].items()
    return mode, info | info.get("iE-Extensions", {})


@pytest.mark.parametrize(
    ("earfcn", "mode", "expected"),
    [
        (9820, "fDD", {"dL-EARFCN": 9820, "uL-EARFCN": 27710}),
        (9895, "fDD", {"dL-Transmission-Bandwidth": "bw25"}),
        (66886, "fDD", {"DL-EARFCNExtension": 66886, "UL-EARFCNExtension": 132422}),
        (55990, "tDD", {"eARFCN": 55990, "subframeAssignment": "sa2"}),
    ],
)
def test_x2_setup_serves_the_source_cell(earfcn, mode, expected):
    found, info = served_mode(setting_of(f"earfcn: {earfcn}"))
    assert (found, {name: info[name] for name in expected}) == (mode, expected)


def command(ies=None, setting=None, ue=None):
    container = sent("HandoverCommand", ies, setting, ue=ue).get(
        "Target-ToSource-TransparentContainer"
    )
    return flat(their_value(NODES.HandoverCommand, bytes.fromhex(container["rRC-Container"])))


def test_the_command_takes_the_next_chaining_count_of_a_real_ue():
    class Dialogue:
        kenb = bytes(32)

        def next_hop(self):
            return 5, bytes(32)

    ue = Connections().create()
    ue.dialogue = Dialogue()
    fields = command(setting=setting_of("band: 41"), ue=ue)
    assert (fields["nextHopChainingCount"], fields["subframeAssignment"]) == (5, "sa2")


def test_the_command_follows_the_count_with_which_the_ue_came():
    ue = Connections().create()
    sent("HandoverRequest", {"SecurityContext": {"nextHopChainingCount": 7}}, ue=ue)
    assert command(ue=ue)["nextHopChainingCount"] == 0


def test_the_command_releases_the_drb_of_a_bearer_that_was_not_admitted():
    ue = Connections().create()
    refused = {"E-RABtoReleaseListHOCmd": [{"e-RAB-ID": 6}]}
    ue.source_container = sent("HandoverRequest", {BEARERS: with_qcis(9, 9, 9, first=4)}).get(
        SOURCE
    )
    assert command(refused, ue=ue)["drb-ToReleaseList"] == [3]
    assert "drb-ToReleaseList" not in command(ue=ue)
    ue.source_container = {"rRC-Container": "0f"}
    assert "drb-ToReleaseList" not in command(refused, ue=ue)
