"""The containers for every band and ability, before pycrate's full RRC and Wireshark."""

import shutil
import subprocess

import dpkt
import pytest

from s1tester.codec import rrc
from s1tester.codec.bands import BANDS, carrier
from s1tester.codec.rrc import Ability
from tests.codec.test_rrc import (
    COMMAND,
    NODES,
    PREPARATION,
    RADIO,
    SOURCE,
    content,
    s1ap,
    their_preparation,
    their_value,
)


def flat(value):
    """Every field of pycrate's value by its name, through choices and contained encodings."""
    found = {}
    if isinstance(value, dict):
        for name, each in value.items():
            found |= flat(each) | {name: each}
    elif isinstance(value, list | tuple):
        for each in value:
            found |= flat(each)
    return found


def capability_in(preparation):
    octets = preparation["ue-RadioAccessCapabilityInfo"][0]["ueCapabilityRAT-Container"]
    return flat(their_value(RADIO.UE_EUTRA_Capability, octets))


def groups_of(capability):
    bitmap = f"{capability['featureGroupIndicators'][0]:032b}"
    return {number for number, bit in enumerate(bitmap, 1) if bit == "1"}


@pytest.mark.parametrize("number", [n for n, b in BANDS.items() if b.duplex != "downlink-only"])
def test_the_source_and_the_ue_are_on_the_band(number):
    read = content(their_preparation(band=number))
    fields, capability, band = flat(read), capability_in(read), BANDS[number]
    earfcn = fields.get("sourceDl-CarrierFreq-v9e0", fields["sourceDl-CarrierFreq"])
    assert earfcn in band.earfcns
    assert fields["sourceDl-CarrierFreq"] == min(earfcn, 65535)
    assert fields["freqBandIndicator"] == capability["bandEUTRA"] == min(number, 64)
    high = number if number > 64 else None
    assert fields.get("freqBandIndicator-v9e0") == capability.get("bandEUTRA-v9e0") == high
    assert capability["accessStratumRelease"] == ("rel9" if high else "rel8")
    assert "nonCriticalExtension" not in read["as-Config"]["sourceSystemInformationBlockType1"]
    tdd = band.duplex == "tdd"
    assert ("tdd-Config" in fields, "tdd-AckNackFeedbackMode" in fields) == (tdd, tdd)
    assert (30 in groups_of(capability)) == tdd
    assert int(fields["dl-Bandwidth"][1:]) <= max(len(band.earfcns) // 2, 15)


def test_a_tdd_ue_reports_in_uplink_subframes():
    fields = flat(their_preparation(band=41))
    assert fields["subframeAssignment"] == "sa2"
    # TS 36.213 tables 7.2.2-1C and 10.1.5-1 give the offsets.
    assert {fields["cqi-pmi-ConfigIndex"] - 36, fields["sr-ConfigIndex"] - 15} <= {2, 7}


def test_high_and_low_bands_are_read_back_in_order():
    bands = [66, 7, 71, 41]
    octets = PREPARATION.pack(rrc.handover_preparation(**SOURCE, bands=bands, earfcn=66886))
    read = PREPARATION.expand(octets.hex())
    assert rrc.bands_of(read["ue-RadioAccessCapabilityInfo"]) == bands
    assert rrc.source_carrier(read) == carrier(66, 66886)


def test_a_band_that_the_table_lacks():
    read = PREPARATION.expand(PREPARATION.pack(rrc.handover_preparation(**SOURCE, band=200)).hex())
    assert rrc.bands_of(read["ue-RadioAccessCapabilityInfo"]) == [200, 1]
    assert rrc.source_carrier(read).band == 1


SIGNS = {
    Ability.OTHER_RATS: "utraFDD",
    Ability.CSG: "intraFreqSI-AcquisitionForHO-r9",
    Ability.MDT: "loggedMeasurementsIdle-r10",
    Ability.PROSE: "discSupportedBands-r12",
    Ability.CE_MODE_A: "ce-ModeA-r13",
    Ability.CE_MODE_B: "ce-ModeB-r13",
    Ability.V2X: "v2x-FreqBandEUTRA-r14",
    Ability.NR: "en-DC-r15",
    Ability.AERIAL: "heightMeas-r15",
    Ability.MANY_BEARERS: "extendedNumberOfDRBs-r15",
    Ability.DAPS: "intraFreqDAPS-r16",
    Ability.CONDITIONAL_HANDOVER: "cho-r16",
    Ability.ETHERNET: "ehc-r16",
    Ability.USER_PLANE_INTEGRITY: "pdcp-ParametersNR-r15",
}


@pytest.mark.parametrize("ability", Ability, ids=lambda each: each.name)
def test_an_ability_shows_in_a_capability_of_its_release(ability):
    capability = capability_in(content(their_preparation(bands=[7, 41], abilities=[ability])))
    assert capability["accessStratumRelease"] == f"rel{ability.release}"
    assert ability not in SIGNS or SIGNS[ability] in capability
    assert capability["profile0x0001-r15"] == (ability == Ability.ROHC)
    assert ({8, 9, 22, 23, 27} <= groups_of(capability)) == (ability == Ability.OTHER_RATS)


def test_voice_is_on_rlc_um():
    (data, voice) = flat(their_preparation(qcis={5: 9, 6: 1}))["drb-ToAddModList"]
    assert (data["rlc-Config"][0], voice["rlc-Config"][0]) == ("am", "um-Bi-Directional")
    assert voice["pdcp-Config"].keys() & {"rlc-UM", "rlc-AM"} == {"rlc-UM"}


def test_more_than_eight_bearers_are_in_the_list_of_release_15():
    fields = flat(their_preparation(eps_bearers=range(1, 16)))
    drbs = fields["drb-ToAddModList-r15"]
    channels = [d.get("logicalChannelIdentity-r15", d["logicalChannelIdentity"]) for d in drbs]
    assert channels == [*range(3, 11), *range(32, 39)]
    assert fields["ue-ConfigRelease-r9"] == "rel15"


@pytest.mark.parametrize(
    ("named", "earfcn"),
    [
        ({}, None),
        ({"carrierFreq": {"dl-CarrierFreq": 0}}, 0),
        ({"carrierFreq-v9e0": {"dl-CarrierFreq-v9e0": 66886}}, 66886),
        (
            {"carrierFreq-v9e0": {"dl-CarrierFreq-v9e0": 66886}, "drb-ContinueROHC-r11": "true"},
            66886,
        ),
    ],
)
def test_the_carrier_of_a_command_that_pycrate_wrote(named, earfcn):
    message = their_value(NODES.HandoverCommand, COMMAND.pack(rrc.handover_command(pci=1)))
    flat(message)["mobilityControlInfo"].update(named)
    octets = NODES.HandoverCommand.to_uper(message)
    read = COMMAND.expand(octets.hex())
    assert rrc.target_carrier(read) == earfcn
    assert COMMAND.pack(read) == octets


@pytest.mark.parametrize(
    ("count", "name"), [(2, "drb-ToReleaseList"), (12, "drb-ToReleaseList-r15")]
)
def test_a_tdd_command_that_releases_bearers(count, name):
    drbs = list(range(1, count + 1))
    command = rrc.handover_command(pci=1, tdd=True, released_drbs=drbs)
    fields = flat(their_value(NODES.HandoverCommand, COMMAND.pack(command)))
    assert (fields[name], fields["subframeAssignment"]) == (drbs, "sa2")


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
def test_wireshark_reads_every_band_and_ability(tmp_path):
    sources = [{"band": number} for number in BANDS]
    sources += [{"bands": [66, 7], "abilities": [each]} for each in Ability]
    sources += [{"band": 41, "abilities": [*Ability], "eps_bearers": range(1, 16), "qcis": {6: 1}}]
    name = "Source-ToTarget-TransparentContainer"
    with (tmp_path / "rrc.pcap").open("wb") as file:
        capture = dpkt.pcap.Writer(file, linktype=147)
        for source in sources:
            container = s1ap.module.type(name).content.blank()
            container["rRC-Container"] = rrc.handover_preparation(**SOURCE | source)
            pdu = s1ap.build("HandoverRequest", {"HandoverType": "intralte", name: container})
            capture.writepkt(s1ap.encode(pdu), ts=0)
    fields = ["lte-rrc.sourcePhysCellId", "lte-rrc.bandEUTRA_v9e0", "_ws.malformed"]
    command = ["tshark", "-r", tmp_path / "rrc.pcap", "-T", "fields", *(f"-e{f}" for f in fields)]
    command += ["-e_ws.expert.message"]
    command += ["-o", 'uat:user_dlts:"User 0 (DLT=147)","s1ap","0","","0",""']
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    first_bands = (source.get("band", 66) for source in sources)
    assert [line.split("\t") for line in output.splitlines()] == [
        ["101", str(band) if band > 64 else "", "", ""] for band in first_bands
    ]
