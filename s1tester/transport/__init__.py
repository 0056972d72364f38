"""SCTP associations, over the kernel's stack or over usrsctp."""

from s1tester.transport.addresses import parse_endpoint
from s1tester.transport.base import (
    DEFAULT_UDP_PORT,
    MAX_MESSAGE_BYTES,
    Association,
    Closed,
    Endpoint,
    Event,
    Listener,
    Opened,
    Received,
    Sink,
    StreamOffer,
    Transport,
    TransportError,
)
from s1tester.transport.choice import KINDS, Probe, automatic_order, open_transport, probe

__all__ = [
    "DEFAULT_UDP_PORT",
    "KINDS",
    "MAX_MESSAGE_BYTES",
    "Association",
    "Closed",
    "Endpoint",
    "Event",
    "Listener",
    "Opened",
    "Probe",
    "Received",
    "Sink",
    "StreamOffer",
    "Transport",
    "TransportError",
    "automatic_order",
    "open_transport",
    "parse_endpoint",
    "probe",
]
