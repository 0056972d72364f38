# An eNB need not try again after a failure. If it does not, these cases are inconclusive.
- id: SET-010
  title: The eNB waits out Time To Wait before a new S1 Setup
  clause: 8.7.3.3
  requirement: >-
    After S1 Setup Failure with Time To Wait, the eNB waits at least that long before it tries this MME
    again, on the same association or on a new one.
  preamble: &setup-begins
    - action: restart-s1
    - expect: S1SetupRequest
  steps:
    # Only a time beyond the eNB's own pause proves anything. A failure without one shows that pause.
    - {send: S1SetupFailure, ies: {Cause: &busy misc/control-processing-overload}}
    - either:
        - - expect: S1SetupRequest
          - {send: S1SetupFailure, ies: {Cause: *busy, TimeToWait: v2s}}
          - {expect: S1SetupRequest, not-before: 2s, if-missing: inconclusive}
        - - {silence: S1SetupRequest, for: 800ms}
          - action: restart-s1
          - {expect: S1SetupRequest, otherwise: inconclusive}
          - {send: S1SetupFailure, ies: {Cause: *busy, TimeToWait: v60s}}
          - {expect: S1SetupRequest, not-before: 60s, if-missing: inconclusive}
    - send: S1SetupResponse

- id: SET-011
  title: S1 is not operational after S1 Setup Failure
  clause: 8.7.3.3
  requirement: After a failed setup the eNB carries out no other procedure until a new setup has succeeded.
  ues: {early: new, late: new}
  preamble: *setup-begins
  steps:
    - send: S1SetupFailure
    - {send: HandoverRequest, ue: early}
    - either:
        - - {expect: HandoverFailure, ue: early}
        - - {expect: ErrorIndication, ue: early}
        # The MME is out of order here too, and the text does not say how the eNB must take that.
        - - {silence: HandoverRequestAcknowledge, ue: early, otherwise: warn}
    - {expect: S1SetupRequest, otherwise: inconclusive}
    - send: S1SetupResponse
    - {send: HandoverRequest, ue: late}
    - {expect: HandoverRequestAcknowledge, ue: late, otherwise: inconclusive}
