"""Our RRC containers before pycrate's full RRC and Wireshark, and others' before our short one."""

import shutil
import subprocess

import dpkt
import pytest
from pycrate_asn1dir import RRCLTE
from pycrate_core.utils import PycrateErr

from s1tester.codec import CodecError, rrc, standard
from s1tester.codec.bits import UnalignedReader
from s1tester.codec.protocol import rrc_module
from tests.codec.fuzzing import rrc_containers
from tests.codec.support import corpus
from tests.codec.twins import ROUNDS, Twins

s1ap, x2ap = standard("s1ap"), standard("x2ap")
PREPARATION = x2ap.module.type("RRC-Context")
COMMAND = x2ap.module.type("TargeteNBtoSource-eNBTransparentContainer")
CAPABILITY = s1ap.module.type("UERadioCapability")
NODES, RADIO = RRCLTE.EUTRA_InterNodeDefinitions, RRCLTE.EUTRA_RRC_Definitions
SOURCE = {"plmn": "311-280", "tac": 7, "cell": 0x19B01, "eps_bearers": [5, 6]}


def their_value(kind, data):
    """As pycrate reads it. It must write the same bytes, so none was left over."""
    kind.from_uper(data)
    value = kind.get_val()
    assert kind.to_uper(value) == data
    return value


def content(message):
    return message["criticalExtensions"][1][1]


def their_preparation(**changes):
    data = PREPARATION.pack(rrc.handover_preparation(**SOURCE | changes))
    return their_value(NODES.HandoverPreparationInformation, data)


def their_capability(containers):
    (container,) = containers
    assert container["rat-Type"] == "eutra"
    return their_value(RADIO.UE_EUTRA_Capability, container["ueCapabilityRAT-Container"])


def test_the_preparation_says_what_was_asked():
    read = content(their_preparation(band=7, earfcn=3350, pci=44))
    config = read["as-Config"]
    sib1 = config["sourceSystemInformationBlockType1"]
    access = sib1["cellAccessRelatedInfo"]
    assert access["plmn-IdentityList"][0]["plmn-Identity"] == {"mcc": [3, 1, 1], "mnc": [2, 8, 0]}
    assert (access["trackingAreaCode"], access["cellIdentity"]) == ((7, 16), (0x19B01, 28))
    assert (sib1["freqBandIndicator"], config["sourceDl-CarrierFreq"]) == (7, 3350)
    assert read["as-Context"]["reestablishmentInfo"]["sourcePhysCellId"] == 44
    bands = their_capability(read["ue-RadioAccessCapabilityInfo"])["rf-Parameters"]
    assert [band["bandEUTRA"] for band in bands["supportedBandListEUTRA"]] == [7]


@pytest.mark.parametrize(
    ("asked", "bearers"),
    [([], []), ([5, 5, 6], [5, 6]), (range(16), list(range(8))), ([16, 5], [5])],
)
def test_radio_bearers_are_distinct_and_valid(asked, bearers):
    config = content(their_preparation(eps_bearers=asked))["as-Config"]
    drbs = config["sourceRadioResourceConfig"].get("drb-ToAddModList", [])
    assert [drb["eps-BearerIdentity"] for drb in drbs] == bearers
    assert [drb["logicalChannelIdentity"] for drb in drbs] == list(range(3, 3 + len(bearers)))


def test_the_capability_is_consistent():
    capability = their_capability(content(their_preparation())["ue-RadioAccessCapabilityInfo"])
    count = len(capability["rf-Parameters"]["supportedBandListEUTRA"])
    gaps = capability["measParameters"]["bandListEUTRA"]
    assert [len(band["interFreqBandList"]) for band in gaps] == [count] * count
    bitmap = f"{capability['featureGroupIndicators'][0]:032b}"
    groups = {number for number, bit in enumerate(bitmap, 1) if bit == "1"}
    # TS 36.331 table B.1-1: what a group needs, and the groups that need another RAT.
    for group, needs in {3: {7}, 4: {5}, 13: {25}, 17: {5}, 18: {5, 25}, 30: {13}}.items():
        assert group not in groups or needs <= groups
    assert not groups & {8, 9, 10, 11, 12, 15, 19, 22, 23, 24, 26, 27, 32}
    assert {7, 20} <= groups  # RLC UM, and eight bearers


def test_the_command():
    data = COMMAND.pack(rrc.handover_command(pci=503, chaining_count=7))
    inner = content(their_value(NODES.HandoverCommand, data))["handoverCommandMessage"]
    assert inner[0] == "DL-DCCH-Message"
    read = content(inner[1]["message"][1][1])
    assert read["mobilityControlInfo"]["targetPhysCellId"] == 503
    assert read["securityConfigHO"]["handoverType"][1]["nextHopChainingCount"] == 7
    assert COMMAND.expand(data.hex()) == rrc.handover_command(pci=503, chaining_count=7)


def test_extensions_of_sib1_do_not_shift_what_follows():
    message = their_preparation()
    config = content(message)["as-Config"]
    later = {"nonCriticalExtension": {"cellSelectionInfo-v920": {"q-QualMin-r9": -24}}}
    config["sourceSystemInformationBlockType1"]["nonCriticalExtension"] = later
    config["sourceOtherConfig-r9"] = {}
    read = PREPARATION.expand(NODES.HandoverPreparationInformation.to_uper(message).hex())
    assert read["as-Config"]["sourceDl-CarrierFreq"] == 300
    assert read["as-Context"]["reestablishmentInfo"]["sourcePhysCellId"] == 101


def assert_agrees_up_to_the_markers(read, drawn, path):
    if isinstance(read, dict):
        for name in read.keys() - {"..."}:
            if not name.startswith("extension-"):
                assert_agrees_up_to_the_markers(read[name], drawn[name], f"{path}.{name}")
    elif isinstance(read, list):
        for ours, theirs in zip(read, drawn, strict=True):
            assert_agrees_up_to_the_markers(ours, theirs, path)
    else:
        assert read == drawn, path


@pytest.mark.parametrize(
    "other",
    [
        NODES.AS_Config,
        NODES.AS_Context,
        RADIO.RRCConnectionReconfiguration,
        RADIO.UE_EUTRA_Capability,
    ],
    ids=lambda other: other._name,
)
def test_random_values_of_the_latest_release_are_read_by_the_short_schema(other):
    for seed in range(2 * ROUNDS):
        theirs, ours = Twins("rrc", seed, RRCLTE.GLOBAL.MOD, budget=2000).value(other)
        reader = UnalignedReader(other.to_uper(theirs))
        read = rrc_module().type(other._name).decode(reader)
        assert reader.problem == ""
        assert_agrees_up_to_the_markers(read, ours, f"seed {seed}")


def is_wrapped(text):
    theirs = NODES.UERadioAccessCapabilityInformation
    try:
        theirs.from_uper(bytes.fromhex(text))
    except PycrateErr:
        return False
    return theirs.get_val()["criticalExtensions"][0] == "c1"


def test_the_containers_in_the_corpus_decode():
    decoded = 0
    for row in corpus():
        protocol = standard(row["protocol"])
        pdu = protocol.decode(bytes.fromhex(row["hex"]))
        containers = list(rrc_containers(protocol.module.type(pdu.name), pdu.body))
        for kind, text in containers:
            # Some eNBs send a capability without its wrapping, which no decoder reads.
            if kind is CAPABILITY and not is_wrapped(text):
                with pytest.raises(CodecError):
                    kind.expand(text)
            else:
                containers += rrc_containers(kind, kind.expand(text))
                decoded += 1
    assert decoded > 50


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
def test_wireshark_reads_them(tmp_path):
    name = "Source-ToTarget-TransparentContainer"
    source = s1ap.module.type(name).content.blank()
    source["rRC-Container"] = rrc.handover_preparation(**SOURCE)
    target = {"rRC-Container": rrc.handover_command(pci=44)}
    capability = {"ue-CapabilityRAT-ContainerList": rrc.capability_list([7])}
    pdus = [
        s1ap.build("HandoverRequest", {"HandoverType": "intralte", name: source}),
        s1ap.build(
            "HandoverCommand",
            {"HandoverType": "intralte", "Target-ToSource-TransparentContainer": target},
        ),
        s1ap.build("UECapabilityInfoIndication", {"UERadioCapability": capability}),
    ]
    with (tmp_path / "rrc.pcap").open("wb") as file:
        capture = dpkt.pcap.Writer(file, linktype=147)
        for pdu in pdus:
            capture.writepkt(s1ap.encode(pdu), ts=0)
    fields = ["sourcePhysCellId", "targetPhysCellId", "ue_Category"]
    fields = [*(f"lte-rrc.{field}" for field in fields), "_ws.malformed", "_ws.expert.message"]
    command = ["tshark", "-r", tmp_path / "rrc.pcap", "-T", "fields", *(f"-e{f}" for f in fields)]
    command += ["-o", 'uat:user_dlts:"User 0 (DLT=147)","s1ap","0","","0",""']
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert [line.split("\t") for line in output.splitlines()] == [
        ["101", "", "3", "", ""],
        ["", "44", "", "", ""],
        ["", "", "3", "", ""],
    ]
