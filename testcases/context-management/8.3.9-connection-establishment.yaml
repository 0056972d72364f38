# The indication has no answer. That the eNB took the MME's id shows when another id is an error (10.6).
id: CTX-044
title: Connection Establishment Indication establishes the S1 connection
clause: 8.3.9.2
requirement: The eNB takes the MME UE S1AP ID from a Connection Establishment Indication that is the MME's first message.
requires: {release: 13, features: [ciot]}
ue: idle
preamble:
  - {action: connect-ue, with: {request: service}}
  - expect: InitialUEMessage
steps:
  - send: ConnectionEstablishmentIndication
  - {silence: ErrorIndication, otherwise: inconclusive}
  - {send: DownlinkNASTransport, ies: {MME-UE-S1AP-ID: $unused.mme-id}, twin: same}
  - either:
      - - {expect: ErrorIndication, twin: opposite}
      - - {silence: ErrorIndication, for: $timers.response}
        - send: DownlinkNASTransport
        - {expect: ErrorIndication, otherwise: inconclusive}
        - fail: The eNB took the MME's id from the next message, and not from the indication.
