# Clause 10.6 wants an Error Indication for unknown UE ids and makes no exception, so one only warns.
id: HOC-008
title: Handover Success for an unknown context is ignored
clause: 8.4.8.3
requirement: The eNB ignores a Handover Success that refers to a context that does not exist.
requires: {release: 16}
steps:
  - send: HandoverSuccess
    ies: &unknown {MME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $unused.enb-id}
  - silence: ErrorIndication
    ies: {Cause: {one-of: [transfer-syntax-error, abstract-syntax-error-reject, abstract-syntax-error-ignore-and-notify]}}
    otherwise: inconclusive
  - either:
      - - expect: ErrorIndication
        - warn: The eNB reports the message that it should have ignored.
      # An eNB that lacks the procedure ignores it too, but not when it is marked reject.
      - - {silence: ErrorIndication, for: 0ms}
        - {send: HandoverSuccess, ies: *unknown, damage: {procedure: {criticality: reject}}}
        - {silence: ErrorIndication, otherwise: inconclusive}
  - send: Reset
    ies: {ResetType: {partOfS1-Interface: [{mME-UE-S1AP-ID: $unused.mme-id, eNB-UE-S1AP-ID: $unused.enb-id}]}}
  - {expect: ResetAcknowledge, otherwise: inconclusive}
