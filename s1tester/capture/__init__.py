"""From a capture file to messages for the monitor: frames, packets, SCTP, and who is who.

Each stage is a stream with bounded state.
"""
