"""Value forms and constraints, against encodings worked out by hand from X.691."""

import pytest

from s1tester.codec import CodecError, standard
from s1tester.codec.notation import parse_hex
from tests.codec.support import read, written

s1ap = standard("s1ap").module.type
IPV6 = "20010db8000000000000000000000001"


@pytest.mark.parametrize(
    ("name", "value", "encoding"),
    [
        ("PLMNidentity", "001-01", "00f110"),
        ("PLMNidentity", "311-280", "132108"),
        ("PLMNidentity", "540-01", "45f010"),
        ("PLMNidentity", "540-001", "450010"),
        ("PLMNidentity", "0xffffff", "ffffff"),
        ("TransportLayerAddress", "10.0.0.1", "0f800a000001"),
        ("TransportLayerAddress", "2001:db8::1", "3f80" + IPV6),
        ("TransportLayerAddress", "10.0.0.1+2001:db8::1", "4f800a000001" + IPV6),
        ("TransportLayerAddress", "a0/3", "0100a0"),
        ("TransportLayerAddress", "00" * 21 + "/168", "8080a8" + "00" * 21),
        ("ENB-ID", {"macroENB-ID": 0}, "00000000"),
        ("ENB-ID", {"homeENB-ID": 0xFFFFFFF}, "40fffffff0"),
        ("ENB-ID", {"short-macroENB-ID": 1}, "8003000040"),
        ("ENB-ID", {"extension-5": "abcd"}, "8502abcd"),
        ("ENB-ID", {"extension-64": "00"}, "c001400100"),
        ("ENB-UE-S1AP-ID", 0, "0000"),
        ("ENB-UE-S1AP-ID", 0xFFFFFF, "80ffffff"),
        ("MME-UE-S1AP-ID", 0xFFFFFFFF, "c0ffffffff"),
        ("E-RAB-ID", 15, "78"),
        ("E-RAB-ID", 16, "800110"),
        ("ExpectedActivityPeriod", 40, "1380"),
        ("ExpectedActivityPeriod", 35, "800123"),
        ("EncryptionAlgorithms", ["EEA1", "EEA3"], "500000"),
        ("EncryptionAlgorithms", [], "000000"),
        ("EncryptionAlgorithms", "ffffff", "8018ffffff"),
        ("ENBname", "a" * 150, "4a80" + "61" * 150),
        ("ENBname", "a" * 151, "808097" + "61" * 151),
        ("PagingDRX", "v128", "40"),
        ("PagingDRX", "extension-2", "82"),
        ("Cause", "misc/unknown-PLMN", "45"),
        ("Cause", "misc/extension-1", "4810"),
        ("Cause", "extension-0/00", "800100"),
        ("TAI", {"pLMNidentity": "001-01", "tAC": 7, "...": [None, "ab"]}, "8000f1100007028001ab"),
    ],
)
def test_a_value_and_its_encoding(name, value, encoding):
    assert written(s1ap(name), value) == encoding
    assert read(s1ap(name), encoding) == (value, "")


@pytest.mark.parametrize(
    ("name", "encoding", "problem"),
    [
        ("ENB-UE-S1AP-ID", "c001000000", "the value 16777216 is outside 0..16777215"),
        ("ENB-UE-S1AP-ID", "c000000001", "an integer of 4 octets"),
        ("E-RAB-ID", "800105", "marked as beyond the root"),
        ("ExpectedActivityPeriod", "1100", "the value 35 is not among those allowed"),
        ("ExpectedActivityPeriod", "7f80", "the value 256 is"),
        ("TrafficLoadReductionIndication", "fe", "the value 128 is outside 1..99"),
        ("TransportLayerAddress", "80200a000001", "marked as beyond the root"),
        ("TransportLayerAddress", "5380" + "00" * 21, "168 is outside 1..160"),
        ("ENBname", "4b00" + "61" * 151, "151 is outside 1..150"),
        ("ENBname", "800161", "marked as beyond the root"),
        ("ENBname", "0000e9", "is not a character of PrintableString"),
        ("IMSI", "c0" + "00" * 9, "the length 9 is outside 3..8"),
        ("BPLMNs", "c0" + "00f110" * 7, "the number of items 7 is outside 1..6"),
        ("ENB-ID", "800400004000", "1 surplus octet"),
    ],
)
def test_a_breach_is_read_and_named(name, encoding, problem):
    assert problem in read(s1ap(name), encoding)[1]


def test_an_integer_in_too_many_octets_is_tolerated():
    assert read(s1ap("ENB-UE-S1AP-ID"), "80000001") == (1, "")


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("QCI", 256, "outside 0..255"),
        ("QCI", True, "expected a whole number"),
        ("TAC", 65536, "outside 0..65535"),
        ("CellIdentity", -1, "outside 0..268435455"),
        ("PLMNidentity", "00101", "write MCC-MNC"),
        ("PLMNidentity", "0x00f1", "the length 2 is not 3"),
        ("TransportLayerAddress", "10.0.0", "not an IPv4 address"),
        ("TransportLayerAddress", "01/4", "bits beyond its length"),
        ("TransportLayerAddress", "/-3", "do not hold"),
        ("EncryptionAlgorithms", ["EEA0"], "has no bit"),
        ("ENBname", "\u20ac", "not a character|does not fit"),
        ("PagingDRX", "v127", "did you mean"),
        ("BPLMNs", ["001-01", "x"], r"^\[1\]: 'x' is not a PLMN"),
        ("TAI", {"tAC": 1}, "pLMNidentity: this mandatory field is missing"),
    ],
)
@pytest.mark.parametrize("unchecked", [False, True])
def test_what_has_no_encoding_is_refused(name, value, cause, unchecked):
    with pytest.raises(CodecError, match=cause if name != "QCI" else f"{cause}|does not fit"):
        written(s1ap(name), value, unchecked)


@pytest.mark.parametrize(
    ("name", "value"),
    [("TrafficLoadReductionIndication", 100), ("ENBname", "a_b"), ("BPLMNs", ["001-01"] * 7)],
)
def test_a_breach_that_fits_the_bits_is_written_only_on_request(name, value):
    with pytest.raises(CodecError):
        written(s1ap(name), value)
    again, problem = read(s1ap(name), written(s1ap(name), value, unchecked=True))
    assert again == value
    assert problem


@pytest.mark.parametrize(
    "text", ["00aB", "00 ab", "00:AB", "0x00ab", "0x00, 0xab", " 00\u00a0ab\n"]
)
def test_hex_as_it_is_pasted(text):
    assert parse_hex(text) == b"\x00\xab"


@pytest.mark.parametrize("text", ["0x1,0x2", "1:2", "1 2", "abc", "0g"])
def test_hex_that_could_be_misread_is_refused(text):
    with pytest.raises(CodecError):
        parse_hex(text)


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("TAC", "0x0010", 16),
        ("TAC", "007", 7),
        ("QCI", "010", 10),
        ("PLMNidentity", "001/01", "001-01"),
        ("Cause", "Invalid QoS combination", "radioNetwork/invalid-qos-combination"),
        ("EncryptionAlgorithms", "eea2", ["EEA2"]),
    ],
)
def test_what_people_type(name, typed, value):
    assert s1ap(name).parse(typed) == value


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [("TAC", "0010", "decimal or hex"), ("Cause", "unspecified", "in several groups")],
)
def test_ambiguous_text_is_refused(name, typed, cause):
    with pytest.raises(CodecError, match=cause):
        s1ap(name).parse(typed)
