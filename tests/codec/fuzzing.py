"""Seeded damage, and what must hold whatever comes in. S1TESTER_FUZZ multiplies the rounds."""

import os
import random
from contextlib import suppress

from s1tester.codec import CodecError, Field
from s1tester.codec.structures import Embedded

EFFORT = int(os.environ.get("S1TESTER_FUZZ", "1"))


def damaged_bytes(data, chance: random.Random):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 1, 2, 5])):
        at = chance.randrange(len(data))
        match chance.randrange(12):
            case 0:
                del data[at + 1 :]
            case 1:
                data[at:at] = chance.randbytes(chance.randint(1, 4))
            case 2 | 3 | 4:
                data[at] = chance.choice([0, 1, 0x7F, 0x80, 0xC1, 0xC4, 0xFF])
            case _:
                data[at] ^= 1 << chance.randrange(8)
    return bytes(data)


def damaged_text(text, pieces, chance: random.Random):
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
        if chance.random() < 0.6:  # at the start of a word
            at = text.rfind(" ", 0, at) + 1
        word = len(text[at:].split(" ")[0].split("\n")[0])
        piece = chance.choice([chance.choice(pieces)] * 3 + ["", text[other : other + 30]])
        text = text[:at] + piece + text[at + chance.choice([0, 1, word, word]) :]
    return text


def rrc_containers(kind, value):
    """Each RRC container in a value, as (its type, its hex)."""
    if isinstance(value, Field):
        if value.readable:
            yield from rrc_containers(value.spec.type, value.value)
    elif isinstance(kind, Embedded):
        if isinstance(value, dict):
            yield from rrc_containers(kind.content, value)
        elif not kind.aligned:
            yield kind, value
    elif isinstance(value, list):
        for item in value:
            yield from rrc_containers(getattr(kind, "item", None), item)
    elif isinstance(value, dict) and value.get("rat-Type", "eutra") == "eutra":
        for name in value.keys() & kind.members.keys():
            yield from rrc_containers(kind.members[name].type, value[name])


def expand_all(kind, value):
    for embedded, text in rrc_containers(kind, value):
        with suppress(CodecError):
            expand_all(embedded, embedded.expand(text))
