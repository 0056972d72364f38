"""Draft and vendor IEs."""

import shlex

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.codec import CodecError, Protocol, standard
from s1tester.codec.overlay_types import MAX_OVERLAY_CHARACTERS
from s1tester.codec.overlays import parse_overlay
from s1tester.errors import InputError
from tests.codec.support import documented, ie, message, problems_of, read, written

PLACE = "-- IE Load in s1ap S1SetupRequest criticality ignore"


def protocol_with(definition, place=PLACE, ie_id=60000, tags="AUTOMATIC TAGS"):
    text = f"{place}\nVendor DEFINITIONS {tags} ::= BEGIN\n{definition}\nEND\n"
    return Protocol("s1ap", [parse_overlay(text, "lab.asn")], {"Load": ie_id})


def test_the_example_in_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "vendor.asn").write_text(documented("asn1"))
    (tmp_path / "lab.yaml").write_text(documented("yaml"))
    _, encoding, decoding = documented("console").split("$ ")
    for session in encoding, decoding:
        command, output = session.split("\n", 1)
        words = shlex.split(command)
        piped = words[1] if words[0] == "echo" else None
        result = CliRunner().invoke(main, words[words.index("s1tester") + 1 :], input=piped)
        assert (result.exit_code, result.output) == (0, output)


def test_a_draft_ie_is_off_until_it_has_an_id():
    ies = {"HandoverType": "ltetoutran", "NAS-DownlinkCount": 9}
    with pytest.raises(CodecError, match="gives NAS-DownlinkCount no id"):
        standard("s1ap").build("HandoverCommand", ies)
    lab = Protocol("s1ap", ids={"nas_downlink_count": 126})
    data = lab.encode(lab.build("HandoverCommand", ies))
    assert data == message(0, ie(1, "10"), ie(126, "90"), kind=1)
    assert lab.decode(data).ies == ies
    assert standard("s1ap").decode(data).ies == {"HandoverType": "ltetoutran", "id-126": "90"}


@pytest.mark.parametrize("count", [1, 15, 16])
def test_extended_trace_activations(count):
    name = "ExtendedTraceActivations"
    lab = Protocol("x2ap", ids={name: 60000})
    ies = {name: lab.module.type(name).blank() * count}
    pdu = lab.decode(lab.encode(lab.build("HandoverRequest", ies), unchecked=True))
    assert pdu.ies == ies
    assert bool(problems_of(pdu)) == (count == 16)


def test_an_ie_in_an_extension_container():
    lab = protocol_with("Load ::= INTEGER (0..255)", PLACE.replace("S1SetupRequest", "TAI"))
    tai = {"pLMNidentity": "001-01", "tAC": 7, "iE-Extensions": {"Load": 9}}
    assert written(lab.module.type("TAI"), tai) == "4000f11000070000" + ie(60000, "09", 1).hex()
    assert standard("s1ap").module.rows["TAI"] == []


@pytest.mark.parametrize(
    ("definition", "value", "encoding"),
    [
        ("ENUMERATED { high (2), low (1) }", "high", "80"),
        ("INTEGER", -129, "02ff7f"),
        ("INTEGER (-3..top)\ntop INTEGER ::= 4", 4, "e0"),
        ("SEQUENCE OF BOOLEAN", [True] * 16385, "c1" + "ff" * 2048 + "0180"),
        ("SEQUENCE (SIZE (1..2, ...)) OF BOOLEAN", [True] * 3, "8003e0"),
        ("SEQUENCE { on BOOLEAN DEFAULT TRUE }", {}, "00"),
        ("NULL", None, "00"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_types_that_the_standard_does_not_use(definition, value, encoding):
    kind = protocol_with(f"Load ::= {definition}").module.type("Load")
    assert (written(kind, value), read(kind, encoding)) == (encoding, (value, ""))


@pytest.mark.parametrize(
    ("definition", "line", "cause"),
    [
        ("Load ::= SEQUENCE {", 4, "Invalid ASN.1 syntax"),
        ("Load ::= Nothing", 1, "there is no type Nothing"),
        ("Load ::= REAL", 1, "there is no type REAL"),
        ("Other ::= NULL", 1, "there is no type Load"),
        ("Load ::= NULL\nCause ::= NULL", 1, "the type Cause exists already"),
        ("Load ::= SEQUENCE OF Load", 1, "must not contain itself"),
        ("Load ::= PLMN-Identity\nPLMN-Identity ::= PLMN-Identity", 1, "must not contain itself"),
        ("Load ::= SEQUENCE { a NULL, ..., b NULL }", 1, "extended by IEs"),
        ("Load ::= INTEGER (5..1)", 1, "from low to high"),
        ("Load ::= INTEGER (0..MAX)", 3, "MAX is neither"),
        ("Load ::= QCI (1..9)", 3, "a range is not supported on QCI"),
        ("Load ::= CHOICE { a [1] NULL, b [0] NULL }", 3, "a tag is not supported"),
        ("Load ::= CHOICE { a NULL, a BOOLEAN }", 3, "'a' is given twice"),
        ("Load ::= SEQUENCE { a NULL, ..., [[ b NULL ]] }", 3, "extension groups"),
        ('Load ::= IA5String (FROM ("ab"))', 3, "FROM constraint"),
        ("Load ::= OCTET STRING (SIZE (99999999999))", 3, "the least size"),
        ("Load ::= " + "SEQUENCE OF " * 500 + "NULL", 0, "nested too deeply"),
        ("-- " + "x" * MAX_OVERLAY_CHARACTERS, 0, "at most 100,000 characters"),
    ],
    ids=lambda each: str(each)[:40],
)
def test_a_type_that_cannot_be_used(definition, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        protocol_with(definition)
    assert [(each.file, each.line) for each in caught.value.problems] == [("lab.asn", line)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"place": ""}, "adds IEs to one protocol"),
        ({"place": PLACE.replace("ignore", "maybe")}, "write this line as"),
        ({"place": PLACE.replace("Request", "Reqest")}, "did you mean S1SetupRequest"),
        ({"place": PLACE + " after eNBnam"}, "did you mean eNBname"),
        ({"ie_id": 60}, "name or id of eNBname"),
        ({"tags": ""}, "AUTOMATIC TAGS"),
    ],
)
def test_a_placement_that_cannot_be_used(change, cause):
    with pytest.raises(InputError, match=f"^lab.asn:[12]: .*{cause}"):
        protocol_with("Load ::= NULL", **change)
