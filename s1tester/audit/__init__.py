"""Judges an eNB from a capture.

    capture -> network -> sctp -> auditor -> association -> topics -> ledger -> results
    frames     packets    messages  roles     UEs, requests   rules     tallies   cases

Each stage is a stream with bounded state. A finding that rests on one message is certain. One that
rests on a message being absent is only a suspicion, until the next sequence number shows that the
capture lost nothing.
"""
