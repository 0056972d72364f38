"""Whole PDUs: what real eNBs get wrong, what later releases add, and damage on purpose."""

import pytest

from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Field, standard
from s1tester.codec.containers import plain
from tests.codec.support import (
    S1_SETUP,
    ie,
    message,
    problems_of,
    read,
    through_json,
    with_length,
    written,
)

s1ap = standard("s1ap")
GLOBAL_ID, DRX = ie(59, "0000f110000019b0"), ie(137, "40", 1)


def kept(data):
    """Decode, and see that nothing is lost."""
    pdu = s1ap.decode(data)
    assert s1ap.encode(pdu) == through_json(s1ap, pdu) == data
    return pdu


def test_plain_values():
    assert kept(bytes.fromhex(S1_SETUP)).ies == {
        "Global-ENB-ID": {"pLMNidentity": "001-01", "eNB-ID": {"macroENB-ID": 411}},
        "eNBname": "srsenb01",
        "SupportedTAs": [{"tAC": 7, "broadcastPLMNs": ["001-01"]}],
        "DefaultPagingDRX": "v128",
    }


@pytest.mark.parametrize(("encoding", "name"), [("0100615f62", "a_b"), ("8003616263", "abc")])
def test_a_bad_name_is_one_problem(encoding, name):
    pdu = kept(message(17, GLOBAL_ID, ie(60, encoding), DRX))
    assert (pdu.get("eNBname"), pdu.get("DefaultPagingDRX")) == (name, "v128")
    assert [problem.split(":")[0] for problem in problems_of(pdu)] == ["eNBname"]


def test_an_ie_that_does_not_belong_is_kept_as_bytes():
    pdu = kept(message(17, GLOBAL_ID, ie(44, "0102", 2), DRX))
    assert (pdu.fields[1].criticality, pdu.fields[1].spec) == ("notify", None)
    assert (pdu.ies["id-44"], problems_of(pdu)) == ("0102", [])


def test_a_surplus_octet_names_its_ie_and_the_rest_is_read():
    pdu = kept(message(13, bytes.fromhex("00080003000200"), ie(26, "020741")))
    assert problems_of(pdu) == ["eNB-UE-S1AP-ID: 1 surplus octet after the value"]
    assert pdu.ies == {"eNB-UE-S1AP-ID": 2, "NAS-PDU": "0741"}


def test_an_ie_that_cannot_be_read_spoils_no_other():
    pdu = kept(message(17, ie(59, "0000f1"), DRX))
    assert problems_of(pdu) == ["Global-ENB-ID: pLMNidentity: the data ends too early"]
    assert (pdu.get("Global-ENB-ID"), pdu.get("DefaultPagingDRX")) == (None, "v128")


@pytest.mark.parametrize(
    "size", [0, 127, 128, 2217, 16370, 16382, 16383, 16384, 16385, 32768, 65536, 81920, 200_000]
)
def test_fragments(size):
    octets = bytes(range(251)) * (size // 251) + bytes(size % 251)
    data = message(22, ie(74, with_length(octets), 1))
    pdu = kept(data)
    assert (pdu.get("UERadioCapability"), problems_of(pdu)) == (octets.hex(), [])


@pytest.mark.parametrize("blocks", [1, 2])
def test_the_longest_bit_string(blocks):
    bitmap = bytes(range(256)) * 32
    extension = ie(219, (b"\xc4" + bitmap) * blocks + b"\0", 1)
    kind = s1ap.module.type("Bearers-SubjectToStatusTransfer-Item")
    value = kind.blank() | {
        "iE-Extensions": {"ReceiveStatusOfULPDCPSDUsPDCP-SNlength18": bitmap.hex() * blocks}
    }
    assert written(kind, value).endswith(extension.hex())
    assert plain(read(kind, written(kind, value))[0]) == value


def test_the_longest_list():
    areas = {"emergencyAreaIDList": [f"{number:06x}" for number in range(65535)]}
    data = s1ap.encode(s1ap.build("KillRequest", {"WarningAreaList": areas}))
    assert s1ap.decode(data).ies == {"WarningAreaList": areas}


@pytest.mark.parametrize(("code", "kind"), [(200, 0), (15, 1)])
def test_an_unknown_procedure_or_outcome_is_kept(code, kind):
    pdu = kept(message(code, DRX, kind=kind))
    assert (pdu.name, pdu.code, pdu.ies, pdu.problem) == (UNKNOWN_MESSAGE, code, {}, "")


def test_additions_to_a_message_are_kept():
    pdu = kept(b"\0\x11\0" + with_length(b"\x80\0\x01" + DRX + bytes.fromhex("0101ab")))
    assert (pdu.body["..."], pdu.problem) == (["ab"], "")


def test_an_unknown_extension_ie_is_kept():
    pdu = kept(message(13, ie(67, bytes.fromhex("4000f11000070000") + ie(60000, "ab", 1))))
    assert (pdu.ies["TAI"]["iE-Extensions"], problems_of(pdu)) == ({"id-60000": "ab"}, [])


@pytest.mark.parametrize("identifier", ["1.3.6.1.4.1.70000", "2.999.1"])
def test_a_private_message(identifier):
    private = [{"id": {"global": identifier}, "criticality": "ignore", "value": "ab"}]
    data = s1ap.encode(s1ap.from_json({"message": "PrivateMessage", "privateIEs": private}))
    assert kept(data).ies == {"privateIEs": private}


def test_surplus_octets_around_the_ies():
    assert kept(message(17, DRX) + b"\0").problem == "surplus octets after the PDU"
    assert kept(message(17, DRX + b"\0")).problem == "surplus octets after the last IE"


def test_a_pdu_that_is_cut_short_anywhere_is_refused():
    data = bytes.fromhex(S1_SETUP)
    for length in range(len(data)):
        with pytest.raises(CodecError, match="ends too early"):
            s1ap.decode(data[:length])


@pytest.mark.parametrize(
    "data", ["60110003000000", "0011c003000000", "001100c500", "00110008000001" + "0089c00140"]
)
def test_a_pdu_with_no_valid_frame_is_refused(data):
    with pytest.raises(CodecError):
        s1ap.decode(bytes.fromhex(data))


def test_damage_on_purpose():
    ies = {
        "DefaultPagingDRX": "v128",
        "Global-ENB-ID": kept(message(17, GLOBAL_ID)).ies["Global-ENB-ID"],
    }
    pdu = s1ap.build("S1SetupRequest", ies)
    assert s1ap.encode(pdu) == message(17, GLOBAL_ID, DRX)
    identity, drx = pdu.fields
    drx.criticality = "notify"
    pdu.fields[:] = [drx, identity, identity, Field(999, "reject", raw=b"\x01")]
    data = s1ap.encode(pdu)
    assert data == message(17, ie(137, "40", 2), GLOBAL_ID, GLOBAL_ID, ie(999, "01"))
    assert list(kept(data).ies) == [
        "DefaultPagingDRX",
        "Global-ENB-ID",
        "Global-ENB-ID#2",
        "id-999",
    ]


@pytest.mark.parametrize("cell", [0, 0xFFFFFFF])
def test_the_transparent_container_is_opened_only_for_an_enb(cell):
    name = "Source-ToTarget-TransparentContainer"
    target = {"pLMNidentity": "311-280", "cell-ID": cell}
    container = s1ap.module.type(name).content.blank() | {"targetCell-ID": target}

    def received(handover_type):
        ies = {"HandoverType": handover_type, name: container}
        return kept(s1ap.encode(s1ap.build("HandoverRequired", ies))).get(name)

    assert received("intralte") == container
    assert received("ltetoutran") == s1ap.module.type(name).pack(container).hex()


def test_a_broken_transparent_container_is_a_problem():
    pdu = kept(message(1, ie(123, "0100"), kind=1))
    assert "the container does not decode" in pdu.fields[0].problem
