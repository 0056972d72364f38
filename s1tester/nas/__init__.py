"""NAS (TS 24.301) for both ends, with no sockets and no clock.

`mme.Network` is the tester's end and `ue.UeNas` the simulated UE's. pycrate and cryptography are
imported by the first message that needs them.
"""
