"""Plain NAS messages to and from bytes, by pycrate and under its names for messages and IEs.

pycrate takes up to a millisecond to build one message. IE values therefore stay bytes (`fields`
reads the few that matter), and results are cached: from one attach to the next, only the
authentication messages differ.
"""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from types import MappingProxyType
from typing import Any

EMM, ESM = 7, 2


class NasError(Exception):
    """A PDU that cannot be read or acted on. `receive` at either end turns it into `problem`."""


@dataclass(frozen=True)
class Message:
    name: str
    ies: Mapping[str, bytes | int]
    bearer_id: int = 0
    transaction: int = 0

    def octets(self, ie: str) -> bytes:
        """The value of an IE, empty if it is absent."""
        value = self.ies.get(ie, b"")
        return value if isinstance(value, bytes) else bytes([value])

    def number(self, ie: str) -> int:
        """The value of a short IE, 0 if it is absent."""
        return int.from_bytes(self.octets(ie))


@dataclass(frozen=True)
class _Catalogue:
    by_name: dict[str, Any]
    by_type: dict[tuple[int, bool], dict[int, Any]]


@cache
def _catalogue() -> _Catalogue:
    # pycrate warns on import that it lacks a cipher module, which is not used here.
    logger = logging.getLogger("pycrate_mobile")
    logger.addHandler(logging.NullHandler())
    logger.propagate = False
    from pycrate_mobile.TS24301_EMM import EMMTypeMOClasses, EMMTypeMTClasses
    from pycrate_mobile.TS24301_ESM import ESMTypeClasses

    by_type = {
        (EMM, True): EMMTypeMOClasses,
        (EMM, False): EMMTypeMTClasses,
        (ESM, True): ESMTypeClasses,
        (ESM, False): ESMTypeClasses,
    }
    by_name = {kind.__name__: kind for table in by_type.values() for kind in table.values()}
    return _Catalogue(by_name, by_type)


def preload() -> None:
    """Import pycrate now, so that the wait does not fall inside a timed exchange."""
    _catalogue()


@lru_cache(maxsize=512)
def encode(name: str, bearer_id: int = 0, transaction: int = 0, **ies: bytes | int | None) -> bytes:
    """An IE given as None is left out. The bearer and the transaction apply to ESM messages."""
    message = _catalogue().by_name[name]()
    if name.startswith("ESM"):
        message[0].set_val({"EPSBearerId": bearer_id, "PTI": transaction})
    for ie, value in ies.items():
        if value is not None:
            message[ie].set_trans(False)
            message[ie]["V"].set_val(value)
    return bytes(message.to_bytes())


@lru_cache(maxsize=512)
def decode(plain: bytes, *, uplink: bool) -> Message:
    message = message_class(plain, uplink)()
    name = type(message).__name__
    from pycrate_core.utils import PycrateErr
    from pycrate_mobile.TS24007 import IE, Type2

    # Iterating over the message would skip the optional IEs, which are transparent until read.
    ies = [ie for ie in (*message, *message.get_opts()) if isinstance(ie, IE)]
    for ie in ies:
        ie.DECODE_INNER = False
    try:
        message.from_bytes(plain)
    except PycrateErr as error:
        raise NasError(f"{name} is cut short or malformed") from error
    values = {
        ie._name: b"" if isinstance(ie, Type2) else ie["V"].get_val()
        for ie in ies
        if not ie.get_trans()
    }
    if name.startswith("ESM"):
        return Message(name, MappingProxyType(values), plain[0] >> 4, plain[1])
    return Message(name, MappingProxyType(values))


def message_class(plain: bytes, uplink: bool) -> Any:
    if len(plain) >= 2 and plain[0] == EMM:
        protocol, message_type = EMM, plain[1]
    elif len(plain) >= 3 and plain[0] & 0x0F == ESM:
        protocol, message_type = ESM, plain[2]
    else:
        raise NasError("a NAS PDU holds neither an EMM nor an ESM message")
    if found := _catalogue().by_type[protocol, uplink].get(message_type):
        return found
    raise NasError(f"a NAS message has the unknown type {message_type:#04x}")
