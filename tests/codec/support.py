"""The corpus, and PDUs put together by hand."""

import json
import os
from pathlib import Path

import pytest

from s1tester.codec import Field
from s1tester.codec.bits import Reader, Writer

S1_SETUP = (
    "0011002d000004003b00080000f110000019b0003c400a0380737273656e623031"
    "00400007000001c000f1100089400140"
)


def corpus():
    folder = os.environ.get("S1TESTER_CORPUS")
    if not folder:
        pytest.skip("S1TESTER_CORPUS names no corpus")
    return list(map(json.loads, Path(folder, "pdus.jsonl").read_text("utf-8").splitlines()))


def with_length(data):
    """X.691 11.9, written out again so that the codec is not its own witness."""
    if len(data) < 128:
        return bytes([len(data)]) + data
    if len(data) < 16384:
        return (0x8000 | len(data)).to_bytes(2) + data
    blocks = min(len(data) // 16384, 4)
    return bytes([0xC0 | blocks]) + data[: blocks * 16384] + with_length(data[blocks * 16384 :])


def ie(ie_id, value, criticality=0):
    octets = bytes.fromhex(value) if isinstance(value, str) else value
    return ie_id.to_bytes(2) + bytes([criticality << 6]) + with_length(octets)


def message(code, *ies, kind=0):
    return bytes([kind << 5, code, 0]) + with_length(b"\0" + len(ies).to_bytes(2) + b"".join(ies))


def to_line(pdu):
    return json.dumps(pdu.to_json(), default=Field.to_json)


def through_json(protocol, pdu):
    return protocol.encode(protocol.from_json(json.loads(to_line(pdu))))


def every_field(value):
    if isinstance(value, Field):
        yield value
        yield from every_field(value.value)
    elif isinstance(value, dict | list):
        for child in value.values() if isinstance(value, dict) else value:
            yield from every_field(child)


def problems_of(pdu):
    found = [f"{item.name}: {item.problem}" for item in every_field(pdu.body) if item.problem]
    return [pdu.problem, *found] if pdu.problem else found


def read(kind, text):
    """The value, and what is wrong with its encoding."""
    reader = Reader(bytes.fromhex(text))
    value = kind.decode(reader)
    reader.note_surplus()
    return value, reader.problem


def written(kind, value, unchecked=False):
    writer = Writer(unchecked)
    kind.encode(value, writer)
    return writer.finish().hex()


def documented(language):
    """The example in docs/codec.md that is marked with this language."""
    page = (Path(__file__).parents[2] / "docs/codec.md").read_text("utf-8")
    return page.split(f"```{language}\n")[1].split("```")[0]
