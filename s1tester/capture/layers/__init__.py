"""The headers that may stand between a frame's start and its SCTP packet.

A layer is a function that takes octets, and gives the name of the next layer with the octets that
follow. `unwrap.py` calls one after the other. Only a capture that needs them imports these
modules, since importing dpkt takes as long as reading 10,000 plain packets.
"""
