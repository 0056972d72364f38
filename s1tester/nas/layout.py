"""Where each IE of a NAS message lies, also in a message that is faulty or cut short.

The layouts are taken from pycrate's definitions, once for each kind of message. Reading by them is
some fifty times quicker than pycrate's own decoding, and gives the places of the values.
"""

from functools import cache
from typing import Any, NamedTuple

from s1tester.nas.messages import EMM, ESM, NasError, message_class

_DETACH_REQUEST = bytes([EMM, 0x45])
_LONGEST_DETACH_BY_THE_NETWORK = 5


class Element(NamedTuple):
    name: str  # as pycrate names it; "IEI 0x.." if the message has no such IE
    start: int  # of the value, within the message
    value: bytes | int  # a number if it is half an octet


class Outline(NamedTuple):
    name: str
    elements: list[Element]
    end: int  # of what could be read, with the tag and the length of an IE that is cut short
    problem: str


class _Format(NamedTuple):
    name: str
    length_octets: int
    bits: int  # of a value that has no length field


def outline(plain: bytes) -> Outline:
    """Of a message without its security header. Raises NasError if its type is unknown."""
    # Only this type differs by direction, and an eNB may send a downlink PDU back.
    downlink = plain.startswith(_DETACH_REQUEST) and len(plain) <= _LONGEST_DETACH_BY_THE_NETWORK
    kind = message_class(plain, uplink=not downlink)
    mandatory, optional = _formats(kind)
    found: list[Element] = []
    at, in_the_middle = 3 if plain[0] & 0x0F == ESM else 2, False
    try:
        for each in mandatory:
            if each.bits == 4 and at < len(plain):
                half = plain[at] & 0x0F if in_the_middle else plain[at] >> 4
                found.append(Element(each.name, at, half))
                at, in_the_middle = at + in_the_middle, not in_the_middle
            else:
                at = _read(each, plain, at, found)
        while at < len(plain):
            tag = plain[at]
            each = optional.get(tag) or optional.get(-(tag >> 4)) or _unknown(tag)
            if each.bits == 4:
                found.append(Element(each.name, at, tag & 0x0F))
                at += 1
            else:
                at += 1
                at = _read(each, plain, at, found)
    except NasError as error:
        return Outline(kind.__name__, found, min(at + each.length_octets, len(plain)), str(error))
    return Outline(kind.__name__, [each for each in found if each.name != "spare"], at, "")


def _read(form: _Format, plain: bytes, at: int, found: list[Element]) -> int:
    start = at + form.length_octets
    end = start + (int.from_bytes(plain[at:start]) if form.length_octets else (form.bits + 7) // 8)
    if end > len(plain):
        raise NasError(f"{form.name} is cut short or missing")
    found.append(Element(form.name, start, plain[start:end]))
    return end


def _unknown(tag: int) -> _Format:
    """The tag tells how to pass over it (TS 24.007 11.2.4)."""
    name = f"IEI 0x{tag:02x}"
    return _Format(name, 0, 4) if tag & 0x80 else _Format(name, 2 if tag >> 4 == 7 else 1, 0)


@cache
def _formats(kind: Any) -> tuple[list[_Format], dict[int, _Format]]:
    """The optional IEs are by their tag, which is negative if it is half an octet."""
    mandatory, optional = [], {}
    for ie in kind()._content[1:]:
        is_optional = ie.get_trans()
        ie.set_trans(False)
        parts = {part._name: part for part in getattr(ie, "_content", ())} or {"V": ie}
        length_octets = parts["L"].get_bl() // 8 if "L" in parts else 0
        bits = parts["V"].get_bl() if "V" in parts and not length_octets else 0
        form = _Format(ie._name, length_octets, bits)
        if is_optional:
            optional[parts["T"].get_val() * (-1 if bits == 4 else 1)] = form
        else:
            mandatory.append(form)
    return mandatory, optional
