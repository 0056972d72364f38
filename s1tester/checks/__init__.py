"""The standing checks: what every PDU must keep, whether or not a case asks.

They know no sockets and no clock, so that a run and an audit of a capture apply the same ones.
"""
