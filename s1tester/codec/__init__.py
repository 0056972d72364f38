"""Bytes to values and back: S1AP and X2AP in aligned PER, and the RRC containers inside them."""

from s1tester.codec.bits import CodecError
from s1tester.codec.containers import Field, Fields
from s1tester.codec.pdu import (
    INITIATING,
    SUCCESSFUL,
    UNKNOWN_MESSAGE,
    UNSUCCESSFUL,
    FlawlessPdu,
    Pdu,
    Procedure,
)
from s1tester.codec.protocol import Protocol, standard

__all__ = [
    "INITIATING",
    "SUCCESSFUL",
    "UNKNOWN_MESSAGE",
    "UNSUCCESSFUL",
    "CodecError",
    "Field",
    "Fields",
    "FlawlessPdu",
    "Pdu",
    "Procedure",
    "Protocol",
    "standard",
]
