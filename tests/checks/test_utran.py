"""The outline reader of the container for UTRAN, against pycrate's RANAP."""

import random

import pytest

from s1tester.checks.syntax import check_syntax
from s1tester.codec import Protocol

S1AP = Protocol("s1ap")
ONE_CELL = bytes.fromhex("000000f1100019b011000007")
OTHER_EXTENSION = {"id": 999, "criticality": "ignore", "extensionValue": ("_unk_004", b"\x01\x02")}


def history(octets=ONE_CELL):
    value = ("UE-History-Information", octets)
    return {"id": 200, "criticality": "ignore", "extensionValue": value}


def some_of(dice, fields):
    return {name: value for name, value in fields.items() if dice.random() < 0.5}


def channel(dice):
    ids = {name: dice.randrange(256) for name in ("dCH-ID", "dSCH-ID", "uSCH-ID")}
    return some_of(dice, ids | {"iE-Extensions": [OTHER_EXTENSION]})


def container(extensions, seed=0):
    from pycrate_asn1dir.RANAP import RANAP_IEs

    dice = random.Random(seed)
    mapping = [
        {"rAB-ID": (5, 8), "trCH-ID-List": [channel(dice) for _ in range(dice.randint(1, 7))]}
        | some_of(dice, {"iE-Extensions": [OTHER_EXTENSION]})
        for _ in range(dice.randint(1, 3))
    ]
    optional = {
        "chosenIntegrityProtectionAlgorithm": dice.randrange(16),
        "integrityProtectionKey": (dice.getrandbits(128), 128),
        "chosenEncryptionAlgorithForSignalling": dice.randrange(16),
        "cipheringKey": (dice.getrandbits(128), 128),
        "chosenEncryptionAlgorithForCS": dice.randrange(16),
        "chosenEncryptionAlgorithForPS": dice.randrange(16),
        "d-RNTI": dice.getrandbits(dice.randint(1, 20)),
        "targetCellId": dice.getrandbits(dice.randint(1, 28)),
        "rAB-TrCH-Mapping": mapping,
    }
    value = some_of(dice, optional) | {
        "rRC-Container": dice.randbytes(dice.randint(1, 300)),
        "numberOfIuInstances": dice.randint(1, 2),
        "relocationType": dice.choice(["ue-involved", "ue-not-involved"]),
    }
    value |= {"iE-Extensions": extensions} if extensions else {}
    return RANAP_IEs.SourceRNC_ToTargetRNC_TransparentContainer.to_aper(value)


def faults_in(octets, handover_type="ltetoutran"):
    ies = {
        "MME-UE-S1AP-ID": 1,
        "eNB-UE-S1AP-ID": 2,
        "HandoverType": handover_type,
        "Cause": "radioNetwork/time-critical-handover",
        "TargetID": {"targetRNC-ID": {"lAI": {"pLMNidentity": "001-01", "lAC": 1}, "rNC-ID": 1}},
        "Source-ToTarget-TransparentContainer": octets.hex(),
    }
    pdu = S1AP.decode(S1AP.encode(S1AP.build("HandoverRequired", ies)))
    return [breach.summary.partition("for UTRAN ")[2] for breach in check_syntax(S1AP, pdu)]


def test_the_history_is_found_behind_any_other_fields():
    for seed in range(150):
        assert faults_in(container([OTHER_EXTENSION, history()], seed)) == [], seed


@pytest.mark.parametrize("extensions", [[], [OTHER_EXTENSION]])
def test_a_missing_history_is_a_breach(extensions):
    assert faults_in(container(extensions)) == ["lacks UE History Information"]


@pytest.mark.parametrize("octets", [ONE_CELL[:-2], ONE_CELL + b"\0"])
def test_a_bad_history_is_a_breach(octets):
    [fault] = faults_in(container([history(octets)]))
    assert fault == "has a UE History Information that does not decode"


def test_a_cut_or_overlong_container_is_a_breach():
    whole = container([history()])
    for octets in [*(whole[:length] for length in range(1, len(whole))), whole + b"\0"]:
        assert faults_in(octets) == ["is not an RNC's"]


def test_additions_of_a_later_release_are_passed_over():
    whole = container([history()])
    assert faults_in(bytes([whole[0] | 0x80]) + whole[1:] + bytes.fromhex("0101ff")) == []


def test_other_systems_are_not_looked_into():
    assert faults_in(b"\x13", "ltetogeran") == []
