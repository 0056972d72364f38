"""The simple ASN.1 types: those of asn1tools, mended, and speaking the forms of `notation`.

The mends: constraints are checked; unknown enumeration values, sizes beyond the root and
characters outside the alphabet are read and kept.
"""

from s1tester.codec.scalars.base import Bounds, Scalar, Type, expected, require
from s1tester.codec.scalars.simple import (
    UNKNOWN_EXTENSION,
    Boolean,
    Enumerated,
    Integer,
    Null,
    ObjectIdentifier,
    read_extension_index,
    write_extension_index,
)
from s1tester.codec.scalars.strings import (
    Address,
    Algorithms,
    BitNumber,
    Bits,
    OctetNumber,
    Octets,
    Plmn,
    Text,
    hex_octets,
)

__all__ = [
    "UNKNOWN_EXTENSION",
    "Address",
    "Algorithms",
    "BitNumber",
    "Bits",
    "Boolean",
    "Bounds",
    "Enumerated",
    "Integer",
    "Null",
    "ObjectIdentifier",
    "OctetNumber",
    "Octets",
    "Plmn",
    "Scalar",
    "Text",
    "Type",
    "expected",
    "hex_octets",
    "read_extension_index",
    "require",
    "write_extension_index",
]
