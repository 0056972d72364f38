"""The specialised decoders and encoders agree with the general ones, on sound and damaged input."""

import copy
import json
import random

import pytest

from s1tester.checks.syntax import check_syntax
from s1tester.codec import CodecError, Field, FlawlessPdu, Protocol, specialised, standard
from s1tester.codec.bits import UnalignedReader, UnalignedWriter
from s1tester.codec.protocol import rrc_module
from s1tester.codec.rrc.capability import Ability, capability_list
from s1tester.codec.specialised.decoders import decoder_of
from s1tester.codec.specialised.encoders import encoder_of
from tests.audit import messages as m
from tests.codec.fuzzing import EFFORT, damaged_bytes
from tests.codec.twins import Twins, messages

ODD_VALUES = None, True, -1, 2**70, 1.0, "", "zz", "0a 0b", "extension-3", [], [{}], {}, {"a": 1}


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except CodecError as error:
        return str(error), error.offset


def spoiled(value, chance):
    """With one part replaced or left out."""
    if isinstance(value, Field):
        value.value = spoiled(value.value, chance)
    elif isinstance(value, dict | list) and value and chance.random() < 0.9:
        key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if chance.random() < 0.1:
            del value[key]
        else:
            value[key] = spoiled(value[key], chance)
    else:
        return chance.choice(ODD_VALUES)
    return value


def copied(value):
    if isinstance(value, Field):
        return Field(value.id, value.criticality, copied(value.value), value.raw, spec=value.spec)
    if isinstance(value, dict):
        return {key: copied(part) for key, part in value.items()}
    return [*map(copied, value)] if isinstance(value, list) else value


@pytest.mark.parametrize("name", ["s1ap", "x2ap"])
def test_every_message_is_read_and_written_alike(name, monkeypatch):
    general, quick, chance = Protocol(name), Protocol(name), random.Random(name)
    flawless = 0
    for message in sorted(messages(name)) * EFFORT:
        monkeypatch.setattr(specialised, "USES_BEFORE_SPECIALISING", float("inf"))
        _, drawn = Twins(name, chance.random(), budget=80).message(message)
        data = general.encode(general.from_json(drawn))
        inputs = [data, *(damaged_bytes(data, chance) for _ in range(6))]
        expected = [outcome(general.decode, each) for each in inputs]
        changed = [copy.copy(expected[0]) for _ in range(4)]
        for pdu in changed:
            pdu.body = {key: spoiled(copied(part), chance) for key, part in pdu.body.items()}
        written = [outcome(general.encode, pdu) for pdu in changed]

        monkeypatch.setattr(specialised, "USES_BEFORE_SPECIALISING", 0)
        assert quick.encode(quick.decode(data)) == data
        assert [outcome(quick.encode, pdu) for pdu in changed] == written
        assert [outcome(quick.decode, each) for each in inputs] == expected
        for each, pdu in zip(inputs, expected, strict=True):
            if isinstance(read := outcome(quick.decode, each, True), FlawlessPdu):
                flawless += 1
                assert json.dumps(read.ies) == json.dumps(pdu.ies)
                assert read.criticalities == pdu.criticalities
                assert read.to_json() == pdu.to_json()
                assert check_syntax(quick, read) == check_syntax(general, pdu)
    assert flawless > len(messages(name)) * EFFORT


@pytest.mark.parametrize("abilities", [(), tuple(Ability)])
def test_rrc_is_read_and_written_alike(abilities):
    kind, chance = rrc_module().type("UE-EUTRA-Capability"), random.Random(len(abilities))
    value = capability_list(abilities=abilities)[0]["ueCapabilityRAT-Container"]
    kind.encode(value, writer := UnalignedWriter())
    data = writer.finish()
    assert encoder_of(kind, False)(value) == data
    assert decoder_of(kind, False)(data, True) == kind.decode(UnalignedReader(data))
    for each in (damaged_bytes(data, chance) for _ in range(100 * EFFORT)):
        try:
            read = decoder_of(kind, False)(each, True)
        except specialised.DECLINED:
            continue
        assert read == kind.decode(reader := UnalignedReader(each))
        assert not reader.problem


def test_only_a_message_that_comes_often_is_specialised():
    protocol, data = Protocol("s1ap"), m.uplink().data
    read = [protocol.decode(data, True) for _ in range(specialised.USES_BEFORE_SPECIALISING + 2)]
    assert [isinstance(each, FlawlessPdu) for each in (read[0], read[-1])] == [False, True]
    assert not isinstance(protocol.decode(data), FlawlessPdu)


@pytest.mark.parametrize(
    ("text", "offset"),
    [
        ("", 0),
        ("6017000f0000020000400200650008400200 01", 0),  # no such kind
        ("2017c00f000002000040020065000840020001", 2),  # no such criticality
        ("20170020000002000040020065000840020001", 3),  # the PDU's length
        ("2017000f0000020000c0020065000840020001", 9),  # an IE's criticality
        ("2017000f000002000040020065000840090001", 16),  # an IE's length
        ("2017000f000003000040020065000840020001", 19),  # a third IE is to come
    ],
)
def test_an_error_has_its_offset(text, offset):
    assert outcome(standard("s1ap").decode, bytes.fromhex(text))[1] == offset


def test_a_bad_ie_has_the_offset_of_its_problem():
    pdu = standard("s1ap").decode(bytes.fromhex("2017000f000002000040020065000840028001"))
    assert [item.offset for item in pdu.fields] == [None, 18]
