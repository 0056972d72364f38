"""A profile that takes its UE from a capture."""

import pytest

from s1tester.codec import rrc, standard
from s1tester.codec.protocol import rrc_module
from s1tester.codec.rrc import Ability
from s1tester.errors import InputError
from s1tester.jobs.lab import lab_from
from tests.audit import wire
from tests.codec.test_rrc import NODES, PREPARATION, RADIO, content, their_value
from tests.codec.test_rrc_ues import capability_in, flat
from tests.runner.test_default_ue import (
    BEARERS,
    SOURCE,
    offering,
    preparation,
    sent,
    served_mode,
    setting_of,
    with_qcis,
)


def real_capability():
    """Of Release 17, with an extension that our schema leaves unread."""
    ours = rrc.capability_list([38, 66], [Ability.CONDITIONAL_HANDOVER])[0]
    octets = rrc_module().type("UE-CapabilityRAT-Container").members["ueCapabilityRAT-Container"]
    value = link = their_value(
        RADIO.UE_EUTRA_Capability, octets.type.pack(ours["ueCapabilityRAT-Container"])
    )
    while "nonCriticalExtension" in link:
        link = link["nonCriticalExtension"]
    link["nonCriticalExtension"] = {"mac-Parameters-v1630": {}} | {
        f"{mode}-Add-UE-EUTRA-Capabilities-v1630": {"measParameters-v1630": {}}
        for mode in ("fdd", "tdd")
    }
    return RADIO.UE_EUTRA_Capability.to_uper(value)


OCTETS = real_capability()
LISTED = [{"rat-Type": "eutra", "ueCapabilityRAT-Container": OCTETS.hex()}]


def real_container():
    ours = rrc.handover_preparation(plmn="999-99", tac=9, cell=9, eps_bearers=[7], band=38, pci=333)
    ours["ue-RadioAccessCapabilityInfo"] = LISTED
    message = their_value(NODES.HandoverPreparationInformation, PREPARATION.pack(ours))
    config = content(message)["as-Config"]
    config["sourceUE-Identity"] = (0x4711, 16)
    config["sourceRadioResourceConfig"]["rlf-TimersAndConstants-r9"] = ("release", 0)
    nr = (
        "measObjectNR-r15",
        {"carrierFreq-r15": 1, "rs-ConfigSSB-r15": SSB, "quantityConfigSet-r15": 1},
    )
    config["sourceMeasConfig"] = {"measObjectToAddModList": [{"measObjectId": 1, "measObject": nr}]}
    return NODES.HandoverPreparationInformation.to_uper(message).hex()


SSB = {
    "measTimingConfig-r15": {"periodicityAndOffset-r15": ("sf5-r15", 0), "ssb-Duration-r15": "sf1"},
    "subcarrierSpacingSSB-r15": "kHz15",
}


def octets_of(interface, name, ies):
    return interface, standard(interface).encode(sent(name, ies, interface=interface))


INDICATION = octets_of(
    "s1ap",
    "UECapabilityInfoIndication",
    {"UERadioCapability": {"ue-CapabilityRAT-ContainerList": LISTED}},
)
UNWRAPPED = octets_of("s1ap", "InitialContextSetupRequest", {"UERadioCapability": OCTETS.hex()})
REQUIRED = octets_of("s1ap", "HandoverRequired", {SOURCE: {"rRC-Container": real_container()}})
DAMAGED = octets_of("s1ap", "HandoverRequest", {SOURCE: {"rRC-Container": "0f"}})
ON_X2 = octets_of(
    "x2ap", "HandoverRequest", {"UE-ContextInformation": {"rRC-Context": real_container()}}
)


def load(folder, *messages, cell=""):
    records = []
    for tsn, (interface, octets) in enumerate(messages):
        protocol = standard(interface)
        chunk = wire.data(tsn, octets, ppid=protocol.ppid)
        records += [
            wire.pcap_record(tsn, wire.packet(wire.ENB, ("10.0.0.1", protocol.port), chunk))
        ]
    if messages:
        (folder / "ue.pcap").write_bytes(wire.pcap_header() + b"".join(records))
    (folder / "lab.yaml").write_text(
        f"enb: {{cells: [{{id: 1, {cell}}}]}}\nue:\n  capture: ue.pcap\n"
    )
    return setting_of(cell, captured=lab_from(folder / "lab.yaml").captured)


@pytest.mark.parametrize("message", [INDICATION, UNWRAPPED], ids=["indication", "unwrapped"])
def test_a_capability_alone_is_sent_whole_from_a_cell_on_its_band(tmp_path, message):
    setting = load(tmp_path, DAMAGED, message)
    read = preparation({"SRVCCOperationPossible": "possible"}, setting)
    assert [each["ueCapabilityRAT-Container"] for each in read["ue-RadioAccessCapabilityInfo"]] == [
        OCTETS
    ]
    assert flat(read)["freqBandIndicator"] == 38
    stored = sent("DownlinkNASTransport", {"UERadioCapability": {}}, setting).get(
        "UERadioCapability"
    )
    expanded = standard("s1ap").module.type("UERadioCapability").expand(stored)
    assert expanded["ue-CapabilityRAT-ContainerList"] == LISTED


@pytest.mark.parametrize("messages", [(INDICATION, REQUIRED), (ON_X2,)], ids=["s1", "x2"])
@pytest.mark.parametrize(
    "given", [{}, {"as-Config": {"antennaInfoCommon": {}}}], ids=["whole", "set"]
)
def test_a_container_keeps_all_but_what_the_message_states(tmp_path, messages, given):
    setting = load(tmp_path, *messages)
    ies = {BEARERS: with_qcis(9, 1), "UESecurityCapabilities": offering(["EEA1"], ["EIA1"])}
    fields = flat(preparation(ies | ({SOURCE: {"rRC-Container": given}} if given else {}), setting))
    assert fields["ueCapabilityRAT-Container"] == OCTETS
    assert (fields["sourceUE-Identity"], fields["sourcePhysCellId"]) == ((0x4711, 16), 333)
    assert (fields["carrierFreq-r15"], fields["rlf-TimersAndConstants-r9"][0]) == (1, "release")
    assert [drb["eps-BearerIdentity"] for drb in fields["drb-ToAddModList"]] == [5, 6]
    assert (fields["cipheringAlgorithm"], fields["cellIdentity"][0]) == ("eea1", 0x19C01)


def test_on_x2_the_source_is_the_cell_of_x2_setup(tmp_path):
    setting = load(tmp_path, REQUIRED)
    fields = flat(preparation(setting=setting, interface="x2ap"))
    assert fields["sourcePhysCellId"] == setting.neighbour.pci
    assert served_mode(setting)[1]["eARFCN"] == fields["sourceDl-CarrierFreq"] == 38000


def test_a_case_can_set_a_field_inside_the_capability(tmp_path):
    listed = [{"ueCapabilityRAT-Container": {"ue-Category": 5}}]
    ies = {SOURCE: {"rRC-Container": {"ue-RadioAccessCapabilityInfo": listed}}}
    capability = capability_in(preparation(ies, load(tmp_path, INDICATION)))
    assert (capability["ue-Category"], capability["cho-r16"]) == (5, "supported")


@pytest.mark.parametrize(
    ("messages", "cell", "cause"),
    [
        ((), "", "cannot be read: No such file"),
        ((DAMAGED,), "", "has no readable E-UTRA capability"),
        ((REQUIRED,), "band: 7", "no UE in it has a band of enb.cells (7), only 38, 66"),
    ],
)
def test_a_capture_that_does_not_serve_is_named_with_its_line(tmp_path, messages, cell, cause):
    with pytest.raises(InputError) as raised:
        load(tmp_path, *messages, cell=cell)
    assert f"lab.yaml:3: ue.capture: {tmp_path / 'ue.pcap'}: {cause}" in str(raised.value)
