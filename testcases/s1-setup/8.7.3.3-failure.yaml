# An eNB need not try again after a failure. If it does not, these cases are inconclusive.
id: SET-010
title: The eNB waits out Time To Wait before a new S1 Setup
clause: 8.7.3.3
requirement: >-
  After S1 Setup Failure with Time To Wait, the eNB waits at least that long before it tries this MME
  again, on the same association or on a new one.
preamble: &setup-begins
  - action: restart-s1
  - expect: S1SetupRequest
steps:
  # An eNB that always pauses for longer passes too. Copy the case with v60s to tell it apart.
  - {send: S1SetupFailure, ies: {Cause: misc/control-processing-overload, TimeToWait: v2s}}
  - {expect: S1SetupRequest, not-before: 2s, if-missing: inconclusive}
  - send: S1SetupResponse
---
id: SET-011
title: S1 is not operational after S1 Setup Failure
clause: 8.7.3.3
requirement: After a failed setup the eNB carries out no other procedure until a new setup has succeeded.
preamble: *setup-begins
steps:
  - send: S1SetupFailure
  - send: MMEConfigurationUpdate
  - either:
      - - expect: MMEConfigurationUpdateFailure
      - - expect: ErrorIndication
      # The MME is out of order here too, and the text does not say how the eNB must take that.
      - - {silence: MMEConfigurationUpdateAcknowledge, otherwise: warn}
  - {expect: S1SetupRequest, otherwise: inconclusive}
  - send: S1SetupResponse
  - send: MMEConfigurationUpdate
  - {expect: MMEConfigurationUpdateAcknowledge, otherwise: inconclusive}
