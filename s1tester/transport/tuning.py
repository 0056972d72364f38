"""Timers and limits that every transport shares.

With the defaults of RFC 9260 a vanished peer is noticed after minutes. These notice it within about
ten seconds, and still ride out a stall of three.
"""

from s1tester.transport.base import MAX_MESSAGE_BYTES

HEARTBEAT_MS = 500
RTO_MIN_MS = 500  # the longest that a peer may hold back its acknowledgement
RTO_MAX_MS = 1000
MAX_RETRANSMISSIONS = 5

SEND_TIMEOUT_S = 5.0
SHUTDOWN_TIMEOUT_S = 1.0

# A message must fit whole, and the simulator sends oversized ones.
BUFFER_BYTES = 4 * MAX_MESSAGE_BYTES
READ_BYTES = 1 << 16
MAX_ASSOCIATIONS = 128
