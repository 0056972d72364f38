"""Whatever comes in, only CodecError or InputError comes out."""

import json
import random
import tracemalloc
from contextlib import suppress

import pytest

from s1tester.codec import CodecError, Protocol, rrc, standard
from s1tester.codec.bits import MAX_LIST_ITEMS
from s1tester.codec.overlays import parse_overlay
from s1tester.errors import InputError
from tests.codec.fuzzing import EFFORT, damaged_bytes, damaged_text, expand_all
from tests.codec.support import documented, ie, message, problems_of, through_json, to_line
from tests.codec.twins import Twins, messages

PROTOCOLS = ["s1ap", "x2ap"]
ODD_VALUES = [
    *(None, True, 0, -1, 255, 256, 65536, 1 << 70, -(1 << 200), 1.5, float("nan")),
    *("", "zz", "0", "00", "ff/3", "/-3", "/0", "0x", "\u20ac", "\ud800", "1.2.3.4", "1.99"),
    *("extension-0", "extension-9999", "misc/extension-70", "extension-3/00", "00" * 300),
    *([], {}, [[]], [None], [{}], ["EEA1", 3], {"": 0}, {"...": []}, {"...": [None, "00"]}),
    *({"extension-5": "00"}, {"criticality": []}, {"id": 1, "criticality": "ignore"}),
]
ASN1_PIECES = [
    *("{", "}", "(", ")", ",", "...", "..", "|", "[[", "]]", "[1]", "::=", "--", "0", "-5", "MAX"),
    *("SEQUENCE", "SEQUENCE {}", "SEQUENCE OF", "SET", "CHOICE", "ENUMERATED", "INTEGER", "REAL"),
    *("NULL", "BIT STRING", "OCTET STRING", "IA5String", "OPTIONAL", "DEFAULT 1", "SIZE", "ANY"),
    *(
        "(SIZE (0))",
        "(1.5..2)",
        "(0..1, ...)",
        "COMPONENTS OF",
        "Cause",
        "TAC",
        "CellLoad",
        "9" * 30,
    ),
    *("ProtocolIE-Container", "ProtocolIE-SingleContainer", '"a"', "'01'B", "\0", "\u00e9"),
]


def samples(name):
    return [Twins(name, each).message(each)[1] for each in messages(name)]


@pytest.mark.parametrize("name", PROTOCOLS)
def test_damaged_pdus_are_refused_or_kept(name):
    protocol, chance = standard(name), random.Random(name)
    encoded = [protocol.encode(protocol.from_json(written)) for written in samples(name)]
    originals = [data for data in encoded if len(data) < 1500]
    read = 0
    for _ in range(1500 * EFFORT):
        data = damaged_bytes(chance.choice(originals), chance)
        try:
            pdu = protocol.decode(data)
        except CodecError:
            continue
        read += 1
        json.dumps(pdu.ies)
        if pdu.body:
            expand_all(protocol.module.type(pdu.name), pdu.body)
        # What was read without a problem obeys every constraint, so it passes the encoder's checks.
        again = protocol.encode(pdu)
        assert through_json(protocol, pdu) == again, data.hex()
        assert to_line(protocol.decode(again)) == to_line(pdu), data.hex()
    assert read > 500


def test_damaged_rrc_containers_are_refused_or_kept():
    kind, chance = standard("x2ap").module.type("RRC-Context"), random.Random(1)
    original = kind.pack(
        rrc.handover_preparation(plmn="001-01", tac=1, cell=1, eps_bearers=[5], band=7)
    )
    read = 0
    for _ in range(500 * EFFORT):
        try:
            value = kind.expand(damaged_bytes(original, chance).hex())
        except CodecError:
            continue
        read += 1
        expand_all(kind, value)
        assert kind.expand(kind.pack(value).hex()) == value
    assert read > 50


def damage_in_place(written, chance):
    while True:
        key = chance.choice(list(written) if isinstance(written, dict) else range(len(written)))
        deeper = [c for c in (written.values() if isinstance(written, dict) else written) if c]
        deeper = [child for child in deeper if isinstance(child, dict | list)]
        if not deeper or chance.random() < 0.15:
            break
        written = chance.choice(deeper)
    if chance.random() < 0.1:
        del written[key]
    elif isinstance(written, dict) and chance.random() < 0.1:
        written[chance.choice(["hex", "trailing", "...", "x"])] = chance.choice(ODD_VALUES)
    else:
        written[key] = chance.choice(ODD_VALUES)


@pytest.mark.parametrize("name", PROTOCOLS)
def test_damaged_json_is_refused_or_encoded(name):
    protocol, chance = standard(name), random.Random(name)
    lines = [line for line in map(json.dumps, samples(name)) if len(line) < 6000]
    refused = 0
    for _ in range(1500 * EFFORT):
        written = json.loads(chance.choice(lines))
        damage_in_place(written, chance)
        try:
            protocol.encode(protocol.from_json(written), unchecked=chance.random() < 0.5)
        except CodecError:
            refused += 1
    assert 500 < refused < 1500 * EFFORT


def test_damaged_overlays_are_refused_or_usable():
    chance, usable = random.Random(1), 0
    for _ in range(40 * EFFORT):
        text = damaged_text(documented("asn1"), ASN1_PIECES, chance)
        try:
            overlay = parse_overlay(text, "lab.asn")
            protocol = Protocol(overlay.protocol, [overlay], {"CellLoad": 60000})
        except InputError as error:
            assert str(error).startswith("lab.asn"), text
            continue
        usable += 1
        with suppress(CodecError):
            protocol.encode(
                protocol.build(
                    "S1SetupRequest", {"CellLoad": protocol.module.type("CellLoad").blank()}
                )
            )
        pdu = protocol.decode(message(17, ie(60000, chance.randbytes(8))))
        assert to_line(protocol.decode(protocol.encode(pdu))) == to_line(pdu), text
    assert usable


def test_a_flood_of_tiny_list_items_is_cut_short():
    protocol = standard("s1ap")
    gummei = {"servedPLMNs": ["001-01"], "servedGroupIDs": [0] * 55000, "servedMMECs": [1]}
    one = protocol.encode(protocol.build("S1SetupResponse", {"ServedGUMMEIs": [gummei]}))
    pdu = protocol.decode(one)
    assert problems_of(pdu) == []
    pdu.fields.extend(pdu.fields * 3)
    flooded = protocol.decode(protocol.encode(pdu))
    assert [item.readable for item in flooded.fields] == [True, True, True, False]
    assert f"more than {MAX_LIST_ITEMS:,} list items" in flooded.fields[3].problem


def test_a_claimed_length_takes_no_memory():
    protocol = standard("s1ap")
    data = message(36, *[ie(113, "00fffe")] * 200)  # each claims 65535 cells
    protocol.decode(data)
    tracemalloc.start()
    try:
        pdu = protocol.decode(data)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(problems_of(pdu)) == 200
    assert peak < 400_000
